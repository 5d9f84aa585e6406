"""Section 4.1: Lemmas 9 and 10, on the selector itself."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import compress, groupby, product
from math import prod
from typing import Any

from zadim_exact._bounds import OCS, Bound, f
from zadim_exact._errors import LimitError
from zadim_exact._probability import arcs, bits, states
from zadim_exact._probability.sequence import PairSequence
from zadim_exact._probability.violations import stated_bound
from zadim_exact._rationals import short_text
from zadim_exact._search.cover import cover, describe
from zadim_exact._search.enumeration import partner_patterns, star
from zadim_exact._search.tree import Case, Counting, Findings, countings
from zadim_exact._selection.independent import independent
from zadim_exact._selection.ocs import ocs
from zadim_exact._selection.protocol import Selector
from zadim_exact._selection.transitions import Transitions
from zadim_exact._work import DEFAULT_WORK, Budget
from zadim_exact.verify._verdict import Options, Verdict

DEFAULT_K, DEFAULT_ROUNDS = 6, 5
# The largest k at which each part takes about a second.
_BITS_K, _PATTERNS_K, _RUN_PATTERNS_K = 6, 8, 6
_BITS_WORK = 2_000_000


def _tested_bound(rule: Selector, options: Options) -> Bound:
    """`improved` and `semi` answer for their own bounds, and every other for the paper's."""
    if rule is independent and options.gamma is None:
        return OCS
    return stated_bound(rule, options.gamma) or OCS


def _star_by_bits(rule: Selector, k: int, findings: Findings) -> list[Fraction]:
    """The centre's chances for 1, 2, ... rounds, as far as every string of coins can be run.

    The partners' chances, which also show whether each pick is uniform, go to `findings`.
    """
    for length in range(min(k, _BITS_K), 0, -1):
        sequence, table = PairSequence(star(length)), Transitions(rule, Budget(None, DEFAULT_WORK))
        try:
            picks = bits.pick_distribution(sequence, table, Budget(None, _BITS_WORK))
        except LimitError:
            continue
        table.confirm()
        for n in range(1, length + 1):
            chance = bits.never_picked(sequence, picks, {n: [n - 1]})[n]
            findings.offer((True,), Case(chance, star(n), n))
            findings.offer_first_pick(star(n), chance)
        return [bits.never_picked(sequence, picks, {0: range(n + 1)})[0] for n in range(length)]
    return []


def _star_by_states(rule: Selector, k: int, bound: Bound, options: Options) -> list[Fraction]:
    budget = Budget(options.max_work, DEFAULT_WORK)
    digits = bound.gamma.denominator.bit_length() if bound.gamma else 1
    budget.require(k * k * max(digits, 4), f"a table of {k:,} exact rows is too long", "lower --k")
    budget = Budget(options.max_work, DEFAULT_WORK)
    table = Transitions(rule, budget)
    chances = [
        Fraction(*r) for r in states.sweep(PairSequence(star(k)), 0, range(k), table, budget)
    ]
    table.confirm()
    return chances


def _cover_patterns(findings: Findings, k: int, *, runs: bool) -> int:
    """Add Algorithm 2's partner patterns of up to k rounds, by the arcs formula, and count them."""
    patterns = [pattern for n in range(1, k + 1) for pattern in partner_patterns(n)]
    for pattern in patterns:
        sequence, n = PairSequence(pattern), len(pattern)
        for counting in countings(n) if runs else [(True,) * n]:
            counted = {0: list(compress(range(n), counting))}
            chance = arcs.unselected(sequence, counted, Budget(None, DEFAULT_WORK))[0]
            findings.offer(counting, Case(chance, pattern, 0))
    return len(patterns)


def _patterns_scope(count: int, k: int) -> str:
    return (
        f"all {count:,} partner patterns for k <= {k}, which stand for sequences of any length "
        "given the arcs formula"
    )


def _counterexample(rule: Selector, case: Case, bound: Fraction, rounds: str) -> dict[str, Any]:
    return {
        "reason": f"element {case.element} is picked in none of {rounds} with chance "
        f"{short_text(case.unselected)}, above the bound {short_text(bound)}",
        "pairs": case.pairs,
        "element": case.element,
        "selector": rule.name,
        "unselected": case.unselected,
        "bound": bound,
    }


def _recurrence_is_the_papers() -> bool:
    from zadim_exact._closed_forms import derive_recurrence

    derived = derive_recurrence()
    one_back, two_back = Fraction(str(derived.one_back)), Fraction(str(derived.two_back))
    # Two steps of the numeric f fix both of its coefficients.
    same = all(f(k) == one_back * f(k - 1) + two_back * f(k - 2) for k in (2, 3))
    return same and derived.is_solved_by(derived.closed_form())


def lemma_ocs(options: Options) -> Verdict:
    """Lemma 9, and the uniformity of each pick."""
    rule, k, rounds = (
        options.selector or ocs,
        options.k or DEFAULT_K,
        options.rounds or DEFAULT_ROUNDS,
    )
    bound = _tested_bound(rule, options)
    stars = _star_by_states(rule, k, bound, options)
    p = bound.values(k + 1)
    findings, symmetric = cover(rule, rounds, max_work=options.max_work, progress=options.progress)
    by_bits = _star_by_bits(rule, k, findings)
    if by_bits != stars[: len(by_bits)]:
        raise RuntimeError("the bits and states engines disagree on the star")

    scope = [f"the star on every string of random bits for k <= {len(by_bits)}"] * bool(by_bits)
    reach = rounds
    if rule is ocs:
        reach = min(k, _PATTERNS_K)
        scope.append(_patterns_scope(_cover_patterns(findings, reach, runs=False), reach))
    scope.append(describe(findings, rounds, symmetric))
    if k > max(reach, rounds):
        scope.append(
            f"for {max(reach, rounds)} < k <= {k} the star's centre alone, computed exactly"
        )

    longest = star(k)
    cases = [(n, Case(chance, longest[:n], 0)) for n, chance in enumerate(stars, start=1)]
    cases += [(len(c), case) for (c, _), case in findings.worst.items() if len(c) <= k]
    worst: dict[int, Fraction] = {}
    for n, case in cases:
        worst[n] = max(case.unselected, worst.get(n, case.unselected))
    broken = [(len(c.pairs), c.rank(), n, c) for n, c in cases if c.unselected > p[n]]

    counterexample, notes = None, []
    if broken:
        *_, n, case = min(broken)
        counterexample = _counterexample(rule, case, p[n], f"its {n} round{'s' * (n > 1)}")
    if findings.biased:
        _, pairs, chance = findings.biased
        reason = (
            f"the last round of {[list(pair) for pair in pairs]} picks its first candidate with "
            f"chance {short_text(chance)}, not 1/2"
        )
        if rule._is_full_ocs and not counterexample:
            replay = {"element": pairs[-1][0], "only_rounds": [len(pairs)], "selector": rule.name}
            counterexample = {"reason": reason, "pairs": pairs, **replay}
        else:
            notes.append(f"Picks are not uniform: {reason}.")
    if rule is ocs and bound == OCS:
        scope.append("the recurrence from a_k and b_k, and its closed form, symbolically for all k")
        if not counterexample and not _recurrence_is_the_papers():
            counterexample = {"reason": "eliminating a_k and b_k does not give f_k's recurrence"}
    return Verdict(
        "lemma-ocs",
        counterexample is None,
        "exhaustive",
        f"with {rule.name}, an element offered k times is matched with chance at least 1 - {bound}"
        + ", and each pick is uniform" * rule._is_full_ocs,
        f"k <= {k}: " + "; ".join(scope),
        counterexample,
        [
            {"k": n, "f": p[n] * 2**n, "bound": 1 - p[n], "worst": 1 - w, "tight": w == p[n]}
            | ({"covers": "star only"} if n > max(reach, rounds) else {})
            for n, w in sorted(worst.items())
        ],
        notes,
    )


def run_choices(counting: Counting) -> Iterator[tuple[int, ...]]:
    """The lengths of the runs, for every way to cut the counted rounds into disjoint runs."""
    blocks = [len(list(block)) for counts, block in groupby(counting) if counts]
    for cuts in product(*map(_compositions, blocks)):
        yield tuple(length for cut in cuts for length in cut)


def _compositions(n: int) -> list[tuple[int, ...]]:
    if n == 0:
        return [()]
    return [(first, *rest) for first in range(n, 0, -1) for rest in _compositions(n - first)]


def lemma_ocs_runs(options: Options) -> Verdict:
    """Lemma 10."""
    rule, k, rounds = (
        options.selector or ocs,
        options.k or DEFAULT_K,
        options.rounds or DEFAULT_ROUNDS,
    )
    bound = _tested_bound(rule, options) if rule._is_full_ocs or options.gamma is not None else OCS
    findings, symmetric = cover(
        rule, rounds, runs=True, max_work=options.max_work, progress=options.progress
    )
    scope = [describe(findings, rounds, symmetric)]
    reach = min(k, rounds)
    if rule is ocs:
        patterns_k = min(k, _RUN_PATTERNS_K)
        scope.append(_patterns_scope(_cover_patterns(findings, patterns_k, runs=True), patterns_k))
        reach = max(reach, patterns_k)

    p = bound.values(reach + 1)
    worst: dict[tuple[int, ...], Fraction] = {}
    broken = []
    for (counting, _), case in findings.worst.items():
        for lengths in run_choices(counting) if len(counting) <= k else ():
            shape = tuple(sorted(lengths, reverse=True))
            worst[shape] = max(case.unselected, worst.get(shape, case.unselected))
            if case.unselected > prod(p[n] for n in lengths):
                broken.append((len(case.pairs), case.rank(), counting, lengths, case))

    counterexample = None
    if broken:
        *_, counting, lengths, case = min(broken)
        own = (t for t, pair in enumerate(case.pairs, start=1) if case.element in pair)
        counted, allowed = list(compress(own, counting)), Fraction(prod(p[n] for n in lengths))
        counterexample = _counterexample(rule, case, allowed, f"the rounds {counted}")
        counterexample |= {"only_rounds": counted, "runs": lengths}
    rows = []
    for shape in sorted(worst, key=lambda shape: (sum(shape), len(shape), shape)):
        allowed = Fraction(prod(p[n] for n in shape))
        w = worst[shape]
        rows.append({"runs": shape, "bound": 1 - allowed, "worst": 1 - w, "tight": w == allowed})
    return Verdict(
        "lemma-ocs-runs",
        counterexample is None,
        "exhaustive",
        f"with {rule.name}, an element is picked in none of several disjoint runs with chance at "
        f"most the product over their lengths k of {bound}",
        f"every choice of disjoint runs among an element's first {reach} rounds, in "
        + "; and in ".join(scope),
        counterexample,
        rows,
        [f"Runs past an element's first {reach} rounds are not covered."] * (k > reach),
    )

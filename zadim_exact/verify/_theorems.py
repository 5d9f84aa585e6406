"""Theorems 1 to 3, Example 1, and the exact ratio."""

from fractions import Fraction
from itertools import count
from typing import Any

import sympy

from zadim_exact._bounds import OCS
from zadim_exact._closed_forms import derive_recurrence, k
from zadim_exact._errors import LimitError
from zadim_exact._lp.ratio import PAPER_KMAX, solve_ratio_lp
from zadim_exact._matching.instances import tight_ratio
from zadim_exact._matching.schemes import (
    GreedyScheme,
    InfiniteLpScheme,
    PerfectScheme,
    Scheme,
    solved_scheme,
)
from zadim_exact._rationals import short_text, with_decimal
from zadim_exact._selection.independent import independent
from zadim_exact._selection.ocs import ocs
from zadim_exact._selection.protocol import Selector
from zadim_exact._work import DEFAULT_WORK, Budget
from zadim_exact.verify._arithmetic import failed_arithmetic
from zadim_exact.verify._invariants import (
    EVERY_INVARIANT,
    PERFECTLY,
    broken,
    broken_on_graphs,
    scope,
)
from zadim_exact.verify._lp import PAPER_RATIO
from zadim_exact.verify._survey import DEPTHS, Survey, survey
from zadim_exact.verify._verdict import Options, Verdict

# What `ratio-tight` claims. It is tested, never assumed.
_EXACT_RATIO = Fraction(49, 97)
_STEPS_PER_VERTEX = 100


def _graph_below(found: Survey, ratio: Fraction, rule: Selector | None) -> dict[str, Any] | None:
    below = [(instance, r) for r, instance in found.ratios.items() if r < ratio]
    if not below:
        return None
    instance, r = min(below)
    name = f"{instance.family} at depth {instance.depth}" if instance.family else "this graph"
    reason = f"on {name}, of {instance.edge_count:,} edges, the ratio is {with_decimal(r)}"
    return {"ratio": r} | instance.counterexample(reason, rule)


def _deep_graph_below(
    rule: Selector | None, scheme: Scheme, ratio: Fraction, options: Options
) -> dict[str, Any]:
    """A ratio above the scheme's is never passed for want of a small counterexample."""
    budget = Budget(options.max_work, DEFAULT_WORK)
    for depth in count(1):
        if not budget.spend(_STEPS_PER_VERTEX * 2 * 3 ** (depth - 1)):
            break
        if tight_ratio(scheme.bound, depth) < ratio:
            deeper = Survey()
            deeper.add_family("ocs-tight", depth, rule, scheme, options)
            if found := _graph_below(deeper, ratio, rule):
                return found
    raise budget.refusal(
        f"the duals reach only {with_decimal(scheme.ratio)}, and a graph below "
        f"{with_decimal(ratio)} needs ocs-tight at depth {depth} or more"
    )


def _refutation(
    rule: Selector | None, scheme: Scheme, ratio: Fraction, options: Options
) -> dict[str, Any] | None:
    return (
        _graph_below(survey(rule, scheme, options), ratio, rule)
        or broken(rule, scheme, EVERY_INVARIANT, options)
        or (_deep_graph_below(rule, scheme, ratio, options) if ratio > scheme.ratio else None)
    )


def _family_rows(found: Survey, family: str) -> list[dict[str, Any]]:
    return [
        {"family": family, "depth": depth, "ratio": ratio}
        for (name, depth), ratio in found.families.items()
        if name == family
    ]


def _family(family: str, rule: Selector | None, options: Options) -> Survey:
    found = Survey()
    for depth in range(1, DEPTHS[family] + 1):
        found.add_family(family, depth, rule, None, options)
    return found


def _mismatch(found: Survey, rule: Selector | None, formula: Any) -> dict[str, Any] | None:
    """The first graph of a family whose ratio is not `formula(depth)`."""
    for (_, depth), ratio in found.families.items():
        if ratio != formula(depth):
            reason = (
                f"at depth {depth} the ratio is {with_decimal(ratio)}, "
                f"not {with_decimal(formula(depth))}"
            )
            return found.ratios[ratio].counterexample(reason, rule)
    return None


def example_1(options: Options) -> Verdict:
    """The expected size (n + 1) / 2 on a graph with a perfect matching of n."""
    found = _family("example-1", independent, options)
    failure = _mismatch(found, independent, lambda depth: Fraction(3**depth + 1, 2 * 3**depth))
    return Verdict(
        "example-1",
        not failure,
        "exhaustive",
        "with independent coins and the largest labels first, Example 1 on n = 3^d vertices a "
        "side has expected size (n + 1)/2, against an optimum of n",
        f"the algorithm run exactly for d <= {DEPTHS['example-1']}",
        failure,
        [
            {"depth": depth, "n": 3**depth, "expected": ratio * 3**depth, "ratio": ratio}
            for (_, depth), ratio in found.families.items()
        ],
    )


def theorem_greedy(options: Options) -> Verdict:
    """Theorem 1."""
    scheme = GreedyScheme()
    ratio = scheme.ratio if options.ratio is None else options.ratio
    failure = _refutation(independent, scheme, ratio, options) or example_1(options).counterexample
    return Verdict(
        "theorem-greedy",
        not failure,
        "exhaustive",
        f"with independent coins, two-choice greedy has ratio at least {with_decimal(ratio)}, and "
        "Example 1 has ratio 1/2 + 1/(2n)",
        "the ratio, and the invariants " + scope(independent, scheme, options),
        failure,
        _family_rows(survey(independent, scheme, options), "example-1"),
    )


def theorem_perfect(options: Options) -> Verdict:
    """Theorem 2."""
    scheme = PerfectScheme()
    ratio = scheme.ratio if options.ratio is None else options.ratio
    papers = Survey()
    papers.add_family("perfect-tight", 2, None, scheme, options)
    failure = _refutation(None, scheme, ratio, options) or _mismatch(
        papers, None, lambda _: scheme.ratio
    )
    return Verdict(
        "theorem-perfect",
        not failure,
        "exhaustive",
        f"{PERFECTLY}, two-choice greedy has ratio at least {with_decimal(ratio)}, and matches "
        "exactly 5 of 9 on the paper's graph",
        "the ratio, and the invariants " + scope(None, scheme, options),
        failure,
        _family_rows(survey(None, scheme, options), "perfect-tight"),
    )


def _require_settled(found: Survey, ratio: Fraction) -> None:
    """Refuse to say "holds" while ocs-tight is still heading below `ratio`.

    With fair coins, what remains of its fall is half of its latest step.
    """
    ratios = [row["ratio"] for row in _family_rows(found, "ocs-tight")]
    if len(ratios) < 2 or ratios[-1] - (ratios[-2] - ratios[-1]) / 2 < ratio:
        deeper = len(ratios) < DEPTHS["ocs-tight"]
        raise LimitError(
            f"no graph was below {with_decimal(ratio)}, but ocs-tight, computed to depth "
            f"{len(ratios)}, is still falling towards it, so the run decides nothing; "
            + ("--max-work N goes deeper" if deeper else "try `zadim instance` and `zadim match`")
        )


def theorem_main(options: Options) -> Verdict:
    """Theorem 3. A selector for which the paper has no duals is judged by its ratios alone."""
    rule = options.selector or ocs
    ratio = PAPER_RATIO if options.ratio is None else options.ratio
    notes, where = [], ""
    if rule is ocs:
        infinite = InfiniteLpScheme(OCS)
        found, failure = survey(ocs, infinite, options), _refutation(ocs, infinite, ratio, options)
        duals = f"the infinite LP's duals (Gamma = {short_text(infinite.ratio)})"
        covered = f"the ratio, and the invariants of {duals} {scope(ocs, infinite, options)}"
        if options.kmax != "inf" and not failure:
            kmax = PAPER_KMAX if options.kmax is None else options.kmax
            finite = solved_scheme(OCS, kmax)
            failure = broken_on_graphs(ocs, finite, EVERY_INVARIANT, options)
            covered += f"; the duals of kmax = {kmax} on the same graphs"
            if finite.ratio < ratio:
                notes.append(
                    f"The duals of kmax = {kmax} alone reach only {with_decimal(finite.ratio)}."
                )
    elif rule is independent:
        coins = GreedyScheme()
        found, failure = survey(rule, coins, options), _refutation(rule, coins, ratio, options)
        covered = (
            f"the ratio, and the invariants of Theorem 1's duals {scope(rule, coins, options)}"
        )
    else:
        found = survey(rule, None, options)
        failure, covered = _graph_below(found, ratio, rule), f"the ratio alone, on {found.scope}"
        if not failure:
            _require_settled(found, ratio)
        where = " on the graphs in this scope"
        notes.append("No duals were checked for this selector: larger graphs may be worse.")
    return Verdict(
        "theorem-main",
        not failure,
        "exhaustive",
        f"with {rule.name}, two-choice greedy has ratio at least {with_decimal(ratio)}{where}",
        covered,
        failure,
        _family_rows(found, "ocs-tight"),
        notes,
    )


def tight_limit() -> Fraction:
    """The limit of `tight_ratio` for the OCS, from the closed form of f_k."""
    series = 0
    for term in sympy.Add.make_args(derive_recurrence().closed_form()):
        # Each term is geometric. sympy's general summation takes seconds to see that.
        step = sympy.powsimp(term.subs(k, k + 1) / term) / 3
        if not (step.is_number and abs(step) < 1):
            raise RuntimeError("the closed form of f_k is no sum of convergent geometric terms")
        series += term.subs(k, 0) / (1 - step)
    limit = sympy.radsimp(1 - series / 3).expand()
    return Fraction(limit.p, limit.q)


def ratio_tight(options: Options) -> Verdict:
    """The infinite LP from below meets the tight family from above."""
    ratio = _EXACT_RATIO if options.ratio is None else options.ratio
    lower, upper, scheme = solve_ratio_lp(kmax="inf").optimum, tight_limit(), InfiniteLpScheme(OCS)
    assert lower is not None
    found = _family("ocs-tight", ocs, options)
    failure = _mismatch(found, ocs, lambda depth: tight_ratio(OCS, depth))
    failure = failure or _graph_below(found, ratio, ocs)
    texts = list(failed_arithmetic(scheme).values())
    if not failure and (texts or not lower == scheme.ratio == upper == ratio):
        reason = (
            f"the LP gives {with_decimal(lower)} "
            f"and the tight family falls to {with_decimal(upper)}"
        )
        failure = {"reason": f"this step of the duals fails: {texts[0]}" if texts else reason}
    return Verdict(
        "ratio-tight",
        not failure,
        "exhaustive",
        f"the ratio of two-choice greedy with the OCS is exactly {with_decimal(ratio)}, "
        "given Lemma 9 and that ocs-tight keeps its formula at every depth",
        "from below: the infinite LP's certificate and the arithmetic of its duals, "
        "for all k. From above: the algorithm run exactly on ocs-tight for depth d <= "
        f"{DEPTHS['ocs-tight']} gives 1 - (1/3) sum over l < d of (1/3)^l f_l, whose limit is "
        "found symbolically. That formula is not checked for larger d",
        failure,
        [
            {"from": "below", "by": "the infinite LP", "ratio": lower},
            *(
                {"from": "above", "by": f"ocs-tight, depth {depth}", "ratio": r}
                for (_, depth), r in found.families.items()
            ),
            {"from": "above", "by": "ocs-tight, the limit", "ratio": upper},
        ],
    )

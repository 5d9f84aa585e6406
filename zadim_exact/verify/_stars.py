"""Lemma 9's long sequences: the stars, checked against the definition as far as that reaches."""

from fractions import Fraction
from typing import NamedTuple

from zadim_exact._bounds import Bound
from zadim_exact._errors import LimitError
from zadim_exact._probability import bits, states
from zadim_exact._probability.sequence import PairSequence
from zadim_exact._search.enumeration import star
from zadim_exact._search.stars import Star, stars
from zadim_exact._search.tree import Case, Findings
from zadim_exact._selection.protocol import Selector
from zadim_exact._selection.transitions import Transitions
from zadim_exact._work import DEFAULT_WORK, Budget

# Algorithm 2 has 8^6 strings of bits in six rounds, which fit this work and take under a second.
_BITS_K, _BITS_WORK = 6, 2_000_000
# Row k of the table holds numbers of at least this many bits for each round.
_LEAST_BITS_PER_ROUND = 4


class Stars(NamedTuple):
    """The stars up to length `k`. If the limit on work came first, `refusal` says so."""

    k: int
    findings: Findings
    refusal: LimitError | None
    scope: list[str]


def star_findings(rule: Selector, k: int, bound: Bound, max_work: int | None) -> Stars:
    """The centre's chance, each partner's and each pick's, for both orders of every pair."""
    bits_per_round = max(_LEAST_BITS_PER_ROUND, (bound.gamma or 0).denominator.bit_length())
    Budget(max_work, DEFAULT_WORK).require(
        k * k * bits_per_round, f"a table of {k:,} exact rows is too long", "lower --k"
    )
    budget = Budget(max_work, DEFAULT_WORK)
    table = Transitions(rule, Budget(max_work, DEFAULT_WORK))
    findings, refusal = Findings(), None
    centre_first: list[Fraction] = []
    try:
        for level in stars(table, k, budget):
            centre_first.append(level[0].unselected)
            for found in level:
                _record(found, findings)
    except LimitError as error:
        refusal = LimitError(
            f"with both orders of each pair, the stars fit only up to k = {len(centre_first)}, so "
            f"lower --k. Past that, {error}"
        )
    by_bits = _confirm_by_bits(table, centre_first)
    table.confirm()

    scope = []
    if centre_first:
        scope.append(f"every star for k <= {len(centre_first)}, with both orders of each pair")
    if by_bits:
        scope.append(f"the centre-first star on every string of random bits for k <= {by_bits}")
    return Stars(len(centre_first), findings, refusal, scope)


def _record(found: Star, findings: Findings) -> None:
    pairs, k = found.pairs, len(found.pairs)
    findings.offer((True,) * k, Case(found.unselected, pairs, element=0))
    findings.offer((True,), Case(found.wins_last, pairs, element=k))
    centre_is_first = pairs[-1][0] == 0
    findings.offer_first_pick(pairs, found.wins_last if centre_is_first else 1 - found.wins_last)


def _confirm_by_bits(table: Transitions, chances: list[Fraction]) -> int:
    """The length of the longest star that could be run on every string of coins."""
    for k in range(min(len(chances), _BITS_K), 0, -1):
        sequence = PairSequence(star(k))
        try:
            picks = bits.pick_distribution(sequence, table, Budget(None, _BITS_WORK))
        except LimitError:
            continue
        by_bits = [bits.never_picked(sequence, picks, {0: range(n + 1)})[0] for n in range(k)]
        swept = states.sweep(sequence, 0, range(k), table, Budget(None, DEFAULT_WORK))
        if not by_bits == chances[:k] == [Fraction(*ratio) for ratio in swept]:
            raise RuntimeError("the engines disagree on the star")
        return k
    return 0

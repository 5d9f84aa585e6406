"""The engine `arcs`, for Algorithm 2 alone.

Take an element's k counted rounds as nodes, with every ex-ante arc that joins two of them. A
realised arc gets the element picked; without one, its k picks are independent. Realised arcs
are disjoint and each has chance 1/16, so by inclusion and exclusion

    P(never picked) = 2^-k * sum over matchings M of (-1/16)^|M|.
"""

from collections.abc import Sequence
from fractions import Fraction

from zadim_exact._probability.ordering import Arcs, narrow_order
from zadim_exact._probability.sequence import Counted, PairSequence
from zadim_exact._selection.transitions import SAMPLE_INSTEAD
from zadim_exact._work import Budget

# A sweep of at most this many states in all is done before the other elements are planned.
_SWEPT_AT_ONCE = 10_000


def arcs_among(sequence: PairSequence, rounds: Sequence[int]) -> Arcs:
    """The ex-ante arcs between two of `rounds`, by position in that list."""
    position = {t: node for node, t in enumerate(rounds)}
    return [
        (position[previous[t]], node)
        for previous in sequence.previous_by_side
        for node, t in enumerate(rounds)
        if previous[t] in position
    ]


def _matching_sum(k: int, arcs: Arcs) -> int:
    """Sum over matchings, where an uncovered node weighs 4 and an arc -1.

    Bit d of a state says that the node d places ahead is already covered.
    """
    reaches: list[tuple[int, ...]] = [()] * k
    for tail, head in arcs:
        reaches[tail] += (head - tail,)
    weights = {0: 1}
    for distances in reaches:
        after: dict[int, int] = {}
        for covered, weight in weights.items():
            ahead = covered >> 1
            if covered & 1:
                after[ahead] = after.get(ahead, 0) + weight
                continue
            after[ahead] = after.get(ahead, 0) + 4 * weight
            for distance in distances:
                if not covered >> distance & 1:
                    joined = ahead | 1 << distance - 1
                    after[joined] = after.get(joined, 0) - weight
        weights = after
    return weights[0]


def _steps(k: int, cost: int, width: int) -> int:
    """The work of a sweep. Its integers have about 2k bits, so both terms grow with k."""
    time_per_state = 1 + k // 2000
    memory_per_state = 4 + k // 100
    return cost * time_per_state + (1 << width) * memory_per_state


def in_order_of_time(sequence: PairSequence, rounds: Sequence[int]) -> Fraction:
    """The formula for an element's counted `rounds`, with no reordering and no limit on width."""
    k = len(rounds)
    return Fraction(_matching_sum(k, arcs_among(sequence, rounds)), 8**k)


def unselected(sequence: PairSequence, counted: Counted, budget: Budget) -> dict[int, Fraction]:
    """The chance that Algorithm 2 picks each element in none of its counted rounds."""
    sums, costly = {}, {}
    for element, rounds in counted.items():
        k = len(rounds)
        arcs, cost, width = narrow_order(k, arcs_among(sequence, rounds))
        if not budget.spend(_steps(k, cost, width)):
            raise budget.refusal(
                f"the dependence graph of the element {sequence.labels[element]!r} has {k:,} "
                f"rounds and width {width} in the best order found, and the arcs engine "
                "carries up to 2^width states",
                f"count fewer rounds with --only-rounds; or {SAMPLE_INSTEAD}",
            )
        if cost <= _SWEPT_AT_ONCE:
            sums[element] = _matching_sum(k, arcs)
        else:  # It waits until every element is known to fit, so that a refusal comes early.
            costly[element] = k, arcs
    sums |= {element: _matching_sum(*plan) for element, plan in costly.items()}
    return {x: Fraction(sums[x], 1 << 3 * len(rounds)) for x, rounds in counted.items()}

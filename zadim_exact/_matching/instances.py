"""The graphs on which two-choice greedy does worst. Each has n = 3^depth vertices a side,
numbered from 1, and a perfect matching.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from zadim_exact._bounds import Bound
from zadim_exact._errors import InputError
from zadim_exact._graphs.graph import Graph, as_graph
from zadim_exact._rationals import whole
from zadim_exact._work import DEFAULT_WORK, Budget

_STEPS_PER_EDGE = 5


def _thirds(depth: int, levels: int) -> Iterator[Sequence[int]]:
    """At each level a third of the remaining arrivals sees all the remaining offline vertices."""
    n = active = 3**depth
    for _ in range(levels):
        yield from [range(n - active + 1, n + 1)] * (active // 3)
        active = active // 3 * 2
    yield from ([i] for i in range(n - active + 1, n + 1))


def _without_repeats(depth: int) -> Iterator[Sequence[int]]:
    """Like Example 1, but level l pairs x with x xor 2^l, so that no pair meets twice."""
    active = 3**depth
    for level in range(depth):
        active = active // 3 * 2
        smaller = (x for x in range(active) if not x >> level & 1)
        for own, x in enumerate(smaller, start=active):
            yield x + 1, (x ^ 1 << level) + 1, own + 1
    yield from ([i] for i in range(1, active + 1))


class Family(NamedTuple):
    rows: Callable[[int], Iterator[Sequence[int]]]
    most_edges: Callable[[int], int]
    least_depth: int
    # The algorithm that the family is hard for.
    selector: str
    tie_break: str


FAMILIES = {
    "example-1": Family(
        lambda d: _thirds(d, d), lambda d: 9**d * 3 // 5, 1, "independent", "largest"
    ),
    "perfect-tight": Family(lambda d: _thirds(d, 2), lambda d: 9**d // 2, 2, "perfect", "largest"),
    "ocs-tight": Family(_without_repeats, lambda d: 3 * 3**d, 1, "ocs", "smallest"),
}


def hard_instance(family: str, *, depth: int = 2, max_work: int | None = None) -> Graph:
    """A graph of the family `example-1`, `perfect-tight` or `ocs-tight`, with 3^depth a side.

    The first two are from Huang and Tao (2019) and are hard when ties go to the largest labels;
    `perfect-tight` at depth 2 is their 5/9 graph. On `ocs-tight`, with ties to the smallest,
    the ratio of the OCS falls to 49/97.

    >>> hard_instance("ocs-tight", depth=1).neighbours(0)
    (1, 2, 3)
    """
    if family not in FAMILIES:
        raise InputError(f"unknown family {family!r}; choose {', '.join(FAMILIES)}")
    chosen = FAMILIES[family]
    depth = whole(depth, f"the depth of {family}", least=chosen.least_depth)
    Budget(max_work, DEFAULT_WORK).require(
        _STEPS_PER_EDGE * chosen.most_edges(min(depth, 100)),
        f"{family} has too many edges at depth {depth}",
        "lower --depth",
    )
    return as_graph(dict(enumerate(chosen.rows(depth), start=1)))


def tight_ratio(bound: Bound, depth: int) -> Fraction:
    """The ratio on `ocs-tight`: level l leaves a third of its vertices at count l."""
    missed = (Fraction(2, 3) ** level * p for level, p in enumerate(bound.values(depth)))
    return 1 - sum(missed, Fraction(0)) / 3

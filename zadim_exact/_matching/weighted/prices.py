"""From any matching to a heaviest one with its prices, in integers.

If the matching is a heaviest one already, `_least_prices` finds prices and little else happens.
Otherwise the Hungarian method goes on from there, wherever the prices and the matching disagree.
"""

import heapq
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from zadim_exact._work import Budget

FREE = -1
# The first prices are only a start, so their search may stop after so many looks at each edge.
_MOST_PASSES = 100
# The Hungarian method spends this many steps on a vertex that it reaches, and one on each edge.
_STEPS_PER_VERTEX = 6
_TOO_MUCH = "the Hungarian method has too many paths to search for the exact OPT"

# For each vertex of one side, its neighbours and the weights to them.
Rows: TypeAlias = Sequence[tuple[list[int], list[int]]]


class Side(NamedTuple):
    """Each vertex's mate on the other side, or `FREE`, and its price."""

    mate: list[int]
    price: list[int]


def mend(rows: Rows, width: int, hint: list[int], budget: Budget) -> tuple[Side, Side]:
    """The online and offline sides of a heaviest matching, starting from the mates in `hint`."""
    offline = Side([FREE] * width, _least_prices(rows, width, hint))
    online = Side([FREE] * len(rows), [0] * len(rows))
    # From here on the prices cover every edge, and exactly so each matched one.
    for j, (neighbours, weights) in enumerate(rows):
        profit = {i: w - offline.price[i] for i, w in zip(neighbours, weights, strict=True)}
        online.price[j] = max([0, *profit.values()])
        if profit.get(hint[j]) == online.price[j]:
            online.mate[j], offline.mate[hint[j]] = hint[j], j
    # What remains is that no free vertex may have a price.
    for j in range(len(rows)):
        if online.mate[j] == FREE and online.price[j]:
            _settle(j, rows, online, offline, budget)
    columns: Rows = ()
    for i in range(width):
        if offline.mate[i] == FREE and offline.price[i]:
            columns = columns or _transposed(rows, width)
            _settle(i, columns, offline, online, budget)
    return online, offline


def _least_prices(rows: Rows, width: int, mate: list[int]) -> list[int]:
    """The least offline prices at which no arrival would rather have another vertex.

    These are longest paths, found by Bellman and Ford's method with Tarjan's rule: when a price
    rises, those that were derived from it are out of date, and wait until it reaches them.
    A rise that shows the matching to be wrong is left out.
    """
    price, owner, most = [0] * width, [FREE] * width, [0] * width
    for j, i in enumerate(mate):
        if i != FREE:
            owner[i], most[i] = j, rows[j][1][rows[j][0].index(i)]
    raised_by = [FREE] * len(rows)
    raised: dict[int, list[int]] = {}
    queue, waiting = deque(range(len(rows))), [True] * len(rows)
    looks = _MOST_PASSES * sum(1 + len(neighbours) for neighbours, _ in rows)
    while queue and looks > 0:
        j = queue.popleft()
        if not waiting[j]:
            continue
        waiting[j], own = False, mate[j]
        profit = 0 if own == FREE else most[own] - price[own]
        looks -= len(rows[j][0])
        for i, weight in zip(*rows[j], strict=True):
            if not price[i] < weight - profit <= most[i]:
                continue
            derived = [owner[i]]
            for arrival in derived:
                derived += {c for c in raised.get(arrival, ()) if raised_by[c] == arrival}
            looks -= len(derived)
            if j in derived:  # A cycle along which the matching would gain.
                continue
            for arrival in derived:
                waiting[arrival], raised_by[arrival] = False, FREE
                raised.pop(arrival, None)
            price[i], raised_by[owner[i]], waiting[owner[i]] = weight - profit, j, True
            raised.setdefault(j, []).append(owner[i])
            queue.append(owner[i])
    return price


def _settle(root: int, rows: Rows, near: Side, far: Side, budget: Budget) -> None:
    """One step of the Hungarian method, after which `root` is matched or has the price 0.

    Prices fall on the root's side and rise on the other, along alternating paths, until a path
    ends in a free vertex or in a price of 0. The matching is then switched along that path.
    """
    reached: dict[int, int] = {}  # Each near vertex, with the fall before it joined.
    came_from: dict[int, int] = {}
    # The fall at which a near vertex can take a far one, or go free. Ends of paths come first.
    heap: list[tuple[int, bool, int, int]] = []
    vertex, fall = root, 0
    while True:
        budget.require(_STEPS_PER_VERTEX + len(rows[vertex][0]), _TOO_MUCH)
        reached[vertex], level = fall, fall + near.price[vertex]
        heapq.heappush(heap, (level, False, FREE, vertex))
        for other, weight in zip(*rows[vertex], strict=True):
            if other not in came_from:
                slack = far.price[other] - weight
                heapq.heappush(heap, (level + slack, far.mate[other] != FREE, other, vertex))
        fall, goes_on, other, vertex = heapq.heappop(heap)
        while other in came_from:
            fall, goes_on, other, vertex = heapq.heappop(heap)
        if not goes_on:
            break
        came_from[other], vertex = vertex, far.mate[other]
    for member, joined in reached.items():
        near.price[member] -= fall - joined
        if member != root:
            far.price[near.mate[member]] += fall - joined
    while True:
        near.mate[vertex], given_up = other, near.mate[vertex]
        if other != FREE:
            far.mate[other] = vertex
        if vertex == root:
            return
        other, vertex = given_up, came_from[given_up]


def _transposed(rows: Rows, width: int) -> Rows:
    columns: Rows = [([], []) for _ in range(width)]
    for j, (neighbours, weights) in enumerate(rows):
        for i, weight in zip(neighbours, weights, strict=True):
            columns[i][0].append(j)
            columns[i][1].append(weight)
    return columns

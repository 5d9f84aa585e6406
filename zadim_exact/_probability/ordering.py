"""Choosing the order in which the arcs engine sweeps a graph. Any order gives the same answer."""

import heapq
from itertools import accumulate, count
from typing import NamedTuple, TypeAlias

# Arcs (tail, head) with tail < head, on nodes numbered in the order of the sweep.
Arcs: TypeAlias = list[tuple[int, int]]

# Below this many states a node, looking for another order costs more than it saves.
_CHEAP = 16
# No machine holds 2^64 states, so an order that gets this wide is dropped at once.
_HOPELESS = 64


class Plan(NamedTuple):
    """The width at a cut is the number of later nodes that an earlier one reaches."""

    arcs: Arcs
    cost: int  # the sum of 2^width over all cuts
    width: int  # the largest width


def narrow_order(k: int, arcs: Arcs) -> Plan:
    """Renumber k nodes by the cheapest of a few orders, the given one among them."""
    best = _plan(k, arcs)
    if best.cost <= _CHEAP * k:
        return best
    neighbours: list[set[int]] = [set() for _ in range(k)]
    for tail, head in arcs:
        neighbours[tail].add(head)
        neighbours[head].add(tail)
    # Oldest first suits ladders and grids, newest first suits trees.
    for age in (1, -1):
        start = 0
        for _ in range(2):  # The node reached last is far out, so it is a good second start.
            if not (order := _grow(neighbours, start, age)):
                break
            place = {node: position for position, node in enumerate(order)}
            moved = [(min(place[u], place[v]), max(place[u], place[v])) for u, v in arcs]
            best = min(best, _plan(k, moved), key=lambda plan: plan.cost)
            if best.cost <= _CHEAP * k:
                return best
            start = order[-1]
    return best


def _plan(k: int, arcs: Arcs) -> Plan:
    first_reached = list(range(k))
    for tail, head in arcs:
        if tail < first_reached[head]:
            first_reached[head] = tail
    change = [-1] * k
    for tail in first_reached:
        change[tail] += 1
    widths = list(accumulate(change))
    return Plan(arcs, sum(1 << width for width in widths), max(widths, default=0))


def _grow(neighbours: list[set[int]], start: int, age: int) -> list[int]:
    """Always take the frontier node that brings the fewest new nodes into the frontier."""
    order: dict[int, None] = {}
    entered: dict[int, int] = {}
    clock = count()
    for root in (start, *range(len(neighbours))):
        entered.setdefault(root, next(clock))
        heap = [(0, 0, root)]
        while heap:
            node = heapq.heappop(heap)[2]
            if node in order:
                continue
            order[node] = None
            new = [other for other in neighbours[node] if other not in entered]
            entered.update(zip(new, clock, strict=False))
            if len(entered) - len(order) > _HOPELESS:
                return []
            for other in set(new).union(*(neighbours[one] for one in new)):
                if other in entered and other not in order:
                    brings = sum(one not in entered for one in neighbours[other])
                    heapq.heappush(heap, (brings, age * entered[other], other))
    return list(order)

"""Listing sequences of pairs up to renaming, and an element's partner patterns."""

from collections import Counter
from collections.abc import Iterator
from typing import TypeAlias

Pair: TypeAlias = tuple[int, int]
Prefix: TypeAlias = tuple[Pair, ...]


def element_count(prefix: Prefix) -> int:
    """Elements are numbered from 0 by first appearance."""
    return 1 + max(map(max, prefix), default=-1)


def _younger_twins(prefix: Prefix) -> set[int]:
    """Each element that has exactly the rounds of the one before it, two unused ones included."""
    rounds = [0] * (element_count(prefix) + 2)
    for t, pair in enumerate(prefix):
        for element in pair:
            rounds[element] |= 1 << t
    return {x for x in range(1, len(rounds)) if rounds[x] == rounds[x - 1]}


def next_pairs(prefix: Prefix, *, ordered: bool) -> list[Pair]:
    """One next round for each way to go on, up to renaming.

    Unless `ordered`, also up to swapping the two candidates of any round. Twins are then
    interchangeable, so the younger one is offered only together with the older.
    """
    n = element_count(prefix)
    if ordered:
        return [(a, b) for a in range(n + 1) for b in range(n + 1 + (a == n)) if a != b]
    younger = _younger_twins(prefix)
    return [
        (a, b)
        for a in range(n + 1)
        for b in range(a + 1, n + 2)
        if a not in younger and (b not in younger or b == a + 1)
    ]


def sequences(rounds: int, *, ordered: bool) -> list[Prefix]:
    """Every sequence of exactly that many rounds, once."""
    level: list[Prefix] = [()]
    for _ in range(rounds):
        level = [
            (*prefix, pair) for prefix in level for pair in next_pairs(prefix, ordered=ordered)
        ]
    return level


def sequence_counts(*, ordered: bool) -> Iterator[int]:
    """How many sequences have 1, 2, 3, ... rounds, without listing them."""
    level: Counter[Prefix] = Counter({(): 1})
    while True:
        # Sequences with as many elements and twins have as many continuations.
        representatives: dict[tuple[int, int], Prefix] = {}
        after: Counter[Prefix] = Counter()
        for prefix, count in level.items():
            for pair in next_pairs(prefix, ordered=ordered):
                longer = (*prefix, pair)
                shape = element_count(longer), len(_younger_twins(longer))
                after[representatives.setdefault(shape, longer)] += count
        level = after
        yield level.total()


def star(k: int) -> Prefix:
    """Element 0 against k different partners."""
    return tuple((0, partner) for partner in range(1, k + 1))


def partner_patterns(k: int) -> list[Prefix]:
    """Element 0 in k rounds, once for each set partition of the rounds into equal partners."""
    level: list[Prefix] = [()]
    for _ in range(k):
        level = [
            (*prefix, (0, partner))
            for prefix in level
            for partner in range(1, max(element_count(prefix), 1) + 1)
        ]
    return level

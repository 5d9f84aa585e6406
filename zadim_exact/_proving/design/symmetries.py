"""The two symmetries that tie a table's entries, and growing a table by new states.

A table is an array of chances by (s, t, pick, s', t'). Swapping the candidates changes nothing.
Nor, if there is a `negation`, does negating every state while flipping the pick.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from zadim_exact._proving.floating import Numbers
from zadim_exact._search.kernels import Floats, swapped

_MOST_COMPARED = 20


class Orbits:
    """The sets of entries that the symmetries make equal. `of` has each entry's number."""

    def __init__(self, n: int, negation: Sequence[int] | None) -> None:
        entries = np.arange(2 * n**4).reshape(n, n, 2, n, n)
        images = [entries, swapped(entries)]
        if negation is not None:
            images += [image[_negating(negation)] for image in images]
        numbers = np.unique(np.min(images, axis=0), return_inverse=True)[1]
        self.of: Numbers = numbers.reshape(entries.shape)
        self.sizes = np.bincount(self.of.ravel())

    def total(self, by_entry: Floats) -> Floats:
        return np.bincount(self.of.ravel(), by_entry.ravel()).astype(float)

    def symmetric(self, table: Floats) -> Floats:
        """The table with equal entries in each orbit, and rounds that sum to 1."""
        mean: Floats = (self.total(table) / self.sizes)[self.of]
        mean /= mean.sum(axis=(2, 3, 4), keepdims=True)
        return mean


def _negating(negation: Sequence[int]) -> tuple[Numbers, ...]:
    return np.ix_(negation, negation, [1, 0], negation, negation)


def nearest_negation(table: Floats) -> list[int]:
    """The pairing of states that the table comes closest to obeying. State 0 is unpaired."""
    second = table[:, :, 1].sum(axis=(2, 3))
    pairings = (
        [pairing[x] for x in sorted(pairing)] for pairing in _pairings(range(1, len(table)))
    )
    # The chances of the picks sort out most pairings at little cost.
    likely = sorted(
        pairings, key=lambda to: abs(second + second[np.ix_(to, to)] - 1).sum().round(9)
    )
    return min(
        likely[:_MOST_COMPARED], key=lambda to: abs(table - table[_negating(to)]).sum().round(9)
    )


def _pairings(states: Sequence[int]) -> Iterator[dict[int, int]]:
    if not states:
        yield {0: 0}
        return
    for partner in reversed(states):
        for rest in _pairings([state for state in states[1:] if state != partner]):
            yield rest | {states[0]: partner, partner: states[0]}


def copies(
    negation: Sequence[int], states: int, draw: np.random.Generator
) -> tuple[list[int], list[int]]:
    """The old state that each of `states` states copies, and the negation among them."""
    old = len(negation)
    like, negation = list(range(old)), list(negation)
    while len(like) + 2 <= states:
        copied = int(draw.integers(old))
        like += [copied, negation[copied]]
        negation += [len(like) - 1, len(like) - 2]
    if len(like) < states:
        like.append(int(draw.choice([state for state in range(old) if negation[state] == state])))
        negation.append(len(like) - 1)
    return like, negation


def lifted(table: Floats, like: Sequence[int]) -> Floats:
    """The same selector, in which each new state goes to any of its copies."""
    shares = 1 / np.bincount(like)[list(like)]
    return table[np.ix_(like, like, [0, 1], like, like)] * np.outer(shares, shares)

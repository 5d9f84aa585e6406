"""A transition table in floats. They only guide a search, whose findings are redone exactly."""

from itertools import product
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from zadim_exact._selection.table import Table

Floats: TypeAlias = NDArray[np.float64]


class Kernels:
    """One round as an element sees it, indexed by (its state, its partner's, the two new ones)."""

    def __init__(self, table: Table) -> None:
        self.n = n = len(table)
        # The places in a pair that have to be told apart.
        self.sides = (0,) if table.is_symmetric() else (0, 1)
        self._lose, self._pull = np.zeros((2, 2, n, n, n, n))
        for side, s, t in product((0, 1), range(n), range(n)):
            for lost, own, partner, chance in table.seen_by(side, s, t):
                self._pull[side, s, t, own, partner] += float(chance)
                self._lose[side, s, t, own, partner] += float(chance) * lost

    def step(self, side: int, *, counted: bool) -> Floats:
        """The chance of each outcome. In a counted round, only of those that the element loses."""
        kernel: Floats = self._lose[side] if counted else self._pull[side]
        return kernel

    def danger(self, side: int) -> Floats:
        """The chance to lose a round, by the element's state and its partner's."""
        chances: Floats = self._lose[side].sum(axis=(2, 3))
        return chances

    def alike(self) -> Floats:
        """The indicator of each group of states that no sequence of picks can tell apart."""
        outcomes, groups = np.array([self._lose, self._pull]), np.ones((1, self.n))
        while True:
            by_group = np.einsum("kistuv,au,bv->skitab", outcomes, groups, groups, optimize=True)
            signatures = by_group.reshape(self.n, -1).round(12)
            _, labels = np.unique(signatures, axis=0, return_inverse=True)
            finer = np.array([labels == label for label in dict.fromkeys(labels.tolist())], float)
            if len(finer) <= len(groups):
                return groups
            groups = finer

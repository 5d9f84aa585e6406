"""Solving with a sparse basis matrix in exact arithmetic."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from heapq import heapify, heappop, heappush
from typing import TypeAlias

# A vector without its zeros.
Sparse: TypeAlias = dict[int, Fraction]
# Told the operations about to be done, and a number as long as those that they work on.
Charge: TypeAlias = Callable[[int, Fraction], None]


def subtract(target: Sparse, factor: Fraction, source: Mapping[int, Fraction]) -> None:
    """target -= factor * source."""
    negated = -factor
    for index, entry in source.items():
        # Most entries of a factor-revealing LP are 1 or -1, and comparing is cheaper.
        term = negated if entry == 1 else factor if entry == -1 else negated * entry
        if index not in target:
            target[index] = term
        elif total := target[index] + term:
            target[index] = total
        else:
            del target[index]


class Factors:
    """Gaussian elimination of some columns, shortest column first to keep them sparse.

    `columns` lists those that got a pivot; the others depend on them. `open_rows` got none.
    """

    def __init__(self, columns: Mapping[int, Sparse], rows: Iterable[int], charge: Charge) -> None:
        self._charge = charge
        left = {j: dict(column) for j, column in columns.items()}
        users: dict[int, set[int]] = {i: set() for i in rows}
        for j, column in left.items():
            for i in column:
                users[i].add(j)
        # A step is (row, column, pivot, the rest of that column, multiples taken from others).
        self._steps: list[tuple[int, int, Fraction, Sparse, Sparse]] = []
        # An update is (leaving column, entering column, the latter in terms of the old columns).
        self._updates: list[tuple[int, int, Sparse]] = []
        self._credit = 0
        queue = [(len(column), j) for j, column in left.items()]
        heapify(queue)
        while queue:
            length, j = heappop(queue)
            if not length or len(left.get(j, ())) != length:
                continue
            column = left.pop(j)
            i = min(column, key=lambda row: len(users[row]))
            for row in column:
                users[row].discard(j)
            pivot = column.pop(i)
            multiples = {other: left[other].pop(i) / pivot for other in users.pop(i)}
            operations = (1 + len(multiples)) * length
            charge(operations, pivot)
            self._credit += operations
            for other, multiple in multiples.items():
                subtract(left[other], multiple, column)
                for row in column:
                    (users[row].add if row in left[other] else users[row].discard)(other)
                heappush(queue, (len(left[other]), other))
            self._steps.append((i, j, pivot, column, multiples))
        self.columns = [step[1] for step in self._steps]
        self.open_rows = list(users)

    def replace(self, leaving: int, entering: int, weights: Sparse) -> bool:
        """Swap in the column with this `combination`. False if eliminating afresh is cheaper."""
        self._updates.append((leaving, entering, weights))
        self._credit -= sum(len(update[2]) for update in self._updates)
        return self._credit > 0

    def combination(self, target: Sparse) -> Sparse:
        """The weights, by column, with which the columns sum to `target`."""
        rest, weights = dict(target), {}
        for i, j, pivot, column, _ in self._steps:
            if i in rest:
                weights[j] = rest.pop(i) / pivot
                self._charge(1 + len(column), weights[j])
                subtract(rest, weights[j], column)
        for _, j, _, _, multiples in reversed(self._steps):
            self._reduce(weights, j, multiples)
        for leaving, entering, column in self._updates:
            if leaving in weights:
                weight = weights[leaving] / column[leaving]
                self._charge(len(column), weight)
                subtract(weights, weight, column)
                weights[entering] = weight
        return weights

    def prices(self, costs: Sparse) -> Sparse:
        """The prices, by row, at which each column has its cost."""
        rest, prices = dict(costs), {}
        for leaving, entering, column in reversed(self._updates):
            rest.pop(leaving, None)
            self._reduce(rest, entering, column)
            if entering in rest:
                rest[leaving] = rest.pop(entering) / column[leaving]
        for _, j, _, _, multiples in self._steps:
            if j in rest:
                self._charge(len(multiples), rest[j])
                subtract(rest, rest[j], multiples)
        for i, j, pivot, column, _ in reversed(self._steps):
            if j in rest:
                prices[i] = rest[j]
            self._reduce(prices, i, column)
            if i in prices:
                prices[i] /= pivot
        return prices

    def _reduce(self, vector: Sparse, index: int, weights: Sparse) -> None:
        """vector[index] -= weights . vector."""
        for other in weights.keys() & vector.keys():
            self._charge(1, vector[other])
            subtract(vector, vector[other], {index: weights[other]})

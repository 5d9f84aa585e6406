"""Solving with a basis, whose columns the simplex method exchanges one at a time."""

from collections.abc import Collection

from zadim_exact._lp.elimination import Elimination, dot, in_integers, subtract, work
from zadim_exact._lp.form import ZERO, Form, Sparse
from zadim_exact._lp.limits import Meter


class Basis:
    """The basis nearest to a guess, which may be singular, too small or too large.

    A row whose own variable is basic is loose: it only tells that variable's value. So just the
    other rows are eliminated, which in a large LP are often few.
    """

    def __init__(self, form: Form, guess: Collection[int], meter: Meter) -> None:
        self._form, self._meter = form, meter
        n = form.n
        self._loose = {j - n for j in guess if j >= n}
        self._tight = self._eliminate(sorted(j for j in guess if j < n))
        if self._tight.open_rows:
            self._loose.update(self._tight.open_rows)
            self._tight = self._eliminate(self._tight.columns)
        self.variables = {*self._tight.columns, *(n + i for i in self._loose)}
        # An update is (leaving column, entering column, the latter in terms of the old columns).
        self._updates: list[tuple[int, int, Sparse]] = []
        self._credit = 4 * self._tight.entries

    def _eliminate(self, columns: list[int]) -> Elimination:
        form, loose = self._form, self._loose
        self._meter.charge(form.m + sum(len(form.columns[j]) for j in columns))
        left = {j: {i: a for i, a in form.columns[j].items() if i not in loose} for j in columns}
        return Elimination(left, (i for i in range(form.m) if i not in loose), self._meter)

    def exchanged(self, leaving: int, entering: int, weights: Sparse) -> "Basis":
        """Swap in the column with this `combination`, or eliminate afresh if that is cheaper."""
        self.variables.remove(leaving)
        self.variables.add(entering)
        self._updates.append((leaving, entering, weights))
        self._credit -= sum(len(update[2]) for update in self._updates)
        return self if self._credit > 0 else Basis(self._form, self.variables, self._meter)

    def combination(self, target: Sparse) -> Sparse:
        """The weights, by column, with which the columns sum to `target`."""
        form, loose = self._form, self._loose
        weights = self._tight.combination({i: a for i, a in target.items() if i not in loose})
        scaled, scale = in_integers(weights, self._meter)
        excess = {i: -scale * a for i, a in target.items() if i in loose}
        for j, weight in scaled.items():
            column = form.columns[j]
            self._meter.charge(work(len(column), weight))
            for i in loose.intersection(column):
                excess[i] = excess.get(i, ZERO) + weight * column[i]
        self._meter.charge(work(len(excess), 1 / (ZERO + scale)) // 5)
        weights |= {form.n + i: value / scale for i, value in excess.items() if value}
        for leaving, entering, column in self._updates:
            if leaving in weights:
                weight = weights[leaving] / column[leaving]
                self._meter.charge(work(len(column), weight))
                subtract(weights, weight, column)
                weights[entering] = weight
        return weights

    def prices(self, costs: Sparse) -> Sparse:
        """The prices, by row, at which each column has its cost."""
        form, rest = self._form, dict(costs)
        for leaving, entering, column in reversed(self._updates):
            rest.pop(leaving, None)
            if value := rest.pop(entering, ZERO) - dot(column, rest):
                rest[leaving] = value / column[leaving]
            self._meter.charge(work(len(column), value))
        prices = {j - form.n: -cost for j, cost in rest.items() if j - form.n in self._loose}
        remaining = {}
        for j in self._tight.columns:
            if cost := rest.get(j, ZERO) - dot(form.columns[j], prices):
                remaining[j] = cost
        return prices | self._tight.prices(remaining)

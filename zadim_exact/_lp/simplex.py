"""The simplex method in exact arithmetic, from any starting basis.

While some basic variables are out of bounds, the cost is to bring them back.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from flint import fmpq

from zadim_exact._lp.basis import Basis
from zadim_exact._lp.elimination import dot, in_integers, subtract, work
from zadim_exact._lp.form import ONE, ZERO, Form, Sparse, Start
from zadim_exact._lp.limits import Meter


@dataclass(frozen=True)
class Outcome:
    """Where the method stopped, with the vectors that prove it, by variable or by row."""

    status: Literal["optimal", "infeasible", "unbounded"]
    pivots: int
    by_variable: dict[str, Sparse]
    by_row: dict[str, Sparse]


class Simplex:
    """A basis with its point. `start` may be wrong in any way."""

    def __init__(self, form: Form, start: Start, meter: Meter) -> None:
        self.form, self.meter, self.start = form, meter, start
        self.basis = Basis(form, start.basic, meter)
        self.value = [ZERO] * (form.n + form.m)
        rest: Sparse = {}
        for j, (lower, upper) in enumerate(zip(form.lower, form.upper, strict=True)):
            if j in self.basis.variables or (j in start.at_zero and not self.violation(j)):
                continue
            end = upper if lower is None or (j in start.at_upper and upper is not None) else lower
            if end:
                self.value[j] = end
                meter.charge(work(len(form.columns[j]), end))
                subtract(rest, end, form.columns[j])
        for j, weight in self.basis.combination(rest).items():
            self.value[j] = weight
        self.repair = self.violations(self.basis.variables)
        self.price()

    def violation(self, j: int) -> int:
        """1 if the variable must rise to meet its bounds, -1 if it must fall, else 0."""
        lower, upper = self.form.lower[j], self.form.upper[j]
        if lower is not None and self.value[j] < lower:
            return 1
        return -1 if upper is not None and self.value[j] > upper else 0

    def violations(self, variables: Iterable[int]) -> Sparse:
        return {j: fmpq(side) for j in variables if (side := self.violation(j))}

    def price(self) -> None:
        """Find the prices, and the gains: the reduced costs that promise a better point."""
        self.prices, reduced, _ = self.reduced_costs(self.repair or self.form.cost)
        self.gains = self.improving(reduced)

    def reduced_costs(self, cost: Sparse) -> tuple[Sparse, Sparse, fmpq]:
        """The prices, the reduced costs times a positive number, and that number."""
        prices = self.basis.prices(cost)
        scaled, scale = in_integers(prices, self.meter)
        reduced, entries = {}, 0
        for j, column in enumerate(self.form.columns):
            if j not in self.basis.variables:
                entries += 2 + len(column)
                paid = dot(column, scaled)
                if gain := cost[j] * scale - paid if j in cost else -paid:
                    reduced[j] = gain
        self.meter.charge(work(entries, fmpq(scale)))
        return prices, reduced, fmpq(scale)

    def improving(self, reduced: Sparse) -> Sparse:
        """The reduced costs of the variables that can move so as to raise the objective."""
        gains = {}
        for j, gain in reduced.items():
            end = self.form.upper[j] if gain.p > 0 else self.form.lower[j]
            if end is None or self.value[j] != end:
                gains[j] = gain
        return gains

    def run(self) -> Outcome:
        """Pivot to a certificate."""
        pivots, stalled = 0, False
        while gains := self.gains:
            # A cycle would consist of steps of length zero. After such a step the smallest index
            # enters and leaves, which is Bland's rule and cannot cycle.
            entering = min(gains) if stalled else max(gains, key=lambda j: abs(gains[j]))
            if not pivots and (ray := self.start.ray) is not None and ray in gains:
                entering = ray
            direction = self.direction(entering)
            if not (stops := self.stops(direction)):
                return Outcome("unbounded", pivots, {"primal": self.point(), "ray": direction}, {})
            length, leaving = min(stops)
            self.move(direction, length)
            if leaving != entering:
                sign = direction.pop(entering)
                weights = {j: -sign * rate for j, rate in direction.items()}
                self.basis = self.basis.exchanged(leaving, entering, weights)
            pivots, stalled = pivots + 1, not length
            self.price()
        if self.repair:
            return Outcome("infeasible", pivots, {}, {"farkas": self.prices})
        dual = {i: self.form.up * price for i, price in self.prices.items()}
        return Outcome("optimal", pivots, {"primal": self.point()}, {"dual": dual})

    def direction(self, entering: int) -> Sparse:
        """How the point moves as this variable moves the way that gains."""
        weights = self.basis.combination(self.form.columns[entering])
        sign = ONE if self.gains[entering] > 0 else -ONE
        return {entering: sign} | {j: -sign * weight for j, weight in weights.items()}

    def stops(self, direction: Sparse) -> list[tuple[fmpq, int]]:
        return [stop for j, rate in direction.items() if (stop := self.stop(j, rate))]

    def stop(self, j: int, rate: fmpq) -> tuple[fmpq, int] | None:
        """The step at which the variable meets a bound, if it does."""
        rising = rate > 0
        if j in self.repair and (self.repair[j] > 0) != rising:
            return None
        end = self.form.upper[j] if rising != (j in self.repair) else self.form.lower[j]
        self.meter.charge(work(3, self.value[j]) + work(3, rate))
        return None if end is None else ((end - self.value[j]) / rate, j)

    def move(self, direction: Sparse, length: fmpq) -> None:
        if length:
            for j, rate in direction.items():
                self.value[j] += length * rate
            self.repair = self.violations(self.repair)

    def point(self) -> Sparse:
        return {j: value for j, value in enumerate(self.value[: self.form.n]) if value}

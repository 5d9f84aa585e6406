"""The simplex method in exact arithmetic, from any starting basis.

Row i gets a variable n + i for its left side, so that the LP reads: maximise cost . v subject
to columns . v = 0, with each v[j] between its bounds. While some basic variables are out of
bounds, the cost is to bring them back.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from zadim_exact._lp.basis import Factors, Sparse, subtract
from zadim_exact._lp.model import LinearProgram, Vector
from zadim_exact._work import Budget, steps

ZERO, ONE = Fraction(0), Fraction(1)


@dataclass(frozen=True)
class Start:
    """A guess at the final basis. Variables count from 0, and the rows follow them."""

    basic: frozenset[int] = frozenset()
    at_upper: frozenset[int] = frozenset()
    # The variable that seems to move without bound from there.
    ray: int | None = None


@dataclass(frozen=True)
class Outcome:
    """Where the method stopped, with the vectors that prove it."""

    status: Literal["optimal", "infeasible", "unbounded"]
    pivots: int
    vectors: dict[str, Vector]


def simplex(model: LinearProgram, start: Start, budget: Budget) -> Outcome:
    """Pivot from `start`, which may be wrong in any way, to a certificate."""
    if any(a is not None and b is not None and a > b for a, b in model.bounds.values()):
        return Outcome("infeasible", 0, {"farkas": dict.fromkeys(model.rows, ZERO)})
    return _Simplex(model, start, budget).run()


class _Simplex:
    def __init__(self, model: LinearProgram, start: Start, budget: Budget) -> None:
        self.model, self.budget, self.ray = model, budget, start.ray
        index = {name: j for j, name in enumerate(model.bounds)}
        n, m = len(index), len(model.rows)
        self.up = 1 if model.sense == "max" else -1
        self.cost = {index[name]: self.up * c for name, c in model.objective.items()}
        self.bounds = list(model.bounds.values())
        self.columns: list[Sparse] = [{} for _ in range(n)]
        for i, (terms, relation, rhs) in enumerate(model.rows.values()):
            for name, coefficient in terms.items():
                self.columns[index[name]][i] = coefficient
            self.columns.append({i: -ONE})
            self.bounds.append(
                (None if relation == "<=" else rhs, None if relation == ">=" else rhs)
            )

        # A guess may be singular or too small. The rows that it leaves open complete it.
        self.factors = self.factor(set(start.basic))
        self.basic = {*self.factors.columns, *(n + i for i in self.factors.open_rows)}
        if self.factors.open_rows:
            self.factors = self.factor(self.basic)

        self.value = [ZERO] * (n + m)
        rest: Sparse = {}
        for j, ends in enumerate(self.bounds):
            if j not in self.basic:
                preferred = reversed(ends) if j in start.at_upper else ends
                self.value[j] = next((end for end in preferred if end is not None), ZERO)
                if self.value[j]:
                    subtract(rest, self.value[j], self.columns[j])
        for j, weight in self.factors.combination(rest).items():
            self.value[j] = weight
        self.repair = {j: Fraction(side) for j in self.basic if (side := self.violation(j))}

    def charge(self, operations: int, number: Fraction) -> None:
        bits = max(number.numerator.bit_length(), number.denominator.bit_length())
        self.budget.require(steps(operations, bits), "the LP needs too much exact pivoting")

    def factor(self, basic: set[int]) -> Factors:
        return Factors(
            {j: self.columns[j] for j in basic}, range(len(self.model.rows)), self.charge
        )

    def violation(self, j: int) -> int:
        """1 if the variable must rise to meet its bounds, -1 if it must fall, else 0."""
        lower, upper = self.bounds[j]
        if lower is not None and self.value[j] < lower:
            return 1
        return -1 if upper is not None and self.value[j] > upper else 0

    def run(self) -> Outcome:
        pivots, stalled = 0, False
        while True:
            cost = self.repair or self.cost
            prices = self.factors.prices(cost)
            gains = self.gains(cost, prices)
            if not gains and self.repair:
                return Outcome("infeasible", pivots, {"farkas": self.by_row(prices, 1)})
            if not gains:
                vectors = {"primal": self.point(), "dual": self.by_row(prices, self.up)}
                return Outcome("optimal", pivots, vectors)
            # A cycle would consist of steps of length zero. After such a step the smallest index
            # enters and leaves, which is Bland's rule and cannot cycle.
            entering = min(gains) if stalled else max(gains, key=lambda j: abs(gains[j]))
            if not pivots and self.ray is not None and self.ray in gains:
                entering = self.ray
            weights = self.factors.combination(self.columns[entering])
            sign = ONE if gains[entering] > 0 else -ONE
            direction = {entering: sign} | {j: -sign * weight for j, weight in weights.items()}
            stops = [stop for j, rate in direction.items() if (stop := self.stop(j, rate))]
            if not stops:
                ray = {name: direction.get(j, ZERO) for j, name in enumerate(self.model.bounds)}
                return Outcome("unbounded", pivots, {"primal": self.point(), "ray": ray})
            length, leaving = min(stops)
            self.move(direction, length)
            self.basic = (self.basic | {entering}) - {leaving}
            if leaving != entering and not self.factors.replace(leaving, entering, weights):
                self.factors = self.factor(self.basic)
            pivots, stalled = pivots + 1, not length

    def gains(self, cost: Sparse, prices: Sparse) -> Sparse:
        """The reduced cost of each variable that can move so as to raise the objective."""
        gains = {}
        for j, column in enumerate(self.columns):
            lower, upper = self.bounds[j]
            if j in self.basic or (lower is not None and lower == upper):
                continue
            gain = cost.get(j, ZERO)
            for i in column.keys() & prices.keys():
                gain -= prices[i] * column[i]
            self.charge(len(column), gain)
            if gain and self.value[j] != (upper if gain > 0 else lower):
                gains[j] = gain
        return gains

    def stop(self, j: int, rate: Fraction) -> tuple[Fraction, int] | None:
        """The step at which the variable meets a bound, if it does."""
        rising = rate > 0
        if j in self.repair and (self.repair[j] > 0) != rising:
            return None
        end = self.bounds[j][not rising if j in self.repair else rising]
        self.charge(3, self.value[j])
        return None if end is None else ((end - self.value[j]) / rate, j)

    def move(self, direction: Sparse, length: Fraction) -> None:
        if length:
            for j, rate in direction.items():
                self.value[j] += length * rate
            self.repair = {j: side for j, side in self.repair.items() if self.violation(j)}

    def point(self) -> Vector:
        return dict(zip(self.model.bounds, self.value, strict=False))

    def by_row(self, prices: Sparse, sign: int) -> Vector:
        return {name: sign * prices.get(i, ZERO) for i, name in enumerate(self.model.rows)}

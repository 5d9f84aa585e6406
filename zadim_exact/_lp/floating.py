"""The LP in floating point, for HiGHS to suggest a basis. Nothing here has to be right."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from math import frexp
from typing import NamedTuple, TypeAlias

import numpy as np
from flint import fmpq

from zadim_exact._lp.form import ZERO, Form, Sparse, Start
from zadim_exact._lp.highs import Floats, Integers, Problem, find_basis, folded
from zadim_exact._lp.limits import Meter
from zadim_exact._lp.simplex import Simplex

# None stands for an infinite bound.
Ends: TypeAlias = Sequence[fmpq | None]

# HiGHS scales by up to 2^20 itself.
_TAME, _LARGEST_COST = 20, 40
# It takes a bound of 10^20 for none. One that must be met is drawn in to where floats still work.
_NO_BOUND, _FAR_BOUND = 70, 24
_SCALING_PASSES = 4


class _Split(NamedTuple):
    """Numbers as mantissa * 2^exponent, so that none overflows before it is scaled."""

    mantissa: Floats
    exponent: Integers

    def floats(self, shift: Integers | int, largest: int) -> Floats:
        exponent = np.clip(self.exponent + shift, -1000, largest).astype(np.int32)
        return np.asarray(np.ldexp(self.mantissa, exponent))

    def sizes(self, shift: Integers) -> Integers:
        """The shifted exponents of the numbers that are neither zero nor infinite."""
        return np.extract(np.isfinite(self.mantissa) & (self.mantissa != 0), self.exponent + shift)


def _split(values: Ends, infinity: float = np.inf) -> _Split:
    distinct = dict(zip(map(id, values), values, strict=True))
    position = {key: at for at, key in enumerate(distinct)}
    parts = [(infinity, 0) if value is None else _frexp(value) for value in distinct.values()]
    table = np.array(parts).reshape(-1, 2)[[position[key] for key in map(id, values)]]
    return _Split(table[:, 0], table[:, 1].astype(np.int64))


def _frexp(value: fmpq) -> tuple[float, int]:
    p, q = value.p, value.q
    cut_p, cut_q = max(p.bit_length() - 100, 0), max(q.bit_length() - 100, 0)
    mantissa, exponent = frexp(int(p >> cut_p) / int(q >> cut_q))
    return mantissa, exponent + cut_p - cut_q


def _quantiles(exponents: Integers, groups: Integers, count: int, share: float) -> Integers:
    """For each group, the median of its exponents for a share of 1/2, and the greatest for 1."""
    ordered = np.append(exponents[np.lexsort((exponents, groups))], 0)
    sizes = np.bincount(groups, minlength=count)
    at = np.where(sizes, np.cumsum(sizes) - sizes + share * (sizes - 1), -1)
    middles: Integers = (ordered[np.floor(at).astype(int)] + ordered[np.ceil(at).astype(int)]) // 2
    return middles


def _scales(
    exponents: Integers, rows: Integers, columns: Integers, m: int, n: int
) -> tuple[Integers, Integers]:
    """The powers of 2 by which to divide each row and multiply each column.

    Medians keep one wild row from spoiling the scale of all its columns. In a row that stays wild,
    the largest entries are the ones that HiGHS must see.
    """
    of_row, of_column = np.zeros(m, np.int64), np.zeros(n, np.int64)
    if abs(exponents).max(initial=0) > _TAME:
        for _ in range(_SCALING_PASSES):
            of_row = _quantiles(exponents + of_column[columns], rows, m, 1 / 2)
            of_column = -_quantiles(exponents - of_row[rows], columns, n, 1 / 2)
        of_row = _quantiles(exponents + of_column[columns], rows, m, 1)
    return of_row, of_column


def _taming(size: float) -> int:
    """The shift that brings numbers of this exponent near 1, if they are far from it."""
    return -int(size) if abs(size) > _TAME else 0


class Floating:
    """A form, with each variable and row measured in a power of 2 that suits floats."""

    def __init__(self, form: Form, meter: Meter) -> None:
        self.form, self.meter = form, meter
        columns = form.columns[: form.n]
        lengths = np.array([len(column) for column in columns])
        self.starts = np.concatenate([[0], np.cumsum(lengths)])
        self.rows = np.fromiter(chain.from_iterable(columns), np.int64)
        entries = _split([a for column in columns for a in column.values()])
        owners = np.repeat(np.arange(form.n), lengths)
        of_row, of_column = _scales(entries.exponent, self.rows, owners, form.m, form.n)
        self.entries = entries.floats(of_column[owners] - of_row[self.rows], _TAME)
        # Variable j is 2^unit[j] times the one that HiGHS sees.
        self.unit = np.concatenate([of_column, of_row])
        # The powers of 2 by which it last saw bounds and costs magnified.
        self.primal_zoom = self.dual_zoom = 0
        # Whether a bound that HiGHS took for none has turned out to stop its ray.
        self.far_bounds_matter = False

    def first_basis(self) -> Start | None:
        form, unit = self.form, self.unit
        lower, upper = _split(form.lower, -np.inf), _split(form.upper)
        cost = _split([form.cost.get(j, ZERO) for j in range(form.n)])
        ends = np.concatenate([lower.sizes(-unit), upper.sizes(-unit)])
        # Bounds that stand for infinity, or a tail that dies away, should not set the scale.
        nearest = ends[abs(ends).argmin()] if len(ends) else 0
        costs = cost.sizes(unit[: form.n])
        self.primal_zoom = _taming(nearest)
        self.dual_zoom = _taming(costs.max()) if len(costs) else 0
        problem = Problem(
            self.starts,
            self.rows,
            self.entries,
            cost.floats(self.dual_zoom + unit[: form.n], _LARGEST_COST),
            *self._bounds(lower, upper),
        )
        return find_basis(problem, self.meter)

    def _bounds(self, lower: _Split, upper: _Split) -> tuple[Floats, Floats]:
        """A bound may be too far out to matter, but not too far in to be met."""
        largest = _FAR_BOUND if self.far_bounds_matter else _NO_BOUND
        low, high = (ends.floats(self.primal_zoom - self.unit, largest) for ends in (lower, upper))
        return np.minimum(low, 2.0**60), np.maximum(high, -(2.0**60))

    def refined_basis(self, state: Simplex) -> Start | None:
        """A basis that is likely nearer to optimal than this one."""
        form = self.form
        return self._refined(state, form.cost, form.lower, form.upper)

    def repaired_basis(self, state: Simplex) -> Start | None:
        """A basis that is likely nearer to a proof that there is no point.

        As in the exact method, the goal is to bring back the variables that are out of bounds.
        Each may move up to the bound that it violates.
        """
        lower, upper = list(self.form.lower), list(self.form.upper)
        for j, side in state.repair.items():
            lower[j], upper[j] = (None, lower[j]) if side > 0 else (upper[j], None)
        start = self._refined(state, state.repair, lower, upper)
        if start is None:
            return None
        # Such a variable has met its bound from the other side.
        arrived = state.repair.keys() - start.basic
        return replace(
            start, at_upper=start.at_upper.symmetric_difference(arrived), infeasible=True
        )

    def _refined(self, state: Simplex, goal: Sparse, floor: Ends, ceiling: Ends) -> Start | None:
        """HiGHS's basis for this goal and these bounds, when it starts from the state.

        This is iterative refinement (Gleixner, Steffy and Wolter, 2016). The origin moves to the
        exact point, the reduced costs become the objective, and both errors are magnified to 1.
        """
        form, unit, value = self.form, self.unit, state.value
        n, m = form.n, form.m
        self.meter.charge(n + m)

        def distances(ends: Ends) -> Ends:
            return [None if end is None else end - x for end, x in zip(ends, value, strict=True)]

        lower, upper = _split(distances(floor), -np.inf), _split(distances(ceiling))
        _, reduced, scale = state.reduced_costs(goal)
        cost = _split([reduced.get(j, ZERO) for j in range(n + m)])
        cost = cost._replace(exponent=cost.exponent - _frexp(scale)[1])
        violated = {
            j: (form.lower if side > 0 else form.upper)[j] for j, side in state.repair.items()
        }
        primal = [_frexp((end or ZERO) - value[j])[1] - unit[j] for j, end in violated.items()]
        dual = [cost.exponent[j] + unit[j] for j in state.improving(reduced)]
        # A side with no error keeps its zoom. Without it HiGHS would undo the earlier rounds.
        self.primal_zoom = -int(max(primal, default=-self.primal_zoom))
        self.dual_zoom = -int(max(dual, default=-self.dual_zoom))
        low, high = self._bounds(lower, upper)
        # The rows' variables have costs now, so they become columns.
        problem = Problem(
            np.concatenate([self.starts, self.starts[-1] + np.arange(1, m + 1)]),
            np.concatenate([self.rows, np.arange(m)]),
            np.concatenate([self.entries, -np.ones(m)]),
            cost.floats(unit + self.dual_zoom, _TAME),
            np.concatenate([low, np.zeros(m)]),
            np.concatenate([high, np.zeros(m)]),
        )
        at_upper = frozenset(np.flatnonzero(upper.mantissa == 0).tolist())
        between = frozenset(np.flatnonzero((upper.mantissa != 0) & (lower.mantissa != 0)).tolist())
        warm = Start(frozenset(state.basis.variables), at_upper, between)
        start = find_basis(problem, self.meter, warm)
        return start and folded(start, n, m)

"""Steps that move the table along with the potentials.

Step is linear in the table, so its entries are just more variables of the step's LP. Of the
2 n^4 entries only those in use take part, and those that the last LP's prices favoured.
"""

import numpy as np
from numpy.typing import NDArray

from zadim_exact._proving.automata import OTHERS
from zadim_exact._proving.design.symmetries import Orbits
from zadim_exact._proving.drafts import Draft, Frame, Lists
from zadim_exact._proving.floating import Numbers, Optimum
from zadim_exact._proving.optimiser import Attempt, judged
from zadim_exact._proving.tangent import Tangent
from zadim_exact._search.kernels import Floats, Kernels

# The entries of a round that may come into use in one step, and the least chance that stays in use.
_NEW_ENTRIES, _LEAST_CHANCE = 5, 1e-7
# With this few states every entry takes part, and the simplex method is the quicker one.
_SMALL = 3


class TableVariables:
    """Adds the `active` orbits to a step's LP. A variable counts its orbit's chance in `units`."""

    def __init__(
        self, tangent: Tangent, orbits: Orbits, active: NDArray[np.bool_], radius: float, units: int
    ) -> None:
        self._tangent, self._orbits, self._units = tangent, orbits, units
        draft, program = tangent.draft, tangent.program
        chances = orbits.total(draft.frame.kernels.chances) / orbits.sizes
        self._active = np.flatnonzero(active | (chances > 0))
        now = chances[self._active]
        bounds = (now - radius).clip(0) * units, (now + radius).clip(0, 1) * units
        self.columns = program.columns(now.shape, 0, *bounds)
        # The rows hold the table as it is, so a variable fixed at 1 takes that out again.
        (present,) = program.columns((1,), 0, 1, 1)

        column = np.full(len(chances), -1)
        column[self._active] = self.columns
        s, t, pick, u, v = entries = np.nonzero(column[orbits.of] >= 0)
        variable, chance = column[orbits.of[entries]], chances[orbits.of[entries]]
        self._totals = program.rows(np.full((draft.frame.n,) * 2, float(units)), equal=True)
        program.add(self._totals[s, t], variable, 1)
        for edge, (cells,) in tangent.cells.items():
            # i is the first candidate. The start's one live state is 0, so rows are numbered by s.
            used = (s < cells.shape[2]) & ((pick == 1) | (not edge.counted))
            rows: Numbers = cells[:, :, s[used], t[used]]
            value = draft.lists[edge.target][:, None, u[used]] * draft.lists[OTHERS][:, v[used]]
            program.add(rows, variable[used], value / units)
            program.add(rows, present, -value * chance[used])

    def table(self, optimum: Optimum) -> Floats:
        """The new table, in units."""
        by_orbit = np.zeros(len(self._orbits.sizes))
        by_orbit[self._active] = optimum.x[self.columns]
        return by_orbit[self._orbits.of]

    def favoured(self, optimum: Optimum) -> NDArray[np.bool_]:
        """The orbits of each round's entries of least reduced cost."""
        draft, orbits = self._tangent.draft, self._orbits
        costs = np.zeros(orbits.of.shape) + optimum.prices[self._totals][:, :, None, None, None]
        for edge, (cells,) in self._tangent.cells.items():
            functions = draft.lists[edge.target], draft.lists[OTHERS]
            cost = np.einsum("abst,au,bv->stuv", optimum.prices[cells], *functions, optimize=True)
            costs[: len(cost), :, int(edge.counted) :] += cost[:, :, None]
        by_round = orbits.of.reshape(draft.frame.n**2, -1)
        cheapest = orbits.total(costs)[by_round].argsort(axis=1, kind="stable")[:, :_NEW_ENTRIES]
        return np.isin(range(len(orbits.sizes)), np.take_along_axis(by_round, cheapest, axis=1))


def with_table(draft: Draft, table: Floats, lists: Lists) -> Draft:
    frame = draft.frame
    return judged(Frame(Kernels(table), frame.automaton, None, frame.effort), lists)


class MovingTable:
    """The step of a design, for `descended`. It remembers which entries look promising."""

    def __init__(self, orbits: Orbits, *, move_others: bool) -> None:
        self.orbits, self.move_others = orbits, move_others
        self.is_small = len(orbits.of) <= _SMALL
        self.favoured = np.full(len(orbits.sizes), self.is_small)

    def __call__(self, draft: Draft, radius: float) -> Attempt:
        promise, tried = self._step(draft, radius, radius)
        if draft.merit - tried.merit < promise / 2:
            # Tight rules break in the second order. Mostly the table alone can mend them.
            _, mended = self._step(tried, radius / 8, radius)
            tried = min(tried, mended, key=lambda each: each.merit)
        return Attempt(promise, tried)

    def _step(self, draft: Draft, of_lists: float, of_table: float) -> Attempt:
        radii = [*[of_lists] * draft.frame.automaton.classes, of_lists * self.move_others]
        tangent = Tangent(draft, radii)
        variables = TableVariables(tangent, self.orbits, self.favoured, of_table, units=1)
        optimum = tangent.solve(interior=not self.is_small)
        if not self.is_small:
            self.favoured = variables.favoured(optimum)
        table = variables.table(optimum)
        table = self.orbits.symmetric(table * (table > _LEAST_CHANCE))
        return Attempt(tangent.promise(optimum), with_table(draft, table, tangent.moved(optimum)))

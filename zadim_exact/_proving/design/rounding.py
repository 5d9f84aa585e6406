"""From a table in floats to one with a small denominator that still has a proof.

Some inequalities of every proof are equalities, so rounding each entry would break them. Instead
the potentials that they involve are fixed at short fractions, and the entries are rounded one
by one, with an LP that mends the rest after each.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from zadim_exact._proving.automata import OTHERS
from zadim_exact._proving.design.goals import WORTH_IT, Goal
from zadim_exact._proving.design.moves import MovingTable, TableVariables, with_table
from zadim_exact._proving.drafts import NOISE, Draft, Unsolved
from zadim_exact._proving.floating import Numbers, Optimum
from zadim_exact._proving.optimiser import descended, moving_potentials
from zadim_exact._proving.snapping import simplest
from zadim_exact._proving.tangent import Tangent
from zadim_exact._search.kernels import Floats

_DENOMINATORS = (240, 120, 48, 24, 8, 2)
# How far H may move, and to which denominators, in turn. Then how near one of i's potentials must
# be to such fractions to be fixed at them.
_SNAPS, _SNAP_OWN = ((0.03, 12), (0.005, 100)), 1e-4
_RADIUS = 0.02
# An entry whose rounding would cost more than this, over the denominator, waits for a finer grid.
_DEAR, _GRIDS = 0.03, (1, 2, 4, 24)
_WHOLE, _FREE = 1e-6, 1e-7
# A pivot late in a dive is far dearer than one from scratch.
_STEPS_PER_COLUMN = 30


class Rounded(NamedTuple):
    """A table of whole numbers, of which each round's sum to `denominator`; and its draft."""

    counts: Numbers
    denominator: int
    draft: Draft


def best_rounding(draft: Draft, moving: MovingTable, goal: Goal, until: int) -> Rounded | None:
    """Lower the denominator for as long as that costs next to nothing."""
    best, most = None, -np.inf
    moving.move_others = False
    for tolerance, short in _SNAPS:
        lists = (*draft.lists[:OTHERS], _short(draft.lists[OTHERS], tolerance, short))
        fixed = descended(with_table(draft, draft.frame.kernels.chances, lists), moving, until, 8)
        if goal.estimate(fixed) <= most + WORTH_IT:
            continue
        for table in _rounded_tables(fixed, moving, short, until):
            if (estimate := goal.estimate(table.draft)) > most - WORTH_IT:
                best, most = table, max(most, estimate)
            elif best is not None:
                break
        if most > goal.estimate(draft) - 2 * WORTH_IT:
            break
    return best


def _rounded_tables(draft: Draft, moving: MovingTable, short: int, until: int) -> Iterator[Rounded]:
    """One table for each denominator that has any, largest first."""
    radii: list[float | Floats] = []
    snapped = []
    for values in draft.lists:
        near = _short(values, _SNAP_OWN, short)
        is_short = abs(near - values).max(axis=1) <= _SNAP_OWN * values.max(axis=1)
        # Those that are tight for a fresh element, in a run's first round or without i.
        is_short &= (near[:, 0] == 1) | (values is draft.lists[OTHERS])
        snapped.append(np.where(is_short[:, None], near, values))
        radii.append(np.where(is_short, 0, _RADIUS))
    draft = Draft(draft.frame, tuple(snapped), draft.weights)
    for denominator in _DENOMINATORS:
        with suppress(Unsolved):
            tangent = Tangent(draft, radii)
            variables = TableVariables(tangent, moving.orbits, moving.favoured, 1, denominator)
            optimum = _dived(tangent, variables.columns, denominator, until)
            counts = (variables.table(optimum) * _GRIDS[-1]).round().astype(np.intp)
            total = denominator * _GRIDS[-1]
            if (counts.sum(axis=(2, 3, 4)) != total).any():
                raise Unsolved
            found = with_table(draft, counts / total, tangent.moved(optimum))
            found = descended(found, partial(moving_potentials, move_others=False), until, 4)
            if found.excess < NOISE:
                yield Rounded(counts, total, found)
        if draft.frame.effort.spent >= until:
            return


def _dived(tangent: Tangent, columns: Numbers, denominator: int, until: int) -> Optimum:
    """Fix one variable after another on a grid, the nearest to it first."""
    effort = tangent.draft.frame.effort
    solver = tangent.program.solver(effort)
    if (optimum := solver.solve()) is None:
        raise Unsolved
    for grid in _GRIDS:
        dear = _DEAR / denominator if grid != _GRIDS[-1] else math.inf
        waiting = np.zeros(len(columns), bool)
        while True:
            values = optimum.x[columns] * grid
            distances = np.where(waiting, 0, abs(values - values.round()))
            if distances.max() <= _WHOLE * grid:
                break
            if effort.spent >= until:
                raise Unsolved
            chosen = int(np.where(distances > _WHOLE * grid, distances, 1).argmin())
            column, value = int(columns[chosen]), float(values[chosen])
            losses = {}
            for whole in sorted(
                (math.floor(value), math.ceil(value)), key=lambda w: abs(w - value)
            ):
                solver.bound(column, whole / grid, whole / grid)
                effort.spend(_STEPS_PER_COLUMN * len(optimum.x))
                if (tried := solver.solve()) is not None:
                    losses[whole / grid] = tried.value - optimum.value
                    if losses[whole / grid] < _FREE:
                        break
            waiting[chosen] = True
            if losses and losses[best := min(losses, key=losses.__getitem__)] < dear:
                solver.bound(column, best, best)
            else:
                solver.bound(column, 0, denominator)
            if (optimum := solver.solve()) is None:
                raise Unsolved
    return optimum


def _short(values: Floats, tolerance: float, short: int) -> Floats:
    """Each value as the simplest fraction nearby, with a denominator of at most `short`."""
    nearest = np.vectorize(lambda x: float(simplest(x, tolerance).limit_denominator(short)))
    return np.array(nearest(values))

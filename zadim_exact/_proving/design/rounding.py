"""From a table in floats to one with a small denominator that still has a proof.

Some inequalities of every proof are equalities, so rounding each entry would break them. Instead
the potentials that they involve are fixed at short fractions, and an integer program finds a table.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from zadim_exact._proving.automata import OTHERS
from zadim_exact._proving.design.moves import MovingTable, TableVariables, with_table
from zadim_exact._proving.drafts import Draft, Unsolved
from zadim_exact._proving.floating import Numbers
from zadim_exact._proving.optimiser import descended, moving_potentials
from zadim_exact._proving.snapping import simplest
from zadim_exact._proving.tangent import Tangent
from zadim_exact._search.kernels import Floats

_DENOMINATORS = (8, 16, 24, 48, 120, 200, 400)
# How far H may move to become short; and how near a potential of i must be to count as short.
_SNAP_OTHERS, _SNAP_OWN, _SHORT = 0.02, 1e-4, 12
_RADIUS = 0.05


class Rounded(NamedTuple):
    """A table of whole numbers, of which each round's sum to `denominator`; and its draft."""

    counts: Numbers
    denominator: int
    draft: Draft


def rounded_tables(draft: Draft, moving: MovingTable, until: int) -> Iterator[Rounded]:
    """One table for each denominator that has any, smallest first."""
    lists = (*draft.lists[:OTHERS], _short(draft.lists[OTHERS], _SNAP_OTHERS))
    moving.move_others = False
    draft = descended(with_table(draft, draft.frame.kernels.chances, lists), moving, until, 8)
    radii: list[float | Floats] = []
    snapped = []
    for values in draft.lists:
        near = _short(values, _SNAP_OWN)
        is_short = abs(near - values).max(axis=1) <= _SNAP_OWN * values.max(axis=1)
        # Those that are tight for a fresh element, in a run's first round or without i.
        is_short &= (near[:, 0] == 1) | (values is draft.lists[OTHERS])
        snapped.append(np.where(is_short[:, None], near, values))
        radii.append(np.where(is_short, 0, _RADIUS))
    draft = Draft(draft.frame, tuple(snapped), draft.weights)
    for denominator in _DENOMINATORS:
        with suppress(Unsolved):
            tangent = Tangent(draft, radii)
            radius = max(3 / denominator, 0.1)
            variables = TableVariables(tangent, moving.orbits, moving.favoured, radius, denominator)
            optimum = tangent.solve(whole=variables.columns)
            counts = variables.table(optimum).round().astype(np.intp)
            found = with_table(draft, counts / denominator, tangent.moved(optimum))
            found = descended(found, partial(moving_potentials, move_others=False), until, 4)
            yield Rounded(counts, denominator, found)
        if draft.frame.effort.spent >= until:
            return


def _short(values: Floats, tolerance: float) -> Floats:
    """Each value as the simplest fraction nearby, with a denominator that is short."""
    nearest = np.vectorize(lambda x: float(simplest(x, tolerance).limit_denominator(_SHORT)))
    return np.array(nearest(values))

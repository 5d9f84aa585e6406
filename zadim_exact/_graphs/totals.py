"""Finding the rows and columns of a matrix that only sum up the others."""

import re
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from zadim_exact._errors import InputError
from zadim_exact._tables.cells import ZERO, Cells
from zadim_exact._tables.weights import read_weights

TOTAL = re.compile("(?:grand )?totals?|sum", re.IGNORECASE)
MEAN = re.compile("mean|average", re.IGNORECASE)

# The cells times their common denominator, as Python integers if sums could overflow.
_Sizes = NDArray[Any]


def find_totals(
    cells: Sequence[str],
    codes: NDArray[Any],
    decimal: str | None = None,
    named: Sequence[bool] = (True, True),
) -> list[dict[int, bool]]:
    """The totals among the rows and among the columns of `cells[codes]`, and whether each is sure.

    None is sure among rows or columns that are not `named`.

    >>> find_totals("0358", np.array([[1, 2, 3], [2, 0, 2]]))
    [{}, {2: True}]
    """
    try:
        numerators, denominator = read_weights(cells, str, decimal)
    except InputError:
        return [{}, {}]
    small = max(*numerators, denominator) * (codes.size + 1) < 2**60
    sizes = np.array(numerators, np.int64 if small else object)[codes]
    # In a single row, or among equal cells as in the rows 1 0, 0 1 and 1 1, a sum may be chance.
    sure = min(sizes.shape) > 1 and len({*numerators} - {0}) > 1

    def search() -> list[dict[int, bool]]:
        sides = zip((sizes, sizes.T), named, strict=True)
        return [_totals_among(lines, denominator, sure and name) for lines, name in sides]

    for row, column in product((-1, 0), repeat=2) if sure else ():
        if not sizes[row, column]:  # Where two totals meet, the cell may be empty.
            sizes[row, column] = sizes[row].sum()
            both = search()
            if all(any(found.values()) for found in both):
                return both
            sizes[row, column] = 0
    return search()


def has_total(columns: Sequence[Cells]) -> bool:
    """Whether some columns of the sample surely hold a total."""
    if len(columns) < 2:
        return False
    cells = ["0" if ZERO.fullmatch(cell) else cell for each in columns for cell in each]
    found = find_totals(cells, np.arange(len(cells)).reshape(len(columns), -1))
    return any(any(each.values()) for each in found)


def _totals_among(lines: _Sizes, unit: int, sure: bool) -> dict[int, bool]:
    """The heaviest line, if it is the sum of all others, or of all but one such as their mean."""
    heft = lines.sum(axis=1)
    if (count := np.count_nonzero(heft)) < 2:
        return {}
    top = len(heft) - 1 - int(heft[::-1].argmax())
    total = lines[top]
    excess = lines.sum(axis=0) - 2 * total
    slack = np.minimum(total // 50, unit * (len(lines) - 1) // 2)  # For rounding.
    if (abs(excess) <= slack).all():
        # Totals stand first or last. Elsewhere it takes two sums that each add up several cells.
        placed = top in (0, len(lines) - 1) or (np.count_nonzero(lines, axis=0) > 2).sum() > 1
        return {top: bool(sure and count > 2 and placed)}
    for other in (top - 1, top + 1) if sure and len(lines) > 3 else ():
        if 0 <= other < len(lines) and (abs(excess - lines[other]) <= slack).all():
            mean = (abs(lines[other] * (len(lines) - 2) - total) <= slack).all()
            return {top: True, other: True} if mean else {top: False}
    return {}

"""Telling a dense matrix from an edge list with further columns."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import takewhile
from typing import NamedTuple

from zadim_exact._graphs.totals import has_total
from zadim_exact._tables import names as known
from zadim_exact._tables.cells import MISSING, TICKS, Cells, column, is_entry
from zadim_exact._tables.sample import Sample
from zadim_exact._tables.source import Source, shown

_SAMPLE_COLUMNS = 100


class _Grid(NamedTuple):
    """The sample as a matrix would have it."""

    first: Cells
    body: list[Cells]  # The columns of numbers after the first.
    names: list[str]
    words: bool  # Whether the rows start with words.
    repeats: bool  # Whether two rows start alike.
    numbered: bool  # Whether the header leaves the first column unnamed, or calls it a counter.

    @property
    def width(self) -> int:
        return 1 + len(self.body)

    @property
    def labelled(self) -> bool:
        """Whether the rows start with labels that a list would take for its first ends."""
        return self.words or (bool(self.names) and not (self.numbered or self.repeats))

    @property
    def cells(self) -> list[Cells]:
        return self.body if self.labelled or self.numbered else [self.first, *self.body]


def is_matrix(source: Source, sample: Sample, weighted: bool) -> bool:
    """Whether the table is plainly a matrix. Where it may be one, ask or say so."""
    rows, names, body = sample.rows, sample.names, _number_columns(sample, 1)
    if not body:
        _refuse_numbered_matrix(source, sample)
        return False
    first, wide = column(rows, 0), len(body) > 2
    words = not all(map(is_entry, first))
    repeats = first.repeats or (wide and sample.whole_column(source, 0).repeats)
    corner = bool(names) and (not known.plain_name(names[0]) or len(names) < len(rows[0].cells))
    numbered = corner or any(map(known.is_counter, names[:1]))
    grid = _Grid(first, body, names, words, repeats, numbered)
    if (words or corner) and repeats:
        return False
    total, pair = _has_total(grid), _names_ends(names)
    if pair and not (total and wide):
        return False
    if corner and (words or (weighted and not wide)):  # As a list, ,0,1 has no weights.
        return True
    listed = pair or _names_amount(names)
    if wide and not listed and (total or _is_plain_by_zeros(grid)):
        return True
    if listed and not wide:  # student,course,score
        return False
    listed = listed or [known.is_usual(name) for name in names[:3]] == [True, True, False]

    ways = "--format matrix" + ("" if words or names or repeats else " or --format labelled-matrix")
    if (total and wide) or (not listed and (total or _is_odd_as_list(grid, weighted))):
        ways += " or --columns 2,3 (if column 1 numbers the rows)" if first.counts_up() else ""
        problem = f"{shown(rows[0].text)} could be an edge or a row of an adjacency matrix"
        raise source.error(rows[0].line, f"{problem}; pass {ways} or --format edges")
    shaped = grid.labelled or wide or len(rows) <= 2 * grid.width
    if corner or (shaped and (_are_alike(grid.cells) or _are_sparse(grid.cells))):
        source.caution(rows[0].line, f"if this table is a matrix, pass {ways}")
    return False


def _has_total(grid: _Grid) -> bool:
    """Whether there is a total below a header, with or without the first column."""
    if not grid.names:
        return False
    if (grid.labelled or grid.numbered) and has_total(grid.body):
        return True
    return grid.width > 3 and not grid.words and has_total([grid.first, *grid.body])


def _is_plain_by_zeros(grid: _Grid) -> bool:
    """Whether it has only 0 and 1, or many zeros among labels all round or in six columns."""
    # Without a header, a first row of different numbers could name the columns.
    bare = grid.width > 5 and grid.first.zeros > 0 and Cells(x[0] for x in grid.cells).repeats
    sparse = (grid.words if grid.names else bare) and _are_sparse(grid.cells)
    return sparse or all(map(Cells.are_binary, grid.cells))


def _is_odd_as_list(grid: _Grid, weighted: bool) -> bool:
    """Whether a list would have many zeros, amounts as ends, or many columns like its ends."""
    zeros = any(cells.zeros for cells in grid.body[1:])
    if zeros and all(map(Cells.are_binary, grid.cells)):
        return True
    named = any(known.ends_with(name, known.AMOUNTS) for name in grid.names[1:2])
    fractions = grid.first.has_fractions() or grid.body[0].has_fractions()
    amounts = named or (fractions and (bool(grid.names) or not grid.words))
    single = grid.labelled or (weighted and not (grid.numbered or grid.repeats))
    many = grid.width > (3 if single or (zeros and _are_sparse(grid.cells)) else 5)
    return (amounts or many) and _are_alike(grid.cells)


def used_width(sample: Sample) -> int:
    """The number of columns, without the empty one after a separator that ends each line."""
    rows = [sample.header, *sample.rows] if sample.header else sample.rows
    width = len(sample.rows[0].cells) if sample.rows else 0
    return max((at for row in rows for at, x in enumerate(row.cells[:width], 1) if x), default=0)


def _number_columns(sample: Sample, start: int) -> list[Cells]:
    """The columns of numbers or ticks from `start` on, if a matrix could have them."""
    rows, width = sample.rows, used_width(sample)
    if any(len(row.cells) < width for row in rows) or not (sample.header or rows[1:]):
        return []
    rest = [column(rows, at) for at in range(start, min(width, _SAMPLE_COLUMNS))]
    if sample.header and all(cells.are_ticks() or not any(cells) for cells in rest):  # ann,x,,x
        rest = [Cells(TICKS.get(cell.lower(), "0") for cell in cells) for cells in rest]
    found = list(takewhile(_are_mostly_entries, rest))
    return found if found[1:] else []


def _are_mostly_entries(cells: Cells) -> bool:
    """A stray word among them must end in an error, and not turn a matrix into a list."""
    return 2 * sum(bool(is_entry(x) or MISSING.fullmatch(x)) for x in cells) > len(cells)


def _refuse_numbered_matrix(source: Source, sample: Sample) -> None:
    """No format reads a table like #,name,paint,weld,total as the matrix that it is."""
    body, rows = _number_columns(sample, 2), sample.rows
    if sample.header and body[2:] and column(rows, 0).counts_up() and has_total(body):
        problem = "this looks like a matrix with row numbers and a total"
        raise source.error(
            rows[0].line, f"{problem}; remove the first column, or pass --format edges"
        )


def _names_ends(names: Sequence[str]) -> bool:
    """Whether a header names two ends, or is like round,p,q."""
    twins = known.are_twins(names[:2], names[2:])
    counted = len(names) == 3 and known.is_among(names[0], known.TIMES)
    return known.names_the_ends(names[:5]) or twins or counted or names[1:3] == ["u", "v"]


def _names_amount(names: Sequence[str]) -> bool:
    """Whether a header names some of its first columns, but not all, as amounts or times."""
    listed = f"{known.AMOUNTS} {known.TIMES} {known.PERIODS}"
    amounts = [known.ends_with(name, listed) for name in names[1:5]]
    return any(amounts) and not all(amounts)


def _are_sparse(columns: Sequence[Cells]) -> bool:
    """Whether a quarter of the cells are zero, in several columns."""
    zeros = [cells.zeros for cells in columns]
    several = sum(map(bool, zeros)) > 1
    return several and 4 * sum(zeros) >= sum(map(len, columns))


def _are_alike(columns: Sequence[Cells]) -> bool:
    """Whether no column lies wholly above ten times another, or has decimals after integers."""
    decimals = [["." in cell or "," in cell for cell in cells] for cells in columns]
    if not any(decimals[0]) and any(map(all, decimals)):  # 1 2 0.5
        return False
    sizes = [[max(Decimal(1), abs(size)) for size in cells.sizes] for cells in columns]
    return max(min(each) for each in sizes) <= 10 * min(max(each) for each in sizes)

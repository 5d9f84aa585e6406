"""Telling a dense matrix from an edge list with further columns."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import takewhile

from zadim_exact._graphs.totals import has_total
from zadim_exact._tables import names as known
from zadim_exact._tables.cells import MISSING, TICKS, Cells, column, is_entry
from zadim_exact._tables.sample import Sample
from zadim_exact._tables.source import Source, shown

_SAMPLE_COLUMNS = 100
_LONG = 90


def is_matrix(source: Source, sample: Sample, weighted: bool) -> bool:
    """Whether the table is plainly a matrix. Where it may be one, ask or say so."""
    rows, names, body = sample.rows, sample.names, _number_columns(sample, 1)
    if not body:
        _refuse_numbered_matrix(source, sample)
        return False
    first, width = column(rows, 0), 1 + len(body)
    words = not all(map(is_entry, first))
    corner = bool(names) and (not known.plain_name(names[0]) or len(names) < len(rows[0].cells))
    index = corner or (bool(names) and known.is_counter(names[0]))
    labelled = words or (bool(names) and not (index or first.repeats))
    cells = body if labelled or index else [first, *body]
    total = bool(names) and (has_total(body) or has_total([first, *body]))
    if ((words or corner) and first.repeats) or (_names_ends(names) and not (total and width > 3)):
        return False
    if corner and (words or (weighted and width == 3)):  # As a list, ,0,1 has no weights.
        return True

    binary, sparse, alike = all(map(Cells.are_binary, cells)), _are_sparse(cells), _are_alike(cells)
    # Without a header, a first row of different numbers could name the columns.
    plain = words if names else width > 5 and first.zeros > 0 and Cells(rows[0].cells).repeats
    listed = _names_ends(names) or _names_amount(names)
    if width > 3 and not listed and (total or binary or (sparse and plain)):
        return True
    if listed or [known.is_usual(name) for name in names[:3]] == [True, True, False]:
        if width == 3:  # student,course,score
            return False
        ask = total
    else:
        # Whether labels repeat in a long table could hang on which rows come first.
        single = labelled or (weighted and not (index or first.repeats))
        wide = width > 5 or (width > 3 and single and len(rows) < _LONG)
        named = any(known.ends_with(name, known.AMOUNTS) for name in names[1:2])
        amounts = named or body[0].has_fractions() or first.has_fractions()
        zeros = (binary or (sparse and width > 3)) and any(each.zeros for each in body[1:])
        ask = total or zeros or (alike and (wide or amounts))

    ways = "--format matrix"
    if not (words or names or first.repeats):
        ways += " or --format labelled-matrix"
    if ask:
        ways += " or --columns 2,3" if first.counts_up() else ""
        problem = f"{shown(rows[0].text)} could be an edge or a row of an adjacency matrix"
        raise source.error(rows[0].line, f"{problem}; pass {ways} or --format edges")
    if corner or ((alike or sparse) and (labelled or width > 3 or len(rows) <= 2 * width)):
        source.caution(rows[0].line, f"if this table is a matrix, pass {ways}")
    return False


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
    found = list(takewhile(lambda x: all(is_entry(y) or MISSING.fullmatch(y) for y in x), rest))
    return found if found[1:] else []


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
    """Whether no column lies wholly above ten times another."""
    sizes = [[max(Decimal(1), abs(size)) for size in cells.sizes] for cells in columns]
    return max(min(each) for each in sizes) <= 10 * min(max(each) for each in sizes)

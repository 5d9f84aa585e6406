"""Dense matrices in a table: telling one from an edge list, and reading its cells."""

import re
from array import array
from collections.abc import Iterator, Sequence
from functools import cache

from zadim_exact._errors import InputError
from zadim_exact._graphs.edges import Edges, column_weights, text_ends
from zadim_exact._tables.dialect import TICKS, Dialect
from zadim_exact._tables.header import (
    NO_LABELS,
    QUANTITY,
    column,
    counts_up,
    holds_values,
    names_the_ends,
    paired_names,
    plain_name,
)
from zadim_exact._tables.options import Options
from zadim_exact._tables.rows import column_of
from zadim_exact._tables.sample import Sample
from zadim_exact._tables.source import Row, Source, is_filler, shown

_Columns = Sequence[list[str]]

_AMOUNT = re.compile(r"[+-]?(?:[0-9][0-9.,]*+|[.,][0-9]++)(?:[eE][+-]?[0-9]++|/[0-9]++)?")
ZERO = re.compile(
    r"(?:[+-]?(?:0++[.,]?0*+|[.,]0++)(?:[eE][+-]?[0-9]++|/0*[1-9][0-9]*+)?|(?i:false|no))?"
)
_ONE = re.compile(r"1(?:[.,]0*+)?(?:[eE][+-]?0++)?|(?i:true|yes)")
_FRACTIONAL = re.compile(r"[+-]?[0-9]*[.,]0*[1-9][0-9]*|.*[eE]-0*[1-9][0-9]*")
_KEY = re.compile("|index|unnamed0|node|vertex|row|online|source|user|worker|.*(?:id|name|label)")
_TOTAL = re.compile("(?:grand )?totals?|sum|all", re.IGNORECASE)
# An edge list with more columns of numbers than this is rare.
_NARROW = 5


def is_matrix(source: Source, sample: Sample) -> bool:
    """Whether the table is plainly a matrix. Where it may be one, the user must say."""
    rows, names = sample.rows, sample.header.cells if sample.header else []
    width = _width(sample)
    if width < 3 or any(len(row.cells) < width for row in rows) or _names_edges(names, width):
        return False
    first, *body = (column(rows, at) for at in range(width))
    corner = bool(names) and (not names[0] or len(names) == len(rows[0].cells) - 1)
    verdict: bool | None
    if not all(_is_entry(cell) for cells in body for cell in cells):
        verdict = None if _is_flawed_matrix(first, body) else False
    elif corner or not all(map(_is_entry, first)):
        verdict = _labelled_verdict(first, body, bool(names), corner)
    else:
        verdict = _numeric_verdict([first, *body], bool(names))
    if verdict is None and (len(rows) > 1 or width > 3 or names):
        raise source.error(
            rows[0].line,
            f"{shown(rows[0].text)} could be an edge or a row of an adjacency matrix; pass "
            "--format matrix or --format edges",
        )
    return bool(verdict)


def _is_flawed_matrix(first: list[str], body: _Columns) -> bool:
    """Whether a table looks like a matrix but for a few words: NA, odd names or a remark."""
    height = len(first)
    numbers = [cells for cells in (first, *body) if 2 * sum(map(_is_entry, cells)) >= height]
    with_zeros = [cells for cells in numbers if 3 * _zeros(cells) >= height and any(cells)]
    repeats = len(set(first)) < height and first not in with_zeros
    return height > 2 and len(with_zeros) > 1 and body[0] in with_zeros and not repeats


def _labelled_verdict(first: list[str], body: _Columns, header: bool, corner: bool) -> bool | None:
    """Whether numbers beside a column of labels are a matrix, or None if that is open."""
    if len(set(first)) < len(first):  # ann,0,1 and ann,1,0
        return False
    text, zeros = not all(map(_is_entry, first)), list(map(_zeros, body))
    binary, sparse = all(map(_is_binary, body)), 4 * sum(zeros) >= len(first) * len(body)
    if corner and text:  # ,paint,weld above ann,3,5
        return True
    # worker,paint,weld,drive above ann,2,0,0
    if header and len(body) > 2 and (binary or (text and sparse and (zeros[0] or body[_NARROW:]))):
        return True
    if binary or (sparse and sum(map(bool, zeros)) > 1):  # ann,1,0
        return None
    # A table of costs, such as ann,3,5,2, but not an edge list with an index, such as 0,3,5.
    costs = len(first) > 1 and len(body) > (2 - header if text else 2) and _alike(body)
    return None if costs else False


def _numeric_verdict(columns: _Columns, header: bool) -> bool | None:
    """Whether a table of numbers alone is a matrix, or None if that is open."""
    (first, *body), zeros = columns, list(map(_zeros, columns))
    height, width, binary = len(first), len(columns), all(map(_is_binary, body))
    if header and binary and width > 3 and height > 1:  # id,paint,weld,drive above 1,0,0,1
        return True
    mostly_zero = width > _NARROW and 2 * min(zeros[:2]) >= height  # 5 0 0 0 0 0
    if height > 2 and (mostly_zero or (width >= _NARROW and binary and _is_binary(first))):
        return True
    # A long, narrow table in which no pair repeats is a list of edges.
    listed = height > 2 * width and len(set(zip(first, body[0], strict=True))) == height
    spread = sum(map(bool, zeros)) > 1 and (any(zeros[2:]) or sum(zeros) > height == width)
    sparse = spread and 4 * sum(zeros) >= height * width
    ticks = binary and (_is_binary(first) or (len(set(first)) == height and any(zeros[2:])))
    if (sparse or ticks) and not (listed and width <= _NARROW and not binary):  # 5 0 0    7 1 0
        return None
    square = height == width - header > 3 - header or height == width > 3
    costs = (width > _NARROW or square or (width == _NARROW and not listed)) and _alike(body)
    amounts = any(map(_FRACTIONAL.fullmatch, first + body[0])) and _alike(columns)  # 0.5 0.2 0.3
    small = (height == width or width == 4) and height > 2 and not (header or listed)
    return None if costs or amounts or (small and _scattered(columns)) else False


def _scattered(columns: _Columns) -> bool:
    """Whether all columns span one range, and the first does not run as vertex numbers do.

    >>> _scattered([["9", "2", "5"], ["3", "7", "4"]]), _scattered([["3", "1", "2"]] * 2)
    (True, False)
    """
    if not all(cell.isdecimal() and len(cell) < 10 for cells in columns for cell in cells):
        return False
    numbers = [list(map(int, cells)) for cells in columns]
    first = numbers[0]
    runs = first == sorted(first) or len(set(first)) < len(first) or max(first) <= 2 * len(first)
    return not runs and max(map(min, numbers)) <= min(map(max, numbers))


def _zeros(cells: Sequence[str]) -> int:
    return sum(bool(ZERO.fullmatch(cell)) for cell in cells)


def _width(sample: Sample) -> int:
    """The number of columns, without the empty one after a separator that ends each line."""
    rows = [sample.header, *sample.rows] if sample.header else sample.rows
    width = len(sample.rows[0].cells) if sample.rows else 0
    while width and not any(column(rows, width - 1)):
        width -= 1
    return width


def _names_edges(names: Sequence[str], width: int) -> bool:
    """Whether a header names two ends, a counter or, in a narrow table, a quantity."""
    plain = list(map(plain_name, names))
    if names_the_ends(names[:_NARROW]) or ["u", "v"] in (plain[:2], plain[1:3]):
        return True
    if names[1:] and paired_names(names[:2], names[2:]):  # node1,node2,flag
        return True
    if width == 3 and plain[:1] in (["round"], ["step"], ["time"]):
        return True
    counters = any(name and NO_LABELS.fullmatch(name) for name in plain[1:_NARROW])
    return counters or (
        width <= _NARROW and any(len(x) > 1 and QUANTITY.fullmatch(x) for x in plain[2:])
    )


def _is_entry(cell: str) -> bool:
    return bool(ZERO.fullmatch(cell) or _AMOUNT.fullmatch(cell) or _ONE.fullmatch(cell))


def _is_binary(cells: Sequence[str]) -> bool:
    return all(ZERO.fullmatch(cell) or _ONE.fullmatch(cell) for cell in cells)


def _alike(columns: Sequence[Sequence[str]]) -> bool:
    """Whether the columns could hold one quantity, going by their lengths and decimals.

    >>> _alike([["3", "12"], ["5", "7"]]), _alike([["3", "4"], ["1999", "2001"]])
    (True, False)
    """
    lengths = [[len(re.split("[.,]", cell)[0]) for cell in cells] for cells in columns]
    decimals = [any(map(_FRACTIONAL.fullmatch, cells)) for cells in columns]
    similar = max(map(min, lengths)) <= min(map(max, lengths)) + (len(columns) > 2)
    return similar and (decimals[0] or not all(decimals[1:]) or len(columns) > 3)


def read_dense(source: Source, sample: Sample, options: Options) -> Edges:
    """Rows are the first ends, and each cell that is not zero or empty is an edge."""
    header, rows, dialect = sample.header, sample.rows, sample.dialect
    if header is None and options.header is None and rows and _numbers_name_columns(source, rows):
        header, rows = rows[0], rows[1:]
    if not rows:
        raise source.error(None, "this matrix has no row; pass --no-header or --format edges")
    start = int(_has_row_labels(source, header, rows, options))
    # Where cells may be empty, an empty row or last column is a vertex, and no leftover.
    gaps = any("" in row.cells[start:-1] for row in rows)
    used = len(rows[0].cells) if gaps and not header else _width(sample)
    names = _column_names(source, header, len(rows[0].cells), start, used)

    @cache
    def entry(raw: str) -> str:
        cell = dialect.clean(raw)
        return "" if ZERO.fullmatch(cell) else TICKS.get(cell.lower(), cell)

    labels: dict[str, None] = {}
    heads, tails, lines = array("q"), array("q"), array("q")
    cells: list[str] = []
    for number, raw in _all_rows(source, dialect, header, rows[0], gaps and not start):
        label = dialect.clean(raw[0]) if start else str(len(labels) + 1)
        if not label or label in labels or dialect.is_open(raw[0]) or any(map(entry, raw[used:])):
            raise source.error(
                number,
                f"the row {shown(label)} needs a label of its own and {len(names):,} cells; "
                "correct it, or pass --format bare-matrix or --format edges",
            )
        found = {at: cell for at, cell in enumerate(map(entry, raw[start:used])) if cell}
        heads.extend([len(labels)] * len(found))
        lines.extend([number] * len(found))
        tails.extend(found)
        cells.extend(found.values())
        labels[label] = None
    entries = column_of(cells, lines)
    for code, cell in enumerate(entries.cells):
        if not holds_values([cell]):
            raise source.error(
                entries.line(code),
                f"the cell {shown(cell)} is no number; write 0 for no edge, or pass --header if "
                "this row names the columns, or --format edges",
            )
    size = f"{len(labels):,} by {len(names):,}"
    source.note(rows[0].line, f"read as a matrix of {size}; if it is not, pass --format edges")
    row_labels = list(labels)
    if options.format in (None, "matrix") and any(
        map(_TOTAL.fullmatch, row_labels[-1:] + names[-1:])
    ):
        raise source.error(
            None,
            "the last row or column seems to hold totals; remove it, or pass --format "
            f"{'labelled' if start else 'bare'}-matrix if it is a vertex",
        )
    if options.mirror and not (header and start):  # Row i and column i are one vertex.
        if len(labels) != len(names):
            raise not_square(source)
        row_labels = names = names if header else row_labels
    return Edges(
        text_ends(row_labels, heads, listed=True),
        text_ends(names, tails, listed=True),
        column_weights(source, entries, options, dialect.separator) if options.weighted else None,
    )


def _all_rows(
    source: Source, dialect: Dialect, header: Row | None, first: Row, keep_empty: bool
) -> Iterator[tuple[int, list[str]]]:
    """The line and the raw cells of each row, which must be as wide as the first."""
    for top, block in source.blocks(header.line + 1 if header else 1):
        for number, line in enumerate(block.split("\n"), top):
            raw = dialect.raw_cells(line)
            fits = len(raw) == len(first.cells)
            if number < first.line or not line.strip() or is_filler(line):
                if keep_empty and fits and not any(map(dialect.clean, raw)):
                    yield number, raw
            elif fits:
                yield number, raw
            else:
                raise source.error(
                    number,
                    f"has {len(raw)} cells separated by {dialect.name}, but line {first.line} has "
                    f"{len(first.cells)}; give all rows the same columns, or pass --format edges",
                )


def not_square(source: Source) -> InputError:
    """The error for mirroring a matrix whose rows and columns cannot be the same vertices."""
    return source.error(None, "only a square matrix can be mirrored; leave out --mirror")


def _numbers_name_columns(source: Source, rows: Sequence[Row]) -> bool:
    """Whether a first row without words is a header, as ,1,2,3 or 0,1,2 above 0 and 1 is."""
    (corner, *names), below = rows[0].cells, rows[1:]
    if not below or not all(names) or len(set(names)) < len(names):
        return False
    labels = column(below, 0)
    short = len(rows[0].cells) == len(below[0].cells) - 1
    text_below = not corner and not any(map(_is_entry, labels))
    binary_below = _is_binary([cell for row in below for cell in row.cells[1:]])
    if short or text_below or (binary_below and not _is_binary(names)):
        return True
    labelled = all(labels) and len(set(labels)) == len(labels)
    if (labelled and not corner) or (names[1:] and (counts_up(names) or counts_up(rows[0].cells))):
        raise source.error(
            rows[0].line,
            f"{shown(rows[0].text)} could number the columns or be a row of the matrix; pass "
            "--format matrix with --header or --no-header",
        )
    return False


def _has_row_labels(
    source: Source, header: Row | None, rows: Sequence[Row], options: Options
) -> bool:
    """Whether the first column names the rows."""
    if options.format in ("labelled-matrix", "bare-matrix"):
        return options.format == "labelled-matrix"
    if header and (not header.cells[0] or len(header.cells) < len(rows[0].cells)):
        return True  # An empty corner, or none.
    first, rest = column(rows, 0), [cell for row in rows for cell in row.cells[1:]]
    distinct = all(first) and len(set(first)) == len(first)
    if not all(_is_entry(cell) or (cell.lower() in TICKS and not distinct) for cell in first):
        return True
    if not distinct or any(map(_FRACTIONAL.fullmatch, first)):
        return False
    counted = len(rows) > 2 and counts_up(first)
    beside_ticks = _is_binary(rest) and not _is_binary(first)  # 7,1,0
    if header:
        corner, *names = header.cells
        above_numbers = not _is_entry(corner) and all(map(_is_entry, names))  # worker,1,2
        if counted or beside_ticks or above_numbers or _KEY.fullmatch(plain_name(corner)):
            return True
        doubt = counts_up(first) or not _is_binary(first)
    else:
        beside_zeros = not _zeros(first) and 4 * _zeros(rest) >= len(rest)
        doubt = (
            options.header is None and len(rows) > 2 and (counted or beside_ticks or beside_zeros)
        )
    if doubt:
        raise source.error(
            rows[0].line,
            f"{shown(first[0])} could be the label of its row or a cell of the matrix; pass "
            "--format labelled-matrix or --format bare-matrix",
        )
    return False


def _column_names(
    source: Source, header: Row | None, width: int, start: int, used: int
) -> list[str]:
    if header is None:
        return [str(at + 1) for at in range(used - start)]
    cells = ["", *header.cells] if start and len(header.cells) == width - 1 else header.cells
    names = cells[start:used]
    if len(cells) != width or not all(names) or len(set(names)) < len(names):
        raise source.error(
            header.line,
            f"the header must give each of the {used - start:,} columns of the matrix a name of "
            "its own; correct it, or pass --no-header or --format edges",
        )
    return names

"""Reading a dense matrix from a table."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count

import numpy as np

from zadim_exact._errors import InputError
from zadim_exact._graphs.edges import Edges, column_weights, text_ends
from zadim_exact._graphs.shape import used_width
from zadim_exact._graphs.totals import MEAN, TOTAL, find_totals, has_total
from zadim_exact._tables.cells import TICKS, ZERO, Cells, column, is_entry, is_value
from zadim_exact._tables.dialect import Dialect
from zadim_exact._tables.names import plain_name
from zadim_exact._tables.options import Options
from zadim_exact._tables.rows import Column
from zadim_exact._tables.sample import Sample
from zadim_exact._tables.source import Row, Source, is_filler, shown

_KEY = re.compile("|index|unnamed0|node|vertex|row|online|source|user|worker|.*(?:id|name|label)")


def read_dense(source: Source, sample: Sample, options: Options) -> Edges:
    """Rows are the first ends, and each cell that is not zero or empty is an edge."""
    header, rows, dialect = sample.header, sample.rows, sample.dialect
    if not rows:
        raise source.error(None, "this matrix has no row; pass --no-header or --format edges")
    start = int(_has_row_labels(source, header, rows, options))
    # Where cells may be empty, an empty row or last column is a vertex, and no leftover.
    used = used_width(sample)
    gaps = any("" in row.cells[start : max(used, len(row.cells) - 1)] for row in rows)
    used = len(rows[0].cells) if gaps and not header else used
    names = _column_names(source, header, len(rows[0].cells), start, used)

    codes: dict[str, int] = defaultdict(count(1).__next__, {"0": 0})

    @cache
    def entry(raw: str) -> int:
        cell = TICKS.get(dialect.clean(raw).lower(), dialect.clean(raw))
        return 0 if ZERO.fullmatch(cell) else codes[cell]

    lines: dict[str, int] = {}  # That of each row's label.
    entries = array("i")
    for number, raw in _all_rows(source, dialect, header, rows[0], gaps and not start):
        label = dialect.clean(raw[0]) if start else str(len(lines) + 1)
        if not label or label in lines or dialect.is_open(raw[0]) or any(map(entry, raw[used:])):
            raise source.error(
                number,
                f"the row {shown(label)} needs a label of its own and {len(names):,} cells; "
                "correct it, or pass --format bare-matrix or --format edges",
            )
        entries.extend(map(entry, raw[start:used]))
        lines[label] = number
    cells, grid = list(codes), np.asarray(entries).reshape(len(lines), len(names))
    numbers = np.array(list(lines.values()))
    for code, cell in enumerate(cells):
        if not is_value(cell):
            named = "" if header else "--header if this row names the columns, or "
            raise source.error(
                numbers[entries.index(code) // len(names)],
                f"the cell {shown(cell)} is no number; write 0 for no edge and remove remarks, or "
                f"pass {named}--format edges",
            )
    kind = "labelled" if start else "bare"
    # Only a row or column with a name of its own is sure to be a total.
    totals = find_totals(cells, grid, options.decimal, named=(bool(start), bool(header)))
    kept_rows = _without_totals(source, "row", list(lines), totals[0], kind, options)
    kept_columns = _without_totals(source, "column", names, totals[1], kind, options)
    row_labels, names = list(kept_rows.values()), list(kept_columns.values())
    grid, numbers = grid[np.ix_([*kept_rows], [*kept_columns])], numbers[[*kept_rows]]
    heads, tails = np.nonzero(grid)
    size = f"{len(row_labels):,} by {len(names):,}"
    source.note(rows[0].line, f"read as a matrix of {size}; if it is not, pass --format edges")
    if options.mirror and not (header and start):  # Row i and column i are one vertex.
        if len(row_labels) != len(names):
            raise not_square(source)
        row_labels = names = names if header else row_labels
    weights = None
    if options.weighted:
        present, places = np.unique(grid[heads, tails], return_inverse=True)
        found = Column([cells[code] for code in present], places.tolist(), numbers[heads].tolist())
        weights = column_weights(source, found, options, dialect.separator)
    ends = text_ends(row_labels, heads, listed=True), text_ends(names, tails, listed=True)
    return Edges(*ends, weights, form=sample.describe(f"{kind} matrix"))


def _without_totals(
    source: Source,
    side: str,
    labels: list[str],
    totals: dict[int, bool],
    kind: str,
    options: Options,
) -> dict[int, str]:
    """The positions and labels that stay. All do if the user names the `kind`: labelled or bare."""
    kept = dict(enumerate(labels))
    named = {at: True for at, label in kept.items() if TOTAL.fullmatch(label) and len(kept) > 1}
    means = {at: False for at, label in kept.items() if MEAN.fullmatch(label)}
    for at, sure in (means | totals | named).items():
        if sure and options.format != f"{kind}-matrix":
            fate = f"left out as a total; --format {kind}-matrix keeps it"
            del kept[at]
        else:
            fate = "read as a vertex; remove it if it is a total or a mean"
        source.caution(None, f"the {side} {shown(labels[at])} is {fate}")
    return kept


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


def _has_row_labels(
    source: Source, header: Row | None, rows: Sequence[Row], options: Options
) -> bool:
    """Whether the first column names the rows."""
    if options.format in ("labelled-matrix", "bare-matrix"):
        return options.format == "labelled-matrix"
    if header and (not header.cells[0] or len(header.cells) < len(rows[0].cells)):
        return True  # An empty corner, or none.
    first, rest = column(rows, 0), Cells(cell for row in rows for cell in row.cells[1:])
    if first.repeats or not all(first):  # Then the words can only be ticks.
        return not (first.are_ticks() or all(map(is_entry, first)))
    if not all(map(is_entry, first)) or first.has_fractions():
        return not first.has_fractions()
    counted = len(rows) > 2 and first.counts_up()
    beside_ticks = rest.are_binary() and not first.are_binary()  # 7,1,0
    if header:
        corner, *names = header.cells
        columns = [column(rows, at) for at in range(len(rows[0].cells))]
        named = _KEY.fullmatch(plain_name(corner))
        above_numbers = not is_entry(corner) and all(map(is_entry, names))  # worker,1,2
        if counted or beside_ticks or named or above_numbers or has_total(columns[1:]):
            return True
        single_tick = first.are_binary() and not rows[1:]
        doubt = not (is_entry(corner) or single_tick or has_total(columns))
    else:
        beside_zeros = not first.zeros and 4 * rest.zeros >= len(rest)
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

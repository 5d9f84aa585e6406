"""Edge lists, also those that describe themselves in the comments of KONECT and SNAP."""

import re
from dataclasses import replace
from typing import NamedTuple

from zadim_exact._graphs.distinct import distinct_lines
from zadim_exact._graphs.edge_integers import read_integers
from zadim_exact._graphs.edges import (
    Edges,
    Ends,
    column_weights,
    integer_ends,
    integer_weights,
    text_ends,
)
from zadim_exact._graphs.graph import label_order
from zadim_exact._tables.header import plain_name
from zadim_exact._tables.labels import read_labels
from zadim_exact._tables.layout import Layout, find_layout
from zadim_exact._tables.options import Options
from zadim_exact._tables.rows import read_table
from zadim_exact._tables.sample import Sample
from zadim_exact._tables.source import Source, shown

_KONECT = re.compile(r"%\s*(sym|asym|bip)(?:\s+[a-z]+)?")
_KONECT_SIZE = re.compile(r"%\s*([0-9]{1,18})(?:\s+[0-9]+){0,2}")
_SNAP_SIZE = re.compile(r"#\s*Nodes:\s*[0-9]+\s+Edges:\s*([0-9]{1,18})")


class Declarations(NamedTuple):
    """The KONECT kind (sym, asym or bip), and the declared number of edges with its line."""

    konect: str | None = None
    edges: int | None = None
    line: int | None = None


def read_declarations(source: Source) -> Declarations:
    """Look through the comments above the first row."""
    kind, kind_line = None, 0
    for number, comment in source.preamble():
        size = _SNAP_SIZE.fullmatch(comment)
        if kind and number == kind_line + 1:
            size = _KONECT_SIZE.fullmatch(comment)
        if size:
            return Declarations(kind, int(size[1]), number)
        if konect := _KONECT.fullmatch(comment):
            kind, kind_line = konect[1], number
    return Declarations(kind)


def read_edge_list(
    source: Source, sample: Sample, declared: Declarations, options: Options
) -> Edges:
    """The edges of a table with one edge a row."""
    layout = replace(find_layout(source, sample, options), weighable=not options.weighted)
    if declared.konect and len(layout.first.cells) <= 4:
        layout = replace(layout, widths=range(2, 5))  # Weight and time are optional in each row.
    symmetric, weights = declared.konect == "sym", None
    if (integers := read_integers(source, layout)) is not None:
        first, second = integer_ends(integers[:, 0]), integer_ends(integers[:, 1])
        if options.weighted:
            weights = integer_weights(integers[:, 2])
    else:
        raw = read_table(source, layout, distinct_lines)
        shared = symmetric if options.mirror is None else options.mirror
        columns = read_labels(source, sample, layout, options, raw, shared=shared)
        first, second = (text_ends(column.cells, column.codes) for column in columns)
        if options.weighted:
            cells = raw[2].cleaned(layout.dialect)
            weights = column_weights(source, cells, options, layout.dialect.separator)
    _check_count(source, declared, len(first.codes))
    if options.header is None and declared.edges is None and not sample.header:
        _check_first_row(source, layout, (first, second))
    if (
        layout.names
        and not (options.columns or options.swap)
        and _online_comes_second(source, layout)
    ):
        first, second = second, first
    return Edges(first, second, weights, symmetric)


def _online_comes_second(source: Source, layout: Layout) -> bool:
    first, second = map(plain_name, layout.names[:2])
    if first.startswith("offline") and second.startswith("online"):
        source.note(None, f"the column {shown(layout.names[1])} is online, as its name says")
        return True
    if first.startswith(("target", "to", "dst", "dest", "right", "second")):
        source.note(
            None,
            f"the column {shown(layout.names[0])} is online because it comes first; "
            f"--online second takes {shown(layout.names[1])}",
        )
    return False


def _check_count(source: Source, declared: Declarations, rows: int) -> None:
    """Refuse a file that has more or fewer edges than it declares."""
    if declared.edges is None or declared.edges == rows:
        return
    mismatch = f"declares {declared.edges:,} edges, but the file holds {rows:,}"
    # Some SNAP files count an undirected edge once and list it in both directions.
    if declared.konect is None and rows == 2 * declared.edges:
        source.note(declared.line, f"{mismatch}, as if each were listed in both directions")
        return
    raise source.error(
        declared.line,
        f"{mismatch}; fetch it again if it is cut short, or else correct or remove this line",
    )


def _check_first_row(source: Source, layout: Layout, ends: tuple[Ends, Ends]) -> None:
    """Look out for a size line that would pass for an edge, such as 3 3 2 above two rows."""
    first, rows = layout.first, len(ends[0].codes)
    if not 2 <= len(first.cells) <= 3 or not all(map(str.isdecimal, first.cells)):
        return
    largest = [first.cells[side] == ends[side].labels[-1] for side in (0, 1)]
    counts = rows > 2 and first.cells[-1] == str(rows - 1) and largest[0]
    matrix = len(first.cells) == 3 and (source.suffix == "mtx" or (counts and largest[1]))
    # 4 3 above three edges between vertices up to 4
    bounds = label_order([ends[1].labels[-1], first.cells[0]]) == [0, 1]
    if matrix or (counts and bounds and len(first.cells) == 2 and rows > 3):
        size = "a matrix that has no banner; pass --format mtx or" if matrix else "the graph; pass"
        raise source.error(
            first.line,
            f"{shown(first.text)} could be an edge or the size of {size} --header if it is the "
            "size, or --no-header if it is an edge",
        )
    if counts:
        source.note(
            first.line,
            f"{shown(first.text)} is read as an edge; if it gives the size, pass --header",
        )

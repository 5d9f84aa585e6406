"""Edge lists, also those that describe themselves in the comments of KONECT and SNAP."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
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
from zadim_exact._graphs.totals import TOTAL
from zadim_exact._tables.cells import column
from zadim_exact._tables.header import stands_out
from zadim_exact._tables.labels import read_labels
from zadim_exact._tables.layout import Layout, find_layout
from zadim_exact._tables.names import plain_name
from zadim_exact._tables.options import Options
from zadim_exact._tables.rows import read_table
from zadim_exact._tables.sample import Sample
from zadim_exact._tables.source import Row, Source, shown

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
        columns = read_labels(source, layout, options, raw, shared=shared)
        first, second = (text_ends(side.cells, side.codes) for side in columns)
        if options.weighted:
            cells = raw[2].cleaned(layout.dialect)
            weights = column_weights(source, cells, options, layout.dialect.separator)
    _check_count(source, declared, len(first.codes))
    places = [shown(name) for name in layout.names]
    places += [f"column {at + 1}" for at in layout.columns[len(places) :]]
    form = sample.describe("edge list")
    edges = Edges(first, second, weights, symmetric, form=form, places=tuple(places))
    _doubt_total(source, edges, sample.rows)
    if options.header is None and declared.edges is None and sample.rows and not sample.header:
        top, *below = sample.rows
        odd = _may_give_size(source, top, first, second) or stands_out(top, below)
        edges = edges._replace(first_row=(top, odd) if below else None)
    chosen = options.columns or options.swap
    if layout.names and not chosen and _online_comes_second(source, layout):
        return edges.swapped()
    return edges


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


def _doubt_total(source: Source, edges: Edges, rows: list[Row]) -> None:
    """Caution if the first or last row shares no label, and has the name or weight of a total."""
    for at in (0, -1) if len(edges.first.codes) > 2 else ():
        label = edges.first.labels[edges.first.codes[at]]
        if label.isdecimal() or not edges.is_lone(at):
            continue
        amounts: Sequence[Decimal | int]
        if weights := edges.weights:
            amounts = [weights.values[code] for code in weights.codes.tolist()]
        else:  # Without --weighted, the amounts are known only if the sample has all rows.
            amounts = column(rows, len(rows[at].cells) - 1).sizes
        summed = 2 * amounts[at] == sum(amounts) and amounts.count(amounts[at]) == 1
        if summed or TOTAL.fullmatch(label):
            advice = "remove it if it is a total"
            source.caution(None, f"the row {shown(label)} is read as an edge; {advice}")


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


def _may_give_size(source: Source, first: Row, left: Ends, right: Ends) -> bool:
    """Whether a first row has the largest vertex and the number of edges, as 4 3 may.

    Three such numbers, as in Matrix Market, are too much of a coincidence to go on.
    """
    edges = len(left.codes) - 1
    if not 2 <= len(first.cells) <= 3 or not all(map(str.isdecimal, first.cells)):
        return False
    counts = edges > 1 and first.cells[-1] == str(edges) and first.cells[0] == left.labels[-1]
    if first.cells[2:] and (
        source.suffix == "mtx" or (counts and first.cells[1] == right.labels[-1])
    ):
        raise source.error(
            first.line,
            f"{shown(first.text)} could be an edge or the size of a matrix that has no banner; "
            "pass --format mtx or --header if it is the size, or --no-header if it is an edge",
        )
    return counts

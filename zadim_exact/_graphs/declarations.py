"""What an edge list says about itself, in the comments of KONECT and SNAP or in a first row."""

import re
from typing import NamedTuple

from zadim_exact._graphs.edges import Ends
from zadim_exact._tables.header import Row
from zadim_exact._tables.layout import Layout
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


def check_count(source: Source, declared: Declarations, rows: int) -> None:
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


def check_first_row(source: Source, layout: Layout, ends: tuple[Ends, Ends]) -> None:
    """Look out for a size line or a row of a matrix that would pass for an edge."""
    first, rows = layout.first, len(ends[0].codes)
    if not all(re.fullmatch("[0-9]{1,18}", cell) for cell in first.cells):
        return
    numbers = list(map(int, first.cells))
    if len(numbers) == 3 and source.name.lower().endswith(".mtx"):
        raise _size_or_edge(source, first)
    if rows < 3:
        return
    if len(numbers) > 2 and max(numbers) <= 1 and {*ends[0].labels, *ends[1].labels} <= {"0", "1"}:
        if len(numbers) > 3 or rows > 4:
            raise source.error(
                first.line,
                "these rows of 0 and 1 look like an adjacency matrix; write one edge a line, "
                "in two columns",
            )
        source.note(first.line, "each row is read as one edge, not as a row of a matrix")
    elif len(numbers) <= 3 and numbers[-1] == rows - 1 and first.cells[0] == ends[0].labels[-1]:
        if len(numbers) == 3 and first.cells[1] == ends[1].labels[-1]:
            raise _size_or_edge(source, first)
        source.note(
            first.line,
            f"{shown(first.text)} is read as an edge; if it gives the size, pass --header",
        )


def _size_or_edge(source: Source, first: Row) -> Exception:
    return source.error(
        first.line,
        f"{shown(first.text)} could be an edge or the size of a matrix that has no banner; pass "
        "--header to skip it or --no-header to keep it",
    )

"""Reading a bipartite graph from a file."""

from dataclasses import replace
from typing import Literal

import numpy as np

from zadim_exact._errors import InputError
from zadim_exact._files import PathLike
from zadim_exact._graphs.declarations import (
    check_count,
    check_first_row,
    read_declarations,
)
from zadim_exact._graphs.edge_integers import read_integers
from zadim_exact._graphs.edges import (
    Ends,
    by_first_appearance,
    column_ends,
    integer_ends,
    mirrored,
    text_ends,
)
from zadim_exact._graphs.graph import Graph, from_edges
from zadim_exact._graphs.matrix_market import Matrix, read_matrix
from zadim_exact._tables.header import plain_name
from zadim_exact._tables.json_pairs import read_json
from zadim_exact._tables.labels import review_labels
from zadim_exact._tables.layout import Layout, find_layout
from zadim_exact._tables.rows import read_table
from zadim_exact._tables.source import Source, load, shown

MAX_BYTES = 500_000_000
MAX_LINES = 25_000_000


def read_graph(
    path: PathLike,
    *,
    online: Literal["first", "second"] = "first",
    mirror: bool | None = None,
    header: bool | None = None,
    notes: list[str] | None = None,
) -> Graph:
    r"""Read an edge list (also SNAP, KONECT and JSON) or a Matrix Market file; `-` is stdin.

    `online` is the column that arrives; in a matrix, the first is the row. Vertices arrive in
    order of first appearance, and in a matrix by number. All labels are strings.
    `mirror` follows each edge (u, v) with (v, u); by default, a file that declares itself
    symmetric is mirrored. `header` says whether the first row names the columns; by default its
    content decides. A sentence is appended to `notes` for everything skipped or assumed.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "edges.txt")
    ...     _ = path.write_text("2 10\n2 9\n1 9\n")
    ...     graph = read_graph(path)
    >>> graph.online, graph.neighbours(0)
    (('2', '1'), ('9', '10'))
    """
    if online not in ("first", "second"):
        raise InputError(f"online must be 'first' or 'second', not {online!r}")
    source = load(path, notes, max_bytes=MAX_BYTES, max_lines=MAX_LINES)
    swap = online == "second"
    if (edges := read_json(source, "edges")) is not None:
        first, second = (
            text_ends([edge[side] for edge in edges], np.arange(len(edges))) for side in (0, 1)
        )
        graph = _from_list(source, first, second, swap, bool(mirror))
    elif matrix := read_matrix(source):
        graph = _from_matrix(source, matrix, swap, mirror)
    else:
        graph = _from_table(source, swap, mirror, header)
    if not graph.edge_count:
        source.note(None, "holds no edges")
    return graph


def _from_matrix(source: Source, matrix: Matrix, swap: bool, mirror: bool | None) -> Graph:
    mirror = _should_mirror(source, mirror, matrix.symmetric)
    if mirror and matrix.shape and matrix.shape[0] != matrix.shape[1]:
        raise source.error(None, "only a square matrix can be mirrored; leave out --mirror")
    rows, columns = matrix.ends(mirror)
    online, offline = (columns, rows) if swap else (rows, columns)
    graph = from_edges(online.labels, offline.labels, online.codes, offline.codes)
    if not mirror:
        _note_repeats(source, len(online.codes), graph)
    return graph


def _from_table(source: Source, swap: bool, mirror: bool | None, header: bool | None) -> Graph:
    declared = read_declarations(source)
    mirror = _should_mirror(source, mirror, declared.konect == "sym")
    layout = find_layout(source, header)
    if declared.konect and len(layout.first.cells) <= 4:
        layout = replace(layout, widths=range(2, 5))  # Weight and time are optional in each row.
    first, second = _read_ends(source, layout, mirror)
    check_count(source, declared, len(first.codes))
    if header is None and declared.edges is None and layout.names is None:
        check_first_row(source, layout, (first, second))
    return _from_list(source, first, second, _swap_by_name(source, layout, swap), mirror)


def _read_ends(source: Source, layout: Layout, mirror: bool) -> tuple[Ends, Ends]:
    if (integers := read_integers(source, layout)) is not None:
        return integer_ends(integers[:, 0]), integer_ends(integers[:, 1])
    left, right = read_table(source, layout).columns
    for sharing_names in [[left, right]] if mirror else [[left], [right]]:
        review_labels(source, sharing_names)
    return column_ends(left), column_ends(right)


def _swap_by_name(source: Source, layout: Layout, swap: bool) -> bool:
    """Whether the second column is online, when the header has something to say about it."""
    if swap or layout.names is None:
        return swap
    first, second = map(plain_name, layout.names)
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


def _should_mirror(source: Source, mirror: bool | None, symmetric: bool) -> bool:
    if mirror is None and symmetric:
        source.note(None, "declared symmetric, so each edge is mirrored; --no-mirror stops that")
    return symmetric if mirror is None else mirror


def _from_list(source: Source, first: Ends, second: Ends, swap: bool, mirror: bool) -> Graph:
    online, offline = (second, first) if swap else (first, second)
    if mirror:
        return by_first_appearance(*mirrored(online, offline))
    graph = by_first_appearance(online, offline)
    _note_repeats(source, len(online.codes), graph)
    return graph


def _note_repeats(source: Source, rows: int, graph: Graph) -> None:
    if rows > graph.edge_count:
        source.note(
            None, f"repeated edges count once: {rows:,} rows give {graph.edge_count:,} edges"
        )

"""Reading a bipartite graph from a file."""

from dataclasses import replace
from fractions import Fraction
from typing import Any, Literal

from zadim_exact._errors import InputError
from zadim_exact._files import PathLike
from zadim_exact._graphs.dense import read_dense
from zadim_exact._graphs.edge_list import read_declarations, read_edge_list
from zadim_exact._graphs.edges import Edges, Weights, build, column_weights, mirrored, text_ends
from zadim_exact._graphs.graph import Graph, Reading
from zadim_exact._graphs.matrix_market import read_matrix_market
from zadim_exact._graphs.networks import network_edges, read_with_networkx
from zadim_exact._graphs.pajek import read_pajek
from zadim_exact._graphs.shape import is_matrix
from zadim_exact._tables.drawn import undraw
from zadim_exact._tables.formats import FORMAT_NAMES, GRAPH_FORMATS, MATRIX_FORMATS, find_format
from zadim_exact._tables.json_pairs import json_places, read_json
from zadim_exact._tables.options import Columns, Options, parse_choice, parse_columns, parse_sep
from zadim_exact._tables.sample import take_sample
from zadim_exact._tables.source import Caution, Source, load, shown
from zadim_exact._tables.weights import DECIMAL_MARKS

MAX_BYTES = 500_000_000
MAX_LINES = 25_000_000


def read_graph(
    path: PathLike,
    *,
    online: Literal["first", "second"] = "first",
    mirror: bool | None = None,
    header: bool | None = None,
    sep: str | None = None,
    columns: Columns | None = None,
    format: str | None = None,
    notes: list[str] | None = None,
) -> Graph:
    r"""Read an edge list, a matrix, or a JSON, GraphML, GML or Pajek file; `-` is standard input.

    `online` is the column that arrives; in a matrix, the first is the row. Vertices arrive in
    order of first appearance, and in Matrix Market by number. All labels are strings.
    `mirror` follows each edge (u, v) with (v, u); by default, a file that declares itself
    symmetric is mirrored.

    By default the content decides how it is read. `header` says whether the first row names the
    columns, `sep` what separates them, and `columns` which two hold the ends (names, or numbers
    from 1). `format` is `edges`, `matrix`, `labelled-matrix`, `bare-matrix`, `mtx`, `json`,
    `graphml`, `gml` or `pajek`.
    A sentence is appended to `notes` for everything that is skipped or assumed.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "edges.txt")
    ...     _ = path.write_text("2 10\n2 9\n1 9\n")
    ...     graph = read_graph(path)
    >>> graph.online, graph.neighbours(0)
    (('2', '1'), ('9', '10'))
    """
    return _read(path, notes, _options(online, mirror, header, sep, columns, format))[0]


def read_weighted_graph(
    path: PathLike, *, notes: list[str] | None = None, **options: Any
) -> tuple[Graph, Weights]:
    """The graph of `read_graph`, and the exact weight of each edge in the graph's order.

    It also takes `decimal`, which is `point` or `comma`, and a third of `columns`.
    """
    graph, weights = _read(path, notes, _options(**options, weighted=True))
    assert weights is not None
    return graph, weights


def _options(
    online: str = "first",
    mirror: bool | None = None,
    header: bool | None = None,
    sep: str | None = None,
    columns: Columns | None = None,
    format: str | None = None,
    decimal: str | None = None,
    weighted: bool = False,
) -> Options:
    if online not in ("first", "second"):
        raise InputError(f"online must be 'first' or 'second', not {online!r}")
    return Options(
        sep=parse_sep(sep),
        columns=parse_columns(columns, 3),
        header=header,
        format=parse_choice("--format", format, GRAPH_FORMATS),
        swap=online == "second",
        mirror=mirror,
        weighted=weighted,
        decimal=parse_choice("--decimal", decimal, list(DECIMAL_MARKS)),
    )


def _read(
    path: PathLike, notes: list[str] | None, options: Options
) -> tuple[Graph, Weights | None]:
    source = load(path, notes, max_bytes=MAX_BYTES, max_lines=MAX_LINES)
    earlier = len(source.notes)
    edges = _edges(source, find_format(source, options), options)
    if options.swap:
        edges = edges.swapped()
    if options.mirror is None and edges.symmetric:
        source.note(None, "declared symmetric, so each edge is mirrored; --no-mirror stops that")
    mirror = edges.symmetric if options.mirror is None else options.mirror
    edges = mirrored(edges) if mirror else edges
    graph, weights = build(edges)
    if not mirror and (rows := len(edges.first.codes)) > graph.edge_count:
        rule = "the heaviest of repeated edges counts" if weights else "repeated edges count once"
        source.note(None, f"{rule}: {rows:,} rows give {graph.edge_count:,} edges")
    if not graph.edge_count:
        source.note(None, "holds no edges")
    first_row = _doubt_first_row(source, edges, mirror)
    cautions = tuple(note for note in source.notes[earlier:] if isinstance(note, Caution))
    return replace(graph, _reading=Reading(_summary(edges, mirror), cautions, first_row)), weights


def _summary(edges: Edges, mirror: bool) -> str:
    roles = ("online", "offline", "weights") if edges.weights else ("online", "offline")
    places = ", ".join(f"{role}: {place}" for role, place in zip(roles, edges.places, strict=False))
    return f"{edges.form}; {places}{'; mirrored' if mirror else ''}"


def _doubt_first_row(source: Source, edges: Edges, mirror: bool) -> Fraction | None:
    """Caution if the first row may be a header, and give what it adds to the optimum if known.

    If it shares no label, a best matching has its edge, and the mirror image if there is one.
    """
    if edges.first_row is None:
        return None
    (row, odd), weights = edges.first_row, edges.weights
    lone = edges.is_lone(0)
    if lone or odd:
        why = "shares no label with another" if lone else "could be a header"
        source.caution(
            row.line, f"{shown(row.text)} is read as an edge, but {why}; --header would drop it"
        )
    if not lone:
        return None
    weight = Fraction(weights.values[weights.codes[0]], weights.denominator) if weights else 1
    return Fraction(2 * weight if mirror else weight)


def _edges(source: Source, kind: str | None, options: Options) -> Edges:
    chosen = options.columns not in ((), ("1", "2"), ("1", "2", "3"))
    if chosen and kind not in (None, "edges", "json"):
        raise source.error(
            None,
            f"the format {kind} has no columns to choose; drop --columns, or pass --format edges",
        )
    if kind == "json":
        first, second, *rest = read_json(source, "edges", options)
        weights = column_weights(source, rest[0], options) if rest else None
        ends = text_ends(first.cells, first.codes), text_ends(second.cells, second.codes)
        places = tuple(f"item {at + 1}" for at in json_places(options))
        return Edges(*ends, weights, form="JSON", places=places)
    if kind == "mtx":
        return read_matrix_market(source, options)._replace(form=FORMAT_NAMES[kind])
    if kind in FORMAT_NAMES:
        network = read_pajek(source) if kind == "pajek" else read_with_networkx(source, kind)
        return network_edges(source, network, options)._replace(form=FORMAT_NAMES[kind])
    source, options = undraw(source, options)
    sample, declared = take_sample(source, options), read_declarations(source)
    undeclared = kind is None and not (options.columns or declared.konect or declared.line)
    if kind in MATRIX_FORMATS or (undeclared and is_matrix(source, sample, options.weighted)):
        return read_dense(source, sample, options)
    return read_edge_list(source, sample, declared, options)

"""Reading a sequence of pairs."""

import re

from zadim_exact._files import PathLike
from zadim_exact._tables.drawn import undraw
from zadim_exact._tables.formats import find_format
from zadim_exact._tables.header import rows_with, stands_out
from zadim_exact._tables.json_pairs import read_json
from zadim_exact._tables.labels import read_labels
from zadim_exact._tables.layout import find_layout
from zadim_exact._tables.options import Columns, Options, parse_choice, parse_columns, parse_sep
from zadim_exact._tables.rows import Column, read_table
from zadim_exact._tables.sample import take_sample
from zadim_exact._tables.source import Source, load, shown

MAX_BYTES = 50_000_000
MAX_LINES = 5_000_000


def read_pairs(
    path: PathLike,
    *,
    header: bool | None = None,
    sep: str | None = None,
    columns: Columns | None = None,
    format: str | None = None,
    notes: list[str] | None = None,
) -> list[tuple[str, str]]:
    r"""Read the pairs of a file, or of standard input for `-`, in the order of their rounds.

    The file has one pair a line, or is JSON: a list of pairs, or a counterexample from `verify`.
    By default its content decides how it is read. `header` says whether the first row names the
    columns, `sep` what separates them, `columns` which two hold the pair (names, or numbers from
    1), and `format` is `edges` for one pair a line, or `json`.
    A sentence is appended to `notes` for everything that is skipped or assumed.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "pairs.csv")
    ...     _ = path.write_text("first,second\na,b\na,C#\n")
    ...     read_pairs(path)
    [('a', 'b'), ('a', 'C#')]
    """
    format = parse_choice("--format", format, ("edges", "pairs", "json"))
    options = Options(parse_sep(sep), parse_columns(columns, 2), header, format)
    source = load(path, notes, max_bytes=MAX_BYTES, max_lines=MAX_LINES)
    kind = find_format(source, options)
    if kind in ("graphml", "gml", "pajek"):
        raise source.error(None, f"this is a graph in {kind} format; give it to zadim match")
    left, right = read_json(source, "pairs", options) if kind == "json" else _table(source, options)
    pairs = [(left.cells[a], right.cells[b]) for a, b in zip(left.codes, right.codes, strict=True)]
    for at, (first, second) in enumerate(pairs):
        if first == second:
            line, pair = (left.lines[at], "the pair") if left.lines else (None, f"item {at + 1}")
            raise source.error(
                line,
                f"{pair} has {shown(first)} twice; a round offers two different elements, so "
                "change one",
            )
    if not pairs:
        source.note(None, "holds no pairs")
    return pairs


def _table(source: Source, options: Options) -> list[Column]:
    source, options = undraw(source, options)
    sample = take_sample(source, options)
    layout = find_layout(source, sample, options)
    if layout.spare:
        raise source.error(
            layout.first.line,
            f"{shown(layout.first.text)} has more than two cells, and any two could be the pair; "
            "choose them as in --columns 2,3, pass --sep if the line is split wrongly, or quote "
            "a label that holds the separator. Selectors are for pairs only",
        )
    if options.header is None and not sample.header and sample.rows[1:]:
        first, *below = sample.rows
        words = all(len(cell) > 1 and not re.search(r"\d", cell) for cell in first.cells[:2])
        lone = words and not any(rows_with(source, sample.dialect, first.cells[:2], first))
        if lone or stands_out(first, below):
            advice = "if it is a header, pass --header"
            source.note(first.line, f"{shown(first.text)} is read as a pair; {advice}")
    return read_labels(source, layout, options, read_table(source, layout), shared=True)

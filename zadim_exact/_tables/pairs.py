"""Reading a sequence of pairs."""

from zadim_exact._files import PathLike
from zadim_exact._tables.json_pairs import read_json
from zadim_exact._tables.labels import review_labels
from zadim_exact._tables.layout import find_layout
from zadim_exact._tables.rows import read_table
from zadim_exact._tables.source import Source, load, shown

MAX_BYTES = 50_000_000
MAX_LINES = 5_000_000


def read_pairs(
    path: PathLike, *, header: bool | None = None, notes: list[str] | None = None
) -> list[tuple[str, str]]:
    r"""Read the pairs of a file, or of standard input for `-`, in the order of their rounds.

    The file has one pair a line, or is JSON: a list of pairs, or a counterexample from `verify`.
    `header` says whether the first row names the columns; by default its content decides.
    A sentence is appended to `notes` for everything that is skipped or assumed.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "pairs.csv")
    ...     _ = path.write_text("first,second\na,b\na,C#\n")
    ...     read_pairs(path)
    [('a', 'b'), ('a', 'C#')]
    """
    source = load(path, notes, max_bytes=MAX_BYTES, max_lines=MAX_LINES)
    pairs = read_json(source, "pairs")
    if pairs is None:
        pairs = _read_rows(source, header)
    else:
        for number, (first, second) in enumerate(pairs, 1):
            if first == second:
                raise source.error(None, f"item {number} {_twice(first)}")
    if not pairs:
        source.note(None, "holds no pairs")
    return pairs


def _read_rows(source: Source, header: bool | None) -> list[tuple[str, str]]:
    layout = find_layout(source, header)
    if layout.spare:
        raise source.error(
            layout.first.line,
            f"{shown(layout.first.text)} has more than two cells, and any two could be the pair; "
            "keep two columns, name them first and second in a header, quote a label that "
            "holds the separator, or write JSON such as [[1, 2], [1, 3]]",
        )
    table = read_table(source, layout)
    review_labels(source, table.columns)
    left, right = ([column.labels[code] for code in column.codes] for column in table.columns)
    for line, first, second in zip(table.lines, left, right, strict=True):
        if first == second:
            raise source.error(line, f"the pair {_twice(first)}")
    return list(zip(left, right, strict=True))


def _twice(label: str) -> str:
    return f"has {shown(label)} twice; a round offers two different elements, so change one"

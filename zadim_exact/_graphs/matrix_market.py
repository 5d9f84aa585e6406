"""Matrix Market files, in coordinate and in array form.

scipy.io.mmread is not used: it needs the size line and an exact banner, which files from graph
collections often lack, it mirrors without being asked, and it rounds values to floats.
"""

import re
from array import array
from itertools import islice

import numpy as np

from zadim_exact._errors import LimitError
from zadim_exact._graphs.dense import not_square
from zadim_exact._graphs.distinct import distinct_lines
from zadim_exact._graphs.edge_integers import read_integers
from zadim_exact._graphs.edges import (
    Edges,
    Ends,
    Weights,
    column_weights,
    integer_ends,
    integer_weights,
)
from zadim_exact._graphs.graph import MAX_MATRIX_SIDE, Indices
from zadim_exact._graphs.numbered import numbered
from zadim_exact._tables.cells import ZERO
from zadim_exact._tables.dialect import Dialect, are_numbers
from zadim_exact._tables.formats import BANNER
from zadim_exact._tables.layout import Layout
from zadim_exact._tables.options import Options
from zadim_exact._tables.rows import column_of, read_table
from zadim_exact._tables.source import Row, Source, is_comment, shown

_KIND = re.compile(
    r"matrix (coordinate|array) (pattern|real|double|integer|complex) "
    r"(general|symmetric|skew-symmetric|hermitian)"
)
_SIZE = re.compile(r"\s*([0-9]{1,99})\s+([0-9]{1,99})(?:\s+([0-9]{1,99}))?\s*")
_SIZE_AS_COMMENT = re.compile(r"%\s*[0-9]{1,18}(?:\s+[0-9]{1,18}){1,2}")
_INDEX = re.compile(r"[0-9]{1,18}")

# The row and column number of each entry, and the weights if they are asked for.
_Entries = tuple[Indices, Weights | None]


def read_matrix_market(source: Source, options: Options) -> Edges:
    """Rows are the first ends. Those without an entry count if the size is given."""
    banners = ((number, BANNER.match(line)) for number, line in source.preamble())
    number, banner = next((found for found in banners if found[1]), (1, None))
    words = " ".join(banner[1].lower().split()) if banner else "matrix coordinate real general"
    if not (kind := _KIND.fullmatch(words)):
        raise source.error(
            number,
            f"the Matrix Market kind {shown(words)} is not read; save a matrix, with a banner "
            "like %%MatrixMarket matrix coordinate pattern general",
        )
    form, field, symmetry = kind.groups()
    symmetric = symmetry != "general"
    mirror = symmetric if options.mirror is None else options.mirror
    if options.weighted and field in ("pattern", "complex"):
        raise source.error(number, f"a {field} matrix has no weights; leave out --weighted")
    if options.weighted and mirror and symmetry == "skew-symmetric":
        raise source.error(number, "mirrored weights would be negative; pass --no-mirror")
    content = (Row(at, line, line.split()) for at, line in source.lines() if not is_comment(line))
    rows = list(islice(content, 2))
    if not rows:
        raise source.error(number, "nothing follows the banner; fetch or export the file again")
    size = _SIZE.fullmatch(rows[0].text)
    if form == "coordinate" and not (size and size[3]):
        entries, weights = _coordinates(source, rows[0], None, options)
        _check_count_in_comment(source, number + 1, len(entries))
        source.note(rows[0].line, "there is no size line, so this is read as the first entry")
        ends = integer_ends(entries[:, 0]), integer_ends(entries[:, 1])
        return Edges(*ends, weights, symmetric, numbered=True)
    if not size or (form == "array" and size[3]):
        raise source.error(
            rows[0].line, "this is no size line; give the rows and columns, as in 3 4"
        )
    height, width = int(size[1]), int(size[2])
    _check_shape(source, rows[0].line, height, width, symmetric)
    if mirror and height != width:
        raise not_square(source)
    if form == "array":
        entries, weights = _array(source, rows[0].line, (height, width), kind, options)
    else:
        first = rows[1] if rows[1:] else Row(rows[0].line + 1, "", [])
        entries, weights = _coordinates(source, first, (height, width), options)
        _check_count(source, rows[0].line, int(size[3]), len(entries))
    row_labels = numbered(range(1, height + 1), str)
    labels = row_labels if height == width else numbered(range(1, width + 1), str)
    ends = Ends(row_labels, entries[:, 0] - 1), Ends(labels, entries[:, 1] - 1)
    return Edges(*ends, weights, symmetric, numbered=True)


def _check_count(source: Source, line: int, declared: int, found: int) -> None:
    if declared != found:
        raise source.error(
            line,
            f"the size line declares {declared:,} entries, but the file holds {found:,}; "
            "fetch it again if it is cut short, or else correct or add the size line",
        )


def _check_shape(source: Source, line: int, height: int, width: int, symmetric: bool) -> None:
    if max(height, width) > MAX_MATRIX_SIDE:
        raise LimitError(
            f"{source.where(line)}: the matrix is {height:,} by {width:,}, past the limit of "
            f"{MAX_MATRIX_SIDE:,} a side; pass --format edges --header to read the "
            "entries as an edge list"
        )
    if symmetric and height != width:
        raise source.error(
            line,
            f"a symmetric matrix cannot be {height:,} by {width:,}; correct or add the size "
            "line, or write general in the banner",
        )


def _check_count_in_comment(source: Source, line: int, count: int) -> None:
    """Files without a size line tend to keep its numbers in a comment below the banner."""
    _, text = next(source.lines(line), (0, ""))
    if _SIZE_AS_COMMENT.fullmatch(text.strip()) and str(count) not in re.findall("[0-9]+", text):
        raise source.error(
            line,
            f"{shown(text)} declares the size, but the file holds {count:,} entries; fetch it "
            "again if it is cut short, or else remove this line",
        )


def _coordinates(
    source: Source, first: Row, shape: tuple[int, int] | None, options: Options
) -> _Entries:
    width, wanted = len(first.cells), (0, 1, 2) if options.weighted else (0, 1)
    layout = Layout(
        Dialect(),
        first,
        range(width, width + 1),
        wanted,
        strict=True,
        weighable=not options.weighted,
    )
    least, most = (0, (10**18, 10**18)) if shape is None else (1, shape)
    if (table := read_integers(source, layout)) is not None:
        entries = table[:, :2]
        if (entries >= least).all() and (entries <= most).all():
            return entries, integer_weights(table[:, 2]) if options.weighted else None
    # The row-by-row reader knows the line of each number.
    columns, numbers = read_table(source, layout, distinct_lines), []
    for column, last, side in zip(columns, most, ("row", "column"), strict=False):
        for code, label in enumerate(column.cells):
            if not (_INDEX.fullmatch(label) and least <= int(label) <= last):
                span = f" from 1 to {last:,}" if shape else ""
                raise source.error(
                    column.line(code),
                    f"{shown(label)} is not a {side} number{span}; correct the entry or the "
                    "size line",
                )
        values = np.array(list(map(int, column.cells)), np.int64)
        numbers.append(values[np.asarray(column.codes, np.int64)])
    weights = column_weights(source, columns[2], options) if options.weighted else None
    return np.column_stack(numbers), weights


def _array(
    source: Source, size_line: int, shape: tuple[int, int], kind: re.Match[str], options: Options
) -> _Entries:
    """The cells that are not zero. They come column by column, in a symmetric matrix from the
    diagonal down, and in a skew-symmetric one from below it."""
    (height, width), parts = shape, 2 if kind[2] == "complex" else 1
    places, lines, cells, count = array("q"), array("q"), [], 0
    for number, line in source.lines(size_line + 1):
        if is_comment(line):
            continue
        if len(words := line.split()) != parts or not are_numbers(words):
            raise source.error(number, f"{shown(line)} is no entry; write one number a line")
        if not all(map(ZERO.fullmatch, words)):
            places.append(count)
            lines.append(number)
            cells.append(words[0])
        count += 1
    tops = np.zeros(width, np.int64)
    if kind[3] != "general":
        tops = np.arange(width) + (kind[3] == "skew-symmetric")
    starts = np.append(0, np.cumsum(height - tops))
    _check_count(source, size_line, int(starts[-1]), count)
    columns = np.searchsorted(starts, np.asarray(places), "right") - 1
    rows = np.asarray(places) - starts[columns] + tops[columns]
    weights = column_weights(source, column_of(cells, lines), options) if options.weighted else None
    return np.column_stack([rows, columns]) + 1, weights

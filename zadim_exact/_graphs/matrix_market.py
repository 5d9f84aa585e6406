"""Matrix Market files in coordinate form.

scipy.io.mmread is not used: it needs the size line and an exact banner, which files from graph
collections often lack, and it mirrors without being asked.
"""

import re
from dataclasses import dataclass
from itertools import islice

import numpy as np

from zadim_exact._errors import LimitError
from zadim_exact._graphs.edge_integers import read_integers
from zadim_exact._graphs.edges import Ends, integer_ends
from zadim_exact._graphs.graph import MAX_MATRIX_SIDE, Indices
from zadim_exact._tables.dialect import Dialect
from zadim_exact._tables.header import Row
from zadim_exact._tables.layout import Layout
from zadim_exact._tables.rows import read_table
from zadim_exact._tables.source import Source, is_comment, shown

_BANNER = re.compile(r"%+\s*MatrixMarket\b(.*)", re.IGNORECASE)
_KIND = re.compile(
    r"matrix coordinate (pattern|real|double|integer|complex) "
    r"(general|symmetric|skew-symmetric|hermitian)"
)
_SIZE = re.compile(r"\s*([0-9]{1,99})\s+([0-9]{1,99})\s+([0-9]{1,99})\s*")
_SIZE_AS_COMMENT = re.compile(r"%\s*[0-9]{1,18}(?:\s+[0-9]{1,18}){1,2}")
_INDEX = re.compile(r"[0-9]{1,18}")


@dataclass(frozen=True)
class Matrix:
    """The row and column number of each stored entry, and what the file declares."""

    entries: Indices
    shape: tuple[int, int] | None
    symmetric: bool

    def ends(self, mirror: bool) -> tuple[Ends, Ends]:
        """The rows and the columns. Those without an entry count if the shape is known."""
        entries = np.concatenate([self.entries, self.entries[:, ::-1]]) if mirror else self.entries
        if self.shape is None:
            return integer_ends(entries[:, 0]), integer_ends(entries[:, 1])
        height, width = self.shape
        labels = tuple(map(str, range(1, max(self.shape) + 1)))
        return Ends(labels[:height], entries[:, 0] - 1), Ends(labels[:width], entries[:, 1] - 1)


def read_matrix(source: Source) -> Matrix | None:
    """The matrix in a file, or None if the file has no Matrix Market banner."""
    banners = ((number, _BANNER.match(line)) for number, line in source.preamble())
    number, banner = next((found for found in banners if found[1]), (0, None))
    if banner is None:
        return None
    words = " ".join(banner[1].lower().split())
    if not (kind := _KIND.fullmatch(words)):
        raise source.error(
            number,
            f"the Matrix Market kind {shown(words)} is not read; save a sparse matrix, with a "
            "banner like %%MatrixMarket matrix coordinate pattern general",
        )
    content = (Row(at, line, line.split()) for at, line in source.lines() if not is_comment(line))
    rows = list(islice(content, 2))
    if not rows:
        raise source.error(number, "nothing follows the banner; fetch or export the file again")
    symmetric = kind[2] != "general"
    size = _SIZE.fullmatch(rows[0].text)
    if size is None:
        entries = _read_entries(source, rows[0], None)
        _check_count_in_comment(source, number + 1, len(entries))
        source.note(rows[0].line, "there is no size line, so this is read as the first entry")
        return Matrix(entries, None, symmetric)
    height, width, count = map(int, size.groups())
    _check_shape(source, rows[0].line, height, width, symmetric)
    entries = np.empty((0, 2), np.int64)
    if rows[1:]:
        entries = _read_entries(source, rows[1], (height, width))
    if len(entries) != count:
        raise source.error(
            rows[0].line,
            f"the size line declares {count:,} entries, but the file holds {len(entries):,}; "
            "fetch it again if it is cut short, or else correct or add the size line",
        )
    return Matrix(entries, (height, width), symmetric)


def _check_shape(source: Source, line: int, height: int, width: int, symmetric: bool) -> None:
    if max(height, width) > MAX_MATRIX_SIDE:
        raise LimitError(
            f"{source.where(line)}: the matrix is {height:,} by {width:,}, past the limit of "
            f"{MAX_MATRIX_SIDE:,} a side; remove the banner and the size line to read the "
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
    _, text = next(source.lines(line))
    if _SIZE_AS_COMMENT.fullmatch(text.strip()) and str(count) not in re.findall("[0-9]+", text):
        raise source.error(
            line,
            f"{shown(text)} declares the size, but the file holds {count:,} entries; fetch it "
            "again if it is cut short, or else remove this line",
        )


def _read_entries(source: Source, first: Row, shape: tuple[int, int] | None) -> Indices:
    width = len(first.cells)
    layout = Layout(Dialect(), first, range(width, width + 1), strict=True)
    least, most = (0, (10**18, 10**18)) if shape is None else (1, shape)
    entries = read_integers(source, layout)
    if entries is not None and entries.min() >= least and (entries <= most).all():
        return entries
    # The row-by-row reader knows the line of each number.
    columns = read_table(source, layout).columns
    for column, last, side in zip(columns, most, ("row", "column"), strict=True):
        for label, line in zip(column.labels, column.lines, strict=True):
            if not (_INDEX.fullmatch(label) and least <= int(label) <= last):
                span = f" from 1 to {last:,}" if shape else ""
                raise source.error(
                    line,
                    f"{shown(label)} is not a {side} number{span}; correct the entry or the "
                    "size line",
                )
    return np.column_stack(
        [
            np.array(list(map(int, each.labels)), np.int64)[np.asarray(each.codes)]
            for each in columns
        ]
    )

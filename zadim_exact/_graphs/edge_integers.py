"""A fast path for tables whose labels, and weights if they are read, are all plain integers.

It takes a file only if a pattern proves that the row-by-row reader would give the same labels
and notes. On anything else, an error included, it gives up and leaves the file to that reader.
"""

import io
import re

import numpy as np

from zadim_exact._graphs.graph import Indices
from zadim_exact._tables.dialect import filled
from zadim_exact._tables.layout import Layout
from zadim_exact._tables.options import BLANKS
from zadim_exact._tables.rows import first_wide, note_skipped
from zadim_exact._tables.source import Source

# Each value has one spelling and fits 64 bits, so 007, +7 and -0 stay labels of their own.
_LABEL = "(?:[1-9][0-9]{0,17}+|0|-[1-9][0-9]{0,17}+)"
_WEIGHT = "[0-9]{1,18}+"
_OTHER = "(?:[-+./0-9A-Za-z_{}]++|:(?!:))++"
# With a blank after its mark, a comment cannot be a row whose label starts with that mark.
_NO_ROW = "[ \t]*+(?:[#%](?:[ \t].*+)?)?"
_SEPARATORS = (BLANKS, "\t", ",", ";", "|", "::")
_MAX_CELLS = 99


def read_integers(source: Source, layout: Layout) -> Indices | None:
    """The layout's columns as an array, or None if the table is not that plain."""
    row = _row_pattern(layout)
    if row is None:
        return None
    plain = re.compile(f"(?:{row}\n|{_NO_ROW}\n)*+")
    parts = [np.empty((0, len(layout.columns)), np.int64)]
    for _, block in source.blocks(layout.first.line):
        if (table := _digits_alone(block, layout)) is not None:
            parts.append(table[:, layout.columns])
            continue
        if not plain.fullmatch(block + "\n"):
            return None
        if "#" in block or "%" in block:
            block = re.sub("[#%].*", "", block)
        if block.strip():
            rows = io.StringIO(block.replace(layout.dialect.separator, " "))
            parts.append(np.loadtxt(rows, np.int64, comments=None, usecols=layout.columns, ndmin=2))
    note_skipped(source, layout, [], first_wide(layout))
    return np.concatenate(parts)


def _digits_alone(block: str, layout: Layout) -> Indices | None:
    """Quicker still: all cells of a block that has nothing but digits between single separators."""
    separator, width = layout.dialect.separator, len(layout.first.cells)
    if separator == BLANKS and "\t" in block:
        separator = "\t"
    data = (block.replace(separator, " ") + "\n").encode()
    frame = data.translate(None, b"0123456789")
    rows = len(frame) // width
    if frame != (b" " * (width - 1) + b"\n") * rows or (separator != " " and " " in block):
        return None
    cells = np.fromstring(data, np.int64, sep=" ")
    if len(cells) != rows * width or (largest := cells.max()) >= 10**18:
        return None
    # A leading zero would make the text longer than its numbers need.
    digits = sum(np.count_nonzero(cells >= 10**power) for power in range(1, len(str(largest))))
    return cells.reshape(rows, width) if len(cells) + digits == len(data) - len(frame) else None


def _row_pattern(layout: Layout) -> str | None:
    """Rows with the cells of the first one: labels and further values, then empty cells."""
    first, separator = layout.first.cells, layout.dialect.separator
    count = filled(first)
    if not max(layout.columns) < count <= len(first) <= _MAX_CELLS:
        return None
    if len(first) not in layout.widths or not all(first[:count]) or separator not in _SEPARATORS:
        return None
    kinds = dict(zip(layout.columns, (_LABEL, _LABEL, _WEIGHT), strict=False))
    cells = [kinds.get(at, _OTHER) for at in range(count)]
    if separator == BLANKS:
        return "[ \t]*+" + "[ \t]++".join(cells) + "[ \t]*+" if count == len(first) else None
    cells += [""] * (len(first) - count)
    return " *+" + f" *+{re.escape(separator)} *+".join(cells) + " *+"

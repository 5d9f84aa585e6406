"""A fast path for tables whose labels are all plain integers.

It takes a file only if a pattern proves that the row-by-row reader would give the same labels
and notes. On anything else, an error included, it gives up and leaves the file to that reader.
"""

import io
import re

import numpy as np

from zadim_exact._graphs.graph import Indices
from zadim_exact._tables.dialect import filled
from zadim_exact._tables.layout import Layout
from zadim_exact._tables.rows import note_skipped
from zadim_exact._tables.source import Source

# Each value has one spelling and fits 64 bits, so 007, +7 and -0 stay labels of their own.
_INTEGER = "(?:[1-9][0-9]{0,17}+|0|-[1-9][0-9]{0,17}+)"
# Runs are bounded so that no line can pass the limit on its length.
_PAD = "[ \t]{0,99}+"
_OTHER = "[-+.:/0-9A-Za-z_{}]{1,99}+"
_MAX_CELLS = 99
# With a blank after its mark, a comment cannot be a row whose label starts with that mark.
_COMMENT = "[#%](?:[ \t][^\n]{0,9999}+)?"


def read_integers(source: Source, layout: Layout) -> Indices | None:
    """The labels as an array with two columns, or None if the table is not that plain."""
    row = _row_pattern(layout)
    if row is None:
        return None
    plain = re.compile(f"(?:{row}\n|{_PAD}(?:{_COMMENT})?\n)*+")
    parts = [np.empty((0, 2), np.int64)]
    for block in source.blocks(layout.first.line):
        if not plain.fullmatch(block + "\n"):
            return None
        if "#" in block or "%" in block:
            block = re.sub("[#%].*", "", block)
        if layout.dialect.separator:
            block = block.replace(layout.dialect.separator, " ")
        if block.strip():
            rows = io.StringIO(block)
            parts.append(np.loadtxt(rows, np.int64, comments=None, usecols=layout.columns, ndmin=2))
    note_skipped(source, layout, [], layout.first.line if filled(layout.first.cells) > 2 else 0)
    return np.concatenate(parts)


def _row_pattern(layout: Layout) -> str | None:
    """Rows with the cells of the first one: the labels, further values, then empty cells."""
    first, separator = layout.first.cells, layout.dialect.separator
    count = filled(first)
    if not layout.columns[1] < count <= len(first) <= _MAX_CELLS or len(first) not in layout.widths:
        return None
    if not all(first[:count]):
        return None
    cells = [_INTEGER if at in layout.columns else _OTHER for at in range(count)]
    if separator is None:
        return _PAD + "[ \t]{1,99}+".join(cells) + _PAD if count == len(first) else None
    cells += [""] * (len(first) - count)
    pad = " {0,99}+"
    return pad + f"{pad}{re.escape(separator)}{pad}".join(cells) + pad

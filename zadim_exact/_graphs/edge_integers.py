"""A fast path for tables whose labels, and weights if they are read, are all plain integers.

Such labels need no cleaning and no check. At the first other cell, it gives up.
"""

import re

import numpy as np

from zadim_exact._graphs.graph import Indices
from zadim_exact._tables.layout import Layout
from zadim_exact._tables.options import BLANKS
from zadim_exact._tables.rows import Splitter
from zadim_exact._tables.source import Source

# Each value has one spelling and fits 64 bits, so 007, +7 and -0 stay labels of their own.
_LABELS = re.compile("(?: *+(?:-?[1-9][0-9]{0,17}+|0) *+\n)*+")
_WEIGHTS = re.compile("(?: *+[0-9]{1,18}+ *+\n)*+")


def read_integers(source: Source, layout: Layout) -> Indices | None:
    """The layout's columns as an array, or None if the table is not that plain."""
    splitter, parts = Splitter(source, layout), [np.empty((0, len(layout.columns)), np.int64)]
    for start, block in source.blocks(layout.first.line):
        if (table := _digits_alone(block, layout)) is not None:
            parts.append(table[:, layout.columns])
            continue
        texts = ["\n".join([*cells, ""]) for cells in splitter.columns(start, block)]
        if not all(map(re.fullmatch, (_LABELS, _LABELS, _WEIGHTS), texts)):
            return None
        parts.append(np.column_stack([np.fromstring(text, np.int64, sep=" ") for text in texts]))
    splitter.write_notes()
    return np.concatenate(parts)


def _digits_alone(block: str, layout: Layout) -> Indices | None:
    """Quicker still: all cells of a block that has nothing but digits between single separators."""
    separator, width = layout.dialect.separator, len(layout.first.cells)
    if not all(map(str.isdecimal, layout.first.cells)) or not max(layout.columns) < width:
        return None
    if width not in layout.widths or separator not in (BLANKS, "\t", ",", ";", "|", "::"):
        return None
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

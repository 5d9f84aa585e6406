"""A fast path for finding the distinct cells of a long column.

A dict of 100,000 labels outgrows the processor's cache, and sorting numbers does not.
"""

from array import array
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from zadim_exact._graphs.graph import Indices, ranks
from zadim_exact._tables.rows import Column, column_of_lines

_MIXER = np.uint64(0x9E3779B97F4A7C15)
_MASKS = np.array([256**length - 1 for length in range(9)], np.uint64)
_FEW_CHARACTERS = 50_000


def distinct_lines(text: str) -> Column:
    """What `column_of_lines` gives. Cells are compared, so a clash of hashes costs only time."""
    if len(text) < _FEW_CHARACTERS:
        return column_of_lines(text)
    data = text.encode() + bytes(8)
    ends = np.flatnonzero(np.frombuffer(data, np.uint8) == ord("\n"))
    starts = np.append(0, ends[:-1] + 1)
    lengths = ends - starts
    keys = lengths.astype(np.uint64)
    for rows, words in _words(data, starts, lengths):
        mixed = (keys[rows] ^ words) * _MIXER
        keys[rows] = mixed ^ (mixed >> np.uint64(29))
    distinct, codes = np.unique(keys, return_inverse=True)
    first = np.full(len(distinct), len(codes))
    np.minimum.at(first, codes, np.arange(len(codes)))

    models = first[codes]
    if (lengths != lengths[models]).any():
        return column_of_lines(text)
    spread = np.empty(len(codes), np.uint64)
    for rows, words in _words(data, starts, lengths):
        spread[rows] = words
        if (spread[models[rows]] != words).any():
            return column_of_lines(text)
    order = np.argsort(first)
    spans = zip(starts[first[order]].tolist(), ends[first[order]].tolist(), strict=True)
    cells = [data[start:end].decode() for start, end in spans]
    return Column(cells, array("q", ranks(order)[codes].tobytes()))


def _words(
    data: bytes, starts: Indices, lengths: Indices
) -> Iterator[tuple[Indices, NDArray[np.uint64]]]:
    """For each run of eight bytes, the cells that reach it and their bytes there as numbers."""
    at_any_byte: NDArray[np.uint64] = np.ndarray(len(data) - 7, "<u8", data, strides=(1,))
    rows, offset = np.arange(len(starts)), 0
    while len(rows):
        left = lengths[rows] - offset
        yield rows, at_any_byte[starts[rows] + offset] & _MASKS[np.minimum(left, 8)]
        rows, offset = rows[left > 8], offset + 8

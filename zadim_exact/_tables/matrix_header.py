"""Whether the first row of what is known to be a matrix names its columns."""

from collections.abc import Sequence

from zadim_exact._tables.cells import TICKS, Cells, column, is_entry, is_word
from zadim_exact._tables.header import numbered_names
from zadim_exact._tables.names import is_usual
from zadim_exact._tables.source import Row, Source, shown


def is_matrix_header(source: Source, first: Row, below: Sequence[Row]) -> bool:
    """It does if it holds words, or different numbers after a corner or above 0 and 1."""
    corner, top, labels = first.cells[0], Cells(first.cells[1:]), column(below, 0)
    # A letter may be a name or a tick, but names differ and are not empty: ann,x,x    ann,x,
    names = len(top) > 1 and all(top) and not top.repeats
    if not all(is_entry(x) or x[0] in "$€£" or (not names and x.lower() in TICKS) for x in top):
        return True  # worker,paint,weld
    if not (below and top and all(top)) or top.repeats:
        return False
    body = Cells(cell for row in below for cell in row.cells[1:])
    unlike = body.are_binary() and not top.are_binary()
    short = len(first.cells) == len(below[0].cells) - 1
    empty = not corner and (unlike or (all(labels) and not labels.repeats))
    named = is_usual(corner) or (is_word(corner) and (unlike or labels.are_values()))
    # A square table of distances may start with 0,1,2 too.
    pandas = names and first.cells == numbered_names(first) and (unlike or len(top) != len(below))
    if short or empty or named or pandas:
        return True
    sizes = top.sizes
    counted = sizes[-1] - sizes[0] == len(top) - 1 and (len(top) > 2 or top.counts_up())  # 7,8,9
    larger = not top.zeros and (unlike or min(sizes) > 10 * max(body.sizes, default=0))
    if larger or (counted and sizes == sorted(sizes)):
        raise source.error(
            first.line,
            f"{shown(first.text)} could number the columns of the matrix or be its first row; "
            "pass --header or --no-header",
        )
    return False

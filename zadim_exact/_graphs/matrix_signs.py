"""Telling a dense matrix from an edge list with further columns."""

from collections.abc import Sequence

from zadim_exact._tables import names as known
from zadim_exact._tables.cells import TICKS, Cells, column, is_entry
from zadim_exact._tables.sample import Sample
from zadim_exact._tables.source import Source, shown

_Columns = Sequence[Cells]

# An edge list with more columns of numbers than this is rare.
_NARROW = 5
_SAMPLE_COLUMNS = 100


def is_matrix(source: Source, sample: Sample, weighted: bool) -> bool:
    """Whether the table is plainly a matrix. Where it may be one, the user must say."""
    rows, names, width = sample.rows, sample.names, used_width(sample)
    if width < 3 or any(len(row.cells) < width for row in rows) or _names_edges(names, width):
        return False
    first, *body = (column(rows, at) for at in range(min(width, _SAMPLE_COLUMNS)))
    if names and all(cells.are_ticks() or not any(cells) for cells in body):  # ann,x,,x
        body = [Cells(TICKS.get(cell.lower(), "0") for cell in cells) for cells in body]
    corner = bool(names) and (not names[0] or len(names) == len(rows[0].cells) - 1)
    text = not all(map(is_entry, first))
    cells = body if corner or text else [first, *body]
    repeated = (corner or text) and first.repeats  # ann,0,1 and ann,1,0
    if repeated or (width == 3 and not names and _has_weights(cells, weighted)):
        return False
    if not all(is_entry(cell) for each in body for cell in each):  # A few NA, or a remark.
        cells = [each for each in cells if any(each) and 2 * sum(map(is_entry, each)) >= len(rows)]
        doubt = len(rows) > 2 and len(cells) > 1 and body[0] in cells and _is_sparse(cells, text)
    elif (corner and text) or _is_plain(first, body, bool(names), text):
        return True  # ,paint,weld above ann,3,5
    elif text or (names and width > 3 and not (first.repeats or (corner and first.ascends))):
        # ann,3,5,2    worker,paint,weld above ann,3,5, but not worker,job,size
        side = names[1:] and known.generality(names[1]) == 2 > known.generality(names[-1])
        costs = len(rows) > 1 and (width > 3 or bool(names)) and not side and _alike(body)
        doubt = costs or _is_sparse(body, True)
    else:
        ticks = all(map(Cells.are_binary, body)) and any(each.zeros for each in body[1:])
        numbered = ticks and not first.repeats  # 7 1 0 above 9 0 1
        doubt = numbered or _is_sparse(cells, False) or _may_be_costs(cells, width > 3)
    if doubt and (len(rows) > 1 or width > 3 or names):
        raise source.error(
            rows[0].line,
            f"{shown(rows[0].text)} could be an edge or a row of an adjacency matrix; pass "
            "--format matrix or --format edges",
        )
    return False


def used_width(sample: Sample) -> int:
    """The number of columns, without the empty one after a separator that ends each line."""
    rows = [sample.header, *sample.rows] if sample.header else sample.rows
    width = len(sample.rows[0].cells) if sample.rows else 0
    return max((at for row in rows for at, x in enumerate(row.cells[:width], 1) if x), default=0)


def _names_edges(names: Sequence[str], width: int) -> bool:
    """Whether a header names two ends, a counter or, in a narrow table, a quantity."""
    plain = list(map(known.plain_name, names))
    ends = known.names_the_ends(names[:_NARROW]) or ["u", "v"] in (plain[:2], plain[1:3])
    paired = len(names) > 1 and known.paired_names(names[:2], names[2:])  # node1,node2,flag
    rounds = width == 3 and plain[:1] in (["round"], ["step"], ["time"])
    counter = any(name and known.NO_LABELS.fullmatch(name) for name in plain[1:_NARROW])
    quantity = width <= _NARROW and any(x[1:] and known.QUANTITY.fullmatch(x) for x in plain[2:])
    return ends or paired or rounds or counter or quantity


def _has_weights(columns: _Columns, weighted: bool) -> bool:
    """Whether three columns, of which these hold numbers, read as two ends and a weight."""
    binary, zeros = all(map(Cells.are_binary, columns)), sum(cells.zeros for cells in columns)
    if len(columns) == 2:  # ann,1,1 above bob,1,1, but not above bob,0,1
        return not zeros if binary else weighted
    (u, v, w), height = columns, len(columns[0])
    distinct, ends = len(set(zip(u, v, strict=True))) == height, {*u.sizes, *v.sizes}
    star, square = distinct and height > 2 and 1 in (len(set(u)), len(set(v))), height == 3
    hollow = (square and u[0] == v[1] == w[2]) or (2 * zeros > 3 * height and not star)
    if hollow or (binary and not (weighted and distinct)):  # 0 1 2 above 1 0 3 and 2 3 0
        return False
    if weighted and not square:
        return not (u.has_fractions() or v.has_fractions())
    numbered = max(ends) - min(ends) < len(ends) and not any(size % 1 for size in ends)  # No gap.
    explained = not zeros or (u.zeros > 0 and not w.zeros) if square else zeros <= height
    return numbered and (distinct or weighted) and (u.ascends or explained)


def _is_plain(first: Cells, body: _Columns, header: bool, text: bool) -> bool:
    """Whether a table is wide, and its second column could hardly hold labels."""
    height, binary = len(first), all(map(Cells.are_binary, body))
    if header:  # id,paint,weld,drive above 7,1,0,0    worker,paint,weld,drive above ann,2,0,0
        counts = text and _is_sparse(body, text) and bool(body[0].zeros or body[_NARROW:])
        return len(body) > 2 and (text or height > 1) and (binary or counts)
    if text or height < 3 or not Cells(cells[0] for cells in body).repeats:  # 0 1 2 3 4 5
        return False
    mostly_zero = len(body) >= _NARROW and 2 * min(first.zeros, body[0].zeros) >= height  # 5 0 0 0
    return mostly_zero or (len(body) >= _NARROW - 1 and binary and first.are_binary())


def _is_sparse(columns: _Columns, labelled: bool) -> bool:
    """Whether there are more zeros than vertices named 0 would explain."""
    zeros, height = [cells.zeros for cells in columns], len(columns[0])
    listed = not (labelled or any(zeros[2:])) and _is_sorted_list(columns)  # 0 0 5 above 0 1 3
    if all(map(Cells.are_binary, columns)):  # 0 1 1 above 1 0 1 and 1 1 1
        return height == len(columns) or not listed
    if listed or sum(map(bool, zeros)) < 2 or 4 * sum(zeros) < height * len(columns):
        return False
    further = any(zeros[2:]) or (sum(zeros) > height and _alike(columns))
    flags = _is_long_list(columns) and 2 * sum(zeros[:2]) < height  # 0 7 1, 3 5 0, 4 2 0, ...
    return labelled or (further and not flags)


def _may_be_costs(columns: _Columns, wide: bool) -> bool:
    """Whether numbers with few zeros could all be one quantity, and none the name of a vertex."""
    if len(columns) < 3 or not _alike(columns):
        return False
    first, second, *further = columns
    if first.has_fractions() or second.has_fractions() or columns[_NARROW:]:  # 0.5 0.2 0.3
        return True
    height = len(first)
    if height > 2 and list(map(tuple, columns)) == list(zip(*columns, strict=True)):  # Symmetric.
        return True
    lows, highs = ([pick(cells.sizes) for cells in columns] for pick in (min, max))
    # Weights and times have a range of their own.
    apart = max(highs[2:]) > 2 * max(highs[:2]) or max(highs) > 4 * min(highs)
    apart |= max(highs[2:]) < 10 < min(highs[:2]) or any(map(Cells.has_fractions, further))
    timed = height > 2 and further[-1].counts_up()
    if height < 2 or apart or timed or _is_sorted_list(columns) or _is_long_list(columns):
        return False
    if height > 2 * len(columns):  # Answers from 1 to 5: pairs repeat, and all columns span them.
        return len(set(lows)) == len(set(highs)) == 1
    # Three columns are nearly always edges: a vertex recurs, or all have small numbers.
    if wide or first.repeats:
        return wide
    if height == 3:  # 9 2 7 above 6 4 3 and 5 8 1    4 1 3 above 2 0 5 and 3 2 2
        return highs[0] > 2 * height or (lows[0] > 1 and 0 in lows)
    return min(highs) > 9 and not first.ascends  # 12 45 33 above 8 20 41


def _is_sorted_list(columns: _Columns) -> bool:
    """Whether the first column runs as the numbers of vertices do, and no pair repeats."""
    first, pairs = columns[0], set(zip(*columns[:2], strict=True))
    start, end = first.sizes[0], first.sizes[-1]
    dense = len(first) > 4 or end <= 2 * len(first) or end - start < len(set(first))
    return first.ascends and dense and len(pairs) == len(first)


def _is_long_list(columns: _Columns) -> bool:
    """Whether a narrow table has many rows, and few of them repeat a pair."""
    height, pairs = len(columns[0]), set(zip(*columns[:2], strict=True))
    return len(columns) <= _NARROW and height > 2 * len(columns) and 10 * len(pairs) > 9 * height


def _alike(columns: _Columns) -> bool:
    """Whether the columns could hold one quantity, going by their sizes and decimals.

    >>> _alike([Cells("38"), Cells("57")]), _alike([Cells("34"), Cells(["1999", "2001"])])
    (True, False)
    """
    sizes = [[max(1, abs(size)) for size in cells.sizes] for cells in columns]
    spread = max(map(min, sizes)) / min(map(max, sizes))
    decimals = [["." in cell or "," in cell for cell in cells] for cells in columns]
    weighted = not any(decimals[0]) and any(map(all, decimals[1:]))  # 1 2 0.5
    return spread <= 100 if columns[_NARROW:] else spread <= 10 and not weighted

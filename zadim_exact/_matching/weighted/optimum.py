"""A heaviest matching from SciPy, mended in integers, and accepted only with prices that prove it.

Non-negative prices that add up to at least the weight on every edge bound every matching by
their sum. A matching of that very weight is therefore a heaviest one.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, min_weight_full_bipartite_matching

from zadim_exact._errors import LimitError
from zadim_exact._graphs.graph import Graph, Indices
from zadim_exact._matching.weighted.graph import WeightedGraph
from zadim_exact._matching.weighted.prices import FREE, Rows, Side, mend
from zadim_exact._work import DEFAULT_WORK, Budget

# SciPy sees weights of at most this many bits, so that its sums of floats are exact.
_FLOAT_BITS = 50
# Small components go to SciPy together, in blocks of about this many vertices.
_BLOCK = 2000
# SciPy's time grows with rows times columns. This many of those make a step.
_CELLS_PER_STEP = 5000
# With fewer steps than this for each edge, the Hungarian method seldom gets through a graph.
_LEAST_STEPS_PER_EDGE = 7


class WeightedOptimum(NamedTuple):
    """`mate` is each arrival's offline position, or -1. Numbers are the weights' numerators."""

    mate: list[int]
    online_prices: list[int]
    offline_prices: list[int]

    @property
    def weight(self) -> int:
        return sum(self.online_prices) + sum(self.offline_prices)


def sparse_optimum(weighted: WeightedGraph, max_work: int | None) -> WeightedOptimum | None:
    """OPT by the Hungarian method alone, or `None` to leave it to SciPy; or a refusal of both.

    SciPy's time grows with the square of a connected part, however few its edges. The Hungarian
    method searches only near each arrival. It gets as many steps as SciPy would take, and its
    steps are far shorter, so little is lost where it fails.
    """
    graph, budget = weighted.graph, Budget(max_work, DEFAULT_WORK)
    sizes = [(len(rows), len(columns)) for rows, columns in _blocks(graph)]
    by_scipy = sum(min(size) * sum(size) for size in sizes) // _CELLS_PER_STEP
    allowed = min(by_scipy, budget.limit)
    if allowed > _LEAST_STEPS_PER_EDGE * graph.edge_count:
        with suppress(LimitError):
            return _mended(weighted, [FREE] * len(graph.online), Budget(allowed, DEFAULT_WORK))
    online, offline = max(sizes, key=min)
    budget.require(
        by_scipy,
        f"the graph has a connected part with about {online:,} online and {offline:,} offline "
        "vertices, too many for SciPy to find OPT, and is not sparse enough to do without SciPy",
    )
    return None


def certified_optimum(weighted: WeightedGraph, max_work: int | None) -> WeightedOptimum:
    """OPT with its proof, however wrong SciPy's floats were."""
    return _mended(weighted, _by_scipy(weighted).tolist(), Budget(max_work, DEFAULT_WORK))


def _mended(weighted: WeightedGraph, hint: list[int], budget: Budget) -> WeightedOptimum:
    rows = list(weighted._arrivals())
    online, offline = mend(rows, len(weighted.graph.offline), hint, budget)
    if not proves_optimal(rows, online, offline):
        raise RuntimeError("the prices do not prove the matching a heaviest one")
    return WeightedOptimum(online.mate, online.price, offline.price)


def proves_optimal(rows: Rows, online: Side, offline: Side) -> bool:
    """Whether the arrivals' mates are a matching that weighs as much as prices that cover all."""
    total, price = 0, offline.price
    for (neighbours, weights), mate, own in zip(rows, online.mate, online.price, strict=True):
        if any(own + price[i] < w for i, w in zip(neighbours, weights, strict=True)):
            return False
        if mate != FREE:
            if mate not in neighbours:
                return False
            total += weights[neighbours.index(mate)]
    matched = [i for i in online.mate if i != FREE]
    prices = online.price + price
    is_matching = len(set(matched)) == len(matched)
    return is_matching and min(prices, default=0) >= 0 and total == sum(prices)


def _by_scipy(weighted: WeightedGraph) -> Indices:
    """A matching that is heaviest for the leading bits of the weights."""
    graph, mate = weighted.graph, np.full(len(weighted.graph.online), FREE)
    if not graph.edge_count:
        return mate
    shift = max(weighted._weights.values[-1].bit_length() - _FLOAT_BITS, 0)
    # SciPy takes a zero for no edge, so every weight is raised by one.
    floats = (weighted._numerators >> shift).astype(float) + 1
    shape = len(graph.online), len(graph.offline)
    matrix = csr_array((floats, graph._indices, graph._indptr), shape=shape)
    blocks = list(_blocks(graph))
    for rows, columns in blocks:
        block = matrix[rows][:, columns] if len(blocks) > 1 else matrix
        if len(rows) <= len(columns):
            j, i = _assign(block)
        else:
            i, j = _assign(block.T.tocsr())
        mate[rows[j]] = columns[i]
    return mate


def _blocks(graph: Graph) -> Iterator[tuple[Indices, Indices]]:
    """The rows and columns of parts that no edge joins."""
    height, width = len(graph.online), len(graph.offline)
    if height + width <= _BLOCK:
        yield np.arange(height), np.arange(width)
        return
    starts = np.append(graph._indptr, np.full(width, graph.edge_count))
    edges = np.ones(graph.edge_count), graph._indices + height, starts
    square: csr_array[np.float64] = csr_array(edges, shape=(height + width, height + width))
    _, component = connected_components(square, directed=False)
    block = (np.cumsum(np.bincount(component)) // _BLOCK)[component]
    order = np.argsort(block, kind="stable")
    for vertices in np.split(order, np.flatnonzero(np.diff(block[order])) + 1):
        yield vertices[vertices < height], vertices[vertices >= height] - height


def _assign(matrix: "csr_array[np.float64]") -> tuple[Indices, Indices]:
    """The matched rows and columns. SciPy matches every row, so each gets a column of its own.

    That also keeps the matrix from being square. On a square one, SciPy starts with a bidding
    phase whose time grows with the weights.
    """
    height, width = matrix.shape
    if not matrix.nnz:
        return np.empty(0, np.int64), np.empty(0, np.int64)
    ends = matrix.indptr[1:]
    data = np.insert(matrix.data, ends, 1)
    indices = np.insert(matrix.indices, ends, width + np.arange(height)).astype(np.int32)
    starts = (matrix.indptr + np.arange(height + 1)).astype(np.int32)
    padded = csr_array((data, indices, starts), shape=(height, width + height))
    rows, columns = min_weight_full_bipartite_matching(padded, maximize=True)
    real = columns < width
    return rows[real].astype(np.int64), columns[real].astype(np.int64)

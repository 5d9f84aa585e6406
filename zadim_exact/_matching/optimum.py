"""A maximum matching from SciPy, accepted only with a vertex cover of the same size."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from zadim_exact._graphs.graph import Graph, Indices, ranks


class Optimum(NamedTuple):
    """`mate` is each arrival's offline position, or -1. The two masks are the cover."""

    mate: Indices
    online_cover: NDArray[np.bool_]
    offline_cover: NDArray[np.bool_]

    @property
    def size(self) -> int:
        return int(np.count_nonzero(self.mate >= 0))


def certified_optimum(graph: Graph) -> Optimum:
    """No matching is larger than a vertex cover, so equal sizes prove both optimal."""
    online, offline = len(graph.online), len(graph.offline)
    mate = _maximum_matching(graph)

    # König's construction: walk alternating paths from an extra node, joined to every free
    # arrival. A free offline vertex leads back to that node.
    owner = np.full(offline, online, np.int32)
    owner[mate[mate >= 0]] = np.flatnonzero(mate >= 0)
    heads = np.concatenate([owner[graph._indices], np.flatnonzero(mate < 0)], dtype=np.int32)
    paths = _pattern(np.append(graph._indptr, len(heads)), heads, online + 1)
    unreached = np.ones(online + 1, bool)
    unreached[breadth_first_order(paths, online, return_predecessors=False)] = False
    optimum = Optimum(mate, unreached[:online], ~unreached[owner] & (owner < online))
    if not proves_optimal(graph, optimum):
        raise RuntimeError("SciPy's matching has no vertex cover of its size")
    return optimum


def _maximum_matching(graph: Graph) -> Indices:
    """By Dinic's maximum flow.

    SciPy's own `maximum_bipartite_matching` revisits dead ends, and on a shuffled grid it takes
    exponential time (SciPy 1.17).
    """
    online, offline = len(graph.online), len(graph.offline)
    source, sink = online + offline, online + offline + 1
    # The first phase is greedy in the order of the nodes. With those of low degree first, it
    # leaves far fewer long augmenting paths, which dominate on large graphs.
    rows = np.argsort(np.diff(graph._indptr), kind="stable")
    columns = np.argsort(np.bincount(graph._indices, minlength=offline), kind="stable")
    edges = _pattern(graph._indptr, online + ranks(columns)[graph._indices], source)[rows]
    heads = np.concatenate([edges.indices, np.full(offline, sink), np.arange(online)])
    starts = np.concatenate([edges.indptr, edges.nnz + 1 + np.arange(offline), [len(heads)] * 2])
    flow = maximum_flow(_pattern(starts, heads, sink + 1), source, sink, method="dinic").flow
    used = np.flatnonzero(flow.data[: flow.indptr[online]] > 0)
    mate = np.full(online, -1, np.int64)
    mate[rows[np.searchsorted(flow.indptr, used, "right") - 1]] = columns[
        flow.indices[used] - online
    ]
    return mate


def _pattern(indptr: Indices, indices: NDArray[np.integer], width: int) -> "csr_array[np.int32]":
    parts = np.ones(len(indices), np.int32), indices.astype(np.int32), indptr.astype(np.int32)
    return csr_array(parts, shape=(len(indptr) - 1, width))


def proves_optimal(graph: Graph, optimum: Optimum) -> bool:
    """Whether this is a matching of the graph, with a cover of all its edges of the same size."""
    mate, online_cover, offline_cover = optimum
    degrees = np.diff(graph._indptr)
    return bool(
        np.count_nonzero(np.repeat(mate, degrees) == graph._indices) == optimum.size
        and np.bincount(mate[mate >= 0]).max(initial=0) <= 1
        and (np.repeat(online_cover, degrees) | offline_cover[graph._indices]).all()
        and np.count_nonzero(online_cover) + np.count_nonzero(offline_cover) == optimum.size
    )

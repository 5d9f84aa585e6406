import dataclasses
import pickle
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from zadim_exact._errors import InputError, LimitError
from zadim_exact._graphs.graph import as_graph

neighbour_lists = st.dictionaries(st.integers(-20, 20), st.lists(st.integers(-5, 12)), max_size=8)


def rows(graph):
    return [(label, graph.neighbours(at)) for at, label in enumerate(graph.online)]


@given(neighbour_lists)
def test_neighbours_are_sorted_and_distinct(lists):
    graph = as_graph(lists)
    assert rows(graph) == [(label, tuple(sorted(set(row)))) for label, row in lists.items()]
    assert graph.edge_count == sum(len(set(row)) for row in lists.values())


@given(neighbour_lists, st.integers(0, 9))
def test_reordering_moves_whole_arrivals(lists, seed):
    graph = as_graph(lists)
    shuffled = rows(graph)
    random.Random(seed).shuffle(shuffled)
    assert graph._reordered("file", seed) == graph
    assert rows(graph._reordered("sorted", seed)) == sorted(rows(graph))
    assert rows(graph._reordered("random", seed)) == shuffled


def test_an_unknown_order_is_refused():
    with pytest.raises(InputError, match="file, sorted or random"):
        as_graph([])._reordered("best", 0)


@pytest.mark.parametrize(
    "ordered",
    [
        (-1, "2", np.int64(9), 10),
        ("-3", "007", "7", "10", 10**5000),
        (10, 9, "B", "a", "é"),
        ((1, 2), (1, 3), None),
    ],
    ids=["integers", "long", "text", "other"],
)
def test_offline_labels_are_in_tie_break_order(ordered):
    assert as_graph([reversed(ordered)]).offline == ordered


def test_a_graph_is_an_immutable_value():
    graph = as_graph([["a"], []])
    assert as_graph(graph) is graph
    assert {graph, pickle.loads(pickle.dumps(graph))} == {as_graph({0: {"a"}, 1: ()})}
    assert graph != as_graph([[], ["a"]])
    assert graph.neighbours(-2) == ("a",)
    with pytest.raises(IndexError):
        graph.neighbours(2)
    with pytest.raises(dataclasses.FrozenInstanceError):
        graph.online = ()
    with pytest.raises(ValueError, match="read-only"):
        graph._indices[0] = 1


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_networkx(kind):
    source = kind()
    source.add_nodes_from("zyx", bipartite=0)
    source.add_nodes_from([2, 1, 3], bipartite=1)
    source.add_edges_from([("z", 2), (1, "z"), ("x", 1), ("x", 1)])
    assert rows(as_graph(source)) == [("z", (1, 2)), ("y", ()), ("x", (1,))]
    assert as_graph(source).offline == (1, 2, 3)
    assert as_graph(source, online={"x", "y", "z"}) == as_graph(source)
    assert rows(as_graph(source, online=[1, 2, 3])) == [(1, ("x", "z")), (2, ("z",)), (3, ())]


@pytest.mark.parametrize("form", ["coo", "csr", "csc", "lil", "dok"])
def test_sparse_matrices(form):
    matrix = sparse.coo_array(([5, -1, 1], ([2, 0, 0], [1, 2, 0])), shape=(3, 4)).asformat(form)
    assert rows(as_graph(matrix)) == [(0, (0, 2)), (1, ()), (2, (1,))]
    assert as_graph(matrix).offline == (0, 1, 2, 3)


def test_a_stored_zero_is_an_edge_and_a_repeat_counts_once():
    matrix = sparse.coo_matrix(([0, 1, -1], ([0, 0, 0], [0, 1, 1])))
    assert rows(as_graph(matrix)) == [(0, (0, 1))]


def test_a_huge_shape_is_refused():
    with pytest.raises(LimitError, match="limit of 5,000,000"):
        as_graph(sparse.coo_array((10**10, 2)))


@pytest.mark.parametrize(
    ("source", "online", "message"),
    [
        ([["a"], "bc"], None, "arrival 1 are the single string 'bc'"),
        ({"x": 5}, None, "arrival 'x' are not a list"),
        ([[["a"]]], None, "arrival 0 are not a list"),
        ("edges.txt", None, "read_graph"),
        (np.eye(2), None, "csr_array"),
        ({(1, 2), (1, 3)}, None, "arrival order"),
        (sparse.coo_array([1, 0]), None, "pass a matrix"),
        ([[1]], [0], "leave it out"),
        (nx.path_graph(3), None, "node 0 has no attribute bipartite"),
        (nx.path_graph(3), [0, 1], "two online"),
        (nx.path_graph(3), [0], "two offline"),
        (nx.path_graph(3), [7], "no node"),
        (nx.path_graph(3), [1, 1], "twice"),
        (nx.path_graph(3), "first", "collection of nodes"),
    ],
)
def test_what_is_no_bipartite_graph_is_refused(source, online, message):
    with pytest.raises(InputError, match=message):
        as_graph(source, online=online)

import random
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from zadim_exact import LimitError, analyse_weighted_matching, as_weighted_graph
from zadim_exact._matching.weighted import optimum, prices
from zadim_exact._matching.weighted.prices import FREE, Side, mend
from zadim_exact.strategies import weighted_graphs


def by_trying_all(graph):
    places = range(max(len(graph), 5))
    return max(
        sum(row.get(i, 0) for row, i in zip(graph, mates, strict=False))
        for mates in permutations(places)
    )


def random_graph(generator, side, degree, weight):
    return [{generator.randrange(side): weight() for _ in range(degree)} for _ in range(side)]


@given(weighted_graphs(max_online=5, max_offline=5), st.sampled_from([0, 2**53, 2**70, 10**400]))
def test_opt_is_the_best_of_all_matchings_also_where_floats_see_no_difference(graph, base):
    graph = [{i: base + w for i, w in row.items()} for row in graph]
    assert analyse_weighted_matching(graph).optimum == by_trying_all(graph)


@pytest.mark.parametrize("passes", [0, 100])
def test_any_hint_is_mended(monkeypatch, passes):
    monkeypatch.setattr(prices, "_MOST_PASSES", passes)
    generator = random.Random(1)
    for _ in range(150):
        graph = as_weighted_graph(random_graph(generator, 9, 3, lambda: generator.randrange(9)))
        rows, hint = list(graph._arrivals()), []
        for neighbours, _ in rows:
            hint.append(generator.choice([FREE, *(i for i in neighbours if i not in hint)]))
        assert optimum.proves_optimal(rows, *mend(rows, len(graph.graph.offline), hint))


@pytest.mark.parametrize("block", [8, 2000])
@pytest.mark.parametrize("degree", [1, 2, 6])
def test_scipys_answer_needs_no_mending_where_floats_are_exact(monkeypatch, block, degree):
    monkeypatch.setattr(optimum, "_BLOCK", block)
    monkeypatch.delattr(prices, "_settle")
    generator = random.Random(degree)
    rows = random_graph(generator, 200, degree, lambda: generator.randrange(2**50))
    for graph in (as_weighted_graph([*rows, {}]), as_weighted_graph(rows[:30])):
        assert optimum.certified_optimum(graph).mate == optimum._by_scipy(graph).tolist()


@pytest.mark.parametrize(
    ("mates", "online", "offline", "proved"),
    [
        ([0, 1], [3, 2], [0, 0], True),
        ([1, 0], [3, 2], [0, 0], False),  # The matching is lighter than the prices.
        ([0, 1], [5, 0], [0, 0], False),  # An edge is not covered.
        ([0, 1], [4, 3], [-1, -1], False),
        ([0, 0], [3, 2], [0, 0], False),
        ([0, 2], [3, 2], [0, 0], False),
    ],
)
def test_what_proves_a_matching_heaviest(mates, online, offline, proved):
    rows = [([0, 1], [3, 1]), ([0, 1], [2, 2])]
    assert optimum.proves_optimal(rows, Side(mates, online), Side([], offline)) == proved


def test_an_unproved_optimum_is_never_reported(monkeypatch):
    monkeypatch.setattr(optimum, "_by_scipy", lambda _: np.array([FREE]))
    monkeypatch.setattr(prices, "_settle", lambda *_: None)
    with pytest.raises(RuntimeError, match="do not prove"):
        analyse_weighted_matching([{0: 1}])


def test_only_a_large_connected_part_is_refused():
    apart, chain = ([{j: 1, j + step: 2} for j in range(6000)] for step in (0, 1))
    optimum.require_optimum_in_reach(as_weighted_graph(apart).graph, 5000)
    with pytest.raises(LimitError, match="connected part with about 6,000 online"):
        analyse_weighted_matching(chain, max_work=5000)

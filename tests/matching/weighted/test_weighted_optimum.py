import random
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array

from zadim_exact import (
    LimitError,
    analyse_weighted_matching,
    as_weighted_graph,
    estimate_weighted_matching,
)
from zadim_exact._matching.weighted import optimum, prices
from zadim_exact._matching.weighted.prices import FREE, Side, mend
from zadim_exact._work import DEFAULT_WORK, Budget
from zadim_exact.strategies import weighted_graphs


def by_trying_all(graph):
    places = range(max(len(graph), 5))
    return max(
        sum(row.get(i, 0) for row, i in zip(graph, mates, strict=False))
        for mates in permutations(places)
    )


def enough():
    return Budget(None, DEFAULT_WORK)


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
        assert optimum.proves_optimal(rows, *mend(rows, len(graph.graph.offline), hint, enough()))


@pytest.mark.parametrize("block", [8, 2000])
@pytest.mark.parametrize("degree", [1, 2, 6])
def test_scipys_answer_needs_no_mending_where_floats_are_exact(monkeypatch, block, degree):
    monkeypatch.setattr(optimum, "_BLOCK", block)
    monkeypatch.delattr(prices, "_settle")
    generator = random.Random(degree)
    rows = random_graph(generator, 200, degree, lambda: generator.randrange(2**50))
    for graph in (as_weighted_graph([*rows, {}]), as_weighted_graph(rows[:30])):
        assert optimum.certified_optimum(graph, None).mate == optimum._by_scipy(graph).tolist()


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


@pytest.mark.parametrize("weights", [[2, 1], [1, 2]])
def test_the_prices_must_cover_the_first_edge_and_the_last(weights):
    online = Side([weights.index(1)], [1])
    assert not optimum.proves_optimal([([0, 1], weights)], online, Side([], [0, 0]))


def test_scipy_gets_the_leading_bits_and_each_part_alone(monkeypatch):
    monkeypatch.setattr(optimum, "_BLOCK", 4)
    two_parts = [{0: 10**400, 1: 3 * 10**400}, {2: 10**400}]
    assert optimum._by_scipy(as_weighted_graph(two_parts)).tolist() == [1, 2]
    monkeypatch.setattr(optimum, "_BLOCK", 1)
    assert optimum._by_scipy(as_weighted_graph([{}, {0: 1}])).tolist() == [FREE, 0]
    assert [len(side) for side in optimum._assign(csr_array((1, 1)))] == [0, 0]


def test_an_unproved_optimum_is_never_reported(monkeypatch):
    monkeypatch.setattr(optimum, "_by_scipy", lambda _: np.array([FREE]))
    monkeypatch.setattr(prices, "_settle", lambda *_: None)
    with pytest.raises(RuntimeError, match="do not prove"):
        analyse_weighted_matching([{0: 1}])


HARD_WEIGHTS = {
    "past 2^53": lambda g: 2**53 + g.randrange(3),
    "around 2^63": lambda g: 2**63 + g.randrange(-2, 2),
    "near ties": lambda g: g.randrange(1, 3) + Fraction(g.randrange(3), 10**30),
    "denominators": lambda g: Fraction(g.randrange(1, 10**6), g.randrange(1, 10**6)),
    "huge and tiny": lambda g: g.choice([10**40, 1, 2, Fraction(1, 10**40)]),
    "zeros": lambda g: g.choice([0, 0, 1]),
}


@pytest.mark.parametrize("kind", HARD_WEIGHTS)
@pytest.mark.parametrize("by_scipy", [True, False])
def test_hard_weights_by_either_method(monkeypatch, kind, by_scipy):
    if not by_scipy:
        monkeypatch.setattr(optimum, "_CELLS_PER_STEP", Fraction(1, 1000))
        monkeypatch.delattr(optimum, "_by_scipy")
    generator = random.Random(kind)
    for _ in range(4):
        graph = random_graph(generator, 5, 3, lambda: HARD_WEIGHTS[kind](generator))
        assert analyse_weighted_matching(graph).optimum == by_trying_all(graph)


@pytest.fixture
def slow_scipy(monkeypatch):
    """A connected part of 40 vertices a side then takes SciPy 3,200 steps."""
    monkeypatch.setattr(optimum, "_CELLS_PER_STEP", 1)
    monkeypatch.setattr(optimum, "_BLOCK", 2)


def estimate(graph, **options):
    return estimate_weighted_matching(graph, samples=1, **options)


@pytest.mark.usefixtures("slow_scipy")
@pytest.mark.parametrize("analyse", [analyse_weighted_matching, estimate])
def test_past_scipys_limit_only_a_large_dense_part_is_refused(analyse):
    chain = [{j: 1, j + 1: 2} for j in range(40)]
    small_parts = [{j // 4 * 4 + i: 1 for i in range(4)} for j in range(40)]
    band = [{(j + i) % 40: 1 for i in range(6)} for j in range(40)]
    assert analyse(chain, max_work=700).optimum == 80
    assert analyse(small_parts, max_work=700).optimum == 40
    with pytest.raises(LimitError, match=r"part with about 40 online and 40 offline.*--max-work"):
        analyse([{-1: 1}, *band], max_work=700)


@pytest.mark.usefixtures("slow_scipy")
def test_long_paths_go_to_scipy_or_are_refused():
    # Each arrival searches the whole chain before it.
    chain = as_weighted_graph([{j: 1000, j + 1: 999} if j else {1: 1000} for j in range(40)])
    assert optimum.sparse_optimum(chain, None) is None
    with pytest.raises(LimitError, match="connected part"):
        optimum.sparse_optimum(chain, 1000)


def test_mending_is_refused_past_the_limit():
    generator = random.Random(1)
    graph = random_graph(generator, 20, 6, lambda: 2**70 + generator.randrange(99))
    with pytest.raises(LimitError, match=r"Hungarian method.*--max-work"):
        analyse_weighted_matching(graph, max_work=20)
    assert analyse_weighted_matching(graph).optimum > 19 * 2**70

import random
from fractions import Fraction
from itertools import permutations, product

import networkx
import numpy as np
import pytest
import scipy.sparse
import selectors_for_tests as odd
from hypothesis import given
from hypothesis import strategies as st

from zadim_exact import (
    InputError,
    LimitError,
    TwoChoiceGreedy,
    analyse_matching,
    as_graph,
    estimate_matching,
    hard_instance,
    load_selector,
    sample_matching,
    selector,
    solve_ratio_lp,
    unselected_probabilities,
)
from zadim_exact._matching.optimum import certified_optimum, proves_optimal
from zadim_exact.strategies import graphs

TIE_BREAKS = st.sampled_from(["smallest", "largest"])


def plain_candidates(graph, tie_break):
    """Algorithm 1 as the paper states it."""
    k, rounds = {}, []
    for neighbours in graph:
        finite = {i: k.get(i, 0) for i in neighbours if k.get(i, 0) is not None}
        best = sorted(
            (i for i in finite if finite[i] == min(finite.values())), reverse=tie_break == "largest"
        )
        rounds.append(tuple(best[:2]))
        for i in best[:2]:
            k[i] = finite[i] + 1 if len(best) > 1 else None
    return rounds


@given(
    graphs(max_online=4, max_offline=4),
    TIE_BREAKS,
    st.sampled_from([("ocs", 3), ("independent", 1)]),
)
def test_expected_size_is_the_mean_over_all_random_bits(graph, tie_break, choice):
    rule, rounds = load_selector(choice[0]), plain_candidates(graph, tie_break)
    bits = choice[1] * sum(len(candidates) == 2 for candidates in rounds)
    total = 0
    for string in product((0, 1), repeat=bits):
        tape, tau, matched = odd.Tape(string), [rule.initial] * 4, set()
        for candidates in filter(None, rounds):
            pick = 0
            if len(candidates) == 2:
                a, b = candidates
                pick, tau[a], tau[b] = rule(tau[a], tau[b], tape)
            matched.add(candidates[pick])
        total += len(matched)
    report = analyse_matching(graph, selector=rule, tie_break=tie_break)
    assert report.expected == Fraction(total, 2**bits)


dense_graphs = st.lists(st.sets(st.integers(0, 5), min_size=4).map(list), max_size=25)


@given(
    dense_graphs | graphs(max_online=14),
    TIE_BREAKS,
    st.sampled_from(["ocs", "independent", "improved", "semi", odd.lopsided]),
)
def test_each_vertex_has_the_chance_that_the_engines_give(graph, tie_break, rule):
    rounds = plain_candidates(graph, tie_break)
    pairs = [candidates for candidates in rounds if len(candidates) == 2]
    never = unselected_probabilities(pairs, selector=rule, engine="states")
    never |= {candidates[0]: 0 for candidates in rounds if len(candidates) == 1}
    report = analyse_matching(graph, selector=rule, tie_break=tie_break)
    chances = report.match_probabilities()
    assert chances == {i: 1 - never.get(i, 1) for row in graph for i in row}
    assert report.expected == sum(chances.values())
    assert report.dual_feasible is (None if rule is odd.lopsided else True)


@given(graphs(max_online=12), TIE_BREAKS, st.integers(0, 9))
def test_the_online_object_is_algorithm_1(graph, tie_break, seed):
    greedy = TwoChoiceGreedy(seed=seed, tie_break=tie_break)
    decisions = [greedy.arrive(row) for row in graph]
    assert [d.candidates for d in decisions] == plain_candidates(graph, tie_break)
    for d in decisions:
        assert d.kind == ("unmatched", "deterministic", "randomized")[len(d.candidates)]
        assert d.choice in (d.candidates or [None])
    matching = greedy.matching
    assert all(i in graph[j] for j, i in matching.items())
    assert sorted(matching.values()) == sorted({d.choice for d in decisions} - {None})
    assert matching == sample_matching(graph, seed=seed, tie_break=tie_break)


def test_the_offline_side_decides_how_labels_compare():
    assert TwoChoiceGreedy().arrive(["10", "9", "8"]).candidates == ("8", "9")
    greedy = TwoChoiceGreedy(["10", "9", "8", "x"])
    assert greedy.arrive(["10", "9", "8"]).candidates == ("10", "8")
    for bad in (["y"], "x", [[]]):
        with pytest.raises(InputError):
            greedy.arrive(bad)
    assert greedy.arrive(["9", "10"]).choice == "9"


@given(graphs(max_online=5, max_offline=5))
def test_the_optimum_is_the_best_assignment(graph):
    best = max(
        sum(i in row for i, row in zip(order, graph, strict=False))
        for order in permutations(range(5))
    )
    assert analyse_matching(graph).optimum == best


def test_a_shuffled_grid_finishes():
    """SciPy's Hopcroft-Karp does not, which is why the optimum comes from a flow."""
    generator, side = random.Random(1), 200
    names = generator.sample(range(side**2), side**2)
    rows = [
        [
            names[a * side + b]
            for a, b in ((x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1))
            if 0 <= a < side > b >= 0
        ]
        for x, y in product(range(side), repeat=2)
    ]
    generator.shuffle(rows)
    assert certified_optimum(as_graph(rows)).size == side**2


def test_a_false_optimum_is_not_certified():
    graph = as_graph([[0, 1], [0], [0]])
    good = certified_optimum(graph)
    assert proves_optimal(graph, good)
    for change in (
        {"mate": np.array([1, -1, -1])},  # smaller than the cover
        {"mate": np.array([-1, 0, 0])},  # no matching
        {"mate": np.array([0, 1, -1])},  # no edge
        {"online_cover": np.array([True, True, False]), "offline_cover": np.zeros(2, bool)},
    ):
        assert not proves_optimal(graph, good._replace(**change))


def test_all_inputs_give_one_report():
    rows = [[0, 1, 2], [0, 1], [2], [1, 0]]
    network = networkx.Graph()
    network.add_nodes_from("wxyz", bipartite=0)
    network.add_nodes_from(range(3), bipartite=1)
    network.add_edges_from((j, i) for j, row in zip("wxyz", rows, strict=True) for i in row)
    matrix = scipy.sparse.csr_array([[int(i in row) for i in range(3)] for row in rows])
    assert analyse_matching(rows) == analyse_matching(network) == analyse_matching(matrix)
    assert analyse_matching(rows).expected == 3 - 2 * Fraction(3, 32)


@pytest.mark.parametrize("depth", range(1, 5))
def test_example_1(depth):
    graph = hard_instance("example-1", depth=depth)
    report = analyse_matching(graph, selector="independent", tie_break="largest")
    assert (report.expected, report.optimum) == (Fraction(3**depth + 1, 2), 3**depth)
    assert (report.guarantee, report.dual) == (Fraction(1, 2), report.expected)


def test_perfect_correlation_matches_5_of_9_as_a_thought_experiment():
    graph = hard_instance("perfect-tight")
    report = analyse_matching(graph, selector="perfect", tie_break="largest")
    assert (report.expected, report.optimum, report.guarantee) == (5, 9, Fraction(5, 9))
    assert report.thought_experiment
    with pytest.raises(InputError, match="thought experiment"):
        sample_matching(graph, selector="perfect")
    with pytest.raises(InputError, match="thought experiment"):
        TwoChoiceGreedy(selector="perfect")


def test_the_tight_family():
    ratios = [analyse_matching(hard_instance("ocs-tight", depth=d)).ratio for d in range(1, 7)]
    assert list(map(str, ratios)) == [
        "2/3",
        "5/9",
        "25/48",
        "661/1296",
        "31519/62208",
        "15727/31104",
    ]


@pytest.mark.parametrize(
    ("options", "guarantee"),
    [
        ({}, "49/97"),
        ({"kmax": 7}, "217186319/429981696"),
        ({"selector": "independent", "kmax": "inf"}, "1/2"),
        ({"selector": "improved"}, "199/391"),
    ],
)
def test_guarantees(options, guarantee):
    report = analyse_matching([[0, 1]] * 12 + [[0, 2], [0], [0]], **options)
    assert report.guarantee == Fraction(guarantee)
    assert report.expected >= report.primal >= report.dual >= report.guarantee * report.optimum


def test_semi_has_a_guarantee_on_deep_graphs():
    report = analyse_matching([[0, 1]] * 40, selector="semi")
    assert round(report.guarantee, 6) == Fraction("0.536263")


def test_a_solution_of_ones_own_is_checked():
    best = solve_ratio_lp(kmax=2)
    solution = {
        "ratio": best.optimum,
        "delta_alpha": [*map(best.delta_alpha, range(3))],
        "beta": [*map(best.beta, range(3))],
    }
    graph = hard_instance("ocs-tight", depth=3)
    assert analyse_matching(graph, solution=solution).guarantee == best.optimum
    report = analyse_matching(graph, solution=solution | {"ratio": "0.51"})
    assert (report.dual_feasible, report.guarantee) == (False, None)
    assert "after arrival 1" in report.failure
    with pytest.raises(TypeError):
        analyse_matching(graph, solution=solution | {"ratio": 0.5})


def test_an_estimate_is_near_the_expectation():
    graph = hard_instance("ocs-tight", depth=3)
    estimate = estimate_matching(graph, samples=1500)
    assert abs(estimate.mean_size - analyse_matching(graph).expected) < Fraction(1, 6)


def test_limits():
    with pytest.raises(LimitError, match="40,000 times"):
        analyse_matching([[0, 1]] * 40_000)
    for family in ("example-1", "perfect-tight", "ocs-tight"):
        with pytest.raises(LimitError, match="--depth"):
            hard_instance(family, depth=10**9)


def test_pasts_that_differ_only_in_the_order_of_a_pair_share_no_sweep():
    rule = selector(initial=None)(lambda a, b, coins: (coins.bernoulli("1/3"), a, b))
    report = analyse_matching([[0, 1]], selector=rule)
    assert report.match_probabilities() == {0: Fraction(2, 3), 1: Fraction(1, 3)}

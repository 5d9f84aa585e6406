"""Whole answers on small sequences, worked out by hand."""

import random
from dataclasses import replace
from fractions import Fraction as F

import pytest
from selectors_for_tests import follower, tires

from zadim_exact import (
    InputError,
    LimitError,
    estimate_unselected,
    find_violation,
    probability_report,
    sample_picks,
    selector,
    unselected_probabilities,
)
from zadim_exact._bounds import SEMI
from zadim_exact._probability import arcs
from zadim_exact._probability.dependence import ex_ante, ex_post
from zadim_exact._probability.ordering import _grow
from zadim_exact._probability.sequence import PairSequence
from zadim_exact._search.enumeration import star

PAIRS = [("a", "b"), ("a", "c"), ("c", "a")]
first_always = selector(initial=0)(lambda a, b, coins: (0, a, b))


def test_a_report_has_every_element():
    report = probability_report(PAIRS)
    assert report.rounds == {"a": 3, "b": 1, "c": 2}
    assert report.unselected == {"a": F(13, 128), "b": F(1, 2), "c": F(7, 32)}
    assert report.bound == {"a": F(7, 64), "b": F(1, 2), "c": F(15, 64)}
    assert arcs.in_order_of_time(PairSequence(PAIRS), range(3)) == F(13, 128)
    assert unselected_probabilities([], engine="bits") == {}


def test_the_bound_of_semi_is_written_out_up_to_16_rounds():
    def bound(k):
        return probability_report(star(k), selector="semi", elements=[0]).bound[0]

    assert (bound(16), bound(17)) == (F(2, 2**2**16), None)


@pytest.mark.parametrize("odds", [("1/2", "1/3"), ("1/3", "1/2"), ("1/4", "1/3"), ("1/3", "1/5")])
def test_outcomes_with_unlike_denominators_add_up(odds):
    @selector(initial=0)
    def rule(first, second, coins):
        return (coins.bernoulli(odds[0]) or coins.bernoulli(odds[1])), first + 1, second

    expected = (1 - (1 - F(odds[0])) * (1 - F(odds[1]))) ** 3
    for engine in ("bits", "states"):
        assert unselected_probabilities(star(3), selector=rule, engine=engine)[0] == expected


def test_sampling_plays_and_counts_every_round_of_every_run():
    assert sample_picks(PAIRS, selector=first_always) == ["a", "a", "c"]
    for samples in (1, 3):
        shares = estimate_unselected(PAIRS, selector=first_always, samples=samples, only_rounds=[3])
        assert shares == {"a": 1, "b": 1, "c": 0}
    with pytest.raises(InputError, match="at least 1"):
        estimate_unselected(PAIRS, samples=0)
    with pytest.raises(LimitError, match="lower --samples"):
        estimate_unselected(PAIRS, samples=30, max_work=100)


def test_the_dependence_graphs_have_every_arc():
    sequence = PairSequence(PAIRS)
    assert ex_ante(sequence) == [(0, 1, 0), (1, 2, 2), (1, 2, 0)]
    realised = {arc for seed in range(100) for arc in ex_post(sequence, seed).arcs}
    assert realised == set(ex_ante(sequence))


@pytest.mark.parametrize("seed", range(20))
def test_an_order_for_the_sweep_has_every_node_once(seed):
    draw, neighbours = random.Random(seed), [set() for _ in range(9)]
    for u, v in (draw.sample(range(9), 2) for _ in range(seed)):
        neighbours[u].add(v)
        neighbours[v].add(u)
    assert sorted(_grow(neighbours, draw.randrange(9), 1)) == list(range(9))


@pytest.mark.parametrize(
    ("pairs", "options", "witness"),
    [
        (star(5), {}, None),
        (star(20), {"selector": "semi"}, None),
        (star(3), {"selector": "independent"}, None),
        (star(3), {"gamma": "1/15"}, (2, "15/64", 2, 0, "7/30")),
        (star(3), {"selector": follower}, (2, "17/64", 2, 0, "15/64")),
        (star(9), {"selector": tires, "gamma": 0}, (8, "1/128", 8, 0, "1/256")),
        (PAIRS, {"selector": first_always}, (1, 1, 1, "b", "1/2")),
        (PAIRS[:1], {"selector": replace(first_always, _bound=SEMI)}, (1, 1, 1, "b", "1/2")),
        # Element 0 breaks the bound too, but later.
        ([(0, 1), (2, 3), (4, 3), (0, 5)], {"selector": follower}, (2, "17/64", 3, 3, "15/64")),
        # A chance of 0 can still be above a bound.
        ([(0, 1), (0, 1), (0, 2)], {"selector": "semi", "gamma": 1}, (3, 0, 3, 0, "-1/8")),
    ],
)
def test_the_shortest_prefix_that_breaks_a_bound(pairs, options, witness):
    found = find_violation(pairs, **options)
    if witness is None:
        assert found is None
    else:
        k, unselected, length, element, bound = witness
        assert (found.k, found.unselected, found.bound) == (k, F(unselected), F(bound))
        assert (found.pairs, found.element) == (tuple(pairs[:length]), element)

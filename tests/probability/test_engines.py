import random
from fractions import Fraction
from itertools import combinations, product
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st
from selectors_for_tests import Tape, copy_of_ocs, lopsided, uneven_coins

from zadim_exact import (
    InputError,
    LimitError,
    estimate_unselected,
    f,
    load_selector,
    probability_report,
    sample_picks,
    selector,
    unselected_probabilities,
)
from zadim_exact._probability import arcs
from zadim_exact._probability.dependence import ex_ante, ex_post
from zadim_exact._probability.ordering import narrow_order
from zadim_exact._probability.sequence import PairSequence
from zadim_exact._probability.states import Sweeper
from zadim_exact._search.enumeration import sequences, star
from zadim_exact.strategies import pair_sequences, runs

SMALL = [
    (star(2), None, "15/64"),
    (star(3), None, "7/64"),
    (star(6), None, "2911/262144"),
    ([(0, 1)] * 2, None, "7/32"),
    ([(0, 1)] * 3, None, "3/32"),
    ([(0, 1)] * 6, None, "239/32768"),
    (star(5), [1, 2, 4, 5], "225/4096"),
]
NESTED = [(star(4) * 2, None, "28917/16777216"), (star(8) * 2, None, "382248921/140737488355328")]


def g(k):
    return f(k) / 2**k


def never(pairs, **options):
    return unselected_probabilities(pairs, elements=[0], **options)[0]


@pytest.mark.parametrize(
    ("engine", "pairs", "only_rounds", "value"),
    [("bits", *row) for row in SMALL]
    + [(engine, *row) for engine in ("states", "arcs", "auto") for row in SMALL + NESTED],
)
def test_reference_values(engine, pairs, only_rounds, value):
    assert never(pairs, only_rounds=only_rounds, engine=engine) == Fraction(value)


@pytest.mark.parametrize("pairs", [[(0, 1), (1, 0), (2, 0)], [(0, 1), (1, 2), (0, 2), (0, 1)]])
def test_bits_is_algorithm_2_on_every_string_of_bits(pairs):
    ocs, missed = load_selector("ocs"), dict.fromkeys(range(3), 0)
    for bits in product((0, 1), repeat=3 * len(pairs)):
        tape, tau, picked = Tape(bits), [ocs.initial] * 3, set()
        for a, b in pairs:
            pick, tau[a], tau[b] = ocs(tau[a], tau[b], tape)
            picked.add((a, b)[pick])
        for element in missed.keys() - picked:
            missed[element] += Fraction(1, 8 ** len(pairs))
    assert unselected_probabilities(pairs, engine="bits") == missed


@given(pair_sequences(min_rounds=1, max_rounds=4), st.data())
def test_bits_and_states_agree_for_any_selector(pairs, data):
    rule = data.draw(
        st.sampled_from(["ocs", "independent", "improved:1/3", "semi", lopsided, uneven_coins])
    )
    only = data.draw(st.none() | st.sets(st.integers(1, len(pairs))))
    by = {
        engine: unselected_probabilities(pairs, selector=rule, only_rounds=only, engine=engine)
        for engine in ("bits", "states")
    }
    assert by["bits"] == by["states"]


@given(pair_sequences(min_rounds=1, max_rounds=14), st.data())
def test_states_and_arcs_agree(pairs, data):
    only = data.draw(st.none() | st.sets(st.integers(1, len(pairs))))
    by_arcs = unselected_probabilities(pairs, only_rounds=only, engine="arcs")
    assert by_arcs == unselected_probabilities(pairs, only_rounds=only, engine="states")


@given(pair_sequences(max_rounds=40, max_elements=8))
def test_lemma_9(pairs):
    for element, chance in unselected_probabilities(pairs).items():
        assert chance <= g(sum(element in pair for pair in pairs))


@given(pair_sequences(min_rounds=1, max_rounds=25), st.data())
def test_lemma_10(pairs, data):
    element = data.draw(st.sampled_from(pairs[0]))
    chosen = data.draw(runs(pairs, element))
    own = [t for t, pair in enumerate(pairs, 1) if element in pair]
    assert all(run == own[own.index(run[0]) :][: len(run)] for run in chosen)
    report = probability_report(pairs, only_rounds=[t for run in chosen for t in run])
    assert (
        report.unselected[element] <= report.bound[element] <= prod(g(len(run)) for run in chosen)
    )


@given(
    pair_sequences(max_rounds=10),
    st.permutations("abcdef"),
    st.randoms(),
    st.sampled_from(["arcs", "states"]),
)
def test_renaming_and_swapping_change_nothing(pairs, names, generator, engine):
    changed = [generator.sample([names[a], names[b]], 2) for a, b in pairs]
    before = unselected_probabilities(pairs, engine=engine)
    assert unselected_probabilities(changed, engine=engine) == {
        names[x]: p for x, p in before.items()
    }


@given(st.lists(st.sampled_from(list(combinations(range(7), 2))), max_size=9))
def test_the_sweep_sums_over_all_matchings(edges):
    plain = sum(
        Fraction(-1, 16) ** size
        for size in range(4)
        for chosen in combinations(edges, size)
        if len({node for edge in chosen for node in edge}) == 2 * size
    )
    assert Fraction(arcs._matching_sum(7, edges), 4**7) == plain


@pytest.mark.parametrize("seed", range(5))
def test_a_chosen_order_gives_the_answer_of_the_order_of_time(seed):
    pairs = [*star(11), *random.Random(seed).sample(star(11), 11)]
    edges = arcs.arcs_among(PairSequence(pairs), range(22))
    plan = narrow_order(22, edges)
    assert plan.arcs != edges
    assert arcs._matching_sum(22, plan.arcs) == arcs._matching_sum(22, edges)


@pytest.mark.parametrize("pairs", [star(200) * 2, star(200) * 3, star(200) + star(200)[::-1]])
def test_narrow_graphs_take_few_steps(pairs):
    assert 0 < never(pairs, max_work=200_000) < g(len(pairs))


def test_states_skips_what_cannot_matter_yet():
    pairs = [(i, -i) for i in range(1, 41)] + list(star(40))
    assert never(pairs, engine="states", max_work=100_000) == g(40)


@pytest.mark.parametrize(
    ("engine", "max_work", "reason"),
    [("auto", None, "width"), ("bits", None, "every outcome"), ("states", 200_000, "track")],
)
def test_a_wide_sequence_is_refused_with_the_reason(engine, max_work, reason):
    pairs = [*star(400), *random.Random(1).sample(star(400), 400)]
    with pytest.raises(LimitError, match=f"{reason}.*--max-work"):
        unselected_probabilities(pairs, engine=engine, max_work=max_work)


def test_arcs_is_for_the_built_in_algorithm_2_alone():
    for rule in ("independent", "improved", copy_of_ocs):
        assert probability_report(star(2), selector=rule).engine == "states"
        with pytest.raises(InputError, match="built-in ocs only"):
            never(star(2), selector=rule, engine="arcs")


def test_a_bound_is_given_only_where_it_is_promised():
    def bound(rule, only=None, k=3):
        return probability_report(star(k), selector=rule, only_rounds=only).bound[0]

    assert bound("ocs", [1, 3]) == Fraction(1, 4)
    assert bound("improved") == Fraction(25, 256)
    assert bound("semi", [1, 2]) == Fraction(1, 8)
    assert bound("semi", [2, 3]) is bound("semi", k=20) is bound(copy_of_ocs) is None


@pytest.mark.parametrize(
    ("pairs", "options", "message"),
    [
        ([(1, 1)], {}, "round 1 offers 1 twice"),
        ([(1, 2), (1, 2, 3)], {}, "round 2"),
        (["ab"], {}, "round 1"),
        ([([], 1)], {}, "hashable"),
        ("ab", {}, "list of pairs"),
        ([(1, 2)], {"elements": [3]}, "in no round"),
        ([(1, 2)], {"elements": 1}, "takes a list"),
        ([(1, 2)], {"only_rounds": [0]}, "at least 1"),
        ([(1, 2)], {"only_rounds": range(1, 10**15)}, "no round 2"),
        ([(1, 2)], {"engine": "fast"}, "unknown engine"),
    ],
)
def test_bad_questions(pairs, options, message):
    with pytest.raises(InputError, match=message):
        unselected_probabilities(pairs, **options)


@pytest.mark.parametrize("rule", ["ocs", "improved:1/3", uneven_coins])
def test_sampling_is_seeded_and_near_the_exact_answer(rule):
    pairs = [(0, 1), (0, 1), (2, 0)]
    assert sample_picks(pairs * 9, selector=rule, seed=5) == sample_picks(
        pairs * 9, selector=rule, seed=5
    )
    assert sample_picks(pairs * 9, selector=rule, seed=5) != sample_picks(
        pairs * 9, selector=rule, seed=6
    )
    estimate = estimate_unselected(pairs, selector=rule, samples=8000)
    for element, chance in unselected_probabilities(pairs, selector=rule).items():
        assert abs(estimate[element] - chance) < Fraction(1, 60)


@given(pair_sequences(min_rounds=8, max_rounds=30, max_elements=3), st.integers(0, 99))
def test_realised_arcs_are_disjoint_and_pick_their_element_once(pairs, seed):
    sequence = PairSequence(pairs)
    run = ex_post(sequence, seed)
    assert set(run.arcs) <= set(ex_ante(sequence))
    assert len({t for arc in run.arcs for t in arc[:2]}) == 2 * len(run.arcs)
    for tail, head, element in run.arcs:
        assert [run.picks[tail], run.picks[head]].count(element) == 1


@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize("outcome", [0, 1])
def test_a_memory_on_one_side_and_one_outcome_is_followed(side, outcome):
    @selector(initial=False)
    def rule(first, second, coins):
        pick, marks = int(first) if first or second else coins.flip(), [False, False]
        marks[side] = coins.flip() == outcome
        return pick, *marks

    pairs = [(1, 0) if side else (0, 1), (0, 2)]
    assert never(pairs, selector=rule, engine="states", only_rounds=[2]) == Fraction(3, 4)


def test_a_shared_sweep_is_the_elements_own():
    sweeper = Sweeper(uneven_coins, None)
    for pairs in sequences(2, ordered=True):
        plain = unselected_probabilities(pairs, selector=uneven_coins, engine="bits")
        assert {x: sweeper.chances(PairSequence(pairs), x)[-1] for x in plain} == plain

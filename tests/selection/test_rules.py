"""Each built-in selector's table is its rule, stated here a second time and with no coins.

A rule gives (pick, new first state, new second state, chance) for two states.
"""

from collections import Counter
from fractions import Fraction as F
from functools import partial
from itertools import product

import pytest
import selectors_for_tests as odd

from zadim_exact import InputError, LimitError, f, load_selector, selector
from zadim_exact._selection.renaming import is_table_of
from zadim_exact._selection.table import closed_table, table_within
from zadim_exact._selection.transitions import Move, Transitions
from zadim_exact._work import DEFAULT_WORK, Budget

U, WON, LOST = "unknown", "matched", "unmatched"
OBLIVIOUS = [(0, WON, U), (1, LOST, U), (0, U, LOST), (1, U, WON)]


def oblivious_or_adaptive(p, advice):
    """An adaptive step takes one of the picks in `advice`, and resets both states."""
    adaptive = [(pick, U, U, (1 - p) / len(advice)) for pick in advice]
    return [(*outcome, p / 4) for outcome in OBLIVIOUS] + adaptive


def algorithm_2(first, second):
    by_first = {WON: [1, 1], LOST: [0, 0], U: [0, 1]}[first]
    by_second = {WON: [0, 0], LOST: [1, 1], U: [0, 1]}[second]
    return oblivious_or_adaptive(F(1, 2), by_first + by_second)


def improved(p, first, second):
    advice = {WON: [1], LOST: [0], U: []}[first] + {WON: [0], LOST: [1], U: []}[second]
    return oblivious_or_adaptive(F(p), advice or [0, 1])


def credit(first, second):
    if first == second:
        return [(*o, F(1, 4)) for o in [(0, -1, 0), (0, 0, 1), (1, 1, 0), (1, 0, -1)]]
    if (first, second) == (1, -1):
        return [(0, 0, 0, 1)]
    if (first, second) == (0, -1):
        eighths = [(0, -1, 0), (0, -1, -1), (1, 1, 0), (1, 1, -1)]
        return [(0, 0, 0, F(1, 4)), (0, 0, 1, F(1, 4)), *((*o, F(1, 8)) for o in eighths)]
    if (first, second) == (0, 1):
        return [(1 - pick, -a, -b, p) for pick, a, b, p in credit(0, -1)]
    return [(1 - pick, b, a, p) for pick, a, b, p in credit(second, first)]


def semi(cap, first, second):
    (waits_a, a), (waits_b, b) = first, second
    first_wins = (0, (False, min(a + 1, cap)), (waits_b, min(b + 1, cap)))
    second_wins = (1, (waits_a, min(a + 1, cap)), (False, min(b + 1, cap)))
    if waits_a != waits_b:
        return [(*(first_wins if waits_a else second_wins), 1)]
    if a != b:
        return [(*(first_wins if a > b else second_wins), 1)]
    return [(*first_wins, F(1, 2)), (*second_wins, F(1, 2))]


RULES = {
    "ocs": (U, algorithm_2),
    "independent": (None, lambda a, b: [(0, a, b, F(1, 2)), (1, a, b, F(1, 2))]),
    "credit": (0, credit),
    "improved": (U, partial(improved, "1/2")),
    **{f"improved:{p}": (U, partial(improved, p)) for p in ("0", "1/3", "5/7", "1")},
    "semi": ((True, 0), partial(semi, 99)),
    **{f"semi:{cap}": ((True, 0), partial(semi, cap)) for cap in (1, 3)},
}


@pytest.mark.parametrize("name", RULES)
def test_the_table_is_the_rule(name):
    (initial, stated), rule = RULES[name], load_selector(name)
    table = Transitions(rule, Budget(None, DEFAULT_WORK))
    states = table.states
    assert (rule.name, states) == (name, [initial])
    for newest in range(8):
        for s, t in product(range(min(newest + 1, len(states))), repeat=2):
            expected = Counter()
            for *outcome, chance in stated(states[s], states[t]):
                expected[tuple(outcome)] += chance
            found = {(pick, states[a], states[b]): p for pick, a, b, p in table.moves(s, t)}
            assert found == +expected
            assert table.is_symmetric(s, t)
            assert table.chance_of_second(s, t) == sum(p for o, p in found.items() if o[0])


def recurrence(gamma):
    return [f(k, gamma) / 2**k for k in range(11)]


def capped(cap):
    bound = [F(1)]
    for k in range(10):
        bound.append(bound[-1] / 2**2 ** min(k, cap))
    return bound


@pytest.mark.parametrize(
    ("name", "first_rounds", "runs", "gamma"),
    [
        ("ocs", recurrence("1/16"), recurrence("1/16"), F(1, 16)),
        ("improved:1/3", recurrence("11/108"), recurrence("11/108"), F(11, 108)),
        (
            "credit",
            [1, *(F(3, 8) ** k / 2 for k in range(10))],
            [1, *(F(101, 248) ** k / 2 for k in range(10))],
            F(23, 124),
        ),
        ("semi", capped(99), None, None),
        ("semi:1", capped(1), None, None),
        ("semi:3", capped(3), None, None),
        ("semi:9", capped(7), None, None),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_each_promises(name, first_rounds, runs, gamma):
    rule = load_selector(name)
    assert rule._bound.values(11) == first_rounds
    assert (rule._run_bound and rule._run_bound.values(11)) == runs
    assert (rule._gamma, rule._is_full_ocs) == (gamma, runs is not None)


def test_improved_is_named_for_its_p():
    assert [load_selector(f"improved:{p}").name for p in ("0.5", "0.4")] == [
        "improved",
        "improved:2/5",
    ]


def test_a_cap_is_named_in_its_bound_and_parameters_are_checked():
    assert str(load_selector("semi:3")._bound).endswith("2^-8 a round past k = 4")
    for name, problem in [
        ("improved:-1/9", "is a probability"),
        ("improved:10/9", "is a probability"),
        ("semi:0", "at least 1"),
        ("semi:x", "a count"),
        ("ocs:1", "unknown selector"),
        ("perfect", "thought experiment"),
    ]:
        with pytest.raises(InputError, match=problem):
            load_selector(name)


def counter(modulus):
    return selector(initial=0)(lambda a, b, coins: (coins.flip(), (a + 1) % modulus, b))


def test_a_table_holds_every_pair_of_states_up_to_its_limit():
    half = F(1, 2)
    assert closed_table(counter(3)).moves == tuple(
        tuple(((0, (s + 1) % 3, t, half), (1, (s + 1) % 3, t, half)) for t in range(3))
        for s in range(3)
    )
    assert len(table_within(counter(3), 3, None)) == 3
    assert table_within(counter(3), 2, None) is None
    with pytest.raises(LimitError, match="more than 16 states"):
        closed_table(counter(17))


@pytest.mark.parametrize("met", [(0, 1), (1, 0), (1, 1)])
def test_a_state_that_only_one_meeting_gives_is_found(met):
    rule = selector(initial=0)(lambda a, b, coins: (0, 2 if (a, b) == met else 1, 1))
    assert closed_table(rule).labels == ("0", "1", "2")


def changed_at(place):
    """A symmetric selector of three states, but for the pick at one pair of states."""

    @selector(initial=0)
    def rule(first, second, coins):
        return (0 if (first, second) == place else coins.flip()), (first + 1) % 3, (second + 1) % 3

    return rule


def test_one_cell_decides_symmetry_and_whose_table_it_is():
    plain = closed_table(changed_at(None))
    assert plain.is_symmetric()
    assert is_table_of(changed_at(None), plain.moves, None)
    for place in product(range(3), repeat=2):
        assert not closed_table(changed_at(place)).is_symmetric()
        assert not is_table_of(changed_at(place), plain.moves, None)
    assert not closed_table(odd.marks_the_second).is_symmetric()


def test_a_table_is_a_selectors_under_any_renaming_that_keeps_the_initial_state():
    rule = load_selector("credit")
    moves = closed_table(rule).moves

    def renamed(new):
        old = [new.index(s) for s in range(3)]
        return [
            [[Move(pick, new[a], new[b], p) for pick, a, b, p in moves[s][t]] for t in old]
            for s in old
        ]

    assert is_table_of(rule, renamed([0, 2, 1]), None)
    assert not is_table_of(rule, renamed([1, 0, 2]), None)
    assert not is_table_of(load_selector("independent"), moves, None)
    assert not is_table_of(rule, closed_table(load_selector("independent")).moves, None)
    halves = [[[m._replace(probability=m[3] / 2) for m in c * 2] for c in row] for row in moves]
    assert is_table_of(rule, halves, None)


@pytest.mark.parametrize(
    ("draw", "chances"),
    [
        (lambda coins: coins.bernoulli(0), {False: 1}),
        (lambda coins: coins.bernoulli(1), {True: 1}),
        (lambda coins: coins.bernoulli("2/7"), {False: F(5, 7), True: F(2, 7)}),
        (lambda coins: coins.choice("abb"), {"a": F(1, 3), "b": F(2, 3)}),
        (lambda coins: coins.flip() and coins.choice([1, 2]), {0: F(1, 2), 1: 0.25, 2: 0.25}),
        (lambda coins: sum(coins.choice([1]) for _ in range(64)), {64: 1}),
    ],
)
def test_each_kind_of_coin_has_its_chances(draw, chances):
    rule = selector(initial=None)(lambda a, b, coins: (0, draw(coins), b))
    table = Transitions(rule, Budget(None, DEFAULT_WORK))
    assert {table.states[move.first]: move.probability for move in table.moves(0, 0)} == chances


@pytest.mark.parametrize("after", list(product((0, 1), repeat=2)))
def test_only_a_selector_that_marks_nobody_is_memoryless(after):
    for outcomes in ([after], [after, (0, 0)], [(0, 0), after]):
        rule = selector(initial=0)(lambda a, b, coins, among=outcomes: (0, *coins.choice(among)))
        assert Transitions(rule, Budget(None, DEFAULT_WORK)).is_memoryless() == (after == (0, 0))


def test_a_round_is_seen_from_either_side():
    table = closed_table(selector(initial=0)(lambda a, b, coins: (0, 1, b)))
    assert (table.seen_by(0, 0, 0), table.seen_by(1, 0, 0)) == ([(0, 1, 0, 1)], [(1, 0, 1, 1)])


def test_a_65th_draw_is_refused():
    rule = selector(initial=0)(
        lambda a, b, coins: (0, max(coins.choice([0]) for _ in range(65)), b)
    )
    with pytest.raises(InputError, match="more than 64 coins"):
        closed_table(rule)

"""Ways in which a selector could get an answer that is about another rule than its own."""

import random
import sys
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import count

import pytest

from zadim_exact import (
    SelectorError,
    find_violation,
    load_selector,
    probability_report,
    sample_picks,
    selector,
    unselected_probabilities,
    verify_claims,
)
from zadim_exact._selection.table import closed_table

STAR = [(0, 1), (0, 2), (0, 3)]


@pytest.mark.parametrize("change", [{"step": lambda a, b, coins: (1, a, b)}, {"initial": (0, 0)}])
def test_a_changed_copy_of_a_built_in_selector_promises_nothing(change):
    copy = replace(load_selector("semi"), **change)
    assert probability_report(STAR, selector=copy).bound[0] is None
    assert "uniform" in verify_claims("lemma-9", selector=copy, k=1, rounds=1)[0].statement
    assert replace(load_selector("credit"), **change)._run_bound is None


def test_a_renamed_copy_keeps_its_promise():
    copy = replace(load_selector("ocs"), name="mine")
    assert probability_report(STAR, selector=copy).bound[0] == Fraction(7, 64)


def test_a_changed_copy_of_a_files_selector_travels_as_itself(request):
    from_file = load_selector(f"{request.config.rootpath}/examples/selector.py:repaired")
    copy = replace(from_file, step=load_selector("independent").step)
    assert from_file.__reduce_ex__(4)[0]().step.__name__ == from_file.step.__name__
    assert copy.__reduce_ex__(4)[2]["step"] is copy.step


@pytest.mark.parametrize(("state", "coin"), [(0, 0), (0, 1), (39, 0), (39, 1)])
def test_a_rare_draw_from_random_is_refused_in_any_branch_and_round(state, coin):
    @selector(initial=0)
    def rule(first, second, coins):
        pick = coins.flip()
        if (first, pick) == (state, coin) and random.random() < 1e-12:
            pick = 1 - pick
        return pick, first + 1, second

    with pytest.raises(SelectorError, match=f"states {state} and 0, calls the `random` module"):
        unselected_probabilities([(0, i) for i in range(1, 41)], selector=rule, elements=[0])


@pytest.mark.parametrize(
    "run",
    [
        closed_table,
        lambda rule: find_violation(STAR, selector=rule),
        lambda rule: unselected_probabilities(STAR, selector=rule, engine="bits"),
    ],
)
def test_each_exact_answer_ends_with_a_replay(run):
    rule = selector(initial=0)(lambda a, b, coins: (int(random.random() > 2), a, b))
    with pytest.raises(SelectorError, match="`random` module"):
        run(rule)


@pytest.mark.parametrize("call", [1, 2, 3, 40])
def test_one_odd_call_among_the_first_is_noticed(call):
    calls = count()
    rule = selector(initial=0)(lambda a, b, coins: (coins.flip() ^ (next(calls) == call), a, b))
    with pytest.raises(SelectorError, match="hidden state"):
        unselected_probabilities([(0, 1)], selector=rule)


def test_a_replay_that_asks_for_other_odds_is_noticed():
    odds = iter(["1/2", "1/2"])
    rule = selector(initial=0)(lambda a, b, coins: (coins.bernoulli(next(odds, "1/3")), a, b))
    with pytest.raises(SelectorError, match="hidden state"):
        unselected_probabilities([(0, 1)], selector=rule)


@pytest.mark.parametrize(
    ("run", "limit"), [(unselected_probabilities, "64"), (sample_picks, "10,000")]
)
def test_a_bare_except_does_not_turn_the_limit_on_draws_into_a_result(run, limit):
    @selector(initial=0)
    def rule(first, second, coins):
        try:
            while True:
                coins.choice([0])
        except BaseException:
            return 0, first, second

    with pytest.raises(SelectorError, match=f"drew more than {limit} coins"):
        run([(0, 1)], selector=rule)


@pytest.mark.parametrize("side", [1, 2])
@pytest.mark.parametrize("state", [random.Random(0), Decimal("sNaN")], ids=["mutable", "no hash"])
def test_a_state_that_is_no_value_is_refused_wherever_it_stands(side, state):
    outcome = [0, 0, 0]
    outcome[side] = state
    with pytest.raises(SelectorError, match="bad state"):
        sample_picks(STAR, selector=selector(initial=0)(lambda a, b, coins: outcome))
    with pytest.raises(SelectorError, match="the initial state"):
        selector(initial=state)


def test_a_file_leaves_no_import_path_or_module_behind(tmp_path):
    path = tmp_path / ("mine.py" if ":" in str(tmp_path) else "with:colon.py")
    path.write_text("from zadim_exact import load_selector\nmine = load_selector('semi')")
    before = list(sys.path)
    assert load_selector(f"{path}:mine").name == f"{path}:mine"
    assert sys.path == before
    assert "_zadim_selector_file" not in sys.modules


def test_outcomes_that_do_not_add_up_are_noticed():
    """Each branch replays as it was played, but the first draw's odds depend on its outcome."""

    @selector(initial=0)
    def rule(first, second, coins):
        return coins.bernoulli("1/3" if coins.script[:1] == [1] else "1/2"), first, second

    with pytest.raises(SelectorError, match="hidden state"):
        unselected_probabilities([(0, 1)], selector=rule)

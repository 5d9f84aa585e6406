"""Selectors that behave until a late round, and only then break Lemma 9 or uniformity."""

from fractions import Fraction

import pytest
import selectors_for_tests as wrong

from zadim_exact import LimitError, selector, unselected_probabilities, verify_claims


def lemma_9(rule, **options):
    (verdict,) = verify_claims("lemma-ocs", selector=rule, **{"rounds": 2, **options})
    return verdict


def replayed(found, rule):
    chances = unselected_probabilities(
        found["pairs"], selector=rule, only_rounds=found.get("only_rounds")
    )
    return chances[found["element"]]


@pytest.fixture(autouse=True)
def few_bits(monkeypatch):
    monkeypatch.setattr("zadim_exact.verify._stars._BITS_WORK", 20_000)


@pytest.mark.parametrize("spare_coins", [0, 1])
@pytest.mark.parametrize("pick", [0, 1])
@pytest.mark.parametrize("side", [0, 1])
def test_a_fixed_sixth_pick_is_refuted_on_either_side(side, pick, spare_coins):
    rule = wrong.rigged(side, pick, spare_coins=spare_coins)
    assert lemma_9(rule, k=5).holds
    found = lemma_9(rule, k=6).counterexample
    assert len(found["pairs"]) == 6
    assert replayed(found, rule) == found["unselected"] > found["bound"]


def test_a_state_that_looks_like_the_initial_one_is_refuted():
    assert lemma_9(wrong.zero_or_false).counterexample["unselected"] == Fraction(27, 64)


def remembers_its_sides(trigger):
    """Fair, unless an element has stood on exactly these sides. Then it loses."""

    @selector(initial=())
    def step(first, second, coins):
        pick = 1 if first == trigger else 0 if second == trigger else coins.flip()
        return pick, (*first, 0), (*second, 1)

    return step


def test_one_mixed_order_of_the_star_is_found():
    found = lemma_9(remembers_its_sides((0, 1, 1, 0, 1)), gamma=0).counterexample
    assert found["pairs"][:5] == ((0, 1), (2, 0), (3, 0), (0, 4), (5, 0))


def test_past_too_many_orders_the_verdict_names_the_two_stars_that_go_on():
    options = {"gamma": 0, "k": 12, "max_work": 50_000}
    verdict = lemma_9(remembers_its_sides(None), **options)
    assert verdict.holds
    assert verdict.statement.endswith("each pick is uniform for k <= 5")
    assert verdict.scope.startswith("k <= 12: every star for k <= 5, with both orders")
    assert "; for 5 < k <= 12 no mixed orders and no single picks" in verdict.scope
    assert [row["worst"] for row in verdict.rows] == [1 - Fraction(1, 2**k) for k in range(1, 13)]
    assert lemma_9(remembers_its_sides(None), gamma=0, k=3).statement.endswith("is uniform")


@pytest.mark.parametrize("side", [0, 1])
def test_the_last_round_of_either_of_those_stars_refutes(side):
    rule = remembers_its_sides((side,) * 11)
    found = lemma_9(rule, gamma=0, k=12, max_work=50_000).counterexample
    assert [pair[side] for pair in found["pairs"]] == [0] * 12
    assert replayed(found, rule) == found["unselected"] == Fraction(1, 2**11)


def test_where_even_those_do_not_fit_the_others_can_refute_but_never_support():
    options = {"gamma": 0, "k": 100, "max_work": 50_000}
    with pytest.raises(LimitError, match=r"lower --k.*--max-work"):
        lemma_9(remembers_its_sides(None), **options)
    verdict = lemma_9(remembers_its_sides((0, 1, 0)), **options)
    assert not verdict.holds
    assert "100" not in verdict.scope


def test_a_late_bias_against_the_centre_is_refuted_within_the_bound():
    @selector(initial=(0, False))
    def rule(first, second, coins):
        # The ninth round is lost only by an element that has already been picked.
        pick = 0 if second == (8, True) else coins.flip()
        return pick, (first[0] + 1, first[1] or not pick), (second[0] + 1, second[1] or bool(pick))

    assert lemma_9(rule, gamma=0, k=8).holds
    found = lemma_9(rule, gamma=0, k=9).counterexample
    assert "not 1/2" in found["reason"]
    assert replayed(found, rule) == Fraction(1, 512)


def test_the_scope_says_where_the_bits_gave_up_and_where_only_stars_reach():
    verdict = lemma_9(wrong.rigged(0, 0, after=99, spare_coins=1), k=4)
    assert "random bits for k <= 3;" in verdict.scope
    assert "for 2 < k <= 4 the stars alone" in verdict.scope
    assert [row.get("covers") for row in verdict.rows] == [None, None, "star only", "star only"]

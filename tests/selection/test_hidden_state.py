"""Selectors that pass a replay of each call alone, and yet are no function of their states."""

import pytest

from zadim_exact import SelectorError, search, selector, unselected_probabilities, verify_claims

STAR = [(0, partner) for partner in range(1, 5)]


def follows_its_last_call():
    """Fair, until the state that it has just returned has come back three times running."""
    last, streak = None, 0

    @selector(initial=0)
    def step(first, second, coins):
        nonlocal last, streak
        streak = streak + 1 if first == last else 0
        pick, last = coins.flip(), (first + 1) % 7
        return 1 if streak >= 3 else pick, last, (second + 1) % 7

    return step


def tells_equal_states_apart():
    """A table holds one object for each state, and so sees a fair coin."""

    @selector(initial=())
    def step(first, second, coins):
        pick = coins.flip()
        return 0 if first == second and first is not second else pick, (*[0],), (*[0],)

    return step


def changes_what_no_hash_sees():
    class Box:
        rounds = 0

        def __hash__(self):
            return 0

        def __eq__(self, other):
            return True

    @selector(initial=Box())
    def step(first, second, coins):
        first.rounds += 1
        return coins.flip(), Box(), Box()

    return step


@pytest.mark.parametrize(
    ("make", "pairs", "message"),
    [
        (follows_its_last_call, STAR, "hidden state"),
        (tells_equal_states_apart, [(0, 1), (0, 1)], "with `is`"),
        (changes_what_no_hash_sees, STAR, "in place"),
    ],
)
def test_no_command_answers(make, pairs, message):
    with pytest.raises(SelectorError, match=message):
        unselected_probabilities(pairs, selector=make())
    with pytest.raises(SelectorError, match=message):
        search(make(), rounds=4)
    with pytest.raises(SelectorError, match=message):
        verify_claims("lemma-ocs", selector=make(), gamma=0, rounds=2)

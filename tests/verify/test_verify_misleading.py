"""Fair coins that are rigged where a shortcut would not look, against plain runs."""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product

import pytest
from selectors_for_tests import Tape

from zadim_exact import search, selector, unselected_probabilities, verify_claims


class Tag(str):
    seen = False


def seen_tag():
    tag = Tag()
    tag.seen = True
    return tag


@dataclass(frozen=True)
class Hidden:
    rounds: int = field(default=0, compare=False, repr=False)


def rigged(initial, fixed_pick, after):
    """A fair coin, unless `fixed_pick` of the two states is 0 or 1."""

    @selector(initial=initial)
    def step(first, second, coins):
        pick, fixed = coins.flip(), fixed_pick(first, second)
        pick = pick if fixed is None else fixed
        return pick, *after(first, second, pick)

    return step


def both(update):
    return lambda first, second, _: (update(first), update(second))


# Each selector, and the length of the shortest sequence on which it is unfair.
MISLEADING = {
    "after five losses": (
        rigged(
            0,
            lambda a, b: {(5, 0): 1, (0, 5): 0}.get((a, b)),
            lambda a, b, pick: (a + 1, 0) if pick else (0, b + 1),
        ),
        6,
    ),
    "on changing sides": (
        rigged(0, lambda a, b: 0 if b == 4 else None, lambda a, b, _: (a + 1, 0)),
        5,
    ),
    "between two veterans": (
        rigged(0, lambda a, b: 0 if a == b == 2 else None, both(lambda n: n + 1)),
        3,
    ),
    "on a swapped pair": (
        rigged(0, lambda a, b: 0 if (a, b) == (2, 1) else None, lambda *_: (1, 2)),
        2,
    ),
    "by a type in a tuple in a frozenset": (
        rigged(
            frozenset({(0,)}),
            lambda a, b: 1 if type(min(a)[0]) is Fraction else None,
            both(lambda _: frozenset({(Fraction(0),)})),
        ),
        2,
    ),
    "by an attribute of a string": (
        rigged((Tag(),), lambda a, b: 1 if a[0].seen else None, both(lambda _: (seen_tag(),))),
        2,
    ),
    "by a field that is not compared": (
        rigged(
            frozenset({Hidden()}),
            lambda a, b: 1 if next(iter(a)).rounds == 2 else None,
            both(lambda state: frozenset({Hidden(next(iter(state)).rounds + 1)})),
        ),
        3,
    ),
}


def by_plain_runs(rule, pairs, element):
    missed = 0
    for bits in product((0, 1), repeat=len(pairs)):
        states, coins, picked = {}, Tape(bits), set()
        for a, b in pairs:
            before = states.get(a, rule.initial), states.get(b, rule.initial)
            pick, states[a], states[b] = rule(*before, coins)
            picked.add((a, b)[pick])
        missed += element not in picked
    return Fraction(missed, 2 ** len(pairs))


@pytest.mark.parametrize("name", MISLEADING)
def test_verify_search_and_prob_say_what_plain_runs_do(name):
    rule, shortest = MISLEADING[name]
    (verdict,) = verify_claims("lemma-ocs", selector=rule, gamma=0, rounds=3)
    found = verdict.counterexample
    pairs, element = found["pairs"], found["element"]
    assert len(pairs) == shortest
    assert by_plain_runs(rule, pairs, element) == found["unselected"] > found["bound"]
    assert unselected_probabilities(pairs, selector=rule)[element] == found["unselected"]

    result = search(rule, rounds=3, gamma=0)
    assert result.holds == result.uniform == (shortest > 3)
    assert all(by_plain_runs(rule, w.pairs, w.element) == w.unselected for w in result.worst)

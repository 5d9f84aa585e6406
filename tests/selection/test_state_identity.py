"""States that compare equal but that a selector can tell apart are kept apart."""

from collections import namedtuple
from dataclasses import dataclass, field
from decimal import Decimal
from enum import IntEnum
from fractions import Fraction
from functools import cached_property
from itertools import count
from pathlib import PurePath

import pytest
import sympy

from zadim_exact import (
    SelectorError,
    analyse_matching,
    sample_picks,
    search,
    selector,
    unselected_probabilities,
)
from zadim_exact._selection.values import MAX_PARTS, count_parts, identity

Level = IntEnum("Level", {"LOW": 0})
Point = namedtuple("Point", "x")


@dataclass(frozen=True)
class Box:
    value: object
    aside: object = field(default=None, compare=False)

    @cached_property
    def text(self):
        return str(self.value)


@dataclass(frozen=True, slots=True)
class SlottedBox:
    value: object


class HandMade:
    __slots__ = ("_value",)

    def __init__(self, value):
        self._value = value

    def __eq__(self, other):
        return self._value == other._value

    def __hash__(self):
        return hash(self._value)


class Discreet(HandMade):
    __slots__ = ()

    def __repr__(self):
        return "Discreet(...)"


LOOKALIKES = [
    (0, False),
    (0, 0.0),
    (0.0, -0.0),
    (0, Fraction(0)),
    (0, Level.LOW),
    ((0,), Point(0)),
    (Decimal("1.0"), Decimal("1.00")),
    (range(0), range(1, 1)),
    (Box(0, aside=1), Box(0, aside=2)),
]
WRAPPERS = [lambda x: x, lambda x: ("a", (x,)), lambda x: frozenset([x])]
WRAPPERS += [Box, SlottedBox, HandMade, Discreet]


@pytest.mark.parametrize("wrap", WRAPPERS)
def test_lookalikes_differ_at_any_depth_and_copies_do_not(wrap):
    for one, other in LOOKALIKES:
        assert wrap(one) == wrap(other)
        assert identity(wrap(one)) != identity(wrap(other))
        assert len({identity(wrap(other)), identity(wrap(other))}) == 1


def test_nesting_matters_and_caches_do_not():
    assert identity(((1,), 2)) != identity(((1, 2),))
    assert identity((1, ())) != identity(((1,),))
    used = Box(1)
    assert used.text == "1"
    assert identity(used) == identity(Box(1))
    for library_value in (PurePath("a", "b"), sympy.Symbol("x") + 1):
        before = identity(library_value)
        hash(library_value), str(library_value)
        assert identity(library_value) == before


def test_not_a_number_has_a_sign_and_can_be_in_a_set_twice():
    one, other = float("nan"), float("nan")
    assert identity(one) == identity(other) != identity(-one)
    assert identity(frozenset([one])) != identity(frozenset([one, other]))


@pytest.mark.parametrize(("new", "seen"), [*LOOKALIKES, (Box(0), Box(False))], ids=repr)
def test_every_engine_sees_the_difference(new, seen):
    @selector(initial=new)
    def rule(first, second, coins):
        return (1 if first is seen else coins.flip()), seen, seen

    pairs = [(0, 1), (0, 1)]
    for engine in ("bits", "states"):
        assert unselected_probabilities(pairs, selector=rule, engine=engine)[0] == Fraction(1, 2)
    assert search(rule, rounds=2).worst[1].unselected == Fraction(1, 2)
    assert analyse_matching(pairs, selector=rule).expected == Fraction(3, 2)
    assert {sample_picks(pairs, selector=rule, seed=seed)[1] for seed in range(8)} == {1}


@pytest.mark.parametrize("run", [unselected_probabilities, sample_picks])
def test_a_replay_that_returns_a_lookalike_is_caught(run):
    calls = count()
    rule = selector(initial=0)(lambda a, b, coins: (0, ((0,), (False,))[next(calls) % 2], b))
    with pytest.raises(SelectorError, match="hidden state"):
        run([(0, 1)], selector=rule)


def test_an_object_without_a_text_is_its_value_and_its_named_attributes():
    class Quiet(int):
        __repr__ = object.__repr__

    one, other = Quiet(1), Quiet(1)
    assert identity(one) == identity(other) != identity(Quiet(2))
    one.won = other.lost = True
    assert identity(one) != identity(other)


def test_every_part_of_a_state_is_counted_and_looked_at():
    assert count_parts((0, Box(1), frozenset("ab"))) == 8
    assert count_parts((0,) * (MAX_PARTS - 1)) == MAX_PARTS
    for state in ((0,) * MAX_PARTS, ([], 0)):
        with pytest.raises(ValueError, match=r"parts|not hashable"):
            count_parts(state)

"""The only source of randomness that a selector may use."""

import random
from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import NoReturn, TypeVar

from zadim_exact._errors import InputError
from zadim_exact._rationals import Exact, exact, short_text

T = TypeVar("T")

# A draw is uniform on 0 ... n - 1 for an integer n, and is 1 with chance p for a fraction p.
Odds = int | Fraction


class TooManyDraws(BaseException):
    """Stops a selector that keeps drawing. No `except Exception` in the selector can catch it."""


class Coins(ABC):
    """The random draws of one round. The same calls serve sampling and exact enumeration."""

    # The limit on draws, once a draw was refused.
    _overdrawn: int | None = None

    def flip(self) -> int:
        """0 or 1, each with probability 1/2."""
        return self._draw(2)

    def bernoulli(self, probability: Exact) -> bool:
        """True with the given exact probability."""
        p = exact(probability, "the probability given to coins.bernoulli")
        if not 0 <= p <= 1:
            raise InputError(f"coins.bernoulli needs a probability, not {short_text(p)}")
        if p.denominator == 1:
            return p == 1
        return self._draw(p) == 1

    def choice(self, options: Sequence[T]) -> T:
        """One item of a non-empty sequence, each position equally likely."""
        if not isinstance(options, Sequence) or not options:
            raise InputError("coins.choice needs a list, tuple or range that is not empty")
        return options[self._draw(len(options))]

    def _refuse(self, limit: int) -> NoReturn:
        self._overdrawn = limit
        raise TooManyDraws(limit)

    @abstractmethod
    def _draw(self, odds: Odds) -> int: ...


def _outcomes(odds: Odds) -> int:
    return odds if isinstance(odds, int) else 2


class ScriptedCoins(Coins):
    """Gives the outcomes in `script`, then outcome 0, and records what was asked."""

    MAX_DRAWS = 64

    def __init__(self, script: Sequence[int]) -> None:
        self.script = list(script)
        self.asked: list[Odds] = []

    def _draw(self, odds: Odds) -> int:
        position = len(self.asked)
        if position == len(self.script):
            if position >= self.MAX_DRAWS:
                self._refuse(self.MAX_DRAWS)
            self.script.append(0)
        self.asked.append(odds)
        # The script can only overshoot if the selector is not a function of its coins.
        return min(self.script[position], _outcomes(odds) - 1)

    def probability(self) -> Fraction:
        """The chance of the outcomes given so far."""
        numerator = denominator = 1
        for outcome, odds in zip(self.script, self.asked, strict=False):
            if isinstance(odds, int):
                denominator *= odds
            else:
                numerator *= odds.numerator if outcome else odds.denominator - odds.numerator
                denominator *= odds.denominator
        return Fraction(numerator, denominator)

    def next_script(self) -> list[int] | None:
        """The next branch of the selector's decision tree, or `None` after the last."""
        for position in reversed(range(len(self.asked))):
            if self.script[position] + 1 < _outcomes(self.asked[position]):
                return [*self.script[:position], self.script[position] + 1]
        return None


class RandomCoins(Coins):
    """Draws from a seeded generator, in integers, and records the outcomes."""

    MAX_DRAWS = 10_000

    def __init__(self, generator: random.Random) -> None:
        self._generator = generator
        self.script: list[int] = []

    def _draw(self, odds: Odds) -> int:
        if len(self.script) == self.MAX_DRAWS:
            self._refuse(self.MAX_DRAWS)
        if isinstance(odds, int):
            outcome = self._generator.randrange(odds)
        else:
            outcome = int(self._generator.randrange(odds.denominator) < odds.numerator)
        self.script.append(outcome)
        return outcome

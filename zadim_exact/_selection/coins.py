"""The only source of randomness that a selector may use."""

import random
from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeVar

from zadim_exact._errors import InputError
from zadim_exact._rationals import Exact, exact, short_text

T = TypeVar("T")

# A draw is described by the integer weights of its outcomes 0, 1, ...
Weights = tuple[int, ...]


class TooManyDraws(BaseException):
    """Stops a selector that keeps drawing. No `except Exception` in the selector can catch it."""


class Coins(ABC):
    """The random draws of one round. The same calls serve sampling and exact enumeration."""

    def flip(self) -> int:
        """0 or 1, each with probability 1/2."""
        return self._draw((1, 1))

    def bernoulli(self, probability: Exact) -> bool:
        """True with the given exact probability."""
        p = exact(probability, "the probability given to coins.bernoulli")
        if not 0 <= p <= 1:
            raise InputError(f"coins.bernoulli needs a probability, not {short_text(p)}")
        if p.denominator == 1:
            return p == 1
        return self._draw((p.denominator - p.numerator, p.numerator)) == 1

    def choice(self, options: Sequence[T]) -> T:
        """One item of a non-empty sequence, each position equally likely."""
        if not isinstance(options, Sequence) or not 0 < len(options) <= 100_000:
            raise InputError("coins.choice needs a list, tuple or range of 1 to 100,000 items")
        return options[self._draw((1,) * len(options))]

    @abstractmethod
    def _draw(self, weights: Weights) -> int: ...


class ScriptedCoins(Coins):
    """Gives the outcomes in `script`, then outcome 0, and records what was asked."""

    MAX_DRAWS = 64

    def __init__(self, script: Sequence[int]) -> None:
        self.script = list(script)
        self.asked: list[Weights] = []

    def _draw(self, weights: Weights) -> int:
        position = len(self.asked)
        if position == len(self.script):
            if position >= self.MAX_DRAWS:
                raise TooManyDraws(self.MAX_DRAWS)
            self.script.append(0)
        self.asked.append(weights)
        # The script can only overshoot if the selector is not a function of its coins.
        return min(self.script[position], len(weights) - 1)

    def probability(self) -> Fraction:
        """The chance of the outcomes given so far."""
        numerator = denominator = 1
        for outcome, weights in zip(self.script, self.asked, strict=False):
            numerator *= weights[outcome]
            denominator *= sum(weights)
        return Fraction(numerator, denominator)

    def next_script(self) -> list[int] | None:
        """The next branch of the selector's decision tree, or `None` after the last."""
        for position in reversed(range(len(self.asked))):
            if self.script[position] + 1 < len(self.asked[position]):
                return [*self.script[:position], self.script[position] + 1]
        return None


class RandomCoins(Coins):
    """Draws from a seeded generator, in integers, and records the outcomes."""

    MAX_DRAWS = 10_000

    def __init__(self, generator: random.Random) -> None:
        self._generator = generator
        self.script: list[int] = []

    def _draw(self, weights: Weights) -> int:
        if len(self.script) == self.MAX_DRAWS:
            raise TooManyDraws(self.MAX_DRAWS)
        outcome, ticket = 0, self._generator.randrange(sum(weights))
        while ticket >= weights[outcome]:
            ticket -= weights[outcome]
            outcome += 1
        self.script.append(outcome)
        return outcome

"""Keeping a scheme's primal and dual variables, and checking them after every arrival."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import Literal, NamedTuple, TypeAlias

from zadim_exact._matching.chances import Chances
from zadim_exact._matching.greedy import Round
from zadim_exact._matching.schemes import Scheme
from zadim_exact._rationals import short_text

Invariant: TypeAlias = Literal["x", "alpha", "objectives", "feasible"]

# A rule for the count k reads p no further than p(k + 2).
_LOOKS_AHEAD = 2


class Price(NamedTuple):
    """One kind of round at one count: its `Update`, and the x_i and alpha_i that it leads to."""

    x: int
    alpha: int
    beta: int
    x_after: int
    alpha_after: int


class Tariff:
    """A scheme's rules for counts up to `depth`, as integers over `scale`, a multiple of `unit`.

    `deterministic[k]` and `randomized[k]` are the prices of a round with k_min = k.
    """

    def __init__(self, scheme: Scheme, depth: int, unit: int) -> None:
        # Starting from `unit` keeps denominators small, and Fraction arithmetic linear in time.
        p = scheme.values(depth + 1 + _LOOKS_AHEAD, unit).__getitem__
        ks = range(min(depth + 1, scheme.finished))
        one = [(*scheme.deterministic(p, k), p(0), scheme.alpha_certain(p)) for k in ks]
        two = [(*scheme.randomized(p, k), p(0) - p(k + 1), scheme.alpha(p, k + 1)) for k in ks]
        ratio = scheme.ratio * unit
        self.factor = lcm(ratio.denominator, *{v.denominator for row in one + two for v in row})
        self.deterministic = [Price(*(int(v * self.factor) for v in row)) for row in one]
        self.randomized = [Price(*(int(v * self.factor) for v in row)) for row in two]
        self.ratio, self.scale = int(ratio * self.factor), unit * self.factor
        self.balanced = scheme.balanced


class Ledger:
    """The variables of one run. `failures` has the first breach of each invariant."""

    def __init__(self, tariff: Tariff, chances: Chances) -> None:
        self.tariff, self.chances = tariff, chances
        self.x = [0] * len(chances.unmatched)
        self.alpha = [0] * len(chances.unmatched)
        self.beta: list[int] = []
        self.primal = self.dual = 0
        self.failures: dict[Invariant, str] = {}

    def value(self, scaled: int) -> Fraction:
        return Fraction(scaled, self.tariff.scale)

    def record(self, neighbours: Sequence[int], round_: Round) -> None:
        """Apply one arrival's updates, then check every invariant."""
        tariff, chances, x, alpha = self.tariff, self.chances, self.x, self.alpha
        k_min, candidates = round_
        beta = 0
        if candidates:
            chances.play(round_)
            prices = tariff.randomized if len(candidates) == 2 else tariff.deterministic
            gain, share, beta, x_after, alpha_after = prices[k_min]
            for i in candidates:
                x[i] += gain
                alpha[i] += share
                self.primal += gain
                self.dual += share
                matched = (chances.unit - chances.unmatched[i]) * tariff.factor
                if chances.known and (matched < x[i] or (tariff.balanced and matched != x[i])):
                    self._fail("x", "x_i is {}, but i is matched with chance {}", x[i], matched)
                if x[i] != x_after:
                    self._fail("x", "x_i is {}, not {}", x[i], x_after)
                elif alpha[i] == alpha_after:
                    # The same values, but shared objects keep a large graph in the cache.
                    x[i], alpha[i] = x_after, alpha_after
                if alpha[i] != alpha_after:
                    self._fail("alpha", "alpha_i is {}, not {}", alpha[i], alpha_after)
            # Since alpha never falls, the edges of earlier arrivals stay feasible.
            if share < 0 or beta < 0:
                self._fail("feasible", "alpha_i grows by {} and beta_j is {}", share, beta)
            self.dual += beta
            a, p, d = chances.expected * tariff.factor, self.primal, self.dual
            if not chances.known:
                if p < d:
                    self._fail("objectives", "P is {} and D is {}", p, d)
            elif not (a == p == d if tariff.balanced else a >= p >= d):
                self._fail("objectives", "A is {}, P is {} and D is {}", a, p, d)
        if neighbours and (least := min([alpha[i] for i in neighbours]) + beta) < tariff.ratio:
            self._fail(
                "feasible", "an edge has alpha_i + beta_j = {}, below {}", least, tariff.ratio
            )
        self.beta.append(beta)

    def _fail(self, invariant: Invariant, template: str, *scaled: int) -> None:
        if invariant not in self.failures:
            values = (short_text(self.value(number)) for number in scaled)
            self.failures[invariant] = f"after arrival {len(self.beta) + 1}, " + template.format(
                *values
            )

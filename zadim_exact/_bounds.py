"""Bounds p(k) on the chance that an element is picked in none of its first k rounds."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

from zadim_exact._errors import InputError, LimitError
from zadim_exact._rationals import Exact, exact, short_text, whole

PAPER_GAMMA = Fraction(1, 16)

# 2^(1-2^k) doubles its length with each k: about 20,000 digits here.
SEMI_MAX_K = 16


def f(k: int, gamma: Exact = PAPER_GAMMA) -> Fraction:
    """The f_k of Lemma 9: f_0 = f_1 = 1 and f_k = f_{k-1} - gamma * f_{k-2}.

    >>> f(6)
    Fraction(2911, 4096)
    """
    k, gamma = whole(k, "k"), exact(gamma, "gamma")
    # f_k is term k + 1 of a Lucas sequence, so its index can be doubled at each step.
    low, high = Fraction(0), Fraction(1)
    for bit in f"{k:b}":
        low, high = low * (2 * high - low), high**2 - gamma * low**2
        if bit == "1":
            low, high = high, high - gamma * low
    return high


@dataclass(frozen=True)
class Bound:
    """A bound p(k): the recurrence 2^-k f_k where `gamma` is set, else `perfect` or `semi`."""

    name: str
    gamma: Fraction | None = None

    def __call__(self, k: int) -> Fraction:
        if self.gamma is not None:
            return f(k, self.gamma) / (1 << k)
        if self.name == "perfect":
            return Fraction(max(2 - k, 0), 2)
        if k > SEMI_MAX_K:
            raise LimitError(
                f"the semi bound 2^(1-2^k) is too long to write past the limit of k = {SEMI_MAX_K}"
            )
        return Fraction(2, 1 << 2**k)

    def values(self, count: int, unit: int = 1) -> list[Fraction]:
        """p(0), ..., p(count - 1), each times `unit`."""
        if self.gamma is None:
            return [self(k) * unit for k in range(count)]
        p = [Fraction(unit), Fraction(unit, 2)]
        while len(p) < count:
            p.append(p[-1] / 2 - self.gamma / 4 * p[-2])
        return p[:count]

    def __str__(self) -> str:
        if self.gamma is None:
            return "1, 1/2, 0, ..." if self.name == "perfect" else "2^(1-2^k)"
        return f"2^-k f_k with gamma = {short_text(self.gamma)}" if self.gamma else "2^-k"


@dataclass(frozen=True, kw_only=True)
class ListedBound(Bound):
    """p(0), ..., p(K) one by one, and from there on `tail` times the one before."""

    listed: tuple[Fraction, ...]
    tail: Fraction

    def __call__(self, k: int) -> Fraction:
        return continued(self.listed, self.tail, k)

    def __str__(self) -> str:
        return self.name

    def beta(self) -> list[Fraction]:
        """The best beta(0), ..., beta(K) for Lemma 11's infinite LP, continued as p is.

        Gain row k caps beta(k) at (2/3)(beta(k+1) + d_k), and it and all later ones at 2 d_k.
        """
        gains = [self(k) - self(k + 1) for k in range(len(self.listed))]
        caps = list(accumulate((2 * gain for gain in gains), min))
        beta = [min(caps[-1], gains[-1] / (Fraction(3, 2) - self.tail))]
        for gain, cap in zip(gains[-2::-1], caps[-2::-1], strict=True):
            beta.insert(0, min(cap, Fraction(2, 3) * (beta[0] + gain)))
        return beta


def continued(listed: Sequence[Fraction], tail: Fraction, k: int) -> Fraction:
    """Term k of a list that goes on geometrically."""
    last = len(listed) - 1
    return listed[k] if k <= last else listed[last] * tail ** (k - last)


def geometric(gamma: Fraction) -> ListedBound:
    """2^-k (1 - gamma)^(k-1): what a gamma-OCS allows a run of k rounds."""
    name = f"2^-k ({short_text(1 - gamma)})^(k-1)"
    return ListedBound(name, listed=(Fraction(1), Fraction(1, 2)), tail=(1 - gamma) / 2)


def weighted_ratio(gamma: Fraction) -> Fraction:
    """The edge-weighted ratio that a gamma-OCS gives (Fahrbach, Huang, Tao, Zadimoghaddam 2020)."""
    return (3 + 2 * gamma) / (6 + 3 * gamma)


OCS = Bound("ocs", PAPER_GAMMA)
INDEPENDENT = Bound("independent", Fraction(0))
PERFECT = Bound("perfect")
SEMI = Bound("semi")

NAMED = {bound.name: bound for bound in (OCS, INDEPENDENT, PERFECT, SEMI)}


def recurrence(gamma: Exact) -> Bound:
    """2^-k f_k with `gamma` in place of 1/16. Past 1/4 it turns negative for some k."""
    value = exact(gamma, "gamma")
    if not 0 <= value <= 1:
        raise InputError(f"gamma must lie between 0 and 1, not {short_text(value)}")
    return next((b for b in NAMED.values() if b.gamma == value), Bound("recurrence", value))


def beta_coefficient(gamma: Fraction) -> Fraction:
    """The c for which beta(k) = c p(k) + (c - 1) p(k+1) solves the infinite LP of a recurrence.

    It comes from matching coefficients in beta(k) = (2/3) (beta(k+1) + p(k) - p(k+1)). It is
    written out to spare `match` and `search` sympy's start-up, and tested against sympy's.
    """
    return (4 + gamma) / (6 + gamma)

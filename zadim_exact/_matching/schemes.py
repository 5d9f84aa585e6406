"""The paper's three ways to split each round's gain between the dual variables.

Every rule is linear in `p`, the bound on staying unmatched, and p(0) stands for 1. So the same
lines run on scaled integers for real graphs and on sympy symbols for all k.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple, TypeAlias

from zadim_exact._bounds import INDEPENDENT, PERFECT, Bound, beta_coefficient
from zadim_exact._matching.greedy import CERTAIN

P: TypeAlias = Callable[[Any], Any]


class Update(NamedTuple):
    """What a round adds to x_i and alpha_i of each candidate, and the arrival's beta_j."""

    x: Any
    alpha: Any
    beta: Any


class Scheme(ABC):
    name: str
    bound: Bound
    ratio: Fraction
    # Whether the scheme promises A = P = D, and not just A >= P >= D.
    balanced = True
    # The count at which a vertex is matched for sure.
    finished = CERTAIN

    def values(self, count: int, unit: int) -> list[Fraction]:
        """p(0), ..., p(count - 1), each times `unit`."""
        return self.bound.values(count, unit)

    @abstractmethod
    def randomized(self, p: P, k: Any) -> Update: ...

    @abstractmethod
    def deterministic(self, p: P, k: Any) -> Update: ...

    @abstractmethod
    def alpha(self, p: P, k: Any) -> Any:
        """What alpha_i is claimed to be after k randomized rounds."""

    def alpha_certain(self, p: P) -> Any:
        """What alpha_i is claimed to be after a deterministic round."""
        return self.ratio * p(0)


class GreedyScheme(Scheme):
    """Theorem 1: the two ends of an edge share its gain equally."""

    name, bound, ratio = "Theorem 1", INDEPENDENT, Fraction(1, 2)

    def randomized(self, p: P, k: Any) -> Update:
        return Update(p(k) / 2, p(k) / 4, p(k) / 2)

    def deterministic(self, p: P, k: Any) -> Update:
        return Update(p(k), p(k) / 2, p(k) / 2)

    def alpha(self, p: P, k: Any) -> Any:
        return (p(0) - p(k)) / 2


class PerfectScheme(Scheme):
    """Theorem 2, where a vertex is finished after two randomized rounds."""

    name, bound, ratio, finished = "Theorem 2", PERFECT, Fraction(5, 9), 2

    def randomized(self, p: P, k: Any) -> Update:
        one, ratio = p(0), self.ratio * p(0)
        if k == 0:
            return Update(one / 2, (one - ratio) / 2, ratio)
        return Update(one / 2, 3 * (one - ratio) / 4, (3 * ratio - one) / 2)

    def deterministic(self, p: P, k: Any) -> Update:
        one, ratio = p(0), self.ratio * p(0)
        if k == 0:
            return Update(one, ratio, one - ratio)
        return Update(one / 2, 3 * (one - ratio) / 4, (3 * ratio - one) / 4)

    def alpha(self, p: P, k: Any) -> Any:
        return (0, (1 - self.ratio) / 2, self.ratio)[k] * p(0)


class LpScheme(Scheme):
    """Theorem 3, from a solution (Gamma, delta_alpha, beta) of Lemma 11's LP."""

    balanced = False

    @abstractmethod
    def beta(self, p: P, k: Any) -> Any: ...

    def randomized(self, p: P, k: Any) -> Update:
        return Update(p(k) - p(k + 1), self.alpha(p, k + 1) - self.alpha(p, k), self.beta(p, k))

    def deterministic(self, p: P, k: Any) -> Update:
        return Update(p(k), self.alpha_certain(p) - self.alpha(p, k), self.beta(p, k + 1))


class InfiniteLpScheme(LpScheme):
    """The infinite LP's solution for a recurrence bound."""

    name = "Theorem 3, infinite LP"

    def __init__(self, bound: Bound) -> None:
        assert bound.gamma is not None
        self.bound = bound
        self._c = beta_coefficient(bound.gamma)
        self.ratio = self.beta(bound, 0)

    def beta(self, p: P, k: Any) -> Any:
        return self._c * p(k) + (self._c - 1) * p(k + 1)

    def alpha(self, p: P, k: Any) -> Any:
        return self.ratio * p(0) - self.beta(p, k)


class FiniteLpScheme(LpScheme):
    """Any values for k <= kmax, and zero beyond."""

    def __init__(
        self,
        bound: Bound,
        ratio: Fraction,
        delta_alpha: Sequence[Fraction],
        beta: Sequence[Fraction],
    ) -> None:
        self.name = f"Theorem 3, kmax = {len(beta) - 1}"
        self.bound, self.ratio = bound, ratio
        self._alpha = list(accumulate(delta_alpha, initial=Fraction(0)))
        self._beta = [*beta, Fraction(0)]

    def values(self, count: int, unit: int) -> list[Fraction]:
        if self.bound.gamma is not None:
            return super().values(count, unit)
        # The semi bound soon gets too long to write, and its value at kmax + 1 holds from there on.
        known = super().values(min(count, len(self._beta)), unit)
        return known + known[-1:] * (count - len(known))

    def beta(self, p: P, k: Any) -> Any:
        return self._beta[min(k, len(self._beta) - 1)] * p(0)

    def alpha(self, p: P, k: Any) -> Any:
        return self._alpha[min(k, len(self._alpha) - 1)] * p(0)

    def alpha_certain(self, p: P) -> Any:
        return self._alpha[-1] * p(0)


def solved_scheme(bound: Bound, kmax: int) -> FiniteLpScheme:
    """The scheme of the restricted LP's certified optimum."""
    from zadim_exact._lp.ratio import solve_ratio_lp

    if bound.gamma is None:
        solution = solve_ratio_lp(bound.name, kmax=kmax)
    else:
        solution = solve_ratio_lp(gamma=bound.gamma, kmax=kmax)
    assert solution.optimum is not None
    ks = range(kmax + 1)
    return FiniteLpScheme(
        bound, solution.optimum, [*map(solution.delta_alpha, ks)], [*map(solution.beta, ks)]
    )

"""The LP of Lemma 11, whose optimum is the competitive ratio that a bound p(k) yields."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import Literal, TypeAlias

from zadim_exact._bounds import NAMED, SEMI, SEMI_MAX_K, Bound, recurrence
from zadim_exact._certify import certify
from zadim_exact._errors import InputError, LimitError
from zadim_exact._lp.closed_form import closed_form
from zadim_exact._lp.model import Vector
from zadim_exact._lp.ratio_model import back_substitute, restricted_lp
from zadim_exact._lp.solve import MAX_WORK, optimise
from zadim_exact._rationals import Exact, exact, short_text, whole
from zadim_exact._work import Budget, steps
from zadim_exact.checker import MAX_KMAX

Kmax: TypeAlias = int | Literal["inf"]
# A named bound, or p(0), p(1), ... one by one.
Source: TypeAlias = Bound | tuple[Fraction, ...]

PAPER_KMAX = 7
# Beyond these, the last rows are smaller than the tolerances of a floating-point solver.
_FLOAT_KMAX, _FLOAT_RESOLUTION = 20, Fraction(1, 2**30)
# 2 p(6) = 2^-62 is then the width of the bracket.
_SEMI_TRUNCATION = 5


@dataclass(frozen=True, kw_only=True)
class RatioSolution:
    """The answer of `solve_ratio_lp`, which the checker has accepted.

    Attributes
    ----------
    status : "optimal" or "bracketed"
    optimum : Fraction or None
        None if bracketed.
    lower, upper : Fraction
        Certified bounds on the optimum, equal to it unless bracketed. The solution attains `lower`.
    kmax : int or "inf"
    primal, dual : dict
        Values by variable name and shadow prices by row name. For the infinite LP of a
        recurrence they hold coefficients: beta(k) is ``beta.p0`` p(k) + ``beta.p1`` p(k+1).
    method : str
        What found the answer.
    statement : str
        What the checker proved.
    certificate : str
        The JSON text that the checker read.
    """

    status: Literal["optimal", "bracketed"]
    optimum: Fraction | None
    lower: Fraction = field(repr=False)
    upper: Fraction = field(repr=False)
    kmax: Kmax
    primal: Vector = field(repr=False)
    dual: Vector = field(repr=False)
    method: str
    statement: str
    certificate: str = field(repr=False)
    _source: Source = field(repr=False)
    # The kmax of the restricted LP that was solved, or None for a closed form.
    _last: int | None = field(repr=False)

    def delta_alpha(self, k: int) -> Fraction:
        """Δα(k), for any k >= 0. It is zero past a finite kmax."""
        return self._value("delta_alpha", whole(k, "k"))

    def beta(self, k: int) -> Fraction:
        """β(k), for any k >= 0. It is zero past a finite kmax."""
        return self._value("beta", whole(k, "k"))

    def _value(self, stem: str, k: int) -> Fraction:
        if self._last is None and isinstance(p := self._source, Bound):
            return self.primal[f"{stem}.p0"] * p(k) + self.primal[f"{stem}.p1"] * p(k + 1)
        return self.primal.get(f"{stem}_{min(k, MAX_KMAX + 1)}", Fraction(0))


def solve_ratio_lp(
    bound: str = "ocs",
    *,
    kmax: Kmax | None = None,
    gamma: Exact | None = None,
    values: Sequence[Exact] | None = None,
    max_work: int | None = None,
) -> RatioSolution:
    """Find the competitive ratio Γ that the LP of Lemma 11 [1]_ gives for a bound p(k).

    p(k) bounds the chance that an element is picked in none of its first k rounds. The LP
    maximises Γ over Δα(k), β(k) >= 0 such that Δα(k) + β(k)/2 <= p(k) - p(k+1),
    Δα(0) + ... + Δα(k-1) + β(k) >= Γ and β(k) >= β(k+1). The restricted LP sets both
    sequences to zero past `kmax`.

    Parameters
    ----------
    bound : "ocs", "independent", "perfect" or "semi"
    kmax : int or "inf", optional
        At most 2,000. The default is 7, or what `values` implies.
    gamma : number, optional
        The recurrence's constant, in place of 1/16.
    values : sequence of numbers, optional
        p(0), ..., p(kmax + 1), in place of a named bound. A last value of 0 repeats for ever.
    max_work : int, optional
        Lifts the limit on exact arithmetic, in steps.

    Returns
    -------
    RatioSolution

    Raises
    ------
    InputError
        If p rises or leaves [0, 1], or the options contradict each other.
    LimitError
        If `kmax` or the work is past its limit.

    Examples
    --------
    >>> solve_ratio_lp().optimum
    Fraction(217186319, 429981696)
    >>> solution = solve_ratio_lp(kmax="inf")
    >>> solution.optimum, solution.beta(1)
    (Fraction(49, 97), Fraction(25, 97))

    References
    ----------
    .. [1] Z. Huang and R. Tao, "Understanding Zadimoghaddam's Edge-weighted Online Matching
       Algorithm: Unweighted Case", 2019.
    """
    source = _source(bound, gamma, values)
    if kmax is None:
        kmax = PAPER_KMAX if isinstance(source, Bound) else len(source) - 2
    if kmax != "inf":
        kmax = whole(kmax, "kmax")
        return _restricted(source, kmax, kmax, max_work)
    if not isinstance(source, Bound):
        return _restricted(source, kmax, len(source) - 2, max_work)
    if source.gamma is None:
        return _restricted(source, kmax, _SEMI_TRUNCATION if source == SEMI else 1, max_work)
    require_probability(source.gamma)
    primal, dual = closed_form(source.gamma)
    optimum = primal["Gamma"]
    claim = {"bound": _describe(source, []), "status": "optimal", "optimum": optimum}
    claim |= {"primal": primal, "dual": dual}
    text, statement = certify("ratio-lp-infinite", claim, max_work)
    return RatioSolution(
        status="optimal",
        optimum=optimum,
        lower=optimum,
        upper=optimum,
        kmax=kmax,
        primal=primal,
        dual=dual,
        method="closed form derived in sympy",
        statement=statement,
        certificate=text,
        _source=source,
        _last=None,
    )


def require_probability(gamma: Fraction) -> None:
    """Refuse a gamma for which 2^-k f_k is no probability at some k."""
    if gamma > Fraction(1, 4):
        raise InputError(
            f"with gamma = {short_text(gamma)}, 2^-k f_k turns negative for some k and is no "
            "probability; the infinite LP needs a gamma between 0 and 1/4"
        )


def bound_values(source: Source, kmax: int) -> list[Fraction]:
    """p(0), ..., p(kmax + 1)."""
    if isinstance(source, Bound):
        return source.values(kmax + 2)
    return [*source, *[Fraction(0)] * (kmax + 2 - len(source))]


def _source(bound: str, gamma: Exact | None, values: Sequence[Exact] | None) -> Source:
    if not isinstance(bound, str) or bound not in NAMED:
        raise InputError(f"there is no bound {bound!r:.40}; choose from {', '.join(NAMED)}")
    if (bound != "ocs") + (gamma is not None) + (values is not None) > 1:
        raise InputError("bound, gamma and values each choose p(k); give only one of them")
    if values is None:
        return NAMED[bound] if gamma is None else recurrence(gamma)
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError('values must be a list, such as [1, "1/2", 0]')
    p = tuple(exact(value, f"p({k})") for k, value in enumerate(values))
    if len(p) < 2:
        raise InputError("values must give at least p(0) and p(1), such as 1,1/2,0")
    return p


def _checked_values(source: Source, kmax: Kmax, last: int, max_work: int | None) -> list[Fraction]:
    if last > MAX_KMAX:
        raise LimitError(
            f"kmax = {short_text(last)} is past the limit of {MAX_KMAX:,}; "
            "--kmax inf covers every k for a named bound"
        )
    if source == SEMI and last >= SEMI_MAX_K:
        raise LimitError(
            f"2^(1-2^k) is too long to write past the limit of kmax = {SEMI_MAX_K - 1}; "
            "--kmax inf gives certified bounds"
        )
    if isinstance(source, Bound):
        bits = last * (source.gamma or 0).denominator.bit_length() // 2
    elif len(source) > last + 2 or (source[-1] and kmax != len(source) - 2):
        raise InputError(
            f"{len(source)} values are p(0) ... p(kmax+1) for kmax = {len(source) - 2}, not "
            f"{kmax}; leave kmax out, or end the values in 0 to go further"
        )
    else:
        bits = max(value.denominator.bit_length() for value in source)
    Budget(max_work, MAX_WORK).require(
        steps(5 * last, bits), "the fractions grow too long", "choose a smaller kmax"
    )
    p = bound_values(source, last)
    for k, (before, value) in enumerate(pairwise([Fraction(1), *p])):
        if not 0 <= value <= before:
            raise InputError(
                f"p({k}) = {short_text(value)} is not between 0 and {short_text(before)}; "
                "a bound is a probability that never rises"
                + (", so choose a smaller gamma or kmax" if isinstance(source, Bound) else "")
            )
    return p


def _describe(source: Source, p: list[Fraction]) -> dict[str, object]:
    if not isinstance(source, Bound):
        return {"name": "values", "values": p}
    if source.gamma is None:
        return {"name": source.name}
    return {"name": "recurrence", "gamma": source.gamma}


def by_pivoting(p: Sequence[Fraction], max_work: int | None) -> tuple[Vector, Vector, str]:
    """The restricted LP's primal and dual by the general solver, and its method."""
    outcome, method = optimise(restricted_lp(p, sparse=True), max_work)
    x, y = outcome.vectors["primal"], outcome.vectors["dual"]
    stems = ("Gamma", "delta_alpha", "beta")
    primal = {name: x[name] for stem in stems for name in x if name.startswith(stem)}
    dual = {name: value for name, value in y.items() if not name.startswith("sum_")}
    return primal, dual, method


def ratio_of(values: Sequence[Fraction]) -> Fraction:
    """The certified optimum for p(0), ..., p(kmax + 1), without the time to load a solver."""
    kmax = len(values) - 2
    return _restricted(tuple(values), kmax, kmax, None, solver=False).lower


def _restricted(
    source: Source, kmax: Kmax, last: int, max_work: int | None, *, solver: bool = True
) -> RatioSolution:
    p = _checked_values(source, kmax, last, max_work)
    if not solver or last > _FLOAT_KMAX or any(0 < value < _FLOAT_RESOLUTION for value in p):
        (primal, dual), method = back_substitute(p), "exact back-substitution"
    else:
        primal, dual, method = by_pivoting(p, max_work)
    lower = upper = primal["Gamma"]
    if kmax == "inf":
        upper += 2 * p[-1]
        method += f", on the rows up to k = {last}"
    status: Literal["optimal", "bracketed"] = "optimal" if lower == upper else "bracketed"
    claim = {"bound": _describe(source, p), "kmax": last, "status": status}
    claim |= {"optimum": lower} if lower == upper else {"lower": lower, "upper": upper}
    kind = "ratio-lp-truncated" if kmax == "inf" else "ratio-lp"
    text, statement = certify(kind, claim | {"primal": primal, "dual": dual}, max_work)
    return RatioSolution(
        status=status,
        optimum=lower if lower == upper else None,
        lower=lower,
        upper=upper,
        kmax=kmax,
        primal=primal,
        dual=dual,
        method=method,
        statement=statement,
        certificate=text,
        _source=source,
        _last=last,
    )

"""Solving an LP, and passing the answer through the checker."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from zadim_exact._certify import certify
from zadim_exact._errors import InputError
from zadim_exact._lp.floating import highs_basis
from zadim_exact._lp.model import LinearProgram, Vector
from zadim_exact._lp.simplex import Outcome, Start, simplex
from zadim_exact._rationals import jsonable
from zadim_exact._work import Budget

MAX_WORK = 2_000_000


@dataclass(frozen=True, kw_only=True)
class LPSolution:
    """The answer of `solve_lp`, which the checker has accepted.

    Attributes
    ----------
    status : "optimal", "infeasible" or "unbounded"
    optimum : Fraction or None
    primal : dict
        A feasible point by variable name, optimal if the status is. Empty if there is none.
    dual : dict
        If optimal, a shadow price by row name.
    farkas : dict
        If infeasible, multipliers by row name that sum the rows to a contradiction.
    ray : dict
        If unbounded, a direction in which `primal` improves for ever.
    method : str
        What found the answer.
    statement : str
        What the checker proved.
    certificate : str
        The JSON text that the checker read.
    model : LinearProgram
    """

    status: Literal["optimal", "infeasible", "unbounded"]
    optimum: Fraction | None
    primal: Vector = field(default_factory=dict, repr=False)
    dual: Vector = field(default_factory=dict, repr=False)
    farkas: Vector = field(default_factory=dict, repr=False)
    ray: Vector = field(default_factory=dict, repr=False)
    method: str
    statement: str
    certificate: str = field(repr=False)
    model: LinearProgram = field(repr=False)


def solve_lp(model: LinearProgram, *, max_work: int | None = None) -> LPSolution:
    """Solve a linear program exactly, with a certificate.

    PuLP with HiGHS proposes a basis. The simplex method continues from it in rational
    arithmetic, and the checker verifies the result.

    Parameters
    ----------
    model : LinearProgram
    max_work : int, optional
        Lifts the limit on exact arithmetic, in steps.

    Returns
    -------
    LPSolution
        Also for an infeasible or unbounded LP.

    Raises
    ------
    LimitError
        If the work is past the limit.

    Examples
    --------
    >>> rows = {"a": ({"x": 2, "y": 1}, "<=", 1), "b": ({"x": 1, "y": 3}, "<=", 1)}
    >>> solution = solve_lp(LinearProgram(maximize={"x": 1, "y": 1}, rows=rows))
    >>> solution.optimum, solution.dual
    (Fraction(3, 5), {'a': Fraction(2, 5), 'b': Fraction(1, 5)})
    """
    if not isinstance(model, LinearProgram):
        raise InputError("solve_lp takes a LinearProgram; read_lp makes one from a file")
    outcome, method = optimise(model, max_work)
    claim: dict[str, object] = {"model": describe(model), "status": outcome.status}
    optimum = None
    if outcome.status == "optimal":
        x = outcome.vectors["primal"]
        optimum = sum((c * x[name] for name, c in model.objective.items()), model.constant)
        claim["optimum"] = optimum
    certificate, statement = certify("lp", {**claim, **outcome.vectors}, max_work)
    return LPSolution(
        status=outcome.status,
        optimum=optimum,
        method=method,
        statement=statement,
        certificate=certificate,
        model=model,
        **outcome.vectors,
    )


def optimise(model: LinearProgram, max_work: int | None) -> tuple[Outcome, str]:
    """The unchecked outcome, and the method that found it."""
    budget = Budget(max_work, MAX_WORK)
    start = highs_basis(model)
    outcome = simplex(model, start or Start(), budget)
    pivots = f"{outcome.pivots} exact pivot{'s' * (outcome.pivots != 1)}"
    if start is None:
        return outcome, f"{pivots}, as PuLP with HiGHS gave no basis"
    ending = f"then {pivots}" if outcome.pivots else "its basis confirmed exactly"
    return outcome, f"PuLP with HiGHS, {ending}"


def describe(model: LinearProgram) -> object:
    """The model as a certificate holds it."""
    rows = {name: row._asdict() for name, row in model.rows.items()}
    return jsonable({**vars(model), "rows": rows})

"""A first solve in floating point, of which only the basis is kept."""

import operator
from fractions import Fraction
from typing import Any

from zadim_exact._lp.model import LinearProgram, Vector
from zadim_exact._lp.simplex import Start

_SECONDS = 10
_RELATIONS = {"<=": operator.le, "=": operator.eq, ">=": operator.ge}


def highs_basis(model: LinearProgram) -> Start | None:
    """The basis at which PuLP with HiGHS stops, or None if it has none to offer."""
    import highspy
    import pulp

    def hint(value: Fraction | None) -> float | None:
        return None if value is None else float(value)

    def total(terms: Vector) -> Any:
        return pulp.lpSum(float(a) * x[name] for name, a in terms.items())

    problem = pulp.LpProblem("hint", pulp.LpMaximize if model.sense == "max" else pulp.LpMinimize)
    try:
        x = {
            name: problem.add_variable(f"x{j}", hint(lower), hint(upper))
            for j, (name, (lower, upper)) in enumerate(model.bounds.items())
        }
        problem += total(model.objective)
        for terms, relation, rhs in model.rows.values():
            problem += _RELATIONS[relation](total(terms), float(rhs))
        # Presolve leaves no basis for an infeasible or unbounded LP.
        problem.solve(pulp.HiGHS(msg=False, timeLimit=_SECONDS, presolve="off"))
    except (OverflowError, ValueError, IndexError, pulp.PulpError, pulp.PulpSolverError):
        return None  # The data is beyond floats or beyond HiGHS. The exact method needs neither.
    basis = problem.solverModel.getBasis()
    if not basis.valid:
        return None
    # PuLP may reorder the variables, drop unused ones and add one of its own.
    columns = {v.name: s for v, s in zip(problem.variables(), basis.col_status, strict=False)}
    statuses = [*(columns.get(f"x{j}") for j in range(len(x))), *basis.row_status]
    del statuses[len(x) + len(model.rows) :]
    basic, at_upper = (
        frozenset(j for j, status in enumerate(statuses) if status == wanted)
        for wanted in (highspy.HighsBasisStatus.kBasic, highspy.HighsBasisStatus.kUpper)
    )
    return Start(basic, at_upper)

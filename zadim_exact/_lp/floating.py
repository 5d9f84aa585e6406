"""A first solve in floating point, of which only the basis is kept."""

import operator
from fractions import Fraction
from typing import Any

from zadim_exact._lp.model import LinearProgram, Vector
from zadim_exact._lp.simplex import Start

_RELATIONS = {"<=": operator.le, "=": operator.eq, ">=": operator.ge}
# Presolve would leave no basis for an unbounded LP.
_OPTIONS = {"msg": False, "timeLimit": 10, "presolve": "off"}


def highs_basis(model: LinearProgram) -> Start | None:
    """The basis at which PuLP with HiGHS stops, or None if it has none to offer."""
    import highspy
    import pulp

    try:
        problem = _solved(model, elastic=False)
        if problem.solverModel.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            problem = _solved(model, elastic=True)
    except (OverflowError, ValueError, IndexError, pulp.PulpError, pulp.PulpSolverError):
        return None  # The data is beyond floats or beyond HiGHS. The exact method needs neither.
    highs, n, m = problem.solverModel, len(model.bounds), len(model.rows)
    basis = highs.getBasis()
    if not basis.valid:
        return None
    # PuLP may reorder the variables, drop unused ones and add one of its own.
    columns = [int(v.name[1:]) if v.name[1:].isdigit() else -1 for v in problem.variables()]
    statuses = [*zip(columns, basis.col_status, strict=False), *enumerate(basis.row_status[:m], n)]
    basic, at_upper = (
        frozenset(j for j, status in statuses if status == wanted and j >= 0)
        for wanted in (highspy.HighsBasisStatus.kBasic, highspy.HighsBasisStatus.kUpper)
    )
    if highs.getModelStatus() != highspy.HighsModelStatus.kUnbounded:
        return Start(basic, at_upper)
    ray = dict(zip(columns, highs.getPrimalRay()[2], strict=False))
    by_name = {name: ray.get(j, 0.0) for j, name in enumerate(model.bounds)}
    for i, row in enumerate(model.rows.values(), n):
        ray[i] = sum(float(a) * by_name[name] for name, a in row.terms.items())
    return Start(basic, at_upper, max(ray.keys() - basic, key=lambda j: abs(ray[j]), default=None))


def _solved(model: LinearProgram, *, elastic: bool) -> Any:
    """The solved problem. A variable's name ends in its number in the exact method.

    An elastic problem minimises the rows' total violation, as the exact method does first.
    """
    import pulp

    def hint(value: Fraction | None) -> float | None:
        return None if value is None else float(value)

    def total(terms: Vector) -> Any:
        return pulp.lpSum(float(a) * x[name] for name, a in terms.items())

    maximise = model.sense == "max" and not elastic
    problem = pulp.LpProblem("hint", pulp.LpMaximize if maximise else pulp.LpMinimize)
    x = {
        name: problem.add_variable(f"x{j}", hint(lower), hint(upper))
        for j, (name, (lower, upper)) in enumerate(model.bounds.items())
    }
    violations = []
    for i, (terms, relation, rhs) in enumerate(model.rows.values(), len(x)):
        left = total(terms)
        if elastic:
            under, over = (problem.add_variable(f"{side}{i}", 0) for side in "uo")
            left += under - over
            violations += [under, over]
        problem += _RELATIONS[relation](left, float(rhs))
    problem += pulp.lpSum(violations) if elastic else total(model.objective)
    problem.solve(pulp.HiGHS(**_OPTIONS))
    return problem

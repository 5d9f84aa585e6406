"""The kind `lp` works in scaled integers. Here it is held against the definition in fractions."""

import operator
import random
from collections import Counter
from fractions import Fraction as F

import pytest
from corruption import HEADER, changed, fixture, reason, written

from zadim_exact import checker

RELATIONS = {"<=": operator.le, "=": operator.eq, ">=": operator.ge}
SIGNS = {"<=": [0, 1], "=": [-1, 0, 1], ">=": [-1, 0]}


def lp(sense, objective, rows, bounds, constant="0", **claim):
    rows = {name: dict(zip(["terms", "relation", "rhs"], row, strict=True)) for name, row in rows}
    model = {"sense": sense, "objective": objective, "constant": constant}
    return HEADER | {"kind": "lp", "model": model | {"rows": rows, "bounds": bounds}} | claim


def dot(terms, x):
    return sum(a * x[name] for name, a in terms.items())


def plainly_valid(certificate):
    model = certificate["model"]
    up, rows, bounds = 1 if model["sense"] == "max" else -1, model["rows"], model["bounds"]

    def feasible(x, weight):
        limits = [(dot(row["terms"], x), row["relation"], row["rhs"]) for row in rows.values()]
        limits += [(x[v], ">=", low) for v, (low, _) in bounds.items() if low is not None]
        limits += [(x[v], "<=", high) for v, (_, high) in bounds.items() if high is not None]
        return all(RELATIONS[relation](left, weight * right) for left, relation, right in limits)

    def bound(factor, y):
        if any((y[r] > 0) - (y[r] < 0) not in SIGNS[row["relation"]] for r, row in rows.items()):
            return float("inf")
        total = sum(y[r] * row["rhs"] for r, row in rows.items())
        for v, ends in bounds.items():
            rest = factor * model["objective"][v] - sum(y[r] * rows[r]["terms"][v] for r in rows)
            if rest:
                total += float("inf") if ends[rest > 0] is None else rest * ends[rest > 0]
        return total

    if certificate["status"] == "infeasible":
        crossed = any(None not in ends and ends[0] > ends[1] for ends in bounds.values())
        return crossed or bound(0, certificate["farkas"]) < 0
    x = certificate["primal"]
    if certificate["status"] == "unbounded":
        ray = certificate["ray"]
        return feasible(x, 1) and feasible(ray, 0) and up * dot(model["objective"], ray) > 0
    value, y = dot(model["objective"], x), {r: up * q for r, q in certificate["dual"].items()}
    attained = value + model["constant"] == certificate["optimum"]
    return feasible(x, 1) and attained and bound(up, y) == up * value


def nearly_valid(rng, status):
    """An LP built around its own evidence, with one number then moved, or none."""

    def positive():
        return F(rng.randint(1, 4), rng.randint(1, 5))

    def number():
        return rng.choice([-1, 0, 1]) * positive()

    up = rng.choice([-1, 1])
    x, ray, reduced = ({v: number() for v in "xyz"} for _ in range(3))
    rows, y, bounds = [], {}, {}
    for name in "abc":
        terms, relation = {v: number() for v in x}, rng.choice(list(RELATIONS))
        if status == "unbounded" and dot(terms, ray):
            relation = "<=" if dot(terms, ray) < 0 else ">="
        y[name] = rng.choice(SIGNS[relation]) * positive()
        slack = 0 if y[name] else sum(SIGNS[relation]) * positive()
        rows.append((name, (terms, relation, dot(terms, x) + slack)))
    if status == "infeasible":
        reduced = {v: -sum(y[name] * row[0][v] for name, row in rows) for v in x}
        rows[0] = ("a", (*rows[0][1][:2], rows[0][1][2] - y["a"] / 9))
    for v in x:
        low = x[v] if reduced[v] < 0 else rng.choice([None, x[v] - positive()])
        high = x[v] if reduced[v] > 0 else rng.choice([None, x[v] + positive()])
        if status == "unbounded":
            low, high = low if ray[v] >= 0 else None, high if ray[v] <= 0 else None
        bounds[v] = [low, high]
    objective = {v: up * (reduced[v] + sum(y[name] * row[0][v] for name, row in rows)) for v in x}
    if status == "unbounded":
        objective = {v: up * ray[v] + number() / 2 for v in x}
    constant = number()
    evidence = {
        "optimal": {"primal": x, "dual": {name: up * q for name, q in y.items()}},
        "infeasible": {"farkas": y},
        "unbounded": {"primal": x, "ray": ray},
    }[status]
    certificate = lp("max" if up == 1 else "min", objective, rows, bounds, constant, **evidence)
    places = [(vector, name) for vector in evidence.values() for name in vector]
    places += [(row, "rhs") for row in certificate["model"]["rows"].values()]
    places += [(ends, side) for ends in bounds.values() for side in (0, 1) if ends[side]]
    place, key = rng.choice(places)
    place[key] += number()
    if status == "optimal":
        certificate["optimum"] = dot(objective, x) + constant
    return certificate | {"status": status}


@pytest.mark.parametrize("status", ["optimal", "infeasible", "unbounded"])
def test_the_integers_judge_as_plain_fractions_do(status):
    rng, verdicts = random.Random(1), Counter()
    for _ in range(150):
        certificate = nearly_valid(rng, status)
        try:
            verdict = bool(checker.check(written(certificate)))
        except checker.Invalid:
            verdict = False
        assert verdict == plainly_valid(certificate), certificate
        verdicts[verdict] += 1
    assert min(verdicts[True], verdicts[False]) >= 25


@pytest.mark.parametrize(("sense", "step"), [("max", "1"), ("min", "-1")])
def test_an_equation_binds_on_both_sides(sense, step):
    rows, free = [("a", ({"x": "1"}, "=", "0"))], {"x": [None, None]}
    claim = {"status": "unbounded", "primal": {"x": "0"}, "ray": {"x": step}}
    assert reason(written(lp(sense, {"x": "1"}, rows, free, **claim))) == "ray violates row 'a'"


def test_a_bound_is_the_row_that_scaling_gives():
    work = checker.Work(checker.MAX_WORK)
    model = lp("max", {}, [], {"x": ["-2/3", "5"]})["model"]
    assert [row for _, row in checker.read_lp(model, work).constraints] == [
        checker.scaled_row({"x": F(1)}, work, ">=", F(-2, 3)),
        checker.scaled_row({"x": F(1)}, work, "<=", F(5)),
    ]


def test_statements():
    assert checker.check(fixture("lp-optimal")) == (
        "The LP in the certificate (rows: 2, SHA-256 "
        "66e631edd280a9ef37f426cde1e6e897076f93234e644d2494063ed8b1a1a1d1) has maximum 3/5."
    )
    least = {"status": "optimal", "optimum": "3", "primal": {"x": "1"}, "dual": {}}
    data = written(lp("min", {"x": "1"}, [], {"x": ["1", None]}, "2", **least))
    assert checker.check(data).endswith(") has minimum 3.")
    assert "does not attain" in reason(changed(data, {"optimum": "2"}))
    below = {"model/sense": "min", "model/objective/x": "-1"}
    assert checker.check(changed(fixture("lp-unbounded"), below)).endswith(") is unbounded below.")
    assert checker.check(fixture("lp-unbounded")).endswith(") is unbounded above.")
    assert checker.check(fixture("lp-infeasible")).endswith(") is infeasible.")


@pytest.mark.parametrize("name", ["x", "y"])
def test_crossed_bounds_need_no_multipliers(name):
    changes = {"farkas/a": "0", "farkas/b": "0", f"model/bounds/{name}": ["1", "0"]}
    assert checker.check(changed(fixture("lp-infeasible"), changes)).endswith(") is infeasible.")

"""What only larger or badly scaled LPs use: dense solves, interior point, scaling, refinement."""

import concurrent.futures
import itertools
import random
import signal
from fractions import Fraction as F

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from zadim_exact import LimitError, LinearProgram, read_lp, save_solution, solve_lp, solve_ratio_lp
from zadim_exact._lp import elimination, highs, limits
from zadim_exact._lp.basis import Basis
from zadim_exact._lp.form import Form
from zadim_exact._lp.limits import Meter

CONFIRMED = "HiGHS, its basis confirmed exactly"


def packing(size, *, gains=None, bounds=None, **extra):
    rng, names = random.Random(size), [f"x{j}" for j in range(size)]
    rows = {
        f"r{i}": ({v: rng.randint(1, 9) for v in [name, *rng.sample(names, 3)]}, "<=", 20)
        for i, name in enumerate(names)
    }
    objective = {name: rng.randint(1, 9) for name in names} | (gains or {})
    return LinearProgram(maximize=objective, rows=rows | extra, bounds=bounds)


@given(st.integers(0, 10**6), st.sampled_from([1, 3, 99]))
def test_a_basis_solves_its_equations(seed, dense_size):
    rng, size = random.Random(seed), 7
    entries = [0] * rng.randint(0, 12) + [1, -1, 2, F(1, 3)]
    rows = {f"r{i}": ({v: rng.choice(entries) for v in "abcdefg"}, "=", 0) for i in range(size)}
    form = Form(LinearProgram(maximize={}, rows=rows))
    vector = {i: fmpq(rng.randint(1, 9), 7) for i in range(2 * size) if rng.random() < 0.7}
    target = {i: value for i, value in vector.items() if i < size}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(elimination, "DENSE_SIZE", dense_size)
        basis = Basis(form, rng.sample(range(size + 2), rng.randint(6, 8)), Meter(None, ""))
        for entering in rng.sample(range(2 * size), 4):
            weights, prices = basis.combination(target), basis.prices(vector)
            assert len(basis.variables) == size
            assert weights.keys() <= basis.variables
            for i in range(size):
                total = sum(w * form.columns[j].get(i, 0) for j, w in weights.items())
                assert total == target.get(i, 0)
            for j in basis.variables:
                paid = sum(a * prices.get(i, 0) for i, a in form.columns[j].items())
                assert paid == vector.get(j, 0)
            column = basis.combination(form.columns[entering])
            if column and entering not in basis.variables:
                basis = basis.exchanged(min(column), entering, column)


def test_a_dense_lp_with_a_known_optimum():
    k = 60
    rows = {f"r{i}": ({f"x{j}": k + i - j for j in range(1, i + 1)}, "<=", i) for i in range(1, k)}
    solution = solve_lp(LinearProgram(maximize={f"x{i}": k - i for i in range(1, k)}, rows=rows))
    assert (solution.optimum, solution.method) == (k * (1 - F(1, k)) ** k, CONFIRMED)


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({}, "optimal"),
        ({"much": ({"x0": 1, "x1": 1}, ">=", 99)}, "infeasible"),
        ({"gains": {"u": 1}, "loose": ({"u": 1, "w": -1}, "<=", 1)}, "unbounded"),
    ],
)
def test_interior_point_in_a_thread_agrees_with_the_simplex_method(monkeypatch, changes, status):
    model = packing(60, **changes)
    plain = solve_lp(model)
    monkeypatch.setattr(highs, "INTERIOR_SIZE", 0)
    monkeypatch.setattr(highs, "_BRIEF_SIZE", 0)
    found = solve_lp(model)
    assert (found.status, found.optimum, found.method) == (status, plain.optimum, CONFIRMED)


@pytest.mark.parametrize("factor", [10**16, F(1, 10**16), 10**400, F(1, 10**400)], ids=range(4))
def test_a_badly_scaled_row_or_column_keeps_the_basis(factor):
    model = packing(60)
    terms, _, rhs = model.rows["r0"]
    by_row = packing(60, r0=({v: factor * a for v, a in terms.items()}, "<=", factor * rhs))

    def stretched(terms):
        return {v: factor * a if v == "x0" else a for v, a in terms.items()}

    rows = {name: row._replace(terms=stretched(row.terms)) for name, row in model.rows.items()}
    by_column = LinearProgram(maximize=stretched(model.objective), rows=rows)
    optimum = solve_lp(model).optimum
    assert solve_lp(by_row).method == CONFIRMED
    for found in map(solve_lp, (by_row, by_column)):
        assert (found.optimum, "pivot" in found.method) == (optimum, False)


def test_a_row_that_no_scale_tames_keeps_the_basis():
    wild = {"x0": 10**16, "x1": -(10**16), "x2": 1}, ">=", 1
    assert "pivot" not in solve_lp(packing(60, wild=wild)).method


@pytest.mark.parametrize("spread", [0, 12])
def test_an_lp_with_many_contradictions_keeps_the_basis(spread):
    rng, rows = random.Random(1), dict(packing(200).rows)
    for i in range(20):
        terms = {f"x{j}": rng.randint(1, 9) for j in rng.sample(range(200), 4)}
        rows[f"wrong{i}"] = (terms, ">=", 90) if i % 2 else (terms, "<=", F(-1, 7))
    for name, (terms, relation, rhs) in rows.items():
        factor = F(10) ** rng.randint(-spread, spread)
        rows[name] = {v: factor * a for v, a in terms.items()}, relation, factor * rhs
    found = solve_lp(packing(200, **rows))
    assert (found.status, "pivot" in found.method) == ("infeasible", False)


def test_bounds_that_floats_take_for_infinite():
    far, optimum = 10**30, solve_lp(packing(60)).optimum
    idle = solve_lp(packing(60, bounds={"u": (-far, far), "x0": (0, far)}))
    assert (idle.optimum, idle.method) == (optimum, CONFIRMED)
    met = solve_lp(packing(60, gains={"u": 1, "w": 1}, bounds=dict.fromkeys("uw", (0, far))))
    assert (met.optimum, "pivot" in met.method) == (optimum + 2 * far, False)


def test_refinement_solves_the_export_of_the_papers_lp(tmp_path):
    expected = solve_ratio_lp(kmax=120)
    save_solution(expected, tmp_path / "ratio.lp")
    found = solve_lp(read_lp(tmp_path / "ratio.lp"))
    assert found.optimum == expected.optimum
    assert found.method.endswith("refinements")


def test_the_limit_on_highs_counts_iterations_and_max_work_lifts_it(monkeypatch):
    monkeypatch.setattr(limits, "LP_WORK", 10)
    with pytest.raises(LimitError, match=r"HiGHS needs too many iterations.*--max-work"):
        solve_lp(packing(60))
    reports = []
    solution = solve_lp(packing(60), max_work=10**30, progress=lambda *pair: reports.append(pair))
    assert solution.method == CONFIRMED
    assert reports
    assert all(0 < done < total == 10**30 for done, total in reports)


@pytest.mark.parametrize("interior_size", [0, 10**9])
@pytest.mark.parametrize("waits", [1, 3])
def test_ctrl_c_stops_highs(monkeypatch, interior_size, waits):
    def wait(futures, seconds):
        if next(calls) == waits:
            signal.raise_signal(signal.SIGINT)
        return concurrent.futures.wait(futures, 0.001)

    calls = itertools.count(1)
    runs, watched = [], highs._Run._run_watched
    monkeypatch.setattr(highs, "INTERIOR_SIZE", interior_size)
    monkeypatch.setattr(highs, "wait", wait)
    monkeypatch.setattr(highs._Run, "_run_watched", lambda *a: (runs.append(a[0]), watched(*a)))
    with pytest.raises(KeyboardInterrupt):
        solve_lp(packing(3000))
    assert [run.highs.getModelStatus().name for run in runs] == ["kInterrupt"]


def test_a_long_table_is_cut_and_the_json_is_whole(zadim):
    text = f"max x1500\nst\n{' + '.join(f'x{j}' for j in range(1501))} <= 7\nend"
    shown = zadim("lp", "--file", "-", stdin=text).out
    assert "x1500     7\n... the first that are not 0, of 1,501 variables" in shown
    assert len(zadim("lp", "--file", "-", "--json", stdin=text).json["primal"]) == 1501

"""`zadim lp`: solve an LP exactly."""

import os
import re
from itertools import islice
from typing import Annotated, Any

import typer

from zadim_exact._cli.options import Json, MaxWork, parse_kmax
from zadim_exact._cli.render import note, noting, say, say_json, say_table, working
from zadim_exact._errors import InputError
from zadim_exact._files import refuse_overwrite, require_writable
from zadim_exact._lp.files.reader import read_lp
from zadim_exact._lp.model import Vector
from zadim_exact._lp.ratio import PAPER_KMAX, RatioSolution, solve_ratio_lp
from zadim_exact._lp.solve import LPSolution, solve_lp
from zadim_exact._lp.weighted import solve_weighted_lp
from zadim_exact._rationals import short_text

_MAX_TABLE_ROWS = 40
# A user's LP is shown whole up to this many variables or rows.
_MAX_WHOLE_TABLE = 1000


def command(
    kmax: Annotated[
        str | None, typer.Option(metavar="N", help="The last k: 0 to 2000, or inf.  [default: 7]")
    ] = None,
    bound: Annotated[
        str | None, typer.Option(metavar="B", help="ocs (default), independent, perfect or semi.")
    ] = None,
    gamma: Annotated[
        str | None, typer.Option(metavar="Q", help="The recurrence's constant, in place of 1/16.")
    ] = None,
    values: Annotated[
        str | None, typer.Option(metavar="LIST", help="p(0) ... p(kmax+1), such as 1,1/2,1/2,0.")
    ] = None,
    weighted: Annotated[
        bool, typer.Option("--weighted", help="The edge-weighted LP for a gamma-OCS; kmax is 8.")
    ] = False,
    kappa: Annotated[
        str | None, typer.Option(metavar="Q", help="With --weighted: kappa, in place of 3/2.")
    ] = None,
    file: Annotated[
        str | None, typer.Option(metavar="MODEL.lp", help="Your own LP, in CPLEX LP syntax or MPS.")
    ] = None,
    output: Annotated[
        list[str] | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write .json, .vipr, .lp, .tex or .v; may repeat.",
        ),
    ] = None,
    max_work: MaxWork = None,
    as_json: Json = False,
) -> None:
    """Solve the paper's LP, or your own, exactly and with a certificate."""
    # No LP here uses BLAS, whose threads take longer to start than a small LP takes to solve.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    outputs = output or []
    if outputs:
        from zadim_exact._lp.files.export import save_solution, writer

        for path in outputs:
            writer(path)
    require_writable(*outputs)
    solution: LPSolution | RatioSolution
    if kappa is not None and not weighted:
        raise InputError("--kappa belongs to the edge-weighted LP; add --weighted")
    if weighted:
        if (bound, values, file) != (None,) * 3:
            raise InputError(
                "--weighted takes --gamma and --kappa, not --bound, --values or --file"
            )
        given: dict[str, Any] = {"gamma": gamma, "kappa": kappa, "kmax": parse_kmax(kmax)}
        chosen = {name: value for name, value in given.items() if value is not None}
        solution = solve_weighted_lp(**chosen, max_work=max_work)
    elif file is None:
        solution = solve_ratio_lp(
            "ocs" if bound is None else bound,
            kmax=parse_kmax(kmax),
            gamma=gamma,
            values=None if values is None else re.split(r"\s*[,;]\s*", values.strip()),
            max_work=max_work,
        )
    elif (kmax, bound, gamma, values) == (None,) * 4:
        refuse_overwrite(file, *outputs)
        with noting() as notes:
            model = read_lp(file, notes=notes, max_work=max_work)
        with working("solving; share of the limit on work") as progress:
            solution = solve_lp(model, max_work=max_work, progress=progress)
    else:
        raise InputError("--file gives the whole LP; leave out --kmax, --bound, --gamma, --values")
    if outputs:
        save_solution(solution, *outputs)
    for path in outputs:
        note(f"wrote {path}")
    if as_json:
        keys = ["status", "optimum", "method", "statement", "primal", "dual"]
        if isinstance(solution, RatioSolution):
            keys += ["kmax", "lower", "upper"]
        else:
            keys += {"infeasible": ["farkas"], "unbounded": ["ray"]}.get(solution.status, [])
        say_json({key: getattr(solution, key) for key in keys})
        return
    if isinstance(solution, RatioSolution):
        _say_ratio(solution)
    elif weighted:
        _say_weighted(solution.primal)
    else:
        _say_general(solution)
    say()
    summary: list[tuple[str, object]] = [("status", solution.status), ("optimum", solution.optimum)]
    if isinstance(solution, RatioSolution) and solution.optimum is None:
        summary += [("lower", solution.lower), ("upper", solution.upper)]
    summary += [("method", solution.method), ("checked", solution.statement)]
    say_table(None, [row for row in summary if row[1] is not None])


def _say_ratio(solution: RatioSolution) -> None:
    last = PAPER_KMAX if solution._last is None else solution._last
    ks = range(min(last + 1, _MAX_TABLE_ROWS))
    say_table(
        ["k", "delta_alpha(k)", "beta(k)"],
        ((k, solution.delta_alpha(k), solution.beta(k)) for k in ks),
    )
    if last >= _MAX_TABLE_ROWS:
        say(f"... and so on to k = {last}; --json prints every row")
    if solution._last is None:
        for stem in ("delta_alpha", "beta"):
            first, second = (solution.primal[f"{stem}.{p}"] for p in ("p0", "p1"))
            rest = f"{'-' if second < 0 else '+'} {short_text(abs(second))} p(k+1)"
            say(f"for all k, {stem}(k) = {short_text(first)} p(k) {rest}")


def _say_weighted(primal: Vector) -> None:
    count = sum(name.startswith("b_") for name in primal)
    ks = range(min(count, _MAX_TABLE_ROWS))
    say_table(["k", "a(k)", "b(k)"], ((k, primal[f"a_{k}"], primal[f"b_{k}"]) for k in ks))
    if count > _MAX_TABLE_ROWS:
        say(f"... and so on to k = {count - 1}; --json prints every row")


def _say_general(solution: LPSolution) -> None:
    if solution.status == "infeasible":
        _say_vectors(["row", "Farkas multiplier"], solution.farkas)
    elif solution.status == "unbounded":
        _say_vectors(["variable", "point", "ray"], solution.primal, solution.ray)
    else:
        _say_vectors(["variable", "value"], solution.primal)
        say()
        _say_vectors(["row", "dual"], solution.dual)


def _say_vectors(header: list[str], *vectors: Vector) -> None:
    shown = names = list(vectors[0])
    if len(names) > _MAX_WHOLE_TABLE:
        nonzero = (name for name in names if any(vector[name] for vector in vectors))
        shown = list(islice(nonzero, _MAX_TABLE_ROWS))
    say_table(header, ([name, *(vector[name] for vector in vectors)] for name in shown))
    if len(shown) < len(names):
        say(f"... the first that are not 0, of {len(names):,} {header[0]}s; --json prints all")

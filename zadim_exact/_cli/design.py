"""`zadim design`."""

import os
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from zadim_exact._cli import options
from zadim_exact._cli.prove import proof_fields, say_proof
from zadim_exact._cli.render import cell, note, say, say_json, working
from zadim_exact._errors import InputError, ZadimError

if TYPE_CHECKING:
    from zadim_exact._proving.design.run import Design


def command(
    states: Annotated[int, typer.Option(metavar="N", help="The most states, up to 12.")] = 3,
    start: Annotated[
        str | None,
        typer.Option("--from", metavar="S", help="Start here, not at the best built-in selector."),
    ] = None,
    goal: Annotated[
        str, typer.Option(metavar="ocs|ratio", help="Raise gamma, or the unweighted ratio.")
    ] = "ocs",
    effort: Annotated[
        int, typer.Option(metavar="N", help="The restarts for each number of states.")
    ] = 8,
    seed: options.Seed = 0,
    jobs: options.Jobs = 1,
    scheduler: options.Scheduler = None,
    output: Annotated[
        list[str] | None,
        typer.Option(
            "-o",
            "--output",
            metavar="FILE",
            help="Keep the selector in a .py file, its proof in .json or .v; may repeat.",
        ),
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Find a better selector, with its proof.

    Each better one is written to the -o files at once. --from FILE.py:designed resumes.
    """
    from zadim_exact._proving.design.run import design, require_design_name

    outputs = output or []
    for path in outputs:
        require_design_name(path)
        _refuse_own_code(path)
    designs: list[Design] = []

    def keep(found: "Design") -> None:
        # The start replaces no file yet, as that may hold a better design.
        for path in outputs:
            if designs or not os.path.exists(path):
                found.save(path)
        value = found.proof.ocs.proved if goal == "ocs" else found.proof.ratio
        proved = "nothing" if value is None else cell(value)
        which = "a better one" if designs else "the start"
        note(f"{which} has {found.proof.states} states, and proves {proved}")
        designs.append(found)

    try:
        with working("designing") as progress:
            best = design(
                states,
                start=start,
                goal=goal,
                effort=effort,
                seed=seed,
                jobs=jobs,
                scheduler=scheduler,
                found=keep,
                progress=progress,
            )
    except (KeyboardInterrupt, ZadimError):
        if designs:
            note("stopped early: this is the best design so far, and its proof has been checked")
            _say_design(designs[-1], outputs if designs[1:] else [], as_json)
        raise
    for path in outputs:
        best.save(path)
        note(f"wrote {path}")
    _say_design(best, outputs, as_json)


def _refuse_own_code(path: str) -> None:
    from zadim_exact._proving.design.source import HEADING

    if Path(path).suffix == ".py" and os.path.isfile(path):
        with open(path, "rb") as stream:
            if stream.read(len(HEADING)) not in (b"", HEADING.encode()):
                raise InputError(
                    f"{path} holds code that `zadim design` did not write; choose another name"
                )


def _say_design(best: "Design", outputs: list[str], as_json: bool) -> None:
    """A selector that is in no file is printed, so that it is not lost."""
    file = next((path for path in outputs if Path(path).suffix == ".py"), None)
    proof = replace(best.proof, selector=f"{file or 'designed.py'}:designed")
    if as_json:
        say_json(proof_fields(proof) | {"source": best.source})
        return
    if file is None:
        say(f"# designed.py\n{best.source}")
    say_proof(proof)

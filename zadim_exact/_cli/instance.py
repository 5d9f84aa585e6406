"""`zadim instance`."""

from typing import Annotated

import typer

from zadim_exact._cli import options
from zadim_exact._cli.render import say
from zadim_exact._cli.replay import compact
from zadim_exact._files import write_whole


def command(
    family: Annotated[str, typer.Argument(metavar="example-1|perfect-tight|ocs-tight")],
    depth: Annotated[int, typer.Option(metavar="D", help="Each side has 3^D vertices.")] = 2,
    output: Annotated[
        str | None, typer.Option("-o", "--output", metavar="FILE", help="Write it to this file.")
    ] = None,
    max_work: options.MaxWork = None,
    as_json: options.Json = False,
) -> None:
    """Write a graph on which two-choice greedy does worst, as an edge list."""
    from zadim_exact._matching.instances import FAMILIES, hard_instance

    graph, chosen = hard_instance(family, depth=depth, max_work=max_work), FAMILIES[family]
    edges = ((j, i) for row, j in enumerate(graph.online) for i in graph.neighbours(row))
    if as_json:
        text = compact({"family": family, "depth": depth, "edges": list(edges)})
    else:
        flags = f"--selector {chosen.selector} --tie-break {chosen.tie_break}"
        head = f"# {family}, depth {depth}: online, then offline. Hard for: zadim match {flags}"
        text = "\n".join([head, *(f"{j} {i}" for j, i in edges)])
    if output is None or output == "-":
        say(text)
    else:
        write_whole(output, text + "\n")

"""Options that several commands share."""

from typing import Annotated

import typer

Json = Annotated[
    bool, typer.Option("--json", help="Print one JSON object, with every rational in full.")
]
SelectorName = Annotated[
    str,
    typer.Option(
        "--selector",
        metavar="S",
        help="ocs, independent, improved, improved:P, semi or FILE.py:NAME.",
    ),
]
Header = Annotated[
    bool | None,
    typer.Option("--header/--no-header", help="Whether the first row names the columns."),
]
MaxWork = Annotated[
    int | None, typer.Option(metavar="N", help="Lift the limit on work to this many steps.")
]
Seed = Annotated[int, typer.Option(metavar="N", help="The seed of everything random.")]

"""Options that several commands share."""

from typing import Annotated, Literal

import typer

from zadim_exact._errors import InputError

Json = Annotated[
    bool, typer.Option("--json", help="Print one JSON object, with every rational in full.")
]
SELECTOR = typer.Option(
    "--selector", metavar="S", help="ocs, independent, improved, improved:P, semi or FILE.py:NAME."
)
SelectorName = Annotated[str, SELECTOR]
Header = Annotated[
    bool | None,
    typer.Option("--header/--no-header", help="Whether the first row names the columns."),
]
MaxWork = Annotated[
    int | None, typer.Option(metavar="N", help="Lift the limit on work to this many steps.")
]
Seed = Annotated[int, typer.Option(metavar="N", help="The seed of everything random.")]
Samples = Annotated[
    int | None, typer.Option(metavar="N", help="Estimate from N runs instead of computing exactly.")
]


def parse_kmax(text: str) -> int | Literal["inf"]:
    """The value of --kmax."""
    if text == "inf":
        return "inf"
    if not (text.isascii() and text.isdigit() and len(text) < 20):
        raise InputError(f"--kmax takes a whole number or inf, not {text[:40]!r}")
    return int(text)

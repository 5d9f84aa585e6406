"""A designed selector as the Python file that defines it. Every use goes through that text."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product, starmap

import numpy as np

from zadim_exact._proving.floating import Numbers
from zadim_exact._rationals import full_text
from zadim_exact._selection.hints import Hint
from zadim_exact._selection.loading import from_source
from zadim_exact._selection.protocol import Selector
from zadim_exact._selection.table import Moves
from zadim_exact._selection.transitions import Move

NAME = "designed"
_SHORT = 100_000
_HEADING = (
    '"""A selector written by `zadim design`. States are numbers, and 0 is the initial one."""'
)

_TEXT = """\
{heading}

from fractions import Fraction

from zadim_exact import selector

# For the states of the first and the second candidate, the outcomes of a round:
# (chance, pick, new first state, new second state). The pick 0 is the first candidate.
TABLE = {{
{rows}}}

# The potentials of this table's proof, so that `zadim prove` need not search for them again.
HINT = {{
{hint}}}


@selector(initial=0, hint=HINT)
def {name}(first, second, coins):
    outcomes = TABLE[first, second]
    while len(outcomes) > 1:  # Halve the list, with one coin each time.
        half = outcomes[: len(outcomes) // 2]
        outcomes = half if coins.bernoulli(total(half) / total(outcomes)) else outcomes[len(half) :]
    return outcomes[0][1:]


def total(outcomes):
    return sum(Fraction(outcome[0]) for outcome in outcomes)
"""


def source_of(moves: Moves, hint: Hint) -> str:
    rows = []
    for s, t in product(range(len(moves)), repeat=2):
        rows.append(f"    ({s}, {t}): [\n")
        rows += [
            f'        ("{full_text(p)}", {pick}, {a}, {b}),\n' for pick, a, b, p in moves[s][t]
        ]
        rows.append("    ],\n")
    return _filled("".join(rows), "".join(starmap(_listed, hint.items())))


def _listed(name: str, potentials: Sequence[Mapping[Hashable, Fraction]]) -> str:
    lines = [", ".join(f'{state}: "{_text(x)}"' for state, x in f.items()) for f in potentials]
    return "".join(
        [f'    "{name}": [\n', *(f"        {{{line}}},\n" for line in lines), "    ],\n"]
    )


def _text(value: Fraction) -> str:
    return full_text(value) if value.denominator <= _SHORT else f"{float(value):.9g}"


def _filled(rows: str, hint: str) -> str:
    return _TEXT.format(heading=_HEADING, rows=rows, hint=hint, name=NAME)


def is_design(text: str) -> bool:
    """Whether this is what `source_of` writes, with at most its table and hint edited."""
    before, between, after = _filled("\0", "\0").split("\0")
    return text.startswith(before) and between in text and text.endswith(after)


def selector_of(source: str) -> Selector:
    return replace(from_source(source.encode(), f"{NAME}.py", NAME), name=NAME)


def moves_of(counts: Numbers, denominator: int) -> Moves:
    """The table of an array of whole numbers, indexed (s, t, pick, s', t')."""

    def outcomes(cell: Numbers) -> tuple[Move, ...]:
        return tuple(
            Move(pick, a, b, Fraction(int(cell[pick, a, b]), denominator))
            for pick, a, b in np.argwhere(cell).tolist()
        )

    return tuple(tuple(map(outcomes, row)) for row in counts)

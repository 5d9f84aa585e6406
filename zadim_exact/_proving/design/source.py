"""A designed selector as the Python file that defines it. Every use goes through that text."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np

from zadim_exact._proving.floating import Numbers
from zadim_exact._rationals import full_text
from zadim_exact._selection.loading import from_source
from zadim_exact._selection.protocol import Selector
from zadim_exact._selection.table import Moves
from zadim_exact._selection.transitions import Move

NAME = "designed"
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


@selector(initial=0)
def {name}(first, second, coins):
    outcomes = TABLE[first, second]
    while len(outcomes) > 1:  # Halve the list, with one coin each time.
        half = outcomes[: len(outcomes) // 2]
        outcomes = half if coins.bernoulli(total(half) / total(outcomes)) else outcomes[len(half) :]
    return outcomes[0][1:]


def total(outcomes):
    return sum(Fraction(outcome[0]) for outcome in outcomes)
"""


def source_of(moves: Moves) -> str:
    rows = []
    for s, t in product(range(len(moves)), repeat=2):
        rows.append(f"    ({s}, {t}): [\n")
        rows += [
            f'        ("{full_text(p)}", {pick}, {a}, {b}),\n' for pick, a, b, p in moves[s][t]
        ]
        rows.append("    ],\n")
    return _TEXT.format(heading=_HEADING, rows="".join(rows), name=NAME)


def is_design(text: str) -> bool:
    """Whether this is what `source_of` writes, with at most its table edited."""
    before, after = _TEXT.format(heading=_HEADING, rows="\0", name=NAME).split("\0")
    return text.startswith(before) and text.endswith(after)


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

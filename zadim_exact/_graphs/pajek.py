"""Pajek networks.

NetworkX's parser is not used: it fails on the two-mode header, takes the rows of `*Edgeslist`
for single edges, and rounds weights to floats.
"""

import re

from zadim_exact._errors import LimitError
from zadim_exact._graphs.networks import Link, Network
from zadim_exact._tables.cells import ZERO
from zadim_exact._tables.dialect import Dialect, are_numbers
from zadim_exact._tables.source import Source, is_comment, shown

MAX_VERTICES = 1_000_000

_VERTICES = re.compile(r"\s*\*vertices\s+([0-9]{1,18})(?:\s+([0-9]{1,18}))?\s*", re.IGNORECASE)
_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


def read_pajek(source: Source) -> Network:
    """`*Vertices 4 2` puts the first two of four vertices on side 0. A weight is 1 by default."""
    lines = (
        x for x in source.lines() if not (is_comment(x[1]) or x[1].lower().startswith("*network"))
    )
    number, line = next(lines, (1, ""))
    if not (size := _VERTICES.fullmatch(line)) or int(size[2] or 0) > int(size[1]):
        raise source.error(number, "a Pajek file starts like *Vertices 4 2; name another --format")
    count, online = int(size[1]), int(size[2] or 0)
    if count > MAX_VERTICES:
        raise LimitError(
            f"{source.where(number)}: past the limit of {MAX_VERTICES:,} vertices for Pajek; "
            "save the graph as an edge list"
        )

    def vertex(cell: str) -> int:
        if not (cell.isdecimal() and len(cell) < 9 and 1 <= int(cell) <= count):
            raise source.error(
                number, f"{shown(cell)} is no vertex from 1 to {count:,}; correct the line"
            )
        return int(cell) - 1

    labels, links = [str(at + 1) for at in range(count)], []
    section, row, dialect = "*vertices", 0, Dialect()
    for number, line in lines:
        first, *rest = dialect.split(line)
        if first.startswith("*"):
            section, row = first.lower(), 0
            if section not in _SECTIONS:
                raise source.error(
                    number, f"the section {shown(first)} is not read; keep one network alone"
                )
        elif section == "*vertices":  # 1 "Doe, Jane" 0.1 0.5
            if any(map(dialect.is_open, dialect.raw_cells(line)[1:2])):
                raise source.error(number, "the label lacks its closing quote; add it")
            labels[vertex(first)] = rest[0] if rest and rest[0] else first
        elif section == "*matrix":  # 0 2 1, for the columns of the second mode
            if (
                len(rest) + 1 != count - online
                or row == (online or count)
                or not are_numbers([first, *rest])
            ):
                raise source.error(number, "this row does not fit the matrix; correct it")
            cells = enumerate([first, *rest], online)
            links += [Link(row, at, cell, number) for at, cell in cells if not ZERO.fullmatch(cell)]
            row += 1
        elif section.endswith("list"):  # 1 3 4
            links += [Link(vertex(first), vertex(cell), "1", number) for cell in rest]
        else:  # 1 3 0.5 c Blue    1 3 c Blue
            head, weight, *_ = [*rest, "", ""]
            drawing = not weight or (weight.isalpha() and len(rest) > 2)
            links.append(Link(vertex(first), vertex(head), "1" if drawing else weight, number))
    sides = [int(at >= online) for at in range(count)] if online else None
    return Network(labels, sides, links, oriented=True)

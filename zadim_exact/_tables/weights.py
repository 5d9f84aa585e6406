"""Reading the cells of a column as exact weights."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from math import lcm

from zadim_exact._errors import InputError, LimitError
from zadim_exact._rationals import parse_rational
from zadim_exact._tables.cells import MISSING
from zadim_exact._tables.source import shown

DECIMAL_MARKS = {"point": ".", "comma": ","}
# The bits of the common denominator, times the number of distinct weights.
MAX_BITS = 2_000_000_000

_PLAIN = re.compile(r"([0-9]{1,99})(?:\.([0-9]{1,99}))?")
_ALL_PLAIN = re.compile(r"(?:[0-9]{1,24}+(?:\.[0-9]{1,24}+)?\n)++")
_EITHER = re.compile(r"\+?[1-9][0-9]{0,2}[.,][0-9]{3}")  # 1,234
_GROUPS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,'’\s])[0-9]{3}(?:\1[0-9]{3})*(?![0-9])")


def read_weights(
    cells: Sequence[str], where: Callable[[int], str], decimal: str | None, separator: str = ""
) -> tuple[list[int], int]:
    """The numerator of each cell, and their common denominator.

    `where` gives the place of a cell for a message, and `decimal` is point, comma or None.

    >>> read_weights(["2", "0,5", "1/3", "1e1"], str, None)
    ([60, 15, 10, 300], 30)
    """
    if decimal != "comma" and separator != ";" and (plain := _plain_decimals(cells)):
        return plain
    mark = DECIMAL_MARKS[decimal] if decimal else _decimal_mark(cells, where, separator)
    ratios = []
    for at, cell in enumerate(cells):
        text = cell
        if not cell.isdigit() and (groups := _GROUPS.match(cell)) and groups[1] != mark:
            text = groups[0].replace(groups[1], "") + cell[groups.end() :]
        if mark == ",":
            text = text.translate({ord(","): ".", ord("."): ","})
        if parts := _PLAIN.fullmatch(text):
            ratios.append((int(text.replace(".", "")), 10 ** len(parts[2] or "")))
        else:
            ratios.append(_ratio(text, cell, partial(where, at)))
    denominator = 1
    for below in {below for _, below in ratios}:
        denominator = lcm(denominator, below)
        if denominator.bit_length() * len(cells) > MAX_BITS:
            raise LimitError(
                f"{where(0)}: over a common denominator the weights pass the limit of "
                f"{MAX_BITS:,} bits; round them to decimals"
            )
    return [above * (denominator // below) for above, below in ratios], denominator


def _plain_decimals(cells: Sequence[str]) -> tuple[list[int], int] | None:
    """A fast path for cells that are all like 7 or 0.25."""
    text = "\n".join(cells)
    if text.count("\n") != len(cells) - 1 or not _ALL_PLAIN.fullmatch(text + "\n"):
        return None
    places = [len(cell.partition(".")[2]) for cell in cells]
    most = max(places)
    scales = [10 ** (most - count) for count in range(most + 1)]
    digits = map(int, text.replace(".", "").split("\n"))
    return [n * scales[count] for n, count in zip(digits, places, strict=True)], scales[0]


def _ratio(text: str, cell: str, where: Callable[[], str]) -> tuple[int, int]:
    if not cell or MISSING.fullmatch(cell):
        raise InputError(
            f"{where()}: the weight is missing{f' ({shown(cell)})' if cell else ''}; give the "
            "edge a weight, or remove it"
        )
    try:
        value = parse_rational(text.replace("−", "-"), "the weight")
    except InputError as error:
        problem = str(error).replace(repr(text), repr(cell))
        problem += "" if ";" in problem else "; mend it"
        raise InputError(f"{where()}: {problem}, or choose another column with --columns") from None
    if value < 0:
        raise InputError(
            f"{where()}: the weight {shown(cell)} is negative; remove the edge, which no matching "
            "needs, or change its sign"
        )
    return value.numerator, value.denominator


def _decimal_mark(cells: Sequence[str], where: Callable[[int], str], separator: str) -> str:
    """The mark that the cells show to be decimal. In 1.234 it is the point, unless in doubt."""
    shown_by: dict[str, int] = {}
    either: dict[str, int] = {}
    grouped = set()
    for at, cell in enumerate(cells):
        if "," not in cell and "." not in cell:
            continue
        last = max(".,", key=cell.rfind)
        if _EITHER.fullmatch(cell):
            either.setdefault(last, at)
        elif cell.count(last) > 1 or ("," in cell and "." in cell):  # 1,234,567    1,234.5
            mark = last if cell.count(last) == 1 else ".,".replace(last, "")
            shown_by.setdefault(mark, at)
            grouped.add(".,".replace(mark, ""))
        elif cell[-1].isdigit():  # 0,5
            shown_by.setdefault(last, at)
    if len(shown_by) > 1:
        first, second = sorted(shown_by.values())
        raise InputError(
            f"{where(second)}: the weights {shown(cells[first], cells[second])} have different "
            "decimal marks; write all with a point"
        )
    for mark, at in either.items():
        # Semicolons separate the cells where the comma is the decimal mark.
        usual = mark == "." and not shown_by and separator != ";"
        if not (usual or mark in shown_by or mark in grouped):
            raise InputError(
                f"{where(at)}: the {mark!r} in the weight {shown(cells[at])} may mark decimals or "
                "thousands; pass --decimal comma or --decimal point"
            )
    return next(iter(shown_by), ".")

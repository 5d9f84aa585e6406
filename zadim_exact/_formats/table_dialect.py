"""Splitting a line into cells, and finding out how a file wants that done."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

NUMBER = re.compile(r"[+-]?(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?:[eE][+-]?[0-9]++)?")
INTEGER = re.compile(r"[+-]?[0-9]+")

# In order of precedence: labels hold commas more often than semicolons, and hardly ever tabs.
SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", None: "spaces"}

_SINGLE_QUOTED = re.compile(r"(?:^|[\s,;])'[^']+'(?:$|[\s,;])")
_NETWORKX_EDGE = re.compile(r"[^\s,;]+ [^\s,;]+ \{.*\}\s*")


class QuoteError(ValueError):
    """A cell opens a quote and does not end with the closing one."""


@dataclass(frozen=True)
class Dialect:
    """The separator of a table, or None for runs of blanks, and its quotation mark."""

    separator: str | None = None
    quote: str = '"'

    def split(self, line: str) -> list[str]:
        """The cells of a line, without their quotes and the blanks around them.

        >>> Dialect(",").split('"Doe, Jane" , 7,')
        ['Doe, Jane', '7', '']
        """
        if self.quote not in line:
            if self.separator is None:
                return line.split()
            return [cell.strip() for cell in line.split(self.separator)]
        cells = []
        for quoted, bare in self._cell.findall(line + (self.separator or "")):
            if bare.startswith(self.quote):
                raise QuoteError(bare)
            cells.append((bare or quoted.replace(2 * self.quote, self.quote)).strip())
        return cells

    def try_split(self, line: str) -> list[str]:
        """The cells of a line, or none if its quotes do not fit this dialect."""
        try:
            return self.split(line)
        except QuoteError:
            return []

    @cached_property
    def _cell(self) -> re.Pattern[str]:
        # The csv module knows neither runs of blanks nor a blank after a closing quote.
        mark, end = self.quote, self.separator
        quoted = f"{mark}((?:[^{mark}]|{mark}{mark})*+){mark}"
        if end is None:
            return re.compile(rf"{quoted}(?!\S)|(\S+)")
        return re.compile(rf"[^\S{end}]*+(?:{quoted}[^\S{end}]*+|([^{end}]*+)){end}")


def guess_dialect(lines: Sequence[str]) -> Dialect:
    """The dialect that fits the first rows of a file.

    >>> guess_dialect(["Doe, Jane;7", "Roe;8"]).separator
    ';'
    """
    single = not any('"' in line for line in lines) and any(map(_SINGLE_QUOTED.search, lines))
    blanks = Dialect(None, "'" if single else '"')
    words = [blanks.try_split(line) for line in lines]
    # The lower half is free of titles and headers.
    half = len(lines) // 2
    if all(map(_NETWORKX_EDGE.fullmatch, lines[half:])) or all(map(_two_numbers, words[half:])):
        return _tabs_if_needed(lines, blanks)

    def fit(dialect: Dialect) -> tuple[int, int]:
        rows = [dialect.try_split(line) for line in lines]
        return sum(len(row) > 1 for row in rows[half:]), sum(filled(row) > 1 for row in rows)

    marked = [Dialect(separator, blanks.quote) for separator in SEPARATORS if separator]
    fits = {dialect: fit(dialect) for dialect in marked}
    best = max(marked, key=lambda dialect: fits[dialect][::-1])
    below, whole = fits[best]
    if 2 * max(below, whole) < len(lines[half:]) or (not whole and any(map(_several, words))):
        return blanks
    if best.separator == "\t" and whole < len(lines) and len(set(map(len, words))) == 1:
        return blanks  # Tabs on some lines and spaces on others.
    return best


def _tabs_if_needed(lines: Sequence[str], blanks: Dialect) -> Dialect:
    """Tabs alone separate if they can, because a header or an empty cell may depend on that."""
    tabs = Dialect("\t", blanks.quote)
    rows = [tabs.try_split(line) for line in lines]
    if all(row == blanks.try_split(line) for row, line in zip(rows, lines, strict=True)):
        return blanks
    width = len(rows[-1])
    regular = all(len(row) == width and " " not in "".join(row) for row in rows[1:])
    aligned = all(row[1:2] == [""] for row in rows[1:])
    return (
        tabs if len(rows) > 1 and len(rows[0]) == width > 1 and regular and not aligned else blanks
    )


def _two_numbers(cells: Sequence[str]) -> bool:
    return len(cells) > 1 and are_numbers(cells[:2])


def _several(cells: Sequence[str]) -> bool:
    return len(cells) > 1


def are_numbers(cells: Sequence[str]) -> bool:
    """Whether every cell is a number.

    >>> are_numbers(["7", "-1.5e3"]), are_numbers(["7", "x"])
    (True, False)
    """
    return all(map(NUMBER.fullmatch, cells))


def filled(cells: Sequence[str]) -> int:
    """The number of cells that are not empty.

    >>> filled(["a", "", "b", ""])
    2
    """
    return len(cells) - cells.count("")


def label_width(cells: Sequence[str]) -> int:
    """The number of cells up to the last that could be a label, or a piece of one.

    Empty cells, a decimal weight, NetworkX attributes and a remark after `#` are none.

    >>> label_width(["a", "b", "0.5", ""]), label_width(["Mary", "Ann", "b"])
    (2, 3)
    """
    width = min(2, len(cells))
    for at, cell in enumerate(cells[2:], 3):
        if cell.startswith(("#", "%", "{")):
            break
        if cell and not ("." in cell and NUMBER.fullmatch(cell)):
            width = at
    return width

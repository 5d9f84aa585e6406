"""Splitting a line into cells, and finding out how a file wants that done."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

NUMBER = re.compile(r"[+-]?(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?:[eE][+-]?[0-9]++)?")
INTEGER = re.compile(r"[+-]?[0-9]+")

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", None: "spaces"}

_SINGLE_QUOTED = re.compile(r"^\s*'[^']+'[\s,;]|[\s,;]'[^']+'[\s,;]*$")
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
    # The lower half is free of titles and headers.
    half = len(lines) // 2
    single = all(map(_SINGLE_QUOTED.search, lines[half:])) and '"' not in "".join(lines)
    quote = "'" if single else '"'
    # What stands in quotes says nothing about the separator.
    quoted = re.compile(rf"(?<![^\s,;]){quote}(?:[^{quote}]|{quote}{quote})*+{quote}(?![^\s,;])")
    lines = [quoted.sub(lambda cell: re.sub(r"[\s,;]", "_", cell[0]), line) for line in lines]
    words = [Dialect(None, quote).try_split(line) for line in lines]
    if all(map(_NETWORKX_EDGE.fullmatch, lines[half:])) or all(map(_two_numbers, words[half:])):
        return Dialect("\t" if _tabs_matter(lines, quote) else None, quote)

    # In order of precedence: labels hold commas more often than semicolons, and hardly ever tabs.
    rows = {mark: [Dialect(mark, quote).try_split(line) for line in lines] for mark in "\t;,"}
    # A tab that follows another separator only aligns the columns.
    rows["\t"] = [[] if row and row[0].endswith((",", ";")) else row for row in rows["\t"]]
    whole = {mark: sum(filled(row) > 1 for row in rows[mark]) for mark in rows}
    below = {mark: sum(len(row) > 1 for row in rows[mark][half:]) for mark in rows}
    best = max(rows, key=lambda mark: (whole[mark], below[mark]))
    rare = 2 * max(whole[best], below[best]) < len(lines) - half
    only_trailing = not whole[best] and any(len(row) > 1 for row in words)
    only_in_title = whole[best] == 1 and not below[best] and len(lines) > 2
    widths = set(map(len, words))
    aligned = widths == {2} and any(filled(row[:2]) < 2 for row in rows[best])
    mixed_blanks = aligned or (len(widths) == 1 and whole[best] < len(lines))
    if rare or only_trailing or only_in_title or (best == "\t" and mixed_blanks):
        return Dialect(None, quote)
    return Dialect(best, quote)


def _tabs_matter(lines: Sequence[str], quote: str) -> bool:
    """Whether numbers stand in a grid of tabs that has an empty cell or a name with a space."""
    rows = [Dialect("\t", quote).try_split(line) for line in lines]
    if rows == [Dialect(None, quote).try_split(line) for line in lines]:
        return False
    grid = len(set(map(len, rows))) == 1 and len(rows[0]) > 1
    aligned = all(row[1:2] == [""] for row in rows[1:])
    return grid and not aligned and not any(" " in "".join(row) for row in rows[1:])


def _two_numbers(cells: Sequence[str]) -> bool:
    return len(cells) > 1 and are_numbers(cells[:2])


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

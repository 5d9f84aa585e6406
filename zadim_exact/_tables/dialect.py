"""Splitting a line into cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from zadim_exact._tables.options import BLANKS

NUMBER = re.compile(r"[+-]?(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?:[eE][+-]?[0-9]++)?")
INTEGER = re.compile(r"[+-]?[0-9]+")

_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", BLANKS: "spaces"}


@dataclass(frozen=True)
class Dialect:
    """The separator of a table and its quotation mark. `BLANKS` means any run of blanks."""

    separator: str = BLANKS
    quote: str = '"'

    @property
    def name(self) -> str:
        """The separator, as messages call it."""
        return _NAMES.get(self.separator, repr(self.separator))

    @cached_property
    def marks(self) -> tuple[str, ...]:
        """What ends a cell. Several different usual separators mean any one of them.

        >>> Dialect(";,").marks, Dialect("::").marks
        ((';', ','), ('::',))
        """
        several = len(set(self.separator) & set("\t;,|")) == len(self.separator)
        return tuple(self.separator) if several else (self.separator,)

    def raw_cells(self, line: str) -> list[str]:
        """The cells of a line as they are written."""
        if self.quote in line or len(self.marks) > 1:
            return self._cell.findall(line + "\n")
        return line.split(None if self.separator == BLANKS else self.separator)

    def clean(self, cell: str) -> str:
        """A cell without its quotes and the blanks around it."""
        cell = cell.strip()
        if cell.startswith(self.quote) and self._quoted.fullmatch(cell):
            return cell[1:-1].replace(2 * self.quote, self.quote).strip()
        return cell

    def split(self, line: str) -> list[str]:
        """The clean cells of a line.

        >>> Dialect(",").split('"Doe, Jane" , 7,')
        ['Doe, Jane', '7', '']
        """
        return list(map(self.clean, self.raw_cells(line)))

    def is_quoted(self, cell: str) -> bool:
        """Whether a raw cell stands in quotes."""
        return bool(self._quoted.fullmatch(cell.strip()))

    def is_open(self, cell: str) -> bool:
        """Whether a raw cell opens a quote that it does not close."""
        return cell.lstrip().startswith(self.quote) and cell.count(self.quote) % 2 == 1

    @cached_property
    def _quoted(self) -> re.Pattern[str]:
        return re.compile("Q(?:[^Q]|QQ)*+Q".replace("Q", self.quote))

    @cached_property
    def _cell(self) -> re.Pattern[str]:
        # The csv module knows no runs of blanks, long separators or blanks after a closing quote.
        if self.separator == BLANKS:
            return re.compile(rf"{self._quoted.pattern}(?!\S)|\S+")
        end = "|".join(map(re.escape, (*self.marks, "\n")))
        pad = rf"(?:(?!{end})\s)*+"
        return re.compile(rf"({pad}{self._quoted.pattern}{pad}|(?:(?!{end}).)*+)(?:{end})")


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

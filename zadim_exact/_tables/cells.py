"""What the cells of a column hold."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from zadim_exact._tables.source import Row

MISSING = re.compile(r"nan|n/?a|null|none|[+-]?inf(?:inity)?|[-?]|#.*[!?]|#n/a", re.IGNORECASE)
# What stands for "no edge" in a matrix, and for an edge of weight 1.
ZERO = re.compile(
    r"(?:[+-]?(?:0++[.,]?0*+|[.,]0++)(?:[eE][+-]?[0-9]++|/0*[1-9][0-9]*+)?|(?i:false|no))?"
)
_ONE = re.compile(r"1(?:[.,]0*+)?(?:[eE][+-]?0++)?|(?i:true|yes)")
TICKS = dict.fromkeys([*"x✓✔√○●y", "yes", "true"], "1") | dict.fromkeys(["n", "no", "false"], "0")
_AMOUNT = re.compile(r"[+-]?(?:[0-9][0-9.,]*+|[.,][0-9]++)(?:[eE][+-]?[0-9]++|/[0-9]++)?")
# 7, 0,5, 1/3, $3.50, 12% and 2024-01-01 10:30.
_VALUE = re.compile(r"[-+$€£.]{0,3}[0-9](?:[-+0-9\s.,:/']|[eET][-+0-9])*+[%€Z]?|(?i:true|false)")
_SIZE = re.compile(r"[+-]?[0-9]{0,30}[.,]?[0-9]{1,30}(?:[eE][+-]?[0-9]{1,3})?")
_WORD = re.compile(r"[(\[_]?[^\W\d_]|\D+$")
_YEAR = re.compile(r"(?:19|20)\d\d")
# 20240105, and Unix time.
_STAMP = re.compile(r"20[0-3]\d(?:0[1-9]|1[0-2])[0-3]\d|(?:9|1[0-9])\d{8}(?:\d{3}|\.\d+)?")
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:[a-z]*(?:ary|ch|il|ust|ber)|[ety])?"
_DATE = re.compile(
    r"(?:(?:19|20)\d\d[-/]\d\d?|\d{1,4}([-/.])\d\d?\1\d{1,4}|\d\d?:\d\d(?::\d\d)?"  # 2024-01, 9:30
    rf"|(?:[a-z]{{3}},? )?(?:\d\d?\.?[- ]{_MONTH}|{_MONTH}\.?[- ]\d{{1,4}})"  # 5 Jan, Jan 5
    r"(?:,?[- ]\d+)?)(?:[T ,]+\d\d?:\d\d\S*(?: ?[ap]m| UTC| [+-]\d+)?| ?[ap]m|(?<=:\d\d)\.\d+)?",
    re.IGNORECASE,
)


def is_value(cell: str) -> bool:
    """Whether a cell is a number, an amount or a date."""
    return bool(_VALUE.fullmatch(cell) or _DATE.fullmatch(cell))


def is_number(cell: str) -> bool:
    """Whether a cell is a number in any usual notation."""
    return bool(_AMOUNT.fullmatch(cell))


def is_word(cell: str) -> bool:
    """Whether a cell starts with a letter or has no digit, and is no value, given or missing."""
    return bool(_WORD.match(cell)) and not (MISSING.fullmatch(cell) or is_value(cell))


def is_entry(cell: str) -> bool:
    """Whether a cell can stand in a matrix."""
    return is_number(cell) or bool(ZERO.fullmatch(cell) or _ONE.fullmatch(cell))


class Cells(list[str]):
    """Some cells of the sample, and what the rules ask about them.

    >>> Cells(["0,5", "NA", "$3"]).are_values(), Cells(["5 Jan 2024", "9:30 pm"]).are_times()
    (True, True)
    >>> Cells(["3", "0,5"]).has_fractions(), Cells(["1.2e+01"]).has_fractions()
    (True, False)
    """

    def __init__(self, cells: Iterable[str]) -> None:
        super().__init__(cells)
        self.repeats = len(set(self)) < len(self)

    @property
    def zeros(self) -> int:
        """The number of cells that stand for no edge."""
        return sum(bool(ZERO.fullmatch(cell)) for cell in self)

    @property
    def sizes(self) -> list[Decimal]:
        """The number in each cell, or 0."""
        return [Decimal(cell.replace(",", ".") if _SIZE.fullmatch(cell) else 0) for cell in self]

    def are_words(self) -> bool:
        """Whether there are some, and all are words."""
        return bool(self) and all(map(is_word, self))

    def are_values(self) -> bool:
        """Whether they are values, apart from some that are missing."""
        given = [cell for cell in self if cell and not MISSING.fullmatch(cell)]
        return bool(given) and all(map(is_value, given))

    def are_times(self) -> bool:
        """Whether most are dates or times of day, or all are times written as one number."""
        dates = sum(bool(_DATE.fullmatch(cell.strip("[]"))) for cell in self)
        return 2 * dates > len(self) or all(map(_STAMP.fullmatch, self))

    def are_years(self) -> bool:
        """Whether all could be years of this century or the last."""
        return all(map(_YEAR.fullmatch, self))

    def are_binary(self) -> bool:
        """Whether all say yes or no."""
        return all(ZERO.fullmatch(cell) or _ONE.fullmatch(cell) for cell in self)

    def are_ticks(self) -> bool:
        """Whether those that are not empty are `TICKS`."""
        return any(self) and all(not cell or cell.lower() in TICKS for cell in self)

    def has_fractions(self) -> bool:
        """Whether they are numbers, and not all whole."""
        return all(map(is_entry, self)) and any(size != int(size) for size in self.sizes)

    def counts_up(self) -> bool:
        """Whether they are 0, 1, 2, ... or 1, 2, 3, ..., in any order."""
        numbers = {cell.lstrip("0") or "0" for cell in self if cell}
        counts = ({str(at + start) for at in range(len(self))} for start in (0, 1))
        return len(self) > 1 and numbers in counts


def column(rows: Sequence[Row], at: int) -> Cells:
    """One cell of each row; it is empty where a row is too short."""
    return Cells(row.cells[at] if at < len(row.cells) else "" for row in rows)

"""Telling a header from a first row of labels, and choosing columns by their names."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from zadim_exact._tables.dialect import NUMBER, Dialect, are_numbers
from zadim_exact._tables.source import Source, is_comment, shown

_THING = "node|vertex|element|candidate|item|option|choice|neighbou?r|label|name|id"
_END = re.compile(
    "(?:source|target|src|dst|tgt|dest|destination|origin|from|to|online|offline|first|second"
    "|left|right|head|tail|row|col|column|user|item|arrival|neighbou?r|worker|job|task)"
    f"(?:{_THING}){{0,2}}|(?:node|vertex)(?:from|to)"
)
_NUMBERED = re.compile(f"({_THING}|column|col|v|n)(?:[0-9]+|a|b|u|v)")
_STEM = re.compile("([a-z]{3,})(?:[12ab])")
_ROW_NAMES = ("id", "edge", "edgeid", "no", "t")
_LETTERS = (["u", "v"], ["i", "j"])
# Columns that count or describe the rows. pandas leaves its index unnamed.
_OTHER = re.compile("|unnamed0|index|round|step|time|timestamp|date|weight|count|rating")


class Row(NamedTuple):
    """One of the first rows of a file."""

    line: int
    text: str
    cells: list[str]


def plain_name(cell: str) -> str:
    """A column name without case, blanks and punctuation.

    >>> plain_name("From_Node ID")
    'fromnodeid'
    """
    return re.sub(r"[\W_]", "", cell.casefold())


def names_the_ends(cells: Sequence[str]) -> bool:
    """Whether two cells are usual names for the two ends of an edge.

    >>> names_the_ends(["Source", "Target", "Weight"]), names_the_ends(["a", "b"])
    (True, False)
    """
    return len({name for name in map(plain_name, cells) if _END.fullmatch(name)}) > 1


def recurs(source: Source, dialect: Dialect, labels: Sequence[str], after: int) -> int | None:
    """The first line below line `after` that has one of the labels as a cell."""
    wanted = [label for label in labels if label]
    start = source.offset(after + 1)
    # A search of the whole text is quick, and it nearly always settles the question.
    wanted = [label for label in wanted if source.text.find(label, start) >= 0]
    if not wanted:
        return None
    somewhere = re.compile(f"(?:{'|'.join(map(re.escape, wanted))})(?!\\w)")
    for number, line in source.lines(after + 1):
        hit = somewhere.search(line) and not is_comment(line)
        if hit and not set(dialect.try_split(line)).isdisjoint(wanted):
            return number
    return None


def is_header(source: Source, dialect: Dialect, first: Row, below: Sequence[Row]) -> bool:
    """Whether the first row names the columns. Where that stays open, the user must say."""
    cells = first.cells
    numeric = [
        bool(below) and all(NUMBER.fullmatch("".join(row.cells[at : at + 1])) for row in below)
        for at in range(len(cells[:20]))
    ]
    if len(cells) > 2 and any(
        numbers and _OTHER.fullmatch(plain_name(cell)) and (cell or at == 0)
        for at, (cell, numbers) in enumerate(zip(cells, numeric, strict=False))
    ):
        return True
    pair = cells[:2]
    if len(pair) < 2 or not all(any(map(str.isalpha, cell)) for cell in pair):
        words = [cell[:1].isalpha() for row in below for cell in row.cells[:2]]
        odd_one = len(pair) == 2 and any(map(str.isalpha, "".join(pair))) and words and all(words)
        if odd_one and not recurs(source, dialect, pair, first.line):
            source.note(first.line, f"{shown(*pair)} are read as labels; start a title with #")
        return False
    if any(map(NUMBER.fullmatch, pair)):
        return False
    again = recurs(source, dialect, pair, first.line)
    if names_the_ends(cells[:20]):
        if again:
            raise _undecided(source, first, f"line {again} has one of these names as a label")
        return True
    if again or not below:
        return False
    if all(numeric[:2]):
        return True
    labels = [cell for row in below for cell in row.cells[:2]]
    if _numbered_names(pair, labels):
        return True
    if [cell.casefold() for cell in pair] in _LETTERS:
        if all(len(label) == 1 for label in labels):
            raise _undecided(source, first, "the labels below are single letters too")
        return True
    if any(numeric[:2]):
        if len(below) > 1 and min(map(len, pair)) > 2:
            return True
        raise _undecided(source, first, "only one of the two columns has numbers below it")
    sentence = first.text.split()[0].isalpha() and pair[0].istitle() and not labels[0].istitle()
    if sentence and dialect.separator is None and below[0].line > first.line + 1:
        raise source.error(
            first.line,
            f"{shown(first.text)} could be a title or a row; start a title with #, or pass "
            "--no-header",
        )
    # Names such as a1 or x look like labels only above others of their kind.
    with_digits = all(any(map(str.isdigit, "".join(some))) for some in (pair, labels))
    if not (with_digits or max(min(map(len, some)) for some in (pair, labels)) <= 1):
        source.note(
            first.line,
            f"{shown(*pair)} are read as labels; if they name the columns, pass --header",
        )
    return False


def _numbered_names(pair: Sequence[str], labels: Sequence[str]) -> bool:
    """Whether the names are like node1 and node2, above labels that are not like node3."""
    # Any word will do as the stem, as in team1 and team2, if no label below ends like that.
    plain = not any(re.search(r"[0-9]$|[\W_a-z][A-Z]$|[\W_][a-z]$", label) for label in labels)
    names = list(map(plain_name, pair))
    one, other = (_NUMBERED.fullmatch(name) or (plain and _STEM.fullmatch(name)) for name in names)
    if not (one and other and one[1] == other[1]):
        return False
    endings = one[0].removeprefix(one[1]) + other[0].removeprefix(other[1])
    alike = any(_NUMBERED.fullmatch(plain_name(label)) for label in labels)
    return endings in ("12", "ab", "uv") and not alike


def _undecided(source: Source, first: Row, reason: str) -> Exception:
    return source.error(
        first.line,
        f"{shown(*first.cells[:2])} could be column names or labels, since {reason}; "
        "pass --header or --no-header",
    )


def candidate_columns(source: Source, header: Row) -> list[int]:
    """The columns that may hold labels, going by their names; the first two are read."""
    names = [plain_name(cell) for cell in header.cells]
    if len(names) <= 2:
        return [0, 1]
    ends = [at for at, name in enumerate(names) if _END.fullmatch(name) or name in ("u", "v")]
    others = [
        at
        for at, name in enumerate(names)
        if not _OTHER.fullmatch(name) or are_numbers([header.cells[at]])
    ]
    if len(ends) != 2:
        if len(others) > 2 and names[others[0]] in _ROW_NAMES:
            raise source.error(
                header.line,
                f"the column {shown(header.cells[others[0]])} could hold labels or number the "
                "rows; name the two label columns first and second",
            )
        return others if len(others) > 1 else [0, 1]
    for at in others:
        if at < ends[1] and at not in ends and names[at] not in _ROW_NAMES:
            raise source.error(
                header.line,
                f"the labels could be in the column {shown(header.cells[at])} or in "
                f"{shown(*(header.cells[end] for end in ends))}; put the two label columns first",
            )
    return ends

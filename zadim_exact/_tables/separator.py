"""Guessing the separator and the quotation mark from the first lines of a table."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from zadim_exact._tables.dialect import Dialect, are_numbers, filled
from zadim_exact._tables.header import names_the_ends, paired_names
from zadim_exact._tables.options import BLANKS

# In order of precedence: labels hold commas most often, and hardly ever tabs.
_USUAL = ("\t", ";", ",")
# These also join the parts of one name, as in std::map or gi|42, so they need more evidence.
_JOINERS = ("::", "|")

_EDGE = r"\s,;|:"
_SINGLE_QUOTED = re.compile(rf"^\s*'[^']+'[{_EDGE}]|[{_EDGE}]'[^']+'[{_EDGE}]*$")
_NETWORKX_EDGE = re.compile(r"[^\s,;]+ [^\s,;]+ \{.*\}\s*")
# Die Hard    Doe, Jane
_PROPER_NAME = re.compile(r"[^\W\d_a-z][^\s,;]*(?:,? +[^\sa-z,;][^\s,;]*)+")


class Guess(NamedTuple):
    """The separator that fits best, and another one if that is as likely."""

    separator: str
    rival: str | None = None


def guess_quote(lines: Sequence[str]) -> str:
    """Single quotes count only if every row has them.

    >>> guess_quote(["'a b',c"]), guess_quote(["'t Hooft,c"])
    ("'", '"')
    """
    single = all(map(_SINGLE_QUOTED.search, _lower_half(lines))) and '"' not in "".join(lines)
    return "'" if lines and single else '"'


def guess_separator(lines: Sequence[str], quote: str) -> Guess:
    """The separator of a table that starts with these lines.

    >>> guess_separator(["Doe, Jane;7", "Roe;8"], '"')
    Guess(separator=';', rival=None)
    """
    # What stands in quotes says nothing about the separator.
    quoted = re.compile(rf"(?<![^{_EDGE}])Q(?:[^Q]|QQ)*+Q(?![^{_EDGE}])".replace("Q", quote))
    lines = [quoted.sub(lambda cell: re.sub(f"[{_EDGE}]", "_", cell[0]), line) for line in lines]
    lower = _lower_half(lines)
    numeric = all(len(words) > 1 and are_numbers(words[:2]) for words in map(str.split, lower))
    if numeric or all(map(_NETWORKX_EDGE.fullmatch, lower)):  # 1 2 0,5    a b {'w': 1, 'x': 2}
        return Guess("\t" if lines and _is_tab_grid(lines) else BLANKS)
    guess = _usual_separator(lines, quote)
    for joiner in _JOINERS:
        guess = _challenge(lines, guess.separator, joiner) or guess
    for other in (*_USUAL, *_JOINERS, BLANKS):
        pieces = [[_cells(x, other) for x in _cells(line, guess.separator)[:2]] for line in lower]
        numbers = all(
            sorted(map(len, two)) == [1, 2] and all(map(are_numbers, two)) for two in pieces
        )
        if numbers and BLANKS != guess.separator != other:  # 1;7,10.25
            return Guess(guess.separator, other)
    return guess


def _lower_half(lines: Sequence[str]) -> Sequence[str]:
    """The lines that are surely below titles and header."""
    return lines[len(lines) // 2 :]


def _cells(line: str, mark: str) -> list[str]:
    return line.split() if mark == BLANKS else [cell.strip() for cell in line.split(mark)]


def _in_labels(lines: Sequence[str], mark: str, pattern: str) -> bool:
    """Whether each line, split at the mark, has the pattern in one of its first two cells."""
    return all(any(re.search(pattern, cell) for cell in _cells(line, mark)[:2]) for line in lines)


def _usual_separator(lines: Sequence[str], quote: str) -> Guess:
    lower, widths = _lower_half(lines), {len(line.split()) for line in lines}
    scores = {mark: _score(lines, Dialect(mark, quote)) for mark in _USUAL}
    best = max(scores, key=scores.__getitem__)
    whole, below = scores[best]
    rare = 2 * max(whole, below) < len(lower)
    only_trailing = not whole and max(widths) > 1  # a b;
    only_in_title = whole == 1 and not below and (len(lines) > 2 or ", " in lines[0])
    if rare or only_trailing or only_in_title:
        return Guess(BLANKS)
    if best == "\t":
        aligned = widths == {2} and any(filled(_cells(line, best)[:2]) < 2 for line in lines)
        if aligned or (len(widths) == 1 and whole < len(lines)):  # Tabs and spaces are mixed.
            names = _in_labels([line for line in lines if best in line], best, r"[^\W\d] +\S")
            return Guess(BLANKS, best if names else None)
    # A comma before a blank is punctuation, as in Doe, Jane;7.
    if best == ";" and scores[","] == scores[";"] and _in_labels(lower, ";", r",(?!\s)"):
        return Guess(";", ",") if _in_labels(lower, ",", ";") else Guess(",")  # a;b,c    a,b,x;y
    decimal_comma = re.compile(r"\s*[^\s,]+(?:\s+[^\s,]+)+\s+[0-9]+,[0-9]+\s*")  # ann x 0,5
    if best == "," and len(widths) == 1 and all(map(decimal_comma.fullmatch, lower)):
        return Guess(best, BLANKS)
    return Guess(best)


def _score(lines: Sequence[str], dialect: Dialect) -> tuple[int, int]:
    """How many lines are split into two labels, and how many of the lower ones are split."""
    rows = [_cells(line, dialect.separator) for line in lines]
    rows = [[] if any(map(dialect.is_open, row)) else row for row in rows]
    if dialect.separator == "\t":  # A tab that follows another separator only aligns columns.
        ended = [row and (row[0].endswith(_USUAL) or _is_loose(row[0], *_JOINERS)) for row in rows]
        rows = [[] if aligns else row for row, aligns in zip(rows, ended, strict=True)]
    return sum(filled(row) > 1 for row in rows), sum(len(row) > 1 for row in rows[len(rows) // 2 :])


def _is_loose(cell: str, *joiners: str) -> bool:
    """Whether a joiner stands only at the edge of a cell, as in a| but not in gi|3|."""
    return any(mark in cell and mark not in cell.strip(mark) for mark in joiners)


def _challenge(lines: Sequence[str], usual: str, joiner: str) -> Guess | None:
    """The joiner, if it may separate the cells rather than the usual separator."""
    lower, joined = _lower_half(lines), [line for line in lines if joiner in line]
    if 2 * len(joined) <= len(lines) and not all(joiner in line for line in lower):
        return None
    rows = [_cells(line, usual) for line in (*joined, *lower)]
    widths = set(map(len, rows))
    loose = any(_is_loose(cell, joiner) for row in rows for cell in row[:2])
    if min(widths) < 2 or loose or (usual == BLANKS and len(widths) > 1):
        return Guess(joiner)  # The usual separator makes no table: a|b    a | b
    others = [_cells(line, usual) for line in lines if joiner not in line]
    if usual != BLANKS and not _in_labels(lower, usual, re.escape(joiner)):
        return None  # 1,Heat,Crime|Drama
    # A line without the joiner may be a header: source target    u,v
    header = any(names_the_ends(row) or paired_names(row[:2], []) for row in others if row[1:])
    header |= usual != BLANKS and any(
        len(row) in widths and " " not in "".join(row) for row in others
    )
    if usual == "\t" or header or _is_prefix(rows, joiner):
        return None
    cells = [_cells(line, joiner) for line in joined]
    split = [cell for row in cells for cell in row[:2] if len(_cells(cell, usual)) > 1]
    unanimous = not any(len(row) in widths for row in others)
    rated = all(len(row) > 2 and are_numbers(row[-1:]) for row in cells)
    in_both = all(joiner in cell for row in rows for cell in row[:2])
    # Text has a blank after a comma, and a decimal comma has digits around it.
    tight = usual != BLANKS and not any(re.search(rf"{usual}[\s\d]", line) for line in joined)
    proper = all(map(_PROPER_NAME.fullmatch, split))  # ann|Die Hard    ann|x|0,5
    shared = any(not head.isdigit() for head, _ in _shared_heads(rows, joiner))
    if tight and (in_both or shared or (joiner == "::" and len(set(split)) > 1)):
        return None  # std::a,x::y    sp|P1|A,x above sp|P2|B,y
    if shared and joiner == "::" and not (rated or (split and proper)):
        return None  # std::a x above std::b y
    plain_words = usual == BLANKS and all(re.fullmatch(r"[^\W\d][\w ]*", cell) for cell in split)
    if in_both and not (proper or plain_words):
        return None  # gi|3 ref|5
    two_words = joiner == "|" and widths == {2} and all(len(row) == 2 for row in cells)
    if unanimous and proper and (rated or not in_both):  # But not File::Copy Test::More.
        return Guess(joiner)
    if unanimous and plain_words and (rated or two_words):  # ann::ice cream::5    ann|ice cream
        return Guess(joiner)
    return Guess(joiner, usual)


def _is_prefix(rows: Sequence[list[str]], joiner: str) -> bool:
    """Whether the joiner ends one prefix in many labels, as in gi|1 and gi|2."""
    heads = [[cell.partition(joiner)[0] if joiner in cell else "" for cell in row] for row in rows]
    if all(any(head and row.count(head) > 1 for head in row) for row in heads):
        return True
    # Before words it could be one online vertex, as in ann|Die Hard and ann|Try Hard.
    return any(all(map(str.isdigit, tails)) for _, tails in _shared_heads(rows, joiner))


def _shared_heads(rows: Sequence[list[str]], joiner: str) -> Iterator[tuple[str, set[str]]]:
    """For each column whose cells differ only after the joiner, what stands before and after."""
    for cells in zip(*rows, strict=False):
        heads, _, tails = map(set, zip(*(cell.partition(joiner) for cell in cells), strict=True))
        if len(heads) == 1 < len(tails):
            yield heads.pop(), tails


def _is_tab_grid(lines: Sequence[str]) -> bool:
    """Whether numbers stand in a grid of tabs that has an empty cell or a name with a space."""
    rows = [_cells(line, "\t") for line in lines]
    if rows == [line.split() for line in lines]:
        return False
    if len(rows) > 1 and len(rows[0]) == 1:
        rows = rows[1:]  # A title.
    grid = len(set(map(len, rows))) == 1 and len(rows[0]) > 1
    gaps = {tuple(map(bool, row)) for row in rows[1:]}
    aligned = len(gaps) < 2 and all(row[1:2] == [""] for row in rows[1:])  # 1, two tabs, 2
    return grid and not aligned and not any(" " in "".join(row) for row in rows[1:])

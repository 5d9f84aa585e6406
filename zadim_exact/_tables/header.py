"""Telling a header from a first row of labels."""

import re
from collections.abc import Sequence

from zadim_exact._errors import InputError
from zadim_exact._tables.dialect import MISSING, NUMBER, are_numbers
from zadim_exact._tables.first_row import contrasts, is_role
from zadim_exact._tables.source import Row, Source, shown

# All these are matched against `plain_name`.
_THING = "node|vertex|element|candidate|item|option|choice|neighbou?r|label|name|id"
END = re.compile(
    "(source|target|src|dst|tgt|dest|destination|origin|from|to|online|offline|first|second"
    "|left|right|head|tail|row|col|column|user|item|arrival|neighbou?r|worker|job|task"
    "|start(?=id|node)|end(?=id|node))"
    f"(?:{_THING}){{0,2}}|(?:node|vertex)(from|to)"
)
# Columns that count or describe the rows. pandas leaves its index unnamed.
NO_LABELS = re.compile(
    "|unnamed0|index|round|step|time|timestamp|date|datetime|weight|count|rating"
)
QUANTITY = re.compile(
    r"w|n|\w*(?:weight|count|rating|score|value|cost|price|fare|amount|distance|duration|hours"
    "|rank|total|capacity|quantity|frequency|strength|profit|bid|flag|sign|time|timestamp|date|year)s?"
)
_NUMBERED = re.compile(f"({_THING}|column|col|v|n)(?:[0-9]+|a|b|u|v)")
_STEM = re.compile("([a-z]{3,})(?:[12ab])")

KEY = re.compile(r".+(?:[\W_](?i:id|name)|[a-z](?:I[dD]|Name))")  # rider_id, RiderName
# 7, 0,5, 1/3, $3.50, 12% and 2024-01-01 10:30.
_VALUE = re.compile(r"[-+$€£.]{0,3}[0-9](?:[-+0-9\s.,:/']|[eET][-+0-9])*+[%€Z]?|(?i:true|false)")
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:[a-z]*(?:ary|ch|il|ust|ber)|[ety])?"
DATE = re.compile(
    r"(?:(?:19|20)\d\d[-/]\d\d?|\d{1,4}([-/.])\d\d?\1\d{1,4}|\d\d?:\d\d(?::\d\d)?"  # 2024-01, 9:30
    rf"|(?:[a-z]{{3}},? )?(?:\d\d?\.?[- ]{_MONTH}|{_MONTH}\.?[- ]\d{{1,4}})"  # 5 Jan, Jan 5
    r"(?:,?[- ]\d+)?)(?:[T ,]+\d\d?:\d\d.*| ?[ap]m|(?<=:\d\d)\.\d+)?",
    re.IGNORECASE,
)
_WORD = re.compile(r"[(\[_]?[^\W\d_]")
_MAX_NAMES = 40


def plain_name(cell: str) -> str:
    """A column name without case, blanks and punctuation.

    >>> plain_name("From_Node ID")
    'fromnodeid'
    """
    return re.sub(r"[\W_]", "", cell.casefold())


def column(rows: Sequence[Row], at: int) -> list[str]:
    """One cell of each row; it is empty where a row is too short."""
    return [row.cells[at] if at < len(row.cells) else "" for row in rows]


def holds_values(cells: Sequence[str]) -> bool:
    """Whether the cells are numbers, amounts or dates, apart from some that are missing.

    >>> holds_values(["0,5", "NA", "$3"]), holds_values(["7", "x"])
    (True, False)
    """
    given = [cell for cell in cells if cell and not MISSING.fullmatch(cell)]
    return bool(given) and all(_VALUE.fullmatch(cell) or DATE.fullmatch(cell) for cell in given)


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(list(cells) == [str(at + start) for at in range(len(cells))] for start in (0, 1))


def names_the_ends(cells: Sequence[str]) -> bool:
    """Whether two cells are usual names for the two ends of an edge.

    >>> names_the_ends(["Source", "Target", "Weight"]), names_the_ends(["a", "b"])
    (True, False)
    """
    return len({name for name in map(plain_name, cells[:_MAX_NAMES]) if END.fullmatch(name)}) > 1


def words_above_values(first: Row, below: Sequence[Row]) -> list[int]:
    """The columns in which the first row has a word and the others have values."""
    return [
        at
        for at, cell in enumerate(first.cells[:_MAX_NAMES])
        if _is_word(cell) and holds_values(column(below, at))
    ]


def _is_word(cell: str) -> bool:
    return bool(_WORD.match(cell)) and not (MISSING.fullmatch(cell) or holds_values([cell]))


def recurs(labels: Sequence[str], below: Sequence[Row]) -> int | None:
    """The first of the rows that has one of the labels as a cell."""
    wanted = set(labels) - {""}
    return next((row.line for row in below if wanted.intersection(row.cells)), None)


def is_sure_header(first: Row, below: Sequence[Row]) -> bool:
    """Whether the first of three or more columns' rows is a header, even if its words recur."""
    cells, named = first.cells, words_above_values(first, below)
    if len(cells) < 3 or not below:
        return False
    # ,0,1 above an index, or the empty corner of a matrix
    if not cells[0] and len(set(cells[:3])) == 3:
        corner = cells[1] and counts_up(cells[1:]) and are_numbers(column(below, 1))
        if corner or named or are_numbers(column(below, 0)):
            return True
    if any(NO_LABELS.fullmatch(plain_name(cells[at])) for at in named):  # a,b,weight
        return True
    # worker,paint,weld above ann,1,0
    return len(named) > 1 and named[-1] > 1 and not any(map(NUMBER.fullmatch, cells))


def is_header(source: Source, first: Row, below: Sequence[Row], spaced: bool) -> bool:
    """Whether the first row names the columns. Where that stays open, the user must say."""
    pair, labels = first.cells[:2], [cell for row in below for cell in row.cells[:2]]
    again = recurs(pair, below)
    if len(pair) < 2 or not all(any(map(str.isalpha, cell)) for cell in pair):
        words = labels and all(label[:1].isalpha() for label in labels)
        if len(pair) == 2 and any(map(str.isalpha, "".join(pair))) and words and not again:
            source.note(first.line, f"{shown(*pair)} are read as labels; start a title with #")
        return False
    if any(map(NUMBER.fullmatch, pair)):
        return False
    named = words_above_values(first, below)
    further = [plain_name(first.cells[at]) for at in named if at > 1]
    if names_the_ends(first.cells) or further:  # source,target    rider,driver,fare
        if again:
            raise recurring(source, first, again)
        known = names_the_ends(first.cells) or any(map(QUANTITY.fullmatch, further))
        if not (known or named[:2] == [0, 1] or paired_names(pair, labels)) and (
            len(below) == 1 or any(map(_VALUE.fullmatch, first.cells))
        ):
            raise undecided(source, first, "few cells set this row apart from the rest")
        return True
    roles = all(map(is_role, pair)) and not (below and all(map(is_role, labels)))
    if again or not below:
        if roles and not again:
            raise undecided(source, first, "no row follows")
        return False
    numeric = [are_numbers(column(below, at)) for at in (0, 1)]
    if all(numeric) or paired_names(pair, labels):  # x y above 1 2
        return True
    if [cell.casefold() for cell in pair] in (["u", "v"], ["i", "j"]):
        if all(len(label) == 1 for label in labels):
            raise undecided(source, first, "the labels below are single letters too")
        return True
    only_words = not any(map(_VALUE.fullmatch, first.cells))
    if any(numeric) or (named and only_words and len(first.cells) > 2):  # student,project above 1,a
        long = all(len(cell) > 2 or cell.lower() == "id" for cell in pair)
        if len(below) > 1 and long and only_words:
            return True
        raise undecided(source, first, "only one of the two columns has numbers below it")
    sentence = first.text.split()[0].isalpha() and pair[0].istitle() and not labels[0].istitle()
    if sentence and spaced and below[0].line > first.line + 1:  # My pairs, then a blank line
        raise source.error(
            first.line,
            f"{shown(first.text)} could be a title or a row; pass --header to skip it, or "
            "--no-header",
        )
    if roles:
        unlike = any(contrasts(pair[at], column(below, at)) for at in (0, 1))
        if unlike and len(below) > 1:  # student,course above Ann,Art
            return True
        raise undecided(source, first, "both are usual words for one side of a graph")
    # Names such as a1 or x look like labels only above others of their kind.
    numbered = all(re.search(r"\d", "".join(cells)) for cells in (pair, labels))
    if not numbered and max(min(map(len, cells)) for cells in (pair, labels)) > 1:
        source.note(
            first.line,
            f"{shown(*pair)} are read as labels; if they name the columns, pass --header",
        )
    return False


def paired_names(pair: Sequence[str], labels: Sequence[str]) -> bool:
    """Whether the names are like node1,node2 or rider_id,driver_id, and the labels are not."""
    if all(map(KEY.fullmatch, pair)) and not any(map(KEY.fullmatch, labels)):
        return True
    # Any word will do as the stem, as in team1 and team2, if no label below ends like that.
    ending = r"[0-9]$" if pair[0][-1:].isdigit() else r"[\W_a-z][A-Z]$|[\W_][a-z]$"
    plain = not any(re.search(ending, label) for label in labels)
    names = list(map(plain_name, pair))
    one, other = (_NUMBERED.fullmatch(name) or (plain and _STEM.fullmatch(name)) for name in names)
    if not (one and other and one[1] == other[1]):
        return False
    endings = one[0].removeprefix(one[1]) + other[0].removeprefix(other[1])
    alike = any(_NUMBERED.fullmatch(plain_name(label)) for label in labels)
    return endings in ("12", "ab", "uv") and not alike


def recurring(source: Source, first: Row, line: int | None) -> InputError:
    """The error for a header whose words stand further down too."""
    reason = f"line {line} has one of these names as a label (remove it if it repeats the header)"
    return undecided(source, first, reason)


def undecided(source: Source, first: Row, reason: str) -> InputError:
    """The error for a first row that may or may not be a header."""
    return source.error(
        first.line,
        f"{shown(*first.cells[:2])} could be column names or labels, since {reason}; "
        "pass --header or --no-header",
    )

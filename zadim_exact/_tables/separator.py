"""Finding the separator and the quotation mark from the first lines of a table."""

import re
from collections.abc import Sequence

from zadim_exact._tables.cells import is_number
from zadim_exact._tables.dialect import are_numbers, filled
from zadim_exact._tables.options import BLANKS

# In order of precedence: labels hold commas most often, and hardly ever tabs.
MARKS = ("\t", ";", ",")
# These also join the parts of one label, as in std::map or gi|42.
JOINERS = ("|", "::")

_EDGE = r"\s,;|:"
_SINGLE_QUOTED = re.compile(rf"^\s*'[^']+'[{_EDGE}]|[{_EDGE}]'[^']+'[{_EDGE}]*$")
_NETWORKX_EDGE = re.compile(r"[^\s,;]+ [^\s,;]+ \{.*\}\s*")
_ACCESSION = re.compile(r"([a-z]{2,3})\|[A-Z_]*\d")  # gi|42    sp|P07503
_CAPITALISED = re.compile(r"\S+|[^\sa-z]\S*(?: [^\sa-z]\S*)+")  # ann    Die Hard    Doe, Jane


def find_quote(lines: Sequence[str]) -> str:
    """Single quotes count only if every row has them.

    >>> find_quote(["'a b',c"]), find_quote(["'t Hooft,c"])
    ("'", '"')
    """
    single = all(map(_SINGLE_QUOTED.search, _lower_half(lines))) and '"' not in "".join(lines)
    return "'" if lines and single else '"'


def find_separator(lines: Sequence[str], quote: str) -> str:
    """The mark that splits most lines, or else `BLANKS`.

    >>> find_separator(["Doe, Jane;7", "Roe;8"], '"')
    ';'
    """
    # What stands in quotes says nothing about the separator.
    quoted = re.compile(rf"(?<![^{_EDGE}])Q(?:[^Q]|QQ)*+Q(?![^{_EDGE}])".replace("Q", quote))
    lines = [quoted.sub(lambda cell: re.sub(f"[{_EDGE}]", "_", cell[0]), line) for line in lines]
    lower = _lower_half(lines)
    numeric = all(len(words) > 1 and are_numbers(words[:2]) for words in map(str.split, lower))
    if numeric or all(map(_NETWORKX_EDGE.fullmatch, lower)):  # 1 2 0,5    a b {'w': 1, 'x': 2}
        return "\t" if _is_tab_grid(lines) else BLANKS
    best = max(MARKS, key=lambda mark: (_split_count(lines, mark), _split_count(lower, mark)))
    if 2 * _split_count(lines, best) < len(lower) or (lines[1:] and best not in "".join(lines[1:])):
        best = BLANKS
    if best == "\t" and _mixes_blanks(lines):
        best = BLANKS
    if best == ";" and all(re.match(r"[^;]*,[^;]*[^\d;],[^\s;][^;]*;", line) for line in lower):
        best = ","  # a,b,x;y
    for joiner in JOINERS[:: -1 if all(map(_ACCESSION.match, lower)) else 1]:  # gi|42::x
        present = 2 * _split_count(lines, joiner) > len(lines) or all(joiner in x for x in lower)
        if present and not _joins_labels(lines, joiner, best):
            best = joiner
    return best


def _lower_half(lines: Sequence[str]) -> Sequence[str]:
    """The lines that are surely below titles and header."""
    return lines[len(lines) // 2 :]


def _cells(line: str, mark: str) -> list[str]:
    return line.split() if mark == BLANKS else [cell.strip() for cell in line.split(mark)]


def _split_count(lines: Sequence[str], mark: str) -> int:
    """How many lines the mark splits. A tab that follows another mark only aligns the columns."""
    rows = [_cells(line, mark) for line in lines if mark in line]
    return sum(not (mark == "\t" and row[0].endswith(MARKS)) for row in rows)


def _mixes_blanks(lines: Sequence[str]) -> bool:
    """Whether tabs and spaces together make a table, but tabs alone do not."""
    widths, rows = {len(line.split()) for line in lines}, [_cells(line, "\t") for line in lines]
    if not rows[0][0] or any(re.search(r"[^\W\d] \S", "\t".join(x[:2])) for x in rows if x[1:]):
        return False  # An empty corner, or a label such as Mary Ann.
    aligned = widths == {2} and any(filled(row[:2]) < 2 for row in rows)
    return aligned or (len(widths) == 1 and any(filled(row) < 2 for row in rows))


def _joins_labels(lines: Sequence[str], joiner: str, mark: str) -> bool:
    """Whether the mark makes a table in whose cells the joiner stands, and not the reverse."""
    # A row without the joiner speaks for the mark. Above bars, the first line may be a title.
    plain = {len(_cells(line, mark)) for line in lines[joiner == "|" :] if joiner not in line}
    lines = [line for line in lines if joiner in line or line in _lower_half(lines)]
    rows = [_cells(line, mark) for line in lines]
    labels, widths = [cell for row in rows for cell in row[:2]], set(map(len, rows))
    loose = any(joiner in cell and joiner not in cell.strip(joiner) for cell in labels)
    if min(widths) < 2 or loose or (mark == BLANKS and len(widths) > 1):
        return False  # a|b    a | b
    tags = {tuple(x[1] for x in map(_ACCESSION.match, row) if x) for row in rows}
    if mark == "\t" or plain & widths or (joiner == "|" and len(tags) == 1 and all(tags)):
        return True
    others = [_cells(line, joiner) for line in lines]
    if all(any(map(is_number, row[2:])) for row in others[len(others) // 2 :]):
        return False  # 1::Toy Story::5    ann|x|0,5
    inside = [joiner in cell for cell in labels]
    if all(inside) or (mark != BLANKS and not (any(inside) and f"{mark} " in "".join(lines))):
        return True  # File::Copy Test::More    u|a,x    1, Heat, Crime|Drama
    return joiner == "::" and not all(_CAPITALISED.fullmatch(x) for row in others for x in row)


def _is_tab_grid(lines: Sequence[str]) -> bool:
    """Whether numbers stand in a grid of tabs that has an empty cell or text with a space."""
    rows = [_cells(line, "\t") for line in lines]
    if rows == [line.split() for line in lines]:
        return False
    if len(rows) > 1 and len(rows[0]) == 1:
        rows = rows[1:]  # A title.
    grid = len(set(map(len, rows))) == 1 and len(rows[0]) > 1
    gaps = {tuple(map(bool, row)) for row in rows[1:]}
    aligned = len(gaps) < 2 and all(row[1:2] == [""] for row in rows[1:])  # 1, two tabs, 2
    return grid and not aligned and " " not in "".join(rows[-1][:2])

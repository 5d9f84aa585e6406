"""Reading the two label columns of a table, row by row."""

from array import array
from dataclasses import dataclass, field

from zadim_exact._tables.dialect import SEPARATORS, filled, label_width
from zadim_exact._tables.layout import Layout, resembles_row, split_row
from zadim_exact._tables.source import COMMENT_MARKS, Source, is_comment, shown

_ARROWS = frozenset(("->", "-->", "--", "<-", "<->", "=>", "→", "↔", "|"))
_WORDS = frozenset(("vs", "vs.", "versus", "and", "or", "to"))
_BRACKETS = {"(": ")", "[": "]", "{": "}"}


@dataclass
class Column:
    """The labels in order of first appearance, the line of each, and each row's label number."""

    labels: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    codes: "array[int]" = field(default_factory=lambda: array("q"))


@dataclass
class Table:
    """The two label columns, and the line of each row."""

    columns: tuple[Column, Column] = field(default_factory=lambda: (Column(), Column()))
    lines: "array[int]" = field(default_factory=lambda: array("q"))


def read_table(source: Source, layout: Layout) -> Table:
    """Read every row from the first one that `layout` names."""
    table = Table()
    dialect, widths, (one, other) = layout.dialect, layout.widths, layout.columns
    left, right = table.columns
    left_codes: dict[str, int] = {}
    right_codes: dict[str, int] = {}
    comments, wide = [], 0

    def add(column: Column, codes: dict[str, int], label: str) -> int:
        _check_label(source, layout, number, line, label)
        codes[label] = code = len(codes)
        column.labels.append(label)
        column.lines.append(number)
        return code

    for number, line in source.lines(layout.first.line):
        if line.lstrip()[0] in COMMENT_MARKS:
            if resembles_row(source, dialect, number, line):
                comments.append(number)
            continue
        cells = split_row(source, dialect, number, line)
        if len(cells) not in widths or len(cells) <= other or not (cells[one] and cells[other]):
            if not line.strip(", ;\t") or not any(cells) or is_comment(line):
                continue
            _check_shape(source, layout, number, line, cells)
        if len(cells) > 2 and not wide and filled(cells) > 2:
            wide = number
        first, second = left_codes.get(cells[one]), right_codes.get(cells[other])
        left.codes.append(add(left, left_codes, cells[one]) if first is None else first)
        right.codes.append(add(right, right_codes, cells[other]) if second is None else second)
        table.lines.append(number)
    note_skipped(source, layout, comments, wide)
    return table


def note_skipped(source: Source, layout: Layout, comments: list[int], wide: int) -> None:
    """Mention the comments that resemble rows, and the first line `wide` with further cells."""
    above = []
    for number, line in source.lines():
        if number >= layout.first.line:
            break
        if is_comment(line) and resembles_row(source, layout.dialect, number, line):
            above.append(number)
    if skipped := above + comments:
        source.note(
            skipped[0],
            f"skipped as a comment{f', like {len(skipped) - 1} more' if skipped[1:] else ''}; "
            "if it is a row, put its first label in quotes",
        )
    if wide:
        one, other = layout.columns
        read = shown(*layout.names) if layout.names else f"{one + 1} and {other + 1}"
        source.note(wide, f"the labels are in columns {read}; further columns are ignored")


def _check_shape(source: Source, layout: Layout, number: int, line: str, cells: list[str]) -> None:
    """Refuse a row of an unusual width unless all that it adds or lacks is weights or remarks."""
    separators = SEPARATORS[layout.dialect.separator]
    if not all("".join(cells[at : at + 1]) for at in layout.columns):
        raise source.error(
            number,
            f"{shown(line)} lacks a label; write two labels separated by {separators}, or start "
            "the line with # to skip it",
        )
    if layout.strict or label_width(cells) != label_width(layout.first.cells):
        raise source.error(
            number,
            f"{shown(line)} has {len(cells)} cells separated by {separators}, but line "
            f"{layout.first.line} has {len(layout.first.cells)}; give all rows the same columns, "
            f"quote a label that holds {separators}, and start a title with #",
        )


def _check_label(source: Source, layout: Layout, number: int, line: str, label: str) -> None:
    """Refuse a label that is a piece of some other notation for a pair."""
    quote = layout.dialect.quote
    between = label in _WORDS and len(layout.dialect.split(line)) > 2 and layout.names is None
    if (label.isalnum() and not between) or (quote in line and _is_quoted(label, quote, line)):
        return
    if label[0] in ",;" or label[-1] in ",;":
        problem = "starts or ends with a separator that the other rows do not use"
    elif layout.dialect.separator is None and ("," in label or ";" in label):
        problem = "holds a separator that the other rows do not use"
    elif between or label in _ARROWS or (label in "-:–" and len(layout.dialect.split(line)) > 2):
        problem = "looks like a mark between two labels"
    elif label[-1] == ":" and layout.dialect.separator is None:
        problem = "looks like the start of a neighbour list"
    elif label[0] in _BRACKETS and _BRACKETS[label[0]] not in label:
        problem = "opens a bracket that it does not close"
    elif label[0] in "“„‘«":
        problem = "starts with a typographic quote"
    elif " # " in label or " % " in label or label in COMMENT_MARKS:
        problem = "seems to hold a comment, which needs a line of its own"
    else:
        return
    raise source.error(
        number,
        f"the label {shown(label)} {problem}; write the row like a,b or, if the label is meant, "
        'put it in "quotes"',
    )


def _is_quoted(label: str, quote: str, line: str) -> bool:
    written = label.replace(quote, 2 * quote)
    return quote + written in line or written + quote in line

"""What the top of a table says about the rest: separator, titles, header and columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from zadim_exact._tables.dialect import (
    SEPARATORS,
    Dialect,
    QuoteError,
    are_numbers,
    filled,
    guess_dialect,
    label_width,
)
from zadim_exact._tables.header import (
    Row,
    candidate_columns,
    is_header,
    names_the_ends,
    recurs,
)
from zadim_exact._tables.source import Source, is_comment, shown

_SAMPLE_ROWS = 100
_MAX_TITLES = 5
_EXCEL_SEPARATOR = re.compile(r'"?sep=([,;\t|])"?[,;\s]*', re.IGNORECASE)
_BARE_SEPARATORS = re.compile(r'(?:[\s,;]|""(?!"))*+')
_SHEET_ERROR = re.compile(r"\s*#(?:N/A|NAME\?|(?:REF|VALUE|NUM|NULL|DIV/0)!)")


@dataclass(frozen=True)
class Layout:
    """How to read the rows of a table."""

    dialect: Dialect
    first: Row  # The first row of labels. It has no cells if the table has no rows.
    widths: range  # The numbers of cells that a row may have.
    columns: tuple[int, int] = (0, 1)
    names: tuple[str, str] | None = None  # What the header calls these columns.
    spare: bool = False  # Whether a further column could hold labels just as well.
    strict: bool = False  # Whether `widths` also counts weights and remarks.


def split_row(source: Source, dialect: Dialect, number: int, line: str) -> list[str]:
    """The cells of a line of the file."""
    try:
        return dialect.split(line)
    except QuoteError as error:
        raise source.error(
            number,
            f"the cell {shown(str(error))} does not end with its closing quote; keep each row "
            "on one line, and double a quote inside a quoted label",
        ) from None


def resembles_row(source: Source, dialect: Dialect, number: int, comment: str) -> bool:
    """Whether a comment might be a row whose first label starts with the comment mark."""
    if _SHEET_ERROR.match(comment):
        raise source.error(
            number,
            f"{shown(comment)} starts with a spreadsheet's error value; put the label back, or "
            "remove the row",
        )
    cells = dialect.try_split(comment)
    spaced = dialect.separator is None and label_width(cells) > 3
    return filled(cells) > 1 and cells[0][1:2].isalnum() and not spaced


def find_layout(source: Source, header: bool | None) -> Layout:
    """Study the first rows. Every line that is left out of the table gets a note."""
    dialect, rows = _sample(source)
    titles = _count_titles(source, dialect, rows, header)
    if header and titles and all(are_numbers(row.cells[:2]) for row in rows[titles:]):
        titles -= 1  # The header that the user means is the text, not the first row of numbers.
    for row in rows[:titles]:
        source.note(row.line, f"{shown(row.text)} is skipped as a title")
    rows = rows[titles:]
    if rows and (is_header(source, dialect, rows[0], rows[1:]) if header is None else header):
        return _below_header(source, dialect, rows[0], rows[1:])
    if not rows:
        return _without_rows(source, dialect)
    if header is None and rows[0].cells == ["0", "1"] and _all_text(rows[1:]):
        source.note(rows[0].line, "'0' and '1' are read as labels; if they are not, pass --header")
    _note_other_separator(source, dialect, rows)
    width = len(rows[0].cells)
    return Layout(dialect, rows[0], range(width, width + 1), spare=label_width(rows[0].cells) > 2)


def _sample(source: Source) -> tuple[Dialect, list[Row]]:
    content = (
        (number, line)
        for number, line in source.lines()
        if not (is_comment(line) or _BARE_SEPARATORS.fullmatch(line))
    )
    lines = list(islice(content, _SAMPLE_ROWS))
    if lines and (declared := _EXCEL_SEPARATOR.fullmatch(lines[0][1])):
        source.note(lines.pop(0)[0], f"the separator is {declared[1]!r}, as this line says")
        dialect = Dialect(declared[1])
    else:
        dialect = guess_dialect([line for _, line in lines]) if lines else Dialect()
    # A title may have quotes of any kind. In a row they are reported when the row is read.
    rows = [Row(number, line, dialect.try_split(line) or [line]) for number, line in lines]
    return dialect, rows


def _count_titles(
    source: Source, dialect: Dialect, rows: Sequence[Row], header: bool | None
) -> int:
    top = rows[: _MAX_TITLES + 1]
    if header is not False and (at := _header_position(source, dialect, rows)) is not None:
        for row in top[:at]:
            if not _is_prose(source, dialect, row):
                raise source.error(
                    top[at].line,
                    f"{shown(top[at].text)} looks like a header, but line {row.line} above it "
                    "could be a row; start a title with #, or pass --no-header if both are rows",
                )
        return at
    for at, row in enumerate(top[:-1]):
        if not (_stands_apart(dialect, rows[at:]) and _is_prose(source, dialect, row)):
            return at
    return len(top[:-1])


def _header_position(source: Source, dialect: Dialect, rows: Sequence[Row]) -> int | None:
    """Where a row near the top is plainly a header, whatever stands above it."""
    for at, row in enumerate(rows[: _MAX_TITLES + 1]):
        # A title such as "From users to items" holds column names too, but has another width.
        if len(row.cells) != len(rows[-1].cells):
            continue
        if names_the_ends(row.cells[:20]):
            return None if at and recurs(source, dialect, row.cells[:2], row.line) else at
        below = rows[at + 1 :]
        words = all(len(cell) > 1 and cell[0].isalpha() for cell in row.cells[:2])
        numeric = len(below) > at and all(are_numbers(other.cells[:2]) for other in below)
        marked = row.line > rows[0].line + at or rows[0].text[0].isupper()
        if words and numeric and marked:
            return at if all(_is_prose(source, dialect, title) for title in rows[:at]) else None
    return None


def _is_prose(source: Source, dialect: Dialect, row: Row) -> bool:
    """Whether a line starts with a word, and none of its words is a label further down."""
    words = [word for cell in row.cells for word in cell.split()]
    if not words or are_numbers(words[:1]) or not any(map(str.isalpha, row.text)):
        return False
    # Only a short line can be a row with something wrong in it.
    labels = row.cells[:2] + words if len(words) <= 3 else []
    return not recurs(source, dialect, [each for each in labels if not each.isdigit()], row.line)


def _stands_apart(dialect: Dialect, rows: Sequence[Row]) -> bool:
    """Whether the first row has another shape than the table, and more than that marks it."""
    first, second, last = rows[0], rows[1], rows[-1]
    if filled(last.cells) < 2:
        return False
    gap = second.line > first.line + 1
    if dialect.separator is None:
        length, width = label_width(first.cells), label_width(last.cells)
        if length == width or len(first.cells) == len(last.cells):
            return False
        # A header that is one name short may stand above a column of row numbers.
        if 1 < length == width - 1 and not gap:
            return False
    elif filled(first.cells) > 1:
        return gap and label_width(first.cells) != label_width(last.cells) and " " in first.text
    elif dialect.separator not in first.text and len(first.text.split()) > 2:
        return True
    lower = rows[max(1, min(len(rows) // 2, _MAX_TITLES + 1)) :]
    numeric = all(are_numbers(row.cells[:2]) for row in lower)
    return gap or numeric or names_the_ends(second.cells[:20])


def _below_header(source: Source, dialect: Dialect, header: Row, rows: Sequence[Row]) -> Layout:
    source.note(
        header.line, f"{shown(header.text)} is read as a header; if it is not, pass --no-header"
    )
    if not rows:
        return _without_rows(source, dialect)
    first, named, width = rows[0], len(header.cells), len(rows[0].cells)
    if 1 < named < width and any(first.cells[named:]) and label_width(first.cells) > named:
        raise source.error(
            first.line,
            f"has {width} cells, but the header on line {header.line} names {named}; give every "
            "column a name, or quote a label that holds the separator",
        )
    _note_other_separator(source, dialect, [header, *rows])
    if named < 2 or (dialect.separator is None and named > width):
        # The names have spaces in them, so they cannot be told apart.
        return Layout(dialect, first, range(width, width + 1), spare=label_width(first.cells) > 2)
    one, other, *spare = candidate_columns(source, header)
    widths = range(width if dialect.separator is None else other + 1, max(named, width) + 1)
    names = (header.cells[one], header.cells[other])
    return Layout(dialect, first, widths, (one, other), names, spare=bool(spare))


def _without_rows(source: Source, dialect: Dialect) -> Layout:
    return Layout(dialect, Row(source.text.count("\n") + 2, "", []), range(0))


def _all_text(rows: Sequence[Row]) -> bool:
    return bool(rows) and not any(are_numbers([cell]) for row in rows for cell in row.cells)


def _note_other_separator(source: Source, dialect: Dialect, rows: Sequence[Row]) -> None:
    """Say which separator was taken if a second one would split every row as well."""
    if dialect.separator is None or any(dialect.quote in row.text for row in rows):
        return
    for other in ",; ":
        if all(other in "".join(row.cells[:2]) for row in rows):
            source.note(
                rows[0].line,
                f"split at {SEPARATORS[dialect.separator]}, which gives "
                f"{shown(*rows[0].cells[:2])}; if that is wrong, put the labels in quotes",
            )
            return

"""Telling the lines of title above a table from its first rows."""

import re
from collections.abc import Sequence

from zadim_exact._tables.cells import is_word
from zadim_exact._tables.dialect import Dialect, are_numbers, filled, label_width
from zadim_exact._tables.formats import MATRIX_FORMATS
from zadim_exact._tables.header import rows_with, words_above_values
from zadim_exact._tables.names import TITLE, generality, names_the_ends
from zadim_exact._tables.options import BLANKS, Options
from zadim_exact._tables.source import Row, Source, shown

_MAX_TITLES = 5


def count_titles(source: Source, dialect: Dialect, rows: Sequence[Row], options: Options) -> int:
    """A title is prose that stands above a header, or apart from the table."""
    if names := {name.casefold() for name in options.columns if not name.isdecimal()}:
        # The header is the row that has the names, whatever stands above it.
        found = (at for at, row in enumerate(rows) if names <= set(map(str.casefold, row.cells)))
        if (at := next(found, None)) is not None:
            return at
    header = None if options.header is False else _header_position(source, dialect, rows)
    count, most = 0, min(_MAX_TITLES, len(rows) - 1) if header is None else header
    for row in rows[:most]:
        if header is None:
            apart = _stands_apart(dialect, rows[count:], options.format in MATRIX_FORMATS)
        else:
            apart = " " in row.text or filled(row.cells) != filled(rows[-1].cells)
        if not (apart and _is_prose(source, dialect, row)):
            break
        count += 1
    if header and count < header and names_the_ends(rows[header].cells) and not options.header:
        raise source.error(
            rows[header].line,
            f"{shown(rows[header].text)} looks like a header, but line {rows[count].line} above "
            "it could be a row; start a title with #, or pass --header if that is the header, or "
            "--no-header if both are rows",
        )
    if options.header and count and all(are_numbers(row.cells[:2]) for row in rows[count:]):
        return count - 1  # The header that the user means is the text, not a row of numbers.
    return count


def _header_position(source: Source, dialect: Dialect, rows: Sequence[Row]) -> int | None:
    """Where a row near the top is plainly a header, whatever stands above it."""
    for at, row in enumerate(rows[: _MAX_TITLES + 1]):
        below, pair = rows[at + 1 :], row.cells[:2]
        # A title such as "From users to items" holds column names too, but has another width.
        if len(row.cells) != len(rows[-1].cells):
            continue
        if names_the_ends(row.cells):
            return None if at and any(rows_with(source, dialect, pair, row)) else at
        words = all(len(cell) > 1 and cell[0].isalpha() for cell in pair)
        numeric = len(below) > at and all(are_numbers(other.cells[:2]) for other in below)
        marked = row.line > rows[0].line + at or rows[0].text[0].isupper()
        if words and numeric and marked:  # My pairs, then foo bar, then 1 2
            return at
    return None


def _is_prose(source: Source, dialect: Dialect, row: Row) -> bool:
    """Whether a line starts with a word, and none of its words is a label further down."""
    words = [word for cell in row.cells for word in cell.split()]
    if not words or are_numbers(words[:1]) or not any(map(str.isalpha, row.text)):
        return False
    # Only a short line can be a row with something wrong in it.
    labels = [x for x in row.cells[:2] + words if x and not x.isdigit() and len(words) <= 3]
    return not (labels and any(rows_with(source, dialect, labels, row)))


def _stands_apart(dialect: Dialect, rows: Sequence[Row], matrix: bool) -> bool:
    """Whether the first row has another shape than the table, and more than that marks it."""
    first, second, last = rows[0], rows[1], rows[-1]
    if filled(last.cells) < 2 and len(last.cells) < 3:
        return False
    gap = second.line > first.line + 1
    above_header = names_the_ends(second.cells) or bool(words_above_values(second, rows[2:]))
    phrase = dialect.separator == "," and re.match(r'[A-Z][^"]*, ', first.text)
    if gap and phrase and not any(", " in row.text for row in rows[1:]):  # Report, 2024 above a,b
        return True
    missing, alone = len(last.cells) - len(first.cells), filled(first.cells) == 1
    # A row of a matrix may be empty but for its label, and its header may be one name short.
    if matrix and not above_header and (missing == 0 or (missing == 1 and not alone)):
        return False
    capital = first.text[0].isupper()
    titled = capital and " " in first.text and bool(TITLE.search(first.text))  # Test data
    above_names = generality(second.cells[0]) and all(map(is_word, second.cells))
    if above_names and (alone or (titled and all(map(generality, second.cells)))):
        return True  # Choir above Singer,Voice
    if len(first.cells) == 1:  # Who sings what    Seed dispersal above wren,ivy
        only_capital = capital and all(row.text[0].islower() for row in rows[1:])
        titled |= only_capital or len(first.text.split()) > 2
    marked = gap or above_header or titled
    if not alone:
        same_labels = label_width(first.cells) == label_width(last.cells) and not above_header
        if missing == 0 or same_labels or " " not in first.text:
            return False
        if missing == 1 or dialect.separator != BLANKS:  # My graph above 1 2 5    Results, run 3
            return marked
    lower = rows[max(1, min(len(rows) // 2, _MAX_TITLES + 1)) :]
    return marked or all(are_numbers(row.cells[:2]) for row in lower)

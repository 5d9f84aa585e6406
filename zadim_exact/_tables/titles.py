"""Telling the lines of title above a table from its first rows."""

import re
from collections.abc import Sequence

from zadim_exact._tables.dialect import Dialect, are_numbers, filled, label_width
from zadim_exact._tables.header import is_header, rows_with
from zadim_exact._tables.names import is_usual, names_the_ends
from zadim_exact._tables.options import BLANKS, Options
from zadim_exact._tables.source import Row, Source

MAX_TITLES = 5

_SENTENCE = re.compile(r"[A-Z][a-z]*[:,]?(?: [a-z]{3,}[:,]?| #?\d+:?)+")  # My graph    Example 1


def count_titles(source: Source, dialect: Dialect, rows: Sequence[Row], options: Options) -> int:
    """A title is prose of another shape than the rows, which something sets apart from them."""
    if names := {name.casefold() for name in options.columns if not name.isdecimal()}:
        # The header is the row that has the names, whatever stands above it.
        found = (at for at, row in enumerate(rows) if names <= set(map(str.casefold, row.cells)))
        if (at := next(found, None)) is not None:
            return at
    count = 0
    for at, row in enumerate(rows[:-1][:MAX_TITLES]):
        below = rows[at + 1 :]
        if _has_other_shape(dialect, row, below):
            apart = _is_set_apart(source, dialect, row, below)
        elif dialect.separator == BLANKS and row.text[0].isupper() and options.header is not False:
            apart = _is_above_header(source, dialect, row, below)  # Its words look like cells.
        else:
            break
        if not _is_prose(source, dialect, row):
            break
        count = at + 1 if apart else count
    if options.header and count and all(are_numbers(row.cells[:2]) for row in rows[count:]):
        return count - 1  # The header that the user means is the text, not a row of numbers.
    return count


def _has_other_shape(dialect: Dialect, row: Row, below: Sequence[Row]) -> bool:
    """One cell, another number of them than the rows have, or commas that are punctuation."""
    last = below[-1]
    if filled(last.cells) < 2 and len(last.cells) < 3:
        return False
    if filled(row.cells) == 1:
        return True
    if len(row.cells) != len(last.cells) and label_width(row.cells) != label_width(last.cells):
        return " " in row.text and not names_the_ends(row.cells[:2])
    phrase = dialect.separator != BLANKS and re.match(r'[A-Z][^"]*, ', row.text)  # Report, 2024
    apart = below[0].line > row.line + 1 or names_the_ends(below[0].cells)
    apart = apart or len(row.cells) != len(last.cells)
    return bool(phrase) and apart and not any(", " in other.text for other in below)


def _is_above_header(source: Source, dialect: Dialect, row: Row, below: Sequence[Row]) -> bool:
    """Whether the next row is a header beyond doubt, or is one and is spaced otherwise."""
    second, *rest = below
    numbers = len(rest) > 1 and all(are_numbers(other.cells[:2]) for other in rest)
    named = names_the_ends(second.cells) or all(map(is_usual, second.cells[:2]))
    unlike = len(row.cells) != len(second.cells) or ("\t" in row.text) != ("\t" in second.text)
    return (numbers or named or unlike) and is_header(source, dialect, second, rest)


def _is_prose(source: Source, dialect: Dialect, row: Row) -> bool:
    """Whether a line starts with a word, and none of its words is a label further down."""
    words = [word for cell in row.cells for word in cell.split()]
    numbered = are_numbers(words[:1]) and (len(words) < 3 or filled(row.cells) > 1)
    if numbered or not any(map(str.isalpha, row.text)):
        return False
    # Only a short line can be a row with something wrong in it.
    labels = [x for x in row.cells[:2] + words if x and not x.isdigit() and len(words) <= 3]
    return not (labels and any(rows_with(source, dialect, labels, row)))


def _is_set_apart(source: Source, dialect: Dialect, row: Row, below: Sequence[Row]) -> bool:
    """By a header, a gap or numbers below it, or by being one phrase or capitalised word."""
    second, missing = below[0], len(below[-1].cells) - len(row.cells)
    word = len(row.cells) < 3 and len(row.cells[0]) > 2 and not row.text.islower()
    phrase = filled(row.cells) == 1 and (word or " " in row.cells[0])
    if second.line > row.line + 1 or phrase or _SENTENCE.fullmatch(row.text.strip()):
        return True
    if is_header(source, dialect, second, below[1:]):
        return True
    # A header is one name short above row names, as R writes it.
    short = missing == 1 and filled(row.cells) > 1
    return not short and all(are_numbers(other.cells[:2]) for other in below)

"""What the first rows of a table say about the rest: separator, titles and header."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from zadim_exact._tables.dialect import TICKS, Dialect, are_numbers, filled, label_width
from zadim_exact._tables.formats import MATRIX_FORMATS
from zadim_exact._tables.header import (
    holds_values,
    is_header,
    is_sure_header,
    names_the_ends,
    recurs,
    words_above_values,
)
from zadim_exact._tables.options import BLANKS, Options, sep_option
from zadim_exact._tables.separator import guess_quote, guess_separator
from zadim_exact._tables.source import Row, Source, is_filler, shown

_SAMPLE_ROWS = 100
_MAX_TITLES = 5
_EXCEL_SEPARATOR = re.compile(r'"?sep=([,;\t|])"?[,;\s]*', re.IGNORECASE)


@dataclass(frozen=True)
class Sample:
    """The header, if there is one, and the first rows below it."""

    dialect: Dialect
    header: Row | None
    rows: list[Row]
    # The rows that were skipped in the belief that their first two cells are no labels.
    assumed: list[Row]


def take_sample(source: Source, options: Options, *, pairs: bool = False) -> Sample:
    """Study the first rows. Every line that is left out of the table gets a note."""
    content = ((number, line) for number, line in source.lines() if not is_filler(line))
    lines = list(islice(content, _SAMPLE_ROWS))
    separator, rival = options.sep, None
    if lines and (declared := _EXCEL_SEPARATOR.fullmatch(lines[0][1])):
        source.note(lines.pop(0)[0], f"the separator is {declared[1]!r}, as this line says")
        separator = separator or declared[1]
    texts = [line for _, line in lines]
    quote = guess_quote(texts)
    guessed = separator is None
    if separator is None:
        separator, rival = guess_separator(texts, quote)
    dialect = Dialect(separator, quote)
    rows = [Row(number, line, dialect.split(line)) for number, line in lines]
    # A lone pair is plain to see in the answer.
    if rival and not (pairs and len(rows) == 1 and separator == ";"):
        raise _two_separators(source, dialect, rival, rows[-1])

    count = _count_titles(source, dialect, rows, options)
    titles, rows = rows[:count], rows[count:]
    for row in titles:
        source.note(row.line, f"{shown(row.text)} is skipped as a title")
    if guessed:
        _note_other_separator(source, dialect, rows)
    assumed = [row for row in titles if len(row.text.split()) <= 3 and options.header is None]
    if not rows or options.header is False:
        return Sample(dialect, None, rows, assumed)
    first, *below = rows
    if options.format in MATRIX_FORMATS:
        found = any(
            cell.lower() not in TICKS and not holds_values([cell or "0"])
            for cell in first.cells[1:]
        )
    else:
        found = bool(options.columns and not options.numbers) or is_sure_header(first, below)
        if not (found or options.header) and is_header(source, first, below, separator == BLANKS):
            found, assumed = True, [*assumed, first]
    if not (found or options.header):
        return Sample(dialect, None, rows, assumed)
    source.note(
        first.line, f"{shown(first.text)} is read as a header; if it is not, pass --no-header"
    )
    return Sample(dialect, first, below, assumed)


def _two_separators(source: Source, dialect: Dialect, rival: str, row: Row) -> Exception:
    other, both = Dialect(rival, dialect.quote), Dialect(dialect.separator + rival)
    either = f", or {sep_option(both.separator)} to split at both" if both.marks[1:] else ""
    return source.error(
        row.line,
        f"{shown(row.text)} could be split at {dialect.name} or at {other.name}; pass "
        f"{sep_option(dialect.separator)} for the labels {shown(*row.cells[:2])}, "
        f"{sep_option(rival)} for {shown(*other.split(row.text)[:2])}{either}",
    )


def _note_other_separator(source: Source, dialect: Dialect, rows: Sequence[Row]) -> None:
    if not rows or dialect.separator == BLANKS or any(dialect.quote in row.text for row in rows):
        return
    if any(all(other in "".join(row.cells[:2]) for row in rows) for other in ",;| "):
        source.note(
            rows[0].line,
            f"split at {dialect.name}, which gives {shown(*rows[0].cells[:2])}; if that is "
            "wrong, pass --sep",
        )


def _count_titles(source: Source, dialect: Dialect, rows: Sequence[Row], options: Options) -> int:
    if names := {name.casefold() for name in options.columns if not name.isdecimal()}:
        # The header is the row that has the names, whatever stands above it.
        found = (at for at, row in enumerate(rows) if names <= set(map(str.casefold, row.cells)))
        if (at := next(found, None)) is not None:
            return at
    count = None if options.header is False else _header_position(rows)
    for at in range(count or 0):
        like_a_row = filled(rows[at].cells) == filled(rows[-1].cells) and " " not in rows[at].text
        if like_a_row or not _is_prose(rows[at:]):
            if options.header:
                return at
            raise source.error(
                rows[count or 0].line,
                f"{shown(rows[count or 0].text)} looks like a header, but line {rows[at].line} "
                "above it could be a row; start a title with #, or pass --header if that is the "
                "header, or --no-header if both are rows",
            )
    if count is None:
        count, most = 0, min(_MAX_TITLES, len(rows) - 1)
        matrix = options.format in MATRIX_FORMATS
        while (
            count < most
            and _is_prose(rest := rows[count:])
            and _stands_apart(dialect, rest, matrix)
        ):
            count += 1
    if options.header and count and all(are_numbers(row.cells[:2]) for row in rows[count:]):
        return count - 1  # The header that the user means is the text, not a row of numbers.
    return count


def _header_position(rows: Sequence[Row]) -> int | None:
    """Where a row near the top is plainly a header, whatever stands above it."""
    for at, row in enumerate(rows[: _MAX_TITLES + 1]):
        below = rows[at + 1 :]
        # A title such as "From users to items" holds column names too, but has another width.
        if len(row.cells) != len(rows[-1].cells):
            continue
        if names_the_ends(row.cells):
            return None if at and recurs(row.cells[:2], below) else at
        words = all(len(cell) > 1 and cell[0].isalpha() for cell in row.cells[:2])
        numeric = len(below) > at and all(are_numbers(other.cells[:2]) for other in below)
        marked = row.line > rows[0].line + at or rows[0].text[0].isupper()
        if words and numeric and marked:  # My pairs, then foo bar, then 1 2
            return at if all(_is_prose(rows[title:]) for title in range(at)) else None
    return None


def _is_prose(rows: Sequence[Row]) -> bool:
    """Whether the first row starts with a word, and none of its words is a label further down."""
    first = rows[0]
    words = [word for cell in first.cells for word in cell.split()]
    if not words or are_numbers(words[:1]) or not any(map(str.isalpha, first.text)):
        return False
    # Only a short line can be a row with something wrong in it.
    labels = first.cells[:2] + words if len(words) <= 3 else []
    return not recurs([each for each in labels if not each.isdigit()], rows[1:])


def _stands_apart(dialect: Dialect, rows: Sequence[Row], matrix: bool) -> bool:
    """Whether the first row has another shape than the table, and more than that marks it."""
    first, second, last = rows[0], rows[1], rows[-1]
    if filled(last.cells) < 2 and len(last.cells) < 3:
        return False
    gap = second.line > first.line + 1
    above_header = names_the_ends(second.cells) or bool(words_above_values(second, rows[2:]))
    length, width = label_width(first.cells), label_width(last.cells)
    as_wide = len(first.cells) == len(last.cells)
    # A header that is one name short may stand above a column of row names.
    short = 1 < len(first.cells) == len(last.cells) - 1 and not above_header
    phrase = dialect.separator == "," and re.match(r'[A-Z][^"]*, ', first.text)
    if gap and phrase and not any(", " in row.text for row in rows[1:]):  # Report, 2024 above a,b
        return True
    if as_wide and (filled(first.cells) > 1 or (matrix and not above_header)):
        return False
    if short and matrix:
        return False
    if dialect.separator == BLANKS:
        if (length == width and not above_header) or (short and not gap):
            return False
    elif filled(first.cells) > 1:  # Results, run 3
        return " " in first.text and (above_header or (gap and length != width))
    elif len(first.cells) == 1 and len(first.text.split()) > 2:
        return True
    lower = rows[max(1, min(len(rows) // 2, _MAX_TITLES + 1)) :]
    return gap or above_header or all(are_numbers(row.cells[:2]) for row in lower)

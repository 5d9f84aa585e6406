"""Telling a header from a first row of labels."""

import re
from collections.abc import Iterator, Sequence

from zadim_exact._tables import names
from zadim_exact._tables.cells import TICKS, Cells, column, is_entry, is_number, is_value, is_word
from zadim_exact._tables.dialect import Dialect, filled
from zadim_exact._tables.options import BLANKS
from zadim_exact._tables.source import Row, Source, is_filler, numbered_lines


def is_header(source: Source, dialect: Dialect, first: Row, below: Sequence[Row]) -> bool:
    """Whether the first row looks like a header, and its two ends are no labels further down."""
    below = [row for row in below if row.cells != first.cells]
    if not _looks_like_header(first, below):
        return False
    # The labels may recur after an empty corner, as in a square matrix, or beside a named amount.
    numbers = _words_above_numbers(first, below)
    named = [at for at in numbers if names.ends_with(first.cells[at], names.AMOUNTS)]
    plain = len(numbers) > 1 or named or names.are_twins(first.cells[:2])
    free = not first.cells[0] or (plain and max(numbers, default=0) > 1)
    ends = [first.text] if free else first.cells[:2]
    copy = None
    for row in rows_with(source, dialect, ends, first):
        if row.cells != first.cells:
            return False
        copy = copy or row
    if copy and (len(numbers) > 1 or named or names.names_the_ends(first.cells)):
        advice = "start it with # if it is a header too, or pass --no-header if both are rows"
        raise source.error(copy.line, f"repeats line {first.line}; {advice}")
    return not copy


def _looks_like_header(first: Row, below: Sequence[Row]) -> bool:
    """Whether a row is words above numbers, two usual names, or what pandas writes."""
    cells = first.cells
    ends, one, other = cells[:2], column(below, 0), column(below, 1)
    numbers, distinct = _words_above_numbers(first, below), len({*cells} - {""}) == filled(cells)
    if len(ends) < 2:
        return False
    if cells == numbered_names(first):  # 0,1 above ann,x
        return one.are_words() or other.are_words()
    if filled(cells) > 1 and not cells[0]:  # ,0,1 above 0,4,1
        framed = distinct and all(cells[1:-1]) and all(one) and not one.repeats
        filled_in = one.are_values() or other.are_values() or other.are_ticks()
        return bool(numbers) or (framed and filled_in)
    if any(map(is_number, cells)):  # worker,2023,2024,total
        wide = distinct and len(cells) > 3 and other.are_values()
        return (wide and bool(numbers)) or (all(map(is_word, ends)) and names.names_the_ends(cells))
    if not all(map(is_word, ends)):  # worker,9:00,10:00
        return bool(cells[2:]) and max(numbers, default=0) > 0
    if numbers or names.names_the_ends(cells) or (below and names.are_twins(ends, one + other)):
        return True
    # Red Team,Night Shift is a row above Blue Team,Day Shift.
    usual = (all(map(names.is_usual, row.cells[:2])) for row in (first, *below))
    return next(usual) and (" " not in "".join(ends) or not any(usual))


def stands_out(first: Row, below: Sequence[Row]) -> bool:
    """Whether a first row that is read as a row has something of a header or a title."""
    ends = [(cell, column(below, at)) for at, cell in enumerate(first.cells[:2])]
    above_words = any(is_number(cell) and labels.are_words() for cell, labels in ends)  # Example 1
    by_pandas = first.cells == numbered_names(first) and "0" not in column(below, 0)
    short = all(len(row.cells) > len(first.cells) for row in below)
    return above_words or by_pandas or short or _looks_like_header(first, below)


def numbered_names(row: Row) -> list[str]:
    """0, 1, 2, ..., as pandas names the columns of a table without names."""
    return [str(at) for at in range(len(row.cells))]


def _words_above_numbers(first: Row, below: Sequence[Row]) -> list[int]:
    """The columns in which the first row has a name, and the others numbers, dates or ticks."""
    found = []
    for at, name in enumerate(first.cells[: names.MAX_NAMES]):
        cells = column(below, at)
        if _is_name_of(name, cells) or (at > 1 and _is_further_name_of(name, cells, first)):
            found.append(at)
    return found


def _is_name_of(name: str, cells: Cells) -> bool:
    """A word above any values, or a code such as 1A or 9:00 above plain numbers."""
    code = re.search(r"\d", name) and not is_entry(name) and all(map(is_entry, cells))
    return bool(is_word(name) or code) and cells.are_values()


def _is_further_name_of(name: str, cells: Cells, first: Row) -> bool:
    """Mon above x and nothing, or fare above 3 and tbd."""
    ticks = len(first.cells) > 3 and is_word(name) and name.lower() not in TICKS
    amount = names.ends_with(name, names.AMOUNTS)
    return (ticks and cells.are_ticks()) or (amount and any(map(is_value, cells)))


def rows_with(source: Source, dialect: Dialect, words: Sequence[str], top: Row) -> Iterator[Row]:
    """The rows of the whole file below `top` that repeat it, or have one of the words as a cell."""
    marks = r"\s" if dialect.separator == BLANKS else re.escape(dialect.separator)
    # Searching for the end of such a cell is much quicker than splitting every line.
    ends = [re.compile(rf"(?m){re.escape(x)}{dialect.quote}?[ \t]*(?:[{marks}]|$)") for x in words]
    for start, block in source.blocks(top.line + 1):
        if any(word in block and end.search(block) for word, end in zip(words, ends, strict=True)):
            for number, line in numbered_lines(start, block):
                if any(end.search(line) for end in ends) and not is_filler(line):
                    cells = dialect.split(line)
                    if cells == top.cells or not set(words).isdisjoint(cells):
                        yield Row(number, line, cells)

"""Telling a header from a first row of labels."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import islice

from zadim_exact._errors import InputError
from zadim_exact._tables import names
from zadim_exact._tables.cells import TICKS, Cells, column, is_entry, is_value, is_word
from zadim_exact._tables.dialect import NUMBER, Dialect, are_numbers, filled, label_width
from zadim_exact._tables.first_row import doubt_about_words, is_like_pandas, style_odds
from zadim_exact._tables.options import BLANKS
from zadim_exact._tables.source import Row, Source, is_filler, numbered_lines, shown

_MAX_NAMES = 40
_TALLIED_ROWS = 50_000


def is_header(source: Source, dialect: Dialect, first: Row, below: Sequence[Row]) -> bool:
    """Whether the first row names the columns. Where that stays open, the user must say."""
    pair, tally = first.cells[:2], cache(partial(_tally, source, dialect, first))
    if is_like_pandas(first, below, tally):
        raise _undecided(source, first, "pandas numbers its columns so")
    below = [row for row in below if row.cells != first.cells]
    named = words_above_values(first, below)
    wide = _heads_wide_table(first, below, named)
    words = [cell for cell in pair if any(map(str.isalpha, cell)) and not NUMBER.fullmatch(cell)]
    if not (wide or (words and filled(pair) == 2)):
        return False
    plain = wide or (words == pair and _heads_two_columns(first, below, named))
    # A word that stands further down is a label, unless that row is a copy of this one.
    for row in rows_with(source, dialect, [first.text] if wide else words, first):
        if plain and row.cells == first.cells:
            advice = "start it with # if it is a header too, or pass --no-header if both are rows"
            raise source.error(row.line, f"repeats line {first.line}; {advice}")
        if plain:
            raise _undecided(source, first, f"line {row.line} has one of these names")
        if row.cells != first.cells:
            return False
    if plain:
        return True
    if named and (words == pair or below[1:]):  # name,room above ann,1
        reason = "values stand below its words, but in few rows or only one of the two columns"
        raise _undecided(source, first, reason)
    below = [row for row in below if label_width(row.cells) <= label_width(first.cells)]
    if sign := doubt_about_words(first, below, tally):
        raise _undecided(source, first, sign)
    longest = max(min(map(len, row.cells[:2])) for row in (first, *below))
    if below and longest > 1 and words == pair and not re.search(r"\d", "".join(pair)):
        advice = "if they name the columns, pass --header"
        source.note(first.line, f"{shown(*pair)} are read as labels; {advice}")
    return False


def words_above_values(first: Row, below: Sequence[Row]) -> list[int]:
    """The columns in which the first row has a word, and the others values, or later ticks."""
    found = []
    for at, cell in enumerate(first.cells[:_MAX_NAMES]):
        cells = column(below if is_word(cell) else [], at)
        if filled(first.cells) == 2:  # Here 50% is a label.
            fits = cells.are_dates() or (cells.are_values() and not any("%" in x for x in cells))
        elif at > 1 and names.QUANTITY.fullmatch(names.plain_name(cell)):  # fare above 3 and tbd
            fits = any(map(is_value, cells))
        else:  # Mon above x and nothing
            ticks = at > 1 and len(first.cells) > 3 and cell.lower() not in TICKS
            fits = cells.are_values() or (ticks and cells.are_ticks())
        if fits:
            found.append(at)
    return found


def _heads_wide_table(first: Row, below: Sequence[Row], named: list[int]) -> bool:
    """Whether a row of three or more cells is a header, even if its words are labels too."""
    cells = first.cells
    if len(cells) < 3 or not below:
        return False
    if not cells[0] and len(set(cells[:3])) == 3:  # ,0,1 above an index, or a matrix's empty corner
        numbered = Cells(cells[1:]).counts_up() and are_numbers(column(below, 1))
        if numbered or named or are_numbers(column(below, 0)):
            return True
    if any(names.NO_LABELS.fullmatch(names.plain_name(cells[at])) for at in named):  # a,b,weight
        return True
    # worker,paint,weld above ann,1,0
    return len(named) > 1 and named[-1] > 1 and not any(map(NUMBER.fullmatch, cells))


def _heads_two_columns(first: Row, below: Sequence[Row], named: list[int]) -> bool:
    """Whether a row that starts with two words is a header, provided that they never recur."""
    pair, columns = first.cells[:2], [column(below, at) for at in (0, 1)]
    if names.names_the_ends(first.cells):  # source,target
        return True
    if not below:
        return False
    if all(map(are_numbers, columns)) or names.paired_names(pair, columns[0] + columns[1]):
        return True  # x y above 1 2    node1,node2
    if any(names.QUANTITY.fullmatch(names.plain_name(first.cells[at])) for at in named if at > 1):
        return True  # rider,driver,fare
    if len(below) < 2 or any(map(is_value, first.cells)):
        return False
    if named:  # student,project above 1,a and 2,b
        long = all(len(cell) > 2 or cell.lower() == "id" for cell in pair)
        return column(below, named[-1]).are_values() and (named[-1] > 1 or long)
    # student,course above Ann,Art and Bob,Art
    return min(map(names.generality, pair)) == 2 and max(map(style_odds, pair, columns)) > 1


def is_matrix_header(source: Source, first: Row, below: Sequence[Row]) -> bool:
    """Whether the first row of what is known to be a matrix names its columns."""
    corner, top, labels = first.cells[0], Cells(first.cells[1:]), column(below, 0)
    # A letter may be a name or a tick, but names differ and are not empty: ann,x,x    ann,x,
    ticks = top.repeats or not all(top) or not top[1:]
    if not all(is_entry(x) or is_value(x) or (ticks and x.lower() in TICKS) for x in top):
        return True  # worker,paint,weld
    if not below or not all(top) or top.repeats:
        return False
    short = len(first.cells) == len(below[0].cells) - 1
    if short or (not corner and not any(map(is_entry, labels))):  # ,1,2 above ann,5,0
        return True
    body = Cells(cell for row in below for cell in row.cells[1:])
    unlike = body.are_binary() and not top.are_binary()
    if unlike and (not corner or is_word(corner) or Cells(first.cells).counts_up()):
        return True  # 0,1,2 above 1,0,1
    labelled = not corner and all(labels) and not labels.repeats
    if labelled or (unlike and not top.zeros) or (top[1:] and top.counts_up()):
        raise _undecided(source, first, "it may number the columns")
    return False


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


def _tally(source: Source, dialect: Dialect, first: Row) -> list[Counter[str]]:
    lines = islice(source.lines(first.line + 1), _TALLIED_ROWS)
    rows = [dialect.split(line) for _, line in lines if not is_filler(line)]
    return [Counter(cells[at] for cells in rows if cells[1:]) for at in (0, 1)]


def _undecided(source: Source, first: Row, reason: str) -> InputError:
    problem = f"{shown(first.text)} could be a header, a title or a row, since {reason}"
    return source.error(first.line, f"{problem}; pass --header or --no-header")

"""What the first rows of a table say about the rest: separator, titles and header."""

import re
from dataclasses import dataclass
from itertools import islice, takewhile

from zadim_exact._tables.cells import Cells, column, is_number, is_value
from zadim_exact._tables.dialect import Dialect, filled
from zadim_exact._tables.formats import MATRIX_FORMATS
from zadim_exact._tables.header import is_header
from zadim_exact._tables.matrix_header import is_matrix_header
from zadim_exact._tables.names import is_listed, is_usual, names_the_ends
from zadim_exact._tables.options import BLANKS, Options, sep_option
from zadim_exact._tables.separator import JOINERS, MARKS, find_quote, find_separator
from zadim_exact._tables.source import Row, Source, is_comment, is_filler, shown
from zadim_exact._tables.titles import MAX_TITLES, count_titles

_SAMPLE_ROWS = 100
_EXCEL_SEPARATOR = re.compile(r'"?sep=([,;\t|])"?[,;\s]*', re.IGNORECASE)


@dataclass(frozen=True)
class Sample:
    """The header, if there is one, and the first rows below it."""

    dialect: Dialect
    header: Row | None
    rows: list[Row]

    @property
    def names(self) -> list[str]:
        """The cells of the header, if there is one."""
        return self.header.cells if self.header else []

    def whole_column(self, source: Source, at: int) -> Cells:
        """A column of the whole file, up to the first cell that repeats."""
        seen: dict[str, None] = {}
        for _, line in source.lines(self.rows[0].line):
            if not is_filler(line):
                cell = self.dialect.clean("".join(self.dialect.raw_cells(line)[at : at + 1]))
                if cell in seen:
                    return Cells([*seen, cell])
                seen[cell] = None
        return Cells(seen)

    def describe(self, form: str) -> str:
        """The table in a few words, for the result."""
        header = f"header on line {self.header.line}" if self.header else "no header"
        tabs = self.dialect.separator == BLANKS and any("\t" in row.text for row in self.rows)
        return f"{form}, {'tabs' if tabs else self.dialect.name}, {header}"


def take_sample(source: Source, options: Options) -> Sample:
    """Study the first rows. Every line that is left out of the table gets a note."""
    content = ((number, line) for number, line in source.lines() if not is_filler(line))
    lines = list(islice(content, _SAMPLE_ROWS))
    given = options.sep
    if lines and (declared := _EXCEL_SEPARATOR.fullmatch(lines[0][1])):
        source.note(lines.pop(0)[0], f"the separator is {declared[1]!r}, as this line says")
        given = given or declared[1]
    texts = [line for _, line in lines]
    quote = find_quote(texts)
    dialect = Dialect(given or find_separator(texts, quote), quote)
    rows = [Row(number, line, dialect.split(line)) for number, line in lines]
    count = count_titles(source, dialect, rows, options)
    titles, rows = rows[:count], rows[count:]
    if not rows:
        return Sample(dialect, None, rows)
    if not given:
        _doubt_separator(source, dialect, rows)
    header = _find_header(source, dialect, rows, options)
    for title in titles:  # Without a header below it, a title could be a damaged row.
        tell = source.note if header else source.caution
        tell(title.line, f"{shown(title.text)} is skipped as a title")
    if header:
        advice = "if it is not, pass --no-header"
        source.note(header.line, f"{shown(header.text)} is read as a header; {advice}")
    for row in rows[1 : MAX_TITLES + 1] if options.header is None and not header else ():
        if names_the_ends(row.cells) or all(map(is_usual, row.cells[:2])):
            advice = "if it is the header, start the lines above it with #"
            source.caution(row.line, f"{shown(row.text)} is read as a row; {advice}")
            break
    return Sample(dialect, header, rows[1:] if header is rows[0] else rows)


def _find_header(source: Source, dialect: Dialect, rows: list[Row], options: Options) -> Row | None:
    """The first row, or a comment right above it such as #,driver,order, or nothing."""
    first, *below = rows
    if options.header is False:
        return None
    line, text = max(takewhile(lambda x: x[0] < first.line, source.lines()), default=(0, ""))
    comment = _comment_header(dialect, text, rows) if text and is_comment(text) else None
    words = not any(map(is_value, first.cells))
    if comment and not (words and (options.header or is_header(source, dialect, first, below))):
        return Row(line, text, comment)
    if options.header or (options.columns and not options.numbers):
        return first
    if options.format in MATRIX_FORMATS:
        return first if is_matrix_header(source, first, below) else None
    return first if is_header(source, dialect, first, below) else None


def _comment_header(dialect: Dialect, comment: str, rows: list[Row]) -> list[str] | None:
    """The names in #,driver,order or in # weight source target, if rows have as many cells."""
    names, widths = dialect.split(comment), (len(rows[0].cells), filled(rows[0].cells))
    # Blanks follow the # of any comment, and stand in any sentence.
    blanks = dialect.separator in (BLANKS, "\t")
    if names[0] != "#" or (blanks and (comment[1:2] != "\t" or column(rows, 0).repeats)):
        names = dialect.split(comment.lstrip("#% \t"))
        if len(names) < 3 or (dialect.separator == BLANKS and not all(map(is_listed, names))):
            return None
    named = Cells(name for name in names[1:] if name).are_words() and all(names[:-1])
    return names if named and len(names) in widths else None


def _doubt_separator(source: Source, dialect: Dialect, rows: list[Row]) -> None:
    """Name another mark that splits the labels of every row, and ask if it splits numbers."""
    first = rows[0]
    for mark in (*MARKS, *JOINERS, BLANKS):
        if not all(mark in "".join(x.cells[:2]) and dialect.quote not in x.text for x in rows):
            continue
        other, both = sep_option(mark), Dialect(dialect.separator + mark)
        split = f"split at {dialect.name}, which gives {shown(*first.cells[:2])}"
        pieces = [both.split(row.text) for row in rows] if both.separator == ";," else []
        numbers = all(len(row) == 3 and all(map(is_number, row)) for row in pieces)
        if numbers and any("." in "".join(row) for row in pieces):  # 1;7,9.5
            ways = f"{sep_option(both.separator)} to split at both, {sep_option(dialect.separator)}"
            raise source.error(first.line, f"has two separators; pass {ways} or {other}")
        # Blanks and the comma of Doe, Jane stand in many labels, unlike those of ann x 0,5.
        inside = mark in (BLANKS, "::") or f"{mark} " in first.text
        usual = inside and dialect.separator != BLANKS and not re.search(r" \d+,\d+$", first.text)
        tell = source.note if usual else source.caution
        tell(first.line, f"{split}; if that is wrong, pass {other}")
        return

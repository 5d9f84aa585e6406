"""Splitting all rows as the layout says, and keeping the cells of its columns."""

import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import count, takewhile

from zadim_exact._tables.dialect import Dialect, filled, label_width
from zadim_exact._tables.layout import Layout
from zadim_exact._tables.options import BLANKS, sep_option
from zadim_exact._tables.source import Source, is_comment, is_filler, numbered_lines, shown

_SHEET_ERROR = re.compile(r"\s*#(?:N/A|NAME\?|(?:REF|VALUE|NUM|NULL|DIV/0)!)")
# Every line that `is_filler` starts like this.
_MAYBE_FILLER = re.compile(r"\n[^\S\n]*+(?:[#%,;|:+]|```|--)")
_UNUSUAL_BLANK = re.compile(r"[^\S \t\n]")
# No text holds this control character.
_CUT = "\x1f"


@dataclass(frozen=True)
class Column:
    """The distinct cells in order of first appearance, and which of them each row has."""

    cells: list[str]
    codes: Sequence[int]
    lines: Sequence[int] = ()  # That of each row, where the format has lines.

    def line(self, code: int) -> int | None:
        """The line on which a cell first stands."""
        return self.lines[self.codes.index(code)] if self.lines else None

    def cleaned(self, dialect: Dialect) -> "Column":
        """The column without quotes, outer blanks and no-break spaces. Cells may then be equal."""
        clean = dialect.clean if dialect.quote in "".join(self.cells) else str.strip
        cells = [clean(cell).replace("\u00a0", " ") for cell in self.cells]
        return Column(cells, self.codes, self.lines)


def column_of(cells: Iterable[str], lines: Sequence[int] = ()) -> Column:
    """The column that has these cells, one a row.

    >>> column_of("bab")
    Column(cells=['b', 'a'], codes=[0, 1, 0], lines=())
    """
    seen: dict[str, int] = defaultdict(count().__next__)
    codes = list(map(seen.__getitem__, cells))
    return Column(list(seen), codes, lines)


def column_of_lines(text: str) -> Column:
    """The column whose cells each end with a line end."""
    return column_of(text.split("\n")[:-1])


class Splitter:
    """Splits blocks of lines as the layout says, and remembers what deserves a note."""

    def __init__(self, source: Source, layout: Layout) -> None:
        self.source, self.layout = source, layout
        self.lines = array("q")  # That of each row so far.
        self._comments: list[int] = []  # Those that resemble rows.
        # The first line with cells that are not read.
        self._wide = layout.first.line if filled(layout.first.cells) > len(layout.columns) else 0
        for number, line in takewhile(lambda x: x[0] < layout.first.line, source.lines()):
            self._skip(number, line)

    def columns(self, start: int, block: str) -> list[list[str]]:
        """The layout's columns in a block, with their cells as they are written."""
        layout, dialect = self.layout, self.layout.dialect
        if columns := split_plain(layout, block, bool(self._wide)):
            self.lines.extend(range(start, start + len(columns[0])))
            return columns
        columns = [[] for _ in layout.columns]
        for number, line in numbered_lines(start, block):
            if is_filler(line):
                self._skip(number, line)
                continue
            raw = dialect.raw_cells(line)
            if dialect.quote in line and (opened := next(filter(dialect.is_open, raw), None)):
                raise self.source.error(
                    number,
                    f"the cell {shown(opened.strip())} does not end with its closing quote; keep "
                    "each row on one line and double a quote inside a quoted label, or pass --sep "
                    f"if {dialect.name} do not separate the cells",
                )
            cells = list(map(dialect.clean, raw))
            _check_shape(self.source, layout, number, cells)
            if not self._wide and filled(cells) > len(layout.columns):
                self._wide = number
            self.lines.append(number)
            for kept, at in zip(columns, layout.columns, strict=True):
                kept.append(raw[at] if at < len(raw) else "")
        return columns

    def _skip(self, number: int, line: str) -> None:
        """Remember a comment that might be a row whose first label starts with # or %."""
        if _SHEET_ERROR.match(line):
            raise self.source.error(
                number,
                f"{shown(line)} starts with a spreadsheet's error value; put the label back, or "
                "remove the row",
            )
        cells = self.layout.dialect.split(line) if is_comment(line) else []
        spaced = self.layout.dialect.separator == BLANKS and label_width(cells) > 3
        if filled(cells) > 1 and cells[0][1:2].isalnum() and not spaced:
            self._comments.append(number)

    def write_notes(self) -> None:
        """Mention the comments that resemble rows, and the columns that are ignored."""
        layout, skipped = self.layout, self._comments
        if skipped:
            self.source.note(
                skipped[0],
                f"skipped as a comment{f', like {len(skipped) - 1} more' if skipped[1:] else ''}; "
                "if it is a row, put its first label in quotes",
            )
        if self._wide:
            read = [shown(name) for name in layout.names] or [str(at + 1) for at in layout.columns]
            weights = "".join(f", and the weights in {name}" for name in read[2:])
            unread = "; --weighted reads one as weights" if layout.weighable else ""
            self.source.note(
                self._wide,
                f"the labels are in columns {' and '.join(read[:2])}{weights}; further columns are "
                f"ignored{unread}",
            )


def read_table(
    source: Source, layout: Layout, gather: Callable[[str], Column] = column_of_lines
) -> list[Column]:
    """The layout's columns, with their cells as they are written."""
    # One text a column takes far less memory than a list of its cells.
    texts: list[list[str]] = [[] for _ in layout.columns]
    splitter = Splitter(source, layout)
    for start, block in source.blocks(layout.first.line):
        for cells, parts in zip(splitter.columns(start, block), texts, strict=True):
            parts.append("\n".join([*cells, ""]))
    splitter.write_notes()
    return [replace(gather("".join(parts)), lines=splitter.lines) for parts in texts]


def split_plain(layout: Layout, block: str, wide: bool) -> list[list[str]] | None:
    """The fast path: the columns of a block whose lines are all full rows of one width.

    Anything else is split line by line, as is the first row with further cells, unless `wide`.
    """
    dialect, quote = layout.dialect, layout.dialect.quote
    if _MAYBE_FILLER.search("\n" + block):
        return None
    marks = dialect.marks
    if dialect.separator == BLANKS:
        if not block.isascii() and _UNUSUAL_BLANK.search(block):
            return None
        block, marks = block.replace(" \n", "\n").removesuffix(" "), (" ", "\t")
    for mark in marks:
        block = block.replace(mark, _CUT)
    if quote in block and re.search(f"{quote}[^\\S\\n{_CUT}]*+{quote}", block):
        return None  # An empty cell, or a doubled quote.
    # What remains of each line without its labels must be the same few separators.
    labels = bytes(range(256)).translate(None, f"\n{_CUT}{quote}".encode())
    frame = block.encode().translate(None, labels).decode().replace(2 * quote, "") + "\n"
    width = frame.index("\n") + 1
    if frame != (_CUT * (width - 1) + "\n") * (len(frame) // width):
        return None
    if width not in layout.widths or width <= max(layout.columns):
        return None
    cells = block.replace("\n", _CUT).split(_CUT)
    columns = [cells[at::width] for at in layout.columns]
    further = (cells[at::width] for at in range(width) if at not in layout.columns)
    if (dialect.separator == BLANKS and not all(cells)) or (not wide and any(map(any, further))):
        return None
    return columns if all(all(map(str.strip, column)) for column in columns) else None


def _check_shape(source: Source, layout: Layout, number: int, cells: list[str]) -> None:
    """Refuse a row of an unusual width unless all that it adds or lacks is weights or remarks."""
    dialect, (one, other, *_) = layout.dialect, layout.columns
    if max(one, other) >= len(cells) or not (cells[one] and cells[other]):
        problem = (
            f"lacks a label; write two labels separated by {dialect.name}, start the line with # "
            "to skip it, or say where the labels are with --sep, --columns or --format matrix"
        )
        if number == layout.first.line and not (cells[0] or layout.names):  # ,0
            problem += ", or pass --header if it is a header"
    elif len(cells) in layout.widths or not (
        layout.strict or label_width(cells) != label_width(layout.first.cells)
    ):
        return
    elif max(layout.columns) >= len(cells):
        problem = "has no weight; give the edge one, or remove it"
    else:
        problem = (
            f"has {len(cells)} cells separated by {dialect.name}, but line {layout.first.line} has "
            f"{len(layout.first.cells)}; quote a label that holds {dialect.name}, start a title "
            "with #, and write neighbour lists as one edge a line"
        )
        if not layout.strict:
            if number == layout.first.line + 1 and not layout.names:
                problem += f", or pass --header if line {layout.first.line} is a size or a title"
            problem += (
                f", or pass {sep_option(dialect.separator)} --columns {one + 1},{other + 1} to "
                "ignore the further cells, or another --sep"
            )
    raise source.error(number, f"{shown(next(source.lines(number))[1])} {problem}")

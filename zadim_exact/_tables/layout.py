"""Choosing the columns of labels and weights, by the user's word or from the sample."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from zadim_exact._errors import InputError
from zadim_exact._tables.dialect import NUMBER, Dialect, are_numbers, label_width
from zadim_exact._tables.header import (
    DATE,
    END,
    KEY,
    NO_LABELS,
    column,
    counts_up,
    holds_values,
    plain_name,
)
from zadim_exact._tables.options import BLANKS, Options
from zadim_exact._tables.sample import Sample
from zadim_exact._tables.source import Row, Source, shown

_ABOUT_ROWS = ("id", "edge", "edgeid", "no", "t", "type", "kind")
_NO_WEIGHT = re.compile("|".join([*_ABOUT_ROWS, "|index|round|label|date|datetime|timestamp"]))
# Names that say which two columns are the ends, wherever they stand.
_PARTNERS = re.compile(
    "(source|src|origin) (target|tgt|dst|dest|destination)|online offline|head tail|row col(umn)?"
    "|user item|worker (job|task)|(node|vertex)[1a] (node|vertex)[2b]|u v|start end"
)
# These may also bound a period or a range that describes an edge.
_WEAK_PARTNERS = re.compile("from to|first second|left right")
_STAMP = re.compile(r"20[0-3]\d[01]\d[0-3]\d|1[3-9]\d{8}(?:\d{3}|\.\d+)?")  # 20240105, Unix time
_ALIGNED = re.compile(r"\s*(?:[^\W\d]{2,} )+[^\W\d]{2,}  +[^\W\d]")  # Ann Lee    Art


@dataclass(frozen=True)
class Layout:
    """How to read the rows of a table."""

    dialect: Dialect
    first: Row  # The first row of labels. It has no cells if the table has no rows.
    widths: range  # The numbers of cells that a row may have.
    columns: tuple[int, ...] = (0, 1)  # Those of the labels, then perhaps that of the weights.
    names: tuple[str, ...] = ()  # What the header calls these columns.
    spare: bool = False  # Whether a further column could hold labels just as well.
    strict: bool = False  # Whether `widths` also counts weights and remarks.
    weighable: bool = False  # Whether --weighted is not given, but could be.


def find_layout(source: Source, sample: Sample, options: Options) -> Layout:
    """Decide on the columns, or ask the user to."""
    dialect, header = sample.dialect, sample.header
    if not sample.rows:
        nothing = Row(source.text.count("\n") + 2, "", [])
        return Layout(dialect, nothing, range(0), (0, 1, 2) if options.weighted else (0, 1))
    first, names = sample.rows[0], header.cells if header else []
    width = len(first.cells)
    if header and 1 < len(names) < width and label_width(first.cells) > len(names):
        if not options.numbers:
            raise source.error(
                first.line,
                f"has {width} cells, but the header on line {header.line} names {len(names)}; "
                "quote a label that holds the separator, or pass --columns 2,3 if the rows start "
                "with a number of their own, or --format matrix for a matrix",
            )
        names = []
    if len(names) < 2 or (dialect.separator == BLANKS and len(names) > width):
        names = []  # They have spaces in them, so they cannot be told apart.

    if options.columns:
        columns, spare = _given(source, sample, names, options), False
    else:
        columns = _by_name(source, header, names) if header and len(names) > 2 else [0, 1]
        spare = len(columns) > 2 if names else label_width(first.cells) > 2
        columns = columns[:2]
        if not names and width > 2:
            _doubt_unnamed(source, sample)
        _doubt_labels(source, sample, names, columns)
    if not options.weighted:
        columns = columns[:2]
    elif len(columns) == 2:
        columns.append(_weight_column(source, sample, names, columns))

    least, most = width, max(len(names), width)
    if options.verbatim or (names and dialect.separator != BLANKS):
        least = max(columns) + 1
    if options.verbatim and not names:
        most = len(source.text)
    chosen = tuple(names[at] for at in columns if at < len(names))
    return Layout(dialect, first, range(least, most + 1), tuple(columns), chosen, spare)


def _given(source: Source, sample: Sample, names: list[str], options: Options) -> list[int]:
    top = sample.header or sample.rows[0]
    width = max(len(row.cells) for row in (top, *sample.rows))
    columns = list(options.numbers)
    for name in () if columns else options.columns:
        found = [at for at, cell in enumerate(names) if cell == name]
        found = found or [at for at, cell in enumerate(names) if cell.casefold() == name.casefold()]
        found = found or [at for at in range(width) if name == str(at + 1)]
        if len(found) != 1:
            raise source.error(
                top.line,
                f"{'several columns are' if found else 'no column is'} named {shown(name)} in "
                f"{shown(top.text)}; give --columns the header's names or numbers from 1, and "
                "--sep if the line is split wrongly",
            )
        columns += found
    if max(columns) >= width or len(set(columns)) < len(columns):
        raise source.error(
            top.line,
            f"{shown(top.text)} has {width} cells separated by {sample.dialect.name}; give "
            "--columns different ones of these, and --sep if the line is split wrongly",
        )
    return columns


def _end_name(name: str) -> str | None:
    """What a plain name says about being an end: 'source' for 'sourceid'."""
    if found := END.fullmatch(name):
        return found[1] or found[2]
    return name if re.fullmatch("u|v|(node|vertex)[12ab]", name) else None


def _are_partners(names: Sequence[str], kind: re.Pattern[str]) -> bool:
    ends = [_end_name(plain_name(name)) or "" for name in names]
    return any(kind.fullmatch(" ".join(order)) for order in (ends, ends[::-1]))


def _by_name(source: Source, header: Row, cells: list[str]) -> list[int]:
    """The columns that may hold labels, going by their names; the first two are read."""
    names = list(map(plain_name, cells))
    ends = [at for at, name in enumerate(names) if _end_name(name)]
    others = [
        at
        for at, name in enumerate(names)
        if not NO_LABELS.fullmatch(name) or NUMBER.fullmatch(cells[at])
    ]
    two = [cells[at] for at in ends[:2]]
    before = [at for at in others if at not in ends and names[at] not in _ABOUT_ROWS]
    before = [at for at in before if ends[1:] and at < ends[1]]
    if _are_partners(two, _PARTNERS) and not (len(two[0]) == 1 and len(before) > 1):
        return ends[:2]  # type,source,target
    if _are_partners(two, _WEAK_PARTNERS) and len(before) < 2:  # airline,from,to
        return ends[:2]
    if len(ends) == 2:
        if not before:  # id,user,task
            return ends
        problem = f"the labels could be in the column {shown(cells[before[0]])} or in {shown(*two)}"
        raise _ask(source, header, problem, others[:2], ends)  # hero,comic,from,to
    if len(others) > 2 and names[others[0]] in _ABOUT_ROWS:  # id,driver,rider
        problem = f"the column {shown(cells[others[0]])} could hold labels or number the rows"
        raise _ask(source, header, problem, others[:2], others[1:3])
    return others if len(others) > 1 else [0, 1]


def _doubt_unnamed(source: Source, sample: Sample) -> None:
    """In a wide table without a header, ask if a comment or the spacing tells of other columns."""
    row = sample.rows[0]
    for _, comment in list(source.preamble())[-1:]:  # A header after #, as numpy.savetxt writes.
        names = sample.dialect.split(comment.lstrip("#% "))
        ends = [at for at, name in enumerate(names) if _end_name(plain_name(name))][:2]
        partners = _are_partners([names[at] for at in ends], _PARTNERS)
        if partners and len(names) == len(row.cells) and ends != [0, 1]:
            raise _ask(source, row, f"{shown(comment)} may name the columns", ends, [0, 1])
    if sample.dialect.separator == BLANKS and all(_ALIGNED.match(x.text) for x in sample.rows):
        problem = f"{shown(*row.cells[:2])} may be one label, which needs quotes, or two"
        raise _ask(source, row, problem, [0, 1])


def _doubt_labels(source: Source, sample: Sample, names: list[str], columns: list[int]) -> None:
    """In a table with further columns, ask before dates, amounts or verbs become labels."""
    rows, row, (left, right) = sample.rows, sample.rows[0], columns
    one, other, third = (column(rows, at) for at in (left, right, right + 1))
    named = [names[at] for at in columns if names]
    if not (left or any(third)) or _are_partners(named, _PARTNERS):
        return

    def ask(cell: str, kind: str, *choices: Sequence[int]) -> InputError:
        return _ask(source, row, f"{shown(cell)} could be a label or {kind}", *choices)

    stamps = all(map(_STAMP.fullmatch, one)) and not any(map(_STAMP.fullmatch, other))
    syslog = _are_dates(third) and _are_dates([" ".join(x.cells[left : right + 1]) for x in rows])
    if _are_dates(one) or syslog or (stamps and not (named and _end_name(plain_name(named[0])))):
        after = right + syslog
        while after + 2 < len(row.cells) and _are_dates(column(rows, after)):  # 2024-01-05 10:30
            after += 1
        raise ask(
            one[0], "a date or time", [after, after + 1] if any(third) else [0, left], columns
        )
    dated = _are_dates(column(rows, 0)) and not _are_partners(named, _WEAK_PARTNERS)
    if dated and holds_values(other) and not any(third):  # date,worker,hours
        raise ask(other[0], "an amount", columns, [0, left])
    if all(third) and _are_amounts(one) and not (_are_amounts(other) or _are_amounts(third)):
        raise ask(one[0], "an amount", [right, right + 1], columns)  # 3.5,ann,x
    text_beyond, repeats = all(x[:1].isalpha() for x in third), len(set(one)) < len(one)
    keys = len(names) > right + 1 and all(map(KEY.fullmatch, [*named, names[right + 1]]))
    indexed = len(rows) > 3 and counts_up(one) and len(set(other)) < len(other)
    if (keys and not repeats) or (indexed and text_beyond):  # ride_id,rider_id,car_id    0,ann,x
        raise ask(one[0], "the number of its row", [right, right + 1], columns)
    amounts = _are_amounts(other) and not _are_amounts(one)
    constant = len(set(other)) == 1 and other[0].isalpha() and len(set(third)) > 2
    spaced = sample.dialect.separator == BLANKS
    verb = constant and ((spaced and text_beyond) or (repeats and len(set(one)) > 2))
    if (text_beyond and (amounts or (not names and _are_dates(other)))) or (verb and not names):
        raise ask(other[0], "a mark between two labels", [left, right + 1], columns)  # a likes x


def _are_amounts(cells: Sequence[str]) -> bool:
    return are_numbers(cells) and any(re.search(r"\.0*[1-9]", cell) for cell in cells)


def _are_dates(cells: Sequence[str]) -> bool:
    """Whether most cells are dates or times.

    >>> _are_dates(["2024-01-05T10:00", "5 Jan 2024", "9:30 pm"]), _are_dates(["10.0.0.1"])
    (True, False)
    """
    return 2 * sum(bool(DATE.fullmatch(cell.strip("[]"))) for cell in cells) > len(cells)


def _weight_column(source: Source, sample: Sample, names: list[str], ends: list[int]) -> int:
    """The column named weight, or else the one after the labels, or else the only other one."""
    row, plain = sample.rows[0], list(map(plain_name, names))
    rest = [at for at in range(max(len(names), len(row.cells))) if at not in ends]
    later = [at for at in rest if at > max(ends)] or rest[-1:]
    if not later:
        raise source.error(
            row.line,
            f"{shown(row.text)} has no weight; add a third column, or leave out --weighted",
        )
    about_rows = [at for at, name in enumerate(plain) if _NO_WEIGHT.fullmatch(name)]
    named = [at for at, name in enumerate(plain) if name in ("weight", "weights") and at in rest]
    usual = later[0]
    if named and (usual in about_rows or not holds_values(column(sample.rows, usual))):
        return named[0]  # Source,Target,Type,Weight
    if (named and usual != named[0]) or usual in about_rows:
        choices = [[*ends, at] for at in dict.fromkeys([*named, *later[:3]])]
        raise _ask(source, row, f"the column {shown(names[usual])} may not be the weight", *choices)
    return usual


def _ask(source: Source, row: Row, problem: str, *choices: Sequence[int]) -> InputError:
    options = (f"--columns {','.join(str(at + 1) for at in choice)}" for choice in choices)
    return source.error(row.line, f"{problem}; pass {' or '.join(options)}")

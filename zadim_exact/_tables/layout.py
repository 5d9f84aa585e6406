"""Choosing the columns of labels and weights, by the user's word or from the sample."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from zadim_exact._errors import InputError
from zadim_exact._tables import names as known
from zadim_exact._tables.cells import Cells, column, is_word
from zadim_exact._tables.dialect import NUMBER, Dialect, label_width
from zadim_exact._tables.names import are_partners, end_name, plain_name
from zadim_exact._tables.options import BLANKS, Options
from zadim_exact._tables.sample import Sample
from zadim_exact._tables.source import Row, Source, shown

_NO_WEIGHT = re.compile(f"{known.ABOUT_ROWS.pattern}||index|round|label|date|datetime|timestamp")
_LINK = re.compile(r"<?[-=–]+>?|[→↔|:&]|vs\.?|versus|and|or|to")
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
    first, names = sample.rows[0], sample.names
    width = len(first.cells)
    if header and 1 < len(names) < width and label_width(first.cells) > len(names):
        if not options.numbers:
            raise source.error(
                first.line,
                f"has {width} cells, but the header on line {header.line} names {len(names)}; "
                "quote a label that holds the separator, or pass --columns 2,3 if rows start with "
                "their own number, --columns 1,2 below a title, or --format matrix for a matrix",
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
        _doubt_labels(source, sample, names, columns, options.weighted and width == 3)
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


def _by_name(source: Source, header: Row, cells: list[str]) -> list[int]:
    """The columns that may hold labels, going by their names; the first two are read."""
    names = list(map(plain_name, cells))
    ends = [at for at, name in enumerate(names) if end_name(name)]
    others = [
        at
        for at, name in enumerate(names)
        if not known.NO_LABELS.fullmatch(name) or NUMBER.fullmatch(cells[at])
    ]
    two = [cells[at] for at in ends[:2]]
    before = [at for at in others if at not in ends and not known.ABOUT_ROWS.fullmatch(names[at])]
    before = [at for at in before if ends[1:] and at < ends[1]]
    if are_partners(two) and not (len(two[0]) == 1 and len(before) > 1):
        return ends[:2]  # type,source,target
    if are_partners(two, known.WEAK_PARTNERS) and len(before) < 2:  # airline,from,to
        return ends[:2]
    if len(ends) == 2:
        if not before:  # id,user,task
            return ends
        problem = f"the labels could be in the column {shown(cells[before[0]])} or in {shown(*two)}"
        raise _ask(source, header, problem, others[:2], ends)  # hero,comic,from,to
    if len(others) > 2 and known.ABOUT_ROWS.fullmatch(names[others[0]]):  # id,driver,rider
        problem = f"the column {shown(cells[others[0]])} could hold labels or number the rows"
        raise _ask(source, header, problem, others[:2], others[1:3])
    return others if len(others) > 1 else [0, 1]


def _doubt_unnamed(source: Source, sample: Sample) -> None:
    """In a wide table without a header, ask if a comment or the spacing tells of other columns."""
    row = sample.rows[0]
    for _, comment in list(source.preamble())[-1:]:  # A header after #, as numpy.savetxt writes.
        names = sample.dialect.split(comment.lstrip("#% "))
        ends = [at for at, name in enumerate(names) if end_name(name)][:2]
        partners = are_partners([names[at] for at in ends])
        if partners and len(names) == len(row.cells) and ends != [0, 1]:
            raise _ask(source, row, f"{shown(comment)} may name the columns", ends, [0, 1])
    if sample.dialect.separator == BLANKS and all(_ALIGNED.match(x.text) for x in sample.rows):
        problem = f"{shown(*row.cells[:2])} may be one label, which needs quotes, or two"
        raise _ask(source, row, problem, [0, 1])


def _doubt_labels(
    source: Source, sample: Sample, names: list[str], columns: list[int], weighted: bool
) -> None:
    """In a table with further columns, ask before dates, amounts or verbs become labels."""
    rows, (left, right) = sample.rows, columns
    one, other, third = three = [column(rows, at) for at in (left, right, right + 1)]
    named = [names[at] for at in columns if names]
    if not (left or any(third)) or are_partners(named):
        return
    # A time may take several cells, as in Mar 1 10:30:00.
    ends = range(left + 1, min(left + 5, len(rows[0].cells)))
    times = [end for end in ends if Cells(" ".join(x.cells[left:end]) for x in rows).are_dates()]
    stamps = all(map(_STAMP.fullmatch, one)) and not any(map(_STAMP.fullmatch, other))
    dated = column(rows, 0).are_dates() and not are_partners(named, known.WEAK_PARTNERS)
    fractions = [cells.has_fractions() for cells in three]
    if times or (stamps and not (named and end_name(named[0]))):  # 2024-01-05,ann,x
        after = min(max([right, *times]), len(rows[0].cells) - 2)
        odd, kind, better = one, "a date or time", [after, after + 1] if any(third) else [0, left]
    elif not all(third):
        if not (dated and other.are_values() and not any(third)):
            return
        odd, kind, better = other, "an amount", [0, left]  # date,worker,hours
    elif fractions == [True, False, False]:  # 3.5,ann,x
        odd, kind, better = one, "an amount", [right, right + 1]
    elif fractions[:2] == [False, True] and all(map(is_word, third)):  # ann,0.5,x
        odd, kind, better = other, "an amount", [left, right + 1]
    elif not (weighted and third.are_values()) and _is_index(
        rows[0], [*named, *names[right + 1 :]], *three
    ):
        odd, kind, better = one, "the number of its row", [right, right + 1]
    elif not names and _is_link(sample.dialect, *three):
        odd, kind, better = other, "a mark between two labels", [left, right + 1]
    else:
        return
    raise _ask(source, rows[0], f"{shown(odd[0])} could be a label or {kind}", better, columns)


def _is_index(row: Row, names: list[str], one: Cells, other: Cells, third: Cells) -> bool:
    """Whether the first of three columns may number the rows, and the other two hold labels."""
    if names[2:] and all(map(known.KEY.fullmatch, names[:3])):  # ride_id,rider_id,car_id
        return not one.repeats
    first, _, last, *_ = *names, "", "", ""
    side = known.generality(first) == 2 and not known.KEY.fullmatch(first)  # student,school,mark
    measured = third.has_fractions() or third.are_dates() or all(map(_STAMP.fullmatch, third))
    if not one.counts_up() or side or measured or known.QUANTITY.fullmatch(plain_name(last)):
        return False
    quoted = row.text.startswith('"1"') and not row.text.endswith('"')  # R's row names: "1" 5 6
    if quoted or other[:-1] == one[1:] or len(set(third)) == 1:  # Or a path, or equal weights.
        return quoted
    from_zero, long = one[0] == "0", len(one) > 6
    if not third.are_values():  # 0,ann,x, or 1,ann,x below R's name X
        marked = from_zero or first == "X" or (len(one) > 3 and other.repeats)
        return long or (marked and not other.are_values())
    # 0,10,21 above 1,10,22 and 2,11,21: the second runs as a first would, and the third is neither
    # small nor round, as typed weights are. pandas counts from 0, and writes no spaces.
    runs = other.are_values() and other.repeats and other.ascends and other[0] != other[-1]
    ids = any(size > 10 and size % 5 for size in third.sizes) and (other.repeats or len(one) > 12)
    saved = from_zero and " " not in row.text and other.are_values()
    return (ids or (runs and saved)) if long else (ids and saved and min(third.sizes) >= 10)


def _is_link(dialect: Dialect, one: Cells, other: Cells, third: Cells) -> bool:
    """Whether the second of three columns may only join the other two."""
    text_beyond = all(map(is_word, third))
    if all(map(_LINK.fullmatch, other)) or (text_beyond and other.are_dates()):  # a -> b
        return True
    verb = len(set(other)) == 1 < len(other[0]) and other[0].isalpha() and len(set(third)) > 2
    sentence = dialect.separator == BLANKS and text_beyond  # a likes x
    return verb and (sentence or (one.repeats and len(set(one)) > 2))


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
    if named and (usual in about_rows or not column(sample.rows, usual).are_values()):
        return named[0]  # Source,Target,Type,Weight
    if (named and usual != named[0]) or usual in about_rows:
        choices = [[*ends, at] for at in dict.fromkeys([*named, *later[:3]])]
        raise _ask(source, row, f"the column {shown(names[usual])} may not be the weight", *choices)
    return usual


def _ask(source: Source, row: Row, problem: str, *choices: Sequence[int]) -> InputError:
    options = (f"--columns {','.join(str(at + 1) for at in choice)}" for choice in choices)
    return source.error(row.line, f"{problem}; pass {' or '.join(options)}")

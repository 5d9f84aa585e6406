"""Choosing the columns of the ends and of the weights, where the user has not."""

import re
from collections.abc import Sequence
from itertools import combinations

from zadim_exact._tables import names as known
from zadim_exact._tables.cells import Cells, column, is_value
from zadim_exact._tables.dialect import label_width
from zadim_exact._tables.names import are_pair, ends_with, is_among, plain_name
from zadim_exact._tables.sample import Sample
from zadim_exact._tables.source import Row, Source, shown

_MARK = re.compile(r"<?[-=–]+>?|[→↔|:&]|vs\.?|versus|and|or|to")
_ROW_NUMBER = "the number of its row"


def label_columns(source: Source, sample: Sample, names: list[str], weighted: bool) -> list[int]:
    """The columns that may hold labels; the first two are read.

    They are the two that are named as a pair, or else all but counters, times and amounts.
    """
    rows = sample.rows
    cells = [column(rows, at) for at in range(min(len(names or rows[0].cells), known.MAX_NAMES))]
    usable = [at for at, x in enumerate(cells) if not (names and _holds_no_labels(names[at], x))]
    if ends := _named_pair(source, sample.header or rows[0], names, usable):
        return ends
    # Under --weighted, three columns that end in a weight have none to spare, not even a time.
    full = weighted and len(cells) == 3 and cells[2].are_values()
    if len(usable) < 2 or (full and any(is_among(name, known.TIMES) for name in names[:2])):
        return [1, 2] if names[2:] and not plain_name(names[0]) else [0, 1]
    # An empty cell is no label, and neither are NetworkX's attributes.
    third = bool(usable[2:]) and all(x and x[0] != "{" for x in cells[usable[2]])
    if third and not known.are_twins(names[:2]) and (not full or cells[0].has_fractions()):
        if names and all(map(str.isdecimal, cells[usable[0]])) and not cells[usable[0]].repeats:
            cells[usable[0]] = sample.whole_column(source, usable[0])  # It may count the rows.
        _doubt_ends(source, rows[0], names or [""] * len(cells), cells, usable)
    elif names[2:] and usable == [1, 2] and plain_name(names[0]) and _is_amount(names[2], cells[2]):
        problem = f"if {shown(names[2])} holds no labels"  # date,who,paid
        source.caution(rows[0].line, f"{problem}, {_pass([0, 1])}")
    return usable if names else usable[: label_width(rows[0].cells)]


def _holds_no_labels(name: str, cells: Cells) -> bool:
    return known.is_counter(name) or (ends_with(name, known.AMOUNTS) and any(map(is_value, cells)))


def _named_pair(source: Source, row: Row, names: list[str], usable: list[int]) -> list[int]:
    """The columns that the header names as ends, or none."""
    named = known.named_ends(names)
    first = [at for at in usable if named and not is_among(names[at], known.KEYS)][:2]
    if first[1:] and set(first) <= set(named):  # id,user,task
        return first
    for ends in map(list, combinations(named, 2)):
        two = [names[at] for at in ends]
        if are_pair(two) or (are_pair(two, known.RANGES) and ends[0] in first):  # airline,from,to
            return ends
        if are_pair(two, known.RANGES):  # hero,comic,from,to
            problem = f"the labels could be in {shown(*(names[at] for at in first))} or in"
            raise source.error(row.line, f"{problem} {shown(*two)}; {_pass(first, ends)}")
    return []


def _is_amount(name: str, cells: Cells) -> bool:
    return cells.are_values() and not (cells.are_times() or known.is_usual(name))


def _other_use(name: str, cells: Cells, first: bool) -> str | None:
    """What a column could hold instead of labels, unless its name says that it holds them."""
    side = is_among(name, known.SIDES, *known.PAIRS)
    counts = first and not side and cells.counts_up()
    if counts or (first and is_among(name, known.KEYS)):
        return _ROW_NUMBER
    if known.is_usual(name):
        return None
    if cells.are_times() or cells.are_years() or is_among(name, known.PERIODS):
        return "a time"
    if cells.has_fractions():
        return "an amount"
    return "a mark between two labels" if all(map(_MARK.fullmatch, cells)) else None


def _doubt_ends(
    source: Source, row: Row, names: list[str], cells: list[Cells], usable: list[int]
) -> None:
    """With a third column of possible labels, ask about an odd end, or name the other reading."""
    ends = one, other = usable[:2]
    uses = {at: _other_use(names[at], cells[at], at == one) for at in usable}
    amounts = [at for at, each in enumerate(cells) if _is_amount(names[at], each)]
    serial = all(re.search(r"\d", x) for x in cells[one]) and not cells[one].repeats  # R7, R9
    odd = one if uses[one] or (not uses[other] and (serial or one in amounts)) else other
    rest = [at for at in usable if at != odd][:2]
    plain = [at for at in usable if at != odd and not uses[at]][:2]
    # The last amounts of a row are most often its weight, and so no column to spare.
    spare, before_words = rest[1:] != amounts[-1:], cells[odd + 1].are_words()
    choices = [rest, plain] if plain[1:] == amounts[-1:] else [plain, rest]

    if odd == one:  # Nr,Fahrer,Auftrag    2024-01-05,ann,x
        counter = uses[one] == _ROW_NUMBER and (before_words or is_among(names[one], known.KEYS))
        ask = (bool(names[one]) and (spare or counter)) or cells[one].are_times()
    else:  # Fahrer,Jahr,Route,Gewinn
        ask = bool(names[other]) and before_words and max(amounts, default=0) > rest[1]
    fractions = before_words and cells[odd].has_fractions()  # 3.5,ann,x
    if uses[odd] and (ask or fractions or _MARK.fullmatch(cells[odd][0])):
        problem = f"{shown(cells[odd][0])} could be a label or {uses[odd]}"
        raise source.error(row.line, f"{problem}; {_pass(*choices, ends)}")
    unusual = not known.is_usual(names[odd]) and (odd in amounts or cells[usable[2]].are_words())
    if (uses[odd] and (spare or odd == one)) or (serial and names[one]) or (unusual and spare):
        source.caution(row.line, f"if column {odd + 1} holds no labels, {_pass(*choices)}")


def weight_column(source: Source, rows: Sequence[Row], names: list[str], ends: list[int]) -> int:
    """The column named weight, or else the first numbers after the ends that are no time."""
    row, width = rows[0], min(max(len(names), len(rows[0].cells)), known.MAX_NAMES)
    rest = sorted(set(range(width)) - set(ends), key=lambda at: (at < max(ends), at))
    cells, name = {at: column(rows, at) for at in rest}, [*names, *[""] * width]
    if named := [at for at in rest if plain_name(name[at]) in ("weight", "weights")]:
        return named[0]
    passed = known.TIMES, known.KEYS, known.PERIODS
    numbers = [at for at in rest if any(map(is_value, cells[at])) and not cells[at].are_times()]
    numbers = [at for at in numbers if not is_among(name[at], *passed)]
    numbers = [at for at in numbers if plain_name(name[at]) or at >= len(names)]
    found = numbers or [at for at in rest if at > max(ends)]
    if not found:
        way = "pass --format matrix if the cells are the weights"
        if len(rows[-1].cells) > width:
            way = "start it with # if it is a title"
        problem = f"{shown(row.text)} has no weight; add a third column, leave out --weighted, or"
        raise source.error(row.line, f"{problem} {way}")
    first, *others = found
    durations = plain_name(name[first]) == "time" and not cells[first].are_times()
    if is_among(name[first], *passed) and not durations:
        problem = f"the column {shown(name[first])} may not be the weight"
        raise source.error(row.line, f"{problem}; if it is, {_pass([*ends, first])}")
    if numbers[1:] and others[0] > first and not ends_with(name[first], known.AMOUNTS):
        if cells[first].are_years() and not cells[others[0]].are_years():
            problem = f"{shown(cells[first][0])} could be a weight or a year"
            raise source.error(row.line, f"{problem}; {_pass([*ends, others[0]], [*ends, first])}")
        way = _pass([*ends, others[0]])
        source.caution(row.line, f"if the weights are in column {others[0] + 1}, {way}")
    return first


def _pass(*choices: Sequence[int]) -> str:
    options = (",".join(str(at + 1) for at in columns) for columns in choices if columns[1:])
    return "pass " + " or ".join(f"--columns {each}" for each in dict.fromkeys(options))

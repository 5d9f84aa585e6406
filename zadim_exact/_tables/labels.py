"""Turning the cells of two columns into labels, and looking out for damaged ones."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

from zadim_exact._tables.cells import MISSING
from zadim_exact._tables.dialect import INTEGER, NUMBER, Dialect
from zadim_exact._tables.layout import Layout
from zadim_exact._tables.options import BLANKS, Options, sep_option
from zadim_exact._tables.rows import Column
from zadim_exact._tables.source import Source, shown

_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[,.'’\s][0-9]{3})+")
_FLOAT = re.compile(r"[+-]?[0-9]{1,30}(?:\.[0-9]{0,30})?(?:[eE][+-][0-9]{1,2})?")
_ORDINARY = re.compile(r"\w[\w./@ -]*+")
_AMONG_INTEGERS = "stands among integers and is read as a label too"
_BRACKETS = {"(": ")", "[": "]", "{": "}"}

# A column, the code of a label in it, and what is odd about that label.
_Odd = tuple[Column, int, str]


def read_labels(
    source: Source, layout: Layout, options: Options, raw: Sequence[Column], *, shared: bool
) -> list[Column]:
    """The two columns with clean labels, of which some may now be equal.

    `shared` says whether both columns draw on one set of names.
    """
    columns = [column.cleaned(layout.dialect) for column in raw[:2]]
    for sides in [(0, 1)] if shared else [(0,), (1,)]:
        group = [columns[side] for side in sides]
        checked = () if options.verbatim else sides
        notations = (_other_notation(layout.dialect, options, columns[x], raw[x]) for x in checked)
        if odd := next(filter(None, notations), None) or _mend_integers(source, group):
            column, code, problem = odd
            message = f"{shown(column.cells[code])} {problem}"
            if not options.verbatim:
                one, other = (at + 1 for at in layout.columns[:2])
                raise source.error(
                    column.line(code),
                    f"{message}, or pass {sep_option(layout.dialect.separator)} --columns "
                    f"{one},{other} to take these labels as they are",
                )
            source.note(column.line(code), f"{message}; it is read as a label")
        note_lookalikes(source, group)
    return columns


def _other_notation(dialect: Dialect, options: Options, column: Column, raw: Column) -> _Odd | None:
    """The first label without quotes that is a piece of some other notation for a pair."""
    spaced = dialect.separator == BLANKS
    for code, label in enumerate(column.cells):
        if _ORDINARY.fullmatch(label) or dialect.is_quoted(raw.cells[code]):
            continue
        if options.sep and label[0] not in _BRACKETS:
            continue
        if not options.sep and re.search("[,;]" if spaced else "^[,;]|[,;]$", label):  # a, b
            problem = "holds a separator that the other rows do not use; name the right --sep"
        elif label[-1] == ":" and spaced:  # a: b c
            problem = "looks like the start of a neighbour list; write one edge a line"
        elif label[0] in _BRACKETS and _BRACKETS[label[0]] not in label:  # (a, b)
            problem = "opens a bracket that it does not close; write the row like a,b"
        elif label[0] in "“„‘«":
            problem = 'starts with a typographic quote; use "plain" ones'
        elif label[0] == dialect.quote:  # "a"b
            problem = "goes on after its closing quote; double a quote inside a quoted label"
        elif " # " in label or " % " in label or label in "#%":  # a,b # first
            problem = "seems to hold a comment; give that a line of its own"
        else:
            continue
        return column, code, problem
    return None


def _mend_integers(source: Source, columns: Sequence[Column]) -> _Odd | None:
    """If all labels are whole, undo what a spreadsheet or numpy.savetxt does to them.

    A few other labels in a column of integers are more often damage than names.
    """
    others = [[at for at, x in enumerate(c.cells) if not INTEGER.fullmatch(x)] for c in columns]
    sides = list(zip(columns, others, strict=True))
    whole = all(_is_whole(column.cells[code]) for column, codes in sides for code in codes)
    mixed = any(len(codes) < len(column.cells) for column, codes in sides)
    odd = [
        (c, code) for c, codes in sides if whole or 2 * len(codes) <= len(c.cells) for code in codes
    ]
    for column, code in odd:
        label = column.cells[code]
        if MISSING.fullmatch(label):  # NaN
            problem = "among integers looks like a missing value or a unit; correct or remove it"
        elif mixed and (_GROUPED.fullmatch(label) or label.isdecimal()):  # 1,200    1.000
            problem = "among integers may mark decimals or thousands; write it in plain digits"
        elif whole and _is_rounded(Decimal(label)):
            problem = "looks like a long integer that has lost digits; export the labels as text"
        else:
            continue
        return column, code, problem
    for column, code in odd:
        if whole or not _is_whole(column.cells[code]):
            reading = "and the like are read as integers" if whole else _AMONG_INTEGERS
            source.note(column.line(code), f"{shown(column.cells[code])} {reading}")
            break
    for column, code in odd if whole else ():
        column.cells[code] = str(int(Decimal(column.cells[code])))
    return None


def _is_whole(label: str) -> bool:
    return bool(_FLOAT.fullmatch(label)) and Decimal(label) == int(Decimal(label))


def _is_rounded(number: Decimal) -> bool:
    """Spreadsheets round from 12 digits on, as in 1.23457E+11, and a float holds 15."""
    return abs(number) >= 10 ** (11 if int(number.as_tuple().exponent) > 0 else 15)


def note_lookalikes(source: Source, columns: Sequence[Column]) -> None:
    """Mention the first two labels that a person might take for one."""
    seen: dict[object, str] = {}
    for column in columns:
        for code, label in enumerate(column.cells):
            if (earlier := seen.setdefault(_look(label), label)) != label:
                source.note(
                    column.line(code),
                    f"{shown(earlier, label)} are read as different labels; if they are one, "
                    "write them alike",
                )
                return


def _look(label: str) -> object:
    """What remains of a label without its quotes, case, spacing, final stop and notation."""
    if label.isascii() and label.isidentifier():
        return label.lower() if len(label) > 1 else label
    if label.isdecimal() and len(label) < 20:
        return int(label)
    label = unicodedata.normalize("NFKC", label)
    if len(label) > 2 and label[0] == label[-1] and label[0] in "'\"":
        label = label[1:-1]
    if len(label) == 1 and not label.isdigit():
        return label  # A and a are the usual names of two things.
    if label[-1].isdigit() and len(label) < 20 and NUMBER.fullmatch(label):
        return Decimal(label)
    return " ".join(label.casefold().split()).rstrip(".")

"""Turning the cells of two columns into labels, and looking out for damaged ones."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

from zadim_exact._tables.dialect import INTEGER, MISSING, NUMBER
from zadim_exact._tables.first_row import sign_of_header
from zadim_exact._tables.header import recurring, undecided
from zadim_exact._tables.layout import Layout
from zadim_exact._tables.options import BLANKS, Options, sep_option
from zadim_exact._tables.rows import Column
from zadim_exact._tables.sample import Sample
from zadim_exact._tables.source import Source, shown

_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[,.'’\s][0-9]{3})+")
_FLOAT = re.compile(r"[+-]?[0-9]{1,30}(?:\.[0-9]{0,30})?(?:[eE][+-][0-9]{1,2})?")
_ORDINARY = re.compile(r"\w[\w./@ -]*+")
_ARROWS = frozenset(("->", "-->", "--", "<-", "<->", "=>", "→", "↔", "|"))
_LINKS = frozenset(("vs", "vs.", "versus", "and", "or", "to", "-", ":", "–", "&"))
_BRACKETS = {"(": ")", "[": "]", "{": "}"}


class _OddLabelError(Exception):
    """Its arguments are the column, the code of the label, and what is odd about it."""


def read_labels(
    source: Source,
    sample: Sample,
    layout: Layout,
    options: Options,
    raw: Sequence[Column],
    *,
    shared: bool,
) -> list[Column]:
    """The two columns with clean labels, of which some may now be equal.

    `shared` says whether both columns draw on one set of names.
    """
    columns = [column.cleaned(layout.dialect) for column in raw[:2]]
    for row in sample.assumed:
        for column in columns:
            for word in row.cells[:2]:
                if not word.isdigit() and word in column.cells:
                    raise recurring(source, row, column.line(column.cells.index(word)))
    for sides in [(0, 1)] if shared else [(0,), (1,)]:
        group = [columns[side] for side in sides]
        try:
            for side in sides:
                if not options.verbatim:
                    _check_notation(layout, options, columns[side], raw[side])
                _check_among_integers(source, columns[side])
            _restore_integers(source, group)
        except _OddLabelError as odd:
            column, code, problem = odd.args
            message = f"{shown(column.cells[code])} {problem}"
            if not options.verbatim:
                one, other = (at + 1 for at in layout.columns[:2])
                raise source.error(
                    column.line(code),
                    f"{message}, or pass {sep_option(layout.dialect.separator)} --columns "
                    f"{one},{other} to take these labels as they are",
                ) from None
            source.note(column.line(code), f"{message}; it is read as a label")
        note_lookalikes(source, group)
    guessed = options.header is None and sample.rows and not sample.header
    if sign := guessed and sign_of_header([x.cells for x in columns], [x.codes for x in columns]):
        raise undecided(source, layout.first, sign)
    return columns


def _check_notation(layout: Layout, options: Options, column: Column, written: Column) -> None:
    """Refuse a label without quotes that is a piece of some other notation for a pair."""
    spaced = layout.dialect.separator == BLANKS
    inner = len(layout.first.cells) > 2 and not (layout.names or options.columns)
    for code, label in enumerate(column.cells):
        link = inner and label in _LINKS
        if (not link and _ORDINARY.fullmatch(label)) or layout.dialect.is_quoted(
            written.cells[code]
        ):
            continue
        stray = label[0] in ",;" or label[-1] in ",;" or (spaced and re.search("[,;]", label))
        if stray and not options.sep:  # a, b among rows like a b
            problem = "holds a separator that the other rows do not use; name the right --sep"
        elif link or label in _ARROWS:  # a -> b    a vs b
            problem = "looks like a mark between two labels; pass --columns 1,3 if it is one"
        elif options.sep and not label.startswith(("(", "[", "{")):
            continue
        elif label[-1] == ":" and spaced:  # a: b c
            problem = "looks like the start of a neighbour list; write one edge a line"
        elif label[0] in _BRACKETS and _BRACKETS[label[0]] not in label:  # (a, b)
            problem = "opens a bracket that it does not close; write the row like a,b"
        elif label[0] in "“„‘«":
            problem = 'starts with a typographic quote; use "plain" ones'
        elif label[0] == layout.dialect.quote:  # "a"b
            problem = "goes on after its closing quote; double a quote inside a quoted label"
        elif " # " in label or " % " in label or label in "#%":  # a,b # first
            problem = "seems to hold a comment; give that a line of its own"
        else:
            continue
        raise _OddLabelError(column, code, problem)


def _check_among_integers(source: Source, column: Column) -> None:
    """A few other labels in a column of integers are more often damage than names."""
    if 2 * len(list(filter(INTEGER.fullmatch, column.cells))) < len(column.cells):
        return
    odd = [code for code, label in enumerate(column.cells) if not INTEGER.fullmatch(label)]
    for code in odd:
        label = column.cells[code]
        if MISSING.fullmatch(label):  # NaN
            problem = "looks like a missing value or a unit; correct or remove the row"
        elif _GROUPED.fullmatch(label) or label.isdecimal():  # 1,200
            problem = "may be an integer in another notation; write it in plain digits"
        else:
            continue
        raise _OddLabelError(column, code, f"stands among integers and {problem}")
    for code in odd:
        if _whole_value(label := column.cells[code]) is None:
            source.note(
                column.line(code),
                f"{shown(label)} stands among integers and is read as a label too",
            )
            return


def _whole_value(label: str) -> int | None:
    if not _FLOAT.fullmatch(label):
        return None
    value = Decimal(label)
    return int(value) if value == int(value) else None


def _restore_integers(source: Source, columns: Sequence[Column]) -> None:
    """Undo what a spreadsheet or numpy.savetxt does to integers, if all labels are whole."""
    changes = []
    for column in columns:
        for code, label in enumerate(column.cells):
            if not INTEGER.fullmatch(label):
                if (value := _whole_value(label)) is None:
                    return
                changes.append((column, code, label, str(value)))
    mixed = len(changes) < sum(len(column.cells) for column in columns)
    for column, code, label, digits in changes:
        if mixed and _GROUPED.fullmatch(label):  # 1.000
            problem = "has a point that may mark decimals or thousands; write it in plain digits"
            raise _OddLabelError(column, code, problem)
        # Spreadsheets round from 12 digits on, as in 1.23457E+11, and a float holds 15.
        if len(digits) > 15 or (len(digits) > 11 and int(Decimal(label).as_tuple().exponent) > 0):
            problem = "looks like a long integer that has lost digits; export the labels as text"
            raise _OddLabelError(column, code, problem)
    for column, code, _, digits in changes:
        column.cells[code] = digits
    for column, code, label, digits in changes[:1]:
        source.note(
            column.line(code), f"numbers such as {shown(label)} are read as integers, here {digits}"
        )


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

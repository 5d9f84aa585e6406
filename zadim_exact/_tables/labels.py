"""Looking over the labels of a table for one thing that is written in two ways."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from decimal import Decimal

from zadim_exact._tables.dialect import INTEGER, are_numbers
from zadim_exact._tables.rows import Column
from zadim_exact._tables.source import Source, shown

_MISSING = re.compile(r"nan|n/?a|null|none|[+-]?inf(?:inity)?|[-?]|#.*[!?]|#n/a", re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[,.'’\s][0-9]{3})+")
_FLOAT = re.compile(r"[+-]?[0-9]{1,30}(?:\.[0-9]{0,30})?(?:[eE][+-][0-9]{1,2})?")
_AS_JSON = "or give the rows as a JSON list, whose labels are taken as they are"


def review_labels(source: Source, columns: Sequence[Column]) -> None:
    """Check columns that share their names, and write labels such as 7.0 as integers."""
    for column in columns:
        _check_among_integers(source, column)
    _restore_integers(source, columns)
    lines: dict[str, int] = {}
    for column in columns:
        lines.update(zip(column.labels, column.lines, strict=True))
    note_lookalikes(source, lines)


def _check_among_integers(source: Source, column: Column) -> None:
    """A few other labels in a column of integers are more often damage than names."""
    odd = [at for at, label in enumerate(column.labels) if not INTEGER.fullmatch(label)]
    if not odd or 2 * len(odd) > len(column.labels):
        return
    for at in odd:
        label = column.labels[at]
        if _MISSING.fullmatch(label):
            problem = "looks like a missing value or a unit; correct or remove the row"
        elif _GROUPED.fullmatch(label) or label.isdecimal():
            problem = "may be an integer in another notation; write it in plain digits"
        else:
            continue
        raise source.error(
            column.lines[at], f"{shown(label)} stands among integers and {problem}, {_AS_JSON}"
        )
    for at in odd:
        if _whole_value(column.labels[at]) is None:
            source.note(
                column.lines[at],
                f"{shown(column.labels[at])} stands among integers and is read as a label too",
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
        for at, label in enumerate(column.labels):
            if not INTEGER.fullmatch(label):
                if (value := _whole_value(label)) is None:
                    return
                changes.append((column.lines[at], label, str(value), at, column))
    mixed = len(changes) < sum(len(column.labels) for column in columns)
    for line, label, digits, at, column in changes:
        if mixed and _GROUPED.fullmatch(label):
            raise source.error(
                line,
                f"the point in {shown(label)} may mark decimals or thousands; write it in plain "
                f"digits, {_AS_JSON}",
            )
        # Spreadsheets round from 12 digits on, and a float holds 15.
        if len(digits) > 15 or (len(digits) > 11 and int(Decimal(label).as_tuple().exponent) > 0):
            raise source.error(
                line,
                f"{shown(label)} looks like a long integer that has lost digits; export the "
                f"labels as text, {_AS_JSON}",
            )
        column.labels[at] = digits
    if changes:
        line, label, digits, *_ = min(changes, key=lambda change: change[0])
        source.note(line, f"numbers such as {shown(label)} are read as integers, here {digits}")


def note_lookalikes(source: Source, lines: Mapping[str, int | None]) -> None:
    """Mention the first two labels that a person might take for one, given each label's line."""
    seen: dict[object, str] = {}
    for label, line in lines.items():
        if (earlier := seen.setdefault(_look(label), label)) != label:
            source.note(
                line,
                f"{shown(earlier, label)} are read as different labels; if they are one, write "
                "them alike",
            )
            return


def _look(label: str) -> object:
    """What remains of a label without its quotes, case, spacing, final stop and notation."""
    label = unicodedata.normalize("NFKC", label)
    if len(label) > 2 and label[0] == label[-1] and label[0] in "'\"":
        label = label[1:-1]
    if len(label) == 1 and not label.isdigit():
        return label  # A and a are the usual names of two things.
    if label[-1].isdigit() and len(label) < 20 and are_numbers([label]):
        return Decimal(label)
    return " ".join(label.casefold().split()).rstrip(".")

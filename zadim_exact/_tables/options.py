"""What the user says about a file. Each option that is set takes the place of a guess."""

import csv
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from zadim_exact._errors import InputError

Columns: TypeAlias = str | Sequence[str | int]

BLANKS = " "
_SEPARATOR_WORDS = {
    **dict.fromkeys(("space", "spaces", "whitespace", r"\s+"), BLANKS),
    **dict.fromkeys(("bar", "pipe"), "|"),
    "tab": "\t",
    "comma": ",",
    "semicolon": ";",
}


@dataclass(frozen=True)
class Options:
    """The arguments of `read_pairs` and `read_graph`, checked."""

    sep: str | None = None
    columns: tuple[str, ...] = ()
    header: bool | None = None
    format: str | None = None
    swap: bool = False  # Whether the second column is online.
    mirror: bool | None = None
    weighted: bool = False
    decimal: str | None = None

    @property
    def verbatim(self) -> bool:
        """Whether the user has said just where the labels are, so that odd ones are meant."""
        return bool(self.sep and self.columns)

    @property
    def numbers(self) -> tuple[int, ...]:
        """The positions of the columns, if all are given as numbers from 1.

        >>> Options(columns=("3", "1")).numbers, Options(columns=("0", "1")).numbers
        ((2, 0), ())
        """
        if all(each.isdecimal() and len(each) < 9 and int(each) for each in self.columns):
            return tuple(int(each) - 1 for each in self.columns)
        return ()


def parse_sep(sep: str | None) -> str | None:
    r"""The separator that `--sep` stands for.

    >>> parse_sep("tab"), parse_sep(r"\t"), parse_sep("::")
    ('\t', '\t', '::')
    """
    if sep is None:
        return None
    if not isinstance(sep, str) or not sep or not set(sep).isdisjoint('"\n\r'):
        raise InputError(f"--sep cannot be {sep!r}; give the text between two cells, such as ','")
    return _SEPARATOR_WORDS.get(sep.lower(), sep.replace(r"\t", "\t"))


def sep_option(sep: str) -> str:
    r"""How to ask for a separator in a shell.

    >>> sep_option(";"), sep_option("\t")
    ("--sep ';'", '--sep tab')
    """
    word = {BLANKS: "space", "\t": "tab"}.get(sep, sep.replace("\t", r"\t"))
    return f"--sep {shlex.quote(word)}"


def parse_columns(columns: Columns | None, most: int) -> tuple[str, ...]:
    """The two to `most` names or numbers of `--columns`.

    >>> parse_columns('"Doe, J", 3', 2), parse_columns([2, "to"], 2)
    (('Doe, J', '3'), ('2', 'to'))
    """
    if columns is None:
        return ()
    given: object = columns
    if isinstance(columns, str):
        given = next(csv.reader([" ".join(columns.splitlines())], skipinitialspace=True))
    parts = tuple(str(each).strip() for each in given) if isinstance(given, Sequence) else ()
    if not 2 <= len(parts) <= most or not all(parts):
        weight = ", and perhaps a third for the weight" if most > 2 else ""
        raise InputError(
            f"--columns cannot be {columns!r}; give two names or numbers from 1, as in 2,3{weight}"
        )
    return parts


def parse_choice(option: str, value: str | None, choices: Sequence[str]) -> str | None:
    """The value of an option that takes one of a few words."""
    if value is not None and str(value).lower() not in choices:
        raise InputError(f"{option} cannot be {value!r}; choose from {', '.join(choices)}")
    return value and value.lower()

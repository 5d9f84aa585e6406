"""The lines of an MPS file as sections and fields, in free or in fixed form."""

import re
from collections.abc import Iterator
from typing import NamedTuple

SECTIONS = ("NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
# These may have their one value on the line of their heading.
_ONE_LINERS = ("NAME", "OBJSENSE", "OBJNAME")
_SPELLINGS = {name: name for name in SECTIONS} | {"OBJSENS": "OBJSENSE", "ENDDATA": "ENDATA"}
# Fields start in the columns 2, 5, 15, 25, 40 and 50. Those from 73 on numbered the punched cards.
_FIXED = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12}) {11}.{0,8}")
_CARD = 72


class Line(NamedTuple):
    number: int
    section: str
    # None for the section's heading.
    fields: list[str] | None


def free_lines(text: str) -> Iterator[Line]:
    """The lines that are neither blank nor comments, with fields that end at spaces."""
    section = ""
    for number, line in enumerate(text.split("\n"), 1):
        words = line.split()
        if not words or line[0] == "*":
            continue
        if len(words) > 1 and line[0] in " \t":
            yield Line(number, section, words)
            continue
        if section == "ROWS" and words[0] == "LAZYCONS":
            continue  # The rows below it count like any other.
        heading = _SPELLINGS.get(words[0].upper())
        if heading and (len(words) == 1 or (heading in _ONE_LINERS and section != "COLUMNS")):
            section = heading
            yield Line(number, section, None)
            if words[1:] and section != "NAME":
                yield Line(number, section, words[1:])
        elif len(words) == 1 and not line[0].isspace() and section not in ("OBJSENSE", "OBJNAME"):
            section = words[0]
            yield Line(number, section, None)
        else:
            yield Line(number, section, words)


def has_spaced_field(text: str) -> bool:
    """Whether a space stands inside a name, if the file is taken to be in fixed form."""
    return any(
        " " in line[4:12].strip() or " " in line[14:22].strip() or " " in line[39:47].strip()
        for line in text.split("\n")
        if line.startswith(" ")
    )


def fixed_lines(text: str) -> list[Line] | None:
    """The lines with fields by column, in which names may hold spaces. None if one does not fit."""
    texts, lines, column = text.split("\n"), [], ""
    for line in free_lines(text):
        if line.fields is not None and line.section not in _ONE_LINERS:
            # A dollar sign at the start of the third or fifth field begins a comment.
            card = re.sub(r"^(.{13} |.{36}   )\$.*", r"\1", texts[line.number - 1]).rstrip()
            if "\t" in card or not (match := _FIXED.fullmatch(card.ljust(_CARD))):
                return None
            fields = [field.strip() for field in match.groups()]
            if line.section == "COLUMNS":
                column = fields[1] = fields[1] or column
            line = line._replace(fields=[field for field in fields if field])
        lines.append(line)
    return lines

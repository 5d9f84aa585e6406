"""The lines of a user's file, with the messages that point at them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from zadim_exact._errors import InputError, LimitError
from zadim_exact._files import PathLike, display_name, read_bytes
from zadim_exact._tables.text import decode

MAX_LINE_LENGTH = 100_000
COMMENT_MARKS = "#%"

_FENCE = re.compile(r"\s*+```\w*+\s*")

# Lines are handled a block at a time, so that a large file is never held as a list of them.
_BLOCK = 1 << 18


@dataclass(frozen=True)
class Source:
    """A decoded file, and the list that collects the notes about it."""

    name: str
    text: str
    notes: list[str]

    def where(self, line: int | None) -> str:
        """How a message about a line, or about the whole file, starts."""
        return self.name if line is None else f"{self.name}, line {line}"

    def error(self, line: int | None, message: str) -> InputError:
        """The error to raise for a line."""
        return InputError(f"{self.where(line)}: {message}")

    def note(self, line: int | None, message: str) -> None:
        """Tell the user what was skipped or assumed."""
        self.notes.append(f"{self.where(line)}: {message}")

    def offset(self, line: int) -> int:
        """Where a line starts in the text, or its end if there is no such line."""
        start = 0
        for _ in range(line - 1):
            start = self.text.find("\n", start) + 1 or len(self.text)
        return start

    def blocks(self, first: int = 1) -> Iterator[str]:
        """The text from line `first` on, in runs of whole lines without the last line end."""
        start = self.offset(first)
        while start < len(self.text):
            end = self.text.find("\n", start + _BLOCK)
            end = len(self.text) if end < 0 else end
            yield self.text[start:end]
            start = end + 1

    def lines(self, first: int = 1) -> Iterator[tuple[int, str]]:
        """The lines that are not blank, each with its number, from line `first` on."""
        number = first - 1
        for block in self.blocks(first):
            for line in block.split("\n"):
                number += 1
                if len(line) > MAX_LINE_LENGTH:
                    raise LimitError(
                        f"{self.where(number)}: longer than the limit of {MAX_LINE_LENGTH:,} "
                        "characters; write one pair of labels a line"
                    )
                if line and not line.isspace():
                    yield number, line

    def preamble(self) -> Iterator[tuple[int, str]]:
        """The comments above the first row."""
        for number, line in self.lines():
            if not is_comment(line):
                return
            yield number, line.strip()


def load(path: PathLike, notes: list[str] | None, *, max_bytes: int, max_lines: int) -> Source:
    """Read and decode a file that is within the given limits."""
    name = display_name(path)
    way_out = "use a part of it, or build the input in Python"
    try:
        text, found = decode(read_bytes(path, limit=max_bytes), name)
    except LimitError as error:
        raise LimitError(f"{error}; {way_out}") from None
    if text.count("\n") > max_lines:
        raise LimitError(f"{name}: longer than the limit of {max_lines:,} lines; {way_out}")
    source = Source(name, text, [] if notes is None else notes)
    source.notes.extend(found)
    return source


def is_comment(line: str) -> bool:
    """Whether a line that is not blank is a comment, or a code fence copied along with the rows.

    >>> is_comment("  % made by hand"), is_comment("C# F#")
    (True, False)
    """
    return line.lstrip()[0] in COMMENT_MARKS or bool(_FENCE.fullmatch(line))


def shown(*texts: str) -> str:
    """Pieces of a file as a message quotes them.

    >>> print(shown("a", "b c"))
    'a' and 'b c'
    """
    return " and ".join(repr(text if len(text) <= 50 else text[:47] + "...") for text in texts)

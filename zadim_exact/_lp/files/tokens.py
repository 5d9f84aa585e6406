"""The words of an LP file, and a cursor over them."""

import re
from typing import NamedTuple

from zadim_exact._errors import InputError
from zadim_exact._lp.model import NAME

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
    r"(?:\s*/\s*[0-9]+(?:\.[0-9]*)?(?:[eE][+-]?[0-9]+)?)?)"
    rf"|(?P<name>{NAME.pattern})|(?P<relation>[<>=]=|=[<>]|[<>=])|(?P<sign>[+-])|(?P<other>\S)"
)
_TYPOGRAPHY = str.maketrans({"≤": "<=", "≥": ">=", "−": "-"})
_SPELLINGS = {
    "problem": "problem, prob",
    "max": "maximize, maximise, maximum, max",
    "min": "minimize, minimise, minimum, min",
    "rows": "subject to, such that, st, s.t., st., s.t",
    "bounds": "bounds, bound",
    "integer": "general, generals, gen, integer, integers, int, binary, binaries, bin, "
    "semi - continuous, semi, semis, sos",
    "end": "end",
}
_SECTIONS = [
    (words.split(), section) for section, text in _SPELLINGS.items() for words in text.split(", ")
]


class Token(NamedTuple):
    kind: str
    text: str
    line: int


class Cursor:
    """Reads tokens in order. Past the last one it gives the kind "eof"."""

    def __init__(self, text: str, source: str) -> None:
        self.source = source
        self._tokens = [
            Token(str(match.lastgroup), match[0], number)
            for number, line in enumerate(text.translate(_TYPOGRAPHY).split("\n"), 1)
            for match in _TOKEN.finditer(line.partition("\\")[0])
        ]
        self._eof = Token("eof", "", self._tokens[-1].line if self._tokens else 1)
        self._at = 0

    def peek(self, ahead: int = 0) -> Token:
        at = self._at + ahead
        return self._tokens[at] if at < len(self._tokens) else self._eof

    def take(self) -> Token:
        token = self.peek()
        self._at += 1
        return token

    def starts_line(self) -> bool:
        return self._at == 0 or self.peek().kind == "eof" or self.peek(-1).line < self.peek().line

    def section(self, *, take: bool = False) -> str | None:
        """The section that begins here. A keyword used as a label or in a bound is a name."""
        first = self.peek()
        if first.kind != "name" or not self.starts_line():
            return "eof" if first.kind == "eof" else None
        for words, section in _SECTIONS:
            if all(self.peek(i).text.lower() == word for i, word in enumerate(words)):
                after = self.peek(len(words))
                if after.line == first.line and (
                    after.kind == "relation" or after.text.lower() in (":", "free")
                ):
                    return None
                self._at += len(words) if take else 0
                return section
        return None

    def place(self, token: Token) -> str:
        return f"{self.source}, line {token.line}"

    def error(self, token: Token, message: str) -> InputError:
        return InputError(f"{self.place(token)}: {message}")

    def expected(self, what: str) -> InputError:
        """The error for a token that is not `what`."""
        token = self.peek()
        found = "the end of the file" if token.kind == "eof" else repr(token.text[:40])
        advice = ""
        if token.text in ("[", "^", "*", "(", "/"):
            advice = "; only linear terms such as 1/2 x are read, with the number first"
        elif token.text in (";", ","):
            advice = "; the syntax is CPLEX LP, with decimal points and no semicolons"
        return self.error(token, f"expected {what}, found {found}{advice}")

"""The words of an LP file, and a cursor over them."""

import re
from collections.abc import Collection

from zadim_exact._errors import InputError
from zadim_exact._lp.files.names import NAME, is_identifier

NUMBER = re.compile(
    r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
    r"(?:\s*/\s*[0-9]+(?:\.[0-9]*)?(?:[eE][+-]?[0-9]+)?)?"
)
TOKEN = re.compile(rf"[+-]|{NAME.pattern}|{NUMBER.pattern}|[<>=]=|=[<>]|\S")
# A word before a colon at the start of a line names a row, unless it could be part of one.
LABEL = re.compile(r"\s*+(?![+-])((?:->|\[[^\s\[\]]*+\]|[^\s:<>=])++)\s*+:")
# Some solvers write any name as it is, and never two rows on a line.
ANY_LABEL = re.compile(r"\s*+([^\s:]++)\s*+:")

_TYPOGRAPHY = {"≤": "<=", "≥": ">=", "−": "-"}
_KINDS = {"": "eof", "+": "sign", "-": "sign", ":": "colon"}
_KINDS |= dict.fromkeys(["<", "<=", "=<", ">", ">=", "=>", "=", "=="], "relation")
_SPELLINGS = {
    "problem": "problem, prob",
    "max": "maximize, maximise, maximum, max",
    "min": "minimize, minimise, minimum, min",
    "rows": "subject to :, subject to, such that, st, s.t., st., s.t",
    "bounds": "bounds, bound",
    "integer": "general, generals, gen, integer, integers, int, binary, binaries, bin, "
    "semi - continuous, semi, semis, sos",
    "end": "end",
}
_SECTIONS = [
    (words.split(), section) for section, text in _SPELLINGS.items() for words in text.split(", ")
]
KEYWORDS = {words[0] for words, _ in _SECTIONS}
_ROWS_HEADING = re.compile(r"(?:subject\s+to|such\s+that|s\.?t\.?)\s*", re.IGNORECASE)
_LAZY_HEADING = re.compile(r"\nlazy constraints(?: [123])?[ \t]*(?=\n)", re.IGNORECASE)
_LOOKAHEAD = 5


def statements(text: str) -> list[str]:
    """The lines without their comments, and without the heading over lazy rows, which all count."""
    for typeset, plain in _TYPOGRAPHY.items():
        text = text.replace(typeset, plain)
    return _LAZY_HEADING.sub("\n", re.sub(r"\\.*", "", text)).split("\n")


class Cursor:
    """Reads tokens in order. Past the last one it gives "", of the kind "eof".

    Each of `whole_words` is one name, whatever signs it holds. `label` finds a row's name.
    """

    def __init__(
        self, lines: list[str], source: str, whole_words: Collection[str], label: re.Pattern[str]
    ) -> None:
        self.source, self.whole_words, self._label = source, whole_words, label
        self._source_lines = lines
        # The line of a Subject To that stands alone at the margin, or 0.
        self._rows_line = next((n for n, s in enumerate(lines, 1) if _ROWS_HEADING.fullmatch(s)), 0)
        self.texts: list[str] = []
        self.lines: list[int] = []
        self.at = 0
        # Once the objective has begun, `max` and `min` can only be variables.
        self.begun = False
        self._kinds = _KINDS | dict.fromkeys(whole_words, "name")
        self._single: set[str] = set(whole_words)
        for number, line in enumerate(lines, 1):
            tokens = self._tokens(line)
            self.texts += tokens
            self.lines += [number] * len(tokens)
        self.texts += [""] * _LOOKAHEAD
        self.lines += (self.lines[-1:] or [1]) * _LOOKAHEAD

    def _tokens(self, line: str) -> list[str]:
        head = []
        if ":" in line and (label := self._label.match(line)):
            head, line = [label[1], ":"], line[label.end() :]
        words = line.split()
        # Most lines hold only words that are known to be one token each.
        if self._single.issuperset(words):
            return head + words
        if all(map(is_identifier, new := set(words) - self._single)):
            self._single |= new
            return head + words
        if self.whole_words and any(word in self.whole_words for word in words):
            parts = ([w] if w in self.whole_words else TOKEN.findall(w) for w in words)
            return head + [token for part in parts for token in part]
        tokens: list[str] = TOKEN.findall(line)
        if tokens == words and "/" not in words:
            self._single.update(words)
        return head + tokens

    def text(self, ahead: int = 0) -> str:
        return self.texts[self.at + ahead]

    def line(self, ahead: int = 0) -> int:
        return self.lines[self.at + ahead]

    def kind(self, ahead: int = 0) -> str:
        text = self.texts[self.at + ahead]
        if text not in self._kinds:
            word = "name" if NAME.fullmatch(text) else "other"
            self._kinds[text] = "number" if NUMBER.fullmatch(text) else word
        return self._kinds[text]

    def take(self) -> str:
        self.at += 1
        return self.texts[self.at - 1]

    def starts_line(self) -> bool:
        at = self.at
        return at == 0 or self.lines[at - 1] < self.lines[at] or not self.texts[at]

    def is_indented(self) -> bool:
        return self._source_lines[self.line() - 1][:1].isspace()

    def section(self, *, take: bool = False) -> str | None:
        """The section that begins here. A keyword is a name where its section cannot begin."""
        first = self.texts[self.at]
        if first.lower() not in KEYWORDS or not self.starts_line():
            return None if first else "eof"
        length, section = self._heading(0)
        if section is None or self._is_name(section, length):
            return None
        self.at += length if take else 0
        return section

    def _heading(self, ahead: int) -> tuple[int, str | None]:
        for words, section in _SECTIONS:
            if all(self.text(ahead + i).lower() == word for i, word in enumerate(words)):
                return len(words), section
        return 0, None

    def _is_name(self, section: str, length: int) -> bool:
        kind, same_line = self.kind(length), self.line(length) == self.line()
        if same_line and (kind in ("relation", "colon") or self.text(length).lower() == "free"):
            return True
        if section in ("problem", "max", "min"):
            return self.begun
        if length == 1 and self.begun and self.line() < self._rows_line and self.is_indented():
            return True  # It stands in the objective.
        if section in ("integer", "end"):
            # A list of variables follows the one and nothing the other, so the sum goes on.
            following = self._heading(length)[1] if self.line(length) > self.line() else None
            return kind in ("sign", "relation") or following == "rows"
        return False

    def expected(self, what: str) -> InputError:
        """The error for a token that is not `what`."""
        text = self.text()
        found = repr(text[:40]) if text else "the end of the file"
        advice = ""
        if not self.begun:
            advice = "; lp_solve's own syntax is not read" if text[:1] == "/" else ""
        elif text in ("[", "^", "*", "(", "/"):
            advice = "; only linear terms such as 1/2 x are read, with the number first"
        elif text in (";", ","):
            advice = "; the syntax is CPLEX LP, with decimal points and no semicolons"
        return InputError(
            f"{self.source}, line {self.line()}: expected {what}, found {found}{advice}"
        )

"""The mutants of one source file.

mutmut's own walk leaves out decorated functions, which every selector is, so its operators are
applied from here.
"""

import ast
import hashlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from pathlib import Path

import libcst as cst
from libcst.metadata import MetadataWrapper, ParentNodeProvider, WhitespaceInclusivePositionProvider

from mutation.operators import OPERATORS

PACKAGE = Path(__file__).resolve().parents[1] / "zadim_exact"

# A parameter or variable with one of these names holds text for people.
MESSAGE_NAMES = {"where", "here", "reason", "message", "problem", "way_out", "what"}
MESSAGE_NAMES |= {"help", "metavar"}
# What these are given is only shown, as a progress bar.
PROGRESS_CALLS = {"progress", "options.progress", "share"}


@dataclass(frozen=True)
class Mutant:
    path: Path
    function: str
    operator: str
    line: int
    was: str  # The lines that change, as one line.
    now: str
    reached_by: range  # A test can notice the change only if it runs one of these lines.
    source: str  # The changed top-level definition, on its original line numbers.
    only_a_message: bool

    @property
    def name(self) -> str:
        """How harmless.toml lists it. Edits to other lines leave this alone."""
        if self.now == "pass":
            return f"{self.function}: without {self.was}"
        return f"{self.function}: {self.now}"

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(self.source.lstrip().encode()).hexdigest()[:16]


def mutants_of(path: Path) -> Iterator[Mutant]:
    file = _File(path)
    for definition in file.module.body:
        if isinstance(definition, cst.FunctionDef):
            yield from file.mutants(definition, definition, definition.name.value)
        elif isinstance(definition, cst.ClassDef):
            for method in definition.body.body:
                if isinstance(method, cst.FunctionDef):
                    name = f"{definition.name.value}.{method.name.value}"
                    yield from file.mutants(definition, method, name)


class _File:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.text = path.read_text(encoding="utf-8")
        wrapper = MetadataWrapper(cst.parse_module(self.text), unsafe_skip_copy=True)
        self.module = wrapper.module
        self.positions = wrapper.resolve(WhitespaceInclusivePositionProvider)
        self.parents = wrapper.resolve(ParentNodeProvider)
        self.line_starts = [0, *accumulate(len(line) + 1 for line in self.text.split("\n"))]
        self.parameters = _package_parameters() | _parameters(path)

    def mutants(self, top: cst.CSTNode, function: cst.FunctionDef, name: str) -> Iterator[Mutant]:
        for node in _code_in(function.body):
            for kind, label, operator in OPERATORS:
                if isinstance(node, kind) and not self._is_left_alone(node):
                    for changed in operator(node):
                        yield self._mutant(top, name, label, *_smallest_change(node, changed))

    def _is_left_alone(self, node: cst.CSTNode) -> bool:
        """Outside the checker, zip's `strict` only guards against another bug."""
        keyword = getattr(self.parents[node], "keyword", None)
        is_strict = keyword is not None and keyword.value == "strict"
        return isinstance(node, cst.Match) or (is_strict and self.path.name != "checker.py")

    def _mutant(
        self, top: cst.CSTNode, name: str, operator: str, old: cst.CSTNode, new: cst.CSTNode
    ) -> Mutant:
        text, code = self.text, self.module.code_for_node(new)
        (start, end), (top_start, top_end) = self._span(old), self._span(top)
        place = self.positions[old]
        head = text[self.line_starts[place.start.line - 1] : start]
        rest = text[end : self.line_starts[place.end.line]].partition("  # ")[0]
        padding = "\n" * (self.positions[top].start.line - 1)
        statement = old
        while not isinstance(statement, cst.BaseStatement):
            statement = self.parents[statement]
        return Mutant(
            path=self.path,
            function=name,
            operator=operator,
            line=place.start.line,
            was=" ".join((head + text[start:end] + rest).split()),
            now=" ".join((head + code + rest).split()),
            reached_by=range(self._first_line(statement), place.end.line + 1),
            source=padding + text[top_start:start] + code + text[end:top_end],
            only_a_message=self._in_message(old) or self._is_wording(old),
        )

    def _span(self, node: cst.CSTNode) -> tuple[int, int]:
        start, end = self.positions[node].start, self.positions[node].end
        starts = self.line_starts
        return starts[start.line - 1] + start.column, starts[end.line - 1] + end.column

    def _first_line(self, statement: cst.BaseStatement) -> int:
        return self.positions[statement].start.line + len(statement.leading_lines)

    def _in_message(self, node: cst.CSTNode) -> bool:
        """Whether this is, or lies inside, the text of an error or of a help page."""
        while not isinstance(node, cst.BaseStatement):
            parent = self.parents[node]
            if isinstance(parent, cst.Arg) and node is parent.value:
                call = self.parents[parent]
                raised = isinstance(self.parents[call], cst.Raise)
                if raised and isinstance(node, cst.BaseString):
                    return True
                if self._parameter(call, parent) in MESSAGE_NAMES:
                    return True
            if isinstance(parent, cst.Assign) and isinstance(node, cst.BaseString):
                return self.module.code_for_node(parent.targets[0].target) in MESSAGE_NAMES
            node = parent
        return False

    def _is_wording(self, node: cst.CSTNode) -> bool:
        """Whether this is a phrase, or part of a progress bar. The checker's phrases are proved."""
        if isinstance(node, cst.SimpleString) and self.path.name != "checker.py":
            return " " in node.value
        while not isinstance(node, cst.BaseSmallStatement | cst.BaseStatement):
            node = self.parents[node]
        call = node.value if isinstance(node, cst.Expr) else None
        return isinstance(call, cst.Call) and self.module.code_for_node(call.func) in PROGRESS_CALLS

    def _parameter(self, call: cst.Call, argument: cst.Arg) -> str | None:
        if argument.keyword:
            return argument.keyword.value
        called = self.module.code_for_node(call.func).rpartition(".")[2]
        names = self.parameters.get(called, [])
        return dict(zip(call.args, names, strict=False)).get(argument)


@cache
def _package_parameters() -> dict[str, list[str]]:
    """`_parameters` of the other files, for each name that only one of them defines."""
    files = [_parameters(path) for path in PACKAGE.rglob("*.py") if path.name != "checker.py"]
    definitions = Counter(name for file in files for name in file)
    return {name: names for file in files for name, names in file.items() if definitions[name] == 1}


def _parameters(path: Path) -> dict[str, list[str]]:
    """The parameters of each function and method of a file, and the fields of each record."""
    found = {}
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.FunctionDef):
            found[node.name] = [p.arg for p in node.args.args if p.arg not in ("self", "cls")]
        elif isinstance(node, ast.ClassDef):
            fields = [field for field in node.body if isinstance(field, ast.AnnAssign)]
            found[node.name] = [ast.unparse(field.target) for field in fields]
    return found


def _code_in(node: cst.CSTNode) -> Iterator[cst.CSTNode]:
    if not isinstance(node, cst.Annotation):
        yield node
        for child in node.children:
            yield from _code_in(child)


def _smallest_change(old: cst.CSTNode, new: cst.CSTNode) -> tuple[cst.CSTNode, cst.CSTNode]:
    """Descend while the two differ in a single child."""
    if type(old) is type(new) and len(old.children) == len(new.children):
        pairs = [(a, b) for a, b in zip(old.children, new.children, strict=True) if a is not b]
        if len(pairs) == 1:
            a, b = pairs[0]
            return _smallest_change(a, b) if isinstance(a, cst.Arg) else (a, b)
    return old, new

"""A certificate's data as Coq terms, in the types of text/Tables.v and text/Checker.v."""

from collections.abc import Iterable
from fractions import Fraction

from zadim_exact._coq.effort import Effort
from zadim_exact._coq.whole_numbers import (
    Inequality,
    Json,
    Kit,
    Product,
    read_kit,
    read_steps,
    require_short,
)
from zadim_exact._rationals import parse_rational

_SIDES = "First", "Second"
_KINDS = "Both", "LeftSign", "RightSign"
# From here on a number of the certificate is written in hexadecimal.
_LONG = 10**6


def fraction(value: Fraction | str) -> str:
    """A number of the table or of a statement.

    >>> fraction("0.25")
    '(1 # 4)'
    """
    number = parse_rational(value) if isinstance(value, str) else value
    return f"({require_short(number.numerator)} # {require_short(number.denominator)})"


def fractions(values: Iterable[str]) -> str:
    """A list of them."""
    return _lines(_list(map(fraction, values)), "    ").lstrip()


def table_term(table: list[list[list[list[int | str]]]]) -> str:
    """The table, with each cell under the two states that it is for."""
    rows = []
    for s, row in enumerate(table):
        cells = []
        for t, cell in enumerate(row):
            moves = (
                f"Move {_SIDES[int(pick)]} {new_s} {new_t} {fraction(str(chance))}"
                for pick, new_s, new_t, chance in cell
            )
            cells.append(f"(* states {s}, {t} *)\n{_lines(_list(moves), '    ')}")
        rows.append("[" + ";\n    ".join(cells) + "]")
    return "  [" + ";\n   ".join(rows) + "]"


class Definitions:
    """The parts of automata, each defined once and under a name of its own.

    Coq reads many small terms faster than one large term.
    """

    def __init__(self, effort: Effort) -> None:
        self._effort = effort
        self._names: dict[str, str] = {}

    def text(self) -> str:
        """The definitions, each after those that it uses."""
        return "\n".join(
            f"Definition {name} :=\n{_lines(term, '  ')}." for term, name in self._names.items()
        )

    def automaton(self, proof: Json, *, with_skipped: bool) -> str:
        """Define a proof, and give its name. First rounds follow no skipped edge."""
        self._effort.classes(len(proof["classes"]))
        others, kits = read_kit(proof), [read_kit(owner) for owner in proof["classes"]]

        def edge(given: Json | None, before: Kit) -> str:
            if given is None:
                return "None"
            after, factor = kits[given["to"]], parse_rational(given["factor"])
            first, second = given["first"], given["second"]
            as_first = self._steps(first, before, after, others, uses=2 if second is None else 1)
            as_second = "None"
            if second is not None:
                as_second = f"(Some {self._steps(second, before, after, others)})"
            self._effort.edge(after, others, factor)
            return f"(Some (Edge {given['to']} {fraction(factor)} {as_first} {as_second}))"

        classes = []
        for owner, kit in zip(proof["classes"], kits, strict=True):
            counted = edge(owner["counted"], kit)
            skipped = edge(owner["skipped"] if with_skipped else None, kit)
            classes.append(self._define("class", f"Class {self._kit(kit)} {counted} {skipped}"))
        among_others = self._steps(proof["others"], others, others, others)
        term = f"Automaton {self._kit(others)} {among_others} {_list(classes)}"
        return self._define("automaton", term)

    def _define(self, stem: str, term: str) -> str:
        if term not in self._names:
            self._effort.read(term)
            self._names[term] = f"{stem}_{len(self._names)}"
        return self._names[term]

    def _kit(self, kit: Kit) -> str:
        potentials = (
            f"Potential {_list(map(_whole, f.values))} ({_whole(cost)} # {_whole(kit.cost_unit)})"
            for f, cost in zip(kit.potentials, kit.costs, strict=True)
        )
        signs = (_list(map(_whole, z.values)) for z in kit.signs)
        return self._define("kit", f"Kit {_list(potentials)} {_list(signs)}")

    def _steps(self, steps: Json, before: Kit, after: Kit, others: Kit, uses: int = 1) -> str:
        inequalities = read_steps(steps, before, after, others)
        self._effort.check(inequalities, before, after, others, uses)
        grids = (self._grid(kind, inequalities) for kind in _KINDS)
        return self._define("steps", f"Steps {' '.join(grids)}")

    def _grid(self, kind: str, inequalities: dict[Product, Inequality]) -> str:
        """Rows stop after their last entry: Coq takes a missing one to have the right side 0."""
        rows: list[list[str]] = []
        for product, inequality in sorted(inequalities.items()):
            if product.kind == kind and inequality.terms:
                rows += ([] for _ in range(len(rows), product.left + 1))
                rows[-1] += ["By 1 []"] * (product.right - len(rows[-1]))
                terms = (
                    f"{term.kind} {_whole(weight)} {term.left} {term.right}"
                    for term, weight in inequality.terms.items()
                )
                rows[-1].append(f"By {_whole(inequality.scale)} {_list(terms)}")
        return _list(self._define("row", _list(row)) if row else "[]" for row in rows)


def _whole(number: int) -> str:
    return str(number) if abs(number) < _LONG else hex(number)


def _list(items: Iterable[str]) -> str:
    return f"[{'; '.join(items)}]"


def _lines(term: str, indent: str) -> str:
    """The term in lines of about 100 characters, broken only between the items of a list."""
    lines = [indent]
    for item in term.replace("; ", ";\n").splitlines():
        if lines[-1] != indent and len(lines[-1]) + len(item) > 98:
            lines.append(indent)
        lines[-1] += item if len(lines) == 1 and lines[-1] == indent else f" {item}"
    return "\n".join(lines)

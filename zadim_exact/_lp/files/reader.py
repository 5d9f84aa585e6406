"""Reading the CPLEX LP syntax exactly."""

import re
from fractions import Fraction
from itertools import count

from zadim_exact._errors import InputError
from zadim_exact._files import PathLike, display_name, read_bytes
from zadim_exact._lp.files.tokens import Cursor, Token
from zadim_exact._lp.model import INFINITY, Interval, LinearProgram, Vector, name_fault
from zadim_exact._lp.solve import MAX_WORK
from zadim_exact._rationals import parse_rational, short_text
from zadim_exact._tables.text import decode
from zadim_exact._work import Budget, steps

MAX_BYTES = 5_000_000
_FLIPPED = {"<=": ">=", "=": "=", ">=": "<="}
_GLPK_CONSTANT = re.compile(r"\\\* constant term = (\S+) \*\\")
_SOLVER_INFINITY = 10**20


def read_lp(
    path: PathLike, *, notes: list[str] | None = None, max_work: int | None = None
) -> LinearProgram:
    """Read a linear program in CPLEX LP syntax, without rounding any number.

    It reads what PuLP, GLPK and QSopt_ex write. Numbers may also be written ``p/q``.

    Parameters
    ----------
    path : str or path
        A file of at most 5 MB, or "-" for standard input.
    notes : list, optional
        Gets a sentence for each doubtful reading.
    max_work : int, optional
        Lifts the limit on exact arithmetic, in steps.

    Returns
    -------
    LinearProgram

    Raises
    ------
    InputError
        With the file and line, if it is no continuous LP.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "model.lp")
    ...     _ = path.write_text("Maximize x\\nSubject To\\n cap: 0.3 x <= 1/7\\nEnd\\n")
    ...     read_lp(path).rows["cap"]
    Row(terms={'x': Fraction(3, 10)}, relation='<=', rhs=Fraction(1, 7))
    """
    name = display_name(path)
    text, found = decode(read_bytes(path, limit=MAX_BYTES), name)
    model = parse_lp(text, name, found, max_work)
    if notes is not None:
        notes += found
    return model


def parse_lp(text: str, name: str, notes: list[str], max_work: int | None = None) -> LinearProgram:
    """The model in `text`. What its reader should know is added to `notes`."""
    if constant := _GLPK_CONSTANT.search(text):
        notes.append(
            f"{name}: GLPK left the objective's constant {constant[1]:.40} in a comment, so the "
            "optimum is without it; add it to the objective to count it"
        )
    return _Parser(Cursor(text, name), notes, Budget(max_work, MAX_WORK)).model()


class _Parser:
    def __init__(self, cursor: Cursor, notes: list[str], budget: Budget) -> None:
        self.cursor, self.notes, self.budget = cursor, notes, budget
        self.rows: list[tuple[Token | None, tuple[Vector, str, Fraction]]] = []
        # The stated bounds, by variable and by ">=" for the lower or "<=" for the upper one.
        self.limits: dict[str, dict[str, tuple[Fraction | None, Token]]] = {}

    def model(self) -> LinearProgram:
        cursor = self.cursor
        if qsopt := cursor.section() == "problem":
            cursor.take()
            while not cursor.section():
                cursor.take()
        if (sense := cursor.section()) not in ("max", "min"):
            raise cursor.expected("Maximize or Minimize, without a colon, to begin an LP file")
        cursor.section(take=True)
        self.label()
        objective, constant = self.expression()
        if not cursor.section():
            raise cursor.expected("+ or - and a term of the objective, or Subject To on a new line")
        for section, item in (("rows", self.row), ("bounds", self.bound)):
            if cursor.section() == section:
                cursor.section(take=True)
                while not cursor.section():
                    item()
        self.ending()
        rows = self.named_rows()
        self.check_bounded_names(set(objective).union(*(row[0] for row in rows.values())))
        bounds = {name: self.interval(name, qsopt) for name in self.limits}
        try:
            return LinearProgram(
                maximize=objective if sense == "max" else None,
                minimize=objective if sense == "min" else None,
                rows=rows,
                bounds=bounds,
                constant=constant,
            )
        except InputError as error:
            raise InputError(f"{cursor.source}: {error}") from None

    def check_bounded_names(self, used: set[str]) -> None:
        """A variable that occurs in Bounds alone is often a slip that loses the bound."""
        folded = {name.casefold() for name in used}
        for name in (name for name in self.limits if name not in used):
            _, token = next(iter(self.limits[name].values()))
            problem = f"{name[:40]} occurs only in Bounds"
            if folded.issuperset(name.casefold().split(",")):
                raise self.cursor.error(
                    token, f"{problem}; mind the case, and bound one variable a line"
                )
            self.notes.append(f"{self.cursor.place(token)}: {problem}")

    def ending(self) -> None:
        cursor = self.cursor
        while cursor.section() == "integer":
            heading = cursor.peek()
            cursor.section(take=True)
            if not cursor.section():
                raise cursor.error(
                    heading,
                    f"the section {heading.text} declares integer or other discrete variables, "
                    "and only continuous LPs are solved; delete it to solve the relaxation",
                )
        if cursor.section() == "eof":
            raise cursor.error(cursor.peek(), "no End; add that line if the file is complete")
        if cursor.section() != "end":
            raise cursor.expected("the sections Subject To, Bounds and End, in this order")
        cursor.take()
        if cursor.peek().kind != "eof":
            raise cursor.expected("nothing after End")

    def label(self) -> Token | None:
        if self.cursor.peek(1).text != ":" or self.cursor.section():
            return None
        token = self.name("a row name that starts with a letter")
        self.cursor.take()
        if token.text.lower() in ("bounds", "bound"):
            if self.cursor.starts_line():
                raise self.cursor.error(
                    token, f"the section {token.text} takes no colon; remove it"
                )
            self.notes.append(f"{self.cursor.place(token)}: {token.text} is read as a row's name")
        return token

    def name(self, what: str) -> Token:
        if self.cursor.peek().kind != "name":
            raise self.cursor.expected(what)
        token = self.cursor.take()
        if fault := name_fault(token.text):
            raise self.cursor.error(token, f"{token.text[:40]!r} cannot be a name: {fault}")
        return token

    def sign(self) -> int:
        sign = 1
        while self.cursor.peek().kind == "sign":
            sign *= -1 if self.cursor.take().text == "-" else 1
        return sign

    def number(self, what: str) -> Fraction:
        if self.cursor.peek().kind != "number":
            raise self.cursor.expected(what)
        token = self.cursor.take()
        if re.search("/.*[.eE]", token.text):
            raise self.cursor.error(
                token, f"{token.text[:40]!r} is no fraction; write two integers"
            )
        return self.charged(parse_rational(token.text, f"{self.cursor.place(token)}: the number"))

    def charged(self, value: Fraction) -> Fraction:
        bits = max(value.numerator.bit_length(), value.denominator.bit_length())
        if not self.budget.spend(steps(1, bits)):
            place = self.cursor.place(self.cursor.peek(-1))
            raise self.budget.refusal(f"{place}: the numbers are too long")
        return value

    def relation(self, what: str) -> str:
        if self.cursor.peek().kind != "relation":
            raise self.cursor.expected(what)
        text = self.cursor.take().text
        return "<=" if "<" in text else ">=" if ">" in text else "="

    def expression(self) -> tuple[Vector, Fraction]:
        """A sum: its coefficients, and its constant."""
        cursor = self.cursor
        sums: Vector = {}
        while cursor.peek().kind == "sign" or not (sums or cursor.section()):
            value, name = Fraction(self.sign()), ""
            if cursor.peek().kind == "number":
                value *= self.number("a number")
                if cursor.peek().text == "*":
                    cursor.take()
                    name = self.name("a variable").text
                elif cursor.peek().kind == "name" and not cursor.section():
                    name = self.name("a variable").text
                elif re.fullmatch("[0-9.]+[eE][0-9]+", (last := cursor.peek(-1)).text):
                    self.notes.append(
                        f"{cursor.place(last)}: {last.text[:40]} is read as a constant; "
                        "before a variable that starts with e, put a space"
                    )
            elif cursor.section():
                raise cursor.expected("a term after the sign")
            else:
                name = self.name("a number or a variable").text
            sums[name] = self.charged(sums[name] + value) if name in sums else value
        constant = sums.pop("", Fraction(0))
        return sums, constant

    def row(self) -> None:
        cursor = self.cursor
        label = self.label()
        terms, constant = self.expression()
        relation = self.relation("+, -, <=, >= or =")
        alone = "(move variables to the left, and write a range as two rows)"
        rhs = self.sign() * self.number(f"a number as the right side {alone}")
        if not cursor.starts_line() and (cursor.peek(1).text, cursor.peek(2).kind) not in [
            (":", kind) for kind in ("name", "number", "sign")
        ]:
            raise cursor.expected(f"the line to end after the right side {alone}")
        self.rows.append((label, (terms, relation, rhs - constant)))

    def named_rows(self) -> dict[str, tuple[Vector, str, Fraction]]:
        labels = {label.text for label, _ in self.rows if label}
        rows = {}
        for number, (label, row) in enumerate(self.rows, 1):
            if label and label.text in rows:
                raise self.cursor.error(label, f"a second row is named {label.text}; rename one")
            names = (f"c{number}" + (f"_{n}" if n else "") for n in count())
            rows[label.text if label else next(n for n in names if n not in labels)] = row
        return rows

    def bound(self) -> None:
        cursor = self.cursor
        sides = []
        if cursor.peek().kind != "name" or cursor.peek().text.lower() in INFINITY:
            end = self.end()
            sides.append((_FLIPPED[self.relation("<=, >= or = (a bound has no coefficient)")], end))
        variable = self.name("the variable of the bound")
        if not sides and cursor.peek().text.lower() == "free":
            cursor.take()
            sides = [(">=", "-inf"), ("<=", "+inf")]
        elif not sides or cursor.peek().kind == "relation":
            sides.append(
                (self.relation("<=, >=, = or free (a bound has one variable)"), self.end())
            )
        if len(sides) == 2 and {relation for relation, _ in sides} != {"<=", ">="}:
            raise cursor.error(variable, "write a two-sided bound like 1 <= x <= 2")
        if not cursor.starts_line():
            raise cursor.expected("the line to end after the bound")
        for relation, end in sides:
            for side in ("<=", ">=") if relation == "=" else (relation,):
                self.limit(variable, side, end)

    def end(self) -> Fraction | str:
        sign = self.sign()
        if self.cursor.peek().text.lower() in INFINITY:
            self.cursor.take()
            return "+inf" if sign > 0 else "-inf"
        return sign * self.number("a number or inf in the bound")

    def limit(self, variable: Token, side: str, end: Fraction | str) -> None:
        name, place = variable.text, self.cursor.place(variable)
        if end == ("-inf" if side == "<=" else "+inf"):
            raise self.cursor.error(variable, f"no number is {side} {end}; correct the sign")
        value = None if isinstance(end, str) else end
        if value is not None and abs(value) >= _SOLVER_INFINITY:
            self.notes.append(f"{place}: this bound of {name} is finite; write inf for none")
        stated = self.limits.setdefault(name, {})
        if side in stated and stated[side][0] != value:
            self.notes.append(f"{place}: this bound of {name} replaces an earlier one")
        stated[side] = value, variable

    def interval(self, name: str, qsopt: bool) -> Interval:
        stated = self.limits[name]
        upper = stated["<="][0] if "<=" in stated else None
        if ">=" in stated:
            return stated[">="][0], upper
        if upper is None or upper >= 0:
            return Fraction(0), upper
        # QSopt_ex, whose files begin with Problem, means no lower bound here. Others mean 0.
        if qsopt:
            self.notes.append(f"{self.cursor.source}: as in QSopt_ex, {name} has no lower bound")
            return None, upper
        raise self.cursor.error(
            stated["<="][1],
            f"{name} has a negative upper bound and no lower one, which solvers read in "
            f"different ways; write -inf <= {name} <= {short_text(upper)}",
        )

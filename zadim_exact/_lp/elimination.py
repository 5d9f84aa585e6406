"""Solving a square sparse system in exact arithmetic."""

from collections.abc import Iterable, Mapping
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpz, nmod_mat

from zadim_exact._lp.form import ZERO, Sparse
from zadim_exact._lp.limits import Meter
from zadim_exact._work import steps

# What is left goes to FLINT once it has this many columns, and this share of it is not zero.
DENSE_SIZE, DENSE_SHARE = 30, 0.15
_PRIME = 2**31 - 1
# FLINT does about this many operations on machine words in the time of one step.
_WORDS_PER_STEP = 200


def work(operations: int, number: fmpq) -> int:
    """The steps of some operations on numbers like this. Only a long denominator needs a gcd."""
    bits = number.height_bits()
    if bits < 1000 or number.q.bit_length() < 1000:
        return operations * (1 + bits // 5000)
    return steps(operations, bits)


def subtract(target: Sparse, factor: fmpq, source: Mapping[int, fmpq]) -> None:
    """target -= factor * source."""
    negated = -factor
    for index, entry in source.items():
        if index not in target:
            target[index] = negated * entry
        elif total := target[index] + negated * entry:
            target[index] = total
        else:
            del target[index]


def dot(first: Sparse, second: Sparse) -> fmpq:
    total = ZERO
    for index in first.keys() & second.keys():
        total += first[index] * second[index]
    return total


def in_integers(vector: Sparse, meter: Meter) -> tuple[Sparse, fmpz]:
    """The vector times its common denominator, and that. Sums of it then need no long gcd."""
    common = fmpz(1)
    for denominator in {value.q for value in vector.values()}:
        common = common.lcm(denominator)
        meter.charge(_product_work(1, common, denominator))
    if common == 1:
        return vector, common
    scaled = {}
    for index, value in vector.items():
        meter.charge(_product_work(1, common, value.q))
        scaled[index] = fmpq(value.p * (common // value.q))
    return scaled, common


def _product_work(operations: int, first: fmpz, second: fmpz) -> int:
    return operations * (1 + int(first.bit_length()) * int(second.bit_length()) // 5_000_000)


class _Step(NamedTuple):
    row: int
    column: int
    pivot: fmpq
    # The other entries of the column, and the multiples of it that were taken from other columns.
    rest: Sparse
    multiples: Sparse


class _Core:
    """A dense part that is not singular. FLINT solves it by Dixon's p-adic lifting."""

    def __init__(self, columns: Mapping[int, Sparse], rows: Iterable[int], meter: Meter) -> None:
        self.rows, self.columns, self._meter = list(rows), list(columns), meter
        size = len(self.rows)
        meter.charge(size**2 + size**3 // _WORDS_PER_STEP)
        entries = [column.get(i, ZERO) for column in columns.values() for i in self.rows]
        self._transpose = fmpq_mat(size, size, entries)
        # By Hadamard's bound, a solution has about the columns' total length.
        self._bits = sum(
            max(map(fmpq.height_bits, c.values()), default=0) for c in columns.values()
        )

    def is_regular(self) -> bool:
        """False if singular, and in the rare case that the prime divides the determinant."""
        return bool(nmod_mat(self._transpose.numer_denom()[0], _PRIME).rank() == len(self.rows))

    def combination(self, target: Sparse) -> Sparse:
        return self._solve(self._transpose.transpose(), target, self.rows, self.columns)

    def prices(self, costs: Sparse) -> Sparse:
        return self._solve(self._transpose, costs, self.columns, self.rows)

    def _solve(
        self, matrix: fmpq_mat, right: Sparse, given: list[int], sought: list[int]
    ) -> Sparse:
        size, entries = len(given), [right.get(index, ZERO) for index in given]
        if not any(entries):
            return {}
        bits = self._bits + max(map(fmpq.height_bits, entries))
        words = size**3 + size**2 * (1 + bits // 30) * (1 + self._bits // size // 60)
        self._meter.charge(words // _WORDS_PER_STEP + steps(size, bits) // 10)
        solution = matrix.solve(fmpq_mat(size, 1, entries)).entries()
        return {index: value for index, value in zip(sought, solution, strict=True) if value}


class Elimination:
    """Gaussian elimination of some columns, with pivots that keep them sparse while they are.

    `columns` lists those that got a pivot; the others depend on them. `open_rows` got none.
    The given columns are used up.
    """

    def __init__(self, left: dict[int, Sparse], rows: Iterable[int], meter: Meter) -> None:
        self._meter = meter
        self._steps: list[_Step] = []
        self._core: _Core | None = None
        users: dict[int, set[int]] = {i: set() for i in rows}
        for j, column in left.items():
            for i in column:
                users[i].add(j)
        self.entries = sum(map(len, left.values()))
        self._eliminate(left, users)
        self.columns = [step.column for step in self._steps]
        self.open_rows = list(users)
        if self._core:
            self.columns += self._core.columns
            self.open_rows = []

    def _eliminate(self, left: dict[int, Sparse], users: dict[int, set[int]]) -> None:
        by_length = [(len(column), j) for j, column in left.items()]
        heapify(by_length)
        lone_rows = [i for i in users if len(users[i]) == 1]
        entries, may_be_regular = self.entries, len(left) == len(users)
        while by_length:
            length, j = by_length[0]
            if not length or len(left.get(j, ())) != length:
                heappop(by_length)
                continue
            if (
                may_be_regular
                and len(left) >= DENSE_SIZE
                and entries >= DENSE_SHARE * len(left) ** 2
            ):
                core = _Core(left, users, self._meter)
                if may_be_regular := core.is_regular():
                    self._core = core
                    return
            # A row or a column with one entry gives a pivot that fills in nothing.
            if length > 1 and lone_rows:
                if len(users.get(i := lone_rows.pop(), ())) != 1:
                    continue
                (j,) = users[i]
            else:
                i = min(left[j], key=lambda row: len(users[row]))
            column = left.pop(j)
            for row in column:
                users[row].discard(j)
            pivot = column.pop(i)
            multiples = {other: left[other].pop(i) / pivot for other in users.pop(i)}
            self._meter.charge(work((1 + len(multiples)) * (1 + len(column)), pivot))
            entries -= 1 + len(column) + len(multiples)
            for other, multiple in multiples.items():
                changed = left[other]
                if column:
                    entries -= len(changed)
                    subtract(changed, multiple, column)
                    entries += len(changed)
                    for row in column:
                        (users[row].add if row in changed else users[row].discard)(other)
                heappush(by_length, (len(changed), other))
            lone_rows += [row for row in column if len(users[row]) == 1]
            self._steps.append(_Step(i, j, pivot, column, multiples))

    def combination(self, target: Sparse) -> Sparse:
        """The weights, by column, with which the columns sum to `target`."""
        rest, weights = dict(target), {}
        for i, j, pivot, column, _ in self._steps:
            if i in rest:
                weights[j] = rest.pop(i) / pivot
                self._meter.charge(work(1 + len(column), weights[j]))
                subtract(rest, weights[j], column)
        scale = fmpz(1)
        if self._core:
            weights, scale = self._with_core(weights, self._core.combination(rest))
        for _, j, _, _, multiples in reversed(self._steps):
            self._reduce(weights, j, multiples)
        return self._divided(weights, scale)

    def prices(self, costs: Sparse) -> Sparse:
        """The prices, by row, at which each column has its cost."""
        rest = dict(costs)
        prices: Sparse = {}
        for _, j, _, _, multiples in self._steps:
            if j in rest:
                self._meter.charge(work(1 + len(multiples), rest[j]))
                subtract(rest, rest[j], multiples)
        scale = fmpz(1)
        if self._core:
            prices, scale = self._with_core({}, self._core.prices(rest))
        for i, j, pivot, column, _ in reversed(self._steps):
            if j in rest:
                prices[i] = rest[j] * scale
            self._reduce(prices, i, column)
            if i in prices:
                prices[i] /= pivot
        return self._divided(prices, scale)

    def _with_core(self, sparse_part: Sparse, dense_part: Sparse) -> tuple[Sparse, fmpz]:
        """Both parts times the dense one's long denominator, and that."""
        scaled, scale = in_integers(dense_part, self._meter)
        return {index: value * scale for index, value in sparse_part.items()} | scaled, scale

    def _divided(self, vector: Sparse, scale: fmpz) -> Sparse:
        if scale == 1:
            return vector
        self._meter.charge(_product_work(len(vector), scale, scale))
        return {index: value / scale for index, value in vector.items()}

    def _reduce(self, vector: Sparse, index: int, weights: Sparse) -> None:
        """vector[index] -= weights . vector."""
        if weights and (total := dot(weights, vector)):
            self._meter.charge(work(len(weights), total))
            if value := vector.pop(index, ZERO) - total:
                vector[index] = value

"""Large LPs in the shapes of published factor-revealing LPs, as loads for the solver.

    python benchmarks/factor_revealing.py ranking|facility|balance N > model.lp

They have not been compared with the papers' own LPs, and say nothing about their results.
"""

import sys
from collections import defaultdict
from collections.abc import Iterator

Terms = list[tuple[int, str]]
Rows = Iterator[tuple[Terms, str]]


def minus(terms: Terms) -> Terms:
    return [(-coefficient, name) for coefficient, name in terms]


def ranking(n: int) -> Rows:
    """Ranking with random arrivals, in the manner of Mahdian and Yan: about 2 n^3 rows."""

    def y(i: int, j: int, p: int) -> Terms:
        return [(1, f"y{i}_{j}_{min(p, i + 1)}")] if i else []

    def increase(i: int, j: int, p: int) -> Terms:
        return y(i, j, p) + minus(y(i - 1, j, p))

    def total_increase(i: int, j: int) -> Terms:
        return [term for p in ranks for term in increase(i, j, p)]

    ranks = range(1, n + 1)
    yield [term for i in ranks for j in ranks for term in y(n, j, i)], "Minimize"
    for i in ranks:
        for j in ranks:
            if i < j:
                yield total_increase(i, j) + minus(total_increase(j, i)), "= 0"
            for p in ranks:
                if p <= j + 1:
                    yield y(i, j, i) + y(j, i, p), ">= 1"
                if i > 1 and p <= i + 1:
                    yield increase(i, j, p), ">= 0"
                if p <= i < n:
                    yield y(i + 1, j, p + 1) + minus(y(i, j, p)), ">= 0"
                    yield y(i + 1, j, p) + minus(y(i, j, i + 1)), ">= 0"


def facility(k: int) -> Rows:
    """Greedy facility location with k clients, in the manner of Jain and others: 2 k^2 + 1 rows."""
    clients = range(1, k + 1)
    yield [(1, f"a{i}") for i in clients], "Maximize"
    yield [(1, "f"), *((1, f"d{i}") for i in clients)], "= 1"
    for i in clients:
        budget, last = (1, f"a{i}"), i == k
        if not last:
            yield [budget, (-1, f"a{i + 1}")], "<= 0"
        for j in range(1, i):
            if not last:
                yield [(1, f"r{j}_{i + 1}"), (-1, f"r{j}_{i}")], "<= 0"
            yield [budget, (-1, f"r{j}_{i}"), (-1, f"d{i}"), (-1, f"d{j}")], "<= 0"
        for j in clients:
            offer = (1, f"r{j}_{i}") if j < i else budget
            yield [offer, (-1, f"d{j}"), (-1, f"g{i}_{j}")], "<= 0"
        yield [*((1, f"g{i}_{j}") for j in clients), (-1, "f")], "<= 0"


def balance(k: int) -> Rows:
    """Balance with k slabs, in the manner of Mehta and others: a full triangle of k - 1 rows."""
    slabs = range(1, k)
    yield [(k - i, f"x{i}") for i in slabs], "Maximize"
    for i in slabs:
        yield [(k + i - j, f"x{j}") for j in slabs[:i]], f"<= {i}"


FAMILIES = {"ranking": ranking, "facility": facility, "balance": balance}


def sum_text(terms: Terms) -> str:
    """The sum with like terms joined, on lines that are short enough for every reader."""
    joined: dict[str, int] = defaultdict(int)
    for coefficient, name in terms:
        joined[name] += coefficient
    words = [f"{'-' if c < 0 else '+'} {abs(c)} {name}" for name, c in joined.items() if c]
    return "".join(("\n  " if at % 10 == 9 else " ") + word for at, word in enumerate(words))


def lp_text(family: str, size: int) -> str:
    """The file. A family yields its objective and sense first, and then its rows."""
    (objective, sense), *rows = FAMILIES[family](size)
    sums = [(sum_text(terms), ending) for terms, ending in rows]
    lines = [f" c{at}:{left} {ending}" for at, (left, ending) in enumerate(sums) if left]
    return "\n".join([sense, f" obj:{sum_text(objective)}", "Subject To", *lines, "End", ""])


if __name__ == "__main__":
    print(lp_text(sys.argv[1], int(sys.argv[2])), end="")

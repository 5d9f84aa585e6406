"""Greedy's linear pass as a shortcut in the claims on graphs, tested on the selector itself."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, product
from typing import Any, NamedTuple

from zadim_exact._matching.chances import SelectorChances
from zadim_exact._matching.greedy import arrivals, greedy_round
from zadim_exact._matching.instances import hard_instance
from zadim_exact._matching.perfect import PerfectCorrelation, Rule
from zadim_exact._matching.run import LINEAR
from zadim_exact._probability.states import Sweeper
from zadim_exact._rationals import short_text
from zadim_exact._selection.protocol import Selector
from zadim_exact.verify._survey import Instance
from zadim_exact.verify._verdict import Options

# The three ways to pair four vertices. Played one after another, they keep the counts equal, and
# a pair repeats at once, later or never.
_PAIRINGS = (((0, 1), (2, 3)), ((0, 2), (1, 3)), ((0, 3), (1, 2)))
_PAIRINGS_IN_A_ROW = 4
# More rounds than any vertex has in the graphs that the claims cover.
_REPEATS = 12
# The selector itself gets slow on deeper members of the hard families.
_DEPTH = 3


class Comparison(NamedTuple):
    """`scope` is a clause to append to a verdict's, and is empty where no pass stands in."""

    disagreement: dict[str, Any] | None
    scope: str


def linear_pass(rule: Rule, options: Options) -> Comparison:
    """Whether the pass gives each vertex the selector's own chance, after every arrival."""
    if isinstance(rule, PerfectCorrelation):  # Its pass is its definition.
        return Comparison(None, "")
    key = "linear pass", rule
    if key not in options.shared:
        options.shared[key] = _compare(rule)
    comparison: Comparison = options.shared[key]
    return comparison


def _compare(rule: Selector) -> Comparison:
    graphs, sweeper = list(_graphs()), Sweeper(rule, None)
    found = [wrong for rows in graphs if (wrong := _disagreement(rule, rows, sweeper))]
    return Comparison(
        min(found, key=lambda wrong: len(wrong["edges"]), default=None),
        f"; the linear pass, which computes the chances, against the selector {rule.name} on "
        f"{len(graphs)} graphs, repeated pairs included",
    )


def _graphs() -> Iterator[Sequence[Sequence[int]]]:
    for pairings in product(_PAIRINGS, repeat=_PAIRINGS_IN_A_ROW):
        yield list(chain(*pairings))
    yield [(0, 1)] * _REPEATS
    for family in ("example-1", "ocs-tight"):
        yield list(arrivals(hard_instance(family, depth=_DEPTH), "smallest"))


def _disagreement(
    rule: Selector, rows: Sequence[Sequence[int]], sweeper: Sweeper
) -> dict[str, Any] | None:
    offline = 1 + max(map(max, rows))
    k = [0] * offline
    rounds = [greedy_round(k, row) for row in rows]
    fast, real = LINEAR[rule](offline, len(rows)), SelectorChances(offline, rounds, sweeper)
    for arrived, round_ in enumerate(rounds, start=1):
        fast.play(round_)
        real.play(round_)
        for i in range(offline):
            by_pass = Fraction(fast.unmatched[i], fast.unit)
            by_selector = Fraction(real.unmatched[i], real.unit)
            if by_pass != by_selector:
                return Instance.of(rows[:arrived]).counterexample(
                    f"the linear pass leaves offline vertex {i + 1} unmatched with chance "
                    f"{short_text(by_pass)}, but running {rule.name} gives "
                    f"{short_text(by_selector)}",
                    rule,
                )
    return None

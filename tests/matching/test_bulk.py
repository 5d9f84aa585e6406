"""The ledger on arrays confirms just what the plain ledger does."""

import random
from collections import Counter

import pytest

from zadim_exact._graphs.graph import as_graph
from zadim_exact._matching import run
from zadim_exact._matching.analysis import analyse_matching, scheme_for
from zadim_exact._matching.bulk import bulk_ledger
from zadim_exact._matching.greedy import arrivals, greedy_round
from zadim_exact._matching.ledger import Ledger, Price, Tariff
from zadim_exact._matching.perfect import rule_or_perfect

DEPTH = 10


def random_graph(rng):
    return as_graph([rng.sample(range(6), rng.randint(0, 4)) for _ in range(rng.randint(1, DEPTH))])


def state(ledger):
    return vars(ledger) | {"chances": vars(ledger.chances)}


def spoil(tariff, rng):
    """Change the ratio or one price, mostly in a way that only one invariant can notice."""
    step, kind = rng.choice([-1, 1]), rng.randrange(5)
    row, k = rng.choice([tariff.deterministic, tariff.randomized]), rng.randrange(2)
    old = row[k]
    if kind == 0:
        tariff.ratio += step
    elif kind == 1:
        field = rng.choice(Price._fields)
        row[k] = old._replace(**{field: getattr(old, field) + step})
    elif kind == 2:
        row[k] = old._replace(x=old.x + step, x_after=old.x_after + step)
    elif kind == 3:
        row[k] = old._replace(alpha=old.alpha + step, alpha_after=old.alpha_after + step)
    else:
        tariff.ratio, row[k] = -tariff.scale, old._replace(beta=-1)


@pytest.mark.parametrize("selector", ["ocs", "independent", "perfect"])
def test_both_ledgers_agree_on_right_and_wrong_prices(selector):
    rng, rule, seen = random.Random(1), rule_or_perfect(selector), Counter()
    scheme = scheme_for(rule)
    for trial in range(250):
        graph = random_graph(rng)
        one, other = (run.LINEAR[rule](len(graph.offline), DEPTH) for _ in range(2))
        tariff = Tariff(scheme, DEPTH, one.unit)
        if trial % 5:
            spoil(tariff, rng)
        k, rows = [0] * len(graph.offline), list(arrivals(graph, "smallest"))
        rounds = [greedy_round(k, row, scheme.finished) for row in rows]
        plain = Ledger(tariff, one)
        for row, round_ in zip(rows, rounds, strict=True):
            plain.record(row, round_)
        fast = bulk_ledger(graph, rounds, tariff, other)
        assert (fast and state(fast)) == (None if plain.failures else state(plain))
        seen.update(plain.failures.keys() or ["none"])
    assert seen.keys() == {"none", "x", "alpha", "objectives", "feasible"}


@pytest.mark.parametrize("repeats", [3, 20])
@pytest.mark.parametrize("ratio", ["1/2", "1"])
def test_long_numbers_and_failures_are_left_to_the_plain_ledger(monkeypatch, repeats, ratio):
    graph = [["a", "b"]] * repeats + [["a", "c"]]
    solution = {"ratio": ratio, "delta_alpha": ["1/4", "1/8"], "beta": ["1/2", "1/4"]}
    plain = analyse_matching(graph), analyse_matching(graph, solution=solution)
    monkeypatch.setattr(run, "_BULK_ARRIVALS", 1)
    assert (analyse_matching(graph), analyse_matching(graph, solution=solution)) == plain

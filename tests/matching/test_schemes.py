from fractions import Fraction

import pytest
from hypothesis import settings
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule

from zadim_exact import analyse_matching, f, solve_ratio_lp, verify_claims
from zadim_exact._bounds import OCS, recurrence
from zadim_exact._matching import chances
from zadim_exact._matching.greedy import CERTAIN, greedy_round
from zadim_exact._matching.ledger import Ledger, Tariff
from zadim_exact._matching.schemes import (
    FiniteLpScheme,
    GreedyScheme,
    InfiniteLpScheme,
    PerfectScheme,
    solved_scheme,
)
from zadim_exact.strategies import neighbourhoods
from zadim_exact.verify._arithmetic import failed_arithmetic
from zadim_exact.verify._survey import DEPTHS

OFFLINE, STEPS = 5, 20
INFINITE = solve_ratio_lp(kmax="inf")


def greedy_invariants(k):
    left = 0 if k == CERTAIN else Fraction(1, 2**k)
    return 1 - left, Fraction(1 - left, 2)


def perfect_invariants(k):
    return [(0, 0), (Fraction(1, 2), Fraction(2, 9)), (1, Fraction(5, 9))][min(k, 2)]


def lp_invariants(solution):
    def at(k):
        if k == CERTAIN:
            return 1, solution.optimum
        return 1 - f(k) / 2**k, sum(map(solution.delta_alpha, range(k)))

    return at


SCHEMES = [
    (GreedyScheme(), chances.IndependentChances, greedy_invariants),
    (PerfectScheme(), chances.PerfectChances, perfect_invariants),
    (InfiniteLpScheme(OCS), chances.OcsChances, lp_invariants(INFINITE)),
    (solved_scheme(OCS, 2), chances.OcsChances, lp_invariants(solve_ratio_lp(kmax=2))),
]


class Arrivals(RuleBasedStateMachine):
    """Feeds every scheme the same arrivals, and recomputes each invariant from its definition."""

    def __init__(self):
        super().__init__()
        self.graph, self.runs = [], []
        for scheme, model, claimed in SCHEMES:
            odds = model(OFFLINE, STEPS)
            ledger = Ledger(Tariff(scheme, STEPS, odds.unit), odds)
            self.runs.append((scheme, ledger, [0] * OFFLINE, claimed))

    @rule(neighbours=neighbourhoods(max_offline=OFFLINE))
    def arrive(self, neighbours):
        self.graph.append(neighbours)
        for scheme, ledger, k, _ in self.runs:
            ledger.record(neighbours, greedy_round(k, neighbours, scheme.finished))

    @rule(missing=neighbourhoods(max_offline=2))
    def arrive_with_many_neighbours(self, missing):
        self.arrive([i for i in range(OFFLINE) if i not in missing])

    @invariant()
    def x_and_alpha_follow_the_counts(self):
        for _, ledger, k, claimed in self.runs:
            for i in range(OFFLINE):
                assert (ledger.value(ledger.x[i]), ledger.value(ledger.alpha[i])) == claimed(k[i])

    @invariant()
    def objectives_are_ordered(self):
        for scheme, ledger, _, _ in self.runs:
            a = OFFLINE - Fraction(sum(ledger.chances.unmatched), ledger.chances.unit)
            p, d = ledger.value(sum(ledger.x)), ledger.value(sum(ledger.alpha) + sum(ledger.beta))
            assert a == p == d if scheme.balanced else a >= p >= d
            assert (ledger.value(ledger.primal), ledger.value(ledger.dual)) == (p, d)

    @invariant()
    def every_edge_so_far_is_feasible(self):
        for scheme, ledger, _, _ in self.runs:
            assert ledger.failures == {}
            for beta, neighbours in zip(ledger.beta, self.graph, strict=True):
                assert beta >= 0
                assert all(ledger.value(ledger.alpha[i] + beta) >= scheme.ratio for i in neighbours)


TestArrivals = Arrivals.TestCase
TestArrivals.settings = settings(stateful_step_count=STEPS, max_examples=30)


@pytest.mark.parametrize("gamma", ["0", "1/16", "7/64", "1/4"])
def test_the_written_out_solution_is_the_one_that_sympy_derives(gamma):
    bound, derived = recurrence(gamma), solve_ratio_lp(gamma=gamma, kmax="inf")
    scheme = InfiniteLpScheme(bound)
    assert scheme.ratio == derived.optimum
    assert [scheme.beta(bound, k) for k in range(5)] == [derived.beta(k) for k in range(5)]
    assert failed_arithmetic(scheme) == {}


def spoil(monkeypatch, scheme, kind, field, factor):
    right = getattr(scheme, kind)

    def wrong(self, p, k):
        update = right(self, p, k)
        return update._replace(**{field: getattr(update, field) * Fraction(factor)})

    monkeypatch.setattr(scheme, kind, wrong)


@pytest.mark.parametrize("kind", ["randomized", "deterministic"])
@pytest.mark.parametrize(
    ("scheme", "field", "factor", "claim"),
    [
        (GreedyScheme, "x", "99/100", "lemma-2"),
        (GreedyScheme, "alpha", "101/100", "lemma-3"),
        (GreedyScheme, "beta", "101/100", "lemma-4"),
        (GreedyScheme, "beta", "1/3", "lemma-5"),
        (GreedyScheme, "beta", "1/3", "theorem-1"),
        (GreedyScheme, "beta", "2", "lemma-1"),
        (PerfectScheme, "alpha", "99/100", "lemma-6"),
        (PerfectScheme, "beta", "99/100", "lemma-7"),
        (PerfectScheme, "beta", "1/3", "lemma-8"),
        (PerfectScheme, "beta", "2", "theorem-2"),
        (InfiniteLpScheme, "beta", "99/100", "theorem-3"),
        (InfiniteLpScheme, "beta", "3", "theorem-3"),
        (InfiniteLpScheme, "alpha", "101/100", "theorem-3"),
        (InfiniteLpScheme, "x", "101/100", "theorem-3"),
        (FiniteLpScheme, "beta", "99/100", "theorem-3"),
    ],
)
def test_a_wrong_update_is_caught_on_a_graph_and_in_the_algebra(
    monkeypatch, kind, scheme, field, factor, claim
):
    spoil(monkeypatch, scheme, kind, field, factor)
    for family in DEPTHS:
        monkeypatch.setitem(DEPTHS, family, 2)
    (verdict,) = verify_claims(claim, size=3)
    assert not verdict.holds
    assert 0 < len(verdict.counterexample["edges"]) <= 5
    if scheme is not FiniteLpScheme:
        assert failed_arithmetic(scheme(OCS) if scheme is InfiniteLpScheme else scheme())


def test_a_primal_that_overstates_the_algorithm_is_caught():
    odds = chances.IndependentChances(2, 2)
    ledger, k = Ledger(Tariff(InfiniteLpScheme(OCS), 2, odds.unit), odds), [0, 0]
    for _ in range(2):
        ledger.record([0, 1], greedy_round(k, [0, 1]))
    assert set(ledger.failures) == {"x", "objectives"}
    assert ledger.failures["objectives"].startswith("after arrival 2, A is 3/2, P is 49/32")


@pytest.mark.parametrize(("delta_alpha", "beta"), [("-1/8", "1/2"), ("1/4", "-1/8")])
def test_a_negative_dual_is_caught(delta_alpha, beta):
    solution = {"ratio": 0, "delta_alpha": [delta_alpha], "beta": [beta]}
    assert "alpha_i grows by" in analyse_matching([[0, 1]], solution=solution).failure


def test_the_algebra_refuses_a_recurrence_that_leaves_its_triangle():
    with pytest.raises(RuntimeError, match="leaves its triangle"):
        failed_arithmetic(InfiniteLpScheme(recurrence("1/3")))


def test_the_edges_of_an_unmatched_arrival_must_be_feasible():
    solution = {"ratio": "1/2", "delta_alpha": ["1/4", 0], "beta": ["1/2", "1/4"]}
    assert analyse_matching([[0]], solution=solution).dual_feasible
    failure = analyse_matching([[0], [0]], solution=solution).failure
    assert failure == "after arrival 2, an edge has alpha_i + beta_j = 1/4, below 1/2"

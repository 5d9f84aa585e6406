"""Each part of each claim, at the smallest sizes: what it reports, and that its failure counts."""

from fractions import Fraction as F

import pytest
import selectors_for_tests as odd

from zadim_exact import InputError, f, list_claims, selector, verify_claims
from zadim_exact._bounds import OCS
from zadim_exact._matching.schemes import GreedyScheme, InfiniteLpScheme, PerfectScheme, Update
from zadim_exact._probability import arcs
from zadim_exact._search.enumeration import star
from zadim_exact.verify import _arcs_formula, _invariants, _linear_pass, _lp, _survey, _tightness
from zadim_exact.verify._arithmetic import _conditions, failed_arithmetic
from zadim_exact.verify._survey import Breach, Instance


@pytest.fixture(autouse=True)
def small(monkeypatch):
    for family in _survey.DEPTHS:
        monkeypatch.setitem(_survey.DEPTHS, family, 2)
    for name, value in {"_PAIRINGS_IN_A_ROW": 1, "_REPEATS": 2, "_DEPTH": 1}.items():
        monkeypatch.setattr(_linear_pass, name, value)
    sizes = {"_SHORT_ROUNDS": 2, "_PATTERNS_K": 2, "_SUBSETS_K": 2, "_WIDE": 2, "_FAR": 2}
    for name, value in (sizes | {"_VERY_WIDE": 2, "_TANGLED_ROUNDS": 3}).items():
        monkeypatch.setattr(_arcs_formula, name, value)


def verify(claim, **options):
    sizes = {"size": 2, "k": 2, "rounds": 2}
    used = next(c.options for c in list_claims() if c.id == claim)
    return verify_claims(claim, **{name: sizes[name] for name in used if name in sizes} | options)[
        0
    ]


GRAPHS = "all 16 graphs of at most 2 by 2 vertices; example-1 to depth 2, perfect-tight to depth 2"
PASS = "on 6 graphs"


def family(name, *ratios):
    return [{"family": name, "depth": d, "ratio": F(r)} for d, r in enumerate(ratios, start=1)]


def chances(matched, tight=True):
    return {"bound": F(matched), "worst": F(matched), "tight": tight}


REPORTS = {
    "lemma-primal-dual": (
        [GRAPHS, f"independent {PASS}", f"ocs {PASS}"],
        [
            {"scheme": scheme.name, "Gamma": F(ratio), "holds": True}
            for scheme, ratio in [
                (GreedyScheme, "1/2"),
                (PerfectScheme, "5/9"),
                (InfiniteLpScheme, "49/97"),
            ]
        ],
    ),
    "lemma-greedy-x": ([GRAPHS, PASS], []),
    "lemma-perfect-alpha": ([GRAPHS], []),
    "theorem-greedy": ([GRAPHS, "at least 1/2"], family("example-1", "2/3", "5/9")),
    "example-1": (
        ["d <= 2", PASS],
        [
            {"depth": 1, "n": 3, "expected": 2, "ratio": F(2, 3)},
            {"depth": 2, "n": 9, "expected": 5, "ratio": F(5, 9)},
        ],
    ),
    "theorem-perfect": ([GRAPHS, "at least 5/9"], family("perfect-tight", 1, "5/9")[1:]),
    "perfect-infeasible": (["(1,3) or (1,4)"], [{"optimum": F(1, 8)}]),
    "lemma-ocs": (
        ["k <= 2: every star for k <= 2", "bits for k <= 2", "all 3 partner", "on 8 sequences"],
        [{"k": 1, "f": 1} | chances("1/2"), {"k": 2, "f": F(15, 16)} | chances("49/64")],
    ),
    "lemma-ocs-runs": (
        ["first 2 rounds: all 4 sequences", "all 3 partner patterns for k <= 2"],
        [
            {"runs": (1,)} | chances("1/2"),
            {"runs": (2,)} | chances("49/64"),
            {"runs": (1, 1), "bound": F(3, 4), "worst": F(49, 64), "tight": False},
        ],
    ),
    "theorem-main": (
        [GRAPHS, "at least 101/200", "Gamma = 49/97", "kmax = 7"],
        family("ocs-tight", "2/3", "5/9"),
    ),
    "ratio-tight": (
        ["exactly 49/97", "d <= 2"],
        [
            {"from": "below", "by": "the infinite LP", "ratio": F(49, 97)},
            {"from": "above", "by": "ocs-tight, depth 1", "ratio": F(2, 3)},
            {"from": "above", "by": "ocs-tight, depth 2", "ratio": F(5, 9)},
            {"from": "above", "by": "ocs-tight, the limit", "ratio": F(49, 97)},
        ],
    ),
}


@pytest.mark.parametrize("claim", list_claims(), ids=lambda claim: claim.id)
def test_what_a_claim_reports(claim):
    verdict = verify(claim.id)
    assert (verdict.id, verdict.evidence) == (claim.id, claim.evidence)
    assert (verdict.holds, verdict.counterexample) == (True, None)
    phrases, rows = REPORTS.get(claim.id, ([], verdict.rows))
    assert list(verdict.rows) == list(rows)
    for phrase in phrases:
        assert phrase in f"{verdict.statement} {verdict.scope}"
    assert bool(verdict.notes) == (claim.evidence == "certified")


# The claims that rest on each scheme, and the invariants that each of them needs.
EVERY = "x alpha objectives feasible duality"
NEEDS = {
    "Theorem 1": {
        "lemma-greedy-x": "x",
        "lemma-greedy-alpha": "alpha",
        "lemma-greedy-objectives": "objectives",
        "lemma-greedy-feasible": "feasible",
        "theorem-greedy": EVERY,
    },
    "Theorem 2": {
        "lemma-perfect-alpha": "x alpha",
        "lemma-perfect-objectives": "objectives",
        "lemma-perfect-feasible": "feasible",
        "theorem-perfect": EVERY,
    },
    "Theorem 3, infinite LP": {"theorem-main": EVERY},
    "Theorem 3, kmax = 7": {"theorem-main": EVERY},
}


@pytest.mark.parametrize("invariant", EVERY.split())
@pytest.mark.parametrize("name", NEEDS)
def test_a_broken_invariant_refutes_the_claims_that_need_it(monkeypatch, name, invariant):
    def survey(rule, scheme, options):
        broken = {invariant: Breach(Instance.of(((0,), (0, 1))), "planted")}
        return _survey.Survey(failures=broken if scheme.name == name else {})

    monkeypatch.setattr(_invariants, "survey", survey)
    monkeypatch.setattr(_invariants, "failed_arithmetic", lambda scheme: {})
    chain = "" if "kmax" in name else "objectives feasible duality"
    for claim, needs in (NEEDS[name] | {"lemma-primal-dual": chain}).items():
        verdict = verify(claim, size=1)
        assert verdict.holds == (invariant not in needs.split())
        if not verdict.holds:
            assert verdict.counterexample["reason"] == f"in the scheme of {name}, planted"
            assert verdict.counterexample["edges"] == [(1, 1), (2, 1), (2, 2)]


def test_a_step_that_fails_for_some_k_refutes_without_a_graph(monkeypatch):
    for module in (_invariants, _tightness):
        monkeypatch.setattr(module, "failed_arithmetic", lambda _: {"x": "planted", "alpha": "too"})
    assert verify("lemma-greedy-objectives").holds
    assert verify("lemma-greedy-alpha").counterexample["reason"].endswith("too")
    for claim in ("lemma-greedy-x", "ratio-tight"):
        assert verify(claim).counterexample["reason"].endswith("planted")


class MadeUp:
    """A scheme whose numbers have nothing to do with each other, so each condition shows."""

    ratio, balanced, finished = 1000, True, 4

    def randomized(self, p, k):
        return Update(1, 2, 4)

    def deterministic(self, p, k):
        return Update(8, 16, 32)

    def alpha(self, p, k):
        return {0: 50, 3: 100, 4: 200}[k]

    def alpha_certain(self, p):
        return 400


def test_the_conditions_are_those_of_the_induction():
    found = {}
    for invariant, _, value in _conditions(MadeUp(), {3: 700, 4: 300}.get, 3):
        found.setdefault(invariant, []).append(value)
    assert found == {
        "x": [-399, 399, -692, 692],
        "alpha": [50, -50, -98, 98, -284, 284],
        "objectives": [-6, 6, -40, 40],
        "feasible": [2, 4, 16, 32, -896, -768, -600, -800],
    }


@pytest.mark.parametrize(
    ("scheme", "extra", "fails"),
    [
        # With G = p(k) and H = p(k + 1), the corners have G = 0, H = 7G/16 and H = G/2.
        (InfiniteLpScheme(OCS), lambda p, k: p(k + 1) - p(k) * 7 / 16, False),
        (InfiniteLpScheme(OCS), lambda p, k: p(k) / 2 - p(k + 1), False),
        (InfiniteLpScheme(OCS), lambda p, k: 1 - p(k), False),
        (InfiniteLpScheme(OCS), lambda p, k: p(k + 1) - p(k) * 15 / 32, True),
        (InfiniteLpScheme(OCS), lambda p, k: p(k) * 15 / 32 - p(k + 1), True),
        (InfiniteLpScheme(OCS), lambda p, k: p(k) - p(1) / 99, True),
        (InfiniteLpScheme(OCS), lambda p, k: p(k) * (p(k) - 1), True),
        (PerfectScheme(), lambda p, k: 0, False),
        (PerfectScheme(), lambda p, k: k - 1, True),
        (PerfectScheme(), lambda p, k: -k, True),
    ],
)
def test_a_condition_must_hold_for_every_k(monkeypatch, scheme, extra, fails):
    def conditions(scheme, p, k):
        return [("x", "first", extra(p, k)), ("x", "second", extra(p, k))]

    monkeypatch.setattr("zadim_exact.verify._arithmetic._conditions", conditions)
    assert failed_arithmetic(scheme) == ({"x": "first"} if fails else {})


def test_the_counterexamples_of_lemmas_9_and_10():
    common = {"pairs": star(2), "element": 0, "selector": "independent"}
    common |= {"unselected": F(1, 4), "bound": F(15, 64)}
    for claim, more, rounds in [
        ("lemma-ocs", {}, "its 2 rounds"),
        ("lemma-ocs-runs", {"only_rounds": [1, 2], "runs": (2,)}, "the rounds [1, 2]"),
    ]:
        found = dict(verify(claim, selector="independent").counterexample)
        assert rounds in found.pop("reason")
        assert found == common | more | {"pairs": ((0, 1), (0, 1))}
    first = selector(initial=0)(lambda a, b, coins: (0, a, b))
    assert "its one round" in verify("lemma-ocs", selector=first).counterexample["reason"]
    assert "first round:" in verify("lemma-ocs-runs", k=1).scope


@pytest.mark.parametrize(("side", "chance"), [(0, "3/8"), (1, "5/8")])
def test_a_bias_that_only_the_stars_reach_is_reported_with_its_chance(side, chance):
    @selector(initial=(0, False))
    def rule(first, second, coins):
        pick = coins.flip()
        if (first, second)[side] == (1, True) and coins.flip():
            pick = 1 - side
        return pick, (first[0] + 1, first[1] or not pick), (second[0] + 1, second[1] or pick == 1)

    verdict = verify("lemma-ocs", selector=rule, rounds=1, gamma=0)
    found = dict(verdict.counterexample)
    assert f"chance {chance}, not 1/2" in found.pop("reason")
    pairs = ((0, 1), (2, 0) if side else (0, 2))
    assert found == {"pairs": pairs, "element": 2 * side, "only_rounds": [2], "selector": "rule"}
    assert "for 1 < k <= 2 the stars alone" in verdict.scope
    assert [row.get("covers") for row in verdict.rows] == [None, "star only"]


@pytest.mark.parametrize("claim", ["lemma-ocs", "lemma-ocs-runs"])
def test_a_shortcut_that_is_off_either_way_is_refuted(monkeypatch, claim):
    right = arcs.unselected
    for factor in (F(1, 2), 2):

        def wrong(*question, factor=factor):
            return {x: p * factor for x, p in right(*question).items()}

        with monkeypatch.context() as patch:
            patch.setattr(arcs, "unselected", wrong)
            found = dict(verify(claim).counterexample)
        assert f"chance {F(factor, 2)}, but running Algorithm 2 gives 1/2" in found.pop("reason")
        replay = {"pairs": star(1), "element": 0, "only_rounds": [1], "engine": "states"}
        assert found == replay | {"selector": "ocs", "unselected": F(1, 2)}


@pytest.mark.parametrize("long", [0, 1])
def test_both_long_sweeps_are_compared(monkeypatch, long):
    right, length = arcs.in_order_of_time, (4, 3)[long]
    monkeypatch.setattr(arcs, "in_order_of_time", lambda s, r: right(s, r) * (len(r) != length))
    assert len(verify("lemma-ocs").counterexample["pairs"]) == length


@pytest.mark.parametrize("vertex", [0, 1, 3])
def test_the_linear_pass_is_compared_for_every_vertex(monkeypatch, vertex):
    def spoilt(self, first, second):
        return tuple(self.unmatched[i] // 2 * (i != vertex) for i in (first, second))

    monkeypatch.setattr("zadim_exact._matching.chances.IndependentChances._randomized", spoilt)
    for claim in ("lemma-greedy-x", "example-1", "theorem-greedy"):
        found = verify(claim).counterexample
        assert f"vertex {vertex + 1} unmatched with chance 0, but" in found["reason"]
        assert (found["selector"], len(found["edges"])) == ("independent", 2)


def test_a_survey_keeps_the_smallest_graph_below_a_ratio():
    found = dict(verify("theorem-main", selector=odd.copy_of_ocs, ratio="0.8").counterexample)
    assert "this graph, of 3 edges" in found.pop("reason")
    assert found == {"ratio": F(3, 4), "selector": "copy_of_ocs", "edges": [(1, 1), (1, 2), (2, 1)]}
    found = verify("theorem-perfect", size=1, ratio="0.6").counterexample
    assert (found["family"], found["depth"], found["ratio"]) == ("ocs-tight", 2, F(5, 9))
    assert verify("theorem-greedy", ratio="0.52").counterexample["depth"] == 3


def test_a_family_that_the_limit_stopped_is_named(monkeypatch):
    monkeypatch.setitem(_survey.DEPTHS, "example-1", 9)
    assert "(--max-work stopped it), perfect" in verify("lemma-greedy-x", max_work=1600).scope


@pytest.mark.parametrize(
    ("options", "holds", "optimum"),
    [
        ({"kmax": "inf", "ratio": "49/97"}, True, "49/97"),
        ({"kmax": "inf", "ratio": "0.506"}, False, "49/97"),
        ({"kmax": "inf", "gamma": 0}, False, "1/2"),
        ({"kmax": 6}, False, "4523749/8957952"),
        ({"kmax": 6, "ratio": "4523749/8957952"}, True, "4523749/8957952"),
    ],
)
def test_lemma_11_compares_the_optimum(options, holds, optimum):
    verdict, kmax = verify("lemma-lp", **options), options["kmax"]
    ratio = F(options.get("ratio", "0.505"))
    assert verdict.rows == [{"kmax": kmax, "optimum": F(optimum), "ratio": ratio}]
    assert (verdict.holds, verdict.counterexample is None) == (holds, holds)
    assert ("infinite LP" in verdict.statement) == (kmax == "inf")
    assert len(verdict.notes) == 1 + (holds and kmax != "inf")
    if not holds:
        assert optimum in verdict.counterexample["reason"]
        assert ("--kmax inf decides" in verdict.counterexample["reason"]) == (kmax != "inf")


def test_lemma_11_needs_a_bound_that_stays_a_probability():
    with pytest.raises(InputError):
        verify("lemma-lp", gamma="0.26", kmax=1)


def test_table_1_as_printed_is_infeasible(monkeypatch):
    verdict = verify("table-1")
    assert [(row["k"], row["f"]) for row in verdict.rows] == [(k, f(k)) for k in range(8)]
    for row, (_, delta_alpha, beta) in zip(verdict.rows, _lp.TABLE_1, strict=True):
        assert (round(row["delta_alpha"], 8), round(row["beta"], 8)) == (F(delta_alpha), F(beta))
        gain = OCS(row["k"]) - OCS(row["k"] + 1)
        assert row["printed_excess"] == max(0, F(delta_alpha) + F(beta) / 2 - gain)
    assert "all 25 printed" in verdict.scope
    monkeypatch.setattr(_lp, "TABLE_1_RATIO", "0.5052")
    assert not verify("table-1").holds


@pytest.mark.parametrize(
    "options",
    [
        {"k": 0},
        {"rounds": 0},
        {"size": 0},
        {"kmax": -1},
        {"max_work": 0},
        {"ratio": 2},
        {"ratio": -1},
    ],
)
def test_an_option_out_of_range_is_refused(options):
    with pytest.raises(InputError, match=next(iter(options)).replace("_", "-")):
        verify("ratio-tight", **options)

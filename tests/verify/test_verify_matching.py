import json
from fractions import Fraction

import pytest
import selectors_for_tests as odd

from zadim_exact import LimitError, analyse_matching, list_claims, verify_claims
from zadim_exact._matching import chances
from zadim_exact._matching.instances import FAMILIES
from zadim_exact.verify import _tightness
from zadim_exact.verify._survey import small_graphs, small_optima


def test_every_claim_holds_with_the_evidence_that_the_table_names(zadim):
    run = zadim("verify", "all", "--json")
    found = [(c["id"], c["holds"], c["evidence"]) for c in run.json["claims"]]
    assert found == [(claim.id, True, claim.evidence) for claim in list_claims()]
    assert (run.code, len(found)) == (0, 18)
    assert "all 65,536 graphs of at most 4 by 4" in run.json["claims"][0]["scope"]


def test_groups_and_aliases():
    ids = [verdict.id for verdict in verify_claims("section-3", "lemma-2", size=2)]
    assert (ids[0], ids[-1], len(ids)) == ("lemma-greedy-x", "perfect-infeasible", 11)


def test_the_batched_optima_are_those_of_single_graphs():
    assert small_optima(3) == [analyse_matching(graph).optimum for graph in small_graphs(3)]


@pytest.mark.parametrize(
    ("claim", "options", "ratio"),
    [
        ("theorem-main", ["--ratio", "0.506"], "15727/31104"),
        ("theorem-main", ["--ratio", "0.5052"], None),
        ("theorem-main", ["--ratio", "0.8"], "3/4"),
        ("theorem-main", ["--selector", "independent"], "122/243"),
        ("theorem-main", ["--ratio", "0.5002", "--selector", "independent"], "3281/6561"),
        ("theorem-greedy", ["--ratio", "0.51"], "41/81"),
        ("theorem-perfect", ["--ratio", "0.56"], "5/9"),
        ("ratio-tight", ["--ratio", "0.51"], "31519/62208"),
    ],
)
def test_a_false_ratio_fails_with_a_graph_that_match_replays(zadim, claim, options, ratio):
    run = zadim("verify", claim, "--size", 2, *options, "--json")
    found = run.json["claims"][0]["counterexample"]
    flags = ["--selector", found["selector"], "--tie-break", found.get("tie_break", "smallest")]
    replay = zadim("match", "-", *flags, "--json", stdin=json.dumps(found))
    assert run.code == 1
    assert replay.json["ratio"] == found["ratio"] == (ratio or found["ratio"])
    assert Fraction(found["ratio"]) < Fraction(options[1] if "--ratio" in options else "0.505")


def test_a_ratio_just_too_high_is_never_passed():
    assert verify_claims("theorem-main", size=1, ratio="49/97")[0].holds
    with pytest.raises(LimitError, match="needs ocs-tight at depth 12"):
        verify_claims("theorem-main", size=1, ratio=Fraction(49, 97) + Fraction(1, 10**30))


def test_a_small_kmax_does_not_refute_the_theorem():
    (verdict,) = verify_claims("theorem-main", size=2, kmax=6)
    assert verdict.holds
    assert "reach only 4523749/8957952" in verdict.notes[0]


@pytest.mark.parametrize("rule", [odd.copy_of_ocs, "semi"])
def test_another_selector_holds_by_a_proof(monkeypatch, rule):
    monkeypatch.setattr("zadim_exact.verify._survey.DEPTHS", {"ocs-tight": 2})
    (verdict,) = verify_claims("theorem-main", size=2, selector=rule)
    assert (verdict.holds, verdict.evidence) == (True, "certified")
    assert verdict.scope.startswith("every graph, by a proof of the ratio")


def test_another_selector_fails_by_a_graph(monkeypatch):
    monkeypatch.setattr("zadim_exact.verify._survey.DEPTHS", {"ocs-tight": 5})
    (verdict,) = verify_claims("theorem-main", size=2, selector=odd.follower)
    assert (verdict.holds, verdict.evidence) == (False, "exhaustive")


@pytest.mark.parametrize(
    ("rule", "why"), [("improved:1/100", "the proof found reaches only"), (odd.tires, "16 states")]
)
def test_graphs_alone_give_no_verdict(monkeypatch, rule, why):
    monkeypatch.setattr("zadim_exact.verify._survey.DEPTHS", {"ocs-tight": 2})
    with pytest.raises(LimitError, match=f"decides nothing.*{why}"):
        verify_claims("theorem-main", size=2, selector=rule)


def test_ratio_tight_needs_both_sides(monkeypatch):
    (verdict,) = verify_claims("ratio-tight")
    assert verdict.rows[0]["ratio"] == verdict.rows[-1]["ratio"] == Fraction(49, 97)
    assert not verify_claims("ratio-tight", ratio="0.505")[0].holds
    monkeypatch.setattr(_tightness, "tight_limit", lambda: Fraction(50, 97))
    assert not verify_claims("ratio-tight")[0].holds


@pytest.mark.parametrize(
    ("claim", "model"),
    [("example-1", chances.IndependentChances), ("ratio-tight", chances.OcsChances)],
)
def test_a_family_is_run_and_not_assumed(monkeypatch, claim, model):
    monkeypatch.setattr(model, "_randomized", lambda self, first, second: (0, 0))
    monkeypatch.setattr("zadim_exact.verify._linear_pass._graphs", list)
    (verdict,) = verify_claims(claim)
    assert (verdict.holds, verdict.counterexample["depth"]) == (False, 1)


def test_five_by_five_is_refused():
    with pytest.raises(LimitError, match="--size"):
        verify_claims("lemma-2", size=5)


def test_lemma_1_fails_if_the_duals_do_not_pay_for_the_optimum(monkeypatch):
    monkeypatch.setattr("zadim_exact.verify._survey.small_optima", lambda size: [0, 3])
    (verdict,) = verify_claims("lemma-1", size=1)
    assert not verdict.holds
    assert "below Gamma times OPT = 3" in verdict.counterexample["reason"]


def test_theorem_2_fails_if_the_papers_graph_is_not_tight(monkeypatch):
    easy = FAMILIES["perfect-tight"]._replace(rows=lambda depth: iter([[1]]))
    monkeypatch.setitem(FAMILIES, "perfect-tight", easy)
    (verdict,) = verify_claims("theorem-2", size=1)
    assert not verdict.holds
    assert "not 5/9" in verdict.counterexample["reason"]


def test_the_summary_marks_a_claim_that_ignored_a_flag(zadim):
    out = zadim("verify", "lemma-lp", "table-1", "--gamma", "1/15").out
    assert "table-1: holds, without --gamma (certified)" in out
    assert "lemma-lp: holds (certified)" in out


@pytest.mark.parametrize(
    ("rule", "options"),
    [("ocs", {"ratio": "0.8"}), ("independent", {"ratio": "1/2"}), ("independent", {})],
)
def test_kmax_is_used_wherever_there_are_duals(rule, options):
    (verdict,) = verify_claims("theorem-main", size=1, kmax=2, selector=rule, **options)
    assert "the duals of kmax = 2" in verdict.scope
    assert "kmax = 2 alone reach only" in verdict.notes[0]


def test_kmax_is_named_as_unused_without_duals(zadim, monkeypatch):
    monkeypatch.setattr("zadim_exact.verify._survey.DEPTHS", {"ocs-tight": 2})
    options = ["--size", 1, "--selector", "semi:1", "--ratio", "0.4", "--kmax", 3, "--k", 2]
    assert "holds, without --kmax, --k " in zadim("verify", "theorem-main", *options).out

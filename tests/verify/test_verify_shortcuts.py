"""`verify all` fails when a shortcut and the selector that it stands for part ways."""

import json

import pytest
from selectors_for_tests import ocs

from zadim_exact._matching.chances import OcsChances
from zadim_exact._probability import arcs
from zadim_exact._probability.ordering import narrow_order
from zadim_exact._probability.sequence import PairSequence
from zadim_exact.verify import _arcs_formula, _linear_pass
from zadim_exact.verify._survey import DEPTHS


@pytest.fixture
def failures(zadim, monkeypatch):
    """The counterexamples of a small `verify all`, which must exit 1."""
    for family in DEPTHS:
        monkeypatch.setitem(DEPTHS, family, 2)

    def run():
        result = zadim("verify", "all", "--size", 1, "--k", 2, "--rounds", 1, "--json")
        assert result.code == 1
        return {c["id"]: c["counterexample"] for c in result.json["claims"] if not c["holds"]}

    return run


@pytest.mark.parametrize("forgetful", [{"oblivious"}, {"adaptive"}, {"oblivious", "adaptive"}])
def test_a_partners_state_that_is_not_reset(failures, zadim, monkeypatch, forgetful):
    def step(first, second, coins):
        adaptive, m, ell = coins.flip(), coins.flip(), coins.flip()
        before, after = (first, second), ["unknown", "unknown"]
        if ("adaptive" if adaptive else "oblivious") in forgetful:
            after[1 - m] = before[1 - m]
        if not adaptive:
            after[m] = "matched" if m == ell else "unmatched"
        elif before[m] != "unknown":
            ell = 1 - m if before[m] == "matched" else m
        return ell, *after

    monkeypatch.setitem(vars(ocs), "step", step)
    found = failures()
    assert {"lemma-ocs", "lemma-ocs-runs", "theorem-main", "ratio-tight"} <= found.keys()
    wrong = found["lemma-ocs"]
    replay = zadim("prob", "-", "--engine", wrong["engine"], "--json", stdin=json.dumps(wrong))
    assert replay.json["unselected"][str(wrong["element"])] == wrong["unselected"]


def spoil_the_sum(monkeypatch, keep):
    right = arcs._matching_sum
    monkeypatch.setattr(arcs, "_matching_sum", lambda k, edges: right(k, keep(edges)))


def spoil_the_reordering(monkeypatch, keep):
    def reorder(k, edges):
        plan = narrow_order(k, edges)
        return plan if plan.arcs is edges else plan._replace(arcs=keep(plan.arcs))

    monkeypatch.setattr(arcs, "narrow_order", reorder)


def at_most_open(width):
    def keep(edges):
        kept = []
        for tail, head in sorted(edges):
            if sum(end > tail for _, end in kept) < width:
                kept.append((tail, head))
        return kept

    return keep


@pytest.mark.parametrize(
    ("spoil", "keep"),
    [
        pytest.param(spoil_the_sum, lambda e: list(set(e)), id="no parallel arcs"),
        pytest.param(spoil_the_sum, lambda e: [(t, h) for t, h in e if h - t < 64], id="64 bits"),
        pytest.param(spoil_the_sum, at_most_open(10), id="wide only"),
        pytest.param(spoil_the_reordering, lambda e: e[1:], id="reordered only"),
        pytest.param(spoil_the_reordering, lambda e: list(set(e)), id="reordered and parallel"),
    ],
)
def test_a_wrong_arcs_sweep(failures, monkeypatch, spoil, keep):
    monkeypatch.setattr(_linear_pass, "_graphs", list)  # These faults cannot show there.
    spoil(monkeypatch, keep)
    found = failures()
    assert found.keys() == {"lemma-ocs", "lemma-ocs-runs"}
    assert all("arcs engine" in wrong["reason"] and wrong["pairs"] for wrong in found.values())


def test_the_wide_sequences_are_reordered():
    for pairs in _arcs_formula.long_sequences()[:3]:
        edges = arcs.arcs_among(PairSequence(pairs), range(len(pairs)))
        assert narrow_order(len(pairs), edges).arcs != edges


def test_the_tangled_sequence_is_put_off():
    pairs = _arcs_formula.tangled_sequence()
    edges = arcs.arcs_among(PairSequence(pairs), range(len(pairs)))
    assert narrow_order(len(pairs), edges).cost > arcs._SWEPT_AT_ONCE


@pytest.mark.parametrize("forgotten", [(0, 1), (1,)], ids=["both partners", "the second's"])
def test_a_linear_pass_that_misses_repeated_pairs(failures, monkeypatch, forgotten):
    right = OcsChances._randomized

    def forgetful(self, *pair):
        before = list(self._partner)
        after = right(self, *pair)
        for side in forgotten:
            self._partner[pair[side]] = before[pair[side]]
        return after

    monkeypatch.setattr(OcsChances, "_randomized", forgetful)
    found = failures()
    assert found.keys() == {"lemma-primal-dual", "theorem-main", "ratio-tight"}
    assert all("linear pass" in wrong["reason"] and wrong["edges"] for wrong in found.values())

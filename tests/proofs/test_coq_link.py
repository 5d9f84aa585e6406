"""Coq confirms that its model is the code that runs."""

import random
import re
import shutil
import subprocess
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from selectors_for_tests import follower

from zadim_exact import analyse_matching, f, list_claims, load_selector, unselected_probabilities
from zadim_exact._selection.coins import ScriptedCoins

PROOFS = Path(__file__).parents[2] / "proofs"
BOOL = "false", "true"


@pytest.fixture(scope="module")
def coq_accepts(program, tmp_path_factory):
    coqc, folder = program("coqc", "coq"), tmp_path_factory.mktemp("coq")

    def compile_(name):
        return subprocess.run(
            [coqc, "-Q", ".", "Zadim", name], cwd=folder, capture_output=True, text=True
        )

    shutil.copy(PROOFS / "Statements.v", folder)
    compile_("Statements.v").check_returncode()

    def accepts(goals):
        proved = (f"Goal {goal}.\nProof. vm_compute. reflexivity. Qed." for goal in goals)
        (folder / "Link.v").write_text(
            "\n".join(["From Zadim Require Import Statements.", *proved])
        )
        result = compile_("Link.v")
        # Any other failure, a syntax error say, must not pass for a refutation.
        assert result.returncode == 0 or "Unable to unify" in result.stderr, result.stderr
        return result.returncode == 0

    return accepts


def transition_goals(rule):
    states = ["unknown", "matched", "unmatched"]
    assert rule.initial == states[0]
    goals = []
    for first, second, *bits in product(states, states, (0, 1), (0, 1), (0, 1)):
        coins = ScriptedCoins(bits)
        pick, *after = rule(first, second, coins)
        # Three fair bits and no new state: the table is complete.
        assert coins.asked == [2, 2, 2]
        assert set(after) <= set(states)
        given = " ".join([first.title(), second.title(), *(BOOL[bit] for bit in bits)])
        goals.append(f"ocs_round {given} = ({BOOL[pick]}, {after[0].title()}, {after[1].title()})")
    return goals


def test_the_shipped_selector_is_the_model(coq_accepts):
    goals = transition_goals(load_selector("ocs"))
    assert len(goals) == 72
    assert coq_accepts(goals)


def test_a_changed_selector_is_not(coq_accepts):
    assert not coq_accepts(transition_goals(follower))


def coq(value):
    if isinstance(value, Fraction):
        return f"({value.numerator} # {value.denominator})"
    return f"[{'; '.join(map(coq, value))}]" if isinstance(value, list) else str(value)


def size_goals(graph, tie_break, error=0):
    for name, rule in [
        ("expected_ocs", "ocs"),
        ("expected_coins", "independent"),
        ("perfect_value", "perfect"),
    ]:
        expected = analyse_matching(graph, selector=rule, tie_break=tie_break).expected + error
        yield f"{name} {tie_break}_first {coq(graph)} == {coq(expected)}"


def test_expected_sizes_agree_on_generated_graphs(coq_accepts):
    generator, goals = random.Random(1), []
    for _ in range(40):
        offline = range(generator.randint(2, 6))
        graph = [generator.choices(offline, k=generator.randint(0, 9)) for _ in range(4)]
        goals += size_goals(graph, generator.choice(["smallest", "largest"]))
    assert coq_accepts(goals)


def test_a_wrong_expected_size_is_rejected(coq_accepts):
    assert not coq_accepts(size_goals([[0, 1], [0, 1]], "smallest", Fraction(1, 64)))


def test_probabilities_and_f_agree(coq_accepts):
    generator, goals = random.Random(2), [f"f {k} == {coq(f(k))}" for k in range(9)]
    for _ in range(15):
        pairs = [(0, 1), *(tuple(generator.sample(range(3), 2)) for _ in range(3))]
        rounds = generator.sample(range(4), 3)
        never = unselected_probabilities(pairs, only_rounds=[t + 1 for t in rounds])[0]
        goals.append(f"chance_picked {coq(pairs)} 0 {coq(rounds)} == {coq(1 - never)}")
    assert coq_accepts(goals)


def test_each_named_theorem_is_stated_proved_and_audited():
    audited = re.search(r"^THEOREMS := (.*)", (PROOFS / "Makefile").read_text(), re.M)[1].split()
    named = {claim.coq for claim in list_claims()} - {None}
    assert named == set(audited) - {"output_is_matching"}
    for name in named:
        assert f"Theorem {name} : {name}_statement." in (PROOFS / "Main.v").read_text()

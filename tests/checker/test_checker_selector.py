"""The kind `selector`: valid proofs, a forgery for each rule, and the plain definition."""

import json
import random
from collections import Counter
from fractions import Fraction as F
from itertools import permutations, product

import pytest
from corruption import GONE, HEADER, changed, example_in, fixture, reason, written

from zadim_exact import checker

CREDIT, ASYMMETRIC = fixture("selector"), fixture("selector-asymmetric")
EXAMPLE = example_in("selector-certificates.md")


def same_everywhere(n, *moves):
    return [[list(moves)] * n] * n


FAIR = same_everywhere(1, [0, 0, 0, "1/2"], [1, 0, 0, "1/2"])
# A fair pick. Then one of the two gets state 1 if it won and 2 if it lost, and the other gets 0.
NOTES = same_everywhere(3, [0, 1, 0, "1/4"], [0, 0, 2, "1/4"], [1, 2, 0, "1/4"], [1, 0, 1, "1/4"])


def edge(to, factor, weight=None, second=None, **more):
    """`weight` bounds Step(1 1) by a constant. Other left sides are written as F1_h0."""
    first = {"F0 h0": {"F0 h0": weight or factor}}
    first |= {name.replace("_", " "): right for name, right in more.items()}
    return {"to": to, "factor": factor, "first": first, "second": second}


def node(counted, skipped=None, n=1, **changes):
    lists = {"potentials": [["1"] * n], "costs": ["1"], "signs": []}
    return lists | {"counted": counted, "skipped": skipped} | changes


def proof(*classes, n=1, others=(), **changes):
    others = {"h0 h0": {"h0 h0": "1"}, **dict(others)}
    return {"potentials": [["1"] * n], "signs": [], "others": others, "classes": classes} | changes


COIN = proof(node(edge(0, "1/2"), edge(0, "1")))


def claiming(first, table=FAIR, runs=None, ocs=None):
    """The certificate with the claims that follow from `first`, if its rules hold."""
    classes, q, scale, p = first["classes"], 0, 1, [F(1)]
    while len(p) < 2 or classes[q]["counted"]["to"] != q:
        scale *= F(classes[q]["counted"]["factor"])
        q = classes[q]["counted"]["to"]
        p.append(scale * F(classes[q]["costs"][0]))
    tail = F(classes[q]["counted"]["factor"])
    claims = {"unselected": p, "tail": tail, "beta": [F(0)] * len(p), "ratio": "0", "ocs": ocs}
    selector = {"kind": "selector", "states": ["a"] * len(table), "table": table}
    return written(HEADER | selector | claims | {"first": first, "runs": runs})


def chance_lost(table, pairs, counted):
    """By the definition: the chance that element 0 is picked in none of these rounds."""
    worlds = {(0,) * (1 + max(map(max, pairs))): F(1)}
    for number, pair in enumerate(pairs):
        later = Counter()
        for states, chance in worlds.items():
            for pick, *new, p in table[states[pair[0]]][states[pair[1]]]:
                if number not in counted or pair[pick] != 0:
                    after = dict(enumerate(states)) | dict(zip(pair, new, strict=True))
                    later[tuple(after.values())] += chance * F(p)
        worlds = later
    return sum(worlds.values())


def test_the_statement():
    assert checker.check(CREDIT) == (
        "On every fixed sequence of pairs, the selector with the certificate's table (states: 3, "
        "SHA-256 38d86f763e191ea1dc7c114c6adfb0e34d8f5263caa95aea5feece7e81154a6f) picks an "
        "element in none of its first k rounds with chance at most p(k), where p(1) = 1/2, "
        "p(2) = 101/496, p(3) = 1313/15872. By the argument of Theorem 3, two-choice greedy with "
        "it has a ratio of at least 5021/9765 (0.5141833077...) on every unweighted graph. It is a "
        "gamma-OCS, with the bound 2^-k (1-gamma)^(k-1) for each run of k rounds, for "
        "gamma = 23/124 (0.1854838709...)."
    )
    assert checker.check(changed(CREDIT, {"states": ["P = NP"] * 3})) == checker.check(CREDIT)


def test_an_asymmetric_selector_with_both_kinds_of_signs():
    assert checker.check(ASYMMETRIC).endswith("for gamma = 1/48.")


def test_the_example_in_the_specification():
    statement = checker.check(EXAMPLE)
    assert "p(1) = 3/4, p(2) = 9/16. " in statement
    assert statement.endswith("at least 1/3 on every unweighted graph. No gamma is claimed.")
    assert chance_lost(json.loads(EXAMPLE)["table"], [(1, 2), (0, 1)], [1]) == F(3, 4)


def test_a_bound_is_never_shown_rounded_down():
    factor = F(1, 2) + F(1, 10**12)
    data = claiming(proof(node(edge(0, factor))))
    assert "p(1) <= 0.5000000001, p(2) <= 0.2500000001. " in checker.check(data)
    factor = F(10**12 - 2, 10**12 - 1)
    assert f"p(1) = {factor}, " in checker.check(claiming(proof(node(edge(0, factor)))))


def test_only_the_first_values_are_shown():
    chain = proof(*(node(edge(min(q + 1, 7), "1/2")) for q in range(8)))
    assert "where p(1) = 1/2, p(2) = 1/4, p(3) = 1/8, p(4) = 1/16. " in checker.check(
        claiming(chain)
    )


@pytest.mark.parametrize("data", [CREDIT, ASYMMETRIC], ids=["credit", "asymmetric"])
def test_what_is_proved_is_true_of_short_sequences(data):
    certificate, rng = json.loads(data), random.Random(1)
    p, gamma = list(map(F, certificate["unselected"])), F(certificate["ocs"])
    p += [p[-1] * F(certificate["tail"]) ** k for k in range(1, 4)]
    for _ in range(15):
        pairs = rng.choices(list(permutations(range(3), 2)), k=4)
        own = [number for number, pair in enumerate(pairs) if 0 in pair]
        assert chance_lost(certificate["table"], pairs, own) <= p[len(own)]
        if run := own[1:]:
            bound = (1 - gamma) ** (len(run) - 1) / 2 ** len(run)
            assert chance_lost(certificate["table"], pairs, run) <= bound


FAIR_LOOP = node(edge(1, "1/2"))
OWED = json.loads(EXAMPLE)["table"]


def owed_forgery(weight):
    """The example, with the claim that an element is owed a pick a quarter of the time."""
    counted = edge(0, "5/8", F0_h0={"F0 h0": "1/2", "F0 h1": "1/8"})
    others = {"h0 h1": {"h0 h0": weight}, "h1 h0": {"h0 h0": weight}}
    lists = proof(node(counted, n=2), others=others, potentials=[["1", "1"], ["0", "4"]])
    return claiming(lists, OWED)


# Each breaks one rule alone, and would prove a p(k) that some sequence exceeds.
FALSE_BOUNDS = {
    "class 0, counted, i first, F0 h0: the inequality fails at the states (0, 0)": claiming(
        proof(node(edge(0, "1/4")))
    ),
    "i first, F0 h0: the inequality fails": claiming(proof(node(edge(0, "0") | {"first": {}}))),
    "i second, F0 h0: the inequality fails": claiming(
        proof(node(edge(0, "1/2"))), same_everywhere(1, [0, 0, 0, "1"])
    ),
    "counted, i first, F0 h0: the inequality": claiming(
        proof(node(edge(0, "1/2"))), same_everywhere(1, [1, 0, 0, "1"])
    ),
    "counted, i second, F0 h0: the inequality": claiming(
        proof(node(edge(0, "1/4", second={}))),
        same_everywhere(1, [0, 0, 0, "3/4"], [1, 0, 0, "1/4"]),
    ),
    "class 1, counted, i first, F0 h0: the inequality": claiming(
        proof(node(edge(1, "1/2")), node(edge(1, "1/4")))
    ),
    "F0 h0: the right side costs too much": claiming(proof(node(edge(0, "1/4", "1/2")))),
    "class 0, counted, i first, F0 h0: the right side costs": claiming(
        proof(node(edge(1, "1/2")), node(edge(1, "1/2"), costs=["1/2"]))
    ),
    "class 1, counted, i first, F0 h0: the right side costs": claiming(
        proof(node(edge(1, "1/4", "1/2")), node(edge(2, "1/2"), costs=["2"]), node(edge(2, "1/2")))
    ),
    "others, h0 h1: the right side costs too much": owed_forgery("2"),
    "others, h0 h1: the inequality fails": owed_forgery("1"),
    "the weight of y0 s0 is negative": claiming(
        proof(node(edge(0, "0", F0_h0={"y0 s0": "-1/2"}), signs=[["-1"]]))
    ),
    "class 0: y0 starts above 0": claiming(
        proof(node(edge(0, "0", F0_h0={"y0 s0": "1"}, y0_s0={"y0 s0": "1"}), signs=[["1"]]))
    ),
    "first: z0 starts above 0": claiming(
        proof(
            node(edge(0, "0", F0_h0={"s0 z0": "1"}, s0_z0={"s0 z0": "1"})),
            signs=[["1"]],
            others={"z0 s0": {"z0 s0": "1"}, "s0 z0": {"s0 z0": "1"}},
        )
    ),
    "class 0: F1 starts above its cost": claiming(
        proof(
            node(
                edge(1, "1/4", F0_h0={"F1 h0": "1/4"}), potentials=[["1"], ["2"]], costs=["1"] * 2
            ),
            FAIR_LOOP,
        )
    ),
    "class 1: F0 must be the constant 1": claiming(
        proof(node(edge(1, "1/4")), node(edge(1, "1/2"), potentials=[["1/2"]]))
    ),
    "first: h0 must be the constant 1": claiming(proof(node(edge(0, "0")), potentials=[["0"]])),
    "y0 s0: F0 h0 is not a free term": claiming(
        proof(
            node(edge(1, "1/2", y0_s0={"F0 h0": "1/2"})),
            node(edge(1, "0", F0_h0={"y0 s0": "1"}, y0_s0={"y0 s0": "1"}), signs=[["1"]]),
        )
    ),
    "class 0, counted, i first, y0 s0: the inequality fails": claiming(
        proof(
            node(edge(1, "1/2")),
            node(edge(1, "0", F0_h0={"y0 s0": "1"}, y0_s0={"y0 s0": "1"}), signs=[["1"]]),
        )
    ),
    "has the unknown 'y0 s0'": claiming(  # The sign is one of the class after the round.
        proof(
            node(edge(1, "0", F0_h0={"y0 s0": "1"}, y0_s0={"y0 s0": "1"})),
            node(edge(1, "1/2", y0_s0={"y0 s0": "1"}), signs=[["1"]]),
        )
    ),
    "p(1) is not the value proved": changed(claiming(COIN), {"unselected/1": "1/4"}),
    "p(2) is not the value proved": changed(CREDIT, {"unselected/2": "1/8"}),
    "tail is not the loop's factor": changed(claiming(COIN), {"tail": "1/4"}),
}


@pytest.mark.parametrize("message", FALSE_BOUNDS)
def test_forged_bounds(message):
    assert message in reason(FALSE_BOUNDS[message])
    certificate = json.loads(FALSE_BOUNDS[message])
    p = list(map(F, certificate["unselected"]))
    p.append(p[-1] * F(certificate["tail"]))
    witnesses = [[(0, 1)], [(1, 0)], [(0, 1), (0, 2)], [(1, 2), (0, 1)]]
    assert any(
        chance_lost(certificate["table"], pairs, range(2)) > p[sum(0 in pair for pair in pairs)]
        for pairs in witnesses
    )


def runs(*classes, ocs="0"):
    return claiming(COIN, runs=proof(*classes), ocs=ocs)


SKIP = edge(0, "1")
# A fair coin is no gamma-OCS for any gamma > 0. Each of these breaks one rule alone.
FALSE_GAMMAS = {
    "ocs is not the value proved": runs(node(edge(0, "1/2"), SKIP), ocs="1/10"),
    "ocs is claimed, but runs is null": claiming(COIN, ocs="1/10"),
    "runs, class 0, counted, i first, F0 h0: the inequality": runs(
        node(edge(0, "1/4"), SKIP), ocs="1/2"
    ),
}


@pytest.mark.parametrize("message", FALSE_GAMMAS)
def test_forged_gammas(message):
    assert message in reason(FALSE_GAMMAS[message])


def rigged(n):
    """Fair until both have had n - 1 rounds. Then the first candidate wins."""
    last = n - 1
    table = [
        [[[pick, min(s + 1, last), min(t + 1, last), "1/2"] for pick in (0, 1)] for t in range(n)]
        for s in range(n)
    ]
    table[last][last] = [[0, last, last, "1"]]
    return table


def test_a_selector_that_is_rigged_in_the_ninth_round():
    fair = proof(node(edge(0, "1/2"), SKIP, n=9), n=9)
    assert "fails at the states (8, 8)" in reason(claiming(fair, rigged(9), fair, "0"))


def noted(y=(), z=(), table=NOTES):
    return claiming(proof(node(edge(0, "1/2"), n=3, signs=y), n=3, signs=z), table)


def moving(first, second):
    return same_everywhere(3, [0, first, second, "1/2"], [1, first, second, "1/2"])


def test_true_signs():
    # After a lost round, i is never the winner, nor its partner the loser.
    assert checker.check(noted(y=[["0", "1", "-1"]], z=[["0", "-1/2", "1/2"], ["0", "0", "0"]]))


LATE = [node(edge(1, "1/2"), edge(2, "1")), node(edge(1, "1/2"), edge(1, "1"))]
BROKEN_RULES = [
    # Signs
    (noted(y=[["0", "-1", "1"]]), "i first, y0 s0: the inequality fails"),
    (noted(z=[["0", "1", "-1"]]), "i first, s0 z0: the inequality fails"),
    (noted(z=[["0", "1", "0"]], table=moving(1, 2)), "others, z0 s2: the inequality fails"),
    (noted(z=[["0", "1", "0"]], table=moving(0, 1)), "others, s0 z0: the inequality fails"),
    (noted(y=[["0"] * 3, ["1/9", "0", "0"]]), "y1 starts above 0"),
    (changed(ASYMMETRIC, {"first/others/z0 s0": {"h0 h0": "0"}}), "h0 h0 is not a free term"),
    # Lists
    (claiming(COIN | {"potentials": [["1"], ["3/2"]]}), "h1 starts above its cost"),
    (claiming(COIN | {"potentials": [["1"], ["-1"]]}), "h1 has a negative value"),
    (claiming(COIN | {"potentials": [["-1"]]}), "h0 has a negative value"),
    (claiming(COIN | {"potentials": []}), "h0 must be the constant 1"),
    *(
        (changed(CREDIT, {f"runs/classes/3/potentials/2/{s}": "-1"}), "F2 has a negative value")
        for s in range(3)
    ),
    *(
        (changed(CREDIT, {f"runs/classes/3/potentials/0/{s}": "2"}), "must be the constant 1")
        for s in range(3)
    ),
    (changed(CREDIT, {"runs/classes/3/costs/2": "-1/2"}), "a cost is negative"),
    (changed(CREDIT, {"runs/classes/0/costs/0": "1/2"}), "F0 starts above its cost"),
    (changed(CREDIT, {"runs/classes/3/costs/2": GONE}), "costs must have 3"),
    (changed(CREDIT, {"first/potentials/1/2": GONE}), "h1 must have 3"),
    (changed(CREDIT, {"first/potentials/1": ["1"] * 4}), "h1 must have 3"),
    (changed(CREDIT, {"first/signs": None}), "signs must be of type list"),
    (changed(CREDIT, {"first/costs": ["9", "9"]}), "unknown 'costs'"),
    (changed(CREDIT, {"first/classes/1/costs": GONE}), "lacks 'costs'"),
    (changed(CREDIT, {"first/classes": []}), "has no class"),
    # Edges
    (changed(CREDIT, {"first/classes/2/counted/factor": "-1/2"}), "the factor is negative"),
    (changed(CREDIT, {"first/classes/2/counted/to": 3}), "to is out of range"),
    (changed(CREDIT, {"first/classes/2/counted/to": -1}), "to is out of range"),
    (changed(CREDIT, {"first/classes/0/counted/to": True}), "of type int"),
    (changed(CREDIT, {"first/classes/2/counted": None}), "of type dict"),
    (changed(CREDIT, {"first/classes/2/counted/second": GONE}), "lacks 'second'"),
    (changed(CREDIT, {"first/classes/2/counted/first": None}), "of type dict"),
    (changed(CREDIT, {"first/classes/2/counted/first/h0 F0": {}}), "unknown 'h0 F0'"),
    (changed(CREDIT, {"first/classes/2/counted/first/F0 h0/s0 s0": "1"}), "unknown 's0 s0'"),
    (changed(CREDIT, {"first/others/h1 h1": GONE}), "others, h1 h1: the inequality fails"),
    (changed(CREDIT, {"first/others/h0 h0": GONE}), "first, others, h0 h0: the inequality"),
    (changed(CREDIT, {"runs/others/h0 h0": GONE}), "runs, others, h0 h0: the inequality"),
    (changed(CREDIT, {"runs/classes/3/skipped/first/F3 h1": GONE}), "F3 h1: the inequality"),
    (changed(ASYMMETRIC, {"runs/classes/1/counted/second": None}), "i second, F0 h0: the ineq"),
    (runs(node(edge(0, "1/2"), edge(0, "1/2"))), "skipped, i first, F0 h0: the inequality"),
    (runs(node(edge(0, "1/2"), edge(0, "1", second={}))), "skipped, i second, F0 h0: the ineq"),
    # The table
    (claiming(proof(node(edge(0, "1/4"))), same_everywhere(1, [0, 0, 0, "1/4"])), "sum to 1"),
    (changed(CREDIT, {"table/2/2/3/3": "1/2"}), "table[2][2] do not sum to 1"),
    (changed(CREDIT, {"table/0/0": []}), "table[0][0] do not sum to 1"),
    (claiming(COIN, same_everywhere(1, *FAIR[0][0], [0, 0, 0, "0"])), "is not positive"),
    (claiming(COIN, same_everywhere(1, [0, 0, 0, "2"], [1, 0, 0, "-1"])), "is not positive"),
    (claiming(proof(node(edge(0, "0"))), same_everywhere(1, [2, 0, 0, "1"])), "a pick in"),
    (changed(CREDIT, {"table/1/2/0/1": 3}), "a state in table[1][2] is out of range"),
    (changed(CREDIT, {"table/1/2/0/2": -1}), "a state in table[1][2] is out of range"),
    (changed(CREDIT, {"table/1/2/0/3": GONE}), "must have 4"),
    (changed(CREDIT, {"table/2": GONE}), "table must have 3"),
    (changed(CREDIT, {"table/2/2": GONE}), "table[2] must have 3"),
    (changed(CREDIT, {"states": []}), "one or more strings"),
    (changed(CREDIT, {"states/1": 1}), "one or more strings"),
    (changed(CREDIT, {"gamma": "1"}), "unknown 'gamma'"),
    # First rounds
    (changed(claiming(COIN), {"unselected": ["1"], "beta": ["0"]}), "must give p(0) and p(1)"),
    (changed(claiming(COIN), {"unselected/0": "2", "beta/0": "1", "ratio": "1"}), "p(0) and"),
    (changed(claiming(COIN), {"unselected/0": "1/2"}), "p(0) and"),
    (changed(claiming(COIN), {"first/classes/0/costs/0": "2"}), "p(0) and"),
    (
        changed(claiming(COIN), {"first/classes/0/costs/0": "2", "unselected": ["2", "1"]}),
        "p(0) and",
    ),
    (changed(claiming(COIN), {"unselected/1": "3/4"}), "p(1) is not the value"),
    (claiming(proof(node(edge(1, "3/2")), FAIR_LOOP)), "p(1) exceeds p(0)"),
    (claiming(proof(node(edge(1, "1/2")), node(edge(2, "3/2")), node(edge(2, "1")))), "exceeds"),
    (claiming(proof(node(edge(1, "1/2")), node(edge(1, "3/2")))), "tail exceeds 1"),
    (changed(claiming(COIN), {"tail": "3/4"}), "tail is not the loop's factor"),
    (changed(CREDIT, {"unselected/2": GONE, "beta/2": GONE}), "class 1, where unselected ends"),
    (
        changed(
            claiming(proof(node(edge(1, "1/2")), FAIR_LOOP)), {"first/classes/1/counted/to": 0}
        ),
        "must loop to itself",
    ),
    # The ratio. No algorithm with fair coins beats 1/2.
    (changed(claiming(COIN), {"ratio": "3/5"}), "ratio is not the value"),
    (changed(CREDIT, {"beta/2": "1920/17360"}), "row gain_2"),
    (changed(CREDIT, {"ratio": "1/2"}), "ratio is not the value"),
    (changed(claiming(COIN), {"beta": ["51/100", "1/4"], "ratio": "51/100"}), "row gain_0"),
    (changed(claiming(COIN), {"beta": ["3/5", "2/5"], "ratio": "3/5"}), "row gain_1"),
    (changed(claiming(COIN), {"beta": ["0", "1/8"]}), "beta(1) must lie between"),
    (changed(claiming(COIN), {"beta": ["0", "-1/8"]}), "beta(1) must lie between"),
    (changed(claiming(COIN), {"beta": ["0"]}), "beta must have 2"),
    # Gamma
    (changed(CREDIT, {"ocs": "1/6"}), "ocs is not the value"),
    (changed(CREDIT, {"ocs": "3/16"}), "ocs is not the value"),
    (changed(CREDIT, {"ocs": None}), "ocs must be of type str"),
    (runs(node(edge(0, "1/2"))), "class 0 of runs lacks a skipped edge"),
    (runs(node(edge(0, "1/2"), edge(0, "3/2"))), "skipped factor above 1"),
    (runs(node(edge(0, "3/5"), SKIP), ocs="-1/5"), "a factor above 1/2"),
    (runs(node(edge(0, "1/2"), SKIP, costs=["3/2"])), "a cost above 1"),
    (runs(*LATE, node(edge(1, "3/5"), SKIP)), "class 2 of runs has a factor above 1/2"),
]


@pytest.mark.parametrize(("data", "message"), BROKEN_RULES, ids=range(len(BROKEN_RULES)))
def test_broken_rules(data, message):
    assert message in reason(data)


def test_proofs_at_the_edge_of_the_rules():
    useless = claiming(proof(node(edge(0, "1"))), same_everywhere(1, [0, 0, 0, "1"]))
    assert "p(1) = 1, p(2) = 1. " in checker.check(useless)
    unused = node(edge(0, "1/2"), potentials=[["1"], ["0"]], costs=["1", "0"])
    assert checker.check(claiming(proof(unused)))
    half = edge(0, "1/2", F1_h0={"F1 h0": "1/2"})
    assert checker.check(
        claiming(proof(node(half, potentials=[["1"], ["1/2"]], costs=["1", "1/2"])))
    )
    unreached = node(edge(1, "1/2", F0_h0={"F0 h0": "1/2", "y0 s0": "0"}), signs=[["0"]])
    assert checker.check(runs(node(edge(0, "1/2"), SKIP), unreached)).endswith("gamma = 0.")
    impossible = node(edge(0, "0", "1/2"), costs=["0"])
    assert checker.check(claiming(proof(node(edge(0, "1/2")), impossible)))


def plainly_holds(table, proof):
    """The theorem's inequalities, without the costs, one cell and one fraction at a time."""
    n = len(table)

    def named(owner, potential, sign):
        found = {f"s{x}": [int(s == x) for s in range(n)] for x in range(n)}
        for letter, key in ((potential, "potentials"), (sign, "signs")):
            found |= {f"{letter}{a}": list(map(F, f)) for a, f in enumerate(owner[key])}
        return found

    def holds(rights, before, after, place, counted):
        for (a, f), (b, g) in product(after.items(), others.items()):
            if a[0] + b[0] not in ("hh", "Fh", "zs", "ys", "sz"):
                continue
            terms = [(F(w), *name.split()) for name, w in rights.get(f"{a} {b}", {}).items()]
            for s, t in product(range(n), repeat=2):
                left = sum(
                    F(chance) * f[new[place]] * g[new[1 - place]]
                    for pick, *new, chance in (table[t][s] if place else table[s][t])
                    if f[new[place]] and g[new[1 - place]] and not (counted and pick == place)
                )
                if left > sum(w * before[c][s] * others[d][t] for w, c, d in terms):
                    return False
        return True

    others, mine = named(proof, "h", "z"), [named(c, "F", "y") for c in proof["classes"]]
    return holds(proof["others"], others, others, 0, False) and all(
        holds(c[kind][order], mine[q], mine[c[kind]["to"]], place, kind == "counted")
        for q, c in enumerate(proof["classes"])
        for kind in ("counted", "skipped")
        for place, order in enumerate(["first", "second"])
    )


def test_the_sparse_integers_judge_as_plain_fractions_do():
    rng, verdicts = random.Random(1), Counter()
    for _ in range(40):
        certificate = json.loads(ASYMMETRIC)
        counted = rng.choice(certificate["runs"]["classes"])["counted"]
        right = rng.choice(list(counted[rng.choice(["first", "second"])].values()))
        term = rng.choice([name for name in right if "s" in name] + ["s2 z0"])
        right[term] = str(F(right.get(term, 0)) + F(rng.choice([0, 1, 1]), rng.choice([7, 97])))
        try:
            verdict = bool(checker.check(written(certificate)))
        except checker.Invalid:
            verdict = False
        assert verdict == plainly_holds(certificate["table"], certificate["runs"])
        verdicts[verdict] += 1
    assert min(verdicts[True], verdicts[False]) >= 10

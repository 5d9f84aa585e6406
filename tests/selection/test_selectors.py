"""A selector that breaks the protocol gets an error that points at the cause, in every command."""

import textwrap
from dataclasses import dataclass
from fractions import Fraction

import pytest

from zadim_exact import (
    InputError,
    SelectorError,
    load_selector,
    sample_picks,
    selector,
    unselected_probabilities,
)

HEAD = """import itertools, random, sys
from zadim_exact import selector
calls = itertools.count()
last = [0]
"""
FAULTS = {
    "return random.SystemRandom().randrange(2), first, second": "outside randomness",
    "return coins.flip() ^ (random.random() < 1e-9), first, second": "`random` module",
    "return next(calls) % 2, first, second": "hidden state",
    "pick, last[0] = last[0], coins.flip()\nreturn pick, first, second": "hidden state",
    "return coins.flip(), object(), second": "hidden state",
    "return coins.bernoulli(0.5), first, second": "coins.bernoulli is the float 0.5",
    "return coins.bernoulli('3/2'), first, second": "needs a probability",
    "return coins.choice({0, 1}), first, second": "coins.choice needs a list",
    "return 2, first, second": "the pick 2",
    "return 1.0, first, second": "the pick 1.0",
    "return coins.flip()": "return (pick, first state, second state)",
    "return 0, [first], second": "not hashable",
    "return 0, random.Random(1), second": "not compared by value",
    "return 0, tuple(range(2000)), second": "more than 1,000 parts",
    "return 1 // first, first, second": "line 7: ZeroDivisionError",
    "sys.exit(0)": "SystemExit",
    "while True:\n    coins.flip()": "drew more than 64 coins",
    "while True:\n try:\n  coins.flip()\n except Exception:\n  pass": "drew more than",
}
COMMANDS = [
    ["prob", "-"],
    ["prob", "-", "--engine", "bits"],
    ["match", "-"],
    ["verify", "lemma-ocs", "--k", "2", "--rounds", "2"],
    ["search", "--rounds", "2"],
    ["search", "--hunt"],
]
INPUT = "1 3\n1 4\n2 3\n2 4\n"


@pytest.fixture
def write(tmp_path):
    def write(body):
        path = tmp_path / "mine.py"
        function = "@selector(initial=0)\ndef mine(first, second, coins):\n"
        path.write_text(HEAD + function + textwrap.indent(body, "    "))
        return f"{path}:mine"

    return write


@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
@pytest.mark.parametrize(("body", "message"), FAULTS.items())
def test_faults_are_named(zadim, write, command, body, message):
    run = zadim(*command, "--selector", write(body), stdin=INPUT)
    assert (run.code, run.out) == (2, "")
    assert message in run.err
    assert "mine.py" in run.err


def test_a_selector_that_changes_late_is_caught_by_the_last_replay(write):
    rule = write("if first == 3:\n    last[0] = 1\nreturn 1 - last[0], first + 1, second")
    with pytest.raises(SelectorError, match="hidden state"):
        unselected_probabilities([(0, i) for i in range(1, 6)], selector=rule, elements=[0])


def test_an_unbounded_loop_can_still_be_sampled(zadim, write):
    rule = write("while coins.flip():\n    pass\nreturn coins.flip(), first, second")
    assert "--samples" in zadim("prob", "-", "--selector", rule, stdin=INPUT).err
    for command in ("prob", "match"):
        run = zadim(command, "-", "--selector", rule, "--samples", 50, "--json", stdin=INPUT)
        assert run.json["evidence"] == "sampled"


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("while True:\n    coins.flip()", "endless loop"),
        ("return next(calls) % 2, 0, 0", "hidden state"),
    ],
)
def test_sampling_has_guards_too(zadim, write, body, message):
    run = zadim("prob", "-", "--selector", write(body), "--samples", 5, stdin=INPUT)
    assert run.code == 2
    assert message in run.err


def test_too_many_outcomes_are_refused(zadim, write):
    rule = write("return sum(coins.flip() for _ in range(40)) % 2, first, second")
    run = zadim("prob", "-", "--selector", rule, "--max-work", 100_000, stdin=INPUT)
    assert run.code == 2
    assert "too many states or outcomes" in run.err


def test_what_a_selector_prints_stays_out_of_the_result(zadim, write):
    rule = write("print('hello')\nreturn coins.flip(), first, second")
    run = zadim("prob", "-", "--selector", rule, "--json", stdin=INPUT)
    assert run.json["unselected"]["1"] == "1/4"
    assert "hello" in run.err


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("def mine(:", "SyntaxError"),
        ("\nimport no_such_module", "line 2: ModuleNotFoundError"),
        ("def mine(first, second, coins): pass", "put @selector"),
        ("from zadim_exact import *\nother = load_selector('semi')", "it has other"),
        (
            "from zadim_exact import selector\n@selector(initial=[])\ndef mine(): pass",
            "not hashable",
        ),
        ("from zadim_exact import selector\n@selector\ndef mine(): pass", "TypeError"),
    ],
)
def test_bad_files(tmp_path, source, message):
    (tmp_path / "bad.py").write_text(source)
    with pytest.raises(SelectorError, match=message):
        load_selector(f"{tmp_path / 'bad.py'}:mine")


@pytest.mark.parametrize("name", ["best", "mine.py", "missing.py:x", "improved:2", "perfect", len])
def test_bad_names(name):
    with pytest.raises(InputError):
        load_selector(name)


def test_a_borrowed_name_borrows_no_result():
    @selector(initial=None, name="ocs")
    def impostor(first, second, coins):
        return coins.flip(), first, second

    assert unselected_probabilities([(0, 1), (0, 2)], selector=impostor)[0] == Fraction(1, 4)


def test_a_state_changed_in_place_is_caught():
    @dataclass(unsafe_hash=True)
    class Record:
        losses: int = 0

    @selector(initial=Record())
    def in_place(first, second, coins):
        first.losses += 1
        return coins.flip(), first, second

    with pytest.raises(SelectorError, match="changed a state in place"):
        unselected_probabilities([(0, 1)], selector=in_place)
    with pytest.raises(SelectorError, match="changed a state in place"):
        sample_picks([(0, 1)], selector=in_place)
    with pytest.raises(SelectorError, match="not compared by value"):
        selector(initial=(0, type("Plain", (), {})()))


def test_a_file_may_use_its_neighbours_caches_and_dataclasses_in_any_process(zadim, tmp_path):
    (tmp_path / "beside_the_selector.py").write_text("HALF = '1/2'")
    (tmp_path / "mine.py").write_text(
        textwrap.dedent("""
        import dataclasses, functools
        from beside_the_selector import HALF
        from zadim_exact import selector

        @dataclasses.dataclass(frozen=True)
        class Seen:
            times: "int"

        @functools.cache
        def again(state):
            return Seen(state.times + 1)

        @selector(initial=Seen(0))
        def mine(first, second, coins):
            return coins.bernoulli(HALF), again(first), again(second)
        """)
    )
    run = zadim(
        "search", "--selector", f"{tmp_path}/mine.py:mine", "--rounds", 4, "--jobs", 2, "--json"
    )
    assert run.json["worst"][-1]["unselected"] == "1/16"

import json
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest
from corruption import GONE, changed, fixture, reason
from hypothesis import given
from hypothesis import strategies as st

from zadim_exact import (
    InputError,
    LimitError,
    analyse_matching,
    check_certificate,
    checker,
    hard_instance,
)
from zadim_exact._matching.certificate import certificate
from zadim_exact.strategies import graphs

ROWS = [[0, 1, 2], [2, 3], [0, 2], [0, 2], [1, 3]]
BETA = ["49/97", "49/97", "25/97", "751/6208", "25/97"]


def test_the_fixture_says_what_it_rests_on():
    assert checker.check(fixture("matching")) == (
        "The graph in the certificate (5 online, 4 offline, 11 edges, SHA-256 "
        "d14200d80c236bf146474de4a202fefc2ef861c511d22866a68915806f840850) has OPT = 4. On it, "
        "with ties broken by the order of the certificate's own neighbour lists, two-choice greedy "
        "with ocs has P = 53/16, and P >= D >= 49/97 * OPT. That its expected size A >= P rests on "
        "Lemma 9, which is not checked here."
    )


@pytest.mark.parametrize(("online", "offline"), [([], []), (["a"], ["b", "c"])])
def test_no_ratio_is_claimed_without_an_edge(online, offline):
    graph = {"online": online, "offline": offline, "neighbours": [[] for _ in online]}
    changes = {"graph": graph, "optimum": "0", "ratio": "1000", "cover/offline": []}
    changes |= {"dual/alpha": ["0"] * len(offline), "dual/beta": ["0"] * len(online)}
    data = changed(fixture("matching"), changes | {"primal": [None] * len(online)})
    assert checker.check(data).endswith(" has OPT = 0. No ratio is claimed.")


@pytest.mark.parametrize("j", range(3))
@pytest.mark.parametrize("i", range(3))
def test_every_edge_needs_its_duals_and_its_cover(i, j):
    """In a complete graph, all vertices but two have the dual 1/2 and are in the cover."""
    graph = checker.Graph(3, 3, [[0, 1, 2]] * 3, 9)
    dual = {"alpha": ["1/2"] * 3, "beta": ["1/2"] * 3}
    dual["alpha"][i] = dual["beta"][j] = "0"
    with pytest.raises(checker.Invalid, match=f"dual fails an edge of arrival {j}"):
        checker.feasible_duals(graph, {"dual": dual, "ratio": "1/2"}, [], checker.MAX_WORK)
    cover = {"online": list({0, 1, 2} - {j}), "offline": list({0, 1, 2} - {i})}
    with pytest.raises(checker.Invalid, match=f"cover misses an edge of arrival {j}"):
        checker.cover_size(graph, cover)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"cover": GONE}, "lacks 'cover'"),
        ({"expected": "4"}, "unknown 'expected'"),
        ({"graph/edges": 3}, "unknown 'edges'"),
        ({"cover/online": GONE}, "lacks 'online'"),
        ({"dual/beta": GONE}, "lacks 'beta'"),
        ({"selector": "improved"}, "unknown selector"),
        ({"graph/offline": ["a", "b", "c", "a"]}, "offline has a repeat"),
        ({"graph/online": [1, 2, 3, 4, 5]}, "online has a bad type"),
        ({"graph/neighbours": ROWS[:4]}, "neighbours must have 5"),
        ({"graph/neighbours": [[0, 1, 4], *ROWS[1:]]}, "arrival 0 is out of range"),
        ({"graph/neighbours": [[0, 1, -1], *ROWS[1:]]}, "arrival 0 is out of range"),
        ({"graph/neighbours": [[0, 0, 2], *ROWS[1:]]}, "arrival 0 has a repeat"),
        ({"graph/neighbours": [[0, True, 2], *ROWS[1:]]}, "arrival 0 has a bad type"),
        ({"optimum": "5"}, "the sizes differ"),
        ({"optimum": "3"}, "the sizes differ"),
        ({"primal": [1, 3, 2, None, 0]}, "arrival 4 a non-edge"),
        ({"primal": [0, 3, 2, None, None]}, "the sizes differ"),
        ({"primal": [0, 3, 2, None, None], "optimum": "3"}, "the sizes differ"),
        ({"primal": [0, 3, 2, 2, None]}, "primal has a repeat"),
        ({"primal": [3, 0, 2, None, 1]}, "arrival 0 a non-edge"),
        ({"cover/online": [0], "cover/offline": [0, 1, 2]}, "cover misses an edge of arrival 1"),
        ({"cover/online": [5], "cover/offline": [0, 1, 2]}, "cover is out of range"),
        ({"ratio": "3/5"}, "dual fails an edge"),
        ({"ratio": 0.5}, "of type str"),
        ({"dual/alpha": ["0"] * 4}, "dual fails an edge of arrival 2"),
        ({"dual/alpha": ["1"] * 3}, "alpha must have 4"),
        ({"dual/beta": ["-1/1000", *BETA[1:]]}, "negative"),
        ({"dual/beta": ["1", *BETA[1:]]}, "D exceeds P"),
        ({"selector": "independent"}, "D exceeds P"),
    ],
)
def test_corruptions(changes, message):
    assert message in reason(changed(fixture("matching"), changes))


@given(
    graphs(max_online=12),
    st.sampled_from([{}, {"kmax": 2}, {"selector": "independent"}, {"tie_break": "largest"}]),
)
def test_the_checker_finds_the_analysiss_p_and_opt(graph, options):
    report = analyse_matching(graph, **options)
    statement = checker.check(certificate(report._run, None)[0].encode())
    assert f"OPT = {report.optimum}." in statement
    assert (f"P = {checker.show(report.primal)}," in statement) == (report.optimum > 0)


def test_a_copy_of_the_checker_accepts_what_match_writes(zadim, tmp_path):
    edges = zadim("instance", "ocs-tight", "--depth", 4).out
    assert zadim("match", "-", "-o", tmp_path / "graph.json", stdin=edges).code == 0
    shutil.copy(checker.__file__, tmp_path)
    command = [sys.executable, "-I", "-S", "-O", "checker.py", "graph.json", "--json"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    assert "OPT = 81." in json.loads(result.stdout)["statement"]


def test_long_numbers_and_alike_labels(tmp_path):
    report = analyse_matching([[1, "1"]] * 600)
    with pytest.raises(LimitError, match="too long to certify"):
        report.save_certificate(tmp_path / "deep.json", max_work=3000)
    statement = report.save_certificate(tmp_path / "deep.json")
    assert check_certificate(tmp_path / "deep.json").statement == statement
    with pytest.raises(checker.Unreadable):
        checker.check((tmp_path / "deep.json").read_bytes(), 3500)


@pytest.mark.parametrize(
    "options",
    [
        {"selector": "improved"},
        {"selector": "perfect"},
        {"solution": {"ratio": Fraction(2, 3), "delta_alpha": [0], "beta": [0]}},
    ],
)
def test_nothing_is_written_that_the_paper_does_not_back(tmp_path, options):
    with pytest.raises(InputError):
        analyse_matching(hard_instance("ocs-tight"), **options).save_certificate(
            tmp_path / "no.json"
        )
    assert list(tmp_path.iterdir()) == []

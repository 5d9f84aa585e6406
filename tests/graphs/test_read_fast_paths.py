"""Each shortcut for large graphs gives what the plain way gives."""

import random
from fractions import Fraction

import numpy as np
import pytest

from zadim_exact._errors import InputError
from zadim_exact._graphs import distinct, edge_list, graph, numbered
from zadim_exact._graphs.reading import read_graph, read_weighted_graph
from zadim_exact._matching.analysis import analyse_matching
from zadim_exact._matching.sampling import estimate_matching, sample_matching
from zadim_exact._tables import rows, source
from zadim_exact._tables import weights as weights_module

BANNER = "%%MatrixMarket matrix coordinate pattern general\n"
ODD = [
    "",
    " ",
    '""',
    '" "',
    '"a b"',
    '"a,b"',
    '"a',
    'a"',
    '"a"b',
    "#a",
    "--",
    "a b",
    "07",
    ";",
    ":",
]


def outcome(path, weighted, **options):
    notes = []
    try:
        if not weighted:
            return read_graph(path, notes=notes, **options), notes
        found, weights = read_weighted_graph(path, notes=notes, **options)
    except InputError as error:
        return str(error)
    return found, [Fraction(weights.values[x], weights.denominator) for x in weights.codes], notes


def test_whole_blocks_are_split_as_single_rows_are(tmp_path, monkeypatch):
    rng, path, read = random.Random(1), tmp_path / "graph.txt", 0
    for _ in range(500):
        separator, width = rng.choice([" ", "\t", ",", ", ", "|", "::"]), rng.randint(2, 4)
        usual = rng.choice([["1", "2", "30"], ["ann", "zoë", '"bob"', "7"]])
        table = [rng.choices(usual, k=width) for _ in range(rng.randint(1, 6))]
        for _ in range(rng.randint(0, 2)):
            at = rng.randrange(width)
            rng.choice(table)[at : at + rng.randint(0, 1)] = [
                rng.choice([*ODD, str(2**64), "a\xa0b"])
            ]
        path.write_bytes("\n".join(map(separator.join, table)).encode())
        options = rng.choice([{}, {"sep": separator, "columns": "2,1", "header": False}])
        options["weighted"] = rng.random() < 0.3
        monkeypatch.setattr(source, "_BLOCK", rng.choice([1, 10, 1000]))
        fast = outcome(path, **options)
        with monkeypatch.context() as slowly:
            slowly.setattr(rows, "split_plain", lambda *_: None)
            slowly.setattr(edge_list, "read_integers", lambda *_: None)
            assert fast == outcome(path, **options), path.read_text()
        read += not isinstance(fast, str)
    assert read > 150


def test_plain_decimals_are_read_as_other_weights_are(tmp_path, monkeypatch):
    rng, path = random.Random(1), tmp_path / "graph.txt"
    cells = ["7", "0.25", "1.234", "007.50", "0.0", f"{2**63}.5", "1,5", "1.", "1.234.567", "-1"]
    for _ in range(150):
        separator = rng.choice("\t;")
        chosen = enumerate(rng.choices(cells, k=2))
        path.write_text("".join(f"a x{at} {x}\n".replace(" ", separator) for at, x in chosen))
        decimal = rng.choice([None, None, "point", "comma"])
        fast = outcome(path, True, decimal=decimal)
        with monkeypatch.context() as slowly:
            slowly.setattr(weights_module, "_plain_decimals", lambda _: None)
            assert fast == outcome(path, True, decimal=decimal), path.read_text()


@pytest.mark.parametrize("clashing", [False, True])
@pytest.mark.parametrize("lengths", [range(20), [9]])
def test_hashed_cells_are_the_distinct_cells(monkeypatch, clashing, lengths):
    rng = random.Random(1)
    cells = ["".join(rng.choices("ab", k=rng.choice(lengths))) + "é" for _ in range(300)]
    text = "".join(cell + "\n" for cell in rng.choices(cells, k=1000))
    monkeypatch.setattr(distinct, "_FEW_CHARACTERS", 1)
    if clashing:
        monkeypatch.setattr(distinct, "_MIXER", np.uint64(0))
    else:
        monkeypatch.delattr(distinct, "column_of_lines")
    fast, plain = distinct.distinct_lines(text), rows.column_of_lines(text)
    assert (fast.cells, list(fast.codes)) == (plain.cells, plain.codes)


@pytest.mark.parametrize("order", ["file", "sorted", "random"])
def test_leaving_out_idle_vertices_changes_no_result(tmp_path, monkeypatch, order):
    rng, path = random.Random(1), tmp_path / "graph.mtx"
    entries = {(rng.randrange(1, 30, 2), rng.randrange(2, 25, 3)) for _ in range(40)}
    path.write_text(BANNER + f"30 25 {len(entries)}\n" + "".join(f"{i} {j}\n" for i, j in entries))

    def results():
        read = read_graph(path)
        report = analyse_matching(read, order=order)
        chances = list(report.match_probabilities().items())
        sampled = (
            sample_matching(read, order=order),
            estimate_matching(read, samples=3, order=order),
        )
        return (read, hash(read), report, chances, sampled), len(report._run.graph.online)

    plain, carried = results()
    monkeypatch.setattr(graph, "MAX_IDLE", 0)
    monkeypatch.setattr(numbered, "_FEW", 0)
    assert carried == 30
    assert results() == (plain, len({i for i, _ in entries}))


def test_a_huge_empty_matrix_keeps_its_counts(zadim):
    result = zadim("match", "-", "--json", stdin=BANNER + "5000000 5000000 1\n1 1\n").json
    assert (result["online"], result["offline"], result["optimum"]) == (5_000_000, 5_000_000, 1)

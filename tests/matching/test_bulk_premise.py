"""The ledger on arrays confirms nothing on rounds that it cannot play one count at a time."""

import pytest

from zadim_exact import as_graph, load_selector
from zadim_exact._matching.analysis import scheme_for
from zadim_exact._matching.bulk import bulk_ledger
from zadim_exact._matching.chances import OcsChances
from zadim_exact._matching.ledger import Tariff


@pytest.mark.parametrize(
    ("rows", "rounds", "confirmed"),
    [
        ([[0, 1], [0, 1]], [(0, (0, 1)), (1, (0, 1))], True),
        ([[0, 1], [0, 1]], [(0, (0, 1)), (0, (0, 1))], False),
        ([[0]], [(0, (0, 0))], False),
        ([[], [0, 1]], [(1, (0, 1)), (0, (0, 1))], False),
    ],
)
def test_a_vertex_has_one_round_a_count_and_its_counts_rise(rows, rounds, confirmed):
    graph = as_graph(rows)
    chances = OcsChances(len(graph.offline), 3)
    tariff = Tariff(scheme_for(load_selector("ocs")), 3, chances.unit)
    assert (bulk_ledger(graph, rounds, tariff, chances) is not None) == confirmed

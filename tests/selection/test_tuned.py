import json
from fractions import Fraction
from itertools import product
from pathlib import Path

from zadim_exact import load_selector
from zadim_exact._selection.table import closed_table, moves_from


def test_tuned_plays_the_table_that_was_proved():
    proved = json.loads((Path(__file__).parents[2] / "proofs" / "tuned.json").read_text())
    assert closed_table(load_selector("tuned")).moves == moves_from(proved["table"])


def test_its_picks_follow_the_notes():
    table = closed_table(load_selector("tuned"))
    notes = [0 if state == "new" else state for state in table.states]
    for s, t in product(range(len(table)), repeat=2):
        first = sum(move.probability for move in table.moves[s][t] if move.pick == 0)
        assert first == Fraction(1, 2) + Fraction(notes[s] - notes[t], 16)

import json
from pathlib import Path

from zadim_exact import load_selector
from zadim_exact._selection.table import closed_table, moves_from


def test_tuned_plays_the_table_that_was_proved():
    proved = json.loads((Path(__file__).parents[2] / "proofs" / "tuned.json").read_text())
    assert closed_table(load_selector("tuned")).moves == moves_from(proved["table"])

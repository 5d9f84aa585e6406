"""Neither the words that label a list nor the order of its rows decide whether it is read."""

import random

import pytest

from zadim_exact import InputError, read_graph, read_weighted_graph

WORDS = [
    *("Noah", "Printer", "Blue Team", "New York", "Lehrer", "Fach", "Walter", "Example", "Mia"),
    *("hero", "comic", "baker", "zoë", "ñandú", "x", "y", "x_ray", "McCoy", "ATL", "O'Neil"),
    *("r2d2", "Room 7", "B12", "a@b.org", "张伟", "数学", "Ольга", "مريم", "θήτα", "さくら"),
    *("File::Copy", "Doe, Jane"),
]
HEADERS = [
    None,
    None,
    ("source", "target", "weight", "year", "remark"),
    ("Fahrer", "Auftrag", "Gewinn", "Jahr", "Notiz"),
]


@pytest.fixture
def refusal(tmp_path):
    def run(rows, separator=",", weighted=False):
        path = tmp_path / "graph.csv"
        quoted = [[f'"{x}"' if separator in x or "," in x else x for x in row] for row in rows]
        path.write_text("".join(separator.join(row) + "\n" for row in quoted), encoding="utf-8")
        try:
            (read_weighted_graph if weighted else read_graph)(path)
        except InputError as error:
            return str(error)
        return None

    return run


@pytest.mark.parametrize("separator", [",", ";", "\t", " ", "|"])
def test_a_list_of_words_is_read_under_any_names_and_in_any_order(refusal, separator):
    rng = random.Random(separator)
    pairs = [(u, v) for u in range(16) for v in range(15, 30)]
    for _ in range(40):
        edges = rng.sample(pairs, rng.choice([1, 2, 3, 4, 5, 8, 21, 150]))
        rest = [(str(rng.randint(0, 9)), rng.choice(["2023", "2024"]), "ok") for _ in edges]
        width, header = rng.choice([2, 2, 3, 3, 4, 5]), rng.choice(HEADERS)
        for _ in range(4):
            name = rng.sample(WORDS, 30)
            rows = [(name[u], name[v], *more) for (u, v), more in zip(edges, rest, strict=True)]
            first, *below = [row[:width] for row in [header] * bool(header) + rows]
            rng.shuffle(below)
            assert refusal([first, *below], separator, width > 2) is None, (first, below)


def test_the_order_of_rows_of_numbers_decides_no_refusal(refusal):
    rng, verdicts = random.Random(3), set()
    for _ in range(120):
        width, top, height = rng.randint(2, 5), rng.choice([4, 30, 9000]), rng.choice([5, 5, 300])
        rows = [[str(rng.randrange(top)) for _ in range(width)] for _ in range(height)]
        first = rng.choice([rows.pop(), ["Kto", "Co", "Ile", "Kiedy", "Gdzie"][:width]])
        weighted = width > 2 and (top > 4 or height == 5)
        refused = bool(refusal([first, *sorted(rows)], weighted=weighted))
        rng.shuffle(rows)
        assert bool(refusal([first, *rows], weighted=weighted)) <= refused, (first, rows)
        assert width > 2 or not refused
        verdicts.add(refused)
    assert verdicts == {False, True}

"""What holds for both readers on generated files."""

import random
import re
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from zadim_exact._errors import InputError, LimitError
from zadim_exact._graphs import edge_list, matrix_market
from zadim_exact._graphs.graph import as_graph
from zadim_exact._graphs.reading import read_graph
from zadim_exact._tables import source
from zadim_exact._tables.pairs import read_pairs

MANY = settings(max_examples=max(300, settings().max_examples))
BANNER = "%%MatrixMarket matrix coordinate pattern general"


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("generated") / "input.txt"


@st.composite
def saved_files(draw):
    """Some pairs, and the bytes of a file that holds them in one of the supported forms."""
    numbers = ["0", "1", "2", "10", "-3", "123456"]
    words = ["a", "b", "C#", "café", "Mary Ann", "Doe, J", "x;y", "50%"]
    labels = st.sampled_from(draw(st.sampled_from([numbers, words])))
    pair = st.lists(labels, min_size=2, max_size=2, unique=True).map(tuple)
    pairs = draw(st.lists(pair, min_size=1, max_size=6))
    separator = draw(st.sampled_from([" ", "   ", "\t", ",", ", ", ";"]))
    always, trailing = draw(st.booleans()), draw(st.sampled_from(["", separator]))

    def line(cells):
        quoted = (f'"{cell}"' if always or re.search("[ ,;]", cell) else cell for cell in cells)
        return separator.join(quoted) + trailing

    lines = list(map(line, pairs))
    if header := draw(st.sampled_from([None, ("source", "target"), ("Online", "Offline")])):
        title = draw(st.sampled_from([[], ["Edges"], ["My data"], ["Results of run 3", ""]]))
        lines = [*title, line(header), *lines]
    for filler in draw(st.lists(st.sampled_from(["", "  ", "# a, b; c", "% it's"]), max_size=3)):
        lines.insert(draw(st.integers(0, len(lines))), filler)
    ending = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"]))
    return pairs, (ending.join(lines) + draw(st.sampled_from(["", ending]))).encode(encoding)


@MANY
@given(saved_files())
def test_every_form_gives_the_clean_result(path, saved):
    pairs, content = saved
    path.write_bytes(content)
    neighbours = {}
    for first, second in pairs:
        neighbours.setdefault(first, []).append(second)
    assert read_pairs(path) == pairs
    assert read_graph(path) == as_graph(neighbours)


def outcome(path, **options):
    notes = []
    try:
        return read_graph(path, notes=notes, **options), notes
    except InputError as error:
        return str(error)


@st.composite
def integer_files(draw):
    """Mostly plain tables of integers, with at most one odd cell and one odd line."""
    separator = draw(st.sampled_from([" ", "\t", ",", " , ", ";"]))
    label = st.one_of(st.integers(1, 9), st.integers(-9, 9), st.integers(-(10**18), 10**18))
    extra = draw(st.sampled_from([[], [""], ["0.5"], ["7", "x"], ["", "5"], ["{}"]]))
    pairs = draw(st.lists(st.tuples(label, label), min_size=1, max_size=8))
    rows = [[str(first), str(second), *extra] for first, second in pairs]
    if draw(st.booleans()):
        odd = ["007", "+7", "-0", "7.0", "", "x", "٧", "1_0", "7 7", '"7"', "#", str(2**63)]
        row = draw(st.sampled_from(rows))
        row[draw(st.integers(0, len(row) - 1))] = draw(st.sampled_from(odd))
    lines = list(map(separator.join, rows))
    odd_lines = ["", " ", "# 1 2", "%", "#1 2", "#N/A 2", "5", "1 2 3", ",,"]
    lines.insert(draw(st.integers(0, len(lines))), draw(st.sampled_from(odd_lines)))
    heads = ["", "#1 2", f"source{separator}target", f"index{separator}u{separator}v", BANNER]
    head = draw(st.sampled_from([*heads, f"{BANNER}\n9 9 {len(rows)}", "% sym unweighted"]))
    return draw(st.sampled_from(["\n", "\r\n"])).join([head, *lines])


@MANY
@given(integer_files(), st.sampled_from([None, True]), st.sampled_from([1, 10, 1000]))
def test_the_fast_path_agrees_with_the_plain_reader(path, content, mirror, block):
    path.write_bytes(content.encode())
    with mock.patch.object(source, "_BLOCK", block):
        fast = outcome(path, mirror=mirror)
    with (
        mock.patch.object(edge_list, "read_integers", return_value=None),
        mock.patch.object(matrix_market, "read_integers", return_value=None),
    ):
        assert fast == outcome(path, mirror=mirror)


@pytest.mark.parametrize(
    "content",
    [
        "1 2\n-3 0",
        "# edges\r\n1\t2\r\n\r\n# more\r\n3\t4\r\n",
        "source,target,weight\n1, 2,0.5\n3, 4,1e-3\n",
        "1;2;\n3;4;\n",
        BANNER + "\n4 4 2\n1 2\n3 4\n",
    ],
)
def test_the_fast_path_takes_ordinary_integer_files(path, content, monkeypatch):
    monkeypatch.delattr(edge_list, "read_table")
    monkeypatch.delattr(matrix_market, "read_table")
    path.write_bytes(content.encode())
    assert read_graph(path).edge_count == 2


SEEDS = [
    b"a b\na c\n",
    b'Report\n\nsource,target,weight\n"Doe, J",2,0.5\n3,4,1\n',
    b",first,second\n0,1,2\n1,2,3\n",
    b"sep=;\n1;2\n",
    b"% sym unweighted\n% 2 3 3\n1 2\n2 3\n",
    BANNER.encode() + b"\n3 3 2\n1 2\n3 3\n",
    b'{"claims": [{"counterexample": {"pairs": [[1, 2]], "edges": [["a", 2]]}}]}',
    "1\t2\n3\t4\n".encode("utf-16"),
]
PIECES = [bytes([byte]) for byte in b"\n\r\t ,;\"'#%[]{}-.e019\0\xff\xe9"]
PIECES += [b"9" * 30, b"1e+99", b"null", b"source", b"```", *(x.encode() for x in "²¨\u00a0\u200b")]


@pytest.mark.parametrize("reader", [read_pairs, read_graph])
def test_damaged_files_end_in_a_result_or_a_clear_error(path, reader):
    rng = random.Random(1)
    messages = []
    for _ in range(2000):
        content = bytearray(rng.choice(SEEDS))
        for _ in range(rng.randint(1, 4)):
            at = rng.randint(0, len(content))
            content[at : at + rng.choice([0, 0, 1, 2, 99])] = rng.choice([b"", *PIECES])
        path.write_bytes(content)
        try:
            reader(path, header=rng.choice([None, None, True, False]))
        except (InputError, LimitError) as error:
            messages.append(str(error))
    assert 0 < len(messages) < 2000
    clear = re.compile(rf"{re.escape(str(path))}(, line \d+)?: .+; .+")
    assert [message for message in messages if not clear.fullmatch(message)] == []

import pytest

from zadim_exact._errors import InputError, LimitError
from zadim_exact._graphs import reading as graphs_module
from zadim_exact._graphs.reading import read_graph

BANNER = "%%MatrixMarket matrix coordinate "
GENERAL = BANNER + "pattern general\n"
SYMMETRIC = BANNER + "pattern symmetric\n"


@pytest.fixture
def read(tmp_path):
    """The graph as "online:neighbour,neighbour ...", and the notes."""

    def run(content, name="graph.txt", **options):
        (tmp_path / name).write_bytes(content.encode())
        notes = []
        graph = read_graph(tmp_path / name, notes=notes, **options)
        rows = (f"{u}:{','.join(graph.neighbours(at))}" for at, u in enumerate(graph.online))
        return " ".join(rows), " | ".join(notes).replace(str(tmp_path), "")

    return run


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("2 10\n1 1\n2 9\n", "2:9,10 1:1"),
        ("x b10\nx b9\nx B\n", "x:B,b10,b9"),
        ("1 -2\n1 -10\n1 3\n", "1:-10,-2,3"),
        (f"1 {'1' * 5000}\n1 {2**64}\n1 9\n", f"1:9,{2**64},{'1' * 5000}"),
        ("C# C#\n", "C#:C#"),
        ("# Nodes: 3 Edges: 2\r\n# FromNodeId\tToNodeId\r\n30\t7\r\n7\t30\r\n", "30:7 7:30"),
        ("% bip unweighted\n% 2 2 1\n1 1 \n2 1 \n", "1:1 2:1"),
        ("% asym unweighted\n1 2\n", "1:2"),
        ("% symbols of my own\n1 2\n", "1:2"),
        ('[[2, "b"], [1, "a"], [2, "a"]]', "2:a,b 1:a"),
        ('{"edges": [[0, 10], [0, 9]], "reason": "low"}', "0:9,10"),
        (GENERAL + "% remark\n3 10 3\n3 10\n\n3 9\n1 2\n", "1:2 2: 3:9,10"),
        (GENERAL + "2 2 1\n01 002\n", "1:2 2:"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_plain_files_need_no_note(read, content, expected):
    assert read(content) == (expected, "")


@pytest.mark.parametrize(
    ("content", "expected", "note"),
    [
        ("", "", "holds no edges"),
        ("[]", "", "holds no edges"),
        ("source,target\n", "", "holds no edges"),
        (GENERAL + "0 0 0\n", "", "holds no edges"),
        (GENERAL + "2 2 0\n", "1: 2:", "holds no edges"),
        ("1 2\n1 2\n", "1:2", "2 rows give 1 edges"),
        ("1 7\n1 007\n", "1:007,7", "different labels"),
        ("1 10\n1 9\n1 x\n", "1:10,9,x", "line 3: 'x' stands among integers"),
        ("1 2 0\n1 3 -1\n", "1:2,3", "further columns are ignored"),
        ("1 2\n1 3 0.5\n", "1:2,3", "line 2: the labels are in columns 1 and 2"),
        ("1 2 0,5\n1 3 1,5\n", "1:2,3", "further columns"),
        ("1;2;0,5\n1;3;1,5\n", "1:2,3", "further columns"),
        ("1 2\t5\n1 3\t5\n", "1:2,3", "further columns"),
        ("a b {}\na c {'w': 1, 'x': 2}\n", "a:b,c", "further columns"),
        ("id,source,target\n0,5,6\n1,5,7\n", "5:6,7", "columns 'source' and 'target'"),
        ("hero,comic,weight\nx,y,3\n", "x:y", "header"),
        ("offline,online\na,b\n", "b:a", "'online' is online, as its name says"),
        ("target,source\na,b\n", "a:b", "'target' is online because it comes first"),
        ("4 2\n1 2\n2 3\n", "4:2 1:2 2:3", "line 1: '4 2' is read as an edge"),
        ("% sym unweighted\n% 2 3 3\n3 1\n2 1\n", "3:1 1:2,3 2:1", "mirrored"),
        ("% bip positive\n1 1\n1 2 5 1999\n", "1:1,2", "further columns"),
        ("# Nodes: 2 Edges: 1\n1 2\n2 1\n", "1:2 2:1", "both directions"),
        (SYMMETRIC + "3 3 2\n3 1\n2 2\n", "1:3 2:2 3:1", "mirrored"),
        (SYMMETRIC[1:] + "% 2 10\r\n10 1\r\n9 1\r\n", "1:9,10 9:1 10:1", "no size line"),
        (BANNER + "real general\n1 2 2\n1 1 0\n1 2 -1e3\n", "1:1,2", "further columns"),
        (BANNER + "complex hermitian\n2 2 1\n2 1 0.5 1\n", "1:2 2:1", "mirrored"),
    ],
)
def test_whatever_is_assumed_gets_a_note(read, content, expected, note):
    graph, notes = read(content)
    assert graph == expected
    assert note in notes


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("2 b\n1 a\n1 b\n", {"online": "second"}, "b:1,2 a:1"),
        ("3 1\n2 1\n", {"mirror": True}, "3:1 1:2,3 2:1"),
        ("3 1\n2 1\n", {"mirror": True, "online": "second"}, "1:2,3 3:1 2:1"),
        ('[["b", "a"]]', {"mirror": True}, "b:a a:b"),
        ("% sym unweighted\n3 1\n", {"mirror": False}, "3:1"),
        ("offline,online\na,b\n", {"online": "second"}, "b:a"),
        ("3 3 2\n1 2 5\n2 3 5\n", {"header": True}, "1:2 2:3"),
        ("3 3 2\n1 2 5\n2 3 5\n", {"header": False}, "3:3 1:2 2:3"),
        (SYMMETRIC + "2 2 1\n2 1\n", {"mirror": False}, "1: 2:1"),
        (GENERAL + "2 2 1\n2 1\n", {"mirror": True}, "1:2 2:1"),
        (GENERAL + "2 3 2\n1 3\n2 1\n", {"online": "second"}, "1:2 2: 3:1"),
    ],
)
def test_options(read, content, options, expected):
    assert read(content, **options)[0] == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (GENERAL + "3 3 3\n1 1\n2 2\n", "line 2: .* declares 3 entries, but the file holds 2"),
        (GENERAL + "3 3 1\n1 1\n2 2\n", "line 2: .* declares 1 entries, but the file holds 2"),
        (GENERAL + "3 3 999999999999\n", "line 2: .* holds 0"),
        (GENERAL + "3 3 2\n1 1\n2", "line 4: '2' lacks a label"),
        (BANNER + "real general\n3 3 2\n1 1 0.5\n2 2", "line 4: .* has 2 cells"),
        (GENERAL + "% 3 5\n1 1\n2 2\n", "line 2: .* holds 2 entries"),
        (GENERAL, "line 1: nothing follows"),
        (GENERAL + "3 2 2\n1 1\n2 3\n", "line 4: '3' is not a column number from 1 to 2"),
        (GENERAL + "3 3 1\n0 1\n", "line 3: '0' is not a row number"),
        (GENERAL + "3 3 1\na 1\n", "line 3: 'a' is not a row number"),
        (SYMMETRIC + "2 3 0\n", "line 2: a symmetric matrix cannot be 2 by 3"),
        ("%%MatrixMarket vector array real general\n1\n5\n", "line 1: .* is not read"),
        ("% bip unweighted\n% 3 2 2\n1 1\n", "line 2: declares 3 edges, but the file holds 1"),
        ("# Nodes: 3 Edges: 3\n1 2\n", "line 1: declares 3 edges"),
        ("3 3 2\n1 2 5\n2 3 5\n", "line 1: .* size of a matrix"),
        ("1 2 3 4\n2 5\n", "line 2: .* has 2 cells"),
        ("0 1 1\n1 0 0\n1 1 0\n", "line 1: .* adjacency matrix"),
        ("a -> b\n", "line 1: .* mark between two labels"),
        ('"from" "to"\n"1" 5 6\n', "line 2: has 3 cells"),
        ("1\t2\t5\n1\t\t5\n1\t3\t5\n1\t4\t5\n", "line 2: .* lacks a label"),
        ("[[1, 2, 3]]", "item 1 is not a list of two"),
        ('{"pairs": [[1, 2]]}', "zadim prob"),
    ],
)
def test_doubtful_files_are_refused(read, content, message):
    with pytest.raises(InputError, match=f"graph.txt.*{message}"):
        read(content)


def test_a_matrix_file_without_its_banner_is_refused(read):
    with pytest.raises(InputError, match="no banner"):
        read("3 3 9\n1 2 5\n", name="graph.mtx")


def test_options_that_cannot_apply_are_refused(read):
    with pytest.raises(InputError, match="only a square matrix"):
        read(GENERAL + "1 2 0\n", mirror=True)
    with pytest.raises(InputError, match="'first' or 'second'"):
        read("1 2\n", online="left")


def test_limits(read, monkeypatch):
    with pytest.raises(LimitError, match=r"line 2: .* past the limit of 5,000,000 a side"):
        read(GENERAL + "4000000000 2 1\n1 1\n")
    monkeypatch.setattr(graphs_module, "MAX_LINES", 2)
    with pytest.raises(LimitError, match="limit of 2 lines"):
        read("1 2\n" * 3)


def test_a_long_path_and_the_line_of_a_fault_at_its_end(tmp_path):
    path = tmp_path / "path.txt"
    text = "".join(f"{at} {at}\n{at} {at + 1}\n" for at in range(50_000))
    path.write_text(text)
    graph = read_graph(path)
    assert (len(graph.online), len(graph.offline), graph.edge_count) == (50_000, 50_001, 100_000)
    assert graph.neighbours(9_999) == ("9999", "10000")
    path.write_text(text + "7\n")
    with pytest.raises(InputError, match="line 100001: '7' lacks a label"):
        read_graph(path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,driver_id,rider_id\n1,10,20\n2,10,21\n", "could be a label or the number of its row"),
        ("1: 2 3\n2: 3 4\n", "neighbour list"),
        ("a vs b\nc vs b\n", "a mark between two labels"),
    ],
)
def test_a_third_column_that_may_hold_labels_is_not_just_ignored(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)

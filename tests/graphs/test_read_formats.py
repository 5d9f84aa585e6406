"""Matrix Market arrays, GraphML, GML and Pajek, the formats that are only named, and weights."""

import io
import pickle
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import scipy.io

from zadim_exact._errors import InputError, LimitError
from zadim_exact._graphs.reading import read_graph, read_weighted_graph
from zadim_exact._tables import weights as weights_module

BIG = 2**53 + 1
ARRAY = "%%MatrixMarket matrix array "
COORDINATE = "%%MatrixMarket matrix coordinate "
GRAPHML = """<?xml version="1.0"?>{doctype}
<graphml><key id="s" for="node" attr.name="bipartite" attr.type="int"><default>1</default></key>
<key id="w" for="edge" attr.name="weight" attr.type="double"/><graph edgedefault="undirected">
<node id="x"/><node id="a"><data key="s">0</data></node>
<edge source="x" target="a"><data key="w">{weight}</data></edge>
<edge source="a" target="x"><data key="w">0.1</data></edge></graph></graphml>"""
GML = """graph [ node [ id 1 label "weight 2" bipartite 0 ] node [ id 2 label "x" bipartite 1 ]
edge [ source 2 target 1 value {} ] edge [ source 1 target 2 weight 0.1 ] ]"""


@pytest.fixture
def save(tmp_path):
    def run(content, name="graph"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return run


def rows(graph):
    return " ".join(f"{u}:{','.join(graph.neighbours(at))}" for at, u in enumerate(graph.online))


def weighed(path, **options):
    graph, weights = read_weighted_graph(path, **options)
    assert weights.values == sorted(set(weights.values))
    ends = [f"{u} {v}" for at, u in enumerate(graph.online) for v in graph.neighbours(at)]
    exact = [Fraction(weights.values[code], weights.denominator) for code in weights.codes]
    return dict(zip(ends, exact, strict=True))


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_an_array_has_the_cells_that_scipy_wrote(save, symmetry):
    lower = np.tril(np.random.default_rng(1).integers(0, 2, (6, 6)), -1)
    cells = {
        "general": (lower + np.eye(6))[:, :4],
        "symmetric": lower + lower.T + np.eye(6),
        "skew-symmetric": lower - lower.T,
        "hermitian": 1j * (lower - lower.T),
    }[symmetry]
    scipy.io.mmwrite(written := io.BytesIO(), cells, symmetry=symmetry)
    graph = read_graph(save(written.getvalue()))
    expected = [tuple(str(at + 1) for at in np.flatnonzero(row)) for row in cells]
    assert [graph.neighbours(at) for at in range(6)] == expected


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml])
def test_the_attribute_bipartite_gives_the_sides(save, write):
    source = nx.Graph()
    source.add_nodes_from(["y", "x"], bipartite=1)
    source.add_nodes_from(["zoë", "ann", "idle"], bipartite=0)
    source.add_edges_from([("x", "ann"), ("zoë", "x"), ("zoë", "y")])
    write(source, written := io.BytesIO())
    assert rows(read_graph(save(written.getvalue()))) == "zoë:x,y ann:x idle:"
    assert rows(read_graph(save(written.getvalue()), online="second")) == "y:zoë x:ann,zoë"
    source.add_edge("x", "y")
    write(source, written := io.BytesIO())
    with pytest.raises(InputError, match="'y' and 'x' stays within one side"):
        read_graph(save(written.getvalue()))
    write(nx.path_graph(2), written := io.BytesIO())
    assert rows(read_graph(save(written.getvalue()), mirror=True)) == "0:1 1:0"
    with pytest.raises(InputError, match=r"not marked.*--mirror$"):
        read_graph(save(written.getvalue()), mirror=False)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ('*Vertices 4 2\n1 "a"\n2 "b"\n3 "x"\n4 "y"\n*Edges\n1 3\n2 4\n', "a:x b:y"),
        ("% made up\n*Network n\n*vertices 4 2\n*Arcs\n*Edges\n3 1 2 c Blue\n", "1:3 2:"),
        ("*Vertices 4 2\n*Edgeslist\n2 3 4\n", "1: 2:3,4"),
        ('*Vertices 3 1\n1 "Doe, J" 0.1 0.2\n*Matrix\n0 2\n', "Doe, J:3"),
        ('*Vertices 2 1\n1 "a"\n2 "a"\n*Edges\n1 2\n', "a:a"),
        ('*Vertices 3 2\n1 "a"\n2 "a"\n*Edges\n2 3\n', "1: a: 2: a:3: 3"),
    ],
)
def test_pajek(save, content, expected):
    assert rows(read_graph(save(content))) == expected


def test_xml_reads_no_other_file(save):
    other = save("7", "other.txt")
    entity = f'<!DOCTYPE graphml [<!ENTITY e SYSTEM "{other.as_uri()}">]>'
    with pytest.raises(InputError, match="declares entities"):
        read_graph(save(GRAPHML.format(doctype=entity, weight="&e;")))
    definitions = save('<!ENTITY e "7">', "other.dtd")
    outside = f'<!DOCTYPE graphml SYSTEM "{definitions.as_uri()}">'
    with pytest.raises(InputError, match="undefined entity"):
        read_graph(save(GRAPHML.format(doctype=outside, weight="&e;")))


def test_networkx_is_an_extra(save, monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    with pytest.raises(InputError, match=r"reading GML needs NetworkX.*\[networkx\]"):
        read_graph(save(GML.format(1)))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('<?xml version="1.0"?>\n<gexf version="1.3">', "GEXF"),
        ("<!DOCTYPE html>\n<title>Not found</title>", "HTML"),
        ("digraph G {\na -> b\n}", "Graphviz DOT"),
        ("c sample\np edge 2 1\ne 1 2\n", "DIMACS"),
        ("#save.py\n# GMT Mon Jan  5 10:00:00 2026\n# \n1 2 3\n2 3 4\n", "adjacency list"),
        ("DL n=2\ndata:\n0 1\n1 0\n", "UCINET DL"),
        ('{"nodes": [], "links": [{"source": 1, "target": 2}]}', "node-link JSON"),
        (pickle.dumps([1]), "pickle"),
        (b"PAR1\x15\x04", "Parquet"),
        (bytes(257) + b"ustar\x0000", "tar archive"),
        ("<graphml><graph/><graph/></graphml>", "several or nested"),
        ("<graphml><graph>", "not valid GraphML"),
        ("graph [ node [ id 1 bipartite 0 ] node [ id 2 ] ]", "'2' has no attribute bipartite"),
        ("*Vertices 2 1\n*Edges\n1 3\n", "line 3: '3' is no vertex"),
        ("*Vertices 2 1\n*Partition\n", "line 2: the section"),
        ("*Vertices 3 1\n*Matrix\n1\n", "line 3: this row does not fit"),
        (ARRAY + "real general\n2 2\n1\n0\n1\n", "line 2: .* declares 4 entries"),
        (ARRAY + "real general\n1 1\nnan\n", "line 3: 'nan' is no entry"),
        (
            ",x,y\nann,1,0\n" + "".join(f"r{n},1,0\n" for n in range(99)) + "z,NA,1",
            "'NA' is no number",
        ),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_what_is_not_read_is_named(save, content, message):
    with pytest.raises(InputError, match=message):
        read_graph(save(content))


def test_a_suffix_names_a_format_that_looks_like_edges(save):
    with pytest.raises(InputError, match=r"adjacency list.*--format edges"):
        read_graph(save("1 2 3\n2 3 4\n", "g.adjlist"))


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        (f"1 2 {BIG}\n1 1 7\n1 2 3\n", {}, {"1 1": 7, "1 2": BIG}),
        (f"1 2 {10**30 + 1}\n1 3 0\n", {}, {"1 2": 10**30 + 1, "1 3": 0}),
        ("a x 0.1\na y 1/3\nb x 2.5e-3\n", {}, {"a x": "0.1", "a y": "1/3", "b x": "0.0025"}),
        ("a;x;0,5\na;y;1,234\n", {}, {"a x": "0.5", "a y": "1.234"}),
        ("a;x;1.234,5\na;y;2.000\n", {}, {"a x": "1234.5", "a y": 2000}),
        ('a,x,"1,234.5"\na,y,"2,000"\n', {}, {"a x": "1234.5", "a y": 2000}),
        ("a x {'weight': 0.1}\na y {'weight': 2}\n", {}, {"a x": "0.1", "a y": 2}),
        ("a,x,1.234\n", {}, {"a x": "1.234"}),
        ("a;x;1,234\n", {"decimal": "comma"}, {"a x": "1.234"}),
        ("a;x;1,234\n", {"decimal": "point"}, {"a x": 1234}),
        ("a;x;1.234\n", {"decimal": "comma"}, {"a x": 1234}),
        ("a,x,5,7\n", {"columns": [2, 1, 4]}, {"x a": 7}),
        ("Source,Target,Type,Weight\na,x,Directed,2\n", {}, {"a x": 2}),
        ("source,target,cost,weight\na,x,1,2\n", {}, {"a x": 2}),
        ("weight,source,target\n2,a,x\n", {"online": "second"}, {"x a": 2}),
        ("a b 1\nb a 3\n", {"mirror": True}, {"a b": 3, "b a": 3}),
        (",x,y\nann,0.1,0\nbob,,3\n", {}, {"ann x": "0.1", "bob y": 3}),
        ('[["a", "x", 0.1], ["a", "y", "1/3"]]', {}, {"a x": "0.1", "a y": "1/3"}),
        (COORDINATE + "real symmetric\n2 2 1\n2 1 1e-1\n", {}, {"1 2": "0.1", "2 1": "0.1"}),
        (COORDINATE + f"integer general\n1 2 1\n1 2 {BIG}\n", {}, {"1 2": BIG}),
        (ARRAY + "real general\n2 2\n0\n0.1\n3\n0\n", {}, {"1 2": 3, "2 1": "0.1"}),
        (GRAPHML.format(doctype="", weight=f"{BIG}.5"), {}, {"a x": f"{BIG}.5"}),
        (GML.format(f"{BIG}.5"), {}, {"weight 2 x": f"{BIG}.5"}),
        ("*Vertices 3 1\n*Edges\n1 2 0.1 c Red\n1 3\n", {}, {"1 2": "0.1", "1 3": 1}),
        ("", {}, {}),
        (COORDINATE + "real general\n2 2 0\n", {}, {}),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_weights_are_exact(save, content, options, expected):
    assert weighed(save(content), **options) == {e: Fraction(w) for e, w in expected.items()}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 2 3\n1 3 -1\n", "line 2: the weight '-1' is negative"),
        ("a,x,3\na,y,\n", "line 2: the weight is missing"),
        ("a x 1\na y\n", "line 2: 'a y' has no weight"),
        ("a x 1/0\n", "divides by zero; mend it, or choose"),
        ("a x 0.5\na y\n", "line 2: the weight is missing"),
        ("a x 3\na y NaN\n", r"line 2: the weight is missing \('NaN'\)"),
        ("a x 3\na y heavy\n", "line 2: the weight 'heavy' is not a number.*--columns"),
        ("a x 3\na y 1e999999999\n", "line 2: .* exponent past the limit"),
        ("a,x,3\na,y,0,5\n", "line 2: .* has 4 cells"),
        ("a x\n", "line 1: 'a x' has no weight"),
        ("a;x;7\na;y;1,234\n", "line 2: .* decimals or thousands; pass --decimal"),
        ("a;x;1.234\n", "line 1: .* decimals or thousands; pass --decimal"),
        ("a;x;0,5\na;y;0.5\n", "line 2: .* different decimal marks"),
        (",x,y\nann,1,0\nbob,-2,1\n", "line 3: .* negative"),
        (COORDINATE + "pattern general\n1 1 1\n1 1\n", "line 1: a pattern matrix has no weights"),
        (COORDINATE + "real skew-symmetric\n2 2 1\n2 1 1\n", "negative; pass --no-mirror"),
        (GML.format(-1), "the edge between 'weight 2' and 'x': .* negative"),
        ("[[1, 2]]", "item 1 is not a list of two labels and a weight"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_bad_weight_is_refused_with_its_place(save, content, message):
    with pytest.raises(InputError, match=message):
        read_weighted_graph(save(content))


def test_a_common_denominator_has_a_limit(save, monkeypatch):
    monkeypatch.setattr(weights_module, "MAX_BITS", 10)
    with pytest.raises(LimitError, match="common denominator"):
        read_weighted_graph(save("a x 1/101\na y 1/103\n"))


@pytest.mark.parametrize("content", ["[[1, 2], [3, 4]]", GML.format(1)])
def test_a_parsed_document_has_a_limit(save, monkeypatch, content):
    monkeypatch.setattr("zadim_exact._tables.formats.MAX_CHARACTERS", 10)
    with pytest.raises(LimitError, match="limit of 10 characters"):
        read_graph(save(content))

"""Ordinary files on the command line, and the way out that each refusal names."""

import gzip
import re
import shlex

import pytest

from zadim_exact._graphs.reading import read_graph
from zadim_exact._tables.pairs import read_pairs

SIX = "".join(" ".join(str((i == j) * (i + 2)) for j in range(6)) + "\n" for i in range(6))
TEAMS = "Red Team:Day Shift Blue Team:Day Off A Team:Late Shift"
PAJEK = '*Vertices 2\n1 "a"\n2 "b"\n*Arcs\n1 2\n'


def rows(graph):
    return " ".join(f"{u}:{','.join(graph.neighbours(at))}" for at, u in enumerate(graph.online))


@pytest.fixture
def match(zadim, tmp_path, monkeypatch):
    """Run `zadim match`, and give the graph that it read along with the run."""

    def run(content, options="", name="graph.txt"):
        graphs = []

        def spy(*arguments, **keywords):
            graphs.append(read_graph(*arguments, **keywords))
            return graphs[0]

        monkeypatch.setattr("zadim_exact._graphs.reading.read_graph", spy)
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        result = zadim("match", tmp_path / name, "--json", *shlex.split(options))
        return result, rows(graphs[0]) if graphs else None

    return run


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("ann|Die Hard\nbob|Die Hard\ncat|Try Hard\n", "ann:Die Hard bob:Die Hard cat:Try Hard"),
        ("ann|ice cream\nbob|hot dog\n", "ann:ice cream bob:hot dog"),
        ("Mary Ann | x\nJo Lee | y\n", "Mary Ann:x Jo Lee:y"),
        (
            "1::Toy Story::5\n2::Toy Story::4\n3::Die Hard::4\n",
            "1:Toy Story 2:Toy Story 3:Die Hard",
        ),
        ("1::10::5::978300760\n1::9::3::978302109\n", "1:9,10"),
        ("1,Heat,Crime|Drama\n2,Up,Comedy|Family\n", "1:Heat 2:Up"),
        ("gi|1 gi|2\ngi|1 gi|3\n", "gi|1:gi|2,gi|3"),
        ("source,target\nstd::map,boost::any\n", "std::map:boost::any"),
        ("std::a,x::y\n", "std::a:x::y"),
        ("std::a x::y\nstd::b z::w\n", "std::a:x::y std::b:z::w"),
        ("sp|P1|A,x\nsp|P2|B,y\n", "sp|P1|A:x sp|P2|B:y"),
        ("gi|3|\tgi|5|\t99.5\ngi|4|\tgi|5|\t98\n", "gi|3|:gi|5| gi|4|:gi|5|"),
        ("a|\tb\nc|\td\n", "a:b c:d"),
        ("x std::a\ny std::b\n", "x:std::a y:std::b"),
        ("Report, 2024\n\ngi|3  gi|5  1  blue\n", "gi|3:gi|5"),
        ("gi|3\tgi|5\n", "gi|3:gi|5"),
        ("| a | b |\n|---|--:|\n| c | d |\n", "c:d"),
        ("# Rides\n|   | x | y |\n|-|-|-|\n| ann | 1 | 0 |\n", "ann:x"),
        (" who | what\n-----+-----\n a b | x\n(1 row)\n\n", "a b:x"),
        ("+---+---+\n| p | q |\n+---+---+\n| 1 | 2 |\n+---+---+\n1 row in set (0 sec)\n", "1:2"),
        ("who  what\n---  ----\nann  x\n", "ann:x"),
        ("student,course\nAnn,Art\nBob,Art\n", "Ann:Art Bob:Art"),
        (":START_ID,year,:END_ID\na,1999,x\n", "a:x"),
        ("ann,tea\nbob,gin\ncat,rum\n", "ann:tea bob:gin cat:rum"),
        ("ann,tea\n" + "Bob,Gin\nCat,Rum\n" * 60 + "ann,Gin\n", "ann:Gin,tea Bob:Gin Cat:Rum"),
        ("Ann\u00a0Lee,x\nAnn Lee,y\n", "Ann Lee:x,y"),
        ("2 3 7\n1 3 1\n4 1 3\n", "2:3 1:3 4:1"),
        ("3 1 5\n1 2 4\n2 3 1\n", "3:1 1:2 2:3"),
        ("a,b,x;y\nc,d,z;w\n", "a:b c:d"),
        ("rider,driver,fare\nann,x,3.5\nbob,y,4\ncat,x,4\n", "ann:x bob:y cat:x"),
        ("Fahrgast;Wagen;Betrag\nann;x;3,5\nbob;y;\ncat;x;4\n", "ann:x bob:y cat:x"),
        ("rider_id,driver_id\nann,x\nbob,y\n", "ann:x bob:y"),
        ("Rides\nrider,driver,fare\nann,x,3.5\nbob,y,4\n", "ann:x bob:y"),
        ("Report, 2024\n\na,b\nc,d\n", "a:b c:d"),
        ("date,rider,driver,fare\n2024-01-01,ann,x,3.5\n2024-01-01,bob,y,4\n", "ann:x bob:y"),
        ("type,source,target\nDirected,ann,x\nDirected,bob,y\n", "ann:x bob:y"),
        ("airline,from,to\nq,ABE,ATL\nq,ATL,CLE\n", "ABE:ATL ATL:CLE"),
        ("2024-01-01,ann\n2024-01-02,bob\n", "2024-01-01:ann 2024-01-02:bob"),
        ("0 1 5\n0 2 3\n1 2 4\n", "0:1,2 1:2"),
        ("student,project,rank\nann,1,1\nbob,2,1\n", "ann:1 bob:2"),
        ("w,paint,weld,drive\nann,1,0,0\nbob,0,1,0\ncat,0,0,1\n", "ann:paint bob:weld cat:drive"),
        ("w,paint,weld,drive\nann,2,,\nbob,,5,0.5\ncat,,,\n", "ann:paint bob:drive,weld cat:"),
        ("id,paint,weld,drive\n7,1,0,0\n3,0,1,0\n", "7:paint 3:weld"),
        ("paint,weld,drive,sew\n1,0,0,0\n1,0,0,1\n", "1:paint 2:paint,sew"),
        (",1,2\nann,1,0\nbob,0,1\n", "ann:1 bob:2"),
        ('"","x","y"\n"ann",4,13\n"bob",0,2\n', "ann:x,y bob:y"),
        ('"x" "y" "z"\n"ann" TRUE FALSE FALSE\n"bob" FALSE TRUE TRUE\n', "ann:x bob:y,z"),
        ('"x" "y" "z"\n"ann" 1 0 0\n"bob" 0 1 1\n', "ann:x bob:y,z"),
        ("Name,Mon,Tue,Wed\nAnn,x,x,\nBob,x,,x\n", "Ann:Mon,Tue Bob:Mon,Wed"),
        ("id,Q1,Q2,Q3\n1,Y,N,Y\n2,N,N,Y\n", "1:Q1,Q3 2:Q3"),
        ("who,car,fare\nann,x,tbd\nbob,y,4\n", "ann:x bob:y"),
        ("My graph\n1 2 5\n1 3 4\n", "1:2,3"),
        ("Seed dispersal\nwren,ivy\ntit,yew\n", "wren:ivy tit:yew"),
        ("1\t2\tdark blue\n1\t3\tred\n", "1:2,3"),
        ("left,right\nleft,up\n", "left:right,up"),
        ("name,room\nann,1\n", "ann:1"),
        ("ann,bob\nworker,job\n", "ann:bob worker:job"),
        ("x y\n" + "1 2\n" * 100 + "x 2\n", "x:2,y 1:2"),
        ("rider,driver,fare\n", ""),
        ("0,1\nann,x\nbob,y\n", "ann:x bob:y"),
        ("0,1\nann,3\n", "ann:3"),
        ("fare,who,car\n3.5,ann,x\n4,bob,y\n", "ann:x bob:y"),
        (",x,y\nann,1,0\nTotal,1,0\n", "ann:x"),
        ("My three words\nMary Ann\t5\nJo Lee\t6\n", "Mary Ann:5 Jo Lee:6"),
        ("2024 rota, week 3\n\nann;x\nbob;y\n", "ann:x bob:y"),
        ("Table 2: Preferences,,\nann,x,4\nbob,y,7\n", "ann:x bob:y"),
        ("Rota, week 12\nann,x,4\nbob,y,7\n", "ann:x bob:y"),
        ("# weight source target\n5 1 2\n7 1 3\n", "1:2,3"),
        ("Kunde,Produkt\nann,tea\nbob,tea\n", "ann:tea bob:tea"),
        ("u,v,w\nKoch,u,2\nWolf,u,5\n", "Koch:u Wolf:u"),
        ("row,source,target\n1,a,x\n2,b,x\n", "a:x b:x"),
        ("0 1 1 0\n1 0 0 1\n1 1 0 0\n", "1:2,3 2:1,4 3:1,2"),
        ("\tx\ty\nann\t8\t\nbob\t\t7\n", "ann:x bob:y"),
        (",job1,job2\nann,✔,\nbob,✔,✔\n", "ann:job1 bob:job1,job2"),
        ("w,Red Team,Sales,IT\nann,1,0,0\nbob,0,1,0\n", "ann:Red Team bob:Sales"),
        ("Ann Lee    Night shift\nBo         Day shift\n", "Ann Lee:Night shift Bo:Day shift"),
        ("who      what\n-------  ----\nDr. Lee  x\n", "Dr. Lee:x"),
        ("Rota, week 12\n,x,y\nann,0.5,0.1\n", "ann:x,y"),
        ("My graph\nwho what fit\na 2 0.5\nb 2 1.25\n", "a:2 b:2"),
        ("My graph\npupil\tschool\n2\tSat\n6\tThu\n", "2:Sat 6:Thu"),
        ("i,j,value,status\n2,1,580,ok\n1,2,830,late\n", "2:1 1:2"),
        ("pupil,school,mark,extra\n2,1,0.5,8\n5,2,2.5,8\n", "2:1 5:2"),
        ("ann x   5\nbob y  12\n", "ann:x bob:y"),
        ("ann x  ok\nbob y  late\n", "ann:x bob:y"),
        ("Ann Lee  Art\nBob Fox  Law\n", "Ann Lee:Art Bob Fox:Law"),
        # Bars and colons inside labels.
        ("std::map boost::any\n", "std::map:boost::any"),
        ("List::XS hlopez\nData::Any akim\n", "List::XS:hlopez Data::Any:akim"),
        ("cdiaz Test::Util 4\nfay List::Dumper 3\n", "cdiaz:Test::Util fay:List::Dumper"),
        ("ann | List::Tiny\nbob | A::B::C\n", "ann:List::Tiny bob:A::B::C"),
        ("sp|P43174|HBA PF71\nsp|P80569|INS PF72\n", "sp|P43174|HBA:PF71 sp|P80569|INS:PF72"),
        ("gi|83::PF73\ngi|18::PF71\n", "gi|83:PF73 gi|18:PF71"),
        ("c2,gi|68|ref|NP_5|,8\n", "c2:gi|68|ref|NP_5|"),
        ("Roe, Tom|red|4\nLi, Wei|red|5\n", "Roe, Tom:red Li, Wei:red"),
        # These only resemble a header, an index, a size line, a matrix or another separator.
        ("0,1\n1,2\n2,3\n", "0:1 1:2 2:3"),
        ("0,1\n2,3\n4,5\n6,7\n8,9\n10,11\n", "0:1 2:3 4:5 6:7 8:9 10:11"),
        ("0,1\n0,10\n0,11\n1,10\n", "0:1,10,11 1:10"),
        ("0,1\n1,1\n1,2\n2,1\n", "0:1 1:1,2 2:1"),
        ("0,1,2\n0,2,1.5\n1,2,0.5\n", "0:1,2 1:2"),
        ("0,1,2\n1,2,3\n2,3,4\n", "0:1 1:2 2:3"),
        ("0,1,0\n0,2,1\n0,3,0\n", "0:1,2,3"),
        ("1 2 3\n2 3 1\n3 1 2\n", "1:2 2:3 3:1"),
        ("3 2\n2 1\n1 3\n", "3:2 2:1 1:3"),
        ("ann,1,1\nbob,1,1\n", "ann:1 bob:1"),
        ("Red Team,Day Shift\nBlue Team,Day Off\nA Team,Late Shift\n", TEAMS),
        ("admin,root\nuser1,srv1\nuser2,srv2\n", "admin:root user1:srv1 user2:srv2"),
        ("20230001 303 3\n20230002 304 6\n", "20230001:303 20230002:304"),
        ("नाम,विषय,घंटे\n101,501,56\n102,501,52\n", "101:501 102:501"),
        ("x y\nz w\nz q\n", "x:y z:q,w"),
        ("101,worker\n102,cook\n", "101:worker 102:cook"),
        ("Peter,Walter\nAnn,Bob\n", "Peter:Walter Ann:Bob"),
        ("Zed,baker\nann,clerk\nbob,cook\ncat,maid\n", "Zed:baker ann:clerk bob:cook cat:maid"),
        ("     [,1] [,2]\n[1,]    1    5\n[2,]    2    7\n", "1:5 2:7"),
        ("alice,teacher\nbob,nurse\n", "alice:teacher bob:nurse"),
        ("Ann,Red Team\nBob,Blue Team\n", "Ann:Red Team Bob:Blue Team"),
        ("1,101,5\n2,102,3\n3,101,4\n4,103,2\n", "1:101 2:102 3:101 4:103"),
        ("".join(f"{n} {n + 1} {n % 3 + 1}\n" for n in range(7)), "0:1 1:2 2:3 3:4 4:5 5:6 6:7"),
        ("5 3\n2 2\n1 5\n3 1\n", "5:3 2:2 1:5 3:1"),
        ("0 0 5\n0 1 3\n1 0 2\n", "0:0,1 1:0"),
        ("1 2 15 4\n1 3 8 4\n2 3 20 2\n2 4 4 2\n", "1:2,3 2:3,4"),
        ("1.0e+00 1.2e+01 3.0e+00\n2.0e+00 1.2e+01 1.0e+01\n", "1:12 2:12"),
        ("u|a,x\n", "u|a:x"),
        (SIX, "1:1 2:2 3:3 4:4 5:5 6:6"),
        # With the time in it, the id of this case could differ between parallel workers.
        (gzip.compress(b"a b\n", mtime=0), "a:b"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_an_ordinary_file_needs_no_option(match, content, expected):
    run, graph = match(content)
    assert (run.code, graph) == (0, expected)


@pytest.mark.parametrize(
    ("content", "advice", "expected"),
    [
        # The separator.
        ("1;7,10.25\n2;7,9.5\n3;7,8.75\n", "--sep ';,'", "1:7 2:7 3:7"),
        ("a:b\nc:d\n", "--sep|:", "a:b c:d"),
        ('"a b":c\n', "--sep|:", "a b:c"),
        ("a b\nc,d e\nf g\nh i\nj k\n", "--sep space --columns 1,2", "a:b c,d:e f:g h:i j:k"),
        # The header.
        ("from,to\na,b\nfrom,to\n", "--no-header", "from:to a:b"),
        ("2 3 2\n1 2\n2 3\n", "--header", "1:2 2:3"),
        ("3 3 2\n1 2 5\n2 3 5\n", "--format mtx", "1:2 2:3 3:"),
        ("3 3 2\n1 2 5\n2 3 5\n", "--no-header", "3:3 1:2 2:3"),
        # The columns.
        ("2024-01-01,ann,x\n2024-01-01,bob,y\n", "--columns 2,3", "ann:x bob:y"),
        ("day,who,car\n5 Jan 2024,ann,x\n6 Jan 2024,bob,y\n", "--columns 2,3", "ann:x bob:y"),
        ("9:30 ann 5\n9:45 bob 2\n", "--columns 1,2", "9:30:ann 9:45:bob"),
        ("1700000000,1,2\n1700000009,1,3\n", "--columns 2,3", "1:2,3"),
        ("ride_id,rider_id,car_id,fare\n1,1,5,9\n2,1,6,9\n", "--columns 2,3", "1:5,6"),
        ("id,driver_id,rider_id\n1,10,20\n2,10,21\n", "--columns 2,3", "10:20,21"),
        ("hero,comic,from,to\na,b,c,d\n", "--columns 1,2", "a:b"),
        ("hero,comic,from,to\na,b,c,d\n", "--columns 3,4", "c:d"),
        ("Nr,Kto,Co,Ile\n1,7,8,5\n2,7,9,3\n3,6,8,3\n", "--columns 2,3", "7:8,9 6:8"),
        ("a -> b\n", "--columns 1,3", "a:b"),
        ('"from" "to"\n"1" 5 6\n', "--columns 2,3", "5:6"),
        ('"from" "to" "w"\n"1" "a" "x" 0.5\n', "--columns 2,3", "a:x"),
        ("| a | b |\n| c | d |\n", "--columns|2,3", "a:b c:d"),
        ("|a|x|\n|--|--|\n|b|y|\n|--|--|\n|c|z|\n", "--columns|2,3", "a:x b:y c:z"),
        ("2024-01-01 10:30 ann x\n2024-01-02 11:00 bob y\n", "--columns 3,4", "ann:x bob:y"),
        ("[2024-01-01 10:30:00] 1 2\n", "--columns 3,4", "1:2"),
        ("a & x \\\\\nb & y \\\\\n", "--columns 1,3", "a:x b:y"),
        ("1 2 3 4\n2 5\n", "--sep space --columns 1,2", "1:2 2:5"),
        # The labels.
        ("1,2\n3,4\nNA,2\n", "--sep , --columns 1,2", "1:2 3:4 NA:2"),
        ("1;2\n3;4\n1,200;2\n", "--sep ';' --columns 1,2", "1:2 3:4 1,200:2"),
        ("1.000;5\n2.000;5\n3;5\n", "--sep ';' --columns 1,2", "1.000:5 2.000:5 3:5"),
        ("1.23457E+11,5\n", "--sep , --columns 1,2", "1.23457E+11:5"),
        ("(a,b\n", "--sep , --columns 1,2", "(a:b"),
        ("a: b\n", "--sep space --columns 1,2", "a::b"),
        ("“a”,b\n", "--sep , --columns 1,2", "“a”:b"),
        ('"Al" Y\tb\n', "--sep tab --columns 1,2", '"Al" Y:b'),
        ("a,b # 1\n", "--sep , --columns 1,2", "a:b # 1"),
        # The format.
        ("0 1 0\n1 0 1\n0 0 1\n", "--format matrix", "1:2 2:1,3 3:3"),
        ("0 1 0\n1 0 1\n0 0 1\n", "--format edges", "0:0,1 1:0"),
        ("0 2 0 0\n3 0 0 0\n0 0 1 0\n", "--format matrix", "1:2 2:1 3:3"),
        (
            "     [,1] [,2] [,3]\n[1,]    1    0    0\n[2,]    0    1    1\n",
            "--format matrix",
            "1:1 2:2,3",
        ),
        ("7 4 9 8 1 2\n5 3 8 3 1 6\n", "--format labelled-matrix", "7:1,2,3,4,5 5:1,2,3,4,5"),
        ("ann,1,0\nbob,0,1\n", "--format matrix", "ann:1 bob:2"),
        ("w,x,y,z\nann,3,5,2\nbob,4,1,7\n", "--format matrix", "ann:x,y,z bob:x,y,z"),
        ("0.5 0.2 0.3\n0.1 0.4 0.5\n", "--format matrix", "1:1,2,3 2:1,2,3"),
        (",x\nann,1\nbob,0\n", "--format matrix", "ann:x bob:"),
        (
            "w,x,y,why\nann,1,0,new\nbob,0,1,old\ncat,0,0,old\n",
            "--format edges",
            "ann:1 bob:0 cat:0",
        ),
        ("[],x\n", "--format edges", "[]:x"),
        ("[[1, 2, 3]]", "--columns 1,2", "1:2"),
        ("p edge 1 2\nq node 3 4\n", "--format edges", "p:edge q:node"),
        (PAJEK, "--mirror", "a:b b:a"),
        (PAJEK, "--no-mirror", "a:b b:"),
        (
            "%%MatrixMarket matrix coordinate pattern general\n4000000000 2 1\n1 1\n",
            "--format edges --header",
            "1:1",
        ),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_following_the_advice_gives_the_right_graph(match, content, advice, expected):
    named, value, *_ = (
        *re.split(r"\|(?!')", advice),
        "",
    )  # After a bar stands what only the user knows.
    refused, _ = match(content)
    assert refused.code == 2
    assert named in refused.err
    run, graph = match(content, f"{named} {value}")
    assert (run.code, graph) == (0, expected)


@pytest.mark.parametrize(
    ("content", "options", "advice", "expected"),
    [
        ("w,x,y\n7,2,0\n3,0,5\n", "--format matrix", "--format labelled-matrix", "7:x 3:y"),
        ("w,x,y\n7,2,0\n3,0,5\n", "--format matrix", "--format bare-matrix", "1:w,x 2:w,y"),
        ("0,1,2\n5,0,2\n5,3,0\n", "--format matrix", "--header", "1:0,2 2:0,1"),
        ("0,1,2\n5,0,2\n5,3,0\n", "--format matrix", "--no-header", "1:2,3 2:1,3 3:1,2"),
        ("5 2 3\n0 1 0\n0 0 1\n", "--format matrix", "--no-header", "1:1,2,3 2:2 3:3"),
        ("1,0\n1,1\n", "--format labelled-matrix", "--format bare-matrix", "1:1 2:1,2"),
        ("a,b\nc,d\n", "--format matrix", "--format edges", "a:b c:d"),
        (
            "a,1,2\nb,1\n",
            "--format matrix --no-header",
            "--format edges|--sep , --columns 1,2",
            "a:1 b:1",
        ),
        ("p,q,r\na,b,c\n", "--columns p,z", "--columns|r,P", "c:a"),
        ("a b\n", "--columns 2,3", "--columns|2,1", "b:a"),
        ("a,b\n", "--format gml", "--format|edges", "a:b"),
    ],
)
def test_an_option_that_does_not_fit_names_another(match, content, options, advice, expected):
    named, _, value = advice.partition("|")
    refused, _ = match(content, options)
    assert refused.code == 2
    assert named in refused.err
    assert match(content, f"{options} {named} {value}")[1] == expected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--sep ''", "--sep cannot be"),
        ("--columns 1", "--columns cannot be"),
        ("--columns 1,1", "different ones"),
        ("--format yaml", "choose from edges, matrix"),
        ("--format matrix --columns 2,1", "no columns to choose"),
        ("--sample 100", "--samples 100"),
    ],
)
def test_a_slip_in_an_option_is_named(match, options, message):
    run, _ = match("a b\n", options)
    assert run.code == 2
    assert message in run.err


def test_a_sample_holds_no_formula(match, tmp_path):
    content = '[["=1+1", "@x"], ["-3", "+2.5"], ["-a", "+b"], ["a=", " =c"]]'
    assert match(content, f"--sample {tmp_path / 'run.csv'}")[0].code == 0
    assert (tmp_path / "run.csv").read_text().splitlines()[1:] == [
        '"\'=1+1","\'@x"',
        '"-3","+2.5"',
        '"\'-a","\'+b"',
        '"a=","\' =c"',
    ]


def test_pairs_take_the_same_options(zadim, tmp_path):
    content = "1 a b\n2 a c\n"
    assert "--columns 2,3" in zadim("prob", "-", stdin=content).err
    assert zadim("prob", "-", "--columns", "2,3", "--json", stdin=content).json["rounds"]["a"] == 2
    run = zadim("prob", "-", "--sep", " vs ", "--format", "edges", "--json", stdin="[] vs a b\n")
    assert set(run.json["unselected"]) == {"[]", "a b"}
    (tmp_path / "pairs").write_bytes(gzip.compress(b"Title\nn/p/q\n1/a/b\n"))
    assert "--weighted" not in zadim("prob", "-", stdin="a b 0.5\n").err
    assert "--weighted" in zadim("match", "-", stdin="a b 0.5\n").err
    assert read_pairs(tmp_path / "pairs", sep="/", columns=["q", 2]) == [("b", "a")]

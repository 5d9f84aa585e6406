"""The rules for headers, columns and totals, and what a result says about its reading."""

import random
import re
from fractions import Fraction
from pathlib import Path

import pytest

from zadim_exact import (
    InputError,
    analyse_matching,
    analyse_weighted_matching,
    estimate_matching,
    estimate_weighted_matching,
    read_graph,
    read_weighted_graph,
)
from zadim_exact._tables import names

TEACHERS = "Lehrer;Fach/Koch;Mathe/Koch;Physik/Wolf;Mathe"
RIDES = "1,ann,101,5/2,ann,102,3/3,bob,101,4"
SUMS = ";Nord;Süd;Summe/Koch;5;3;8/Wolf;4;6;10/Summe;9;9;18"
W = {"weighted": True}


@pytest.fixture
def save(tmp_path):
    def run(rows):
        (tmp_path / "graph.csv").write_text(rows.replace("/", "\n") + "\n", encoding="utf-8")
        return tmp_path / "graph.csv"

    return run


@pytest.fixture
def analyse(save):
    def run(rows, weighted=False, **options):
        if weighted:
            return analyse_weighted_matching(read_weighted_graph(save(rows), **options))
        return analyse_matching(read_graph(save(rows), **options))

    return run


def advised(message):
    """The first option that a message names, as arguments in Python."""
    option, value = re.search(r"--(no-header|header|columns|format) ?([\w,-]*)", message).groups()
    return {"header": option == "header"} if "header" in option else {option: value}


@pytest.mark.parametrize(
    ("rows", "options", "optimum"),
    [
        ("Noah,Printer/Olivia,Laptop/Olivia,Mouse/Ethan,Laptop/Mia,Keyboard/Mia,Mouse", {}, 4),
        ("New York,Boston/Chicago,Denver/Chicago,Austin/Seattle,Denver/Miami,Austin", {}, 3),
        ("Diego,Blue Team/Sara,Sales", {}, 2),
        ("Employee,Shift/Maria,Morning/Maria,Evening/Tom,Morning", {}, 2),
        ("排班表/员工,班次,小时/张伟,早,8/李娜,早,6", W, 8),
        ("#,driver,order,profit/" + RIDES, W, 7),
        ("#\tFahrer\tAuftrag\tGewinn/1\t7\t101\t5/2\t7\t102\t3/3\t8\t101\t4", W, 7),
        ("#\tsource\ttarget\tweight/1\t2\t5\t100/1\t3\t6\t200", W, 6),
        ("#source,target,month,weight/ann,x,11,3/bob,y,12,4", W, 7),
        ("# source target time weight/ann x 11 3/bob y 12 4", W, 7),
        ("# source -> target/1 2 5/2 2 6/3 2 1", W, 6),
        ("# columns: user item/1 2 5/2 2 6/3 2 1", W, 6),
        ("#,,/ann,x,3/bob,y,4", W, 7),
        ("#\tmy graph/Fahrer\tAuftrag/ann\tx/bob\ty", {"header": True}, 2),
        ("role,shift/driver,night shift/cook,day shift/driver,day shift", {}, 2),
        ("Von,Nach,Gewicht/1,2,1/2,3,1/3,4,1", {}, 3),
        ("Ann,2.1,3/Bob,2.2,4/Cy,2.1,5", {}, 2),
        ("Ann,lobby/Bob,101/Ann,lobby", {}, 2),
        ("1;2,5/2;3,5", {}, 2),
        ("1/0/1", {"format": "matrix"}, 1),
        ("5/yes", {"format": "matrix", "header": True}, 1),
        ("5 2 7/1 3 4", W | {"format": "matrix"}, 10),
        ("# my graph/1 2 5/2 3 4/3 3 1", W, 9),
        ("№,Водитель,Заказ,Прибыль/" + RIDES, W, 7),
        ("driver,route,year,profit/ann,north,2023,5/ann,south,2023,3/bob,north,2024,4", W, 7),
        ("year,driver,route,profit/2023,ann,north,5/2023,ann,south,3/2024,bob,north,4", W, 7),
        ("driver,profit,order/ann,5,101/ann,3,102/bob,4,101", W, 7),
        ("profit,driver,order,#/5,ann,101,1/3,ann,102,2/4,bob,101,3", W, 7),
        ("worker,job,time/ann,x,5/ann,y,3/bob,x,4", W, 7),
        ("employee,day,Stunden,Lohn/ann,Mon,5,20/ann,Tue,3,20/bob,Mon,4,25", W, 7),
        ("1 2 15 4/1 3 8 4/2 3 20 2/2 4 4 2", W, 35),
        ("worker,2022,2023,Summe/ann,5,3,8/bob,4,6,10", W, 11),
        ("#,driver,order,profit/1,ann,101,5,/2,bob,102,3,", W, 8),
        ("doctor,hospital,points/1,102,1/2,108,4/3,103,5/4,104,3", {}, 4),
        ("Employee,Shift,comment/Gül,9:00,ok/Emre,9:00,late", {}, 1),
        ("Bombus sp. 2|x/Bombus sp. 3|x", {}, 1),
        ("#,driver,order,profit/" + RIDES[1:], W, 7),
        ("alumno,curso,nota/Ana,2,5/Luis,0,4", W, 9),
        ("ann,tea/Bob,Gin/Cat,Rum/ann,tea", {}, 3),
        (",0,1/0,4,1/1,2,7/2,3,2", W, 11),
        ("Nord;Sud;Est;Somme/7;5;3;15/9;4;6;19", W, 14),
        (",0,1/0,400,1.5/1,200,7.5", W, Fraction("407.5")),
        (",2023,2024/ann,5,3/bob,4,6", W, 11),
        (",Poor,Average,Good/ann,1,9,2/bob,4,1,6", W, 15),
        (";101;102;103/1;0,5;2;2,5/2;1,5;0;3,5", W | {"format": "matrix"}, Fraction("5.5")),
        ("Imię,101,102,201/7,9,9,6/8,1,4,5", W | {"format": "matrix"}, 14),
        ("Imię,9:00,10:00/ann,5,3/bob,4,6", W | {"format": "matrix"}, 11),
        ("31,18,31/31,44,52/27,20,27", W, 79),
        ("31,18,31/31,44,52/27,20,27", W | {"format": "matrix"}, 103),
        ("0,1,2/6,1,3/2,0,8/3,2,2", W | {"format": "matrix"}, 16),
        ("worker,101,102,103/ann,9,9,6/bob,1,4,5", W | {"format": "matrix"}, 14),
    ],
)
def test_the_optimum_of_an_ordinary_file(analyse, rows, options, optimum):
    assert analyse(rows, **options).optimum == optimum


@pytest.mark.parametrize(
    ("rows", "optimum"),
    [
        ("序号,司机,订单,收益/" + RIDES, 7),
        ("#id,Fahrer,Auftrag,Gewinn/" + RIDES, 7),
        ("Nr,Kto,Co,Ile/" + "/".join(f"{n * 7 % 211},f{n % 3},{n % 5},1" for n in range(211)), 3),
        ("Name,x,y,z/" + "/".join(f"p{n},{n % 9 + 1},2,1" for n in range(150)), 12),
        ("Fahrer;Route;Jahr;Gewinn/Koch;Nord;2023;5/Koch;Süd;2023;3/Wolf;Nord;2024;4", 7),
        ("conducteur;année;trajet;gain/Léa;2023;n;5/Léa;2023;s;3/Luc;2024;n;4", 7),
        ("Gewinn,Fahrer,Auftrag/5.5,ann,101/3,ann,102/4,bob,101", 7),
        ("Lp.;Kto;Kiedy;Zysk/1;Jan;9:30;5/2;Jan;10:30;3/3;Ola;9:30;4", 7),
        ("Lp.;Rok;Kto;Trasa;Zysk/1;2023;Jan;x;5/2;2023;Jan;y;3/3;2024;Ola;x;4", 7),
        ("Nom;Nord;Sud/Léa;0,5;3/Luc;4;6", 7),
        ("Nom;Nord;Sud/Léa;5;3/Luc;4;6/Somme;9;9", 11),
        ("month,driver,route,profit/1,ann,north,5/1,ann,south,3/2,bob,north,4", 7),
        ("driver,month,route,profit/ann,1,n,5/ann,1,s,3/bob,2,n,4", 7),
        ("player,first,second,total/ann,5,3,8/bob,4,6,10", 11),
        ("Name,paint,weld,Total hours/ann,500,3,503/bob,400,6,406", 506),
        ("9 2 7 8/6 4 3 7/5 8 1 8/7 6 9 4", 33),
        ("Name,Math score,Art score/ann,5,3/bob,4,6", 11),
    ],
)
def test_the_first_advice_of_a_refusal_gives_the_optimum(analyse, rows, optimum):
    with pytest.raises(InputError) as refusal:
        analyse(rows, **W)
    assert analyse(rows, **W, **advised(str(refusal.value))).optimum == optimum


@pytest.mark.parametrize(
    ("rows", "options", "optimum"),
    [
        (TEACHERS, {}, 2),
        ("0,1/101,7/102,1", {}, 2),
        ("4 3/1 2/2 3/3 4", {}, 3),
        ("rider,driver/ann,driver/bob,cook/bob,pilot", {}, 2),
        ("0,10,200/1,10,201/2,11,200/3,11,201", {}, 2),
        ("Name,Blue Team,Sales/Koch,5,3/Wolf,4,6", W, 11),
        ("hero,comic/Thor,Saga/Hulk,Epic", {}, 2),
        ("N°;Chauffeur;Commande;Gain/011;Léa;101;5/012;Luc;101;3", W, 5),
        ("1,ann,101,5/2,bob,102,3/3,ann,102,4", W, 8),
        ("date,who,paid/2024-01-01,ann,8/2024-01-01,bob,7", {}, 1),
        ("a likes x/b likes y/c likes z/a likes y", {}, 3),
        ("Ride,driver,order,profit/R1,ann,101,5/R2,ann,102,3/R3,bob,101,4", W, 7),
        ("Fahrer;Route;Monat;Gewinn/Koch;Nord;11;5/Koch;Süd;12;3/Wolf;Nord;12;4", W, 7),
        ("31,18,31/31,44,52/27,20,27", W, 103),
        ("31,18,31/31,44,52/27,20,27/12,13,14", W, 103),
        ("Nom;Nord;Sud/Léa;5;3/Luc;4;6", W, 11),
        ("Example 1/ann 1 0.5/ann 2 2.5", {}, 1),
        ("Lp.,Kto,Kiedy/2,Jan,10:00/5,Jan,11:30", {}, 1),
        ("item,driver,order,profit/" + RIDES, W, 7),
        ("Fahrer,Route,Jahr,Gewinn/ann,n,2023,2000/bob,s,2024,1950", W, 3950),
        ("conductor,año,ruta,ganancia/ann,2023,101,5/ann,2023,102,3/bob,2024,101,4", W, 7),
        ("序号,司机,订单,收益/9,张伟,101,5/2,张伟,102,3/4,李娜,101,4", W, 7),
        (",x,y,z/ann,1,1,2/bob,0,1,3/cy,1,2,5", W, 7),
    ],
)
def test_a_second_reading_is_named_in_the_result(analyse, rows, options, optimum):
    caution = analyse(rows, **options).notes[0]
    settled = analyse(rows, **options, **advised(caution))
    assert settled.optimum == optimum
    assert caution not in settled.notes


@pytest.mark.parametrize(
    ("rows", "optimum", "totals"),
    [
        ("worker,paint,weld,drive,total/ann,5,0,4,9/bob,0,7,0,7/cy,2,0,6,8", 18, 1),
        (",total,paint,weld/ann,9,5,4/bob,7,1,6", 11, 1),
        (",合計,北,南/佐藤,9,5,4/鈴木,7,1,6", 11, 1),
        ("Nom;Nord;Sud;Somme/Léa;5;3;8/Luc;4;6;10", 11, 1),
        ("Nom;Nord;Sud;Somme/7;5;3;8/9;4;6;10", 11, 1),
        (",x,Σ,y/ann,5,8,3/bob,4,10,6", 11, 1),
        (",x,y,Mittel,Summe/ann,5,3,4,8/bob,4,6,5,10", 11, 2),
        (",x,y,z/ann,1000,1005,1/bob,2000,2009,2", 3009, 0),
        (SUMS, 11, 2),
        (",Σ,x,y/Σ,,5,8/ann,6,1,5/bob,7,4,3", 9, 2),
        (",x,y,Σ/Σ,5,8,/ann,1,5,6/bob,4,3,7", 9, 2),
        ("Name,a,b,c,Gesamt/ann,33,33,33,100/bob,40,50,10,100", 83, 1),
        (SUMS.removesuffix("18"), 11, 2),
        (",a,b/Итого,5,7/x,5,0/y,0,7", 12, 1),
        (",a,b,Σ/x,1.33,2.33,3.67/y,4,6,10", Fraction("7.33"), 1),
        (",a,b,c/x,5,3,8/y,4,6,11", 16, 0),
    ],
)
def test_totals_are_left_out(analyse, rows, optimum, totals):
    report, unweighted = analyse(rows, **W), analyse(rows)
    whole = analyse(rows, **W, format="labelled-matrix")
    assert (report.optimum, len(report.notes)) == (optimum, totals)
    assert report.online + report.offline == whole.online + whole.offline - totals
    assert (unweighted.online, unweighted.offline) == (report.online, report.offline)


@pytest.mark.parametrize(
    "rows", [",x,y,Mean/ann,5,3,4/bob,4,6,5", ",x,y,Summe/ann,5,3,8", ",x,y,z/ann,5,5,0/bob,0,7,7"]
)
def test_a_mean_or_a_weak_sum_stays_with_a_note(analyse, rows):
    report = analyse(rows)
    assert (report.offline, len(report.notes)) == (3, 1)
    assert "is read as a vertex" in report.notes[0]


@pytest.mark.parametrize(
    ("rows", "sep", "first"),
    [
        ("a;b,c/d;e,f", ",", "a;b"),
        ("ann x 0,5/bob y 1,5", "space", "ann"),
        ("Doe,J|art", "|", "Doe,J"),
    ],
)
def test_a_second_separator_is_named_in_the_result(save, analyse, rows, sep, first):
    assert f"pass --sep {sep}" in analyse(rows).notes[0].replace("'", "")
    assert read_graph(save(rows), sep=sep).online[0] == first


def test_a_matrix_with_row_numbers_and_a_total_is_no_list(analyse):
    with pytest.raises(InputError, match="remove the first column"):
        analyse("#,name,paint,weld,Summe/1,ann,5,3,8/2,bob,4,6,10")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("date,doctor,ward/2024-01-01,ann,x/2024-01-02,bob,y", "has no weight"),
        ("driver,order,time/ann,x,1704067200/bob,y,1704153600", "'time' may not be the weight"),
        ("driver,order,year/ann,x,2023/bob,y,2024", "'year' may not be the weight"),
    ],
)
def test_a_time_is_no_weight(analyse, rows, message):
    with pytest.raises(InputError, match=message):
        analyse(rows, **W)


def test_a_first_row_without_a_weight_may_be_a_title(analyse):
    with pytest.raises(InputError, match="start it with # if it is a title"):
        analyse("Example 1/ann 1 0.5/bob 2 2.5", **W)


def test_a_remark_does_not_turn_a_matrix_into_a_list(analyse):
    with pytest.raises(InputError, match="the cell 'new' is no number"):
        analyse(",x,y,why/ann,5,3,new/bob,4,6,old")
    with pytest.raises(InputError, match="the cell 'about 5' is no number"):
        analyse(SUMS.replace("5", "about 5"))


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        (",x,y/ann,1,0/bob,0,1/cy,1,1", {}),
        (",x,y/a,5,4/b,3,6/cy,8,10/d,2,1", {}),
        ("Fahrer,Route,Gewinn/ann,n,5/bob,s,3/cy,alle,8", {}),
        ("Fahrer,Route,Gewinn/cy,alle,8/ann,n,5/bob,s,3", W),
        ("Fahrer,Route,Gewinn/" + "".join(f"a{n},x,2/" for n in range(120)) + "cy,alle,240", W),
    ],
)
def test_a_doubtful_total_stays_and_is_named(analyse, rows, options):
    report = analyse(rows, **options)
    assert report.online == rows.count("/")
    assert "'cy' is read as a" in report.notes[0]
    assert not analyse(re.sub(r"(cy,\w+,)", r"\g<1>9", rows), **options).notes


@pytest.mark.parametrize(
    "options", [{}, W, {"mirror": True}, W | {"mirror": True, "online": "second"}]
)
def test_the_optimum_that_a_header_would_give_is_exact(analyse, options):
    rng, told = random.Random(1), 0
    for _ in range(30):
        pairs = (f"{rng.choice('abcdefgh')},{rng.choice('fghijklm')}" for _ in range(4))
        rows = "/".join(f"{pair},{rng.choice(['0', '0.5', '7'])}" for pair in pairs)
        for note in analyse(rows, **options).notes:
            without = Fraction(note.partition("the optimum would then be ")[2])
            assert without == analyse(rows, **options, header=True).optimum
            told += 1
    assert 5 < told < 30


@pytest.mark.parametrize(
    ("rows", "options", "reading"),
    [
        ("1\t2", {}, "edge list, tabs, no header; online: column 1, offline: column 2"),
        (
            "offline,online,cost/a,x,2",
            W,
            "edge list, commas, header on line 1; online: 'online', offline: 'offline', "
            "weights: 'cost'",
        ),
        (
            SUMS,
            {"online": "second"},
            "labelled matrix, semicolons, header on line 1; online: columns, offline: rows",
        ),
        ("[[1, 2]]", {"mirror": True}, "JSON; online: item 1, offline: item 2; mirrored"),
    ],
)
def test_a_report_shows_its_reading(analyse, rows, options, reading):
    assert analyse(rows, **options).reading == reading


def test_estimates_carry_the_reading_too(save):
    path = save("a,x,2/b,y,3")
    size = estimate_matching(read_graph(path), samples=1)
    weight = estimate_weighted_matching(read_weighted_graph(path), samples=1)
    assert weight.reading == size.reading + ", weights: column 3"
    assert (size.notes[0][-4:], weight.notes[0][-4:]) == ("be 1", "be 3")
    assert analyse_matching([["x"]]).reading is None


@pytest.mark.parametrize("more", [[], ["--samples", 2]])
def test_the_command_shows_the_reading_and_the_caution(zadim, save, analyse, more):
    report, path = analyse(TEACHERS), save(TEACHERS)
    run, keys = zadim("match", path, *more), zadim("match", path, "--json", *more).json
    assert (keys["reading"], keys["notes"]) == (report.reading, list(report.notes))
    assert run.out.splitlines()[0].endswith(report.reading)
    assert "--header would drop it, and the optimum would then be 2" in " ".join(run.out.split())


def test_a_sample_holds_no_control_character(zadim, save, tmp_path):
    nodes = 'node [ id 0 label "a&#27;[31m" bipartite 0 ] node [ id 1 label "b" bipartite 1 ]'
    path = save(f"graph [ {nodes} edge [ source 0 target 1 ] ]")
    assert zadim("match", path, "--sample", tmp_path / "run.csv").code == 0
    assert (tmp_path / "run.csv").read_text().splitlines()[1] == r'"a\x1b[31m","b"'


def test_the_manual_prints_every_usual_name():
    manual = (Path(__file__).parents[2] / "docs/reference/files.md").read_text(encoding="utf-8")
    printed = set(re.findall(r"\w+", " ".join(re.findall(r"`(.*?)`", manual, re.S))))
    lists = (names.SIDES, names.TIMES, names.AMOUNTS, names.PERIODS, names.KEYS)
    assert set(re.findall(r"\w+", " ".join([*names.PAIRS, *names.RANGES, *lists]))) <= printed

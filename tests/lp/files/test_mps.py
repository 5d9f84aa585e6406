"""Reading MPS, free and fixed."""

import bz2
import gzip
import lzma
import random
import subprocess
from fractions import Fraction as F

import pytest

from zadim_exact import InputError, LinearProgram, ZadimError, read_lp, save_solution, solve_lp
from zadim_exact._lp.files.mps import parse_mps

FREE = """\
NAME demo
OBJSENSE
 MAX
ROWS
 N gain
 L cap
 G low
 E tie
COLUMNS
 x gain 0.5 cap 1
 x low 1
 y gain 1 cap 2
 y tie 1
 z gain -1 low -1
 z tie 1
RHS
 rhs cap 4 low -1.25
 rhs tie 1
BOUNDS
 LO bnd y -1
 UP bnd y 3
 FR bnd z
ENDATA
"""
MODEL = LinearProgram(
    maximize={"x": "1/2", "y": 1, "z": -1},
    rows={
        "cap": ({"x": 1, "y": 2}, "<=", 4),
        "low": ({"x": 1, "z": -1}, ">=", "-5/4"),
        "tie": ({"y": 1, "z": 1}, "=", 1),
    },
    bounds={"y": (-1, 3), "z": (None, None)},
)


def parse(text, notes=None):
    return parse_mps(text, "m.mps", [] if notes is None else notes)


def card(*fields):
    return " {:2} {:8}  {:8}  {:>12}   {:8}  {:>12}\n".format(*fields, *[""] * 6)


FIXED = (
    "NAME          TWO WORDS\nROWS\n"
    + card("N", "THE COST")
    + card("G", "ROW 1", "$ why")
    + "COLUMNS\n"
    + card("", "MY X", "THE COST", "2.")
    + card("", "", "ROW 1", "1.")
    + "RHS\n"
    + card("", "", "ROW 1", "3.").rstrip().ljust(72)
    + "CARD0009\nBOUNDS\n"
    + card("UP", "BND 1", "MY X", "9.")
    + "ENDATA\n"
)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *(
            ("OBJSENSE\n MAX", new)
            for new in ("OBJSENSE MAX", "OBJSENSE\nMAXIMIZE", "objsense max")
        ),
        *(("0.5", number) for number in ("1/2", "+.5", "5.0E-01", "0.05D+1")),
        *((" FR bnd z", new) for new in (" MI bnd z", " FR bnd z 1e+30", " LO bnd z -Inf")),
        (" FR bnd z", " MI bnd z\n PL bnd z\n PL bnd x"),
        ("NAME demo\n", "* a comment\n\n"),
        ("NAME demo", "*SENSE:Maximize\nNAME"),
        (" N gain", " N gain\n N other"),
        ("ROWS\n", "OBJNAME\n gain\nROWS\n N other\n"),
        (" rhs ", " "),
        (" bnd ", " "),
        (" rhs ", "RHS "),
        (" rhs tie", " tie"),
        *((" FR bnd z", new) for new in (" FR z", " FR z 0", " FR bnd z $ why")),
        (" UP bnd y 3", " UP y 3 $ a comment"),
        (" MAX", " MAXIMUM"),
        (" x low 1", "\tx\tlow\t1 tie 0 $ a comment"),
        (" rhs tie 1", " rhs tie 1 $ a comment\nRANGES"),
        ("RHS\n", " M 'MARKER' 'INTORG'\n M 'MARKER' 'INTEND'\nRHS\n"),
    ],
)
def test_spellings(old, new):
    assert old in FREE
    assert parse(FREE.replace(old, new)) == MODEL


def test_fixed_form_has_names_with_spaces(tmp_path):
    solution = solve_lp(parse(FIXED))
    assert (solution.optimum, solution.primal, solution.dual) == (6, {"MY X": 3}, {"ROW 1": 2})
    save_solution(solution, tmp_path / "m.lp", tmp_path / "m.vipr")
    assert solve_lp(read_lp(tmp_path / "m.lp")).optimum == 6
    assert "\nMY_X\n" in (tmp_path / "m.vipr").read_text()
    with pytest.raises(InputError, match=r"line 11: .*not a number"):
        parse(FIXED.replace("9.", "?."))


def test_a_file_that_is_one_lp_in_each_form_is_refused():
    columns = card("", "x", "a", "1") + card("", "x b 2", "c", "3")
    rows = "".join(card(*row) for row in ("Na", "Lb", "Lc"))
    with pytest.raises(InputError, match=r"free MPS.*fixed MPS"):
        parse(f"ROWS\n{rows}COLUMNS\n{columns}ENDATA")


@pytest.mark.parametrize(
    ("kind", "width", "ends"),
    [
        *(("L", width, [3, 5]) for width in (2, -2)),
        *(("G", width, [5, 7]) for width in (2, -2)),
        ("E", 2, [5, 7]),
        ("E", -2, [3, 5]),
        ("L", 0, [5, 5]),
        ("E", "inf", [5, None]),
        ("E", "-inf", [None, 5]),
    ],
)
def test_ranges(kind, width, ends):
    text = (
        f"ROWS\n N o\n {kind} r\nCOLUMNS\n x o 1 r 1\nRHS\n s r 5\nRANGES\n s r {width}\n"
        "BOUNDS\n FR b x\nENDATA"
    )
    assert [solve_lp(parse(top + text)).optimum for top in ("", "OBJSENSE MAX\n")] == ends


@pytest.mark.parametrize(
    ("lines", "bounds"),
    [
        ("UP b x 0", (0, 0)),
        ("FX b x -2", (-2, -2)),
        ("UP b x -2\n MI b x", (None, -2)),
        ("UP b x -2\n LO b x 0", (0, -2)),
        ("LO b x 1\n UP b x Infinity", (1, None)),
        ("UP b x 1e30", (0, 10**30)),
    ],
)
def test_bounds(lines, bounds):
    assert parse(f"ROWS\n N o\nCOLUMNS\n x o 1\nBOUNDS\n {lines}\nENDATA").bounds == {"x": bounds}


def test_the_constant_is_minus_the_right_side_of_the_objective():
    notes, text = [], FREE.replace("tie 1\nBOUNDS", "tie 1 gain -7\nBOUNDS")
    assert parse(text, notes).constant == 7
    assert "minus its right side" in notes[0]
    with pytest.raises(InputError, match=r"GLPK.*constant -7.*other solvers read 7"):
        parse("* Class:      LP\n* Rows:       3\n" + text)


def test_what_is_left_out_gets_a_note():
    notes = []
    model = parse(FREE.replace("cap 4", "cap inf").replace(" E tie", " N tie"), notes)
    assert list(model.rows) == ["low"]
    assert "gain is the objective" in notes[0]
    assert "cap holds for every point" in notes[1]


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        (" y gain", " M 'MARKER' 'INTORG'\n y gain", 12, "only continuous"),
        *((" UP bnd", f" {kind} bnd", 21, "only continuous") for kind in ("BV", "LI", "UI", "SC")),
        ("ENDATA", "SOS\n S1 s\nENDATA", 23, "only continuous"),
        ("ENDATA", "QUADOBJ\n x x 1\nENDATA", 23, "no section of a linear"),
        ("ENDATA", "QCMATRIX cap\n x x 1\nENDATA", 23, "expected a bound"),
        ("ENDATA", "ENDATA\nQMATRIX", 24, "nothing after"),
        ("ENDATA", "", 22, "no ENDATA"),
        ("BOUNDS", "RHS", 19, "second section"),
        (" MAX", " UP", 3, "MAX or MIN"),
        ("NAME demo\nOBJSENSE\n MAX", "*SENSE:Maximize\nNAME", 1, "PuLP.*minimise.*OBJSENSE MAX"),
        (" G low", " G cap", 7, "second row"),
        (" G low", " G low row", 7, "fixed columns"),
        (" x low 1", " x Low 1", 11, "no row 'Low'"),
        (" x low 1", " x low", 11, "each have a number"),
        (" x low 1", " x cap 1", 11, "add and others drop"),
        (" x low 1", " x low inf", 11, "not a number"),
        (" z tie", " x tie", 15, "begins again"),
        (" rhs tie", " other tie", 18, "only the first and others all"),
        (" rhs tie", " rhs cap", 18, "second value"),
        (" rhs tie 1", " rhs tie inf", 18, "sign"),
        (" UP bnd", " UP other", 21, "only the first and others all"),
        (" UP bnd", " LO bnd", 21, "second lower bound"),
        (" UP bnd y 3", " UP bnd x -3", 21, "negative upper bound.*MI"),
        (" UP bnd y", " UP bnd Y", 21, "mind the case"),
        (" FR bnd z", " FR w 0", 22, "no column '0'"),
        (" rhs cap", " cap", 18, "the sets '' and 'rhs'"),
    ],
)
def test_errors_name_the_line_and_cause(old, new, line, message):
    with pytest.raises(InputError, match=f"^m.mps, line {line}: .*{message}"):
        parse(FREE.replace(old, new))


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_the_commands_take_mps_whatever_its_suffix(zadim, tmp_path, pack):
    path, certificate = tmp_path / "model", tmp_path / "answer.json"
    path.write_bytes(pack(FREE.encode()))
    assert zadim("lp", "--file", path, "--json", "-o", certificate).json["optimum"] == "3"
    assert zadim("check", certificate, "--file", path).code == 0
    assert zadim("check", certificate, "--file", "-", stdin=FIXED).code == 1


@pytest.mark.parametrize("option", ["--wmps", "--wfreemps"])
def test_what_glpk_writes(tmp_path, program, option):
    (tmp_path / "m.mod").write_text(
        "var x{1..3} >= 0; var w <= -3; var idle >= 1; minimize o: sum{j in 1..3} j * x[j] - w;"
        "s.t. ranged: 1 <= sum{j in 1..3} x[j] / 4 + 0 * idle <= 2; end;"
    )
    command = [program("glpsol", "glpk-utils"), "--check", "-m", "m.mod", option, "m.mps"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert solve_lp(read_lp(tmp_path / "m.mps")).optimum == 7


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_what_highs_writes(tmp_path, suffix):
    import highspy

    highs = highspy.Highs()
    highs.silent()
    x, y = highs.addVariable(-highspy.kHighsInf, -2, 1), highs.addVariable(0, 8, 0.5)
    highs.addRow(1, 3, 2, [x.index, y.index], [1, 1])
    highs.addRow(-highspy.kHighsInf, 1, 0, [], [])
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    highs.changeObjectiveOffset(7)
    highs.writeModel(str(tmp_path / f"m.{suffix}"))
    assert solve_lp(read_lp(tmp_path / f"m.{suffix}")).optimum == F(15, 2)


def test_fuzzed_files_give_a_model_or_a_clear_error():
    rng = random.Random(1)
    pieces = [
        *FREE.split(),
        *"\n\n\n   \t*$.-+é",
        "inf",
        "RANGES",
        "OBJNAME",
        "'MARKER'",
        "1e99",
        "",
    ]
    outcomes = set()
    for _ in range(2000):
        text = rng.choice([FREE, FIXED, FREE.replace("BOUNDS", "RANGES\n r tie -2\nBOUNDS")])
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text) + 1)
            text = text[:at] + rng.choice(pieces) + text[at + rng.choice([0, 0, 1, 3, 40]) :]
        try:
            model = parse(text)
        except ZadimError as error:
            outcomes.add(str(error)[:5])
        else:
            outcomes.add("read")
            assert all(row.terms.keys() <= model.bounds.keys() for row in model.rows.values())
    assert outcomes == {"read", "m.mps"}

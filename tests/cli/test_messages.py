"""The library's messages name fields and arguments, and the program's name flags."""
import re
import shlex

import numpy as np
import pytest
from conftest import ROOT

# Under each command line, the flags to add. The last flag of each is the one at fault. Where the
# library has a limit of its own, the value passes the flag's parser and reaches that limit.
BAD_VALUES = {
    "fit grid.txt": """--cell 1e300; --cell 1e-300;
        --units 3; --where z; --region 1,0,0,1; --region 1e6,2e6,0,1; --nodata=;
        --heights 0,1e300; --columns 1; --degree 32; --net 1;
        --smooth 1 --degree 29; --tolerance 0; --smooth -1; --tension -7; --smooth 1 --tension -7;
        --knots 9; --knots-v 9; --ends clamped --tangents 1e300,1; --shape positive --above 1e300;
        --ends clamped --tangents-v 1e300,1; --tangents-v 1; --net 4 --tolerance 1""",
    "fit sheet.txt": "--param 0,1; --param-v 0,1",
    "curve line.csv": """--param 1; --param centripetal --exponent 5; --corners 99;
        --corner-angle 181; --net 5 --exact 99; --bias 2; --method cardinal --bias 2; --bias 1e300;
        --method kochanek-bartels --continuity 2; --piece-tension -7; --piece-tension 1e10;
        --piece-bias 7; --seed 1; --param chord --exponent 1; --knots 1e-300""",
    "fit grid.txt --degree 2": "--aspect 0:1",
    "curve": "--circle 0; --circle 1e300; --circle 1 --angle -7",
    "revolve profile.csv": """--wall 1e10; --wall 2 --base 1e10; --height 1e10; --capacity 1e20;
        --wall 2 --foot 1e10; --wall 2 --foot 3,1e10; --flutes 1; --flutes 6 --flute-depth 29;
        --flutes 6 --twist 4000; --wall 2 --handle-ends 0.2,1; --wall 2 --handle-reach 1e10;
        --wall 2 --handle-section 1e10,5; --angle 361; --axis y --angle 361; --axis 1e300,0,0;
        --axis y --through 1e300,0,0; --height 9 --capacity 9; --flutes 6 --angle 90;
        --through 1e300,0,0""",
    "extrude ring.csv": "--height 1e300; --along 0,0,0; --height 1 --axis 1e300,0,0",
    "sweep ring.csv path.csv": "--twist 1e6; --scale 1e7; --up 1e300,0,0",
    "merge surface.json": "--degree 29",
    "plot sin(x)": """--x 0:1e300; --clip 1:0; --segments 3000; --degree 10; --tolerance 1e300;
        --derivative-tolerances 1e300; --derivative-weights 1e300""",
    "plot x*y": "--x 0:1 --y 0:1e300",
    "plot t,t*t": "--t 0:1e300",
    "plot u,v,u*v": "--v 0:1 --u 0:1e300; --u 0:1 --v 0:1e300",
    "deform surface.json": """--twist 1e6; --bend 361; --taper 1e300; --bend 9 --towards z;
        --twist 9 --axis 1,1,0; --twist 9 --through 1e300,0,0; --lattice 2x2x1; --offset 1e300;
        --lattice 2x2x2 --move 3,1,1,0,0,1; --move 1,9,1,0,0,1; --offset 0.1 --degree 10""",
    "deform curve.json --onto surface.json": "--through 1e300,0,0; --surface 2",
    "transform surface.json": """--scale 0; --scale 1,2; --mirror 0,0,0; --rotate w=9;
        --translate 1e300,0,0; --scale 1e300""",
    "convert surface.json -o out.step": "--wall 1e9; --wall=-1",
    "simplify surface.json": """--tolerance 1e300; --degree 10; --detail -1;
        --detail 0 --move 9,1,0,0,1; --move 1,1,0,0,1 --detail 9""",
    "convert curve.json -o out.json": "--elevate 29; --insert-knot u=9; --split u=9",
    "convert surface.json -o out.json": "--elevate 29; --insert-knot v=9; --split v=9",
    "convert lattice.json -o out.json": "--slice w=9",
    "convert surface.json -o out.stl": """--mesh-tolerance 1e300; --width 1e300; --base 1e300;
        --solid --z-scale 1e300""",
    "trace cup.pgm": """--threshold 1; --specks 1e300; --corner-scale 2000; --tolerance 1e300;
        --outline optimal --vertices 2; --profile --height 1e300; --profile --elevation 61""",
    "render surface.json -o out.png": """--range 0,1e300; --size 0x8; --pixel-error 2000;
        --level 2000; --z-scale 1e300; --camera 0,91; --zoom 0; --turntable 0; --contours=1e300;
        --comb=200; --curve-width 200""",
    "eval surface.json": "--grid 1; --grid 20000; --at 1,2,3; --nearest 1,2; --surface 2",
    "eval curve.json": "--curve 2",
    "bench": """--levels 2000; --pixel-errors 2000; --degrees 32; --patches 0; --sizes 0x8;
        --repeats 2000; --orbit 1e300; --device 2000""",
}
CASES = [f"{command} {flags.strip()}" for command, rows in BAD_VALUES.items()
         for flags in rows.split(";")]
C_NAME = re.compile(r"`|kw_|KW_|NULL|\w_\w|\w\[\d|\b(?:foot|flutes|handle)\.\w|\btimes is")


def flag_at_fault(case):
    return re.findall(r" (--[a-z-]+)", case)[-1]


def library_strings():
    """Each string of the libraries with its file. Literals that follow each other are joined."""
    literal = r'"(?:[^"\\\n]|\\.)*"'
    token = re.compile(rf"//[^\n]*|'(?:[^'\\]|\\.)+'|({literal}(?:\s*{literal})*)")
    for folder in ("common", "fit", "engine"):
        for path in (ROOT / folder).rglob("*.[ch]"):
            for run in filter(None, token.findall(path.read_text())):
                yield path.name, "".join(part[1:-1] for part in re.findall(literal, run))


@pytest.fixture
def inputs(knotwork):
    np.savetxt("grid.txt", np.sin(np.arange(36).reshape(6, 6)))
    np.savetxt("line.csv", [(k, k * k / 9) for k in range(8)], delimiter=",")
    np.savetxt("profile.csv", [(0, 0), (25, 0), (32, 30), (35, 60), (36, 90)], delimiter=",")
    np.savetxt("path.csv", [(0, 0, 0), (0, 1, 20), (3, 4, 40)], delimiter=",")
    np.savetxt("ring.csv", [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 0)], delimiter=",")
    with open("sheet.txt", "w") as sheet:
        for i in range(4):
            print(*(f"{i + j / 3} {j + i * i / 9} {i * j}" for j in range(4)), "", sep="\n",
                  file=sheet)
    y, x = np.mgrid[:96, :96]
    paper = (abs(x - 47.5) > 32 - y / 6) | (abs(y - 48) > 36)
    with open("cup.pgm", "wb") as picture:
        picture.write(b"P5 96 96 255\n" + (255 * paper).astype("u1").tobytes())
    knotwork("curve", "line.csv", "-o", "curve.json")
    knotwork("fit", "grid.txt", "-o", "surface.json")
    knotwork("deform", "surface.json", "--lattice", "2x2x2", "--save-lattice", "lattice.json")


def test_a_bad_value_is_blamed_on_its_flag(knotwork, inputs):
    wrong = []
    for case in CASES:
        message = knotwork(*shlex.split(case), code=(1, 2)).stderr.split("knotwork: ")[-1]
        if not re.search(flag_at_fault(case) + r"(?![\w-])", message) or C_NAME.search(message):
            wrong.append(f"{case}: {message.splitlines()[0]}")
    assert not wrong, "\n".join(wrong)


def test_every_flag_that_takes_numbers_has_a_bad_value(knotwork):
    commands = re.search(r"words='(fit [a-z ]*) --", knotwork("--completion").stdout)[1].split()
    helps = "".join(knotwork(command, "--help").stdout for command in commands)
    values = dict(re.findall(r"^ +(--[a-z-]+)(?: |\[=)(\S+)", helps, re.M))
    numeric = {flag for flag, value in values.items()
               if set(re.findall("[A-Z]+", value)) - {"FILE", "TEXT", "NAME", "COLOUR"}}
    assert {"--degree", "--comb", "--camera", "--split"} <= numeric
    lists_of_names = {"--scenes", "--spacings", "--methods", "--compare"}
    assert not numeric - lists_of_names - set(map(flag_at_fault, CASES))


@pytest.mark.parametrize("content, words, code, cures", [
    ("1 2 3 4\n" * 20, "fit table.txt", 1, ["--columns 1,2,3", "--as matrix"]),
    ("1 2\n3 4\n5 7\n" * 9, "fit table.txt --as height", 1, ["use curve, revolve or extrude"]),
    ("1 2 3\n" * 9, "info table.txt --ground", 2, ["--ground is for a LAS file"]),
    ("x,y,z,t\n0,0,1,5\n1,0,2,6\n0,1,3,7\n", "info table.csv", 0, ["; --columns picks others"]),
    ("0 0\n9 0\n9 9\n", "revolve table.txt --foot 2", 2, ["give --wall"]),
    ("1 2 3\n4 5 6\n7 8 nan\n", "fit table.txt --as matrix -o out.bpt", 1, ["with --no-trim"]),
    ("x,y,piece_tension\n0,0,-7\n1,1,0\n2,0,0\n", "curve table.csv", 1, [": piece_tension,"]),
])
def test_the_cure_is_in_the_users_words(knotwork, content, words, code, cures):
    with open(words.split()[1], "w") as table:
        table.write(content)
    said = knotwork(*words.split(), code=code).stderr
    assert all(cure in said for cure in cures) and "`" not in said, said


def test_no_string_of_the_libraries_names_a_flag():
    strings = list(library_strings())
    assert ("error.c", "cancelled while %s") in strings
    assert not [(name, text) for name, text in strings if re.search(r"--[a-z]", text)]


def test_the_names_in_messages_and_in_the_fronts_are_declared():
    headers = "".join(path.read_text() for path in ROOT.glob("*/include/knotwork/*.h"))
    headers = re.sub(r"//.*", "", headers)
    named = {name for _, text in library_strings()
             for name in re.findall(r"`(kw_\w+\.\w[^`]*)`", text)}
    terms = {name for path in (ROOT / "apps").rglob("wording.c")
             for name in re.findall(r'"(kw_\w+\.[^"]*)"', path.read_text())}
    assert "kw_curve_elevate.times" in named & terms
    for name in named | terms:
        owner, member = re.match(r"(\w+)\.(\w+)", name).groups()
        declaration = re.search(rf"struct {owner} \{{[^}}]*\}}|\b{owner}\([^)]*\)", headers)
        assert declaration and re.search(rf"\b{member}\b", declaration[0]), name
    # A value to give cannot be worded from its field alone.
    assert {name for name in named if "=" in name} <= terms

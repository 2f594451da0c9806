"""Warnings, --strict, and that ordinary work gives none."""
import json
import os
import re
import subprocess
from pathlib import Path

import pytest
from conftest import ROOT

# The first pattern that matches a file gives its ordinary job. With "?", that may be refused.
JOBS = [
    (r".*\.(md|py)|.*/(scores|expected)\.json", None),
    (r"assets/island.csv", "fit -o out.stl --width 150"),
    (r"assets/corner.csv", "curve"),
    (r"assets/vase.csv", "revolve --wall 2 -o out.stl -o out.step"),
    (r"assets/.*", "revolve -o out.3mf -o out.step"),
    (r".*/franke100_nodes.xy|.*/kitten.xyz|.*/bun0.pcd", "info"),  # none is one sheet
    (r"grids/.*|scattered/.*|league/.*", "fit"),
    (r"science/(.*\.asc|Demo.*)", "fit"),
    (r"science/.*|step/.*", "convert? -o out.json"),
    (r"patches/rhino_turtle.*", "convert -o out.igs"),
    (r"patches/.*", "convert -o out.stl -o out.igs"),
    (r"photos/coffee.png", None),  # it is seen from above
    (r"photos/galliano.jpg", "trace? --profile"),  # it has a hard shadow
    (r"photos/.*|.*\.jpg", "trace --profile --height 150"),
    (r".*/e63_selig.dat", "extrude --height 1 -o out.stl"),
    (r".*\.svg", "convert -o out.igs"),
    (r"profiles/pottery.*", "trace --profile"),
    (r"sarfraz/.*-t[78]\.\d+-(oxygen|convex|akima|positive|monotone|above-line)\.csv", "curve"),
    (r"sarfraz/.*-f12.2-(chromosome|leaf-standin|semicircle)\.csv", "trace --columns x,y"),
    (r"sarfraz/.*", None),  # tables of results
]
DATA = ROOT.parent / "shared/data"
FILES = {str(path.relative_to(base)): path
         for base, pattern in ((ROOT, "assets/*"), (DATA, "*/*")) for path in base.glob(pattern)}


def job_of(name):
    return next((job for pattern, job in JOBS if re.fullmatch(pattern, name)), "info")


@pytest.mark.large
@pytest.mark.parametrize("name", sorted(filter(job_of, FILES)))
def test_a_clean_file_gives_no_warning(knotwork, name):
    command, *flags = job_of(name).split()
    done = knotwork(command.rstrip("?"), FILES[name], *flags, code=(0, 1) if "?" in command else 0)
    assert not re.findall("^warning .*", done.stderr, re.M)


@pytest.mark.parametrize("formula", ["tan(x)", "1/x", "floor(x)", "1/r"] + [
    pytest.param(formula, marks=pytest.mark.large)
    for formula in ("log(r)", "sqrt(9-r^2)", "atan2(y,x)", "abs(x*y)")])
def test_the_usual_singularities_give_no_warning(knotwork, formula):
    assert knotwork.report("plot", formula)["warnings"] == []


@pytest.fixture
def models(knotwork):
    Path("vase.csv").write_text((knotwork.assets / "vase.csv").read_text())
    knotwork("plot", "x*y/20", "-o", "sheet.json")
    knotwork("curve", "--circle", 4, "-o", "circle.json")
    knotwork("extrude", "circle.json", "--height", 20, "-o", "tube.json")


# A doubtful job, a word of its warning, and the same job when it is in order.
DOUBTS = [
    ("revolve vase.csv -o a.stl", "--wall", "revolve vase.csv --open -o a.stl"),
    ("revolve vase.csv -o a.3mf", "--wall", "revolve vase.csv -o a.obj"),
    ("convert sheet.json --solid -o a.step", ".stl", "convert sheet.json -o a.step -o a.stl"),
    ("convert sheet.json --z-scale 2 -o a.stl", "--solid",
     "convert sheet.json --z-scale 2 --solid -o a.stl"),
    ("deform circle.json --offset 4.2", "too narrow", "deform circle.json --offset 3.9"),
    ("deform circle.json --offset 9", "--offset", "deform circle.json --offset=-9"),
    ("deform tube.json --offset=-4.2", "curvature is 4;", "deform tube.json --offset=-3.9"),
    # The tube's inner side reaches the centre of the bend at 20 / 4 radians, or 286 degrees.
    ("deform tube.json --bend 300", "inside out", "deform tube.json --bend 280"),
    ("deform tube.json --lattice 2x2x2 --move 2,2,2,-30,-30,0", "inside out",
     "deform tube.json --taper 0"),
    ("plot tan(x*y) --degree 1", "--tolerance", "plot tan(x*y) --x 0:1 --y 0:1"),
    ("eval sheet.json --at 9,0", "outside", "eval sheet.json --at 5,0"),
    ("extrude circle.json --height 1 --param chord", "--param", "extrude circle.json --height 1"),
]


@pytest.mark.parametrize("doubtful, word, sound", DOUBTS)
def test_a_doubtful_result_gets_one_warning_last(knotwork, models, doubtful, word, sound):
    told = knotwork(*doubtful.split()).stderr
    assert re.findall("^warning .*", told, re.M) == told.splitlines()[-1:]
    assert word in told.splitlines()[-1]
    assert knotwork(*doubtful.split(), "--strict", code=1).stdout == ""
    assert "warning" not in knotwork(*sound.split(), "--strict").stderr


def test_strict_writes_nothing_whichever_output_warns(knotwork, models):
    Path("old.json").write_text("as it was")
    before = set(os.listdir())
    words = "revolve vase.csv -o old.json -o a.png -o a.step -o a.stl --size 64x48".split()
    report = knotwork.report(*words, "--strict", code=1)
    assert len(report["warnings"]) == 1 and "--strict" in report["error"]
    assert "outputs" not in report
    knotwork("deform", "tube.json", "--bend", 360, "--save-lattice", "l.json", "--strict", code=1)
    assert set(os.listdir()) == before and Path("old.json").read_text() == "as it was"
    lenient = knotwork.report(*words)
    assert lenient["warnings"] == report["warnings"] and len(lenient["outputs"]) == 4
    assert report["warnings"][0] not in lenient["notes"]


def test_warnings_come_after_the_json_in_one_stream(knotwork, models):
    told = subprocess.run([knotwork.path, *"revolve vase.csv -o a.stl --json".split()], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=True).stdout
    *_, report, warning = told.splitlines()
    assert warning.split(maxsplit=1) == ["warning", *json.loads(report)["warnings"]]


def test_every_command_takes_strict(knotwork, models):
    commands = re.search(r"words='(fit [a-z ]*) --", knotwork("--completion").stdout)[1]
    for command in commands.split():
        assert "--strict" in knotwork(command, "--help").stdout
    assert knotwork.report("info", "tube.json", "--strict")["warnings"] == []

"""deform and simplify, from the command line."""
import json
from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import BSpline


def test_a_saved_lattice_is_a_solid_that_deforms_slices_and_prints(knotwork):
    vase = knotwork.assets / "vase.csv"
    knotwork("revolve", vase, "-o", "v.json")
    knotwork("deform", "v.json", "--lattice", "2x2x3", "--move", "2,2,3,20,0,0",
             "--save-lattice", "l.json", "-o", "a.json")
    knotwork("deform", "v.json", "--lattice", "l.json", "-o", "b.json")
    assert Path("a.json").read_text() == Path("b.json").read_text() != Path("v.json").read_text()
    assert knotwork.report("info", "l.json")["solids"][0]["size"] == [2, 2, 3]
    assert knotwork.report("convert", "l.json", "-o", "l.stl")["mesh"]["watertight"]
    knotwork("convert", "l.json", "--slice", "w=50", "-o", "s.json")
    assert knotwork.samples("s.json")["z"] == pytest.approx(50)


def test_a_warped_cup_is_watertight(knotwork):
    report = knotwork.report("deform", knotwork.assets / "cup.json", "--twist", 60, "--bend", 20,
                             "--taper", 1.2, "-o", "c.stl", "--mesh-tolerance", 0.1)
    assert report["mesh"]["watertight"] and report["max_error"] <= report["tolerance"]


def test_a_level_is_picked_or_edited(knotwork):
    knotwork("plot", "sin(x)+sin(20*x)/9", "-o", "c.json")
    assert knotwork.report("simplify", "c.json", "--detail", 0)["control_points"] == 4
    knotwork("simplify", "c.json", "--detail", 0, "--move", "4,0,8,0", "-o", "e.json")
    before, after = (knotwork.samples(name) for name in ("c.json", "e.json"))
    assert after["y"] - before["y"] == pytest.approx(8 * np.linspace(0, 1, len(after))**3, abs=1e-7)


@pytest.mark.parametrize("line, cause", [
    ("deform m.json", "give one of"), ("deform m.json --offset 1 --twist 9", "give one of"),
    ("deform m.json --twist 9 --towards y", "no use"), ("simplify m.json --move 1,1", "needs"),
    ("simplify m.json --detail 1 --tolerance 1", "cannot go"),
])
def test_flags_that_clash_are_refused(knotwork, line, cause):
    assert cause in knotwork(*line.split(), code=2).stderr


def heights(path, x, y):
    surface = json.loads(Path(path).read_text())["surfaces"][0]
    net = np.reshape(surface["points"], (*surface["size"], 3))[..., 2]
    return BSpline(surface["knots"][1], BSpline(surface["knots"][0], net, 3)(x), 3, axis=1)(y)


@pytest.mark.large
def test_the_jacksboro_terrain_stays_within_ten_metres(knotwork, data):
    knotwork("fit", data / "grids/jacksboro_fault_dem.asc", "-o", "j.json")
    report = knotwork.report("simplify", "j.json", "--tolerance", 10, "-o", "s.json")
    knots = json.loads(Path("j.json").read_text())["surfaces"][0]["knots"]
    x, y = (np.linspace(k[0], k[-1], 2503) for k in knots)
    gap = np.abs(heights("j.json", x, y) - heights("s.json", x, y)).max()
    assert gap <= report["max_error"] <= 10
    assert report["control_points"] < 0.75 * 403 * 344


@pytest.mark.parametrize("model", [("plot", "sin(x*y)", "--x=0:2", "--y=0:2"),
                                   ("curve", "--circle", "3,2")])
def test_knot_operations_keep_the_shape(knotwork, model):
    knotwork(*model, "-o", "m.json")
    knotwork("convert", "m.json", "--elevate", 2, "--insert-knot", "u=0.3", "--split", "u=0.6",
             "-o", "cut.json")
    kind = "surface" if model[0] == "plot" else "curve"
    before, after = (json.load(open(name))[kind + "s"] for name in ("m.json", "cut.json"))
    assert np.all(np.array(after[0]["degree"]) == np.array(before[0]["degree"]) + 2)
    assert "0.3," in json.dumps(after[0]["knots"])
    for part, at in [(1, "0.35,0.5"), (2, "0.9,0.5")]:
        old = knotwork.samples("m.json", "--at", at)
        new = knotwork.samples("cut.json", "--at", at, f"--{kind}", part)
        assert [float(new[c]) for c in "xyz"] == pytest.approx([float(old[c]) for c in "xyz"])
    assert "like" in knotwork("convert", "m.json", "--split=", "-o", "x.json", code=2).stderr


def test_the_nearest_place(knotwork):
    knotwork("curve", "--circle", 5, "-o", "circle.json")
    knotwork("extrude", "circle.json", "--height", 4, "-o", "tube.json")
    for name, height in [("circle.json", 0), ("tube.json", 1)]:
        found = knotwork.samples(name, "--nearest", "6,8,1")
        assert [float(found[c]) for c in "xyz"] == pytest.approx([3, 4, height])

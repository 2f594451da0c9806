"""Controls in tables, flags and designs."""
import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

PROFILE = """radius,height,piece,tension,arc_radius,centre_r,centre_h
0,0,line
20,0,arc,,,20,8
28,8
40,40,,6
30,70,,,-40
34,95
"""


def curve_of(knotwork, text, *flags):
    knotwork("curve", "-", *flags, "-o", "c.json", stdin=text)
    return json.loads(Path("c.json").read_text())["curves"]


def test_a_design_keeps_its_controls(knotwork):
    knotwork("revolve", "-", "--wall", 2, "-o", "a.json", stdin=PROFILE)
    saved = json.loads(Path("a.json").read_text())
    assert saved["design"]["profile"][1:4] == [
        [20, 0, {"piece": "arc", "centre": [20, 8]}], [28, 8], [40, 40, {"tension": 6}]]
    assert knotwork.report("revolve", "a.json", "-o", "b.json", "-o", "b.stl")["mesh"]["watertight"]
    assert json.loads(Path("b.json").read_text()) == saved


@pytest.mark.parametrize("change", [
    lambda text: "".join(row + "," * (6 - row.count(",")) + "\r\n" for row in text.splitlines()),
    lambda text: "My vase\n" + text.replace(",", ";").upper(),
    lambda text: text.replace(",", "\t").replace("centre_r", "Center X [mm]"),
    lambda text: text.replace("arc,", '"arc",').replace("28,8", "28,8,cubic,NA")])
def test_controls_are_read_as_they_are_saved(knotwork, change):
    assert curve_of(knotwork, change(PROFILE)) == curve_of(knotwork, PROFILE)


def test_other_columns_are_not_taken_for_controls_in_silence(knotwork):
    plain = curve_of(knotwork, "0,0\n1,2\n3,1\n4,4\n")
    assert curve_of(knotwork, "angle,tension\n0,0\n1,2\n3,1\n4,4\n") == plain
    text = "x,y,slope\n0,0,9\n1,2,9\n3,1,9\n4,4,9\n"
    assert curve_of(knotwork, text, "--columns", "x,y") == plain != curve_of(knotwork, text)
    assert '"tenson"' in knotwork("curve", "-", stdin=text.replace("slope", "tenson")).stderr


@pytest.mark.parametrize("text, flags, code, cause", [
    (PROFILE.replace("line", "lin"), "", 1, ':2: the piece is "lin"'),
    (PROFILE.replace("-40", "3"), "", 1, "row 5 (line 6): arc_radius must be at least"),
    (PROFILE, "--tolerance 1", 2, "no net, tolerance"),
    (PROFILE, "--method beta", 1, "row 1 (line 2): a control polygon takes no exact"),
    ("x,y\n0,1\n1,2\n2,1.5\n3,4\n", "--param x --shape monotone", 1, "row 3 (line 4)"),
    ("0,1\n1,-2\n2,1\n", "--param x --shape positive", 1, "row 2 (line 2)"),
    ("0,9\n1,3\n2,1\n3,2\n4,2\n5,9\n", "--shape convex", 1, "row 4 (line 4)"),
    ("0,1\n1,2\n2,4\n", "--shape convex --polynomial", 2, "cannot keep a curve convex"),
    ("0,1\n1,2\n2,4\n", "--method cardinal --tension 2", 2, "at most 1"),
])
def test_what_cannot_be_done_is_explained(knotwork, text, flags, code, cause):
    assert cause in knotwork("curve", "-", *flags.split(), code=code, stdin=text).stderr


def test_grids_take_shapes_and_a_table_of_controls(knotwork):
    np.savetxt("step.txt", np.add.outer(np.arange(5), 9 * (np.arange(6) > 2)))
    fit = ["fit", "step.txt", "--as", "matrix", "-o", "s.json"]
    Path("strips.csv").write_text("piece_tension\n" + "1000\n" * 6)
    for flags, overshoots in ([], True), (["--shape", "monotone"], False), (
            ["--controls", "strips.csv"], False), (["--method", "catmull-rom"], True):
        assert knotwork.report(*fit, *flags)["max_error"] < 1e-12
        assert (knotwork.samples("s.json", "--grid", 41)["z"].min() < -0.02) == overshoots
    assert "has 6 rows" in knotwork(*fit, "--controls-v", "strips.csv", code=1).stderr
    assert "sample 1 of row 1" in knotwork(*fit, "--above", 1, code=1).stderr


def test_a_comb_stands_outside_a_circle_at_one_length(knotwork):
    knotwork("curve", "--circle", 3, "--comb", "--plain", "--size", "300x300", "-o", "c.png")
    red, _, blue, alpha = np.array(Image.open("c.png"), float).transpose(2, 0, 1)
    radii = np.hypot(*np.mgrid[-149.5:150, -149.5:150])
    circle, comb = radii[(alpha > 200) & (blue > red + 80)], radii[(alpha > 60) & (red > blue + 60)]
    assert comb.min() > circle.min() - 1
    assert comb.max() / circle.mean() == pytest.approx(1 + 0.09 * 8**0.5, abs=0.02)


@pytest.mark.parametrize("text", [
    "r,z,via_r,via_z\n0,0,3,1\n4,2", "x,y,centre_x,centre_y\n0,0,0,5\n4,2",
    "x,y,angle (rad),piece\n0,0,0,arc\n4,2", "x,z,via_x,via_y\n0,0,3,1\n4,2",
    "x,y,z,via_x,via_y\n0,0,7,3,1\n4,2,7", "x,y,z,angle,piece\n4,7,2,233.13010235415598,arc\n0,7,0",
    "x,y,slope,piece\n4,2,1.3333333333333333,arc\n0,0"])
def test_controls_lie_in_the_plane_of_the_points(knotwork, text):
    curve_of(knotwork, text)
    assert knotwork.samples("c.json")["curvature"] == pytest.approx(0.2)


@pytest.mark.parametrize("text, cause", [
    ("x,y,via_x,via_y\n0,0,3,\n4,2", "via point lacks its y"),
    ("x,y,angle,slope\n0,0,3,1\n4,2", "given twice")])
def test_doubtful_controls_are_refused(knotwork, text, cause):
    assert cause in knotwork("curve", "-", stdin=text, code=1).stderr


def test_a_straight_stretch_makes_no_overshoot_beside_it(knotwork):
    curve_of(knotwork, "0,6\n1,4\n2,2\n3,2.5\n4,9", "--param", "x", "--shape", "piecewise,convex")
    assert knotwork.samples("c.json")["y"].min() >= 2 - 1e-12


def test_flutes_run_out_into_a_rounded_floor(knotwork):
    Path("a.csv").write_text("r,h,piece\n0,0,line\n30,0,arc\n40,10,line\n40,80\n")
    report = knotwork.report("revolve", "a.csv", "--wall", 2, "--flutes", 12, "-o", "a.stl")
    assert report["mesh"]["watertight"]

"""Closed shapes, walls and placing, against closed forms. Meshes are judged from their files."""
import json
from pathlib import Path

import numpy as np
import pytest

from conftest import ROOT, stl_measures

CASES = ROOT / "tests/cases/solids"
TURN = np.linspace(0, 2 * np.pi, 25)


def solid(knotwork, *words):
    """The exact topology of what the words make, which must also mesh as one solid would."""
    assert knotwork.report(*words, "-o", "solid.json", "-o", "solid.stl")["warnings"] == []
    topology = knotwork.report("info", "solid.json")["topology"]
    open_edges, _, volume = stl_measures("solid.stl")
    assert open_edges == 0 and topology["open_edges"] == 0
    assert volume == pytest.approx(topology["volume"], rel=5e-3)
    return topology


def write(name, *curves):
    Path(name).write_text("\n\n".join("\n".join(",".join(map(str, row)) for row in curve)
                                      for curve in curves))
    return name


def circle(radius, z=None):
    return np.column_stack([radius * np.cos(TURN), radius * np.sin(TURN)] +
                           ([] if z is None else [z + 0 * TURN]))


def square(half, z=None):
    corners = half * np.array([[1, 1], [-1, 1], [-1, -1], [1, -1], [1, 1]])
    return corners if z is None else np.column_stack([corners, [z] * 5])


@pytest.mark.parametrize("command, name, flags, volume",
                         [("convert", "faces.igs", [], 2000 * np.pi),
                          ("extrude", "nonzero.svg", ["--height", 1], 2500),
                          ("extrude", "unclosed.svg", ["--height", 1], 2500),
                          ("extrude", "stroke.svg", ["--height", 1], 120 * np.pi),
                          ("revolve", "ring_hole.txt", [], 640 * np.pi**2)])
def test_a_solid_has_its_volume(knotwork, command, name, flags, volume):
    assert solid(knotwork, command, CASES / name, *flags)["volume"] == pytest.approx(volume, 1e-4)


@pytest.mark.parametrize("command, name, flags", [("extrude", "star.svg", ["--height", 1]),
                                                  ("extrude", "holes400.svg", ["--height", 3]),
                                                  ("loft", "loft2.csv", []),
                                                  ("loft", "bent_tube.txt", ["--wall", 0.8])])
def test_it_is_one_solid(knotwork, command, name, flags):
    assert solid(knotwork, command, CASES / name, *flags)["solids"] == 1


def test_squares_that_touch_are_closed(knotwork):
    assert solid(knotwork, "extrude", CASES / "qr.svg", "--height", 1)["solids"] > 0


def test_letters_on_a_mug_keep_their_holes(knotwork):
    knotwork("deform", CASES / "anna.json", "--onto", CASES / "mug.json", "-o", "o.json")
    topology = solid(knotwork, "extrude", "o.json", "--along", "0,-1,0")
    assert (topology["solids"], topology["voids"]) == (4, 0)


def test_a_relief_of_scattered_heights_is_watertight(knotwork):
    knotwork("fit", CASES / "relief_leak.csv", "--smooth", 1e-5, "--net", 15, "--width", 100,
             "--base", 3, "-o", "m.stl")
    assert stl_measures("m.stl")[0] == 0


def test_overlapping_holes_are_one(knotwork):
    knotwork("convert", CASES / "overlapping_holes.geomdl.json", "-o", "m.stl")
    assert stl_measures("m.stl")[1] == pytest.approx(0.54, 1e-4)


@pytest.mark.parametrize("words", [
    "convert --split u=0.1", "convert --elevate 1", "convert --insert-knot v=0.3",
    "simplify --tolerance 1e-6", "deform --offset 0.2", "deform --twist 1e-3",
    "transform --mirror x"])
def test_trims_survive(knotwork, words):
    angle, radius = 2.4 * np.arange(600), np.sqrt(np.arange(600) / 600)
    x, y = radius * np.cos(angle), radius * np.sin(angle)
    knotwork("fit", write("disc.csv", np.column_stack([x, y, 0.2 * x])), "-o", "disc.json")
    command, *flags = words.split()
    knotwork(command, "disc.json", *flags, "-o", "new.json", "-o", "new.step")
    before, after = (knotwork.report("info", p)["topology"] for p in ("disc.json", "new.json"))
    assert before["area"] < 3.7
    assert after["area"] == pytest.approx(before["area"], 1e-4)


def test_an_outline_that_is_drawn_twice_is_no_hole(knotwork):
    notched = [[-5, -5], [5, -5], [5, 4], [4, 4], [4, 5], [-5, 5], [-5, -5]]
    plate = solid(knotwork, "extrude", write("s.csv", square(5), notched, square(1)), "--height", 1)
    assert plate["volume"] == pytest.approx(96)


def test_nested_sections_are_holes_in_a_sweep_and_a_loft(knotwork):
    swept = solid(knotwork, "sweep", write("s.csv", square(5), square(3)),
                  write("p.csv", [[0, 0, 0], [0, 0, 20]]))
    lofted = solid(knotwork, "loft",
                   write("l.csv", square(5, 0), square(3, 0), square(5, 20), square(3, 20)))
    assert (swept["volume"], lofted["volume"]) == pytest.approx((1280, 1280))


def test_an_open_airfoil_is_lofted_to_a_closed_one(knotwork):
    x = 50 + 50 * np.cos(TURN)
    foils = [
        np.column_stack([x, 6 * np.sin(TURN) * (1.1 - x / 100) + gap * (np.pi - TURN), z + 0 * x])
        for gap, z in ((0.1, 0), (0, 80))]
    assert solid(knotwork, "loft", *map(write, ("a.csv", "b.csv"), foils))["solids"] == 1


@pytest.mark.parametrize("turns", [2, 40])
@pytest.mark.parametrize("pitch, warned", [(1.7, True), (2.3, False)])
def test_turns_that_overlap_are_found_however_many(knotwork, turns, pitch, warned):
    t = np.linspace(0, turns, 16 * turns + 1)
    helix = np.column_stack([10 * np.cos(2 * np.pi * t), 10 * np.sin(2 * np.pi * t), pitch * t])
    tooth = write("s.csv", [[0, -1], [1.5, 0], [0, 1], [-1, 0], [0, -1]])
    warnings = knotwork.report("sweep", tooth, write("h.csv", helix), "--frames",
                               "upright")["warnings"]
    assert any("passes through itself" in text for text in warnings) == warned


def test_the_offset_of_planes_is_planes(knotwork):
    knotwork("deform", CASES / "square_pot.json", "--offset=-2", "-o", "o.json")
    surfaces = json.loads(Path("o.json").read_text())["surfaces"]
    assert [s["size"] for s in surfaces] == [[2, 2]] * 4
    inset = 2 * np.hypot(1, 1 / 8)
    foot, rim = 60 - 2 * inset, 80 - 2 * inset
    assert solid(knotwork, "convert",
                 "o.json")["volume"] == pytest.approx(80 * (foot**2 + foot * rim + rim**2) / 3,
                                                      1e-5)


def test_a_wall_on_a_tube_has_sharp_corners_and_flat_ends(knotwork):
    words = ["extrude", write("s.csv", square(10)), "--height", 30, "--wall", 2]
    assert solid(knotwork, *words)["volume"] == pytest.approx(30 * (400 - 256), 1e-5)
    assert knotwork.report(*words)["thinnest_wall"] == pytest.approx(2, 1e-3)


def test_a_wall_from_a_square_to_a_circle(knotwork):
    words = ["loft", write("s.csv", square(20, 0), circle(15, 40)), "--wall", 1.5]
    assert solid(knotwork, *words)["solids"] == 1
    assert knotwork.report(*words)["thinnest_wall"] == pytest.approx(1.5, 0.02)


def test_a_wall_loses_the_loops_of_tight_bends(knotwork):
    knotwork("curve", "--circle", "20,5", "-o", "oval.json")  # its least radius is 1.25
    topology = solid(knotwork, "extrude", "oval.json", "--height", 10, "--wall", 2)
    x, y = np.mgrid[0.025:20:0.05, 0.025:5:0.05]
    t = np.linspace(0, np.pi / 2, 300)[:, None, None]
    near = np.hypot(x - 20 * np.cos(t), y - 5 * np.sin(t)).min(axis=0) < 2
    area = 4 * 0.05**2 * np.sum(near & (np.hypot(x / 20, y / 5) < 1))
    assert topology["volume"] == pytest.approx(10 * area, 0.01)


def test_a_wall_makes_a_ball_hollow(knotwork):
    knotwork("plot", "9*cos(u)*sin(v),9*sin(u)*sin(v),9*cos(v)", "--u=0:2*pi", "--v=0:pi",
             "--tolerance", 1e-4, "-o", "ball.json")
    topology = solid(knotwork, "convert", "ball.json", "--wall", 1)
    assert (topology["solids"], topology["voids"]) == (1, 1)
    assert topology["volume"] == pytest.approx(4 / 3 * np.pi * (9**3 - 8**3), 2e-3)


def test_a_neck_that_is_too_narrow_is_filled_or_warned_of(knotwork):
    outline = [[0, 0], [20, 0], [20, 9], [40, 9], [40, 0], [60, 0], [60, 20], [40, 20], [40, 11],
               [20, 11], [20, 20], [0, 20], [0, 0]]
    assert solid(knotwork, "extrude", write("o.csv", outline), "--height", 5, "--wall",
                 1.5)["volume"] == pytest.approx(5 * (840 - 2 * 17**2))
    told = knotwork.report("loft", write("l.csv", *([[*p, z] for p in outline] for z in (0, 5))),
                           "--wall", 1.5)
    assert told["thinnest_wall"] < 1 and "--wall" in told["warnings"][0]


def test_the_pole_of_a_ball_is_smooth(knotwork):
    assert not knotwork.report("revolve", CASES / "ball.csv", "-o", "b.json").get("capacity_ml")
    knotwork("plot", "5*cos(u)*sin(v),5*sin(u)*sin(v),5*cos(v)", "--u=0:2*pi", "--v=0:pi", "-o",
             "p.json")
    v = np.linspace(0, np.pi, 13)
    knotwork("fit", write("g.txt", *(circle(5 * np.sin(a), 5 * np.cos(a)).round(9) for a in v)),
             "-o", "f.json")
    for name in ("b.json", "p.json", "f.json"):
        assert knotwork.samples(name, "--at", "0,0")["gaussian"] == pytest.approx(0.04, 0.25), name


def test_the_steps_of_a_transform_come_in_order(knotwork):
    knotwork("plot", "u,v,u*v", "--u=0:1", "--v=0:1", "-o", "a.json")
    knotwork("transform", "a.json", "--scale", "2,3,4", "--mirror", "x", "--rotate", "z=90",
             "--translate", "10,20,30", "-o", "b.json")
    bounds = knotwork.report("info", "b.json")["bounds"]
    assert np.allclose([bounds["min"], bounds["max"]], [[7, 18, 30], [10, 20, 34]])


def test_a_mirrored_solid_is_combined_with_its_original(knotwork):
    knotwork("extrude", write("s.csv", square(1)), "--height", 3, "-o", "a.json")
    knotwork("transform", "a.json", "--mirror", "x", "--through", "5,0,0", "-o", "b.json")
    both = solid(knotwork, "convert", "a.json", "b.json")
    assert (both["solids"], both["volume"]) == (2, pytest.approx(24))


@pytest.mark.large
def test_long_triangles_are_sampled(knotwork):
    x = np.linspace(0, 10, 21)
    Path("m.obj").write_text("".join(f"v {a} {y} {np.sin(a / 3)}\n" for a in x
                                     for y in (0, 50)) + "".join(f"f {k} {k + 2} {k + 3} {k + 1}\n"
                                                                 for k in range(1, 40, 2)))
    knotwork("fit", "m.obj", "-o", "m.json", "--strict")
    assert knotwork.heights("m.json",
                            [[5, 25], [2, 10]]) == pytest.approx(np.sin([5 / 3, 2 / 3]), abs=0.01)
    assert knotwork.report("info", "m.json")["topology"]["area"] > 500


@pytest.mark.large
def test_heights_from_a_mesh_end_at_its_border(knotwork):
    rings = [[(0, 0, 1)]] + [circle(np.sin(a), np.cos(a))[:-1] for a in np.linspace(0.1, 1.3, 13)]
    faces = [(1, 2 + k, 2 + (k + 1) % 24) for k in range(24)] + [
        (n + k, n + 24 + k, n + 24 + (k + 1) % 24, n + (k + 1) % 24) for n in range(2, 290, 24)
        for k in range(24)]
    Path("m.obj").write_text("".join("v {} {} {}\n".format(*p) for ring in rings
                                     for p in ring) + "".join("f " + " ".join(map(str, f)) + "\n"
                                                              for f in faces))
    knotwork("fit", "m.obj", "-o", "m.json")
    assert knotwork.report("info",
                           "m.json")["bounds"]["min"][2] == pytest.approx(np.cos(1.3), abs=0.03)


@pytest.mark.parametrize("tail", [0, 0.15])
def test_a_tapered_wing_takes_a_wall(knotwork, tail):
    x = 50 + 50 * np.cos(TURN)
    foil = np.column_stack([
        x, 9 * np.sin(TURN) * (1 - x / 101)**0.5 + tail * (1 - TURN / np.pi), 0 * x])
    words = ["loft", write("a.csv", 2 * foil), write("b.csv", foil + (30, 0, 300)), "--wall", 0.8]
    assert solid(knotwork, *words)["solids"] == 1
    assert knotwork.report(*words)["thinnest_wall"] == pytest.approx(0.8, 0.02)

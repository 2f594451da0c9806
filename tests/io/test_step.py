"""Reading STEP: products, faults and limits. The areas of single faces are in test_formats."""
import json
from pathlib import Path

import numpy as np
import pytest
import step_text as s
from PIL import Image

from conftest import stl_measures

CONE_VOLUME = np.pi / 3 * 25.4**3


def model_of(knotwork, *words):
    knotwork(*words, "-o", "out.json")
    return json.loads(Path("out.json").read_text())


@pytest.fixture
def cones(knotwork):
    Path("a.step").write_text(s.assembly())
    return "a.step"


def test_an_assembly_is_placed_in_its_units(knotwork, cones):
    report = knotwork.report("info", cones)
    assert (report["name"], report["units"], report["warnings"]) == ("top", "mm", [])
    assert np.allclose([report["bounds"]["min"], report["bounds"]["max"]],
                       [[-25.4, -25.4, 474.6], [125.4, 25.4, 525.4]])
    assert report["topology"]["solids"] == 2
    assert report["topology"]["volume"] == pytest.approx(2 * CONE_VOLUME)


@pytest.mark.parametrize("route", [[], ["b.json"], ["b.json", "c.step"]])
def test_parts_names_and_colours_are_kept(knotwork, cones, route):
    for source, target in zip([cones, *route], route):
        knotwork("convert", source, "-o", target)
    model = model_of(knotwork, "convert", [cones, *route][-1])
    cone, pair = model["parts"]
    assert (model["version"], cone["name"], pair["name"]) == (2, "cône", "pair")
    assert [i["name"]
            for i in model["instances"] + pair["instances"]] == ["raised", "first", "it's"]
    assert {(f["name"], f["colour"])
            for f in cone["surfaces"]} == {("tip", "#ff0000"), ("tip", "#0033ff")}
    assert pair["instances"][1]["transform"] == pytest.approx([
        1, 0, 0, 100, 0, 0, 1, 0, 0, -1, 0, 0])


def test_iges_keeps_solids_and_colours(knotwork, cones):
    knotwork("convert", cones, "-o", "a.igs")
    assert Path("a.igs").read_text().count("\n186,") == 2
    assert [f["colour"] for f in model_of(knotwork, "convert", "a.igs")["surfaces"]
            ] == ["#ff0000", "#0033ff"] * 2


def test_faces_are_drawn_in_their_colours(knotwork, cones):
    knotwork("render", cones, "--size", "160x120", "-o", "a.png")
    red, green, blue = np.asarray(Image.open("a.png").convert("RGB")).astype(int).transpose(2, 0, 1)
    assert np.sum(red > green + 60) > 100 and np.sum(blue > red + 60) > 100


@pytest.mark.parametrize("words, factor", [("convert", 2), ("convert a.step", 4),
                                           ("convert --elevate 1", 2), ("convert --solid", 2),
                                           ("transform --mirror x --scale 2", 16),
                                           ("transform --scale 1,1,3", 6), ("deform --twist 5", 2),
                                           ("simplify --tolerance 1e-6", 2), ("convert --y-up", 2)])
@pytest.mark.parametrize("extension", ["json", "step"])
def test_every_command_takes_an_assembly(knotwork, cones, words, factor, extension):
    command, *flags = words.split()
    knotwork(command, cones, *flags, "-o", f"b.{extension}")
    mesh = knotwork.report("convert", f"b.{extension}", "-o", "b.stl")["mesh"]
    assert mesh["watertight"]
    assert stl_measures("b.stl")[2] == pytest.approx(factor * CONE_VOLUME, 5e-3)


def test_an_assembly_is_sampled_where_it_lies(knotwork, cones):
    rows = knotwork.samples(cones, "--nearest", "100,90,500")
    assert rows["y"][np.argmax(rows["y"] + rows["x"])] == pytest.approx(25.4)


def test_solids_that_touch_or_nest_stay_apart(knotwork):
    balls = [
        s.record("MANIFOLD_SOLID_BREP",
                 s.record("CLOSED_SHELL", [s.face(s.record("SPHERICAL_SURFACE", s.frame(), r))]))
        for r in (1, 2)]
    Path("a.step").write_text(s.step(s.shape(*balls)))
    topology = knotwork.report("info", "a.step")["topology"]
    assert (topology["solids"], topology["volume"]) == (2, pytest.approx(12 * np.pi))


@pytest.mark.parametrize("surface, cause", [(s.record("NEW_SURFACE"), "is not read"),
                                            ("#999", "no record"),
                                            (s.record("SPHERICAL_SURFACE", s.frame(
                                                (0, 0, 90)), 1), "away from")])
def test_a_face_that_cannot_be_built_is_named(knotwork, surface, cause):
    text = s.sheet(s.FACES["tube"][0], s.face(surface, s.circle(7)))
    Path("a.step").write_text(text)
    report = knotwork.report("convert", "a.step", "-o", "a.stl")
    assert report["mesh"]["area"] == pytest.approx(12 * np.pi, 1e-3)
    number = report["warnings"][0].split()[1]
    assert f"{number} = ADVANCED_FACE" in text and cause in report["warnings"][0]


def nested(depth, copies):
    records = [
        f"#{k + 1000}=SHAPE_REPRESENTATION('',("
        f"{','.join(f'#{10000 + 100 * k + n}' for n in range(copies))}),$);"
        f"#{k + 2000}=REPRESENTATION_MAP($,#{k + 1001});" +
        "".join(f"#{10000 + 100 * k + n}=MAPPED_ITEM('',#{k + 2000},$);" for n in range(copies))
        for k in range(depth)]
    text = s.step(s.shape(s.CONE))
    last = text.split("DATA;\n")[1].split(" ")[0]
    return text.replace("DATA;",
                        "DATA;" + "\n".join(records).replace(f"#{1000 + depth})", last + ")"))


def test_a_deep_assembly_within_the_limits_is_read(knotwork):
    Path("a.step").write_text(nested(10, 2))
    assert knotwork.report("info", "a.step")["topology"]["solids"] == 1024


@pytest.mark.parametrize("text, cause", [
    (nested(30, 3), "1000000 parts"), (nested(900, 1), "nested over 64"),
    (nested(3, 1).replace("$,#1002)", "$,#1001)"), "contains itself"),
    (s.step(s.shape("#777")).replace(
        "DATA;", "DATA;#777=TRIMMED_CURVE('',#777,(1.),(2.),.T.,$);"), "contains itself"),
    (s.step(s.shape("#777")).replace("DATA;",
                                     "DATA;#777=GEOMETRIC_SET('',(#777));"), "contains itself"),
    (s.assembly()[:3000], "cut short"),
    (s.assembly().replace("DATA;", "DATA;\n#1=A();"), "also defined"),
    (s.assembly().replace("#5 =", "#5"), "not a record")], ids=range(8))
def test_a_refusal_names_the_line_and_the_cause(knotwork, text, cause):
    Path("a.step").write_text(text)
    message = knotwork("info", "a.step", code=1).stderr
    assert cause in message and message.split("a.step:")[1][0].isdigit()


def test_a_real_part_is_twisted_at_the_default_tolerance(knotwork, data):
    path = data / "step/occ_countersunk_screw.step"
    volume = knotwork.report("info", path)["topology"]["volume"]
    report = knotwork.report("deform", path, "--twist", 20, "-o", "a.stl")
    assert report["warnings"] == [] and report["mesh"]["watertight"]
    assert report["mesh"]["volume"] == pytest.approx(volume, 5e-3)


@pytest.mark.large
def test_real_files_have_the_measures_of_open_cascade(knotwork, data):
    for name, facts in json.loads((data / "step/expected.json").read_text()).items():
        report = knotwork.report("convert", data / "step" / name, "-o", "a.stl")
        mesh = report["mesh"]
        assert report["warnings"] == [] and mesh["watertight"], name
        assert mesh["area"] == pytest.approx(facts["area"], 1e-3), name
        if facts["solids"]:
            assert mesh["volume"] == pytest.approx(facts["volume"], 1e-3), name
            assert knotwork.report("info",
                                   data / "step" / name)["topology"]["solids"] == facts["solids"]

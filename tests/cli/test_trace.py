"""From pictures to outlines and to vessels."""
import json
import re
import sys
import xml.etree.ElementTree as xml
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageOps
from scipy.spatial import cKDTree

sys.path.append(str(Path(__file__).resolve().parents[2] / "apps/bench/peers"))
import tracing  # noqa: E402


def letter():
    picture = Image.new("L", (70, 50), 255)
    ImageDraw.Draw(picture).polygon([(8, 6), (60, 10), (30, 22), (24, 44), (10, 40)], 0)
    return picture


def outline_of(knotwork, path):
    knotwork("trace", path, "-o", "o.json")
    return json.loads(Path("o.json").read_text())["curves"]


def samples_of(knotwork, model, count=3000):
    rows = knotwork.samples(model, "--grid", count)
    return np.c_[rows["x"], rows["y"]]


def test_every_format_gives_the_same_outline(knotwork):
    letter().save("a.png")
    wanted = outline_of(knotwork, "a.png")
    for mode, name in (("1", "a.pbm"), ("L", "a.pgm"), ("RGB", "a.ppm"), ("P", "p.png")):
        letter().convert(mode).save(name)
        assert outline_of(knotwork, name) == wanted, name
    values = " ".join(map(str, np.array(letter(), int).ravel() * 257))
    Path("text").write_text(f"P2\n# a remark\n70 50\n65535\n{values}\n")
    assert outline_of(knotwork, "text") == wanted


@pytest.mark.parametrize("orientation", range(2, 9))
def test_a_photograph_is_turned_upright(knotwork, orientation):
    exif = Image.Exif()
    exif[274] = orientation
    letter().save("a.jpg", exif=exif)
    ImageOps.exif_transpose(Image.open("a.jpg")).save("a.png")
    assert outline_of(knotwork, "a.jpg") == outline_of(knotwork, "a.png")


@pytest.mark.parametrize("name", ["a.png", "a.jpg", "a.pgm"])
def test_a_picture_that_is_cut_short_is_refused(knotwork, name):
    letter().save(name)
    Path(name).write_bytes(Path(name).read_bytes()[:-60])
    assert name in knotwork("trace", name, code=1).stderr


def test_the_svg_lies_over_the_picture(knotwork):
    letter().save("a.png")
    assert knotwork.report("trace", "a.png", "-o", "a.svg", "-o", "b.png")["corners"] == 5
    root = xml.parse("a.svg").getroot()
    assert root.get("viewBox") == "0 0 70 50"
    ends = re.findall(r"([\d.]+) ([\d.]+) *(?=[A-Z])", root[0].get("d"))
    assert cKDTree(np.array(ends, float)).query([(8.5, 6.5), (24.5, 44.5)])[0].max() < 1.5


def test_pictures_with_no_vessel_say_so(knotwork):
    noise = np.uint8(np.random.default_rng(1).integers(0, 256, (90, 90)))
    bolt = Image.new("L", (300, 300), 255)
    ImageDraw.Draw(bolt).line([(30, 30), (200, 90), (60, 180), (270, 270)], 0, 30)
    for picture in (bolt, Image.new("L", (50, 50), 200), Image.fromarray(noise)):
        picture.save("a.png")
        assert "no usable silhouette" in knotwork("trace", "a.png", "--profile", code=1).stderr


@pytest.mark.parametrize("tilt", [0, 4])
def test_a_tilt_is_corrected_and_a_handle_left_out(knotwork, tilt):
    def radius(h):
        return 70 + 25 * np.sin(h / 45)
    h = np.linspace(0, 260, 200)
    side = np.r_[radius(h) + 1j * h, (-radius(h) + 1j * h)[::-1]]
    handle = 75 + 120j + 60 * np.exp(2j * np.pi * h / 260)
    picture = Image.new("L", (1600, 1600), 255)
    placed = [[(800 + 4 * p.real, 1320 - 4 * p.imag) for p in part * np.exp(1j * np.radians(tilt))]
              for part in (side, handle)]
    ImageDraw.Draw(picture).polygon(placed[0], 0)
    ImageDraw.Draw(picture).line(placed[1], 0, 48, "curve")
    picture.reduce(4).save("a.png")
    report = knotwork.report("trace", "a.png", "--profile", "--height", 260, "-o", "p.json")
    assert report["tilt"] == pytest.approx(tilt, abs=0.2)
    found = samples_of(knotwork, "p.json")
    assert cKDTree(found).query(np.c_[radius(h), h])[0].max() < 1


@pytest.mark.parametrize("name", ["vase"] + [
    pytest.param(name, marks=pytest.mark.large)
    for name in ("bowl", "bowling_pin", "cup", "lamp", "wine_glass")])
def test_an_asset_comes_back_from_its_picture(knotwork, name):
    knotwork(*knotwork.vessel(name), "-o", "v.json", "-o", "v.png", "--camera", "front", "--plain",
             "--size", "600x600")
    model = json.loads(Path("v.json").read_text())
    body = model["surfaces"][0]
    points, size = np.array(body["points"]), body["size"]
    section = {"degree": body["degree"][1], "knots": body["knots"][1],
               "points": points[:size[1], [0, 2, 1]].tolist(), "weights": body["weights"][:size[1]]}
    Path("s.json").write_text(json.dumps({"format": "knotwork", "version": 1, "curves": [section]}))
    true = samples_of(knotwork, "s.json", 20000)
    true[:, 1] -= true[:, 1].min()
    height = true[:, 1].max()
    pixel = knotwork.report("trace", "v.png", "--profile", "--height", height,
                            "-o", "p.json")["scale"]
    found = samples_of(knotwork, "p.json")
    levels = np.int_(true[:, 1] / pixel)
    outer = true[[np.argmax(true[:, 0] * (levels == k)) for k in np.unique(levels)]]
    # From the side, the top of a round rim is flat, and so is the mouth of a recess.
    assert cKDTree(found).query(outer[outer[:, 1] < height - pixel / 2])[0].max() < pixel
    steps = np.gradient(found, axis=0)
    assert cKDTree(true).query(found[steps[:, 1] > 0.2 * np.abs(steps[:, 0])])[0].max() < pixel
    wall = ["--wall", 1.5] if "wall" in model["design"] else ["--solid"]
    assert knotwork.report("revolve", "p.json", *wall, "-o", "p.stl")["mesh"]["watertight"]


@pytest.mark.parametrize("name, source, wall", [
    ("vase_photo.jpg", "silhouette", ["--wall", 2]), ("SADR010324.jpg", "drawing", []),
    ("pottery_bowl_CA230334.xy", "section", [])])
def test_real_vessels_become_printable(knotwork, data, name, source, wall):
    report = knotwork.report("trace", data / "profiles" / name, "--profile", "--height", 180,
                             "-o", "p.json", "-o", "check.png")
    assert report["source"] == source and report["segments"] < 60
    assert np.ptp(samples_of(knotwork, "p.json")[:, 1]) == pytest.approx(180, abs=0.1)
    assert knotwork.report("revolve", "p.json", *wall, "-o", "v.3mf")["mesh"]["watertight"]


@pytest.mark.large
@pytest.mark.parametrize("condition", tracing.CONDITIONS)
def test_the_default_detector_finds_the_corners(tmp_path, condition):
    found, false = tracing.score("auto", condition, 24, tmp_path)
    assert found >= 0.95 and false <= 0.05


@pytest.mark.large
def test_outlines_need_no_more_segments_than_potrace(tmp_path):
    for character in "g&R":
        glyph = tracing.glyph(character, "DejaVuSerif.ttf", 150)
        ours, theirs, _ = tracing.compare(glyph, tmp_path)
        assert ours <= theirs

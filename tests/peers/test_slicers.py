"""Our meshes, as other people's programs and an independent reader see them."""
import json
import re
import struct
import subprocess
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest


def peer(*words):
    return subprocess.run(words, capture_output=True, text=True, check=True, timeout=600).stdout


def read_stl(path):
    record = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    return np.fromfile(path, record, offset=84)["corners"]


def solid_volume(corners):
    """Welds by float position, as slicers do, and insists on a closed surface."""
    _, numbers = np.unique(corners.reshape(-1, 3) + np.float32(0), axis=0, return_inverse=True)
    starts = numbers.reshape(-1, 3).astype(np.int64)
    ends = np.roll(starts, -1, axis=1)
    edges = np.sort((starts << 32 | ends).ravel())
    assert np.all(np.diff(edges) > 0)
    assert np.array_equal(edges, np.sort((ends << 32 | starts).ravel()))
    areas = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    assert np.all(np.abs(areas).max(axis=1) > 0)
    return np.sum(areas.astype(float) * corners[:, 0]) / 6


@pytest.mark.parametrize("name", ["cup", "vase", "twisted_vase", "wine_glass", "bowl", "lamp",
                                  "bowling_pin"])
def test_every_asset_is_watertight_and_admesh_fixes_nothing(knotwork, name):
    report = knotwork.report(*knotwork.vessel(name), "-o", "v.stl")
    overlap = 0.01 if name == "cup" else 0
    material = pytest.approx(1000 * report["material_ml"], rel=1e-3 + overlap)
    assert solid_volume(read_stl("v.stl")) == material
    said = peer("admesh", "v.stl")
    repairs = re.findall(r"(?:disconnected facets|Degenerate facets|Edges fixed|Facets removed|"
                         r"Facets added|Facets reversed|Backwards edges|Normals fixed) *: *(\d+)",
                         said)
    assert repairs == ["0"] * 8, said


@pytest.mark.large
@pytest.mark.parametrize("name", ["cup", "vase"])
@pytest.mark.parametrize("kind", ["stl", "3mf"])
def test_prusaslicer_slices_the_whole_volume(knotwork, name, kind):
    report = knotwork.report(*knotwork.vessel(name), "--height", 70, "--mesh-tolerance", 0.05,
                             "-o", f"v.{kind}")
    slicer = ["prusa-slicer", "--datadir", "settings", f"v.{kind}"]
    said = peer(*slicer, "--info")
    assert "manifold = yes" in said and not re.search("fixed|removed|reversed|backwards", said)
    peer(*slicer, "--export-gcode", "--output", "v.gcode", "--layer-height", "0.35",
         "--fill-density", "100%", "--fill-pattern", "rectilinear", "--skirts", "0")
    code = Path("v.gcode").read_text()
    assert float(re.findall(r"^;Z:(.*)", code, re.M)[-1]) == pytest.approx(70, abs=0.35)
    used = float(re.search(r"filament used \[cm3\] = (.*)", code)[1])
    assert used == pytest.approx(report["material_ml"], rel=0.06)


@pytest.mark.parametrize("kind, top", [("obj", (30, 30, 80)), ("ply", (30, 30, 80)),
                                       ("glb", (0.03, 0.08, 0.03)), ("3mf", (60, 60, 80))])
def test_assimp_finds_the_same_solid_in_each_formats_units(knotwork, kind, top):
    Path("p.csv").write_text("30,0\n30,80\n")
    mesh = knotwork.report("revolve", "p.csv", "--wall", 2, "-o", f"v.{kind}")["mesh"]
    peer("assimp", "export", f"v.{kind}", "v.stl", "-fstlb")
    corners = read_stl("v.stl")
    assert len(corners) == mesh["triangles"]
    assert corners.max(axis=(0, 1)) == pytest.approx(top, rel=1e-5)
    assert solid_volume(corners) == pytest.approx(mesh["volume"] * (max(top) / 80) ** 3, rel=1e-4)


def test_a_survey_keeps_its_place_where_the_format_can(knotwork):
    rows = [(500000 + x, 4100000 + y, 100 + x * y / 9) for x in range(9) for y in range(7)]
    np.savetxt("s.xyz", rows)
    outputs = [word for kind in ("obj", "glb", "3mf", "stl") for word in ("-o", f"s.{kind}")]
    report = knotwork.report("fit", "s.xyz", "--base", 2, *outputs)
    assert solid_volume(read_stl("s.stl")) == pytest.approx(8 * 6 * 2 + 32 * 18 / 9, rel=1e-3)
    assert "measured from" in report["notes"][0]
    points = re.findall(r"^v (\S+) (\S+) (\S+)", Path("s.obj").read_text(), re.M)
    assert np.array(points, float).min(axis=0) == pytest.approx((500000, 4100000, 98), abs=1e-5)
    glb = Path("s.glb").read_bytes()
    scene = json.loads(glb[20:20 + struct.unpack("<I", glb[12:16])[0]])
    lowest = np.add(scene["nodes"][0]["translation"], scene["accessors"][0]["min"])
    assert lowest == pytest.approx((500000, 98, -4100006), abs=1e-5)
    package = zipfile.ZipFile("s.3mf")
    roots = [ElementTree.fromstring(package.read(name)) for name in package.namelist()]
    assert roots[2].get("unit") == "millimeter"

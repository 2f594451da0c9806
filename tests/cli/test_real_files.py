"""Files from other people's tools, with no flags."""
import numpy as np
import pytest
from PIL import Image


def franke(x, y):
    x, y = 9 * x, 9 * y
    return (0.75 * np.exp(-((x - 2)**2 + (y - 2)**2) / 4)
            + 0.75 * np.exp(-(x + 1)**2 / 49 - (y + 1) / 10)
            + 0.5 * np.exp(-((x - 7)**2 + (y - 3)**2) / 4)
            - 0.2 * np.exp(-(x - 4)**2 - (y - 7)**2))


def check_framing(path):
    solid = np.array(Image.open(path))[..., 3] > 0
    assert not (solid[0].any() or solid[-1].any() or solid[:, 0].any() or solid[:, -1].any())
    assert max(solid.any(axis=0).mean(), solid.any(axis=1).mean()) > 0.85
    assert solid.mean() > 0.15


@pytest.mark.parametrize("name, points, largest_error", [
    ("grids/volcano.csv", 87 * 61, 1e-9),
    ("grids/jacksboro_fault_dem.asc", 344 * 403, 1e-9),
    ("grids/hugo_site.asc", 4180 - 2028, 1e-9),
    ("grids/glass.dat", 256, 1e-9),
    ("scattered/Table_5_11.txt", 52, 20),
])
def test_fit_and_draw(knotwork, data, name, points, largest_error):
    report = knotwork.report("fit", data / name, "-o", "m.png", "--plain", "--size", "320x240")
    assert report["points"] == points
    assert report["max_error"] <= largest_error
    check_framing("m.png")


def test_the_teapot_is_drawn(knotwork, data):
    report = knotwork.report("render", data / "patches/teapot.bpt", "-o", "m.png", "--plain",
                             "--level", 16, "--size", "320x240")
    assert report["picture"]["triangles"] == 32 * 2 * 16 * 16
    check_framing("m.png")


def test_frankes_hundred_nodes(knotwork, data):
    nodes = np.loadtxt(data / "scattered/franke100_nodes.xy")
    np.savetxt("in.xyz", np.c_[nodes, franke(*nodes.T)])
    places = np.mgrid[0:1:33j, 0:1:33j].reshape(2, -1).T
    errors = knotwork.heights("in.xyz", places) - franke(*places.T)
    assert np.sqrt(np.mean(errors**2)) <= 0.0095


@pytest.mark.large
def test_left_out_ship_soundings(knotwork, data):
    table = np.loadtxt(data / "scattered/tut_ship.xyz")
    table = table[np.sort(np.unique(table[:, :2], axis=0, return_index=True)[1])]
    left_out = np.arange(len(table)) % 10 == 5
    np.savetxt("in.xyz", table[~left_out])
    knotwork("fit", "in.xyz", "-o", "m.json")
    errors = knotwork.heights("m.json", table[left_out, :2]) - table[left_out, 2]
    assert np.sqrt(np.mean(errors**2)) <= 120
    assert knotwork.report("info", "m.json")["bounds"]["max"][2] < 3000  # over land, with no data


def test_an_airfoil_becomes_a_solid_wing(knotwork, data):
    report = knotwork.report("extrude", data / "profiles/e63_selig.dat", "--height", 1, "-o",
                             "w.stl")
    x, y = np.loadtxt(data / "profiles/e63_selig.dat", skiprows=1).T
    assert report["mesh"]["volume"] == pytest.approx(abs(np.trapz(y, x)), rel=0.01)

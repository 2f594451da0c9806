import json
from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import (BSpline, LSQBivariateSpline, RBFInterpolator, RectBivariateSpline,
                               make_interp_spline)


def surface_in(path):
    return json.loads(Path(path).read_text())["surfaces"][0]


def save_lattice(x, y, z):
    np.savetxt("in.xyz", np.c_[np.repeat(x, len(y)), np.tile(y, len(x)), z.ravel()])


def places_in(x, y, random):
    return np.c_[random.uniform(x.min(), x.max(), 500), random.uniform(y.min(), y.max(), 500)]


@pytest.mark.parametrize("p, q", [(1, 1), (2, 2), (3, 3), (4, 3), (5, 5)])
def test_interpolants_are_fitpacks(knotwork, p, q):
    random = np.random.default_rng(p)
    x, y = 5e5 + np.cumsum(random.uniform(1, 4, 23)), np.cumsum(random.uniform(1, 4, 31))
    z = random.normal(size=(23, 31))
    save_lattice(x, y, z)
    knotwork("fit", "in.xyz", "--degree", f"{p}x{q}", "-o", "m.json")
    places = places_in(x, y, random)
    expected = RectBivariateSpline(x, y, z, kx=p, ky=q).ev(*places.T)
    assert np.abs(knotwork.heights("m.json", places) - expected).max() <= 1e-10 * np.ptp(z)


def test_the_volcano_is_fitpacks(knotwork, data):
    z = np.loadtxt(data / "grids/volcano.csv", delimiter=",", skiprows=1).T
    x, y = np.arange(61), np.arange(87)
    places = places_in(x, y, np.random.default_rng(1))
    errors = (knotwork.heights(data / "grids/volcano.csv", places)
              - RectBivariateSpline(x, y, z).ev(*places.T))
    assert np.abs(errors).max() <= 1e-10 * np.ptp(z)


@pytest.mark.parametrize("gridded", [True, False])
def test_least_squares_is_fitpacks(knotwork, gridded):
    random = np.random.default_rng(2)
    x, y = np.mgrid[0:3:40j, 0:2:50j].reshape(2, -1) if gridded else random.random((2, 2000))
    z = np.sin(3 * x) * y + random.normal(size=2000) / 10
    np.savetxt("in.xyz", np.c_[x, y, z])
    knotwork("fit", "in.xyz", "--net", "9x12", "--smooth", 0, "-o", "m.json")
    u, v = surface_in("m.json")["knots"]
    places = places_in(x, y, random)
    expected = LSQBivariateSpline(x, y, z, u[4:-4], v[4:-4]).ev(*places.T)
    assert np.abs(knotwork.heights("m.json", places) - expected).max() <= 1e-9


def test_smoothing_on_a_fine_net_is_the_thin_plate_spline(knotwork):
    # Four points of next to no weight widen the plate, as SciPy's has no edge.
    random = np.random.default_rng(3)
    sites, smoothing = random.uniform(0.42, 0.58, (40, 2)), 1e-6
    z = random.normal(size=40)
    corners = [(x, y, 0, 1e-12) for x in (0, 1) for y in (0, 1)]
    np.savetxt("in.xyz", np.r_[np.c_[sites, z, np.ones(40)], corners])
    knotwork("fit", "in.xyz", "--columns", "1,2,3,4", "--net", 200, "--smooth", smoothing,
             "-o", "m.json")
    expected = RBFInterpolator(sites, z, smoothing=8 * np.pi * 40 * smoothing)(sites)
    assert np.abs(expected - z).max() > 0.5
    assert np.abs(knotwork.heights("m.json", sites) - expected).max() <= 0.01


def test_a_rational_surface_of_degree_25_is_evaluated_as_scipy_does(knotwork):
    random = np.random.default_rng(4)
    degree, size = [25, 4], [31, 9]
    knots = [np.r_[np.zeros(p + 1), np.sort(random.random(n - p - 1)), np.ones(p + 1)]
             for p, n in zip(degree, size)]
    points, weights = random.normal(size=(*size, 3)), random.uniform(0.3, 3, size)
    Path("m.json").write_text(json.dumps({"format": "knotwork", "version": 1, "surfaces": [{
        "degree": degree, "size": size, "knots": [k.tolist() for k in knots],
        "points": points.reshape(-1, 3).tolist(), "weights": weights.ravel().tolist()}]}))
    rows = knotwork.samples("m.json", "--grid", 17)
    u, v = (BSpline.design_matrix(rows[t], k, p).toarray() for t, k, p in zip("uv", knots, degree))
    shares = np.einsum("ki,kj,ij->kij", u, v, weights)
    expected = np.einsum("kij,ijc->kc", shares, points) / shares.sum(axis=(1, 2))[:, None]
    assert np.abs(np.c_[rows["x"], rows["y"], rows["z"]] - expected).max() <= 1e-13


@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize("degree", [3, 5])
def test_a_curve_is_scipys_interpolant(knotwork, degree, closed):
    turns = np.sort(np.random.default_rng(degree).uniform(0, 5.5, 14))
    points = np.c_[np.cos(turns), np.sin(turns), np.cos(3 * turns)]
    points = np.r_[points, points[:1]] if closed else points
    np.savetxt("p.xyz", points)
    knotwork("curve", "p.xyz", "--degree", degree, "--param", "chord", "-o", "c.json")
    lengths = np.r_[0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))]
    peer = make_interp_spline(lengths / lengths[-1], points, degree,
                              bc_type="periodic" if closed else None)
    rows = knotwork.samples("c.json", "--grid", 200)
    assert np.abs(peer(rows["t"]) - np.c_[rows["x"], rows["y"], rows["z"]]).max() < 1e-10

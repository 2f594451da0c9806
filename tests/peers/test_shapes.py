"""Controls and kept shapes, against Sarfraz's tables and SciPy."""
import json
from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import BSpline, CubicHermiteSpline
from scipy.optimize import nnls


def saved_curve(knotwork, *words):
    knotwork("curve", *words, "-o", "c.json")
    saved = json.loads(Path("c.json").read_text())["curves"][0]
    points = np.array(saved["points"])
    weights = np.array(saved.get("weights", np.ones(len(points))))
    spline = BSpline(saved["knots"], np.c_[points * weights[:, None], weights], saved["degree"])
    return points, weights, lambda t: spline(t)[..., :3] / spline(t)[..., 3:]


def table(data, name):
    return np.genfromtxt(data / f"sarfraz/sarfraz-{name}.csv", delimiter=",", names=True)


@pytest.mark.parametrize("name, expected, shape", [
    ("t7.1-oxygen", "t7.5-oxygen", "positive"), ("t7.6-positive", "t7.7-positive", "positive"),
    ("t7.2-akima", "t7.9-akima", "monotone")])
def test_the_recomputed_tables_are_reproduced(knotwork, data, name, expected, shape):
    points, weights, _ = saved_curve(knotwork, data / f"sarfraz/sarfraz-{name}.csv", "--param", "x",
                                     "--shape", shape, "--piece-tension=-2")
    truth, legs = table(data, f"{expected}-expected"), np.diff(points, axis=0)
    legs = np.vstack([legs[::3], legs[-1]])
    assert legs[:, 1] / legs[:, 0] == pytest.approx(truth["d_recomputed"], abs=1e-6)
    listed = np.isfinite(truth["vw_recomputed"][:-1])
    for pulls in 3 * weights[1::3], 3 * weights[2::3]:
        assert pulls[listed] == pytest.approx(truth["vw_recomputed"][:-1][listed], abs=1e-6)


@pytest.mark.parametrize("name, shapes", [
    ("t7.1-oxygen", "positive,convex"), ("t7.2-akima", "monotone"),
    ("t7.2-akima-as-printed", "monotone"), ("t7.6-positive", "positive,monotone"),
    ("t7.10-convex", "positive,monotone,convex"), ("t8.1-convex", "convex"),
    ("t8.2-convex", "positive,convex"), ("t8.3-monotone", "monotone"),
    ("t8.4-monotone", "positive,monotone"), ("t8.5-positive", "positive"),
    ("t8.7-above-line", "positive")])
def test_every_table_keeps_its_shape(knotwork, data, name, shapes):
    rows = np.loadtxt(data / f"sarfraz/sarfraz-{name}.csv", delimiter=",", skiprows=1)
    x, line = np.linspace(rows[0, 0], rows[-1, 0], 20001), "line" in name
    ways = [[shapes, "--slopes", rule] for rule in ("arithmetic", "geometric", "harmonic")]
    for shape, *flags in ways + [[s, "--polynomial"] for s in shapes.split(",") if s != "convex"]:
        curve = saved_curve(knotwork, data / f"sarfraz/sarfraz-{name}.csv", "--param", "x",
                            "--shape", shape, *flags, *["--above", "1,0.5"] * line)[2]
        y = curve(x)[:, 1]
        assert curve(rows[:, 0])[:, :2] == pytest.approx(rows, abs=1e-12)
        assert "positive" not in shape or (y - line * (1 + x / 2)).min() >= 0
        assert "monotone" not in shape or (np.diff(y) * np.sign(y[-1] - y[0])).min() > -1e-12
        assert "convex" not in shape or np.diff(y, 2).min() > -1e-12


def test_spirals_match_the_table(knotwork, data):
    for row in table(data, "s10.5-arc-conic-computed"):
        Path("s.csv").write_text(f"x,y,piece,angle\n-1,0,spiral,{-row[0]}\n1,0,,{row[1]}\n")
        points, weights, _ = saved_curve(knotwork, "s.csv")
        assert points[1:4, :2].ravel() == pytest.approx(list(row)[3:9], abs=1e-10)
        assert weights[3] == pytest.approx(row["arc_weight"], abs=1e-10)
        curvature = knotwork.samples("c.json")["curvature"]
        assert curvature[[0, -1]] == pytest.approx([row["kappa_start"], 1 / row["r"]], rel=1e-8)


def test_the_ellipse_in_space_has_its_semi_axes(knotwork, data):
    centre, start, end, major, minor, radii = np.loadtxt(
        data / "sarfraz/sarfraz-s5.5.4-ellipse.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3))
    rows = ["x y z centre_x centre_y centre_z axis_x axis_y axis_z".split(),
            [*start, *centre, *major], end]
    Path("e.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    points = saved_curve(knotwork, "e.csv")[2](np.linspace(0, 1, 99)) - centre
    assert np.hypot(points @ major / radii[0], points @ minor) == pytest.approx(1, abs=1e-4)


def test_given_slopes_make_scipys_hermite_spline(knotwork):
    rows = np.array([[0, 1, 2], [1, 0, 0], [2.5, 3, -1], [3, 1, 0.5]])
    np.savetxt("h.csv", rows, delimiter=",", header="x,y,slope", comments="")
    x = np.linspace(0, 3, 50)
    ours = saved_curve(knotwork, "h.csv", "--param", "x", "--method", "hermite")[2](x)
    assert ours[:, 1] == pytest.approx(CubicHermiteSpline(*rows.T)(x), abs=1e-13)


def test_a_positive_fit_is_the_constrained_optimum(knotwork):
    x, y = np.random.default_rng(1).uniform(-1, 1, (2, 600))
    z = np.maximum(0, 1 - 3 * (x**2 + y**2))
    np.savetxt("rain.xyz", np.c_[x, y, z])
    knotwork("fit", "rain.xyz", "--net", 9, "--smooth", 0, "--shape", "positive", "-o", "r.json")
    saved = json.loads(Path("r.json").read_text())["surfaces"][0]
    u, v = (BSpline(knots, np.eye(9), 3)(t) for knots, t in zip(saved["knots"], (x, y)))
    best = nnls((u[:, :, None] * v[:, None, :]).reshape(600, 81), z)[0]
    assert (best == 0).sum() > 10
    assert np.array(saved["points"])[:, 2] == pytest.approx(best, abs=1e-5)

"""Plots of formulas, against NumPy's own values on dense samples."""
import importlib
import json
from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import BSpline

NAMES = {name: getattr(np, name) for name in
         "sin cos tan exp log sqrt abs floor pi tanh sinc".split()}


def truth(formula, **variables):
    with np.errstate(all="ignore"):
        value = eval(formula.replace("^", "**"), NAMES, variables)
    return value + 0 * next(iter(variables.values()))


def plot(knotwork, *words):
    report = knotwork.report("plot", *words, "-o", "p.json")
    return report, json.loads(Path("p.json").read_text())


def splines(saved):
    return [BSpline(c["knots"], c["points"], c["degree"]) for c in saved["curves"]]


def dense(spline):
    knots = np.unique(spline.t)
    shares = np.random.default_rng(1).random((len(knots) - 1, 60))**3
    return np.r_[np.linspace(knots[0], knots[-1], 20001),
                 (knots[:-1, None] + shares * np.diff(knots)[:, None]).ravel()]


@pytest.mark.parametrize("formula, span, pieces, corners", [
    ("abs(x)", "-1:2", 1, 1), ("sqrt(x)", "0:4", 1, 0), ("sqrt(x)", "-1:1", 1, 0),
    ("tan(x)", "-pi:pi", 3, 0), ("1/x", "-2:3", 2, 0), ("log(x)", "0:5", 1, 0),
    ("floor(x)", "-1.5:2.5", 5, 0), ("sin(x)/x", "-20:20", 1, 0), ("abs(sin(x))", "-1:10", 1, 4),
    ("sqrt(abs(x-0.3))", "-1:1", 1, 1), ("exp(-4000*x^2)", "-3:5", 1, 0), ("x*log(x)", "0:2", 1, 0),
    ("sin(x^2)", "0:12", 1, 0), ("sqrt(sin(x))", "0.5:9", 2, 0), ("-x^2", "-1:1", 1, 0),
    ("1/(1+25*x^2)", "-1:1", 1, 0), ("1/(x-1)^2", "0:3", 2, 0), ("3", "0:1", 1, 0),
])
def test_graphs_are_within_the_tolerance(knotwork, formula, span, pieces, corners):
    report, saved = plot(knotwork, formula, f"--x={span}", "--tolerance", 1e-4)
    assert (len(saved["curves"]), report["corners"]) == (pieces, corners)
    for spline in splines(saved):
        x = dense(spline)
        errors = np.abs(spline(x) - np.c_[x, truth(formula, x=x), 0 * x])
        assert np.isnan(errors).sum() <= 3 and np.nanmax(errors) <= 1e-4


@pytest.mark.parametrize("formulas, span, closed", [
    (["cos(t)", "sin(t)", "t/6"], "0:6*pi", False), (["cos(t)^3", "sin(t)^3"], "0:2*pi", True),
    (["(2+cos(3*t))*cos(2*t)", "(2+cos(3*t))*sin(2*t)", "sin(3*t)"], "0:2*pi", True),
])
def test_paths_are_within_the_tolerance(knotwork, formulas, span, closed):
    spline, = splines(plot(knotwork, *formulas, f"--t={span}", "--tolerance", 1e-6)[1])
    t = dense(spline)
    exact = np.array([truth(f, t=t) for f in [*formulas, "0"][:3]]).T
    assert np.linalg.norm(spline(t) - exact, axis=1).max() <= 1e-6
    assert np.array_equal(spline.c[0], spline.c[-1]) == closed
    if closed:
        assert spline(t[0], 1) == pytest.approx(spline(t[20000], 1), abs=1e-8)


def inside(loops, u, v):
    crossings = np.zeros((len(u), len(v)), int) + (not loops)
    for points in (np.array(loop["points"]) for loop in loops):
        for (u0, v0, _), (u1, v1, _) in zip(points, points[1:]):
            rows = (u0 <= u) != (u1 <= u)
            if rows.any():
                crossings[rows] += v < (v0 + (u[rows] - u0) * (v1 - v0) / (u1 - u0))[:, None]
    return crossings % 2 == 1


@pytest.mark.parametrize("formulas, spans, closed, kept", [
    (["sin(x)*cos(y)"], "-pi:pi -pi:pi", [False, False], 1),
    (["sin(r)/r"], "-12:12 -12:12", [False, False], 1),
    (["abs(x)+abs(y-0.25)"], "-1:1 -1:1", [False, False], 1),
    (["r"], "-1:1 -1:1", [False, False], 1),
    (["sqrt(1-x^2-y^2)"], "-1:1 -1:1", [False, False], np.pi / 4),
    pytest.param(["floor(x+y)"], "0:1 0:1", [False, False], 0.99, marks=pytest.mark.large),
    (["(3+cos(v))*cos(u)", "(3+cos(v))*sin(u)", "sin(v)"], "0:2*pi 0:2*pi", [True, True], 1),
    (["(2+v*cos(u/2))*cos(u)", "(2+v*cos(u/2))*sin(u)", "v*sin(u/2)"], "0:2*pi -1:1",
     [False, False], 1),
])
def test_surfaces_are_within_the_tolerance(knotwork, formulas, spans, closed, kept):
    names = "xy" if len(formulas) == 1 else "uv"
    ranges = [f"--{name}={span}" for name, span in zip(names, spans.split())]
    report, saved = plot(knotwork, *formulas, *ranges, "--tolerance", 1e-3)
    surface, = saved["surfaces"]
    u, v = (k[0] + (k[-1] - k[0]) * (np.arange(701) + 0.37) / 701 for k in surface["knots"])
    net = np.reshape(surface["points"], (*surface["size"], 3))
    ours = BSpline(surface["knots"][1], BSpline(surface["knots"][0], net, 3)(u), 3, axis=1)(v)
    a, b = np.meshgrid(u, v, indexing="ij")
    exact = [truth(f, x=a, y=b, u=a, v=b, r=np.hypot(a, b)) for f in ["x", "y", *formulas][-3:]]
    shown = inside(surface.get("trims", []), u, v)
    assert np.linalg.norm(ours - np.stack(exact, -1), axis=-1)[shown].max() <= 1e-3
    assert shown.mean() == pytest.approx(kept, abs=0.025 * (kept < 1))
    assert report["closed"] == closed


def test_each_derivative_has_its_own_bound(knotwork):
    spline, = splines(plot(knotwork, "sin(3*x)*exp(x/2)", "--x=0:3", "--tolerance", 0.01,
                           "--derivative-tolerances", "0.002,0.5")[1])
    x = dense(spline)
    for order, bound in enumerate([0.01, 0.002, 0.5]):
        exact = ((0.5 + 3j)**order * np.exp((0.5 + 3j) * x)).imag
        assert np.abs(spline(x, order)[:, 1] - exact).max() <= bound
    assert len(spline.c) < 60


def test_the_fit_minimises_the_integral(knotwork):
    spline, = splines(plot(knotwork, "exp(sin(x))", "--x=0:7", "--segments", 6, "--degree", 4)[1])
    x = (np.arange(200000) + 0.5) * 7 / 200000
    basis = BSpline(spline.t, np.eye(10), 4)(x)
    errors = np.exp(np.sin(x)) - spline(x)[:, 1]
    assert np.abs(errors @ basis[:, 1:-1]).max() < 1e-6 * np.abs(errors).sum()


@pytest.mark.parametrize("kind, corners", [("plane curve on a surface", 0), ("six corners", 6),
                                           ("space curve on a surface", 0)])
def test_the_continuous_fit_is_the_most_compact(knotwork, monkeypatch, tmp_path, kind, corners):
    monkeypatch.syspath_prepend(knotwork.assets.parent / "apps/bench/peers")
    counts = importlib.import_module("counts").counts_of(kind, tmp_path)
    assert counts["continuous"] <= min(counts["discrete"], 0.75 * counts["interpolation"])
    assert counts["corners"] == corners


def test_a_rational_plot_of_an_arc_is_exact(knotwork):
    plot(knotwork, "cos(t),sin(t)", "--t=0:2", "--rational", "--degree", 2, "--segments", 1)
    rows = knotwork.samples("p.json")
    assert np.hypot(rows["x"], rows["y"]) == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize("formula, place, cause", [
    ("sin(x)*cso(y)", 7, "did you mean cos"), ("2x+1", 1, "* is missing"),
    ("sin(x", 3, "never closed"), ("x+*2", 2, "not expected"), ("x+q", 2, "there is no q"),
    ("z = x+", 6, "ends too soon"), ("x^2+y^2=1", 7, "no equation"),
])
def test_a_typo_is_pointed_at(knotwork, formula, place, cause):
    lines = knotwork("plot", formula, code=2).stderr.splitlines()
    assert cause in lines[0] and lines[1:3] == ["  " + formula, "  " + " " * place + "^"]


def test_what_cannot_be_plotted_is_explained(knotwork):
    assert "undefined everywhere" in knotwork("plot", "sqrt(-1-x^2)", code=1).stderr
    assert "three formulas" in knotwork("plot", "u", "v", code=2).stderr
    assert "must rise" in knotwork("plot", "x", "--x=2:1", code=2).stderr

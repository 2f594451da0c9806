"""Control points at one maximum error, on curves of the three kinds in Qu and Sarma (2004)."""
import json
from pathlib import Path
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BSpline, make_interp_spline, splev, splprep

from harness import Row, require, run

Array = NDArray[np.float64]
Curve = Callable[[Array], Array]
T = np.linspace(0, 1, 20001)
U, V = "(0.5+0.42*sin(7*t)*cos(2*t))", "(t+0.12*sin(11*t))"
S = "(t+0.06*sin(6*t))"
KINDS = {
    "plane curve on a surface": (
        [f"4*{U}+sin(3*{V})", f"4*{V}+0.8*cos(5*{U})"], 0.005),
    "space curve on a surface": (
        [f"4*{U}", f"4*{V}", f"sin(5*{U})*cos(4*{V})"], 0.001),
    "six corners": (
        [f"4*{S}+0.5*abs({S}-0.2)-0.7*abs({S}-0.55)+sin(5*{S})/3",
         f"3*abs({S}-0.1)-5*abs({S}-0.33)+4*abs({S}-0.45)+sin(9*{S})*(1+abs({S}-0.7))"], 0.005),
}


def curve_of(formulas: list[str]) -> Curve:
    names = {"sin": np.sin, "cos": np.cos}
    return lambda t: np.array([eval(f, {**names, "t": t}) for f in [*formulas, "0*t"][:3]]).T


def error_of(fitted: Any, curve: Curve) -> Array:
    errors: Array = np.linalg.norm(fitted(T) - curve(T), axis=1)
    return errors


def saved_count(path: Path, curve: Curve, tolerance: float) -> int:
    saved = json.loads(path.read_text())["curves"][0]
    error = error_of(BSpline(saved["knots"], saved["points"], 3), curve).max()
    require(error <= 1.02 * tolerance, f"the error is {error:g}")
    return len(saved["points"])


def interpolated(curve: Curve, tolerance: float) -> int:
    """The paper's baseline: add the point of largest error until none is too large."""
    nodes = np.linspace(0, 1, 4)
    while (errors := error_of(make_interp_spline(nodes, curve(nodes)), curve)).max() > tolerance:
        nodes = np.union1d(nodes, T[errors.argmax()])
    return len(nodes)


def by_fitpack(curve: Curve, tolerance: float) -> int:
    """The fewest over a search of its smoothing factor."""
    t, counts = T[::10], []
    for factor in np.geomspace(1, 1e-3, 40):
        found = splprep(curve(t).T, u=t, s=factor * len(t) * tolerance**2)[0]
        if error_of(lambda x: np.array(splev(x, found)).T, curve).max() <= tolerance:
            counts.append(len(found[1][0]))
    return min(counts)


def counts_of(kind: str, folder: Path) -> dict[str, int]:
    formulas, tolerance = KINDS[kind]
    curve, saved = curve_of(formulas), folder / "c.json"
    flags = ["--tolerance", tolerance, "-o", saved, "--json"]
    counts = {"corners": run("knotwork", "plot", *formulas, "--t=0:1", *flags)[0]["corners"],
              "continuous": saved_count(saved, curve, tolerance)}
    np.savetxt(folder / "samples.txt", curve(T[::4]))
    run("knotwork", "curve", folder / "samples.txt", "--param", "uniform", *flags)
    return {**counts, "discrete": saved_count(saved, curve, tolerance),
            "interpolation": interpolated(curve, tolerance)}


def measure(folder: Path) -> list[Row]:
    for kind, (formulas, tolerance) in KINDS.items():
        counts = {**counts_of(kind, folder), "FITPACK": by_fitpack(curve_of(formulas), tolerance)}
        print(f"{kind}, within {tolerance}: " + ", ".join(f"{k} {n}" for k, n in counts.items()))
    print()
    return []

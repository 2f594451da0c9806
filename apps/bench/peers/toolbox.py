"""L1 fits against a linear programme, and clouds against heights."""
import json
import time
from pathlib import Path

import numpy as np
from scipy.optimize import linprog

from harness import Row, require, run
from samples import write_points
from scipy_peer import Array, design_matrix

NET, RUNS = 24, 3


def saved_heights(path: Path) -> Array:
    return np.array([point[2] for point in json.loads(path.read_text())["surfaces"][0]["points"]])


def least_absolute(table: Array, method: str) -> float:
    """The dual programme has one row for each control point, so it is the smaller one."""
    design = design_matrix(table[:, 0], table[:, 1], NET)
    return -float(linprog(-table[:, 2], A_eq=design.T, b_eq=np.zeros(NET * NET), bounds=(-1, 1),
                          method=method).fun)


def measure_l1(folder: Path) -> list[Row]:
    table = write_points(folder / "points.xyz", 20_000)
    ours: list[float] = []
    theirs: dict[str, list[float]] = {"highs-ipm": [], "highs-ds": []}
    for _ in range(RUNS):
        ours.append(run("knotwork", "fit", folder / "points.xyz", "--net", NET, "--norm", "l1",
                        "-o", folder / "m.json", "--json")[0]["seconds"]["fit"])
        for method, times in theirs.items():
            if not times or min(times) < 2 * min(min(t) for t in theirs.values()):
                start = time.perf_counter()
                optimum = least_absolute(table, method)
                times.append(time.perf_counter() - start)
    fitted = design_matrix(table[:, 0], table[:, 1], NET) @ saved_heights(folder / "m.json")
    gap = abs(np.abs(table[:, 2] - fitted).sum() / optimum - 1)
    require(gap < 1e-6, f"the objectives differ by {gap:g}")
    best = min(theirs, key=lambda method: min(theirs[method]))
    return [Row(f"Fit 20,000 scattered points in L1 to a {NET} x {NET} net", f"linprog, {best}",
                ours, theirs[best], 10, f"The objectives agree to {gap:.0e}")]


def measure_cloud(folder: Path) -> list[Row]:
    write_points(folder / "points.xyz", 100_000, height=0.1)
    reports = [[run("knotwork", "fit", folder / "points.xyz", "--as", kind, "--json")[0]
                for kind in ("cloud", "height")] for _ in range(RUNS)]
    cloud, heights = ([pair[k]["seconds"]["fit"] for pair in reports] for k in range(2))
    errors = [report["rms_error"] for report in reports[0]]
    require(errors[0] < 1.02 * errors[1], f"the RMS errors are {errors}")
    return [Row("Fit a cloud of 100,000 points, with no flags", "the same as heights", cloud,
                heights, 1 / 30, f"RMS errors of {errors[0]:.4f} and {errors[1]:.4f}")]

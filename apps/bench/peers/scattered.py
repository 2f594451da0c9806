"""A million scattered points to a 128 x 128 net at fixed smoothing, against SciPy."""
import json
import time
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.interpolate import BSpline
from scipy.linalg import solveh_banded
from scipy.special import roots_legendre

from harness import Row, require, run

Array = NDArray[np.float64]
POINTS, NET, SMOOTHING, RUNS = 1_000_000, 128, 1e-8, 5


def knots(net: int) -> Array:
    return np.concatenate([np.zeros(3), np.linspace(0, 1, net - 2), np.ones(3)])


def write_samples(path: Path, count: int, height: float = 1) -> Array:
    random = np.random.default_rng(1)
    x, y = random.random((2, count))
    x[:2] = y[:2] = 0, 1
    z = height * (np.sin(9 * x) * np.cos(7 * y) + random.normal(0, 0.05, count))
    table: Array = np.c_[x, y, z]
    np.savetxt(path, table, fmt="%.17g")
    return table


def saved_heights(path: Path) -> Array:
    return np.array([point[2] for point in json.loads(path.read_text())["surfaces"][0]["points"]])


def gram(derivative: int) -> Any:
    nodes, weights = roots_legendre(4)
    width = 1 / (NET - 3)
    places = (knots(NET)[3:NET, None] + width * (nodes + 1) / 2).ravel()
    values = BSpline(knots(NET), np.eye(NET), 3)(places, derivative)
    return sparse.csr_matrix(values.T * np.tile(weights * width / 2, NET - 3) @ values)


def design_matrix(x: Array, y: Array, net: int) -> Any:
    u, v = (BSpline.design_matrix(t, knots(net), 3) for t in (x, y))
    values = u.data.reshape(-1, 4, 1) * v.data.reshape(-1, 1, 4)
    columns = u.indices.reshape(-1, 4, 1) * net + v.indices.reshape(-1, 1, 4)
    starts = np.arange(0, 16 * len(x) + 1, 16, dtype=np.int32)
    return sparse.csr_matrix((values.ravel(), columns.ravel(), starts), (len(x), net * net))


def fit_with_scipy(table: Array) -> Array:
    # Sorting by cell makes the sparse product several times faster, so SciPy gets that too.
    cells = (table[:, :2] * (NET - 3)).astype(np.uint16)
    x, y, z = table[np.argsort(cells[:, 0] * np.uint16(NET) + cells[:, 1], kind="stable")].T
    design, grams = design_matrix(x, y, NET), [gram(k) for k in range(3)]
    bending = sum(share * sparse.kron(grams[k], grams[2 - k]) for k, share in enumerate((1, 2, 1)))
    lower = sparse.tril(design.T @ design / len(z) + SMOOTHING * bending).tocoo()
    band = np.zeros((3 * NET + 4, NET * NET), order="F")
    band[lower.row - lower.col, lower.col] = lower.data
    heights: Array = solveh_banded(band, design.T @ z / len(z), lower=True, overwrite_ab=True,
                                   check_finite=False)
    return heights


def measure(folder: Path) -> list[Row]:
    table = write_samples(folder / "points.xyz", POINTS)
    ours, theirs = [], []
    for _ in range(RUNS):
        report = run("knotwork", "fit", folder / "points.xyz", "--net", NET, "--smooth", SMOOTHING,
                     "-o", folder / "m.json", "--json")[0]
        ours.append(report["seconds"]["fit"])
        start = time.perf_counter()
        expected = fit_with_scipy(table)
        theirs.append(time.perf_counter() - start)
    gap = np.abs(saved_heights(folder / "m.json") - expected).max()
    require(gap < 1e-7, f"the control points differ by {gap:g}")
    return [Row("Fit 1,000,000 scattered points to a 128 x 128 net, fixed smoothing",
                "SciPy sparse + banded", ours, theirs, 10, f"Control points agree to {gap:.0e}")]

"""The twin of fitting.c for SciPy and NumPy: it times one call, and writes what came out.

    scipy_peer.py WORK INPUT OUTPUT [NET SMOOTHING]
"""
import json
import sys
import time
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.interpolate import BSpline, LSQBivariateSpline, RectBivariateSpline
from scipy.linalg import solveh_banded
from scipy.special import roots_legendre

Array = NDArray[np.float64]


def knots(net: int) -> Array:
    return np.concatenate([np.zeros(3), np.linspace(0, 1, net - 2), np.ones(3)])


def gram(net: int, derivative: int) -> Any:
    nodes, weights = roots_legendre(4)
    width = 1 / (net - 3)
    places = (knots(net)[3:net, None] + width * (nodes + 1) / 2).ravel()
    values = BSpline(knots(net), np.eye(net), 3)(places, derivative)
    return sparse.csr_matrix(values.T * np.tile(weights * width / 2, net - 3) @ values)


def design_matrix(x: Array, y: Array, net: int) -> Any:
    u, v = (BSpline.design_matrix(t, knots(net), 3) for t in (x, y))
    values = u.data.reshape(-1, 4, 1) * v.data.reshape(-1, 1, 4)
    columns = u.indices.reshape(-1, 4, 1) * net + v.indices.reshape(-1, 1, 4)
    starts = np.arange(0, 16 * len(x) + 1, 16, dtype=np.int32)
    return sparse.csr_matrix((values.ravel(), columns.ravel(), starts), (len(x), net * net))


def fit_banded(table: Array, net: int, smoothing: float) -> Array:
    # Sorting by cell makes the sparse product several times faster, so SciPy gets that too.
    cells = (table[:, :2] * (net - 3)).astype(np.uint16)
    x, y, z = table[np.argsort(cells[:, 0] * np.uint16(net) + cells[:, 1], kind="stable")].T
    design, grams = design_matrix(x, y, net), [gram(net, k) for k in range(3)]
    bending = sum(share * sparse.kron(grams[k], grams[2 - k]) for k, share in enumerate((1, 2, 1)))
    lower = sparse.tril(design.T @ design / len(z) + smoothing * bending).tocoo()
    band = np.zeros((3 * net + 4, net * net), order="F")
    band[lower.row - lower.col, lower.col] = lower.data
    heights: Array = solveh_banded(band, design.T @ z / len(z), lower=True, overwrite_ab=True,
                                   check_finite=False)
    return heights


def interpolate(heights: Array) -> Any:
    return RectBivariateSpline(*map(np.arange, heights.shape), heights)


def prepare(work: str, path: str, net: int, smoothing: float) -> Callable[[], Any]:
    if work == "read":
        return lambda: np.loadtxt(path)
    data = np.load(path)
    if work == "banded":
        return lambda: fit_banded(data, net, smoothing)
    if work == "fitpack":
        inner = knots(net)[4:-4]
        return lambda: LSQBivariateSpline(*data.T, inner, inner, bbox=[0, 1, 0, 1]).get_coeffs()
    data = np.ascontiguousarray(data.T)  # a file's rows run along y
    if work == "grid":
        return lambda: interpolate(data).get_coeffs()
    spline = interpolate(data)
    x, y = np.fromfile(f"{path}.places").reshape(-1, 3).T[:2].copy()
    return lambda: spline.ev(x, y)


def main(work: str, path: str, output: str, net: str = "0", smoothing: str = "0") -> None:
    call = prepare(work, path, int(net), float(smoothing))
    for _ in range(2):  # the first warms up, unless it is so long that this cannot matter
        start = time.perf_counter()
        result = call()
        seconds = time.perf_counter() - start
        if seconds > 2:
            break
    result.tofile(output)
    print(json.dumps({"seconds": seconds}))


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Seeded data for the benchmarks."""
from pathlib import Path

import numpy as np

from scipy_peer import Array


def write_points(path: Path, count: int, height: float = 1) -> Array:
    """Noisy heights that fill the unit square, as NumPy or as text."""
    random = np.random.default_rng(1)
    x, y = random.random((2, count))
    x[:2] = y[:2] = 0, 1
    z = height * (np.sin(9 * x) * np.cos(7 * y) + random.normal(0, 0.05, count))
    table: Array = np.c_[x, y, z]
    if path.suffix == ".npy":
        np.save(path, table)
    else:
        np.savetxt(path, table, fmt="%.17g")
    return table


def grid_points(side: int) -> Array:
    x, y = np.meshgrid(*[np.linspace(0, 1, side)] * 2, indexing="ij")
    noise = np.random.default_rng(2).normal(0, 1e-4, x.shape)
    return np.dstack([x + 0.1 * y * y, y, np.sin(9 * x) * np.cos(7 * y) + noise])

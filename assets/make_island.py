"""Writes island.csv: noisy spot heights of an invented volcanic island, in metres."""
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def height(x: Array, y: Array) -> Array:
    radius, angle = np.hypot(x - 1150, y - 1150), np.arctan2(y - 1150, x - 1150)
    gullies = np.cos(9 * angle + 1.6 * np.sin(radius / 170) + 1.3 * np.sin(2 * angle))
    flank = np.exp(-((radius - 560) / 260)**2)
    cone = 640 * np.exp(-(radius / 620)**2) - 360 * np.exp(-(radius / 165)**2)
    vent = 210 * np.exp(-(np.hypot(x - 2250, y - 620) / 230)**2)
    ridge = 130 * np.exp(-((y - 1500 + 0.5 * (x - 2200)) / 190)**2 - ((x - 2250) / 520)**2)
    result: Array = cone + 30 * gullies * flank + vent + ridge - 40
    return result


def main() -> None:
    random = np.random.default_rng(7)
    x, y = random.uniform(0, 2900, 5200), random.uniform(0, 2300, 5200)
    z = height(x, y) + random.normal(0, 0.5, len(x))
    np.savetxt(Path(__file__).with_name("island.csv"), np.c_[x, y, z], fmt="%.1f", delimiter=",",
               header="# Invented spot heights, with 0.5 m of noise\nx,y,z", comments="")


if __name__ == "__main__":
    main()

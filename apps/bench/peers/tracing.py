"""Corner detectors on known shapes, outlines against potrace, and time against pixels."""
import json
import re
import statistics
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image
from scipy.interpolate import BSpline
from scipy.spatial import cKDTree

from harness import Row, require, run
from silhouettes import CONDITIONS, Array, Points, coverage, glyph, random_shape, save

DETECTORS = ("auto", "ms06", "sam06", "cs99", "rj73", "rw75", "fd77", "bt87")
NEAR = 4  # pixels, within which a corner counts as found


def traced(picture: Path, *flags: object) -> tuple[Any, list[Any]]:
    saved = picture.with_suffix(".json")
    report = run("knotwork", "trace", picture, *flags, "-o", saved, "--json")[0]
    return report, json.loads(saved.read_text())["curves"]


def corners_of(curve: Any) -> Points:
    """The joints of a chain of cubics at which it is not smooth."""
    points = np.array(curve["points"]) @ [1, 1j, 0]
    leaving, arriving = points[1::3] - points[:-1:3], np.roll(points[3::3] - points[2::3], 1)
    joints: Points = points[:-1:3][np.abs(np.angle(leaving / arriving)) > 1e-7]
    return joints


def score(detector: str, condition: str, shapes: int, folder: Path) -> tuple[float, float]:
    """The share of the true corners that are found, and of the found ones that are false."""
    random, true, found, matched = np.random.default_rng(21), 0, 0, 0
    for k in range(shapes):
        size = (160, 320, 640)[k % 3]
        outline, corners = random_shape(random, size)
        picture = save(coverage(outline, size), condition, folder / "shape.pgm", k)
        ours = np.concatenate([corners_of(c) for c in traced(picture, "--detector", detector)[1]])
        true, found = true + len(corners), found + len(ours)
        matched += int((np.abs(corners[:, None] - ours) <= NEAR).any(axis=1).sum())
    return matched / true, 1 - matched / max(found, 1)


def measure_corners(folder: Path) -> list[Row]:
    print("Corners found / false, in per cent: " + ", ".join(CONDITIONS))
    for detector in DETECTORS:
        scores = [score(detector, condition, 200, folder) for condition in CONDITIONS]
        print(f"| `{detector}` | "
              + " | ".join(f"{100 * a:.1f} / {100 * b:.1f}" for a, b in scores) + " |", flush=True)
    print()
    return []


def samples_of(curve: Any) -> Array:
    knots = np.unique(curve["knots"])
    legs = np.linalg.norm(np.diff(curve["points"], axis=0), axis=1).sum()
    t = np.interp(np.arange(0, len(knots) - 1, 1 / (16 * legs)), np.arange(len(knots)), knots)
    points: Array = BSpline(curve["knots"], curve["points"], curve["degree"])(t)[:, :2]
    return points


def cracks_of(ink: Array) -> Array:
    """The middles of the sides between black and white pixels."""
    black = np.pad(ink[::-1] > 0.5, 1)
    rows, columns = np.nonzero(black[:, 1:] != black[:, :-1])
    others, across = np.nonzero(black[1:] != black[:-1])
    cracks: Array = np.r_[np.c_[columns, rows - 0.5], np.c_[across - 0.5, others]]
    return cracks


def error_of(curves: list[Any], cracks: Array) -> float:
    """The farthest that the edge is from the curves. They must not stray from it either."""
    samples = np.concatenate([samples_of(curve) for curve in curves])
    error = float(cKDTree(samples).query(cracks)[0].max())
    require(cKDTree(cracks).query(samples[::8])[0].max() < error + 1.5, "a curve strays")
    return error


def by_potrace(picture: Path) -> list[Any]:
    """Its curves, with each run of lines in one direction as one."""
    text = subprocess.run(["potrace", "-b", "eps", "--cleartext", "--longcoding", "-u", "1000",
                           "-o", "-", str(picture)], check=True, capture_output=True, text=True)
    chains: list[list[Array]] = []
    for numbers, verb in re.findall(r"^([-\d ]+) (moveto|r?lineto|rcurveto)$", text.stdout,
                                    re.M):
        points = np.array(numbers.split(), float).reshape(-1, 2) / 1000
        points += chains[-1][-1] if verb[0] == "r" else 0
        if verb == "moveto":
            chains.append([])
        elif "lineto" in verb:
            before, step = chains[-1][-3:], points[0] - chains[-1][-1]
            legs = np.diff(np.array(before), axis=0)
            if len(legs) == 2 and np.abs(np.cross(legs, step)).max() < 0.01 * np.abs(step).max():
                del chains[-1][-3:]
            points = np.linspace(chains[-1][-1], points[0], 4)[1:]
        chains[-1].extend(points)
    return [{"degree": 3, "points": chain,
             "knots": np.r_[0, np.repeat(np.arange(len(chain) // 3 + 1), 3), len(chain) // 3]}
            for chain in chains]


def compare(ink: Array, folder: Path) -> tuple[int, int, float]:
    """Our segments and potrace's, at its own largest error with its default settings."""
    picture, cracks = save(ink, "black and white", folder / "ink.pgm"), cracks_of(np.round(ink))
    theirs = by_potrace(picture)
    error = error_of(theirs, cracks)
    report, ours = traced(picture, "--tolerance", error, "--specks", 2.5)
    require(error_of(ours, cracks) <= error + 0.01, "our error is larger")
    return report["segments"], sum(len(c["points"]) // 3 for c in theirs), error


def measure_potrace(folder: Path) -> list[Row]:
    random = np.random.default_rng(3)
    sets = {f"{font[:-4]} at {size} pixels": [glyph(c, font, size) for c in "aBeGgkQRS5&@"]
            for font in ("DejaVuSans.ttf", "DejaVuSerif.ttf") for size in (96, 400)}
    sets["silhouettes"] = [coverage(random_shape(random, n)[0], n) for n in (200, 400, 800) * 4]
    for name, inks in sets.items():
        ours, theirs, errors = zip(*(compare(ink, folder) for ink in inks))
        print(f"{name}: {sum(ours)} segments, potrace {sum(theirs)}; more in "
              f"{sum(a > b for a, b in zip(ours, theirs))} of {len(inks)}; "
              f"median error {statistics.median(errors):.2f}", flush=True)
    print()
    return []


def measure_pixels(folder: Path) -> list[Row]:
    tile = np.hstack([glyph(c, "DejaVuSerif.ttf", 250) for c in "Kn&w"])
    for copies in (4, 24, 96):
        ink = np.tile(tile, (copies // min(copies // 4, 6), min(copies // 4, 6)))
        Image.fromarray(np.uint8(255 - 255 * ink)).save(folder / "page.png")
        times = [sum(traced(folder / "page.png")[0]["seconds"].values()) for _ in range(3)]
        print(f"{ink.size / 1e6:g} megapixels of text: {statistics.median(times):.2f} s, "
              f"{1e9 * statistics.median(times) / ink.size:.0f} ms a megapixel")
    print()
    return []

"""Fitting, evaluating and reading, beside SciPy, FITPACK, SISL, NumPy and GMT."""
import csv
import json
import statistics
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Callable

import numpy as np

from harness import CORES, ROOT, Cost, Row, built, cost_of, require
from samples import grid_points, write_points
from scipy_peer import Array, design_matrix

RUNS = 5


@dataclass
class Entrant:
    """A program that is run on one thread and on all."""
    words: list[object]
    whole: bool = False  # the time is the program's, and not the one that it prints
    costs: dict[int, list[Cost]] = field(default_factory=dict)

    def run_again(self) -> None:
        for threads in sorted({1, CORES}):
            cost = cost_of(*self.words, threads=threads)
            if not self.whole:
                cost.seconds = json.loads(cost.output)["seconds"]
            self.costs.setdefault(threads, []).append(cost)

    def seconds(self, threads: int) -> list[float]:
        return [cost.seconds for cost in self.costs[threads]]

    def median(self, threads: int) -> float:
        return statistics.median(self.seconds(threads))

    def megabytes(self, threads: int) -> float:
        return max(cost.megabytes for cost in self.costs[threads])


def race(work: str, peer: str, ours: Entrant, theirs: Entrant, target: float,
         agree: Callable[[], str]) -> list[Row]:
    """The peer gets whichever number of threads suits it."""
    for _ in range(RUNS):
        ours.run_again()
        theirs.run_again()
    best = min(theirs.costs, key=theirs.median)
    return [Row(work, peer, ours.seconds(CORES), theirs.seconds(best), target, agree(), details=[
        f"Threads: {CORES} and {best}. Peak memory, with the input: "
        f"{ours.megabytes(CORES):.0f} and {theirs.megabytes(best):.0f} MB.",
        f"On one thread: {1e3 * ours.median(1):.1f} and {1e3 * theirs.median(1):.1f} ms, "
        f"or {theirs.median(1) / ours.median(1):.2f} times as fast."])]


def library(work: str, path: Path, *settings: float, output: str = "ours") -> Entrant:
    return Entrant([built("bench_fitting"), work, path, path.parent / output, *settings])


def scipy(work: str, path: Path, *settings: float) -> Entrant:
    script = Path(__file__).with_name("scipy_peer.py")
    return Entrant([sys.executable, script, work, path, path.parent / "theirs", *settings])


def same(folder: Path, what: str, limit: float, part: Any = np.s_[2::3]) -> Callable[[], str]:
    def agree() -> str:
        gap = np.abs(np.fromfile(folder / "ours")[part] - np.fromfile(folder / "theirs")).max()
        require(gap <= limit, f"the {what} differ by {gap:g}")
        return f"The {what} agree " + (f"to {gap:.0e}" if gap else "exactly")
    return agree


def measure_scattered(folder: Path) -> list[Row]:
    write_points(path := folder / "points.npy", 1_000_000)
    return race("Fit 1,000,000 scattered points to a 128 x 128 net, fixed smoothing",
                "SciPy sparse + banded", library("fit", path, 128, 1e-8),
                scipy("banded", path, 128, 1e-8), 25, same(folder, "control points", 1e-7))


def measure_automatic(folder: Path) -> list[Row]:
    x, y, _ = write_points(path := folder / "points.npy", 1_000_000).T

    def agree() -> str:
        design, truth = design_matrix(x, y, 128), np.sin(9 * x) * np.cos(7 * y)
        ours, theirs = (rms(design @ heights - truth) for heights in (
            np.fromfile(folder / "ours")[2::3], np.fromfile(folder / "theirs")))
        require(ours < 1.02 * theirs, f"the errors are {ours:g} and {theirs:g}")
        return f"RMS errors from the function itself: {ours:.4f} and {theirs:.4f}"

    return race("The same with automatic smoothing", "one SciPy solve",
                library("fit", path, 128, -2), scipy("banded", path, 128, 1e-8), 3, agree)


def measure_small_net(folder: Path) -> list[Row]:
    write_points(path := folder / "points.npy", 100_000)
    return race("Fit 100,000 scattered points to a 32 x 32 net", "LSQBivariateSpline",
                library("fit", path, 32, 0), scipy("fitpack", path, 32), 500,
                same(folder, "control points", 1e-8))


def measure_grid(folder: Path) -> list[Row]:
    np.save(path := folder / "grid.npy", grid_points(2000)[..., 2])
    return race("Interpolate a 2000 x 2000 grid", "RectBivariateSpline", library("fit", path),
                scipy("grid", path), 3, same(folder, "control points", 1e-10))


def measure_sisl(folder: Path) -> list[Row]:
    np.save(path := folder / "grid.npy", grid_points(1000))
    return race("Interpolate a 1000 x 1000 grid of 3D points", "SISL s1536", library("fit", path),
                library("sisl", path, output="theirs"), 5,
                same(folder, "control points", 1e-10, np.s_[:]))


def measure_evaluation(folder: Path) -> list[Row]:
    """The net is small, as FITPACK searches the knots one by one."""
    np.save(path := folder / "grid.npy", grid_points(32)[..., 2])
    ours = library("evaluate", path)
    cost_of(*ours.words)
    (folder / "ours").rename(f"{path}.places")
    return race("Evaluate 1,000,000 random parameters on a 32 x 32 net", "FITPACK ev", ours,
                scipy("evaluate", path), 8, same(folder, "heights", 1e-12))


def measure_reading(folder: Path) -> list[Row]:
    write_points(path := folder / "points.xyz", 1_000_000)
    return race("Read 1,000,000 x y z rows of 17 digits", "numpy.loadtxt", library("read", path),
                scipy("read", path), 3, same(folder, "numbers", 0, np.s_[:]))


def rms(errors: Array) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def measure_ship(folder: Path) -> list[Row]:
    source = ROOT.parent / "shared/data/scattered/tut_ship.xyz"
    if not source.exists():
        print("The ship soundings are SKIPPED, as ../shared/data is absent.\n")
        return []
    table = np.loadtxt(source)
    table = table[np.sort(np.unique(table[:, :2], axis=0, return_index=True)[1])]
    left_out = table[5::10]
    np.savetxt(kept := folder / "kept.xyz", np.delete(table, np.s_[5::10], axis=0), "%.10g")
    np.savetxt(places := folder / "places.xy", left_out[:, :2], "%.10g")
    region = "-R245/255/20/30 -I1m"
    gmt = (f"cd {folder} && gmt blockmedian kept.xyz {region} -bo3d"
           f" | gmt surface {region} -T0.35 -bi3d -Gship.nc")

    def agree() -> str:
        ours = cost_of(built("knotwork"), "eval", folder / "ship.json", "--points", places).output
        theirs = cost_of("gmt", "grdtrack", places, f"-G{folder}/ship.nc").output
        errors = [rms(heights - left_out[:, 2]) for heights in (
            np.array([float(row["z"]) for row in csv.DictReader(ours.splitlines())]),
            np.loadtxt(theirs.splitlines())[:, 2])]
        return (f"Left-out RMS errors: {errors[0]:.1f} and {errors[1]:.1f}; target 120: "
                + ("met" if errors[0] <= 120 else "MISSED"))

    return race("Ship soundings, whole command, no flags", "GMT blockmedian + surface",
                Entrant([built("knotwork"), "fit", kept, "-o", folder / "ship.json"], whole=True),
                Entrant(["sh", "-c", gmt], whole=True), 2, agree)

"""The seeded searches beside the deterministic fitters, on the same data."""
import json
import statistics
from pathlib import Path
from typing import Any, Callable

import numpy as np
from scipy.interpolate import BSpline

from harness import Row, run
from silhouettes import Array

SEEDS = range(1, 6)
GRAPHS: dict[str, Callable[[Array], Any]] = {
    "a step": lambda x: 1 / (1 + np.exp(-80 * (x - 0.4))), "a sine": lambda x: np.sin(9 * x)}


def show(work: str, method: str, results: list[tuple[float, Any]]) -> None:
    error, net, seconds = (statistics.median(column) for column in zip(*(
        (error, np.prod(report["net"]), report["seconds"]["fit"]) for error, report in results)))
    print(f"| {work} | {method} | {error:.2g} | {net:g} | {1e3 * seconds:.0f} ms |", flush=True)


def measure_knots(folder: Path) -> None:
    """The RMS distance from the function itself, on 200 samples with noise of 0.03."""
    x, data, saved = np.linspace(0, 1, 200), folder / "noisy.xy", folder / "c.json"
    for name, function in GRAPHS.items():
        for method in ("--smooth auto", "--method genetic"):
            results = []
            for seed in SEEDS:
                noise = np.random.default_rng(seed).normal(0, 0.03, len(x))
                np.savetxt(data, np.c_[x, function(x) + noise])
                report = run("knotwork", "curve", data, "--param", "x", *method.split(),
                             "-o", saved, "--json")[0]
                curve = json.loads(saved.read_text())["curves"][0]
                misses = BSpline(curve["knots"], curve["points"], 3)(x)[:, 1] - function(x)
                results.append((float(np.sqrt(np.mean(misses**2))), report))
            show(name, method, results)


def measure_weights(folder: Path) -> None:
    """The RMS error on exact samples, with one net."""
    t = np.linspace(0, 1, 200)
    np.savetxt(folder / "vase.xy", np.c_[30 + 18 * np.sin(7 * t) + 8 * np.cos(13 * t), 200 * t])
    u = np.linspace(0, 1, 21)
    blocks = [np.c_[(3 + np.cos(4 * u)) * np.cos(a), (3 + np.cos(4 * u)) * np.sin(a), np.sin(4 * u)]
              for a in 3 * u]
    (folder / "torus.dat").write_text(
        "\n\n".join("\n".join(" ".join(map(str, row)) for row in block) for block in blocks))
    for name, words in (("a profile", ["curve", folder / "vase.xy", "--net", 10]),
                        ("part of a torus", ["fit", folder / "torus.dat", "--net", 6])):
        for method in ("", "--rational", "--method evolution", "--method annealing"):
            seeds = [["--seed", seed] for seed in SEEDS] if "method" in method else [[]]
            reports = [run("knotwork", *words, *method.split(), *s, "--json")[0] for s in seeds]
            show(name, method or "no weights", [(r["rms_error"], r) for r in reports])


def measure(folder: Path) -> list[Row]:
    measure_knots(folder)
    measure_weights(folder)
    print()
    return []

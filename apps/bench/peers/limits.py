"""The largest nets and files, and how near the kernels come to what the machine can do."""
import json
import timeit
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from fitting import RUNS, library
from harness import CORES, Row, built, cost_of, require
from samples import grid_points, write_points


def show_fit(name: str, unknowns: int, *words: object) -> None:
    cost = cost_of(built("knotwork"), "fit", *words, "--json")
    report = json.loads(cost.output)
    print(f"  {name:<34}{cost.seconds:7.2f} s{cost.megabytes:7.0f} MB"
          f"{1e6 * cost.seconds / unknowns:7.1f} us and{1e6 * cost.megabytes / unknowns:6.0f} bytes"
          f" a control point; RMS error {report['rms_error']:.2g}", flush=True)


def measure_nets(folder: Path) -> list[Row]:
    print("Whole commands. The data has an empty disc half as wide as itself.")
    for side in (256, 512, 1024):
        table = write_points(path := folder / "in.npy", 2 * side * side)
        np.save(path, table[np.hypot(table[:, 0] - 0.6, table[:, 1] - 0.4) > 0.25])
        for smoothing in (1e-9, 1e-14):
            show_fit(f"{side} x {side}, smoothing {smoothing:g}", side * side, path, "--as=height",
                     "--net", side, "--smooth", smoothing)
        x, y, z = grid_points(side).T
        np.save(path, np.where(np.hypot(x - 0.6, y - 0.4) > 0.25, z, np.nan))
        show_fit(f"{side} x {side} grid", side * side, path)
    print()
    return []


def measure_stream(folder: Path) -> list[Row]:
    """The text takes 2.7 GB in the temporary folder."""
    random, path = np.random.default_rng(1), folder / "survey.xyz"
    with open(path, "wb") as file:
        for _ in range(100):
            x, y = random.integers(0, 10**7, (2, 1_000_000))
            z = 5e6 + 1e6 * (np.sin(9e-7 * x) * np.cos(7e-7 * y) + random.normal(0, 0.05, len(x)))
            digits = np.c_[x, y, z.astype(int)][..., None] // 10**np.arange(6, -1, -1) % 10
            text = np.insert(np.uint8(digits + ord("0")), [4, 7], [ord("."), ord(" ")], axis=2)
            text[:, 2, -1] = ord("\n")
            file.write(text.tobytes())
    cost = cost_of(built("knotwork"), "fit", path, "--net", 256, "-o", folder / "m.json", "--json")
    report = json.loads(cost.output)
    require(report["points"] == 10**8 and abs(report["rms_error"] - 50) < 0.1, str(report))
    print(f"100,000,000 rows of text to a 256 x 256 net: {cost.seconds:.1f} s and "
          f"{cost.megabytes:.0f} MB; target 500 MB: {'met' if cost.megabytes < 500 else 'MISSED'}."
          f" The RMS error is {report['rms_error']:.2f}, and the noise 50.\n")
    return []


def machine() -> tuple[float, float]:
    """Bytes read and written in a second by copies, and operations in a second by the BLAS."""
    blocks, square = [np.ones((2, 30_000_000)) for _ in range(CORES)], np.ones((2500, 2500))
    with ThreadPoolExecutor(CORES) as pool:
        copy = min(timeit.repeat(lambda: list(pool.map(lambda b: np.copyto(*b), blocks)), number=1))
    product = min(timeit.repeat(lambda: square @ square, number=1))
    return sum(block.nbytes for block in blocks) / copy, 2 * len(square)**3 / product


def measure_kernels(folder: Path) -> list[Row]:
    bandwidth, peak = machine()
    print(f"This machine copies {bandwidth / 1e9:.1f} GB/s, and multiplies matrices at "
          f"{peak / 1e9:.0f} Gflop/s.")
    write_points(folder / "points.npy", 1_000_000)
    np.save(folder / "large.npy", grid_points(2000)[..., 2])
    np.save(folder / "small.npy", grid_points(32)[..., 2])
    # For each item, the bytes that its passes move and the operations that they need.
    for name, entrant, items, moved, operations in [
            ("assembly", library("assemble", folder / "points.npy", 128, 0), 1e6, 176, 190),
            ("grid passes", library("fit", folder / "large.npy"), 4e6, 184, 48),
            ("evaluation", library("evaluate", folder / "small.npy"), 1e6, 40, 260)]:
        for _ in range(RUNS):
            entrant.run_again()
        rate = items / entrant.median(CORES)
        print(f"  {name:<12}{1e9 / rate:5.1f} ns an item:{100 * rate * moved / bandwidth:4.0f}% of "
              f"that bandwidth and{100 * rate * operations / peak:4.0f}% of that peak")
    print()
    return []

"""The renderer's targets, from the figures of `knotwork bench`."""
from pathlib import Path
from typing import Any

from harness import ROOT, Row, require, run

JACKSBORO = ROOT.parent / "shared/data/grids/jacksboro_fault_dem.asc"


def cases(*words: object) -> list[dict[str, Any]]:
    report = run("knotwork", "bench", *words, "--json")[0]
    print(f"On {report['driver']['renderer']}:")
    rows: list[dict[str, Any]] = report["results"]
    require(all(row["status"] == "ok" for row in rows), str(rows))
    return rows


def times(row: dict[str, Any]) -> list[float]:
    return [row[key] / 1e3 for key in ("wall_ms_min", "wall_ms", "wall_ms_max")]


def against(work: str, ours: dict[str, Any], peers: list[dict[str, Any]], target: float) -> Row:
    peer = min(peers, key=lambda row: float(row["wall_ms"]))
    check = f"{ours['triangles']} and {peer['triangles']} triangles"
    if peer["measured_pixel_error"] is not None:
        check += (f", with errors of {ours['measured_pixel_error']:.3f} and "
                  f"{peer['measured_pixel_error']:.3f} pixel")
    return Row(work, peer["method"], times(ours), times(peer), target, check, ours["frames"])


def measure_terrain(folder: Path) -> list[Row]:
    if not JACKSBORO.exists():
        print("The Jacksboro terrain is absent, so its benchmark is SKIPPED.\n")
        return []
    ours, uniform, *glu = cases(JACKSBORO, "--camera", "20,12", "--zoom", 4, "--repeats", 3,
                                "--methods", "uniform,glu,glu-callbacks")
    fewer = uniform["triangles"] / ours["triangles"]
    print(f"{fewer:.1f} times fewer triangles than at level {uniform['drawn_level']}, the lowest "
          f"that is as accurate; target 4: {'met' if fewer >= 4 else 'MISSED'}.")
    return [against("Draw a low view across the Jacksboro terrain", ours, glu, 5)]


def measure_scale(folder: Path) -> list[Row]:
    large, small = cases("--scenes", "terrain", "--patches", f"{1997**2},{197**2}", "--repeats", 21,
                         "--pixel-errors", 0.5, "--methods", "tessellation")
    memory = large["buffer_bytes"] / (2000**2 * 3 * 4)
    print(f"Buffers of {memory:.2f} times the net in floats; limit 2: "
          f"{'met' if memory <= 2 else 'MISSED'}.")
    small["method"] = "on 200 x 200"
    return [against("Draw one smooth function, interpolated on 2000 x 2000", large, [small], 1 / 3)]

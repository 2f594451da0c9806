"""Rebuilding a vessel beside drawing it, and meshing it beside Open CASCADE."""
import itertools
import json
import statistics
from pathlib import Path
from typing import Any

from harness import ROOT, Row, meshed_by_occt, require, run

DESIGNS = ["cup", "vase", "twisted_vase"]
DEFLECTION = 0.02
RUNS = 3


def save(name: str, folder: Path) -> Path:
    source = ["vase.csv", "--wall", "2"] if name == "vase" else [f"{name}.json"]
    path = folder / f"{name}.json"
    run("knotwork", "revolve", ROOT / "assets" / source[0], *source[1:], "-o", path, "--json")
    return path


def measure_rebuilding(folder: Path) -> list[Row]:
    rows = []
    for name in DESIGNS:
        steps = run("bench_rebuild", save(name, folder))
        require(len({step["capacity"] for step in steps}) == len(steps), "it did not change")
        upload, lighting = (1e3 * statistics.median(values) for values in (
            [step["upload"] for step in steps],
            [step["first_frame"] - step["frame"] for step in steps]))
        rows.append(Row(f"Rebuild and measure the {name} after moving a point",
                        "its frame, 1280 x 720", [step["build"] for step in steps],
                        [step["frame"] for step in steps], 4,
                        f"Uploading adds {upload:.1f} ms, and new lighting {lighting:.1f} ms"))
    return rows


def draw_surface(name: str, surface: dict[str, Any]) -> str:
    """The command that defines a surface in Open CASCADE's Draw, where u runs fastest."""
    words: list[object] = ["bsplinesurf", name]
    for degree, knots in zip(surface["degree"], surface["knots"]):
        distinct = sorted(set(knots))
        words += [degree, len(distinct)]
        for knot in distinct:
            words += [knot, knots.count(knot)]
    rows, columns = surface["size"]
    weights = surface.get("weights", [1] * (rows * columns))
    for index in (i * columns + j for j in range(columns) for i in range(rows)):
        words += [*surface["points"][index], weights[index]]
    return " ".join(map(str, words))


def smooth_ranges(degree: int, knots: list[float]) -> list[tuple[float, float]]:
    joints = sorted({knot for knot in knots if knots.count(knot) >= degree})
    joints = joints if len(joints) > 2 else [joints[0], sum(joints) / 2, joints[1]]
    return list(zip(joints, joints[1:]))


def mesh_with_peer(model: Path, script: Path) -> tuple[float, int, float]:
    """Seconds, triangles and area. Open CASCADE is many times faster on smooth, open faces, which
    it meshes in parallel, so the surfaces are first cut into those, and that is not timed."""
    lines = ["pload MODELING", "compound all"]
    for surface in json.loads(model.read_text())["surfaces"]:
        lines.append(draw_surface("whole", surface))
        for u, v in itertools.product(*map(smooth_ranges, surface["degree"], surface["knots"])):
            lines += ["copy whole part", f"segsur part {u[0]} {u[1]} {v[0]} {v[1]}",
                      "mkface face part", "add face all"]
    lines += [f'puts "took [time {{incmesh all {DEFLECTION} -a 45 -parallel}}]"',
              "puts [trinfo all]", "puts [sprops all -tri]"]
    script.write_text("\n".join(lines) + "\n")
    return meshed_by_occt(script)


def measure_meshing(folder: Path) -> list[Row]:
    rows = []
    for name in DESIGNS:
        model = save(name, folder)
        ours, theirs = [], []
        for _ in range(RUNS):
            report = run("knotwork", "convert", model, "--mesh-tolerance", DEFLECTION,
                         "-o", folder / "mesh.stl", "--json")[0]
            seconds, triangles, area = mesh_with_peer(model, folder / "mesh.tcl")
            ours.append(report["seconds"]["mesh"])
            theirs.append(seconds)
        mesh = report["mesh"]
        require(abs(area / mesh["area"] - 1) < 2e-3, f"the areas are {mesh['area']} and {area}")
        rows.append(Row(f"Mesh the {name} to {DEFLECTION} mm", "Open CASCADE incmesh", ours, theirs,
                        10, f"{mesh['triangles']} and {triangles} triangles"))
    return rows

"""From a STEP file to a mesh, beside Open CASCADE; and the memory that a large file takes."""
import json
import re
import statistics
from pathlib import Path

import numpy as np

from harness import ROOT, Row, built, cost_of, meshed_by_occt, require, run

FILES = ROOT.parent / "shared/data/step"
SHARE = 1e-4  # the tolerance, of the diagonal
RUNS = 3


def with_peer(path: Path, tolerance: float, script: Path) -> tuple[float, int, float]:
    """Seconds, triangles and area. Its schema is loaded first, and that is not timed."""
    script.write_text(f"""pload MODELING XSDRAW
stepread {FILES / 'rhino_pipe_surfaces.step'} first *
puts "took [time {{stepread {path} s *; incmesh s_1 {tolerance} -a 45 -parallel}}]"
puts [trinfo s_1]
puts [sprops s_1 -tri]
""")
    return meshed_by_occt(script)


def measure_step(folder: Path) -> list[Row]:
    if not FILES.is_dir():
        print("step: skipped, as ../shared/data is absent\n")
        return []
    print(f"STEP to triangles within {SHARE} of the diagonal: Knotwork, Open CASCADE, the ratio")
    ratios = []
    for name, facts in json.loads((FILES / "expected.json").read_text()).items():
        tolerance = SHARE * float(np.linalg.norm(facts["size"]))
        ours, theirs = [], []
        for _ in range(RUNS):
            report = run("knotwork", "convert", FILES / name, "--mesh-tolerance", tolerance, "-o",
                         folder / "mesh.stl", "--json")[0]
            seconds, triangles, area = with_peer(FILES / name, tolerance, folder / "mesh.tcl")
            ours.append(report["seconds"]["read"] + report["seconds"]["mesh"])
            theirs.append(seconds)
        require(abs(area / report["mesh"]["area"] - 1) < 5e-3, f"{name}: the areas differ")
        own, other = statistics.median(ours), statistics.median(theirs)
        ratios.append(other / own)
        print(
            f"  {name:<36}{1e3 * own:6.0f} ms{1e3 * other:7.0f} ms{ratios[-1]:6.1f}"
            f"{report['mesh']['triangles']:8} and {triangles} triangles", flush=True)
    mean = statistics.geometric_mean(ratios)
    print(
        f"  Geometric mean {mean:.2f}, and least {min(ratios):.2f}; targets 3 and 1: " +
        ("met" if mean >= 3 and min(ratios) >= 1 else "MISSED"), end="\n\n")
    return []


def repeated(source: Path, megabytes: float, path: Path) -> Path:
    """The source's records again and again under new numbers, so that no copy shares any."""
    head, rest = source.read_text(errors="replace").split("DATA;", 1)
    data = rest.rsplit("ENDSEC;", 1)[0]
    with path.open("w") as file:
        file.write(head + "DATA;")
        copy = 0
        while file.tell() < 1e6 * megabytes:
            copy += 1
            file.write(re.sub(r"#(\d+)", rf"#\g<1>{copy:03}", data))
        file.write("ENDSEC;\nEND-ISO-10303-21;\n")
    return path


def measure_large_step(folder: Path) -> list[Row]:
    if not FILES.is_dir():
        print("large-step: skipped, as ../shared/data is absent\n")
        return []
    path = repeated(FILES / "solidworks_robot_leg.step", 100, folder / "large.step")
    size = path.stat().st_size / 1e6
    cost = cost_of(built("knotwork"), "convert", path, "-o", folder / "large.json")
    print(
        f"Read {size:.0f} MB of STEP, and save it: {cost.seconds:.1f} s and "
        f"{cost.megabytes:.0f} MB; target {10 * size:.0f} MB: " +
        ("met" if cost.megabytes <= 10 * size else "MISSED"),
        end="\n\n")
    return []

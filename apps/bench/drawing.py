"""Tessellation shaders against the faster of the two modes of GLU NURBS."""
import statistics
from pathlib import Path

from harness import Row, require, run


def measure(folder: Path) -> list[Row]:
    lines = run("bench_glu")
    checks = {line["who"]: line for line in lines if "triangles" in line}
    times = {who: [line["seconds"] for line in lines if line["who"] == who and "seconds" in line]
             for who in checks}
    ours = times.pop("Knotwork")
    peer = min((statistics.median(seconds), who) for who, seconds in times.items())[1]
    triangles, check = checks["Knotwork"]["triangles"], checks[peer]
    require(check["different"] < 1e-3 * check["covered"], f"the pictures differ: {check}")
    require(abs(check["triangles"] / triangles - 1) < 0.01, f"the triangles differ: {checks}")
    return [Row("Draw 256 rational bicubic patches at level 32, 1280 x 720", peer, ours,
                times[peer], 1.5, f"{triangles} and {check['triangles']} triangles; "
                f"{check['different']} of {check['covered']} pixels differ in coverage")]

"""Frames and first pictures, beside release 1.0 and beside other viewers."""
import json
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Callable

import numpy as np
from PIL import Image

from harness import ROOT, Cost, Row, built, cost_of, require, virtual_display

DATA = ROOT.parent / "shared/data"
RELEASE = ROOT / "build/release-1.0"
RELEASE_COMMIT = "b28eede"
PARTS = ["fusion_gripper_jaw", "occ_as1_assembly", "creo_gnss_module", "catia_mainbody_inch",
         "solidworks_robot_leg"]
MATPLOTLIB = """
import sys, matplotlib, numpy as np
matplotlib.use("Agg")
import matplotlib.pyplot as plt
z = np.loadtxt(sys.argv[1], skiprows=6)[::-1]
figure = plt.figure(figsize=(12.8, 9.6), dpi=100)
surface = figure.add_subplot(projection="3d").plot_surface(
    *np.meshgrid(np.arange(z.shape[1]), np.arange(z.shape[0])), z, rstride=1, cstride=1,
    cmap="viridis")
figure.colorbar(surface)
figure.savefig(sys.argv[2])
"""


def has_data() -> bool:
    if not DATA.exists():
        print("../shared/data is absent, so this benchmark is SKIPPED.\n")
    return DATA.exists()


def old(program: str) -> Path:
    """Release 1.0 is built from the history when it is first needed."""
    if not (RELEASE / "bin/bench_frames").exists():
        (RELEASE / "source").mkdir(parents=True, exist_ok=True)
        subprocess.run(["bash", "-ec", f"""
            git -C {shlex.quote(str(ROOT))} archive {RELEASE_COMMIT} | tar -xC source
            cmake -G Ninja -S source -B build -DCMAKE_INSTALL_PREFIX=$PWD -DCMAKE_INSTALL_LIBDIR=lib
            cmake --build build --target install
            cc -O2 {shlex.quote(str(Path(__file__).with_suffix(".c")))} -o bin/bench_frames \\
                $(PKG_CONFIG_PATH=lib/pkgconfig pkg-config --cflags --libs --static knotwork-engine)
            """], check=True, stdout=subprocess.DEVNULL, cwd=RELEASE)
    return RELEASE / "bin" / program


def agreement(first: Path, second: Path) -> str:
    """Each is framed by its own release, so they are compared at a quarter of their size."""
    a, b = (np.asarray(Image.open(path).convert("RGB").reduce(4), int) for path in (first, second))
    share = (np.abs(a - b).max(-1) > 40).sum() / (a.min(-1) < 240).sum()
    require(share < 0.03, f"{share:.1%} of the pixels differ")
    return f"{share:.2%} of the model's pixels differ"


def both(model: object, frames: int, folder: Path) -> tuple[list[Any], list[Any]]:
    """Three runs of each, in turns."""
    runs = [json.loads(cost_of(program, model, frames, folder / f"{k}.png").output)
            for _ in range(3) for k, program in enumerate(f("bench_frames") for f in (built, old))]
    return runs[::2], runs[1::2]


def frame_times(runs: list[Any], state: str) -> list[float]:
    return [seconds for run in runs for seconds in run[state]["seconds"]]


def measure_frames(folder: Path) -> list[Row]:
    if not has_data():
        return []
    # An uneven scale flattens an assembly, into a file that release 1.0 can read.
    makers = {"the vase": [old("knotwork"), "revolve", ROOT / "assets/vase.csv", "--wall", 2],
              "Jacksboro": [old("knotwork"), "fit", DATA / "grids/jacksboro_fault_dem.asc"],
              "an assembly": [built("knotwork"), "transform",
                              DATA / "step/solidedge_switch_assembly.step", "--scale=1,1,1.0001"]}
    rows = []
    for name, words in makers.items():
        cost_of(*words, "-o", folder / "model.json")
        ours, theirs = both(folder / "model.json", 5, folder)
        check = f"On {ours[0]['renderer']}; {agreement(folder / '0.png', folder / '1.png')}"
        rows += [Row(f"A frame of {name} {how}, at 1280 x 720 with 4 samples", "release 1.0",
                     frame_times(ours, state), frame_times(theirs, state), target, check)
                 for state, how, target in [("rest", "at rest", 2), ("motion", "in motion", 5)]]
    return rows


def measure_patches(folder: Path) -> list[Row]:
    ours, theirs = both(10_000, 5, folder)
    planning = 1e3 * float(np.median([run["motion"]["planning"] for run in ours]))
    idle = max(run["rest"]["planning"] + run["rest"]["uploaded"] for run in ours)
    print(f"10,000 patches in an orbit: {planning:.2f} ms of planning; target 3: "
          f"{'met' if planning < 3 else 'MISSED'}. At rest, no planning and no upload: "
          f"{'met' if idle == 0 else 'MISSED'}.")
    rows = [Row("A frame of them at rest", "release 1.0", frame_times(ours, "rest"),
                frame_times(theirs, "rest"), 2, agreement(folder / "0.png", folder / "1.png"))]
    many, many_before = both(100_000, 0, folder)
    rows.append(Row("Load 100,000 patches, and aim the camera", "release 1.0",
                    [run["loading"] for run in many], [run["loading"] for run in many_before], 30,
                    "The same model"))
    moves = [1e6 * min(run["moving_a_point"] for run in runs) for runs in (ours, many, many_before)]
    print("Moving a point takes {:.1f} us among 10,000 patches and {:.1f} among 100,000, where it "
          "took {:.0f}.\n".format(*moves))
    return rows


def cold(*words: object) -> Cost:
    with tempfile.TemporaryDirectory() as cache:
        return cost_of("env", f"MESA_SHADER_CACHE_DIR={cache}", *words)


def in_turns(ours: Callable[[], Cost], theirs: Callable[[], Cost]) -> list[list[Cost]]:
    return [list(costs) for costs in zip(*[(ours(), theirs()) for _ in range(3)])]


def seconds(costs: list[Cost]) -> list[float]:
    return [cost.seconds for cost in costs]


def measure_first_picture(folder: Path) -> list[Row]:
    if not has_data():
        return []
    bearing, pictures = DATA / "patches/bearing.iges", [folder / "0.png", folder / "1.png"]
    ours, theirs = in_turns(lambda: cold(built("knotwork"), "render", bearing, "-o", pictures[0]),
                            lambda: cold(old("knotwork"), "render", bearing, "-o", pictures[1]))
    rows = [Row("The first picture of bearing.iges, with no shader cache", "release 1.0",
                seconds(ours), seconds(theirs), 4, agreement(*pictures))]
    with virtual_display("1280x960") as display:
        for name in PARTS:
            part = DATA / f"step/{name}.step"
            ours, theirs = in_turns(
                lambda: cold(built("knotwork"), "render", part, "-o", pictures[0]),
                lambda: cold(f"DISPLAY={os.environ.get('DISPLAY', display)}", "f3d", part, "--fxaa",
                             "--resolution=1280,960", f"--output={pictures[1]}"))
            require(all(np.asarray(Image.open(p)).std() > 3 for p in pictures), "one is blank")
            rows.append(Row(f"The same of {name}.step", "F3D", seconds(ours), seconds(theirs), 1,
                            "Ours has 16 samples a pixel, and F3D's one, with FXAA"))
    return rows


def measure_figure(folder: Path) -> list[Row]:
    if not has_data():
        return []
    grid = DATA / "grids/jacksboro_fault_dem.asc"
    cost_of(built("knotwork"), "render", grid, "-o", folder / "0.png")  # fills the shader cache
    ours, theirs = in_turns(
        lambda: cost_of(built("knotwork"), "render", grid, "-o", folder / "0.png"),
        lambda: cost_of(sys.executable, "-c", MATPLOTLIB, grid, folder / "1.png"))
    most = max(cost.megabytes for cost in ours)
    return [Row("Jacksboro, from its file to a PNG of 1280 x 960", "plot_surface of every cell",
                seconds(ours), seconds(theirs), 10,
                f"{most:.0f} and {theirs[0].megabytes:.0f} MB; target 300: "
                f"{'met' if most < 300 else 'MISSED'}")]

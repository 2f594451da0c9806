"""Times Knotwork beside its peers, in turns and in one run. Arguments name the benchmarks."""
import sys
import tempfile
from pathlib import Path

import cad
import counts
import drawing
import fitting
import frames
import league
import limits
import searches
import studio
import tenfold
import threads
import toolbox
import tracing
import vessels
from harness import CORES

BENCHMARKS = {"scattered": fitting.measure_scattered, "automatic": fitting.measure_automatic,
              "small-net": fitting.measure_small_net, "grid": fitting.measure_grid,
              "sisl": fitting.measure_sisl, "evaluation": fitting.measure_evaluation,
              "reading": fitting.measure_reading, "ship": fitting.measure_ship,
              "nets": limits.measure_nets, "stream": limits.measure_stream,
              "kernels": limits.measure_kernels, "tenfold": tenfold.measure,
              "l1": toolbox.measure_l1,
              "cloud": toolbox.measure_cloud, "frames": frames.measure_frames,
              "patches": frames.measure_patches, "first-picture": frames.measure_first_picture,
              "figure": frames.measure_figure,
              "terrain": drawing.measure_terrain, "scale": drawing.measure_scale,
              "rebuilding": vessels.measure_rebuilding, "meshing": vessels.measure_meshing,
              "counts": counts.measure, "corners": tracing.measure_corners,
              "potrace": tracing.measure_potrace, "pixels": tracing.measure_pixels,
              "searches": searches.measure, "studio": studio.measure,
              "league": league.measure, "threads": threads.measure,
              "step": cad.measure_step, "large-step": cad.measure_large_step}


def main(names: list[str]) -> None:
    if not set(names) <= set(BENCHMARKS):
        raise SystemExit(f"bench: the benchmarks are {', '.join(BENCHMARKS)}")
    print(f"Medians, on {CORES} cores.\n", flush=True)
    for name in names or BENCHMARKS:
        with tempfile.TemporaryDirectory() as folder:
            for row in BENCHMARKS[name](Path(folder)):
                row.show()


if __name__ == "__main__":
    main(sys.argv[1:])

"""What every benchmark shares: running programs, and printing a row."""
import json
import os
import re
import statistics
import subprocess
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator

ROOT = Path(__file__).resolve().parents[3]
CORES = len(os.sched_getaffinity(0))


def built(program: str) -> Path:
    return Path(os.environ.get("KNOTWORK", ROOT / "build/bin/knotwork")).parent / program


def run(program: str, *words: object) -> list[Any]:
    """The JSON objects that one of the build's programs prints, one to a line."""
    line = [str(built(program)), *map(str, words)]
    output = subprocess.run(line, check=True, stdout=subprocess.PIPE, text=True).stdout
    return [json.loads(text) for text in output.splitlines()]


@dataclass
class Cost:
    seconds: float
    megabytes: float
    output: str


def cost_of(*words: object, threads: int = CORES) -> Cost:
    """Runs a whole program. GNU time reads its peak memory: a child of ours would count ours."""
    limits = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), str(threads))
    with tempfile.NamedTemporaryFile("r") as peak:
        start = time.perf_counter()
        done = subprocess.run(["time", "-f", "%M", "-o", peak.name, *map(str, words)], text=True,
                              capture_output=True, env={**os.environ, **limits})
        seconds = time.perf_counter() - start
        if done.returncode:
            raise SystemExit(f"bench: {' '.join(map(str, words[:9]))} failed: {done.stderr}")
        return Cost(seconds, int(peak.read()) * 1024 / 1e6, done.stdout)


@contextmanager
def virtual_display(size: str = "1280x720") -> Iterator[str]:
    """Gives the name of a new X server that needs no screen."""
    server = subprocess.Popen(["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset",
                               "-screen", "0", f"{size}x24"], stdout=subprocess.PIPE, text=True)
    try:
        assert server.stdout
        yield ":" + server.stdout.readline().strip()
    finally:
        server.terminate()
        server.communicate()


def require(agreed: bool, complaint: str) -> None:
    if not agreed:
        raise SystemExit(f"bench: the two did not do the same work: {complaint}")


def describe(seconds: list[float], runs: int) -> str:
    return (f"{1e3 * statistics.median(seconds):9.1f} ms  "
            f"({1e3 * min(seconds):.1f} to {1e3 * max(seconds):.1f}, {runs or len(seconds)} runs)")


@dataclass
class Row:
    work: str
    peer: str
    ours: list[float]
    theirs: list[float]
    target: float
    agreement: str
    runs: int = 0  # if the times are only the least, the median and the most
    details: list[str] = field(default_factory=list)

    def show(self) -> None:
        ratio = statistics.median(self.theirs) / statistics.median(self.ours)
        verdict = "met" if ratio >= self.target else "MISSED"
        print(f"{self.work}\n"
              f"  {'Knotwork':<28}{describe(self.ours, self.runs)}\n"
              f"  {self.peer:<28}{describe(self.theirs, self.runs)}\n"
              f"  {ratio:.2f} times as fast; target {self.target:.3g}: {verdict}. "
              f"{self.agreement}.", *self.details, sep="\n  ", end="\n\n", flush=True)


def meshed_by_occt(script: Path) -> tuple[float, int, float]:
    """The seconds, triangles and area that a script for Open CASCADE's Draw prints."""
    output = subprocess.run(["occt-draw", "-b", "-f", script], check=True, capture_output=True,
                            text=True, stdin=subprocess.DEVNULL).stdout
    found = re.search(r"took (\d+) .*?(\d+) triangles.*?Mass : +(\S+)", output, re.S)
    if not found:
        raise SystemExit(f"bench: Open CASCADE said: {output[-600:]}")
    return int(found[1]) / 1e6, int(found[2]), float(found[3])

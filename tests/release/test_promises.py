"""What was released keeps working. Each release has a folder here, which is never edited."""
import json
import re
import shlex
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from conftest import ROOT, virtual_display

HERE = Path(__file__).parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def released(name):
    return [line for path in sorted(HERE.glob(f"*/{name}"))
            for line in path.read_text().splitlines()]


def contains(now, then):
    if isinstance(then, dict):
        return all(key in now and contains(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(contains, now, then))
    return now == then


@pytest.mark.parametrize("path", sorted(HERE.glob("*/models/*.json")), ids=lambda path: path.stem)
def test_a_saved_model_opens_whole(knotwork, path):
    knotwork("convert", path, "-o", "again.json")
    saved = json.loads(path.read_text())
    del saved["version"]
    assert contains(json.loads(Path("again.json").read_text()), saved)
    if "design" in saved:
        knotwork("revolve", path, "-o", "built.json")
        first, second = (knotwork.report("info", p)["bounds"] for p in (path, "built.json"))
        assert np.allclose(first["max"], second["max"], atol=0.05)


def test_released_names_are_still_declared():
    text = "".join(path.read_text() for path in ROOT.glob("*/include/knotwork/*.h"))
    assert set(released("names.txt")) <= set(re.findall(r"\w+", re.sub("//.*", "", text)))


def test_released_flags_are_still_taken(knotwork):
    for command, *flags in map(str.split, released("flags.txt")):
        assert set(flags) <= set(re.findall(r"--[a-z-]+", knotwork(command, "--help").stdout))


def test_every_command_in_the_manual_is_in_a_list():
    shown = {re.sub(r" +#.*", "", line) for page in PAGES for line in re.findall(
        r"(?:^|^build/bin/|`)knotwork ([a-z-][^`\n]*)", page.read_text(), re.M)}
    assert len(shown) > 40
    assert not {line for line in shown if "FILE" not in line and "POINTS" not in line} - set(
        released("commands.txt"))


def make_inputs(knotwork):
    """The files that the manual supposes its reader to have."""
    Path("assets").symlink_to(ROOT / "assets")
    random = np.random.default_rng(1)
    u, v = random.random((2, 1500))
    np.savetxt("scan.xyz", np.c_[np.cos(4 * u), v, np.sin(4 * u)])
    radius = 40 + 10 * np.sin(3 * v)
    np.savetxt("sherd.xyz", np.c_[radius * np.cos(2 * u), radius * np.sin(2 * u), 80 * v])
    np.savetxt("outline.xy", np.c_[2 * np.cos(6.3 * u), np.sin(6.3 * u)][:300])
    for name in ("wells.csv", "survey.xyz"):
        np.savetxt(name, np.c_[v, u, 100 * u * v][:200], delimiter=",", comments="",
                   header="north,east,depth")
    x, y = np.mgrid[0:30, 0:40]
    np.savetxt("terrain.asc", 100 + 9 * np.sin(x / 5) * np.cos(y / 7), comments="",
               header="ncols 40\nnrows 30\nxllcorner 0\nyllcorner 0\ncellsize 10")
    Image.fromarray(np.uint8(255 * (np.hypot(x - 15, y - 20) > 9))).save("logo.png")
    knotwork(*knotwork.vessel("vase"), "--camera", "0,5", "--size", "480x640", "-o", "vase.png")
    Image.open("vase.png").convert("RGB").save("vase.jpg", quality=92)
    knotwork("plot", "x*y/20", "-o", "plate.json")
    knotwork("revolve", "assets/bowl.json", "-o", "part.step")
    Path("outline.dxf").write_text("0 SECTION 2 ENTITIES 0 CIRCLE 8 cut 40 9 0 ENDSEC 0 EOF "
                                   .replace(" ", "\n"))
    turn = np.linspace(0, 2 * np.pi, 41)
    chord = (1 + np.cos(turn)) / 2
    np.savetxt("airfoil.dat", np.c_[chord, 0.1 * np.sin(turn) * np.sqrt(1 - chord)], "%.6f")
    knotwork("deform", "assets/bowl.json", "--lattice", "2x2x2", "--move", "1,1,1,5,0,0",
             "--save-lattice", "lattice.json")


def opens_a_window(knotwork, words, monkeypatch):
    with virtual_display() as display:
        monkeypatch.setenv("DISPLAY", display)
        monkeypatch.setenv("XDG_STATE_HOME", str(Path.cwd()))
        process = subprocess.Popen([knotwork.path, *words])
        search = ["xdotool", "search", "--name", " - Knotwork"]
        while process.poll() is None and subprocess.run(search, capture_output=True).returncode:
            time.sleep(0.1)
        process.kill()
        return process.wait() == -9


@pytest.mark.large
def test_released_command_lines_run(knotwork, monkeypatch):
    make_inputs(knotwork)
    for words in map(shlex.split, released("commands.txt")):
        if words[0] == "view" or "--view" in words:
            assert opens_a_window(knotwork, words, monkeypatch), words
            continue
        if words[0] == "bench" and "--compare" not in words:  # on less work
            built_in = all(word.startswith("-") for word in words[1:2])
            words += ["--repeats=1", "--sizes=96x64"] + ["--patches=1"] * built_in
        elif words[0] != "trace" and any(word.endswith(".png") for word in words):
            words += ["--size=320x240"]
        assert not re.findall("^warning .*", knotwork(*words).stderr, re.M), words
        outputs = [name for flag, name in zip(words, words[1:]) if flag == "-o"]
        assert all(Path(name).stat().st_size for name in outputs)

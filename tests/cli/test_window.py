"""The studio, driven through a virtual X server as a user would drive it."""
import io
import json
import os
import subprocess
import time
import zipfile
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from conftest import virtual_display


def xdotool(*words):
    done = subprocess.run(["xdotool", *map(str, words)], capture_output=True, text=True)
    return done.stdout.strip()


def wait_for(probe):
    deadline = time.monotonic() + 120
    while not (found := probe()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def screen():
    dump = subprocess.run("xwd -root -silent | xwdtopnm -quiet", shell=True, check=True,
                          capture_output=True).stdout
    return np.array(Image.open(io.BytesIO(dump)).convert("RGB")).astype(int)


class Studio:
    def __init__(self, program):
        self.program, self.process = program, None

    def start(self, *words):
        self.process = subprocess.Popen([self.program, "view", *words, "--size", "800x480"])
        self.window = wait_for(lambda: xdotool("search", "--name", " - Knotwork"))
        xdotool("windowfocus", self.window)

    def titled(self, title):
        wait_for(lambda: xdotool("getwindowname", self.window) == f"{title} - Knotwork")

    def keys(self, *keys):
        xdotool("key", *keys)

    def answer(self, key, text):
        """A dialog takes a few frames to open, and each key is given one."""
        self.keys(key, "shift", "shift")
        xdotool("type", text)
        self.keys("Return", "shift")

    def drag_the_widest_point(self):
        blue = wait_for(lambda: np.argwhere((screen() == (0x1f, 0x5f, 0xa8)).all(axis=2)).tolist())
        column = max(x for _, x in blue)
        row = np.mean([y for y, x in blue if x == column])
        xdotool("mousemove", column - 5, int(row), "mousedown", 1, "mousemove_relative", 9, 0,
                "mousemove_relative", 9, 0, "mouseup", 1)

    def seconds_used(self):
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().split()
        return int(fields[13]) + int(fields[14])


@pytest.fixture
def studio(knotwork, monkeypatch, tmp_path):
    with virtual_display("800x480") as display:
        monkeypatch.setenv("DISPLAY", display)
        monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
        monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
        # The window's driver is unloaded before exit, so what it leaks cannot be told from ours.
        monkeypatch.setenv("ASAN_OPTIONS", "detect_leaks=0")
        studio = Studio(knotwork.path)
        yield studio
        if studio.process:
            studio.process.kill()
            studio.process.wait()


def saved(path):
    wait_for(lambda: os.path.exists(path))
    return json.loads(Path(path).read_text())


def widest(model):
    return max(point[0] for point in model["design"]["profile"])


def test_a_point_is_dragged_undone_redone_saved_exported_and_reopened(knotwork, studio):
    studio.start()
    studio.drag_the_widest_point()
    studio.titled("*Untitled")
    studio.keys("ctrl+z")
    studio.answer("ctrl+e", "undone.json")
    assert widest(saved("undone.json")) == 55
    studio.keys("ctrl+y")
    studio.answer("ctrl+s", "mine")
    studio.titled("mine.json")
    assert 60 < widest(saved("mine.json")) < 80
    studio.answer("ctrl+e", "mine.3mf")
    studio.keys("ctrl+q")
    assert studio.process.wait(120) == 0

    knotwork("revolve", "mine.json", "-o", "again.json", "-o", "again.3mf")
    assert saved("again.json")["surfaces"] == saved("mine.json")["surfaces"]
    meshes = [zipfile.ZipFile(name).read("3D/3dmodel.model") for name in ("mine.3mf", "again.3mf")]
    assert meshes[0] == meshes[1]

    studio.start("undone.json")
    studio.answer("ctrl+o", "mine.json")
    studio.titled("mine.json")
    studio.answer("ctrl+shift+s", "reopened.json")
    assert saved("reopened.json") == saved("mine.json")


def test_work_is_recovered_after_a_kill_and_asked_about_before_it_is_lost(studio):
    studio.start()
    studio.drag_the_widest_point()
    wait_for(lambda: list(Path("state/knotwork").glob("*.json")))
    studio.process.kill()
    studio.process.wait()
    studio.start()
    studio.keys("shift", "shift", "Return")
    studio.titled("*Untitled")
    studio.keys("ctrl+q", "shift")
    studio.answer("Return", "rescued")
    assert studio.process.wait(120) == 0
    assert widest(saved("rescued.json")) > 60
    assert not list(Path("state/knotwork").iterdir())


@pytest.mark.large
def test_the_mouse_and_keys_move_the_view_and_then_it_rests(studio):
    np.savetxt("hill.csv", np.outer(np.hanning(7), np.hanning(7)), delimiter=",")
    studio.start("hill.csv")

    def view():
        return screen()[40:380, 330:]
    xdotool("mousemove", 560, 240)
    wait_for(lambda: 0.05 < (view() < 250).mean() < 0.6)
    home = view()
    for action in ["mousedown 1 mousemove_relative 40 20 mouseup 1", "click 4 click 4",
                   "mousedown 3 mousemove_relative 30 0 mouseup 3", "key w"]:
        xdotool(*action.split())
        wait_for(lambda: (np.abs(view() - home) > 20).mean() > 0.01)
        studio.keys("r")
        wait_for(lambda: (np.abs(view() - home) > 20).mean() < 0.001)  # cells may be reused
    wait_for(lambda: studio.seconds_used() == (time.sleep(1) or studio.seconds_used()))


def test_with_no_display_it_suggests_a_picture(knotwork):
    assert "knotwork render" in knotwork("view", code=1).stderr


def test_old_opengl_is_named(knotwork, studio):
    done = subprocess.run([knotwork.path, "view"], capture_output=True, text=True, timeout=120,
                          env=os.environ | {"MESA_GL_VERSION_OVERRIDE": "3.3"})
    assert done.returncode == 1 and "OpenGL 4.1" in done.stderr and "render" in done.stderr

"""The viewer, driven through a virtual X server."""
import io
import os
import subprocess
import time

import numpy as np
import pytest
from PIL import Image


@pytest.fixture
def display(monkeypatch):
    server = subprocess.Popen(["Xvfb", "-displayfd", "1", "-nolisten", "tcp",
                               "-screen", "0", "400x300x24"], stdout=subprocess.PIPE, text=True)
    monkeypatch.setenv("DISPLAY", ":" + server.stdout.readline().strip())
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    # The window's driver is unloaded before exit, so what it leaks cannot be told from our leaks.
    monkeypatch.setenv("ASAN_OPTIONS", "detect_leaks=0")
    yield
    server.terminate()
    server.communicate()


def xdotool(line):
    return subprocess.run(["xdotool", *line.split()], capture_output=True, text=True).stdout


def wait_for(probe):
    deadline = time.monotonic() + 120
    while not (found := probe()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def screen():
    dump = subprocess.run("xwd -root -silent | xwdtopnm -quiet", shell=True, check=True,
                          capture_output=True).stdout
    return np.array(Image.open(io.BytesIO(dump)).convert("L")).astype(int)


def test_the_mouse_and_keys_move_the_view(knotwork, display):
    np.savetxt("hill.csv", np.outer(np.hanning(7), np.hanning(7)), delimiter=",")
    viewer = subprocess.Popen([knotwork.path, "view", "hill.csv", "--size", "400x300",
                               "--level", "4"], env=os.environ)
    try:
        window = wait_for(lambda: xdotool("search --name level.4,.512.triangles")).strip()
        xdotool(f"windowfocus {window} mousemove 200 150")
        wait_for(lambda: 0.1 < (screen() < 250).mean() < 0.6)
        home = screen()
        for action in ["mousedown 1 mousemove_relative 40 20 mouseup 1", "click 4 click 4",
                       "mousedown 3 mousemove_relative 30 0 mouseup 3", "key w"]:
            xdotool(action)
            wait_for(lambda: (np.abs(screen() - home) > 20).mean() > 0.02)
            xdotool("key r")
            wait_for(lambda: (screen() == home).all())
        xdotool("key plus")
        wait_for(lambda: xdotool("search --name level.8,.2048.triangles"))
        xdotool("key minus key minus")
        wait_for(lambda: xdotool("search --name level.2,.128.triangles"))
        xdotool("key Escape")
        assert viewer.wait(60) == 0
    finally:
        viewer.kill()

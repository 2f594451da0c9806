"""A frame of the studio while a point is dragged, beside one while the view is turned."""
import os
from pathlib import Path

from harness import Row, require, run, virtual_display


def measure(folder: Path) -> list[Row]:
    with virtual_display() as display:
        os.environ.setdefault("DISPLAY", display)
        os.environ["XDG_STATE_HOME"] = str(folder)
        frames = run("bench_dragging")
    require(all(frame["rebuilt"] == 1 for frame in frames), "a drag did not rebuild the model")
    rows = []
    for name in dict.fromkeys(frame["preset"] for frame in frames):
        own = [frame for frame in frames if frame["preset"] == name]
        rows.append(Row(f"Drag a point of the {name.lower()}, at 1280 x 720", "orbiting",
                        [frame["drag"] for frame in own], [frame["orbit"] for frame in own],
                        1 / 1.5, f"On {own[0]['renderer']}"))
    return rows

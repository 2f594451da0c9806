"""Draws every picture of the manual. It needs `./run build`, and the packages of `./run test`."""
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

DOCS = Path(__file__).resolve().parent
PROGRAM = DOCS.parent / "build/bin/knotwork"
sys.path.append(str(DOCS.parent / "apps/bench/peers"))
from harness import virtual_display  # noqa: E402

Panel = tuple[str, str, str]  # title, command, standard input
HILL = ["0,0", "1,3", "3,3.4", "4,0.6", "6,0", "7,2.6"]
STEP = "0,2\n2,2\n4,2.2\n5,3\n6,14\n9,15\n10,15.2\n12,22\n"
DIP = "0,18\n3,6\n5,2.4\n9,0.3\n24,2\n27,5\n30,11\n"
BOWL = "0,12\n1,3\n3,0.8\n4,0.5\n9,0\n"
TERRACE = "\n".join(" ".join(str((i > 2) + (j > 3)) for i in range(7)) for j in range(7))
CURVE = "curve - --comb --data-points --axes=no"


def hill(title: str, column: str = "tension", value: float = 0, flags: str = "") -> Panel:
    rows = [row + f",{value}" * (k == 2) for k, row in enumerate(HILL)]
    return title, f"{CURVE} {flags}", "\n".join([f"x,y,{column}", *rows])


def piece(title: str, columns: str, values: str) -> Panel:
    """One piece between two lines."""
    return title, CURVE, f"x,y,piece,{columns}\n0,0,line\n3,0,{values}\n7,2.5,line\n5.5,5\n"


def graph(title: str, rows: str, flags: str = "") -> Panel:
    return title, f"curve - --param x --data-points {flags}", rows


def documented(page: str) -> list[str]:
    return re.findall(r"^knotwork (.*)", (DOCS / page).read_text(), re.M)


SHEETS: dict[str, list[Panel]] = {
    "tension": [
        hill("no controls"), hill("tension 20, third point", "tension", 20),
        hill("bias 0.6", "bias", 0.6), hill("piece_tension 15", "piece_tension", 15),
        hill("stiffness 12", "stiffness", 12), hill("angle -50", "angle", -50),
        hill("--method catmull-rom", flags="--method catmull-rom"),
        hill("the same, continuity -0.8", "continuity", -0.8, "--method catmull-rom"),
        hill("--method hermite", flags="--method hermite"),
        hill("--method b-spline", flags="--method b-spline"),
        hill("--method beta --tension 12", flags="--method beta --tension 12"),
        hill("--method beta --bias 0.5", flags="--method beta --bias 0.5")],
    "pieces": [
        piece("cubic", "tension", "cubic"), piece("conic", "tension", "conic"),
        piece("conic_weight 2.5", "conic_weight", "conic,2.5"),
        piece("ellipse", "tension", "ellipse"), piece("spiral", "tension", "spiral"),
        piece("arc, along the tangent", "tension", "arc"),
        piece("arc_radius -3", "arc_radius", "arc,-3"),
        piece("arc via 8, 0", "via_x,via_y", "arc,8,0"),
        piece("ellipse with centre 7, 0", "centre_x,centre_y", "ellipse,7,0")],
    "shapes": [
        graph("a plain spline", DIP), graph("a plain spline", STEP), graph("a plain spline", BOWL),
        graph("--shape positive", DIP, "--shape positive"),
        graph("--shape monotone", STEP, "--shape monotone"),
        graph("--shape convex", BOWL, "--shape convex"),
        *[(title, f"fit - --as matrix --axes=no {flags}", TERRACE) for title, flags in [
            ("a plain grid", ""), ("--shape monotone", "--shape monotone"),
            ("--method b-spline", "--method b-spline")]]],
    "vessels": [("", f"revolve assets/{words}", "") for words in [
        "cup.json", "vase.csv --wall 2", "twisted_vase.json", "wine_glass.json", "bowl.json",
        "lamp.json", "bowling_pin.json", "vase.csv --wall 3 --angle 250 --glaze cobalt"]],
    "materials": [("", f"render assets/{name}.json --material {kind}", "") for name, kind in [
        ("twisted_vase", "clay"), ("wine_glass", "glass"), ("bowl", "copper"), ("cup", "steel")]],
    "parameters": [(name, f"curve assets/corner.csv --data-points --param {name}", "") for name in [
        "uniform", "chord", "centripetal", "angular", "area", "angular --metric affine"]],
    "formulas": [("", line.split(" -o ")[0], "") for line in documented("formulas.md")],
    "changes": [("", f"deform {words}", "") for words in [
        "assets/cup.json --twist 60 --taper 1.2", "vase.json --bend 45",
        "assets/bowl.json --lattice 3x3x2 --move 3,2,2,40,0,90 --move 1,2,2,-40,0,90",
        "rose.json --onto vase.json"]],
    "constructions": [("", f"{words} --colour glaze --axes=no", "") for words in [
        "sweep square.xy knot.json --glaze cobalt",
        "sweep square.xy helix.json --frames upright --glaze honey",
        "loft sections.xyz --glaze celadon", "patch network.xyz --glaze terracotta"]],
    "tracing": [("", words, "") for words in [
        "render cup.json --camera 0,8 --background dark", "trace cup.png --profile",
        "trace letter.png"]],
}
# Columns, and the width and height of a panel.
LAYOUTS = {"vessels": (4, 340, 400), "parameters": (3, 420, 420), "formulas": (2, 640, 480),
           "changes": (2, 640, 480), "constructions": (4, 400, 400), "tracing": (3, 400, 400),
           "materials": (4, 400, 400)}


def knotwork(line: str, text: str = "") -> None:
    subprocess.run([PROGRAM, *shlex.split(line)], input=text, text=True, check=True,
                   stderr=subprocess.DEVNULL)


def write_curves(name: str, curves: list[list[tuple[float, float, float]]]) -> None:
    Path(name).write_text("\n\n".join("\n".join("%g %g %g" % p for p in c) for c in curves))


def make_inputs() -> None:
    Path("assets").symlink_to(DOCS.parent / "assets")
    Path("square.xy").write_text("-4 -3\n4 -3\n4 3\n-4 3\n-4 -3\n")
    for line in [
            "revolve assets/vase.csv --wall 2 -o vase.json",
            "revolve assets/cup.json --handle=no -o cup.json",
            "render cup.json --camera 0,8 --background dark --size 400x400 -o cup.png",
            "plot 22*cos(3*t)*cos(t) 22*cos(3*t)*sin(t) --t=0:pi -o rose.json",
            "plot 14*(2+cos(3*t))*cos(2*t) 16*sin(3*t) 14*(2+cos(3*t))*sin(2*t) -o knot.json",
            "plot 25*cos(t) 25*sin(t) 2.4*t --t=0:8*pi -o helix.json"]:
        knotwork(line)
    turn, steps = np.linspace(0, 2 * np.pi, 31), np.linspace(-40, 40, 5)
    write_curves("sections.xyz", [
        [(r * np.cos(a), r * np.sin(a), z) for a, r in zip(turn, size + wave * np.cos(5 * turn))]
        for z, size, wave in [(0, 22, 1), (30, 36, 5), (80, 20, 2), (105, 14, 0), (130, 22, 5)]])
    net = [[(x, y, 14 * np.sin(x / 22) * np.cos(y / 30)) for y in steps] for x in steps]
    write_curves("network.xyz", net + [list(column) for column in zip(*net)])
    letter = Image.new("L", (400, 400), 255)
    ImageDraw.Draw(letter).text((200, 200), "&", 0, ImageFont.truetype("DejaVuSerif.ttf", 400),
                                "mm")
    letter.save("letter.png")


def draw_sheet(name: str, panels: list[Panel]) -> None:
    columns, width, height = LAYOUTS.get(name, (3, 440, 320))
    sheet = Image.new("RGB", (columns * width, len(panels) // columns * height))
    for k, (title, command, text) in enumerate(panels):
        size = "" if command.startswith("trace") else f"--size {width}x{height}"
        knotwork(f"{command} {size} -o panel.png" + f" '--title={title}'" * bool(title), text)
        panel = Image.open("panel.png").resize((width, height), Image.Resampling.LANCZOS)
        sheet.paste(panel, (k % columns * width, k // columns * height))
    sheet.save(DOCS / f"pictures/{name}.png", optimize=True)


def draw_studio() -> None:
    """The jug is the profile that docs/controls.md prints."""
    table = (DOCS / "controls.md").read_text().split("```csv\n")[1].split("```")[0]
    knotwork("revolve - --wall 2 --handle -o jug.json", table)
    with virtual_display() as display:
        os.environ.update(DISPLAY=display, XDG_STATE_HOME=os.getcwd(), WAYLAND_DISPLAY="")
        studio = subprocess.Popen([PROGRAM, "view", "jug.json", "--size", "1280x720"])
        time.sleep(6)
        dump = "xwd -root -silent | xwdtopnm -quiet > screen.ppm"
        subprocess.run(dump, shell=True, check=True)
        rows, columns = np.nonzero((np.array(Image.open("screen.ppm")) == (31, 95, 168)).all(2))
        x, y = columns.max() - 5, round(rows[columns == columns.max()].mean())
        subprocess.run(f"xdotool mousemove {x} {y} sleep 1 click 1 sleep 3; {dump}", shell=True,
                       check=True)
        studio.terminate()
    Image.open("screen.ppm").save(DOCS / "pictures/studio.png", optimize=True)


with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)
    make_inputs()
    for command_line in documented("gallery.md"):
        knotwork(command_line.replace(" -o ", f" -o {shlex.quote(str(DOCS))}/pictures/"))
    for sheet_name, sheet_panels in SHEETS.items():
        draw_sheet(sheet_name, sheet_panels)
    draw_studio()

"""Draws the pictures of docs/controls.md and the row of vessels. Run it from the top folder."""
import subprocess
import tempfile
from pathlib import Path

from PIL import Image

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
}


def draw(name: str, panels: list[Panel], folder: Path) -> None:
    columns, width, height = (4, 340, 400) if name == "vessels" else (3, 440, 320)
    sheet = Image.new("RGB", (columns * width, len(panels) // columns * height))
    for k, (title, command, text) in enumerate(panels):
        subprocess.run(["build/bin/knotwork", *command.split(), *[f"--title={title}"] * bool(title),
                        "--size", f"{width}x{height}", "-o", str(folder / "panel.png")],
                       input=text, text=True, check=True, capture_output=True)
        sheet.paste(Image.open(folder / "panel.png"), (k % columns * width, k // columns * height))
    sheet.save(f"docs/pictures/{name}.png", optimize=True)


with tempfile.TemporaryDirectory() as scratch:
    for sheet_name, sheet_panels in SHEETS.items():
        draw(sheet_name, sheet_panels, Path(scratch))

import csv
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

SMALL = ["--sizes", "200x150", "--repeats", 2]


def test_every_method_draws_the_same_triangles(knotwork):
    table = knotwork("bench", "--levels", "8,16", "--patches", 16, *SMALL,
                     "-o", "r.json", "-o", "r.csv", "-o", "r.svg").stdout
    document = json.loads(Path("r.json").read_text())
    rows = document["results"]
    assert document["driver"]["renderer"] in table
    assert {row["method"] for row in rows} >= {"tessellation", "mesh", "remesh", "glu"}
    for row in rows:
        assert row["status"] == "ok" and row["frames"] == 2
        assert row["triangles"] == 16 * 2 * row["level"]**2
        assert 0 < row["wall_ms_min"] <= row["wall_ms"] <= row["wall_ms_max"]
    coarse, fine = (row["measured_pixel_error"] for row in rows if row["method"] == "tessellation")
    assert coarse / fine == pytest.approx(4, rel=0.25)
    with open("r.csv") as stream:
        assert [int(row["triangles"]) for row in csv.DictReader(stream)] == [
            row["triangles"] for row in rows]
    assert Path("r.csv").read_text().split(",")[24:26] == ["time_ratio", "renderer"]
    assert len(ElementTree.parse("r.svg").findall("{*}circle")) == len(rows)


def test_a_users_model_is_matched_in_error_and_its_name_stays_text(knotwork):
    name = '=a<b>&"c.csv'
    Path(name).write_text("0,1,0,2,1\n1,3,1,0,2\n0,2,4,1,0\n1,0,2,3,1\n2,1,0,1,0\n")
    rows = knotwork.report("bench", name, "--pixel-errors", 0.25, *SMALL,
                           "-o", "r.csv", "-o", "r.svg")["results"]
    errors = {row["method"]: row["measured_pixel_error"] for row in rows}
    assert 0 < errors["uniform"] <= errors["tessellation"] <= 0.25
    assert errors["glu"] == pytest.approx(errors["tessellation"], rel=0.6)
    with open("r.csv") as stream:
        assert next(csv.DictReader(stream))["scene"] == "'" + name
    assert name in "".join(ElementTree.parse("r.svg").getroot().itertext())


def test_a_method_that_draws_another_picture_is_not_timed(knotwork):
    rows = knotwork.report("bench", "--scenes", "vase", "--levels", 1, "--spacings", "even",
                           "--methods", "mesh", *SMALL)["results"]
    assert (rows[1]["status"], rows[1]["wall_ms"]) == ("drew another picture", None)


def by_method(knotwork, *words):
    return {row["method"]: row for row in knotwork.report("bench", *words)["results"]}


def test_rivals_draw_the_same_and_the_details_add_up(knotwork):
    rows = by_method(knotwork, "--scenes", "terrain", "--patches", 36, "--pixel-errors", 0.5,
                     "--methods", "instanced,adaptive-mesh,mesh,opensubdiv", *SMALL)
    assert all(row["status"] == "ok" for row in rows.values()) and len(rows) == 5
    ours = rows["tessellation"]
    assert rows["adaptive-mesh"]["triangles"] == ours["triangles"]
    assert rows["adaptive-mesh"]["vertex_invocations"] < ours["triangles"]
    assert rows["opensubdiv"]["triangles"] == rows["mesh"]["triangles"]
    assert rows["instanced"]["measured_pixel_error"] <= 0.5
    assert rows["instanced"]["evaluation_invocations"] == 0 < ours["evaluation_invocations"]
    assert (ours["plan_ms"], ours["uploaded_bytes"], ours["limited_by"]) == (0, 0, "device")
    assert ours["compile_ms"] > 0 == rows["mesh"]["compile_ms"]


def test_percentiles_and_the_interval_of_the_median(knotwork):
    row = by_method(knotwork, "--scenes", "vase", "--levels", 2, "--sizes", "64x64", "--repeats",
                    40, "--methods", "tessellation")["tessellation"]
    times = [row["wall_ms" + key] for key in ("_min", "_low", "", "_high", "_p95", "_p99")]
    assert times == sorted(set(times)) and row["wall_ms_p99"] == row["wall_ms_max"]


def test_a_step_file_is_timed_whole_with_a_moving_camera(knotwork, data):
    rows = by_method(knotwork, data / "step/occ_as1_assembly.step", "--orbit", 3, *SMALL,
                     "--methods", "shaded-moving,adaptive-mesh,glu")
    assert rows["shaded"]["status"] == rows["shaded-moving"]["status"] == "ok"
    assert rows["shaded"]["plan_ms"] > 0 and rows["shaded"]["uploaded_bytes"] > 0
    assert "still camera" in rows["adaptive-mesh"]["status"]
    assert rows["glu"]["measured_pixel_error"] < 2


def test_devices_are_listed_and_picked(knotwork):
    last = knotwork.report("bench", "--device", "list")["devices"][-1]
    assert last["renderer"] in knotwork("bench", "--device").stdout
    run = knotwork.report("bench", "--device", last["device"], "--levels", 1, "--methods", "mesh",
                          *SMALL)
    assert run["driver"]["renderer"] == last["renderer"] and run["machine"]["cores"] > 0


def test_a_driver_with_no_tessellation_draws_with_grids(knotwork, monkeypatch):
    monkeypatch.setenv("GALLIUM_DRIVER", "softpipe")
    picture = knotwork.report("render", knotwork.assets / "cup.json", "--size", 60, "-o", "p.png")
    assert picture["picture"]["renderer"] == "softpipe" and picture["picture"]["triangles"] > 0
    rows = by_method(knotwork, "--levels", 2, "--patches", 4, "--methods", "mesh", *SMALL)
    assert "no tessellation" in rows["tessellation"]["status"] and rows["mesh"]["status"] == "ok"


def saved_run(name, *times):
    case = {
        "scene": "<a>",
        "degree": 3,
        "spans": 1,
        "level": 4,
        "spacing": "equal",
        "width": 9,
        "height": 9
    }
    rows = [{
        **case, "method": method,
        "frames": 9,
        "wall_ms": time,
        "wall_ms_min": time - 1,
        "wall_ms_max": time + 1
    } for method, time in zip(["tessellation", "mesh", "glu"], times)]
    Path(name).write_text(json.dumps({"driver": {"renderer": name}, "results": rows}))
    return name


def test_two_runs_are_compared_with_intervals(knotwork):
    words = "bench", "--compare", saved_run("a.json", 10, 10, 50), saved_run("b.json", 5, 11)
    rows = knotwork.report(*words, "-o", "c.svg")["results"]
    assert [(row["ratio"], row["verdict"]) for row in rows[1::2]] == [(0.5, "B is faster"),
                                                                      (1.1, "no clear difference")]
    assert (rows[1]["ratio_low"], rows[1]["ratio_high"]) == pytest.approx((4 / 11, 6 / 9))
    assert len(ElementTree.parse("c.svg").findall("{*}circle")) == 4
    done = knotwork(*words)
    assert "B is faster" in done.stdout and "1 rows are left out" in done.stderr
    Path("bad.json").write_text("{\n1}")
    assert "bad.json:2" in knotwork("bench", "--compare", "a.json", "bad.json", code=1).stderr


def test_runs_from_other_cameras_have_no_winner(knotwork):
    for zoom in (1, 9):
        knotwork("bench", "--scenes", "vase", "--pixel-errors", 0.5, "--methods", "tessellation",
                 "--sizes", "64x64", "--repeats", 6, "--zoom", zoom, "-o", f"{zoom}.json")
    table = knotwork("bench", "--compare", "1.json", "9.json").stdout
    assert "the cameras differ" in table and " triangles" in table and "9.json" in table
    assert "--levels" in knotwork("bench", "--compare", "1.json", "9.json", "--levels", 2,
                                  code=2).stderr


def test_an_orbit_starts_from_the_still_camera(knotwork):
    words = "--scenes", "terrain", "--pixel-errors", 0.5, "--methods", "tessellation", *SMALL
    still, turning = (by_method(knotwork, *words, *more)["tessellation"]
                      for more in ([], ["--orbit", 2]))
    assert still["triangles"] == turning["triangles"] and turning["orbit"] == 2


@pytest.mark.parametrize("line", [
    "--levels 0", "--methods vulkan", "--sizes 9", "-o r.png", "--degrees 3,,4", "--repeats 5000",
    "--device 99", "--compare a.json"
])
def test_wrong_usage_names_the_word(knotwork, line):
    flag, value = line.split()
    message = knotwork("bench", flag, value, code=2).stderr
    assert flag in message or value in message

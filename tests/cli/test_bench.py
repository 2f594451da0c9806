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


@pytest.mark.parametrize("line", ["--levels 0", "--methods vulkan", "--sizes 9", "-o r.png",
                                  "--degrees 3,,4", "--repeats 5000"])
def test_wrong_usage_names_the_word(knotwork, line):
    flag, value = line.split()
    message = knotwork("bench", flag, value, code=2).stderr
    assert flag in message or value in message

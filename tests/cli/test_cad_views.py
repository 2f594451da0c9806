"""Materials, edges and clipping planes, as the pictures show them."""
import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from conftest import ROOT

CASES = ROOT / "tests/cases/engine"
BALL = ["plot", "cos(u)*cos(v), sin(u)*cos(v), sin(v)", "--u=0:2*pi", "--v=-pi/2:pi/2"]


def picture(knotwork, *words, size=200):
    assert knotwork.report(*words, "--size", size, "-o", "p.png")["warnings"] == []
    return np.asarray(Image.open("p.png").convert("RGBA")).astype(int)


def facing(image, normal):
    """The pixels that show this normal."""
    return (image[..., 3] == 255) & (np.abs(image[..., :3] - 127.5 *
                                            (1 + np.array(normal))) < 2).all(-1)


def test_two_trimmed_faces_meet_with_no_pinholes(knotwork):
    alpha = picture(knotwork, "render", CASES / "dome.json", "--plain", "--camera", "20,50",
                    size="1280x960")[..., 3]
    inside = ndimage.binary_erosion(ndimage.binary_fill_holes(alpha > 0), iterations=3)
    assert inside.sum() > 200_000 and (alpha[inside] == 255).all()


def test_half_a_mould_is_a_solid_section(knotwork):
    words = "revolve", CASES / "mould.csv", "--angle", 180
    image = picture(knotwork, *words, "--plain", "--colour", "normal", "--camera", "front")
    x, y = np.loadtxt(CASES / "mould.csv", delimiter=",", skiprows=1).T[:2]
    area = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1))
    scale = (image[..., 3] > 127).any(0).sum() / (2 * x.max())
    assert facing(image, [0, -1, 0]).sum() / scale**2 == pytest.approx(area, rel=0.1)


@pytest.mark.parametrize("plane, share", [("z", 1), ("z=0.6", 0.64), ("z<0.8", 0.36), ("z>0.8", 0),
                                          ("0,0,2,1", 0.75)])
def test_a_plane_cuts_a_ball(knotwork, plane, share):
    image = picture(knotwork, *BALL, "--plain", "--colour=normal", "--camera=top", "--clip", plane)
    assert facing(image, [0, 0, 1]).sum() / (image[..., 3] > 127).sum() == pytest.approx(share,
                                                                                         abs=0.03)


def test_the_side_towards_the_camera_is_cut_away(knotwork):
    image = picture(knotwork, *BALL, "--plain", "--colour=normal", "--camera=bottom",
                    "--clip=z=0.1")
    assert facing(image, [0, 0, -1]).sum() > 0.97 * (image[..., 3] > 127).sum()


def test_a_plane_that_does_nothing_is_not_passed_over(knotwork):
    cup = knotwork.assets / "cup.json"
    for plane, words in [("z=900", "misses the model"), ("z>900", "misses the model"),
                         ("w=1", "must be an axis"), ("1:2", "must be an axis")]:
        assert words in knotwork("render", cup, "--clip", plane, "-o", "p.png", code=2).stderr
    assert "only pictures" in knotwork("convert", cup, "--clip", "y", "-o", "c.stl", code=2).stderr
    report = knotwork.report("render", cup, "--clip", "z<900", "--size", 20, "-o", "p.png")
    assert "cuts nothing" in report["warnings"][0]


def test_materials_have_their_colours_and_take_others(knotwork):
    def middle(*words):
        return picture(knotwork, *BALL, "--plain", "--material", *words, size=40)[22, 24]

    assert (np.diff(middle("clay")[:3]) < -10).all() and middle("clay")[3] == 255
    assert middle("clay", "--glaze", "#0000ff")[2] > 2 * middle("clay")[2]
    assert middle("transparent")[3] == pytest.approx(0.75 * 255, abs=1)
    assert middle("glass")[3] < middle("transparent")[3] - 50


def test_edges_add_dark_lines(knotwork, data):
    words = "render", data / "step/occ_as1_assembly.step"
    dark = [(picture(knotwork, *words, *more)[..., :3].max(-1) < 90).sum()
            for more in ([], ["--edges"])]
    assert dark[1] > dark[0] + 300

"""The seeded searches for knots and weights."""
from pathlib import Path

import numpy as np
import pytest


def test_genetic_knots_gather_at_a_step(knotwork):
    x = np.linspace(0, 1, 80)
    true = 1 / (1 + np.exp(-60 * (x - 0.4)))
    np.savetxt("a.xy", np.c_[x, true + np.random.default_rng(1).normal(0, 0.02, 80)])
    report = knotwork.report("curve", "a.xy", "--param", "x", "--method", "genetic", "-o", "a.json")
    even = knotwork.report("curve", "a.xy", "--param", "x", "--net", np.prod(report["net"]),
                           "--knots", "uniform")
    assert np.prod(report["net"]) < 16 and report["rms_error"] < even["rms_error"] / 2
    assert np.std(knotwork.samples("a.json", "--grid", 80)["y"] - true) < 0.012


@pytest.mark.parametrize("method", ["evolution", "annealing"])
def test_weights_find_an_arc_and_follow_their_seed(knotwork, method):
    t = np.linspace(0, 2, 15)
    np.savetxt("a.xy", np.c_[np.cos(t), np.sin(t)])
    words, saved = ["curve", "a.xy", "--degree", 2, "--net", 3], []
    for seed in (1, 1, 2):
        report = knotwork.report(*words, "--method", method, "--seed", seed, "-o", "a.json")
        assert report["rms_error"] < knotwork.report(*words)["rms_error"] / 20
        saved.append(Path("a.json").read_text())
    assert saved[0] == saved[1] != saved[2]


@pytest.mark.large
def test_surfaces_are_searched_too(knotwork):
    x, y = np.meshgrid(np.linspace(0, 1, 24), np.linspace(0, 1, 12))
    noise = np.random.default_rng(2).normal(0, 0.01, x.shape)
    np.savetxt("a.txt", np.tanh(20 * (x - 0.6)) + y * y + noise)
    report = knotwork.report("fit", "a.txt", "--method", "genetic")
    assert report["rms_error"] < 0.013 and report["net"][1] < report["net"][0] < 16
    Path("b.dat").write_text("\n\n".join(
        "\n".join(f"{np.cos(a) * np.cos(b)} {np.sin(a) * np.cos(b)} {np.sin(b)}"
                  for a in np.linspace(0, 2, 7)) for b in np.linspace(-1, 1, 7)))
    words = ["fit", "b.dat", "--degree", 2, "--net", 3]
    for method in ("evolution", "annealing"):
        assert (knotwork.report(*words, "--method", method)["rms_error"]
                < knotwork.report(*words)["rms_error"] / 5)


@pytest.mark.parametrize("flags, cause", [
    ("--method genetic --net 5", "takes no net"), ("--method annealing", "needs a net"),
    ("--method genetic --norm l1", "plain least squares"), ("--seed 3", "is for --method")])
def test_searches_refuse_what_they_cannot_use(knotwork, flags, cause):
    assert cause in knotwork("curve", "-", *flags.split(), stdin="0,0\n1,1\n2,0\n", code=2).stderr

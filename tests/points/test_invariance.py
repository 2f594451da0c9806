"""What does not change the data does not change the surface, on any route."""
import io

import numpy as np
import pytest

SCATTERED = [[], ["--tolerance", 0.05], ["--net", 9, "--smooth", 1e-5], ["--net", 9],
             ["--norm", "l1", "--net", 7], ["--stream", "--net", 12], ["--shape", "positive"],
             ["--as", "cloud", "--net", 7]]
GRIDDED = [[], ["--net", 6], ["--tolerance", 0.05], ["--smooth", "auto"], ["--shape", "positive"]]
ROUTES = [("scattered", flags) for flags in SCATTERED] + [("grid", flags) for flags in GRIDDED] + [
    ("decades", []), ("scattered decades", [])]


def table_of(kind):
    random = np.random.default_rng(5)
    if "scattered" in kind:
        u, v = random.random((2, 300))
    else:
        u, v = np.mgrid[0:1:11j, 0:1:9j].reshape(2, -1)
    z = 2 + np.sin(4 * u) * np.cos(3 * v) + random.normal(0, 0.01, len(u))
    return np.c_[10 ** (4 * u) if "decades" in kind else 6 * u, 3 * v, z]


def surface_of(knotwork, table, flags, header, extra=""):
    """Points of the surface at fixed shares of its domain."""
    text = io.StringIO()
    np.savetxt(text, table, delimiter=",", header=header, comments="", fmt="%.17g")
    with open("in.csv", "w") as file:
        file.write(text.getvalue() + extra)
    assert not knotwork.report("fit", "in.csv", *flags, "-o", "m.json")["warnings"]
    grid = knotwork.samples("m.json", "--grid", "23x23")
    return np.c_[grid["x"], grid["y"], grid["z"]]


@pytest.mark.large
@pytest.mark.parametrize("kind, flags", ROUTES, ids=str)
def test_the_surface_stays_the_same(knotwork, kind, flags):
    table = table_of(kind)
    lengths, quantities = "x [m],y [m],z [m]", "speed [rpm],torque [Nm],fuel [g]"
    order = np.random.default_rng(6).permutation(len(table))
    for header in lengths, quantities:
        def expect(change, found):
            assert np.allclose(found, first, atol=2e-4, rtol=1e-6), (header, change)

        first = surface_of(knotwork, table, flags, header)
        expect("order", surface_of(knotwork, table[order], flags, header))
        expect("no data", surface_of(knotwork, table, flags, header, "1.23,0.77,-9999\n"))
        shift = np.array([5e5, -700, 0])
        expect("shift", surface_of(knotwork, table + shift, flags, header) - shift)
        scale = np.array([1e-3, 100, 1])
        changed = "x [km],y [cm],z [m]" if header == lengths else header
        expect("scale", surface_of(knotwork, table * scale, flags, changed) / scale)

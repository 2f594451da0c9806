"""Strangers install it and build on it, with the checkout out of reach."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import abi
from conftest import ROOT, Program, virtual_display

pytestmark = pytest.mark.large
BUILD = Path(Program.path).parents[1]
GRAPHICS = r"(?i)libGL|libEGL|glew|glfw|cglm|imgui|DejaVu"
VASE = ROOT / "tests/release/1.0/models/vessel.json"


def shell(line, **environment):
    done = subprocess.run(["bash", "-ec", line], text=True, capture_output=True,
                          env={**os.environ, **{k: str(v) for k, v in environment.items()}})
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """It is moved after it is installed, so no path can have been written into it."""
    folder = tmp_path_factory.mktemp("installed")
    shell(f"cmake --install {BUILD} --prefix {folder}/first && mv {folder}/first {folder}/usr")
    return folder / "usr"


def check_examples(folder):
    figures = dict(line.split(": ") for line in shell(f"{folder}/fit_heights").splitlines())
    assert float(figures["height"]) == pytest.approx(np.sin(1.5) * np.cos(0.5), abs=1e-4)
    material = float(shell(f"{folder}/make_vase").split()[-2])
    volume = float(re.search(r"Volume *: *(\S+)", shell("admesh vase.stl"))[1])
    assert volume / 1000 == pytest.approx(material, 0.01)
    with virtual_display() as display:
        shell(f"{folder}/own_window {VASE} 2", DISPLAY=display)


def check_scene_examples(folder):
    def show(name):
        said = shell(f"{folder}/{name} 2 last.png", DISPLAY=display)
        return said, np.moveaxis(np.asarray(Image.open("last.png").convert("RGB"), int), 2, 0)

    with virtual_display() as display:
        _, (red, green, _) = show("host_scene")
        assert (red > green + 60).mean() > 0.02 and (green > red + 20).mean() > 0.02
        said, (red, _, blue) = show("instances")
        assert said.startswith("1000 objects") and (blue > red + 40).mean() > 0.02
        said, (red, _, _) = show("animation")
        assert said.startswith(f"{48 * 48 * 16} bytes") and (red < 128).mean() > 0.2
        said, (_, green, blue) = show("picking")
        assert said.startswith("middle vase, face 0") and (green > blue + 50).mean() > 0.005
    for source in (ROOT / "apps/examples").glob("*.[ch]"):
        assert len(source.read_text().splitlines()) < 150


def test_find_package(knotwork, prefix):
    shell(f"cmake -G Ninja -S {prefix}/share/doc/knotwork/apps/examples -B out "
          f"-DCMAKE_PREFIX_PATH={prefix} && cmake --build out")
    check_examples("out")
    check_scene_examples("out")


def test_pkg_config(knotwork, prefix):
    for name, modules in [("fit_heights", "knotwork-fit"), ("make_vase", "knotwork-fit"),
                          ("own_window", "knotwork-engine glfw3 gl")]:
        shell(f"cc {prefix}/share/doc/knotwork/apps/examples/{name}.c -o {name} "
              f"$(pkg-config --cflags --libs {modules}) -Wl,-rpath,{next(prefix.glob('lib*'))}",
              PKG_CONFIG_PATH=next(prefix.glob("lib*/**/pkgconfig")))
    check_examples(".")


def test_each_header_stands_alone_in_c_and_c_plus_plus(prefix):
    for compiler in ("cc -std=c99 -xc", "c++ -xc++"):
        shell(f"{compiler} -fsyntax-only -Wall -Wextra -pedantic -Werror -I{prefix}/include "
              f"{prefix}/include/knotwork/*.h")


def test_the_man_page_and_the_completion(prefix):
    page = shell(f"groff -man -ww -Tascii -P-cbou {prefix}/share/man/man1/knotwork.1 2>&1")
    assert "--pixel-error E" in page and "'sin(x)*cos(y)'" in page and "warning:" not in page
    for typed, offered in [("rev", "revolve"), ("fit a --tol", "--tolerance"),
                           ("fit a --norm li", "linf"), ("fit a", "")]:
        assert shell(f". {prefix}/share/bash-completion/completions/knotwork; "
                     f"COMP_WORDS=(knotwork {typed}) COMP_CWORD={len(typed.split())}; "
                     "_knotwork; echo ${COMPREPLY[*]}").strip() == offered


def test_the_package_holds_a_program_that_works(knotwork):
    shell(f"cpack --config {BUILD}/CPackConfig.cmake -B . && dpkg-deb -x knotwork_*.deb root")
    depends = shell("dpkg-deb -f knotwork_*.deb Depends")
    assert all(name in depends for name in ("libopenblas0-openmp", "libglfw3", "libegl-mesa0"))
    assert "openblas-openmp/" in shell("ldd root/usr/bin/knotwork")
    assert str(ROOT) not in shell("readelf -d root/usr/bin/knotwork")
    shell("root/usr/bin/knotwork fit root/usr/share/doc/knotwork/assets/island.csv "
          "--size 320x240 -o a.png --width 100 -o a.stl")
    assert np.array(Image.open("a.png")).std() > 20
    assert re.search(r"Total disconnected facets *: *0 ", shell("admesh a.stl"))


def fetch(settings):
    for name in ("CMakeLists.txt", "cmake", "common", "fit", "engine", "shaders"):
        Path("origin").mkdir(exist_ok=True)
        (shutil.copy if "." in name else shutil.copytree)(ROOT / name, f"origin/{name}")
    shutil.copytree(ROOT / "apps/examples", "examples")
    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.21)\nproject(stranger C)\ninclude(FetchContent)\n"
        f"FetchContent_Declare(knotwork GIT_REPOSITORY file://{Path.cwd()}/origin GIT_TAG main)\n"
        "FetchContent_MakeAvailable(knotwork)\nadd_subdirectory(examples)\n")
    shell("cd origin && git init -qb main && git add . && "
          "git -c user.name=test -c user.email=test@example.org commit -qm test")
    shell(f"cmake -G Ninja -B out -DKNOTWORK_WERROR=ON -DKNOTWORK_DISPATCH=OFF {settings}")


def test_fetch_content_with_clang_shared_libraries_and_nothing_of_linux(knotwork):
    fetch("-DCMAKE_C_COMPILER=clang -DBUILD_SHARED_LIBS=ON -DKNOTWORK_EGL=OFF")
    shell("cmake --build out")
    check_examples("out/examples")
    assert not re.search(GRAPHICS, shell("ldd out/examples/make_vase"))
    for name in abi.LIBRARIES:
        library = f"out/_deps/knotwork-build/{name}/libknotwork_{name}.so"
        symbols = shell(f"nm -D --defined-only --format=just-symbols {library}").split()
        assert set(symbols) == set(abi.declarations(ROOT, name))
        assert f"soname: [{abi.shared_name(ROOT, name)}]" in shell(f"readelf -d {library}")


def test_the_fitting_library_alone_looks_for_no_graphics(knotwork):
    fetch("-DKNOTWORK_ENGINE=OFF")
    assert not re.search(GRAPHICS, Path("out/CMakeCache.txt").read_text())
    assert "make_vase" in Path("out/build.ninja").read_text()
    for path in ROOT.glob("fit/**/*.[ch]"):
        assert not re.search(r"#include .(GL|EGL|cglm|stb|knotwork/render)", path.read_text())

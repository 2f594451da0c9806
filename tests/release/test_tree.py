"""The tree is as the manual says."""
import functools
import graphlib
import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from conftest import ROOT, Program

BUILD = Path(Program.path).parent.parent
MOST_SOURCES = 24
pytestmark = pytest.mark.large  # none of it runs the program


@functools.cache
def layers():
    """The folders in the manual's tree, from the top. A folder's files lie above its subfolders."""
    tree = re.search(r"## The tree\n.*?```text\n(.*?)```",
                     (ROOT / "docs/architecture.md").read_text(), re.S)[1]
    folders, parents = [], []
    for indent, name in re.findall(r"^( *)([\w/]+)/", tree, re.M):
        parents[len(indent) // 2:] = [name]
        folders.append("/".join(parents))
    return folders


def layer_of(source):
    return max((folder for folder in layers() if source.startswith(folder + "/")), key=len)


def upward(uses):
    """The pairs of user and used that go against the order."""
    order = layers()
    depth = {name: order.index(layer_of(name)) for pair in uses for name in pair}
    return sorted((user, used) for user, used in uses if depth[used] < depth[user])


def sources(pattern="*.[ch]"):
    return [path.relative_to(ROOT).as_posix() for top in ("apps", "engine", "fit", "common")
            for path in (ROOT / top).rglob(pattern)]


def objects():
    """Those of today's build; a folder that is built again and again keeps others too."""
    commands = json.loads((BUILD / "compile_commands.json").read_text())
    found = {Path(entry["file"]).resolve(): Path(
        entry["directory"], re.search(r" -o (\S+)", entry["command"])[1]) for entry in commands}
    return {source: found[ROOT / source] for source in sources("*.c")}


@functools.cache
def symbols(path):
    return subprocess.run(["nm", "-gP", path], capture_output=True, text=True, check=True).stdout


def calls(objects):
    """Who uses whose symbols. That also shows a call through a public header, or through none."""
    owners, wanted = {}, []
    for source, path in objects.items():
        for name, kind, *_ in map(str.split, symbols(path).splitlines()):
            if kind == "U":
                wanted.append((source, name))
            elif not re.match(r"apps/(examples|bench/peers)/", source):  # programs of their own
                owners[name] = source
    return {(source, owners[name]) for source, name in wanted if name in owners}


def includes():
    known, pairs = set(sources()), set()
    for source in known:
        path = Path(source)
        for name in re.findall(r'#include "([^"]+)"', (ROOT / source).read_text()):
            places = [*path.parents, Path("fit/include"), Path("engine/include")]
            found = [(place / name).as_posix() for place in places]
            pairs |= {(source, header) for header in [f for f in found if f in known][:1]}
    return pairs


def test_the_manual_shows_every_folder_of_the_libraries():
    assert {f"{top}/{path.name}" for top in ("apps", "engine", "fit")
            for path in (ROOT / top).iterdir() if path.is_dir()} <= set(layers())
    assert all((ROOT / folder).is_dir() for folder in layers())


def test_no_call_points_up_the_layers():
    found = calls(objects())
    assert len(found) > 500
    assert not upward(found)


def test_an_upward_call_is_found(tmp_path):
    copy = shutil.copy(ROOT / "fit/base/version.c", tmp_path)
    with open(copy, "a") as file:
        file.write("void kw_mesh_destroy(void *);\nvoid climb(void) { kw_mesh_destroy(0); }\n")
    subprocess.run(["cc", "-c", f"-I{ROOT}/fit/include", '-DKNOTWORK_VERSION=""', copy],
                   cwd=tmp_path, check=True)
    found = upward(calls({**objects(), "fit/base/version.c": tmp_path / "version.o"}))
    assert [(user, layer_of(used)) for user, used in found] == [("fit/base/version.c", "fit/mesh")]


def test_no_include_points_up_the_layers_or_into_another_library():
    private = {(user, used) for user, used in includes() if "/include/" not in used}
    assert not upward(private)
    assert not [(user, used) for user, used in private
                if used.split("/")[0] not in (user.split("/")[0], "common")]


def include_order(pairs):
    graph = graphlib.TopologicalSorter()
    for user, used in pairs:
        graph.add(user, used)
    return list(graph.static_order())


def test_there_is_no_cycle_of_includes():
    assert len(include_order(includes())) > 300
    with pytest.raises(graphlib.CycleError):
        include_order(includes() | {("fit/base/error.h", "fit/points/data/job.h")})


def test_no_folder_has_too_many_sources():
    folders = [Path(source).parent for source in sources("*.c")]
    assert max(map(folders.count, folders)) <= MOST_SOURCES


def test_links_and_functions_in_the_manual_exist():
    code = " ".join(path.read_text() for path in ROOT.glob("[fe]*/**/*.h"))
    names = set(re.findall(r"\w+", code))
    files = [f"/{source}" for source in sources()] + list(map(str, ROOT.glob("tests/*/*.[ch]")))
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        text = page.read_text()
        for name in re.findall(r"`([\w/]+\.[ch])`", text):
            assert any(file.endswith(f"/{name}") for file in files), (page, name)
        assert not set(re.findall(r"\b(?:kw|KW)_\w*[^\W_]\b", text)) - names, page
        for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            target = page.parent / (name or page.name)
            assert target.exists(), (page, name)
            assert not anchor or re.search(f"^#+ {anchor.replace('-', ',?.')}$",
                                           target.read_text(), re.M | re.I), (page, anchor)

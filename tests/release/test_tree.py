"""The tree is as the manual says."""
import re

from conftest import ROOT


def test_no_include_points_up_the_layers():
    layers = re.findall(r"^\| `fit/(\w+)/`", (ROOT / "docs/architecture.md").read_text(), re.M)
    assert {*layers, "include"} == {path.name for path in ROOT.glob("fit/*") if path.is_dir()}
    for depth, layer in enumerate(layers):
        for path in ROOT.glob(f"fit/{layer}/**/*.[ch]"):
            used = set(re.findall(r'#include "([^/"]+)/', path.read_text()))
            assert used <= {"common", "knotwork", *layers[depth:]}, path
    for folder in ("common", "engine", "apps"):
        for path in ROOT.glob(f"{folder}/**/*.[ch]"):
            assert not re.search(r'#include "(fit|engine|apps|\.\.)/', path.read_text()), path


def test_links_and_functions_in_the_manual_exist():
    code = " ".join(path.read_text() for path in ROOT.glob("[fe]*/**/*.h"))
    names = set(re.findall(r"\w+", code))
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        text = page.read_text()
        assert not set(re.findall(r"\b(?:kw|KW)_\w*[^\W_]\b", text)) - names, page
        for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            target = page.parent / (name or page.name)
            assert target.exists(), (page, name)
            assert not anchor or re.search(f"^#+ {anchor.replace('-', '.')}$", target.read_text(),
                                           re.M | re.I), (page, anchor)

"""Which way imports go, and what the main job never loads."""

import ast
import subprocess
import sys
from collections import Counter
from graphlib import TopologicalSorter

from support import ROOT, SAMPLES

PACKAGE = ROOT / "batch" / "zsheet"
# Each may import only those before it.
LAYERS = (
    "limits", "messages", "core", "rf", "network", "parts", "search", "cells", "calculators",
    "options", "design", "order", "io", "measured", "inventory", "report", "engine", "table",
    "live", "page", "api", "cli",
)  # fmt: skip
ARRAYS_ONLY = ("rf", "network", "parts", "search", "cells", "calculators", "design")
TABLES_AND_FILES = {"pandas", "pandera", "pyarrow", "pathlib", "io", "os", "openpyxl", "skrf"}
MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): path
    for path in PACKAGE.rglob("[!_]*.py")
}


def imported(path):
    """Yield every name that a file imports, also inside functions and for type checking."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def modules_used_by(module):
    names = set(imported(MODULES[module]))
    return (names | {name.rpartition(".")[0] for name in names}) & MODULES.keys()


def layer_of(module):
    name = module.split(".")[1]
    return "core" if name == "errors" else name


def test_no_imports_form_a_circle():
    graph = {module: modules_used_by(module) for module in MODULES}
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)


def test_each_layer_imports_only_those_below_it():
    assert set(map(layer_of, MODULES)) == set(LAYERS)
    for module in MODULES:
        for used in modules_used_by(module):
            assert LAYERS.index(layer_of(used)) <= LAYERS.index(layer_of(module)), (module, used)


def test_the_engineering_knows_no_tables_or_files():
    for module, path in MODULES.items():
        libraries = {name.split(".")[0] for name in imported(path)}
        assert layer_of(module) not in ARRAYS_ONLY or not libraries & TABLES_AND_FILES, module


def test_the_formulas_know_only_arrays_and_constants():
    used = {
        each for module in MODULES if layer_of(module) == "rf" for each in modules_used_by(module)
    }
    assert {each for each in used if layer_of(each) != "rf"} == {
        "zsheet.core.arrays",
        "zsheet.core.constants",
    }


def test_the_parts_and_the_search_know_no_sheet():
    for module, path in MODULES.items():
        if layer_of(module) in ("network", "parts", "search"):
            names = set(imported(path)) - {"zsheet_schemas.column.Label"}
            assert not [
                each for each in names if each.startswith(("zsheet_schemas", "zsheet.core.rows"))
            ]


def test_no_folder_holds_more_than_twenty_modules():
    paths = [*PACKAGE.rglob("*.py"), *(ROOT / "schemas").rglob("*.py")]
    assert max(Counter(path.parent for path in paths).values()) <= 20


def test_schemas_know_no_zsheet():
    paths = (ROOT / "schemas").rglob("*.py")
    names = {name.split(".")[0] for path in paths for name in imported(path)}
    assert "pandera" in names and "zsheet" not in names


def test_the_main_job_loads_nothing_that_only_pictures_and_clusters_need(tmp_path):
    python = [sys.executable, "-X", "importtime", "-m", "zsheet"]
    line = [*python, "run", SAMPLES / "design.xlsx", "-o", tmp_path / "o.xlsx"]
    log = subprocess.run(line, capture_output=True, encoding="utf-8", check=True).stderr
    loaded = {each.rpartition("|")[2].strip() for each in log.splitlines()}
    assert "xlsxturbo" in loaded
    heavy = {"distributed", "skrf", "scipy.optimize", "matplotlib", "openpyxl", "hypothesis.core"}
    assert not loaded & {"zsheet.report", *heavy}

"""Which way imports go, and what the main job never loads."""

import ast
import subprocess
import sys

from support import ROOT, SAMPLES

TABLES_AND_FILES = {"pandas", "pandera", "pyarrow", "pathlib", "io", "os", "openpyxl", "skrf"}
PLAIN = ("constants", "errors", "limits", "arrays", "text", "quantities", "network", "rows", "figures")
FORMULAS = (*PLAIN, "designers", "calculators")
# Each may import only those before it.
LAYERS = (
    *PLAIN, "parts.catalogue", "parts.cables", "designers", "calculators", "shelf", "parts", "options", "progress",
    "sheets", "tabulate", "summary", "report", "design_sheet", "chunks", "executors", "pipeline", "api",
    "commands", "process", "cli",
)  # fmt: skip
PACKAGE = ROOT / "batch" / "zsheet"


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def layer_of(name):
    return next(at for at, layer in enumerate(LAYERS) if f"{name}.".startswith(f"zsheet.{layer}."))


def test_imports_go_one_way_and_formulas_know_no_tables_or_files():
    modules = {
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): path for path in PACKAGE.rglob("[!_]*.py")
    }
    assert {layer_of(module) for module in modules} == set(range(len(LAYERS)))
    for module, path in modules.items():
        for name in set(imported(path)) - {"zsheet.__version__"}:
            assert not name.startswith("zsheet.") or layer_of(name) <= layer_of(module), (module, name)
            assert LAYERS[layer_of(module)] not in FORMULAS or name.split(".")[0] not in TABLES_AND_FILES, module


def test_schemas_know_no_zsheet():
    names = {name.split(".")[0] for path in (ROOT / "schemas").rglob("*.py") for name in imported(path)}
    assert "pandera" in names and "zsheet" not in names


def test_the_main_job_loads_nothing_that_only_pictures_and_clusters_need(tmp_path):
    line = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "zsheet",
        "run",
        SAMPLES / "design.xlsx",
        "-o",
        tmp_path / "o.xlsx",
    ]
    log = subprocess.run(line, capture_output=True, encoding="utf-8", check=True).stderr
    loaded = {each.rpartition("|")[2].strip() for each in log.splitlines()}
    assert "xlsxturbo" in loaded
    assert not loaded & {
        "zsheet.report",
        "distributed",
        "skrf",
        "scipy.optimize",
        "matplotlib",
        "openpyxl",
        "hypothesis.core",
    }

import doctest
import pkgutil
import re
import runpy
import shlex
import shutil
from importlib import import_module

import pandas as pd
import pytest

import zsheet
from support import ROOT, SAMPLES, quick_command


@pytest.mark.parametrize("topic", ["column", "message"])
def test_the_references_are_current(topic):
    generate = runpy.run_path(str(ROOT / "docs" / "generate.py"))
    written = (ROOT / "docs" / f"{topic}s.md").read_text(encoding="utf-8")
    assert written == generate[f"{topic}_reference"]()


@pytest.mark.parametrize("page", ["architecture.md", "developing.md"])
def test_the_files_that_a_page_names_exist(page):
    names = re.findall(r"`([\w/]+(?:/|\.py))`", (ROOT / "docs" / page).read_text(encoding="utf-8"))
    assert len(names) > 10
    for name in names:
        in_package = (ROOT / "batch" / "zsheet").rglob(name)
        assert (ROOT / name).exists() or any(in_package), name


def test_the_examples_in_docstrings_hold():
    modules = (
        import_module(each.name) for each in pkgutil.walk_packages(zsheet.__path__, "zsheet.")
    )
    outcomes = [doctest.testmod(module) for module in modules]
    assert sum(each.attempted for each in outcomes) > 0
    assert not any(each.failed for each in outcomes)


@pytest.mark.parametrize(
    "name", sorted(path.stem for path in SAMPLES.glob("*.csv") if "." not in path.stem)
)
def test_a_sample_is_the_same_in_csv_and_xlsx(name):
    from_csv, from_xlsx = (zsheet.run(SAMPLES / f"{name}{suffix}") for suffix in (".csv", ".xlsx"))
    one, other = (
        next(iter(result.values())).loc[:, "row_status":] for result in (from_csv, from_xlsx)
    )
    pd.testing.assert_frame_equal(one, other)
    assert (one.row_status == "error").any() == (name == "mistakes")


def blocks(language):
    paths = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    text = "".join(path.read_text(encoding="utf-8") for path in paths)
    found = re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    return list(dict.fromkeys(found))


@pytest.fixture
def beside_the_samples(tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / SAMPLES.name)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("block", blocks("console"), ids=lambda block: block.splitlines()[0])
def test_the_commands_in_the_docs_work(block, beside_the_samples):
    for line in re.findall(r"^\$ zsheet (.*)", block, re.MULTILINE):
        assert quick_command(*shlex.split(line)).exit_code == 0, line


@pytest.mark.parametrize("block", blocks("python"), ids=lambda block: block.splitlines()[-1])
def test_the_python_in_the_docs_works(block, beside_the_samples, capsys):
    exec(block, {})
    assert "ok" in capsys.readouterr().out

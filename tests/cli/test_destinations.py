"""Destinations that cannot be written, and disks that take no more."""

import contextlib
import errno
import io
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd
import pytest
from lxml import etree

import zsheet
from support import SAMPLES, quick_command, refused, says, sheet
from zsheet.cli import app
from zsheet.core.chunked_table import TemporaryStore
from zsheet.engine import executors
from zsheet.io.write import whole_files
from zsheet.io.write.whole_files import all_or_nothing, write_whole
from zsheet.messages import writing

PAD = sheet({"id": "pad", "Rg": 50, "RL": 50, "dB": 6})
DISK_FAULTS = [
    (errno.ENOSPC, writing.DISK_FULL),
    (errno.EDQUOT, writing.OVER_QUOTA),
    (errno.EROFS, writing.DISK_READ_ONLY),
    (errno.EFBIG, writing.OVER_SIZE_LIMIT),
]
FULL = writing.DISK_FULL(otherwise=writing.WRITE_ELSEWHERE)
TOO_LARGE = writing.OVER_SIZE_LIMIT(otherwise=writing.WRITE_ELSEWHERE)


def in_scratch(reason):
    reason = reason(otherwise=writing.SET_TMPDIR)
    return writing.IN_TEMPORARY_FOLDER(folder="scratch", reason=reason)


def tree(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture
def unsolved(tmp_path, monkeypatch):
    """Work in a folder of inputs and obstacles, where solving fails and nothing may change."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delattr(executors, "solve_task")
    PAD.to_excel("in.xlsx", index=False)
    for name in ("in.csv", "a.parts.csv", "a.lcsc.csv", "a.alternatives.csv", "page.html"):
        PAD.to_csv(name, index=False)
    Path("b.bom.csv").write_text("value\n150R\n")
    Path("loads.csv").write_text("id,Rg,frequency,load file\nwhip,50,7 MHz,whip.s2p\n")
    Path("whip.s2p").write_text("measured")
    for name in ("d.html", "d.problems.csv", "in.filled.xlsx", "in.filled.csv", "decks/pad.cir"):
        Path(name).mkdir(parents=True)
    before = tree(tmp_path)
    yield
    assert tree(tmp_path) == before


@pytest.mark.parametrize(
    ("line", "code", "names"),
    [
        (
            "run in.csv -o missing/o.csv --spice new/decks",
            "output-folder-missing",
            {"folder": "missing"},
        ),
        ("run in.csv -o d.csv", "output-is-folder", {"path": "d.problems.csv"}),
        ("run a.parts.csv -o a.csv", "output-is-input", {"path": "a.parts.csv"}),
        (
            "run a.alternatives.csv -o a.csv --alternatives",
            "output-is-input",
            {"path": "a.alternatives.csv"},
        ),
        ("run a.lcsc.csv -o a.xlsx --bom-format lcsc", "output-is-input", {"path": "a.lcsc.csv"}),
        ("run in.csv -o b.csv --stock b.bom.csv", "output-is-input", {"path": "b.bom.csv"}),
        ("run page.html --report page.html", "output-is-input", {"path": "page.html"}),
        ("run loads.csv --touchstone .", "output-is-input", {"path": "whip.s2p"}),
        ("run in.csv --report missing/r.html", "output-folder-missing", {"folder": "missing"}),
        ("run in.csv -o - --report d.html", "output-is-folder", {"path": "d.html"}),
        ("run in.csv --spice in.csv", "output-folder-is-file", {"folder": "in.csv"}),
        ("run in.csv --touchstone in.xlsx/sub", "output-folder-is-file", {"folder": "in.xlsx"}),
        ("run in.csv --spice decks", "output-is-folder", {"path": Path("decks/pad.cir")}),
        ("run in.csv -o o.csv --spice o.bom.csv", "output-file-and-folder", {}),
        ("run in.csv --report r.html --touchstone r.html/sub", "output-file-and-folder", {}),
        (f"run in.csv -o {'n' * 250}.csv", "not-written", {}),
        ("fill in.xlsx", "output-is-folder", {"path": "in.filled.xlsx"}),
        ("fill in.csv", "output-is-folder", {"path": "in.filled.csv"}),
        ("fill in.xlsx -o o.xlsm", "fill-wrong-suffix", {"suffix": ".xlsx"}),
        ("fill in.csv -o o.pdf", "output-format-unknown", {}),
        ("fill in.xlsx -o in.xlsx", "output-is-input", {"path": "in.xlsx"}),
        (
            "fill in.xlsx -o o.xlsx --report missing/r.html",
            "output-folder-missing",
            {"folder": "missing"},
        ),
        (
            "fill in.xlsx -o a.xlsx --bom-format lcsc --spice a.lcsc.csv",
            "output-file-and-folder",
            {},
        ),
    ],
    ids=lambda each: each[:50] if isinstance(each, str) else "",
)
def test_a_bad_destination_is_refused_before_solving(line, code, names, unsolved):
    with refused(code, **names):
        quick_command(*line.split())


@pytest.mark.parametrize(
    ("options", "code"),
    [({"report": "d.html"}, "output-is-folder"), ({"spice": "in.csv"}, "output-folder-is-file")],
)
def test_python_refuses_a_bad_destination_before_solving(options, code, unsolved):
    with refused(code):
        zsheet.run(PAD, **options)


@pytest.mark.parametrize(("number", "said"), DISK_FAULTS)
def test_a_disk_that_takes_nothing_is_named_before_solving(number, said, unsolved, monkeypatch):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(whole_files._DraftFile, "write", fail)
    lines = {"run in.csv": "not-written", "run in.csv -o - --spice new": "folder-not-writable"}
    for line, code in lines.items():
        with refused(code, reason=said(otherwise=writing.WRITE_ELSEWHERE)):
            quick_command(*line.split())


def test_the_report_and_the_output_may_go_in_a_new_folder_of_decks(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    PAD.to_csv("in.csv", index=False)
    line = "run in.csv -o new/o.xlsx --report new/r.html --spice new"
    for _ in range(2):
        assert quick_command(*line.split()).exit_code == 0
    assert {"o.xlsx", "r.html", "pad.cir"} <= {path.name for path in Path("new").iterdir()}
    assert not list(Path("new").glob(".*"))


def test_save_never_overwrites_a_load_file(tmp_path):
    (tmp_path / "in.csv").write_text("Rg,frequency,load file\n50,7 MHz,whip.csv\n")
    (tmp_path / "whip.csv").write_text("measured")
    with refused("output-is-input"):
        zsheet.run(tmp_path / "in.csv").save(tmp_path / "whip.csv")
    assert (tmp_path / "whip.csv").read_text() == "measured"


def test_a_sheet_named_like_the_order_keeps_a_file_of_its_own(tmp_path):
    with pd.ExcelWriter(tmp_path / "in.xlsx") as book:
        PAD.to_excel(book, sheet_name="design", index=False)
        sheet({"note": "mine"}).to_excel(book, sheet_name="LCSC!", index=False)
    zsheet.run(tmp_path / "in.xlsx", bom_format="lcsc").save(tmp_path / "o.csv")
    assert "mine" in (tmp_path / "o.lcsc-input.csv").read_text()


def test_one_name_is_not_given_to_two_files(tmp_path):
    writers = {tmp_path / "a": lambda file: file.write(b"new")}
    with refused("output-written-twice"), all_or_nothing():
        write_whole(writers, [])
        write_whole(writers, [])
    assert tree(tmp_path) == {}


@pytest.mark.parametrize("has_hard_links", [True, False])
def test_a_rename_that_fails_takes_back_the_others(has_hard_links, tmp_path, monkeypatch):
    replace = Path.replace
    faults = [PermissionError(errno.EACCES, "held open")]

    def fail_once_on_c(draft, path):
        if path.name == "c" and faults:
            raise faults.pop()
        return replace(draft, path)

    def refuse(*_):
        raise PermissionError

    (tmp_path / "a").write_text("earlier")
    (tmp_path / "c").write_text("earlier")
    before = tree(tmp_path)
    monkeypatch.setattr(Path, "replace", fail_once_on_c)
    if not has_hard_links:
        monkeypatch.setattr(Path, "hardlink_to", refuse)
    writers = {tmp_path / name: lambda file: file.write(b"new") for name in "abc"}
    with refused("not-written", path=tmp_path / "c", reason=writing.FILE_LOCKED):
        write_whole(writers, [])
    assert tree(tmp_path) == before
    write_whole(writers, [])
    assert tree(tmp_path) == dict.fromkeys(writers, b"new")


class Panic(BaseException):
    """What a panic in Rust is to Python."""


@pytest.mark.parametrize(
    "fault",
    [
        Panic(f'Os {{ code: 28, kind: StorageFull, message: "{os.strerror(errno.ENOSPC)}" }}'),
        etree.SerialisationError("IO_ENOSPC"),
        OSError(errno.ENOSPC, "full"),
    ],
)
def test_a_librarys_full_temporary_folder_is_named(fault, tmp_path, monkeypatch):
    def write(_):
        raise fault

    monkeypatch.setenv("TMPDIR", "scratch")
    with refused("not-written", reason=in_scratch(writing.DISK_FULL)):
        write_whole({tmp_path / "a": write}, [])
    assert tree(tmp_path) == {}


@pytest.mark.parametrize(("number", "said"), DISK_FAULTS)
def test_a_temporary_folder_that_takes_no_rows_is_named(number, said, monkeypatch):
    class Full(io.BytesIO):
        def write(self, _):
            raise OSError(number, os.strerror(number))

    monkeypatch.setattr(tempfile, "tempdir", "scratch")
    monkeypatch.setattr(tempfile, "TemporaryFile", Full)
    with refused("rows-not-kept", reason=in_scratch(said)):
        TemporaryStore().store("rows")


@pytest.mark.parametrize("suffix", [".xlsx", ".parquet", ".csv"])
def test_a_real_file_size_limit_is_named_in_every_format(suffix, tmp_path):
    resource = pytest.importorskip("resource")
    result = zsheet.run(PAD)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with refused("not-written", reason=TOO_LARGE):
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
        try:
            result.save(tmp_path / f"out{suffix}")
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert tree(tmp_path) == {}


def print_to_nearly_full_file(folder, arguments, unbuffered, stderr=subprocess.PIPE):
    """Run a command whose standard output has room for five more bytes."""
    resource = pytest.importorskip("resource")
    limit_bytes = 10_000_000
    with (folder / "printed").open("wb") as printed:
        printed.seek(limit_bytes - 5)
        return subprocess.run(
            [sys.executable, "-m", "zsheet", *map(str, arguments)],
            stdout=printed,
            stderr=stderr,
            encoding="utf-8",
            cwd=folder,
            env=os.environ | {"PYTHONUNBUFFERED": unbuffered},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit_bytes,) * 2),
        )


@pytest.mark.parametrize("arguments", [["run", SAMPLES / "design.csv", "-o", "-"], ["--version"]])
def test_a_short_write_to_unbuffered_standard_output_is_status_2(arguments, tmp_path):
    done = print_to_nearly_full_file(tmp_path, arguments, "1")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert says(done.stderr, "stream-cut-short", stream=writing.STANDARD_OUTPUT, reason=TOO_LARGE)


def test_the_status_is_2_even_if_the_reason_cannot_be_printed(tmp_path):
    done = print_to_nearly_full_file(tmp_path, ["--version"], "", stderr=subprocess.STDOUT)
    assert done.returncode == 2


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no device that is always full")
@pytest.mark.parametrize("line", ["run in.csv", "run in.csv -o -", "check in.csv", "fill in.csv"])
def test_every_command_notices_a_full_standard_output(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    PAD.to_csv("in.csv", index=False)
    with (
        Path("/dev/full").open("w", encoding="utf-8") as full,
        contextlib.redirect_stdout(full),
        refused("stream-cut-short", stream=writing.STANDARD_OUTPUT, reason=FULL),
    ):
        app(line.split())

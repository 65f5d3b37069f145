"""Signals, each sent at a known point to a process that the test started, or to the test's own."""

import contextlib
import os
import signal
import subprocess
import sys
import textwrap
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import pytest
import xlsxturbo

import zsheet
from support import SAMPLES, quick_command, sheet
from zsheet.engine import executors, open_book
from zsheet.engine.chunks import solve_task
from zsheet.engine.workers import open_workers
from zsheet.io.fill.workbook import Workbook
from zsheet.io.write import parquet, save, template
from zsheet.report import files as report_files

pytestmark = pytest.mark.skipif(os.name != "posix", reason="these signals are POSIX's")

PAD = sheet({"id": "pad", "Rg": 50, "RL": 50, "dB": 6})
SIGNAL_NAMES = ("SIGINT", "SIGTERM", "SIGHUP")
# Whoever runs the tests may be ignoring a signal, as a shell's background job does.
PRELUDE = """
import os, signal, sys
from pathlib import Path
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGTERM, signal.SIG_DFL)
signal.signal(signal.SIGHUP, signal.SIG_DFL)
from zsheet.cli import main
from zsheet.core.stopping import end_process_on_signals
from zsheet.io.write.whole_files import write_whole
"""


@pytest.fixture(autouse=True)
def usual_ctrl_c():
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, earlier)


def run_script(folder, script, *arguments):
    """Return a script's status and errors, once it and all that it started have ended.

    `folder` is its temporary folder too.
    """
    line = [sys.executable, "-c", PRELUDE + textwrap.dedent(script), *map(str, arguments)]
    environment = os.environ | {"TMPDIR": str(folder)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(
        line, cwd=folder, env=environment, start_new_session=True, **pipes
    ) as child:
        try:
            # Its workers hold these pipes too, so one that lives on is a timeout.
            _, errors = child.communicate(timeout=120)
        except subprocess.TimeoutExpired:
            os.killpg(child.pid, signal.SIGKILL)
            raise
    return child.returncode, errors


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def status_after(name):
    return 130 if name == "SIGINT" else -getattr(signal, name)


def test_ctrl_c_inside_the_workbook_writer_leaves_everything_as_it_was(tmp_path):
    script = """
        import pandas as pd, xlsxturbo
        class Cell:
            def __str__(self):
                signal.raise_signal(signal.SIGINT)
                Path("went on").touch()
                return ""
        write = xlsxturbo.dfs_to_xlsx
        last = (pd.DataFrame({"a": [Cell()]}), "last", {})
        xlsxturbo.dfs_to_xlsx = lambda sheets, file, **keywords: write([*sheets, last], file)
        main()
    """
    (tmp_path / "out.xlsx").write_text("earlier")
    (tmp_path / "out.html").write_text("earlier")
    outputs = ("-o", "out.xlsx", "--report", "out.html", "--spice", "new/decks")
    assert run_script(tmp_path, script, "run", SAMPLES / "design.csv", *outputs) == (130, "")
    assert contents(tmp_path) == {"out.xlsx": b"earlier", "out.html": b"earlier"}


def test_save_raises_the_ctrl_c_that_the_workbook_writer_swallows(tmp_path, monkeypatch):
    class Cell:
        def __str__(self):
            signal.raise_signal(signal.SIGINT)
            return ""

    write = xlsxturbo.dfs_to_xlsx
    last = (pd.DataFrame({"a": [Cell()]}), "last", {})
    monkeypatch.setattr(xlsxturbo, "dfs_to_xlsx", lambda sheets, file, **_: write([last], file))
    result = zsheet.run(PAD)
    with pytest.raises(KeyboardInterrupt):
        result.save(tmp_path / "out.xlsx")
    assert contents(tmp_path) == {}
    assert result.save(tmp_path / "next.csv")[0].exists()


def swallow_ctrl_c_in(monkeypatch, owner, name):
    """Make a function meet Ctrl-C and go on, as a library with a bare `except` does."""
    function = getattr(owner, name)

    def swallowing(*arguments, **keywords):
        with contextlib.suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
        return function(*arguments, **keywords)

    monkeypatch.setattr(owner, name, swallowing)


@pytest.mark.parametrize(
    ("owner", "name"),
    [(open_book, "read_workbook"), (executors, "solve_task"), (report_files, "report_page")],
)
def test_run_raises_a_ctrl_c_swallowed_at_any_stage(owner, name, tmp_path, monkeypatch):
    PAD.to_excel(tmp_path / "in.xlsx", index=False)
    swallow_ctrl_c_in(monkeypatch, owner, name)
    with pytest.raises(KeyboardInterrupt):
        zsheet.run(tmp_path / "in.xlsx", report=tmp_path / "out.html", spice=tmp_path / "decks")
    assert list(contents(tmp_path)) == ["in.xlsx"]


@pytest.mark.parametrize(
    ("owner", "name", "line"),
    [
        (save, "write_csv", "run in.xlsx -o out.csv"),
        (parquet, "write_parquet", "run in.xlsx -o out.parquet"),
        (Workbook, "write", "fill in.xlsx --touchstone networks"),
        (template, "write_csv", "template design line -o out.csv"),
    ],
)
def test_no_command_writes_after_a_swallowed_ctrl_c(owner, name, line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    PAD.to_excel("in.xlsx", index=False)
    swallow_ctrl_c_in(monkeypatch, owner, name)
    assert quick_command(*line.split()).exit_code == 130
    assert list(contents(tmp_path)) == ["in.xlsx"]


def test_a_ctrl_c_that_python_drops_is_raised_and_not_reported_as_ignored(monkeypatch):
    class Dying:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)

    def solve_after_a_finaliser(task):
        Dying()
        return solve_task(task)

    reported = []
    monkeypatch.setattr(sys, "unraisablehook", reported.append)
    monkeypatch.setattr(executors, "solve_task", solve_after_a_finaliser)
    with pytest.raises(KeyboardInterrupt):
        zsheet.run(PAD)
    assert (reported, sys.unraisablehook) == ([], reported.append)


def test_a_ctrl_c_that_a_library_makes_into_an_error_is_still_ctrl_c(monkeypatch):
    def fail(_):
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise zsheet.ZsheetError("it is damaged") from None

    monkeypatch.setattr(open_book, "read_workbook", fail)
    with pytest.raises(KeyboardInterrupt):
        zsheet.run(SAMPLES / "design.xlsx")


@pytest.mark.parametrize(("name", "renames"), [("SIGINT", 1), ("SIGTERM", 2), ("SIGHUP", 3)])
def test_a_signal_between_renames_puts_the_earlier_files_back(name, renames, tmp_path):
    script = f"""
        end_process_on_signals()
        replace = os.replace
        done = []
        def replace_and_signal(*paths):
            replace(*paths)
            done.append(paths)
            if len(done) == {renames}:
                signal.raise_signal(signal.{name})
        os.replace = replace_and_signal
        write_whole({{Path(each): lambda file: file.write(b"new") for each in "abc"}}, [])
    """
    (tmp_path / "a").write_text("earlier")
    (tmp_path / "c").write_text("earlier")
    assert run_script(tmp_path, script) == (status_after(name), "")
    assert contents(tmp_path) == {"a": b"earlier", "c": b"earlier"}


def test_ctrl_c_between_the_renames_of_save_puts_the_earlier_files_back(tmp_path, monkeypatch):
    def replace_and_signal(draft, path):
        os.replace(draft, path)  # noqa: PTH105
        signal.raise_signal(signal.SIGINT)

    (tmp_path / "out.csv").write_text("earlier")
    result = zsheet.run(PAD)
    monkeypatch.setattr(Path, "replace", replace_and_signal)
    with pytest.raises(KeyboardInterrupt):
        result.save(tmp_path / "out.csv")
    assert contents(tmp_path) == {"out.csv": b"earlier"}


def test_a_signal_does_not_wait_for_native_code(tmp_path):
    script = """
        import ctypes
        end_process_on_signals()
        def write(file):
            # This C call sends the signal, then reads a pipe that only this process's end closes.
            reading, _ = os.pipe()
            os.dup2(reading, 0)
            ctypes.CDLL(None).system(f"kill -TERM {os.getpid()}; cat".encode())
        write_whole({Path("a"): write}, [])
    """
    assert run_script(tmp_path, script) == (-signal.SIGTERM, "")
    assert contents(tmp_path) == {}


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_python_script_that_is_ended_leaves_no_temporary_file(name, tmp_path):
    script = f"write_whole({{Path('a'): lambda _: signal.raise_signal(signal.{name})}}, [])"
    assert run_script(tmp_path, script) == (status_after(name), "")
    assert contents(tmp_path) == {}


@pytest.mark.parametrize("start", ["end_process_on_signals()", ""])
def test_an_ignored_sighup_stays_ignored(start, tmp_path):
    script = f"""
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        {start}
        write_whole({{Path("a"): lambda _: signal.raise_signal(signal.SIGHUP)}}, [])
    """
    assert run_script(tmp_path, script) == (0, "")
    assert contents(tmp_path) == {"a": b""}


def test_a_template_that_is_ended_leaves_nothing_in_the_temporary_folder(tmp_path):
    script = """
        from openpyxl.worksheet._writer import WorksheetWriter
        WorksheetWriter.write_rows = lambda _: signal.raise_signal(signal.SIGTERM)
        main()
    """
    assert run_script(tmp_path, script, "template") == (-signal.SIGTERM, "")
    assert contents(tmp_path) == {}


@pytest.mark.parametrize(
    ("name", "send"), [("SIGINT", "os.killpg"), ("SIGTERM", "os.kill"), ("SIGKILL", "os.kill")]
)
def test_no_worker_outlives_a_signal(name, send, tmp_path):
    script = f"""
        import time
        from zsheet.engine.workers import open_workers
        end_process_on_signals()
        with open_workers(2) as workers:
            workers.submit(os.getpid).result()
            workers.submit(time.sleep, 1000)
            {send}(os.getpid(), signal.{name})
            time.sleep(1000)
    """
    assert run_script(tmp_path, script) == (status_after(name), "")


def test_a_worker_that_is_starting_ignores_ctrl_c(tmp_path):
    script = """
        import multiprocessing
        from zsheet.engine.workers import open_workers
        with open_workers(1) as workers:
            answer = workers.submit(abs, -7)
            os.kill(multiprocessing.active_children()[0].pid, signal.SIGINT)
            sys.exit(answer.result())
    """
    assert run_script(tmp_path, script) == (7, "")


def test_an_exception_in_the_parent_ends_a_busy_worker():
    with pytest.raises(KeyboardInterrupt), open_workers(1) as workers:
        pid = workers.submit(os.getpid).result()
        workers.submit(signal.pause)
        raise KeyboardInterrupt
    with pytest.raises(ProcessLookupError):
        os.kill(pid, 0)


def test_a_worker_hands_back_its_error_and_its_end_is_noticed():
    with open_workers(1) as workers:
        with pytest.raises(ValueError, match="invalid literal"):
            workers.submit(int, "x").result()
        with pytest.raises(BrokenExecutor):
            workers.submit(os._exit, 1).result()


def test_a_callers_handlers_are_called_and_left_in_place(tmp_path, monkeypatch):
    seen = []
    signal.signal(signal.SIGINT, lambda number, _: seen.append(number))
    numbers = [getattr(signal, name) for name in SIGNAL_NAMES]
    handlers = list(map(signal.getsignal, numbers))
    swallow_ctrl_c_in(monkeypatch, executors, "solve_task")
    zsheet.run(PAD).save(tmp_path / "out.csv")
    with pytest.raises(zsheet.ZsheetError):
        zsheet.run(tmp_path / "missing.csv")
    assert seen == [signal.SIGINT]
    assert list(map(signal.getsignal, numbers)) == handlers
    assert pd.read_csv(tmp_path / "out.csv").r1_ohm.tolist() == [150]


def test_other_threads_can_run_and_save(tmp_path):
    def run_and_save(name):
        return zsheet.run(PAD, report=tmp_path / f"{name}.html").save(tmp_path / f"{name}.xlsx")

    with ThreadPoolExecutor(2) as threads:
        list(threads.map(run_and_save, "ab"))
    assert sorted(contents(tmp_path)) == ["a.html", "a.xlsx", "b.html", "b.xlsx"]


def test_a_system_without_sighup_or_signal_masks_can_run(tmp_path):
    script = """
        import importlib
        from zsheet.core import stopping
        from zsheet.engine.workers import open_workers
        from multiprocessing import resource_tracker
        resource_tracker.ensure_running()
        del signal.SIGHUP, signal.pthread_sigmask
        importlib.reload(stopping).end_process_on_signals()
        with open_workers(1) as workers:
            answer = workers.submit(bytes, 2).result()
        write_whole({Path("a"): lambda file: file.write(answer)}, [])
    """
    assert run_script(tmp_path, script) == (0, "")
    assert contents(tmp_path) == {"a": b"\0\0"}

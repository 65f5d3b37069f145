"""Chunks, workers and clusters change no byte of the output."""

import datetime
import decimal
import io
import socket
import sys
import threading
import time
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import zsheet
from pad_study import common_pads
from support import SAMPLES, command, quick_command, refused, says
from workloads import matches, mixed, rows_of
from zsheet import limits
from zsheet.core import progress
from zsheet.engine import chunks, executors
from zsheet.engine.open_book import read_book
from zsheet.io.read import csv, parquet, source
from zsheet.messages import running
from zsheet.options import Options
from zsheet.order import cuts, totals


def texts_by_name(paths):
    return {path.name: path.read_text(encoding="utf-8") for path in paths}


def written(folder, path, *options):
    """Run a file into a new folder, and return the text of every file written, by name."""
    folder.mkdir()
    quick_command("run", path, "-o", folder / "out.csv", *options)
    return texts_by_name(folder.iterdir())


@pytest.fixture
def silent_address():
    """Yield the address of a port of our own, on which nothing listens."""
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        yield f"tcp://127.0.0.1:{silent.getsockname()[1]}"


@pytest.fixture
def varied(tmp_path):
    """Return a file whose chunks differ in their columns.

    It has random rows, then every network, a measured load and bad rows.
    """
    load = {"Rg": 50, "load file": SAMPLES / "measured" / "dipole.s1p", "frequency": "14.1 MHz"}
    odd = pd.DataFrame([load, load | {"load file": "none.s1p"}, {"Rg": "fifty", "RL": 50}])
    networks = pd.read_csv(SAMPLES / "networks.csv", dtype="str")
    frame = pd.concat([mixed(0, 60), mixed(0, 60)[:20], networks, odd])
    frame.to_csv(tmp_path / "in.csv", index=False)
    return tmp_path / "in.csv"


def test_chunk_size_changes_nothing(varied, tmp_path, monkeypatch):
    options = ("--monte-carlo", 50, "--bom-format", "kicad", "--pairs", "--power", "0.1")
    whole = written(tmp_path / "whole", varied, *options)
    monkeypatch.setattr(chunks, "CHUNK_ROWS", 13)
    monkeypatch.setattr(cuts, "CUTS_AT_ONCE", 6)
    monkeypatch.setattr(totals, "MAX_UNMERGED_USERS", 20)
    assert written(tmp_path / "chunked", varied, *options) == whole
    added = ("bom", "cuts", "steps", "problems", "kicad")
    assert {f"out.{name}.csv" for name in added} < whole.keys()


@pytest.mark.parametrize("kind", ["line", "resonator", "transient", "tdr", "twoport", "coupled"])
def test_chunk_size_changes_nothing_on_a_calculator_sheet(kind, tmp_path, monkeypatch):
    whole = written(tmp_path / "whole", SAMPLES / f"{kind}.csv")
    monkeypatch.setattr(chunks, "CHUNK_ROWS", 2)
    assert written(tmp_path / "chunked", SAMPLES / f"{kind}.csv") == whole


def long_sheets():
    """Return sheets by kind, each long enough for numpy to reuse its temporary arrays."""
    size = 17_000
    random = np.random.default_rng(4)
    values = 0.4 * (random.normal(size=(4, size)) + 1j * random.normal(size=(4, size)))
    changes = {"delta L": values[1] / 4, "delta g": values[2] / 4}
    line = {"RL": 100 + 50 * values[0], "frequency": 1e8, "line type": "RG-58", "power": 1}
    parameters = dict(zip(("p11", "p12", "p21", "p22"), values, strict=True))
    return {
        "design": matches(4, size, "shunt-stub", "RG-58").assign(**changes),
        "line": pd.DataFrame(line | {"length": 10 * np.abs(values[3])}),
        "twoport": pd.DataFrame({"form": "S"} | parameters),
    }


@pytest.mark.parametrize("kind", ["design", "line", "twoport"])
def test_chunk_size_changes_no_last_digit_of_long_arrays(kind, monkeypatch):
    frame = long_sheets()[kind]
    whole = zsheet.run(frame, kind)[kind]
    monkeypatch.setattr(chunks, "CHUNK_ROWS", 6000)
    pd.testing.assert_frame_equal(zsheet.run(frame, kind)[kind], whole, check_exact=True)


def test_a_row_that_is_alone_in_its_chunk_gives_the_same(monkeypatch):
    row = {
        "Rg": "600-j200",
        "RL": "600-j200",
        "frequency": 1e3,
        "voltage ratio": "3∠20°",
        "network": "image-t",
    }
    frame = pd.DataFrame([row, row])
    options = {"power": 0.1, "pairs": True, "series": "E96"}
    whole = zsheet.run(frame, **options)["parts"]
    monkeypatch.setattr(chunks, "CHUNK_ROWS", 1)
    pd.testing.assert_frame_equal(zsheet.run(frame, **options)["parts"], whole, check_exact=True)


def test_frames_keep_their_types_and_index_and_the_bom_counts_across_chunks(monkeypatch):
    frame = pd.concat([pd.DataFrame({"Rg": [50] * 260, "RL": 50, "dB": 6}), mixed(1, 20)])
    whole = zsheet.run(frame)
    monkeypatch.setattr(chunks, "CHUNK_ROWS", 90)
    chunked = zsheet.run(frame)
    assert list(chunked) == list(whole)
    assert chunked["design"].index.equals(frame.index)
    for name in whole:
        pd.testing.assert_frame_equal(chunked[name], whole[name], check_exact=True)
    assert chunked["bom"].used_by.str.contains(r"row 201 and 6\d more$").sum() == 2


def test_a_long_csv_is_read_in_chunks_as_it_is_whole(tmp_path, monkeypatch):
    rows = [f"p{number};50;75;{10 + number % 9}" for number in range(700)]
    # Only a late chunk shows the decimal mark, and that there is a column with no header.
    rows[5] = "z;1.000;1.000;6"
    rows[150] = "# a comment"
    rows[298] = '"two\nlines";50;50;3'
    rows[410] = "x;50;50;3;;stray"
    rows[590] = "y;50;50;6,5"
    above = ["Pads", "", "id;Rg;RL;dB", ";Ω;Ω;dB"]
    below = ["", "Checked on the bench last week", *[";;;"] * 400]
    lines = [*above, *rows, *below]
    (tmp_path / "in.csv").write_text("\n".join(lines), encoding="utf-8")
    whole = written(tmp_path / "whole", tmp_path / "in.csv")
    monkeypatch.setattr(csv, "CHUNK_ROWS", 150)
    assert written(tmp_path / "chunked", tmp_path / "in.csv") == whole
    assert "more-cells-than-headers" in whole["out.problems.csv"]
    assert "706;Checked" in whole["out.remarks.csv"]


def test_a_late_block_may_show_the_encoding(tmp_path, monkeypatch):
    monkeypatch.setattr(source, "BLOCK_CHARACTERS", 100)
    text = "id,Rg,RL\r\n" + "a,50,75\r\n" * 1000 + "año,50,75\r\n\x1a"
    (tmp_path / "in.csv").write_bytes(text.encode("cp1252"))
    assert zsheet.run(tmp_path / "in.csv")["design"].id.tolist() == ["a"] * 1000 + ["año"]


def test_a_report_and_exported_files_are_the_same_from_chunks_and_workers(
    varied, tmp_path, monkeypatch
):
    def extras(name, *options):
        folder = tmp_path / name
        report = ("--report", folder / "page.html", "--report-rows", "n3,70-75,83")
        exports = ("--spice", folder, "--touchstone", folder)
        return written(folder, varied, *report, *exports, *options)

    whole = extras("whole")
    monkeypatch.setattr(chunks, "CHUNK_ROWS", 30)
    assert extras("chunked", "--workers", 2) == whole
    assert whole["page.html"].count("<section") == 9


def test_parquet_in_and_out(tmp_path, monkeypatch):
    monkeypatch.setattr(parquet, "CHUNK_ROWS", 17)
    monkeypatch.setattr(chunks, "CHUNK_ROWS", 25)
    frame = mixed(2, 60).sort_values("network", ignore_index=True)
    frame["qty"] = pd.array([2] * 59 + [None], dtype="Int32")
    frame.astype({"line type": "category"}).to_parquet(tmp_path / "in.parquet")
    assert quick_command("run", tmp_path / "in.parquet").exit_code == 0
    expected = zsheet.run(frame)
    for name, file in (("design", "in.designed.parquet"), ("parts", "in.designed.parts.parquet")):
        pd.testing.assert_frame_equal(
            pd.read_parquet(tmp_path / file), expected[name], check_dtype=False
        )
    assert pq.ParquetFile(tmp_path / "in.designed.parquet").num_row_groups == 3
    again = zsheet.run(tmp_path / "in.designed.parquet")["design"]
    assert list(again) == list(expected["design"])
    assert again.built_circuit.equals(expected["design"].built_circuit)


def test_parquet_takes_mixed_cells_and_repeated_headers_and_a_damaged_file_is_refused(tmp_path):
    frame = pd.DataFrame(
        [[50, 50, 6, "a", 1], ["4k7", "4k7", 6, None, 2]], columns=["Rg", "RL", "dB", "x", "x"]
    )
    zsheet.run(frame).save(tmp_path / "out.parquet")
    back = pd.read_parquet(tmp_path / "out.parquet")
    assert back.Rg.tolist() == ["50", "4k7"]
    assert back["x (2)"].tolist() == [1, 2]
    (tmp_path / "cut.parquet").write_bytes((tmp_path / "out.parquet").read_bytes()[:900])
    with refused("parquet-damaged"):
        zsheet.run(tmp_path / "cut.parquet")


@pytest.mark.parametrize("suffix", [".parquet", ".csv", ".xlsx"])
def test_parquet_columns_of_any_type_pass_through_whatever_the_chunks(
    suffix, tmp_path, monkeypatch
):
    day = datetime.date(2026, 3, 1)
    loss = decimal.Decimal("6.50")
    columns = [[50, 50], [50, 50], [loss, loss], [day, None], [[2], [None]], ["a", "b"], [1, None]]
    names = ["Rg", "RL", "dB", "due", "list", "x", "x"]
    table = pa.Table.from_arrays([pa.array(column) for column in columns], names)
    pq.write_table(table, tmp_path / "in.parquet")
    monkeypatch.setattr(parquet, "CHUNK_ROWS", 1)
    output = tmp_path / f"out{suffix}"
    quick_command("run", tmp_path / "in.parquet", "-o", output)
    readers = {
        ".parquet": pd.read_parquet,
        ".csv": pd.read_csv,
        ".xlsx": partial(pd.read_excel, engine="openpyxl"),
    }
    back = readers[suffix](output)
    assert back.ideal_loss_db.tolist() == pytest.approx([6.5, 6.5])
    assert back.list.tolist() == ["[2]", "[None]"]
    assert str(back.due[0]).startswith("2026-03-01")
    assert pd.isna(back.due[1])
    if suffix == ".parquet":
        assert back.due[0] == day
        assert back.dB[0] == loss


def test_a_sheet_too_long_for_excel_is_refused_before_it_is_solved(varied, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "EXCEL_ROWS", 50)
    monkeypatch.delattr(chunks, "solve_design")
    with refused("too-long-for-excel"):
        quick_command("run", varied, "-o", tmp_path / "out.xlsx")


def test_an_added_table_too_long_for_excel_continues_on_further_sheets(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "EXCEL_ROWS", 50)
    monkeypatch.setattr(chunks, "CHUNK_ROWS", 15)
    common_pads(0, 40).to_csv(tmp_path / "in.csv", index=False)
    quick_command("run", tmp_path / "in.csv", "-o", tmp_path / "once.xlsx")
    quick_command("run", tmp_path / "once.xlsx", "-o", tmp_path / "twice.xlsx")
    once = pd.read_excel(tmp_path / "once.xlsx", None, engine="openpyxl")
    twice = pd.read_excel(tmp_path / "twice.xlsx", None, engine="openpyxl")
    pages = [once[name] for name in ("Parts", "Parts (continued 2)", "Parts (continued 3)")]
    parts = zsheet.run(tmp_path / "in.csv")["parts"]
    assert pd.concat(pages).value.tolist() == parts.value.tolist()
    assert list(twice) == list(once)
    assert max(len(sheet) for sheet in once.values()) == 49


@pytest.mark.parametrize("quiet_s", [0, 600])
def test_a_terminal_gets_a_progress_bar_for_any_long_run(monkeypatch, quiet_s):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    def solve_once_drawn(task):
        while not quiet_s and not says(terminal.getvalue(), running.SOLVING, "es"):
            time.sleep(0.01)
        return chunks.solve_task(task)

    monkeypatch.setattr(progress, "QUIET_S", quiet_s)
    monkeypatch.setattr(executors, "solve_task", solve_once_drawn)
    monkeypatch.setenv("TERM", "xterm")
    terminal = Terminal()
    monkeypatch.setattr(sys, "stderr", terminal)
    zsheet.run(common_pads(0, 1), language="es")
    assert bool(terminal.getvalue()) == (quiet_s == 0)


def test_slow_rows_make_short_chunks():
    frame = common_pads(0, 3000).assign(network=["pi"] * 2000 + ["decade"] * 900 + ["Best"] * 100)
    plan = chunks.plan_tasks(read_book(frame, Options()).tables, Options(), 1)
    lengths = [len(each[0]) for each in plan]
    assert sum(lengths) == 3000 and lengths[0] > 2000 and lengths[-1] <= 100


def test_switched_rows_are_the_same_together_and_alone(monkeypatch):
    frame = pd.concat([rows_of(0, 3, each) for each in ("decade", "binary")]).assign(power=0.1)
    together = zsheet.run(frame)
    monkeypatch.setattr(chunks, "CHUNK_ROWS", 1)
    for name, alone in zsheet.run(frame).items():
        pd.testing.assert_frame_equal(alone, together[name], check_exact=True)


def test_workers_give_what_one_process_gives(varied, tmp_path):
    (tmp_path / "stock.csv").write_text(
        "value,quantity\n150R,5\n39R,2\n10pF,3\n24nH,1\n", encoding="utf-8"
    )
    options = ("--monte-carlo", 50, "--stock", tmp_path / "stock.csv", "--series", "E24")
    alone = written(tmp_path / "alone", varied, *options)
    done = command("run", varied, "-o", tmp_path / "out.csv", "--workers", 2, *options)
    assert done.returncode == 1
    assert not done.stderr
    assert texts_by_name(tmp_path.glob("out.*")) == alone


def test_options_that_cannot_be_spread_say_so(silent_address):
    done = quick_command("check", SAMPLES / "design.csv", "--workers", 2, "--consolidate")
    assert says(done.output, "consolidate-in-one-process")
    with refused("workers-and-scheduler"):
        zsheet.run(common_pads(0, 1), workers=2, scheduler=silent_address)


@pytest.mark.filterwarnings("ignore")
def test_a_cluster_gives_the_same_even_when_it_loses_a_worker(monkeypatch):
    import distributed
    import psutil

    pads = common_pads(3, 600)
    alone = zsheet.run(pads, monte_carlo=200)
    monkeypatch.setattr(chunks, "CHUNK_ROWS", 50)
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        processes = {
            nanny.worker_address: psutil.Process(nanny.pid) for nanny in cluster.workers.values()
        }
        first_result = threading.Event()
        lost = []

        class Saboteur(distributed.SchedulerPlugin):
            def transition(self, key, start, finish, *args, **keywords):
                if finish == "memory":
                    first_result.set()
                elif finish == "processing" and first_result.is_set() and not lost:
                    lost.append(processes[cluster.scheduler.tasks[key].processing_on.address])
                    lost[0].kill()

        cluster.scheduler.add_plugin(Saboteur())
        spread = zsheet.run(pads, monte_carlo=200, scheduler=cluster.scheduler_address)
    assert len(lost) == 1
    assert np.ptp(alone["design"].yield_pct) > 0
    for name in alone:
        pd.testing.assert_frame_equal(spread[name], alone[name], check_exact=True)


@pytest.mark.filterwarnings("ignore")
def test_a_scheduler_that_is_not_there_is_named(silent_address, monkeypatch):
    monkeypatch.setattr(executors, "CLUSTER_WAIT_S", 0.3)
    with refused("no-scheduler", address=silent_address):
        zsheet.run(common_pads(0, 1), scheduler=silent_address)


@pytest.mark.parametrize("name", ["out.csv", "out.parquet", "out.xlsx"])
def test_a_column_added_to_a_result_is_saved_in_every_format(name, tmp_path):
    result = zsheet.run(common_pads(0, 3))
    result["design"]["checked by"] = "me"
    result.save(tmp_path / name)
    assert zsheet.run(tmp_path / name)["design"]["checked by"].tolist() == ["me"] * 3

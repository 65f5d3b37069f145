"""The short view, in each format, and what becomes of it when it is run or filled again."""

import io
from functools import partial

import openpyxl
import pandas as pd
import pytest
from openpyxl.worksheet.table import Table
from pytest import approx

import zsheet
from support import SAMPLES, quick_command, refused, says, sheet
from zsheet.io.detect.headers import written_result
from zsheet.messages.report import TALLY
from zsheet_schemas.column import LANGUAGES, Layout
from zsheet_schemas.common import ROW_MESSAGE, ROW_STATUS
from zsheet_schemas.kinds import KINDS

SHORT = ("--view", "short")
SPANISH = (*SHORT, "--language", "es")
PADS = sheet({"Rg": 50, "RL": 50, "dB": 6}, {"Rg": 75, "RL": 50, "dB": 2})
read_excel = partial(pd.read_excel, engine="calamine")
READERS = {".xlsx": read_excel, ".csv": pd.read_csv, ".parquet": pd.read_parquet}


def again(verb, source, name, *options):
    target = source.with_name(name + source.suffix)
    assert quick_command(verb, source, "-o", target, *options).exit_code in (0, 1)
    return target


def pads_file(folder, suffix):
    path = folder / f"pads{suffix}"
    (PADS.to_csv if suffix == ".csv" else PADS.to_excel)(path, index=False)
    return path


def test_a_pad_is_answered_in_a_dozen_columns_of_words():
    table = zsheet.run(PADS, view="short")["design"]
    assert list(table)[:4] == ["Rg", "RL", "dB", "Row status"] and len(table.columns) == 3 + 12
    assert table["Row status"].tolist() == ["ok", "error"]
    pad = table.iloc[0]
    assert (pad["Series R to fit (Ω)"], pad["Shunt R to fit (Ω)"]) == ("37.4", "150")
    # With the load open, the input is 150 ∥ 187.4 Ω; with 50 Ω, it is 150 ∥ 74.9 Ω.
    assert pad["Δ1, load open"] == approx((187.4 / 337.4) / (74.9 / 224.9) - 1)


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_every_heading_names_its_own_result(kind):
    for column in kind.results.columns:
        name = column.name.replace("{}", "1")
        for language in LANGUAGES:
            assert written_result(column.heading(language, name), kind) == name
    assert all(column.label for column in kind.results.short)


def test_a_table_that_declares_no_short_list_keeps_every_result():
    layout = Layout("plain", "", (ROW_STATUS, ROW_MESSAGE))
    assert layout.in_short_view(["row_message", "row_status"]) == ["row_status", "row_message"]


@pytest.mark.parametrize(
    "kind", ["design", "line", "resonator", "transient", "tdr", "twoport", "coupled"]
)
def test_a_short_view_of_any_kind_runs_again_into_the_full_one(kind, tmp_path):
    full = zsheet.run(SAMPLES / f"{kind}.csv")[kind]
    short = zsheet.run(SAMPLES / f"{kind}.csv", view="short", language="es")
    assert not [header for header in short[kind] if header in full and "_" in header]
    rerun = zsheet.run(short.save(tmp_path / "out.csv")[0])[kind]
    pd.testing.assert_frame_equal(rerun, full)


@pytest.mark.parametrize("suffix", READERS)
def test_the_short_view_in_each_format_with_the_same_bom(suffix, tmp_path):
    result = zsheet.run(PADS, view="short", language="es")
    first = result.save(tmp_path / f"first{suffix}")[0]
    assert READERS[suffix](first)["Atenuación real (dB)"][0] == approx(6.013, abs=1e-3)
    english = READERS[suffix](again("run", first, "second", *SHORT))
    assert list(english) == list(zsheet.run(PADS, view="short")["design"])
    pd.testing.assert_frame_equal(result["bom"], zsheet.run(PADS, language="es")["bom"])
    # Only its notes depend on the language.
    boms = (each["bom"].drop(columns="note") for each in (result, zsheet.run(PADS)))
    pd.testing.assert_frame_equal(*boms)


def test_map_summary_and_report_have_results_that_the_short_view_lacks(tmp_path):
    (tmp_path / "in.csv").write_text("Rg,RL,dB,Exact\n50,50,6,\n")
    options = ("--map", "Exact=r2_ideal_ohm", "--report", tmp_path / "r.html", "-o", "-", *SHORT)
    outcome = quick_command("run", tmp_path / "in.csv", *options)
    assert pd.read_csv(io.StringIO(outcome.stdout)).Exact[0] == approx(37.352, abs=1e-3)
    assert says(outcome.stderr, TALLY, ok=1) and "Row status" in outcome.stdout
    assert "37.4" in (tmp_path / "r.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_a_filled_file_changes_its_view_and_language_in_place(suffix, tmp_path):
    read = READERS[suffix]
    short = again("fill", pads_file(tmp_path, suffix), "short", *SPANISH)
    assert list(read(short)) == list(zsheet.run(PADS, view="short", language="es")["design"])
    pd.testing.assert_frame_equal(read(again("fill", short, "same", *SPANISH)), read(short))

    full = again("fill", short, "full")
    assert sorted(read(full)) == sorted(zsheet.run(PADS)["design"])
    # A formula that reads a result still finds it in its column.
    assert list(read(full)).index("built_loss_db") == list(read(short)).index(
        "Atenuación real (dB)"
    )

    english = again("fill", full, "english", *SHORT)
    shown = list(read(english))
    if suffix == ".xlsx":
        settings = openpyxl.load_workbook(english).active.column_dimensions.values()
        hidden = {each.min - 1 for each in settings if each.hidden}
        shown = [header for index, header in enumerate(shown) if index not in hidden]
    assert shown == list(zsheet.run(PADS, view="short")["design"])


def test_results_of_the_users_choice_gain_only_a_status_in_words(tmp_path):
    PADS.assign(**{"Series R": None}).to_excel(tmp_path / "own.xlsx", index=False)
    twice = again("fill", again("fill", tmp_path / "own.xlsx", "once", *SPANISH), "twice", *SPANISH)
    table = read_excel(twice)
    assert list(table)[3:] == ["Series R", "Estado de la fila", "Mensaje de la fila"]
    assert table["Series R"][0] == 37.4


@pytest.mark.parametrize(
    "headers", [["Row status"], ["r1_ohm", "Row status", "Row message"], ["row_status", "design"]]
)
def test_a_status_under_the_users_own_header_keeps_it(headers, tmp_path):
    PADS.assign(**dict.fromkeys(headers)).to_csv(tmp_path / "own.csv", index=False)
    once = again("fill", tmp_path / "own.csv", "once")
    assert again("fill", once, "twice").read_bytes() == once.read_bytes()


def test_a_table_whose_rows_all_failed_gets_its_results_once_they_are_mended(tmp_path):
    PADS[1:].to_csv(tmp_path / "bad.csv", index=False)
    once = again("fill", tmp_path / "bad.csv", "once")
    pd.read_csv(once).assign(dB=10).to_csv(once, index=False)
    assert pd.read_csv(again("fill", once, "twice")).built_loss_db[0] == approx(10, abs=0.1)


def test_an_excel_table_takes_the_new_headers_unless_a_formula_names_one(tmp_path):
    book = openpyxl.load_workbook(pads_file(tmp_path, ".xlsx"))
    book.active.add_table(Table(displayName="Pads", ref="A1:C3"))
    book.save(tmp_path / "table.xlsx")
    full = again("fill", tmp_path / "table.xlsx", "full")
    page = openpyxl.load_workbook(again("fill", full, "short", *SPANISH)).active
    assert "Estado de la fila" in page.tables["Pads"].column_names

    book = openpyxl.load_workbook(full)
    book.create_sheet("Sums")["A1"] = "=SUM(Pads[built_loss_db])"
    book.save(full)
    with refused("fill-breaks-formula", header="built_loss_db"):
        again("fill", full, "refused", *SHORT)

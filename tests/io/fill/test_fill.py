import base64
import io
import re
import warnings
import zipfile

import openpyxl
import pytest
import xlsxwriter
from pytest import approx

import zsheet
from support import SAMPLES, convert, quick_command, refused, says
from zsheet.messages.common import DID_YOU_MEAN

PIXEL = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg=="
)
MAP = ("--map", "Series R=r2_ohm")


def own_workbook(path, own_results=True, as_table=False):
    """A title, a table at C4 with formulas in and out of it, and all that a copy could lose."""
    book = xlsxwriter.Workbook(path)
    page, summary = book.add_worksheet("Pads"), book.add_worksheet("Sum up")
    head, body = (
        book.add_format({"bold": True, "bg_color": "#204060", "font_color": "white"}),
        book.add_format({"border": 1}),
    )
    page.merge_range("C2:H2", "Attenuator kit", book.add_format({"font_size": 15}))
    headers = [
        "id",
        "Rg",
        "RL",
        "dB",
        *(["Series R", "Built loss (dB)", "error"] if own_results else []),
    ]
    if as_table:
        page.add_table(
            3, 2, 6, 1 + len(headers), {"columns": [{"header": each} for each in headers]}
        )
    page.write_row("C4", headers, head)
    for row, line in enumerate([("a", 50, 50, 6), ("b", 75, 50, 2), ("=c", 50, 50, 10)], 4):
        page.write_string(row, 2, line[0], body)
        page.write_row(row, 3, [*line[1:], *[None] * 2 * own_results], body)
        if own_results:
            page.write_formula(row, 8, f"=H{row + 1}-F{row + 1}", body, -line[3])
    page.write_formula("F7", "=2*5", body, 10)
    page.write("C10", "Checked against the bench prototype of last spring")
    page.data_validation("D5:D7", {"validate": "list", "source": [50, 75]})
    page.conditional_format("F5:F7", {"type": "data_bar", "data_bar_2010": True})
    page.insert_textbox("C12", "a shape")
    page.insert_image("A1", "logo.png", {"image_data": io.BytesIO(PIXEL)})
    page.add_sparkline("A5", {"range": "Pads!D5:F5"})
    chart = book.add_chart({"type": "column"})
    chart.add_series({"values": "=Pads!$G$5:$G$7"})
    summary.insert_chart("D2", chart)
    book.define_name("arms", "=Pads!$G$5:$G$7")
    for row, (formula, saved) in enumerate(
        [("=SUM(Pads!G5:G7)", -1), ("=A1*2", -1), ("=MAX(arms)", -1), ("=SUM(Pads!D5:D7)", 175)]
    ):
        summary.write_formula(row, 0, formula, None, saved)
    if path.suffix == ".xlsm":
        book.add_vba_project(io.BytesIO(b"macros"), is_stream=True)
    book.calc_on_load = False
    book.close()
    return path


def fill(source, *arguments, name="out.xlsx"):
    assert quick_command("fill", source, "-o", source.with_name(name), *arguments).exit_code in (
        0,
        1,
    )
    return source.with_name(name)


def values(path, sheet="Pads"):
    return [list(row) for row in openpyxl.load_workbook(path, data_only=True)[sheet].values]


@pytest.fixture(autouse=True)
def _ignore_what_openpyxl_cannot_read():
    with warnings.catch_warnings():
        warnings.filterwarnings(
            "ignore", "(Unknown|Conditional Formatting|Sparkline Group) extension"
        )
        yield


def test_only_the_users_own_result_columns_are_filled_and_libreoffice_recalculates(
    tmp_path, soffice
):
    filled = fill(own_workbook(tmp_path / "own.xlsx"), *MAP)
    opened = convert(soffice, filled, "xlsx", tmp_path)
    header, first, failed, last = (row[2:] for row in values(opened)[3:7])
    assert header == [
        "id",
        "Rg",
        "RL",
        "dB",
        "Series R",
        "Built loss (dB)",
        "error",
        "row_status",
        "row_message",
    ]
    assert first[4:8] == [37.4, approx(6.013, abs=1e-3), approx(0.013, abs=1e-3), "ok"]
    assert failed[4:6] == [None, None] and says(failed[8], "below-minimum-loss", least_db=5.72)
    assert last[0] == "=c"
    total = first[4] + last[4]
    assert [row[0] for row in values(opened, "Sum up")] == approx([total, 2 * total, last[4], 175])
    assert values(opened, "BOM")[1][2] == "37.4 Ω"


def test_everything_else_is_kept_byte_for_byte(tmp_path):
    source = own_workbook(tmp_path / "own.xlsm")
    before, after = zipfile.ZipFile(source), zipfile.ZipFile(fill(source, *MAP, name="out.xlsm"))
    changed = {
        name.rpartition("/")[2]
        for name in before.namelist()
        if before.read(name) != after.read(name)
    }
    assert changed == {
        "[Content_Types].xml",
        "workbook.xml",
        "workbook.xml.rels",
        "styles.xml",
        "sheet1.xml",
        "sheet2.xml",
    }
    assert after.read("xl/vbaProject.bin") == b"macros"
    original, copy = (
        each.read("xl/worksheets/sheet1.xml").partition(b"</sheetData>")[2]
        for each in (before, after)
    )
    # The sheet had no page set-up, and so gets one.
    page = re.compile(rb"<page(?:Margins|Setup) [^>]*>")
    assert page.sub(b"", copy) == page.sub(b"", original) and b"sparkline" in copy
    assert b'orientation="landscape"' in copy
    # A saved value that the results do not touch is still there for programs to read.
    assert [row[0] for row in values(after.filename, "Sum up")] == [None, None, None, 175]


@pytest.mark.parametrize("as_table", [False, True])
def test_results_are_appended_in_the_tables_style(tmp_path, as_table):
    page = openpyxl.load_workbook(fill(own_workbook(tmp_path / "own.xlsx", False, as_table)))[
        "Pads"
    ]
    column = {cell.value: cell.column_letter for cell in page[4]}
    assert (column["row_status"], page["C10"].value[:7]) == ("G", "Checked")
    loss = column["built_loss_db"]
    assert page[f"{loss}4"].fill.fgColor == page["C4"].fill.fgColor
    assert (page[f"{loss}5"].border.left.style, page[f"{loss}5"].number_format) == ("thin", "0.000")
    if as_table:
        (table,) = page.tables.values()
        assert table.column_names == [cell.value for cell in page[4][2:]]
        assert table.ref == table.autoFilter.ref == f"C4:{page[4][-1].column_letter}7"


@pytest.mark.parametrize("own_results", [False, True])
def test_filling_a_filled_workbook_changes_nothing(tmp_path, own_results):
    arguments = MAP if own_results else ()
    once = fill(own_workbook(tmp_path / "own.xlsx", own_results), *arguments)
    twice = fill(once, *arguments, name="twice.xlsx")
    assert openpyxl.load_workbook(twice).sheetnames == [
        "Pads",
        "Sum up",
        "Parts",
        "BOM",
        "Problems",
        "Sensitivity",
        "Columns read",
    ]
    assert all(values(once, name) == values(twice, name) for name in ("Pads", "Parts", "BOM"))


@pytest.mark.parametrize("command", ["run", "fill"])
def test_an_edited_output_gets_new_results_and_keeps_added_columns(tmp_path, command):
    book = openpyxl.load_workbook(
        zsheet.run(SAMPLES / "design.csv").save(tmp_path / "first.xlsx")[0]
    )
    page = book["design"]
    page["D2"], page["C3"] = 20, "none"
    for cell in page[4][:10]:
        cell.value = None
    page.cell(1, page.max_column + 1, "mine").offset(1).value = "007"
    book.save(tmp_path / "edited.xlsx")
    assert (
        quick_command(command, tmp_path / "edited.xlsx", "-o", tmp_path / "again.xlsx").exit_code
        == 1
    )
    header, *rows = values(tmp_path / "again.xlsx", "design")
    rows = [dict(zip(header, row, strict=False)) for row in rows if any(row)]
    assert len(set(header)) == len(header) and len(rows) == 8
    assert (rows[0]["ideal_loss_db"], rows[0]["mine"]) == (approx(20), "007")
    assert (rows[1]["row_status"], rows[1]["r1_ohm"]) == ("error", None)
    assert openpyxl.load_workbook(tmp_path / "again.xlsx").sheetnames == book.sheetnames
    assert "37.4 Ω" not in [row[2] for row in values(tmp_path / "again.xlsx", "BOM")]


def test_a_header_gets_its_result_in_its_own_unit_and_a_csv_keeps_its_layout(tmp_path):
    (tmp_path / "own.csv").write_text(
        "Kit;;;;\nRg;RL;f;L (µH);design\n50;200;7,1 MHz;;mine\n", encoding="utf-8"
    )
    lines = (
        fill(tmp_path / "own.csv", "--map", "L=l1_nh", name="out.csv")
        .read_text(encoding="utf-8")
        .splitlines()
    )
    assert lines == [
        "Kit;;;;;;",
        "Rg;RL;f;L (µH);design (input);row_status;row_message",
        "50;200;7,1 MHz;2;mine;ok;",
    ]


@pytest.mark.parametrize(
    ("suffix", "arguments", "code", "names"),
    [
        (".xlsm", ["-o", "out.xlsx"], "fill-loses-macros", {}),
        (".xlsx", ["-o", "own.xlsx"], "output-is-input", {}),
        (
            ".xlsx",
            ["--map", "Seres R=r2_ohm"],
            "map-unknown-header",
            {"suggestion": DID_YOU_MEAN(name="Series R")},
        ),
        (".xlsx", ["--map", "Series R=r2_ohms"], "map-unknown-column", {"name": "r2_ohms"}),
        (".xlsx", ["--map", "dB=built_loss_db"], "fill-column-not-empty", {"header": "dB"}),
        (
            ".xlsx",
            ["--map", "error=built_loss_db", "--force"],
            "fill-over-formula",
            {"cells": "I5", "sheet": "Pads"},
        ),
    ],
)
def test_what_would_lose_something_is_refused(
    tmp_path, monkeypatch, suffix, arguments, code, names
):
    monkeypatch.chdir(tmp_path)
    with refused(code, **names):
        quick_command("fill", own_workbook(tmp_path / f"own{suffix}"), *arguments)
    assert len(list(tmp_path.iterdir())) == 1


def test_another_format_is_filled_only_by_force(tmp_path, soffice):
    source = convert(soffice, own_workbook(tmp_path / "own.xlsx"), "ods", tmp_path)
    with refused("fill-not-xlsx"):
        fill(source, *MAP)
    assert values(fill(source, *MAP, "--force"))[4][6] == 37.4


@pytest.mark.parametrize("editor", ["openpyxl", "LibreOffice"])
def test_a_filled_copy_remembers_its_map(tmp_path, editor, request):
    book = openpyxl.load_workbook(fill(own_workbook(tmp_path / "own.xlsx"), *MAP))
    book["Pads"]["F5"] = 20
    book.save(edited := tmp_path / "edited.xlsx")
    if editor == "LibreOffice":
        edited = convert(request.getfixturevalue("soffice"), edited, "xlsx", tmp_path)
    # The series arm of a 20 dB Pi is 247.5 Ω.
    assert values(fill(edited, name="again.xlsx"))[4][6] == approx(247.5, rel=0.02)
    assert values(fill(edited, "--map", "series r=r1_ohm", name="other.xlsx"))[4][6] == approx(
        61.1, rel=0.02
    )
    problems = zsheet.run(edited)["problems"]
    assert says("\n".join(problems.message), "filled-results-not-refreshed", header="Series R")


def test_a_map_that_cannot_be_followed_again_is_pointed_out(tmp_path):
    book = openpyxl.load_workbook(fill(own_workbook(tmp_path / "own.xlsx"), *MAP))
    book["Pads"]["G4"] = "Arm"
    book.save(tmp_path / "renamed.xlsx")
    said = quick_command("fill", tmp_path / "renamed.xlsx").output
    assert says(said, "mapped-result-gone", header="Series R")
    (tmp_path / "own.csv").write_text("Rg,RL,dB,Series R\n50,50,3,\n", encoding="utf-8")
    assert says(quick_command("fill", tmp_path / "own.csv", *MAP).output, "fill-forgets-map")

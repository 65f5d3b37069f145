import re
import zipfile

import openpyxl
import pytest

from support import convert, quick_command
from zsheet.messages.report import SEE_WORKBOOK

STALE = "987654"
TRUE = "123456"


def save(path, rows, values, other_sheets=()):
    """Save a workbook as a spreadsheet would, with a value for each formula in `values`."""
    book = openpyxl.Workbook()
    book.calculation.fullCalcOnLoad = False
    for row in rows:
        book.active.append(row)
    for name, lines in other_sheets:
        page = book.create_sheet(name)
        for line in lines:
            page.append(line)
    book.save(path)
    with zipfile.ZipFile(path) as package:
        parts = {name: package.read(name).decode() for name in package.namelist()}
    with zipfile.ZipFile(path, "w") as package:
        for name, xml in parts.items():
            for formula, value in values.items():
                written = f"<f>{formula}</f>"
                xml = re.sub(re.escape(written) + "<v ?(/>|></v>)", f"{written}<v>{value}</v>", xml)
            package.writestr(name, xml)
    return path


def report(command, path, *options):
    page = path.with_name("page.html")
    output = path.with_name("out.xlsx")
    assert quick_command(command, path, "-o", output, "--report", page, *options).exit_code == 0
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("result_header", "formula", "options"),
    [
        ("r1_ohm", "D2*2", ()),
        ("Shunt", "D2*2", ("--map", "Shunt=r1_ohm")),
        ("r1_ohm", "Other!A1+1", ()),
        ("r1_ohm", "SUM(H2:Z2)", ()),
    ],
)
def test_fill_shows_only_formulas_that_read_nothing_filled(
    result_header, formula, options, tmp_path
):
    rows = [
        ["Rg", "RL", "dB", result_header, "check", "job"],
        [50, 50, "=2*3", None, f"={formula}", "=A2+1"],
    ]
    values = {formula: STALE, "A2+1": TRUE, "2*3": 6, "Sheet!D2": 0}
    path = save(tmp_path / "in.xlsx", rows, values, [("Other", [["=Sheet!D2"]])])
    page = report("fill", path, *options)
    assert STALE not in page
    assert f"<i>check</i> {SEE_WORKBOOK.text.en}" in page
    assert f"<i>job</i> {TRUE}" in page and "<i>dB</i> 6" in page


def earlier_output(folder):
    rows = [
        ["Rg", "RL", "dB", "row_status", "r1_ohm", "check", "job"],
        [50, 50, 6, "ok", 493827, "=E2*2", "=A2+1"],
    ]
    return save(folder / "in.xlsx", rows, {"E2*2": STALE, "A2+1": TRUE})


@pytest.mark.parametrize("command", ["run", "fill"])
def test_a_value_from_an_earlier_runs_results_is_not_shown(command, tmp_path):
    page = report(command, earlier_output(tmp_path))
    assert STALE not in page and f"<i>job</i> {TRUE}" in page


def test_nor_is_it_from_another_format(soffice, tmp_path):
    page = report("run", convert(soffice, earlier_output(tmp_path), "ods", tmp_path))
    assert STALE not in page and f"<i>check</i> {SEE_WORKBOOK.text.en}" in page


def test_a_formula_over_an_earlier_bill_of_materials_is_not_shown(tmp_path):
    rows = [["Rg", "RL", "dB", "parts"], [50, 50, 6, "=SUM(BOM!D:D)"]]
    bill = [["kind", "value", "label", "quantity", "mpn"], ["R", 150, "150 Ω", 2, ""]]
    page = report("run", save(tmp_path / "in.xlsx", rows, {"SUM(BOM!D:D)": STALE}, [("BOM", bill)]))
    assert STALE not in page and f"<i>parts</i> {SEE_WORKBOOK.text.en}" in page


def test_an_xls_file_that_holds_a_zip_archive_is_not_taken_for_xlsx(soffice, tmp_path):
    path = convert(soffice, earlier_output(tmp_path), "xls", tmp_path)
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")
    page = report("run", path)
    assert STALE not in page and f"<i>check</i> {SEE_WORKBOOK.text.en}" in page

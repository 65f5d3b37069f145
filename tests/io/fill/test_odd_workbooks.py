"""Workbooks that are sound enough for a spreadsheet, though not as Excel writes them."""

import re

import openpyxl
import pytest

import excel_rules
import zsheet
from support import quick_command, refused, says
from workbook_support import CASES, filled, part, records, replaced, rewritten

ODD = ("dimension-a0", "zip-times-differ", "utf16-parts")
PLAIN = CASES / "zip-times-differ.xlsx"


def assert_is_one_6_db_pad(path):
    (row,) = records(path)
    assert (row["r1_ohm"], row["r2_ohm"], row["r3_ohm"]) == (150, 37.4, 150)


def encoded(source, target, encoding, declared):
    def change(_, data):
        text = re.sub(r"<\?xml.*?>", "", data.decode())
        declaration = f'<?xml version="1.0" encoding="{declared}"?>'
        return (declaration + text).encode(encoding, errors="xmlcharrefreplace")

    return rewritten(source, target, change)


@pytest.mark.parametrize("command", ["run", "fill"])
@pytest.mark.parametrize("case", [*ODD, "no-cell-styles"])
def test_each_is_one_pad(tmp_path, case, command):
    assert_is_one_6_db_pad(filled(CASES / f"{case}.xlsx", tmp_path, command=command)[0])


@pytest.mark.parametrize("reference", ["", "C2:A1"])
def test_a_stated_range_does_not_matter(tmp_path, reference):
    source = replaced(PLAIN, tmp_path / "in.xlsx", "sheet1.xml", "A1:C2", reference)
    assert_is_one_6_db_pad(filled(source, tmp_path)[0])


@pytest.mark.parametrize(
    ("encoding", "declared"),
    [("utf-16", "UTF-16"), ("utf-16-be", "UTF-16"), ("latin-1", "ISO-8859-1"), ("utf-8", "UTF-16")],
)
def test_every_part_may_be_in_another_encoding(tmp_path, encoding, declared):
    book = openpyxl.load_workbook(PLAIN)
    book.active.title = "Año"
    book.active.append([50, 50, "#DIV/0!"])
    book.save(tmp_path / "in.xlsx")
    source = encoded(tmp_path / "in.xlsx", tmp_path / "in.xlsx", encoding, declared)
    good, bad = zsheet.run(source)["Año"].itertuples()
    assert good.r2_ohm == 37.4
    assert "#DIV/0!" in bad.row_message


@pytest.mark.parametrize(
    ("content", "code", "names"),
    [
        (
            '<row r="1048576"><c r="Z1048576"><v>1</v></c></row>',
            "input-sheet-too-large",
            {"cell": "Z1048576"},
        ),
        (" " * 16_000_000, "workbook-unpacks-too-large", {}),
    ],
    ids=["far cell", "bulk"],
)
def test_the_limits_on_size_hold(tmp_path, content, code, names):
    def change(name, data):
        if not name.endswith("sheet1.xml"):
            return data
        return data.decode().replace("</sheetData>", content + "</sheetData>").encode("utf-16")

    with refused(code, **names):
        zsheet.run(rewritten(CASES / "dimension-a0.xlsx", tmp_path / "in.xlsx", change))


@pytest.mark.parametrize("missing", ["fonts", "cellXfs"])
def test_a_stylesheet_gets_what_it_lacks(tmp_path, missing):
    old = re.search(f"<{missing}.*</{missing}>", part(PLAIN, "styles.xml"))[0]
    path, _ = filled(replaced(PLAIN, tmp_path / "in.xlsx", "styles.xml", old, ""), tmp_path)
    assert openpyxl.load_workbook(path)["BOM"]["A1"].font.b


def test_a_reserved_name_in_the_users_own_workbook_is_pointed_out(tmp_path, written_workbooks):
    source = replaced(PLAIN, tmp_path / "in.xlsx", "workbook.xml", '"Sheet"', '"History"')
    assert says(filled(source, tmp_path)[1], "fill-sheet-name-reserved", sheet="History")
    _, data = written_workbooks.pop()
    assert excel_rules.faults(data) == ["the sheet name History is reserved"]


def test_a_formula_that_gives_zero_is_zero_at_every_fill(tmp_path):
    path = CASES / "formula-giving-zero.xlsx"
    results = []
    for name in ("1.xlsx", "2.xlsx"):
        path, _ = filled(path, tmp_path, name=name)
        results.append(records(path))
    assert results[0] == results[1]
    assert list(results[1][0].values())[2] == 0
    assert zsheet.run(path)["line"].row_status.tolist() == ["ok"]


def test_a_zero_that_was_never_calculated_is_not_believed_at_the_next_fill(tmp_path):
    change = ("workbook.xml", "<calcPr ", '<calcPr fullCalcOnLoad="1" ')
    path = replaced(CASES / "formula-giving-zero.xlsx", tmp_path / "in.xlsx", *change)
    for name in ("1.xlsx", "2.xlsx"):
        said = quick_command("fill", path, "-o", tmp_path / name).output
        assert says(said, "formula-without-value")
        path = tmp_path / name

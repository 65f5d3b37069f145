"""The checker finds each fault, and no kind of workbook that zsheet writes has one.

conftest.py gives the checker every workbook that any test has zsheet write.
"""

import openpyxl
import pytest

import excel_rules
import zsheet
from support import quick_command, says, sheet
from workbook_support import CASES, filled, records, replaced
from zsheet import limits
from zsheet_schemas.kinds import KINDS

SORTED = '<sortState ref="A2:C3"><sortCondition ref="A2:A3"/></sortState><tableColumns'
# What the checker must say, of which case, once what is replaced in which part.
DAMAGE = {
    "calcChain lists B9": ("formula-under-bom", "calcChain.xml", "B8", "B9"),
    "overlaps G8:H10": ("table-beside", "table1.xml", "D12", "G12"),
    "overlaps D8:J9": ("merge-beside", "sheet1.xml", "G8:J9", "D8:J9"),
    "'Rs' is headed 'Rg'": ("totals-row", "table1.xml", '"Rg"', '"Rs"'),
    "empty or repeated": ("totals-row", "table1.xml", '"Rg"', '"rl"'),
    "do not fit A1:F4": ("totals-row", "table1.xml", "A1:E4", "A1:F4"),
    "filter A1:E4 does not fit": ("totals-row", "table1.xml", "A1:E3", "A1:E4"),
    "sortState A2:C3 does not": ("totals-row", "table1.xml", "<tableColumns", SORTED),
    "not the one declared": ("totals-row", "table1.xml", "Ergebnis", "Total"),
    "query's fields": ("query-table", "queryTable1.xml", 'ColumnId="4"', 'ColumnId="5"'),
    "History is reserved": ("totals-row", "workbook.xml", '"pads"', '"History"'),
    "table9.xml, which is missing": ("totals-row", "sheet1.xml.rels", "table1", "table9"),
    "rId7, which is missing": ("totals-row", "sheet1.xml", "rId1", "rId7"),
    "has a content type, but": ("totals-row", "Types].xml", "table1", "table9"),
    "rows are out of order": ("totals-row", "sheet1.xml", '<row r="2"', '<row r="7"'),
    "holds inf as a number": ("totals-row", "sheet1.xml", "<v>75<", "<v>inf<"),
    "style that is missing": ("totals-row", "sheet1.xml", 'r="B2"', 'r="B2" s="9"'),
}


@pytest.mark.parametrize("said", DAMAGE)
def test_the_checker_finds_a_fault(said, tmp_path):
    case, *change = DAMAGE[said]
    source = CASES / f"{case}.xlsx"
    assert excel_rules.faults(source) == []
    assert said in "\n".join(excel_rules.faults(replaced(source, tmp_path / "in.xlsx", *change)))


def test_the_checker_validates_against_the_schemas(tmp_path):
    if not excel_rules.SCHEMAS.is_dir():
        pytest.skip("the schemas are not beside the repository")
    change = ("sheet1.xml", "<dimension", "<cols/><dimension")
    damaged = replaced(CASES / "totals-row.xlsx", tmp_path / "in.xlsx", *change)
    assert "breaks its schema" in excel_rules.faults(damaged)[0]


def test_every_output_reaches_the_checker(tmp_path, written_workbooks):
    quick_command("template", "-o", tmp_path / "template.xlsx")
    filled(CASES / "table-beside.xlsx", tmp_path, name="fill.xlsx")
    filled(CASES / "table-beside.xlsx", tmp_path, name="run.xlsx", command="run")
    assert [name for name, _ in written_workbooks] == ["template.xlsx", "fill.xlsx", "run.xlsx"]


def test_no_line_of_any_added_table_is_taken_for_the_users(tmp_path):
    quick_command("template", *KINDS, "stock", "-o", tmp_path / "all.xlsx")
    options = ("--alternatives", "--sweep")
    once, _ = filled(tmp_path / "all.xlsx", tmp_path, *options, name="once.xlsx", command="run")
    twice, said = filled(once, tmp_path, *options, name="twice.xlsx")
    assert not says(said, "fill-kept-cells")
    names = openpyxl.load_workbook(twice, read_only=True).sheetnames
    assert {"Cuts", "Alternatives", "Stock lines", "Sensitivity", "Bounces"} <= set(names)


def test_sheet_names_that_excel_refuses_are_changed_only_in_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    names = ["History", "history (input)", "📡" * 20, "it's 50 Ω", "a\tb"]
    for name in names:
        book.create_sheet(name).append(["Rg", "RL", "dB"] if name == "History" else ["notes"])
    book["History"].append([50, 50, 6])
    book.remove(book.active)
    book.save(tmp_path / "in.xlsx")
    result = zsheet.run(tmp_path / "in.xlsx")
    assert next(iter(result)) == "History"
    written = openpyxl.load_workbook(result.save(tmp_path / "out.xlsx")[0]).sheetnames
    assert written[:4] == ["History (input 2)", "history (input)", "📡" * 15, "it's 50 Ω"]


def test_continued_sheets_and_their_charts(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "EXCEL_ROWS", 5)
    path = zsheet.run(sheet({"Rg": 50, "RL": 50, "dB": 6})).save(tmp_path / "out.xlsx")[0]
    assert "Sensitivity (continued 2)" in openpyxl.load_workbook(path).sheetnames
    assert excel_rules.faults(path) == []


def test_awkward_headers_and_long_text(tmp_path):
    own = {"a\nb": 1, "=A1": 2, "*": 3, "Mine": 4, "mine": 5, "long": "📡" * 20_000}
    path = zsheet.run(sheet({"Rg": 50, "RL": 50, "dB": 6} | own)).save(tmp_path / "out.xlsx")[0]
    (row,) = records(path)
    assert {header: row[header] for header in own} == own | {"long": "📡" * 16_383}

"""Filling a sheet that has Excel tables, filters, merged cells or array formulas."""

import openpyxl
import pytest
import xlsxwriter

import zsheet
from support import refused, says
from workbook_support import CASES, filled, part, records, replaced
from zsheet.messages import writing
from zsheet.messages.report import TALLY


def pads(path, add):
    """Two pads in A1:D3, and whatever `add(page)` puts with them."""
    with xlsxwriter.Workbook(path) as book:
        page = book.add_worksheet("Bob's pads")
        lines = [("id", "Rg", "RL", "dB"), ("a", 50, 50, 6), ("b", 50, 75, 10)]
        for row, line in enumerate(lines):
            page.write_row(row, 0, line)
        add(page)
    return path


def add_table(page, area, headers=("id", "Rg", "RL", "dB")):
    page.add_table(area, {"columns": [{"header": each} for each in headers]})


def first_sheet(path):
    return openpyxl.load_workbook(path).worksheets[0]


@pytest.mark.parametrize(("case", "obstacle"), [("table", "G8:H10"), ("merge", "G8:J9")])
def test_a_table_does_not_grow_over_what_is_beside_it(tmp_path, case, obstacle):
    path, said = filled(CASES / f"{case}-beside.xlsx", tmp_path)
    assert first_sheet(path).tables["Table1"].ref == "A1:D12"
    assert records(path)[0]["r2_ohm"] == 37.4
    reason = writing.CELLS_IN_THE_WAY(cells=obstacle)
    assert says(said, "fill-beside-table", table="Table1", reason=reason)


@pytest.mark.parametrize(
    "add",
    [
        lambda page: page.write("G8", "mine"),
        lambda page: page.write_array_formula("G8:G9", "{=B2:B3}"),
        lambda page: page.autofilter("G8:H20"),
    ],
)
def test_a_table_takes_in_nothing_else_of_the_users(tmp_path, add):
    source = pads(tmp_path / "in.xlsx", lambda page: (add_table(page, "A1:D12"), add(page)))
    path, said = filled(source, tmp_path)
    assert first_sheet(path).tables["Table1"].ref == "A1:D12"
    assert says(said, writing.CELLS_IN_THE_WAY)


def test_a_neighbouring_table_does_not_get_the_results(tmp_path):
    def add(page):
        add_table(page, "A1:D3")
        add_table(page, "F1:G3", ("band", "remark"))

    path, said = filled(pads(tmp_path / "in.xlsx", add), tmp_path)
    assert [each.ref for each in first_sheet(path).tables.values()] == ["A1:D3", "F1:G3"]
    assert says(said, "fill-beside-table", reason=writing.COLUMNS_BETWEEN)


def test_a_query_gets_a_field_for_each_new_column(tmp_path):
    once, _ = filled(CASES / "query-table.xlsx", tmp_path, name="once.xlsx")
    twice, _ = filled(once, tmp_path, "--power", "1")
    page = first_sheet(twice)
    assert page.max_column > first_sheet(once).max_column
    assert page.tables["Table1"].ref == page.dimensions
    assert part(twice, "queryTable1.xml").count('dataBound="0"') == page.max_column - 4


def test_a_declared_totals_row_is_not_solved_and_its_table_grows(tmp_path):
    path, said = filled(CASES / "totals-row.xlsx", tmp_path)
    page = first_sheet(path)
    table = page.tables["Table1"]
    last = page[1][-1].column_letter
    assert (table.ref, table.autoFilter.ref) == (f"A1:{last}4", f"A1:{last}3")
    assert [cell.value for cell in page[4] if cell.value] == ["Ergebnis", "=SUBTOTAL(109,[qty])"]
    assert says(said, TALLY, count=2, ok=2)
    assert records(path)[2]["qty"] == 5
    assert zsheet.run(CASES / "totals-row.xlsx")["pads"].id.tolist() == ["a", "b"]


def test_a_formula_over_a_tables_column_loses_its_value_only_if_that_changes(tmp_path):
    saved = {
        "SUM(Table1[dB])": 16,
        "SUM(Table1[[#Data],[Rg]],table1[rl])": 225,
        "SUM(Table1[r2_ohm])": None,
        "SUM(Table1[[dB]:[r2_ohm]])": None,
        "SUM(Table1[dB]:Table1[Rg])": None,
        "COUNT(Table1[#All])": None,
    }

    def add(page):
        add_table(page, "A1:E3", ("id", "Rg", "RL", "dB", "r2_ohm"))
        for row, (formula, value) in enumerate(saved.items(), 5):
            page.write_formula(row, 20, formula, None, value or -1)

    path, _ = filled(pads(tmp_path / "in.xlsx", add), tmp_path)
    column = openpyxl.load_workbook(path, data_only=True).worksheets[0]["U"]
    assert [cell.value for cell in column[5:]] == list(saved.values())


def test_a_filter_grows_with_its_sort_and_its_name(tmp_path):
    source = pads(tmp_path / "in.xlsx", lambda page: page.autofilter("A1:D3"))
    sort = '<sortState ref="A2:D3"><sortCondition ref="D2:D3"/></sortState>'
    change = ('ref="A1:D3"/><pageM', f'ref="A1:D3">{sort}</autoFilter><pageM')
    path, _ = filled(replaced(source, source, "sheet1.xml", *change), tmp_path)
    page = first_sheet(path)
    last = page[1][-1].column_letter
    assert (page.auto_filter.ref, page.auto_filter.sortState.ref) == (f"A1:{last}3", f"A2:{last}3")
    assert f"'Bob''s pads'!$A$1:${last}$3" in part(path, "workbook.xml")


@pytest.mark.parametrize(
    ("add", "cells"),
    [
        (lambda page: page.write_formula("F1", '=""', None, ""), "F1"),
        (lambda page: page.write_formula("E1", '="design"', None, "design"), "E1"),
        (lambda page: page.write_array_formula("F2:F3", '{=""}', None, ""), "F2:F3"),
    ],
)
def test_no_formula_is_written_over(tmp_path, add, cells):
    def add_with_column(page):
        page.write_column("E1", ["mine", "x", "y"])
        add(page)

    source = pads(tmp_path / "in.xlsx", add_with_column)
    # As Excel saves a formula that gives empty text.
    text = part(source, "sheet1.xml")
    blank = text.replace('<c r="F1">', '<c r="F1" t="str">').replace(
        "<v>0</v></c></row>", "</c></row>"
    )
    blank = blank.replace('<c r="F2">', '<c r="F2" t="str">')
    with refused("fill-over-formula", cells=cells):
        filled(replaced(source, source, "sheet1.xml", text, blank), tmp_path, "--force")


def test_merged_cells_may_not_show_one_rows_result_for_two(tmp_path):
    def add(page):
        page.write("E1", "r2_ohm")
        page.merge_range("E2:E3", "")

    with refused("fill-under-merged-cells", cells="E2:E3", name="r2_ohm"):
        filled(pads(tmp_path / "in.xlsx", add), tmp_path)

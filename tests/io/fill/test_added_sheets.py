"""Filling a workbook again, after the user has worked on the sheets that zsheet added."""

import zipfile

import openpyxl
import pytest
from openpyxl.worksheet.table import Table

from support import ROOT, quick_command, refused, says
from workbook_support import CASES, filled, part, records, replaced, rewritten

# Its BOM has five lines, in A1:P6, and `Total` and a formula in A8 and B8.
SOURCE = CASES / "formula-under-bom.xlsx"


def edited(folder, change, pads=2):
    """That workbook without its total, with one, two or three pads, and with `change(BOM)` made."""
    book = openpyxl.load_workbook(SOURCE)
    book["BOM"].delete_rows(8)
    if pads == 1:
        book["pads"].delete_rows(3)
    if pads == 3:
        book["pads"].append(["c", 50, 50, 3])
    change(book["BOM"])
    book.save(folder / "in.xlsx")
    return folder / "in.xlsx"


def bom(path):
    return openpyxl.load_workbook(path)["BOM"]


def test_a_formula_under_the_bom_is_kept(tmp_path):
    path, said = filled(SOURCE, tmp_path)
    assert (bom(path)["A8"].value, bom(path)["B8"].value) == ("Total", "=SUM(H2:H5)")
    assert says(said, "fill-kept-cells", cells=["A8", "B8"], sheet="BOM")


def test_a_formula_in_the_way_is_named_and_goes_only_by_force(tmp_path):
    row = '<row r="4"><c><v>3</v></c><c><v>50</v></c><c><v>50</v></c><c><v>3</v></c></row>'
    longer = replaced(
        SOURCE, tmp_path / "in.xlsx", "sheet1.xml", "</sheetData>", row + "</sheetData>"
    )
    with refused("fill-over-cells", sheet="BOM", area="A1:P8", cells=["A8", "B8"]):
        filled(longer, tmp_path)
    path, _ = filled(longer, tmp_path, "--force")
    assert [row["kind"] for row in records(path, "BOM")] == ["R"] * 7
    with zipfile.ZipFile(path) as package:
        assert "xl/calcChain.xml" not in package.namelist()


def test_cells_around_a_shorter_table_stay_and_its_old_lines_go(tmp_path):
    own = {"R3": "ordered", "A7": "SMA plug", "H7": 4, "N7": "a", "M6": "=H6*2", "B20": 1.5}

    def change(page):
        for address, value in own.items():
            page[address] = value

    path, _ = filled(edited(tmp_path, change, pads=1), tmp_path)
    cells = {cell.coordinate: cell for row in bom(path) for cell in row if cell.value is not None}
    others = {at: cell.value for at, cell in cells.items() if cell.row > 3 or cell.column > 16}
    assert others == own
    assert [cells["B2"].value, cells["B3"].value] == [37.4, 150]


@pytest.mark.parametrize(
    ("change", "place"),
    [
        (lambda page: page.cell(2, 13, "=H2*L2"), "M2"),
        (lambda page: page.cell(7, 3, "ask Ana"), "C7"),
        (lambda page: page.merge_cells("A8:C9"), "A8:C9"),
        (lambda page: (page.insert_cols(3), page.cell(4, 3, "ordered")), "C4"),
    ],
)
def test_whatever_is_in_the_way_needs_force(tmp_path, change, place):
    source = edited(tmp_path, change, pads=3)
    with refused("fill-over-cells", cells=[place]):
        filled(source, tmp_path)


def test_force_writes_over_merged_cells(tmp_path):
    source = edited(tmp_path, lambda page: page.merge_cells("A8:C9"), pads=3)
    page = bom(filled(source, tmp_path, "--force")[0])
    assert (page.dimensions, page.merged_cells.ranges) == ("A1:P8", set())


def test_a_shared_formula_outlives_its_first_cell(tmp_path):
    def change(page):
        page["P6"] = "=H6*2"
        page["P7"] = "=H7*2"

    source = edited(tmp_path, change)
    replaced(source, source, "sheet3.xml", "<f>H6", '<f t="shared" si="0" ref="P6:P7">H6')
    replaced(source, source, "sheet3.xml", "<f>H7*2</f>", '<f t="shared" si="0"/>')
    assert bom(filled(source, tmp_path, "--force")[0])["P7"].value == "=H7*2"


@pytest.mark.parametrize(("case", "area"), [(1, "A1:P6"), (2, "A1:P8")])
def test_a_table_on_the_bom_fits_its_new_cells(tmp_path, case, area):
    page = bom(filled(CASES / f"table-on-bom-{case}.xlsx", tmp_path)[0])
    table = page.tables["T1"]
    assert table.ref == table.autoFilter.ref == page.dimensions == area
    assert table.column_names == [cell.value for cell in page[1]]


def add_table_with_totals(page):
    table = Table(displayName="Order", ref="A1:P7", totalsRowCount=1)
    table._initialise_columns()
    table.autoFilter.ref = "A1:P6"
    for column, header in zip(table.tableColumns, page[1], strict=True):
        column.name = header.value
    table.tableColumns[7].totalsRowFunction = "sum"
    page["H7"] = "=SUBTOTAL(109,Order[quantity])"
    page.add_table(table)


def test_a_totals_row_stays_where_it_is_while_the_lines_fit(tmp_path):
    page = bom(filled(edited(tmp_path, add_table_with_totals, pads=1), tmp_path)[0])
    assert [cell.value for cell in page["H"][1:6]] == [1, 2, None, None, None]
    assert (page.tables["Order"].ref, page["H7"].data_type) == ("A1:P7", "f")

    longer = edited(tmp_path, add_table_with_totals, pads=3)
    with refused("fill-over-cells", cells=["H7"]):
        filled(longer, tmp_path)
    table = bom(filled(longer, tmp_path, "--force")[0]).tables["Order"]
    assert (table.ref, table.totalsRowCount) == ("A1:P8", None)


def test_another_table_in_the_way_is_never_written_over(tmp_path):
    def change(page):
        page["A8"] = "supplier"
        page.add_table(Table(displayName="Suppliers", ref="A8:A9"))

    with refused("fill-over-table", table="Suppliers", cells="A8:A9"):
        filled(edited(tmp_path, change, pads=3), tmp_path, "--force")


def test_a_filter_is_cleared_and_covers_the_new_lines(tmp_path):
    def change(page):
        page.auto_filter.ref = "A1:P6"
        page.auto_filter.add_filter_column(13, ["a"])
        page.auto_filter.add_sort_condition("B2:B6")
        page.row_dimensions[3].hidden = True

    path, _ = filled(edited(tmp_path, change, pads=3), tmp_path)
    assert '<autoFilter ref="A1:P8"/>' in part(path, "sheet3.xml")
    assert not bom(path).row_dimensions[3].hidden
    assert "'BOM'!$A$1:$P$8" in part(path, "workbook.xml")


def test_a_bom_with_a_column_of_the_users_is_left_and_the_new_one_named(tmp_path):
    path, said = filled(edited(tmp_path, lambda page: page.cell(1, 17, "supplier")), tmp_path)
    assert bom(path)["Q1"].value == "supplier"
    assert says(said, "fill-sheet-name-taken", name="BOM (zsheet)")


def test_a_flag_as_libreoffice_saves_it_is_no_formula_of_the_users(tmp_path):
    once, _ = filled(SOURCE, tmp_path, "--alternatives", name="once.xlsx")

    def change(_, data):
        return data.replace(b't="b"><v>1', b't="b"><f aca="false">TRUE()</f><v>1')

    source = rewritten(once, tmp_path / "in.xlsx", change)
    assert "TRUE()" in part(source, "sheet1.xml") and "TRUE()" in part(source, "sheet5.xml")
    path, _ = filled(source, tmp_path, "--alternatives")
    assert records(path, "Alternatives") == records(once, "Alternatives")


@pytest.mark.parametrize("command", ["run", "fill"])
def test_problems_from_before_it_had_codes_is_still_replaced(command, tmp_path):
    source = ROOT / "tests" / "release" / "v1" / "stored" / "output.xlsx"
    earlier = openpyxl.load_workbook(source)
    assert "code" not in next(earlier["Problems"].values)
    quick_command(command, source, "-o", tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert [name for name in book.sheetnames if "Problems" in name] == ["Problems"]
    header, *lines = book["Problems"].values
    assert header[-1] == "code" and lines and all(line[-1] for line in lines)

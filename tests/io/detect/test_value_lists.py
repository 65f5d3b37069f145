"""Lists of wanted values as buyers write them, and the sheets that only look like one."""

import openpyxl
import pytest

import zsheet
from support import quick_command, run_text, says

PADS = [["Rg", "RL", "dB"], [50, 50, 6]]
LIST = [["Value", "Qty", "Tolerance"], [150, 7, 1]]


@pytest.mark.parametrize(
    ("text", "ordered"),
    [
        ("wanted|164k|4.7 pF|33nH", ["165 kΩ", "4.7 pF", "33 nH"]),
        ("164k|4.7 pF", ["165 kΩ", "4.7 pF"]),
        ("Resistencia;Cantidad|4,7k;2|1.234,5;3", ["4.7 kΩ", "1.24 kΩ"]),
        ("Ref.;Valor deseado;Cant.|R1;4k7;2|C1;2,2 nF;3", ["4.7 kΩ", "2.2 nF"]),
        ("Ref,Value,Qty|R1,10m,1|C1,100n,2|L1,4u7,1", ["0.01 Ω", "100 nF", "4.7 µH"]),
        ("Capacitance (pF)|150|4n7", ["150 pF", "4.7 nF"]),
        ("Value (nH),Pcs|150,2", ["150 nH"]),
        ("Value (kΩ)|150", ["150 kΩ"]),
        ("L (µH)|4.3", ["4.3 µH"]),
        ("Value,Source|150,Mouser", ["150 Ω"]),
        ("Valor|4,7k|10k", ["4.7 kΩ", "10 kΩ"]),
        ("Ohms|150", ["150 Ω"]),
        ("Value,Unit|150,pF|39,kΩ", ["150 pF", "39 kΩ"]),
        ("Value,Unit|150,pcs", ["150 Ω"]),
        ("Tipo,Valor|Condensador,10n|Bobina,10n", ["10 nF", "10 nH"]),
        ("Value,Description|10n,RF inductor", ["10 nH"]),
        ("Resistance,Capacitance (pF)|100,|,33", ["100 Ω", "33 pF"]),
        ("To order||Value,Qty|150,1|220,2||Total,3", ["150 Ω", "220 Ω"]),
    ],
)
def test_a_list_is_read(tmp_path, text, ordered):
    rows = run_text(tmp_path, text)["value"]
    assert rows.ordered.tolist() == ordered
    assert set(rows.row_status) == {"ok"}


@pytest.mark.parametrize(
    ("text", "status", "code", "arguments"),
    [
        ("value|10n", "error", "wanted-kind-unknown", {}),
        ("value|4.7e-9", "error", "wanted-needs-unit", {}),
        ("Capacitance|150", "error", "wanted-needs-unit", {}),
        ("Ref,Value|C1,100", "error", "wanted-needs-unit", {}),
        ("Value,Description|100,ceramic capacitor", "error", "wanted-needs-unit", {}),
        ("Resistance|10 pF", "error", "wanted-kinds-disagree", {}),
        ("Resistance,Inductance|1,2 nH", "error", "wanted-value-twice", {}),
        (
            "Ref,Value|D1,LED|R1,10k",
            "error",
            "not-a-number",
            {"examples": ["4k7", "10 pF", "33 nH"]},
        ),
        ("Value,Qty|,1", "error", "wanted-value-blank", {"column": "Value"}),
        ("value|0", "error", "value-not-allowed", {"text": "0"}),
        ("value|10k DNP", "error", "not-a-number", {}),
        ("value,tolerance|10k 1%,5", "error", "wanted-detail-disagrees", {"name": "tolerance"}),
        ("Ref,Value|U1,555", "warning", "wanted-id-of-other-kind", {"id": "U1"}),
        ("Ref,Value|L1,4R7", "warning", "wanted-id-of-other-kind", {"id": "L1"}),
        ("value|100nF 50V X7R", "warning", "wanted-details-ignored", {}),
    ],
)
def test_a_doubtful_value_is_never_ok(tmp_path, text, status, code, arguments):
    row = run_text(tmp_path, text)["value"].iloc[0]
    assert row.row_status == status and says(row.row_message, code, **arguments)


def test_a_tolerance_and_a_size_are_read_where_parts_lists_have_them(tmp_path):
    text = "Value,Footprint,Manufacturer|10k 5% 0805|10k,R_0402_1005Metric|10pF,,Murata"
    rows = run_text(tmp_path, text)["value"]
    assert rows.mpn.tolist()[:2] == ["RC0805JR-0710KL", "RC0402FR-0710KL"]
    assert set(rows.row_status) == {"ok"}


def test_rows_without_a_header_keep_their_numbers(tmp_path):
    assert run_text(tmp_path, "150|220")["Parts"].row.tolist() == [1, 2]


@pytest.mark.parametrize(
    "text", ["Resistance,Reactance|30,20", "Rg,dB,Value|50,6,1", "Name,Value|Rg,50|RL,50|dB,6"]
)
def test_an_incomplete_design_is_no_list(tmp_path, text):
    with pytest.raises(zsheet.ZsheetError) as refusal:
        run_text(tmp_path, text)
    assert refusal.value.code in ("missing-column", "no-table") and "RL" in str(refusal.value)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, lines in sheets.items():
        page = book.create_sheet(name)
        for line in lines:
            page.append(line)
    book.save(path)
    return path


@pytest.mark.parametrize("main", [PADS, [["Z0", "RL", "length"], [50, 75, "0.1 wl"]]])
def test_a_side_list_passes_through_with_a_note(tmp_path, main):
    path = workbook(tmp_path / "in.xlsx", Values=LIST, Main=main)
    alone = zsheet.run(workbook(tmp_path / "alone.xlsx", Main=main))
    assert zsheet.run(path)["BOM"].equals(alone["BOM"])
    outcome = quick_command("check", path)
    assert outcome.exit_code == 0 and says(outcome.output, "value-list-not-solved")
    assert zsheet.run(path, sheet="Values")["BOM"].quantity.tolist() == [7]


def test_a_sheet_named_value_joins_the_designs_bom(tmp_path):
    bom = zsheet.run(workbook(tmp_path / "in.xlsx", Pads=PADS, Value=LIST))["BOM"]
    line = bom.set_index("value").loc[150]
    assert (line.quantity, line.used_by) == (2 + 7, "Pads: row 2, Value: row 2")


def test_a_sheet_named_value_may_have_a_designs_column(tmp_path):
    path = workbook(tmp_path / "in.xlsx", value=[["Value", "Frequency"], ["33 nH", "145 MHz"]])
    assert zsheet.run(path)["value"].ordered.tolist() == ["33 nH"]


def test_lists_alone_are_all_solved(tmp_path):
    path = workbook(tmp_path / "in.xlsx", One=LIST, Other=LIST, Notes=[["A note"]])
    assert zsheet.run(path)["BOM"].quantity.tolist() == [14]


def test_a_design_keeps_its_kind_whatever_its_name_and_other_columns(tmp_path):
    pads = [[*PADS[0], *LIST[0], "max error", "wanted"], [*PADS[1], *LIST[1], 1, 2]]
    assert "r1_ohm" in zsheet.run(workbook(tmp_path / "value.xlsx", value=pads))["value"]


def test_stock_stays_stock(tmp_path):
    path = workbook(tmp_path / "in.xlsx", List=[["wanted"], [151]], stock=[LIST[0], ["150R", 9, 1]])
    assert zsheet.run(path)["BOM"][["quantity", "in_stock"]].to_numpy().tolist() == [[1, 9]]
    (tmp_path / "stock.csv").write_text("Value,Qty\n150R,9\n", encoding="utf-8")
    with pytest.raises(zsheet.ZsheetError) as refusal:
        zsheet.run(tmp_path / "stock.csv")
    assert refusal.value.code == "no-table"


def test_a_unit_in_a_number_format_gives_the_kind(tmp_path):
    path = workbook(tmp_path / "in.xlsx", List=[["Value"], [150], [1], [150]])
    book = openpyxl.load_workbook(path)
    book.active["A2"].number_format = '0" pF"'
    book.active["A3"].number_format = '0" H"'
    book.save(path)
    assert zsheet.run(path)["List"].ordered.tolist() == ["150 pF", "1 H", "150 Ω"]

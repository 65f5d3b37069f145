"""A number means what its cell shows."""

import openpyxl
import pandas as pd
import pytest
from pytest import approx

import zsheet
from support import CASES, convert, quick_command, says

# A load's stored number, its format, and the ohms that the user sees.
LOADS = [
    (4.7, '0.0" kΩ"', 4700),
    (4.7, "0.0\\ \\k\\Ω", 4700),
    (4.7, '#,##0.00 "kohm"_)', 4700),
    (4.7, 'General"k"', 4700),
    (4700, '0.0,"k"', 4700),
    (4700, '0.000," kΩ"', 4700),
    (4700, "0.0,", 4700),
    (2_200_000, '[>=1000000]0.0,," MΩ";[>=1000]0.0," kΩ";0" Ω"', 2_200_000),
    (330, '[>=1000000]0.0,," MΩ";[>=1000]0.0," kΩ";0" Ω"', 330),
    (470, '0" mΩ";[Red]-0" mΩ"', 0.47),
    (1.234, '0.0" kΩ"', 1234),
    (600, '0" (typical)"', 600),
    (4.7, '0.0" kΩ (nom)"', 4700),
    (4.7, '0.0" kilohms"', 4700),
]


def workbook(path, header="RL", loads=LOADS):
    book = openpyxl.Workbook()
    book.active.append(["Rg", header, "frequency", "qty", "mass"])
    for number, code, _ in loads:
        book.active.append([50, number, 145, 2, 7])
        formats = ['0" Ω"', code, '0.00" MHz"', '0" u"', '0" m"']
        for cell, each in zip(book.active[book.active.max_row], formats, strict=True):
            cell.number_format = each
    book.save(path)
    return path


def assert_as_typed(result, loads=LOADS):
    typed = [{"Rg": 50, "RL": ohm, "frequency": 145e6, "qty": 2} for *_, ohm in loads]
    expected = zsheet.run(pd.DataFrame(typed))
    assert result["design"].built_circuit.tolist() == expected["design"].built_circuit.tolist()
    assert result["bom"].quantity.tolist() == expected["bom"].quantity.tolist()


def test_a_unit_in_a_format_counts_and_comes_back(tmp_path):
    result = zsheet.run(workbook(tmp_path / "a.xlsx"))
    assert_as_typed(result)
    # Where a format changes nothing, the column is plain numbers.
    assert result["design"][["Rg", "qty", "mass"]].sum().tolist() == [700, 28, 98]
    for name in ("out.xlsx", "out.csv", "out.parquet"):
        result.save(tmp_path / name)
        assert_as_typed(zsheet.run(tmp_path / name))
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").active["C2"].value == 145
    assert quick_command("fill", tmp_path / "a.xlsx").exit_code == 0
    assert_as_typed(zsheet.run(tmp_path / "a.filled.xlsx"))


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_it_counts_in_other_formats(suffix, soffice, tmp_path):
    assert_as_typed(zsheet.run(convert(soffice, workbook(tmp_path / "a.xlsx"), suffix, tmp_path)))


def test_a_cells_unit_comes_before_its_headers(tmp_path):
    loads = [(600, '0" Ω"', 600), (4.7, '0.0" kΩ"', 4700), (2, "0.0", 2000), (5, '"mΩ "0', 0.005)]
    assert_as_typed(zsheet.run(workbook(tmp_path / "a.xlsx", "RL (kΩ)", loads)), loads)


def test_a_unit_of_the_wrong_kind_fails_its_row(tmp_path):
    result = zsheet.run(workbook(tmp_path / "a.xlsx", loads=[(600, '0" MHz"', None)]))
    assert says(result["design"].row_message[0], "wrong-unit", unit="MHz")


def test_the_case_of_megahertz_and_kilohms():
    rows = zsheet.run(CASES / "sheets" / "unit-in-number-format.xlsx")["design"]
    # 50 to 200 Ω has a Q of √3, and so a series reactance of 86.6 Ω.
    assert rows.l1_ideal_nh[0] == approx(95.06, abs=0.01)
    assert rows.min_loss_db[1] == approx(14.67, abs=0.01)

"""How single lines and small lists are read."""

import pandas as pd
import pytest
from pytest import approx

import zsheet
from support import ROOT, codes, says, sheet
from zsheet.engine.open_book import read_book
from zsheet.inventory.stock.stock_list import read_stock
from zsheet.io.grid import Grid, Percentage, rectangle
from zsheet.messages import stock as messages
from zsheet.options import Options
from zsheet.parts.chips import read_part_number

CASES = ROOT / "tests" / "cases" / "stock"
PAD = {"Rg": 50, "RL": 50, "dB": 10}
OUT = "left out"


def lines_in(path):
    return read_book(sheet(PAD), Options(stock=path)).stock.lines


def lines_of(*rows):
    return read_stock(Grid("stock", rectangle(rows)), None, Options(), True).lines


def disagrees(role):
    return {"source": messages.SOURCES[role], "other": "4.7 kΩ"}


def labels(lines):
    return lines.label.fillna(OUT).tolist()


@pytest.fixture
def read(tmp_path):
    def read(text, name="stock"):
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
        return lines_in(tmp_path / f"{name}.csv")

    return read


ANSWERS = {
    "values-with-spaces": {
        "label": [
            "4.7 kΩ", "10 kΩ", "10 kΩ", "1 MΩ", "100 kΩ", "22 pF", "10 µF", "47 nH", "10 kΩ",
            "100 nF", "100 Ω", "10 kΩ", OUT,
        ]
    },
    "unit-in-header-pf": {"label": ["150 pF", "39 pF"], "in_stock": [20, 20]},
    "unit-in-header-kohm": {"label": ["150 kΩ", "39 kΩ"]},
    "unit-column": {"label": ["150 pF", "39 nF"], "rating": [50, 50]},
    "crystal-and-connector": {"label": ["150 Ω", OUT, OUT, "33 nF"]},
    "total-stock": {"label": ["150 Ω", "37.4 Ω"], "in_stock": [0, 0]},
    "drawer-number": {"label": ["150 Ω", "39 Ω"], "in_stock": [2, 1]},
    "metric-packages": {"package": ["0201", "0201", "0805"]},
    "part-number-header": {"mpn": ["RC0603JR-07150RL", "RC0603JR-0739RL"], "tolerance_pct": [5, 5]},
    "name-and-description": {"label": ["150 Ω", "150 Ω", "37.4 Ω"]},
    "value-in-description": {"label": ["150 Ω", "18 pF", "2.2 µF", "33 nH"]},
    "value-in-comment": {"label": ["150 Ω", "37.4 Ω", "1 kΩ"]},
    "value-with-ratings": {
        "label": ["150 Ω", "33 pF", "39 Ω", "33 µH"],
        "tolerance_pct": [OUT, OUT, 5, OUT],
    },
    "bare-ohms": {"label": ["150 Ω", "1 kΩ"]},
}  # fmt: skip


@pytest.mark.parametrize("name", sorted({path.stem for path in CASES.iterdir()} - {"pots-and-dnp"}))
def test_a_case_gives_its_answer(name):
    lines = lines_in(CASES / f"{name}.csv").astype(object)
    found = lines.where(lines.notna(), OUT)
    assert {column: found[column].tolist() for column in ANSWERS[name]} == ANSWERS[name]


def test_pots_and_parts_that_are_not_fitted_are_all_left_out(read):
    path = CASES / "pots-and-dnp.csv"
    assert lines_in(path).left_out.notna().tolist() == [True] * 4
    result = zsheet.run(pd.DataFrame({"Rg": [50], "RL": [50], "dB": [6]}), stock=path)
    assert codes(result)[0] == "stock-all-left-out"
    assert result["design"].r2_ohm[0] == 37.4
    assert labels(read(path.read_text(encoding="utf-8") + "R5,1k,,1\n")) == [OUT] * 4 + ["1 kΩ"]


@pytest.mark.parametrize(
    ("text", "label", "package", "tolerance_pct", "rating"),
    [
        ("100R .5%", "100 Ω", "", 0.5, None),
        ("100R,±0,5 %", "100 Ω", "", 0.5, None),
        ("1206,10k", "10 kΩ", "1206", None, 0.25),
        ("150,0603", "150 Ω", "0603", None, 0.1),
        ("150,1/4W", "150 Ω", "", None, 0.25),
        ("1206 100 ohm", "100 Ω", "1206", None, 0.25),
        ("1210 ohm", "1.21 kΩ", "", None, None),
        ("603 1k", "1 kΩ", "0603", None, 0.1),
        ("1k 0603 (0201)", "1 kΩ", "0201", None, 0.05),
        ("1k 1608 Metric", "1 kΩ", "0603", None, 0.1),
        ("1 kΩ ¼W", "1 kΩ", "", None, 0.25),
        ("10uF16V", "10 µF", "", None, 16),
        ("6V3 100u", "100 µF", "", None, 6.3),
        ("10u 2A", "10 µH", "", None, 2),
        ("10 MFD", "10 µF", "", None, None),
        ("2 200 uF", "2.2 mF", "", None, None),
        ("10n X7R", "10 nF", "", None, None),
        ("1pF +/- 0.1pF", "1 pF", "", 10, None),
        ("10uH 1008 0.2 ohm", "10 µH", "1008", None, None),
        ("330R for the LED", "330 Ω", "", None, None),
        ("Metallschichtwiderstand 4k7", "4.7 kΩ", "", None, None),
        ("RT1206BRD07150RL", "150 Ω", "1206", 0.1, 0.25),
    ],
)
def test_a_whole_text_is_understood(text, label, package, tolerance_pct, rating):
    line = lines_of(["Value"], [text]).iloc[0]
    figures = [None if pd.isna(each) else each for each in (line.tolerance_pct, line.rating)]
    assert [line.label, line.package, *figures] == [label, package, tolerance_pct, rating]


@pytest.mark.parametrize(
    ("designator", "text", "description", "code", "arguments"),
    [
        ("", "4k 7", "", "stock-space-in-value", {}),
        ("", "4E7", "", "stock-e-as-point", {}),
        ("", "10 100", "", "stock-one-number-or-two", {}),
        ("", "104K 100V", "", "stock-capacitor-marking", {}),
        ("", "100 50V", "", "stock-may-not-be-ohms", {"text": "100"}),
        ("", "16MHz 18pF", "", "stock-like-a-crystal", {}),
        ("", "32.768k", "", "stock-crystal-frequency", {}),
        ("", "8 ohm speaker", "", "stock-other-part", {"word": "speaker"}),
        ("", "50 ohm widget", "", "stock-unknown-word", {"word": "widget"}),
        ("", "10k-100k", "", "stock-two-values", {"texts": ["10k", "100k"]}),
        ("", "10k+10k", "", "stock-several-numbers", {}),
        ("", "4x 10k", "", "stock-may-be-array", {}),
        ("", "600R@100MHz", "", "stock-impedance-at-frequency", {}),
        ("", "1m", "", "stock-milli-without-unit", {}),
        ("", "-10k", "", "stock-value-negative", {}),
        ("", "20 resistors", "", messages.HEADING, {}),
        ("", "0603", "", "stock-kind-unknown", {}),
        ("", "2N2222", "", "stock-kind-unknown", {}),
        ("", "555", "Timer", "stock-may-not-be-ohms", {"text": "555"}),
        ("R1", "10 кОм", "", "stock-not-a-value", {}),
        ("R1", "100nF", "", "stock-value-of-other-kind", {"part": messages.A_PART["R"]}),
        ("R1", "301010195", "", "stock-like-a-part-number", {}),
        ("R1", "10k", "RES 4.7K OHM 1%", "stock-values-disagree", disagrees("description")),
        ("R1", "10k", "RC0603FR-074K7L", "stock-values-disagree", disagrees("mpn")),
        ("C1", "104", "", "stock-no-unit", {"text": "104"}),
        ("C1", "2-6pF", "", "stock-several-numbers", {}),
        ("L1", "600R", "", "stock-value-of-other-kind", {"part": messages.A_PART["L"]}),
        ("L1", "SRR1260-100M", "", "stock-not-a-value", {}),
    ],
)
def test_what_is_in_doubt_is_left_out_with_its_reason(
    designator, text, description, code, arguments
):
    lines = lines_of(["Ref", "Value", "Description"], [designator, text, description], ["", "1k"])
    assert says(lines.left_out[0], code, **arguments)


def test_a_reason_is_in_the_runs_language_and_a_doubtful_mark_keeps_its_own():
    grid = Grid("stock", rectangle([["Value"], ["1k"], ["10n"], ["4,700"]]))
    left_out = read_stock(grid, None, Options(language="es"), False).lines.left_out
    assert says(left_out[1], "stock-inductor-or-capacitor", "es", text="10n")
    assert says(left_out[2], "ambiguous-decimal-mark", "es", text="4,700")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("No,Wert\n1,150\n2,39\n", ["150 Ω", "39 Ω"]),
        ("No,Wert,Menge\n1,68R,100\n2,100,50\n3,10 pF,8\n", ["68 Ω", "100 Ω", "10 pF"]),
        ("Pos1,Widerstand R1,Menge\n1,100,4\n2,220,5\n", ["100 Ω", "220 Ω"]),
        ("Caps pF 50V,Qty\n16,2\n", ["16 pF"]),
        ("Kapazität in nF;Menge\n4,7;4\n", ["4.7 nF"]),
        ("150,pF,20\n4.7,k,3\n", ["150 pF", "4.7 kΩ"]),
        ("Value,Unit\n16,MHz\n100,pF\n220,\n", [OUT, "100 pF", OUT]),
        ("Value,Qty\npF,pcs\n100,4\n", [OUT, "100 pF"]),
        ("Value,Voltage\n(pF),V\n100,50\n", [OUT, "100 pF"]),
        ("Resistors,,Capacitors,\nValue,Qty,Value,Qty\n100,5,22,6\n", [OUT, "100 Ω", OUT]),
        ("R (kOhm),Qty\n4.7,5\n\nC (pF),Qty\n100,3\n", ["4.7 kΩ", OUT, "100 pF"]),
        ("100\nCapacitors (pF)\n100\nTrimmers\n10k\n", ["100 Ω", OUT, "100 pF", OUT, OUT]),
        ("Value (k),Qty\nMetal film resistors\n10,2\n", [OUT, "10 kΩ"]),
        ("Resistors,Qty,Capacitors,Qty\n100,5,10n,6\n,,22p,3\n", ["100 Ω", "10 nF", "22 pF"]),
        ("Resistance,Inductance,Qty\n100,,1\n0.2,10u,3\n", ["100 Ω", "10 µH"]),
        ("Value,Qty\n150,1\nBC547,2\n555,3\n7805,4\n", ["150 Ω", OUT, OUT, OUT]),
        ("Item,Reference,Value\n12,R5,\n15,R6,1k\n", [OUT, "1 kΩ"]),
        ("Name,Description\n1001,Resistor 150\n1002,Resistor\n", ["150 Ω", OUT]),
        ("Designator,MPN\nR1,CRCW06033K30FKEA\n", ["3.3 kΩ"]),
        ("Name,Value\nPart 1,10k,Box 3,pcs\n", ["10 kΩ"]),
        # A decimal comma that is not in quotes.
        ("10k\n4,7k\n", ["10 kΩ", "4.7 kΩ"]),
        ("4,7k;100\n37,4;20\n", ["4.7 kΩ", "37.4 Ω"]),
        ("10k,5\n1k,5\n4,7k,5\n", ["10 kΩ", "1 kΩ", OUT]),
        ("Wert\n37,4\n10k\n", [OUT, "10 kΩ"]),
    ],
)
def test_the_list_around_a_line_is_evidence(read, text, expected):
    assert labels(read(text)) == expected


def test_a_list_named_after_capacitors_has_no_bare_ohms(read):
    assert labels(read("100,4\n10n,4\n", name="capacitors")) == [OUT, "10 nF"]


def test_a_header_with_digits_is_a_header(read):
    lines = read("0603 resistors 1%,Qty 2024\n100,5\n")
    found = lines[["row", "value", "package", "tolerance_pct", "in_stock"]]
    assert found.values.tolist() == [[2, 100, "0603", 1, 5]]
    with pytest.raises(zsheet.ZsheetError) as refusal:
        read("quantity,package,bin 1\n100,1206,a\n")
    assert says(refusal.value, "stock-no-value-column", row=1, header="quantity")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("1,150\n2,39\n", "stock-line-numbers-first"),
        ("R10,150\nR22,39\n", "stock-designators-first"),
    ],
)
def test_a_first_column_that_holds_no_values_is_refused(read, text, code):
    with pytest.raises(zsheet.ZsheetError) as refusal:
        read(text)
    assert refusal.value.code == code


def test_a_figure_is_in_its_headers_unit(read):
    line = read("Value [nH],Tol (%),Current (mA)\n10,.5,300\n").iloc[0]
    assert [line.value, line.tolerance_pct, line.rating] == [10e-9, 0.5, 0.3]


def test_quantities_are_counts_of_parts():
    counts = ["1.000", "ca. 20 Stk", "5k", "x3", "none", "2 reels", "drawer 14", ""]
    lines = lines_of(["Value", "Qty", "Ref"], *(["1k", count, "R1-R4 R9"] for count in counts))
    assert lines.in_stock.fillna(-1).tolist() == [1000, 20, 5000, 3, 0, -1, -1, 5]


def test_a_spreadsheet_error_is_no_price():
    lines = lines_of(["Value", "Price"], ["1k", "#DIV/0!"], ["1k", "$0.10"])
    assert lines.unit_price.fillna(-1).tolist() == [-1, 0.1]


def test_a_cell_is_read_as_it_is_shown():
    class Shown:
        def __str__(self):
            return "4.7 kΩ"

    line = lines_of(["Value", "Tolerance"], [Shown(), Percentage(0.005)]).iloc[0]
    assert [line.value, line.tolerance_pct] == [4700, 0.5]


def test_every_row_is_in_stock_lines_and_only_lines_are_warned_of(tmp_path):
    text = "My parts 2024\n\nValue,Qty\nResistors\n100R,3\n75R,3\nscrews,9\nValue,Qty\n1k,1\n"
    (tmp_path / "stock.csv").write_text(text, encoding="utf-8")
    result = zsheet.run(sheet(PAD), stock=tmp_path / "stock.csv")
    assert result["stock lines"].row.tolist() == [1, 4, 5, 6, 7, 8, 9]
    assert says(result["problems"].message[0], "stock-lines-left-out", count=1, rows=[7])


@pytest.mark.parametrize(
    ("mpn", "chip"),
    [
        # The example in Yageo's datasheet.
        ("RT0603DRE0756RL", (56, "0603", 0.5)),
        ("RT1206BRD0712K4L", (12400, "1206", 0.1)),
        ("RT1206BRE0712K4L", (12400, "1206", 0.1)),
        ("rc0402jr-131ml", (1e6, "0402", 5)),
        ("ERJ3EKF49R9V", (49.9, "0603", 1)),
        ("RC4558", None),
    ],
)
def test_a_part_number_is_decoded(mpn, chip):
    assert read_part_number(mpn) == chip


def test_real_part_numbers_are_decoded(shared):
    known = pd.read_csv(shared / "facts" / "part_numbers.csv", dtype={"package": str})
    expected = list(zip(known.ohms, known.package, known.tolerance_pct, strict=True))
    assert [read_part_number(mpn) for mpn in known.mpn] == expected


def test_known_spellings_are_read(shared):
    known = pd.read_csv(shared / "facts" / "value_spellings.csv")
    # Markings are read as they stand, and a jumper is no part.
    known = known[~known.text.isin(["1002", "222", "0R"])]
    designators = known.unit.str[0].map({"o": "R1", "f": "C1", "h": "L1"})
    lines = lines_of(["Ref", "Value"], *zip(designators, known.text, strict=True))
    assert lines.value.tolist() == approx(known.value.tolist(), rel=1e-12, abs=0)

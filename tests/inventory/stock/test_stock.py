import pandas as pd
import pytest
from pytest import approx

import zsheet
from support import SAMPLES, says, sheet
from zsheet.messages.parts import PARTS

PAD = {"Rg": 50, "RL": 50, "dB": 10}


def run(tmp_path, text, *rows, **options):
    (tmp_path / "stock.csv").write_text(text, encoding="utf-8")
    return zsheet.run(sheet(*rows or [PAD]), stock=tmp_path / "stock.csv", **options)


def taken(result):
    return result["stock lines"].dropna(subset="kind")


def test_a_bare_list_of_values(tmp_path):
    result = run(tmp_path, "100\n68R\n75 Ω\n4k7\n10 pF\n22nH\n10n\nscrews\n")
    assert taken(result).label.tolist() == ["100 Ω", "68 Ω", "75 Ω", "4.7 kΩ", "10 pF", "22 nH"]
    assert result["parts"].value.tolist() == [100, 75, 100]
    assert says(result["problems"].message[0], "stock-lines-left-out", count=2, rows=[7, 8])
    assert result["bom"].shortfall.isna().all()


def test_shortfall_cost_and_what_is_left_to_order(tmp_path):
    listed = "value;qty;price\n100R;1.000;0,02 €\n75R;3;0,10 €\n71R5;0;0,01 €\n"
    result = run(tmp_path, listed, PAD | {"qty": 5}, bom_format="mouser")
    figures = result["bom"][["value", "in_stock", "shortfall", "cost"]].values.ravel().tolist()
    assert figures == approx([75, 3, 2, 0.5, 100, 1000, 0, 0.2])
    assert result["mouser"].Quantity.tolist() == [2]


def test_a_part_has_the_stocks_package_tolerance_and_number(tmp_path):
    listed = (
        "Value,Footprint,Tolerance,MPN\n"
        "100R,R0402,5%,ABC\n75R,R0402,5%,\n95R3,R0805,1%,\n71R5,R0805,1%,\n"
    )
    result = run(
        tmp_path, listed, PAD | {"package": "0402"}, PAD | {"tolerance": 1}, PAD | {"series": "E6"}
    )
    parts = result["parts"].query("ref == 'R1'")[["value", "package", "tolerance_pct", "mpn"]]
    assert parts.values.tolist()[:2] == [
        [100, "0402", 5, "ABC"],
        [95.3, "0805", 1, "RC0805FR-0795R3L"],
    ]
    assert result["design"].r2_ohm[2] == 68


def test_a_kind_that_is_not_stocked(tmp_path):
    match = {"Rg": 50, "RL": 200, "frequency": 1e8}
    result = run(tmp_path, "100R,5\n", match, match | {"lc series": "stock"})
    assert result["bom"].shortfall.tolist() == [1, 1]
    assert says(result["design"].row_message[1], "none-in-stock", parts=PARTS["C"])
    assert says(
        zsheet.run(sheet(PAD | {"series": "stock"}))["design"].row_message[0], "no-stock-list"
    )


@pytest.mark.parametrize(
    ("description", "label"),
    [
        ("RES SMD 49.9 OHM 1% 1/10W 0603", "49.9 Ω"),
        ("RES 4.99K OHM 1% 1/16W 0402", "4.99 kΩ"),
        ("RES 1M OHM 5% 1/8W 0805", "1 MΩ"),
        ("CAP CER 100PF 50V C0G/NP0 0402", "100 pF"),
        ("FIXED IND 39NH 600MA 220MOHM SMD", "39 nH"),
        ("100mW Thick Film Resistors 75V ±1% 10kΩ 0603 Chip Resistor", "10 kΩ"),
        ("Thick Film Resistors - SMD 1/10watt 75ohms 1%", "75 Ω"),
        ("CONN SMA JACK STR 50 OHM PCB", None),
        ("FERRITE BEAD 600 OHM 0603 1LN", None),
        ("RES ARRAY 4 RES 33 OHM 1206", None),
        ("RES 10 MOHM 1% 1W 2512", None),
    ],
)
def test_a_distributors_descriptions(description, label):
    order = pd.DataFrame(
        {"Index": [1, 2], "Description": [description, "RES 10 OHM"], "Quantity": 10}
    )
    read = zsheet.run(sheet(PAD), stock=order)["stock lines"].label[0]
    assert read == label if label else pd.isna(read)


@pytest.mark.parametrize(
    ("name", "counts", "has", "lacks"),
    [
        ("glasgow_revC3", (15, 5, 0), [49900, 0.15, 1e-7], [33, 600, 24e6]),
        ("hades_nt_jlc", (10, 10, 2), [47, 0.25, 68e-9], [100, 16e6, 0.5]),
        ("simplefoc_easyeda_utf16", (5, 6, 0), [3300, 330, 470e-9], [78]),
        ("starshipraider_mead", (11, 9, 0), [49.9, 10, 0.47e-6], [1, 600, 524352871]),
        ("thunderscope_rev5", (22, 15, 1), [1e7, 0.01, 0.3e-12], [0, 2e-12, 50]),
    ],
)
def test_real_boms(shared, name, counts, has, lacks):
    lines = taken(zsheet.run(sheet(PAD), stock=shared / "real" / "boms" / f"{name}.csv"))
    assert tuple((lines.kind == kind).sum() for kind in "RCL") == counts
    assert set(has) <= set(lines.value) and not set(lacks) & set(lines.value)


def test_a_stock_sheet_is_used_and_kept(tmp_path):
    first = zsheet.run(SAMPLES / "stock" / "from_stock.xlsx")
    again = zsheet.run(first.save(tmp_path / "out.xlsx")[0])
    assert first["parts"].value.isin(taken(first).value).all()
    assert list(again) == list(first) and again["bom"].equals(first["bom"])


def test_a_list_with_no_parts_stops_the_run(tmp_path):
    with pytest.raises(zsheet.ZsheetError) as refusal:
        run(tmp_path, "nuts\nbolts\n")
    assert refusal.value.code == "stock-without-parts"


@pytest.mark.parametrize(
    ("text", "code", "arguments"),
    [
        (
            "quantity,package\n100,1206\n75,1206\n",
            "stock-no-value-column",
            {"row": 1, "header": "quantity"},
        ),
        (
            "Drawer 2,\nunit price,qty\n0.01,100\n",
            "stock-no-value-column",
            {"row": 2, "header": "unit price"},
        ),
        (
            "No,Valeur,Menge\n1,68R,100\n2,4k7,50\n3,100,50\n4,10 pF,8\n",
            "stock-values-not-first",
            {"letters": "B"},
        ),
        ("100,68R\n75,4k7\n", "stock-values-not-first", {"letters": "B"}),
    ],
)
def test_counts_prices_and_item_numbers_are_not_taken_for_ohms(tmp_path, text, code, arguments):
    with pytest.raises(zsheet.ZsheetError) as refusal:
        run(tmp_path, text)
    assert says(refusal.value, code, **arguments)


@pytest.mark.parametrize(
    ("text", "counts", "package"),
    [
        ("Widerstand,Menge\n100,8\n75,9\n", [8, 9], ""),
        ("Widerstand,package,qty\n100,1206,8\n75,1206,9\n", [8, 9], "1206"),
        ("100,8,4k7 will not do\n75,9,\n", [8, 9], ""),
    ],
)
def test_values_under_an_unknown_header_or_none_come_first(tmp_path, text, counts, package):
    lines = taken(run(tmp_path, text))
    assert (lines.value.tolist(), lines.in_stock.tolist()) == ([100, 75], counts)
    assert set(lines.package.fillna("")) == {package}


def test_with_power_the_stronger_of_two_stocked_parts_is_taken(tmp_path):
    listed = "Value,Package,Qty\n100R,0402,90\n75R,0402,90\n100R,2512,9\n75R,2512,9\n"
    result = run(tmp_path, listed, PAD | {"power": 0.5}, PAD)
    assert result["parts"].package.tolist() == ["2512"] * 3 + ["0402"] * 3
    assert result["design"].row_status.tolist() == ["ok", "ok"]


@pytest.mark.parametrize(
    ("listed", "row", "part"),
    [
        (
            "Value,Package,Qty\n100R 1/4W,axial,50\n75R 1/4W,axial,50\n",
            PAD | {"power": 0.9},
            {"ref": "R1", "rating": 0.25, "unit": "W"},
        ),
        (
            "Description,Qty\nCAP CER 100PF 16V C0G 0402,5\nFIXED IND 1UH 50MA 0402,5\n",
            {"Rg": 50, "RL": 200, "frequency": 14e6, "power": 100},
            {"ref": "L1", "rating": 0.05, "unit": "A"},
        ),
    ],
)
def test_stock_that_is_rated_too_low_is_a_warning_and_a_shortfall(tmp_path, listed, row, part):
    result = run(tmp_path, listed, row)
    assert says(result["design"].row_message[0], "stocked-part-too-weak", **part)
    weak = result["bom"][result["bom"].in_stock == 0]
    assert len(weak) == 2 and weak.shortfall.equals(weak.quantity)


@pytest.mark.parametrize("package", ["0402", ""])
def test_a_row_that_outgrows_the_stock_buys_stronger_parts_and_leaves_it_to_the_others(
    tmp_path, package
):
    listed = f"Value,Package,Qty\n100R 1/16W,{package},50\n75R 1/16W,{package},50\n"
    result = run(tmp_path, listed, PAD | {"power": 0.5}, PAD | {"qty": 7}, bom_format="digikey")
    assert result["digikey"].filter(like="Part Number").iloc[:, 0].tolist() == [
        "RC2010FK-0775RL",
        "RC2010FK-07100RL",
    ]
    assert result["digikey"].Quantity.tolist() == [1, 1]


def test_a_tolerance_is_read_in_picofarads_or_from_the_part_number_or_said_to_be_assumed(tmp_path):
    result = run(tmp_path, "Value,MPN\n1 pF ±0.25pF 50V,\n100R,RC0603JR-07100RL\n75R,\n")
    assert taken(result).tolerance_pct.tolist()[:2] == [25, 5]
    told = result["design"].row_message[0]
    assert says(told, "stocked-part-has-no-tolerance", ref="R2", tolerance=1)


def test_a_part_number_gives_the_size_and_so_the_rating(tmp_path):
    listed = "value,quantity,mpn\n95.3R,9,RC0402FR-0795R3L\n71.5R,9,RC0402FR-0771R5L\n"
    assert run(tmp_path, listed)["parts"].package.tolist() == ["0402"] * 3
    assert run(tmp_path, listed, PAD | {"power": 0.5})["parts"].mpn[0] == "RC2010FK-0795R3L"


def test_an_unknown_part_number_gets_no_size_and_much_power_in_it_is_a_warning(tmp_path):
    result = run(tmp_path, "value,mpn\n95.3R,A\n71.5R,B\n", PAD | {"power": 0.5})
    assert result["parts"].package.isna().all() and result["design"].row_status[0] == "warning"


def test_a_stocked_resistor_is_held_to_its_voltage_limit(tmp_path):
    listed = "value,quantity,package\n1.93M ohm,100,0603\n1.42M ohm,100,0603\n"
    result = run(tmp_path, listed, {"Rg": 1e6, "RL": 1e6, "dB": 10, "power": 0.05})
    assert result["parts"].voltage_v[0] > 200
    assert says(result["design"].row_message[0], "stocked-part-too-weak", ref="R1")
    assert result["bom"].shortfall.sum() >= 2


@pytest.mark.parametrize(
    ("headers", "inductor", "capacitor"),
    [("rating", "50 mA", "10 V"), ("Current,Voltage", "0.05,", ",10")],
)
def test_ratings_may_have_columns_of_their_own(tmp_path, headers, inductor, capacitor):
    listed = f"value,quantity,{headers}\n130nH,100,{inductor}\n13pF,100,{capacitor}\n"
    result = run(tmp_path, listed, {"Rg": 50, "RL": 200, "frequency": 1e8, "power": 50})
    told = result["design"].row_message[0]
    assert says(told, "stocked-part-too-weak", ref="L1", rating=0.05, unit="A")
    assert says(told, "stocked-part-too-weak", ref="C1", rating=10, unit="V")
    assert result["bom"].shortfall.tolist() == [1, 1]


def test_strong_stock_of_the_wrong_value_does_not_spoil_a_design(tmp_path):
    result = run(
        tmp_path,
        "value,quantity,package\n95.3R,9,0603\n71.5R,9,0603\n10k,9,2512\n",
        PAD | {"power": 0.2},
    )
    assert (
        result["parts"].value.tolist() == [95.3, 71.5, 95.3]
        and result["parts"].package[0] == "1206"
    )


def test_a_strong_line_that_has_run_out_keeps_no_row_from_the_stock(tmp_path):
    listed = "value,quantity,package\n95.3R 1/16W,100,0603\n71.5R 1/16W,100,0603\n95.3R 1W,0,2512\n"
    bom = run(tmp_path, listed, PAD | {"power": 0.01}, PAD | {"power": 0.08})["bom"].query(
        "value == 95.3"
    )
    assert (bom.quantity.sum(), bom.shortfall.sum()) == (4, 1)

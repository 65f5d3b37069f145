import openpyxl
import pandas as pd
import pytest
from pytest import approx

import zsheet
from support import SAMPLES, quick_command, says, sheet, solve
from zsheet.messages import running
from zsheet_schemas.orders import ORDER_FORMATS

PAD = {"Rg": 50, "RL": 50, "dB": 6}


def test_equal_parts_are_one_line_with_their_users():
    rows = sheet(
        PAD | {"id": "a", "qty": 3},
        PAD,
        PAD | {"id": "failed", "dB": "six"},
        PAD | {"id": "none", "qty": 0},
    )
    bom = zsheet.run(rows, builds=5, spares="10%")["bom"]
    assert bom[["label", "mpn", "quantity", "order_quantity", "used_by"]].values.tolist() == [
        ["37.4 Ω", "RC0603FR-0737R4L", 20, 22, "a, row 3"],
        ["150 Ω", "RC0603FR-07150RL", 40, 44, "a, row 3"],
    ]
    assert says(bom.note[0], "bom-incomplete", count=1)
    assert says(bom.note[1], running.NUMBER_CONSTRUCTED)


def test_other_packages_and_tolerances_are_other_lines():
    assert (
        len(zsheet.run(sheet(PAD, PAD | {"package": "0805"}, PAD | {"tolerance": 0.1}))["bom"]) == 6
    )


def test_sheets_are_merged(tmp_path):
    book = openpyxl.Workbook()
    for page in (book.active, book.create_sheet("second")):
        page.append(list(PAD))
        page.append(list(PAD.values()))
    book.save(tmp_path / "two.xlsx")
    bom = zsheet.run(tmp_path / "two.xlsx")["bom"]
    assert (bom.quantity.tolist(), bom.used_by[0]) == ([2, 4], "Sheet: row 2, second: row 2")


def test_a_line_with_many_users_counts_the_rest():
    assert zsheet.run(sheet(*[PAD] * 260))["bom"].used_by[0].endswith("row 201 and 60 more")


def test_a_cable_has_a_total_length_and_a_cut_list():
    result = solve({"builds": 2, "spares": 10}, RL=175, frequency=1e7, line_type="RG-58", qty=3)
    (cable,) = result["bom"].itertuples()
    assert cable.value == approx(6 * (3.40074 + 2.02308))
    assert "at least 35.80 m" in cable.description
    assert result["cuts"][["length_m", "quantity"]].values.ravel().tolist() == approx(
        [2.02308, 6, 3.40074, 6], abs=1e-5
    )


def test_inductors_and_capacitors_can_be_searched_for():
    inductor, capacitor = solve(Rg=50, RL=200, frequency="100 MHz", power=0.5, inductor_Q=60)[
        "bom"
    ].description
    assert inductor.startswith(
        "130 nH ±5 % RF inductor, 0603, Q 60 or more, self-resonance above 500 MHz, rated 0.2"
    )
    assert "C0G/NP0 capacitor, 0603" in capacitor and capacitor.endswith("V or more")


@pytest.mark.parametrize("name", ORDER_FORMATS)
def test_the_order_is_written_beside_the_output(name, tmp_path):
    result = zsheet.run(SAMPLES / "design.csv", bom_format=name, spares=20)
    assert result.save(tmp_path / "out.xlsx")[-1].name == f"out.{name}.csv"
    order, bom = (
        pd.read_csv(tmp_path / f"out.{name}.csv", encoding="ascii"),
        result["bom"].query("kind != 'cable'"),
    )
    assert list(order) == list(ORDER_FORMATS[name]) and len(order) == len(bom)
    if "Quantity" in order:
        assert order.Quantity.tolist() == bom.order_quantity.tolist()
        assert order.filter(like="Part Number").iloc[0, 0] == bom.mpn[0]
    else:
        designators = order.filter(regex="Designator|Reference").iloc[:, 0].str.split(",").explode()
        assert (
            designators.is_unique and len(designators) == result["parts"].kind.isin([*"RLC"]).sum()
        )


def test_an_order_with_nothing_in_it_is_only_headers():
    assert solve({"bom_format": "KiCad", "consolidate": True}, Rg=50, RL=50)["kicad"].empty


def test_a_long_line_for_jlcpcb_is_split_between_designators_in_upper_case():
    rows = sheet(*[PAD | {"network": "h"}] * 400, PAD | {"dB": 20})
    result = zsheet.run(rows, bom_format="jlcpcb")
    order, parts = result["jlcpcb"], result["parts"]
    lengths = order.Designator.str.len()
    assert 2048 - len(",R1N_100") < lengths.max() <= 2048
    listed = [
        (designator, line.Comment.split()[-1])
        for line in order.itertuples()
        for designator in line.Designator.split(",")
    ]
    needed = [(f"{part.ref.upper()}_{part.row}", part.mpn) for part in parts.itertuples()]
    assert sorted(listed) == sorted(needed) and len(dict(listed)) == 400 * 5 + 3
    assert "R1N_2" in dict(listed)


def test_only_footprints_that_kicad_has_are_named():
    # From the file names in KiCad's footprint library, version 6.0.11.
    common = {
        "0201": "0603",
        "0402": "1005",
        "0603": "1608",
        "0805": "2012",
        "1206": "3216",
        "1210": "3225",
    }
    large = {"2010": "5025", "2512": "6332"}
    libraries = {"Resistor_SMD:R": common | large, "Inductor_SMD:L": common | large}
    libraries["Capacitor_SMD:C"] = common
    match = {"Rg": 50, "RL": 200, "frequency": 1e8}
    rows = sheet(*(cells | {"package": size} for size in common | large for cells in (PAD, match)))
    order = zsheet.run(rows, bom_format="kicad")["kicad"]
    assert set(order.Footprint) - {""} == {
        f"{library}_{inches}_{metric}Metric"
        for library, sizes in libraries.items()
        for inches, metric in sizes.items()
    }
    assert order.Reference[order.Footprint == ""].tolist() == ["C1_15", "C1_17"]


def test_an_empty_order_for_jlcpcb_has_its_headers():
    order = solve({"bom_format": "jlcpcb"}, Rg=50, RL=50)["jlcpcb"]
    assert order.empty and list(order) == list(ORDER_FORMATS["jlcpcb"])


def test_an_order_tells_how_many_ok_rows_hold_only_at_nominal_values(tmp_path):
    path = tmp_path / "pads.csv"
    # With 1 % resistors, 20 dB can be over 0.1 dB out and 3 dB cannot. The last row fails.
    path.write_text("Rg,RL,dB\n50,50,3\n50,50,20\n50,75,1\n", encoding="utf-8")

    def told(*options):
        return quick_command("run", path, *options).stdout

    assert says(told("--bom-format", "mouser"), "marginal-rows", count=1)
    assert not says(told("--bom-format", "mouser", "--db-tolerance", 0.5), "marginal-rows")
    assert not says(told(), "marginal-rows")

"""A row is advised only what it does not do already, and what it is told depends on no other."""

import pandas as pd
import pytest

import zsheet
from support import design, says, sheet, solve
from zsheet.design.results import performance
from zsheet.messages import results as messages
from zsheet.parts.data import read_data_file

PAD = {"Rg": 50, "RL": 50, "dB": 10, "min return loss": 130, "series": "E6"}
MATCH = {"Rg": 50, "RL": "18-j42", "frequency": 433.92e6, "min return loss": 130}
REAL = {"real parts": "yes"}
HIGH_PAD = {"Rg": 50, "RL": 50, "dB": 40, "frequency": 3e9}
BAND = {"Rg": 50, "RL": "20-j60", "frequency": "100-200 MHz", "network": "lc"}
STOCK = pd.DataFrame({"value": ["47R", "100R", "220R", "10pF", "22pF", "10nH", "33nH"]})
PAIRS = {"pairs": "yes"}
BEST = {"network": "best"}

# A row that is given a remedy, and the cells that put that remedy in force or rule it out.
REMEDIES = {
    "pairs in a pad": (PAD, messages.PAIRS, PAIRS),
    "pairs in a match": (MATCH, messages.PAIRS, PAIRS),
    "pairs with a Q": (MATCH | {"inductor Q": 40}, messages.PAIRS, PAIRS),
    "pairs of real parts": (MATCH | REAL, messages.PAIRS, PAIRS),
    "pairs of exact values": (MATCH | REAL, messages.PAIRS, {"lc series": "exact"}),
    "pairs in a ladder": (MATCH | {"RL": 200, "network": "butterworth"}, messages.PAIRS, PAIRS),
    "pairs from stock": (PAD | {"series": "stock"}, messages.PAIRS, PAIRS),
    "pairs from lc stock": (MATCH | {"lc series": "stock"}, messages.PAIRS, PAIRS),
    "the finest series": (PAD, messages.FINER_SERIES, {"series": "E192"}),
    "the finest lc series": (MATCH, messages.FINER_LC_SERIES, {"lc series": "E192"}),
    "a series with real parts": (
        MATCH | REAL | {"lc series": "E6"}, messages.FINER_LC_SERIES, {"lc series": "E96"}
    ),
    "the smallest package": (HIGH_PAD, messages.SMALLER_PACKAGE, {"package": "0201"}),
    "a package full of power": (HIGH_PAD, messages.SMALLER_PACKAGE, {"power": 0.1}),
    "sections that are typed": (HIGH_PAD, messages.REAL_CASCADE, {"sections": 1}),
    "no derating": (
        HIGH_PAD | REAL | {"power": 3, "dB": 20}, messages.LESS_DERATING, {"derating": 0}
    ),
    "every network tried": (MATCH | REAL, messages.OTHER_NETWORK, BEST),
    "every solution tried": (BAND | {"frequency": "120-150 MHz"}, messages.OTHER_SOLUTION, REAL),
}  # fmt: skip


@pytest.mark.parametrize(("cells", "remedy", "in_force"), REMEDIES.values(), ids=REMEDIES)
def test_a_remedy_that_is_in_force_is_not_advised(cells, remedy, in_force, tmp_path):
    options = {}
    if "stock" in cells.values():
        options["stock"] = tmp_path / "stock.csv"
        STOCK.to_csv(options["stock"], index=False)
    rows = zsheet.run(sheet(cells, cells | in_force), **options)["design"]
    assert rows.row_status.tolist() == ["warning", "warning"]
    assert [says(each, remedy) for each in rows.row_message] == [True, False]


def test_a_min_loss_pad_is_not_pointed_to_min_loss():
    ends = {"Rg": 1, "RL": 0.5}
    pi, least = design(**ends, dB=10, network="pi"), design(**ends, network="min-loss")
    assert says(pi.row_message, messages.NETWORK, name="min-loss")
    assert says(least.row_message, "resistor-too-low", remedies=messages.OTHER_NETWORK)


def test_a_match_is_not_told_to_lose_more():
    row = design(Rg=50, RL=200, frequency=1e7, max_delta1=0.05, ZL_actual=400, network="lc")
    assert says(row.row_message, messages.TRY, remedies=messages.ADDED_PAD)


def test_the_remedies_are_listed_in_spanish_too():
    row = solve({"language": "es"}, **PAD, **PAIRS)["design"].iloc[0]
    assert says(row.row_message, messages.FINER_SERIES, "es")
    assert says(row.row_message, messages.LOOSER_SPECIFICATION, "es")


def test_the_grades_that_an_order_is_pointed_to_are_those_with_part_numbers():
    """`marginal-rows` names these, so it must change with them."""
    families = pd.DataFrame(read_data_file("chip_resistors.csv"))
    assert set(families.tolerance_pct.astype(float)) == {5, 1, 0.1}
    finest = families[families.tolerance_pct == "0.1"]
    assert set(finest.family) == {"Yageo RT"}
    assert sorted(finest.package) == ["0402", "0603", "0805", "1206"]


@pytest.mark.parametrize(
    ("cells", "needed_pct", "grade_pct"), [({"dB": 3}, 2, 1), ({"dB": 10}, 0.5, 0.1)]
)
def test_the_tolerance_needed_rounded_down_holds_and_can_be_ordered(cells, needed_pct, grade_pct):
    assert design(Rg=50, RL=50, **cells).tolerance_needed_pct == needed_pct
    result = solve(Rg=50, RL=50, **cells, tolerance=grade_pct)
    assert result["design"].worst_meets_spec[0] and result["bom"].mpn.notna().all()


def test_a_fragile_design_is_not_told_to_order_a_grade():
    row = design(Rg=50, RL="2-j300", frequency=7e6, lc_series="exact", **BEST)
    assert says(row.row_message, "fragile-design")
    assert says(row.row_message, messages.TRIM) or says(row.row_message, messages.TRIM_OR_SELECT)


def test_the_bode_fano_limit_of_a_missed_band_is_found_once(monkeypatch):
    calls = []
    limit_db = performance._bode_fano_limit_db
    monkeypatch.setattr(
        performance, "_bode_fano_limit_db", lambda bench: calls.append(bench) or limit_db(bench)
    )
    row = design(**BAND)
    assert len(calls) == 1
    assert says(row.row_message, messages.BEYOND_BODE_FANO, limit_db=row.bode_fano_limit_db)


def test_a_row_gets_the_same_results_and_parts_alone_as_among_others():
    pad = {"Rg": 50, "RL": 50, "dB": 20}
    match = {"Rg": 50, "RL": "200-j100", "frequency": 7e6}
    stub = match | {"network": "quarter-wave", "RL": 12.5}
    rows = [
        *(pad | each for each in ({}, {"frequency": 3e9}, {"power": 2}, {"max delta1": 0.005})),
        pad | {"ZL actual": "open"},
        pad | {"delta L": 0.5, "max delta1": 0.01},
        pad | {"Zin measured": 50.2},
        *(match | each for each in ({}, {"package": "0805"}, {"power": 50}, {"inductor Q": 30})),
        match | {"frequency": 300e6},
        *(stub | each for each in ({"line type": "RG-58"}, {"line type": "RG-58", "RL": 52}, {})),
    ]
    rows = [row | {"id": f"n{number}"} for number, row in enumerate(rows)]
    together = zsheet.run(sheet(*rows))
    for row in rows:
        alone = zsheet.run(sheet(row))
        for name in ("design", "parts"):
            lines = (each[name][each[name].id == row["id"]] for each in (alone, together))
            cells = [
                [
                    line.drop("row", errors="ignore").dropna().to_dict()
                    for _, line in each.iterrows()
                ]
                for each in lines
            ]
            assert cells[0] == cells[1]


def test_a_pad_that_no_values_can_save_is_told_of_its_parasitics():
    row = design(Rg=50, RL=50, dB=40, frequency=3e9, power=5, sections=1, **{"real parts": "yes"})
    assert not row.meets_spec and says(row.row_message, messages.PARASITICS)


@pytest.mark.parametrize("network", ["best", "lc"])
def test_beyond_the_bode_fano_limit_no_other_network_is_advised(network):
    said = design(Rg=50, RL="5-j120", frequency="404-464 MHz", network=network).row_message
    assert says(said, messages.BEYOND_BODE_FANO) and says(said, messages.LOOSER_SPECIFICATION)
    for useless in (messages.MORE_PARTS, messages.OTHER_NETWORK, "short-of-bode-fano"):
        assert not says(said, useless)


def test_chips_share_the_power_once_the_remedy_is_followed():
    cells = {"Rg": 50, "RL": 50, "dB": 20, "frequency": 433.92e6, "power": 2}
    said = design(**cells, package="0402").row_message
    assert says(said, "chips-could-share-power", package=messages.CLEAR_PACKAGE)
    assert design(**cells, real_parts="yes").row_status == "ok"

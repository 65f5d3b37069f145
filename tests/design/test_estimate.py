"""With no option given, `ok` is not said of a design that will not work or cannot be bought."""

import re
from itertools import product

import numpy as np
import pytest
from pytest import approx

import zsheet
from oracles import netlists
from real_study import in_makers_parts, random_loads
from support import CASES, design, says, solve
from zsheet.messages import results as messages


@pytest.mark.parametrize("package", ["0402", None])
def test_few_ok_rows_fail_in_the_makers_parts(package, shared):
    result = zsheet.run(random_loads(2, 150, 2.44e9), package=package)
    return_loss_db, _ = in_makers_parts(result)
    is_ok = result["design"].row_status == "ok"
    assert (is_ok & (return_loss_db < 14)).mean() <= 0.02 and is_ok.sum() > 10


@pytest.mark.parametrize("hertz", [3.6e6, 14e6, 28e6])
def test_hf_rows_stay_quiet(hertz):
    rows = zsheet.run(random_loads(2, 300, hertz))["design"]
    assert (rows.row_status[rows.meets_spec] == "ok").mean() > 0.98


@pytest.mark.parametrize("frequency", [None, "1 kHz", "145 MHz", "DC-1 GHz"])
@pytest.mark.parametrize("loss_db", [3, 10, 20])
def test_ordinary_pads_stay_quiet(frequency, loss_db):
    row = design(Rg=50, RL=50, dB=loss_db, frequency=frequency)
    assert row.row_status == "ok" and row.usable_to_hz > 1e9


@pytest.mark.parametrize("frequency", ["1 GHz", "DC-1 GHz", "10-1000 MHz"])
def test_one_section_of_60_db_gives_42_at_1_ghz(frequency):
    row = design(Rg=50, RL=50, dB=60, frequency=frequency)
    assert row.real_loss_db == approx(42, abs=0.1) and row.meets_spec
    assert says(row.row_message, "misses-with-parasitics")
    assert says(row.row_message, messages.REAL_CASCADE)


@pytest.mark.parametrize("network", ["pi", "t", "bridged-t"])
@pytest.mark.parametrize("loss_db", [3, 20, 30])
def test_a_pad_holds_up_to_its_usable_frequency_and_little_beyond(network, loss_db):
    pad = {"Rg": 50, "RL": 50, "dB": loss_db, "network": network, "ground inductance": "0.3 nH"}
    usable_hz = design(**pad).usable_to_hz
    statuses = [design(**pad, frequency=f"DC-{usable_hz * k:.0f} Hz").row_status for k in (1, 1.25)]
    assert statuses == ["ok", "warning"]


@pytest.mark.parametrize(
    ("cells", "code", "part"),
    [
        (
            {"circuit": "series 0.068nH"},
            "value-too-small-to-buy",
            {"ref": "L1", "value": "0.068 nH"},
        ),
        ({"circuit": "shunt 0.08pF"}, "value-too-small-to-buy", {"ref": "C1", "value": "0.08 pF"}),
        (
            {"RL": "50-j1257", "frequency": 1e6, "package": "0402"},
            "value-too-large-for-package",
            {"ref": "L1", "value": "200 µH"},
        ),
        ({"RL": "51+j2"}, "parts-not-needed", {}),
    ],
)
def test_parts_that_are_not_sold_or_not_needed_are_warned(cells, code, part):
    row = design(**{"Rg": 50, "RL": 50, "frequency": 2.44e9} | cells)
    assert row.row_status == "warning" and says(row.row_message, code, **part)


def test_a_filter_between_equal_ends_is_not_needless():
    assert design(Rg=50, RL=50, frequency=7e6, network="lc-pi", Q=2).row_status == "ok"


def test_lines_that_cannot_be_made_are_warned():
    rows = zsheet.run(CASES / "bench" / "short-lines.csv")["design"].set_index("id")
    first, second, narrow, *patches = rows.row_message
    assert all(says(each, "cable-too-short-to-cut", least_m=0.03) for each in (first, second))
    assert says(narrow, "track-too-narrow-to-etch", least_m=1e-4)
    assert [says(each, "track-is-a-patch") for each in patches] == [True, True]
    assert (rows.row_status == "warning").all()


def demanded_hz(description):
    number, prefix = re.search(r"self-resonance above ([\d.]+) (\w)Hz", description).groups()
    return float(number) * {"M": 1e6, "G": 1e9}[prefix]


@pytest.mark.parametrize("load", [18 - 42j, 200, 10 + 20j, 120 - 90j])
def test_any_parts_that_the_bom_admits_hold_the_match(load):
    hertz = 433.92e6
    result = solve(Rg=50, RL=load.real, XL=load.imag, frequency=hertz)
    ((_, parts),) = netlists(result)
    least_hz = dict(
        zip(result["bom"].value, map(demanded_hz, result["bom"].description), strict=True)
    )
    for factors in product((1, 100), repeat=len(parts)):
        ohm = load
        for part, factor in zip(parts[::-1], factors, strict=True):
            own = 2j * np.pi * hertz * part["value"]
            own /= 1 - (hertz / (factor * least_hz[part["value"]])) ** 2
            own = own if part["kind"] == "L" else 1 / own
            ohm = 1 / (1 / ohm + 1 / own) if part["node2"] == "0" else ohm + own
        assert abs((ohm - 50) / (ohm + 50)) <= 0.1


def test_small_parts_are_asked_for_in_the_tolerances_that_they_are_sold_in():
    bom = solve(Rg=50, RL=50, frequency=1e9, circuit="series 2.2nH > shunt 0.5pF > shunt 6.8pF")[
        "bom"
    ]
    assert [each.split()[2:4] for each in bom.description] == [
        ["±0.1", "nH"], ["±0.05", "pF"], ["±0.25", "pF"],
    ]  # fmt: skip
    assert bom.note.notna().tolist() == [False, True, False]


def test_a_coil_whose_chip_would_be_too_lossy_is_ordered_by_its_q():
    result = solve(Rg=50, RL=5, frequency="14 MHz")
    coil = result["bom"].iloc[0]
    assert result["design"].row_status[0] == "ok"
    assert "0603" not in coil.description and re.search(r"Q \d+ or more", coil.description)
    assert design(Rg=50, RL=5, frequency="14 MHz", package="0603").row_status == "warning"

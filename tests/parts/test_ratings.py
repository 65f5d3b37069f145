import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import zsheet
from oracles import impedance_of, netlists, node_voltages
from support import design, random_matches, random_pads, says, sheet, solve
from zsheet.messages.running import NOT_COVERED
from zsheet.parts.chips import PACKAGES, find_family, part_number
from zsheet_schemas.design import PACKAGE


def test_an_l_pads_first_resistor_takes_most_of_the_power():
    row = design(Rg=50, RL=50, dB=20, network="l-shunt", power="1 W", series="exact")
    assert (row.r1_power_w, row.r2_power_w) == approx((0.90, 0.09))


@pytest.mark.parametrize(("case", "load"), [("", None), ("_open", 1e13), ("_short", 1e-6)])
def test_nodal_analysis_finds_the_same_stress_in_every_part(case, load):
    mixed = sheet(
        {
            "Rg": 50,
            "RL": 75,
            "frequency": 1e7,
            "circuit": "series 1uH || 90R > line 2m RG-58 > shunt 5R + 200pF",
        }
    )
    rows = pd.concat(
        [random_pads(40, 18).assign(frequency=1e6), random_matches(40, 8, ("lc",)), mixed],
        ignore_index=True,
    )
    for row, parts in netlists(zsheet.run(rows, power=2, inductor_q=50, series="E12", pairs=True)):
        volts, *_ = node_voltages(parts, row.Rg, load or row.RL, row.frequency)
        for part in (part for part in parts if part["kind"] in "RLC"):
            across = abs(volts[part["node1"]] - volts[part["node2"]]) * np.sqrt(8 * row.Rg.real)
            impedance = impedance_of(part, True, row.frequency, None)
            expected = (across, across / abs(impedance), across**2 * (1 / impedance).real)
            assert (
                part[f"voltage{case}_v"],
                part[f"current{case}_a"],
                part[f"power{case}_w"],
            ) == approx(expected, rel=1e-4, abs=1e-4)


def test_every_section_of_a_switched_attenuator_is_rated_for_being_first():
    switched = solve(Rg=50, RL=50, step=3, steps=3, network="step-ladder", power=1, series="exact")[
        "parts"
    ]
    alone = solve(Rg=50, RL=50, dB=3, network="t", power=1, series="exact")["parts"]
    assert switched.power_w.tolist() == approx(alone.power_w.tolist() * 3)


@pytest.mark.parametrize(
    ("cells", "package"),
    [
        ({}, "0603"),
        ({"power": "1 mW"}, "0603"),
        ({"power": 0.11}, "0805"),
        ({"power": 0.11, "derating": 20}, "0603"),
        ({"power": "27 dBm"}, "2010"),
        ({"power": 0.01, "Rg": 1e6, "RL": 1e6}, "1206"),
        ({"power": 0.01, "package": 402}, "0402"),
    ],
)
def test_the_smallest_package_that_carries_the_power_and_voltage(cells, package):
    # The first resistor of a 10 dB Pi takes 52 % of the power.
    result = solve(**{"Rg": 50, "RL": 50, "dB": 10} | cells)
    assert result["parts"].package.tolist() == [package] * 3
    assert result["design"].row_status[0] == "ok"


def test_the_chip_sizes_are_those_that_the_column_takes():
    assert tuple(PACKAGE.choices) == PACKAGES


def test_a_chosen_package_that_is_too_small_is_a_warning():
    result = solve(Rg=50, RL=50, dB=10, power=0.2, package="0603")
    message = result["design"].row_message[0]
    assert says(message, "package-too-small", package="0603", ref="R1", smallest="1206")
    # Only the last resistor is within 0.1 W, less derating.
    assert result["parts"].mpn.notna().tolist() == [False, False, True]
    notes = result["bom"][result["bom"].mpn.isna()].note
    assert [says(each, NOT_COVERED) for each in notes] == [True] * 2


def test_beyond_every_chip_there_is_a_rating_and_no_part_number():
    result = solve(Rg=50, RL=50, dB=10, power="10 W")
    assert says(result["design"].row_message[0], "no-chip-carries-power", ref="R1", watts=10.4)
    assert result["bom"][["package", "mpn"]].isna().all(axis=None)
    assert "power resistor, rated 11 W" in result["bom"].description[2]


@pytest.mark.parametrize(
    ("maker", "tolerance", "ohm", "number"),
    [
        ("Yageo", 1, 4.7, "RC0603FR-074R7L"),
        ("Yageo", 5, 1e6, "RC0603JR-071ML"),
        ("Vishay", 1, 1000, "CRCW06031K00FKEA"),
        ("Vishay", 1, 100, "CRCW0603100RFKEA"),
        ("Panasonic", 1, 49.9, "ERJ-3EKF49R9V"),
        ("Panasonic", 1, 100, "ERJ-3EKF1000V"),
        ("Panasonic", 5, 4.7, "ERJ-3GEYJ4R7V"),
        ("Panasonic", 5, 10, "ERJ-3GEYJ100V"),
        ("Panasonic", 1, 4.7, ""),
        ("Yageo", 5, 49.9, ""),
        ("Yageo", 1, 96.25, ""),
        ("Yageo", 1, 0.47, ""),
        ("Vishay", 0.1, 100, ""),
    ],
)
def test_part_numbers_only_for_what_a_family_covers(maker, tolerance, ohm, number):
    assert part_number(find_family(maker, "0603", tolerance), ohm) == number


def test_real_part_numbers_are_reproduced(shared):
    real = pd.read_csv(shared / "facts" / "part_numbers.csv", dtype=str)
    rows = {
        "circuit": "series " + real.ohms,
        "maker": real.family.str.split().str[0],
        "package": real.package,
        "tolerance": real.tolerance_pct,
    }
    assert zsheet.run(pd.DataFrame(rows), rg=50, rl=50)["parts"].mpn.tolist() == real.mpn.tolist()


def test_power_resistors_of_one_value_are_ordered_by_rating():
    bom = solve(Rg=50, RL=50, dB=30, power=10)["bom"]
    assert bom.quantity.tolist() == [1, 1, 1]
    assert [bool(re.search("rated [0-9]+ mW", text)) for text in bom.description[:2]] == [
        True,
        False,
    ]


def test_a_package_for_inductors_at_high_power_is_a_warning():
    assert says(
        design(Rg=50, RL=100, frequency=1e6, power=100, package="0201").row_message,
        "package-not-checked",
    )


def test_consolidation_never_needs_a_larger_package():
    rows = pd.DataFrame(
        {"Rg": 50, "RL": 50, "dB": np.linspace(9, 10, 40), "power": np.linspace(1.08, 0.96, 40)}
    )
    before, after = (
        zsheet.run(rows, consolidate=each)["design"].resistor_package.isna()
        for each in (False, True)
    )
    assert before.any() and not (after & ~before).any()

import pandas as pd
from pytest import approx

import zsheet
from support import SAMPLES, sheet, solve


def offered(**cells):
    lines = solve({"alternatives": True}, **cells)["alternatives"]
    return set(zip(lines.network, lines.solution, strict=True))


def test_a_pad_is_offered_the_other_pads_that_can_be_built():
    assert offered(Rg=50, RL=50, dB=10) == {
        (name, 1) for name in ("t", "o", "h", "bridged-t", "lattice", "l-series", "l-shunt")
    }
    assert offered(Rg=200, RL=100, dB=4.78) == {("l-series", 1), ("l-shunt", 1)}


def test_a_match_is_offered_its_other_solutions_and_the_other_matches():
    found = offered(Rg=50, RL="20+j60", frequency=1e8, line_type="RG-58")
    assert ("shunt-stub", 1) not in found
    assert found >= {
        ("shunt-stub", 2),
        ("lc", 1),
        ("lc", 4),
        ("quarter-wave", 2),
        ("double-shunt-stub", 1),
    }


def test_copying_network_and_solution_back_gives_the_alternative():
    rows = sheet(
        {"Rg": 50, "RL": "20+j60", "frequency": 1e8, "line type": "RG-58", "Q": 8},
        {"Rg": 50, "RL": 200, "f low": 9e7, "f high": 11e7},
        {"Rg": 75, "RL": 50, "dB": 12},
        {"Rg": 50, "RL": 50, "step": 1, "steps": 7, "network": "binary"},
    )
    lines = zsheet.run(rows, alternatives=True)["alternatives"]
    copied = rows.iloc[lines.row - 2].assign(
        network=lines.network.array, solution=lines.solution.array
    )
    again = zsheet.run(copied.reset_index(drop=True))
    assert again["design"].built_circuit.tolist() == lines.built_circuit.tolist()
    assert again["design"].band_high_hz.tolist() == approx(lines.band_high_hz.tolist(), nan_ok=True)
    assert again["parts"].groupby("row").size().tolist() == lines.part_count.tolist()


def test_listing_alternatives_changes_no_result():
    rows = pd.read_csv(SAMPLES / "mistakes.csv", dtype="str")
    rows = pd.concat([rows, sheet({"Rg": 50, "RL": 200, "frequency": 1e8, "solution": 7})])
    alone, listed = (zsheet.run(rows, alternatives=each) for each in (False, True))
    for name, table in alone.items():
        pd.testing.assert_frame_equal(listed[name], table, check_exact=True)

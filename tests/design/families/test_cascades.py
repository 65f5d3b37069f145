"""Pads for the bench: cascades, and chips that share the power."""

import numpy as np
import pytest
from pytest import approx

import zsheet
from oracles import netlists, nodal, node_voltages, run_ngspice
from support import design, refusal, says, sheet, solve
from zsheet.parts.eseries import preferred_values

PAD = {"id": "row", "Rg": 50, "RL": 50, "real parts": "yes"}


@pytest.mark.parametrize("network", ["pi", "t", "o", "h"])
def test_60_db_to_1_ghz_becomes_a_cascade_that_holds_in_ngspice(network, ngspice, tmp_path):
    typed = PAD | {"dB": 60, "frequency": "DC-1 GHz", "network": network}
    result = zsheet.run(sheet(typed), spice=tmp_path)
    ((row, parts),) = netlists(result)
    assert row.row_status == "ok" and row.sections_used > 1 and row.usable_to_hz >= 1e9
    printed = run_ngspice(ngspice, (tmp_path / "row.cir").read_text(), tmp_path)
    at_the_ends = [printed["loss_db"], nodal(parts, 50, 50).loss_db]
    assert at_the_ends == approx([60, 60], abs=0.1) and printed["band_return_loss_db"] >= 30
    assert abs(row.built_loss_db - 60) >= abs(np.subtract(at_the_ends, 60)).max() - 1e-6
    assert "series_ohm" not in row


def test_a_pad_that_one_section_makes_stays_as_it_is():
    real, ideal = (design(**PAD | {"real parts": on}, dB=10, frequency=1e9) for on in ("yes", "no"))
    assert real.built_circuit == ideal.built_circuit
    assert real.built_return_loss_db == ideal.real_return_loss_db


@pytest.mark.parametrize("real", ["yes", None])
@pytest.mark.parametrize("load", [50, 300])
def test_sections_asks_for_a_cascade(real, load):
    ((row, parts),) = netlists(solve(**PAD | {"real parts": real, "RL": load}, dB=30, sections=3))
    ideal = nodal(parts, 50, load, built=False)
    assert len(parts) == 9 and row.row_status == "ok"
    assert (ideal.loss_db, ideal.zin) == (approx(30), approx(50))


def test_the_option_for_ladders_leaves_ideal_pads_alone():
    assert len(solve({"sections": 3}, Rg=50, RL=50, dB=30)["parts"]) == 3


def test_more_sections_than_the_loss_allows_are_refused():
    assert says(refusal(**PAD | {"RL": 75}, dB=6, sections=3), "too-many-pad-sections", count=3)


@pytest.mark.parametrize(
    "cells",
    [
        *({"power": watts, "dB": loss_db} for watts in (3, 10) for loss_db in (1, 3, 10, 30, 50)),
        {"power": 10, "dB": 20, "network": "t"},
        {"power": 10, "dB": 20, "network": "h"},
        {"power": 10, "dB": 10, "RL": 75},
        {"power": 3, "Rg": 75},
        {"power": 1, "dB": 20, "package": "1206"},
    ],
    ids=str,
)
def test_chips_with_part_numbers_carry_the_power(cells):
    typed = PAD | cells
    ((row, parts),) = netlists(solve(**typed))
    assert row.row_status == "ok", row.row_message
    volts, _, _ = node_voltages(parts, complex(typed["Rg"]), complex(typed["RL"]))
    rated_w = {"1206": 0.25, "1210": 0.5, "2010": 0.75, "2512": 1}
    for part in parts:
        across = abs(volts[part["node1"]] - volts[part["node2"]])
        watts = across**2 * 4 * typed["Rg"] * typed["power"] / part["value"]
        assert part["mpn"].startswith("RC") and watts <= rated_w[part["package"]] / 2
    assert nodal(parts, typed["Rg"], typed["RL"]).loss_db == approx(row.built_loss_db)


def test_beyond_chips_the_bom_asks_for_what_power_resistors_are_sold_in():
    result = solve(**PAD, dB=30, power=100)
    bom = result["bom"]
    assert bom.value.isin(preferred_values("E24")).all() and (bom.tolerance_pct == 5).all()
    assert result["design"].row_status[0] == "warning"

"""`lc-ladder`, the Pi-L, the series section, cables in parallel, and ends typed as circuits."""

import re
from functools import partial

import numpy as np
import pytest
import skrf
from pytest import approx

import zsheet
from ladder_study import searched_return_loss_db
from oracles import netlists, nodal, run_ngspice
from support import design, figure, refusal, says, sheet, solve
from zsheet_schemas.design import MAX_PARTS

EXACT = {"network": "lc-ladder", "lc_series": "exact"}
# The worst return loss that a slow global search found, with 2, 3 and 4 parts.
ANTENNAS = {
    "hf_antenna_80m": ("3.5-3.8 MHz", (10.3, 21.2, 22.6)),
    "hf_antenna_40m": ("7-7.3 MHz", (20.3, 24.3, 25.4)),
    "hf_antenna_20m": ("14-14.35 MHz", (25.3, 28.6, 37.2)),
    "hf_antenna_all_bands": ("28-29.7 MHz", (12.3, 18.3, 18.5)),
    "skrf_ring_slot_measured": ("80-92 GHz", (7.9, 11.8, 13.9)),
}


@pytest.mark.parametrize("name", ANTENNAS)
def test_measured_antennas_match_as_a_global_search_found(name, shared):
    band, searched_db = ANTENNAS[name]
    path = shared / "real" / "touchstone" / f"{name}.s1p"
    rows = [
        {"Rg": 50, "load file": str(path), "frequency": band, "max parts": n} for n in (2, 3, 4)
    ]
    result = zsheet.run(sheet(*rows), **EXACT)
    assert (result["design"].built_return_loss_db > np.subtract(searched_db, 0.5)).all()
    load = skrf.Network(path)[band.replace(" ", "").lower()][1:-1]  # the ends lie outside
    for row, parts in netlists(result):
        points = zip(load.z[::4, 0, 0], load.f[::4], strict=True)
        worst_db = min(nodal(parts, 50, ohm, hertz).return_loss_db for ohm, hertz in points)
        assert len(parts) <= row["max parts"] and worst_db >= row.built_return_loss_db - 0.1


def test_a_typed_load_matches_as_differential_evolution_does():
    hertz = np.linspace(95e6, 105e6, 41)
    load = 1 / (1 / 400 + 2j * np.pi * hertz * 15e-12)
    typed = {"Rg": 50, "RL": "400R || 15pF", "frequency": "95-105 MHz"}
    first, again = (design(**typed, **EXACT) for _ in range(2))
    assert first.built_return_loss_db > searched_return_loss_db(hertz, load, 3) - 0.1
    assert first.built_circuit == again.built_circuit
    # Bode and Fano: the band times ln(1/|Γ|) is at most π/RC.
    assert first.bode_fano_limit_db == approx(8.6859 / (2 * 10e6 * 400 * 15e-12), rel=1e-4)
    assert says(first.row_message, "short-of-bode-fano", limit_db=72.4)


def test_a_row_gets_the_same_ladder_among_others():
    loads = ("12-j40", "300+j100", "20R + 4.7pF")
    rows = sheet(*({"Rg": 50, "RL": each, "frequency": "400-450 MHz"} for each in loads))
    together = zsheet.run(rows, network="lc-ladder")["design"]
    alone = zsheet.run(rows[1:2], network="lc-ladder")["design"].iloc[0]
    assert alone.built_circuit == together.built_circuit[1]
    pinned = zsheet.run(rows[1:2], network="lc-ladder", solution=alone.solution_used)["design"]
    assert pinned.built_circuit.iloc[0] == alone.built_circuit


def test_at_one_frequency_two_parts_are_enough():
    ((_, parts),) = netlists(solve(Rg="30+j10", RL="12-j900", frequency=3.7e6, **EXACT))
    assert len(parts) == 2 and nodal(parts, 30 + 10j, 12 - 900j, 3.7e6).return_loss_db > 60


def test_real_parts_are_chosen_for_a_ladder():
    typed = {"Rg": 50, "RL": "150R || 1pF", "frequency": "2.4-2.48 GHz", "package": "0402"}
    result = solve(**typed, network="lc-ladder", real_parts="yes")
    assert result["design"].row_status[0] == "ok" and result["parts"].mpn.notna().all()


def test_a_load_as_a_data_sheet_gives_it():
    row = design(Rg=50, RL="1000R || 2pF", frequency="45 MHz", network="through")
    assert (row.zin_re_ohm, row.zin_im_ohm) == approx((757.7, -428.5), abs=0.05)
    by_option = solve({"rl": "1000R || 2pF"}, Rg=50, RL=None, frequency=45e6, network="through")
    assert by_option["design"].zin_im_ohm[0] == row.zin_im_ohm


@pytest.mark.parametrize(
    "ends",
    [
        {"Rg": 50, "RL": "1000R || 2pF"},
        {"Rg": "20R + 4.7pF", "RL": "(5R + 30nH) || 3pF"},
        {"Z present": "15R + 3nH", "RL": "50-j10"},
    ],
    ids=str,
)
def test_such_ends_are_true_over_the_band_in_ngspice(ends, ngspice, tmp_path):
    typed = ends | {"id": "row", "frequency": "400-460 MHz", "network": "lc-ladder"}
    row = zsheet.run(sheet(typed), spice=tmp_path)["design"].iloc[0]
    printed = run_ngspice(ngspice, (tmp_path / "row.cir").read_text(), tmp_path)
    assert printed["band_return_loss_db"] == approx(row.built_return_loss_db, abs=1e-3)
    assert printed["band_loss_db"] == approx(row.built_loss_db, abs=1e-4)


def test_a_chip_sees_the_impedance_that_it_wants():
    ((_, parts),) = netlists(solve(Z_present="15+j20", RL=50, frequency=915e6))
    assert nodal(parts, 50, 50, 915e6, built=False).zin == approx(15 + 20j)


@pytest.mark.parametrize(
    ("cells", "code", "arguments"),
    [
        ({"RL": "1000R || 2pF", "frequency": None}, "end-circuit-needs-frequency", {"end": "RL"}),
        ({"RL": "10nH + 2pF"}, "end-circuit-without-resistance", {}),
        ({"RL": "1000R || "}, "part-missing-in-circuit", {}),
        ({"RL": "1000R || 2p"}, "farads-or-henries", {}),
        ({"Z present": "15+j20"}, "generator-given-twice", {}),
        (
            {"network": "lc-ladder", "max parts": 7},
            "value-not-allowed",
            {"remedy": MAX_PARTS.rules[0].remedy},
        ),
    ],
)
def test_ends_that_make_no_sense_are_refused(cells, code, arguments):
    assert says(refusal(**{"Rg": 50, "RL": 100, "frequency": 45e6} | cells), code, **arguments)


@pytest.mark.parametrize("response", ["lowpass", "highpass"])
@pytest.mark.parametrize("ends", [(2000, 50), (50, 2000), (1500 - 300j, 40 + 10j)])
def test_a_pi_l_matches_and_filters_better_than_a_pi(ends, response):
    typed = {"Rg": ends[0], "RL": ends[1], "frequency": 3.6e6, "Q": 12, "response": response}
    (_, pi_l), (_, pi) = (
        next(netlists(solve(**typed, network=each))) for each in ("pi-l", "lc-pi")
    )
    assert len(pi_l) == 4 and nodal(pi_l, *ends, 3.6e6, built=False).reflection < 1e-9
    stop_hz = 7.2e6 if response == "lowpass" else 1.8e6
    better_db, usual_db = (nodal(each, *ends, stop_hz, built=False).loss_db for each in (pi_l, pi))
    assert better_db > usual_db + 6


def test_the_twelfth_wave_transformer():
    row = design(Rg=50, RL=75, frequency="145 MHz", line_type="RG-58", network="series-section")
    # Bramham's: tan βl = sqrt(B/(B² + B + 1)), with B the ratio of the impedances.
    assert (row.line1_wl, row.line2_wl) == approx(
        [np.arctan(np.sqrt(1.5 / 4.75)) / (2 * np.pi)] * 2
    )
    assert (row.line1_cable, row.line2_cable, row.row_status) == ("RG-59", "RG-58", "ok")


@pytest.mark.parametrize("solution", [1, 2])
@pytest.mark.parametrize(
    "cells",
    [{"RL": 30 - 20j, "line type": "RG-213"}, {"RL": 600 + 900j, "Rg": 300, "section Z0": 75}],
)
def test_a_series_section_matches_a_complex_load(cells, solution):
    typed = {"Rg": 50, "frequency": 14e6, "network": "series-section", "solution": solution} | cells
    ((_, parts),) = netlists(solve(**typed))
    assert nodal(parts, typed["Rg"], typed["RL"], 14e6, built=False).reflection < 1e-9


def test_a_section_that_cannot_match_says_which_would():
    message = refusal(Rg=50, RL=600, frequency=14e6, line_type="RG-213", network="series-section")
    assert says(message, "section-cannot-match", high=173, low=14.4)


def test_two_cables_in_parallel_make_a_quarter_wave():
    typed = {"Rg": 50, "RL": 25, "frequency": 145e6, "line type": "RG-213", "power": 100}
    result = solve(**typed, network="quarter-wave")
    ((row, parts),) = netlists(result)
    assert [(each["ref"], each["z0_ohm"]) for each in parts] == [("line1a", 75), ("line1b", 75)]
    assert nodal(parts, 50, 25, 145e6).return_loss_db == approx(row.built_return_loss_db)
    assert row.built_return_loss_db == approx(24.6, abs=0.4) and row.row_status == "ok"
    assert result["cuts"].quantity.tolist() == [2]
    assert sum(each["power_w"] for each in parts) == approx(row.line_loss_w)
    pasted = design(**typed, circuit=row.built_circuit)
    assert pasted.built_return_loss_db == approx(row.built_return_loss_db, abs=0.1)


def test_a_twelfth_wave_may_name_the_loads_cable():
    row = design(Rg=50, RL=75, frequency="145 MHz", line_type="RG-59", network="twelfth-wave")
    assert (row.line1_cable, row.line2_z0_ohm, row.row_status) == ("RG-59", 50, "ok")
    assert (row.line1_wl, row.line2_wl) == approx([0.0815, 0.0815], abs=1e-4)


def test_a_q_that_the_parts_miss_is_warned():
    row = design(Rg=2000, RL=50, frequency=3.6e6, Q=12, network="pi-l")
    built = 2 * np.pi * 3.6e6 * row.c1_pf * 1e-12 * 2000
    assert built < 10.2 and row.row_status == "warning"
    assert figure(row.row_message, "built-q-far-off", "q") == approx(built, rel=0.05)


def test_a_stress_that_rises_over_the_band_is_told():
    typed = {"Rg": 50, "RL": "20R + 10pF", "power": 100}
    row = design(**typed, frequency="100-130 MHz", network="lc-ladder")
    sweep = sheet(*({**typed, "frequency": f} for f in np.linspace(100e6, 130e6, 31)))
    parts = zsheet.run(sweep, circuit=row.built_circuit)["parts"]
    told = partial(says, row.row_message, "high-stress-over-band")
    (ref,) = [each for each in parts.ref.unique() if told(ref=each)]
    column, unit = ("voltage_v", "V") if ref.startswith("C") else ("current_a", "A")
    (most,) = [n for n in re.findall(r"[\d.]+", row.row_message) if told(most=f"{n} {unit}")]
    assert float(most) == approx(parts[column][parts.ref == ref].max(), rel=0.02)


def test_ends_and_circuits_in_everyday_words():
    row = design(Rg=50, RL="1k in parallel with 2 pF", frequency="45 MHz", network="through")
    assert row.zin_re_ohm == approx(757.7, abs=0.05)
    assert says(refusal(Rg=50, RL="a kilohm and 2 pF", frequency=45e6), "not-an-end-circuit")
    row = design(Rg=50, RL=200, frequency=7e6, circuit="shunt 10pF DNP > balun 1:4 > shunt NF")
    assert row.built_return_loss_db > 100
    row = design(**{"Wants to see": "15+j20", "RL": 50, "frequency": 915e6})
    assert row.built_circuit == design(Z_present="15+j20", RL=50, frequency=915e6).built_circuit

import numpy as np
import pytest
from pytest import approx

import zsheet
from oracles import run_ngspice
from support import ask, sample, says, sheet

DELAY = 1e-8


def simulate(ngspice, folder, cells, until_s):
    """Time, the voltages at the input, 30 % along and at the load, and the current at 30 %."""
    kind, value = ("L", cells["load L"]) if "load L" in cells else ("C", cells.get("load C"))
    load = [f"RL out 0 {cells['RL']}"] + ([f"{kind}1 out 0 {value}"] if value else [])
    if cells.get("load form") == "series":
        load = [f"RL out x {cells['RL']}", f"{kind}1 x 0 {value}"]
    deck = [
        "line",
        f"V1 emf 0 PULSE(0 1 0 2p 2p {cells.get('pulse width', 1)} {cells.get('period', 2)})",
        f"Rg emf in {cells['Rg']}",
        f"T1 in 0 a 0 Z0=50 TD={0.3 * DELAY} REL=100 ABS=100",
        "Vm a b 0",
        f"T2 b 0 out 0 Z0=50 TD={0.7 * DELAY} REL=100 ABS=100",
        *load,
        f".control\ntran 4p {until_s} 0 4p\n"
        f"wrdata {folder / 'waves'} v(in) v(a) v(out) i(Vm)\n.endc\n.end",
    ]
    run_ngspice(ngspice, "\n".join(deck), folder)
    return np.loadtxt(folder / "waves")[:, [0, 1, 3, 5, 7]].T


@pytest.mark.parametrize(
    "cells",
    [
        {"Rg": 10, "RL": 200},
        {"Rg": 150, "RL": 500, "pulse width": 1.5e-8, "period": 3.5e-8},
        {"Rg": 50, "RL": 25, "load L": 5e-7, "load form": "series"},
        {"Rg": 50, "RL": 80, "load C": 1e-10, "load form": "parallel", "pulse width": 2.5e-8},
        {"Rg": 15, "RL": 25, "load L": 5e-7, "load form": "series"},
        {"Rg": 200, "RL": 25, "load C": 6e-11, "load form": "series", "pulse width": 1.5e-8},
        {"Rg": 20, "RL": 120, "load L": 3e-7, "load form": "parallel"},
        {"Rg": 12, "RL": 1000, "load C": 3e-11, "load form": "parallel"},
    ],
)
def test_waveforms_agree_with_ngspice(cells, ngspice, tmp_path):
    result = zsheet.run(sheet({"Z0": 50, "delay": DELAY, "position": "30%"} | cells), "transient")
    waves = result["waveforms"].query("time_s < 2e-7")
    time, *simulated = simulate(ngspice, tmp_path, cells, 2e-7)
    # Every edge comes at a whole number of nanoseconds.
    waves = waves[np.abs(waves.time_s * 1e9 - (waves.time_s * 1e9).round()) > 0.1]
    assert len(waves) > 50
    for name, theirs, ohm in zip(
        ("v_in_v", "v_at_v", "v_load_v", "i_at_a"), simulated, (1, 1, 1, 50), strict=True
    ):
        assert ohm * waves[name].to_numpy() == approx(
            ohm * np.interp(waves.time_s, time, theirs), abs=0.005
        )


@pytest.mark.parametrize(
    "cells",
    [{"Rg": 10, "RL": 200}, {"Rg": 20, "RL": 1000, "load C": 5e-11, "load form": "parallel"}],
)
def test_overshoot_and_settling_are_those_of_the_simulated_step(cells, ngspice, tmp_path):
    row = ask("transient", Z0=50, delay=DELAY, **cells)
    time, _, _, load, _ = simulate(ngspice, tmp_path, cells, 2.5e-7)
    error = load / row.v_final_v - 1
    assert (100 * error.max(), time[np.abs(error) > 0.02][-1]) == approx(
        (row.overshoot_pct, row.settling_s), rel=0.01
    )


def test_a_load_much_slower_than_the_line_charges_as_a_lumped_one():
    row = ask("transient", Z0=50, delay=1e-9, Rg=20, load_C=1e-8, time=2e-7)
    assert (row.v_at_v, row.settling_s) == approx((1 - np.exp(-1), 2e-7 * np.log(50)), rel=0.02)


def test_the_bounce_table():
    bounces = zsheet.run(sheet({"Z0": 50, "delay": 2e-6, "Vs": 30, "Rg": 75, "RL": 30}))["bounces"]
    first = bounces[["time_s", "wave_v", "total_v", "total_a"]][:3].to_numpy().ravel()
    assert first == approx([0, 12, 12, 0.24, 2e-6, -3, 9, 0.3, 4e-6, -0.6, 8.4, 0.288])
    assert bounces.end[:2].tolist() == ["generator", "load"]


@pytest.mark.parametrize(("rg", "load"), [(50, 20), (25, 120), (90, 30)])
def test_a_reflectometer_reads_back_what_the_transient_shows_it(rg, load):
    seen = ask("transient", Z0=60, delay=1e-8, Rg=rg, RL=load, position=0, time=2.5e-8)
    reading = {"V0": seen.v_launch_v, "dV": seen.v_at_v - seen.v_launch_v, "Rg": rg}
    assert ask("tdr", Z0=60, **reading).load_ohm == approx(load)
    found = ask("tdr", RL=load, **reading)
    assert found.line_z0_ohm == approx(60) or says(found.row_message, "another-z0-fits", other=60)


def test_the_kind_of_fault():
    assert sample("tdr").fault.tolist() == ["open", "short", "low", "low", "high"]


@pytest.mark.parametrize(("rl", "henry", "width"), [(3000, 3e-3, 5e-8), (2880, 2, 2.5e-5)])
def test_a_pulse_train_drives_a_coil_to_its_mean_current(rl, henry, width):
    """The load's voltage settles at once, but its current only after many pulses."""
    cells = {
        "Z0": 50,
        "delay": 5e-9,
        "Vs": 12,
        "RL": rl,
        "load_L": henry,
        "pulse_width": width,
        "period": 2 * width,
    }
    # In the middle of a pulse, the ripple passes through the mean.
    row = ask("transient", **cells, time=400.5 * width + 5e-9)
    assert row.i_at_a == approx(6 / (rl + 50), rel=1e-3)


SMALL_LOADS = [
    ({"Rg": 10, "RL": 0.01, "load L": 1e-6}, 1.548e-6),
    ({"Rg": 600, "RL": 0.1, "load L": 1e-5}, 2.70e-6),
    ({"Rg": 2.14, "RL": 0.18, "load C": 3.63e-10, "load form": "parallel"}, 0.85e-6),
]


def test_a_small_load_voltage_settles_as_time_stepping_says_whatever_the_other_rows():
    """The times are from a trapezoidal solution of the delay equations."""
    others = [{"Rg": 1, "load C": 1e-11}, {"Rg": 10, "load C": 1e-6}, {"Rg": 3, "load C": 2e-6}]
    rows = sheet(
        *(
            {"Z0": 50, "delay": DELAY} | cells
            for cells in (*(each for each, _ in SMALL_LOADS), *others)
        )
    )
    together = zsheet.run(rows, "transient")["transient"]
    assert together.settling_s[:3].tolist() == approx(
        [seconds for _, seconds in SMALL_LOADS], rel=0.01
    )
    for at, row in together.iterrows():
        alone = zsheet.run(rows.iloc[[at]], "transient")["transient"].iloc[0]
        assert alone.dropna().to_dict() == row.dropna().to_dict()


def test_ringing_is_given_only_as_far_as_it_is_accurate(ngspice, tmp_path):
    cells = {"Rg": 0.5, "RL": 1e9, "load C": 1e-11, "load form": "parallel"}
    early, late = (
        ask("transient", Z0=50, delay=DELAY, time=time, **cells) for time in (1.521e-7, 1.53213e-6)
    )
    time, _, _, load, _ = simulate(ngspice, tmp_path, cells, 1.6e-7)
    assert early.v_at_v == approx(np.interp(1.521e-7, time, load), abs=0.005)
    assert (
        says(early.row_message, "not-settled")
        and "v_at_v" not in late
        and late.v_final_v == approx(1)
    )


def test_long_after_ringing_that_cannot_be_followed_the_line_is_at_rest():
    row = ask("transient", Z0=50, delay=1e-7, Vs=3.3, Rg=1e4, load_L=5e-9, time=1e-3)
    assert (row.v_at_v, row.i_at_a) == approx((0, 3.3e-4), abs=1e-12)

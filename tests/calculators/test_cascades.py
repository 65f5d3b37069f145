"""Rise times, lines in cascade, and the reflectometer that reads them back."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import zsheet
from oracles import run_ngspice
from support import ask, numbered, says, sheet

THREE = ((50, 10), (93, 3.7), (35, 6.13))
UNTIL_S = 3e-7


def typed(lines):
    return " > ".join(f"{ohm}R {ns}ns" for ohm, ns in lines)


def simulate(ngspice, folder, lines, cells):
    """Time, the voltages at the input, the first junction and the load, and the load's current."""
    kind, value = ("L", cells["load L"]) if "load L" in cells else ("C", cells.get("load C"))
    load = [f"RL out 0 {cells['RL']}"] + ([f"{kind}1 out 0 {value}"] if value else [])
    if cells.get("load form") == "series":
        load = [f"RL out x {cells['RL']}", f"{kind}1 x 0 {value}"]
    rise = cells["rise time"]
    width = cells.get("pulse width", 1) - rise
    deck = [
        "cascade",
        f"V1 emf 0 PULSE(0 1 0 {rise} {rise} {width} {cells.get('period', 2)})",
        f"Rg emf n0 {cells['Rg']}",
        *(
            f"T{at} n{at} 0 n{at + 1} 0 Z0={ohm} TD={ns}n REL=100 ABS=100"
            for at, (ohm, ns) in enumerate(lines)
        ),
        f"Vm n{len(lines)} out 0",
        *load,
        f".control\ntran 10p {UNTIL_S} 0 10p\n"
        f"wrdata {folder / 'waves'} v(n0) v(n1) v(out) i(Vm)\n.endc\n.end",
    ]
    run_ngspice(ngspice, "\n".join(deck), folder)
    return np.loadtxt(folder / "waves")[:, [0, 1, 3, 5, 7]].T


@pytest.mark.parametrize(
    ("lines", "cells"),
    [
        (THREE[:1], {"Rg": 10, "RL": 200, "rise time": 1.3e-8}),
        (THREE[:1], {"Rg": 20, "RL": 1e3, "load C": 3e-11, "load form": "parallel"}),
        (THREE[:2], {"Rg": 50, "RL": 25}),
        (THREE, {"Rg": 25, "RL": 300}),
        (THREE, {"Rg": 90, "RL": 10, "pulse width": 2e-8, "period": 4.5e-8}),
        (THREE, {"Rg": 30, "RL": 25, "load L": 4e-7, "load form": "series"}),
        (THREE, {"Rg": 30, "RL": 150, "load C": 5e-12, "load form": "parallel"}),
    ],
)
def test_waveforms_agree_with_ngspice(lines, cells, ngspice, tmp_path):
    cells = {"rise time": 2e-9} | cells
    junction = f"{100 * lines[0][1] / sum(ns for _, ns in lines)}%"
    result = zsheet.run(sheet(cells | {"lines": typed(lines), "position": junction}), "transient")
    row = result["transient"].iloc[0]
    waves = result["waveforms"].query("time_s < @UNTIL_S")
    time, *simulated = simulate(ngspice, tmp_path, lines, cells)
    names = ("v_in_v", "v_at_v", "v_load_v", "i_load_a")
    assert row.row_status == "ok" and len(waves) > 100
    for name, theirs, ohm in zip(names, simulated, (1, 1, 1, 50), strict=True):
        found = np.interp(waves.time_s, time, theirs)
        assert ohm * waves[name].to_numpy() == approx(ohm * found, abs=0.005)
    if "period" not in cells:
        error = simulated[2] / row.v_final_v - 1
        assert row.v_peak_v == approx(simulated[2].max(), abs=0.005)
        assert row.settling_s == approx(time[np.abs(error) > 0.02][-1], rel=0.01)


@pytest.mark.parametrize(
    "cells",
    [
        {"Rg": 10, "RL": 200},
        {"Rg": 200, "RL": "short"},
        {"Rg": 20, "RL": 1000, "load C": 5e-11, "load form": "parallel"},
        {"Rg": 0, "RL": "open"},
    ],
    ids=str,
)
def test_a_line_cut_in_two_is_the_same_line(cells):
    cells = cells | {"time": 4.7e-8, "position": "70%"}
    whole = ask("transient", Z0=50, delay=1e-8, **cells)
    cut = ask("transient", lines="50R 3ns > 50R 7ns", **cells)
    names = ["v_at_v", "i_at_a", "v_final_v", "overshoot_pct", "settling_s", "gamma_load"]
    found, wanted = (row.reindex(names).tolist() for row in (cut, whole))
    assert found == approx(wanted, rel=0.01, nan_ok=True)
    assert cut.row_status == whole.row_status


def test_a_row_is_the_same_among_others():
    rows = sheet(*({"Z0": 50, "delay": 1e-8, "Rg": rg, "RL": 500} for rg in (2, 20, 45)))
    together = zsheet.run(rows, rise_time="5 ns", time="300 ns")["transient"]
    alone = zsheet.run(rows[2:], rise_time="5 ns", time="300 ns")["transient"]
    assert together.iloc[2].equals(alone.iloc[0])


def test_lines_may_be_cables_and_a_position_in_metres():
    cells = {"Rg": 50, "RL": 75, "time": "12 ns"}
    row = ask("transient", lines="RG-58 2m > 75 ohm 3 m vf0.8", position="2.3 m", **cells)
    assert row.delay_s == approx((2 / 0.66 + 3 / 0.8) / 299792458) and row.v_at_v == approx(0.6)
    assert ask("transient", lines="RG-58 2m > air 75R 3m", position="2.7 m", **cells).v_at_v == 0


@pytest.mark.parametrize(
    ("kind", "cells", "code", "arguments"),
    [
        ("transient", {"lines": "50R 10ns > 75R", "RL": 5}, "not-a-cascaded-line", {"text": "75R"}),
        ("transient", {"lines": "50R 2m", "RL": 5}, "not-a-cascaded-line", {"text": "50R 2m"}),
        ("transient", {"lines": "50R 1us > 75R 1ps", "RL": 5}, "cascaded-line-too-short", {}),
        (
            "transient",
            {"Z0": 50, "delay": 1e-9, "RL": 5, "pulse width": "75%"},
            "duty-needs-period",
            {"column": "period"},
        ),
        ("tdr", {"Z0": 50, "levels": "0.5; 0.6"}, "levels-need-times", {}),
        ("tdr", {"Z0": 50, "levels": "0: 0.5; 9 ns: 0.6; 5 ns: 0.4"}, "levels-out-of-order", {}),
        ("tdr", {"Z0": 50, "levels": "0: 0.5; 9 ns: 1.6"}, "level-too-large", {"number": 2}),
        ("tdr", {"levels": "0: 0.5; 9 ns: 0.6"}, "input-needed-by-another", {"column": "Z0"}),
        (
            "tdr",
            {"Z0": 50, "V0": 1, "dV": 1, "dV final": 0},
            "input-needed-by-another",
            {"column": "time constant"},
        ),
    ],
)
def test_what_makes_no_sense_is_refused(kind, cells, code, arguments):
    row = ask(kind, **cells)
    assert row.row_status == "error" and says(row.row_message, code, **arguments)


def test_random_cascades_are_peeled_back_to_their_impedances():
    random = np.random.default_rng(3)
    ohms = 50 * np.cumprod(random.choice([0.6, 0.8, 1.3, 1.7], (40, 3)), axis=1)
    delays_ns = random.integers(8, 14, (40, 3))
    rg = random.choice([50, 30, 75], 40)
    lines = [
        typed(zip([50, *own[:2]], ns, strict=True)) for own, ns in zip(ohms, delays_ns, strict=True)
    ]
    seen = zsheet.run(pd.DataFrame({"lines": lines, "Rg": rg, "RL": ohms[:, 2]}))["transient"]
    trace = pd.DataFrame({"Z0": 50, "Rg": rg, "levels": seen.input_levels})
    found = zsheet.run(trace)["tdr"]
    for (_, row), own, ns in zip(found.iterrows(), ohms, delays_ns, strict=True):
        assert numbered(row, "step{}_ohm") == approx(own, rel=1e-4)
        assert numbered(row, "step{}_round_trip_s") == approx(2e-9 * np.cumsum(ns))


@pytest.mark.parametrize("form", ["series", "parallel"])
@pytest.mark.parametrize(("part", "value"), [("L", 2e-6), ("C", 3e-10)])
def test_a_reactive_fault_is_named_from_the_echo_that_it_makes(part, value, form):
    load = {"RL": 120, f"load {part}": value, "load form": form}
    seen = ask("transient", Z0=50, delay=1e-8, position=0, time=2e-8, **load)
    changes = {"dV": seen.v_at_v - 0.5, "dV final": seen.v_final_v - 0.5}
    row = ask("tdr", Z0=50, V0=0.5, time_constant=seen.tau_s, **changes)
    found = row.fault_l_h if part == "L" else row.fault_c_f
    assert (row.load_ohm, found) == approx((120, value), rel=1e-6)
    assert row.fault_circuit.startswith("120 Ω + " if form == "series" else "120 Ω || ")


@pytest.mark.parametrize("values_at_once", [1, 100])
def test_results_do_not_depend_on_how_much_is_read_at_once(monkeypatch, values_at_once):
    train = {"pulse width": 1e-9, "period": 3e-9, "time": 2e-7}
    rows = pd.DataFrame(
        {"lines": "50R 10ns > 93R 4ns", "Rg": rg, "RL": rl, "rise time": rise_s, **more}
        for rg, rl in ((5, 1e4), (400, 1e3), (10, 0), (50, 93))
        for rise_s in (0, 2e-9, 3e-7)
        for more in ({}, train)
    )

    def solved(count):
        monkeypatch.setattr("zsheet.rf.cascade._VALUES_AT_ONCE", count)
        monkeypatch.setattr("zsheet.rf.transients._PULSE_VALUES_AT_ONCE", count)
        return zsheet.run(rows, "transient", workers=1)["transient"]

    whole = solved(1 << 30)
    assert whole.settling_s.notna().all()
    pd.testing.assert_frame_equal(solved(values_at_once), whole, check_exact=True)

import numpy as np
import pandas as pd
import pytest
import skrf
from pytest import approx

import zsheet
from support import SAMPLES, ask, complex_of, log_uniform, quick_command, sample, says
from zsheet_schemas.kinds import KINDS

WORKED = {
    ("line", "resistor"): {"zin_norm_re": 3, "yin_norm_re": 1 / 3},
    ("line", "inductor"): {"zin_norm_im": 0.2, "yin_norm_im": -5},
    ("line", "capacitor"): {"zin_norm_im": -1, "yin_norm_im": 1},
    ("line", "coil with loss"): {
        "zin_norm_re": 0.3,
        "zin_norm_im": 0.2,
        "yin_norm_re": 2.30769,
        "yin_norm_im": -1.53846,
    },
    ("line", "open"): {
        "gamma_mag": 1,
        "gamma_deg": 0,
        "yin_norm_re": 0,
        "zin_norm_re": np.nan,
        "vswr": np.nan,
    },
    ("line", "short"): {"gamma_mag": 1, "gamma_deg": 180, "zin_norm_re": 0, "yin_norm_re": np.nan},
    ("line", "tenth of a wave"): {
        "gamma_deg": -90,
        "vswr": 3,
        "zin_re_ohm": 17.0373,
        "zin_im_ohm": -7.0197,
        "vmin_wl": 0.125,
    },
    ("line", "shorted tenth"): {"zin_im_ohm": 36.3271},
    ("line", "open stub as j30"): {"length_m": 0.187322},
    ("line", "quarter wave"): {"zin_re_ohm": 43.1034, "zin_im_ohm": -17.2414},
    ("line", "admittance"): {"yin_re_s": 10.0796e-3, "yin_im_s": -2.1220e-3},
    ("line", "long mismatch"): {
        "gamma_mag": 0.598352,
        "gamma_deg": 21.801,
        "vswr": 3.97948,
        "zin_re_ohm": 68.6283,
        "zin_im_ohm": 119.688,
        "vmax_wl": 0.030280,
    },
    ("resonator", "by its constants"): {
        "length_m": 0.263523,
        "feed_m": 0.131762,
        "q_unloaded": 5385.6,
        "rin_ohm": 21684,
        "bandwidth_hz": 1856.8,
    },
    ("resonator", "coax half wave"): {
        "length_m": 0.989315,
        "q_unloaded": 199.87,
        "rin_ohm": 9543,
        "bandwidth_hz": 500.33e3,
        "drive_power_w": 50 / 9543,
    },
    ("resonator", "lossy full wave"): {"q_unloaded": 4.7593, "bandwidth_hz": 21.0116e6},
    ("line_matching", "quarter wave for 175 ohm"): {
        "line1_ideal_z0_ohm": 93.5414,
        "line1_m": 6.2956,
    },
    ("line_matching", "stub for 175 ohm"): {"line1_m": 3.40074, "stub1_m": 2.02308},
    ("line_matching", "stub for 500 ohm"): {"line1_wl": 0.183070, "stub1_wl": 0.081128},
    ("line_matching", "quarter wave for a complex load"): {
        "line2_wl": 0.056391,
        "line1_z0_ohm": 183.574,
    },
    ("line_matching", "stub for a complex load"): {"line1_wl": 0.231398, "stub1_wl": 0.147302},
    ("line_matching", "lumped ladder"): {"zin_re_ohm": 9.77964, "zin_im_ohm": -2.31792},
    ("line_matching", "L section"): {
        "l1_ideal_nh": 38.2 / 0.02 / np.pi,
        "c1_ideal_pf": 1000 / np.pi,
    },
    ("transient", "open"): {
        "v_launch_v": 8.3333,
        "v_final_v": 10,
        "i_final_a": 0,
        "gamma_source": -2 / 3,
    },
    ("transient", "short"): {"v_final_v": 0, "i_final_a": 1},
    ("transient", "high"): {"v_final_v": 9.5238, "gamma_load": 0.6, "overshoot_pct": 40},
    ("transient", "low"): {"v_final_v": 6.6667, "i_final_a": 1 / 3, "overshoot_pct": 0},
    ("transient", "series RL"): {"tau_s": 1e-6 / 75},
    ("transient", "series RC"): {"tau_s": 200e-12 * 75},
    ("transient", "parallel RL"): {"tau_s": 1e-6 * 75 / (25 * 50)},
    ("transient", "parallel RC"): {"tau_s": 200e-12 * 25 * 50 / 75},
    ("transient", "battery"): {
        "v_launch_v": 12,
        "v_final_v": 8.57143,
        "i_final_a": 0.285714,
        "v_at_v": 9,
    },
    ("transient", "pulse train"): {
        "v_plateau_v": 8.57143,
        "v_at_v": 8.571429 - 12,
        "v_final_v": np.nan,
    },
    ("tdr", "open end"): {"gamma_load": 1, "distance_m": 9.99208, "load_ohm": np.nan},
    ("tdr", "shorted end"): {"gamma_load": -1, "load_ohm": 0},
    ("tdr", "unknown reel"): {"line_z0_ohm": 75, "velocity_factor": 0.83391},
    ("twoport", "matching T"): {
        "a_re": 1.041667,
        "b_re": 287.5,
        "c_re": 0.0191667,
        "d_re": 6.25,
        "zimage1_re_ohm": 50,
        "zimage2_re_ohm": 300,
        "ziter1_re_ohm": 47.0527,
        "ziter2_re_ohm": 318.792,
        "iterative_ratio": 7.15184,
        "theta_np": 1.58903,
        "loss_db": 13.8021,
        "tee1_re_ohm": 2.17391,
    },
}


@pytest.mark.parametrize(("name", "row"), WORKED)
def test_worked_examples_in_the_samples(name, row):
    expected = WORKED[name, row]
    assert sample(name).loc[row, list(expected)].tolist() == approx(
        list(expected.values()), rel=3e-5, abs=1e-15, nan_ok=True
    )


@pytest.mark.parametrize("kind", KINDS)
def test_a_sheets_kind_is_told_by_its_headers(kind):
    assert next(iter(zsheet.run(pd.read_csv(SAMPLES / f"{kind}.csv")))) == kind


@pytest.mark.parametrize("kind", KINDS)
def test_an_output_is_read_as_the_same_kind_whatever_its_name(kind, tmp_path):
    first = zsheet.run(SAMPLES / f"{kind}.csv").save(tmp_path / "first.csv")[0]
    assert zsheet.run(first).save(tmp_path / "second.csv")[0].read_bytes() == first.read_bytes()


def test_even_where_its_kind_had_to_be_named():
    assert "line" in zsheet.run(zsheet.run(pd.DataFrame({"Z0": [50], "RL": [75]}), "line")["line"])


def test_a_lossy_line_has_no_voltage_beyond_its_end():
    constants = {"R per m": 0.17, "L per m": 6e-7, "C per m": 5e-11}
    row = ask("line", **constants, frequency=1e3, RL=600, length=1000, power=1e-3)
    assert row.vmax_m > 1000 and "vmax_v" not in row and "vmin_v" not in row


def lossy_lines(size):
    random = np.random.default_rng(50)
    ranges = {
        "R per m": (0.01, 20),
        "L per m": (1e-7, 1e-6),
        "G per m": (1e-7, 1e-3),
        "C per m": (3e-11, 2e-10),
    }
    rows = {
        name: log_uniform(random, *each, size)
        for name, each in (ranges | {"frequency": (1e5, 1e9), "length": (0.1, 9)}).items()
    }
    return pd.DataFrame(rows).assign(
        RL=log_uniform(random, 5, 500, size) + 1j * random.uniform(-200, 200, size)
    )


def medium(row, hertz):
    constants = {letter: row[f"{letter} per m"] for letter in "RLGC"}
    return skrf.media.DistributedCircuit(
        skrf.Frequency.from_f(np.atleast_1d(hertz), unit="Hz"), **constants
    )


def test_scikit_rf_agrees_on_lossy_lines_and_the_load_comes_back_from_the_input():
    rows = zsheet.run(lossy_lines(40))["line"]
    for _, row in rows.iterrows():
        line = medium(row, row.frequency)
        z0, theta = line.z0_characteristic[0], line.gamma[0] * row.length
        assert complex_of(row, "z0", "_ohm") == approx(z0)
        assert complex_of(row, "zin", "_ohm") == approx(
            skrf.tlineFunctions.zl_2_zin(z0, row.RL, theta)[0]
        )
        volts, amperes = np.array(
            [[np.cosh(theta), z0 * np.sinh(theta)], [np.sinh(theta) / z0, np.cosh(theta)]]
        ) @ [row.RL, 1]
        assert row.total_loss_db == approx(
            10 * np.log10((volts * amperes.conj()).real / row.RL.real)
        )
    measured = lossy_lines(40).drop(columns="RL").assign(Zin=complex_of(rows, "zin", "_ohm"))
    assert complex_of(zsheet.run(measured)["line"], "zl", "_ohm").tolist() == approx(
        rows.RL.tolist()
    )


def test_the_shortest_length_that_gives_an_impedance():
    assert ask("line", Z0=50, RL=100, Zin=25).length_wl == approx(0.25)
    assert says(ask("line", Z0=50, RL=100, Zin=30).row_message, "no-length-gives-zin")
    stub = ask("line", line_type="RG-58", frequency=1e7, RL="short", Zin="j100")
    assert stub.zin_im_ohm == approx(100, rel=0.01) and stub.zin_re_ohm > 1


def test_the_standing_wave_carries_the_power_that_the_load_takes():
    row = ask("line", Z0=50, RL="30-j40", power=100)
    assert (row.vmax_v / row.vmin_v, row.vmax_v * row.vmin_v / 50) == approx((3, 75))


@pytest.mark.parametrize(
    ("ends", "mode"),
    [
        ("short-short", 1),
        ("short-short", 3),
        ("open-open", 2),
        ("short-open", 1),
        ("short-open", 2),
    ],
)
def test_a_resonator_seen_at_its_feed_point_in_scikit_rf(ends, mode):
    constants = {"R per m": 0.3, "L per m": 2.5e-7, "G per m": 1e-5, "C per m": 1e-10}
    row = ask("resonator", **constants, length=2, ends=ends, mode=mode)
    line = medium(row, row.resonance_hz + np.array([-0.5, 0, 0.5]) * row.bandwidth_hz)
    sides = zip(ends.split("-"), (row.feed_m, row.length_m - row.feed_m), strict=True)
    admittance = (
        sum(np.tanh(line.gamma * metres) ** (1 if end == "open" else -1) for end, metres in sides)
        / line.z0_characteristic
    )
    assert 1 / np.abs(admittance) == approx(
        row.rin_ohm * np.array([0.5**0.5, 1, 0.5**0.5]), rel=0.01
    )


@pytest.mark.parametrize(
    ("kind", "cells", "status", "code", "arguments"),
    [
        (
            "line",
            {"Z0": 50, "RL": 75, "length": "3 m", "frequency": 1e7},
            "error",
            "line-needs-velocity",
            {"column": "VF"},
        ),
        (
            "line",
            {"Z0": 50, "RL": 75, "length": "3 m", "VF": 0.7},
            "error",
            "line-needs-frequency",
            {"column": "frequency"},
        ),
        ("line", {"Z0": 50, "Zin": 75}, "error", "line-needs-two-of-three", {}),
        (
            "line",
            {"line_type": "RG-174", "Zin": 500, "length": 50, "frequency": 4e8},
            "error",
            "zin-from-no-passive-load",
            {},
        ),
        ("line", {"Z0": 50, "RL": 75, "Zin": 75, "length": "90°"}, "warning", "zin-disagrees", {}),
        (
            "line",
            {"Z0": 50, "VF": 1, "RL": 75, "frequency": 1e7, "length": 9, "loss": "3 dB"},
            "error",
            "wrong-unit",
            {"unit": "dB"},
        ),
        (
            "line",
            {"Z0": 50, "VF": 1, "RL": 75, "frequency": 1e7, "length": 9, "loss (dB)": 3},
            "warning",
            "column-wrong-unit",
            {"header": "loss (dB)", "name": "loss"},
        ),
        (
            "line",
            {"Z0": 50, "VF": 1, "RL": 75, "frequency": 1e7, "length": 9, "loss_db": 3},
            "warning",
            "column-wrong-unit",
            {"header": "loss_db", "name": "loss"},
        ),
        (
            "line",
            {"line_type": "RG-58", "frequency": 7e6, "RL": "short", "Zin": "j1000"},
            "warning",
            "stub-misses-reactance",
            {"zin": 437.2 + 743.9j},
        ),
        (
            "line",
            {"Z0": "50-j2", "RL": "short", "length": "0.4wl"},
            "error",
            "complex-z0-needs-loss",
            {"least_db": 2.19},
        ),
        (
            "line",
            {"Z0": 50, "er": 4.4, "height": "1.6mm", "RL": 75},
            "warning",
            "unused-without-microstrip",
            {"column": "height"},
        ),
        (
            "line",
            {"line_type": "RG-58", "frequency": 144e6, "RL": 50, "length": 30, "power": 100},
            "ok",
            "voltage-higher-near-input",
            {"volts": 70.8},
        ),
        (
            "transient",
            {"Z0": 50, "delay": 1e-8, "length": 100, "RL": 75},
            "error",
            "delay-faster-than-light",
            {},
        ),
        (
            "tdr",
            {"round_trip": "100 ns", "VF": 0.66, "length": 20},
            "error",
            "length-faster-than-light",
            {},
        ),
        ("tdr", {"round_trip": 100, "VF": 0.66}, "warning", "round-trip-very-long", {}),
        (
            "coupled",
            {"L_matrix": "310 55; 55 310", "C_matrix": "118 -9; -9 118"},
            "warning",
            "mode-very-slow",
            {},
        ),
        ("resonator", {"Z0": 50, "VF": 1, "frequency": 1e8}, "warning", "resonator-lossless", {}),
        (
            "resonator",
            {"Z0": 50, "VF": 1, "frequency": 1e8, "loss": 3},
            "warning",
            "resonator-q-low",
            {},
        ),
        (
            "resonator",
            {"line_type": "RG-58", "frequency": 1e8, "length": 1.2},
            "error",
            "length-not-resonant",
            {},
        ),
        (
            "transient",
            {"Z0": 50, "delay": 1e-9, "Rg": 0, "RL": "open"},
            "warning",
            "never-settles",
            {},
        ),
        (
            "transient",
            {"Z0": 50, "delay": 1e-9, "Rg": 0, "RL": "short"},
            "warning",
            "never-settles",
            {},
        ),
        (
            "transient",
            {"Z0": 50, "RL": 75, "time": 1e-9},
            "error",
            "input-needed-by-another",
            {"wanted": ["length", "delay"]},
        ),
        (
            "transient",
            {"Z0": 50, "RL": 75, "length": 3, "VF": 1, "position": 4},
            "error",
            "position-beyond-load",
            {},
        ),
        ("tdr", {"V0": 1, "dV": 1.6, "Z0": 50}, "error", "echo-too-large", {"column": "dV"}),
        ("tdr", {"round_trip": "10 ns", "length": 9}, "error", "length-faster-than-light", {}),
        (
            "coupled",
            {"L_matrix": "3u 1u; 2u 3u", "C_matrix": "9p 0; 0 9p"},
            "error",
            "matrix-not-symmetric",
            {"column": "L_matrix"},
        ),
        (
            "coupled",
            {"L_matrix": "3u 1u; 1u 3u", "C_matrix": "1p -2p; -2p 1p"},
            "error",
            "matrix-not-definite",
            {"column": "C_matrix"},
        ),
        (
            "coupled",
            {"L_matrix": "3u 1u; 1u", "C_matrix": "9p 0; 0 9p"},
            "error",
            "matrix-not-square",
            {},
        ),
    ],
)
def test_what_cannot_be_answered_says_why(kind, cells, status, code, arguments):
    row = ask(kind, **cells)
    assert row.row_status == status and says(row.row_message, code, **arguments)


@pytest.mark.parametrize("ends", ["short-short", "open-open", "short-open"])
def test_exact_figures_come_to_the_low_loss_ones_at_high_q(ends):
    row = ask("resonator", Z0=60, VF=0.7, loss=0.02, frequency=3e8, mode=3, ends=ends, V0=2)
    assert (row.exact_q, row.exact_rin_ohm) == approx((row.q_unloaded, row.rin_ohm), rel=1e-4)
    energy_j = row.exact_q * row.exact_drive_power_w / (2 * np.pi * 3e8)
    assert row.stored_energy_j == approx(energy_j, rel=1e-4)


def test_a_load_in_another_form_beside_rl_changes_no_result():
    typed = {"Z0": 50, "RL": 150, "length": "0.1 wl"}
    plain = ask("line", **typed)
    for cells, status in (
        ({"VSWR": 3, "gamma": 0.5}, "ok"),
        ({"VSWR": 1.2}, "warning"),
        ({"gamma": 2.2}, "warning"),
        ({"gamma": "high"}, "ok"),
    ):
        row = ask("line", **typed, **cells)
        assert (row.row_status, row.zin_re_ohm, row.vswr) == (status, plain.zin_re_ohm, plain.vswr)


@pytest.mark.parametrize(
    ("cells", "code", "arguments"),
    [
        ({"Z0": 50, "VSWR": 3}, "vswr-needs-minimum", {}),
        ({"Z0": 50, "VSWR": 0.5, "first minimum": "0.1 wl"}, "minimum-needs-vswr", {}),
        ({"Z0": 50, "VSWR": 3, "first minimum": 0.1}, "minimum-needs-frequency", {}),
        ({"Z0": 50, "gamma": "1.2∠30°"}, "load-form-not-passive", {}),
        (
            {"inner diameter": 3, "outer diameter": 1},
            "line-sizes-impossible",
            {"large": "outer diameter"},
        ),
    ],
)
def test_a_load_or_a_size_that_makes_no_sense_is_refused(cells, code, arguments):
    row = ask("line", **cells)
    assert row.row_status == "error" and says(row.row_message, code, **arguments)


def test_vswr_in_a_template_is_a_result_unless_it_has_a_first_minimum(tmp_path):
    for text, name, value in (
        ("Z0,RL,length,VSWR\n50,150,0,\n", "VSWR", 3),
        ("Z0,VSWR,first minimum,zl_re_ohm\n50,3,0.125 wl,\n", "zl_re_ohm", 30),
    ):
        path = tmp_path / "mine.csv"
        path.write_text(text)
        for output in ("once.csv", "twice.csv"):
            quick_command("fill", path, "-o", tmp_path / output)
            path = tmp_path / output
            assert pd.read_csv(path).loc[0, [name, "VSWR"]].tolist() == approx([value, 3])

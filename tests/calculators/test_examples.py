"""Worked examples from the engineering texts, each typed as a user would."""

import re

import numpy as np
import pytest
from pytest import approx

from oracles import netlists, nodal
from support import complex_of, design, numbered, run_text, says, solve
from zsheet.messages.catalogue import by_code
from zsheet.messages.report import ALONG_THE_LINE
from zsheet.messages.sheets import FOR_RISE_TIME

RESONATOR = "Z0,VF,loss,frequency,length,V0,position|50,0.85c,2.25,100 MHz,1 wl,1,"
CONDUCTORS = (
    "L matrix,C matrix,R matrix,length,frequency,Rg,RL|"
    "1.6u .6u .45u; .6u 1.6u .6u; .45u .6u 1.6u,8.4p -2.6p -1.3p; -2.6p 9p -2.6p; -1.3p -2.6p 8.4p,"
    ".15m .05m .05m; .05m .15m .05m; .05m .05m .15m,100 km,1 kHz,400,400"
)
CASCADE = "Vs,Rg,lines,RL,position,time|1,50,50R 10ns > 75R 10ns,25,0,"
TERMS = {
    "il_image_db": 20,
    "il_input_db": 0.11883,
    "il_output_db": 0.14597,
    "il_interaction_db": 0.00307,
    "il_direct_db": 0.53605,
}
# A sheet's two lines, and some of its results. A sheet's kind is found from its headers.
EXAMPLES = {
    "Z0,gamma,length|50,0.5∠-90°,0.1 wl": {"zl_re_ohm": 30, "zl_im_ohm": -40, "gamma_in_deg": -162},
    "Z0,VSWR,first minimum|50,3,0.125 λ": {"zl_re_ohm": 30, "zl_im_ohm": -40},
    "Z0,vswr,first minimum (cm),frequency,VF|50,3:1,12.4914,300 MHz,c": {"zl_im_ohm": -40},
    "Z0,YL (mS),length|50,10.0796-j2.1220,0": {"zl_re_ohm": 95, "zl_im_ohm": 20},
    "Z0,RL,length|50,∞,0.125 wl": {"zin_im_ohm": -50},
    "inner diameter,outer diameter,er|0.9 mm,2.95 mm,2.25": {"z0_re_ohm": 47.454},
    "wire diameter (mm),wire spacing (mm)|1,10": {"z0_re_ohm": 358.94},
    "Rg,RL,frequency,network|1,0.1,1 rad/s,butterworth": {
        "insertion_loss_db": -4.80725,
        "prototype_hz": 1 / (2 * np.pi),
    },
    "Rg,RL|500,200": {"insertion_loss_db": 8.08003},
    "Rg,RL,dB,network,Zg actual,ZL actual|50,200,20,t,75+j25,100-j50": TERMS
    | {"actual_insertion_loss_db": 20.80392},
    "Rg,RL,network|100,200-j100,lc": {"b1_s": 2.89898e-3, "x1_ohm": 122.474},
    "Rg,RL,network,solution|100,200-j100,lc,2": {"b1_s": -6.89898e-3, "x1_ohm": -122.474},
    "Rg,RL,network|50,25-j13.2,lc": {"b1_s": 0.02, "x1_ohm": 38.2},
    "Rg,RL,network|50,25+j50,shunt-stub": {"stub1_y_re": 1, "stub1_y_im": 1.5811},
    "Rg,RL,network,solution|50,25+j50,shunt-stub,2": {"stub1_y_re": 1, "stub1_y_im": -1.5811},
    "circuit|series 2.17391R > shunt 52.1739R > series 273.913R": {
        "a_re": 1.041667,
        "b_re": 287.5,
        "c_re": 0.0191667,
        "d_re": 6.25,
        "ziter1_re_ohm": 47.0527,
        "ziter2_re_ohm": 318.792,
        "theta_np": np.log(2 * np.sqrt(300 / 50)),
    },
    RESONATOR + "0": {"v_at_v": 0, "i_at_a": 19.731e-3, "feed1_m": 0.637059, "feed2_m": 1.911177},
    RESONATOR + "0.125 wl": {"v_at_v": 0.70233, "i_at_a": 14.047e-3, "exact_rin_ohm": 80.415},
    RESONATOR + "0.5 wl": {"v_at_v": 0.29871, "i_at_a": 18.754e-3, "exact_bandwidth_hz": 19.428e6},
    RESONATOR + "0.75 wl": {
        "v_at_v": 0.90096,
        "i_at_a": 2.947e-3,
        "exact_drive_power_w": 6.2178e-3,
    },
    "Z0,VF,loss,frequency,V0,mode|75,0.66,0.069,100 MHz,1,1": {
        "stored_energy_j": 16.667e-12,
        "drive_power_w": 52.394e-6,
    },
    CASCADE + "0": {"v_at_v": 0.5},
    CASCADE + "20 ns": {"v_at_v": 0.6},
    CASCADE + "40 ns": {"v_at_v": 0.36},
    CASCADE + "60 ns": {"v_at_v": 0.336, "v_final_v": 1 / 3},
    "Z0,levels|50,0 ns: 0.5; 20 ns: 0.6; 40 ns: 0.36; 60 ns: 0.336": {
        "step1_ohm": 75,
        "step2_ohm": 25,
    },
    "Z0,V0,dV,dV final,time constant|50,3,3,-1,133.33 ns": {"load_ohm": 25, "fault_l_h": 1e-5},
    "Rg,RL,dB,Zin measured|200,200,10,206.0643-j7.76228": {
        "zl_found_re_ohm": 250,
        "zl_found_im_ohm": -100,
    },
    "Rg,RL,dB,delta1 measured|200,200,10,0.0303215-j0.0388114": {
        "delta_l_found_re": 0.25,
        "delta_l_found_im": -0.5,
    },
    CONDUCTORS: {
        "next3_db": -15.4907,
        "fext3_db": -25.6134,
        "fext_db": -28.6528,
        "worst_fext_conductor": 3,
    },
    "S matrix,gammas|-1/3 2/3 2/3; 2/3 -1/3 2/3; 2/3 2/3 -1/3,3: 0.5": {
        "s11_re": -1 / 7,
        "s21_re": 6 / 7,
        "port3_power_pct": 1200 / 49,
        "lossless": True,
        "reciprocal": True,
    },
    "Rg,RL,network|50,20,triple-shunt-stub": {
        "stub3_wl": 0.25,
        "stub2_wl": 0.354785,
        "stub1_wl": 0.192425,
    },
    "Rg,RL,network,step,steps,section form|600,600,step-ladder,2,3,pi": {
        "r1_ideal_ohm": 5234.54,
        "r2_ideal_ohm": 139.379,
        "r3_ideal_ohm": 5234.54,
    },
    "Z0,length,VF,Vs,Rg,RL,pulse width,period,time|50,600 m,1,30,75,30,75%,10 ms,17.4 ms": {
        "v_at_v": 8.57143
    },
    "Z0,delay,Vs,Rg,RL,rise time|50,10 ns,10,10,200,40 ns": {
        "v_peak_v": 10.667,
        "overshoot_pct": 12,
    },
}


@pytest.mark.parametrize("text", EXAMPLES)
def test_a_worked_example(text, tmp_path):
    row = next(iter(run_text(tmp_path, text).values())).iloc[0]
    assert row.row_status != "error", row.row_message
    for name, value in EXAMPLES[text].items():
        digits_db = 6e-6 if name.endswith("_db") else 1e-15
        assert row[name] == approx(value, rel=1.5e-4, abs=digits_db), name


@pytest.mark.parametrize("cells", [{"gamma": "0.5∠-90°"}, {"YL": "(12+j16) mS"}], ids=str)
def test_a_design_takes_its_load_in_other_forms(cells):
    row = design(Rg=50, frequency=1e8, **cells)
    assert row.built_circuit == design(Rg=50, RL="30-j40", frequency=1e8).built_circuit
    assert says(row.row_message, "load-in-ohms", load=30 - 40j)


def test_a_built_circuit_pastes_into_the_twoport_sheet():
    typed = design(Rg=600, RL=600, dB=10, network="bridged-t", series="exact").built_circuit
    row = solve(circuit=typed)["twoport"].iloc[0]
    assert numbered(row, "tee{}_re_ohm") == approx([311.696, 421.637, 311.696], rel=3e-4)

    typed = design(Rg=50, RL=200, dB=20, network="t", series="exact").built_circuit
    ends = {"Rg": "75+j25", "RL": "100-j50"}
    row = solve({"kind": "twoport"}, circuit=typed, **ends)["twoport"].iloc[0]
    assert row[list(TERMS)].tolist() == approx(list(TERMS.values()), abs=2e-3)
    assert row[list(TERMS)].sum() == approx(row.insertion_loss_db)


def test_the_levels_of_a_cascade_paste_into_the_tdr_sheet():
    row = solve(Vs=1, Rg=50, RL=25, lines="50R 10ns > 75R 10ns")["transient"].iloc[0]
    assert row.input_levels.startswith("0 s: 0.5 V; 20 ns: 0.6 V; 40 ns: 0.36 V; 60 ns: 0.336 V")
    found = solve(Z0=50, levels=row.input_levels)["tdr"].iloc[0]
    assert found.profile == "50 Ω, then 75 Ω from 20 ns, then 25 Ω from 40 ns"


def coefficients(text):
    terms = [re.fullmatch(r"([\d.e+-]*) ?(s?)\^?(\d*)", each) for each in text.split(" + ")]
    by_power = {int(each[3] or len(each[2])): float(each[1] or 1) for each in terms}
    return [by_power.get(power, 0) for power in range(max(by_power), -1, -1)]


def test_the_polynomials_of_a_flat_ladder():
    row = design(Rg=1, RL=0.1, frequency="1 rad/s", network="butterworth", sections=2)
    assert row.rho_numerator == "s^4 + 2 s^2 + 1"
    assert row.rho_denominator == "s^4 + 1.251857 s^3 + 2.783573 s^2 + 1.674601 s + 1.222222"


@pytest.mark.parametrize("response", ["lowpass", "highpass"])
def test_the_polynomials_give_the_ladders_reflection(response):
    typed = {"Rg": 50, "RL": 300, "frequency": "10-25 MHz", "response": response}
    ((row, parts),) = netlists(solve(**typed))
    for hertz in (4e6, 17e6, 31e6):
        s = 1j * hertz / row.prototype_hz
        above, below = (
            np.polyval(coefficients(row[f"rho_{each}"]), s) for each in ("numerator", "denominator")
        )
        found = nodal(parts, 50, 300, hertz, built=False).reflection
        assert abs(above / below) == approx(found, abs=1e-3)


def test_the_pictures_of_a_line_and_of_a_forbidden_load(tmp_path):
    solve({"report": tmp_path / "line.html"}, Z0=50, RL="30-j40", length="0.1 wl")
    page = (tmp_path / "line.html").read_text(encoding="utf-8")
    arc = re.search(r'Smith chart.*?<path class="built" d="([^"]+)"', page, re.DOTALL)[1]
    x, y = np.reshape(np.array(re.findall(r"[\d.]+", arc), float), (-1, 2)).T
    gammas = ((x - 125) - 1j * (y - 138)) / 94
    assert abs(gammas) == approx(0.5, abs=0.002) and says(page, ALONG_THE_LINE)
    assert np.angle(gammas[[0, -1]], deg=True) == approx([-90, -162], abs=0.2)

    result = solve({"report": tmp_path / "stubs.html"}, Rg=50, RL=20, network="double-shunt-stub")
    row = result["design"].iloc[0]
    assert (row.row_status, complex_of(row, "near_stub")) == ("error", approx(2.5))
    # The circle of g = 2 runs from Γ = 1/3 to the rim.
    circle = '<circle class="forbidden" cx="187.7" cy="138.0" r="31.3"/>'
    assert circle in (tmp_path / "stubs.html").read_text(encoding="utf-8")


NOT_NUMBERED = by_code()["values-not-numbered"](example="2: 75; 3: open")
PAIR = "L matrix,C matrix,length,frequency,{}|[310 55; 55 310] nH/m,118p -9p; -9p 118p,10 cm,1e8,{}"
# What a new user might type, and the same in the columns' own names.
IN_OTHER_WORDS = {
    "Z0,load admittance,length|50,12+j16 mS,0": "Z0,RL,length|50,30-j40,0",
    "Z0,VSWR,distance to first minimum,wavelength|50,3,5 cm,40 cm": "Z0,RL,length|50,30-j40,0",
    "inner diameter,outer diameter,dielectric constant|1,3,2.25": (
        "inner diameter,outer diameter,er|1,3,2.25"
    ),
    "Z0,delay,amplitude,Rg,load capacitance|50,1 ns,3.3 V,20,10 pF": (
        "Z0,delay,Vs,Rg,load C|50,1 ns,3.3,20,10 pF"
    ),
    "form,p11,p12,p21,p22,reference impedance|Z,9,3,3,9,75": "form,p11,p12,p21,p22,Z0|Z,9,3,3,9,75",
    PAIR.format("far ends", '"open,75"'): PAIR.format("far ends", "1: open; 2: 75"),
}


@pytest.mark.parametrize("text", IN_OTHER_WORDS)
def test_everyday_words_give_the_same(text, tmp_path):
    kind, found = next(iter(run_text(tmp_path, text).items()))
    wanted = run_text(tmp_path, IN_OTHER_WORDS[text], kind=kind)[kind]
    results = wanted.columns[wanted.columns.get_loc("row_status") :]
    numbers = wanted[results].select_dtypes("float").iloc[0].dropna()
    assert found.row_status[0] == "ok", found.row_message[0]
    assert found.loc[0, numbers.index].tolist() == approx(numbers.tolist(), abs=1e-9)


@pytest.mark.parametrize(
    ("text", "code", "arguments"),
    [
        (
            PAIR.format("far ends", "75"),
            "column-in-other-form",
            {"header": "far ends", "remedy": NOT_NUMBERED},
        ),
        (PAIR.format("rise time", "200 ps"), "column-in-other-form", {"remedy": FOR_RISE_TIME}),
        ("Z0,delay,RL,load C|50,1 ns,1M,10 pF", "load-capacitor-in-series", {}),
        (
            "Z0,round trip,VF,V0,dV,final voltage|50,9 ns,1,1,1,1 V",
            "column-may-be-input",
            {"name": "dV final"},
        ),
        ("Z0,levels|50,2 ns: 0.2; 5 ns: 0.1", "levels-start-late", {}),
    ],
)
def test_what_would_change_the_answer_is_not_passed_over(text, code, arguments, tmp_path):
    row = next(iter(run_text(tmp_path, text).values())).iloc[0]
    assert row.row_status == "warning" and says(row.row_message, code, **arguments)


@pytest.mark.parametrize(
    "text",
    [
        "id,S matrix|a,0 1; 1 0||b,0 .5; .5 0",
        "circuit|series 10R||line 90° 75R",
        "Z0,levels|50,0: 1; 2 ns: 0.8||,0: 1; 2 ns: 0.7",
        "L matrix,C matrix|310n 5n; 5n 310n,99p -9p; -9p 99p||320n 5n; 5n 320n,99p -9p; -9p 99p",
    ],
)
def test_a_last_row_after_a_gap_is_no_footnote(text, tmp_path):
    assert len(next(iter(run_text(tmp_path, text).values()))) == 2

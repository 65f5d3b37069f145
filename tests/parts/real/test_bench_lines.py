"""Lines for the bench, designs that allow for a known loss, and a flat ladder's band."""

import numpy as np
import pandas as pd
import pytest
import skrf
from pytest import approx

import zsheet
from oracles import line_of, netlists, nodal, node_voltages, run_ngspice, scikit_rf
from real_study import random_loads
from support import CASES, design, says, sheet, solve
from zsheet.parts.eseries import preferred_values


@pytest.mark.parametrize("network", ["shunt-stub", "series-stub", "double-shunt-stub"])
def test_every_piece_can_be_cut_and_the_match_holds(network):
    loads = random_loads(0, 40, 1296e6).assign(network=network, **{"line type": "RG-213"})
    result = zsheet.run(loads, real_parts=True)
    built = [(row, parts) for row, parts in netlists(result) if parts]
    assert len(built) > 25
    for row, parts in built:
        assert row.row_status == "ok" and min(part["value"] for part in parts) >= 0.03
        assert nodal(parts, 50, complex(row.RL, row.XL), 1296e6).return_loss_db >= 20


def test_a_piece_that_is_not_needed_is_left_out():
    row = design(Rg=50, RL="30-j25", frequency="435 MHz", line_type="RG-213", real_parts="yes")
    assert row.built_circuit == "shunt short-stub 0.06371m RG-213"
    assert says(row.row_message, "short-piece-left-out")


def test_a_known_loss_is_allowed_for(ngspice, tmp_path):
    result = zsheet.run(CASES / "bench" / "lossy.csv", spice=tmp_path)
    (stub, cable), _, (whip, coil), _ = netlists(result)
    assert nodal(cable, 50, 1000, 14.2e6).return_loss_db > 50
    assert nodal(coil, 50, 12 - 900j, 3.7e6).return_loss_db > 50
    assert (stub.stub1_m, stub.line1_m) == approx((0.620, 2.901), abs=1e-3)
    assert (whip.c1_pf, whip.l1_nh) == approx((1219.3, 39726.5), abs=0.1)
    assert nodal(cable, 50, 1000, 14.2e6, built=False).return_loss_db > 100
    printed = run_ngspice(ngspice, (tmp_path / "stub.cir").read_text(), tmp_path)
    assert printed["loss_db"] == approx(stub.built_loss_db, abs=1e-6)


@pytest.mark.parametrize(
    ("cells", "tangent"), [({"real parts": "yes"}, 0.02), ({"tand": 0.004}, 0.004)]
)
def test_microstrip_has_the_loss_that_scikit_rf_gives(cells, tangent):
    track = {"line type": "microstrip", "er": 4.4, "height": "0.8 mm", "network": "quarter-wave"}
    part = solve(Rg=50, RL=100, frequency=2.44e9, **track, **cells)["parts"].iloc[0]
    line = skrf.media.MLine(
        skrf.Frequency.from_f([2.44e9], unit="Hz"),
        w=part.width_m, h=0.8e-3, t=5e-6, ep_r=4.4, tand=tangent, rho=1.72e-8, rough=0,
        diel="frequencyinvariant",
    )  # fmt: skip
    assert part.loss_db_per_m == approx(8.686 * line.gamma.real[0], rel=0.02)


@pytest.mark.parametrize("end", ["short", "open"])
def test_power_on_a_stub_gives_its_peak_voltage_and_the_watts_lost(end):
    typed = {"frequency": 14.2e6, "line type": "RG-58", "power": 100, "stub end": end}
    ((row, (stub, line)),) = netlists(solve(Rg=50, RL="200+j100", solution=2, **typed))
    kept = 1 - 10 ** (-row.built_return_loss_db / 10) - 10 ** (-row.built_loss_db / 10)
    assert row.line_loss_w == approx(100 * kept)

    volts, _, _ = node_voltages([stub, line], 50 + 0j, 200 + 100j, 14.2e6)
    shares = np.linspace(0, 1, 2001)
    along_line, along_stub = (line_of(each, True, 14.2e6, 14.2e6)[1] for each in (line, stub))
    shape = np.sinh if end == "short" else np.cosh
    on_stub = volts["in"] * shape(along_stub * shares) / shape(along_stub)
    on_line = volts["in"] * np.sinh(along_line * shares)
    on_line = (on_line + volts["out"] * np.sinh(along_line * (1 - shares))) / np.sinh(along_line)
    emf_peak_v = np.sqrt(8 * 50 * 100)
    assert row.peak_voltage_v == approx(emf_peak_v * abs(np.r_[on_stub, on_line]).max(), rel=1e-4)


def test_a_cable_that_may_not_stand_the_power_is_warned():
    stub = {"Rg": 50, "RL": "200+j100", "frequency": 14.2e6, "line type": "RG-174"}
    assert design(**stub, power=5).row_status == "ok"
    message = design(**stub, power=3000).row_message
    assert says(message, "cable-over-voltage", rated_v=1100) and says(message, "cable-runs-hot")


def test_the_band_as_built_is_where_scikit_rf_finds_it():
    result = zsheet.run(CASES / "bench" / "butterworth-band.csv")
    rows = result["design"]
    width_hz = rows.built_band_high_hz - rows.built_band_low_hz
    assert width_hz[0] >= width_hz[2] > width_hz[1]
    row, parts = next(netlists(result))
    s = scikit_rf(parts, 50, 5, [row.built_band_low_hz, row.built_band_high_hz])
    assert abs(s[:, 0, 0]) == approx([0.1, 0.1])


def test_a_flat_ladder_never_has_less_band_than_rounding_gives():
    random = np.random.default_rng(0)
    loads = pd.DataFrame({"Rg": 50, "RL": random.uniform(100, 500, 40), "frequency": 14e6})
    result = zsheet.run(loads.assign(network="butterworth", sections=random.integers(1, 4, 40)))
    values = preferred_values("E24")

    def rounded(part):
        value = values[np.abs(np.log(values / part["ideal"])).argmin()]
        return f"series {value * 1e9:g}nH" if part["kind"] == "L" else f"shunt {value * 1e12:g}pF"

    circuits = [" > ".join(map(rounded, parts)) for _, parts in netlists(result)]
    plain = zsheet.run(sheet(*loads.assign(circuit=circuits).to_dict("records")))["design"]
    ours, theirs = (
        each.built_band_high_hz - each.built_band_low_hz for each in (result["design"], plain)
    )
    assert (ours >= theirs.fillna(0) * (1 - 1e-6)).all() and ours.mean() > 1.02 * theirs.mean()

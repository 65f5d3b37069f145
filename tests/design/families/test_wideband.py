import numpy as np
import pandas as pd
import pytest
from numpy.polynomial.chebyshev import Chebyshev
from pytest import approx

import zsheet
from oracles import netlists, nodal, scikit_rf
from support import design, log_uniform, refusal, says, solve
from zsheet.messages.results import BEYOND_BODE_FANO
from zsheet.rf import wideband
from zsheet_schemas.design import SECTIONS

RADIAN_HZ = 1 / (2 * np.pi)
WORKED = {
    "Rg": 1,
    "RL": 3 - 8**0.5,
    "ripple": 0.791812,
    "f_low": RADIAN_HZ,
    "f_high": 2 * RADIAN_HZ,
}


def reflection_of(mismatch):
    return np.abs(mismatch) / np.hypot(1, mismatch)


def direct_mismatch(row):
    return abs(row.RL - row.Rg) / (2 * np.sqrt(row.Rg * row.RL))


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        ({"Rg": 1, "RL": 0.5, "network": "butterworth", "sections": 1, "f": RADIAN_HZ}, [1, 0.5]),
        (
            {"Rg": 1, "RL": 0.1, "network": "butterworth", "sections": 2, "f": RADIAN_HZ},
            [1.597627, 0.593808, 5.938078, 0.159763],
        ),
        (WORKED, [1.092249, 0.360452, 2.100865, 0.187400]),
        (WORKED | {"anchor": "low"}, [0.842340, 0.277979, 1.620182, 0.144523]),
        (WORKED | {"anchor": "high"}, [1.217204, 0.401688, 2.341207, 0.208839]),
    ],
)
def test_worked_ladders(cells, values):
    parts = solve(**cells)["parts"]
    assert parts.ideal.tolist() == approx(values, abs=2e-6)
    assert "".join(parts.kind) == "CL" * (len(values) // 2)


@pytest.mark.parametrize(
    ("anchor", "band"),
    [("centre", (0.771198, 2.228802)), ("low", (1, 2.890054)), ("high", (0.692029, 2))],
)
def test_the_spare_bandwidth_goes_where_the_anchor_says(anchor, band):
    row = design(**WORKED, anchor=anchor)
    assert (row.band_low_hz / RADIAN_HZ, row.band_high_hz / RADIAN_HZ) == approx(band, abs=2e-6)
    assert (row.sections_used, row.ideal_ripple_db) == (2, approx(0.791812))


def test_half_power_points():
    row = design(Rg=50, RL=500, frequency=1e6)
    assert (row.f3db_low_hz, row.f3db_high_hz) == approx((545226, 1304886), abs=1)
    assert "f3db_low_hz" not in design(Rg=50, RL=200, frequency=1e6)
    three = design(Rg=50, RL=500, frequency=1e6, network="butterworth", sections=3)
    spread = (40 / 81) ** (1 / 6)
    assert (three.f3db_low_hz, three.f3db_high_hz) == approx(
        (1e6 * (1 - spread) ** 0.5, 1e6 * (1 + spread) ** 0.5)
    )


def random_bands(seed, size, network, most_sections):
    random = np.random.default_rng(seed)
    rg, low = log_uniform(random, 10, 600, size), log_uniform(random, 1e6, 1e9, size)
    return pd.DataFrame(
        {
            "Rg": rg,
            "RL": rg * log_uniform(random, 1.2, 100, size) ** random.choice([-1, 1], size),
            "f low": low,
            "f high": low * log_uniform(random, 1.05, 6, size),
            "sections": np.resize(np.arange(most_sections) + 1, size),
            "network": network,
        }
    )


@pytest.mark.parametrize("network", ["butterworth", "chebyshev"])
@pytest.mark.parametrize(("response", "power"), [("lowpass", 2), ("highpass", -2)])
def test_scikit_rf_finds_the_target_function_in_random_ladders(network, response, power):
    for row, parts in netlists(
        zsheet.run(random_bands(11, 30, network, 10), response=response, lc_series="exact")
    ):
        assert len(parts) == 2 * row.sections
        low, high = row["f low"] ** power, row["f high"] ** power
        hertz = np.linspace(0.7 * row["f low"], 1.2 * row["f high"], 60)
        shape = (
            Chebyshev.basis(row.sections)
            if network == "chebyshev"
            else np.polynomial.Polynomial.basis(row.sections)
        )
        eta, direct = (high + low - 2 * hertz**power) / (high - low), (high + low) / (high - low)
        wanted = reflection_of(direct_mismatch(row) * shape(eta) / shape(direct))
        found = np.abs(scikit_rf(parts, row.Rg, row.RL, hertz, built=False)[:, 0, 0])
        assert found == approx(wanted, abs=1e-6 if row.sections <= 8 else 1e-4)


@pytest.mark.parametrize("network", ["quarter-wave-binomial", "quarter-wave-chebyshev"])
def test_scikit_rf_finds_the_target_function_in_random_transformers(network):
    for row, parts in netlists(zsheet.run(random_bands(12, 32, network, 8), line_type="air")):
        centre = (row["f low"] + row["f high"]) / 2
        hertz = np.linspace(0.1, 1.9, 60) * centre
        shape = (
            Chebyshev.basis(row.sections)
            if "cheb" in network
            else np.polynomial.Polynomial.basis(row.sections)
        )
        edge = np.cos(np.pi / 2 * row["f low"] / centre)
        wanted = reflection_of(
            direct_mismatch(row)
            * shape(np.cos(np.pi / 2 * hertz / centre) / edge)
            / shape(1 / edge)
        )
        assert np.abs(scikit_rf(parts, row.Rg, row.RL, hertz)[:, 0, 0]) == approx(wanted, abs=1e-6)


def test_a_transformer_of_ratio_20_has_equal_ripple_at_the_asked_return_loss():
    cells = {
        "Rg": 50,
        "RL": 1000,
        "sections": 5,
        "min_return_loss": 25,
        "frequency": 1e9,
        "line_type": "air",
    }
    ((row, parts),) = netlists(solve(network="quarter-wave-chebyshev", **cells))
    curve = np.abs(
        scikit_rf(parts, 50, 1000, np.linspace(row.band_low_hz, row.band_high_hz, 2001))[:, 0, 0]
    )
    peaks = curve[1:-1][(curve[1:-1] > curve[:-2]) & (curve[1:-1] > curve[2:])]
    assert [curve[0], *peaks, curve[-1]] == approx([10 ** (-25 / 20)] * 6, rel=1e-4)


@pytest.mark.parametrize(
    "network", ["chebyshev", "butterworth", "quarter-wave-chebyshev", "quarter-wave-binomial"]
)
def test_a_band_gets_the_fewest_sections_that_hold_it(network):
    cells = {
        "Rg": 50,
        "RL": 400,
        "f_low": 1e8,
        "f_high": 2e8,
        "network": network,
        "min_return_loss": 25,
    }
    exact = {"lc_series": "exact"}
    fewest = solve(exact, **cells)["design"].iloc[0]
    assert fewest.meets_spec
    assert not solve(exact, **cells, sections=fewest.sections_used - 1)["design"].meets_spec[0]


def test_a_band_alone_leaves_margin_for_real_parts():
    ((row, parts),) = netlists(solve(Rg=50, RL=200, f_low="88 MHz", f_high="108 MHz"))
    sweep = np.linspace(88e6, 108e6, 201)
    ideal, built = (
        np.abs(scikit_rf(parts, 50, 200, sweep, built=each)[:, 0, 0]).max()
        for each in (False, True)
    )
    assert (row.design, row.row_status) == ("chebyshev", "ok")
    assert ideal < 0.05
    assert row.built_return_loss_db == approx(-20 * np.log10(built), abs=1e-3)


def test_the_worst_over_a_band_is_found_between_many_ripples():
    for row, parts in netlists(zsheet.run(random_bands(13, 10, "chebyshev", 10))):
        built = scikit_rf(parts, row.Rg, row.RL, np.linspace(row["f low"], row["f high"], 3001))
        assert row.built_return_loss_db == approx(
            -20 * np.log10(np.abs(built[:, 0, 0]).max()), abs=0.01
        )


@pytest.mark.parametrize("network", ["chebyshev", "butterworth", "quarter-wave-chebyshev"])
@pytest.mark.parametrize("load", [50, 51])
def test_what_is_already_matched_needs_no_sections(network, load):
    row = design(Rg=50, RL=load, f_low=1e6, f_high=2e6, network=network)
    assert (row.row_status, row.built_circuit) == ("ok", "through")


@pytest.mark.parametrize(
    ("cells", "code", "arguments"),
    [
        ({"f_low": 1e6, "f_high": 30e6}, "band-needs-too-many-sections", {"most": 10}),
        (
            {"f_low": 1e6, "f_high": 2e6, "sections": 11},
            "value-not-allowed",
            {"remedy": SECTIONS.rules[0].remedy},
        ),
        ({"sections": 9, "network": "quarter-wave-binomial"}, "too-many-sections", {"most": 8}),
        ({"frequency": 1e6, "network": "chebyshev"}, "chebyshev-needs-band", {}),
        (
            {"RL": "200+j9", "f_low": 1e6, "f_high": 2e6, "network": "chebyshev"},
            "needs-plain-resistance",
            {},
        ),
    ],
)
def test_impossible_bands_say_what_is_nearest(cells, code, arguments):
    assert says(refusal(**{"Rg": 50, "RL": 500} | cells), code, **arguments)


def test_a_ladder_that_strays_from_its_target_is_refused(monkeypatch):
    exact = wideband.darlington_ladder
    monkeypatch.setattr(
        wideband, "darlington_ladder", lambda *arguments: exact(*arguments) * 1.00001
    )
    assert says(refusal(Rg=50, RL=500, f_low=1e6, f_high=1.5e6), "sections-inaccurate")


def test_band_edges_are_where_the_return_loss_reaches_its_limit():
    rows = pd.DataFrame(
        {"network": ["lc", "lc-pi", "shunt-stub", "quarter-wave", "double-series-stub"]}
    )
    result = zsheet.run(
        rows.assign(RL="20-j70"), rg=50, frequency=1e8, q=30, line_type="air", min_return_loss=15
    )
    for row, parts in netlists(result):

        def at(hertz, parts=parts):
            return nodal(parts, 50, 20 - 70j * 1e8 / hertz, hertz, built=False)

        assert [at(edge).return_loss_db for edge in (row.band_low_hz, row.band_high_hz)] == approx(
            [15, 15]
        )
        assert [at(edge).loss_db for edge in (row.f3db_low_hz, row.f3db_high_hz)] == approx(
            [3.0103] * 2, abs=1e-4
        )
        assert all(
            at(hertz).loss_db < 3.02 for hertz in np.linspace(row.f3db_low_hz, row.f3db_high_hz, 40)
        )


def test_a_band_that_no_network_could_hold_cites_bode_fano():
    # R = 10 Ω with L = 100/ω0, over 20 MHz at 100 MHz: 8.686 π R/(L Δω) = 13.64 dB.
    for ends in ({"Rg": 50, "RL": "10+j100"}, {"Rg": "10+j100", "RL": 50}):
        row = design(**ends, frequency=1e8, f_low=9e7, f_high=11e7, network="lc")
        assert says(row.row_message, BEYOND_BODE_FANO, limit_db=13.6)

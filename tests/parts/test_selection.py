import itertools

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import zsheet
from oracles import netlists, nodal, scikit_rf
from pad_study import common_pads, neighbours, score, searched_score
from support import design, numbered, random_matches, random_pads, says, solve
from zsheet.parts.eseries import preferred_values


def test_parts_chosen_together_beat_rounding():
    row = design(Rg=50, RL=50, dB=10, series="E24")
    assert numbered(row, "r{}_ohm") == [100, 75, 100]
    assert row.built_loss_db == approx(10.07, abs=0.005)


@pytest.mark.parametrize("network", ["pi", "t"])
@pytest.mark.parametrize("series", ["E24", "E96"])
def test_pads_match_an_exhaustive_search(network, series):
    rows = zsheet.run(common_pads(20, 400), series=series, network=network)["design"]
    best = np.array([searched_score(pad, series, 12, network == "t") for _, pad in rows.iterrows()])
    assert (
        score(rows, rows.r1_ohm, rows.r2_ohm, rows.r3_ohm, network == "t") <= best + 1e-9
    ).mean() >= 0.995
    assert (rows.r1_ohm == rows.r3_ohm)[rows.Rg == rows.RL].all()
    assert rows[["r1_ohm", "r2_ohm", "r3_ohm"]].isin(preferred_values(series)).all(axis=None)


def test_l_sections_match_an_exhaustive_search():
    for row, parts in netlists(zsheet.run(random_matches(21, 20, ("lc",)), lc_series="E12")):
        options = itertools.product(*(neighbours("E12", part["ideal"], 2) for part in parts))
        builds = (
            [part | {"value": value} for part, value in zip(parts, values, strict=True)]
            for values in options
        )
        assert (
            row.built_return_loss_db
            >= max(nodal(each, row.Rg, row.RL, row.frequency).return_loss_db for each in builds)
            - 1e-6
        )


def test_long_ladders_gain_much_over_rounding():
    rows = pd.DataFrame(
        {"Rg": 50, "RL": np.linspace(150, 900, 8), "f low": 1e8, "f high": 1.7e8, "sections": 7}
    )
    gains = []
    for row, parts in netlists(zsheet.run(rows)):
        rounded = [part | {"value": neighbours("E24", part["ideal"], 0)[0]} for part in parts]
        reflection = np.abs(
            scikit_rf(rounded, 50, row.RL, np.linspace(1e8, 1.7e8, 200))[:, 0, 0]
        ).max()
        gains.append(row.built_return_loss_db + 20 * np.log10(reflection))
    assert min(gains) >= 0 and np.median(gains) > 6


def test_pairs_bring_e24_pads_into_specification_and_only_those_that_need_them():
    pads = common_pads(22, 500)
    singles, paired = (zsheet.run(pads, series="E24", pairs=each) for each in (False, True))
    assert paired["design"].meets_spec.mean() >= 0.99
    has_pair = paired["parts"].ref.str.endswith("a").groupby(paired["parts"].row).any()
    assert has_pair.tolist() == (~singles["design"].meets_spec).tolist()
    assert paired["parts"].value.isin(preferred_values("E24")).all()


def test_with_pairs_the_netlist_is_still_exact_and_as_built():
    switched = pd.DataFrame(
        {
            "Rg": 50,
            "RL": 50,
            "step": 2,
            "steps": 3,
            "network": ["lattice", "bridged-t", "tap-ladder-6db"],
        }
    )
    rows = pd.concat(
        [random_pads(23, 45), switched, random_matches(23, 20, ("lc",))], ignore_index=True
    )
    result = zsheet.run(rows, series="E6", lc_series="E6", pairs=True, frequency=1e6)
    assert {"R1a", "R1b", "R2na", "L1a", "C1b"} <= set(result["parts"].ref)
    assert not result["parts"].duplicated(["row", "ref"]).any()
    for row, parts in netlists(result):
        ideal, built = (
            nodal(parts, row.Rg, row.RL, np.nan_to_num(row.frequency, nan=1), built=each)
            for each in (False, True)
        )
        assert (ideal.reflection, ideal.loss_db) == approx((0, row.ideal_loss_db), abs=1e-6)
        assert built.loss_db == approx(row.built_loss_db, abs=1e-6)


def test_a_pair_reads_back_from_its_circuit():
    row = design(Rg=50, RL=50, dB=7, series="E6", pairs="yes")
    assert "+" in row.built_circuit or "||" in row.built_circuit
    assert design(Rg=50, RL=50, circuit=row.built_circuit).built_loss_db == approx(
        row.built_loss_db
    )


def test_the_series_follows_the_tolerance():
    assert solve(Rg=50, RL=50, dB=10, tolerance=5)["parts"].value.tolist() == [100, 75, 100]
    assert solve(Rg=50, RL=50, dB=10, series="E192")["parts"].tolerance_pct.tolist() == [0.1] * 3


def test_consolidation_halves_the_parts_and_keeps_every_row_in_specification():
    before, after = (
        zsheet.run(common_pads(24, 200), series="E96", consolidate=each) for each in (False, True)
    )
    rows = after["design"]
    assert len(after["bom"]) <= len(before["bom"]) / 2
    assert (score(rows, rows.r1_ohm, rows.r2_ohm, rows.r3_ohm) <= 1)[
        before["design"].meets_spec
    ].all()
    assert says(
        after["bom"].note[0], "consolidated", before=len(before["bom"]), after=len(after["bom"])
    )


def test_consolidation_serves_any_mix_of_rows():
    bands = pd.DataFrame({"Rg": 50, "RL": np.linspace(100, 300, 12), "f low": 9e7, "f high": 1.2e8})
    rows = pd.concat(
        [random_pads(25, 90), random_matches(25, 40).assign(frequency=1e8), bands],
        ignore_index=True,
    )
    before, after = (
        zsheet.run(rows, series="E24", pairs=True, consolidate=each) for each in (False, True)
    )
    assert len(after["bom"]) < len(before["bom"])
    assert after["design"].meets_spec[before["design"].meets_spec].all()

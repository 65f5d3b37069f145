import numpy as np
import pytest
from pytest import approx

import zsheet
from oracles import netlists, nodal, scikit_rf
from support import codes, design, random_matches, refusal, says, sheet, solve
from zsheet.messages.common import DID_YOU_MEAN
from zsheet.messages.results import BAND_TOO_WIDE
from zsheet_schemas.design import NO_RESISTANCE


@pytest.fixture(scope="module")
def solved_matches():
    solved = list(netlists(zsheet.run(random_matches(5, 240))))
    assert all(row.row_status != "error" for row, _ in solved)
    return solved


def test_nodal_analysis_of_random_matches_finds_the_ideal_and_the_built_figures(solved_matches):
    for row, parts in solved_matches:
        ideal, built = (
            nodal(parts, row.Rg, row.RL, row.frequency, built=each) for each in (False, True)
        )
        assert ideal.reflection < 1e-6
        assert ideal.loss_db == approx(0, abs=1e-6)
        assert row.built_loss_db == approx(built.loss_db, abs=1e-6)
        assert 10 ** (-row.built_return_loss_db / 20) == approx(built.reflection, abs=1e-8)


def test_scikit_rf_agrees_on_random_matches(solved_matches):
    for row, parts in solved_matches[:60]:
        ideal, built = (
            scikit_rf(parts, row.Rg, row.RL, row.frequency, built=each)[0] for each in (False, True)
        )
        assert abs(ideal[0, 0]) < 1e-5
        assert -20 * np.log10(abs(built[1, 0])) == approx(row.built_loss_db, abs=1e-4)


@pytest.mark.parametrize("network", ["lc", "quarter-wave", "shunt-stub", "series-stub"])
def test_a_matched_load_needs_no_parts(network):
    row = design(Rg=50, RL=50, frequency=1e8, network=network)
    assert (row.row_status, row.built_circuit, row.solutions) == ("ok", "through", 1)


@pytest.mark.parametrize(
    ("cells", "kinds"),
    [
        ({"Rg": 50, "RL": "50+j30", "network": "series-stub"}, ["short-stub"]),
        ({"Rg": 25, "RL": 100, "Z0": 50, "network": "shunt-stub"}, ["line"]),
        ({"Rg": 75, "RL": 75, "Z0": 50, "network": "shunt-stub"}, []),
        ({"Rg": "20-j30", "RL": "20+j30", "network": "lc"}, []),
    ],
)
def test_an_element_that_is_not_needed_is_left_out(cells, kinds):
    result = solve(frequency=1e8, **cells)
    assert result["design"].row_status[0] == "ok"
    assert result["parts"].kind.tolist() == kinds


@pytest.mark.parametrize(
    ("cells", "code", "arguments"),
    [
        ({"Rg": 50, "RL": "j30", "frequency": 1e8}, "value-not-allowed", {"remedy": NO_RESISTANCE}),
        (
            {"Rg": 50, "RL": "-20+j5", "frequency": 1e8},
            "value-not-allowed",
            {"remedy": NO_RESISTANCE},
        ),
        ({"Rg": 50, "RL": 200, "network": "butterworth"}, "network-needs-frequency", {}),
        (
            {"Rg": 300, "RL": 100, "Z0": 50, "frequency": 1e8},
            "stub-out-of-reach",
            {"low": 25, "high": 100},
        ),
        ({"Rg": "50+j5", "RL": 100, "network": "quarter-wave"}, "needs-plain-resistance", {}),
        ({"RL": 100, "frequency": 1e8}, "generator-blank", {}),
        (
            {"Rg": 50, "RL": 100, "frequency": 1e8, "line_type": "RG-2133"},
            "unknown-line-type",
            {"hint": DID_YOU_MEAN(name="RG-213")},
        ),
        ({"Rg": 50, "RL": 100, "f_low": 1e8}, "band-edge-blank", {"column": "f high"}),
        ({"Rg": 50, "RL": 100, "f_low": 2e8, "f_high": 1e8}, "band-edges-reversed", {"low": 2e8}),
    ],
)
def test_impossible_matches_say_why(cells, code, arguments):
    assert says(refusal(**cells), code, **arguments)


@pytest.mark.parametrize(("loss_db", "told"), [(0, []), (3, ["unused-by-network"])])
def test_an_insertion_loss_on_a_match_is_judged_by_its_own_row(loss_db, told):
    named = {"Rg": 50, "RL": 75, "frequency": 1e8, "network": "lc", "insertion loss": loss_db}
    unnamed = named | {"network": None, "insertion loss": None}
    assert codes(zsheet.run(sheet(named))) == codes(zsheet.run(sheet(named, unnamed))) == told


def test_a_band_is_judged_at_its_worst_with_the_load_as_r_and_l():
    (row, parts), *_ = netlists(solve(Rg=50, RL="20+j40", f_low=90e6, f_high=110e6, network="lc"))
    centre = (90e6 * 110e6) ** 0.5
    assert nodal(parts, 50, 20 + 40j, centre, built=False).reflection < 1e-9
    sweep = [
        nodal(parts, 50, 20 + 40j * hertz / centre, hertz) for hertz in np.linspace(90e6, 110e6, 41)
    ]
    assert row.built_return_loss_db == approx(
        min(point.return_loss_db for point in sweep), abs=1e-3
    )
    assert row.built_loss_db == approx(max(point.loss_db for point in sweep), abs=1e-4)
    assert says(row.row_message, BAND_TOO_WIDE)

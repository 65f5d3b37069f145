import cmath

import numpy as np
import pytest
from pytest import approx

import zsheet
from oracles import netlists, ngspice_resistive, nodal, node_voltages
from support import design, figure, numbered, random_pads, refusal, says, solve
from zsheet.messages import networks, results

MATCHED_AT_THE_INPUT_ONLY = ("l-series", "l-shunt")


@pytest.mark.parametrize(
    ("cells", "resistors", "loss_db"),
    [
        ({"Rg": 50, "RL": 50, "dB": 10}, [96.2475, 71.1512, 96.2475], 10),
        ({"Rg": 50, "RL": 50, "dB": 3, "network": "t"}, [8.54987, 141.926, 8.54987], 3),
        (
            {"Rg": 50, "RL": 300, "voltage_ratio": 2, "network": "t"},
            [2.17391, 52.1739, 273.913],
            13.8021,
        ),
        (
            {"Rg": 8, "RL": 8, "voltage_ratio": 40 / 16, "network": "t"},
            [3.42857, 7.61905, 3.42857],
            7.9588,
        ),
        ({"Rg": 8, "RL": 8, "Np": 0.916291, "network": "h"}, [1.71429, 7.61905, 1.71429], 7.9588),
        ({"Rg": 500, "RL": 200}, [387.298, 258.199], 8.96139),
        ({"Rg": 200, "RL": 500}, [258.199, 387.298], 8.96139),
        ({"Rg": 75, "RL": 50}, [43.3013, 86.6025], 5.71948),
        (
            {"Rg": 50, "RL": 200, "max_delta1": "5%", "network": "t"},
            [20.4844, 32.0156, 177.984],
            16.1278,
        ),
        ({"Rg": 50, "RL": 50, "dB": 20, "network": "bridged-t"}, [50, 450, 50 / 9, 50], 20),
        ({"Rg": 600, "RL": 600, "voltage_ratio": 2, "network": "lattice"}, [200, 1800], 6.0206),
        ({"Rg": 50, "RL": 50, "dB": 20, "network": "l-series"}, [45, 50 / 9], 20),
        ({"Rg": 50, "RL": 50, "dB": 20, "network": "l-shunt"}, [500 / 9, 450], 20),
        ({"Rg": 600, "RL": 600, "dB": 20, "line_type": "balanced"}, [733.333, 1485, 733.333], 20),
    ],
)
def test_worked_examples(cells, resistors, loss_db):
    row = design(**cells)
    assert numbered(row, "r{}_ideal_ohm") == approx(resistors, rel=1e-5)
    assert row.ideal_loss_db == approx(loss_db, abs=1e-4)


def test_nodal_analysis_of_random_pads_finds_the_ideal_and_the_built_figures():
    for row, parts in netlists(zsheet.run(random_pads(1, 270))):
        assert row.row_status != "error"
        sides = [(row.Rg, row.RL, False), (row.RL, row.Rg, True)][
            : 1 if row.design in MATCHED_AT_THE_INPUT_ONLY else 2
        ]
        ideal, built = (
            [nodal(parts, a, b, built=each, backward=back) for a, b, back in sides]
            for each in (False, True)
        )
        assert ideal[0].loss_db == approx(
            row.min_loss_db if row.design == "min-loss" else row.dB, abs=1e-6
        )
        assert max(side.reflection for side in ideal) < 1e-6
        assert row.built_loss_db == approx(built[0].loss_db, abs=1e-6)
        assert row.built_return_loss_db == approx(
            min(side.return_loss_db for side in built), abs=1e-5
        )


def test_ngspice_agrees_on_every_form(ngspice, tmp_path):
    for row, parts in netlists(zsheet.run(random_pads(2, 9))):
        assert ngspice_resistive(ngspice, parts, row.Rg, row.RL, tmp_path).loss_db == approx(
            row.built_loss_db, abs=1e-6
        )


def test_swapping_the_ports_mirrors_the_pad():
    pads = random_pads(3, 50, ("pi", "t", "o", "h", "min-loss"))
    forward, backward = zsheet.run(pads), zsheet.run(pads.rename(columns={"Rg": "RL", "RL": "Rg"}))
    for (_, one), (_, other) in zip(
        forward["design"].iterrows(), backward["design"].iterrows(), strict=True
    ):
        assert numbered(one, "r{}_ideal_ohm") == approx(numbered(other, "r{}_ideal_ohm")[::-1])
        assert one.delta1_slope == approx(other.delta2_slope)


def test_scaling_the_impedances_scales_the_resistors():
    pads = random_pads(4, 90)
    parts, scaled = (
        zsheet.run(pads)["parts"],
        zsheet.run(pads.assign(Rg=pads.Rg * 10, RL=pads.RL * 10))["parts"],
    )
    np.testing.assert_allclose(
        scaled[["ideal", "value"]], 10 * parts[["ideal", "value"]], rtol=1e-9
    )


def test_too_little_loss_is_refused_with_the_least():
    row = design(Rg=200, RL=100, dB=4.7772, network="t")
    assert row.row_message.startswith("dB: ")
    assert says(row.row_message, "below-minimum-loss", rg=200, rl=100, least_db=7.66, asked_db=4.78)
    assert row.min_loss_db == approx(7.65551, abs=1e-5)
    assert set(row.index[4:]) == {"row_status", "row_message", "design", "min_loss_db"}


def test_the_least_loss_that_a_message_names_works():
    assert says(
        refusal(Rg=500, RL=200, dB=8.96), "below-minimum-loss", least_db=8.97, asked_db=8.96
    )
    assert design(Rg=500, RL=200, dB=8.97).row_status != "error"
    assert says(refusal(Rg=50, RL=300, voltage_ratio=1.5), networks.ASK_HIGHER_RATIO, ratio=1.913)
    assert design(Rg=50, RL=300, voltage_ratio=1.913).row_status != "error"
    assert says(refusal(Rg=200, RL=100, Np=0.55), networks.ASK_MORE_NP, least_np=0.8814)


@pytest.mark.parametrize("network", ["pi", "t"])
@pytest.mark.parametrize("loss_db", [8.96139, 20 * np.log10(2.5**0.5 + 1.5**0.5)])
def test_exactly_the_least_loss_leaves_two_resistors(network, loss_db):
    row = design(Rg=500, RL=200, dB=loss_db, network=network)
    assert row.row_status == "ok"
    assert numbered(row, "r{}_ideal_ohm") == approx([387.298, 258.199], rel=1e-5)


def test_an_l_pad_at_its_least_loss_is_one_resistor():
    assert design(Rg=200, RL=50, voltage_ratio=4, network="l-series").built_circuit == "series 150R"
    assert design(Rg=50, RL=100, voltage_ratio=1, network="l-series").built_circuit == "shunt 100R"


@pytest.mark.parametrize("network", [None, "pi", "h", "bridged-t", "lattice", "l-shunt"])
def test_no_loss_between_equal_resistances_needs_no_parts(network):
    result = solve(Rg=50, RL=50, dB=0, network=network)
    row = result["design"].iloc[0]
    assert (row.built_circuit, row.built_loss_db, row.built_return_loss_db) == ("through", 0, 200)
    assert says(row.row_message, "already-matched")
    assert result["parts"].empty and result["bom"].empty


@pytest.mark.parametrize(
    "network", ["pi", "t", "o", "h", "bridged-t", "lattice", "l-series", "l-shunt"]
)
@pytest.mark.parametrize("loss_db", [0.001, 200])
def test_extreme_losses_get_their_real_answer_and_a_warning(network, loss_db):
    row = design(Rg=50, RL=50, dB=loss_db, network=network)
    assert row.row_status == "warning"
    if loss_db < 1:
        assert says(row.row_message, "resistor-too-low")
    else:
        remedy = networks.CASCADE_EQUAL_PADS(count=5, each_db=40)
        assert says(row.row_message, "section-leaks", remedy=remedy)
    assert row.ideal_loss_db == approx(loss_db, rel=1e-7)


@pytest.mark.parametrize(
    ("cells", "code", "arguments"),
    [
        ({"RL": 75, "dB": 10, "network": "lattice"}, "needs-equal-resistances", {}),
        ({"network": "pi"}, "pad-needs-loss", {"column": "dB"}),
        ({"dB": 10, "Np": 2}, "losses-disagree", {"other_db": 17.37, "asked_db": 10}),
        (
            {"voltage_ratio": 0.5},
            "below-minimum-loss",
            {"remedy": networks.ASK_HIGHER_RATIO(ratio=1)},
        ),
    ],
)
def test_impossible_pads_say_why(cells, code, arguments):
    assert says(refusal(**{"Rg": 50, "RL": 50} | cells), code, **arguments)


@pytest.mark.parametrize(
    ("load", "column"), [({"RL": "25+j50"}, "RL"), ({"RL": 25, "XL": 5}, "XL")]
)
def test_a_reactance_on_a_pad_is_refused_in_the_cell_that_holds_it(load, column):
    result = solve(Rg=50, dB=10, **load)
    (problem,) = result["Problems"].itertuples()
    assert (problem.severity, problem.column) == ("error", column)
    assert says(problem.message, "needs-plain-resistance", network="pi")


def test_a_build_that_misses_its_specification_is_a_warning_with_a_remedy():
    row = design(Rg=50, RL=50, dB=7, series="E3")
    assert (row.row_status, row.meets_spec) == ("warning", False)
    assert says(row.row_message, results.FINER_SERIES)
    assert (
        design(Rg=50, RL=50, dB=7, series="E3", dB_tolerance=3, min_return_loss=10).row_status
        == "ok"
    )


def test_an_image_t_between_resistances_is_the_worked_t():
    assert solve(Rg=50, RL=300, voltage_ratio=2, network="image-t")[
        "parts"
    ].ideal.tolist() == approx([2.17391, 52.1739, 273.913], rel=1e-5)


def test_an_image_t_shows_its_image_impedances_and_its_ratio():
    z1, z2, ratio = 600 - 200j, 300 + 50j, cmath.rect(8, np.radians(20))
    ((row, parts),) = netlists(
        solve(Rg=z1, RL=z2, voltage_ratio="8∠20°", frequency=1e3, network="image-t")
    )
    assert nodal(parts, z1, z2, 1e3, built=False).zin == approx(z1)
    assert nodal(parts, z2, z1, 1e3, built=False, backward=True).zin == approx(z2)
    volts, *_ = node_voltages(parts, z1, z2, 1e3, built=False)
    assert volts["in"] / volts["out"] == approx(ratio)
    built = nodal(parts, z1, z2, 1e3)
    assert (row.built_loss_db, row.built_return_loss_db) == approx(
        (built.loss_db, built.return_loss_db)
    )


def test_an_impossible_image_t_says_what_would_work():
    cells = {"Rg": "600-j200", "RL": 150, "frequency": 1e3, "network": "image-t"}
    least = figure(
        refusal(**cells, voltage_ratio="1.5∠10°"), networks.ASK_LARGER_MAGNITUDE, "ratio"
    )
    assert design(**cells, voltage_ratio=f"{least}∠10°").row_status != "error"
    assert says(refusal(**cells, voltage_ratio="9∠170°"), networks.ASK_PHASE_IN_RANGE)
    assert says(refusal(Rg=50, RL=50, voltage_ratio="3∠20°"), "voltage-ratio-has-phase")

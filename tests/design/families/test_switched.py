import numpy as np
import pytest
from pytest import approx

from oracles import netlists, ngspice_resistive, nodal
from support import design, refusal, says, solve
from zsheet.messages import networks

LEAST_2_TO_1 = 7.655514


@pytest.mark.parametrize(
    ("cells", "base_db"),
    [
        ({"network": "step-ladder"}, 0),
        ({"network": "step-ladder", "RL": 100}, LEAST_2_TO_1),
        ({"network": "step-ladder", "RL": 100, "dB": 10}, 10),
        ({"network": "tap-ladder-3db", "RL": 100}, 3.0103),
        ({"network": "tap-ladder-3db"}, 3.0103 + LEAST_2_TO_1),
        ({"network": "tap-ladder-6db"}, 6.0206),
        ({"network": "tap-ladder-6db", "RL": 25, "dB": 12}, 18.0206),
        ({"network": "bridged-t"}, 0),
        ({"network": "lattice"}, 0),
        ({"network": "lattice", "dB": 2}, 2),
        ({"network": "binary"}, 0),
        ({"network": "decade"}, 0),
    ],
)
def test_each_position_loses_the_base_and_its_steps(cells, base_db, ngspice, tmp_path):
    result = solve(**{"Rg": 50, "RL": 50, "step": 1.5, "steps": 12} | cells)
    steps, ((row, parts),) = result["steps"], netlists(result)
    assert steps.position.tolist() == list(range(13))
    assert steps.ideal_loss_db.tolist() == approx(base_db + 1.5 * np.arange(13), abs=1e-4)
    assert result["bom"].quantity.sum() == len(parts)
    # The netlist stands in the last position.
    assert nodal(parts, 50, row.RL, built=False).reflection < 1e-6
    built = ngspice_resistive(ngspice, parts, 50, row.RL, tmp_path)
    assert row.built_loss_db == steps.built_loss_db.iloc[-1] == approx(built.loss_db, abs=1e-6)


def test_every_tap_is_the_whole_circuit_with_the_generator_moved():
    result = solve(Rg=600, RL=150, step=3, steps=6, network="tap-ladder-3db", series="E12")
    ((_, parts),) = netlists(result)
    taps = [part["node1"] for part in parts if part["node2"] != "0"][::-1]
    for step, tap in zip(result["steps"].itertuples(), taps, strict=True):
        swap = {tap: "in", "in": tap}
        moved = [
            part | {end: swap.get(part[end], part[end]) for end in ("node1", "node2")}
            for part in parts
        ]
        found = nodal(moved, 600, 150)
        assert (step.built_loss_db, step.built_return_loss_db) == approx(
            (found.loss_db, found.return_loss_db)
        )


def test_a_switched_bridged_t_has_two_resistors_a_step_and_two_arms():
    assert len(solve(Rg=50, RL=50, step=2, steps=5, network="bridged-t")["parts"]) == 12


@pytest.mark.parametrize(
    ("cells", "setting", "position"),
    [
        ({"network": "decade", "dB": 46.7}, "4, 6, 7 (× 10, 1, 0.1 dB)", 467),
        ({"network": "binary", "dB": 21, "step": 1, "steps": 63}, "16 + 4 + 1 dB in", 21),
        ({"network": "binary", "dB": 10.5}, "8 + 2 + 0.5 dB in", 21),
        ({"network": "binary", "dB": 0, "step": 1, "steps": 7}, "all out", 0),
    ],
)
def test_the_setting_for_a_wanted_loss(cells, setting, position):
    result = solve(Rg=600, RL=600, **cells)
    ((row, parts),) = netlists(result)
    assert (row.switch_setting, row.shown_position) == (setting, position)
    assert row.ideal_loss_db == approx(cells["dB"])
    assert nodal(parts, 600, 600).loss_db == approx(row.built_loss_db, abs=1e-6)
    assert result["steps"].setting[position] == setting


def test_settings_are_in_the_language_of_the_run():
    result = solve({"language": "es"}, Rg=50, RL=50, dB=5, network="binary")
    setting = result["design"].switch_setting[0]
    assert says(setting, networks.SECTIONS_IN, "es", losses_db="4 + 1")
    assert says(result["steps"].setting[0], networks.ALL_SECTIONS_OUT, "es")


def test_a_loss_between_settings_or_beyond_them_is_said_to_be():
    row = design(Rg=50, RL=50, dB=10.3, step=1, network="binary")
    assert says(row.row_message, "loss-between-steps", nearest_db=10)
    row = design(Rg=50, RL=50, dB=20, step=1, steps=5, network="binary")
    assert says(row.row_message, "steps-raised", loss_db=20) and row.ideal_loss_db == approx(20)


def test_one_bad_position_misses_the_specification():
    result = solve(Rg=50, RL=50, step=1, steps=10, network="bridged-t", series="E6")
    assert result["steps"].meets_spec[0] and not result["design"].meets_spec[0]
    errors = (result["steps"].built_loss_db - result["steps"].ideal_loss_db).abs()
    assert result["design"].max_step_error_db[0] == approx(errors.max())


@pytest.mark.parametrize(
    ("cells", "code", "arguments"),
    [
        ({"network": "step-ladder", "step": 1}, "steps-blank", {}),
        ({"network": "bridged-t", "steps": 4}, "step-blank", {}),
        (
            {"network": "step-ladder", "step": 1, "steps": 101},
            "too-many-ladder-steps",
            {"most": 100},
        ),
        (
            {"network": "step-ladder", "step": 50, "steps": 10},
            "switch-loss-too-high",
            {"most_db": 400},
        ),
        (
            {"network": "tap-ladder-3db", "step": 1, "steps": 3, "dB": 2},
            "below-minimum-loss",
            {"rg": 100, "rl": 50, "least_db": 7.66},
        ),
        ({"network": "decade"}, "switch-needs-loss", {}),
        ({"network": "decade", "dB": 150}, "too-many-steps", {}),
        ({"network": "binary", "dB": 10, "RL": 75}, "needs-equal-resistances", {}),
    ],
)
def test_impossible_switches_say_why(cells, code, arguments):
    assert says(refusal(**{"Rg": 50, "RL": 50} | cells), code, **arguments)

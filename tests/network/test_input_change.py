"""`max delta1` holds with the parts that were chosen, by nodal analysis of the parts list."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import zsheet
from oracles import netlists, nodal
from support import CASES, design, log_uniform, says
from zsheet.core.wording import render
from zsheet.messages import results as messages
from zsheet.messages.message import Option, Voice

SHORT_AND_OPEN = (1e-5, 1e11)


def largest_change(parts, rg, loads=SHORT_AND_OPEN):
    return max(abs(nodal(parts, rg, load).zin - rg) / rg for load in loads)


def test_the_oscillator_pad_holds_five_percent_as_built():
    result = zsheet.run(CASES / "jobs" / "max-delta1.csv")
    (row, parts), (broken, _), (tight, tight_parts), *_ = netlists(result)
    assert broken.zin_re_ohm == approx(52.9, abs=0.05)
    assert (
        row.built_delta1_max == approx(largest_change(parts, 50), abs=1e-6)
        and row.built_delta1_max <= 0.05
    )
    assert row.delta1_open == approx(0.05) and 0 < row.built_loss_db - row.ideal_loss_db < 0.3
    assert largest_change(tight_parts, 600) <= 0.01 and tight.row_status == "ok"


@pytest.mark.parametrize("consolidate", [False, True])
def test_random_limits_are_held_and_no_miss_is_ok(consolidate):
    random = np.random.default_rng(14)
    size = 200
    rows = pd.DataFrame(
        {
            "Rg": log_uniform(random, 30, 600, size),
            "RL": log_uniform(random, 30, 600, size),
            "max delta1": random.uniform(0.01, 0.1, size),
            "network": np.resize(["t", "pi", "h", "l-series"], size),
        }
    )
    held = 0
    for row, parts in netlists(zsheet.run(rows, consolidate=consolidate)):
        largest = largest_change(parts, row.Rg)
        assert row.built_delta1_max == approx(largest, abs=1e-6)
        holds = largest <= row["max delta1"] + 1e-6
        assert holds or (row.row_status == "warning" and not row.meets_spec)
        held += holds
    assert held >= 0.97 * size


def test_built_changes_are_those_of_the_same_circuit_typed_in():
    row = design(Rg=50, RL=200, dB=14, series="E12")
    typed = design(Rg=50, RL=200, circuit=row.built_circuit)
    for name in ("delta1_slope", "delta1_short", "delta1_open"):
        assert row["built_" + name] == approx(typed[name]) and typed[name] != approx(row[name])


def test_the_limit_is_for_the_actual_load_where_there_is_one():
    cells = {"Rg": [50], "RL": [50], "max delta1": [0.02], "ZL actual": ["35-j20"]}
    row, parts = next(netlists(zsheet.run(pd.DataFrame(cells))))
    assert row.built_delta1_max == approx(largest_change(parts, 50, [35 - 20j])) and row.meets_spec


def test_over_tolerance_it_is_that_of_the_worst_corner():
    result = zsheet.run(
        pd.DataFrame({"Rg": [50], "RL": [200], "max delta1": [0.05]}), monte_carlo=200
    )
    row, parts = next(netlists(result))
    corners = [
        [part | {"value": part["value"] * share} for part in parts] for share in (0.99, 1.01)
    ]
    assert row.worst_delta1_max == approx(max(largest_change(each, 50) for each in corners))
    assert not row.worst_meets_spec and 0 < row.yield_pct < 100


def test_a_loss_too_small_for_the_limit_keeps_its_parts_and_is_warned():
    row = design(Rg=50, RL=50, dB=3, max_delta1=0.05)
    assert row.built_circuit == design(Rg=50, RL=50, dB=3).built_circuit
    assert not row.meets_spec and says(row.row_message, messages.FREE_THE_LOSS)


def test_a_match_with_no_actual_load_only_gets_its_range_of_loads():
    row = design(Rg=50, RL=200, frequency=1e7, network="lc", max_delta1=0.05)
    assert row.row_status == "ok" and "built_delta1_max" not in row and row.delta_l_max > 0


def test_a_limit_for_a_rise_of_the_load_says_what_a_fall_does():
    cells = {"Rg": [50], "RL": [50], "max delta1": ["1%"], "Load variation (±%)": [50]}
    mapping = render(Option("map", ("Load variation (±%)", "delta L")), Voice())
    assert mapping in zsheet.run(pd.DataFrame(cells))["problems"].message[0]
    result = zsheet.run(pd.DataFrame(cells), map="Load variation=delta L")
    row, parts = next(netlists(result))
    assert largest_change(parts, 50, [75]) <= 0.01
    moved_pct = 100 * largest_change(parts, 50, [25])
    assert says(row.row_message, "delta1-for-rise-only", moved_pct=moved_pct)

"""`best`, and the warning that names a design that passes."""

import re

import numpy as np
import pytest

import zsheet
from oracles import ladder_figures, netlists
from real_study import random_loads
from support import CASES, design, figure, refusal, says, sheet, solve
from zsheet.messages import parts
from zsheet.messages.results import FRAGILE

MATCH = {"Rg": 50, "RL": "18-j42", "frequency": "433.92 MHz", "network": "best"}


def test_the_ranking_is_tolerance_then_nominal_then_parts_then_loss():
    loads = random_loads(0, 6, None).drop(columns="frequency").assign(frequency="140-150 MHz")
    result = zsheet.run(loads, network="best", alternatives=True)
    plain = zsheet.run(loads, network="best")["design"]
    assert result["design"].equals(plain)
    for (_, lines), row in zip(
        result["alternatives"].groupby("row"), plain.itertuples(), strict=True
    ):
        fit = lines[lines.part_count <= 3]
        holds = fit.meets_spec.astype(bool)
        keys = list(
            zip(
                ~fit.worst_meets_spec,
                ~holds,
                fit.part_count * holds,
                fit.built_loss_db.round(4),
                strict=True,
            )
        )
        assert keys == sorted(keys) and lines["rank"].tolist() == list(range(1, len(lines) + 1))
        first = lines.iloc[0]
        assert (first.network, first.built_circuit) == (row.design, row.built_circuit)
        assert first.worst_meets_spec == row.worst_meets_spec
        assert says(row.row_message, "best-chosen", network=row.design)


def test_a_winner_that_holds_over_tolerance_does_in_random_builds():
    loads = random_loads(1, 40, 145e6)
    result = zsheet.run(loads, network="best")
    usual = zsheet.run(loads)["design"]
    assert result["design"].worst_meets_spec.sum() > 1.4 * usual.worst_meets_spec.sum()
    random = np.random.default_rng(0)
    for row, netlist in netlists(result):
        if row.worst_meets_spec:
            factors = random.uniform(0.95, 1.05, (200, len(netlist)))
            load = complex(row.RL, row.XL)
            assert ladder_figures(netlist, 50, load, np.array([145e6]), factors)[1].max() <= 0.1


def test_values_are_chosen_for_the_worst_case_where_that_makes_it_hold():
    loads = random_loads(2, 150, 145e6).assign(**{"lc series": "E48", "max parts": 2})
    best = zsheet.run(loads, network="best")["design"]
    is_lc = best.design == "lc"
    named = loads[is_lc].drop(columns="max parts").assign(solution=best.solution_used[is_lc])
    nominal = zsheet.run(named, network="lc")["design"]
    gains = best.worst_meets_spec[is_lc] & ~nominal.worst_meets_spec
    assert gains.any() and (best.built_circuit[is_lc] != nominal.built_circuit).equals(
        gains.astype(bool)
    )


def test_a_fragile_winner_is_warned():
    row = design(**MATCH | {"RL": "5-j200", "lc series": "E192"})
    assert row.meets_spec and says(row.row_message, FRAGILE) and row.row_status == "warning"


@pytest.mark.parametrize(
    ("cells", "winners"),
    [
        ({"RL": "51+j2"}, ["through"]),
        ({"RL": 51, "frequency": None}, ["through"]),
        ({"RL": 75, "frequency": None}, ["min-loss"]),
        ({"RL": 75, "frequency": "DC-1 GHz"}, ["min-loss"]),
        ({"RL": 50, "dB": 10}, ["pi", "t"]),
        ({"RL": 50, "dB": 10, "line type": "balanced"}, ["o", "lattice"]),
        ({"RL": 112, "frequency": 14e6, "line type": "RG-213"}, ["quarter-wave"]),
        ({"RL": 200, "frequency": "88-108 MHz", "max parts": 4}, ["chebyshev", "lc-ladder"]),
        ({"Q": 5}, ["lc", "lc-pi", "lc-t"]),
        ({"frequency": 2.44e9, "real parts": "yes", "package": "0402"}, ["lc", "lc-ladder"]),
    ],
    ids=str,
)
def test_the_winner_suits_the_row(cells, winners):
    row = design(**MATCH | cells)
    assert row.design in winners and row.row_status == "ok", row.row_message


def test_where_nothing_can_be_built_the_usual_network_says_why():
    assert says(refusal(Rg=200, RL=50, dB=3, network="best"), "below-minimum-loss", least_db=11.44)
    assert says(refusal(**MATCH | {"frequency": None}), "needs-plain-resistance")


def test_a_miss_names_the_solution_that_passes():
    rows = zsheet.run(CASES / "bench" / "better-solution.csv")["design"]
    number = figure(rows.row_message[2], "other-solution-passes", "number")
    assert design(Rg=50, RL="4-j22", frequency="868 MHz", solution=number).meets_spec
    named = design(Rg=50, RL="4-j22", frequency=868e6, network="lc", solution=1)
    assert not says(named.row_message, "other-solution-passes")


def test_a_miss_names_another_network_only_if_it_left_that_blank():
    typed = {"Rg": 50, "RL": "200R || 10pF", "frequency": "135-155 MHz"}
    blank, named = zsheet.run(sheet(typed, typed | {"network": "lc"}))["design"].row_message
    assert says(blank, "other-network-passes", network="lc-ladder")
    assert design(
        **typed, network="lc-ladder", solution=figure(blank, parts.SOLUTION, "number")
    ).meets_spec
    assert not says(named, "other-network-passes")


def test_the_advice_is_the_same_wherever_a_row_stands():
    missing = {"Rg": 50, "RL": "200R || 10pF", "frequency": "135-155 MHz"}
    rows = sheet(missing, *[{"Rg": 50, "RL": 50, "dB": 6}] * 150, missing)
    first, *_, last = zsheet.run(rows)["design"].row_message
    assert first == last and says(last, "other-network-passes", network="lc-ladder")


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ({"RL": 75, "frequency": None}, parts.ALONE_OVER_TOLERANCE),
        ({"RL": 112, "frequency": 14e6, "line type": "RG-213"}, parts.FEWEST_PARTS),
        ({"RL": 50, "dB": 6, "dB tolerance": 0.5}, parts.NEAREST_OF_FEWEST),
        ({"RL": "5-j200", "frequency": "300-500 MHz"}, parts.LEAST_LOSS),
    ],
    ids=range(4),
)
def test_the_winner_is_told_why(cells, reason):
    assert says(design(**MATCH | cells).row_message, "best-chosen", reason=reason)


def test_the_report_draws_the_load_before_and_after(tmp_path):
    solve({"report": tmp_path / "r.html"}, **MATCH | {"frequency": "420-450 MHz"})
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    chart = re.search(r"<svg(?:(?!</svg>).)*load alone.*?</svg>", page, re.DOTALL)[0]

    def farthest(style):
        curve = max(re.findall(rf'<path class="{style}" d="([^"]+)"', chart), key=len)
        x, y = np.reshape(np.array(re.findall(r"[\d.]+", curve), float), (-1, 2)).T
        return np.hypot(x - 125, y - 138).max() / 94

    assert farthest("built") <= 0.1 and 0.6 < farthest("second") < 0.7

import numpy as np
import pytest
from pytest import approx

import zsheet
from oracles import netlists, nodal, scikit_rf
from support import design, random_matches, refusal, says, sheet

# With ω = 1e9, nanohenries are ohms and picofarads are millisiemens.
UNIT_HZ = 1e9 / (2 * np.pi)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (
            {"Rg": 100, "RL": "200-j100"},
            {"l1_ideal_nh": 122.474, "c1_ideal_pf": 2.89898, "solutions": 2},
        ),
        (
            {"Rg": 100, "RL": "200-j100", "solution": 2},
            {"c1_ideal_pf": 1e3 / 122.474, "l1_ideal_nh": 1e3 / 6.89898},
        ),
        ({"Rg": 50, "RL": "25-j13.2"}, {"l1_ideal_nh": 38.2, "c1_ideal_pf": 20}),
        (
            {"Rg": 50, "RL": "25-j13.2", "solution": 2},
            {"c1_ideal_pf": 1e3 / 11.8, "l1_ideal_nh": 50},
        ),
        ({"Rg": 50, "RL": 50, "XL": 30}, {"c1_ideal_pf": 1e3 / 30, "solutions": 2}),
    ],
)
def test_worked_l_sections(cells, expected):
    row = design(frequency=UNIT_HZ, **cells)
    assert row[list(expected)].tolist() == approx(list(expected.values()), rel=1e-5)


def test_an_l_section_can_have_four_solutions_low_pass_first():
    rows = (
        {"Rg": 50, "RL": "20+j60", "frequency": 1e8, "solution": number} for number in range(1, 6)
    )
    result = zsheet.run(sheet(*rows))
    *solved, (fifth, _) = netlists(result)
    assert len({row.built_circuit for row, _ in solved}) == 4
    assert all(
        nodal(parts, 50, 20 + 60j, 1e8, built=False).reflection < 1e-9 for _, parts in solved
    )
    assert {(part["kind"], part["node2"] == "0") for part in solved[0][1]} == {
        ("L", False),
        ("C", True),
    }
    assert says(fifth.row_message, "no-such-solution", count=4)


@pytest.mark.parametrize("response", ["lowpass", "highpass"])
def test_random_pi_and_t_matches_with_lossy_parts(response):
    rows = random_matches(15, 40, ("lc-pi", "lc-t")).drop(columns="solution")
    for row, parts in netlists(
        zsheet.run(rows, q=15, response=response, inductor_q=80, capacitor_q=500)
    ):
        assert abs(scikit_rf(parts, row.Rg, row.RL, row.frequency, built=False)[0, 0, 0]) < 1e-5
        assert row.built_loss_db == approx(
            nodal(parts, row.Rg, row.RL, row.frequency).loss_db, abs=1e-6
        )
        assert row.built_loss_db > 0.3


def test_q_is_that_of_the_sharper_section():
    row = design(Rg=2000, RL=50, frequency=1e9 / (2 * np.pi), network="lc-pi", Q=12)
    assert row.c1_ideal_pf * 1e-3 * 2000 == approx(12)
    row = design(Rg=50, RL=5, frequency=1e9 / (2 * np.pi), network="lc-t", Q=5)
    assert row.l2_ideal_nh / 5 == approx(5)


def test_the_least_q_is_the_l_sections():
    cells = {"Rg": 50, "RL": 500, "frequency": 1e7}
    assert says(refusal(**cells, network="lc-pi", Q=2), "q-too-low", least=3)
    assert says(refusal(**cells, network="lc-t"), "q-blank", least=3)
    assert design(**cells, network="lc-pi", Q=3).built_circuit == design(**cells).built_circuit


def test_a_lossy_inductor_loses_about_q_over_q():
    row = design(Rg=50, RL=500, frequency=1e7, inductor_Q=100, lc_series="exact")
    assert row.built_loss_db == approx(10 * np.log10(1 + 3 / 100), rel=0.01)

import numpy as np
import pytest
from pytest import approx

import zsheet
from oracles import netlists, scikit_rf
from support import design, figure, random_matches, refusal, says
from zsheet.messages import networks


@pytest.mark.parametrize(
    ("cells", "distance", "length"),
    [
        ({"Rg": 50, "RL": "25+j50"}, 0.293339, 0.089754),
        ({"Rg": 50, "RL": "25+j50", "solution": 2}, 0.436870, 0.410246),
        ({"Rg": 50, "RL": "25+j50", "stub_end": "open"}, 0.293339, 0.339754),
        ({"Rg": 100, "RL": 500}, 0.183070, 0.081128),
    ],
)
def test_worked_stubs(cells, distance, length):
    row = design(network="shunt-stub", **cells)
    assert (row.line1_wl, row.stub1_wl) == approx((distance, length), abs=1e-6)
    assert "line1_m" not in row


@pytest.mark.parametrize("cable", ["RG58", "rg-58/u", "RG 58", "RG-58C/U", "Belden 8262"])
def test_a_stub_of_cable_is_cut_in_metres(cable):
    row = design(RL=175, frequency="10 MHz", line_type=cable)
    assert (row.line1_m, row.stub1_m, row.stub1_vf) == approx((3.40074, 2.02308, 0.66), abs=1e-5)
    assert row.built_circuit == "shunt short-stub 2.023m RG-58 > line 3.401m RG-58"


def test_worked_quarter_waves_without_a_cable():
    assert design(Rg=50, RL=175, frequency=1e7, VF=0.85, network="quarter-wave").line1_m == approx(
        6.3706, abs=1e-4
    )
    row = design(Z0=100, RL="150+j150", frequency="20 MHz", VF=0.87, network="quarter-wave")
    assert (row.line2_wl, row.line2_m, row.line1_z0_ohm, row.line1_m) == approx(
        (0.056391, 0.73539, 183.574, 3.26024), rel=1e-5
    )


def test_line_solutions_are_in_order_of_distance():
    matches = random_matches(6, 40, ("shunt-stub", "series-stub"))
    first, second = (zsheet.run(matches.assign(solution=number))["design"] for number in (1, 2))
    assert (first.line1_wl < second.line1_wl).all()


@pytest.mark.parametrize(
    ("cells", "at_load", "other"),
    [
        ({"RL": "25+j50"}, 0.375, 0.125),
        ({"RL": "25+j50", "solution": 2}, 0.441562, 0.448792),
        ({"RL": 100 / 3, "stub_end": "open"}, 0.0212, 0.0636),
        ({"RL": 100 / 3, "stub_end": "open", "solution": 2}, 0.1717, 0.1601),
    ],
)
def test_worked_double_stubs(cells, at_load, other):
    row = design(Rg=50, network="double-shunt-stub", **cells)
    assert (row.stub2_wl, row.stub1_wl, row.line1_wl) == approx((at_load, other, 0.125), abs=5e-5)


def test_random_double_stubs_match_or_name_an_offset_that_does():
    random, size = np.random.default_rng(14), 120
    rows = random_matches(14, size, ("double-shunt-stub", "double-series-stub"))
    rows = rows.assign(
        spacing=random.choice([0.1, 0.125, 0.25, 0.375, 0.7], size),
        offset=random.uniform(0, 0.6, size),
    )
    first = zsheet.run(rows)["design"]
    forbidden = first.row_status == "error"
    assert 5 < forbidden.sum() < size / 2
    advised = first.row_message[forbidden].apply(figure, args=(networks.USE_OFFSET, "offset"))
    for row, parts in netlists(
        zsheet.run(rows.assign(offset=rows.offset.mask(forbidden, advised)))
    ):
        assert row.row_status != "error"
        ideal, built = (
            scikit_rf(parts, row.Rg, row.RL, row.frequency, built=each)[0] for each in (False, True)
        )
        assert abs(ideal[0, 0]) < 1e-5
        assert -20 * np.log10(abs(built[1, 0])) == approx(row.built_loss_db, abs=1e-4)


def test_the_forbidden_region_ends_at_a_conductance_of_two():
    assert design(Rg=50, RL=25, network="double-shunt-stub").solutions == 1
    assert says(refusal(Rg=50, RL=24.9, network="double-shunt-stub"), "forbidden-region")
    message = refusal(Rg=50, RL=80, network="double-shunt-stub", spacing="λ/2")
    assert says(message, "stubs-half-wave-apart")
    assert design(Rg=50, RL=50, network="double-series-stub").built_circuit == "through"


@pytest.mark.parametrize(
    ("cells", "remedy", "change"),
    [
        ({"Rg": 300, "RL": 100}, networks.USE_LINE_OR_LC, {"Z0": 300}),
        ({"Rg": 75, "RL": 50}, networks.USE_LINE_OR_LC, {"Z0": 75}),
        # These are on a line of Rg already.
        ({"Rg": "50+j50", "RL": 50}, networks.USE_LC, {"network": "lc"}),
        ({"Rg": "50+j90", "RL": 60}, networks.USE_LC, {"network": "lc"}),
        (
            {"Rg": 10, "RL": 60, "network": "double-shunt-stub"},
            networks.CHANGE_SPACING_OR_LINE,
            {"Z0": 10},
        ),
        (
            {"Rg": "5+j1", "RL": 60, "network": "double-shunt-stub", "spacing": 0.375},
            networks.CHANGE_SPACING,
            {"spacing": 0.47},
        ),
    ],
)
def test_a_load_that_stubs_cannot_reach_gets_a_remedy_that_works(cells, remedy, change):
    typed = {"network": "shunt-stub", "Z0": 50, "frequency": 1e8} | cells
    assert says(refusal(**typed), remedy)
    assert design(**typed | change).row_status != "error"

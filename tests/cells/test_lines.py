import numpy as np
import pytest
import skrf
from pytest import approx

import zsheet
from oracles import LIGHT, netlists
from support import design, log_uniform, random_matches, refusal, says, solve
from zsheet.messages.results import NO_NEAR_CABLE
from zsheet_schemas.design import HEIGHT


def test_a_matched_cable_loses_what_its_data_sheet_says():
    # Belden gives 1.4 dB per 100 ft at 10 MHz for its 8262.
    part = solve(RL=175, frequency="10 MHz", line_type="RG-58")["parts"].iloc[0]
    assert part.loss_db_per_m * 30.48 == approx(1.4, rel=0.05)


def test_versions_of_a_cable_keep_their_own_velocity_factor():
    factors = [
        design(RL=175, frequency=1e7, line_type=name).line1_vf
        for name in ("RG-6", "RG-6A/U", "RG-8", "RG-8X")
    ]
    assert factors == [0.83, 0.66, 0.66, 0.82]


@pytest.mark.parametrize("own_factor", [None, 0.7])
def test_a_quarter_wave_section_is_the_nearest_cable_cut_by_its_own_factor(own_factor):
    row = design(
        Rg=50, RL=175, frequency="10 MHz", line_type="RG58", network="quarter-wave", VF=own_factor
    )
    assert (row.line1_ideal_z0_ohm, row.line1_z0_ohm, row.line1_m) == approx(
        (93.5414, 93, 6.2956), abs=1e-4
    )
    assert row.line1_cable == "RG-62"
    assert 35 < row.built_return_loss_db < 50


def test_a_balanced_line_gets_a_balanced_section():
    row = design(Rg=50, RL=120, frequency="7 MHz", line_type="twin lead", network="quarter-wave")
    assert (row.line1_cable, row.row_status) == ("Cat5e", "warning")
    assert says(row.row_message, NO_NEAR_CABLE)


def test_microstrip_agrees_with_scikit_rf():
    random, size = np.random.default_rng(16), 40
    rows = random_matches(16, size, ("quarter-wave", "shunt-stub")).assign(
        **{
            "line type": "microstrip",
            "frequency": log_uniform(random, 1e8, 1.2e10, size),
            "solution": 1,
        },
        er=random.choice([2.2, 3.55, 4.4, 10.2], size),
        height=random.choice([0.254e-3, 0.8e-3, 1.6e-3], size),
        RL=random.uniform(20, 120, size) + 20j,
    )
    for row, parts in netlists(zsheet.run(rows)):
        assert parts
        for part in parts:
            frequency = skrf.Frequency.from_f([row.frequency], unit="Hz")
            track = skrf.media.MLine(
                frequency, w=part["width_m"], h=row.height, ep_r=row.er, tand=0, rho=None
            )
            assert track.z0_characteristic[0].real == approx(part["z0_ohm"], rel=1e-3)
            assert part["value"] == approx(
                part["length_wl"] * LIGHT / row.frequency / track.ep_reff_f[0].real ** 0.5, rel=1e-3
            )


@pytest.mark.parametrize(
    ("cells", "code", "arguments"),
    [
        ({"er": None}, "microstrip-needs-er", {"column": "er"}),
        ({"height": 1.6}, "value-not-allowed", {"remedy": HEIGHT.rules[0].remedy}),
        ({"RL": 5000}, "track-out-of-range", {"z0": 500}),
        ({"frequency": 6e10}, "substrate-too-thick", {}),
    ],
)
def test_impossible_microstrips_say_why(cells, code, arguments):
    row = {
        "Rg": 50,
        "RL": 100,
        "frequency": 1e9,
        "line_type": "microstrip",
        "er": 4.4,
        "height": "1.6 mm",
    }
    assert says(refusal(network="quarter-wave", **row | cells), code, **arguments)

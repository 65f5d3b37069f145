import random

import pandas as pd
import pytest

import zsheet
from support import design, random_matches, random_pads, says, sheet
from zsheet.design.registry import DESIGNERS


@pytest.mark.parametrize(
    ("cells", "network"),
    [
        ({"dB": 10}, "pi"),
        ({"dB": 10, "frequency": 1e8, "line_type": "RG-58"}, "pi"),
        ({"dB": 10, "line_type": "Cat5e"}, "o"),
        ({"max_delta1": 0.1}, "pi"),
        ({"frequency": 1e8, "line_type": "RG-58"}, "shunt-stub"),
        ({"frequency": 1e8, "VF": 0.7}, "shunt-stub"),
        ({"frequency": 1e8}, "lc"),
        ({"frequency": 1e8, "dB": 0}, "lc"),
        ({"line_type": "RG-58"}, "min-loss"),
        ({}, "min-loss"),
    ],
)
def test_a_blank_network_is_chosen_from_the_other_cells(cells, network):
    row = design(Rg=50, RL=75, **cells)
    assert (row.design, row.row_status) == (network, "ok")


@pytest.mark.parametrize(
    ("cells", "unused"),
    [
        ({"network": "lc", "frequency": 1e8, "dB": 3}, "dB"),
        ({"network": "lc", "frequency": 1e8, "line type": "RG-58"}, "line type"),
        ({"network": "min-loss", "dB": 10}, "dB"),
        ({"dB": 10, "stub end": "open"}, "stub end"),
        ({"dB": 10, "solution": 2}, "solution"),
        ({"dB": 10, "VF": 0.7}, "VF"),
    ],
)
def test_an_unused_input_is_said_to_be(cells, unused):
    row = design(Rg=50, RL=75, **cells)
    assert row.row_status == "warning"
    assert says(row.row_message, "unused-by-network", column=unused, network=row.design)


def test_an_option_is_a_default_that_a_cell_overrides():
    rows = sheet(
        {"RL": 50, "series": "exact"},
        {"RL": 50},
        {"RL": 50, "Np": 1},
        {"RL": 100, "network": "lc", "f": 1e8},
    )
    result = zsheet.run(rows, rg=50, db="6 dB", series="E12")["design"]
    assert result.row_status[3] == "ok"
    assert result.ideal_loss_np[2] == pytest.approx(1)
    assert (result.r2_ohm[0], result.r2_ohm[1]) == (result.r2_ideal_ohm[0], 39)


def test_a_batch_equals_its_rows_one_by_one():
    bad = sheet({"Rg": 200, "RL": 100, "dB": 3}, {"Rg": "fifty", "RL": 50})
    rows = (
        pd.concat([random_pads(7, 18), bad, random_matches(8, 12)])
        .astype(object)
        .sample(frac=1, random_state=0)
    )
    together = zsheet.run(rows)["design"]
    assert together.index.equals(rows.index)
    for at in range(len(rows)):
        alone = zsheet.run(rows.iloc[[at]])["design"]
        among = together.iloc[[at]].dropna(axis=1)
        pd.testing.assert_frame_equal(among, alone.dropna(axis=1), rtol=1e-9, atol=1e-9)


POOL = {
    "Rg": [50, 8, 600, "10+j200", 1e-3],
    "RL": [50, 75, "25+j50", 1e6, "5-j300"],
    "dB": [0, 1e-6, 1e-5, 3, 42, 200],
    "frequency": [0.01, 1e7, 1e10],
    "f low": [1, 9e6],
    "f high": [1.1e7, 1.5e8],
    "sections": [1, 4],
    "Q": [0.1, 30],
    "line type": ["RG-174", "air", "balanced", "microstrip"],
    "er": [1, 4.4],
    "height": ["1 mm"],
    "step": [0.001, 10],
    "steps": [1, 3],
    "ZL actual": ["open", "short", "j5"],
    "max delta1": [1e-9, 0.5],
    "pairs": ["yes"],
    "power": [1, 1e4],
    "circuit": ["line 3000m RG-174", "shunt 5R > series 1pF", "through"],
    "tolerance": [0, 20],
    "inductor Q": [5],
    "ripple": [1e-6, 3],
    "series": ["E3", "exact"],
    "solution": [2],
    "offset": [0.25],
    "Zg actual": ["open", 0],
}


def mixed_rows(seed, networks):
    """A row of random cells for each network."""
    pick = random.Random(seed)
    usual = {
        "Rg": 1,
        "RL": 1,
        "dB": 0.7,
        "frequency": 0.7,
        "step": 0.4,
        "steps": 0.5,
        "er": 0.8,
        "height": 0.8,
        "Q": 0.6,
    }
    rows = [
        {
            name: pick.choice(cells)
            for name, cells in POOL.items()
            if pick.random() < usual.get(name, 0.25)
        }
        | {"network": network}
        for network in networks
    ]
    for row in rows:
        row.update({"f high": 1.5e8} if "f low" in row else {"f high": None})
    return rows


def test_any_mix_of_cells_gives_figures_or_a_reason():
    rows = mixed_rows(0, [designer.name for designer in DESIGNERS] * 40)
    # Few random rows can be built, so each network also gets two plain ones, and can do one.
    pad = {"Rg": 50, "RL": 50, "dB": 10, "step": 1, "steps": 10, "circuit": "shunt 50R"}
    match = {"Rg": 50, "RL": 75, "f low": 1e8, "f high": 1.1e8, "Q": 5}
    rows += [cells | {"network": each.name} for each in DESIGNERS for cells in (pad, match)]
    result = zsheet.run(sheet(*rows), monte_carlo=5)["design"]
    done = result[result.row_status != "error"]
    assert done.design.nunique() == len(DESIGNERS) - 1  # `best` comes back as its winner
    assert (done.built_return_loss_db.notna() != done.reactances.notna()).all()
    assert not result.row_message.str.contains(r"\b(?:nan|inf)\b|-0 ").any()

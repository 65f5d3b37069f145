import numpy as np
import pandas as pd

import zsheet
from oracles import netlists, nodal
from support import design, log_uniform


def test_three_stubs_match_any_load():
    random = np.random.default_rng(4)
    size = 150
    rows = pd.DataFrame(
        {
            "Rg": random.choice([50, 40 + 10j], size),
            "RL": log_uniform(random, 1, 2000, size) + 1j * random.normal(0, 60, size),
            "spacing": random.choice([0.125, 0.25, 0.375, 0.05], size),
            "offset": random.choice([0, 0.07], size),
            "stub end": random.choice(["short", "open"], size),
            "solution": random.integers(1, 3, size),
        }
    )
    result = zsheet.run(rows, network="triple-shunt-stub", z0=50, frequency=1e8)
    assert (result["design"].row_status != "error").all()
    for row, parts in netlists(result):
        assert nodal(parts, row.Rg, row.RL, 1e8, built=False).reflection < 1e-7


def test_an_lc_match_with_no_frequency_is_warned_where_others_have_one():
    typed = {"Rg": 100, "RL": "200-j100", "network": "lc"}
    row = design(**typed)
    assert row.reactances == "series X = +122.474 Ω > shunt B = +2.89898 mS"
    assert (row.row_status, design(**typed, frequency=None).row_status) == ("ok", "warning")

"""The shortcuts for switches and long circuits, against analysing each case whole."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import zsheet
from support import CASES
from zsheet.network.analysis import Circuit
from zsheet.network.model import ladder, resistor, series, shunt, switched
from zsheet.network.tolerance import variation as tolerance


def test_shared_work_between_positions_changes_no_matrix():
    random = np.random.default_rng(0)
    stages = [
        switched(form(resistor(random.uniform(5, 200, 3))), random.random(20) < 0.5)
        for form in (series, shunt) * 5
    ]
    network = replace(ladder(*stages, shunt(resistor(np.full(3, 50.0)))), positions=20)
    together = np.array(Circuit(network, np.ones(3)).two_port_by_position())
    for position in range(20):
        alone = Circuit(replace(network, position=position), np.ones(3)).two_port()
        assert np.array_equal(together[:, position], np.broadcast_arrays(*alone))


def test_a_long_circuits_worst_case_is_that_of_whole_analyses(monkeypatch):
    row = pd.read_csv(CASES / "bench" / "hundred-part-circuit.csv").assign(**{"inductor Q": 40})
    row["circuit"] = " > ".join(row.circuit[0].split(" > ")[:26])
    names = ["worst_loss_min_db", "worst_loss_max_db", "worst_return_loss_db"]
    by_stages = zsheet.run(row)["design"].loc[0, names].tolist()
    monkeypatch.setattr(tolerance, "_MOST_PARTS_ANALYSED_WHOLE", 100)
    assert by_stages == pytest.approx(zsheet.run(row)["design"].loc[0, names].tolist(), abs=1e-6)

"""The Q that a Pi or T has with the parts that were chosen for its match."""

import numpy as np

from zsheet.core.arrays import Floats
from zsheet.design.builds import Build
from zsheet.network.analysis import Circuit
from zsheet.network.bench import Bench
from zsheet.network.model import Network
from zsheet_schemas import design as inputs

# A Q that is further than these shares from the wanted one is noted, or warned.
_NOTED_Q_ERROR = 0.05
_WARNED_Q_ERROR = 0.15


def check_built_q(build: Build) -> None:
    """Tell a row that asked for a Q if its parts give another."""
    batch = build.batch
    if inputs.Q not in batch.designer.uses or not build.network.stages:
        return
    rows = batch.rows
    asked = batch.requirements.q
    built = asked * _highest_q(build.network, batch.bench) / _highest_q(batch.ideal, batch.bench)
    error = np.abs(built / asked - 1)
    is_far = (error > _WARNED_Q_ERROR) & rows.has(inputs.Q)
    message = (
        "the parts that match best give a Q of {q:.3g}; for one nearer yours, "
        "use a finer lc series, or adjustable parts set to the ideal values"
    )
    rows.warn(is_far, inputs.Q, message, q=built)
    rows.note((error > _NOTED_Q_ERROR) & ~is_far, "as built its Q is {q:.3g}", q=built)


def _highest_q(network: Network, bench: Bench) -> Floats:
    """Return the largest |X|/R that the load shows through the network's stages."""
    seen = np.array(Circuit(network, bench.design_hz).impedances_towards(bench.zl)[:-1])
    return np.asarray(np.abs(seen.imag / seen.real).max(axis=0))

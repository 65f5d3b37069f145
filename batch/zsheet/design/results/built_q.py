"""The Q that a Pi or T has with the parts that were chosen for its match."""

import numpy as np

from zsheet.core.arrays import Floats
from zsheet.design.builds import Build
from zsheet.design.results.remedies import any_of, nearer_values
from zsheet.messages import results as messages
from zsheet.network.analysis import Circuit
from zsheet.network.bench import Bench
from zsheet.network.elements import Part
from zsheet.network.model import Network
from zsheet_schemas import design as inputs

# A Q that is further than these shares from the wanted one is noted, or warned.
_NOTED_Q_ERROR = 0.05
_WARNED_Q_ERROR = 0.15
# A real middle part whose reactance is this factor off the ideal one gives another Q.
_MOST_REACTANCE_RATIO = 1.6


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
    if is_far.any():
        remedies = any_of(*nearer_values(build, with_pairs=False), (True, messages.SET_TO_IDEAL))
        rows.report(is_far, inputs.Q, messages.BUILT_Q_FAR(q=built, remedies=remedies))
    rows.report((error > _NOTED_Q_ERROR) & ~is_far, None, messages.BUILT_Q(q=built))
    if batch.is_real:
        middle = len(build.network.elements) // 2
        ideal = build.counterparts[middle]
        assert isinstance(ideal, Part)
        hertz = batch.bench.design_hz
        ratio = (build.network.parts[middle].immittance(hertz) / ideal.immittance(hertz)).real
        strays = (ratio > _MOST_REACTANCE_RATIO) | (ratio < 1 / _MOST_REACTANCE_RATIO)
        rows.report(strays, inputs.Q, messages.Q_OUT_OF_REACH)


def _highest_q(network: Network, bench: Bench) -> Floats:
    """Return the largest |X|/R that the load shows through the network's stages."""
    seen = np.array(Circuit(network, bench.design_hz).impedances_towards(bench.zl)[:-1])
    return np.asarray(np.abs(seen.imag / seen.real).max(axis=0))

"""What `power` does to lines and stubs: the highest voltage, and the watts lost."""

from collections.abc import Mapping

import numpy as np

from zsheet.cells.policy import usable_fraction
from zsheet.core.arrays import Floats, map_distinct
from zsheet.design.builds import Build
from zsheet.messages import results as messages
from zsheet.network.elements import LinePiece
from zsheet.parts.cables import rated_volts
from zsheet.parts.ratings import Stress
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results

# About what a cable 3 mm thick sheds in still air, at 40 K above it.
_WARM_W_PER_M = 5.0


def write_line_power(build: Build, stresses: Mapping[int, Stress]) -> None:
    """Write the peak voltage and the power lost, and warn of a cable that may not stand them."""
    rows = build.batch.rows
    network = build.physical
    refs = network.refs()
    peak_v: list[Floats] = []
    lost_w: list[Floats] = []
    for index, stress in stresses.items():
        piece = network.elements[index]
        if isinstance(piece, LinePiece):
            peak_v.append(np.sqrt(2) * stress.volts)
            lost_w.append(stress.watts)
            _warn_of_cable(build, piece, refs[index], stress)
    if peak_v:
        rows.set(results.PEAK_VOLTAGE, np.max(peak_v, axis=0))
        rows.set(results.LINE_LOSS, np.sum(lost_w, axis=0))


def _warn_of_cable(build: Build, piece: LinePiece, ref: str, stress: Stress) -> None:
    rows = build.batch.rows
    cable = piece.medium.name
    rated_v = map_distinct(rated_volts, cable, float)
    derating_pct = rows[inputs.DERATING]
    message = messages.CABLE_OVER_VOLTAGE(
        ref=ref, volts=stress.volts, cable=cable, rated_v=rated_v, derating_pct=derating_pct
    )
    rows.report(stress.volts > rated_v * usable_fraction(rows), inputs.POWER, message)
    per_metre_w = stress.watts / (piece.medium.count * piece.length_m(build.batch.bench.design_hz))
    message = messages.CABLE_RUNS_HOT(
        ref=ref, watts=stress.watts, per_metre_w=per_metre_w, cable=cable
    )
    rows.report((cable != "") & (per_metre_w > _WARM_W_PER_M), inputs.POWER, message)

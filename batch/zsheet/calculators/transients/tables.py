"""The tables that a `transient` sheet adds: Bounces and Waveforms."""

from itertools import pairwise

import numpy as np

from zsheet.calculators.transients.case import JUST_AFTER, TransientCase
from zsheet.core.arrays import Floats
from zsheet.core.rows import Rows
from zsheet_schemas import transients as schema
from zsheet_schemas.column import Column

_BOUNCES_LISTED = 30
# A bounce is listed if the edge that causes it is at least this fraction of the first.
_LEAST_EDGE = 1e-3

_WAVEFORM_INSTANTS = 400
# An edge is drawn for this many times its settling time,
_SETTLING_MARGIN = 1.25
# which is taken as this many delays if it is not known,
_ASSUMED_SETTLING_DELAYS = 16
# and for at least this many delays.
_LEAST_DRAWN_DELAYS = 8
# Its last instant is this many delays before the next edge.
_JUST_BEFORE = 0.01


def list_bounces(rows: Rows, case: TransientCase) -> None:
    """Add a line to Bounces for the first edge's launch, and for each arrival at an end."""
    waves = case.waves
    bounce = np.arange(_BOUNCES_LISTED)[:, np.newaxis]
    at_load = bounce % 2 == 1
    direction = np.where(at_load, -1, 1)
    leaving = waves.edge_leaving(bounce)
    arriving = np.concatenate([np.ones_like(leaving[:1]), leaving[:-1]])
    time = np.broadcast_to(bounce + JUST_AFTER, leaving.shape)
    voltage, current = waves.at(np.where(at_load, 1.0, 0.0), time)
    # Without a delay, what a reactive load has done by the next arrival is not known.
    is_known = ~np.isnan(case.delay_s) | (waves.tau == 0) | (bounce < 2)
    values = {
        schema.BOUNCE: bounce,
        schema.AT_TIME: bounce * case.delay_s,
        schema.END: np.where(at_load, "load", "generator").astype(object),
        # Adding 0 turns -0.0 into 0.0.
        schema.WAVE_V: case.launch_v * leaving + 0.0,
        schema.WAVE_A: case.launch_v * leaving * direction / case.z0 + 0.0,
        schema.TOTAL_V: np.where(is_known, case.launch_v * voltage, np.nan),
        schema.TOTAL_A: np.where(is_known, case.launch_v * current / case.z0, np.nan),
    }
    rows.add_many_lines(schema.BOUNCES, np.abs(arriving) >= _LEAST_EDGE, values)


def list_waveforms(rows: Rows, case: TransientCase, settling: Floats) -> None:
    """Add a line to Waveforms for each instant: both ends, and the row's `position`."""
    time = _waveform_times(case, settling)
    values: dict[Column, Floats] = {schema.AT_TIME: time * case.delay_s}
    probes = (
        (schema.AT_GENERATOR, 0.0),
        (schema.AT_LOAD, 1.0),
        ((schema.V_AT, schema.I_AT), case.share),
    )
    for (voltage_column, current_column), share in probes:
        values[voltage_column], values[current_column] = case.response(share, time)
    rows.add_many_lines(schema.WAVEFORMS, np.full(time.shape, True), values)


def _first_edges(case: TransientCase) -> list[Floats]:
    """Return the times, in delays, of the edges to draw and of the next, which may be infinite."""
    start = np.zeros_like(case.width)
    if np.isinf(case.width[0]):
        return [start, case.width]
    if np.isinf(case.period[0]):
        return [start, case.width, case.period]
    return [start, case.width, case.period, case.period + case.width, 2 * case.period]


def _waveform_times(case: TransientCase, settling: Floats) -> Floats:
    """Return the times to draw, in delays, shaped (instants, rows).

    Each edge gets as many as the others, spread over its ringing, and one just before the next.
    """
    edges = _first_edges(case)
    per_edge = _WAVEFORM_INSTANTS // (len(edges) - 1)
    fractions = (np.arange(per_edge)[:, np.newaxis] + 0.5) / per_edge
    settling = np.nan_to_num(settling, nan=_ASSUMED_SETTLING_DELAYS)
    ringing = np.maximum(_SETTLING_MARGIN * settling, _LEAST_DRAWN_DELAYS)
    times_by_edge = []
    for start, end in pairwise(edges):
        times = start + fractions * np.minimum(ringing, end - start)
        before_next = np.maximum(times[-1], end - _JUST_BEFORE)
        times[-1] = np.where(np.isinf(end), times[-1], before_next)
        times_by_edge.append(times)
    return np.concatenate(times_by_edge)

"""The `Bounces` and `Waveforms` tables."""

from itertools import pairwise

import numpy as np

from zsheet.arrays import Floats
from zsheet.calculators.transient_case import JUST_AFTER, Case
from zsheet.rows import Rows
from zsheet_schemas import transients as cell
from zsheet_schemas.column import Column

_BOUNCES_LISTED = 30
_INSTANTS = 400


def list_bounces(rows: Rows, case: Case) -> None:
    waves, bounce = case.waves, np.arange(_BOUNCES_LISTED)[:, np.newaxis]
    at_load = bounce % 2
    edge = waves.source ** (bounce // 2) * waves.edge ** ((bounce + 1) // 2)
    volts, amperes = waves.at(at_load.astype(np.float64), bounce + JUST_AFTER + 0 * waves.tau)
    arriving = np.concatenate([np.ones_like(edge[:1]), edge[:-1]])
    # Without a delay, what a reactive load has done by the next arrival is not known.
    known = ~np.isnan(case.delay_s) | (waves.tau == 0) | (bounce < 2)
    lines_of = {
        cell.BOUNCE: bounce,
        cell.AT_TIME: bounce * case.delay_s,
        cell.END: np.where(at_load, "load", "generator").astype(object),
        cell.WAVE_V: case.launch_v * edge + 0.0,
        cell.WAVE_A: case.launch_v * edge * (1 - 2 * at_load) / case.z0 + 0.0,
        cell.TOTAL_V: np.where(known, case.launch_v * volts, np.nan),
        cell.TOTAL_A: np.where(known, case.launch_v * amperes / case.z0, np.nan),
    }
    rows.add_many_lines(cell.BOUNCES, np.abs(arriving) >= 1e-3, lines_of)


def list_waveforms(rows: Rows, case: Case, settling: Floats) -> None:
    """Each of the first edges gets its share of the instants, for as long as it rings, and one just before the next."""
    if not len(rows):
        return
    edges = [0 * case.z0, case.width, case.period, case.period + case.width, 2 * case.period]
    count = 1 if np.isinf(case.width[0]) else 2 if np.isinf(case.period[0]) else 4
    ringing = np.maximum(1.25 * np.nan_to_num(settling, nan=16), 8)
    shares = (np.arange(_INSTANTS // count)[:, np.newaxis] + 0.5) / (_INSTANTS // count)
    spans = []
    for start, end in pairwise(edges[: count + 1]):
        span = start + shares * np.minimum(ringing, end - start)
        span[-1] = np.where(np.isinf(end), span[-1], np.maximum(span[-1], end - 0.01))
        spans.append(span)
    time = np.concatenate(spans)
    lines_of: dict[Column, Floats] = {cell.AT_TIME: time * case.delay_s}
    for columns, share in ((cell.AT_GENERATOR, 0.0), (cell.AT_LOAD, 1.0), ((cell.V_AT, cell.I_AT), case.share)):
        lines_of |= dict(zip(columns, case.response(share, time), strict=True))
    rows.add_many_lines(cell.WAVEFORMS, np.full(time.shape, True), lines_of)

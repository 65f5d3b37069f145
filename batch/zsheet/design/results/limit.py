"""How near a match over a band comes to the best that any lossless network could do."""

import numpy as np

from zsheet.core.arrays import Floats
from zsheet.core.constants import MAX_RETURN_LOSS_DB
from zsheet.design.builds import Build
from zsheet.messages import results as messages
from zsheet.network.bench import Bench, band_points
from zsheet.rf.bode_fano import fitted_limit_db
from zsheet.rf.wideband import bode_fano_db
from zsheet_schemas import design_results as results

_POINTS = 33


def bode_fano_limit_db(bench: Bench) -> Floats:
    """Return the stricter of the two ends' limits; NaN where one cannot be estimated."""
    if bench.band is None or bench.image:
        return np.full(len(bench), np.nan)
    if bench.has_plain_ends:
        return np.minimum(bode_fano_db(bench.zl, bench.band), bode_fano_db(bench.zg, bench.band))
    detune = band_points(bench.band, _POINTS)
    ends = (np.broadcast_to(each + 0j, detune.shape) for each in bench.terminations(detune))
    return np.asarray(np.min([fitted_limit_db(each, detune) for each in ends], axis=0))


def write_limit(build: Build) -> Floats:
    """Write a match's Bode-Fano limit, and tell a row that let zsheet choose how far off it is.

    Return the limit, which a miss is explained by: for a pad too, if it has a typed reactance.
    """
    batch = build.batch
    rows = batch.rows
    if not batch.designer.is_match:
        is_typed = batch.requirements.has_reactance[0] and batch.bench.measured is None
        return bode_fano_limit_db(batch.bench) if is_typed else np.full(len(rows), np.nan)
    limit_db = bode_fano_limit_db(batch.bench)
    is_limited = limit_db < MAX_RETURN_LOSS_DB
    rows.set(results.BODE_FANO_LIMIT, limit_db, where=is_limited)
    if build.network.elements:
        gap_db = limit_db - build.performance.reported.return_loss_db
        message = messages.SHORT_OF_BODE_FANO(limit_db=limit_db, gap_db=gap_db)
        rows.report(is_limited & batch.requirements.is_sturdy & (gap_db > 0), None, message)
    return limit_db

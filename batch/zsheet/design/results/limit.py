"""How near a match over a band comes to the best that any lossless network could do."""

import numpy as np

from zsheet.core.arrays import Floats
from zsheet.core.constants import MAX_RETURN_LOSS_DB
from zsheet.design.builds import Build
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


def write_limit(build: Build) -> None:
    """Write a match's Bode-Fano limit. A row that let zsheet choose is told how far off it is."""
    batch = build.batch
    if not batch.designer.is_match or batch.bench.band is None:
        return
    limit_db = bode_fano_limit_db(batch.bench)
    is_limited = limit_db < MAX_RETURN_LOSS_DB
    batch.rows.set(results.BODE_FANO_LIMIT, limit_db, where=is_limited)
    built_db = build.performance.reported.return_loss_db
    has_parts = bool(build.network.elements)
    batch.rows.note(
        is_limited & batch.requirements.is_sturdy & (limit_db > built_db) & has_parts,
        "an endless ladder could reach {gap:.1f} dB more return loss: the Bode-Fano limit is "
        "about {limit:.1f} dB",
        gap=limit_db - built_db,
        limit=limit_db,
    )

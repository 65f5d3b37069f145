"""The results on loss and match: as built, at worst, at best, by position and by frequency."""

from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Floats, Numbers, finite, pick
from zsheet.core.constants import DB_PER_NP, MAX_RETURN_LOSS_DB
from zsheet.core.wording import first_that_applies
from zsheet.design.batches import Batch
from zsheet.design.builds import Build, matched_band_of
from zsheet.design.results.advice import warn_of_miss
from zsheet.messages import results as messages
from zsheet.network.analysis import Response, respond, respond_in_slices, worst_response
from zsheet.network.bandwidth import half_power_hz
from zsheet.network.bench import Bench, band_points
from zsheet.network.model import Network
from zsheet.network.tolerance.variation import yield_pct
from zsheet.network.tolerance.worst_case import find_worst_case, tolerance_needed_pct
from zsheet.rf.bode_fano import fitted_limit_db
from zsheet.rf.wideband import bode_fano_db
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results
from zsheet_schemas import tables
from zsheet_schemas.column import Column

SWEEP_POINTS = 101
_BODE_FANO_POINTS = 33
# A quarter of the power comes back.
_FRAGILE_DB = 6.0


def write_performance(build: Build) -> None:
    """Write the ideal and built loss and match. A row that misses its specification is warned."""
    batch = build.batch
    rows = batch.rows
    bench = batch.bench
    ideal_db = finite(respond(batch.ideal, bench).loss_db)
    rows.set(results.IDEAL_LOSS, ideal_db)
    rows.set(results.IDEAL_LOSS_NP, ideal_db / DB_PER_NP)

    performance = build.performance
    reported, judged = performance.reported, performance.judged
    rows.set(results.BUILT_LOSS, finite(reported.loss_db))
    rows.set(results.BUILT_RETURN_LOSS, reported.return_loss_db)
    rows.set(results.BUILT_VSWR, finite(reported.vswr))
    rows.set(results.MEETS_SPEC, build.performance.meets_spec)
    if bench.image:
        differs = np.abs(reported.return_loss_db - judged.return_loss_db) > 0.01
        rows.report(differs, None, messages.JUDGED_BY_IMAGE(return_loss_db=judged.return_loss_db))
    if batch.designer.keeps_values and bench.both_ports:
        at_input = worst_response(build.network, replace(bench, both_ports=False))
        rows.set(results.BUILT_INPUT_RETURN_LOSS, at_input.return_loss_db)
    limit_db = _write_bode_fano_limit(build)
    wanted_db = batch.specification.loss_db
    if build.network.positions > 1:
        judged, wanted_db = _write_steps(build, performance.outcomes[0].response)
    misses = ~performance.holds_response
    if misses.any():
        theirs = Response(judged.power_ratio[misses], judged.reflected[misses])
        warn_of_miss(build.where(misses), theirs, wanted_db[misses], limit_db[misses])


def _write_bode_fano_limit(build: Build) -> Floats:
    """Write a match's Bode-Fano limit, and tell a row that let zsheet choose how far off it is.

    Return the limit, which a miss is explained by: for a pad too, if it has a typed reactance.
    """
    batch = build.batch
    rows = batch.rows
    if not batch.designer.is_match:
        is_typed = batch.has_typed_reactance[0]
        return _bode_fano_limit_db(batch.bench) if is_typed else np.full(len(rows), np.nan)
    limit_db = _bode_fano_limit_db(batch.bench)
    is_limited = limit_db < MAX_RETURN_LOSS_DB
    rows.set(results.BODE_FANO_LIMIT, limit_db, where=is_limited)
    if build.network.elements:
        gap_db = limit_db - build.performance.reported.return_loss_db
        message = messages.SHORT_OF_BODE_FANO(limit_db=limit_db, gap_db=gap_db)
        # Where a typed load puts the target beyond the limit, the miss's message gives the limit.
        is_told = batch.has_typed_reactance & (limit_db < batch.specification.return_loss_db)
        is_chosen = batch.requirements.optimise_worst_case
        rows.report(is_limited & is_chosen & ~is_told & (gap_db > 0), None, message)
    return limit_db


def _bode_fano_limit_db(bench: Bench) -> Floats:
    """Return the stricter of the two ends' limits; NaN where one cannot be estimated."""
    if bench.band is None or bench.image:
        return np.full(len(bench), np.nan)
    if bench.has_plain_ends:
        return np.minimum(bode_fano_db(bench.zl, bench.band), bode_fano_db(bench.zg, bench.band))
    frequency_ratio = band_points(bench.band, _BODE_FANO_POINTS)
    ends = (
        np.broadcast_to(each + 0j, frequency_ratio.shape)
        for each in bench.terminations(frequency_ratio)
    )
    return np.asarray(np.min([fitted_limit_db(each, frequency_ratio) for each in ends], axis=0))


def _write_steps(build: Build, response: Response) -> tuple[Response, Floats]:
    """Add a line of `Steps` for each position. Return the worst response, and its wanted loss."""
    batch = build.batch
    limits = batch.specification.by_position(build.network)
    by_position: dict[Column, Numbers] = {
        results.IDEAL_LOSS: respond_in_slices(batch.ideal, batch.bench).loss_db,
        results.BUILT_LOSS: finite(response.loss_db),
        results.BUILT_RETURN_LOSS: response.return_loss_db,
        results.MEETS_SPEC: limits.holds(response),
    }
    by_position[tables.POSITION] = np.arange(build.network.positions)[:, np.newaxis]
    if batch.describe_settings:
        by_position[tables.SETTING] = batch.describe_settings(limits.step_db)
    batch.rows.add_many_lines(tables.STEPS, np.full(response.power_ratio.shape, True), by_position)
    error_db = np.abs(response.loss_db - limits.loss_db)
    batch.rows.set(results.MAX_STEP_ERROR, finite(error_db.max(axis=0)))
    worst = error_db.argmax(axis=0)
    at_worst = Response(pick(response.power_ratio, worst), response.reflected.max(axis=0))
    return at_worst, pick(limits.loss_db, worst)


def write_worst_case(build: Build) -> None:
    """Write the extremes of loss and match, with parts anywhere in their tolerance."""
    batch = build.batch
    ideal = None if batch.designer.keeps_values or batch.is_real else batch.ideal
    worst = find_worst_case(build.network, ideal, batch.goal)
    batch.rows.set(results.WORST_LOSS_MIN, finite(worst.least_loss_db))
    batch.rows.set(results.WORST_LOSS_MAX, finite(worst.most_loss_db))
    batch.rows.set(results.WORST_RETURN_LOSS, worst.return_loss_db)
    batch.rows.set(results.WORST_MEETS_SPEC, worst.meets_spec)
    if build.network.positions > 1:
        batch.rows.set(results.WORST_STEP_ERROR, finite(worst.step_error_db))
    if not build.network.parts:
        return
    holds = build.performance.meets_spec
    needed_pct = tolerance_needed_pct(build.network, batch.goal, holds)
    batch.rows.set(results.TOLERANCE_NEEDED, needed_pct)
    is_fragile = holds & ~worst.meets_spec & (worst.return_loss_db < _FRAGILE_DB)
    # The grade that it needs may have no part numbers, so the advice is to measure, not to order.
    selection = messages.TRIM_OR_SELECT(needed_pct=needed_pct)
    remedy = first_that_applies((np.isnan(needed_pct), messages.TRIM), (True, selection))
    message = messages.FRAGILE(worst_db=worst.return_loss_db, remedy=remedy)
    batch.rows.report(
        batch.requirements.optimise_worst_case & is_fragile, inputs.TOLERANCE, message
    )


def write_yield(build: Build, runs: int, seed: int) -> None:
    """Write the share of random builds that hold the specification."""
    batch = build.batch
    percent = yield_pct(build.physical, batch.goal, runs, seed)
    batch.rows.set(results.YIELD, percent)


def write_bandwidth(build: Build) -> None:
    """Write the matched band, ideal and as built, and the ideal half-power points."""
    batch = build.batch
    if not batch.ideal.depends_on_frequency:
        return
    batch.rows.set(results.BAND_LOW, build.matched_band_hz[0])
    batch.rows.set(results.BAND_HIGH, build.matched_band_hz[1])
    built_low_hz, built_high_hz = matched_band_of(batch, build.network)
    batch.rows.set(results.BUILT_BAND_LOW, built_low_hz)
    batch.rows.set(results.BUILT_BAND_HIGH, built_high_hz)
    known = batch.requirements.has_frequency
    low_hz, high_hz = half_power_hz(batch.ideal.where(known), batch.bench.where(known))
    batch.rows.where(known).set(results.F3DB_LOW, low_hz)
    batch.rows.where(known).set(results.F3DB_HIGH, high_hz)


def sweep_ratios(build: Build) -> Floats:
    """Return the frequencies of a sweep, which reaches past the row's band and its matched band.

    They are even to either side of the design frequency, which is the middle one.
    """
    bench = build.batch.bench
    edges = build.matched_band_hz / bench.design_hz
    reach = np.nan_to_num(3 * np.fmax.reduce(np.abs(edges - 1)), nan=0.5).clip(1e-4, 0.5)
    if bench.band is not None:
        reach = np.maximum(reach, 1.5 * np.abs(bench.band - 1).max(axis=0))
    low = np.maximum(1 - reach, 0.02)
    high = 1 + reach
    if bench.measured is not None:
        low = np.maximum(low, bench.measured.hertz[0] / bench.design_hz)
        high = np.minimum(high, bench.measured.hertz[-1] / bench.design_hz)
    half = SWEEP_POINTS // 2
    below = np.linspace(low, 1, half, endpoint=False)
    return np.concatenate([below, np.linspace(1, high, half + 1)])


def swept(network: Network, batch: Batch, frequency_ratio: Floats) -> tuple[Floats, Floats]:
    """Return the loss and the return loss, in dB, at each frequency."""
    figures = respond(network, batch.bench, frequency_ratio)
    response = Response(*(np.broadcast_to(each, frequency_ratio.shape) for each in figures))
    return finite(response.loss_db), finite(response.return_loss_db)


def list_sweep(build: Build) -> None:
    """Add each row's ideal and built response to `Sweep`."""
    batch = build.batch
    batch.rows.report(np.isnan(batch.bench.design_hz), None, messages.NO_SWEEP)
    frequency_ratio = sweep_ratios(build)
    curves = (
        *swept(batch.ideal, batch, frequency_ratio),
        *swept(build.network, batch, frequency_ratio),
    )
    hertz = frequency_ratio * batch.bench.design_hz
    lines = {tables.SWEPT_HZ: hertz, **dict(zip(tables.SWEPT, curves, strict=True))}
    batch.rows.add_many_lines(tables.SWEEP, ~np.isnan(hertz), lines)

"""The `transient` sheet: a step or pulses on lossless lines, with Bounces and Waveforms."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from zsheet import limits
from zsheet.calculators.transient_cascade import follow_rows
from zsheet.calculators.transient_case import TransientCase, read_case
from zsheet.core.arrays import Floats, Ints, Mask, groups, row_slices
from zsheet.core.rows import Rows, set_finite
from zsheet.rf.transients import COARSE_POINTS, FINE_POINTS, integrate, overshoot_and_settling
from zsheet_schemas import transients as schema
from zsheet_schemas.column import Column

# Times are nudged by this many delays, so that a time typed on an edge reads the value after it.
_JUST_AFTER = 1e-9
# A load whose time constant is this many delays changes little in a round trip.
_SLOW_LOAD_DELAYS = 30
# How many rows are solved at once. An integrated row holds a large table.
_INTEGRATED_CHUNK_ROWS = 8
_CLOSED_FORM_CHUNK_ROWS = 2000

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


def solve_transient(rows: Rows) -> None:
    """Write the results of a `transient` sheet's rows, and the first rows' added tables."""
    case = read_case(rows)
    case = case.where(rows.alive)
    rows = rows.surviving()
    is_followed = (case.line_count > 1) | (case.rise > 0)
    for theirs, followed, overshoot, settling in follow_rows(
        rows.where(is_followed), case.where(is_followed)
    ):
        _write_results(theirs, followed, overshoot, settling)
    _solve_instant_edges(rows.where(~is_followed), case.where(~is_followed), _solve_chunk)
    # Bounces are those of an instant edge on one line.
    has_ramp = is_followed & (case.line_count == 1) & _is_listed(rows)
    _solve_instant_edges(rows.where(has_ramp), case.where(has_ramp), _list_bounces)


def _solve_instant_edges(
    rows: Rows, case: TransientCase, write: Callable[[Rows, TransientCase], None]
) -> None:
    """Call `write` for each chunk of rows, with their waves integrated where they need that."""
    points = _integration_points(case)
    for alike in groups(points, np.isinf(case.width), np.isinf(case.period)):
        point_count = int(points[alike[0]])
        chunk_rows = _INTEGRATED_CHUNK_ROWS if point_count else _CLOSED_FORM_CHUNK_ROWS
        for chunk in row_slices(len(alike), work_per_row=1, budget=chunk_rows):
            some = case.where(alike[chunk])
            if point_count:
                some = replace(some, waves=integrate(some.waves, point_count))
            write(rows.where(alike[chunk]), some)


def _integration_points(case: TransientCase) -> Ints:
    """Return the instants in a round trip at which to integrate each row; 0 for a closed form."""
    waves = case.waves
    is_integrated = (waves.tau > 0) & (waves.source != 0) & ~np.isnan(case.delay_s)
    points = np.where(waves.tau < _SLOW_LOAD_DELAYS, FINE_POINTS, COARSE_POINTS)
    return np.where(is_integrated, points, 0)


def _is_listed(rows: Rows) -> Mask:
    return np.asarray(rows.positions + rows.ledger.start < limits.TRANSIENTS_LISTED)


def _solve_chunk(rows: Rows, case: TransientCase) -> None:
    _write_results(rows, case, *overshoot_and_settling(case.waves))
    is_listed = _is_listed(rows)
    if is_listed.any():
        _list_bounces(rows.where(is_listed), case.where(is_listed))


def _write_results(rows: Rows, case: TransientCase, overshoot: Floats, settling: Floats) -> None:
    """Write the results of rows that are all steps, all single pulses or all pulse trains."""
    settles = ~case.waves.never_settles
    message = (
        "an ideal source into an open, a short or a pure reactance never settles; "
        "give it a resistance"
    )
    rows.warn(~settles, schema.RG, message)
    _write_settling(rows, case, settles, overshoot, settling)
    _write_final_values(rows, case, settles)
    set_finite(rows, schema.V_LAUNCH, case.launch_v)
    set_finite(rows, schema.GAMMA_SOURCE, case.waves.source)
    set_finite(rows, schema.GAMMA_LOAD, case.ends.final)
    set_finite(rows, schema.DELAY_USED, case.delay_s)
    _write_values_at_time(rows, case)

    is_listed = _is_listed(rows)
    message = f"Bounces and Waveforms have only the first {limits.TRANSIENTS_LISTED:,} rows"
    rows.note(~is_listed, message)
    is_drawn = is_listed & ~np.isnan(case.delay_s)
    if is_drawn.any():
        _list_waveforms(rows.where(is_drawn), case.where(is_drawn), settling[is_drawn])


def _write_settling(
    rows: Rows, case: TransientCase, settles: Mask, overshoot: Floats, settling: Floats
) -> None:
    """Write the overshoot, given as a fraction, and the settling time, given in delays."""
    waves = case.waves
    # The shape depends on the delay only for a reactive load on a mismatched source.
    has_shape = ~np.isnan(case.delay_s) | (waves.tau == 0) | (waves.source == 0)
    message = (
        "the step can be followed accurately for only {trips:,.0f} round trips, "
        "and has not settled by then; settling_s and overshoot_pct are blank"
    )
    if case.followed is None:
        rows.warn(settles & has_shape & np.isnan(settling), None, message, trips=waves.trips)
    peak_v = case.launch_v * waves.incident_at_rest * (1 + waves.final) * (1 + overshoot)
    has_peak = settles & has_shape & (waves.sign_watched > 0)
    set_finite(rows, schema.V_PEAK, np.where(has_peak, peak_v, np.nan))
    set_finite(rows, schema.OVERSHOOT, np.where(settles & has_shape, 100 * overshoot, np.nan))
    set_finite(rows, schema.SETTLING, np.where(settles, settling * case.delay_s, np.nan))


def _write_final_values(rows: Rows, case: TransientCase, settles: Mask) -> None:
    """Write what a step settles to, which is also a long pulse's plateau."""
    waves = case.waves
    incident_v = np.where(settles, case.launch_v * waves.incident_at_rest, np.nan)
    volts = incident_v * (1 + waves.final)
    amperes = incident_v * (1 - waves.final) / case.z0
    is_pulsed = np.isfinite(case.width)
    # One pulse leaves nothing behind, and a train has no final value.
    left_by_pulses = np.where(np.isinf(case.period), 0, np.nan)
    set_finite(rows, schema.V_FINAL, np.where(is_pulsed, left_by_pulses * volts, volts))
    set_finite(rows, schema.I_FINAL, np.where(is_pulsed, left_by_pulses * amperes, amperes))
    set_finite(rows, schema.V_PLATEAU, np.where(is_pulsed, volts, np.nan))
    set_finite(rows, schema.I_PLATEAU, np.where(is_pulsed, amperes, np.nan))


def _write_values_at_time(rows: Rows, case: TransientCase) -> None:
    """Write the voltage and the current at the row's `position` and `time`."""
    has_time = rows.has(schema.TIME)
    volts, amperes = case.response(case.share, rows[schema.TIME] / case.delay_s + _JUST_AFTER)
    message = (
        "is more pulses or round trips away than can be followed, "
        "so v_at_v and i_at_a are blank; use an earlier one"
    )
    rows.warn(has_time & np.isnan(volts), schema.TIME, message)
    set_finite(rows, schema.V_AT, np.where(has_time, volts, np.nan))
    set_finite(rows, schema.I_AT, np.where(has_time, amperes, np.nan))


def _list_bounces(rows: Rows, case: TransientCase) -> None:
    """Add a line to Bounces for the first edge's launch, and for each arrival at an end."""
    waves = case.waves
    bounce = np.arange(_BOUNCES_LISTED)[:, np.newaxis]
    at_load = bounce % 2 == 1
    direction = np.where(at_load, -1, 1)
    leaving = waves.edge_leaving(bounce)
    arriving = np.concatenate([np.ones_like(leaving[:1]), leaving[:-1]])
    time = np.broadcast_to(bounce + _JUST_AFTER, leaving.shape)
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


def _list_waveforms(rows: Rows, case: TransientCase, settling: Floats) -> None:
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

"""The `transient` sheet: a step or pulses on lossless lines, with Bounces and Waveforms."""

import numpy as np

from zsheet import limits
from zsheet.calculators.transients.case import JUST_AFTER, TransientCase, read_case
from zsheet.calculators.transients.solvers import (
    SolvedSteps,
    solve_instant_edges,
    solve_on_grid,
    with_instant_edges,
)
from zsheet.calculators.transients.tables import list_bounces, list_waveforms
from zsheet.core.arrays import Mask
from zsheet.core.rows import Rows, set_finite
from zsheet.messages import calculators as messages
from zsheet_schemas import transients as schema


def solve_transient(rows: Rows) -> None:
    """Write the results of a `transient` sheet's rows, and the first rows' added tables."""
    case = read_case(rows)
    case = case.where(rows.alive)
    rows = rows.surviving()
    needs_grid = (case.line_count > 1) | (case.rise > 0)
    for solved in solve_on_grid(rows.where(needs_grid), case.where(needs_grid)):
        _write_results(solved)
    for solved in solve_instant_edges(rows.where(~needs_grid), case.where(~needs_grid)):
        _write_results(solved)
        is_listed = _is_listed(solved.rows)
        if is_listed.any():
            list_bounces(solved.rows.where(is_listed), solved.case.where(is_listed))
    # A ramp's bounces are those of an instant edge, and a cascade has none.
    is_ramp = needs_grid & (case.line_count == 1) & _is_listed(rows)
    for chunk in with_instant_edges(rows.where(is_ramp), case.where(is_ramp)):
        list_bounces(*chunk)


def _is_listed(rows: Rows) -> Mask:
    return np.asarray(rows.positions + rows.ledger.start < limits.TRANSIENTS_LISTED)


def _write_results(solved: SolvedSteps) -> None:
    rows, case, _, settling = solved
    settles = ~case.waves.never_settles
    rows.report(~settles, schema.RG, messages.NEVER_SETTLES)
    _write_settling(solved, settles)
    _write_final_values(rows, case, settles)
    set_finite(rows, schema.V_LAUNCH, case.launch_v)
    set_finite(rows, schema.GAMMA_SOURCE, case.waves.source)
    set_finite(rows, schema.GAMMA_LOAD, case.ends.final)
    set_finite(rows, schema.DELAY_USED, case.delay_s)
    _write_values_at_time(rows, case)

    is_listed = _is_listed(rows)
    rows.report(~is_listed, None, messages.NOT_LISTED(most=limits.TRANSIENTS_LISTED))
    is_drawn = is_listed & ~np.isnan(case.delay_s)
    if is_drawn.any():
        list_waveforms(rows.where(is_drawn), case.where(is_drawn), settling[is_drawn])


def _write_settling(solved: SolvedSteps, settles: Mask) -> None:
    rows, case, overshoot, settling = solved
    waves = case.waves
    peak_v = case.launch_v * waves.final_values[0] * (1 + overshoot)
    has_peak = settles & case.has_shape & (waves.sign_watched > 0)
    set_finite(rows, schema.V_PEAK, np.where(has_peak, peak_v, np.nan))
    set_finite(rows, schema.OVERSHOOT, np.where(settles & case.has_shape, 100 * overshoot, np.nan))
    set_finite(rows, schema.SETTLING, np.where(settles, settling * case.delay_s, np.nan))


def _write_final_values(rows: Rows, case: TransientCase, settles: Mask) -> None:
    """Write what a step settles to, which is also a long pulse's plateau."""
    volts, z0_amperes = np.where(settles, case.launch_v * case.waves.final_values, np.nan)
    amperes = z0_amperes / case.z0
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
    volts, amperes = case.response(case.share, rows[schema.TIME] / case.delay_s + JUST_AFTER)
    rows.report(has_time & np.isnan(volts), schema.TIME, messages.TIME_TOO_LATE)
    set_finite(rows, schema.V_AT, np.where(has_time, volts, np.nan))
    set_finite(rows, schema.I_AT, np.where(has_time, amperes, np.nan))

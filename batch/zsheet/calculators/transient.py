"""The `transient` sheet."""

from dataclasses import replace

import numpy as np

from zsheet import limits
from zsheet.arrays import chunks, groups, take
from zsheet.calculators.transient_case import JUST_AFTER, Case, read_case
from zsheet.calculators.transient_tables import list_bounces, list_waveforms
from zsheet.calculators.waves import COARSE_POINTS, FINE_POINTS, integrate, overshoot_and_settling
from zsheet.figures import set_finite
from zsheet.rows import Rows
from zsheet_schemas import transients as cell


def solve_transient(rows: Rows) -> None:
    case = read_case(rows)
    alive = rows.alive
    rows, case = rows.surviving(), take(case, alive)
    numerical = (case.waves.tau > 0) & (case.waves.source != 0) & ~np.isnan(case.delay_s)
    points = numerical * np.where(case.waves.tau < 30, FINE_POINTS, COARSE_POINTS)
    for alike in groups(points, np.isinf(case.width), np.isinf(case.period)):
        count = int(points[alike[0]])
        for run in chunks(len(alike), 1, 8 if count else 2000):
            some = take(case, alike[run])
            _solve(rows.where(alike[run]), replace(some, waves=integrate(some.waves, count)) if count else some)


def _solve(rows: Rows, case: Case) -> None:
    waves = case.waves
    overshoot, settling = overshoot_and_settling(waves)
    # Nothing takes up an ideal source's waves if the load cannot; and into a short, its current grows for ever.
    never = (waves.source == -1) & ((np.abs(waves.edge * waves.final) == 1) | (waves.final == -1))
    rows.warn(
        never, cell.RG, "an ideal source into an open, a short or a pure reactance never settles; give it a resistance"
    )
    timed = ~np.isnan(case.delay_s) | (waves.tau == 0) | (waves.source == 0)
    unsettled = ~never & timed & np.isnan(settling)
    message = "can be followed accurately for only {trips:,.0f} round trips, and has not settled by then"
    rows.warn(unsettled, None, f"the step {message}; settling_s and overshoot_pct are blank", trips=waves.trips)
    rest_v = np.where(never, np.nan, case.launch_v * waves.incident_at_rest)
    volts, amperes = rest_v * (1 + waves.final), rest_v * (1 - waves.final) / case.z0
    pulsed, after = np.isfinite(case.width), np.where(np.isinf(case.period), 0, np.nan)
    for column, values in {
        cell.V_LAUNCH: case.launch_v,
        cell.GAMMA_SOURCE: waves.source,
        cell.GAMMA_LOAD: waves.final,
        cell.DELAY_USED: case.delay_s,
        cell.V_FINAL: np.where(pulsed, after * volts, volts),
        cell.I_FINAL: np.where(pulsed, after * amperes, amperes),
        cell.V_PLATEAU: np.where(pulsed, volts, np.nan),
        cell.I_PLATEAU: np.where(pulsed, amperes, np.nan),
        cell.OVERSHOOT: np.where(never | ~timed, np.nan, 100 * overshoot),
        cell.SETTLING: np.where(never, np.nan, settling * case.delay_s),
    }.items():
        set_finite(rows, column, values)

    volts, amperes = case.response(case.share, rows[cell.TIME] / case.delay_s + JUST_AFTER)
    rows.warn(
        rows.has(cell.TIME) & np.isnan(volts),
        cell.TIME,
        "is more pulses or round trips away than can be followed, so v_at_v and i_at_a are blank; use an earlier one",
    )
    set_finite(rows, cell.V_AT, np.where(rows.has(cell.TIME), volts, np.nan))
    set_finite(rows, cell.I_AT, np.where(rows.has(cell.TIME), amperes, np.nan))
    listed = rows.positions + rows.ledger.start < limits.TRANSIENTS_LISTED
    rows.note(~listed, f"Bounces and Waveforms have only the first {limits.TRANSIENTS_LISTED:,} rows")
    if listed.any():
        list_bounces(rows.where(listed), take(case, listed))
        drawn = listed & ~np.isnan(case.delay_s)
        list_waveforms(rows.where(drawn), take(case, drawn), settling[drawn])

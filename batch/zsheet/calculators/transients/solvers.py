"""The two ways in which a `transient` row is solved.

An instant edge on one line has a closed form, or is integrated at instants that crowd after each
arrival, so a spike is kept however short it is. A rise time or several lines need an even grid of
time. The grid cannot serve both: on an instant edge it smooths such a spike, and is far slower.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from zsheet.calculators.transients.case import TransientCase
from zsheet.core.arrays import Floats, Ints, groups, groups_of, pick, row_slices
from zsheet.core.formatting import format_rows
from zsheet.core.rows import Rows
from zsheet.messages import calculators as messages
from zsheet.rf import cascade
from zsheet.rf.transients import COARSE_POINTS, FINE_POINTS, integrate, overshoot_and_settling
from zsheet_schemas import transients as schema

# A load whose time constant is this many delays changes little in a round trip.
_SLOW_LOAD_DELAYS = 30
# How many instant edges are solved at once. An integrated row holds a large table.
_INTEGRATED_CHUNK_ROWS = 8
_CLOSED_FORM_CHUNK_ROWS = 2000

# On the grid, a reactive load gets so many samples in the longer of its time constant and the rise.
_SAMPLES_A_CHANGE = 200
# With fewer than these, its waveform is rough.
_FEWEST_SAMPLES_A_CHANGE = 40
# The grid may move a delay by this share of it in silence, and by at most this.
_NOTED_DELAY_ERROR = 1e-6
_MOST_DELAY_ERROR = 0.05
# The samples, of all lines and rows, that are held at once.
_CHUNK_SAMPLES = 1 << 21
_LEVELS_LISTED = 8
_TRIPS_LISTED = 4
# A change of level is listed if it is at least this share of the first.
_LEAST_CHANGE = 1e-3


class SolvedSteps(NamedTuple):
    """A chunk of rows that are all steps, all single pulses or all pulse trains, solved."""

    rows: Rows
    case: TransientCase
    # A fraction of the final value, and a time in delays. NaN where they are not known.
    overshoot: Floats
    settling: Floats


def solve_instant_edges(rows: Rows, case: TransientCase) -> Iterator[SolvedSteps]:
    """Yield chunks of rows that have one line and no rise time, solved."""
    for its_rows, its_case in with_instant_edges(rows, case):
        solved = SolvedSteps(its_rows, its_case, *overshoot_and_settling(its_case.waves))
        _warn_if_unsettled(solved, its_case.waves.trips)
        yield solved


def with_instant_edges(rows: Rows, case: TransientCase) -> Iterator[tuple[Rows, TransientCase]]:
    """Yield chunks of the rows, with their waves integrated where they have no closed form."""
    points = _integration_points(case)
    for alike in groups(points, np.isinf(case.width), np.isinf(case.period)):
        point_count = int(points[alike[0]])
        chunk_rows = _INTEGRATED_CHUNK_ROWS if point_count else _CLOSED_FORM_CHUNK_ROWS
        for chunk in row_slices(len(alike), work_per_row=1, budget=chunk_rows):
            some = case.where(alike[chunk])
            if point_count:
                some = replace(some, waves=integrate(some.waves, point_count))
            yield rows.where(alike[chunk]), some


def _integration_points(case: TransientCase) -> Ints:
    """Return the instants in a round trip at which to integrate each row; 0 for a closed form."""
    waves = case.waves
    is_integrated = (waves.tau > 0) & (waves.source != 0) & ~np.isnan(case.delay_s)
    points = np.where(waves.tau < _SLOW_LOAD_DELAYS, FINE_POINTS, COARSE_POINTS)
    return np.where(is_integrated, points, 0)


def _warn_if_unsettled(solved: SolvedSteps, trips: Floats | float | None) -> None:
    """Warn the rows that would settle, but not in the round trips for which they are followed."""
    case = solved.case
    is_unsettled = ~case.waves.never_settles & case.has_shape & np.isnan(solved.settling)
    solved.rows.report(is_unsettled, None, messages.NOT_SETTLED(trips=trips))


def solve_on_grid(rows: Rows, case: TransientCase) -> Iterator[SolvedSteps]:
    """Yield chunks of rows that have a rise time or several lines, solved."""
    for alike in groups(case.line_count, np.isinf(case.width), np.isinf(case.period)):
        count = case.line_count[alike[0]]
        samples = _grid(rows.where(alike), case.where(alike), count)
        alive = np.flatnonzero(rows.alive[alike])
        for same in groups_of(len(alive), *samples[:, alive]):
            shared = samples[:, alive[same[0]]]
            work = count * cascade.most_samples(shared)
            for chunk in row_slices(len(same), work, _CHUNK_SAMPLES):
                index = alike[alive[same[chunk]]]
                yield _follow(rows.where(index), case.where(index), shared)


def _grid(rows: Rows, case: TransientCase, count: int) -> Ints:
    """Return each line's delay in samples. Axes: line, row."""
    shares = case.line_share[:count]
    samples = cascade.whole_samples(shares) if count > 1 else np.ones(shares.shape, np.intp)
    total = samples.sum(axis=0)
    error = np.abs(samples / total / shares - 1).max(axis=0)
    message = messages.LINE_TOO_SHORT
    rows.report((error > _MOST_DELAY_ERROR) | (shares.min(axis=0) < 1e-3), schema.LINES, message)
    rows.report(error > _NOTED_DELAY_ERROR, None, messages.DELAYS_ROUNDED(percent=100 * error))

    change = np.where(case.ends.tau > 0, np.maximum(case.ends.tau, case.rise), np.inf)
    wanted = np.ceil(np.log2(np.maximum(_SAMPLES_A_CHANGE / (change * total), 1)))
    most = np.floor(np.log2(cascade.MOST_SAMPLES_A_DELAY / total))
    samples = samples * 2 ** np.minimum(wanted, most).astype(np.intp)
    total = samples.sum(axis=0)
    is_rough = change * total < _FEWEST_SAMPLES_A_CHANGE
    rows.report(is_rough, schema.RISE_TIME, messages.EDGES_SMOOTHED(seconds=case.delay_s / total))
    return np.asarray(samples)


def _follow(rows: Rows, case: TransientCase, samples: Ints) -> SolvedSteps:
    waves = case.waves
    final = np.where(waves.never_settles, np.nan, waves.final_values)
    impedances = case.line_ohm[: len(samples)] / case.z0
    followed = cascade.follow(samples, impedances, case.ends, case.rise, final)
    figures = followed.overshoot_and_settling(waves.sign_watched < 0)
    solved = SolvedSteps(rows, replace(case, followed=followed), *figures)
    _warn_if_unsettled(solved, cascade.most_samples(samples) / (2 * samples.sum()))
    if len(samples) > 1 and (case.ends.tau == 0).any():
        _write_input_levels(rows, case, samples, impedances)
    return solved


def _write_input_levels(rows: Rows, case: TransientCase, samples: Ints, impedances: Floats) -> None:
    """Write the first levels at the input, as a reflectometer would show them."""
    total = samples.sum()
    junctions = cascade.junction_reflections(impedances)
    count = 2 * _TRIPS_LISTED * total
    levels = cascade.input_levels(samples, junctions, case.ends.source, case.ends.final, count)
    is_change = np.abs(np.diff(levels, axis=0, prepend=0)) >= _LEAST_CHANGE
    numbers = np.cumsum(is_change, axis=0)
    text = np.full(len(rows), "", dtype=object)
    for number in range(1, min(numbers.max(), _LEVELS_LISTED) + 1):
        sample = (numbers >= number).argmax(axis=0)
        fields = {
            "time": sample / total * case.delay_s,
            "volts": (pick(levels, sample) * case.launch_v).round(9) + 0.0,
        }
        separator = "; " if number > 1 else ""
        template = separator + "{time:s}: {volts:.6g} V"
        text = text + np.where(numbers[-1] >= number, format_rows(template, len(rows), fields), "")
    rows.set(schema.INPUT_LEVELS, text, where=case.ends.tau == 0)

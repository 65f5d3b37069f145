"""A reflectometer's trace of several steps, peeled into the impedances along the line."""

from typing import NamedTuple

import numpy as np

from zsheet.calculators.checks import require, warn_if_overridden
from zsheet.core.arrays import Floats, Ints, Mask, finite, groups, groups_of, pick
from zsheet.core.formatting import format_value
from zsheet.core.lists import read_levels
from zsheet.core.rows import Rows, read_each_text
from zsheet.core.wording import first_that_applies
from zsheet.messages import calculators as messages
from zsheet.rf import tdr as formulas
from zsheet.rf.cascade import whole_samples
from zsheet_schemas import lines
from zsheet_schemas import transients as schema


class FirstEcho(NamedTuple):
    """Each row's first discontinuity, as if it had been typed alone."""

    round_trip_s: Floats
    v0: Floats
    dv: Floats


def solve_traces(rows: Rows, z0: Floats, velocity_factor: Floats) -> FirstEcho:
    """Write each discontinuity that `levels` shows, and return the first."""
    require(rows, lines.Z0, by=[schema.LEVELS], lacks=np.isnan(z0))
    times_s, volts = _read_traces(rows)
    first = FirstEcho(*np.full((3, len(rows)), np.nan))
    counts = np.where(rows.alive, (~np.isnan(volts)).sum(axis=0), 0)
    for alike in groups(counts):
        count = counts[alike[0]]
        if not count:
            continue
        theirs = rows.where(alike)
        own_s = times_s[:count, alike]
        own_v = volts[:count, alike]
        gammas = _peel(theirs, own_s, own_v / own_v[0], z0[alike])
        _write_steps(theirs, gammas, own_s[1:], z0[alike], velocity_factor[alike])
        first_level = (gammas != 0).argmax(axis=0) + 1
        first.round_trip_s[alike] = pick(own_s, first_level)
        first.v0[alike] = own_v[0]
        first.dv[alike] = pick(own_v, first_level) - own_v[0]
    return first


def _read_traces(rows: Rows) -> tuple[Floats, Floats]:
    """Return the times from the first level, and the levels, padded with NaN. Axes: level, row."""
    read, which = read_each_text(rows, schema.LEVELS, rows[schema.LEVELS], read_levels)
    traces = [np.ones((2, 1)) if each is None else np.array(each) for each in read]
    padded = np.full((2, max(each.shape[1] for each in traces), len(traces)), np.nan)
    for index, each in enumerate(traces):
        padded[:, : each.shape[1], index] = each
    times_s, volts = padded[..., which]

    is_timed = ~np.isnan(times_s[0])
    rows.report(~is_timed & ~rows.has(schema.ROUND_TRIP), schema.LEVELS, messages.LEVELS_NEED_TIMES)
    has_both = is_timed & rows.typed(schema.ROUND_TRIP)
    warn_if_overridden(rows, schema.ROUND_TRIP, schema.LEVELS, where=has_both)
    rows.report(times_s[0] > 0, schema.LEVELS, messages.LEVELS_START_LATE)
    evenly = np.arange(len(volts))[:, np.newaxis] * rows[schema.ROUND_TRIP]
    times_s = np.where(is_timed, times_s - times_s[0], evenly)
    goes_back = np.asarray((np.diff(times_s, axis=0) <= 0).any(axis=0))
    rows.report(goes_back, schema.LEVELS, messages.LEVELS_OUT_OF_ORDER)
    rows.report(volts[0] == 0, schema.LEVELS, messages.LEVELS_START_AT_ZERO)
    return times_s, volts


def _peel(rows: Rows, times_s: Floats, levels: Floats, z0: Floats) -> Floats:
    """Return the reflection behind each level but the first; 0 where it is only an echo's echo."""
    rg = rows.get(schema.TDR_RG, z0)
    samples: Ints = whole_samples(np.diff(times_s, axis=0) / times_s[-1])
    gammas = np.empty(samples.shape)
    for alike in groups_of(len(rows), *samples):
        source = ((rg - z0) / (rg + z0))[alike]
        gammas[:, alike] = formulas.peel(samples[:, alike[0]], levels[1:, alike], source)
    is_beyond: Mask = np.abs(gammas) > formulas.HIGHEST_READING
    message = messages.LEVEL_TOO_LARGE(number=is_beyond.argmax(axis=0) + 2)
    rows.report(np.asarray(is_beyond.any(axis=0)), schema.LEVELS, message)
    return gammas.clip(-1, 1)


def _write_steps(
    rows: Rows, gammas: Floats, times_s: Floats, z0: Floats, velocity_factor: Floats
) -> None:
    """Write each discontinuity's figures. The reflections and times have the axes level, row."""
    ohms = z0 * np.cumprod(formulas.load_ohm(gammas, np.ones_like(z0)), axis=0)
    distances_m = velocity_factor * formulas.distance_in_air_m(times_s)
    figures = {schema.STEP_OHM: ohms, schema.STEP_M: distances_m, schema.STEP_S: times_s}
    is_step = gammas != 0
    numbers = np.cumsum(is_step, axis=0)
    for number in range(1, numbers.max(initial=0) + 1):
        has_step = numbers[-1] >= number
        level = (numbers >= number).argmax(axis=0)
        for family, values in figures.items():
            rows.set(family.member(number), finite(pick(values, level)), where=has_step)

    profile = format_value(z0, "4Ω")
    for gamma, ohm, metres, seconds in zip(gammas, ohms, distances_m, times_s, strict=True):
        ends = first_that_applies((gamma == 1, messages.OPEN), (gamma == -1, messages.SHORT))
        impedance = np.where(np.abs(gamma) == 1, rows.text_of(ends), format_value(ohm, "4Ω"))
        start = np.where(np.isnan(metres), format_value(seconds, "4s"), format_value(metres, "4m"))
        section = rows.text_of(messages.NEXT_SECTION(impedance=impedance, start=start))
        profile = profile + np.where(gamma != 0, section, "")
    rows.set(schema.PROFILE, profile)
    echoes = (~is_step).sum(axis=0)
    rows.report(echoes > 0, None, messages.LEVELS_ARE_ECHOES(count=echoes))

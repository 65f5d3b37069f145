"""The `resonator` sheet: a resonant length of line, from its frequency or its length."""

import numpy as np

from zsheet.calculators.line_model import constants_at, read_length, read_line, require_velocity
from zsheet.cells.lines import warn_of_low_frequency
from zsheet.core.arrays import Floats
from zsheet.core.rows import Rows, set_finite
from zsheet.messages import calculators as messages
from zsheet.rf import resonator as formulas
from zsheet.rf.lossy_line import LineConstants
from zsheet_schemas import lines as schema

# Below this, the low-loss formulas are rough.
_LOWEST_Q = 10
# How far from a whole mode number a typed length and frequency may be.
_MODE_TOLERANCE = 0.01
# The velocity may depend on the frequency, a little, so a frequency is found in this many passes.
_PASSES = 12
_FEEDS_LISTED = 10
# A position this share of the length beyond the end is the end, typed to four digits.
_AT_THE_END = 1e-3


def solve_resonator(rows: Rows) -> None:
    """Write the results of a `resonator` sheet's rows."""
    named = read_line(rows)
    hertz = rows[schema.FREQUENCY]
    typed_m, typed_wl = read_length(rows)
    message = messages.NEEDS_FREQUENCY_OR_LENGTH
    rows.report(np.isnan(hertz) & ~(typed_m > 0), schema.FREQUENCY, message)
    warn_of_low_frequency(rows, hertz)
    line = constants_at(rows, named, hertz)
    require_velocity(rows, line)

    given_wl = np.where(typed_m > 0, typed_m * hertz / line.velocity_m_s, typed_wl)
    length_wl = _resonant_length_wl(rows, np.where(rows.has(schema.LENGTH), given_wl, np.nan))
    for _ in range(_PASSES):
        hertz = rows.get(schema.FREQUENCY, length_wl * line.velocity_m_s / typed_m)
        line = constants_at(rows, named, hertz)
    _write_resonance(rows, line, hertz, length_wl)


def _resonant_length_wl(rows: Rows, given_wl: Floats) -> Floats:
    """Return the length of the typed mode, else of the mode nearest `given_wl`, else of mode 1."""
    ends_differ = rows[schema.RESONATOR_ENDS] == "short-open"
    given_mode = formulas.mode_of_length(given_wl, ends_differ)
    nearest_mode = np.nan_to_num(np.maximum(given_mode.round(), 1), nan=1)
    mode = rows.get(schema.MODE, nearest_mode)
    length_wl = formulas.resonant_length_wl(mode, ends_differ)
    disagrees = np.abs(given_mode - mode) > _MODE_TOLERANCE
    message = messages.NOT_RESONANT(given=given_wl, mode=mode, needed=length_wl)
    rows.report(disagrees, schema.LENGTH, message)
    message = messages.MODE_FOUND(mode=mode)
    rows.report(~np.isnan(given_mode) & ~rows.has(schema.MODE), None, message)
    return length_wl


def _write_resonance(rows: Rows, line: LineConstants, hertz: Floats, length_wl: Floats) -> None:
    wavelength_m = line.velocity_m_s / hertz
    q = formulas.unloaded_q(line.loss_np_per_m, wavelength_m)
    feed_ohm = formulas.feed_ohm(line.z0.real, line.loss_np_per_m, length_wl, wavelength_m)
    # The voltage is highest at an open end, and a quarter wave from a shorted one.
    feed_m = np.where(rows[schema.RESONATOR_ENDS] == "open-open", 0, wavelength_m / 4)

    rows.report(np.isinf(q), schema.LOSS, messages.INFINITE_Q)
    rows.report(q < _LOWEST_Q, None, messages.LOW_Q(q=q, least=_LOWEST_Q))

    set_finite(rows, schema.LENGTH_M, length_wl * wavelength_m)
    set_finite(rows, schema.LENGTH_WL, length_wl)
    set_finite(rows, schema.RESONANCE, hertz)
    set_finite(rows, schema.FEED, feed_m)
    set_finite(rows, schema.Q_UNLOADED, q)
    set_finite(rows, schema.RIN, feed_ohm)
    set_finite(rows, schema.BANDWIDTH, hertz / q)
    set_finite(rows, schema.DRIVE_POWER, formulas.drive_watts(rows[schema.V0], feed_ohm))
    set_finite(rows, schema.VELOCITY_FACTOR, line.velocity_factor)
    energy_j = formulas.stored_joules(rows[schema.V0], line.z0.real, length_wl, hertz)
    set_finite(rows, schema.STORED_ENERGY, energy_j)

    resonator = formulas.Resonator(
        line.z0,
        line.loss_np_per_m * wavelength_m,
        length_wl,
        feed_wl=np.where(feed_m == 0, 0, 0.25),
        is_far_end_open=rows[schema.RESONATOR_ENDS] != "short-short",
    )
    _write_exact_figures(rows, resonator, hertz)
    _write_along_the_line(rows, resonator, wavelength_m)


def _write_exact_figures(rows: Rows, resonator: formulas.Resonator, hertz: Floats) -> None:
    is_lossy = resonator.np_per_wavelength > 0
    ohm = np.where(is_lossy, 1 / resonator.feed_siemens().real, np.inf)
    width = np.where(is_lossy, resonator.half_power_width(), 0)
    set_finite(rows, schema.EXACT_RIN, ohm)
    set_finite(rows, schema.EXACT_DRIVE_POWER, formulas.drive_watts(rows[schema.V0], ohm))
    set_finite(rows, schema.EXACT_BANDWIDTH, width * hertz)
    set_finite(rows, schema.EXACT_Q, 1 / width)
    rows.report(width * _LOWEST_Q > 1, None, messages.EXACT_Q(q=1 / width, ohm=ohm))


def _write_along_the_line(rows: Rows, resonator: formulas.Resonator, wavelength_m: Floats) -> None:
    """Write the feed points, and the voltage and current at `position`."""
    for index in range(_FEEDS_LISTED):
        feed_wl = resonator.feed_wl + index / 2
        is_on_line = (feed_wl <= resonator.length_wl) & rows.alive
        rows.set(schema.FEEDS.member(index + 1), feed_wl * wavelength_m, where=is_on_line)

    length_wl = resonator.length_wl
    position = rows[schema.POSITION]
    position_wl = position.real / wavelength_m + position.imag
    is_on_line = (position_wl >= 0) & (position_wl <= length_wl * (1 + _AT_THE_END))
    message = messages.OFF_THE_RESONATOR(metres=length_wl * wavelength_m, waves=length_wl)
    rows.report(rows.has(schema.POSITION) & ~is_on_line, schema.POSITION, message)
    volts, amperes = resonator.standing_wave(np.minimum(position_wl, length_wl))
    rows.set(schema.V_AT, rows.get(schema.V0, 1) * volts, where=is_on_line)
    rows.set(schema.I_AT, rows.get(schema.V0, 1) * amperes, where=is_on_line)

"""The `line` sheet: a terminated line, from any two of its load, length and input impedance."""

from dataclasses import dataclass

import numpy as np

from zsheet.calculators.line_load import compare_standing_wave, read_load
from zsheet.calculators.line_model import (
    constants_at,
    length_in_wavelengths,
    read_line,
    require_wavelength,
)
from zsheet.cells.lines import warn_of_low_frequency
from zsheet.cells.loads import load_in_any_form
from zsheet.core.arrays import Complexes, Floats, Mask, finite
from zsheet.core.constants import DB_PER_NP, LIGHT_M_PER_S
from zsheet.core.formatting import round_up
from zsheet.core.rows import Rows, set_complex, set_finite
from zsheet.messages import calculators as messages
from zsheet.rf import lossy_line as formulas
from zsheet.rf.lines import extremes_of_reflection
from zsheet.rf.lossy_line import LineConstants
from zsheet_schemas import lines as schema

# Two reflections this close are the same reading.
_SAME_READING = 0.005
# How far a stub's reactance may be from the wanted one, as a fraction of it.
_REACTANCE_TOLERANCE = 0.02
_SAME_WAVELENGTH = 0.02
# A relative error this small is only rounding.
_ROUNDING = 1e-9
# A load that would have to reflect this much is hidden by the line's loss.
_MOST_REFLECTION = 1e9
# A reflection this small makes no standing wave.
_MATCHED = 1e-12
# Rounded figures may give a line as little as this fraction of the loss that its Z0 needs.
_LOSS_ALLOWANCE = 0.9
# The voltage near the input is noted where it is this many times the first maximum.
_NOTABLY_HIGHER = 1.01


@dataclass(frozen=True)
class _TerminatedLine:
    """Each row's line, with its length and both its ends known. Impedances are in ohms."""

    z0: Complexes
    wavelength_m: Floats
    # γλ, in nepers + j radians.
    per_wavelength: Complexes
    length_wl: Floats
    load: Complexes
    load_gamma: Complexes
    input_gamma: Complexes


def solve_line(rows: Rows) -> None:
    """Write the results of a `line` sheet's rows."""
    hertz = rows[schema.FREQUENCY]
    named = read_line(rows)
    warn_of_low_frequency(rows, hertz)
    constants = constants_at(rows, named, hertz)
    rows.set(schema.VELOCITY_FACTOR, constants.velocity_factor)
    set_complex(rows, schema.LINE_IMPEDANCE, constants.z0)
    rows, constants = _with_typed_wavelength(rows, constants)
    ends = (schema.RL, schema.ZIN, schema.LENGTH, schema.FIRST_MINIMUM, *schema.OTHER_LOADS)
    # A line that is given by its size may be asked only for its impedance.
    is_terminated = rows.has(*ends) | ~rows.has(*schema.SIZES)
    _solve_terminated(rows.where(is_terminated), _some(constants, is_terminated))


def _with_typed_wavelength(rows: Rows, line: LineConstants) -> tuple[Rows, LineConstants]:
    """Return the rows and their line with a frequency and a velocity that make `wavelength`."""
    typed_m = rows[schema.WAVELENGTH]
    hertz = rows[schema.FREQUENCY]
    is_known = ~np.isnan(line.velocity_m_s / hertz)
    differs = np.abs(typed_m * hertz / line.velocity_m_s - 1) > _SAME_WAVELENGTH
    message = messages.WAVELENGTH_DISAGREES(metres=line.velocity_m_s / hertz)
    rows.report(differs, schema.WAVELENGTH, message)
    is_used = (typed_m > 0) & ~is_known & (line.loss_np_per_m == 0)
    hertz = np.where(is_used & np.isnan(hertz), LIGHT_M_PER_S / typed_m, hertz)
    velocity_m_s = np.where(is_used, typed_m * hertz, line.velocity_m_s)
    return rows.with_inputs({schema.FREQUENCY: hertz}), line._replace(velocity_m_s=velocity_m_s)


def _some(constants: LineConstants, where: Mask) -> LineConstants:
    return LineConstants(*(each[where] for each in constants))


def _solve_terminated(rows: Rows, constants: LineConstants) -> None:
    load = rows[schema.RL]
    needs_load = ~rows.has(schema.RL) & ~(rows.has(schema.ZIN) & rows.has(schema.LENGTH))
    load[needs_load] = read_load(rows.where(needs_load), _some(constants, needs_load))
    rows = rows.with_inputs({schema.RL: load})
    rows.report(needs_load & np.isnan(load), schema.RL, messages.NEEDS_TWO_OF_THREE)
    require_wavelength(rows, constants)
    line = _terminate(rows, constants)
    load_in_any_form(rows.where(~needs_load), line.load[~needs_load], line.z0[~needs_load])
    compare_standing_wave(rows, line.load_gamma, line.input_gamma)
    zin = formulas.normalised_impedance(line.input_gamma) * line.z0
    _check_passive(rows, line, zin)
    _warn_of_missed_reactance(rows, zin)

    rows.set(schema.LENGTH_WL, line.length_wl)
    rows.set(schema.LENGTH_M, line.length_wl * line.wavelength_m)
    _write_reflections(rows, line)
    _write_impedances(rows, line)
    _write_losses(rows, line)
    _write_standing_wave(rows, line)


def _seeks_length(rows: Rows) -> Mask:
    return rows.has(schema.ZIN) & ~rows.has(schema.LENGTH)


def _terminate(rows: Rows, constants: LineConstants) -> _TerminatedLine:
    """Return the line with whichever of its load, length and input the row left out."""
    has_load = rows.has(schema.RL)
    has_length = rows.has(schema.LENGTH)
    z0 = constants.z0
    wavelength_m = constants.velocity_m_s / rows[schema.FREQUENCY]
    per_wavelength = formulas.propagation_per_wavelength(constants.loss_np_per_m, wavelength_m)
    typed_load_gamma = formulas.reflection(rows[schema.RL], z0)
    typed_input_gamma = formulas.reflection(rows[schema.ZIN], z0)

    given_wl = length_in_wavelengths(rows, wavelength_m)
    found_wl = _find_length(rows, typed_load_gamma, typed_input_gamma, per_wavelength)
    length_wl = np.select([has_length, _seeks_length(rows)], [given_wl, found_wl], 0)
    rows.report(~rows.has(schema.LENGTH, schema.ZIN), None, messages.NO_LENGTH)

    round_trip = formulas.round_trip(per_wavelength, length_wl)
    load_gamma = np.where(has_load, typed_load_gamma, typed_input_gamma / round_trip)
    load = np.where(has_load, rows[schema.RL], formulas.normalised_impedance(load_gamma) * z0)
    is_hidden = ~has_load & ~(np.abs(load_gamma) < _MOST_REFLECTION)
    rows.report(is_hidden | _is_active(load), schema.ZIN, messages.NO_PASSIVE_LOAD)

    input_gamma = load_gamma * round_trip
    disagrees = np.abs(input_gamma - typed_input_gamma) > _SAME_READING
    rows.report(has_load & has_length & disagrees, schema.ZIN, messages.ZIN_DISAGREES)
    return _TerminatedLine(
        z0, wavelength_m, per_wavelength, length_wl, load, load_gamma, input_gamma
    )


def _is_active(impedance: Complexes) -> Mask:
    """Return where the resistance is negative by more than rounding."""
    return np.asarray(impedance.real < -_ROUNDING * np.abs(impedance))


def _has_no_resistance(impedance: Complexes) -> Mask:
    """Return where it is an open, a short or a pure reactance."""
    return np.asarray(np.isinf(impedance) | (impedance.real == 0))


def _find_length(
    rows: Rows, load_gamma: Complexes, wanted: Complexes, per_wavelength: Complexes
) -> Floats:
    """Return the fewest wavelengths that turn the load's reflection into the wanted one.

    A lossy line may need half waves more, to shrink it. A stub is cut for the angle alone.
    """
    turned_wl = formulas.length_to_turn(load_gamma, wanted)
    most = np.abs(wanted) + _SAME_READING
    length_wl = formulas.length_to_shrink(load_gamma, most, per_wavelength, turned_wl)
    reached = formulas.round_trip(per_wavelength, length_wl) * load_gamma
    misses = _seeks_length(rows) & ~(np.abs(reached - wanted) <= _SAME_READING)
    is_stub = _has_no_resistance(rows[schema.RL]) & _has_no_resistance(rows[schema.ZIN])
    rows.report(misses & is_stub, None, messages.STUB_HAS_RESISTANCE)
    message = messages.NO_LENGTH_GIVES_ZIN(wanted=np.abs(wanted), own=np.abs(load_gamma))
    rows.report(misses & ~is_stub, schema.ZIN, message)
    return np.where(is_stub, turned_wl, length_wl)


def _check_passive(rows: Rows, line: _TerminatedLine, zin: Complexes) -> None:
    """Fail the rows whose line has too little loss for its complex Z0, and so would amplify."""
    least_ratio = formulas.least_loss_ratio(line.z0)
    own_ratio = line.per_wavelength.real / line.per_wavelength.imag
    is_far_short = own_ratio < _LOSS_ALLOWANCE * least_ratio
    shows_gain = (own_ratio < least_ratio) & _is_active(zin)
    least_db = round_up(2 * np.pi * least_ratio * DB_PER_NP)
    amplifies = (is_far_short | shows_gain) & (line.length_wl > 0)
    rows.report(amplifies, schema.Z0, messages.Z0_NEEDS_LOSS(least_db=least_db))


def _warn_of_missed_reactance(rows: Rows, zin: Complexes) -> None:
    """Warn where a lossy stub, cut for the angle of its reflection, misses the wanted reactance."""
    wanted = rows[schema.ZIN]
    seeks_reactance = _seeks_length(rows) & (wanted.real == 0) & (wanted.imag != 0)
    misses = np.abs(zin.imag / wanted.imag - 1) > _REACTANCE_TOLERANCE
    rows.report(seeks_reactance & misses, schema.ZIN, messages.STUB_MISSES(zin=zin))


def _angle_deg(gamma: Complexes) -> Floats:
    # Adding 0 turns -0.0 into 0.0, so that a short is at 180° and not at -180°.
    return np.asarray(np.angle(gamma + 0.0j, deg=True))


def _write_reflections(rows: Rows, line: _TerminatedLine) -> None:
    rows.set(schema.GAMMA_MAG, np.abs(line.load_gamma))
    rows.set(schema.GAMMA_DEG, _angle_deg(line.load_gamma))
    rows.set(schema.VSWR, formulas.vswr(line.load_gamma))
    rows.set(schema.GAMMA_IN_MAG, np.abs(line.input_gamma))
    rows.set(schema.GAMMA_IN_DEG, _angle_deg(line.input_gamma))
    rows.set(schema.VSWR_IN, formulas.vswr(line.input_gamma))
    rows.set(schema.RETURN_LOSS, formulas.return_loss_db(line.load_gamma))
    set_finite(rows, schema.MISMATCH_LOSS, formulas.mismatch_loss_db(line.load_gamma))
    rows.report(np.abs(line.load_gamma) > 1 + _ROUNDING, None, messages.NO_VSWR)


def _write_impedances(rows: Rows, line: _TerminatedLine) -> None:
    impedance = formulas.normalised_impedance(line.input_gamma)
    admittance = formulas.normalised_impedance(-line.input_gamma)
    set_complex(rows, schema.LOAD_IMPEDANCE, line.load)
    set_complex(rows, schema.NORMALISED_IMPEDANCE, impedance)
    set_complex(rows, schema.NORMALISED_ADMITTANCE, admittance)
    set_complex(rows, schema.INPUT_IMPEDANCE, impedance * line.z0)
    set_complex(rows, schema.INPUT_ADMITTANCE, admittance / line.z0)
    rows.report(np.isinf(impedance), None, messages.INPUT_IS_OPEN)
    rows.report(np.isinf(admittance), None, messages.INPUT_IS_SHORT)


def _write_losses(rows: Rows, line: _TerminatedLine) -> None:
    propagation = line.per_wavelength * line.length_wl
    rows.set(schema.MATCHED_LOSS, propagation.real * DB_PER_NP)
    set_finite(rows, schema.TOTAL_LOSS, formulas.total_loss_db(line.z0, propagation, line.load))


def _write_standing_wave(rows: Rows, line: _TerminatedLine) -> None:
    to_maximum_wl, to_minimum_wl = extremes_of_reflection(line.load_gamma)
    stands = np.abs(line.load_gamma) > _MATCHED
    rows.set(schema.VMAX_WL, to_maximum_wl, where=stands)
    rows.set(schema.VMIN_WL, to_minimum_wl, where=stands)
    rows.set(schema.VMAX_M, to_maximum_wl * line.wavelength_m, where=stands)
    rows.set(schema.VMIN_M, to_minimum_wl * line.wavelength_m, where=stands)

    forward_v = formulas.forward_volts(rows[schema.POWER], line.z0)
    maximum_v = _volts_at(line, forward_v, to_maximum_wl)
    rows.set(schema.VMAX_V, maximum_v)
    rows.set(schema.VMIN_V, _volts_at(line, forward_v, to_minimum_wl))

    envelope_v = formulas.envelope_volts_at_input(
        forward_v, line.load_gamma, line.per_wavelength, line.length_wl
    )
    is_lossy = line.per_wavelength.real > 0
    is_higher = envelope_v > _NOTABLY_HIGHER * np.nan_to_num(maximum_v)
    rows.report(is_lossy & is_higher, None, messages.HIGHER_NEAR_INPUT(volts=round_up(envelope_v)))


def _volts_at(line: _TerminatedLine, forward_v: Floats, distance_wl: Floats) -> Floats:
    """Return the RMS voltage at a distance from the load, or NaN beyond a lossy line's input."""
    volts = formulas.standing_volts(
        forward_v, line.load_gamma, line.per_wavelength, line.length_wl, distance_wl
    )
    # A lossy line cannot be imagined longer: the wave would have to grow towards the generator.
    is_lossless = line.per_wavelength.real == 0
    is_matched = np.abs(line.load_gamma) <= _MATCHED
    is_known = (distance_wl <= line.length_wl) | is_lossless | is_matched
    return finite(np.where(is_known, volts, np.nan))

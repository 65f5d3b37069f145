"""The `tdr` sheet: the distance to a fault and its resistance, from a reflectometer's reading."""

from functools import partial

import numpy as np

from zsheet.calculators.checks import require, warn_if_overridden
from zsheet.calculators.line_model import constants_for_steps, read_line
from zsheet.calculators.tdr_trace import solve_traces
from zsheet.core.arrays import Floats, Texts
from zsheet.core.formatting import format_rows
from zsheet.core.rows import Rows, set_finite
from zsheet.messages import calculators as messages
from zsheet.rf import tdr as formulas
from zsheet.rf.lossy_line import LineConstants
from zsheet_schemas import lines
from zsheet_schemas import transients as schema
from zsheet_schemas.column import Real

# A reflection of at least this size is called an open or a short.
_OPEN_OR_SHORT = 0.95
# An error of reading may make a velocity factor as large as this.
_HIGHEST_FACTOR = 1 + 1e-3
# A reflection between these two sizes is total, but for rounding.
_JUST_BELOW_TOTAL = 1 - 1e-12
_JUST_ABOVE_TOTAL = 1 + 1e-9
# A round trip to further than this was probably typed without its unit.
_FURTHEST_M = 1e7
# A second Z0 that fits the reading is pointed out if it is below this many times the first.
_PLAUSIBLE_RATIO = 10


def solve_tdr(rows: Rows) -> None:
    """Write the results of a `tdr` sheet's rows."""
    line = constants_for_steps(rows, read_line(rows, needs_z0=False))
    rows = _with_first_of_levels(rows, line)
    has_echo = rows.has(schema.DV)
    rows.report(~rows.has(schema.ROUND_TRIP) & ~has_echo, schema.ROUND_TRIP, messages.NEEDS_READING)
    require(rows, schema.V0, by=[schema.DV])
    rows.report(np.abs(line.z0.imag) > 0, lines.Z0, messages.NOT_RESISTIVE)
    _write_distance(rows, line.velocity_factor)
    _write_load(rows.where(has_echo), line.z0.real[has_echo])


def _with_first_of_levels(rows: Rows, line: LineConstants) -> Rows:
    """Solve the rows that have `levels`, and return the rows with the first echo of those."""
    warn_if_overridden(rows, schema.LEVELS, schema.DV)
    is_trace = rows.has(schema.LEVELS) & ~rows.has(schema.DV)
    if not is_trace.any():
        return rows
    first = solve_traces(
        rows.where(is_trace), line.z0.real[is_trace], line.velocity_factor[is_trace]
    )
    inputs = {column: rows[column] for column in (schema.ROUND_TRIP, schema.V0, schema.DV)}
    for values, found in zip(inputs.values(), first, strict=True):
        values[is_trace] = found
    return rows.with_inputs(inputs)


def _write_distance(rows: Rows, known_factor: Floats) -> None:
    """Write the distance to the echo, by the line's velocity factor or else the measured one."""
    round_trip_s = rows[schema.ROUND_TRIP]
    in_air_m = formulas.distance_in_air_m(round_trip_s)
    measured_factor = rows[schema.KNOWN_LENGTH] / in_air_m
    factor = np.where(np.isnan(known_factor), measured_factor, known_factor)
    distance_m = factor * in_air_m

    lacks_factor = rows.has(schema.ROUND_TRIP) & np.isnan(factor)
    # A row with dV still has its load to show, so it is only warned.
    rows.report(lacks_factor & ~rows.has(schema.DV), lines.VF, messages.DISTANCE_NEEDS_VF)
    rows.report(lacks_factor & ~rows.has(schema.LEVELS), lines.VF, messages.NO_DISTANCE)
    message = messages.LENGTH_TOO_LONG(most=in_air_m)
    rows.report(measured_factor > _HIGHEST_FACTOR, schema.KNOWN_LENGTH, message)
    message = messages.MEASURED_VF(measured=measured_factor)
    rows.report(~np.isnan(known_factor * measured_factor), None, message)
    is_too_far = in_air_m > _FURTHEST_M
    message = messages.ROUND_TRIP_VERY_LONG(seconds=round_trip_s, metres=distance_m)
    rows.report(is_too_far, schema.ROUND_TRIP, message)
    rows.set(schema.DISTANCE, distance_m)
    rows.set(lines.VELOCITY_FACTOR, factor)


def _write_load(rows: Rows, given_z0: Floats) -> None:
    """Write what the echo says of the load, and of the line's impedance if the load is known."""
    step = rows[schema.DV] / rows[schema.V0]
    warn_if_overridden(rows, schema.KNOWN_LOAD, lines.Z0)
    seeks_z0 = rows.has(schema.KNOWN_LOAD) & ~rows.has(lines.Z0)
    z0 = given_z0.copy()
    z0[seeks_z0] = _find_z0(rows.where(seeks_z0), step[seeks_z0])

    gamma = _find_reflection(rows, schema.DV, z0)
    rows.set(schema.LINE_Z0, z0)
    decays = rows.has(schema.DV_FINAL) & (rows[schema.DV_FINAL] != rows[schema.DV])
    rows.report(~decays & rows.typed(schema.TIME_CONSTANT), schema.TIME_CONSTANT, messages.NO_DECAY)
    if decays.any():
        _write_reactive_fault(rows.where(decays), gamma[decays], z0[decays])
    _write_resistive_fault(rows.where(~decays), gamma[~decays], z0[~decays])


def _write_resistive_fault(rows: Rows, gamma: Floats, z0: Floats) -> None:
    rows.set(schema.GAMMA_LOAD, gamma)
    set_finite(rows, schema.LOAD_OHM, formulas.load_ohm(gamma, z0))
    rows.set(schema.FAULT, _name_fault(gamma))


def _write_reactive_fault(rows: Rows, edge: Floats, z0: Floats) -> None:
    """Write the resistors and the inductor or capacitor whose echo decays as the row says."""
    require(rows, lines.Z0, by=[schema.DV_FINAL], lacks=np.isnan(z0))
    require(rows, schema.TIME_CONSTANT, by=[schema.DV_FINAL])
    is_mismatched = np.abs(rows[schema.TDR_RG] / z0 - 1) > formulas.LEAST_FAULT
    rows.report(is_mismatched, schema.TDR_RG, messages.ECHO_REFLECTED)
    final = _find_reflection(rows, schema.DV_FINAL, z0)
    series_ohm, across_ohm, part = formulas.reactive_fault(
        edge, final, rows[schema.TIME_CONSTANT], z0
    )
    message = messages.DECAY_TOO_SMALL
    rows.report(~((part > 0) & np.isfinite(part + series_ohm)), schema.DV_FINAL, message)
    is_inductive = edge > final
    rows.set(schema.GAMMA_LOAD, final)
    rows.set(schema.FAULT, np.where(is_inductive, "inductive", "capacitive").astype(object))
    rows.set(schema.FAULT_L, part, where=is_inductive)
    rows.set(schema.FAULT_C, part, where=~is_inductive)
    has_series = series_ohm > 0
    has_across = np.isfinite(across_ohm)
    lone_ohm = np.where(has_series, series_ohm, across_ohm)
    rows.set(schema.LOAD_OHM, lone_ohm, where=has_series != has_across)

    fields = {"series": series_ohm, "across": across_ohm, "part": part}
    text = partial(format_rows, size=len(rows), fields=fields)
    circuit = np.where(is_inductive, text("{part:4H}"), text("{part:4F}"))
    circuit = np.where(has_across, text("{across:4Ω} || ") + circuit, circuit)
    circuit = np.where(has_across & has_series, "(" + circuit + ")", circuit)
    circuit = np.where(has_series, text("{series:4Ω} + ") + circuit, circuit)
    rows.set(schema.FAULT_CIRCUIT, circuit)


def _find_z0(rows: Rows, step: Floats) -> Floats:
    """Return the line's impedance in ohms, from a known load. Rows that no line fits fail."""
    z0, other = formulas.line_ohm(step, rows[schema.TDR_RG], rows[schema.KNOWN_LOAD])
    message = messages.ANOTHER_Z0_FITS(other=other)
    rows.report((other > 0) & (other < _PLAUSIBLE_RATIO * z0), schema.TDR_RG, message)
    rows.report(~((z0 > 0) & np.isfinite(z0)), schema.DV, messages.NO_Z0_FITS)
    return z0


def _find_reflection(rows: Rows, change: Real, z0: Floats) -> Floats:
    """Return the load's reflection, from -1 to 1. Rows that read well beyond that fail."""
    require(rows, lines.Z0, schema.KNOWN_LOAD, by=[schema.TDR_RG], lacks=np.isnan(z0))
    gamma = formulas.load_reflection(rows[change] / rows[schema.V0], rows[schema.TDR_RG], z0)
    size = np.abs(gamma)
    rows.report(size > formulas.HIGHEST_READING, change, messages.ECHO_TOO_LARGE(gamma=gamma))
    rows.report(size > _JUST_ABOVE_TOTAL, change, messages.ECHO_TAKEN_AS_TOTAL(gamma=gamma))
    return np.where(size > _JUST_BELOW_TOTAL, np.sign(gamma), gamma)


def _name_fault(gamma: Floats) -> Texts:
    is_total = np.abs(gamma) >= _OPEN_OR_SHORT
    is_fault = np.abs(gamma) >= formulas.LEAST_FAULT
    names = [np.where(gamma > 0, "open", "short"), np.where(gamma > 0, "high", "low")]
    return np.select([is_total, is_fault], names, "none").astype(object)

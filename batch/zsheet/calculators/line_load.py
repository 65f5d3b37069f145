"""A `line` row's load: an impedance, a reflection, an admittance, or a slotted line's reading."""

import numpy as np

from zsheet.calculators.line_model import require_velocity
from zsheet.cells.loads import SAME_REFLECTION, load_in_any_form
from zsheet.core.arrays import Complexes, Floats
from zsheet.core.rows import Rows
from zsheet.messages import calculators as messages
from zsheet.messages.circuits import LOAD_DISAGREES
from zsheet.rf import lossy_line as formulas
from zsheet.rf.lossy_line import LineConstants
from zsheet_schemas import lines as schema


def read_load(rows: Rows, line: LineConstants) -> Complexes:
    """Return the load in ohms, however it is given, or NaN."""
    load = load_in_any_form(rows, rows[schema.RL], line.z0)
    is_measured = np.isnan(load) & rows.has(schema.TYPED_VSWR, schema.FIRST_MINIMUM)
    ratio = rows[schema.TYPED_VSWR]
    rows.report(is_measured & ~(ratio >= 1), schema.TYPED_VSWR, messages.NEEDS_VSWR)
    distance = rows.get(schema.FIRST_MINIMUM, np.where(ratio == 1, 0, np.nan))
    message = messages.NEEDS_MINIMUM
    rows.report(is_measured & ~schema.ONE_UNIT.holds(distance), schema.FIRST_MINIMUM, message)

    in_metres = is_measured & (distance.real > 0)
    hertz = rows[schema.FREQUENCY]
    rows.report(in_metres & np.isnan(hertz), schema.FREQUENCY, messages.MINIMUM_NEEDS_FREQUENCY)
    require_velocity(rows, line, in_metres)
    distance_wl = np.where(in_metres, distance.real * hertz / line.velocity_m_s, distance.imag)
    gamma = formulas.reflection_of_minimum(ratio, distance_wl)
    normalised = formulas.normalised_impedance(gamma)
    measured = np.where(np.isinf(normalised), np.inf, normalised * line.z0)
    return np.where(is_measured, measured, load)


def compare_standing_wave(rows: Rows, load_gamma: Complexes, input_gamma: Complexes) -> None:
    """Warn where a typed `VSWR` is that of neither end of the line."""
    typed: Floats = np.abs(formulas.reflection_of_minimum(rows[schema.TYPED_VSWR], 0.0))
    nearest = np.abs(np.abs([load_gamma, input_gamma]) - typed).min(axis=0)
    rows.report(nearest > SAME_REFLECTION, schema.TYPED_VSWR, LOAD_DISAGREES)

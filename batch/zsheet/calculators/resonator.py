"""The `resonator` sheet, by the low-loss formulas: Q = β/2α, and the resistance at a voltage maximum is Z0/(αl)."""

import numpy as np

from zsheet.arrays import Floats
from zsheet.calculators.line_model import line_at, require_velocity, resolve
from zsheet.designers.line import warn_of_low_frequency
from zsheet.figures import set_finite
from zsheet.rows import Rows
from zsheet_schemas import lines as cell

_LOWEST_Q = 10


def solve_resonator(rows: Rows) -> None:
    resolve(rows)
    hertz, typed = rows[cell.FREQUENCY], rows[cell.LENGTH]
    rows.fail(np.isnan(hertz) & ~(typed.real > 0), cell.FREQUENCY, "is blank; give it, or a length in metres")
    warn_of_low_frequency(rows, hertz)
    line = line_at(rows, hertz)
    require_velocity(rows, line)
    shortened = np.where(rows[cell.RESONATOR_ENDS] == "short-open", 0.25, 0)
    given_wl = np.where(typed.real > 0, typed.real * hertz / line.velocity_m_s, typed.imag)
    length_wl = _mode(rows, np.where(rows.has(cell.LENGTH), given_wl, np.nan), shortened) / 2 - shortened
    # The velocity may itself depend on the frequency, a little.
    for _ in range(12):
        hertz = rows.get(cell.FREQUENCY, length_wl * line.velocity_m_s / typed.real)
        line = line_at(rows, hertz)

    wavelength_m = line.velocity_m_s / hertz
    q = np.pi / (line.loss_np_per_m * wavelength_m)
    resistance = line.z0.real / (line.loss_np_per_m * length_wl * wavelength_m)
    rows.warn(np.isinf(q), cell.LOSS, "is blank or 0, so Q and the input resistance are infinite; give the line's loss")
    message = f"Q is only {{q:.3g}}; below {_LOWEST_Q} the low-loss formulas for Q, resistance and bandwidth are rough"
    rows.warn(q < _LOWEST_Q, None, message, q=q)
    for column, values in {
        cell.LENGTH_M: length_wl * wavelength_m,
        cell.LENGTH_WL: length_wl,
        cell.RESONANCE: hertz,
        cell.FEED: np.where(rows[cell.RESONATOR_ENDS] == "open-open", 0, wavelength_m / 4),
        cell.Q_UNLOADED: q,
        cell.RIN: resistance,
        cell.BANDWIDTH: hertz / q,
        cell.DRIVE_POWER: rows[cell.V0] ** 2 / (2 * resistance),
        cell.VELOCITY_FACTOR: line.velocity_factor,
    }.items():
        set_finite(rows, column, values)


def _mode(rows: Rows, given_wl: Floats, shortened: Floats) -> Floats:
    """The typed mode; or, with both a length and a frequency, the one that they make."""
    exact = 2 * (given_wl + shortened)
    mode = rows.get(cell.MODE, np.nan_to_num(np.maximum(exact.round(), 1), nan=1))
    rows.fail(
        np.abs(exact - mode) > 0.01,
        cell.LENGTH,
        "is {given:.4g} wavelengths at this frequency, where mode {mode:.0f} needs {needed:g}; clear one of the two",
        given=given_wl,
        mode=mode,
        needed=mode / 2 - shortened,
    )
    rows.note(~np.isnan(exact) & ~rows.has(cell.MODE), "this is mode {mode:.0f}", mode=mode)
    return mode

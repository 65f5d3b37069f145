"""The `multiport` sheet: what is left of an S matrix with some ports terminated, and its powers."""

from itertools import product

import numpy as np

from zsheet.calculators.by_number import index_of_number, values_by_number
from zsheet.core.arrays import Complexes, Ints, Mask, finite, map_distinct, squared
from zsheet.core.rows import Rows, set_complex, set_finite
from zsheet.messages import calculators as messages
from zsheet.rf import lossy_line
from zsheet.rf import multiport as formulas
from zsheet_schemas import multiport as schema

# Parameters are often typed to three or four digits, as 0.707 is, so figures this close are equal.
_TYPING_ERROR = 1e-3
# Beyond these decimals a wave or a share of the power is only rounding.
_DECIMALS = 12


def solve_multiport(rows: Rows) -> None:
    """Write the results of a `multiport` sheet's rows."""
    message = messages.NEEDS_MATRIX(example="0 0.5 0.5; 0.5 0 0.5; 0.5 0.5 0")
    rows.report(~rows.has(schema.S_MATRIX), schema.S_MATRIX, message)
    rows = rows.surviving()
    for alike in rows.split(map_distinct(len, rows[schema.S_MATRIX], np.intp)):
        _solve_alike(alike)


def _solve_alike(rows: Rows) -> None:
    """Write the results of rows that have one number of ports."""
    scattering = np.array(rows[schema.S_MATRIX].tolist(), dtype=complex)
    gammas = _read_terminations(rows, scattering.shape[1])
    is_free = np.isnan(gammas)
    driven = _read_driven(rows, is_free)
    gammas = np.where(is_free, 0, gammas)
    leaving = formulas.terminated(scattering, gammas).round(_DECIMALS)
    message = messages.OSCILLATES
    rows.report(np.asarray(np.isnan(leaving).any(axis=(1, 2))), schema.S_MATRIX, message)

    _write_properties(rows, scattering)
    for one, other in product(range(scattering.shape[1]), repeat=2):
        label = f"{one + 1}{other + 1}"
        is_left = is_free[:, one] & is_free[:, other]
        entry = leaving[is_left, one, other]
        real, imaginary = schema.S
        set_complex(rows.where(is_left), (real.member(label), imaginary.member(label)), entry)
        set_finite(rows.where(is_left), schema.S_DB.member(label), 20 * np.log10(np.abs(entry)))
    _write_powers(rows, leaving[np.arange(len(rows)), :, driven], gammas, driven)


def _read_terminations(rows: Rows, ports: int) -> Complexes:
    """Return each port's reflection, or NaN where it is not terminated. Axes: row, port."""
    gammas = values_by_number(rows, schema.GAMMAS, ports)
    loads = values_by_number(rows, schema.LOADS, ports)
    has_both = np.asarray((~np.isnan(gammas) & ~np.isnan(loads)).any(axis=1))
    rows.report(has_both, schema.GAMMAS, messages.TERMINATED_TWICE)
    is_active = np.asarray((np.abs(gammas) > 1 + _TYPING_ERROR).any(axis=1))
    rows.report(is_active, schema.GAMMAS, messages.REFLECTION_ABOVE_ONE)
    by_load = lossy_line.reflection(loads, rows[schema.Z0][:, np.newaxis])
    return np.where(np.isnan(gammas), by_load, gammas)


def _read_driven(rows: Rows, is_free: Mask) -> Ints:
    """Return the index of the driven port. A row fails if that is terminated, or does not exist."""
    for column in (schema.LOADS, schema.GAMMAS):
        rows.report(~is_free.any(axis=1) & rows.has(column), column, messages.NO_FREE_PORT)
    number = rows.get(schema.DRIVEN, is_free.argmax(axis=1) + 1)
    driven = index_of_number(rows, schema.DRIVEN, number, is_free.shape[1])
    message = messages.DRIVEN_IS_TERMINATED
    rows.report(~is_free[np.arange(len(rows)), driven], schema.DRIVEN, message)
    return driven


def _write_properties(rows: Rows, scattering: Complexes) -> None:
    """Write whether the matrix, as it was typed, is passive, lossless and reciprocal."""
    most_gain, least_gain = formulas.extreme_gains(scattering)
    is_passive = most_gain <= 1 + _TYPING_ERROR
    rows.set(schema.PASSIVE_FLAG, is_passive)
    rows.set(schema.LOSSLESS, is_passive & (least_gain >= 1 - _TYPING_ERROR))
    asymmetry = np.abs(scattering - scattering.swapaxes(1, 2)).max(axis=(1, 2))
    rows.set(schema.RECIPROCAL, asymmetry <= _TYPING_ERROR * np.abs(scattering).max(axis=(1, 2)))
    rows.report(~is_passive, None, messages.NOT_PASSIVE(gain_db=20 * np.log10(most_gain)))


def _write_powers(rows: Rows, waves: Complexes, gammas: Complexes, driven: Ints) -> None:
    """Write where the power goes, from the waves that leave each port. Axes: row, port."""
    shares = (squared(waves) * (1 - squared(gammas))).round(_DECIMALS)
    for number, share in enumerate(shares.T, 1):
        rows.set(schema.PORT_POWER.member(number), finite(100 * share))
    rows.set(schema.DISSIPATED, finite(100 * (1 - shares.sum(axis=1)).round(_DECIMALS - 2)))
    reflected = waves[np.arange(len(rows)), driven]
    set_finite(rows, schema.INPUT_RETURN_LOSS, lossy_line.return_loss_db(reflected))
    set_complex(rows, schema.ZIN, rows[schema.Z0] * lossy_line.normalised_impedance(reflected))

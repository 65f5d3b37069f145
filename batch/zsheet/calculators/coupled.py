"""The `coupled` sheet: the modes, impedances and crosstalk of conductors over a common return."""

from itertools import product

import numpy as np

from zsheet import limits
from zsheet.calculators.by_number import index_of_number, values_by_number
from zsheet.calculators.checks import require
from zsheet.core.arrays import Complexes, Floats, Ints, finite, map_distinct
from zsheet.core.rows import Rows, set_complex, set_finite
from zsheet.messages import calculators as messages
from zsheet.rf import coupled as formulas
from zsheet.rf.coupled import CoupledLine
from zsheet_schemas import coupled as schema
from zsheet_schemas.column import ByNumber, Column
from zsheet_schemas.lines import FREQUENCY
from zsheet_schemas.transients import LENGTH

# Two entries whose relative difference is this small are equal.
_SYMMETRY = 1e-6
# An eigenvalue this small beside a matrix's largest entry is 0, but for rounding.
_ROUNDING = 1e-12
# A positive mutual term is pointed out above this fraction of the largest entry.
_LEAST_MUTUAL = 1e-3
# A mode whose refractive index is outside these was probably typed in the wrong units.
_LEAST_INDEX = 0.99
_MOST_INDEX = 100
# A row without a frequency is lossless, and any gives it the same modes.
_ANY_HERTZ = 1


def solve_coupled(rows: Rows) -> None:
    """Write the results of a `coupled` sheet's rows."""
    _check_sizes(rows)
    require(rows, FREQUENCY, by=(schema.R_MATRIX, schema.G_MATRIX, LENGTH))
    rows = rows.surviving()
    sizes = [_sizes(rows, column) for column in (schema.L_MATRIX, schema.R_MATRIX, schema.G_MATRIX)]
    for alike in rows.split(*sizes):
        _solve_alike(alike)


def _sizes(rows: Rows, column: Column) -> Ints:
    """Return the order of each row's matrix: 0 for a blank, and 1 for one number."""
    return map_distinct(len, rows[column], np.intp)


def _check_sizes(rows: Rows) -> None:
    """Fail the rows that lack L or C, or whose matrices are not all for the same conductors."""
    for column in (schema.L_MATRIX, schema.C_MATRIX):
        rows.report(~rows.has(column), column, messages.NEEDS_MATRIX(example="300n 60n; 60n 300n"))
    size = _sizes(rows, schema.L_MATRIX)
    message = messages.CONDUCTOR_COUNT(most=limits.CONDUCTORS)
    rows.report((size < 2) | (size > limits.CONDUCTORS), schema.L_MATRIX, message)
    message = messages.MATRIX_SIZES_DIFFER(size=size)
    rows.report(_sizes(rows, schema.C_MATRIX) != size, schema.C_MATRIX, message)
    for column in (schema.R_MATRIX, schema.G_MATRIX):
        own_size = _sizes(rows, column)
        rows.report((own_size > 1) & (own_size != size), column, message)


def _solve_alike(rows: Rows) -> None:
    """Write the results of rows whose matrices have the same sizes."""
    henry = _read_matrices(rows, schema.L_MATRIX)
    farad = _read_matrices(rows, schema.C_MATRIX)
    ohm = _read_matrices(rows, schema.R_MATRIX)
    siemens = _read_matrices(rows, schema.G_MATRIX)
    alive = rows.alive
    if not alive.any():
        return
    rows = rows.surviving()
    henry = henry[alive]
    farad = farad[alive]
    hertz = rows.get(FREQUENCY, _ANY_HERTZ)
    line = formulas.coupled_line(ohm[alive], henry, siemens[alive], farad, hertz)
    _warn_of_wrong_units(rows, line, henry, farad)
    _write_modes(rows, line)
    _write_impedances(rows, line.impedance)
    _write_crosstalk(rows, line)


def _read_matrices(rows: Rows, column: Column) -> Floats:
    """Return a column's matrices, shaped (rows, conductors, conductors). Unphysical ones fail.

    One number stands for itself on the diagonal, and a blank for 0.
    """
    size = len(rows.first(schema.L_MATRIX))
    if not rows.first(column):
        return np.zeros((len(rows), size, size))
    typed = np.array(rows[column].tolist())
    if typed.shape[1] == 1:
        typed = typed * np.eye(size)
    largest = np.abs(typed).max(axis=(1, 2))
    transposed = typed.swapaxes(1, 2)
    asymmetry = np.abs(typed - transposed).max(axis=(1, 2))
    rows.report(asymmetry > _SYMMETRY * largest, column, messages.NOT_SYMMETRIC)

    matrices: Floats = (typed + transposed) / 2
    _check_definite(rows, column, matrices, largest)
    if column in (schema.C_MATRIX, schema.G_MATRIX):
        highest_mutual = (matrices * (1 - np.eye(size))).max(axis=(1, 2))
        rows.report(highest_mutual > _LEAST_MUTUAL * largest, column, messages.POSITIVE_MUTUAL)
    return matrices


def _check_definite(rows: Rows, column: Column, matrices: Floats, largest: Floats) -> None:
    """Fail the rows where L or C could store no energy, or R or G could supply it."""
    least_eigenvalue = np.linalg.eigvalsh(matrices)[:, 0]
    if column in (schema.L_MATRIX, schema.C_MATRIX):
        rows.report(least_eigenvalue <= _ROUNDING * largest, column, messages.NOT_DEFINITE)
    else:
        rows.report(least_eigenvalue < -_ROUNDING * largest, column, messages.NOT_SEMIDEFINITE)


def _warn_of_wrong_units(rows: Rows, line: CoupledLine, henry: Floats, farad: Floats) -> None:
    is_too_fast = line.mode_indices.real.min(axis=0) < _LEAST_INDEX
    rows.report(is_too_fast, schema.L_MATRIX, messages.MODE_TOO_FAST)
    is_too_slow = formulas.highest_lossless_index(henry, farad) > _MOST_INDEX
    rows.report(is_too_slow, schema.L_MATRIX, messages.MODE_TOO_SLOW(times=_MOST_INDEX))


def _write_modes(rows: Rows, line: CoupledLine) -> None:
    modes = zip(line.mode_velocities_m_s, line.mode_losses_db_per_m, strict=True)
    for number, (velocity_m_s, loss_db_per_m) in enumerate(modes, 1):
        rows.set(schema.MODE_VELOCITY.member(number), velocity_m_s)
        rows.set(schema.MODE_LOSS.member(number), loss_db_per_m)


def _write_impedances(rows: Rows, impedance: Complexes) -> None:
    """Write the impedance matrix, and a symmetric pair's even-mode and odd-mode impedance."""
    conductors = impedance.shape[1]
    real, imaginary = schema.IMPEDANCE
    for one, other in product(range(conductors), repeat=2):
        label = f"{one + 1}{other + 1}"
        set_complex(rows, (real.member(label), imaginary.member(label)), impedance[:, one, other])
    if conductors == 2:
        first = impedance[:, 0, 0]
        second = impedance[:, 1, 1]
        is_symmetric = np.abs(first - second) <= _SYMMETRY * np.abs(first)
        even, odd = formulas.even_and_odd_ohm(impedance)
        rows.set(schema.Z_EVEN, even.real, where=is_symmetric)
        rows.set(schema.Z_ODD, odd.real, where=is_symmetric)
        rows.report(~is_symmetric, None, messages.NO_EVEN_AND_ODD)


def _write_crosstalk(rows: Rows, line: CoupledLine) -> None:
    count = line.impedance.shape[1]
    near_ohm = _ends(rows, schema.NEAR_ENDS, schema.RG, count)
    far_ohm = _ends(rows, schema.FAR_ENDS, schema.RL, count)
    driven = _read_driven(rows, near_ohm)
    has_length = rows.has(LENGTH) & rows.alive
    asks = rows.typed(schema.DRIVEN, schema.NEAR_ENDS, schema.FAR_ENDS)
    rows.report(asks & ~has_length, LENGTH, messages.NO_CROSSTALK)
    if not has_length.any():
        return
    rows = rows.where(has_length)
    near_db, far_db = formulas.crosstalk_db(
        line.index_matrix[has_length],
        line.impedance[has_length],
        hertz=rows[FREQUENCY],
        length_m=rows[LENGTH],
        near_ohm=near_ohm[has_length],
        far_ohm=far_ohm[has_length],
        driven=driven[has_length],
    )
    _write_levels(rows, near_db, far_db, driven[has_length])


def _write_levels(rows: Rows, near_db: Floats, far_db: Floats, driven: Ints) -> None:
    """Write each conductor's level at both ends, and the worst victim's. Axes: row, conductor."""
    count = near_db.shape[1]
    is_victim = np.arange(count) != driven[:, np.newaxis]
    set_finite(rows, schema.THROUGH, far_db[~is_victim])
    ends = (
        (near_db, schema.NEXT, schema.EACH_NEXT, schema.WORST_NEXT, schema.WORST_NEXT_VICTIM),
        (far_db, schema.FEXT, schema.EACH_FEXT, schema.WORST_FEXT, schema.WORST_FEXT_VICTIM),
    )
    for levels_db, second, family, worst, victim in ends:
        rows.set(second, finite(levels_db[:, 1]), where=driven == 0)
        for index in range(count):
            rows.set(family.member(index + 1), finite(levels_db[:, index]), is_victim[:, index])
        of_victims = np.where(is_victim, levels_db, -np.inf)
        set_finite(rows, worst, of_victims.max(axis=1))
        # Of equals, as on both sides of a middle conductor, the first.
        rows.set(victim, of_victims.round(6).argmax(axis=1) + 1)


def _read_driven(rows: Rows, near_ohm: Complexes) -> Ints:
    """Return the index of the driven conductor. A row fails if that is open, or does not exist."""
    driven = index_of_number(rows, schema.DRIVEN, rows[schema.DRIVEN], near_ohm.shape[1])
    is_open = np.isinf(near_ohm[np.arange(len(rows)), driven])
    message = messages.DRIVEN_IS_OPEN(number=driven + 1)
    rows.report(is_open & np.isinf(rows[schema.RG]), schema.RG, message)
    rows.report(is_open, schema.NEAR_ENDS, message)
    return driven


def _ends(rows: Rows, each: ByNumber, every: Column, count: int) -> Complexes:
    """Return what each conductor ends in, in ohms. Axes: row, conductor."""
    own = values_by_number(rows, each, count)
    return np.where(np.isnan(own), rows[every][:, np.newaxis], own)

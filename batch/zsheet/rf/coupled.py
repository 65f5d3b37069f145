"""Coupled conductors over a common return: their modes, impedance matrix and crosstalk.

    d²v/dz² = ZY v,  Z = R + jωL,  Y = G + jωC

R, L, G and C are matrices per metre, in ohms, henries, siemens and farads. They are shaped (rows,
conductors, conductors): unlike elsewhere, rows come first, as numpy's linear algebra needs. Matrix
functions are taken whole, never through eigenvectors, which are ill-defined where modes share a
velocity.

Sources:
    WaveLab: MATLAB/ustripMTLABCD.m in https://github.com/UMass-Boston-WaveLab/HIstrip, which has
        the propagation and impedance matrices of a lossless pair.
    Tektronix: its answer to "What are even and odd modes and impedances?", for their definitions.
    No published form was checked for losses or for the crosstalk. The crosstalk, with losses, is
    tested against a fine lumped ladder in ngspice.
"""

from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Complexes, Floats, Ints
from zsheet.core.constants import DB_PER_NP, LIGHT_M_PER_S, MAX_RETURN_LOSS_DB
from zsheet.rf.twoport import TwoPort


class CoupledLine(NamedTuple):
    """A set of coupled conductors at one frequency.

    Attributes:
        index_matrix: N, the propagation matrix over jω/c: a matrix of refractive indices.
        impedance: The characteristic impedance matrix Zc, in ohms.
        mode_indices: The eigenvalues n of N, shaped (modes, rows), the slowest mode first.
        mode_velocities_m_s: Each mode's phase velocity, c / Re n.
        mode_losses_db_per_m: Each mode's loss, from α = |Im n| ω/c.
    """

    index_matrix: Complexes
    impedance: Complexes
    mode_indices: Complexes
    mode_velocities_m_s: Floats
    mode_losses_db_per_m: Floats


def _per_matrix(values: Complexes) -> Complexes:
    """Return one value for each row, shaped to multiply that row's matrix."""
    return values[:, np.newaxis, np.newaxis]


def coupled_line(
    ohm: Floats, henry: Floats, siemens: Floats, farad: Floats, hertz: Floats
) -> CoupledLine:
    """Return the modes and the impedance matrix of conductors with this R, L, G and C (WaveLab).

        propagation matrix = sqrt(ZY) = N jω/c,  Zc = sqrt(ZY)⁻¹ Z

    The modes' propagation constants are the roots of the eigenvalues of ZY.
    """
    from scipy.linalg import sqrtm

    omega = 2 * np.pi * hertz
    # Z/jω and Y/jω, times c: their product's eigenvalues are near 1, far from the branch cut.
    series = LIGHT_M_PER_S * (henry - 1j * ohm / _per_matrix(omega))
    shunt = LIGHT_M_PER_S * (farad - 1j * siemens / _per_matrix(omega))
    index_squared = series @ shunt
    index_matrix = np.asarray(sqrtm(index_squared), dtype=complex)

    indices = np.sqrt(np.linalg.eigvals(index_squared))
    slowest_first = np.argsort(-indices.real, axis=1)
    indices = np.take_along_axis(indices, slowest_first, axis=1).T
    is_lossy = ohm.any(axis=(1, 2)) | siemens.any(axis=(1, 2))
    extinction = np.where(is_lossy, np.abs(indices.imag), 0)
    return CoupledLine(
        index_matrix=index_matrix,
        impedance=np.linalg.solve(index_matrix, series),
        mode_indices=indices,
        mode_velocities_m_s=LIGHT_M_PER_S / indices.real,
        mode_losses_db_per_m=extinction * omega / LIGHT_M_PER_S * DB_PER_NP,
    )


def highest_lossless_index(henry: Floats, farad: Floats) -> Floats:
    """Return how many times slower than light the slowest mode is, without R and G.

        n = c sqrt(largest eigenvalue of LC)

    Derived from `coupled_line`, where ZY is then -ω² LC.
    """
    largest = np.abs(np.linalg.eigvals(henry @ farad)).max(axis=1)
    return np.asarray(LIGHT_M_PER_S * np.sqrt(largest))


def even_and_odd_ohm(impedance: Complexes) -> tuple[Complexes, Complexes]:
    """Return a symmetric pair's even-mode and odd-mode impedance, from its impedance matrix.

        even = Z11 + Z12,  odd = Z11 - Z12

    Derived from v = Zc i: each is what one conductor shows while the other is driven alike, or
    oppositely (Tektronix).
    """
    own = impedance[:, 0, 0]
    mutual = impedance[:, 0, 1]
    return own + mutual, own - mutual


def crosstalk_db(
    index_matrix: Complexes,
    impedance: Complexes,
    hertz: Floats,
    length_m: Floats,
    near_ohm: Complexes,
    far_ohm: Complexes,
    driven: Ints,
) -> tuple[Floats, Floats]:
    """Return each conductor's near-end and far-end voltage over the driven one's near-end, in dB.

    They and the ends are shaped (rows, conductors). The conductor of index `driven` is driven
    through its near end. The unknowns are the waves a and b that leave the two ends:

        near:  v = a + Pb,  i = Zc⁻¹ (a - Pb),  v + near_ohm i = 1 if driven, else 0
        far:   v = b + Pa,  i = Zc⁻¹ (b - Pa),  v + far_ohm i = 0

    Each current flows into the line, and P = exp(-N l jω/c) carries a wave to the other end.
    Derived from `coupled_line`. Neither result is below -`MAX_RETURN_LOSS_DB`.
    """
    from scipy.linalg import expm

    row_count, conductors, _ = impedance.shape
    radians_in_air = 2 * np.pi * hertz * length_m / LIGHT_M_PER_S
    passage = expm(-1j * (_per_matrix(radians_in_air) * index_matrix))
    admittance = np.linalg.inv(impedance)
    near_leaving, near_arriving = _end_condition(near_ohm, admittance, passage)
    far_leaving, far_arriving = _end_condition(far_ohm, admittance, passage)
    system = np.block([[near_leaving, near_arriving], [far_arriving, far_leaving]])
    drive = np.eye(2 * conductors)[driven, :, np.newaxis]
    waves = (np.linalg.pinv(system) @ drive).reshape(row_count, 2, conductors, 1)
    from_near = waves[:, 0]
    from_far = waves[:, 1]
    near_volts = (from_near + passage @ from_far)[..., 0]
    far_volts = (from_far + passage @ from_near)[..., 0]
    driven_v = near_volts[np.arange(row_count), driven, np.newaxis]
    return _level_db(near_volts / driven_v), _level_db(far_volts / driven_v)


def _end_condition(
    termination: Complexes, admittance: Complexes, passage: Complexes
) -> tuple[Complexes, Complexes]:
    """Return v + Z i at an end, as matrices on the wave that leaves it and on the other end's."""
    # Z is held as volts over amperes, so that it may be an open.
    volts, amperes = TwoPort().drive(termination)
    voltage_term = amperes[..., np.newaxis] * np.eye(admittance.shape[1])
    current_term = volts[..., np.newaxis] * admittance
    return voltage_term + current_term, (voltage_term - current_term) @ passage


def _level_db(voltage_ratio: Complexes) -> Floats:
    return np.asarray(np.maximum(20 * np.log10(np.abs(voltage_ratio)), -MAX_RETURN_LOSS_DB))

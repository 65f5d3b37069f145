"""S matrices of any number of ports, with some of them terminated.

Matrices are shaped (rows, ports, ports): rows come first, as numpy's linear algebra needs.

Sources:
    Derived from b = S a, with a = Γ b at each terminated port. It is tested against scikit-rf.
"""

import numpy as np

from zsheet.core.arrays import Complexes, Floats

# Of a matrix's largest singular value; one below this is 0, but for rounding.
_ROUNDING = 1e-12


def terminated(scattering: Complexes, gammas: Complexes) -> Complexes:
    """Return (1 - S Γ)⁻¹ S: the waves that leave each port, for a wave sent into each.

    `gammas` is shaped (rows, ports), with 0 where a port is matched. Between such ports the result
    is the S matrix of what is left. It is NaN where the terminations make the network oscillate.

    A junction of three lines, of which one ends in a reflection of 0.5:

    >>> junction = np.full((1, 3, 3), 2 / 3) - np.eye(3)
    >>> (7 * terminated(junction, np.array([[0, 0, 0.5]]))[0, :2, 0]).round(9).tolist()
    [-1.0, 6.0]
    """
    loop = np.eye(scattering.shape[1]) - scattering * gammas[:, np.newaxis, :]
    # A resonance that no open port can reach leaves the loop singular, and the answer sound.
    leaving = np.linalg.pinv(loop, rcond=_ROUNDING) @ scattering
    error = np.abs(loop @ leaving - scattering) * (gammas == 0)[:, np.newaxis, :]
    is_solved = error.max(axis=(1, 2), keepdims=True) < 1e-6
    return np.where(is_solved, leaving, np.nan)


def extreme_gains(scattering: Complexes) -> tuple[Floats, Floats]:
    """Return the most and the least |b|/|a| for any incident waves a: the singular values of S.

    Derived from b = S a, as |a|² is the incident power and |b|² the power that leaves. So a passive
    network has neither above 1, and a lossless one has both at 1.
    """
    values = np.linalg.svd(scattering, compute_uv=False)
    return values[:, 0], values[:, -1]

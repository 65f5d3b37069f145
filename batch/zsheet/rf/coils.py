"""Coils of wire: in air, and on a toroid. Lengths are in metres, and inductances in henries.

Sources:
    Wheeler: H. A. Wheeler's formula for a single-layer solenoid, L = d²N²/(18d + 40l) µH, with its
        diameter d and length l in inches.
"""

import numpy as np

from zsheet.core.arrays import Floats

# Wheeler's microhenries an inch, as henries a metre.
_WHEELER_H_PER_M = 1e-6 / 0.0254


def solenoid_turns(henry: Floats, diameter_m: Floats, pitch_m: Floats) -> Floats:
    """Return the turns of a coil in air that are a pitch apart: Wheeler's formula with l = N p.

    >>> round(float(solenoid_turns(100 / 58 * 1e-6, 0.0254, 0.00254)), 6)
    10.0
    """
    scaled_m = henry / _WHEELER_H_PER_M
    half = 20 * pitch_m * scaled_m / diameter_m**2
    return np.asarray(half + np.sqrt(half**2 + 18 * scaled_m / diameter_m))


def solenoid_length_m(henry: Floats, diameter_m: Floats, turns: Floats) -> Floats:
    """Return the length over which so many turns in air have an inductance (Wheeler).

    >>> round(float(solenoid_length_m(100 / 58 * 1e-6, 0.0254, 10.0)), 6)
    0.0254
    """
    return np.asarray(((diameter_m * turns) ** 2 * _WHEELER_H_PER_M / henry - 18 * diameter_m) / 40)


def toroid_turns(henry: Floats, al_h: Floats) -> Floats:
    """Return N = sqrt(L/AL), from the definition of a core's AL in henries a turn squared.

    >>> round(float(toroid_turns(4.9e-7, 4.9e-9)), 6)
    10.0
    """
    return np.asarray(np.sqrt(henry / al_h))


def peak_flux_t(henry: Floats, amperes: Floats, turns: Floats, area_m2: Floats) -> Floats:
    """Return a core's peak flux density in teslas at an RMS current, derived from N B A = L I.

    >>> round(float(peak_flux_t(1e-6, 1.0, 10.0, 1e-5)), 4)
    0.0141
    """
    return np.asarray(np.sqrt(2) * henry * amperes / (turns * area_m2))

"""The Bode-Fano limit of an impedance that is known only by its values across a band.

The impedance is fitted by a resistance with an L and a C in series, or all three in parallel. The
limit is that circuit's: see `rf/wideband.py` for the integrals and their sources.
"""

import numpy as np

from zsheet.core.arrays import Complexes, Floats
from zsheet.core.constants import DB_PER_NP, MAX_RETURN_LOSS_DB

# A fit is believed if it is nowhere further than this reflection from the impedance.
_MOST_REFLECTION = 0.12


def fitted_limit_db(ohm: Complexes, frequency_ratio: Floats) -> Floats:
    """Return the best return loss that any lossless network can hold; NaN if nothing fits.

    Both have the axes frequency, row. `frequency_ratio` rises, and is over any frequency.
    The example of `bode_fano_db`, whose VSWR is 1.269:

    >>> frequency_ratio = np.linspace(0.8, 1.8, 9)[:, np.newaxis]
    >>> load = 15 + 1 / (2j * np.pi * 10e9 * frequency_ratio * 0.5e-12)
    >>> reflection = 10 ** (-fitted_limit_db(load, frequency_ratio).item() / 20)
    >>> round((1 + reflection) / (1 - reflection), 3)
    1.269
    """
    series_db, series_error = _series_limit(ohm, frequency_ratio)
    parallel_db, parallel_error = _series_limit(1 / ohm, frequency_ratio)
    limit_db = np.where(series_error <= parallel_error, series_db, parallel_db)
    fits = np.minimum(series_error, parallel_error) <= _MOST_REFLECTION
    return np.where(fits, np.minimum(limit_db, MAX_RETURN_LOSS_DB), np.nan)


def _series_limit(ohm: Complexes, frequency_ratio: Floats) -> tuple[Floats, Floats]:
    """Return the limit of the nearest R + j(a f - b/f), and its worst reflection against it."""
    resistance = ohm.real.mean(axis=0)
    x = ohm.imag
    # The normal equations of least squares.
    up = (frequency_ratio**2).sum(axis=0)
    down = (frequency_ratio**-2).sum(axis=0)
    both = len(frequency_ratio)
    x_up = (x * frequency_ratio).sum(axis=0)
    x_down = (x / frequency_ratio).sum(axis=0)
    a = (x_up * down - x_down * both) / (up * down - both**2)
    b = (x_up * both - x_down * up) / (up * down - both**2)
    # Neither can be negative: the other then fits alone.
    is_resonator = (a > 0) & (b > 0)
    a = np.where(is_resonator, a, np.maximum(x_up / up, 0))
    b = np.where(is_resonator, b, np.maximum(-x_down / down, 0) * (a == 0))
    fitted = resistance + 1j * (a * frequency_ratio - b / frequency_ratio)
    error = np.abs((ohm - fitted) / (ohm + fitted.conj())).max(axis=0)
    width = np.maximum(
        a * (frequency_ratio[-1] - frequency_ratio[0]),
        b * (1 / frequency_ratio[0] - 1 / frequency_ratio[-1]),
    )
    return DB_PER_NP * np.pi * resistance / np.maximum(width, 1e-300), np.nan_to_num(error, nan=1)

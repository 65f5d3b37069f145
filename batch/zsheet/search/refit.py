"""New values for some elements of a network, so that it behaves as another one does.

This is how a design allows for loss and parasitics: the network that has them is fitted to the
ideal one, and not to a perfect match, so a ladder keeps its ripple. The error is the difference in
the mismatch K = S11/S21, which is nearly linear in each element even far from a match, at the
design frequency or across the band. All rows take the same few Levenberg-Marquardt steps together.
"""

from collections.abc import Sequence

import numpy as np

from zsheet.core.arrays import Floats, Numbers, row_slices, squared
from zsheet.network.analysis import Circuit, mismatch_of
from zsheet.network.bench import Bench, band_points
from zsheet.network.elements import LinePiece
from zsheet.network.model import Network
from zsheet.search.least_squares import damped_inverse, nudges, slopes_of

_STEPS = 16
_NUDGE = 1e-6
# A move is the logarithm of the factor on a part's value, or a line's change in radians.
_MOST_IN_A_STEP = 0.3
_MOST_IN_ALL = 1.5
_FIRST_DAMPING = 1e-4
_LEAST_DAMPING = 1e-10
_SHORTEST_WL = 1e-4


def refitted(network: Network, ideal: Network, bench: Bench, free: Sequence[int]) -> Network:
    """Return the network with the elements at `free` changed, to reflect as `ideal` does."""
    if not free:
        return network
    points = 1 if bench.band is None else 5 + 2 * len(network.elements)
    moves = np.empty((len(free), len(bench)))
    for run in row_slices(len(bench), points * (len(free) + 1)):
        moves[:, run] = _best_moves(
            network.where(run), ideal.where(run), bench.where(run), free, points
        )
    return _moved(network, free, moves)


def _moved(network: Network, free: Sequence[int], moves: Floats) -> Network:
    values = network.values
    for index, move in zip(free, moves, strict=True):
        if isinstance(network.elements[index], LinePiece):
            length_wl = values[index] + move / (2 * np.pi)
            # A line repeats every half wavelength.
            values[index] = np.where(length_wl < _SHORTEST_WL, length_wl + 0.5, length_wl)
        else:
            values[index] = values[index] * np.exp(move)
    return network.with_values(values)


def _best_moves(
    network: Network, ideal: Network, bench: Bench, free: Sequence[int], points: int
) -> Floats:
    """Return the moves of least squared error. Axes: free element, row."""
    # Axes: frequency, one for trials, row.
    frequency_ratio = np.ones((1, 1, len(bench)))
    if bench.band is not None:
        frequency_ratio = band_points(bench.band, points)[:, np.newaxis]

    def mismatch(candidate: Network) -> Numbers:
        return mismatch_of(
            Circuit(candidate, bench.design_hz, frequency_ratio).two_port(), bench, frequency_ratio
        )

    wanted = mismatch(ideal)
    trials = nudges(len(free), _NUDGE)[..., np.newaxis]
    moves = np.zeros((len(free), len(bench)))
    damping = np.full(len(bench), _FIRST_DAMPING)
    for _ in range(_STEPS):
        errors = mismatch(_moved(network, free, moves[:, np.newaxis] + trials)) - wanted
        tried = (moves + _step(np.nan_to_num(errors), damping)).clip(-_MOST_IN_ALL, _MOST_IN_ALL)
        new_errors = mismatch(_moved(network, free, tried[:, np.newaxis])) - wanted
        is_better = sum(squared(new_errors[:, 0])) < sum(squared(errors[:, 0]))
        moves = np.where(is_better, tried, moves)
        damping = np.where(is_better, np.maximum(damping / 10, _LEAST_DAMPING), damping * 30)
    return moves


def _step(errors: Numbers, damping: Floats) -> Floats:
    """Return -(JᵀJ + λ)⁻¹ Jᵀe, cut to the longest step. `errors` is by frequency, trial, row."""
    # Axes: row, error, trial.
    stacked = np.ascontiguousarray(np.concatenate([errors.real, errors.imag]).transpose(2, 0, 1))
    step = -damped_inverse(slopes_of(stacked, _NUDGE), damping, stacked[..., :1])[..., 0].T
    return np.asarray(np.nan_to_num(step / np.maximum(np.abs(step).max(0) / _MOST_IN_A_STEP, 1)))

"""The least loss of a reactive network, over its tolerance and its band.

It lies inside the tolerance and not in a corner, so it is found by descent. The power ratio is

    available power / load power = |K|² + D

where K is the mismatch, and D is 1 plus the dissipated power over the load's. Both are nearly
linear in the variables, which suits the Gauss-Newton method.

The variables are shares, from -1 to 1: each part's of its tolerance and, with a band, one more for
the frequency.
"""

import numpy as np

from zsheet.core.arrays import Floats, Numbers, row_slices, squared
from zsheet.network.analysis import Circuit, mismatch_of
from zsheet.network.bench import Bench
from zsheet.network.model import Network
from zsheet.network.tolerance import varied

# The change of a share by which slopes are measured.
_NUDGE = 1e-4
# The trust region: how far each step in turn may move a share.
_MAX_STEPS = (2, 2, 1, 0.3, 0.1, 0.02)


def least_power_ratio(network: Network, bench: Bench) -> Floats:
    """Return the least ratio of available power to load power, over the tolerance and the band.

    The band is searched in sub-bands, as each may have a least loss of its own.
    """
    # Detunes. Axes: edge of a sub-band, row.
    if bench.band is None:
        sub_bands = 1
        edges = np.ones((2, len(bench)))
    else:
        sub_bands = 4 + len(network.elements)
        edges = np.linspace(bench.band[0], bench.band[1], sub_bands + 1)

    # One flat list of searches. Of n rows, row r has searches r, n + r, 2n + r, ...
    rows = np.tile(np.arange(len(bench)), sub_bands)
    low = edges[:-1].ravel()
    high = edges[1:].ravel()
    least = np.empty(len(rows))
    work_per_search = (len(network.parts) + 2) ** 2
    for run in row_slices(len(rows), work_per_search):
        their_networks = network.where(rows[run])
        least[run] = _gauss_newton(their_networks, bench.where(rows[run]), low[run], high[run])
    return np.asarray(least.reshape(sub_bands, len(bench)).min(axis=0))


def _gauss_newton(network: Network, bench: Bench, low: Floats, high: Floats) -> Floats:
    """Return each row's least power ratio, between the detunes `low` and `high`."""
    part_count = len(network.parts)
    variable_count = part_count if bench.band is None else part_count + 1

    def analyse(shares: Floats) -> tuple[Numbers, Floats]:
        """Return K and the power ratio. The first axis of `shares` is the variable."""
        detune = None
        if bench.band is not None:
            detune = (low + high + shares[part_count] * (high - low)) / 2
        mismatch, ratio = _mismatch_and_ratio(varied(network, shares[:part_count]), bench, detune)
        return np.broadcast_to(mismatch, shares.shape[1:]), np.broadcast_to(ratio, shares.shape[1:])

    # Axes: variable, row.
    shares = np.zeros((variable_count, len(bench)))
    _, least = analyse(shares)
    if not variable_count:
        return least

    # Trial 0 moves nothing, and trial v + 1 nudges variable v. Axes: variable, trial, one for rows.
    nudges = _NUDGE * np.eye(variable_count, variable_count + 1, 1)[..., np.newaxis]
    for max_step in _MAX_STEPS:
        gradient, curvature = _quadratic_model(*analyse(shares[:, np.newaxis] + nudges))
        lowest_step = np.maximum(-1 - shares, -max_step)
        highest_step = np.minimum(1 - shares, max_step)
        step = _least_in_box(gradient, curvature, lowest_step.T, highest_step.T).T
        _, ratio = analyse(shares + step)
        # A step that makes a row no better is not taken.
        shares = np.where(ratio < least, shares + step, shares)
        least = np.fmin(ratio, least)
    return least


def _mismatch_and_ratio(
    network: Network, bench: Bench, detune: Floats | None
) -> tuple[Numbers, Floats]:
    """Return the mismatch K = S11/S21, and the power ratio 1/|S21|²."""
    chain = Circuit(network, bench.design_hz, detune).two_port()
    return mismatch_of(chain, bench, detune), chain.power_ratio(*bench.terminations(detune))


def _quadratic_model(mismatch: Numbers, ratio: Floats) -> tuple[Floats, Floats]:
    """Return the gradient g and Gauss-Newton's curvature H of the power ratio.

    With K' and D' the slopes along each variable, by forward differences:

        g[i] = 2 Re(K* K'[i]) + D'[i],  H[i, j] = 2 Re(K'[i]* K'[j])

    Axes: trial, row for the arguments; row, variable for g; row, variable, variable for H.
    """
    mismatch = np.nan_to_num(mismatch, posinf=0)
    dissipation = np.nan_to_num(ratio, posinf=0) - squared(mismatch)
    # Axes: row, variable.
    k_slopes = ((mismatch[1:] - mismatch[0]) / _NUDGE).T
    d_slopes = ((dissipation[1:] - dissipation[0]) / _NUDGE).T
    gradient = 2 * (mismatch[0].conj()[:, np.newaxis] * k_slopes).real + d_slopes
    curvature = 2 * (k_slopes.conj()[:, :, np.newaxis] * k_slopes[:, np.newaxis]).real
    return gradient, curvature


def _least_in_box(gradient: Floats, curvature: Floats, low: Floats, high: Floats) -> Floats:
    """Return the x between `low` and `high` with the least g·x + x·H·x/2. Axes: row, variable.

    The method is that of active sets. Each pass takes Newton's step in the free variables, as far
    as the first bound in its way, and holds the variable that met that bound.
    """
    variable_count = gradient.shape[1]
    identity = np.eye(variable_count)
    # H has a rank of 2 at most, as K is one complex number. A small ridge makes it invertible.
    ridge = 1e-7 * np.trace(curvature, axis1=1, axis2=2) + 1e-20
    curvature = curvature + identity * ridge[:, np.newaxis, np.newaxis]

    def slope_at(x: Floats) -> Floats:
        """Return g + H·x."""
        return np.asarray(gradient + (curvature @ x[..., np.newaxis])[..., 0])

    x = np.zeros_like(gradient)
    is_held = np.zeros(gradient.shape, bool)
    for _ in range(2 * variable_count):
        # A held variable gets the identity's row and column, and no slope, so it does not move.
        is_free = ~is_held
        both_free = is_free[:, :, np.newaxis] & is_free[:, np.newaxis]
        free_curvature = np.where(both_free, curvature, identity)
        free_slope = slope_at(x) * is_free
        newton_step = -np.linalg.solve(free_curvature, free_slope[..., np.newaxis])[..., 0]

        # The fraction of that step which takes each variable to its bound.
        bound_ahead = np.where(newton_step > 0, high, low)
        room = np.where(newton_step == 0, np.inf, (bound_ahead - x) / newton_step)
        fraction = np.minimum(room.min(axis=1, keepdims=True), 1)
        x = (x + fraction * newton_step).clip(low, high)

        # After a whole step, a held variable that its slope draws back into the box is let go.
        slope = slope_at(x)
        is_drawn_in = np.where(x > (low + high) / 2, slope > 0, slope < 0)
        is_let_go = is_drawn_in & (fraction == 1)
        is_held = (is_held & ~is_let_go) | (room <= fraction)
    return x

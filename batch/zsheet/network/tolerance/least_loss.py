"""The least loss of a reactive network, over its tolerance and its band.

It lies inside the tolerance and not in a corner, so it is found by descent. The power ratio is

    available power / load power = |K|² + D

where K is the mismatch, and D is 1 plus the dissipated power over the load's. Both are nearly
linear in the variables, which suits the Gauss-Newton method.

The variables are shares, from -1 to 1: each part's of its tolerance and, with a band, one more for
the frequency.
"""

import numpy as np

from zsheet.core.arrays import Floats, Numbers, row_slices, squared, take
from zsheet.network.analysis import Circuit, mismatch_of
from zsheet.network.bench import Bench
from zsheet.network.model import Network
from zsheet.network.tolerance.variation import varied, with_each_moved
from zsheet.rf.twoport import TwoPort

# The change of a share by which slopes are measured.
_NUDGE = 1e-4
# The trust region: how far each step in turn may move a share.
_MAX_STEPS = (2, 2, 1, 0.3, 0.1, 0.02)
_FEW_VARIABLES = 4


def least_power_ratio(network: Network, bench: Bench) -> Floats:
    """Return the least ratio of available power to load power, over the tolerance and the band.

    The band is searched in sub-bands, as each may have a least loss of its own.
    """
    # Frequency ratios. Axes: edge of a sub-band, row.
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
    work_per_search = min(len(network.parts) + 2, _FEW_VARIABLES) * (len(network.parts) + 2)
    for run in row_slices(len(rows), work_per_search):
        their_networks = network.where(rows[run])
        least[run] = _gauss_newton(their_networks, bench.where(rows[run]), low[run], high[run])
    return np.asarray(least.reshape(sub_bands, len(bench)).min(axis=0))


def _gauss_newton(network: Network, bench: Bench, low: Floats, high: Floats) -> Floats:
    """Return each row's least power ratio, between the frequencies `low` and `high`."""
    part_count = len(network.parts)
    variable_count = part_count if bench.band is None else part_count + 1

    def ratio_at(shares: Floats) -> Floats | None:
        return None if bench.band is None else (low + high + shares[-1] * (high - low)) / 2

    def analyse(shares: Floats) -> tuple[Numbers, Floats]:
        """Return K and the power ratio. The first axis of `shares` is the variable."""
        frequency_ratio = ratio_at(shares)
        chain = Circuit(
            varied(network, shares[:part_count]), bench.design_hz, frequency_ratio
        ).two_port()
        mismatch, ratio = _mismatch_and_ratio(chain, bench, frequency_ratio)
        return np.broadcast_to(mismatch, shares.shape[1:]), np.broadcast_to(ratio, shares.shape[1:])

    # Axes: variable, row.
    shares = np.zeros((variable_count, len(bench)))
    mismatch, least = analyse(shares)
    if not variable_count:
        return least

    def nudged(shares: Floats) -> tuple[Numbers, Floats]:
        """Return the same with each variable nudged in turn. Axes: variable, row."""
        found = []
        if part_count:
            of_parts = shares[:part_count]
            frequency_ratio = ratio_at(shares)
            moved = of_parts[:, np.newaxis] + _NUDGE
            chain = with_each_moved(network, bench, frequency_ratio, of_parts, moved)
            found.append(
                [each[:, 0] for each in _mismatch_and_ratio(chain, bench, frequency_ratio)]
            )
        if bench.band is not None:
            further = np.concatenate([shares[:-1], shares[-1:] + _NUDGE])
            found.append([each[np.newaxis] for each in analyse(further)])
        mismatches, ratios = zip(*found, strict=True)
        return np.concatenate(mismatches), np.concatenate(ratios)

    for max_step in _MAX_STEPS:
        gradient, slopes = _quadratic_model((mismatch, least), nudged(shares))
        lowest_step = np.maximum(-1 - shares, -max_step)
        highest_step = np.minimum(1 - shares, max_step)
        step = _least_in_box(gradient, slopes, lowest_step, highest_step)
        new_mismatch, ratio = analyse(shares + step)
        # A step that makes a row no better is not taken.
        shares = np.where(ratio < least, shares + step, shares)
        mismatch = np.where(ratio < least, new_mismatch, mismatch)
        least = np.fmin(ratio, least)
    return least


def _mismatch_and_ratio(
    chain: TwoPort, bench: Bench, frequency_ratio: Floats | None
) -> tuple[Numbers, Floats]:
    """Return the mismatch K = S11/S21, and the power ratio 1/|S21|²."""
    return mismatch_of(chain, bench, frequency_ratio), chain.power_ratio(
        *bench.terminations(frequency_ratio)
    )


def _quadratic_model(
    here: tuple[Numbers, Floats], nudged: tuple[Numbers, Floats]
) -> tuple[Floats, Floats]:
    """Return the power ratio's gradient g, and the U of Gauss-Newton's curvature H = UᵀU.

    With K' and D' the slopes along each variable, by forward differences:

        g[i] = 2 Re(K* K'[i]) + D'[i],  H[i, j] = 2 Re(K'[i]* K'[j])

    So U's two rows are the real and imaginary parts of √2 K'. Last axes: variable, row.
    """
    mismatch, ratio = (np.nan_to_num(each, posinf=0) for each in here)
    mismatches, ratios = (np.nan_to_num(each, posinf=0) for each in nudged)
    k_slopes = (mismatches - mismatch) / _NUDGE
    d_slopes = ((ratios - squared(mismatches)) - (ratio - squared(mismatch))) / _NUDGE
    gradient = 2 * (mismatch.conj() * k_slopes).real + d_slopes
    return gradient, np.sqrt(2) * np.array([k_slopes.real, k_slopes.imag])


def _least_in_box(gradient: Floats, slopes: Floats, low: Floats, high: Floats) -> Floats:
    """Return the x between `low` and `high` with the least g·x + x·H·x/2. Axes: variable, row.

    The method is that of active sets. Each pass takes Newton's step in the free variables, as far
    as the first bound in its way, and holds the variable that met that bound.
    """
    # H has a rank of 2 at most, as K is one complex number. A small ridge makes it invertible.
    ridge = 1e-7 * _total(squared(slopes[0]) + squared(slopes[1])) + 1e-20
    x = np.zeros_like(gradient)
    slope = gradient
    is_held = np.zeros(gradient.shape, bool)
    least = np.empty_like(gradient)
    # The indices of the rows that are not solved yet, for which all the other arrays have entries.
    rows = np.arange(len(ridge))
    for _ in range(2 * len(gradient)):
        newton_step = _newton_step(slope * ~is_held, slopes * ~is_held, ridge)

        # The fraction of that step which takes each variable to its bound.
        bound_ahead = np.where(newton_step > 0, high, low)
        room = np.where(newton_step == 0, np.inf, (bound_ahead - x) / newton_step)
        fraction = np.minimum(room.min(axis=0), 1)
        x = (x + fraction * newton_step).clip(low, high)

        # After a whole step, a held variable that its slope draws back into the box is let go.
        slope = gradient + ridge * x + sum(each * _total(each * x) for each in slopes)
        is_drawn_in = np.where(x > (low + high) / 2, slope > 0, slope < 0)
        is_let_go = is_drawn_in & (fraction == 1)
        was_held = is_held
        is_held = (is_held & ~is_let_go) | (room <= fraction)

        least[:, rows] = x
        goes_on = (is_held != was_held).any(axis=0)
        if not goes_on.any():
            break
        if not goes_on.all():
            state = (rows, gradient, slopes, low, high, ridge, x, slope, is_held)
            rows, gradient, slopes, low, high, ridge, x, slope, is_held = take(
                state, np.flatnonzero(goes_on)
            )
    return least


def _newton_step(slope: Floats, slopes: Floats, ridge: Floats) -> Floats:
    """Return -(rI + UᵀU)⁻¹ s. By Woodbury's identity it needs the inverse of only rI + UUᵀ."""
    u, v = slopes
    uu = ridge + _total(u * u)
    vv = ridge + _total(v * v)
    uv = _total(u * v)
    us = _total(u * slope)
    vs = _total(v * slope)
    along = u * (vv * us - uv * vs) + v * (uu * vs - uv * us)
    return np.asarray((along / (uu * vv - uv * uv) - slope) / ridge)


def _total(terms: Floats) -> Floats:
    """Return the sum over the variables, always in their order: `sum` changes it for one row."""
    return np.asarray(terms.sum(axis=0) if terms.shape[1] > 1 else terms.cumsum(axis=0)[-1])

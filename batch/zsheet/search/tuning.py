"""Tuning of a network's values, for the least worst reflection over its band.

Each row is a search of its own, in three steps:

1. Try many random sets of values around the design's.
2. Polish the best few, and the design's own, by sequential quadratic programming (SLSQP).
3. Keep whichever is best over the whole band: one of those, or the design as it was.

The variables are `logs`: the natural logarithm of the factor by which each free value moves.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from zsheet.core.arrays import Floats
from zsheet.network.analysis import respond, worst_response
from zsheet.network.bench import Bench, band_points
from zsheet.network.model import Network
from zsheet.search.least_squares import nudges, slopes_of

_FREQUENCY_COUNT = 41
_RANDOM_STARTS = 400
_RANDOM_STARTS_POLISHED = 3
# The standard deviation of a random start's logs.
_RANDOM_SPREAD = 0.4
# Tuning moves a value by at most a factor of 4.
_MAX_LOG = np.log(4)
# The change of a log by which slopes are measured.
_NUDGE = 1e-6


@dataclass(frozen=True)
class _TuningProblem:
    """One row's network, and how its reflection depends on the logs."""

    network: Network
    bench: Bench
    # The indices of the elements that may be tuned.
    free: list[int]
    # Axes: frequency, one for candidates, one for the row.
    frequency_ratio: Floats

    def moved(self, logs: Floats) -> Network:
        """Return the network with its free values moved. The first axis of `logs` is the value."""
        values = self.network.values
        for index, factor in zip(self.free, np.exp(logs), strict=True):
            values[index] = values[index] * factor
        return self.network.with_values(values)

    def reflections(self, logs: Floats) -> Floats:
        """Return |Γ| by frequency and candidate. `logs` is by free value and candidate."""
        response = respond(self.moved(logs[..., np.newaxis]), self.bench, self.frequency_ratio)
        return np.sqrt(response.reflected[..., 0])

    def worst_reflected(self, logs: Floats) -> float:
        """Return one candidate's highest |Γ|², over the whole band and not only at its points."""
        return float(worst_response(self.moved(logs[:, np.newaxis]), self.bench).reflected[0])


def tuned(network: Network, bench: Bench, free: list[int]) -> Network:
    """Return the network with the values at `free` tuned for the least worst reflection."""
    # Axes: element, row.
    values = np.array(network.values)
    if free:
        for row in range(len(bench)):
            one_row = slice(row, row + 1)
            logs = _best_logs(network.where(one_row), bench.where(one_row), free)
            values[free, row] *= np.exp(logs)
    return network.with_values(values)


def _best_logs(network: Network, bench: Bench, free: list[int]) -> Floats:
    """Return the best logs found for a network of one row."""
    assert bench.band is not None
    frequency_ratio = band_points(bench.band, _FREQUENCY_COUNT)[..., np.newaxis]
    problem = _TuningProblem(network, bench, free, frequency_ratio)

    # The seed is fixed, so that a row is always tuned alike. Axes: free value, start.
    scattered = np.random.default_rng(0).normal(0, _RANDOM_SPREAD, (len(free), _RANDOM_STARTS))
    scattered = scattered.clip(-_MAX_LOG, _MAX_LOG)
    best_first = np.argsort(problem.reflections(scattered).max(axis=0))
    best_scattered = scattered[:, best_first[:_RANDOM_STARTS_POLISHED]]

    untuned = np.zeros(len(free))
    polished = [_minimax(problem, start) for start in (untuned, *best_scattered.T)]
    candidates = [untuned, *polished]
    worst = [problem.worst_reflected(logs) for logs in candidates]
    return candidates[int(np.nanargmin(worst))]


def _minimax(problem: _TuningProblem, start: Floats) -> Floats:
    """Return the logs near `start` whose highest reflection is least.

    A maximum has no slope where two peaks tie, so SLSQP is given a smooth problem with one more
    variable, a ceiling t. With x = (logs, t):

        minimise t, subject to t - |Γ| ≥ 0 at every frequency
    """
    from scipy.optimize import minimize

    trials = nudges(len(start), _NUDGE)

    def ceiling(x: Floats) -> float:
        return float(x[-1])

    def ceiling_slopes(x: Floats) -> Floats:
        return np.asarray(np.eye(len(x))[-1])

    def margins(x: Floats) -> Floats:
        """Return t - |Γ| at each frequency."""
        return np.asarray(x[-1] - problem.reflections(x[:-1, np.newaxis])[:, 0])

    def margin_slopes(x: Floats) -> Floats:
        """Return the margins' slopes, by forward differences. Axes: frequency, variable."""
        along_logs = -slopes_of(problem.reflections(x[:-1, np.newaxis] + trials), _NUDGE)
        along_ceiling = np.ones(_FREQUENCY_COUNT)
        return np.column_stack([along_logs, along_ceiling])

    under_the_ceiling: Any = {"type": "ineq", "fun": margins, "jac": margin_slopes}
    first_ceiling = problem.reflections(start[:, np.newaxis]).max()
    outcome = minimize(
        ceiling,
        x0=np.append(start, first_ceiling),
        jac=ceiling_slopes,
        method="SLSQP",
        bounds=[(-_MAX_LOG, _MAX_LOG)] * len(start) + [(0, 1)],
        constraints=under_the_ceiling,
        options={"ftol": 1e-8},
    )
    return np.asarray(outcome.x[:-1])

"""Networks whose parts are off their nominal values, and the yield of random builds.

Where a part lies in its tolerance is a share: -1 at the lower limit, 0 nominal, 1 at the upper.
A corner has every part at one limit or the other.
"""

from itertools import product

import numpy as np

from zsheet.core.arrays import Floats, row_slices
from zsheet.network.analysis import response_of
from zsheet.network.bench import Bench
from zsheet.network.model import Network
from zsheet.network.specification import Specification, assess, condition_count, sample_conditions

_RUNS_BUDGET = 1 << 15


def varied(network: Network, shares: Floats) -> Network:
    """Return the network with each part at its share. The first axis of `shares` is the part."""
    elements = list(network.elements)
    for (index, part), share in zip(network.parts.items(), shares, strict=True):
        elements[index] = part.shifted(share)
    return network.with_elements(elements)


def all_corners(count: int) -> Floats:
    """Return the shares of so many parts in every corner. Axes: part, corner, and one for rows."""
    corners = np.array(list(product((-1.0, 1.0), repeat=count))).reshape(2**count, count)
    return corners.T[..., np.newaxis]


def yield_pct(
    network: Network, bench: Bench, specification: Specification, runs: int, seed: int
) -> Floats:
    """Return the percentage of builds in specification, each part drawn evenly from its tolerance.

    Every row gets the same draws, so its yield does not depend on its position or its neighbours.
    """
    if not network.parts:
        return np.where(assess(network, bench, specification).meets_spec, 100.0, 0.0)
    streams = [np.random.default_rng([seed, part]) for part in range(len(network.parts))]
    conditions = _conditions_for_yield(network, bench)
    passed = np.zeros(len(bench))
    for some_runs in row_slices(runs, conditions, _RUNS_BUDGET):
        count = len(range(runs)[some_runs])
        # Axes: part, run, and one for rows.
        shares = np.array([stream.uniform(-1, 1, (count, 1)) for stream in streams])
        for rows in row_slices(len(bench), count * conditions):
            their_bench = bench.where(rows)
            builds = varied(network.where(rows), shares)
            tried = sample_conditions(builds, their_bench, specification.where(rows), conditions)
            good = tried.specification.holds(response_of(tried.chain, their_bench, tried.detune))
            if conditions > 1:
                good = np.asarray(good.all(axis=0))
            good = good & tried.specification.holds_input(builds, their_bench)
            passed[rows] += np.broadcast_to(good, (count, good.shape[-1])).sum(axis=0)
    return 100 * passed / runs


def _conditions_for_yield(network: Network, bench: Bench) -> int:
    """Return how many to try: every position, or the band twice as closely as a search does."""
    if network.positions > 1:
        return network.positions
    return 2 * condition_count(network, bench) - 1

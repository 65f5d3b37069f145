"""Networks whose parts are off their nominal values, and the yield of random builds.

Where a part lies in its tolerance is a share: -1 at the lower limit, 0 nominal, 1 at the upper.
A corner has every part at one limit or the other.
"""

from itertools import accumulate, product

import numpy as np

from zsheet.core.arrays import Floats, row_slices
from zsheet.network.analysis import Circuit
from zsheet.network.bench import Bench
from zsheet.network.goal import Detail, Goal, assess
from zsheet.network.model import Network
from zsheet.network.topology import leaves
from zsheet.rf.twoport import TwoPort

_RUNS_BUDGET = 1 << 15
_WORKING_BYTES = 1 << 24
# With so few, one analysis of every combination is quicker.
_MOST_PARTS_ANALYSED_WHOLE = 24


def varied(network: Network, shares: Floats) -> Network:
    """Return the network with each part at its share. The first axis of `shares` is the part."""
    elements = list(network.elements)
    for (index, part), share in zip(network.parts.items(), shares, strict=True):
        elements[index] = part.shifted(share)
    return network.with_elements(elements)


def with_each_moved(
    network: Network, bench: Bench, frequency_ratio: Floats | None, shares: Floats, moved: Floats
) -> TwoPort:
    """Return the chain matrix with each part in turn at other shares, and the rest at `shares`.

    Axes: part, row for `shares`; part, move, row for `moved` and for the result.
    """
    count = len(network.parts)
    if count <= _MOST_PARTS_ANALYSED_WHOLE or network.positions > 1:
        is_moved = np.eye(count, dtype=bool)[:, :, np.newaxis, np.newaxis]
        all_shares = np.where(is_moved, moved, shares[:, np.newaxis, np.newaxis])
        return Circuit(varied(network, all_shares), bench.design_hz, frequency_ratio).two_port()

    # A part changes only its own stage, so those before it and those after it are analysed once.
    unmoved = Circuit(varied(network, shares), bench.design_hz, frequency_ratio)
    matrices = [unmoved.extend(TwoPort(), stage) for stage in network.stages]
    before = list(accumulate(matrices, TwoPort.then, initial=TwoPort()))
    after = list(accumulate(matrices[::-1], lambda rest, each: each.then(rest), initial=TwoPort()))
    numbers = {index: number for number, index in enumerate(network.parts)}
    parts = network.parts
    entries = np.empty((len(TwoPort._fields), *moved.shape), complex)
    for at, stage in enumerate(network.stages):
        for index in numbers.keys() & {leaf for arm in stage.arms for leaf in leaves(arm)}:
            elements = list(unmoved.network.elements)
            elements[index] = parts[index].shifted(moved[numbers[index]])
            circuit = Circuit(network.with_elements(elements), bench.design_hz, frequency_ratio)
            chain = circuit.extend(before[at], stage).then(after[len(matrices) - 1 - at])
            for of_all, entry in zip(entries, chain, strict=True):
                of_all[numbers[index]] = entry
    return TwoPort(*entries)


def all_corners(count: int) -> Floats:
    """Return the shares of so many parts in every corner. Axes: part, corner, and one for rows."""
    corners = np.array(list(product((-1.0, 1.0), repeat=count))).reshape(2**count, count)
    return corners.T[..., np.newaxis]


def yield_pct(network: Network, goal: Goal, runs: int, seed: int) -> Floats:
    """Return the percentage of builds in specification, each part drawn evenly from its tolerance.

    Every row gets the same draws, so its yield does not depend on its position or its neighbours.
    """
    if not network.parts:
        return np.where(assess(network, goal).meets_spec, 100.0, 0.0)
    streams = [np.random.default_rng([seed, part]) for part in range(len(network.parts))]
    points = goal.point_count(network, Detail.FINE)
    passed = np.zeros(len(goal))
    # Once it has freed a block this large, glibc keeps the working arrays' memory between runs.
    # Returning it to the system each time would take half as long again.
    np.empty(_WORKING_BYTES, np.uint8)
    for some_runs in row_slices(runs, points, _RUNS_BUDGET):
        count = len(range(runs)[some_runs])
        # Axes: part, run, and one for rows.
        shares = np.array([stream.uniform(-1, 1, (count, 1)) for stream in streams])
        for rows in row_slices(len(goal), count * points):
            builds = varied(network.where(rows), shares)
            good = assess(builds, goal.where(rows), Detail.FINE).meets_spec
            passed[rows] += np.broadcast_to(good, (count, good.shape[-1])).sum(axis=0)
    return 100 * passed / runs

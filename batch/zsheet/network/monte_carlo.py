"""The yield of random builds."""

import numpy as np

from zsheet.arrays import Floats, chunks, take
from zsheet.network.analysis import Bench, Specification, response_of
from zsheet.network.model import Network
from zsheet.network.scoring import condition_count, survey
from zsheet.network.tolerance import toleranced, varied


def yield_pct(parts: Network, bench: Bench, specification: Specification, runs: int, seed: int) -> Floats:
    """The share of builds in specification, with each part drawn evenly from its tolerance.

    Every row gets the same draws, so its yield does not depend on its place or its neighbours.
    """
    streams = [np.random.default_rng([seed, part]) for part in range(len(toleranced(parts)))]
    conditions = (
        parts.positions if parts.positions > 1 else 1 if bench.band is None else 2 * condition_count(parts, bench) - 1
    )
    passed = np.zeros(len(bench.zl))
    for some_runs in chunks(runs, conditions, 1 << 15):
        count = len(range(runs)[some_runs])
        shares = np.array([stream.uniform(-1, 1, (count, 1)) for stream in streams])
        for run in chunks(len(passed), count * conditions):
            their_bench, network = take(bench, run), varied(take(parts, run), shares)
            chain, detune, wanted = survey(network, their_bench, take(specification, run), conditions)
            good = wanted.holds(response_of(chain, their_bench, detune))
            good = np.asarray(good.all(axis=0)) if conditions > 1 else good
            passed[run] += np.broadcast_to(good, (count, good.shape[-1])).sum(axis=0)
    return 100 * passed / runs

"""A slow global search for the best LC ladder, which shares no code with zsheet's."""

from itertools import groupby, product

import numpy as np
from scipy.optimize import differential_evolution


def all_orders(count):
    """Every order of elements, less those in which two neighbours are one element or commute."""
    for order in product(product(("series", "shunt"), "LC"), repeat=count):
        arms = ("".join(kind for _, kind in run) for _, run in groupby(order, lambda each: each[0]))
        if all(arm in ("L", "C", "LC") for arm in arms):
            yield order


def worst_reflection(log_ohms, order, frequency_ratio, load, generator=50):
    """Of ladders whose reactances at the band's centre are along the first axis of `log_ohms`."""
    ohm = load[:, np.newaxis]
    for (form, kind), log_ohm in zip(order[::-1], log_ohms[::-1], strict=True):
        own = 10**log_ohm * (1j * frequency_ratio[:, np.newaxis]) ** (1 if kind == "L" else -1)
        ohm = ohm + own if form == "series" else ohm * own / (ohm + own)
    return abs((ohm - generator) / (ohm + generator)).max(axis=0).reshape(log_ohms.shape[1:])


def searched_return_loss_db(hertz, load, most_parts, seed=0, vectorized=True):
    """The best worst return loss that differential evolution finds, over every order."""
    frequency_ratio = hertz / np.sqrt(hertz[0] * hertz[-1])
    best = min(
        differential_evolution(
            worst_reflection, [(-1, 4.5)] * count, args=(order, frequency_ratio, load), rng=seed,
            vectorized=vectorized, updating="deferred" if vectorized else "immediate",
            polish=False, tol=1e-3,
        ).fun
        for count in range(1, most_parts + 1)
        for order in all_orders(count)
    )  # fmt: skip
    return -20 * np.log10(best)

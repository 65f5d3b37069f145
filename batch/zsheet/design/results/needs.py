"""What the BOM must ask of an inductor or capacitor that has no part number.

That is the least Q, and then the least self-resonance, at which the design still holds. At a
frequency f, a self-resonance of m f makes either kind of part seem 1/(1 - 1/m²) times its value.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, row_slices
from zsheet.design.builds import Build
from zsheet.design.results.estimate import Estimate
from zsheet.network.analysis import respond
from zsheet.network.elements import ConstantQ, Kind
from zsheet.network.goal import Detail
from zsheet.network.model import Network
from zsheet.network.parasitics import RealCapacitor, RealInductor
from zsheet.parts.catalogue import is_wound
from zsheet.parts.listing import Listed
from zsheet.search.objectives import score_of
from zsheet.search.problem import Problem

# Self-resonances, over the highest frequency of the row.
_MARGINS = np.array([3, 4, 5, 6, 8, 10, 15, 30.0])
_QS = np.array([20, 30, 40, 60, 80, 100, 150, 200.0])
# A coil's loss may take this much of the specification, and of the power.
_MOST_SCORE_WITH_Q = 0.85
_MOST_LOSS_RATIO = 10 ** (0.5 / 10)
# A design with no room in its specification may become this much worse: 1 dB of return loss.
_WORSE = 1.12


class Needs(NamedTuple):
    """What one part must have, in each row. NaN for no demand."""

    q: Floats
    resonance_hz: Floats


def needs_of_parts(build: Build, estimate: Estimate) -> dict[int, Needs]:
    """Return the needs of each inductor and capacitor, by its index among the physical parts."""
    batch = build.batch
    rows = batch.rows
    sources = estimate.sources
    reactive = {at: part for at, part in build.physical.parts.items() if part.kind is not Kind.R}
    qs = {index: batch.policy.q_of(part.kind) for index, part in reactive.items()}
    resonances_hz = dict.fromkeys(reactive, np.full(len(rows), np.nan))
    is_described: dict[int, Mask] = {}
    for index, part in reactive.items():
        if is_wound(part):
            # It is trimmed in place, whatever its self-resonance.
            qs[index] = np.asarray(part.quality(batch.bench.design_hz))
        elif isinstance(part.identity, Listed):
            is_described[index] = np.asarray(sources[index].mpn == "")
            qs[index] = np.where(is_described[index], qs[index], np.nan)
        else:
            is_described[index] = np.full(len(rows), True)

    if any(each.any() for each in is_described.values()):
        problem = batch.problem(build.physical)
        has_no_size = {
            index: (sources[index].package == "") & np.isnan(qs[index])
            for index, part in reactive.items()
            if part.kind is Kind.L and not batch.has_parasitics and not part.file_name
        }
        lossy = _with_least_q(problem, has_no_size)
        qs |= {at: np.asarray(lossy.parts[at].quality(batch.bench.design_hz)) for at in has_no_size}
        resonances_hz |= _least_resonances_hz(problem, lossy, is_described, estimate)
    return {index: Needs(qs[index], resonances_hz[index]) for index in reactive}


def _lowest_level(holds: Callable[[Ints], Mask], count: int, size: int) -> Ints:
    """Return by bisection each row's lowest of `count` levels that holds, or else the highest."""
    low = np.zeros(size, np.intp)
    high = np.full(size, count - 1)
    for _ in range(int(np.ceil(np.log2(count)))):
        middle = (low + high) // 2
        is_enough = holds(middle)
        high = np.where(is_enough, middle, high)
        low = np.where(is_enough, low, np.minimum(middle + 1, high))
    return high


def _scores(problem: Problem, network: Network) -> Floats:
    scores = np.empty(len(problem))
    for run in row_slices(len(problem), problem.point_count):
        scores[run] = score_of(problem.where(run), network.where(run), Detail.QUICK)
    return scores


def _with_least_q(problem: Problem, has_no_size: dict[int, Mask]) -> Network:
    """Return the network with the least Q that will do, in the coils that are no chip."""
    network = problem.network
    if not any(each.any() for each in has_no_size.values()):
        return network

    def with_q(level: Ints) -> Network:
        elements = list(network.elements)
        for index, where in has_no_size.items():
            q = np.where(where, _QS[level], problem.policy.inductor_q)
            elements[index] = replace(network.parts[index], model=ConstantQ(q))
        return network.with_elements(elements)

    most_score = np.maximum(_MOST_SCORE_WITH_Q, _WORSE * _scores(problem, network))
    most_ratio = _MOST_LOSS_RATIO * respond(network, problem.goal.bench).power_ratio

    def holds(level: Ints) -> Mask:
        lossy = with_q(level)
        is_efficient = respond(lossy, problem.goal.bench).power_ratio <= most_ratio
        return is_efficient & (_scores(problem, lossy) <= most_score)

    return with_q(_lowest_level(holds, len(_QS), len(problem)))


def _least_resonances_hz(
    problem: Problem, lossy: Network, is_described: dict[int, Mask], estimate: Estimate
) -> dict[int, Floats]:
    """Return each part's least self-resonance.

    All have one margin over the frequency, but none more than a typical part has where that works.
    """
    highest_hz = problem.goal.bench.edges_hz[1]
    networks = [problem.network] if lossy is problem.network else [problem.network, lossy]
    allowed = []
    for network in networks:
        score = _scores(problem, network)
        allowed.append(np.where(score <= 1, 1, _WORSE * score))
    kinds = {problem.network.parts[index].kind for index in is_described}
    # One kind's error may offset the other's, which a better part of that kind would not do.
    cases = [kinds, *({kind} for kind in kinds if len(kinds) > 1)]

    def holds(margins: dict[int, Floats]) -> Mask:
        is_enough = np.full(len(problem), True)
        for network, most in zip(networks, allowed, strict=True):
            for case in cases:
                values = network.values
                for index, margin in margins.items():
                    if network.elements[index].kind in case:
                        values[index] = values[index] / (1 - is_described[index] / margin**2)
                is_enough &= _scores(problem, network.with_values(values)) <= most
        return is_enough

    typical = {
        index: np.clip(_resonance_hz(estimate, index) / highest_hz, _MARGINS[0], _MARGINS[-1])
        for index in is_described
    }
    will_do = holds(typical)

    def margins_at(level: Ints) -> dict[int, Floats]:
        margin = _MARGINS[level]
        return {
            index: np.where(will_do, np.minimum(margin, own), margin)
            for index, own in typical.items()
        }

    level = _lowest_level(lambda level: holds(margins_at(level)), len(_MARGINS), len(problem))
    return {
        index: np.where(is_described[index], margin * highest_hz, np.nan)
        for index, margin in margins_at(level).items()
    }


def _resonance_hz(estimate: Estimate, index: int) -> Floats | float:
    part = estimate.network.parts[index]
    if isinstance(part.model, RealInductor | RealCapacitor):
        return part.model.self_resonance_hz(part.value)
    return np.inf

"""`lc-ladder`: inductors and capacitors in any order, found for any generator, load and band.

Its solutions are the few best ladders of each number of parts, numbered by their exact match.
The search has a fast analysis of its own, and `batches.py` checks what it finds with the usual one.
"""

from collections.abc import Iterator
from hashlib import sha256

import numpy as np

from zsheet.core.arrays import Floats, groups
from zsheet.core.ranking import places
from zsheet.design.designer import LC_INPUTS, POWER_INPUTS, Design, Designer, Job, chosen_solution
from zsheet.design.requirements import Requirements
from zsheet.messages import networks as messages
from zsheet.network.bench import band_points
from zsheet.network.elements import Kind, Part
from zsheet.network.model import Network, ladder, series, shunt
from zsheet.rf.wideband import reflection_from_k
from zsheet.search import ladders as search
from zsheet_schemas import design as inputs

_KEPT_OF_EACH_COUNT = 4
_MOST_SOLUTIONS = _KEPT_OF_EACH_COUNT * inputs.MOST_LADDER_PARTS
# One more part must bring the mismatch down by this factor, which is 0.1 dB, to rank higher.
_COST_PER_PART = 1.012
# Of two perfect matches the less sensitive comes first, by its mismatch at this tolerance.
_TIE_TOLERANCE = 1e-7
_NO_ELEMENT = -1


def design_ladder(wanted: Requirements) -> Iterator[Design]:
    """Yield the ladder that each row's `solution` names, those of one order together."""
    for index in wanted.split(*wanted.bench_keys):
        alike = wanted.where(index)
        # Axes: solution, figure, row. The figures are the mismatch, the elements, and their sizes.
        solutions = _solutions(alike)
        is_found = np.isfinite(solutions[:, 0])
        alike.rows.report(~is_found[0], inputs.NETWORK, messages.NO_LADDER_HELPS)
        root = chosen_solution(alike, is_found, np.indices(is_found.shape)[0])
        figures = np.take_along_axis(solutions, root[np.newaxis, np.newaxis], axis=0)[0]
        elements, sizes = np.split(figures[1:], 2)
        for same in alike.split(*elements):
            theirs = alike.where(same)
            network = _network(theirs, elements[:, same[0]], sizes[:, same])
            # The design frequency need not be one of those that were tried.
            allowed = 1.1 * reflection_from_k(figures[0, same]) + 0.05
            yield Design(theirs, network, allowed_reflection=allowed)


def _network(wanted: Requirements, elements: Floats, sizes: Floats) -> Network:
    stages = []
    for element, size in zip(elements[elements != _NO_ELEMENT], sizes, strict=False):
        in_shunt = element in (search.SHUNT_C, search.SHUNT_L)
        ohm = wanted.rg / size if in_shunt else wanted.rg * size
        if element in (search.SERIES_L, search.SHUNT_L):
            part = Part(Kind.L, ohm / wanted.omega)
        else:
            part = Part(Kind.C, 1 / (ohm * wanted.omega))
        stages.append(shunt(part) if in_shunt else series(part))
    return ladder(*stages)


def _solutions(wanted: Requirements) -> Floats:
    """Return every row's solutions. A problem is searched once, however often it is asked."""
    ends = _normalised_ends(wanted)
    most_parts = wanted.rows[inputs.MAX_PARTS]
    problems = np.vstack([most_parts, ends.frequency_ratio, ends.zg, ends.zl]).T
    keys = [sha256(each.tobytes()).digest() for each in problems]

    known = wanted.ladders_found
    new = {key: row for row, key in enumerate(keys) if key not in known}
    rows = np.fromiter(new.values(), np.intp)
    for alike in groups(most_parts[rows]):
        some = rows[alike]
        found = _search(ends.where(some), int(most_parts[some[0]]))
        known.update(zip((keys[row] for row in some), found, strict=True))
    return np.stack([known[key] for key in keys], axis=-1)


def _normalised_ends(wanted: Requirements) -> search.Ends:
    """Return the generator and the load over Rg, at each frequency that the search tries."""
    bench = wanted.bench()
    frequency_ratio = np.ones((1, len(wanted)))
    if bench.band is not None:
        points = search.POINTS if bench.measured is None else search.MEASURED_POINTS
        frequency_ratio = band_points(bench.band, points)
    zg, zl = (
        np.broadcast_to(each / wanted.rg, frequency_ratio.shape)
        for each in bench.terminations(frequency_ratio)
    )
    return search.Ends(frequency_ratio, zg, zl)


def _search(ends: search.Ends, most_parts: int) -> Floats:
    """Return each problem's solutions, the best first. Axes: problem, solution, figure."""
    problems = []
    costs = []
    figures = []
    for count in range(1, most_parts + 1):
        ladders = search.best_of(search.search_ladders(ends, count), 1, _KEPT_OF_EACH_COUNT)
        absent = np.full((inputs.MOST_LADDER_PARTS - count, len(ladders.problem)), _NO_ELEMENT)
        problems.append(ladders.problem)
        costs.append(ladders.mismatch_with(_TIE_TOLERANCE) * _COST_PER_PART**count)
        figures.append(
            np.vstack([ladders.mismatch, ladders.elements, absent, ladders.sizes, absent])
        )
    problem = np.concatenate(problems)
    solutions = np.full((ends.zl.shape[1], _MOST_SOLUTIONS, len(figures[0])), np.inf)
    solutions[problem, places([np.concatenate(costs)], problem)] = np.hstack(figures).T
    return solutions


def design_through(wanted: Requirements) -> Iterator[Design]:
    """Yield a plain connection."""
    yield Design(wanted, ladder(), allowed_reflection=1.0)


LC_LADDER = Designer(
    "lc-ladder",
    ("escalera lc",),
    design_ladder,
    suits=(Job.BAND_MATCH,),
    uses=(*LC_INPUTS, inputs.SOLUTION, inputs.MAX_PARTS),
    needs_frequency=True,
    most_solutions=_MOST_SOLUTIONS,
    is_searched=True,
)
THROUGH = Designer(
    "through", ("direct", "directo"), design_through, suits=(), uses=(inputs.RIPPLE, *POWER_INPUTS)
)

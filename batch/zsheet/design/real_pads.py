"""Pads for the bench: as many sections as their parasitics call for, of resistors that are sold.

Values are chosen as for ideal resistors. To lean on a stray capacitance, which is known only
roughly, would give a pad that is right at one frequency and for one maker.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Floats, Texts, map_distinct
from zsheet.design.batches import Batch, design_batches
from zsheet.design.preferences import in_stock, objective_of
from zsheet.design.registry import designer_named
from zsheet.design.requirements import Requirements
from zsheet.network.elements import Kind
from zsheet.parts.catalogue import STOCK
from zsheet.parts.ratings import chip_for_resistors
from zsheet.parts.typical import typical_network
from zsheet.search.objectives import NOMINAL, score_of
from zsheet.search.problem import Problem
from zsheet.search.propose import Contest, propose
from zsheet.search.selection import Selection
from zsheet.search.series_parts import series_problems
from zsheet_schemas import design as inputs

_MOST_SECTIONS = 6
# A miss is put down to the values where parasitics alone use less of the specification than this.
_HARMLESS_SCORE = 0.3
# More sections that still miss are taken only if they bring the score down to this share.
_WORTHWHILE = 0.7
# What power resistors are sold in.
_POWER_SERIES = "E24"
_POWER_TOLERANCE_PCT = 5.0


def with_sections_needed(wanted: Requirements) -> Requirements:
    """Return the requirements with the fewest sections at which each real pad holds."""
    if not wanted.is_real.any():
        return wanted
    cascades = map_distinct(lambda name: designer_named(name).cascades, wanted.network_name, bool)
    is_open = wanted.is_real & cascades & wanted.has_frequency & ~wanted.rows.has(inputs.SECTIONS)
    pending = np.flatnonzero(is_open)
    sections = wanted.least_sections.copy()
    best = np.full(len(wanted), np.inf)
    for count in range(1, _MOST_SECTIONS + 1):
        if not len(pending):
            break
        tried = wanted.where(pending).detached()
        built, exact = _scores(replace(tried, least_sections=np.full(len(pending), count)))
        is_better = (built <= 1) | (built < _WORTHWHILE * best[pending])
        sections[pending[is_better]] = count
        best[pending[is_better]] = built[is_better]
        pending = pending[(built > 1) & ((exact > _HARMLESS_SCORE) | (count > 1))]
    return replace(wanted, least_sections=sections)


def _scores(tried: Requirements) -> Floats:
    """Return the scores with parasitics: of the chosen values, and of the exact ones."""
    scores = np.full((2, len(tried)), np.nan)
    # Only the sections are in question here.
    tried = replace(tried, optimise_worst_case=np.full(len(tried), False))
    for designed in design_batches(tried):
        for batch, selection in select_real_pad(designed):
            exact = score_of(selection.problem, selection.problem.network)
            scores[:, batch.rows.positions[selection.row]] = selection.score(), exact
    return scores


def select_real_pad(designed: Batch) -> Iterator[tuple[Batch, Selection]]:
    """Yield a resistive network's parts. At a frequency, a fixed one has their parasitics."""
    if (batch := in_stock(designed)) is None:
        return
    request, series = as_resistors_are_sold(batch.request())
    on_board = batch.with_parasitics() if batch.has_parasitics else batch

    def with_parasitics(selection: Selection) -> Selection:
        """Return it with the parasitics of the size that its resistors need."""
        problem = selection.problem
        network = problem.network
        if network.elements:
            package = chip_for_resistors(problem.policy, selection.network, problem.goal.bench)
            network = typical_network(
                problem.policy, network, dict.fromkeys(network.parts, package)
            )
        goal = problem.goal.on(on_board.bench.where(problem.row))
        return replace(selection, problem=replace(problem, network=network, goal=goal))

    def problems(contest: Contest) -> Iterator[Problem]:
        yield from series_problems(request, contest, resistor_series=series)
        if batch.has_parasitics:
            contest.amend(with_parasitics)

    for selection in propose(problems, len(batch.rows), objective_of(on_board, NOMINAL)):
        yield on_board, selection


def as_resistors_are_sold(request: Problem) -> tuple[Problem, Texts]:
    """Return the request and its series, with those of power resistors where no chip will do."""
    policy = request.policy
    series = policy.series_of(Kind.R)
    if not (request.network.is_resistive and request.network.elements):
        return request, series
    has_no_chip = chip_for_resistors(policy, request.network, request.goal.bench) == ""
    is_power = has_no_chip & (series != STOCK)
    sold_series = np.where(is_power & (policy.series == ""), _POWER_SERIES, series)
    is_wide = is_power & np.isnan(policy.tolerance_pct)
    tolerance = np.where(is_wide, _POWER_TOLERANCE_PCT, policy.tolerance_of(Kind.R))
    parts = (replace(each, tolerance_pct=tolerance) for each in request.network.parts.values())
    return replace(request, network=request.network.with_elements(parts)), sold_series

"""The ranking of a row's candidates: for `best`, for `lc-ladder`, and to name one that passes."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, Numbers, groups, map_distinct
from zsheet.core.ranking import in_order
from zsheet.core.wording import Either, first_that_applies
from zsheet.design.candidates import (
    Candidates,
    Depth,
    Proposal,
    jobs_of,
    solutions_of,
    suited_rows,
    try_proposals,
    what_serves,
)
from zsheet.design.families.ladders import LC_LADDER, THROUGH
from zsheet.design.registry import BEST, DESIGNERS, designer_named, with_default_networks
from zsheet.design.requirements import Requirements
from zsheet.messages import parts as messages
from zsheet.parts.catalogue import EXACT
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results
from zsheet_schemas import tables

# The inputs that only some networks take. One that takes a row's comes before one that does not.
_OPTIONAL_INPUTS = (inputs.LINE_TYPE, inputs.Q, inputs.SECTIONS, inputs.STUB_END, inputs.RESPONSE)
# Losses that differ by less are equal, and the better match then wins.
_LOSS_DECIMALS = 4
_SCORE_DECIMALS = 6


def choose_networks(wanted: Requirements, lists: bool) -> Requirements:
    """Return the requirements with the winner of each row that leaves the choice to zsheet.

    With `lists`, every row's candidates go to `Alternatives`.
    """
    rows = wanted.rows
    is_best = wanted.network_name == BEST.name
    is_ladder = (wanted.network_name == LC_LADDER.name) & wanted.is_solution_free
    # With exact values, a ladder's first solution is its best.
    is_ladder &= rows[inputs.LC_SERIES] != EXACT
    wanted = replace(wanted, optimise_worst_case=is_best | (wanted.network_name == LC_LADDER.name))
    if is_best.any() or is_ladder.any():
        # The usual network shows a row's job, and says why if nothing can be built.
        unnamed = replace(wanted, network_name=np.where(is_best, "", wanted.network_name))
        wanted = _with_winners(with_default_networks(unnamed), is_best, is_ladder, lists)
    if lists and not is_best.all():
        _list_others(wanted.where(~is_best))
    return wanted


def _with_winners(
    wanted: Requirements, is_best: Mask, is_ladder: Mask, lists: bool
) -> Requirements:
    """Return the requirements with the best network in some rows, and the best ladder in others."""
    proposals = [each.only(is_best) for each in what_serves(wanted)]
    proposals += solutions_of(LC_LADDER, is_ladder)
    tried = try_proposals(wanted, proposals, Depth.LISTING if lists else Depth.TOLERANCE)
    built = tried.where(tried.is_built)
    # A plain connection that misses is no answer where nothing else could be built.
    is_alone = np.bincount(built.row, minlength=len(wanted))[built.row] == 1
    is_no_answer = (built.network_name == THROUGH.name) & is_alone & (built.figures.meets_spec == 0)
    ranked = _without_repeats(_rank(wanted, built.where(~is_no_answer), prefers_few=is_best))
    winners = ranked.where(ranked.is_first)
    of_best = ranked.where(is_best[ranked.row])
    _explain(wanted, of_best)
    if lists:
        _list(wanted, of_best, 1.0 + np.arange(len(of_best.row)) - _winner_of(of_best))

    chosen = replace(
        wanted,
        network_name=wanted.network_name.copy(),
        solution=wanted.solution.copy(),
        is_solution_free=wanted.is_solution_free.copy(),
    )
    chosen.network_name[winners.row] = winners.network_name
    chosen.solution[winners.row] = winners.solution
    chosen.is_solution_free[winners.row] = winners.is_solution_free | is_ladder[winners.row]
    named = winners.where(winners.names_solution)
    wanted.rows.where(named.row).set(results.SOLUTION_USED, named.solution)
    return chosen


def _winner_of(ranked: Candidates) -> Ints:
    """Return for each candidate the index of the first in its row."""
    is_first = ranked.is_first
    return np.asarray(np.flatnonzero(is_first)[np.cumsum(is_first) - 1])


class _Keys(NamedTuple):
    """What candidates are ranked by, the weightiest first. Lower is better."""

    row: Ints
    is_unfit: Mask
    needs_parts: Mask
    misses_over_tolerance: Mask
    misses: Mask
    # These two count only where it meets the specification.
    inputs_ignored: Numbers
    parts_in_specification: Numbers
    # A pad's loss is what was asked for, so it goes by how near it comes to that.
    loss_or_score: Floats
    part_count: Floats
    score: Floats
    place_in_registry: Ints
    solution: Ints


def _keys(wanted: Requirements, candidates: Candidates, prefers_few: Mask) -> _Keys:
    figures = candidates.figures
    holds = figures.meets_spec == 1
    names = [designer.name for designer in DESIGNERS]
    return _Keys(
        candidates.row,
        _is_unfit(wanted, candidates),
        ~(holds & (candidates.network_name == THROUGH.name)),
        figures.worst_meets_spec != 1,
        ~holds,
        holds * _inputs_ignored(wanted, candidates),
        holds * prefers_few[candidates.row] * figures.part_count,
        np.where(candidates.is_pad, figures.score, figures.loss_db.round(_LOSS_DECIMALS)),
        figures.part_count,
        figures.score.round(_SCORE_DECIMALS),
        map_distinct(names.index, candidates.network_name, np.intp),
        candidates.solution,
    )


def _rank(wanted: Requirements, candidates: Candidates, prefers_few: Mask) -> Candidates:
    """Return the candidates row by row, with each row's best first."""
    return candidates.where(in_order(_keys(wanted, candidates, prefers_few)))


def _without_repeats(ranked: Candidates) -> Candidates:
    """Return the ranking without the ladders that are the same design as the one before them."""
    figures = ranked.figures
    marks = np.array([ranked.row, figures.part_count, figures.loss_db, figures.score])
    before = np.roll(marks, 1, axis=1)
    is_repeat = np.isclose(marks, before, rtol=1e-7, atol=1e-12).all(axis=0)
    is_repeat &= np.arange(len(ranked.row)) > 0
    return ranked.where(~(is_repeat & (ranked.network_name == LC_LADDER.name)))


def _is_unfit(wanted: Requirements, candidates: Candidates) -> Mask:
    """Return which candidates have too many parts, or are pads of the wrong sort for their row."""
    rows = wanted.rows.where(candidates.row)
    figures = candidates.figures
    is_pad = candidates.is_pad
    is_limited = ~is_pad | rows.typed(inputs.MAX_PARTS)
    is_balanced = wanted.line.is_balanced[candidates.row]
    is_other_sort = (figures.matches_output == 0) | (figures.is_balanced != is_balanced)
    has_too_many = is_limited & (figures.part_count > rows[inputs.MAX_PARTS])
    return np.asarray(has_too_many | (is_pad & is_other_sort))


def _inputs_ignored(wanted: Requirements, candidates: Candidates) -> Numbers:
    """Return how many of its row's filled `_OPTIONAL_INPUTS` each candidate has no use for."""
    rows = wanted.rows.where(candidates.row)
    ignored = np.zeros(len(rows))
    for alike in groups(candidates.network_name):
        uses = designer_named(candidates.network_name[alike[0]]).uses
        for column in _OPTIONAL_INPUTS:
            ignored[alike] += rows.where(alike).typed(column) & (column not in uses)
    return ignored


def _solution_of(candidates: Candidates) -> Either:
    """Return "solution 2", for the candidates that are one of several."""
    number = messages.SOLUTION(number=candidates.solution)
    return first_that_applies((candidates.names_solution, number))


def _explain(wanted: Requirements, ranked: Candidates) -> None:
    """Tell each row why its first candidate won: by the first key that the second loses on."""
    first = np.flatnonzero(ranked.is_first)
    keys = _keys(wanted, ranked, prefers_few=np.full(len(wanted), True))
    # The last row may have no second, and is then compared with itself.
    second = np.minimum(first + 1, len(ranked.row) - 1)
    wins_on = _Keys(*(key[first] != key[second] for key in keys))
    winners = ranked.where(first)
    holds = winners.figures.meets_spec == 1
    reason = first_that_applies(
        ((second == first) | wins_on.row | wins_on.is_unfit, messages.ONLY_ONE),
        (wins_on.misses_over_tolerance, messages.ALONE_OVER_TOLERANCE),
        (wins_on.misses, messages.ALONE_IN_SPECIFICATION),
        (wins_on.inputs_ignored, messages.USES_CELLS),
        (wins_on.parts_in_specification, messages.FEWEST_PARTS),
        (winners.is_pad & holds, messages.NEAREST_OF_FEWEST),
        (winners.is_pad, messages.NEAREST),
        (holds, messages.LEAST_LOSS_OF_FEWEST),
        (True, messages.LEAST_LOSS),
    )
    standing = first_that_applies(
        (~holds, messages.NONE_HOLDS),
        (winners.figures.worst_meets_spec != 1, messages.ONLY_AT_NOMINAL),
    )
    chosen = messages.CHOSEN(
        network=winners.network_name,
        solution=_solution_of(winners),
        reason=reason,
        standing=standing,
    )
    message = first_that_applies((~keys.needs_parts[first], messages.NONE_NEEDED), (True, chosen))
    wanted.rows.where(winners.row).report(True, None, message)


def _list_others(wanted: Requirements) -> None:
    """List each network and solution that suits a row, but the one that it has."""
    proposals = []
    for designer, suits in suited_rows(jobs_of(wanted)):
        is_named = wanted.network_name == designer.name
        # Real parts that are free to take any solution ask for none.
        is_own = is_named & ~(designer.takes_any_parts & wanted.is_real & wanted.is_solution_free)
        for each in solutions_of(designer, suits):
            is_same = is_own & ((wanted.solution == each.solution) | (designer.most_solutions == 1))
            where = suits & ~is_same
            if designer.is_searched:
                # A ladder has many solutions, which only the rows that name it are shown.
                where = ~is_same & (is_named | (suits & (each.solution == 1)))
            proposals.append(each._replace(where=where))
    tried = try_proposals(wanted, proposals, Depth.LISTING)
    built = tried.where(tried.is_built)
    _list(wanted, built.where(np.argsort(built.row, kind="stable")), np.nan)


def _list(wanted: Requirements, candidates: Candidates, rank: Numbers | float) -> None:
    figures = candidates.figures
    lines = {
        tables.RANK: rank,
        tables.OTHER_NETWORK: candidates.network_name,
        tables.OTHER_SOLUTION: np.where(candidates.is_solution_free, np.nan, candidates.solution),
        tables.PART_COUNT: figures.part_count,
        results.BUILT_LOSS: figures.loss_db,
        results.BUILT_RETURN_LOSS: figures.return_loss_db,
        results.MEETS_SPEC: figures.meets_spec,
        results.WORST_MEETS_SPEC: figures.worst_meets_spec,
        tables.BOTH_PORTS: figures.matches_output,
        results.BAND_LOW: figures.band_low_hz,
        results.BAND_HIGH: figures.band_high_hz,
        tables.BANDWIDTH: figures.bandwidth_pct,
        tables.TOTAL_WL: figures.length_wl,
        tables.TOTAL_M: figures.length_m,
        tables.TOTAL_INDUCTANCE: 1e9 * figures.inductance_h,
        results.BUILT_CIRCUIT: figures.circuit,
    }
    wanted.rows.where(candidates.row).add_lines(tables.ALTERNATIVES, lines)


def name_what_passes(missed: Requirements) -> None:
    """Warn rows that miss, and left `network` or `solution` blank, of a design that does not.

    Other solutions are tried first, then other networks, and last the slow search for a ladder.
    """
    rows = missed.rows
    has_any_network = ~rows.has(inputs.NETWORK, inputs.CIRCUIT)
    is_open = rows.alive & ~missed.optimise_worst_case
    serving = [
        each.only(has_any_network & (missed.network_name != each.network_name))
        for each in what_serves(missed)
    ]
    quick = [each for each in serving if each.network_name != LC_LADDER.name]
    slow = [each for each in serving if each.network_name == LC_LADDER.name]
    for proposals in (_own_solutions(missed), quick, slow):
        still_open = [each.only(is_open) for each in proposals]
        if not any(each.where.any() for each in still_open):
            continue
        tried = try_proposals(missed, still_open, Depth.NOMINAL)
        passing = tried.where(tried.figures.meets_spec == 1)
        passing = passing.where(~_is_unfit(missed, passing))
        ranked = _rank(missed, passing, prefers_few=is_open)
        winners = ranked.where(ranked.is_first)
        _warn_of_better(missed, winners)
        is_open[winners.row] = False


def _own_solutions(wanted: Requirements) -> list[Proposal]:
    """Return every solution of each row's own network, where the row names none of them."""
    proposals = []
    for designer in DESIGNERS:
        if designer.most_solutions > 1:
            is_own = wanted.network_name == designer.name
            proposals += solutions_of(designer, is_own & wanted.is_solution_free)
    return proposals


def _warn_of_better(missed: Requirements, winners: Candidates) -> None:
    rows = missed.rows.where(winners.row)
    is_own = winners.network_name == missed.network_name[winners.row]
    loss_db, return_loss_db = winners.figures.loss_db, winners.figures.return_loss_db
    message = messages.OTHER_SOLUTION_PASSES(
        number=winners.solution, loss_db=loss_db, return_loss_db=return_loss_db
    )
    rows.report(is_own, None, message)
    message = messages.OTHER_NETWORK_PASSES(
        network=winners.network_name,
        solution=_solution_of(winners),
        loss_db=loss_db,
        return_loss_db=return_loss_db,
    )
    rows.report(~is_own, None, message)

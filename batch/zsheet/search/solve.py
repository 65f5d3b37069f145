"""The best parts for one problem, by a guide. Its slots decide which combinations are tried."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, select
from zsheet.core.ranking import Keys, is_better
from zsheet.network.analysis import worst_response
from zsheet.network.goal import Detail
from zsheet.network.model import Network
from zsheet.search import box
from zsheet.search.beam import PULLS, beams
from zsheet.search.least_squares import damped_inverse
from zsheet.search.objectives import NOMINAL, Guide, missing, score_of
from zsheet.search.open_slots import best_in_open_slots
from zsheet.search.pairs import nearest_pairs, with_pairs
from zsheet.search.problem import Picks, Problem, Shape
from zsheet.search.refit import refitted
from zsheet.search.selection import Selection, as_it_is
from zsheet.search.tried import Offers, Tried

# A combination must beat the best so far by more than rounding.
_BETTER = 1 - 1e-12
_NEWTON_STEPS = 3
# The shares of a row's extra loss that are allowed in turn, so that it takes little of it.
_SHARES_OF_EXTRA_LOSS = (0.0, 0.05, 0.15, 0.3, 0.5, 0.75, 1.0)
# Where the ideal network's Δ1 is so many times its limit, no parts near it hold that.
_MOST_INPUT_SCORE = 1.5
# With up to so many slots beside an element of any value, each is rounded both ways.
_MOST_ROUNDED_BOTH_WAYS = 3


def solve(problem: Problem, guide: Guide) -> Iterable[Selection]:
    """Return each row's best parts. Rows part company only where they get other kinds of part."""
    if not problem.slots:
        return [as_it_is(problem)]
    if any(slot.may_be_empty for slot in problem.slots):
        return best_in_open_slots(problem, guide)
    if problem.shape is not None:
        return [_rounded_and_refitted(replace(problem, shape=None), guide, problem.shape)]
    if problem.goal.limit.input_limit is not None and guide is NOMINAL:
        return [_holding_input(problem)]
    return [Selection(problem, _best_picks(problem, guide))]


def best_parts(problem: Problem, guide: Guide) -> Ints:
    """Return the best combination of single parts. It is never worse than rounding each value."""
    rounded = problem.rounded
    best = rounded.copy()
    keys = np.array(guide.quick_keys(problem, problem.with_parts(rounded)))

    def keep_the_best(all_tried: Iterator[Tried]) -> None:
        for tried in all_tried:
            found = tried.winners()
            wins = is_better(found.keys, keys[:, found.rows], _BETTER)
            keys[:, found.rows[wins]] = found.keys[:, wins]
            best[:, found.rows[wins]] = found.parts[:, wins]

    if len(problem.slots) <= box.MOST_SLOTS:
        reach = box.reach_of(problem, guide)
        searched = np.zeros_like(best)
        # Each pass lowers the score to beat, and so shrinks the box that the next one needs.
        for widest in (1, 3, box.HALF_WIDTHS[-1]):
            widths = box.half_widths(problem, reach, keys[0], widest)
            wider = np.flatnonzero((widths > searched).any(axis=0))
            keep_the_best(box.boxes(problem, guide, widths, wider))
            searched = widths
    else:
        for pull in PULLS:
            keep_the_best(beams(problem, guide, best.copy(), pull))
    if problem.point_count == 1:
        return best
    # The quick keys may have missed the worst position or frequency.
    of_rounded, of_best = (
        guide.keys(problem, problem.with_parts(each)) for each in (rounded, best)
    )
    return np.where(is_better(of_rounded, of_best), rounded, best)


def best_few(problem: Problem, guide: Guide, around: Ints, count: int) -> Offers:
    """Return each row's best so many combinations in specification, by their quick keys."""
    if len(problem.slots) > box.MOST_SLOTS:
        all_tried = beams(problem, guide, around, PULLS[1])
    else:
        widths = box.half_widths(problem, box.reach_of(problem, guide), np.ones(len(problem)), 9)
        all_tried = box.boxes(problem, guide, widths, np.arange(len(problem)))
    return Offers.joined(tried.where(tried.keys[0] <= 1).best(count) for tried in all_tried)


class _MatchBeforeLoss(Guide):
    def quick_keys(self, problem: Problem, network: Network) -> Keys:
        no_limit = np.full(len(problem), np.nan)
        of_match = problem.held_to(loss_db=no_limit)
        of_loss = problem.held_to(return_loss_db=no_limit, input_limit=None)
        match_score, loss_score = (
            score_of(each, network, Detail.QUICK) for each in (of_match, of_loss)
        )
        return missing(match_score), loss_score


def matched_parts(problem: Problem) -> Offers:
    """Return parts near the ideal that hold the match, and of those the nearest in loss."""
    widths = np.full((len(problem.slots), len(problem)), 3)
    all_tried = box.boxes(problem, _MatchBeforeLoss(), widths, np.arange(len(problem)))
    found = Offers.joined(tried.winners() for tried in all_tried)
    return found.where(found.keys[0] <= 1)


def _best_picks(problem: Problem, guide: Guide) -> Picks:
    """Return the best parts, with pairs where a row allows and needs them."""
    picks = with_pairs(problem, guide, Picks.singles(problem, best_parts(problem, guide)))
    if not guide.is_by_score and problem.policy.allows_pairs.any():
        # The loss would hide what a pair does for the match.
        rows = np.flatnonzero(problem.policy.allows_pairs & _misses(problem, picks))
        if len(rows):
            picks = _where_they_hold(
                problem, picks, rows, _best_picks(problem.where(rows), NOMINAL)
            )
    return picks


def _misses(problem: Problem, picks: Picks) -> Mask:
    return ~(score_of(problem, picks.network(problem)) <= 1)


def _where_they_hold(problem: Problem, picks: Picks, rows: Ints, others: Picks) -> Picks:
    """Return the picks, with others in those of some rows where they hold the specification."""
    holds = ~_misses(problem.where(rows), others)
    return picks.replaced(rows[holds], others.where(holds))


def _holding_input(problem: Problem) -> Selection:
    """Return the best parts for the loss and the match, if those hold the limit on Δ1 too.

    Else they are the first to hold all three, as the loss is allowed to rise.
    """
    bench, limits = problem.goal.bench, problem.goal.limit
    limit = limits.input_limit
    assert limit is not None
    picks = _best_picks(problem.held_to(input_limit=None, extra_loss_db=0.0), NOMINAL)
    is_within_reach = limit.score(problem.network, bench) < _MOST_INPUT_SCORE
    for low, high in pairwise((0.0, *_SHARES_OF_EXTRA_LOSS)):
        is_open = is_within_reach & ((high == 0) | (limits.extra_loss_db > 0))
        rows = np.flatnonzero(is_open & _misses(problem, picks))
        if not len(rows):
            break
        own = limits.where(rows)
        lossier = problem.where(rows).held_to(
            loss_db=own.loss_db + low * own.extra_loss_db,
            extra_loss_db=(high - low) * own.extra_loss_db,
        )
        picks = _where_they_hold(problem, picks, rows, _best_picks(_recentred(lossier), NOMINAL))
    # A limit that is out of reach must not outweigh the rest, where parts are compared later.
    held = np.where(limit.holds(picks.network(problem), bench), limit.most, np.nan)
    return Selection(problem.held_to(input_limit=replace(limit, most=held)), picks)


def _recentred(problem: Problem) -> Problem:
    """Return the problem with the ideal values that suit its goal, by Newton's method."""
    values = problem.ideal
    for _ in range(_NEWTON_STEPS):
        errors, slopes = problem.linearised(problem.network, values)
        steps = damped_inverse(slopes, 1e-6 / len(values), errors)
        values = values * np.exp(-steps[..., 0].T.clip(-1, 1))
    return problem.centred_on(values)


def _rounded_and_refitted(problem: Problem, guide: Guide, shape: Shape) -> Selection:
    """Return the best rounding of the slots, with the other elements fitted to it."""
    # A flat ladder is there for its band, though it is judged at one frequency.
    is_flat = shape.bench.band is not None and problem.goal.bench.band is None

    def fitted(picks: Picks) -> tuple[Floats, Floats]:
        """Return every element's value once those in no slot are fitted, and the keys."""
        network = refitted(picks.network(problem), shape.ideal, shape.bench, problem.fixed_elements)
        keys = np.array(guide.keys(problem, network))
        if is_flat:
            reflected = worst_response(network, shape.bench).reflected
            keys[-1] = np.where(keys[0] <= 1, reflected, keys[-1])
        return np.array(network.values), keys

    best, *others = (Picks.singles(problem, indices) for indices in _roundings(problem))
    values, keys = fitted(best)
    if problem.policy.allows_pairs.any():
        others.append(nearest_pairs(problem, problem.ideal))
    for picks in others:
        new_values, new_keys = fitted(picks)
        wins = is_better(new_keys, keys)
        if picks.is_pair.any():
            wins &= problem.policy.allows_pairs & (keys[0] > 1)
        best = select(wins, picks, best)
        values, keys = np.where(wins, new_values, values), np.where(wins, new_keys, keys)
    return Selection(replace(problem, network=problem.network.with_values(values)), best)


def _roundings(problem: Problem) -> list[Ints]:
    """Return the combinations of parts next to the ideal values."""
    if len(problem.slots) > _MOST_ROUNDED_BOTH_WAYS:
        return [problem.rounded]
    both_ways = [
        catalogue.within(np.searchsorted(catalogue.values, value) + np.array([[-1], [0]]))
        for catalogue, value in zip(problem.catalogues, problem.ideal, strict=True)
    ]
    return [np.array(indices) for indices in product(*both_ways)]

"""Other parts for the rows that hold their specification only at nominal values."""

from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, pick, row_slices, select
from zsheet.network.tolerance.variation import all_corners, varied
from zsheet.network.tolerance.worst_case import holds_over_tolerance
from zsheet.parts.pairs import Picks
from zsheet.parts.ratings import has_weak_part
from zsheet.parts.search import combinations_near_specification
from zsheet.parts.selection import Selection
from zsheet.parts.trial import Trial

_MOST_PARTS = 6
# So many of the combinations that are best at nominal values are tried in their corners.
_COMBINATIONS = 24
# No other values will do for a network that is this far out of specification in a corner.
_HOPELESS_SCORE = 2.5


def for_the_worst_case(selection: Selection, wanted: Mask) -> Selection:
    """Return the selection with parts that hold over tolerance, where wanted rows need them."""
    trial = selection.trial
    if (
        not trial.catalogues
        or len(trial.network.parts) > _MOST_PARTS
        or trial.network.positions > 1
    ):
        return selection
    rows = np.flatnonzero(wanted & (selection.exact_score() <= 1))
    if not len(rows):
        return selection
    by_match = trial.held_to(prefers_low_loss=False)
    some = by_match.where(rows)
    own = _corner_scores(some, selection.picks.first[:, np.newaxis, rows])[0]
    rows = rows[(own > 1) & (own < _HOPELESS_SCORE)]
    if not len(rows):
        return selection

    some = by_match.where(rows)
    best = selection.picks.first.copy()
    for tried in combinations_near_specification(some, best[:, rows]):
        parts = tried.parts_of(np.argsort(tried.scores, axis=0, kind="stable")[:_COMBINATIONS])
        scores = _corner_scores(some.where(tried.rows), parts)
        best[:, rows[tried.rows]] = pick(parts.swapaxes(0, 1), scores.argmin(axis=0))
    is_sturdy = np.full(len(trial), False)
    is_sturdy[rows] = holds_over_tolerance(
        some.with_parts(best[:, rows]), some.bench, some.specification
    )
    is_sturdy &= ~has_weak_part(trial.rows, trial.with_parts(best), trial.bench)
    return replace(selection, picks=select(is_sturdy, Picks.singles(trial, best), selection.picks))


def _corner_scores(trial: Trial, combinations: Ints) -> Floats:
    """Return the highest score in the corners of the tolerance. Axes: combination, row."""
    corners = all_corners(len(trial.network.parts))[:, :, np.newaxis]
    scores = np.empty(combinations.shape[1:])
    for run in row_slices(len(trial), corners.shape[1] * len(scores) * trial.conditions):
        some = trial.where(run)
        network = varied(some.with_parts(combinations[..., run]), corners)
        scores[:, run] = some.quick_score(network).max(axis=0)
    return scores

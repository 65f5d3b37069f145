"""The parts of a flat ladder that names no band, chosen over the band that it is there to give."""

from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Floats, select
from zsheet.network.analysis import respond
from zsheet.network.bandwidth import matched_band_hz
from zsheet.network.bench import Bench
from zsheet.network.model import Network
from zsheet.network.specification import Specification
from zsheet.parts.pairs import Picks
from zsheet.parts.search import best_parts
from zsheet.parts.selection import Selection
from zsheet.parts.trial import Trial

# The shares of the ideal band over which parts are sought.
_SHARES = (1.0, 0.85, 0.7, 0.5)
# What stands for an edge that a band does not have, as detunes.
_NO_EDGES = np.array([[0.1], [4.0]])
# So much of a band is as good as all of it, here and if the parts are changed later.
_KEPT_SHARE = 0.95


def matched_detunes(network: Network, bench: Bench, specification: Specification) -> Floats:
    """Return the edges of a network's matched band, where it has both, or else wide ones."""
    edges = matched_band_hz(network, bench, specification.return_loss_db) / bench.design_hz
    return np.asarray(np.where(np.isnan(edges), _NO_EDGES, edges).clip(*_NO_EDGES))


def over_its_band(selection: Selection, ideal_band: Floats) -> Selection:
    """Return parts that give no less band than rounding, and as much of the ideal band as can be.

    Those that are best at the design frequency stay where they do nearly that.
    """
    trial = selection.trial
    if not trial.catalogues or None in trial.variables:
        return selection
    pairs = zip(trial.catalogues, trial.ideal, strict=True)
    rounded = np.array([catalogue.nearest(ideal) for catalogue, ideal in pairs])
    by_match = trial.held_to(prefers_low_loss=False)
    found = [best_parts(_with_band(by_match, ideal_band**share)) for share in _SHARES]

    best = Picks.singles(trial, rounded)
    band, merit = _band_and_merit(trial, best, ideal_band)
    least_width = _width(band)
    for indices in found:
        picks = Picks.singles(trial, indices)
        new_band, new_merit = _band_and_merit(trial, picks, ideal_band)
        is_better = (new_merit > merit) & (_width(new_band) >= least_width)
        best = select(is_better, picks, best)
        band = np.where(is_better, new_band, band)
        merit = np.where(is_better, new_merit, merit)

    own_band, _ = _band_and_merit(trial, selection.picks, ideal_band)
    enough = _KEPT_SHARE * np.minimum(_width(ideal_band), _width(band))
    stays = _width(own_band) >= np.maximum(least_width, enough)
    kept_band = np.where(stays, own_band, band) ** _KEPT_SHARE
    picks = select(stays, selection.picks, best)
    return replace(selection, trial=_with_band(trial, kept_band), picks=picks)


def _with_band(trial: Trial, band: Floats) -> Trial:
    return replace(trial, bench=replace(trial.bench, band=band))


def _width(band: Floats) -> Floats:
    return np.asarray(band[1] - band[0])


def _band_and_merit(trial: Trial, picks: Picks, ideal_band: Floats) -> tuple[Floats, Floats]:
    """Return the matched band as detunes, which are both 1 where the parts miss, and its merit.

    That is the share of the ideal band that it covers, less the reflection in its middle: a wider
    band is not worth a ladder that is not flat.
    """
    network = picks.network(trial)
    band = matched_detunes(network, trial.bench, trial.specification)
    band = np.where(trial.exact_score(network) <= 1, band, 1.0)
    covered = np.minimum(band[1], ideal_band[1]) - np.maximum(band[0], ideal_band[0])
    return band, covered / _width(ideal_band) - np.sqrt(respond(network, trial.bench).reflected)

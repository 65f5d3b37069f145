"""Warnings on a build that misses its specification or is awkward on the bench."""

from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Floats
from zsheet.core.constants import MAX_RETURN_LOSS_DB
from zsheet.core.formatting import round_up
from zsheet.core.wording import Either, first_that_applies
from zsheet.design.batches import Batch
from zsheet.design.builds import Build
from zsheet.design.results.remedies import any_of, is_best, remedy_for_miss
from zsheet.messages import results as messages
from zsheet.network.analysis import Response
from zsheet.network.elements import Kind
from zsheet.network.goal import assess
from zsheet.network.model import Network
from zsheet.network.notation import describe
from zsheet.rf.wideband import return_loss_db_of_vswr
from zsheet.search.box import MOST_SLOTS
from zsheet.search.selection import Selection
from zsheet.search.solve import matched_parts
from zsheet_schemas import design as inputs

_LEAST_OHM = 1.0
_MOST_OHM = 1e7


def advise(build: Build) -> None:
    """Remark on networks that are right on paper, but awkward or surprising."""
    batch = build.batch
    rows = batch.rows
    designer = batch.designer
    built = build.physical
    if not built.elements and not designer.keeps_values:
        # A row of `best` has been told so with the choice.
        rows.report(build.performance.meets_spec & ~is_best(batch), None, messages.ALREADY_MATCHED)
    if designer.is_pad and built.elements and not built.balanced:
        message = messages.UNBALANCED_PAD(network=designer.name)
        rows.report(batch.requirements.line.is_balanced, None, message)
    if Kind.R in built.kinds and not designer.keeps_values:
        _warn_of_extreme_resistors(batch, built)
    if built.line_pieces:
        factors = [piece.medium.velocity_factor for piece in built.line_pieces]
        could_be_cut = ~np.isnan(factors).all(axis=0) & np.isnan(batch.bench.design_hz)
        rows.report(could_be_cut, inputs.FREQUENCY, messages.NO_LENGTHS_TO_CUT)


def _warn_of_extreme_resistors(batch: Batch, built: Network) -> None:
    is_resistor = [element.kind is Kind.R for element in built.elements]
    refs = np.array(built.refs(), dtype=object)[is_resistor]
    ohms = np.array(built.values)[is_resistor]
    least, most = ohms.min(axis=0), ohms.max(axis=0)
    is_low, is_high = least < _LEAST_OHM, most > _MOST_OHM
    if not (is_low | is_high).any():
        return
    is_fixed = built.positions == 1
    has_loss = batch.rows.has(*inputs.LOSS) & is_fixed
    steps_impedance = (batch.bench.zg != batch.bench.zl) & (batch.designer.name != "min-loss")
    remedies = any_of(
        (not is_fixed, messages.OTHER_STEP),
        (is_fixed, messages.OTHER_NETWORK),
        (has_loss, messages.OTHER_LOSS),
        (has_loss & steps_impedance, messages.NETWORK(name="min-loss")),
    )
    message = messages.RESISTOR_TOO_LOW(ref=refs[ohms.argmin(axis=0)], ohm=least, remedies=remedies)
    batch.rows.report(is_low, None, message)
    message = messages.RESISTOR_TOO_HIGH(ref=refs[ohms.argmax(axis=0)], ohm=most, remedies=remedies)
    batch.rows.report(is_high, None, message)


def warn_of_miss(build: Build, response: Response, wanted_db: Floats, limit_db: Floats) -> None:
    """Warn rows that miss their specification: by how much, and what would help.

    `wanted_db` is the loss that `response` should have, and `limit_db` the Bode-Fano limit.
    """
    rows = build.batch.rows
    specification = replace(build.batch.specification, loss_db=wanted_db)
    misses_loss = ~specification.holds_loss(response.loss_db)
    misses_match = ~specification.holds_match(response.return_loss_db)
    built = messages.AS_BUILT if build.network.positions == 1 else messages.IN_WORST_POSITION
    remedy = remedy_for_miss(build, limit_db)
    # The remedy is given once, after the last miss.
    loss_remedy = first_that_applies((~misses_match, messages.SENTENCE(text=remedy)))
    is_blocked = np.isinf(response.loss_db)
    message = messages.NOTHING_PASSES(built=built, remedy=loss_remedy)
    rows.report(misses_loss & is_blocked, inputs.DB_TOLERANCE, message)
    message = messages.MISSES_LOSS(
        built=built,
        loss_db=response.loss_db,
        wanted_db=specification.middle_db,
        tolerance_db=specification.half_width_db,
        remedy=loss_remedy,
    )
    rows.report(misses_loss & ~is_blocked, inputs.DB_TOLERANCE, message)

    limit = _bode_fano_verdict(build.batch, limit_db)
    max_vswr = rows[inputs.MAX_VSWR]
    is_by_vswr = specification.return_loss_db == return_loss_db_of_vswr(max_vswr)
    message = messages.MISSES_VSWR(
        built=built, vswr=round_up(response.vswr, 4), wanted=max_vswr, remedy=remedy, limit=limit
    )
    rows.report(misses_match & is_by_vswr, inputs.MAX_VSWR, message)
    message = messages.MISSES_RETURN_LOSS(
        built=built,
        return_loss_db=np.floor(response.return_loss_db * 10) / 10,
        wanted_db=specification.return_loss_db,
        remedy=remedy,
        limit=limit,
    )
    rows.report(misses_match & ~is_by_vswr, inputs.MIN_RETURN_LOSS, message)


def _bode_fano_verdict(batch: Batch, limit_db: Floats) -> Either:
    """Return whether any network could match a typed reactance over the band."""
    is_typed = batch.has_typed_reactance
    # A row that let zsheet choose has a note of its own on a limit that it could reach.
    is_untold = is_typed & ~batch.requirements.optimise_worst_case
    is_impossible = is_typed & (limit_db < batch.specification.return_loss_db)
    return first_that_applies(
        (is_impossible, messages.BEYOND_BODE_FANO(limit_db=limit_db)),
        (is_untold & (limit_db < MAX_RETURN_LOSS_DB), messages.WITHIN_BODE_FANO(limit_db=limit_db)),
        (is_untold & ~np.isnan(limit_db), messages.NO_BODE_FANO_LIMIT),
    )


def offer_matched_parts(batch: Batch, selection: Selection) -> None:
    """Tell a pad whose parts miss the match which parts would hold it, at another loss."""
    problem = selection.problem
    network = problem.network
    if (
        not 0 < len(problem.slots) <= MOST_SLOTS
        or network.depends_on_frequency
        or network.positions > 1
    ):
        return
    built = assess(selection.network, problem.goal).judged
    missed = problem.where(~problem.goal.limit.holds_match(built.return_loss_db))
    if not len(missed) or not len((found := matched_parts(missed)).rows):
        return
    helped = missed.where(found.rows)
    other = helped.with_parts(found.parts)
    response = assess(other, helped.goal).judged
    message = messages.MATCH_AT_OTHER_LOSS(
        return_loss_db=response.return_loss_db,
        loss_db=response.loss_db,
        tolerance_db=round_up(np.abs(response.loss_db - helped.goal.limit.middle_db), 2),
        circuit=describe(other, helped.goal.bench.design_hz, np.full(len(helped), False)),
    )
    batch.rows.where(helped.row).report(True, inputs.MIN_RETURN_LOSS, message)

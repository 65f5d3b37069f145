"""What ideal values will do on a board: the built network with its parts' typical parasitics."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from zsheet.cells.sourcing import PartSource
from zsheet.core.arrays import Floats, Mask, finite
from zsheet.core.wording import first_that_applies
from zsheet.design.builds import Build
from zsheet.design.results.remedies import any_of, is_best, smaller_package, without_parasitics
from zsheet.messages import results as messages
from zsheet.messages.message import Message
from zsheet.network.analysis import Response, respond, worst_response
from zsheet.network.elements import Kind
from zsheet.network.goal import Performance, assess
from zsheet.network.model import Network
from zsheet.network.parasitics import with_ground
from zsheet.network.usable_range import usable_to_hz
from zsheet.parts.catalogue import stock_lines
from zsheet.parts.typical import typical_network
from zsheet.search.objectives import MOST_MATCH_LOSS_DB
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results

# Up to here, a coil that nobody gave a size is wound if a chip's Q is too low for the design.
_HIGHEST_HZ_TO_WIND = 60e6
_NOTED_MATCH_LOSS_DB = 1.0
# One of 0.3 mm, through 1.6 mm (Goldfarb and Pucel).
_USUAL_VIA_H = 0.54e-9


class Estimate(NamedTuple):
    """A build's parts as they are on a board."""

    # With an element for each physical part.
    network: Network
    # None where there is nothing to estimate: no frequency, or no parts.
    performance: Performance | None
    # The parts' sources, without the size of a chip that would not do.
    sources: Mapping[int, PartSource]
    # Where that was taken away.
    is_wound: Mask


def estimate_on_board(build: Build, sources: Mapping[int, PartSource]) -> Estimate:
    """Return the build with typical parasitics. One of real parts has its own already."""
    batch = build.batch
    nowhere = np.full(len(batch.rows), False)
    if batch.has_parasitics:
        return Estimate(build.physical, build.performance, sources, nowhere)

    def estimate(sources: Mapping[int, PartSource], is_wound: Mask = nowhere) -> Estimate:
        packages = {index: source.package for index, source in sources.items()}
        network = typical_network(batch.policy, build.physical, packages)
        if not sources or not batch.requirements.has_frequency.any():
            return Estimate(network, None, sources, is_wound)
        performance = assess(network, batch.with_parasitics().goal)
        return Estimate(network, performance, sources, is_wound)

    with_chips = estimate(sources)
    coils = [
        index
        for index, part in build.physical.parts.items()
        if part.kind is Kind.L and stock_lines(part) is None
    ]
    if not coils or with_chips.performance is None:
        return with_chips
    is_open = ~batch.rows.has(inputs.PACKAGE) & (batch.bench.edges_hz[1] <= _HIGHEST_HZ_TO_WIND)
    chips = with_chips.performance
    is_lossy = chips.judged.loss_db > build.performance.judged.loss_db + _NOTED_MATCH_LOSS_DB
    is_open &= build.performance.meets_spec & (~chips.holds_response | is_lossy)
    is_open &= np.any([sources[index].package != "" for index in coils], axis=0)
    if not is_open.any():
        return with_chips

    def without_size(where: Mask) -> dict[int, PartSource]:
        sizes = {index: np.where(where, "", sources[index].package) for index in coils}
        return {**sources, **{each: sources[each]._replace(package=sizes[each]) for each in coils}}

    wound = estimate(without_size(is_open)).performance
    assert wound is not None
    is_wound = is_open & wound.holds_response
    return estimate(without_size(is_wound), is_wound)


def write_estimate(build: Build, estimate: Estimate) -> None:
    """Write the figures with parasitics. A row that holds only without them is warned."""
    batch = build.batch
    rows = batch.rows
    usable_hz = _usable_to_hz(build, estimate.network)
    rows.set(results.USABLE_TO, usable_hz)
    performance = estimate.performance
    if performance is None:
        return
    known = batch.requirements.has_frequency
    rows.set(results.REAL_LOSS, finite(performance.reported.loss_db), where=known)
    rows.set(results.REAL_RETURN_LOSS, performance.reported.return_loss_db, where=known)
    rows.report(estimate.is_wound, None, messages.CHIP_Q_TOO_LOW)
    if not batch.has_parasitics:
        misses = known & build.performance.holds_response & ~performance.holds_response
        if misses.any():
            _warn_of_parasitics(build, performance, misses, usable_hz)
    else:
        has_range = ~performance.holds_response & ~np.isnan(usable_hz)
        rows.report(has_range, None, messages.USABLE_TO(usable_hz=usable_hz))
        _note_perfect_ground(build)
    if batch.designer.is_match and build.physical.parts:
        _report_match_loss(build, performance)


def _note_perfect_ground(build: Build) -> None:
    """Tell a row that gives no `ground inductance` if a usual via would make it miss."""
    batch = build.batch
    is_open = build.performance.holds_response & ~batch.rows.has(inputs.GROUND_INDUCTANCE)
    if not is_open.any():
        return
    with_vias = with_ground(build.physical, np.where(is_open, _USUAL_VIA_H, 0))
    response = worst_response(with_vias, batch.bench)
    message = messages.PERFECT_GROUND(
        loss_db=response.loss_db, return_loss_db=response.return_loss_db, via_h=_USUAL_VIA_H
    )
    batch.rows.report(is_open & ~batch.specification.holds(response), None, message)


def _usable_to_hz(build: Build, network: Network) -> Floats:
    batch = build.batch
    usable_hz = np.full(len(batch.rows), np.nan)
    is_fixed_pad = network.is_resistive and network.elements and network.positions == 1
    if not is_fixed_pad or batch.bench.measured is not None or batch.requirements.has_reactance[0]:
        return usable_hz
    at_dc = build.performance.judged
    if batch.has_parasitics:
        at_dc = respond(without_parasitics(network), batch.bench)
    holds = np.flatnonzero(batch.specification.holds(at_dc))
    usable_hz[holds] = usable_to_hz(
        network.where(holds),
        batch.bench.where(holds),
        batch.specification.where(holds),
        Response(*(each[holds] for each in at_dc)),
    )
    return usable_hz


def _warn_of_parasitics(
    build: Build, performance: Performance, misses: Mask, usable_hz: Floats
) -> None:
    """Warn the rows that hold with ideal parts, but not with typical ones."""
    batch = build.batch
    limits = batch.specification
    response = performance.judged
    loss = messages.LOSS_IS_ABOUT(
        loss_db=response.loss_db, wanted_db=limits.middle_db, tolerance_db=limits.half_width_db
    )
    match = messages.RETURN_LOSS_IS_ABOUT(
        return_loss_db=np.floor(response.return_loss_db * 10) / 10, wanted_db=limits.return_loss_db
    )
    message = messages.MISSES_WITH_PARASITICS(
        hertz=batch.with_parasitics().goal.edges_hz[1],
        miss=first_that_applies(
            (~limits.holds_loss(response.loss_db), loss),
            (~limits.holds_match(response.return_loss_db), match),
            (True, messages.SOME_POSITIONS_MISS),
        ),
        usable=first_that_applies((~np.isnan(usable_hz), messages.USABLE_TO(usable_hz=usable_hz))),
        remedy=_remedy_for_parasitics(build),
    )
    batch.rows.report(misses, None, message)


def _remedy_for_parasitics(build: Build) -> Message:
    designer = build.batch.designer
    if designer.keeps_values:
        return messages.CHANGE_OR_REDESIGN
    if not build.network.is_resistive:
        return messages.ALLOW_FOR_PARASITICS
    smaller = smaller_package(build)
    if build.network.positions > 1:
        remedies = any_of((True, messages.SMALLER_STEPS), smaller)
        return messages.TRY_BUT_SWITCH_ADDS(remedies=remedies)
    # Real parts add sections only where the row leaves their number open.
    is_open = ~build.batch.rows.has(inputs.SECTIONS)
    remedies = any_of(
        (designer.cascades & is_open, messages.REAL_CASCADE),
        (designer.cascades & ~is_open, messages.MORE_SECTIONS),
        smaller,
        (not designer.cascades, messages.REAL_PI_OR_T),
    )
    return messages.TRY(remedies=remedies)


def _report_match_loss(build: Build, performance: Performance) -> None:
    """Say how much a match's parts dissipate, where that is much."""
    batch = build.batch
    response = performance.judged
    # What goes in, over what reaches the load.
    ratio = response.power_ratio * (1 - response.reflected)
    loss_db = 10 * np.log10(ratio)
    percent = 100 * (1 - 1 / ratio)
    is_much = performance.holds_response & (loss_db > MOST_MATCH_LOSS_DB)
    if is_much.any():
        remedies = any_of(
            (True, messages.HIGHER_Q),
            (not batch.is_real, messages.REAL_PARTS),
            (batch.is_real & ~is_best(batch), messages.OTHER_NETWORK),
        )
        message = messages.HIGH_MATCH_LOSS(loss_db=loss_db, percent=percent, remedies=remedies)
        batch.rows.report(is_much, None, message)
    is_some = batch.is_real & ~is_much & (loss_db > _NOTED_MATCH_LOSS_DB)
    batch.rows.report(is_some, None, messages.MATCH_LOSS(loss_db=loss_db, percent=percent))

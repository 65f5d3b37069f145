"""The steps of the `design` sheet, from validated cells to results."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from zsheet.cells.sourcing import find_sources
from zsheet.core.rows import Rows
from zsheet.design.batches import Batch
from zsheet.design.builds import Build, builds_of
from zsheet.design.choosing import design_and_select
from zsheet.design.network_names import settle_networks
from zsheet.design.ranking import choose_networks, name_what_passes
from zsheet.design.reactances import solve_as_reactances
from zsheet.design.registry import with_default_networks
from zsheet.design.requirements import LoadReader, Requirements, resolve_requirements
from zsheet.design.results.advice import advise, offer_matched_parts
from zsheet.design.results.band_stress import check_stress_over_band
from zsheet.design.results.built_q import check_built_q
from zsheet.design.results.elements import write_elements
from zsheet.design.results.estimate import estimate_on_board, write_estimate
from zsheet.design.results.found_load import write_found_load
from zsheet.design.results.immittances import write_immittances
from zsheet.design.results.level import write_insertion_loss
from zsheet.design.results.line_power import write_line_power
from zsheet.design.results.parts_list import list_parts, stresses_with
from zsheet.design.results.performance import (
    list_sweep,
    write_bandwidth,
    write_performance,
    write_worst_case,
    write_yield,
)
from zsheet.design.results.roles import write_roles
from zsheet.design.results.sensitivity import (
    list_sensitivity,
    write_built_sensitivity,
    write_sensitivity,
)
from zsheet.design.results.workshop import check_for_workshop
from zsheet.messages import parts as messages
from zsheet.messages.message import Message
from zsheet.options import Options
from zsheet.parts.policy import OwnParts
from zsheet.search.selection import Selection
from zsheet.search.whole_order import consolidate


class DesignOutcome(NamedTuple):
    """What solving gives, besides the results that go to the rows."""

    # On the whole order.
    bom_notes: list[Message]
    # Kept only where pictures or files are to be made of them.
    builds: list[Build]


def solve_design(
    sheets: Sequence[Rows], options: Options, own: OwnParts, read_load: LoadReader
) -> DesignOutcome:
    """Give every row its results. All the design sheets come together, as consolidation needs."""
    outcome = DesignOutcome([], [])
    wanted = [_requirements(rows, options, own, read_load) for rows in sheets]
    selected: Iterable[tuple[Batch, Selection]] = (
        each for requirements in wanted for each in design_and_select(requirements)
    )
    if options.consolidate:
        selected, note = _consolidated(list(selected))
        outcome.bom_notes.append(note)
    misses = {rows.ledger: np.full(rows.ledger.size, False) for rows in sheets}
    for batch, selection in selected:
        for build in builds_of(batch, selection):
            _write_results(build, options)
            rows = build.batch.rows
            misses[rows.ledger][rows.positions] = ~build.performance.meets_spec
            if options.has_extras:
                outcome.builds.append(build)
        offer_matched_parts(batch, selection)
    for requirements in wanted:
        has_missed = misses[requirements.rows.ledger][requirements.rows.positions]
        if has_missed.any():
            name_what_passes(requirements.where(has_missed))
    return outcome


def _requirements(
    rows: Rows, options: Options, own: OwnParts, read_load: LoadReader
) -> Requirements:
    """Return what the rows ask for, each with one network and one solution."""
    requirements = settle_networks(resolve_requirements(rows, read_load, own))
    requirements = solve_as_reactances(with_default_networks(requirements))
    return choose_networks(requirements, options.alternatives)


def _consolidated(
    selected: list[tuple[Batch, Selection]],
) -> tuple[Iterable[tuple[Batch, Selection]], Message]:
    """Return the selections with fewer distinct parts, and a note on what that gained."""
    selections, before, after = consolidate([selection for _, selection in selected])
    if after < before:
        note = messages.CONSOLIDATED(before=before, after=after)
    else:
        note = messages.NOT_CONSOLIDATED(before=before)
    return zip((batch for batch, _ in selected), selections, strict=True), note


def _write_results(build: Build, options: Options) -> None:
    write_elements(build)
    write_roles(build)
    write_immittances(build.batch)
    write_performance(build)
    write_insertion_loss(build)
    write_worst_case(build)
    if options.monte_carlo:
        write_yield(build, options.monte_carlo, options.seed)
    write_bandwidth(build)
    write_sensitivity(build.batch, options.delta_l_grid)
    write_built_sensitivity(build)
    write_found_load(build)
    stresses = stresses_with(build, build.batch.bench.zl)
    batch, built = build.batch, build.physical
    sources = find_sources(batch.rows, batch.policy, built.parts, built.refs(), stresses)
    estimate = estimate_on_board(build, sources)
    advise(build)
    list_parts(build, stresses, estimate)
    check_built_q(build)
    check_stress_over_band(build)
    write_line_power(build, stresses)
    write_estimate(build, estimate)
    check_for_workshop(build, estimate.sources)
    list_sensitivity(build.batch)
    if options.sweep:
        list_sweep(build)

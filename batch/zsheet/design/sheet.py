"""The steps of the `design` sheet, from validated cells to results."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from zsheet.core.rows import Rows
from zsheet.design.batches import Batch
from zsheet.design.builds import Build, builds_of
from zsheet.design.choosing import design_and_select
from zsheet.design.network_names import settle_networks
from zsheet.design.ranking import choose_networks
from zsheet.design.registry import with_default_networks
from zsheet.design.requirements import LoadReader, resolve_requirements
from zsheet.design.results.advice import advise, offer_matched_parts
from zsheet.design.results.elements import write_elements
from zsheet.design.results.estimate import estimate_on_board, write_estimate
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
from zsheet.options import Options
from zsheet.parts.consolidate import consolidate
from zsheet.parts.real.supply import OwnParts
from zsheet.parts.selection import Selection
from zsheet.parts.sourcing import find_sources
from zsheet.parts.stock import Stock


class DesignOutcome(NamedTuple):
    """What solving gives, besides the results that go to the rows."""

    # On the whole order.
    bom_notes: list[str]
    # Kept only where pictures or files are to be made of them.
    builds: list[Build]


def solve_design(
    sheets: Sequence[Rows], options: Options, own: OwnParts, read_load: LoadReader
) -> DesignOutcome:
    """Give every row its results. All the design sheets come together, as consolidation needs."""
    outcome = DesignOutcome([], [])
    selected: Iterable[tuple[Batch, Selection]] = _select(sheets, options, own, read_load)
    if options.consolidate:
        selected, note = _consolidated(list(selected))
        outcome.bom_notes.append(note)
    for batch, selection in selected:
        for build in builds_of(batch, selection):
            _write_results(build, options, own.stock)
            if options.has_extras:
                outcome.builds.append(build)
        offer_matched_parts(selection)
    return outcome


def _select(
    sheets: Sequence[Rows], options: Options, own: OwnParts, read_load: LoadReader
) -> Iterator[tuple[Batch, Selection]]:
    for rows in sheets:
        requirements = resolve_requirements(rows, read_load, own.kit)
        requirements = with_default_networks(settle_networks(requirements))
        # Otherwise each row has one candidate, and there is nothing to rank.
        if options.alternatives:
            requirements = choose_networks(requirements, own.stock)
        yield from design_and_select(requirements, own.stock)


def _consolidated(
    selected: list[tuple[Batch, Selection]],
) -> tuple[Iterable[tuple[Batch, Selection]], str]:
    """Return the selections with the fewest distinct parts, and a note on what that gained."""
    selections, before, after = consolidate([selection for _, selection in selected])
    if after < before:
        note = f"consolidated from {before:,} distinct parts to {after:,}"
    else:
        note = f"consolidation could spare none of the {before:,} distinct parts"
    return zip((batch for batch, _ in selected), selections, strict=True), note


def _write_results(build: Build, options: Options, stock: Stock | None) -> None:
    write_elements(build)
    write_roles(build)
    write_performance(build)
    write_insertion_loss(build)
    write_worst_case(build)
    if options.monte_carlo:
        write_yield(build, options.monte_carlo, options.seed)
    write_bandwidth(build)
    write_sensitivity(build.batch, options.delta_l_grid)
    write_built_sensitivity(build)
    stresses = stresses_with(build, build.batch.bench.zl)
    sources = find_sources(build.batch.rows, build.physical, stresses, stock)
    estimate = estimate_on_board(build, sources)
    advise(build)
    list_parts(build, stresses, estimate)
    write_line_power(build, stresses)
    write_estimate(build, estimate)
    check_for_workshop(build, estimate.sources)
    list_sensitivity(build.batch)
    if options.sweep:
        list_sweep(build)

"""The steps of the `design` sheet, from validated cells to results."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from zsheet.designers.batches import design_batches
from zsheet.designers.measured_loads import LoadReader
from zsheet.designers.requirements import resolve_requirements
from zsheet.options import Options
from zsheet.parts.choose import Build, Choice, builds, choose_parts
from zsheet.parts.consolidate import consolidate
from zsheet.parts.stock import Stock
from zsheet.parts.tuning import with_tuning
from zsheet.rows import Rows
from zsheet.tabulate.advice import advise
from zsheet.tabulate.alternatives import list_alternatives
from zsheet.tabulate.curves import list_sensitivity, list_sweep
from zsheet.tabulate.elements import tabulate_elements
from zsheet.tabulate.parts_list import list_parts
from zsheet.tabulate.performance import tabulate_bandwidth, tabulate_performance
from zsheet.tabulate.sensitivity import tabulate_sensitivity
from zsheet.tabulate.tolerance import tabulate_tolerance


class Designed(NamedTuple):
    # On the whole order.
    remarks: list[str]
    # Kept only where pictures or files are to be made of them.
    builds: list[Build]


def solve_design(sheets: Sequence[Rows], options: Options, stock: Stock | None, read_load: LoadReader) -> Designed:
    """Solve all the design sheets of a run together, as consolidation must."""
    choices: Iterable[Choice] = (choice for rows in sheets for choice in _choices(rows, options, stock, read_load))
    designed = Designed([], [])
    if options.consolidate:
        choices = list(choices)
        before, after = consolidate(choices)
        gain = f"consolidated from {before:,} distinct parts to {after:,}"
        designed.remarks.append(
            gain if after < before else f"consolidation could spare none of the {before:,} distinct parts"
        )
    for choice in choices:
        for build in builds(choice, stock):
            _tabulate(build, options, stock)
            if options.has_extras:
                designed.builds.append(build)
    return designed


def _choices(rows: Rows, options: Options, stock: Stock | None, read_load: LoadReader) -> Iterator[Choice]:
    resolve_requirements(rows, read_load)
    rows = rows.surviving()
    if options.alternatives:
        list_alternatives(rows, stock)
    for batch in design_batches(rows):
        yield from choose_parts(with_tuning(batch, stock), stock)


def _tabulate(build: Build, options: Options, stock: Stock | None) -> None:
    tabulate_elements(build)
    tabulate_performance(build.batch, build.network)
    tabulate_tolerance(build, options.monte_carlo, options.seed)
    tabulate_bandwidth(build.batch)
    tabulate_sensitivity(build.batch, options.delta_l_grid)
    list_parts(build, stock)
    advise(build.batch, build.parts)
    list_sensitivity(build.batch)
    if options.sweep:
        list_sweep(build)

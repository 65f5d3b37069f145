"""A row's candidates, and the one step that ranks them.

A candidate is a network and one of its solutions. A row has the one that it asks for, and every
other whose designer suits its job. Each is designed, built and analysed. The row gets the first in
the ranking, and `Alternatives` lists the rest.
"""

from dataclasses import dataclass, replace

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, Numbers, PerRow, Texts, finite, map_distinct
from zsheet.design.builds import Build, builds_of
from zsheet.design.choosing import design_and_select
from zsheet.design.designer import Designer, Job
from zsheet.design.registry import DESIGNERS, designer_named
from zsheet.design.requirements import Requirements
from zsheet.design.results.elements import built_circuit
from zsheet.network.elements import Kind
from zsheet.parts.stock import Stock
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results
from zsheet_schemas import tables


@dataclass(frozen=True)
class Figures(PerRow):
    """What candidates are compared by, as built. They are blank for one that cannot be built."""

    circuit: Texts
    part_count: Floats
    loss_db: Floats
    return_loss_db: Floats
    # 1 or 0.
    meets_spec: Floats
    matches_output: Floats
    # The ideal network's band, and its width against the design frequency.
    band_low_hz: Floats
    band_high_hz: Floats
    bandwidth_pct: Floats
    # Its size: all its lines and stubs together, and all its inductors.
    length_wl: Floats
    length_m: Floats
    inductance_h: Floats


@dataclass(frozen=True)
class Candidates(PerRow):
    """The candidates of many rows, in one flat list."""

    # The index of each one's row in the requirements.
    row: Ints
    network_name: Texts
    solution: Ints
    is_asked_for: Mask
    figures: Figures

    @property
    def is_built(self) -> Mask:
        """Which of them could be designed and built."""
        return ~np.isnan(self.figures.part_count)


def choose_networks(requirements: Requirements, stock: Stock | None) -> Requirements:
    """Return the requirements with each row's first candidate, and list the others."""
    ranked = rank(find_candidates(requirements, stock))
    is_first = np.diff(ranked.row, prepend=-1) != 0
    _list_alternatives(requirements, ranked.where(~is_first & ranked.is_built))
    winners = ranked.where(is_first)
    return replace(requirements, network_name=winners.network_name, solution=winners.solution)


def rank(candidates: Candidates) -> Candidates:
    """Return the candidates row by row, with each row's best first."""
    keys = (candidates.row, *ranking_keys(candidates))
    return candidates.where(np.lexsort(keys[::-1]))


def ranking_keys(candidates: Candidates) -> list[Numbers]:
    """Return what a row's candidates are sorted by, the weightiest first. Lower is better.

    What a row asks for wins even if it cannot be built, so that the row fails and says why.
    """
    names = [designer.name for designer in DESIGNERS]
    registry_order = map_distinct(names.index, candidates.network_name, np.intp)
    return [~candidates.is_asked_for, registry_order, candidates.solution]


def find_candidates(requirements: Requirements, stock: Stock | None) -> Candidates:
    """Return every row's candidates, with their figures. The rows themselves are not touched."""
    jobs = _jobs(requirements)
    row_lists = [np.arange(len(requirements))]
    networks = [requirements.network_name]
    solutions = [requirements.solution]
    for designer in DESIGNERS:
        suits = np.any([jobs[job] for job in designer.suits], axis=0)
        for solution in range(1, designer.most_solutions + 1):
            rows = np.flatnonzero(suits & ~_asks_for(requirements, designer, solution))
            row_lists.append(rows)
            networks.append(np.full(len(rows), designer.name, dtype=object))
            solutions.append(np.full(len(rows), solution))
    row = np.concatenate(row_lists)
    is_asked_for = np.arange(len(row)) < len(requirements)
    proposals = replace(
        requirements.where(row).detached(),
        is_solution_free=requirements.is_solution_free[row] & is_asked_for,
        network_name=np.concatenate(networks),
        solution=np.concatenate(solutions),
    )
    return Candidates(
        row, proposals.network_name, proposals.solution, is_asked_for, _try(proposals, stock)
    )


def _asks_for(wanted: Requirements, designer: Designer, solution: int) -> Mask:
    # Real parts that are free to take any solution ask for none.
    is_named = (wanted.solution == solution) & ~(wanted.is_real & wanted.is_solution_free)
    same_solution = is_named | (designer.most_solutions == 1)
    return np.asarray((wanted.network_name == designer.name) & same_solution)


def _jobs(wanted: Requirements) -> dict[Job, Mask]:
    """Return which rows have each job. Whether a network can then do it is found by trying."""
    rows = wanted.rows

    def may_lose_power(name: str) -> bool:
        return not designer_named(name).is_match

    def implies_switch(name: str) -> bool:
        return designer_named(name).implies_switch

    names_pad = map_distinct(may_lose_power, wanted.network_name, bool)
    names_switch = map_distinct(implies_switch, wanted.network_name, bool)
    by_delta1 = rows.has(inputs.MAX_DELTA1) & np.isnan(wanted.loss_np)
    wants_loss = names_pad & ((wanted.loss_np > 0) | by_delta1)
    wants_switch = names_switch | rows.has(inputs.STEP, inputs.STEPS)
    wants_pad = wants_loss & ~wants_switch
    wants_match = ~wants_loss & ~wants_switch
    is_complex = wanted.has_reactance | (rows[inputs.VOLTAGE_RATIO].imag != 0)
    can_resonate = wanted.has_frequency | rows.has(*inputs.LINE) | ~names_pad
    return {
        Job.PAD: wants_pad,
        Job.COMPLEX_PAD: wants_pad & is_complex,
        Job.SWITCHED_PAD: wants_switch,
        Job.RESISTIVE_MATCH: wants_match,
        Job.LOSSLESS_MATCH: wants_match & can_resonate,
        Job.ANALYSIS: rows.has(inputs.CIRCUIT),
    }


def _try(proposals: Requirements, stock: Stock | None) -> Figures:
    """Design, build and analyse detached requirements, and return the figures of each."""
    numbers = np.full((len(Figures.__dataclass_fields__) - 1, len(proposals)), np.nan)
    figures = Figures(np.full(len(proposals), "", dtype=object), *numbers)
    for batch, selection in design_and_select(proposals, stock):
        for build in builds_of(batch, selection):
            for name, values in vars(_figures_of(build)).items():
                getattr(figures, name)[build.batch.rows.positions] = values
    return figures


def _figures_of(build: Build) -> Figures:
    batch = build.batch
    size = len(batch.rows)
    design_hz = batch.bench.design_hz
    performance = build.performance
    low_hz, high_hz = build.matched_band_hz
    pieces = build.network.line_pieces

    def total(terms: list[Floats]) -> Floats:
        return sum(terms[1:], terms[0]) if terms else np.full(size, np.nan)

    return Figures(
        circuit=built_circuit(build),
        part_count=np.full(size, len(build.physical.elements)),
        loss_db=finite(performance.reported.loss_db),
        return_loss_db=performance.reported.return_loss_db,
        meets_spec=performance.meets_spec.astype(float),
        matches_output=np.full(size, batch.designer.both_ports or not batch.designer.is_pad),
        band_low_hz=low_hz,
        band_high_hz=high_hz,
        bandwidth_pct=100 * (high_hz - low_hz) / design_hz,
        length_wl=total([piece.value for piece in pieces]),
        length_m=total([piece.length_m(design_hz) for piece in pieces]),
        inductance_h=total([each.value for each in build.network.elements if each.kind is Kind.L]),
    )


def _list_alternatives(requirements: Requirements, others: Candidates) -> None:
    figures = others.figures
    lines = {
        tables.OTHER_NETWORK: others.network_name,
        tables.OTHER_SOLUTION: others.solution,
        tables.PART_COUNT: figures.part_count,
        results.BUILT_LOSS: figures.loss_db,
        results.BUILT_RETURN_LOSS: figures.return_loss_db,
        results.MEETS_SPEC: figures.meets_spec,
        tables.BOTH_PORTS: figures.matches_output,
        results.BAND_LOW: figures.band_low_hz,
        results.BAND_HIGH: figures.band_high_hz,
        tables.BANDWIDTH: figures.bandwidth_pct,
        tables.TOTAL_WL: figures.length_wl,
        tables.TOTAL_M: figures.length_m,
        tables.TOTAL_INDUCTANCE: 1e9 * figures.inductance_h,
        results.BUILT_CIRCUIT: figures.circuit,
    }
    requirements.rows.where(others.row).add_lines(tables.ALTERNATIVES, lines)

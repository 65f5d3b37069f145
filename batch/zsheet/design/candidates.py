"""A row's candidates: the networks and solutions that suit it, each built and analysed."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple, Self

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, PerRow, Texts, finite, map_distinct
from zsheet.design.builds import Build, builds_of
from zsheet.design.choosing import design_and_select
from zsheet.design.designer import Designer, Job
from zsheet.design.families.ladders import THROUGH
from zsheet.design.registry import DESIGNERS, designer_named
from zsheet.design.requirements import Requirements
from zsheet.design.results.elements import built_circuit
from zsheet.network.elements import Kind, LinePiece
from zsheet.network.tolerance.worst_case import holds_over_tolerance
from zsheet_schemas import design as inputs

# A band that starts below this share of its top is too wide for any reactances.
_FROM_DC = 1e-3


class Depth(Enum):
    """How much is worked out of each candidate."""

    # What it does at nominal values.
    NOMINAL = auto()
    # Also over its tolerance.
    TOLERANCE = auto()
    # Also what only `Alternatives` shows.
    LISTING = auto()


@dataclass(frozen=True)
class Figures(PerRow):
    """What candidates are compared by, as built. They are blank for one that cannot be built."""

    circuit: Texts
    part_count: Floats
    loss_db: Floats
    return_loss_db: Floats
    # Of the specification: up to 1 is within it.
    score: Floats
    # 1 or 0.
    meets_spec: Floats
    worst_meets_spec: Floats
    matches_output: Floats
    is_balanced: Floats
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
    # Whether real parts may take any solution.
    is_solution_free: Mask
    figures: Figures

    @property
    def is_built(self) -> Mask:
        """Which of them could be designed and built."""
        return ~np.isnan(self.figures.part_count)

    @property
    def is_first(self) -> Mask:
        """Which come first in their row, of candidates that are in the order of their rows."""
        return np.asarray(np.diff(self.row, prepend=-1) != 0)

    @property
    def is_pad(self) -> Mask:
        """Which of them are made to lose power."""
        return map_distinct(lambda name: designer_named(name).is_pad, self.network_name, bool)

    @property
    def names_solution(self) -> Mask:
        """Which of them are one particular solution, of a network that may have several."""
        most = map_distinct(
            lambda name: designer_named(name).most_solutions, self.network_name, np.intp
        )
        return np.asarray((most > 1) & ~self.is_solution_free)


class Proposal(NamedTuple):
    """A network and a solution, for some rows."""

    where: Mask
    network_name: str
    solution: int
    is_solution_free: bool = False

    def only(self, where: Mask) -> Self:
        """Return the proposal for those of its rows that are also in `where`."""
        return self._replace(where=self.where & where)


def solutions_of(designer: Designer, where: Mask) -> list[Proposal]:
    """Return a proposal for each solution that a network may have."""
    return [Proposal(where, designer.name, each + 1) for each in range(designer.most_solutions)]


def suited_rows(jobs: dict[Job, Mask]) -> Iterable[tuple[Designer, Mask]]:
    """Yield each designer with the rows whose jobs it suits."""
    for designer in DESIGNERS:
        if designer.suits:
            yield designer, np.any([jobs[job] for job in designer.suits], axis=0)


def jobs_of(wanted: Requirements) -> dict[Job, Mask]:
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
        Job.BAND_MATCH: wants_match & wanted.has_band,
        Job.ANALYSIS: rows.has(inputs.CIRCUIT),
    }


def what_serves(wanted: Requirements) -> list[Proposal]:
    """Return what could take the place of a row's network: less than `Alternatives` lists.

    A match has no resistors unless nothing else can do it, and no lines unless it names one.
    """
    rows = wanted.rows
    jobs = jobs_of(wanted)
    is_match = jobs[Job.RESISTIVE_MATCH]
    names_line = rows.has(*inputs.LINE)
    is_from_dc = rows[inputs.F_LOW] < _FROM_DC * rows[inputs.F_HIGH]
    can_resonate = is_match & (wanted.has_frequency | names_line) & ~is_from_dc
    jobs[Job.LOSSLESS_MATCH] = jobs[Job.BAND_MATCH] = can_resonate
    jobs[Job.RESISTIVE_MATCH] = is_match & (~wanted.has_frequency | is_from_dc)
    proposals = [Proposal(is_match, THROUGH.name, 1)]
    for designer, suits in suited_rows(jobs):
        where = suits & (names_line | (inputs.VF not in designer.uses) | designer.keeps_values)
        proposals += solutions_of(designer, where)
        if designer.takes_any_parts:
            proposals.append(Proposal(where & wanted.is_real, designer.name, 1, True))
    return proposals


def try_proposals(wanted: Requirements, proposals: Iterable[Proposal], depth: Depth) -> Candidates:
    """Return the proposals with their figures. The rows themselves are not touched."""
    wheres, names, solutions, are_free = zip(*proposals, strict=True)
    which, row = np.nonzero(wheres)
    tried = replace(
        wanted.where(row).detached(),
        network_name=np.array(names, dtype=object)[which],
        solution=np.array(solutions)[which],
        is_solution_free=np.array(are_free)[which],
    )
    numbers = np.full((len(Figures.__dataclass_fields__) - 1, len(tried)), np.nan)
    figures = Figures(np.full(len(tried), "", dtype=object), *numbers)
    for batch, selection in design_and_select(tried):
        for build in builds_of(batch, selection):
            for name, values in _figures_of(build, depth).items():
                getattr(figures, name)[build.batch.rows.positions] = values
    return Candidates(row, tried.network_name, tried.solution, tried.is_solution_free, figures)


def _figures_of(build: Build, depth: Depth) -> dict[str, object]:
    """Return some fields of `Figures`, by name."""
    figures = _nominal_figures(build)
    if depth is not Depth.NOMINAL:
        figures["worst_meets_spec"] = _worst_meets_spec(build)
    if depth is Depth.LISTING:
        figures |= _listed_figures(build)
    return figures


def _nominal_figures(build: Build) -> dict[str, object]:
    batch = build.batch
    performance = build.performance
    return {
        "part_count": sum(
            each.medium.count if isinstance(each, LinePiece) else 1
            for each in build.physical.elements
        ),
        "loss_db": finite(performance.reported.loss_db),
        "return_loss_db": performance.reported.return_loss_db,
        "score": batch.specification.score(performance.judged),
        "meets_spec": performance.meets_spec,
        "matches_output": batch.designer.both_ports or not batch.designer.is_pad,
        "is_balanced": build.network.balanced,
    }


def _worst_meets_spec(build: Build) -> Floats:
    """Return 1 where a build holds over its tolerance, else 0; NaN in rows that are not ranked."""
    is_ranked = build.batch.requirements.optimise_worst_case
    holds = is_ranked & build.performance.meets_spec
    if holds.any():
        some = build.where(holds)
        holds[holds] = holds_over_tolerance(some.network, some.batch.goal)
    return np.where(is_ranked, holds, np.nan)


def _listed_figures(build: Build) -> dict[str, object]:
    design_hz = build.batch.bench.design_hz
    low_hz, high_hz = build.matched_band_hz
    pieces = build.network.line_pieces
    coils = [each for each in build.network.elements if each.kind is Kind.L]

    def total(terms: list[Floats]) -> Floats | float:
        return sum(terms[1:], terms[0]) if terms else np.nan

    return {
        "circuit": built_circuit(build),
        "band_low_hz": low_hz,
        "band_high_hz": high_hz,
        "bandwidth_pct": 100 * (high_hz - low_hz) / design_hz,
        "length_wl": total([piece.value for piece in pieces]),
        "length_m": total([piece.length_m(design_hz) for piece in pieces]),
        "inductance_h": total([each.value for each in coils]),
    }

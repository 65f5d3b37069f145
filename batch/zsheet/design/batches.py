"""From requirements to batches of ideal networks: each of one topology, and checked by analysis."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from zsheet.cells.lines import warn_of_low_frequency, with_cables
from zsheet.core.arrays import SHARED, Floats, Mask, groups, groups_of
from zsheet.core.constants import DB_PER_NP
from zsheet.core.rows import Rows
from zsheet.design.designer import Design, Designer
from zsheet.design.registry import BEST, DESIGNERS, designer_named
from zsheet.design.requirements import (
    NOT_MEASURED,
    Requirements,
    asked_return_loss_db,
    match_return_loss_db,
)
from zsheet.messages import networks
from zsheet.messages import requirements as messages
from zsheet.network.analysis import respond, respond_in_slices
from zsheet.network.bench import Bench
from zsheet.network.elements import Kind
from zsheet.network.goal import Goal, assess
from zsheet.network.input_change import InputLimit
from zsheet.network.model import Network, ladder
from zsheet.network.specification import Specification
from zsheet.parts.policy import PartPolicy
from zsheet.search.problem import Problem
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results
from zsheet_schemas.column import Column

PAD_RETURN_LOSS_DB = 30.0
_STEPS_FOR_ANY_Q = 6
# What a pad may lose above the least loss that holds `max delta1`, so that real parts hold it too.
_MOST_EXTRA_LOSS_DB = 3.0


@dataclass(frozen=True, kw_only=True)
class Batch(Design):
    """A design whose rows share one topology, with what they must do."""

    designer: Designer = field(metadata=SHARED)
    goal: Goal

    @property
    def bench(self) -> Bench:
        """The bench that it was designed for."""
        return self.goal.bench

    @property
    def specification(self) -> Specification:
        """The limits on that bench."""
        return self.goal.limit

    @property
    def policy(self) -> PartPolicy:
        """The rules for its parts."""
        return self.requirements.policy

    def detached(self) -> Self:
        """Return a copy whose results and messages do not reach the sheet."""
        return replace(self, requirements=self.requirements.detached())

    @property
    def is_real(self) -> bool:
        """Whether its rows ask for real parts."""
        return bool(self.requirements.is_real[0])

    @property
    def may_take_any_parts(self) -> Mask:
        """Where each real part may be of either kind, so that every solution is tried."""
        return self.is_real & self.designer.takes_any_parts & self.requirements.is_solution_free

    @property
    def has_typed_reactance(self) -> Mask:
        """Where an end has a reactance, and the load is not a measured one."""
        return self.requirements.has_reactance & (self.bench.measured is None)

    @property
    def has_parasitics(self) -> bool:
        """Whether parasitics are modelled. Not with a switch, whose own are larger and unknown."""
        return self.is_real and self.requirements.has_frequency[0] and self.ideal.positions == 1

    @property
    def is_flat_with_no_band(self) -> bool:
        """Whether it is a Butterworth or Chebyshev ladder whose rows give no band."""
        return self.designer.is_flat and self.bench.band is None

    @property
    def is_needless(self) -> Mask:
        """Where a match's load holds the specification as it is, and no filter was asked for."""
        if not self.designer.is_match:
            return np.full(len(self.rows), False)
        shaping = [each for each in (inputs.Q, inputs.SECTIONS) if each in self.designer.uses]
        holds = assess(ladder(), self.goal).holds_response
        return holds & ~self.rows.has(*shaping) & ~self.rows.typed(inputs.MAX_PARTS)

    @property
    def trimmable(self) -> list[int]:
        """The indices of the elements whose values are the designer's to change."""
        has_fixed_lines = inputs.SPACING in self.designer.uses
        kinds = [element.kind for element in self.ideal.elements]
        return [at for at, kind in enumerate(kinds) if not (has_fixed_lines and kind is Kind.LINE)]

    def with_parasitics(self) -> Self:
        """Return it judged over the row's band, which matters once resistors have parasitics."""
        if not self.requirements.has_band[0]:
            return self
        if self.ideal.positions > 1:
            bench = replace(self.bench, design_hz=self.rows[inputs.F_HIGH], band=None)
        else:
            band = self.requirements.bench().band
            bench = replace(self.bench, band=band, wanted_loss_db=self.specification.middle_db)
        return replace(self, goal=self.goal.on(bench))

    def problem(self, network: Network) -> Problem:
        """Return a network for its rows as a problem for the search, with no slots yet."""
        problem = Problem(np.arange(len(self.rows)), network, self.goal, self.policy)
        return (
            replace(problem, most_steps=_STEPS_FOR_ANY_Q) if self.designer.is_searched else problem
        )

    def request(self) -> Problem:
        """Return that of the ideal network, made of the cables that can be had."""
        wanted = self.requirements
        if self.designer.keeps_values:
            return self.problem(self.ideal)

        def score(candidate: Network) -> Floats:
            return assess(candidate, self.goal).score

        return self.problem(
            with_cables(self.rows, wanted.line, wanted.design_hz, self.ideal, score)
        )


def design_batches(requirements: Requirements) -> Iterator[Batch]:
    """Yield the network that each row names, in batches. A row that cannot have it fails."""
    for index in groups(requirements.network_name):
        wanted = requirements.where(index)
        designer = designer_named(wanted.network_name[0])
        wanted.rows.set(results.DESIGN_USED, designer.name)
        _check_needs(wanted, designer)
        _warn_of_unused_inputs(wanted, designer)
        _warn_of_missing_units(wanted, designer)
        if wanted.rows.alive.any():
            for design in designer.design(wanted.surviving()):
                yield from _batches_of(design, designer)


def _check_needs(wanted: Requirements, designer: Designer) -> None:
    """Fail the rows that lack a plain resistance, a real ratio or a frequency that it needs."""
    rows = wanted.rows
    name = designer.name
    is_from_file = wanted.load_index != NOT_MEASURED
    ends = (
        (wanted.zg, inputs.RG, inputs.XG, inputs.ZG_ACTUAL, False, ()),
        (
            wanted.zl,
            inputs.RL,
            inputs.XL,
            inputs.ZL_ACTUAL,
            is_from_file,
            (inputs.GAMMA, inputs.YL),
        ),
    )
    for z, whole, separate, actual, from_file, other_forms in ends:
        if whole not in designer.resistive:
            continue
        # The first of these cells that holds the reactance is blamed.
        cells: dict[Column, Mask | bool] = {
            whole: (rows[whole].imag != 0) | from_file,
            **{each: rows.has(each) & ~rows.has(whole) for each in other_forms},
            separate: True,
        }
        for column, holds_it in cells.items():
            remedy = messages.SEE_LOAD_ALONE if column in other_forms else ""
            message = messages.NEEDS_PLAIN_RESISTANCE(
                network=name, z=z, actual=actual.name, remedy=remedy
            )
            rows.report((z.imag != 0) & holds_it, column, message)
    if inputs.VOLTAGE_RATIO in designer.uses and not designer.image and not designer.keeps_values:
        ratio = rows[inputs.VOLTAGE_RATIO]
        has_phase = (ratio.imag != 0) | (ratio.real < 0)
        rows.report(has_phase, inputs.VOLTAGE_RATIO, messages.RATIO_HAS_PHASE(network=name))
    if designer.needs_frequency:
        message = messages.NETWORK_NEEDS_FREQUENCY(network=name)
        rows.report(~wanted.has_frequency, inputs.FREQUENCY, message)


def _warn_of_unused_inputs(wanted: Requirements, designer: Designer) -> None:
    """Warn of each filled cell that other designers read, but this one does not."""
    rows = wanted.rows
    for column in dict.fromkeys(column for each in DESIGNERS for column in each.uses):
        typed = rows.typed(column)
        if not typed.any():
            continue
        if column not in designer.uses:
            is_unused = typed & ~_is_harmless(wanted, designer, column)
            is_best = rows[inputs.NETWORK] == BEST.name
            rows.report(is_unused & ~is_best, column, messages.INPUT_UNUSED(network=designer.name))
            # `best` reads `max parts` itself, whichever network it chooses.
            if column is not inputs.MAX_PARTS:
                message = messages.INPUT_UNUSED_BY_BEST(network=designer.name, name=column.name)
                rows.report(is_unused & is_best, None, message)
        elif column in inputs.SUBSTRATE:
            rows.report(typed & ~wanted.line.is_microstrip, column, messages.SUBSTRATE_UNUSED)


def _is_harmless(wanted: Requirements, designer: Designer, column: Column) -> Mask:
    """Return where an input that the designer does not read still holds, or has another use."""
    rows = wanted.rows
    harmless = np.full(len(rows), False)
    if column is inputs.Z0:
        # It stands for a blank Rg, as a cable does where Z0 is blank too.
        harmless = ~rows.has(inputs.RG, inputs.IMPEDANCE)
    elif column is inputs.LINE_TYPE:
        harmless = ~rows.has(inputs.RG, inputs.IMPEDANCE, inputs.Z0)
    elif column in inputs.LOSS:
        # A loss of 0 is true of a match, and of a pad between equal resistances.
        harmless = (rows[column] == 0) & ((not designer.is_pad) | (wanted.zg == wanted.zl))
        if column is inputs.INSERTION_LOSS:
            # A row that names no network has been told already.
            harmless |= ~rows.has(inputs.NETWORK)
    elif column is inputs.SECTION_FORM:
        harmless = (rows[column] == "pi") & designer.name.startswith("tap-ladder")
    elif column is inputs.PAIRS:
        harmless = rows[column] != 1
    elif column is inputs.SOLUTION:
        harmless = rows[column] == 1
    return harmless


def _warn_of_missing_units(wanted: Requirements, designer: Designer) -> None:
    """Warn of bare numbers that are possible, but more likely lack their unit."""
    rows = wanted.rows
    if inputs.VF in designer.uses:
        warn_of_low_frequency(rows, wanted.design_hz)
    tolerance = rows[inputs.TOLERANCE]
    message = messages.PERCENT_IN_DOUBT(read=tolerance, meant=100 * tolerance, sign="")
    rows.report((tolerance > 0) & (tolerance <= 0.05), inputs.TOLERANCE, message)
    limit = rows[inputs.MAX_DELTA1]
    message = messages.PERCENT_IN_DOUBT(read=100 * limit, meant=limit, sign="%")
    rows.report(limit > 1, inputs.MAX_DELTA1, message)


def _batches_of(design: Design, designer: Designer) -> Iterator[Batch]:
    """Split a design into batches whose rows have the same elements, on the same sort of bench."""
    wanted = design.requirements
    values = np.reshape(design.ideal.values, (-1, len(wanted)))
    is_usable = ((values >= 0) & (values < np.inf)).all(axis=0)
    message = networks.VALUES_TOO_EXTREME(network=designer.name)
    wanted.rows.report(~is_usable, inputs.NETWORK, message)
    is_real = wanted.is_real
    keys = (*wanted.bench_keys, wanted.has_reactance)
    for same_bench in wanted.split(*keys, is_real, is_real & wanted.has_frequency):
        for same_elements in groups_of(len(same_bench), *(values[:, same_bench] != 0)):
            index = same_bench[same_elements]
            present = np.flatnonzero(values[:, index[0]]).tolist()
            alike = replace(design, ideal=design.ideal.keeping(present)).where(index)
            bench = _bench(alike, designer)
            goal = Goal.of(bench, _specification(alike, designer, bench))
            batch = Batch(**vars(alike), designer=designer, goal=goal)
            is_right = _verify(batch)
            if is_right.any():
                yield batch if is_right.all() else batch.where(is_right)


def _bench(design: Design, designer: Designer) -> Bench:
    wanted = design.requirements
    both_ports = designer.both_ports and design.ideal.is_resistive
    bench = wanted.bench()
    is_plain = bench.has_plain_ends and not wanted.has_reactance[0]
    if is_plain and not design.ideal.depends_on_frequency:
        # Nothing changes across a band, and real numbers are several times faster.
        source_ohm = wanted.rows.get(inputs.RG, 0).real if designer.suits_any_source else None
        return Bench(
            wanted.rg.copy(),
            wanted.rl.copy(),
            wanted.design_hz,
            None,
            both_ports,
            source_ohm=source_ohm,
        )
    return replace(bench, both_ports=both_ports, image=designer.image)


def _specification(design: Design, designer: Designer, bench: Bench) -> Specification:
    rows = design.rows
    if designer.is_pad or (designer.keeps_values and design.ideal.is_resistive):
        return_loss_db = asked_return_loss_db(rows, PAD_RETURN_LOSS_DB)
    else:
        return_loss_db = match_return_loss_db(rows)
    return Specification(
        _for_each(rows, design.loss_np) * DB_PER_NP,
        rows[inputs.DB_TOLERANCE],
        return_loss_db,
        _for_each(rows, design.step_db),
        slack_db=1e-6 if bench.band is None else 1e-3,
        extra_loss_db=_for_each(rows, _MOST_EXTRA_LOSS_DB * np.asarray(design.is_loss_free)),
        input_limit=_input_limit(design),
    )


def _input_limit(design: Design) -> InputLimit | None:
    """Return what `max delta1` asks for: of the actual load, or of a pad with any passive load."""
    wanted = design.requirements
    change = wanted.load_change
    has_load = ~np.isnan(change)
    most = np.where(has_load | design.ideal.is_resistive, wanted.rows[inputs.MAX_DELTA1], np.nan)
    if np.isnan(most).all():
        return None
    actual = np.where(np.isinf(change), np.inf, (1 + change) * wanted.zl)
    # Of all passive loads, a short or an open moves a resistive network's input the most.
    return InputLimit(most, np.array([np.where(has_load, actual, end) for end in (0, np.inf)]))


def _for_each(rows: Rows, value: Floats | float) -> Floats:
    return np.full(len(rows), value, dtype=float)


def _verify(batch: Batch) -> Mask:
    """Return which rows' networks, analysed, do what they were designed to do. The others fail."""
    ideal = batch.ideal
    specification = batch.specification
    if batch.designer.keeps_values:
        is_right = np.asarray(~np.isnan(respond(ideal, batch.bench)).any(axis=0))
        batch.rows.report(~is_right, inputs.CIRCUIT, networks.CIRCUIT_SHORT_OR_OPEN)
        return is_right
    if ideal.positions > 1:
        response = respond_in_slices(ideal, batch.bench)
        specification = specification.by_position(ideal)
    else:
        response = respond(ideal, batch.bench)
    error_db = np.abs(response.loss_db - specification.loss_db)
    right_loss = np.isnan(specification.loss_db) | (error_db <= 1e-6 + 1e-7 * specification.loss_db)
    right_match = np.sqrt(response.reflected) <= batch.allowed_reflection + 1e-6
    is_right = np.asarray((right_loss & right_match).reshape(-1, len(batch.rows)).all(axis=0))
    message = networks.VALUES_TOO_EXTREME(network=batch.designer.name)
    batch.rows.report(~is_right, inputs.NETWORK, message)
    return is_right

"""From requirements to batches of ideal networks: each of one topology, and checked by analysis."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from zsheet.cells.lines import warn_of_low_frequency, with_cables
from zsheet.core.arrays import Floats, Mask, groups, groups_of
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
from zsheet.network.analysis import respond, worst_response
from zsheet.network.bench import Bench
from zsheet.network.elements import Kind
from zsheet.network.input_change import InputLimit
from zsheet.network.model import Network, ladder
from zsheet.network.specification import Specification, exact_score, respond_in_slices
from zsheet.parts.trial import Trial
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results
from zsheet_schemas.column import Column

PAD_RETURN_LOSS_DB = 30.0
_STEPS_FOR_ANY_Q = 6
# What a pad may lose above the least loss that holds `max delta1`, so that real parts hold it too.
_MOST_EXTRA_LOSS_DB = 3.0
_INACCURATE = (
    "{design} cannot be computed accurately for values this extreme; "
    "check the units, or use two stages"
)


@dataclass(frozen=True, kw_only=True)
class Batch(Design):
    """A design whose rows share one topology, with their bench and their specification."""

    designer: Designer
    bench: Bench
    specification: Specification

    def detached(self) -> Self:
        """Return the same with no hold on its sheet, to try something on or to keep."""
        return replace(self, requirements=self.requirements.detached())

    @property
    def is_real(self) -> bool:
        """Whether its rows ask for real parts."""
        return bool(self.requirements.is_real[0])

    @property
    def has_parasitics(self) -> bool:
        """Whether it is built with them. A switch's are not known, and would outweigh the rest."""
        return self.is_real and self.requirements.has_frequency[0] and self.ideal.positions == 1

    @property
    def is_flat_with_no_band(self) -> bool:
        """Whether it is a flat ladder whose rows leave its band open."""
        return self.designer.is_flat and self.bench.band is None

    @property
    def is_needless(self) -> Mask:
        """Where a match's load holds the specification as it is, and no filter was asked for."""
        if not self.designer.is_match:
            return np.full(len(self.rows), False)
        shaping = [each for each in (inputs.Q, inputs.SECTIONS) if each in self.designer.uses]
        holds = self.specification.holds(worst_response(ladder(), self.bench))
        return holds & ~self.rows.has(*shaping) & ~self.rows.typed(inputs.MAX_PARTS)

    @property
    def trimmable(self) -> list[int]:
        """The indices of the elements whose values are the designer's to change."""
        has_fixed_lines = inputs.SPACING in self.designer.uses
        kinds = [element.kind for element in self.ideal.elements]
        return [at for at, kind in enumerate(kinds) if not (has_fixed_lines and kind is Kind.LINE)]

    @property
    def bench_for_parasitics(self) -> Bench:
        """Its bench, with any band that ideal resistors had no use for."""
        bench = self.bench
        if not self.requirements.has_band[0]:
            return bench
        if self.ideal.positions > 1:
            return replace(bench, design_hz=self.rows[inputs.F_HIGH], band=None)
        band = self.requirements.bench().band
        return replace(bench, band=band, wanted_loss_db=self.specification.middle_db)

    def request(self) -> Trial:
        """Return the ideal network as one whose parts are to be chosen, with its cables."""
        wanted = self.requirements
        network = self.ideal

        def score(candidate: Network) -> Floats:
            return exact_score(candidate, self.bench, self.specification)

        if not self.designer.keeps_values:
            network = with_cables(wanted.rows, wanted.line, wanted.design_hz, network, score)
        trial = Trial(self.rows, network, self.bench, self.specification)
        return replace(trial, most_steps=_STEPS_FOR_ANY_Q) if self.designer.is_searched else trial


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
    """Fail the rows that lack what the designer declares that it needs."""
    rows = wanted.rows
    name = designer.name
    is_measured = wanted.load_index != NOT_MEASURED
    ends = (
        (wanted.zg, inputs.RG, inputs.XG, inputs.ZG_ACTUAL, False),
        (wanted.zl, inputs.RL, inputs.XL, inputs.ZL_ACTUAL, is_measured),
    )
    for impedance, whole, separate, actual, from_file in ends:
        if whole in designer.resistive:
            message = (
                f"{name} needs a plain resistance, not {{z:Ω}}; give the resistance and put the "
                f"whole impedance in {actual.name}, or match it with lc or a stub"
            )
            is_complex = impedance.imag != 0
            in_one_cell = (rows[whole].imag != 0) | from_file
            rows.fail(is_complex & in_one_cell, whole, message, z=impedance)
            for other in (inputs.GAMMA, inputs.YL) if whole is inputs.RL else ():
                advice = message + ". To see the load alone, pass --kind line"
                rows.fail(
                    is_complex & rows.has(other) & ~rows.has(whole), other, advice, z=impedance
                )
            rows.fail(is_complex, separate, message, z=impedance)
    if inputs.VOLTAGE_RATIO in designer.uses and not designer.image and not designer.keeps_values:
        ratio = rows[inputs.VOLTAGE_RATIO]
        message = f"must be real and above 0 for {name}; only image-t sets a phase"
        rows.fail((ratio.imag != 0) | (ratio.real < 0), inputs.VOLTAGE_RATIO, message)
    if designer.needs_frequency:
        message = f"is blank; {name} needs one, as in 145 MHz"
        rows.fail(~wanted.has_frequency, inputs.FREQUENCY, message)


def _warn_of_unused_inputs(wanted: Requirements, designer: Designer) -> None:
    """Warn of each filled cell that other designers read, but this one does not."""
    rows = wanted.rows
    for column in dict.fromkeys(column for each in DESIGNERS for column in each.uses):
        typed = rows.typed(column)
        if not typed.any():
            continue
        if column not in designer.uses:
            message = (
                f"is unused: {designer.name} does not take it; clear it, or choose another network"
            )
            is_unused = typed & ~_is_harmless(wanted, designer, column)
            is_best = rows[inputs.NETWORK] == BEST.name
            rows.warn(is_unused & ~is_best, column, message)
            is_for_best = column is inputs.MAX_PARTS
            rows.note(
                is_unused & is_best & (not is_for_best),
                f"{designer.name} has no use for {column.name}",
            )
        elif column in inputs.SUBSTRATE:
            message = "is unused: only the line type microstrip takes it"
            rows.warn(typed & ~wanted.line.is_microstrip, column, message)


def _is_harmless(wanted: Requirements, designer: Designer, column: Column) -> Mask:
    """Return where an input that the designer does not read still holds, or has another use."""
    rows = wanted.rows
    harmless = np.full(len(rows), False)
    if column is inputs.Z0:
        # It stands for a blank Rg, as a cable does where Z0 is blank too.
        harmless = ~rows.has(inputs.RG, inputs.IMPEDANCE)
    elif column is inputs.LINE_TYPE:
        harmless = ~rows.has(inputs.RG, inputs.IMPEDANCE, inputs.Z0)
    elif column is inputs.INSERTION_LOSS and not rows.has(inputs.NETWORK).all():
        # A row that names no network has been told already.
        harmless = ~rows.has(inputs.NETWORK)
    elif column in inputs.LOSS:
        # No loss is what a match has, and a pad between equal resistances.
        harmless = (rows[column] == 0) & ((not designer.is_pad) | (wanted.zg == wanted.zl))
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
    message = "is read as {typed:g} %; if you mean {meant:g} %, write {meant:g}"
    tolerance = rows[inputs.TOLERANCE]
    is_tiny = (tolerance > 0) & (tolerance <= 0.05)
    rows.warn(is_tiny, inputs.TOLERANCE, message, typed=tolerance, meant=100 * tolerance)
    limit = rows[inputs.MAX_DELTA1]
    rows.warn(limit > 1, inputs.MAX_DELTA1, message + "%", typed=100 * limit, meant=limit)


def _batches_of(design: Design, designer: Designer) -> Iterator[Batch]:
    """Split a design into batches whose rows have the same elements, on the same sort of bench."""
    wanted = design.requirements
    values = np.reshape(design.ideal.values, (-1, len(wanted)))
    is_usable = ((values >= 0) & (values < np.inf)).all(axis=0)
    wanted.rows.fail(np.asarray(~is_usable), inputs.NETWORK, _INACCURATE, design=designer.name)
    is_real = wanted.is_real
    keys = (*wanted.bench_keys, wanted.has_reactance)
    for same_bench in wanted.split(*keys, is_real, is_real & wanted.has_frequency):
        for same_elements in groups_of(len(same_bench), *(values[:, same_bench] != 0)):
            index = same_bench[same_elements]
            present = np.flatnonzero(values[:, index[0]]).tolist()
            alike = replace(design, ideal=design.ideal.keeping(present)).where(index)
            bench = _bench(alike, designer)
            specification = _specification(alike, designer, bench)
            batch = Batch(
                **vars(alike), designer=designer, bench=bench, specification=specification
            )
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
        message = (
            "is an exact short or open at this frequency; change a value a little, or the frequency"
        )
        batch.rows.fail(~is_right, inputs.CIRCUIT, message)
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
    batch.rows.fail(~is_right, inputs.NETWORK, _INACCURATE, design=batch.designer.name)
    return is_right

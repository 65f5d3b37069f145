"""From a row's cells to what it asks for: terminations, frequency, loss and line."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from zsheet.cells.lines import RowLine, own_medium, resolve_line, section_medium
from zsheet.cells.policy import check_families, policy_of, wants_real_parts
from zsheet.core.arrays import (
    SHARED,
    Complexes,
    Floats,
    Ints,
    Mask,
    Numbers,
    PerRow,
    Texts,
    groups,
    groups_of,
    map_distinct,
)
from zsheet.core.constants import DB_PER_NP
from zsheet.core.rows import Rows
from zsheet.design.ends import end_circuits, generator_and_load
from zsheet.errors import UnreadableCellError
from zsheet.messages import requirements as messages
from zsheet.messages.message import Message
from zsheet.network.bench import Bench, MeasuredLoad
from zsheet.network.elements import Medium
from zsheet.parts.policy import OwnParts, PartPolicy
from zsheet.rf.pads import direct_loss_np, loss_np_of_voltage_ratio, minimum_loss_np
from zsheet.rf.wideband import return_loss_db_of_ripple, return_loss_db_of_vswr
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results
from zsheet_schemas.column import Complex, Real


class LoadFile(NamedTuple):
    """A file's load, and what each row that uses it is told of how it was read."""

    load: MeasuredLoad
    notes: Sequence[Message] = ()
    warnings: Sequence[Message] = ()


# From a `load file` cell to its load. It raises UnreadableCellError where there is none.
LoadReader = Callable[[str], LoadFile]

NOT_MEASURED = -1
# An ambiguous name is read as its networks joined by this. `settle_networks` then picks one.
OR = " or "
MATCH_RETURN_LOSS_DB = 20.0
# Two ways of giving one loss may differ by this much, as rounded figures do.
_AGREEMENT_NP = 0.01 / DB_PER_NP


@dataclass(frozen=True)
class Requirements(PerRow):
    """What some rows ask for, however they said it. What a row does not give is NaN."""

    # For the other inputs, and to give the rows results, warnings and errors.
    rows: Rows
    # The name of the network to design, and which of its solutions, from 1.
    network_name: Texts
    solution: Ints
    # Where no solution was named, so that real parts may take any.
    is_solution_free: Mask
    # Whether it is to be designed for the bench, from real parts.
    is_real: Mask
    # Where zsheet chooses the network, and then takes values that hold over tolerance if it can.
    optimise_worst_case: Mask
    # How many sections a pad's parasitics call for.
    least_sections: Ints
    # Of a Pi or T of reactances.
    q: Floats
    # The generator and the load, in ohms at the design frequency.
    zg: Complexes
    zl: Complexes
    # The frequency, or else the band's geometric centre.
    design_hz: Floats
    loss_np: Floats
    line: RowLine
    # Δ_L and Δ_g.
    load_change: Complexes
    generator_change: Complexes
    # Each row's index in `measured_loads`, or NOT_MEASURED.
    load_index: Ints
    measured_loads: list[MeasuredLoad] = field(metadata=SHARED)
    own: OwnParts = field(metadata=SHARED)
    # What the search for ladders has found so far, by a digest of each problem.
    ladders_found: dict[bytes, Floats] = field(metadata=SHARED)

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def policy(self) -> PartPolicy:
        """The rules for its parts."""
        return policy_of(self.rows, self.own)

    @property
    def rg(self) -> Floats:
        """The generator's resistance in ohms."""
        return self.zg.real

    @property
    def rl(self) -> Floats:
        """The load's resistance in ohms."""
        return self.zl.real

    @property
    def omega(self) -> Floats:
        """The design frequency in radians a second."""
        return 2 * np.pi * self.design_hz

    @property
    def asks_loss(self) -> Mask:
        """Where there is a loss above 0, or a `max delta1` that sets one."""
        has_loss = np.abs(self.loss_np) > 1e-12
        return np.where(np.isnan(self.loss_np), self.rows.has(inputs.MAX_DELTA1), has_loss)

    @property
    def has_frequency(self) -> Mask:
        """Where there is a frequency or a band."""
        return ~np.isnan(self.design_hz)

    @property
    def has_band(self) -> Mask:
        """Where there is a band."""
        return self.rows.has(inputs.F_LOW)

    @property
    def has_reactance(self) -> Mask:
        """Where the generator or the load is not a plain resistance."""
        return np.asarray((self.zg.imag != 0) | (self.zl.imag != 0))

    @property
    def bench_keys(self) -> tuple[Numbers, ...]:
        """What rows must agree in to share a `bench`."""
        circuits = inputs.END_CIRCUITS
        is_generator_circuit = self.rows.has(circuits[inputs.RG], circuits[inputs.Z_PRESENT])
        is_load_circuit = self.rows.has(circuits[inputs.RL])
        return self.has_band, self.load_index, is_generator_circuit, is_load_circuit

    def bench(self) -> Bench:
        """Return the ends and the band of rows that agree in `bench_keys`."""
        rows = self.rows
        load_index = self.load_index[0]
        band = np.array([rows[edge] for edge in inputs.BAND]) / self.design_hz
        return Bench(
            self.zg,
            self.zl,
            self.design_hz,
            band if self.has_band[0] else None,
            measured=None if load_index == NOT_MEASURED else self.measured_loads[load_index],
            generator_circuit=end_circuits(rows, inputs.RG, inputs.Z_PRESENT),
            load_circuit=end_circuits(rows, inputs.RL),
        )

    def own_medium(self) -> Medium:
        """Return the line that each row names, to cut pieces from."""
        return own_medium(self.rows, self.line, self.design_hz)

    def section_medium(self, z0_ohm: Floats) -> Medium:
        """Return a line like the row's, made to another impedance."""
        return section_medium(self.rows, self.line, z0_ohm, self.design_hz)

    def split(self, *keys: Numbers) -> Iterator[Ints]:
        """Yield the indices of each set of rows that have not failed, and agree in every key."""
        alive = np.flatnonzero(self.rows.alive)
        return (alive[index] for index in groups_of(len(alive), *(key[alive] for key in keys)))

    def surviving(self) -> Self:
        """Return the requirements of the rows that have not failed."""
        alive = self.rows.alive
        return self if alive.all() else self.where(alive)

    def detached(self) -> Self:
        """Return a copy whose results and messages do not reach the sheet."""
        return replace(self, rows=self.rows.detached())


def resolve_requirements(rows: Rows, read_load: LoadReader, own: OwnParts) -> Requirements:
    """Return the requirements of the rows that make sense. The others fail."""
    line = resolve_line(rows)
    check_families(rows, own.kit)
    design_hz = _design_frequency(rows)
    load_index, measured_loads = _measured_loads(rows, design_hz, read_load)

    rg, rl = generator_and_load(rows, line.z0_ohm)
    zg = _with_reactance(rows, rg, inputs.RG, inputs.XG)
    zl = _with_reactance(rows, rl, inputs.RL, inputs.XL)
    for number, load in enumerate(measured_loads):
        zl[load_index == number] = load.impedance_at(design_hz[load_index == number])

    requirements = Requirements(
        rows,
        network_name=map_distinct(first_named, rows[inputs.NETWORK]),
        solution=rows[inputs.SOLUTION].astype(np.intp),
        is_solution_free=~rows.typed(inputs.SOLUTION) & (rows[inputs.SOLUTION] == 1),
        is_real=wants_real_parts(rows),
        optimise_worst_case=np.full(len(rows), False),
        least_sections=np.ones(len(rows), np.intp),
        q=rows[inputs.Q],
        zg=zg,
        zl=zl,
        design_hz=design_hz,
        loss_np=_asked_loss_np(rows, zg, zl),
        line=replace(line, z0_ohm=np.where(np.isnan(line.z0_ohm), rg.real, line.z0_ohm)),
        load_change=_change(rows, inputs.ZL_ACTUAL, inputs.DELTA_L, zl),
        generator_change=_change(rows, inputs.ZG_ACTUAL, inputs.DELTA_G, zg),
        load_index=load_index,
        measured_loads=measured_loads,
        own=own,
        ladders_found={},
    )
    # A row that fails here still shows the network that it named.
    rows.set(results.DESIGN_USED, requirements.network_name, where=~rows.alive)
    return requirements.surviving()


def first_named(networks: str) -> str:
    """Return the first of the networks that a name may mean."""
    return networks.partition(OR)[0]


def _design_frequency(rows: Rows) -> Floats:
    low = rows[inputs.F_LOW]
    high = rows[inputs.F_HIGH]
    frequency = rows[inputs.FREQUENCY]
    for edge, other in ((inputs.F_LOW, inputs.F_HIGH), (inputs.F_HIGH, inputs.F_LOW)):
        is_blank = ~rows.has(edge) & rows.has(other)
        rows.report(is_blank, edge, messages.BAND_EDGE_BLANK(other=other.name))
    rows.report(high <= low, inputs.F_HIGH, messages.BAND_EDGES_REVERSED(low=low))
    message = messages.FREQUENCY_OUTSIDE_BAND(frequency=frequency, low=low, high=high)
    rows.report((frequency < low) | (frequency > high), inputs.FREQUENCY, message)
    return usual_design_hz(rows)


def usual_design_hz(rows: Rows) -> Floats:
    """Return `frequency`, or else sqrt(f low · f high). Some syntheses need another centre."""
    return rows.get(inputs.FREQUENCY, np.sqrt(rows[inputs.F_LOW] * rows[inputs.F_HIGH]))


def asked_return_loss_db(rows: Rows, otherwise: Floats | float = np.nan) -> Floats:
    """Return the stricter of `min return loss` and `max VSWR`, or `otherwise` where neither is."""
    by_vswr = return_loss_db_of_vswr(rows[inputs.MAX_VSWR])
    asked_db = np.fmax(rows[inputs.MIN_RETURN_LOSS], by_vswr)
    return np.where(np.isnan(asked_db), otherwise, asked_db)


def match_return_loss_db(rows: Rows) -> Floats:
    """Return what a match must hold: what it asks for, else what `ripple` allows, else 20 dB."""
    by_ripple = return_loss_db_of_ripple(rows[inputs.RIPPLE])
    return asked_return_loss_db(rows, np.nan_to_num(by_ripple, nan=MATCH_RETURN_LOSS_DB))


def _measured_loads(
    rows: Rows, design_hz: Floats, read: LoadReader
) -> tuple[Ints, list[MeasuredLoad]]:
    """Return each row's index among the loads that the rows name, and those loads."""
    has_file = rows.has(inputs.LOAD_FILE)
    has_both = has_file & rows.typed(inputs.RL, inputs.XL)
    rows.report(has_both, inputs.LOAD_FILE, messages.LOAD_FILE_AND_RL)
    rows.report(
        has_file & np.isnan(design_hz), inputs.FREQUENCY, messages.LOAD_FILE_NEEDS_FREQUENCY
    )
    load_index = np.full(len(rows), NOT_MEASURED)
    loads: list[MeasuredLoad] = []
    with_file = np.flatnonzero(has_file & rows.alive)
    for alike in groups(rows.where(with_file)[inputs.LOAD_FILE]):
        index = with_file[alike]
        their_rows = rows.where(index)
        try:
            load, notes, warnings = read(their_rows.first(inputs.LOAD_FILE))
        except UnreadableCellError as reason:
            their_rows.report(True, inputs.LOAD_FILE, reason.message)
            continue
        for note in notes:
            their_rows.report(True, None, note)
        for warning in warnings:
            their_rows.report(True, inputs.LOAD_FILE, warning)
        _check_measured_load(their_rows, load, design_hz[index])
        load_index[index] = len(loads)
        loads.append(load)
    return load_index, loads


def _check_measured_load(rows: Rows, load: MeasuredLoad, design_hz: Floats) -> None:
    low = rows.get(inputs.F_LOW, design_hz)
    high = rows.get(inputs.F_HIGH, design_hz)
    is_outside = np.isnan(load.reflection_at(low) + load.reflection_at(high))
    message = messages.OUTSIDE_MEASURED_RANGE(first=load.hertz[0], last=load.hertz[-1])
    rows.report(is_outside, inputs.LOAD_FILE, message)
    rows.report(~load.is_passive(low, high), inputs.LOAD_FILE, messages.MEASURED_LOAD_NOT_PASSIVE)


def _with_reactance(rows: Rows, impedance: Complexes, whole: Complex, separate: Real) -> Complexes:
    """Return an impedance with the reactance of its own cell, or else of a separate one."""
    reactance = rows.get(separate, 0.0)
    differs = (impedance.imag != 0) & rows.typed(separate) & (reactance != impedance.imag)
    rows.report(differs, separate, messages.REACTANCE_GIVEN_TWICE(other=whole.name))
    return np.where(impedance.imag != 0, impedance, impedance + 1j * reactance)


def _asked_loss_np(rows: Rows, zg: Complexes, zl: Complexes) -> Floats:
    """Return the loss that a row asks for, in whichever way. One whose ways disagree fails."""
    for column in (inputs.DB, inputs.NP, inputs.INSERTION_LOSS):
        loss = rows[column]
        message = messages.GAIN_TAKEN_AS_LOSS(typed=loss, loss=-loss, unit=column.unit)
        rows.report(loss < 0, column, message)
    asked_np = np.abs(rows[inputs.DB]) / DB_PER_NP
    other_ways = {
        inputs.NP: np.abs(rows[inputs.NP]),
        inputs.VOLTAGE_RATIO: loss_np_of_voltage_ratio(rows[inputs.VOLTAGE_RATIO], zg, zl),
    }
    for other_column, other_np in other_ways.items():
        message = messages.LOSSES_DISAGREE(
            other_db=other_np * DB_PER_NP, asked_db=asked_np * DB_PER_NP
        )
        rows.report(np.abs(other_np - asked_np) > _AGREEMENT_NP, other_column, message)
        asked_np = np.where(np.isnan(asked_np), other_np, asked_np)
    return _or_insertion_loss_np(rows, asked_np, zg, zl)


def _or_insertion_loss_np(rows: Rows, asked_np: Floats, zg: Complexes, zl: Complexes) -> Floats:
    """Return `asked_np`, and where that is NaN the loss that `insertion loss` means."""
    by_level_np = np.abs(rows[inputs.INSERTION_LOSS]) / DB_PER_NP + direct_loss_np(zg, zl)
    # Beside a loss, such a column is as likely to hold what was measured.
    message = messages.INSERTION_LOSS_DISAGREES(asked_db=asked_np * DB_PER_NP)
    rows.report(np.abs(by_level_np - asked_np) > _AGREEMENT_NP, inputs.INSERTION_LOSS, message)
    # On a row that would be a match, a small one is more likely what the match may lose.
    is_match = ~rows.has(inputs.NETWORK) & rows.has(inputs.FREQUENCY, inputs.F_LOW)
    is_too_small = by_level_np < minimum_loss_np(zg.real, zl.real)
    has_reactance = (zg.imag != 0) | (zl.imag != 0)
    is_unused = (
        is_match & np.isnan(asked_np) & ~np.isnan(by_level_np) & (is_too_small | has_reactance)
    )
    rows.report(is_unused, inputs.INSERTION_LOSS, messages.INSERTION_LOSS_ON_MATCH)
    return np.where(np.isnan(asked_np) & ~is_unused, by_level_np, asked_np)


def _change(rows: Rows, actual: Complex, relative: Complex, nominal: Complexes) -> Complexes:
    """Return (actual - nominal)/nominal, from the actual impedance or as it was typed."""
    has_both = rows.has(actual) & rows.has(relative)
    rows.report(has_both, relative, messages.CHANGE_GIVEN_TWICE(other=actual.name))
    impedance = rows[actual]
    change = rows.get(relative, np.where(np.isinf(impedance), np.inf, impedance / nominal - 1))
    negative = ~rows.has(actual) & (((1 + change) * nominal).real < 0) & ~np.isinf(change)
    rows.report(negative, relative, messages.CHANGE_MAKES_NEGATIVE_RESISTANCE(other=actual.name))
    return change

"""The results on Δ1 against Δ_L, and on Δ2 against Δ_g: of the ideal network, and as built."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Floats, Numbers, Texts, finite
from zsheet.core.formatting import format_rows, round_up
from zsheet.core.rows import set_complex
from zsheet.core.wording import first_that_applies
from zsheet.design.batches import Batch
from zsheet.design.builds import Build
from zsheet.design.results.level import write_insertion_terms
from zsheet.design.results.remedies import any_of, nearer_values
from zsheet.messages import results as messages
from zsheet.network.analysis import Circuit, to_loss_db
from zsheet.network.input_change import InputLimit
from zsheet.network.tolerance.worst_case import worst_input_change
from zsheet.rf.sensitivity import allowed_load_changes, input_change, slope_and_bend
from zsheet.rf.twoport import TwoPort
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results
from zsheet_schemas import tables
from zsheet_schemas.column import Real
from zsheet_schemas.common import ID

# The Δ_L of a chart, from -95 % to 200 %.
LOAD_CHANGES = np.arange(-19, 41)[:, np.newaxis] / 20
ROWS_CHARTED = 10
# A relative change beyond this is an infinity that rounding has left finite.
_INFINITE = 1e12


def write_sensitivity(batch: Batch, grid: Sequence[float]) -> None:
    """Write the slopes, Δ1 at each Δ_L of a grid, and what the actual load and generator do."""
    rows = batch.rows
    wanted = batch.requirements
    zg = batch.bench.zg
    zl = batch.bench.zl
    chain = Circuit(batch.ideal, batch.bench.design_hz).two_port()
    slope, bend = slope_and_bend(chain, zl)
    back_slope, back_bend = slope_and_bend(chain.reversed(), zg)

    def write_change(column: Real, change: Numbers, termination: Numbers) -> None:
        rows.set(column, _signed_or_size(batch, _bounded(change), termination))

    write_change(results.DELTA1_SLOPE, slope, zl)
    write_change(results.DELTA2_SLOPE, back_slope, zg)
    write_change(results.DELTA1_SHORT, input_change(slope, bend, -1.0), zl)
    write_change(results.DELTA1_OPEN, input_change(slope, bend, np.inf), zl)
    for change in grid:
        column = results.DELTA1_AT.member(f"{100 * change:+g}")
        write_change(column, input_change(slope, bend, change), zl)

    delta1 = _bounded(input_change(slope, bend, wanted.load_change))
    delta2 = _bounded(input_change(back_slope, back_bend, wanted.generator_change))
    set_complex(rows, results.DELTA1, delta1)
    set_complex(rows, results.DELTA2, delta2)
    zin = chain.input_impedance(zl) * (1 + np.where(np.isnan(wanted.load_change), 0, delta1))
    set_complex(rows, results.ZIN, zin)
    _write_actual_loss(batch, chain)
    _write_allowed_changes(batch, slope, bend, delta1)


def write_built_sensitivity(build: Build) -> None:
    """Write Δ1 with the chosen parts. A row that does not hold `max delta1` is warned."""
    batch = build.batch
    rows = batch.rows
    bench = batch.bench
    slope, bend = slope_and_bend(Circuit(build.network, bench.design_hz).two_port(), bench.zl)
    changes = {
        results.BUILT_DELTA1_SLOPE: slope,
        results.BUILT_DELTA1_SHORT: input_change(slope, bend, -1.0),
        results.BUILT_DELTA1_OPEN: input_change(slope, bend, np.inf),
    }
    for column, change in changes.items():
        rows.set(column, _signed_or_size(batch, _bounded(change), bench.zl))

    limit = batch.specification.input_limit
    has_limit = np.full(len(rows), False) if limit is None else ~np.isnan(limit.most)
    rows.report(rows.has(inputs.MAX_DELTA1) & ~has_limit, None, messages.DELTA1_FOR_SOME_LOADS)
    if limit is None:
        return
    largest = _bounded(limit.largest(build.network, bench))
    rows.set(results.BUILT_DELTA1_MAX, largest, where=has_limit)
    worst = _bounded(worst_input_change(build.network, bench, limit))
    rows.set(results.WORST_DELTA1_MAX, worst, where=has_limit)
    _warn_of_input_change(build, limit, largest)
    _note_opposite_change(build, limit)


def _note_opposite_change(build: Build, limit: InputLimit) -> None:
    """Tell a row that holds its limit for a rise of the load if the same fall breaks it."""
    batch = build.batch
    change = batch.rows[inputs.DELTA_L]
    is_rise = (change.imag == 0) & (change.real > 0) & (change.real <= 1)
    if not is_rise.any():
        return
    lower = np.where(is_rise, 1 - change, 1) * batch.bench.zl
    largest = replace(limit, loads=lower[np.newaxis]).largest(build.network, batch.bench)
    message = messages.DELTA1_FOR_RISE_ONLY(fall_pct=100 * change.real, moved_pct=100 * largest)
    fall_misses = is_rise & build.performance.holds_input & (largest > limit.most)
    batch.rows.report(fall_misses, None, message)


def _warn_of_input_change(build: Build, limit: InputLimit, largest: Floats) -> None:
    batch = build.batch
    misses = ~np.asarray(build.performance.holds_input)
    if not misses.any():
        return
    is_any_load = np.isnan(batch.requirements.load_change)
    ideal_misses = limit.score(batch.ideal, batch.bench) > 1 + 1e-6
    is_fixed_loss = batch.rows.has(*inputs.LOSS) & (build.network.positions == 1)
    remedies = any_of(
        *((where & ~ideal_misses, remedy) for where, remedy in nearer_values(build)),
        (True, messages.ADDED_PAD if batch.designer.is_match else messages.MORE_LOSS),
    )
    remedy = first_that_applies(
        (batch.designer.keeps_values, messages.OWN_VALUES),
        (ideal_misses & is_any_load & is_fixed_loss, messages.FREE_THE_LOSS),
        (True, messages.TRY(remedies=remedies)),
    )
    load = first_that_applies((is_any_load, messages.OPEN_OR_SHORT), (True, messages.ACTUAL_LOAD))
    percent = messages.PERCENT(percent=round_up(100 * largest))
    moved = first_that_applies((np.isnan(largest), messages.ANY_AMOUNT), (True, percent))
    most_pct = 100 * limit.most
    message = messages.MISSES_DELTA1(load=load, moved=moved, most_pct=most_pct, remedy=remedy)
    batch.rows.report(misses, inputs.MAX_DELTA1, message)


def _bounded(change: Numbers) -> Numbers:
    return np.where(np.abs(change) < _INFINITE, change, np.nan)


def _signed_or_size(batch: Batch, change: Numbers, termination: Numbers) -> Floats:
    """Return a change with its sign where everything is resistive, and else its magnitude."""
    is_real = batch.ideal.is_resistive & (termination.imag == 0)
    return np.where(is_real, change.real, np.abs(change))


def _write_actual_loss(batch: Batch, chain: TwoPort) -> None:
    delta_g = batch.requirements.generator_change
    delta_l = batch.requirements.load_change
    is_changed = ~np.isnan(delta_g) | ~np.isnan(delta_l)
    if not is_changed.any():
        return
    generator = (1 + np.where(np.isnan(delta_g), 0, delta_g)) * batch.bench.zg
    load = (1 + np.where(np.isnan(delta_l), 0, delta_l)) * batch.bench.zl
    passes = np.all([end.real > 1e-13 * np.abs(end) for end in (generator, load)], axis=0)
    loss_db = finite(to_loss_db(chain.power_ratio(generator, load)))
    batch.rows.set(results.ACTUAL_LOSS, loss_db, where=is_changed & passes)
    batch.rows.report(is_changed & ~passes, None, messages.NO_ACTUAL_LOSS)
    write_insertion_terms(batch.rows, chain, generator, load, where=is_changed & passes)


def _write_allowed_changes(batch: Batch, slope: Numbers, bend: Numbers, delta1: Numbers) -> None:
    rows = batch.rows
    has_limit = rows.has(inputs.MAX_DELTA1)
    if not has_limit.any():
        return
    limit = rows[inputs.MAX_DELTA1]
    lowest, highest = allowed_load_changes(slope, bend, limit)
    rows.set(results.DELTA_L_MIN, lowest, where=has_limit)
    rows.set(results.DELTA_L_MAX, finite(highest), where=has_limit)
    rows.report(has_limit & np.isinf(highest), None, messages.DELTA1_UP_TO_OPEN)
    has_actual_load = ~np.isnan(batch.requirements.load_change)
    misses = has_limit & has_actual_load & ~(np.abs(delta1) <= limit * (1 + 1e-6))
    rows.report(misses, inputs.MAX_DELTA1, messages.ACTUAL_LOAD_MISSES_DELTA1(most_pct=100 * limit))


def sensitivity_curve(batch: Batch) -> Floats:
    """Return Δ1 at each of `LOAD_CHANGES`: signed for a resistive network, else its magnitude."""
    zl = batch.bench.zl
    slope, bend = slope_and_bend(Circuit(batch.ideal, batch.bench.design_hz).two_port(), zl)
    return finite(_signed_or_size(batch, input_change(slope, bend, LOAD_CHANGES), zl))


def list_sensitivity(batch: Batch) -> None:
    """Add the curves of the sheet's first rows to `Sensitivity`."""
    is_charted = batch.rows.positions + batch.rows.ledger.start < ROWS_CHARTED
    if is_charted.any():
        charted = batch.where(is_charted)
        curve = sensitivity_curve(charted)
        names = _curve_names(charted)
        lines = {tables.DELTA_L: LOAD_CHANGES, tables.DELTA1: curve, tables.CURVE: names}
        charted.rows.add_many_lines(tables.SENSITIVITY, np.full(curve.shape, True), lines)


def _curve_names(batch: Batch) -> Texts:
    """Return each row's id, or else a name such as `pi 6 dB, 75 Ω → 50 Ω`.

    A match loses nothing, and has its frequency in place of a loss.
    """
    bench = batch.bench
    size = len(batch.rows)
    chain = Circuit(batch.ideal, bench.design_hz).two_port()
    fields = {
        "network": batch.designer.name,
        "loss": to_loss_db(chain.power_ratio(bench.zg, bench.zl)).round(2),
        "frequency": bench.design_hz,
        "zg": bench.zg,
        "zl": bench.zl,
    }
    what = "{network} {loss:g} dB" if batch.ideal.is_resistive else "{network} {frequency:Hz}"
    names = np.where(
        bench.zg == bench.zl,
        format_rows(what + ", {zl:Ω}", size, fields),
        format_rows(what + ", {zg:Ω} → {zl:Ω}", size, fields),
    )
    return np.where(batch.rows.has(ID), batch.rows[ID], names)

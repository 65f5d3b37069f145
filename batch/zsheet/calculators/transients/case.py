"""The reading of a `transient` row as a line, a source, a load and a place to look."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from zsheet import limits
from zsheet.calculators.checks import refuse_together, require, warn_if_alone
from zsheet.calculators.line_model import constants_for_steps, read_line
from zsheet.calculators.transients.cascade_text import TypedLine, read_lines
from zsheet.core.arrays import Floats, Ints, Mask, PerRow, pick
from zsheet.core.constants import LIGHT_M_PER_S
from zsheet.core.rows import Rows, read_each_text
from zsheet.messages import calculators as messages
from zsheet.rf.lossy_line import LineConstants
from zsheet.rf.transients import StepResponse, Waves, launch, load_reflections, pulse_response
from zsheet_schemas import lines
from zsheet_schemas import transients as schema
from zsheet_schemas.column import Column

# Times are nudged by this many delays, so that a time typed on an edge reads the value after it.
JUST_AFTER = 1e-9
# How far a typed delay may be from that of the typed length, as a fraction of it.
_DELAY_TOLERANCE = 0.01
# A typed delay may be as little as this fraction of the time that light takes.
_LEAST_OF_LIGHT_TIME = 0.99
# A load of this many times Z0 is nearly an open.
_HIGH_LOAD_RATIO = 10
# A position this little beyond the load is only rounding.
_ROUNDING = 1e-9
# 100 % of the way, as `position` holds it: metres are real, and fractions imaginary.
_AT_THE_LOAD = 1j


@dataclass(frozen=True)
class TransientCase(PerRow):
    """Each row's line, source and load.

    Attributes:
        waves: The response to an instant step that launches 1 V. Of a cascade, that of its first
            line alone, which settles to the same voltage and current.
        z0: The first line's impedance, in ohms.
        launch_v: The wave that the row's own step launches.
        delay_s: The line's one-way delay, or NaN if it is not known.
        share: Where to look, as a fraction of the way to the load.
        width: A pulse's width, in delays; infinite for a step.
        period: A pulse train's period, in delays; infinite for a step or one pulse.
        rise: An edge's rise time, in delays.
        line_ohm: Each line's impedance, padded with NaN. Axes: line, row.
        line_share: Each line's share of the delay, likewise.
        ends: As `waves`, but with the load's reflections on the last line.
        followed: For a cascade or a ramp, its waves once they are worked out.
    """

    waves: Waves
    z0: Floats
    launch_v: Floats
    delay_s: Floats
    share: Floats
    width: Floats
    period: Floats
    rise: Floats
    line_ohm: Floats
    line_share: Floats
    ends: Waves
    followed: StepResponse | None = None

    @property
    def line_count(self) -> Ints:
        """How many lines each row has."""
        return np.asarray((~np.isnan(self.line_ohm)).sum(axis=0))

    @property
    def has_shape(self) -> Mask:
        """Where the shape is known: a reactive load on a mismatched source needs the delay."""
        waves = self.waves
        return np.asarray(~np.isnan(self.delay_s) | (waves.tau == 0) | (waves.source == 0))

    def response(self, share: Floats | float, time: Floats) -> tuple[Floats, Floats]:
        """Return the volts and amperes a fraction `share` along the line, at a time in delays."""
        voltage, current = pulse_response(
            self.followed or self.waves,
            self.width,
            self.period,
            share,
            time,
            limits.PULSES_FOLLOWED,
        )
        return voltage * self.launch_v, current * self.launch_v / self.z0


def read_case(rows: Rows) -> TransientCase:
    """Return each row's case, and write its load's time constant. Rows that make none fail."""
    line_ohm, line_s, line_m = _read_cascades(rows)
    is_cascade = ~np.isnan(line_ohm[0])
    if is_cascade.any():
        rows = _as_one_line(rows, line_ohm[0], line_s, line_m)
    named = read_line(rows)
    line = constants_for_steps(rows, named)
    _check_lossless(rows, line)
    velocity_m_s = _read_velocity(rows, line)
    _check_delay(rows, velocity_m_s)
    rows.report(named.is_cable, None, messages.CABLE_LOSS_IGNORED)
    delay_s = _read_delay(rows, velocity_m_s)
    share = _read_position(rows, rows.get(schema.LENGTH, delay_s * velocity_m_s))
    in_metres = is_cascade & (rows[schema.POSITION].real > 0)
    share = np.where(in_metres, _share_of_delay(share, line_s, line_m), share)
    width_s, period_s = _read_pulse(rows)

    z0 = line.z0.real
    line_ohm[0] = z0
    last_ohm = pick(line_ohm, np.maximum((~np.isnan(line_ohm)).sum(axis=0) - 1, 0))
    line_share = line_s / delay_s
    line_share[0, ~is_cascade] = 1
    launch_v, source_gamma = launch(rows[schema.VS], rows.get(schema.RG, z0), z0)
    load_ohm, is_parallel = _read_load(rows, last_ohm)
    henry = rows[schema.LOAD_L]
    farad = rows[schema.LOAD_C]
    on_first = load_reflections(load_ohm, henry, farad, is_parallel, z0)[:2]
    edge, final, tau_s = load_reflections(load_ohm, henry, farad, is_parallel, last_ohm)
    rows.set(schema.TAU, tau_s, where=tau_s > 0)
    # Without a delay, any time constant serves: only figures that need no times are given.
    tau = np.where(tau_s > 0, np.nan_to_num(tau_s / delay_s, nan=1), 0)
    return TransientCase(
        waves=Waves(source_gamma, *on_first, tau),
        z0=z0,
        launch_v=launch_v,
        delay_s=delay_s,
        share=share,
        width=_in_delays(width_s, delay_s),
        period=_in_delays(period_s, delay_s),
        rise=np.nan_to_num(rows[schema.RISE_TIME] / delay_s),
        line_ohm=line_ohm,
        line_share=line_share,
        ends=Waves(source_gamma, edge, final, tau),
    )


def _read_cascades(rows: Rows) -> Floats:
    """Return the ohms, seconds and metres of `lines`, padded with NaN. Axes: figure, line, row."""
    has_own = rows.typed(*lines.NAMES_A_LINE, schema.LENGTH, schema.DELAY)
    rows.report(has_own & rows.typed(schema.LINES), schema.LINES, messages.LINES_UNUSED)
    texts = np.where(has_own, "", rows[schema.LINES])
    read, which = read_each_text(rows, schema.LINES, texts, lambda t: read_lines(t) if t else [])
    cascades = [each or [] for each in read]
    longest = max(map(len, cascades), default=0) or 1
    figures = np.full((len(TypedLine._fields), longest, len(cascades)), np.nan)
    for index, typed in enumerate(cascades):
        figures[:, : len(typed), index] = np.reshape(typed, (-1, len(figures))).T
    *sizes, is_cable = figures[..., which]
    rows.report(np.asarray((is_cable == 1).any(axis=0)), None, messages.CABLE_LOSS_IGNORED)
    return np.array(sizes)


def _as_one_line(rows: Rows, first_ohm: Floats, line_s: Floats, line_m: Floats) -> Rows:
    """Return the rows with each cascade as one line, of its first impedance and its whole delay."""
    is_cascade = ~np.isnan(first_ohm)
    whole: dict[Column, Any] = {
        lines.Z0: first_ohm,
        schema.DELAY: np.nansum(line_s, axis=0),
        schema.LENGTH: np.where(np.isnan(line_s), 0, line_m).sum(axis=0),
        lines.VF: np.nan,
        lines.ER: np.nan,
        lines.LINE_TYPE: "",
    }
    return rows.with_inputs(
        {column: np.where(is_cascade, own, rows[column]) for column, own in whole.items()}
    )


def _share_of_delay(share_of_length: Floats, line_s: Floats, line_m: Floats) -> Floats:
    """Return how far along a cascade's delay a place is, from how far along its length."""
    starts_m = np.nancumsum(line_m, axis=0) - line_m
    passed = ((share_of_length * np.nansum(line_m, axis=0) - starts_m) / line_m).clip(0, 1)
    return np.asarray(np.nansum(passed * line_s, axis=0) / np.nansum(line_s, axis=0))


def _in_delays(seconds: Floats, delay_s: Floats) -> Floats:
    """Return a time in delays. An infinite one stays so, even if the delay is not known."""
    return np.where(np.isinf(seconds), np.inf, seconds / delay_s)


def _check_lossless(rows: Rows, line: LineConstants) -> None:
    rows.report(line.z0.imag != 0, lines.Z0, messages.NOT_RESISTIVE)
    for column in (lines.LOSS, lines.R_PER_M, lines.G_PER_M):
        rows.report(rows.typed(column) & (rows[column] > 0), column, messages.LOSS_UNUSED)


def _read_velocity(rows: Rows, line: LineConstants) -> Floats:
    """Return the line's velocity in m/s, or that of light where a length needs one and has none."""
    is_lacking = rows.has(schema.LENGTH) & ~rows.has(schema.DELAY) & np.isnan(line.velocity_m_s)
    rows.report(is_lacking, lines.VF, messages.VF_TAKEN_AS_ONE)
    return np.where(is_lacking, LIGHT_M_PER_S, line.velocity_m_s)


def _check_delay(rows: Rows, velocity_m_s: Floats) -> None:
    """Fail the rows whose typed delay does not fit their typed length."""
    length_m = rows[schema.LENGTH]
    typed_s = rows[schema.DELAY]
    by_length_s = length_m / velocity_m_s
    disagrees = np.abs(by_length_s / typed_s - 1) > _DELAY_TOLERANCE
    rows.report(disagrees, schema.DELAY, messages.DELAY_DISAGREES(seconds=by_length_s))
    beats_light = typed_s < _LEAST_OF_LIGHT_TIME * length_m / LIGHT_M_PER_S
    rows.report(beats_light, schema.DELAY, messages.DELAY_TOO_SHORT(least=length_m / LIGHT_M_PER_S))


def _read_delay(rows: Rows, velocity_m_s: Floats) -> Floats:
    """Return the one-way delay in seconds, or NaN. Rows that need one and have none fail."""
    needs_delay = (schema.TIME, schema.PULSE_WIDTH, schema.POSITION)
    warn_if_alone(rows, rows[schema.RISE_TIME] > 0, schema.RISE_TIME, schema.LENGTH, schema.DELAY)
    require(rows, schema.LENGTH, schema.DELAY, by=needs_delay)
    return rows.get(schema.DELAY, rows[schema.LENGTH] / velocity_m_s)


def _read_position(rows: Rows, length_m: Floats) -> Floats:
    """Return where to look, as a fraction of the way from the generator to the load."""
    position = rows.get(schema.POSITION, _AT_THE_LOAD)
    share = np.where(position.real > 0, position.real / length_m, position.imag)
    rows.report(np.isnan(share), schema.POSITION, messages.POSITION_NEEDS_LENGTH)
    rows.report(share > 1 + _ROUNDING, schema.POSITION, messages.BEYOND_THE_LOAD)
    return share.clip(max=1)


def _read_pulse(rows: Rows) -> tuple[Floats, Floats]:
    """Return the pulse's width and period in seconds, each infinite where it is blank."""
    width = rows.get(schema.PULSE_WIDTH, np.inf)
    period_s = rows.get(schema.PERIOD, np.inf)
    rows.report((width.imag > 0) & np.isinf(period_s), schema.PERIOD, messages.NEEDS_PERIOD)
    width_s = np.where(width.imag > 0, width.imag * period_s, width.real)
    message = messages.BAD_PULSE_WIDTH
    rows.report(rows.has(schema.PERIOD) & ~(width_s < period_s), schema.PULSE_WIDTH, message)
    return width_s, period_s


def _read_load(rows: Rows, z0: Floats) -> tuple[Floats, Mask]:
    """Return the load's resistance in ohms, and whether its L or C is in parallel with that."""
    refuse_together(rows, rows.has(schema.LOAD_C), schema.LOAD_C, schema.LOAD_L)
    is_reactive = rows.has(schema.LOAD_L, schema.LOAD_C)
    rows.report(~is_reactive & ~rows.has(schema.RL), schema.RL, messages.NEEDS_LOAD)
    has_form = rows.typed(schema.LOAD_FORM)
    warn_if_alone(rows, has_form, schema.LOAD_FORM, schema.LOAD_L, schema.LOAD_C)

    is_parallel = rows[schema.LOAD_FORM] == "parallel"
    # A blank RL leaves the inductor or capacitor alone.
    ohm = rows.get(schema.RL, np.where(is_parallel, np.inf, 0)).real
    # Across a short or in series with an open it would do nothing, so the other form is meant.
    has_no_effect = is_reactive & np.where(is_parallel, ohm == 0, np.isinf(ohm))
    rows.report(has_no_effect & has_form, schema.LOAD_FORM, messages.FORM_HAS_NO_EFFECT)
    is_presumed = is_reactive & rows.has(schema.RL) & ~has_form & ~has_no_effect & ~is_parallel
    is_idle = rows.has(schema.LOAD_C) & (ohm > _HIGH_LOAD_RATIO * z0)
    rows.report(is_presumed & is_idle, schema.LOAD_FORM, messages.CAPACITOR_IN_SERIES)
    rows.report(is_presumed & ~is_idle, None, messages.TAKEN_IN_SERIES)
    return ohm, np.where(has_no_effect, ~is_parallel, is_parallel)

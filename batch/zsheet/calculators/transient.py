"""The `transient` sheet, with its `Bounces` and `Waveforms`."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from zsheet import limits
from zsheet.arrays import Floats, chunks, groups, take
from zsheet.calculators.line import reflection
from zsheet.calculators.line_model import line_at, resolve
from zsheet.calculators.waves import COARSE_POINTS, FINE_POINTS, Waves, integrate, overshoot_and_settling
from zsheet.constants import LIGHT_M_PER_S
from zsheet.figures import set_finite
from zsheet.rows import Rows
from zsheet_schemas import lines
from zsheet_schemas import transients as cell
from zsheet_schemas.column import Column

_BOUNCES_LISTED = 30
_INSTANTS = 400
# Times are nudged by this many delays, so that a time typed on an edge reads the value after it.
_JUST_AFTER = 1e-9


@dataclass(frozen=True)
class Case:
    """Rows' lines and sources. Times are in delays; a step has an infinite width, and one pulse an infinite period."""

    waves: Waves
    z0: Floats
    launch_v: Floats
    delay_s: Floats
    share: Floats
    width: Floats
    period: Floats


def solve_transient(rows: Rows) -> None:
    case = _read_case(rows)
    alive = rows.alive
    rows, case = rows.surviving(), take(case, alive)
    numerical = (case.waves.tau > 0) & (case.waves.source != 0) & ~np.isnan(case.delay_s)
    points = numerical * np.where(case.waves.tau < 30, FINE_POINTS, COARSE_POINTS)
    for alike in groups(points, np.isinf(case.width), np.isinf(case.period)):
        count = int(points[alike[0]])
        for run in chunks(len(alike), 1, 8 if count else 2000):
            some = take(case, alike[run])
            _solve(rows.where(alike[run]), replace(some, waves=integrate(some.waves, count)) if count else some)


def _read_case(rows: Rows) -> Case:
    resolve(rows)
    line = line_at(rows, np.full(len(rows), np.nan))
    z0 = line.z0.real
    rows.fail(line.z0.imag != 0, lines.Z0, "must be a plain resistance: this sheet's lines are lossless")
    for column in (lines.LOSS, lines.R_PER_M, lines.G_PER_M):
        rows.warn(rows.typed(column) & (rows[column] > 0), column, "is unused: this sheet's lines are lossless")
    length_m, delay_s = rows[cell.LENGTH], rows[cell.DELAY]
    unknown = ~np.isnan(length_m) & np.isnan(delay_s) & np.isnan(line.velocity_m_s)
    rows.warn(unknown, lines.VF, "is blank, and taken as 1; give it, or a cable in line type, for the right times")
    velocity = np.where(unknown, LIGHT_M_PER_S, line.velocity_m_s)
    differs = np.abs(length_m / velocity / delay_s - 1) > 0.01
    rows.fail(
        differs, cell.DELAY, "disagrees with the length, which takes {own:.4g} s; keep one", own=length_m / velocity
    )
    delay_s = rows.get(cell.DELAY, length_m / velocity)
    untimed = np.isnan(delay_s) & rows.has(cell.TIME, cell.PULSE_WIDTH, cell.POSITION)
    rows.fail(untimed, cell.LENGTH, "is blank; a time, a position or a pulse needs the line's length or delay")

    position = rows.get(cell.POSITION, 1j)
    share = np.where(position.real > 0, position.real / rows.get(cell.LENGTH, delay_s * velocity), position.imag)
    rows.fail(np.isnan(share), cell.POSITION, "is in metres, but the line's length is not known; give it, or write 50%")
    rows.fail(share > 1 + 1e-9, cell.POSITION, "is beyond the load; the most is the line's length, or 100%")
    width, period = rows.get(cell.PULSE_WIDTH, np.inf), rows.get(cell.PERIOD, np.inf)
    rows.fail(rows.has(cell.PERIOD) & ~(width < period), cell.PULSE_WIDTH, "must be given, and shorter than the period")

    rg = rows.get(cell.RG, z0)
    edge, final, tau_s = _load(rows, z0)
    waves = Waves((rg - z0) / (rg + z0), edge, final, np.nan_to_num(tau_s / delay_s, nan=1) * (tau_s > 0))
    rows.set(cell.TAU, tau_s, where=tau_s > 0)
    in_delays = (np.where(np.isinf(each), np.inf, each / delay_s) for each in (width, period))
    return Case(waves, z0, rows[cell.VS] * z0 / (rg + z0), delay_s, share.clip(max=1), next(in_delays), next(in_delays))


def _load(rows: Rows, z0: Floats) -> tuple[Floats, Floats, Floats]:
    """Its reflection of an edge and of direct current, and the time constant from one to the other."""
    henry, farad = rows[cell.LOAD_L], rows[cell.LOAD_C]
    rows.fail(rows.has(cell.LOAD_L) & rows.has(cell.LOAD_C), cell.LOAD_C, "cannot go with load L; give one of them")
    reactive, parallel = rows.has(cell.LOAD_L, cell.LOAD_C), rows[cell.LOAD_FORM] == "parallel"
    rows.fail(~reactive & ~rows.has(cell.RL), cell.RL, "is blank; give a resistance, open or short")
    rows.warn(~reactive & rows.typed(cell.LOAD_FORM), cell.LOAD_FORM, "is unused without load L or load C")
    ohm = rows.get(cell.RL, np.where(parallel, np.inf, 0)).real
    # An open or a shorted load leaves only one way in which an inductor or a capacitor can matter.
    other_form = reactive & np.where(parallel, ohm == 0, np.isinf(ohm))
    rows.fail(
        other_form & rows.typed(cell.LOAD_FORM),
        cell.LOAD_FORM,
        "leaves the L or C no effect with this RL; use the other",
    )
    parallel ^= other_form
    resistive = reflection(ohm, z0)
    seen = np.where(parallel, 1 / (1 / ohm + 1 / z0), ohm + z0)
    blocked, shorted = np.where(parallel, resistive, 1), np.where(parallel, -1, resistive)
    inductive = ~np.isnan(henry)
    edge, final = np.where(inductive, blocked, shorted), np.where(inductive, shorted, blocked)
    tau_s = np.where(inductive, henry / seen, np.nan_to_num(farad * seen))
    return np.where(reactive, edge, resistive), np.where(reactive, final, resistive), tau_s


def _solve(rows: Rows, case: Case) -> None:
    waves = case.waves
    overshoot, settling = overshoot_and_settling(waves)
    # Nothing takes up an ideal source's waves if the load cannot; and into a short, its current grows for ever.
    never = (waves.source == -1) & ((np.abs(waves.edge * waves.final) == 1) | (waves.final == -1))
    rows.warn(
        never, cell.RG, "an ideal source into an open, a short or a pure reactance never settles; give it a resistance"
    )
    timed = ~np.isnan(case.delay_s) | (waves.tau == 0) | (waves.source == 0)
    slow = ~never & timed & np.isnan(settling)
    rows.warn(
        slow, cell.RG, "it still rings after the thousands of round trips that were followed, so settling_s is blank"
    )
    rest_v = np.where(never, np.nan, case.launch_v * waves.incident_at_rest)
    volts, amperes = rest_v * (1 + waves.final), rest_v * (1 - waves.final) / case.z0
    pulsed, after = np.isfinite(case.width), np.where(np.isinf(case.period), 0, np.nan)
    for column, values in {
        cell.V_LAUNCH: case.launch_v,
        cell.GAMMA_SOURCE: waves.source,
        cell.GAMMA_LOAD: waves.final,
        cell.DELAY_USED: case.delay_s,
        cell.V_FINAL: np.where(pulsed, after * volts, volts),
        cell.I_FINAL: np.where(pulsed, after * amperes, amperes),
        cell.V_PLATEAU: np.where(pulsed, volts, np.nan),
        cell.I_PLATEAU: np.where(pulsed, amperes, np.nan),
        cell.OVERSHOOT: np.where(never | ~timed, np.nan, 100 * overshoot),
        cell.SETTLING: np.where(never, np.nan, settling * case.delay_s),
    }.items():
        set_finite(rows, column, values)

    # After five settling times a pulse's echoes are below a part in 10^8.
    memory = np.where(never | np.isnan(settling), np.inf, 5 * settling + 4 + case.width)
    volts, amperes = _response(case, case.share, rows[cell.TIME] / case.delay_s + _JUST_AFTER, memory)
    rows.fail(
        rows.has(cell.TIME) & np.isnan(volts),
        cell.TIME,
        "is more pulses or round trips away than can be followed; use an earlier one",
    )
    set_finite(rows, cell.V_AT, np.where(rows.has(cell.TIME), volts, np.nan))
    set_finite(rows, cell.I_AT, np.where(rows.has(cell.TIME), amperes, np.nan))
    listed = rows.positions + rows.ledger.start < limits.TRANSIENTS_LISTED
    rows.note(~listed, f"Bounces and Waveforms have only the first {limits.TRANSIENTS_LISTED:,} rows")
    if listed.any():
        _list_bounces(rows.where(listed), take(case, listed))
        drawn = listed & ~np.isnan(case.delay_s)
        _list_waveforms(rows.where(drawn), take(case, drawn), settling[drawn], memory[drawn])


def _response(case: Case, share: Floats | float, time: Floats, memory: Floats) -> tuple[Floats, Floats]:
    """Volts and amperes. Each pulse that still echoes is a step up and a step down."""
    is_train = np.isfinite(case.period)
    since_last = np.where(is_train, time % case.period, time)
    echoing = np.nan_to_num(np.where(is_train, np.floor(np.minimum(time, memory + case.period) / case.period), 0))
    too_many = echoing > limits.PULSES_FOLLOWED
    total = np.zeros((2, *np.shape(time)))
    for earlier in range(int(np.where(too_many, 0, echoing).max(initial=0)) + 1):
        start = np.where(earlier <= echoing, since_last + (earlier * case.period if earlier else 0), -1)
        total += case.waves.at(share, start)
        total -= case.waves.at(share, np.maximum(start - case.width, -1))
    volts, amperes = np.where(too_many, np.nan, total * case.launch_v)
    return volts, amperes / case.z0


def _list_bounces(rows: Rows, case: Case) -> None:
    waves, bounce = case.waves, np.arange(_BOUNCES_LISTED)[:, np.newaxis]
    at_load = bounce % 2
    edge = waves.source ** (bounce // 2) * waves.edge ** ((bounce + 1) // 2)
    volts, amperes = waves.at(at_load.astype(np.float64), bounce + _JUST_AFTER + 0 * waves.tau)
    arriving = np.concatenate([np.ones_like(edge[:1]), edge[:-1]])
    # Without a delay, what a reactive load has done by the next arrival is not known.
    known = ~np.isnan(case.delay_s) | (waves.tau == 0) | (bounce < 2)
    lines_of = {
        cell.BOUNCE: bounce,
        cell.AT_TIME: bounce * case.delay_s,
        cell.END: np.where(at_load, "load", "generator").astype(object),
        cell.WAVE_V: case.launch_v * edge + 0.0,
        cell.WAVE_A: case.launch_v * edge * (1 - 2 * at_load) / case.z0 + 0.0,
        cell.TOTAL_V: np.where(known, case.launch_v * volts, np.nan),
        cell.TOTAL_A: np.where(known, case.launch_v * amperes / case.z0, np.nan),
    }
    rows.add_many_lines(cell.BOUNCES, np.abs(arriving) >= 1e-3, lines_of)


def _list_waveforms(rows: Rows, case: Case, settling: Floats, memory: Floats) -> None:
    """Each of the first edges gets its share of the instants, for as long as it rings, and one just before the next."""
    if not len(rows):
        return
    edges = [0 * case.z0, case.width, case.period, case.period + case.width, 2 * case.period]
    count = 1 if np.isinf(case.width[0]) else 2 if np.isinf(case.period[0]) else 4
    ringing = np.maximum(1.25 * np.nan_to_num(settling, nan=16), 8)
    shares = (np.arange(_INSTANTS // count)[:, np.newaxis] + 0.5) / (_INSTANTS // count)
    spans = []
    for start, end in pairwise(edges[: count + 1]):
        span = start + shares * np.minimum(ringing, end - start)
        span[-1] = np.where(np.isinf(end), span[-1], np.maximum(span[-1], end - 0.01))
        spans.append(span)
    time = np.concatenate(spans)
    lines_of: dict[Column, Floats] = {cell.AT_TIME: time * case.delay_s}
    for columns, share in ((cell.AT_GENERATOR, 0.0), (cell.AT_LOAD, 1.0), ((cell.V_AT, cell.I_AT), case.share)):
        lines_of |= dict(zip(columns, _response(case, share, time, memory), strict=True))
    rows.add_many_lines(cell.WAVEFORMS, np.full(time.shape, True), lines_of)

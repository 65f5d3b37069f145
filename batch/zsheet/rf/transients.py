"""Steps and pulses on a lossless line, from a resistive source to a resistive or reactive load.

Time is in one-way delays. Voltages, and currents times Z0, are relative to the wave that the step
launches. The source reflects by a constant Γs, and the load by

    H(s) = edge + (final - edge)/(1 + s tau)

which covers a resistance (edge = final) and every series or parallel RL and RC. That is derived
from (Z - Z0)/(Z + Z0), which has one pole for such loads.

Sources:
    EMEDU: Module 5.1, "Bouncing Signal in T. Line w/ DC Source",
        http://em.emedu.org.tw/elec_sim/5-1.html, for the sum of echoes between resistances.
    HP: the user's manual of the HP 54753A, "TDR Fundamentals", section "Step Reflection Testing",
        for a reactive load's exponential change from its first reflection to its last.
    Cadence: https://resources.pcb.cadence.com/i/1480209, for the voltage on a capacitive load.
    No published form was checked for the numerical method, which a reactive load on a mismatched
    source needs, or for the settling time. They are tested against ngspice.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Protocol

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, row_slices
from zsheet.rf.lossy_line import reflection

# A waveform has settled once it stays within this fraction of its final value.
SETTLED = 0.02
# Instants in a round trip. Odd, so that every other instant makes a coarser run.
FINE_POINTS = 513
COARSE_POINTS = 17
MOST_TRIPS = {FINE_POINTS: 2048, COARSE_POINTS: 8192}

# The numerical method stops once voltage and current stay this near their final values,
_AT_REST = 2e-4
# or once its own error passes this.
_MOST_ERROR = 2e-3
# An echo that has decayed to this is ignored.
_NEGLIGIBLE_ECHO = 1e-10
# A count of arrivals this little above a whole number is only rounding.
_ROUNDING = 1e-12
# Any time before the step, when the line is at rest.
_BEFORE_THE_STEP = -1
# A train's pulses are worked out so many values at a time, which fit the CPU's cache.
_PULSE_VALUES_AT_ONCE = 1 << 13


def launch(step_v: Floats, rg: Floats, z0: Floats) -> tuple[Floats, Floats]:
    """Return the volts that a source of `rg` ohms launches on a line, and its reflection Γs.

        launched = step Z0/(Rg + Z0),  Γs = (Rg - Z0)/(Rg + Z0)

    Derived from a voltage divider, as the line shows Z0 until the first echo returns.

    >>> launch(10.0, 150.0, 50.0)
    (2.5, 0.5)
    """
    return step_v * z0 / (rg + z0), (rg - z0) / (rg + z0)


def load_reflections(
    ohm: Floats, henry: Floats, farad: Floats, is_parallel: Mask, z0: Floats
) -> tuple[Floats, Floats, Floats]:
    """Return a load's `edge` and `final` reflection, and its time constant in seconds.

    The load is a resistance, in series or in parallel with an inductor or a capacitor. A part that
    it does not have is NaN, and with neither the time constant is 0.

        tau = L/R' or R'C,  R' = R + Z0 in series,  R' = R Z0/(R + Z0) in parallel

    An inductor is an open to an edge and a short in the end, and a capacitor the reverse. R' is the
    resistance that the part sees. HP works through the series RL, and the other three are derived
    in the same way. Here is 1 µH in series with 150 Ω, on a 50 Ω line:

    >>> np.array(load_reflections(150.0, 1e-6, np.nan, False, 50.0)).tolist()
    [1.0, 0.5, 5e-09]
    """
    resistive = reflection(ohm, z0)
    with_part_open = np.where(is_parallel, resistive, 1)
    with_part_shorted = np.where(is_parallel, -1, resistive)
    has_inductor = ~np.isnan(henry)
    has_capacitor = ~np.isnan(farad)
    edge = np.select([has_inductor, has_capacitor], [with_part_open, with_part_shorted], resistive)
    final = np.select([has_inductor, has_capacitor], [with_part_shorted, with_part_open], resistive)
    seen_ohm = np.where(is_parallel, 1 / (1 / ohm + 1 / z0), ohm + z0)
    tau_s = np.where(has_inductor, henry / seen_ohm, np.nan_to_num(farad * seen_ohm))
    return edge, final, tau_s


@dataclass(frozen=True)
class Waves:
    """The waves that a step sets up on each row's line.

    Attributes:
        source: The source's reflection, Γs.
        edge: The load's reflection at the instant that a step arrives.
        final: The load's reflection long afterwards.
        tau: The load's time constant, in delays; 0 for a resistance.
        table: The reflected wave, shaped (round trips, instants, rows). Only a reactive load on a
            mismatched source needs it, and `integrate` sets it along with the next two.
        instants: The table's times within a round trip, shaped (instants, rows).
        trips: How many of the table's round trips were worked out for the row. After them the table
            holds the wave at rest, or NaN where that is not known.
    """

    source: Floats
    edge: Floats
    final: Floats
    tau: Floats
    table: Floats | None = None
    instants: Floats | None = None
    trips: Floats | None = None

    @property
    def incident_at_rest(self) -> Floats:
        """The final incident wave, 1/(1 - Γs final): the sum of all its echoes."""
        return np.asarray(1 / (1 - self.source * self.final))

    @property
    def final_values(self) -> tuple[Floats, Floats]:
        """The final voltage, and the final current times Z0."""
        return self.incident_at_rest * (1 + self.final), self.incident_at_rest * (1 - self.final)

    @property
    def never_settles(self) -> Mask:
        """Where an ideal source drives an open, a short or a pure reactance.

        Nothing takes up its waves if the load cannot, and into a short its current grows for ever.
        """
        reflects_all = np.abs(self.edge * self.final) == 1
        return np.asarray((self.source == -1) & (reflects_all | (self.final == -1)))

    @property
    def sign_watched(self) -> Floats:
        """The sign of the reflected wave in the quantity whose overshoot and settling are measured.

        It is 1 for the load's voltage, incident + reflected. Where the load ends as a short it is
        -1, for the current, incident - reflected.
        """
        return np.where(self.final > -1, 1.0, -1.0)

    @property
    def time_to_rest(self) -> Floats:
        """The time after a step by which every voltage and current is at rest."""
        if self.table is not None and self.trips is not None:
            return np.where(np.isnan(self.table[-1, 0]), self._surely_at_rest, 2 * self.trips + 4)
        # After n round trips, the echoes still to come add up to loop^n / (1 - loop).
        loop = np.abs(self.source * self.final)
        trips = np.where(loop < 1, np.log(_NEGLIGIBLE_ECHO * (1 - loop)) / np.log(loop), np.inf)
        return np.asarray(2 * trips + 4 - self.tau * np.log(_NEGLIGIBLE_ECHO))

    @property
    def _surely_at_rest(self) -> Floats:
        """The time by which even the slowest possible mode has died away.

        Its decay rate σ is bounded because, where σ tau ≤ 1/2, |H| is at most e^(2.2 σ tau).
        """
        source_loss_np = np.abs(np.log(np.abs(self.source)))
        slowest = np.minimum(source_loss_np / (2 + 2.2 * self.tau), 0.5 / self.tau)
        return np.asarray(4 - np.log(_NEGLIGIBLE_ECHO) / slowest)

    def edge_leaving(self, bounce: Ints) -> Floats:
        """Return the height of the edge that leaves an end at a bounce; 0 is the launch.

        Each odd bounce is at the load and multiplies it by `edge`, and each even one by Γs.
        """
        return np.asarray(self.source ** (bounce // 2) * self.edge ** ((bounce + 1) // 2))

    def reflected(self, time: Floats) -> Floats:
        """Return the wave that leaves the load, at a time counted from the step's first arrival.

            final (1 + g + ... + gⁿ) + (edge - final) e^(-t/tau),  g = Γs final,  n = floor(t/2)

        The sum is EMEDU's, and the exponential is derived from the step response of H. This is
        exact for a resistive load, for a matched source, and in the first round trip. Otherwise the
        wave is read from the table.
        """
        trips = np.floor(time / 2)
        loop = self.source * self.final
        geometric_sum = (1 - loop ** (np.maximum(trips, 0) + 1)) / (1 - loop)
        echoes = np.where(loop == 1, trips + 1, geometric_sum)
        decaying = (self.edge - self.final) * np.exp(-np.abs(time) / self.tau)
        wave = self.final * echoes + np.where(self.tau > 0, decaying, 0)
        if self.table is not None:
            wave = np.where(trips < 1, wave, self._interpolate(time, trips))
            wave = np.where(time > self._surely_at_rest, self.final * self.incident_at_rest, wave)
        return np.where(time < 0, 0.0, wave)

    def _interpolate(self, time: Floats, trips: Floats) -> Floats:
        """Return the table's reflected wave at `time`, which follows `trips` whole round trips."""
        assert self.table is not None and self.instants is not None
        count = len(self.instants)
        rows = np.arange(len(self.tau))
        within = time - 2 * trips
        # This inverts the spacing of the instants in `integrate`.
        fraction = np.log1p(within / self.tau) / np.log1p(2 / self.tau)
        index = np.nan_to_num(fraction * (count - 1)).astype(np.intp).clip(0, count - 2)
        trip = np.nan_to_num(trips).clip(0, len(self.table) - 1).astype(np.intp)
        start = self.instants[index, rows]
        end = self.instants[index + 1, rows]
        before = self.table[trip, index, rows]
        after = self.table[trip, index + 1, rows]
        return np.asarray(before + (after - before) * (within - start) / (end - start))

    def at(self, share: Floats | float, time: Floats) -> tuple[Floats, Floats]:
        """Return the voltage, and the current times Z0, a fraction `share` of the way to the load.

        They are the sum and the difference of the forward and backward waves, and `time` counts
        from the step. A capacitor on a matched source charges as 2 (1 - e^(-t/tau)) (Cadence), here
        for one time constant:

        >>> volts, _ = Waves(source=0.0, edge=-1.0, final=1.0, tau=3.0).at(1.0, 4.0)
        >>> round(float(volts), 3)
        1.264
        """
        forward = (time >= share) + self.source * self.reflected(time - 2 - share)
        backward = self.reflected(time - 2 + share)
        return forward + backward, forward - backward


class StepResponse(Protocol):
    """What `pulse_response` needs to know of a step, as `Waves` tells it."""

    @property
    def time_to_rest(self) -> Floats:
        """The time after a step by which all is at rest."""

    def at(self, share: Floats | float, time: Floats) -> tuple[Floats, Floats]:
        """Return the voltage, and the current times Z0."""


def pulse_response(
    waves: StepResponse,
    width: Floats,
    period: Floats,
    share: Floats | float,
    time: Floats,
    most_pulses: int,
) -> tuple[Floats, Floats]:
    """Return `Waves.at` for a train of pulses, or NaN where over `most_pulses` still echo.

        response(t) = Σ (step(t - k period) - step(t - k period - width)),  k = 0, 1, ...

    One pulse has an infinite period, and a step an infinite width too. Derived by superposition:
    each pulse is a step up and a step down, and adds nothing once both have come to rest.
    """
    is_train = np.isfinite(period)
    since_latest = np.where(is_train, time % period, time)
    memory = waves.time_to_rest + width
    # How many pulses before the latest may still be echoing.
    echoing = np.floor(np.minimum(time, memory + period) / period)
    echoing = np.nan_to_num(np.where(is_train, echoing, 0))
    too_many = echoing > most_pulses
    most_echoing = int(np.where(too_many, 0, echoing).max(initial=0))

    total = np.zeros((2, *np.shape(time)))
    # Axes: pulse, and then those of `time`.
    counts = np.arange(most_echoing + 1).reshape(-1, *[1] * np.ndim(time))
    for run in row_slices(len(counts), np.size(time), _PULSE_VALUES_AT_ONCE):
        pulses_ago = counts[run]
        # 0 times an infinite period would be NaN.
        offset = pulses_ago * np.where(pulses_ago > 0, period, 0)
        since_rise = np.where(pulses_ago <= echoing, since_latest + offset, _BEFORE_THE_STEP)
        since_fall = np.maximum(since_rise - width, _BEFORE_THE_STEP)
        rises = np.stack(waves.at(share, since_rise), axis=1)
        falls = np.stack(waves.at(share, since_fall), axis=1)
        # Added in turn, a row's sum does not depend on which rows are beside it.
        for rise, fall in zip(rises, falls, strict=True):
            total += rise
            total -= fall
    voltage, current = np.where(too_many, np.nan, total)
    return voltage, current


def integrate(waves: Waves, count: int) -> Waves:
    """Return the waves with their table, for a reactive load on a mismatched source.

    `count` is the number of instants in a round trip: `FINE_POINTS` or `COARSE_POINTS`. The
    method's error goes as the square of its step, so it is a third of the difference from a run at
    every other instant. A row is followed only while that is small.
    """
    # Edges fall on the ends of a trip, so the instants crowd after its start.
    fractions = np.linspace(0, 1, count)[:, np.newaxis]
    instants = waves.tau * np.expm1(fractions * np.log1p(2 / waves.tau))

    at_rest = waves.incident_at_rest
    volts, amperes = waves.final_values
    both_tolerance = _AT_REST * np.minimum(_tolerance_scale(volts), _tolerance_scale(amperes))
    watched_tolerance = _AT_REST * np.where(waves.sign_watched > 0, volts, amperes).clip(max=1)
    most_error = _MOST_ERROR * np.maximum(volts, 1)

    table: list[Floats] = []
    trips = np.zeros_like(at_rest)
    # What the table holds for a row that is no longer followed.
    afterwards = np.full_like(at_rest, np.nan)
    followed: Mask = np.full(len(at_rest), True)
    runs = zip(_round_trips(waves, instants), _round_trips(waves, instants[::2]), strict=True)
    for (reflected, from_rest), (coarse, _) in islice(runs, MOST_TRIPS[count]):
        error = np.abs(reflected[::2] - coarse).max(axis=0) / 3
        followed &= error < most_error
        table.append(np.where(followed, reflected, afterwards))
        trips += followed
        # The smaller of voltage and current may be too small to wait for.
        if_stopped = np.where(from_rest < watched_tolerance, waves.final * at_rest, np.nan)
        afterwards = np.where(followed, if_stopped, afterwards)
        followed &= from_rest >= both_tolerance
        if not followed.any():
            break
    table.append(afterwards * np.ones_like(instants))
    return replace(waves, table=np.array(table), instants=instants, trips=trips)


def _tolerance_scale(final_value: Floats) -> Floats:
    """Return what a tolerance is relative to: a final value between 0 and 1, or else 1."""
    return np.where(final_value > 0, final_value, 1).clip(max=1)


def _round_trips(waves: Waves, instants: Floats) -> Iterator[tuple[Floats, Floats]]:
    """Yield, for each round trip, the reflected wave and how far from rest the line is.

        tau dy/dt = incident - y,  reflected = edge incident + (final - edge) y

    The load's state y is integrated exactly for an incident wave that is linear between instants.
    """
    steps = np.diff(instants, axis=0) / waves.tau
    decay = np.exp(-steps)
    mean_decay = -np.expm1(-steps) / steps
    decays = _doubled_decays(decay)

    at_rest = waves.incident_at_rest
    incident = np.ones_like(instants)
    state = np.zeros_like(instants)
    while True:
        drive = incident[1:] * (1 - mean_decay) + incident[:-1] * (mean_decay - decay)
        drive[0] += decay[0] * state[-1]
        state = np.concatenate([state[-1:], decaying_sum(drive, decays)])
        reflected = waves.edge * incident + (waves.final - waves.edge) * state
        from_rest = np.maximum(np.abs(incident - at_rest), np.abs(state - at_rest)).max(axis=0)
        yield reflected, from_rest
        incident = 1 + waves.source * reflected


def decaying_sum(drive: Floats, decays: Sequence[Floats]) -> Floats:
    """Return y[n] = decay y[n-1] + drive[n], worked out in place in `drive`.

    `decays` has the decay over 1, 2, 4, ... steps. Derived by doubling the span of each partial
    sum, which takes log2(n) passes.

    >>> decaying_sum(np.ones(3), [0.5, 0.25]).tolist()
    [1.0, 1.5, 1.75]
    """
    for power, decay in enumerate(decays):
        drive[2**power :] += decay * drive[: -(2**power)]
    return drive


def _doubled_decays(decay: Floats) -> list[Floats]:
    """Return the decays that `decaying_sum` takes, from each step's own."""
    decays = [decay[1:]]
    while (shift := 2 ** (len(decays) - 1)) < len(decays[-1]):
        decays.append(decays[-1][shift:] * decays[-1][:-shift])
    return decays


def overshoot_and_settling(waves: Waves) -> tuple[Floats, Floats]:
    """Return the load's overshoot, as a fraction of its final value, and its settling time.

    The time is in delays from the step, until the load stays within `SETTLED` of its final value.
    It is NaN where the load is not seen to settle, and so is an overshoot read from the table.
    """
    final_value = (1 + waves.sign_watched * waves.final) * waves.incident_at_rest
    if waves.table is None:
        return _from_closed_form(waves, final_value)
    return _from_table(waves, final_value)


def _from_closed_form(waves: Waves, final_value: Floats) -> tuple[Floats, Floats]:
    """Return the overshoot and settling time for a resistive load or a matched source.

    Derived from `Waves.reflected`. A resistance's relative error is -loop^n after the nth arrival,
    at time 2n - 1. On a matched source the error decays from its first value with tau.
    """
    loop = waves.source * waves.final
    first_error = (1 + waves.sign_watched * waves.edge) / final_value - 1
    arrivals = np.maximum(np.ceil(np.log(SETTLED) / np.log(np.abs(loop)) - _ROUNDING), 1)
    decay_time = waves.tau * np.log(np.maximum(np.abs(first_error) / SETTLED, 1))
    settling = np.where(waves.tau > 0, 1 + decay_time, 2 * arrivals - 1)
    return np.maximum(first_error, 0), np.where(np.abs(loop) < 1, settling, np.nan)


def _from_table(waves: Waves, final_value: Floats) -> tuple[Floats, Floats]:
    """Return the overshoot and settling time of the tabulated waveform."""
    assert waves.table is not None and waves.instants is not None and waves.trips is not None
    row_count = len(final_value)
    trip = np.arange(len(waves.table)).reshape(-1, 1, 1)
    trip_before = np.concatenate([np.zeros_like(waves.table[:1]), waves.table[:-1]])
    error = (1 + waves.source * trip_before + waves.sign_watched * waves.table) / final_value - 1
    error = np.where(trip < waves.trips, error, 0).reshape(-1, row_count)
    times = (1 + 2 * trip + waves.instants).reshape(-1, row_count)

    outside = np.abs(error) > SETTLED
    after_last = np.where(outside.any(axis=0), len(error) - outside[::-1].argmax(axis=0), 0)
    settling = times[after_last, np.arange(row_count)]
    overshoot = np.maximum(error.max(axis=0), 0)
    # A row that was still moving when its trips ended has settled only if it did so long before.
    is_sure = ~np.isnan(waves.table[-1, 0]) | (settling < waves.trips)
    return np.where(is_sure, overshoot, np.nan), np.where(is_sure, settling, np.nan)

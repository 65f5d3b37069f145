"""A step or a ramp on lossless lines in cascade, followed in time on a grid.

Time is in one-way delays of the whole cascade, and voltages are relative to the wave that the step
launches, as in `transients.py`. Each line is a whole number of the grid's samples long, and a
sample holds a wave's mean over its interval. Between resistances that is exact. At a junction whose
reflection is ρ, the waves f from the source and b from the load become

    onwards = f + ρ (f - b),  back = b + ρ (f - b)

Derived from the continuity of voltage and current. A reactive load is the filter H(s) of
`transients.py`. No published form was checked; the waveforms are tested against ngspice.
"""

from dataclasses import dataclass

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, row_slices
from zsheet.rf.transients import SETTLED, Waves

# The grid has at most so many samples in the whole delay,
MOST_SAMPLES_A_DELAY = 8192
# and if it can, rounds no line's delay by more than this share of it.
_DELAY_ERROR = 1e-3
_MOST_FOR_DELAYS = 2048
# The lines are followed for at most so many of the shortest one's delays, and samples in all.
_MOST_BLOCKS = 20_000
_MOST_SAMPLES = 1 << 22
# They are at rest when every wave has been this near its final value for a round trip.
_AT_REST = 1e-7


def whole_samples(shares: Floats) -> Ints:
    """Return each line's delay as a whole number of samples, as few as will do. Axes: line, row.

    `shares` are the delays over their sum. A grid that fits them exactly is preferred.
    """
    totals = np.arange(1, _MOST_FOR_DELAYS + 1)[:, np.newaxis]
    samples = np.ones(shares.shape, np.intp)
    for run in row_slices(shares.shape[1], len(shares) * len(totals), 1 << 21):
        # Axes: line, grid, row.
        wanted = shares[:, np.newaxis, run] * totals
        rounded = np.maximum(wanted.round(), 1)
        error = np.abs(rounded / rounded.sum(axis=0) / shares[:, np.newaxis, run] - 1).max(axis=0)
        rank = np.where(error < 1e-9, 0, np.maximum(error, _DELAY_ERROR / 10))
        samples[:, run] = rounded[:, rank.argmin(axis=0), np.arange(rank.shape[1])]
    return samples


def most_samples(samples: Ints) -> int:
    """Return for how many samples lines of these lengths can be followed."""
    return int(min(_MOST_BLOCKS * samples.min(), _MOST_SAMPLES // len(samples)))


def junction_reflections(impedances: Floats) -> Floats:
    """Return ρ = (Z2 - Z1)/(Z2 + Z1) between each line and the next. Axes: junction, row."""
    return np.asarray(np.diff(impedances, axis=0) / (impedances[1:] + impedances[:-1]))


def _leaving(
    samples: Ints, junctions: Floats, ends: Waves, finals: Floats, count: int
) -> tuple[Floats, Floats]:
    """Return the waves that enter each line, and the sample from which each row is at rest.

    The waves' axes are sample, direction (forwards first), line, row. The first `samples.max()`
    samples are from before the step. `finals` has their final values, or NaN.
    """
    from scipy.special import exprel

    line_count, row_count = finals.shape[1:]
    lead = int(samples.max())
    block = int(samples.min())
    trip = 2 * int(samples.sum())
    waves = np.zeros((lead + count + block, 2, line_count, row_count))
    within = np.arange(block)[:, np.newaxis]
    lines = np.arange(line_count)
    # Of the load's state: what is left after a sample, and on average during it.
    rate = 2 / (trip * np.where(ends.tau > 0, ends.tau, 1))
    decay = np.exp(-rate)
    mean_decay = np.where(ends.tau > 0, exprel(-rate), 0)
    state = np.zeros(row_count)
    rest_from = np.full(row_count, np.inf)
    checked = 0
    for start in range(0, count, block):
        sent = lead + start + within - samples
        forward, backward = waves[sent, 0, lines], waves[sent, 1, lines]
        now = waves[lead + start : lead + start + block]
        scattered = junctions * (forward[:, :-1] - backward[:, 1:])
        now[:, 0, 0] = 1 + ends.source * backward[:, 0]
        now[:, 0, 1:] = forward[:, :-1] + scattered
        now[:, 1, :-1] = backward[:, 1:] + scattered
        incident = forward[:, -1]
        now[:, 1, -1] = ends.final * incident
        if ends.tau.any():
            before, state = _states(incident, decay, state)
            now[:, 1, -1] += (ends.final - ends.edge) * (before - incident) * mean_decay
        end = start + block
        if end >= checked + trip:
            departure = np.abs(waves[lead + checked : lead + end] - finals).max(axis=(0, 1, 2))
            rest_from = np.where(departure < _AT_REST, np.minimum(rest_from, end), rest_from)
            checked = end
            if np.isfinite(rest_from).all():
                break
    return waves[: lead + end], rest_from


def _states(incident: Floats, decay: Floats, state: Floats) -> tuple[Floats, Floats]:
    """Return y of tau dy/dt = incident - y, at the start of each sample and after the last."""
    after = incident * (1 - decay)
    after[0] += decay * state
    # y[n+1] = decay y[n] + drive[n] is summed by doubling.
    shift = 1
    while shift < len(after):
        after[shift:] = after[shift:] + decay**shift * after[:-shift]
        shift *= 2
    return np.concatenate([state[np.newaxis], after[:-1]]), after[-1]


def input_levels(
    samples: Ints, junctions: Floats, source: Floats, load: Floats, count: int
) -> Floats:
    """Return the voltage at the input in each of so many samples, between resistances."""
    ends = Waves(source, load, load, np.zeros_like(load))
    never = np.full((2, len(samples), len(load)), np.nan)
    waves, _ = _leaving(samples, junctions, ends, never, count)
    lead = int(samples.max())
    returning = waves[lead - samples[0] : lead - samples[0] + count, 1, 0]
    return np.asarray(1 + (1 + source) * returning)


@dataclass(frozen=True)
class FollowedWaves:
    """The waves on lines whose samples all rows share. It answers as `Waves` does."""

    # Each line's samples: a list, which `take` leaves whole.
    lengths: list[int]
    # Each line's impedance over the first one's. Axes: line, row.
    impedances: Floats
    # An edge's rise time, in delays.
    rise: Floats
    # Each wave's final value, or 0 where it has none. Axes: direction, line, row.
    finals: Floats
    # The sum of each wave's departures from that, before each sample. That axis comes first.
    sums: Floats
    # The sample from which a row is at rest; infinite if that was not seen.
    rest_from: Floats

    @property
    def samples(self) -> Ints:
        """Each line's delay, in samples."""
        return np.array(self.lengths)

    @property
    def time_to_rest(self) -> Floats:
        """The time after a step by which every voltage and current is at rest."""
        return np.asarray(self.rest_from / self.samples.sum() + self.rise + 1)

    def at(self, share: Floats | float, time: Floats) -> tuple[Floats, Floats]:
        """Return the voltage, and the current times the first line's Z0, as `Waves.at` does."""
        total = self.samples.sum()
        ends = np.cumsum(self.samples)
        place = np.broadcast_to(np.asarray(share) * total, self.rise.shape)
        line = np.searchsorted(ends[:-1], np.nan_to_num(place))
        forward = self._wave(0, line, time * total - (place - ends[line] + self.samples[line]))
        backward = self._wave(1, line, time * total - (ends[line] - place))
        z0 = self.impedances[line, np.arange(len(line))]
        return (forward + backward).round(12) + 0.0, (forward - backward).round(12) / z0 + 0.0

    def _wave(self, direction: int, line: Ints, sample: Floats) -> Floats:
        """Return a wave as it enters a line: the step's, averaged over the rise time."""
        rows = np.arange(len(line))
        final = self.finals[direction, line, rows]
        last = len(self.sums) - 1

        def area(until: Floats) -> Floats:
            moving = np.minimum(np.nan_to_num(until), self.rest_from).clip(0, last)
            index = np.minimum(moving.astype(np.intp), last - 1)
            before, after = (self.sums[index + each, direction, line, rows] for each in (0, 1))
            return np.asarray(before + (after - before) * (moving - index))

        is_ramp = self.rise > 0
        width = np.where(is_ramp, self.rise * self.samples.sum(), 1)
        end = np.where(is_ramp, sample, np.floor(sample) + 1)
        wave = final * (end / width).clip(0, 1) + (area(end) - area(end - width)) / width
        return np.where((end > last) & np.isinf(self.rest_from), np.nan, wave)

    def overshoot_and_settling(self, watches_current: Mask) -> tuple[Floats, Floats]:
        """Return what the function of that name in `transients.py` does."""
        total = self.samples.sum()
        steps = np.arange(len(self.sums))[:, np.newaxis] / total + np.zeros_like(self.rise)
        # The load's waveform is straight between these times. An instant edge is read just after.
        times = np.sort(np.concatenate([steps, steps + self.rise]), axis=0)
        volts, amperes = self.at(1.0, times + 1e-9 * (self.rise == 0))
        forward, backward = self.finals[:, -1]
        final_amperes = (forward - backward) / self.impedances[-1]
        error = np.where(watches_current, amperes / final_amperes, volts / (forward + backward)) - 1
        error = np.nan_to_num(error)

        rows = np.arange(len(self.rise))
        last = len(error) - 1 - (np.abs(error) > SETTLED)[::-1].argmax(axis=0)
        following = np.minimum(last + 1, len(error) - 1)
        outside, inside = error[last, rows], error[following, rows]
        crossed = (outside - np.sign(outside) * SETTLED) / (outside - inside)
        start, end = times[last, rows], times[following, rows]
        settling = np.where(self.rise > 0, start + crossed * (end - start), end)
        # A row that was still moving when it was left has settled only if it did so long before.
        is_sure = np.isfinite(self.rest_from) | (settling < steps[-1] / 2)
        overshoot = np.maximum(error.max(axis=0).round(6), 0)
        return np.where(is_sure, overshoot, np.nan), np.where(is_sure, settling, np.nan)


def follow(
    samples: Ints, impedances: Floats, ends: Waves, rise: Floats, final: tuple[Floats, Floats]
) -> FollowedWaves:
    """Return the waves of a step on lines of so many samples each, and these impedances.

    `ends` has the source's reflection on the first line, and the load's on the last. `final` is the
    voltage, and the current times the first line's Z0, that they settle to, or NaN.
    """
    volts, amperes = final
    finals = np.array([volts + amperes * impedances, volts - amperes * impedances]) / 2
    junctions = junction_reflections(impedances)
    waves, rest_from = _leaving(samples, junctions, ends, finals, most_samples(samples))
    finals = np.nan_to_num(finals)
    departures = waves[samples.max() :] - finals
    sums = np.concatenate([np.zeros_like(departures[:1]), departures.cumsum(axis=0)])
    return FollowedWaves(samples.tolist(), impedances, rise, finals, sums, rest_from)

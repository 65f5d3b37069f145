"""A step or a ramp on lossless lines in cascade, followed in time on a grid.

Time is in one-way delays of the whole cascade, and voltages are relative to the wave that the step
launches, as in `transients.py`. Each line is a whole number of the grid's samples long, and a
sample holds a wave's mean over its interval. Between resistances that is exact. At a junction whose
reflection is ρ, the waves f from the source and b from the load become

    onwards = f + ρ (f - b),  back = b + ρ (f - b)

Derived from the continuity of voltage and current. A reactive load is the filter H(s) of
`transients.py`. No published form was checked; the waveforms are tested against ngspice.
"""

from dataclasses import dataclass, field

import numpy as np

from zsheet.core.arrays import SHARED, Floats, Ints, Mask, pick, row_slices
from zsheet.rf.transients import SETTLED, Waves, decaying_sum

# The grid has at most so many samples in the whole delay,
MOST_SAMPLES_A_DELAY = 8192
# and so many to fit the lines' delays alone.
_MOST_FOR_DELAYS = 2048
# A grid fits if it moves no delay by more than the first share, and is near enough at the second.
_EXACT_FIT = 1e-9
_NEAR_FIT = 1e-4
# The lines are followed for at most so many of the shortest one's delays, and samples in all.
_MOST_STRIDES = 20_000
_MOST_SAMPLES = 1 << 22
# They are at rest when every wave has been this near its final value for a round trip.
_AT_REST = 1e-7
# An overshoot is given to so many decimals, so one below this is none.
_OVERSHOOT_DECIMALS = 6
_NO_OVERSHOOT = 1e-7
# The load's waveform is read so many values at a time, which fit the CPU's cache.
_VALUES_AT_ONCE = 1 << 13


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
        rank = np.where(error < _EXACT_FIT, 0, np.maximum(error, _NEAR_FIT))
        samples[:, run] = rounded[:, rank.argmin(axis=0), np.arange(rank.shape[1])]
    return samples


def most_samples(samples: Ints) -> int:
    """Return for how many samples lines of these lengths can be followed."""
    return int(min(_MOST_STRIDES * samples.min(), _MOST_SAMPLES // len(samples)))


def junction_reflections(impedances: Floats) -> Floats:
    """Return ρ = (Z2 - Z1)/(Z2 + Z1) between each line and the next. Axes: junction, row."""
    return np.asarray(np.diff(impedances, axis=0) / (impedances[1:] + impedances[:-1]))


class _ReactiveLoad:
    """What a load's inductor or capacitor adds to its final reflection, as time goes on."""

    def __init__(self, ends: Waves, samples_a_trip: int, stride: int) -> None:
        from scipy.special import exprel

        rate = 2 / (samples_a_trip * np.where(ends.tau > 0, ends.tau, 1))
        # Of its state: what is left after a sample, and on average during it.
        self._decay = np.exp(-rate)
        self._decays = [self._decay**2**power for power in range((stride - 1).bit_length())]
        self._mean_decay = np.where(ends.tau > 0, exprel(-rate), 0)
        self._swing = ends.final - ends.edge
        self._state = np.zeros_like(rate)

    def reflect(self, incident: Floats) -> Floats:
        """Return what it adds in the next samples. Its state y obeys tau dy/dt = incident - y."""
        after = incident * (1 - self._decay)
        after[0] += self._decay * self._state
        after = decaying_sum(after, self._decays)
        before = np.concatenate([self._state[np.newaxis], after[:-1]])
        self._state = after[-1]
        return np.asarray(self._swing * (before - incident) * self._mean_decay)


def _leaving(
    samples: Ints, junctions: Floats, ends: Waves, count: int, finals: Floats | None = None
) -> tuple[Floats, Floats]:
    """Return the waves that enter each line, and the sample from which each row is at rest.

    The waves' axes are direction (forwards first), line, sample, row. Their first `samples.max()`
    samples are from before the step, and `count` follow. Given their final values in `finals`,
    they end sooner if all rows come to rest.
    """
    row_count = len(ends.source)
    lead = int(samples.max())
    trip = 2 * int(samples.sum())
    # No wave crosses a line in less, so this many samples are worked out at once.
    stride = int(samples.min())
    waves = np.zeros((2, len(samples), lead + count + stride, row_count))
    flat = waves.reshape(-1, row_count)
    # Where in `flat` the waves are that reach the ends of their lines in the first stride.
    firsts = np.arange(0, len(flat), waves.shape[2]).reshape(2, -1) + lead - samples
    arriving = firsts[..., np.newaxis] + np.arange(stride)
    junctions = junctions[:, np.newaxis]
    load = _ReactiveLoad(ends, trip, stride) if ends.tau.any() else None
    rest_from = np.full(row_count, np.inf)
    checked = 0
    for start in range(0, count, stride):
        end = start + stride
        arrived = flat[start:].take(arriving, axis=0)
        forward = arrived[0]
        backward = arrived[1]
        now = waves[:, :, lead + start : lead + end]
        scattered = junctions * (forward[:-1] - backward[1:])
        now[0, 0] = 1 + ends.source * backward[0]
        now[0, 1:] = forward[:-1] + scattered
        now[1, :-1] = backward[1:] + scattered
        now[1, -1] = ends.final * forward[-1]
        if load is not None:
            now[1, -1] += load.reflect(forward[-1])
        if finals is not None and end >= checked + trip:
            departures = waves[:, :, lead + checked : lead + end] - finals[:, :, np.newaxis]
            is_at_rest = np.abs(departures).max(axis=(0, 1, 2)) < _AT_REST
            rest_from = np.where(is_at_rest, np.minimum(rest_from, end), rest_from)
            checked = end
            if np.isfinite(rest_from).all():
                break
    return waves[:, :, : lead + end], rest_from


def input_levels(
    samples: Ints, junctions: Floats, source: Floats, load: Floats, count: int
) -> Floats:
    """Return the voltage at the input in each of so many samples, between resistances."""
    ends = Waves(source, load, load, np.zeros_like(load))
    waves, _ = _leaving(samples, junctions, ends, count)
    first = samples.max() - samples[0]
    returning = waves[1, 0, first : first + count]
    return np.asarray(1 + (1 + source) * returning)


@dataclass(frozen=True)
class FollowedWaves:
    """The waves on lines whose samples all rows share. It answers as `Waves` does."""

    # Each line's delay, in samples.
    samples: Ints = field(metadata=SHARED)
    # Each line's impedance over the first one's. Axes: line, row.
    impedances: Floats
    # An edge's rise time, in delays.
    rise: Floats
    # Each wave's final value, or 0 where it has none. Axes: direction, line, row.
    finals: Floats
    # The sum of each wave's departures from that, before each sample.
    # Axes: direction, line, sample, row.
    sums: Floats
    # The sample from which a row is at rest; infinite if that was not seen.
    rest_from: Floats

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
        last = self.sums.shape[2] - 1

        def area(until: Floats) -> Floats:
            moving = np.minimum(np.nan_to_num(until), self.rest_from).clip(0, last)
            index = np.minimum(moving.astype(np.intp), last - 1)
            before = self.sums[direction, line, index, rows]
            after = self.sums[direction, line, index + 1, rows]
            return np.asarray(before + (after - before) * (moving - index))

        is_ramp = self.rise > 0
        width = np.where(is_ramp, self.rise * self.samples.sum(), 1)
        end = np.where(is_ramp, sample, np.floor(sample) + 1)
        wave = final * (end / width).clip(0, 1) + (area(end) - area(end - width)) / width
        return np.where((end > last) & np.isinf(self.rest_from), np.nan, wave)

    def overshoot_and_settling(self, watches_current: Mask) -> tuple[Floats, Floats]:
        """Return the load's overshoot and settling time, as `transients.py` defines them."""
        sample_times = np.arange(self.sums.shape[2])[:, np.newaxis] / self.samples.sum()
        # The load's waveform is straight between these times. A stable sort merges them fastest.
        times = np.concatenate([sample_times + np.zeros_like(self.rise), sample_times + self.rise])
        times.sort(axis=0, kind="stable")
        errors = self._errors_until_settled(times, watches_current)

        last = len(errors) - 1 - (np.abs(errors) > SETTLED)[::-1].argmax(axis=0)
        following = np.minimum(last + 1, len(errors) - 1)
        outside = pick(errors, last)
        inside = pick(errors, following)
        crossed = (outside - np.sign(outside) * SETTLED) / (outside - inside)
        start = pick(times, last)
        end = pick(times, following)
        settling = np.where(self.rise > 0, start + crossed * (end - start), end)
        # A row that was still moving when it was left has settled only if it did so long before.
        is_sure = np.isfinite(self.rest_from) | (settling < sample_times[-1] / 2)
        overshoot = np.maximum(errors.max(axis=0).round(_OVERSHOOT_DECIMALS), 0)
        return np.where(is_sure, overshoot, np.nan), np.where(is_sure, settling, np.nan)

    def _errors_until_settled(self, times: Floats, watches_current: Mask) -> Floats:
        """Return the load's relative error at the times, until all rows have peaked and settled.

        Most of the waveform comes after that. It need not be read, as a ramp's error is a mean of
        an instant step's over the rise time, and so is within the step's later extremes.
        """
        step_errors = self._step_errors(watches_current)[::-1]
        largest_from = np.maximum.accumulate(np.abs(step_errors))[::-1]
        highest_from = np.maximum.accumulate(step_errors)[::-1]
        errors = []
        peak = np.zeros_like(self.rise)
        for run in row_slices(len(times), len(peak), _VALUES_AT_ONCE):
            errors.append(self._load_errors(times[run], watches_current))
            peak = np.maximum(peak, errors[-1].max(axis=0))
            # The sample to spare, and the halving, leave room for rounding.
            oldest = (times[run][-1] - self.rise) * self.samples.sum() - 1
            oldest = oldest.clip(0, len(step_errors) - 1).astype(np.intp)
            has_settled = pick(largest_from, oldest) < SETTLED / 2
            has_peaked = pick(highest_from, oldest) < np.maximum(peak / 2, _NO_OVERSHOOT)
            if (has_settled & has_peaked).all():
                break
        return np.concatenate(errors)

    def _load_errors(self, times: Floats, watches_current: Mask) -> Floats:
        """Return the load's voltage or current over its final value, less 1; 0 if not known."""
        # An instant edge is read just after.
        volts, amperes = self.at(1.0, times + 1e-9 * (self.rise == 0))
        forward, backward = self.finals[:, -1]
        final_amperes = (forward - backward) / self.impedances[-1]
        ratio = np.where(watches_current, amperes / final_amperes, volts / (forward + backward))
        return np.asarray(np.nan_to_num(ratio - 1))

    def _step_errors(self, watches_current: Mask) -> Floats:
        """Return that error in each sample, for an instant step. Axes: sample, row."""
        departures = np.diff(self.sums[:, -1], axis=1)
        count = departures.shape[1]
        departures *= np.arange(count)[:, np.newaxis] < self.rest_from
        forward, backward = departures
        final_forward, final_backward = self.finals[:, -1]
        sign = np.where(watches_current, -1, 1)
        # The forward wave has still to cross the last line.
        before_arrival = np.tile(-final_forward, (self.samples[-1], 1))
        at_load = np.concatenate([before_arrival, forward])
        at_load[:count] += sign * backward
        return np.asarray(at_load / (final_forward + sign * final_backward))


def follow(
    samples: Ints, impedances: Floats, ends: Waves, rise: Floats, final: Floats
) -> FollowedWaves:
    """Return the waves of a step on lines of so many samples each, and these impedances.

    `ends` has the source's reflection on the first line, and the load's on the last. `final` is the
    voltage, and the current times the first line's Z0, that they settle to, or NaN.
    """
    volts, amperes = final
    finals = np.array([volts + amperes * impedances, volts - amperes * impedances]) / 2
    junctions = junction_reflections(impedances)
    waves, rest_from = _leaving(samples, junctions, ends, most_samples(samples), finals)
    finals = np.nan_to_num(finals)
    # The waves are large, so they are summed in place, after one of the zeros from before the step.
    sums = waves[:, :, samples.max() - 1 :]
    sums[:, :, 1:] -= finals[:, :, np.newaxis]
    for of_direction in sums:
        for of_line in of_direction:
            of_line.cumsum(axis=0, out=of_line)
    return FollowedWaves(samples, impedances, rise, finals, sums, rest_from)

"""Resonant lengths of line, each end open or shorted.

α is the loss in nepers per metre, λ the wavelength on the line, and β = 2π/λ. The low-loss
formulas take tanh αl as αl, so they are rough where Q is low; `Resonator` is exact, and is derived
from the input admittance of a stub. The feed point is a voltage maximum.

Sources:
    Student Circuit: "Short-circuited half wavelength line resonator" and "Short-circuited quarter
        wave transmission line", https://www.student-circuit.com.
    RF Essentials: "How do I calculate the quality factor of a transmission line resonator?", in the
        knowledge base at https://rfessentials.com.
"""

from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Complexes, Floats, Mask, bisect


def _shortening_wl(ends_differ: Mask) -> Floats:
    return np.where(ends_differ, 0.25, 0)


def resonant_length_wl(mode: Floats, ends_differ: Mask) -> Floats:
    """Return the length, in wavelengths, of a line in its nth resonance.

        l = n/2 with like ends,  l = n/2 - 1/4 with one open and one shorted

    Student Circuit gives the first, and the second for n = 1; each further half wave repeats it.

    >>> resonant_length_wl(2, np.array([False, True])).tolist()
    [1.0, 0.75]
    """
    return mode / 2 - _shortening_wl(ends_differ)


def mode_of_length(length_wl: Floats, ends_differ: Mask) -> Floats:
    """Return n, the inverse of `resonant_length_wl`. It is whole only if the line resonates."""
    return 2 * (length_wl + _shortening_wl(ends_differ))


def unloaded_q(loss_np_per_m: Floats, wavelength_m: Floats) -> Floats:
    """Return Q = β/2α = π/(αλ), in any mode (RF Essentials, Student Circuit)."""
    return np.pi / (loss_np_per_m * wavelength_m)


def feed_ohm(
    z0_ohm: Floats, loss_np_per_m: Floats, length_wl: Floats, wavelength_m: Floats
) -> Floats:
    """Return the resistance at the feed point at resonance, in ohms.

        R = Z0/(αl),  with l the whole length in metres

    Student Circuit gives it for a shorted quarter wave. Derived from that for other lengths: the
    conductances of the line on either side of the feed, each α times its length over Z0, add up.

    >>> round(feed_ohm(50.0, 0.01, 0.25, 2.0))
    10000
    """
    return z0_ohm / (loss_np_per_m * length_wl * wavelength_m)


def drive_watts(peak_v: Floats, resistance_ohm: Floats) -> Floats:
    """Return V²/2R, the mean power that holds a peak voltage across the feed's resistance."""
    return peak_v**2 / (2 * resistance_ohm)


class Resonator(NamedTuple):
    """A line that is fed at its first voltage maximum, for the exact formulas."""

    z0: Complexes
    # αλ, which is taken to be the same at nearby frequencies.
    np_per_wavelength: Floats
    length_wl: Floats
    # From the first end: 0 if that is open, and 1/4 if it is shorted.
    feed_wl: Floats
    is_far_end_open: Mask

    def _shapes(self, from_end_wl: Floats, is_open: Mask, detune: Floats | float) -> Complexes:
        """Return V and Z0 I at a distance from an end, over e^(γd), which keeps them finite.

        They are cosh γd and sinh γd from an open end, and the reverse from a shorted one.
        """
        returning = np.exp(-2 * (self.np_per_wavelength + 2j * np.pi * detune) * from_end_wl)
        returning = np.where(is_open, returning, -returning)
        return np.array([1 + returning, 1 - returning])

    def feed_siemens(self, detune: Floats | float = 1.0) -> Complexes:
        """Return the admittance at the feed: that of the stubs on both sides of it."""
        near_v, near_i = self._shapes(self.feed_wl, self.feed_wl == 0, detune)
        far_v, far_i = self._shapes(self.length_wl - self.feed_wl, self.is_far_end_open, detune)
        return np.asarray((near_i / near_v + far_i / far_v) / self.z0)

    def half_power_width(self) -> Floats:
        """Return the band in which |Z| at the feed is within 3 dB of that at resonance, over f0.

        It is NaN where |Z| does not fall so far before the longer side is a quarter wave off.
        """
        limit = np.sqrt(2) * np.abs(self.feed_siemens())
        reach = 0.25 / np.maximum(self.length_wl - self.feed_wl, 0.25)
        sides = np.array([[-1], [1]])

        def is_within(offset: Floats) -> Mask:
            return np.asarray(np.abs(self.feed_siemens(1 + sides * offset)) < limit)

        offsets = bisect(is_within, np.zeros((2, len(reach))), np.array([reach, reach]))
        return np.where((offsets < reach).all(axis=0), offsets.sum(axis=0), np.nan)

    def standing_wave(self, position_wl: Floats) -> tuple[Floats, Floats]:
        """Return the volts and amperes at a distance from the first end, for 1 V at the feed."""
        is_near = (position_wl <= self.feed_wl) & (self.feed_wl > 0)
        is_open = np.where(is_near, False, self.is_far_end_open)
        here_wl = np.where(is_near, position_wl, self.length_wl - position_wl)
        feed_wl = np.where(is_near, self.feed_wl, self.length_wl - self.feed_wl)
        at_feed, _ = self._shapes(feed_wl, is_open, 1.0)
        decay = np.exp(self.np_per_wavelength * (here_wl - feed_wl))
        volts, scaled = (np.abs(self._shapes(here_wl, is_open, 1.0) / at_feed) * decay).round(12)
        return volts, scaled / np.abs(self.z0)


def stored_joules(peak_v: Floats, z0_ohm: Floats, length_wl: Floats, hertz: Floats) -> Floats:
    """Return the mean stored energy, W = C l V²/4, with C = 1/(Z0 v) per metre.

    Derived from the electric energy of a standing wave at its peak, when there is no other.
    """
    return length_wl * peak_v**2 / (4 * z0_ohm * hertz)

"""What a network is connected to, and the frequencies at which it is judged.

A frequency is given as its ratio to the design frequency. So a design made of lines alone, which
need not have one, can still be swept.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import SHARED, Complexes, Floats, Mask, Numbers, PerRow
from zsheet.network.terminations import EndCircuit


class MeasuredLoad(NamedTuple):
    """A load's reflection against frequency, shared by all the rows of a batch."""

    hertz: Floats
    reflection: Complexes
    reference_ohm: float

    def reflection_at(self, hertz: Floats) -> Complexes:
        """Return the reflection: linear between points, and NaN outside them."""
        inside = (hertz >= self.hertz[0] * (1 - 1e-12)) & (hertz <= self.hertz[-1] * (1 + 1e-12))
        return np.where(inside, np.interp(hertz, self.hertz, self.reflection), np.nan)

    def impedance_at(self, hertz: Floats) -> Complexes:
        """Return Z = R (1 + Γ)/(1 - Γ). Γ is interpolated, as it is smooth where Z is not."""
        reflection = self.reflection_at(hertz)
        return np.asarray(self.reference_ohm * (1 + reflection) / (1 - reflection))

    def is_passive(self, low_hz: Floats, high_hz: Floats) -> Mask:
        """Return where the reflection is below 1 at both frequencies and every point between."""
        active_so_far = np.concatenate([[0], np.cumsum(np.abs(self.reflection) >= 1)])
        up_to_high = active_so_far[np.searchsorted(self.hertz, high_hz, "right")]
        below_low = active_so_far[np.searchsorted(self.hertz, low_hz)]
        at_edges = np.abs(self.reflection_at(np.array([low_hz, high_hz])))
        return np.asarray((up_to_high == below_low) & (at_edges < 1 - 1e-12).all(axis=0))


@dataclass(frozen=True)
class Bench(PerRow):
    """Each network's generator and load, in ohms at its design frequency, and its band."""

    zg: Numbers
    zl: Numbers
    design_hz: Floats
    # The band's edges as frequency ratios, along the first axis.
    band: Floats | None = None
    # Whether the output must match too.
    both_ports: bool = False
    # An image match is to the terminations themselves, not to their conjugates.
    image: bool = False
    measured: MeasuredLoad | None = field(default=None, metadata=SHARED)
    # If given, the loss is the drop in level from this source, and `zg` is only to be matched.
    source_ohm: Numbers | None = None
    # If given, the worst loss in the band is the farthest from this one, and not the highest.
    wanted_loss_db: Floats | None = None
    # Where an end was typed as a circuit.
    generator_circuit: EndCircuit | None = None
    load_circuit: EndCircuit | None = None

    def __len__(self) -> int:
        return len(self.zl)

    @property
    def edges_hz(self) -> tuple[Floats, Floats]:
        """The lowest and the highest frequency at which a network is judged."""
        if self.band is None:
            return self.design_hz, self.design_hz
        return self.design_hz * self.band[0], self.design_hz * self.band[1]

    @property
    def has_plain_ends(self) -> bool:
        """Whether both ends were typed as impedances."""
        return (
            self.measured is None and self.generator_circuit is None and self.load_circuit is None
        )

    def terminations(self, frequency_ratio: Floats | None) -> tuple[Numbers, Numbers]:
        """Return the generator and the load at a multiple of the design frequency."""
        if frequency_ratio is None:
            return self.zg, self.zl

        def end(impedance: Numbers, model: MeasuredLoad | EndCircuit | None) -> Numbers:
            if model is None:
                return _at_ratio(impedance, frequency_ratio)
            return model.impedance_at(self.design_hz * frequency_ratio)

        return end(self.zg, self.generator_circuit), end(
            self.zl, self.measured or self.load_circuit
        )


def _at_ratio(impedance: Numbers, frequency_ratio: Floats) -> Numbers:
    """Return a typed impedance as R in series with the L or C that gives its reactance."""
    if not impedance.imag.any():
        return impedance
    growth = np.where(impedance.imag > 0, frequency_ratio, 1 / frequency_ratio)
    return np.asarray(impedance.real + 1j * (impedance.imag * growth))


def across_band(band: Floats, share: Floats) -> Floats:
    """Return the frequencies at shares of a band. They crowd its edges, as ripples do."""
    return np.asarray(band[0] + (1 - np.cos(np.pi * share)) / 2 * (band[1] - band[0]))


def band_points(band: Floats, count: int) -> Floats:
    """Return so many frequencies from one edge of a band to the other. Axes: point, row."""
    return across_band(band, np.linspace(0, 1, count)[:, np.newaxis])

"""Models of parts as they are on a board: with their loss, and their stray L and C."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np

from zsheet.core.arrays import SHARED, Complexes, Floats, Ints, Mask, Numbers, reciprocal
from zsheet.network.elements import EquivalentCircuit, Kind, Part, PartModel
from zsheet.network.model import Network
from zsheet.network.topology import Branch, Form, Joined

# The relative change of frequency by which a slope is measured.
_NUDGE = 1e-3
# More than the natural logarithms of any two frequencies differ by.
_LOG_HZ_APART = 100.0
# Frequencies that differ by less than this share differ only in rounding.
_ROUNDING = 1e-9
# The index of the arm that ends at ground, in the forms that have one.
_GROUNDED_ARM = {Form.SHUNT: 0, Form.BRIDGED_T: 2}


@dataclass(frozen=True)
class RealResistor(PartModel):
    """A resistor as (R + jωL) ∥ C."""

    series_h: Floats
    across_f: Floats

    def equivalent_circuit(self, kind: Kind, value: Floats, hertz: Floats) -> EquivalentCircuit:
        """Return the resistance and its inductance, with the capacitance across both."""
        components = ((kind, value), (Kind.L, self.series_h), (Kind.C, self.across_f))
        return EquivalentCircuit(components, Joined(True, (Joined(False, (0, 1)), 2)))

    def immittance(self, kind: Kind, value: Floats, hertz: Floats) -> Numbers:
        """Return its impedance in ohms."""
        j_omega = 2j * np.pi * hertz
        film_ohm = j_omega * self.series_h + value
        return np.asarray(film_ohm / ((j_omega * self.across_f) * film_ohm + 1))


@dataclass(frozen=True)
class RealInductor(PartModel):
    """A coil with its skin effect, its core's loss and its winding's capacitance.

        Z = Rdc + 1 / (1/(jωL + k sqrt(f) + ωL/Q) + 1/Rp + 1/(Rc + 1/(jωCp)))

    A figure of 0 is an element that it does not have.
    """

    # L over the nominal value.
    share: Floats
    dc_ohm: Floats
    # k over the nominal value, so that the model serves for nearby values too.
    skin_per_h: Complexes
    # 1/Q, of a coil that is known only by its Q.
    dissipation: Floats
    core_siemens: Floats
    winding_f: Floats
    winding_ohm: Floats
    highest_hz: Floats

    def _coil_ohm(self, value: Floats, hertz: Floats) -> Complexes:
        lossy = (self.dissipation + 1j * self.share) * (2 * np.pi * hertz)
        return np.asarray((lossy + self.skin_per_h * np.sqrt(hertz)) * value)

    def equivalent_circuit(self, kind: Kind, value: Floats, hertz: Floats) -> EquivalentCircuit:
        """Return the elements of the equation, with the skin effect as it is at a frequency."""
        coil_ohm = self._coil_ohm(value, hertz)
        components = (
            (kind, coil_ohm.imag / (2 * np.pi * hertz)),
            (Kind.R, coil_ohm.real),
            (Kind.R, reciprocal(self.core_siemens)),
            (Kind.C, self.winding_f),
            (Kind.R, self.winding_ohm * (self.winding_f > 0)),
            (Kind.R, self.dc_ohm),
        )
        body = Joined(True, (Joined(False, (0, 1)), 2, Joined(False, (3, 4))))
        return EquivalentCircuit(components, Joined(False, (body, 5)))

    def immittance(self, kind: Kind, value: Floats, hertz: Floats) -> Numbers:
        """Return its impedance in ohms."""
        coil_ohm = self._coil_ohm(value, hertz)
        winding = (2j * np.pi * hertz) * self.winding_f
        across_siemens = winding / (winding * self.winding_ohm + 1) + self.core_siemens
        return np.asarray(coil_ohm / (across_siemens * coil_ohm + 1) + self.dc_ohm)

    def is_known(self, low_hz: Floats, high_hz: Floats) -> Mask:
        """Return where a band ends below the highest frequency of the model."""
        return high_hz <= self.highest_hz

    def self_resonance_hz(self, value: Floats) -> Floats:
        """Return 1/(2π sqrt(L Cp)); infinite where there is no Cp."""
        return np.asarray(1 / (2 * np.pi * np.sqrt(value * self.share * self.winding_f)))

    def with_quality(self, q: Floats) -> Self:
        """Return the model with a Q in place of its own losses, where that is not NaN."""
        keeps = np.isnan(q)
        return replace(
            self,
            dc_ohm=self.dc_ohm * keeps,
            skin_per_h=self.skin_per_h * keeps,
            dissipation=np.where(keeps, self.dissipation, 1 / q),
            core_siemens=self.core_siemens * keeps,
            winding_ohm=self.winding_ohm * keeps,
        )


@dataclass(frozen=True)
class RealCapacitor(PartModel):
    """A capacitor as Z = ESR + 1/(ωCQ) + jω ESL + 1/(jωC)."""

    esr_ohm: Floats
    esl_h: Floats
    # 1/Q, of a capacitor that is known only by its Q.
    dissipation: Floats
    highest_hz: Floats

    def equivalent_circuit(self, kind: Kind, value: Floats, hertz: Floats) -> EquivalentCircuit:
        """Return the capacitance, its resistance and its inductance, in series."""
        loss_ohm = self.esr_ohm + self.dissipation / (2 * np.pi * hertz * value)
        components = ((kind, value), (Kind.R, loss_ohm), (Kind.L, self.esl_h))
        return EquivalentCircuit(components, Joined(False, (0, 1, 2)))

    def immittance(self, kind: Kind, value: Floats, hertz: Floats) -> Numbers:
        """Return its admittance in siemens."""
        j_omega = 2j * np.pi * hertz
        ideal = j_omega * value
        stray_ohm = j_omega * self.esl_h + self.esr_ohm
        return np.asarray(ideal / (stray_ohm * ideal + (1 + 1j * self.dissipation)))

    def is_known(self, low_hz: Floats, high_hz: Floats) -> Mask:
        """Return where a band ends below the highest frequency of the model."""
        return high_hz <= self.highest_hz

    def self_resonance_hz(self, value: Floats) -> Floats:
        """Return 1/(2π sqrt(ESL C))."""
        return np.asarray(1 / (2 * np.pi * np.sqrt(value * self.esl_h)))

    def with_quality(self, q: Floats) -> Self:
        """Return the model with a Q in place of its own loss, where that is not NaN."""
        keeps = np.isnan(q)
        dissipation = np.where(keeps, self.dissipation, 1 / q)
        return replace(self, esr_ohm=self.esr_ohm * keeps, dissipation=dissipation)


def with_typed_quality(model: PartModel, q: Floats) -> PartModel:
    """Return a typical model with a row's own Q in place of its loss, where the row gives one."""
    assert isinstance(model, RealInductor | RealCapacitor)
    return model if np.isnan(q).all() else model.with_quality(q)


class ImmittanceModel(PartModel):
    """A model that gives its immittance, and has no circuit that holds at every frequency."""

    @abstractmethod
    def immittance(self, kind: Kind, value: Floats, hertz: Floats) -> Numbers:
        """Return a capacitor's admittance in siemens, or another part's impedance in ohms."""

    def equivalent_circuit(self, kind: Kind, value: Floats, hertz: Floats) -> EquivalentCircuit:
        """Return the resonator with its impedance at a frequency, and the slope of that.

        A capacitor becomes a series resonator. With X = ωL - 1/(ωC), and X' its slope against ln ω:

            ωL = (X' + X)/2,  1/(ωC) = ωL - X

        An inductor becomes the dual, a parallel resonator.
        """
        omega = 2 * np.pi * hertz
        below, here, above = (
            1 / self.immittance(kind, value, hertz * factor)
            for factor in (1 - _NUDGE, 1, 1 + _NUDGE)
        )
        slope = (above - below).imag / (2 * _NUDGE)
        # Noise in a measurement may give a slope that no resonator has.
        stray = np.fmax((slope + here.imag) / 2, np.maximum(1.001 * here.imag, 0))
        own = 1 / (omega * (stray - here.imag))
        loss = np.maximum(here.real, 0)
        if kind is Kind.C:
            in_series = ((kind, own), (Kind.R, loss), (Kind.L, stray / omega))
            return EquivalentCircuit(in_series, Joined(False, (0, 1, 2)))
        in_parallel = ((Kind.L, own), (Kind.R, reciprocal(loss)), (Kind.C, stray / omega))
        return EquivalentCircuit(in_parallel, Joined(True, (0, 1, 2)))


class Measurements(NamedTuple):
    """The impedances of several parts of one kind, each at frequencies of its own."""

    # The points of all the parts end to end, in rising order of `keys`.
    keys: Floats
    hertz: Floats
    # An inductor's impedance, or a capacitor's times the frequency: each is nearly a straight line.
    smooth: Complexes

    @classmethod
    def of(cls, kind: Kind, hertz: list[Floats], impedances_ohm: list[Complexes]) -> Measurements:
        """Return the measurements of parts, which are then known by their place in the lists."""
        keys = [_key(np.array(entry), each) for entry, each in enumerate(hertz)]
        all_hz = np.concatenate(hertz)
        smooth = np.concatenate(impedances_ohm) * (all_hz if kind is Kind.C else 1)
        return cls(np.concatenate(keys), all_hz, smooth)


def _key(entry: Ints, hertz: Floats) -> Floats:
    """Return a number that sorts by part and then by frequency, so that one search serves all."""
    return np.asarray(entry * _LOG_HZ_APART + np.log(hertz))


@dataclass(frozen=True)
class Measured(ImmittanceModel):
    """A part's measured impedance: interpolated between its points, and NaN outside them."""

    measurements: Measurements = field(metadata=SHARED)
    entry: Ints
    nominal: Floats
    lowest_hz: Floats
    highest_hz: Floats

    def immittance(self, kind: Kind, value: Floats, hertz: Floats) -> Numbers:
        """Return what was measured, with the reactance that a value off the nominal one adds."""
        keys, points_hz, smooth = self.measurements
        inside_hz = np.clip(
            hertz, self.lowest_hz * (1 + _ROUNDING), self.highest_hz * (1 - _ROUNDING)
        )
        above = np.searchsorted(keys, _key(self.entry, inside_hz)).clip(1, len(keys) - 1)
        share = (hertz - points_hz[above - 1]) / (points_hz[above] - points_hz[above - 1])
        between = (smooth[above] - smooth[above - 1]) * share + smooth[above - 1]
        between = np.where(self.is_known(hertz, hertz), between, np.nan)
        j_omega = 2j * np.pi * hertz
        if kind is Kind.L:
            return np.asarray(between + j_omega * (value - self.nominal))
        return np.asarray(1 / (between / hertz + (1 / value - 1 / self.nominal) / j_omega))

    def is_known(self, low_hz: Floats, high_hz: Floats) -> Mask:
        """Return where a band lies within the measurement."""
        starts_within = low_hz >= self.lowest_hz * (1 - _ROUNDING)
        ends_within = high_hz <= self.highest_hz * (1 + _ROUNDING)
        return starts_within & ends_within


@dataclass(frozen=True)
class TwoParts(ImmittanceModel):
    """A pair of parts with parasitics that stands for one part, or the first of them alone."""

    first: Part
    second: Part
    is_pair: Mask
    # Their combined value. Another value moves both in proportion.
    nominal: Floats

    def immittance(self, kind: Kind, value: Floats, hertz: Floats) -> Numbers:
        """Return the sum of their immittances where their values add, and else of the inverses."""
        first, second = (
            replace(part, value=part.value * (value / self.nominal)).immittance(hertz)
            for part in (self.first, self.second)
        )
        total = first + second
        paired = np.where(self.first.value < self.nominal, total, first * second / total)
        return np.where(self.is_pair, paired, first)

    def is_known(self, low_hz: Floats, high_hz: Floats) -> Mask:
        """Return where the models of its parts hold."""
        of_second = self.second.model.is_known(low_hz, high_hz) | ~self.is_pair
        return np.asarray(self.first.model.is_known(low_hz, high_hz) & of_second)


def with_ground(network: Network, ground_h: Floats) -> Network:
    """Return the network with an inductance under each part that ends at ground."""
    if network.balanced or not ground_h.any():
        return network
    grounded: set[int] = set()
    for stage in network.stages:
        if stage.form in _GROUNDED_ARM:
            grounded.update(_last_leaves(stage.arms[_GROUNDED_ARM[stage.form]]))
    return network.with_elements(
        replace(each, ground_h=ground_h) if index in grounded and isinstance(each, Part) else each
        for index, each in enumerate(network.elements)
    )


def _last_leaves(branch: Branch) -> list[int]:
    """Return the elements that touch the far end of a branch."""
    if not isinstance(branch, Joined):
        return [branch]
    at_the_end = branch.branches if branch.parallel else branch.branches[-1:]
    return [leaf for inner in at_the_end for leaf in _last_leaves(inner)]

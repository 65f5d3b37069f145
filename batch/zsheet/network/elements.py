"""What networks are made of: parts, with the one model of how each behaves, and pieces of line.

The search for parts, the analysis, the worst case, the stresses, the `Parts` table and SPICE all
ask a part's `PartModel`, and work out no impedance of their own.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple, Self

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, Numbers, Texts, finite
from zsheet.core.constants import DB_PER_NP, LIGHT_M_PER_S
from zsheet.network.topology import Branch, Joined, branch_immittance
from zsheet.rf.lines import cable_loss_db_per_m


class Kind(StrEnum):
    """What an element is."""

    R = "R"
    L = "L"
    C = "C"
    LINE = "line"
    SHORT_STUB = "short-stub"
    OPEN_STUB = "open-stub"

    @property
    def family(self) -> str:
        """What it is numbered among: both kinds of stub count together."""
        return self.value.rpartition("-")[2]

    @property
    def gives_admittance(self) -> bool:
        """Whether its immittance is an admittance, which like an impedance grows with its value."""
        return self is Kind.C or self is Kind.OPEN_STUB


# Of the kinds that are parts.
UNITS = {Kind.R: "Ω", Kind.L: "H", Kind.C: "F"}
NOUNS = {Kind.R: "resistor", Kind.L: "inductor", Kind.C: "capacitor"}


def ideal_immittance(kind: Kind, value: Floats, hertz: Floats) -> Numbers:
    """Return R or jωL in ohms, or jωC in siemens."""
    return value if kind is Kind.R else 2j * np.pi * hertz * value


class EquivalentCircuit(NamedTuple):
    """A part as ideal resistors, inductors and capacitors. The first is its nominal value."""

    components: tuple[tuple[Kind, Floats], ...]
    wiring: Branch


class PartModel(ABC):
    """How a part of a kind and a nominal value behaves.

    A model need give only its equivalent circuit, from which the rest follows. It is a dataclass
    if it holds arrays, so that they are cut down with the rows.
    """

    @abstractmethod
    def equivalent_circuit(self, kind: Kind, value: Floats, hertz: Floats) -> EquivalentCircuit:
        """Return the ideal components that behave as the part does at a frequency."""

    def immittance(self, kind: Kind, value: Floats, hertz: Floats) -> Numbers:
        """Return a capacitor's admittance in siemens, or another part's impedance in ohms."""
        components, wiring = self.equivalent_circuit(kind, value, hertz)

        def of_component(index: int) -> tuple[Numbers, bool]:
            own_kind, own_value = components[index]
            return ideal_immittance(own_kind, own_value, hertz), own_kind.gives_admittance

        return branch_immittance(wiring, of_component, kind.gives_admittance)

    def power_factor(self, kind: Kind, value: Floats, hertz: Floats) -> Floats:
        """Return R/|Z|: the share of RMS volts times amperes that the part dissipates."""
        immittance = self.immittance(kind, value, hertz)
        return np.asarray(immittance.real / np.abs(immittance))

    def quality(self, kind: Kind, value: Floats, hertz: Floats) -> Floats:
        """Return Q = |X|/R of an inductor or capacitor; NaN where it is lossless."""
        immittance = self.immittance(kind, value, hertz)
        return finite(np.abs(immittance.imag) / immittance.real)

    def is_ideal(self) -> Mask | bool:
        """Return where the part is its nominal value and nothing else."""
        return False

    def is_known(self, low_hz: Floats, high_hz: Floats) -> Mask | bool:
        """Return where the model holds between two frequencies."""
        return True


class Ideal(PartModel):
    """A part with no loss and no parasitics."""

    def equivalent_circuit(self, kind: Kind, value: Floats, hertz: Floats) -> EquivalentCircuit:
        """Return the part alone."""
        return EquivalentCircuit(((kind, value),), 0)

    def is_ideal(self) -> bool:
        """Return True."""
        return True


@dataclass(frozen=True)
class ConstantQ(PartModel):
    """An inductor or capacitor with |X|/Q in series, for the same Q at every frequency.

    Its other figures are those of that circuit, in closed form.
    """

    # NaN where the part is lossless.
    q: Floats

    def equivalent_circuit(self, kind: Kind, value: Floats, hertz: Floats) -> EquivalentCircuit:
        """Return the part in series with its loss resistance, which is 0 where it has none."""
        reactance_ohm = (2 * np.pi * hertz * value) ** (1 if kind is Kind.L else -1)
        loss_ohm = np.nan_to_num(reactance_ohm / self.q)
        return EquivalentCircuit(((kind, value), (Kind.R, loss_ohm)), Joined(False, (0, 1)))

    def immittance(self, kind: Kind, value: Floats, hertz: Floats) -> Numbers:
        """Return jωL (1 - j/Q) in ohms, or jωC / (1 + j/Q) in siemens."""
        lossless = ideal_immittance(kind, value, hertz)
        dissipation = 1j * np.nan_to_num(1 / self.q)
        if kind is Kind.L:
            return np.asarray(lossless * (1 - dissipation))
        return np.asarray(lossless / (1 + dissipation))

    def power_factor(self, kind: Kind, value: Floats, hertz: Floats) -> Floats:
        """Return 1/sqrt(1 + Q²)."""
        return np.asarray(np.nan_to_num(1 / np.hypot(1, self.q)))

    def quality(self, kind: Kind, value: Floats, hertz: Floats) -> Floats:
        """Return Q as it was given."""
        return self.q

    def is_ideal(self) -> Mask:
        """Return where no Q was given."""
        return np.isnan(self.q)


IDEAL = Ideal()


@dataclass(frozen=True)
class _Grounded(PartModel):
    """A part in series with the inductance of its way to ground."""

    part: PartModel
    ground_h: Floats

    def equivalent_circuit(self, kind: Kind, value: Floats, hertz: Floats) -> EquivalentCircuit:
        """Return the part's own circuit, and then the inductance."""
        components, wiring = self.part.equivalent_circuit(kind, value, hertz)
        in_series = Joined(False, (wiring, len(components)))
        return EquivalentCircuit((*components, (Kind.L, self.ground_h)), in_series)

    def immittance(self, kind: Kind, value: Floats, hertz: Floats) -> Numbers:
        """Return a capacitor's admittance in siemens, or another part's impedance in ohms."""
        own = self.part.immittance(kind, value, hertz)
        ground_ohm = ideal_immittance(Kind.L, self.ground_h, hertz)
        return np.asarray(own / (ground_ohm * own + 1) if kind is Kind.C else own + ground_ohm)


@dataclass(frozen=True)
class Identity:
    """Which part it is: an entry of an E series, such as `E96`, or of a list, such as `stock`."""

    catalogue: str
    entry: Ints


@dataclass(frozen=True)
class Part:
    """A resistor, inductor or capacitor in every row. A value of 0 means that a row has none."""

    kind: Kind
    # Nominal, in ohms, henries or farads.
    value: Floats
    # `n` marks the return half of a balanced arm, and `a` and `b` the parts of a pair.
    # Such elements share one number.
    suffix: str = ""
    model: PartModel = IDEAL
    # None until the part is built.
    tolerance_pct: Floats | None = None
    # None for an exact value, which comes from no catalogue.
    identity: Identity | None = None
    # Of its way to ground, where it ends there and that counts.
    ground_h: Floats | None = None
    # The Touchstone file that a `circuit` names it by, if it does. Its model is then final.
    file_name: str = ""

    @property
    def _mounted(self) -> PartModel:
        return self.model if self.ground_h is None else _Grounded(self.model, self.ground_h)

    def immittance(self, hertz: Floats) -> Numbers:
        """Return a capacitor's admittance in siemens, or another part's impedance in ohms."""
        return self._mounted.immittance(self.kind, self.value, hertz)

    def equivalent_circuit(self, hertz: Floats) -> EquivalentCircuit:
        """Return the ideal components that behave as the part does at a frequency."""
        return self._mounted.equivalent_circuit(self.kind, self.value, hertz)

    def power_factor(self, hertz: Floats) -> Floats:
        """Return the share of RMS volts times amperes that the part dissipates."""
        return self._mounted.power_factor(self.kind, self.value, hertz)

    def quality(self, hertz: Floats) -> Floats | float:
        """Return its Q; NaN for a resistor or a lossless part."""
        return np.nan if self.kind is Kind.R else self.model.quality(self.kind, self.value, hertz)

    def shifted(self, share: Floats) -> Self:
        """Return the part at a share of its tolerance, from -1 to 1."""
        assert self.tolerance_pct is not None
        return replace(self, value=self.value * (1 + share * (self.tolerance_pct / 100)))

    @property
    def is_lossless(self) -> Mask | bool:
        """Where it is an ideal inductor or capacitor."""
        return self.kind is not Kind.R and self.model.is_ideal()

    @property
    def depends_on_frequency(self) -> bool:
        """Whether it is anything but an ideal resistor."""
        return self.kind is not Kind.R or not np.all(self._mounted.is_ideal())


@dataclass(frozen=True)
class Medium:
    """What a line or stub is made of. The velocity factor is NaN where nobody gave one."""

    z0_ohm: Floats
    velocity_factor: Floats
    # The catalogue cable, if any, and whether the figures above are still the catalogue's.
    name: Texts
    as_listed: Mask
    # k0, k1 and k2 of `cable_loss_db_per_m`, along the first axis.
    loss_terms: Floats
    # A microstrip's track, else NaN.
    width_m: Floats
    # How many such cables lie in parallel. `z0_ohm` is that of them all.
    count: Floats

    def wavelength_m(self, hertz: Floats) -> Floats:
        """Return the wavelength in the line."""
        return LIGHT_M_PER_S * self.velocity_factor / hertz

    def loss_db_per_m(self, hertz: Floats) -> Floats:
        """Return the line's loss into its own impedance."""
        return cable_loss_db_per_m(self.loss_terms, hertz)


@dataclass(frozen=True)
class LinePiece:
    """A line or stub in every row. A value of 0 means that a row has none."""

    kind: Kind
    # Its length, in wavelengths at the design frequency.
    value: Floats
    medium: Medium
    suffix: str = ""

    def length_m(self, design_hz: Floats) -> Floats:
        """Return the length to cut; NaN without a frequency or a velocity factor."""
        return self.value * self.medium.wavelength_m(design_hz)

    def loss_np(self, design_hz: Floats, hertz: Floats) -> Floats:
        """Return αl at a frequency; 0 where its length in metres is not known."""
        loss_db = self.length_m(design_hz) * self.medium.loss_db_per_m(hertz)
        return np.asarray(np.nan_to_num(loss_db) / DB_PER_NP)

    @property
    def is_lossless(self) -> Mask:
        """Where it is made of a line with no loss."""
        return np.asarray(~self.medium.loss_terms.any(axis=0))

    @property
    def depends_on_frequency(self) -> bool:
        """Always true of a line."""
        return True


Element = Part | LinePiece

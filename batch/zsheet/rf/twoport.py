"""Chain (ABCD) matrices of reciprocal two-ports, on arrays.

    V1 = A V2 + B I2,  I1 = C V2 + D I2,  with I2 flowing out into the load

A and D are plain ratios, B is in ohms and C in siemens. Impedances are in ohms.

Sources:
    Qucs: S. Jahn, M. Margraf, V. Habchi and R. Jacob, "Qucs Technical Papers", section "Two-Port
        transformations"; qucs-doc/technical/sparameter.tex in https://github.com/Qucs/qucs.
    Orfanidis: S. J. Orfanidis, the MATLAB functions of "Electromagnetic Waves and Antennas",
        www.ece.rutgers.edu/~orfanidi/ewa: `pi2t`.
    Symplyphysics: its documentation, "Transmission matrix of lossy transmission line",
        https://symplyphysics.github.io.
    libvna: D. S. Guthridge, src/vnaconv_atozi.c in https://github.com/scott-guthridge/libvna.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Numbers, squared


class TwoPort(NamedTuple):
    """The chain (ABCD) matrix [[a, b], [c, d]] / scale. The default is a plain connection.

    The scale keeps every entry finite where nothing gets through, as in a balanced bridge.

    >>> divider = TwoPort().then_series(25.0).then_shunt(1 / 50)
    >>> float(divider.input_impedance(50.0))
    50.0
    """

    a: Any = 1.0
    b: Any = 0.0
    c: Any = 0.0
    d: Any = 1.0
    scale: Any = 1.0

    def then(self, other: TwoPort) -> TwoPort:
        """Return this network followed by `other`: the product of their matrices (Qucs)."""
        a, b, c, d, scale = self
        return TwoPort(
            a * other.a + b * other.c,
            a * other.b + b * other.d,
            c * other.a + d * other.c,
            c * other.b + d * other.d,
            scale * other.scale,
        )

    def then_series(self, ohm: Numbers) -> TwoPort:
        """Return this network followed by a series impedance Z: `then` with [[1, Z], [0, 1]]."""
        a, b, c, d, scale = self
        return TwoPort(a, a * ohm + b, c, c * ohm + d, scale)

    def then_shunt(self, siemens: Numbers) -> TwoPort:
        """Return this network followed by a shunt admittance Y: `then` with [[1, 0], [Y, 1]]."""
        a, b, c, d, scale = self
        return TwoPort(b * siemens + a, b, d * siemens + c, d, scale)

    def insertion_loss_db(self, zg: Numbers, zl: Numbers) -> Floats:
        """Return the drop in the load's voltage against a direct connection, in dB.

            20 log10 |(A ZL + B + Zg (C ZL + D)) / (Zg + ZL)|

        Derived from the chain matrix. It holds for Zg = 0 too, where no power is "available".

        >>> round(float(TwoPort().then_series(100.0).insertion_loss_db(50.0, 50.0)), 2)
        6.02
        """
        voltage, current = self.drive(np.asarray(zl))
        ratio = np.abs((voltage + zg * current) / ((zg + zl) * self.scale))
        return np.asarray(20 * np.log10(ratio))

    def for_each(self, size: int) -> TwoPort:
        """Return the same with a complex number in every entry for each of so many rows."""
        return TwoPort(*(np.full(size, entry, complex) for entry in self))

    def reversed(self) -> TwoPort:
        """Return the network seen from its other port: A and D change places, as AD - BC = 1."""
        return self._replace(a=self.d, d=self.a)

    def drive(self, load: Numbers) -> tuple[Numbers, Numbers]:
        """Return the input's voltage and current, up to a common factor: A ZL + B and C ZL + D.

        An infinite load is an open circuit.
        """
        is_open = np.isinf(load)
        if not is_open.any():
            return self.a * load + self.b, self.c * load + self.d
        voltage = np.where(is_open, 1, load)
        current = np.where(is_open, 0, 1)
        return self.a * voltage + self.b * current, self.c * voltage + self.d * current

    def input_impedance(self, load: Numbers) -> Numbers:
        """Return Zin = V1/I1 = (A ZL + B)/(C ZL + D), in ohms (libvna)."""
        voltage, current = self.drive(load)
        return np.asarray(voltage / current)

    def load_showing(self, zin: Numbers) -> Numbers:
        """Return ZL = (D Zin - B)/(A - C Zin): `input_impedance`, solved for the load."""
        return np.asarray((self.d * zin - self.b) / (self.a - self.c * zin))

    def reflection(self, generator: Numbers, load: Numbers, image: bool = False) -> Numbers:
        """Return the input's power-wave reflection, Γ = (Zin - Zg*)/(Zin + Zg).

        This is S11 with the terminations as references (Qucs, "Mixed Two-Port matrix conversions").
        For an `image` match Zg is not conjugated: Γ = (Zin - Zg)/(Zin + Zg).
        """
        voltage, current = self.drive(load)
        match = generator if image else generator.conj()
        return np.asarray((voltage - match * current) / (voltage + generator * current))

    def power_ratio(self, generator: Numbers, load: Numbers) -> Floats:
        """Return the transducer loss as a ratio: available power over load power.

            |A ZL + B + (C ZL + D) Zg|² / (4 Rg RL)

        This is 1/|S21|² with the terminations as references (Qucs, "Mixed Two-Port matrix
        conversions").
        """
        voltage, current = self.drive(load)
        emf_squared = squared(voltage + generator * current)
        return np.asarray(emf_squared / (4 * generator.real * load.real * squared(self.scale)))


def line_section(z0: Numbers, propagation: Numbers) -> TwoPort:
    """Return a line of `z0` ohms, whose `propagation` is γl = αl + jβl in nepers + j radians.

        A = D = cosh γl,  B = Z0 sinh γl,  C = sinh γl / Z0

    See Symplyphysics. Every entry is scaled by e^(-γl), so that a large loss cannot overflow.
    """
    scale = np.exp(-propagation)
    sinh = (1 - scale) * (1 + scale) / 2
    cosh = 1 - sinh
    return TwoPort(cosh, z0 * sinh, sinh / z0, cosh, scale)


def bridged_tee(near: Numbers, bridge: Numbers, shunt: Numbers, far: Numbers) -> TwoPort:
    """Return a bridged T, from its four arms in ohms.

    Derived by turning the triangle of `near`, `bridge` and `far` into a star, which leaves a plain
    T. Each arm of the star is the product of the two sides that meet there, over the sum of all
    three (Orfanidis).
    """
    total = near + bridge + far
    near_ohm = near * bridge / total
    shunt_ohm = shunt + near * far / total
    far_ohm = far * bridge / total
    return TwoPort().then_series(near_ohm).then_shunt(1 / shunt_ohm).then_series(far_ohm)


def lattice(
    through: Numbers, through_return: Numbers, cross: Numbers, cross_return: Numbers
) -> TwoPort:
    """Return a lattice, from four arms in ohms. They may all differ, as built ones do.

    Derived from the bridge's open-circuit voltages. With t and x for the through and cross arms, a
    prime for their returns, and Σ for the sum of all four:

        Z11 = (t + x')(x + t')/Σ,  Z22 = (t + x)(x' + t')/Σ,  Z21 = (x x' - t t')/Σ

    For equal pairs this is Qucs's "symmetric X-topology".
    """
    straight = through * through_return
    crossed = cross * cross_return
    return TwoPort(
        a=(through + cross_return) * (cross + through_return),
        b=(cross + cross_return) * straight + (through + through_return) * crossed,
        c=through + through_return + cross + cross_return,
        d=(through + cross) * (cross_return + through_return),
        scale=crossed - straight,
    )

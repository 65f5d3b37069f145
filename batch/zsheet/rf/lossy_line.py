"""A terminated line that may be lossy: its constants, reflections, losses and standing wave.

Z0 may be complex. Γ is the travelling wave's reflection, as a Smith chart shows it. Lengths are in
wavelengths, and distances run from the load towards the generator. `per_wavelength` is the
propagation constant γ = α + jβ times the wavelength λ, in nepers + j radians.

Sources:
    scikit-rf: the documentation of `skrf.tlineFunctions`, by the name of each function.
    MathWorks: the documentation of `rlgc2s` and `s2rlgc` in the RF Toolbox, for their example.
"""

from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Complexes, Floats, squared
from zsheet.core.constants import DB_PER_NP, LIGHT_M_PER_S, MAX_RETURN_LOSS_DB
from zsheet.rf.lines import within_half_wave
from zsheet.rf.twoport import TwoPort, line_section

# A reflection this near 1 or -1 is an open or a short, but for rounding.
_OPEN_OR_SHORT = 1e-13
# A reflection whose size is this near 1 is total.
_TOTAL = 1e-14
# A load whose resistance is this small beside its magnitude takes no power.
_NO_RESISTANCE = 1e-12
# A loss this small is only rounding.
_ROUNDING_DB = 1e-9
# A standing wave is rounded to this many decimals, so that a null is exactly 0.
_STANDING_DECIMALS = 14


class LineConstants(NamedTuple):
    """A line's impedance in ohms, its loss α and its phase velocity. NaN is not known."""

    z0: Complexes
    loss_np_per_m: Floats
    velocity_m_s: Floats

    @property
    def velocity_factor(self) -> Floats:
        """The phase velocity over that of light."""
        return self.velocity_m_s / LIGHT_M_PER_S


def constants_from_rlgc(
    ohm: Floats, henry: Floats, siemens: Floats, farad: Floats, hertz: Floats
) -> LineConstants:
    """Return the constants of a line with this R, L, G and C per metre.

        Z0 = sqrt(Z/Y),  α + jβ = sqrt(ZY),  v = ω/β,  where Z = R + jωL and Y = G + jωC

    See scikit-rf's `distributed_circuit_2_propagation_impedance`. Where the frequency is NaN, Z0
    and v are those of the lossless line, and α is NaN unless R and G are 0. MathWorks's example:

    >>> line = constants_from_rlgc(50.0, 1e-9, 0.01, 1e-12, 1e9)
    >>> complex(np.round(line.z0, 4)), round(float(line.loss_np_per_m), 4)
    ((63.7761-14.1268j), 0.7265)
    """
    omega = 2 * np.pi * hertz
    # The roots of Z/jωL and Y/jωC, which are near 1 and so far from the branch cut.
    series = np.sqrt(1 - 1j * np.nan_to_num(ohm / (omega * henry)))
    shunt = np.sqrt(1 - 1j * np.nan_to_num(siemens / (omega * farad)))
    # This is γ/jω, in seconds per metre.
    slowness = np.sqrt(henry * farad) * series * shunt
    return LineConstants(
        z0=np.sqrt(henry / farad) * series / shunt,
        loss_np_per_m=np.where(ohm + siemens > 0, -omega * slowness.imag, 0),
        velocity_m_s=1 / slowness.real,
    )


def propagation_per_wavelength(loss_np_per_m: Floats, wavelength_m: Floats) -> Complexes:
    """Return γλ = αλ + 2πj. Where the loss or the wavelength is NaN, the line is lossless."""
    return np.asarray(np.nan_to_num(loss_np_per_m * wavelength_m) + 2j * np.pi)


def least_loss_ratio(z0: Complexes) -> Floats:
    """Return the least α/β that a passive line of this impedance can have: |X0|/R0.

    Derived from R + jωL = γ Z0 and G + jωC = γ/Z0 (scikit-rf,
    `propagation_impedance_2_distributed_circuit`), as neither R nor G can be negative.
    """
    return np.asarray(np.abs(z0.imag) / z0.real)


def reflection(impedance: Complexes, z0: Complexes) -> Complexes:
    """Return Γ = (Z - Z0)/(Z + Z0), for impedances in ohms. An infinite one is an open.

    See scikit-rf's `load_impedance_2_reflection_coefficient`.

    >>> reflection(np.array([150, 0, np.inf]), 50.0).tolist()
    [0.5, -1.0, 1.0]
    """
    return TwoPort().reflection(z0, impedance, image=True)


def normalised_impedance(gamma: Complexes) -> Complexes:
    """Return Z/Z0 = (1 + Γ)/(1 - Γ). Given -Γ, it returns the normalised admittance.

    It is exactly 0 or infinite where only rounding keeps it from being so. See scikit-rf's
    `reflection_coefficient_2_input_impedance`.
    """
    is_open = np.abs(1 - gamma) < _OPEN_OR_SHORT
    is_short = np.abs(1 + gamma) < _OPEN_OR_SHORT
    return np.select([is_open, is_short], [np.inf, 0], (1 + gamma) / (1 - gamma))


def vswr(gamma: Complexes) -> Floats:
    """Return the standing wave ratio (1 + |Γ|)/(1 - |Γ|), or NaN where |Γ| is 1 or more.

    See scikit-rf's `Gamma0_2_swr`.
    """
    size = np.abs(gamma)
    return np.where(size < 1 - _TOTAL, (1 + size) / (1 - size), np.nan)


def reflection_of_minimum(ratio: Floats, distance_wl: Floats | float) -> Complexes:
    """Return the load's Γ = -(S - 1)/(S + 1) e^(j4πd), from its VSWR and a voltage minimum at d.

    Derived from `round_trip`: at a minimum, the reflection is real and negative.

    >>> complex(np.round(reflection_of_minimum(3.0, 0.125), 9) + 0)
    -0.5j
    """
    return np.asarray(-(1 - 2 / (ratio + 1)) * np.exp(4j * np.pi * distance_wl))


def return_loss_db(gamma: Complexes) -> Floats:
    """Return incident over reflected power, -20 log10 |Γ| dB, up to `MAX_RETURN_LOSS_DB`."""
    # Adding 0 turns -0.0 into 0.0.
    return np.asarray(np.minimum(-20 * np.log10(np.abs(gamma)), MAX_RETURN_LOSS_DB) + 0.0)


def mismatch_loss_db(gamma: Complexes) -> Floats:
    """Return incident over delivered power, -10 log10(1 - |Γ|²) dB, or NaN where `vswr` is.

    Derived from the power balance: what is not reflected is delivered.
    """
    return np.where(np.isnan(vswr(gamma)), np.nan, -10 * np.log10(1 - squared(gamma)))


def round_trip(per_wavelength: Complexes, length_wl: Floats) -> Complexes:
    """Return e^(-2γl), which a length of line multiplies its load's reflection by.

    See scikit-rf's `reflection_coefficient_at_theta`.
    """
    return np.asarray(np.exp(-2 * per_wavelength * length_wl))


def length_to_turn(load_gamma: Complexes, wanted: Complexes) -> Floats:
    """Return the fewest wavelengths that turn a load's reflection to the angle of `wanted`.

        l = (∠Γ - ∠wanted) / 4π,  modulo 1/2

    Derived from the angle of `round_trip`. A short looks open from a quarter wave away:

    >>> float(length_to_turn(np.array(-1.0), np.array(1.0)))
    0.25
    """
    return within_half_wave(np.angle(wanted.conj() * load_gamma) / (4 * np.pi))


def length_to_shrink(
    load_gamma: Complexes, most: Floats, per_wavelength: Complexes, length_wl: Floats
) -> Floats:
    """Return `length_wl` plus the fewest half waves whose loss brings |Γ| down to `most`.

        αl ≥ ln(|Γ|/most) / 2

    Half waves leave the angle as it is. None is added to a lossless line. Derived from the size of
    `round_trip`.
    """
    needed_np = np.log(np.abs(load_gamma) / most) / 2
    np_per_wavelength = per_wavelength.real
    half_waves = np.ceil(2 * (needed_np / np_per_wavelength - length_wl))
    half_waves = np.where(np_per_wavelength > 0, half_waves, 0)
    return np.asarray(length_wl + np.maximum(half_waves, 0) / 2)


def total_loss_db(z0: Complexes, propagation: Complexes, load: Complexes) -> Floats:
    """Return the power into a line over that into its load, in dB; NaN if the load takes none.

        ratio = Re(Vin Iin*) / RL = (Rin/RL) |cosh γl + (ZL/Z0) sinh γl|²,  for 1 A in the load

    `propagation` is γl, and impedances are in ohms. The second form is that of scikit-rf's
    `zl_2_total_loss`, which credits S. Stearns.
    """
    voltage, current = line_section(z0, propagation).drive(load)
    scaled_db = 10 * np.log10((current.conj() * voltage).real / load.real)
    # The section's scale of e^(-γl) is put back as decibels, so that no length overflows.
    loss_db = scaled_db + propagation.real * DB_PER_NP
    loss_db = np.where(np.abs(loss_db) < _ROUNDING_DB, 0, loss_db)
    takes_power = np.isfinite(load) & (load.real > _NO_RESISTANCE * np.abs(load))
    return np.where(takes_power, loss_db, np.nan)


def forward_volts(watts: Floats, z0: Complexes) -> Floats:
    """Return the RMS voltage of a wave that carries this power. Derived from P = |V|² Re(1/Z0).

    >>> float(forward_volts(2.0, 50.0))
    10.0
    """
    return np.asarray(np.sqrt(watts / (1 / z0).real))


def standing_volts(
    forward_v: Floats,
    load_gamma: Complexes,
    per_wavelength: Complexes,
    length_wl: Floats,
    distance_wl: Floats,
) -> Floats:
    """Return the voltage at a distance d from the load, for a wave of `forward_v` at the input.

        |V| = forward e^(-α(l - d)) |1 + Γ e^(-2γd)|

    Derived from `round_trip`, as the sum of the forward and the reflected wave. Beyond the input,
    the forward wave is taken to grow no further.
    """
    standing = np.abs(1 + round_trip(per_wavelength, distance_wl) * load_gamma)
    decay = np.exp(per_wavelength.real * (np.minimum(distance_wl, length_wl) - length_wl))
    return np.asarray(forward_v * decay * standing.round(_STANDING_DECIMALS))


def envelope_volts_at_input(
    forward_v: Floats, load_gamma: Complexes, per_wavelength: Complexes, length_wl: Floats
) -> Floats:
    """Return forward (1 + |Γ| e^(-2αl)): `standing_volts` at the input, with the waves in phase."""
    input_size = np.abs(load_gamma) * np.exp(-2 * per_wavelength.real * length_wl)
    return np.asarray(forward_v * (1 + input_size))

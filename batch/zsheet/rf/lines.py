"""Loads on transmission lines: reflection, standing waves, stubs and cable loss.

A normalised value is an impedance over the line's Z0, or an admittance times Z0; the algebra is
the same for both. Its reflection is Γ = (z - 1)/(z + 1). Lengths are in wavelengths, so that
βl = 2π l, and distances run from the load towards the generator. Except in
`cable_loss_db_per_m`, lines are lossless; `lossy_line` has those that are not.

Sources:
    Orfanidis: S. J. Orfanidis, the MATLAB functions of "Electromagnetic Waves and Antennas",
        www.ece.rutgers.edu/~orfanidi/ewa: `zprop`, `lmin`, `qwt1`, `stub1` and `stub2`.
    Pozar: D. M. Pozar, "Microwave Engineering", 4th edition, as quoted under "Verified math" in
        the README of https://github.com/Waltzy27/BrowserSmithChart.
    scikit-rf: the documentation of `skrf.tlineFunctions.zl_2_swr`.
    tline: S. A. Falco, cableTypes.cpp in https://github.com/stevefalco/tline.
    AC6LA: "BestFit Workbook", http://www.ac6la.com/bestfit.html.
"""

import numpy as np

from zsheet.core.arrays import Complexes, Floats, Mask
from zsheet.rf.twoport import line_section

# A length this near a multiple of half a wavelength, or a ratio this near 1, is only rounding.
_ROUNDING_WL = 1e-11
_ROUNDING = 1e-12


def within_half_wave(wavelengths: Floats, rounding_wl: float = _ROUNDING_WL) -> Floats:
    """Return the length modulo half a wavelength, and exactly 0 where only rounding is left."""
    wrapped = wavelengths % 0.5
    return np.where(np.minimum(wrapped, 0.5 - wrapped) < rounding_wl, 0.0, wrapped)


def along_line(normalised: Complexes, wavelengths: Floats) -> Complexes:
    """Return a normalised load as it is seen through that length of line (Orfanidis, `zprop`).

        z(l) = (z + j tan βl) / (1 + j z tan βl)

    Pozar's Example 2.2 finds 36.5 - j61.1 Ω for 40 + j70 Ω behind 0.3 wavelengths of 100 Ω line:

    >>> complex(np.round(100 * along_line(0.4 + 0.7j, 0.3), 1))
    (36.5-61.1j)
    """
    return line_section(np.array(1.0), 2j * np.pi * wavelengths).input_impedance(normalised)


def standing_wave_ratio(normalised: Complexes) -> Floats:
    """Return the standing wave ratio S of a normalised load.

        S = (1 + |Γ|)/(1 - |Γ|) = (|z + 1| + |z - 1|)² / (4 Re z)

    The first form is scikit-rf's. The second, derived from it by |z + 1|² - |z - 1|² = 4 Re z,
    stays accurate as |Γ| nears 1. Pozar's Example 2.2:

    >>> round(float(standing_wave_ratio(0.4 + 0.7j)), 2)
    3.87
    """
    magnitudes = np.abs(normalised + 1) + np.abs(normalised - 1)
    return np.asarray(magnitudes**2 / (4 * normalised.real))


def _reflection_angle(load: Complexes) -> Floats:
    """Return the angle of a normalised load's Γ, in radians."""
    return np.asarray(np.angle((load - 1) / (load + 1)))


def _unless_rounding(gap: Floats) -> Floats:
    return np.where(np.abs(gap) < _ROUNDING, 0, gap)


def distances_to_real_part(load: Complexes, wanted: Floats) -> Floats:
    """Return both distances, in wavelengths, at which a normalised load's real part is `wanted`.

        βd = ∠Γ/2 ± φ,  tan²φ = (S - wanted) / (S (S wanted - 1))

    The real part runs between S and 1/S; outside that range the distances are NaN. Derived from
    the real part of `along_line`, starting where the line shows S. With `wanted` = 1 these are the
    stub positions of Orfanidis's `stub1`.
    """
    ratio = standing_wave_ratio(load)
    below_top = _unless_rounding(1 - wanted / ratio)
    above_bottom = _unless_rounding(ratio * wanted - 1)
    angle = np.arctan2(np.sqrt(below_top), np.sqrt(above_bottom))
    radians = _reflection_angle(load) / 2 + np.array([angle, -angle])
    return within_half_wave(radians / (2 * np.pi))


def stub_length(wanted: Floats, tangent: Mask) -> Floats:
    """Return the wavelengths of stub that add the normalised imaginary part `wanted`; 0 for none.

        wanted = tan βl    where `tangent`: an open stub in shunt, or a shorted one in series
        wanted = -cot βl   elsewhere: a shorted stub in shunt, or an open one in series

    Derived from `along_line` with a load of 0 or infinity; Orfanidis's `stub1` has the four cases.

    >>> stub_length(np.array(1.0), np.array([True, False])).tolist()
    [0.125, 0.375]
    """
    angle = np.where(tangent, np.arctan(wanted) % np.pi, np.pi / 2 + np.arctan(wanted))
    return np.where(wanted == 0, 0.0, angle / (2 * np.pi))


def distances_to_extremes(load: Complexes) -> Floats:
    """Return the wavelengths from a normalised impedance to the first voltage maximum and minimum.

        to the maximum = ∠Γ / 4π,  to the minimum = that + 1/4,  both modulo 1/2

    They lie along a new first axis. The line shows S at the first and 1/S at the second
    (Orfanidis, `lmin`).
    """
    return extremes_of_reflection((load - 1) / (load + 1))


def extremes_of_reflection(gamma: Complexes) -> Floats:
    """Return `distances_to_extremes` for the load whose reflection is `gamma`."""
    to_maximum = np.angle(gamma) / (4 * np.pi)
    return within_half_wave(np.array([to_maximum, to_maximum + 0.25]))


def quarter_wave_ohm(one_end: Floats, other_end: Floats) -> Floats:
    """Return the Z0 of the quarter-wave section that matches two resistances, all in ohms.

        Z0 = sqrt(R1 R2)

    See Orfanidis's `qwt1`. Pozar's Example 2.5:

    >>> round(float(quarter_wave_ohm(100.0, 50.0)), 2)
    70.71
    """
    return np.sqrt(one_end * other_end)


def double_stub_limit(target: Floats, spacing_wl: Floats) -> Floats:
    """Return the largest real part, at the stub nearer the load, that two stubs can match.

        limit = 1 / (target sin²βd)

    `target` is the real part wanted at the other stub, d wavelengths away; both are normalised.
    Loads beyond the limit are in the forbidden region. Derived from `double_stub_totals`, as the
    real part at which its two roots meet. With `target` = 1 it is `gmax` in Orfanidis's `stub2`.

    >>> round(float(double_stub_limit(1.0, 1 / 8)), 9)
    2.0
    """
    return np.asarray(1 / (target * np.sin(2 * np.pi * spacing_wl) ** 2))


def double_stub_totals(real_part: Floats, room: Floats, spacing_wl: Floats) -> Floats:
    """Return both normalised imaginary parts b that the load and its nearer stub may add up to.

        b = cot βd ± sqrt(g room)

    g is the load's normalised `real_part` at that stub, and `room` is `double_stub_limit` less g.
    Derived from `along_line`: the real part at the other stub, g / ((cos βd - b sin βd)² +
    g² sin²βd), must be the target. Orfanidis's `stub2` has the same for a target of 1.
    """
    angle = 2 * np.pi * spacing_wl
    cotangent = np.cos(angle) / np.sin(angle)
    return np.asarray(cotangent + np.array([[1], [-1]]) * np.sqrt(real_part * room))


def cable_loss_db_per_m(terms: Floats, hertz: Floats) -> Floats:
    """Return a matched cable's loss, in dB per metre.

        loss = Re sqrt(k0² + 2j k1² f) + k2 f,  with f in MHz

    `terms` holds k0, k1 and k2 along its first axis: the direct-current, skin-effect and dielectric
    loss, each in dB per metre at 1 MHz. Derived from tline's model, where a conductor's impedance
    is sqrt(Rdc² + ((1 + j) Rhf)²), by the low-loss approximation α = R/(2 Z0) + G Z0/2. With k0 = 0
    it is AC6LA's k1 sqrt(f) + k2 f:

    >>> round(float(cable_loss_db_per_m(np.array([0, 0.01, 0.0002]), 100e6)), 9)
    0.12
    """
    k0, k1, k2 = terms
    megahertz = hertz / 1e6
    conductor: Floats = np.sqrt((np.hypot(k0**2, 2 * k1**2 * megahertz) + k0**2) / 2)
    return conductor + megahertz * np.asarray(k2, dtype=np.float64)


def standing_wave_stress(
    voltage: Complexes, current: Complexes, z0_ohm: Floats, propagation: Complexes
) -> tuple[Floats, Floats, Floats]:
    """Return the watts that a line dissipates, and the highest RMS volts and amperes along it.

    Derived from the RMS phasors at its input and its γl. At a share x of its length

        V = F e^(-γlx) + B e^(γlx),  Z0 I = F e^(-γlx) - B e^(γlx),  with F, B = (V0 ± Z0 I0)/2

    Each is highest at an end, or at the first or last place where its two waves are in phase.

    >>> _, volts, amperes = standing_wave_stress(*map(np.atleast_1d, (25.0, 1.0, 50.0, 3j)))
    >>> round(float(volts[0]), 6), round(float(amperes[0]), 6)
    (50.0, 1.0)
    """
    forward = (voltage + z0_ohm * current) / 2
    backward = (voltage - z0_ohm * current) / 2
    radians = propagation.imag

    def highest(returning: Complexes) -> Floats:
        first = np.angle(forward * np.conj(returning)) / 2 % np.pi
        last = first + np.pi * np.floor((radians - first) / np.pi)
        shares = np.array([0 * radians, radians, first, last]).clip(0, radians) / radians
        growth = np.exp(propagation * shares)
        return np.asarray(np.abs(forward / growth + growth * returning).max(axis=0))

    lost = -np.expm1(-2 * propagation.real) * np.abs(forward) ** 2
    lost = lost + np.expm1(2 * propagation.real) * np.abs(backward) ** 2
    return lost / z0_ohm, highest(backward), highest(-backward) / z0_ohm


def distances_to_circle(load: Complexes, other_z0: Floats, reflection: Floats) -> Floats:
    """Return the two distances at which a load has a reflection against another impedance.

    All is normalised to the line, and NaN where there is none. With Γ = ρ∠φ along the line,
    a = (other_z0 - 1)/(other_z0 + 1) and g that reflection, |Γ - a|/|1 - aΓ| = g gives

        cos φ = (ρ² + a² - g² (1 + a²ρ²)) / (2aρ (1 - g²))

    Between 50 and 75 Ω it is the twelfth-wave transformer, whose sections are 0.0815 λ long:

    >>> distances_to_circle(np.array([1.5]), np.array([1.5]), np.array([0.2])).min().round(4).item()
    0.0815
    """
    own = (load - 1) / (load + 1)
    size = np.abs(own)
    step = (other_z0 - 1) / (other_z0 + 1)
    above = size**2 + step**2 - reflection**2 * (1 + (step * size) ** 2)
    cosine = above / (2 * step * size * (1 - reflection**2))
    angle = np.arccos(np.where(np.abs(cosine) < 1 + 1e-9, cosine.clip(-1, 1), np.nan))
    return wavelengths_to_turn(np.angle(own) - np.array([angle, -angle]))


def wavelengths_to_turn(radians: Floats) -> Floats:
    """Return the shortest line that turns a reflection by an angle: a half wave turns it once.

    >>> wavelengths_to_turn(np.array([np.pi, -1e-12])).tolist()
    [0.25, 0.0]
    """
    return within_half_wave(radians / (4 * np.pi), rounding_wl=1e-9)

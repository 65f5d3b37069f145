"""Parts and other networks, built by scikit-rf, and what they are taken for."""

import numpy as np
import pytest
import skrf
from skrf.media import DefinedGammaZ0

from zsheet.errors import UnreadableCellError
from zsheet.inventory.kit.identify import identify
from zsheet.messages import measured as messages

HERTZ = np.linspace(10e6, 6e9, 300)
OMEGA = 2 * np.pi * HERTZ
FREQUENCY = skrf.Frequency.from_f(HERTZ, unit="hz")
INDUCTOR_OHM = 1 / (1 / (0.4 + 1j * OMEGA * 22e-9) + 1j * OMEGA * 0.08e-12)
CAPACITOR_OHM = 0.2 + 1j * OMEGA * 0.5e-9 + 1 / (1j * OMEGA * 4.7e-12)
PARTS = {
    "L": (INDUCTOR_OHM, 22e-9, 1 / (2 * np.pi * np.sqrt(22e-9 * 0.08e-12))),
    "C": (CAPACITOR_OHM, 4.7e-12, 1 / (2 * np.pi * np.sqrt(0.5e-9 * 4.7e-12))),
}
# With this propagation constant, a line's length is its delay.
MEDIA = DefinedGammaZ0(FREQUENCY, z0=50, gamma=1j * OMEGA)


def mounted(impedance_ohm, mounting):
    impedance_ohm = impedance_ohm + np.zeros(len(HERTZ), dtype=complex)
    if mounting == "one-port":
        return skrf.Network(frequency=FREQUENCY, z=impedance_ohm.reshape(-1, 1, 1), z0=50)
    chain = np.tile(np.eye(2, dtype=complex), (len(HERTZ), 1, 1))
    if mounting == "series":
        chain[:, 0, 1] = impedance_ohm
    else:
        chain[:, 1, 0] = 1 / impedance_ohm
    return skrf.Network(frequency=FREQUENCY, s=skrf.network.a2s(chain, 50), z0=50)


def line(delay_s, line_ohm=50):
    media = DefinedGammaZ0(FREQUENCY, z0_port=50, z0=line_ohm, gamma=1j * OMEGA)
    return media.line(delay_s, "m")


def noisy(matrices, level, seed=0):
    real, imaginary = np.random.default_rng(seed).normal(0, level, (2, *matrices.shape))
    return matrices + real + 1j * imaginary


def read(matrices, points=slice(None)):
    return identify("part", HERTZ[points], matrices[points], 50.0)


def refusal(matrices, points):
    with pytest.raises(UnreadableCellError) as fault:
        read(matrices, points)
    return fault.value.message


def low_pass(first, middle, cutoff_hz=1e9):
    omega = 2 * np.pi * cutoff_hz
    capacitor = MEDIA.shunt_capacitor(first / 50 / omega)
    return capacitor ** MEDIA.inductor(middle * 50 / omega) ** capacitor


@pytest.mark.parametrize("mounting", ["series", "shunt", "one-port"])
@pytest.mark.parametrize("kind", PARTS)
def test_an_exact_part_is_read_exactly(kind, mounting):
    impedance_ohm, value, resonance_hz = PARTS[kind]
    found = read(mounted(impedance_ohm, mounting).s)
    assert (found.part.kind, found.part.value, found.mounting) == (kind, value, mounting)
    assert found.part.self_resonance_hz == pytest.approx(resonance_hz, rel=1e-4)
    np.testing.assert_allclose(found.part.impedance_ohm, impedance_ohm, rtol=1e-10)
    assert len(found.notes) == (mounting == "one-port")


@pytest.mark.parametrize("mounting", ["series", "shunt", "one-port"])
@pytest.mark.parametrize("kind", PARTS)
@pytest.mark.parametrize("level", [3e-4, 3e-3])
def test_noise_hardly_moves_the_value(kind, mounting, level):
    impedance_ohm, value, resonance_hz = PARTS[kind]
    for seed in range(5):
        found = read(noisy(mounted(impedance_ohm, mounting).s, level, seed))
        assert (found.part.kind, found.mounting) == (kind, mounting)
        assert found.part.value == pytest.approx(value, rel=0.03, abs=0)
        assert found.part.self_resonance_hz == pytest.approx(resonance_hz, rel=0.04)
        assert (found.part.impedance_ohm.real >= 0).all()


@pytest.mark.parametrize("mounting", ["series", "shunt"])
@pytest.mark.parametrize("kind", PARTS)
def test_a_fixture_is_removed_and_the_range_cut(kind, mounting):
    impedance_ohm, value, _ = PARTS[kind]
    found = read((line(21e-12) ** mounted(impedance_ohm, mounting) ** line(19e-12)).s)
    assert (found.part.value, found.mounting) == (value, mounting)
    assert found.part.hertz[-1] == pytest.approx(1 / (8 * 40e-12), rel=0.01)
    count = len(found.part.hertz)
    np.testing.assert_allclose(found.part.impedance_ohm, impedance_ohm[:count], rtol=1e-8)
    removed = found.notes[-1]
    assert removed.code == "part-fixture-removed"
    assert dict(removed.arguments) == pytest.approx({"delay": 40e-12, "ohm": 50}, rel=0.01, abs=0)
    assert found.notes[0].code == "part-cut-above"


def test_a_stray_point_is_dropped():
    matrices = mounted(INDUCTOR_OHM, "series").s.copy()
    matrices[40] = 0.1
    found = read(matrices)
    assert HERTZ[40] not in found.part.hertz
    assert found.notes == [messages.STRAY_POINTS(count=1)]


def test_slightly_negative_resistance_is_taken_as_zero():
    found = read(mounted(-0.05 + 1j * OMEGA * 10e-9, "series").s)
    assert found.part.value == 10e-9
    assert not found.part.impedance_ohm.real.any()
    assert np.isnan(found.part.self_resonance_hz)
    assert found.notes[-1].code == "part-loss-understated"


def test_a_narrow_sweep_is_enough():
    found = read(mounted(CAPACITOR_OHM, "series").s, slice(19, 25))
    assert found.part.value == pytest.approx(4.7e-12, rel=0.02, abs=0)


def constant(s11, s12, s21, s22):
    return np.tile(np.array([[s11, s12], [s21, s22]], dtype=complex), (len(HERTZ), 1, 1))


HIGH_PASS = MEDIA.capacitor(3e-12) ** MEDIA.shunt_inductor(4e-9) ** MEDIA.capacitor(3e-12)
OTHERS = {
    "resistor": (MEDIA.resistor(100).s, "part-resistive"),
    "small resistor": (mounted(2.2 + 1j * OMEGA * 0.6e-9, "series").s, "part-resistive"),
    "large resistor": (mounted(1 / (1e-3 + 1j * OMEGA * 0.1e-12), "series").s, "part-resistive"),
    "bead": (mounted(30 + 1 / (1 / 100 + 1 / (1j * OMEGA * 1e-7)), "series").s, "part-resistive"),
    "through": (MEDIA.thru().s, "part-lost-in-noise"),
    "noisy through": (noisy(MEDIA.thru().s, 1e-3), "part-lost-in-noise"),
    "open": (constant(1, 0, 0, 1), "part-without-s21"),
    "noisy open": (noisy(constant(1, 0, 0, 1), 1e-3), "part-lost-in-noise"),
    "empty fixture": (MEDIA.capacitor(5e-15).s, "part-stray-capacitance"),
    "one-port open": (np.ones((len(HERTZ), 1, 1), dtype=complex), "part-lost-in-noise"),
    "no S21": (mounted(INDUCTOR_OHM, "series").s * [[1, 0], [0, 0]], "part-without-s21"),
    "pad": (constant(0, 0.5, 0.5, 0), "part-neither-series-nor-shunt"),
    "amplifier": (constant(0.1, 0.01, 10, 0.1), "part-not-reciprocal"),
    "matched line": (line(1e-10).s, "part-neither-series-nor-shunt"),
    "short line": (line(1e-11, 75).s, "part-like-a-line"),
    "long line": (line(1e-9, 25).s, "part-like-a-line"),
    "ladder line": (line(2e-10, 300).s, "part-like-a-line"),
    "open stub": (MEDIA.shunt_delay_open(1e-10, "m").s, "part-is-a-stub"),
    "shorted cable": (MEDIA.delay_short(1e-10, "m").s, "part-is-a-stub"),
    "Butterworth": (low_pass(1, 2).s, "part-neither-series-nor-shunt"),
    "Chebyshev": (low_pass(1.6, 1.1).s, "part-too-much-delay"),
    "high-pass": (HIGH_PASS.s, "part-not-one-reactance"),
    "L section": ((MEDIA.capacitor(3e-12) ** MEDIA.shunt_inductor(8e-9)).s, "part-not-symmetric"),
    "antenna": (
        mounted(CAPACITOR_OHM + 36 * (HERTZ / 3.3e9) ** 2, "one-port").s,
        "part-like-an-antenna",
    ),
    "active": (mounted(OMEGA * 10e-9 * (1j - 0.3), "series").s, "part-negative-resistance"),
    "four points": (mounted(INDUCTOR_OHM, "series").s[:4], "part-too-few-points"),
}


@pytest.mark.parametrize("name", OTHERS)
def test_anything_else_is_refused(name):
    matrices, code = OTHERS[name]
    assert refusal(matrices, slice(len(matrices))).code == code


@pytest.mark.parametrize("start", [1, 3])
def test_a_capacitor_above_its_resonance_is_no_inductor(start):
    impedance_ohm = 0.001 + 1j * OMEGA * 0.5e-9 + 1 / (1j * OMEGA * 100e-9)
    matrices = mounted(impedance_ohm, "shunt").s
    assert refusal(matrices, slice(start, None)).code == "part-not-one-reactance"


def test_too_few_points_are_counted():
    matrices, _ = OTHERS["four points"]
    assert refusal(matrices, slice(4)) == messages.TOO_FEW_POINTS(count=4, least=5)


def test_the_mounting_is_not_decided_by_noise():
    hertz = np.geomspace(1e5, 1e9, 401)
    media = DefinedGammaZ0(skrf.Frequency.from_f(hertz, unit="hz"), z0=50)
    for seed in range(8):
        found = identify("part", hertz, noisy(media.shunt_capacitor(1e-12).s, 2e-3, seed), 50.0)
        assert found.mounting == "shunt"
        assert found.part.value == pytest.approx(1e-12, rel=0.05, abs=0)
        assert found.notes[0].code == "part-cut-below"

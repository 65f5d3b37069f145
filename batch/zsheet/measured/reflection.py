"""Make a measured load from a file's S parameters, or from its reflections."""

import numpy as np

from zsheet.core.arrays import Complexes, Floats
from zsheet.design.requirements import LoadFile
from zsheet.errors import UnreadableCellError
from zsheet.measured.points import rising_points
from zsheet.measured.touchstone import Touchstone
from zsheet.messages import measured as messages
from zsheet.messages.message import Message
from zsheet.network.bench import MeasuredLoad

# Analysers write 0, or -200 dB, for a parameter that they did not measure.
_UNMEASURED = 1e-9


def touchstone_load(file: Touchstone) -> LoadFile:
    """Return the load at a file's first port, or raise UnreadableCellError."""
    largest = np.abs(file.matrices).max(axis=0)
    if file.sections.options.parameter == "s" and largest[0, 0] < _UNMEASURED < largest[-1, -1]:
        raise UnreadableCellError(messages.ONLY_S22)
    s11 = file.matrices[:, 0, 0]
    reference_ohm = file.references_ohm[0]
    termination: float | Message = file.references_ohm[-1]
    notes = []
    if file.port_ohm is not None:
        reference_ohm = float(np.median(np.abs(file.port_ohm)))
        s11 = _rereferenced(s11, file.port_ohm, reference_ohm, file.has_power_waves)
        termination = messages.OWN_IMPEDANCE
        waves = messages.POWER_WAVES if file.has_power_waves else messages.TRAVELLING_WAVES
        # The two definitions differ only on a complex impedance.
        notes.append(messages.ON_PORT_IMPEDANCES(waves=waves if file.port_ohm.imag.any() else ""))
    if len(file.references_ohm) == 2:
        notes.append(messages.LOAD_IS_S11(end=termination))
    return LoadFile(measured_load(file.hertz, s11, reference_ohm), notes, file.doubts)


def _rereferenced(
    s11: Complexes, port_ohm: Complexes, reference_ohm: float, has_power_waves: bool
) -> Complexes:
    """Return the reflection on a resistance, from that on a port impedance Zp.

    Travelling waves give Z = Zp (1 + S)/(1 - S), and power waves Z = (Zp* + S Zp)/(1 - S).
    Z itself is not formed, since an open has none.
    """
    voltage = (port_ohm.conj() if has_power_waves else port_ohm) + s11 * port_ohm
    drop = (1 - s11) * reference_ohm
    return np.asarray((voltage - drop) / (voltage + drop))


def measured_load(hertz: Floats, reflection: Complexes, reference_ohm: float) -> MeasuredLoad:
    """Return the load by rising frequency, with the first point of any that is repeated."""
    points = rising_points(hertz, reflection)
    return MeasuredLoad(hertz[points], reflection[points], reference_ohm)

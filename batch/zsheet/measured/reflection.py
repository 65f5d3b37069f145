"""From the parameters in a load file to the reflection of the load."""

from collections.abc import Sequence

import numpy as np

from zsheet.core.arrays import Complexes, Floats
from zsheet.errors import UnreadableCellError
from zsheet.network.bench import MeasuredLoad

# For each port, 1 where a parameter gives its voltage from its current, and -1 for the reverse.
SENSES = {"z": (1, 1), "y": (-1, -1), "h": (1, -1), "g": (-1, 1)}


def normalised(matrices: Complexes, parameter: str, references_ohm: Sequence[float]) -> Complexes:
    """Return Z, Y, H or G matrices with each V divided by √R, and each I multiplied by it."""
    senses = np.array(SENSES[parameter][: len(references_ohm)])
    scales = np.array(references_ohm) ** (-senses / 2)
    return np.asarray(matrices * np.outer(scales, scales))


def s11_of_normalised(matrices: Complexes, parameter: str) -> Complexes:
    """Return S11 of normalised Z, Y, H or G matrices, of one port or two.

    With port 2 ending in its reference, port 1 shows m = m11 - m12 m21/(1 + m22), which is an
    impedance or an admittance as m11 is.
    """
    shown = matrices[:, 0, 0]
    if matrices.shape[1] == 2:
        shown = shown - matrices[:, 0, 1] * matrices[:, 1, 0] / (1 + matrices[:, 1, 1])
    return np.asarray(SENSES[parameter][0] * (shown - 1) / (shown + 1))


def rereferenced(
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
    is_sound = np.isfinite(hertz) & (hertz >= 0) & np.isfinite(reflection)
    if not is_sound.all():
        raise UnreadableCellError(
            f"its point {is_sound.argmin() + 1} has a negative frequency or no finite reflection; "
            "mend or delete that point"
        )
    hertz, first_points = np.unique(hertz, return_index=True)
    return MeasuredLoad(hertz, reflection[first_points], reference_ohm)

"""The quarter-wave transformer."""

import numpy as np

from zsheet.arrays import pick
from zsheet.designers import working as work
from zsheet.designers.line import line_like, own_line
from zsheet.designers.solutions import chosen_solution
from zsheet.network.build import ladder, line
from zsheet.network.model import Network
from zsheet.network.standing_wave import standing_wave_ratio, within_half_wave
from zsheet.rows import Rows


def design_quarter_wave(rows: Rows) -> Network:
    """A section of sqrt(Rg R), at the voltage maximum or minimum where the line shows the resistance R."""
    rg, feed = rows[work.ZG].real, own_line(rows)
    load = rows[work.ZL] / feed.z0_ohm
    ratio = standing_wave_ratio(load)
    to_maximum = np.angle((load - 1) / (load + 1)) / (4 * np.pi)
    distance = within_half_wave(np.array([to_maximum, to_maximum + 0.25]))
    which = chosen_solution(rows, np.array([ratio > 0, ratio > 1 + 1e-12]), distance)
    resistance = feed.z0_ohm * np.where(which == 0, ratio, 1 / ratio)
    section = np.where(np.abs(resistance - rg) < 1e-9 * rg, 0.0, 0.25)
    return ladder(line(section, line_like(rows, np.sqrt(rg * resistance))), line(pick(distance, which), feed))

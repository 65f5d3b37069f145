"""How to wind a coil that no catalogue has: on an iron-powder toroid if one will do, else in air.

Each is the smallest that stays cool. It is a starting point, since a core's AL and the way that
the turns lie change the inductance by several percent.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Mask, Texts, pick, row_slices
from zsheet.core.ranking import first_best
from zsheet.core.wording import Either, first_that_applies
from zsheet.messages import parts as messages
from zsheet.messages.message import Message
from zsheet.parts.data import read_data_file
from zsheet.rf.coils import peak_flux_t, solenoid_length_m, solenoid_turns, toroid_turns

# The frequencies for which each iron-powder mix is used.
_MIX_HZ = {"2": (0.25e6, 10e6), "6": (10e6, 40e6), "10": (40e6, 80e6)}
_WIRES_M = 1e-3 * np.array([0.32, 0.4, 0.5, 0.63, 0.8, 1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6])
_FORMERS_M = 1e-3 * np.array([2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50, 63, 80, 100, 125])
# Rules of thumb. A wire is this thick for 1 A, and grows with the root of the current.
_WIRE_M_AT_1_A = 0.6e-3
# What a warm surface sheds in still air, in watts a square metre.
_MOST_W_PER_M2 = 800.0
# Iron powder's loss rises steeply above this flux density at 1 MHz, less by the root of frequency.
_MOST_T_AT_1_MHZ = 0.015
# With fewer turns on a toroid, one more or less is too large a step.
_LEAST_TOROID_TURNS = 7
# The share of a core's hole that one layer may line.
_MOST_FILL = 0.85
# A coil in air has its turns a wire's thickness apart, and is no longer than this times its width.
_PITCH_IN_WIRES = 2
_MOST_LENGTH_RATIO = 2.0
_LEAST_AIR_TURNS = 1.5
# Rounding its turns up stretches it, but no further than this.
_MOST_PITCH_IN_WIRES = 4
# Copper's surface resistance over the root of the frequency, times 2.5 for the next turns' field.
_COIL_OHM_PER_ROOT_HZ = 2.5 * 2.6e-7
# Below this, a coil in air has too low a Q.
_LOWEST_AIR_HZ = 0.25e6
# Its Q is about this times its diameter in metres and the root of the frequency.
_AIR_Q_PER_M_ROOT_HZ = 4.0


class _Cores(NamedTuple):
    """The toroids, from the smallest up. Axes: core, one for rows."""

    name: Texts
    al_h: Floats
    outer_m: Floats
    inner_m: Floats
    height_m: Floats
    lowest_hz: Floats
    highest_hz: Floats


@cache
def _cores() -> _Cores:
    lines = sorted(read_data_file("toroids.csv"), key=lambda line: float(line["od_mm"]))
    columns = ("al_nh_per_turn2", "od_mm", "id_mm", "height_mm")
    figures = np.array([[float(line[column]) for line in lines] for column in columns])
    figures *= np.array([[1e-9], [1e-3], [1e-3], [1e-3]])
    ranges = np.array([_MIX_HZ[line["core"].rpartition("-")[2]] for line in lines]).T
    names = np.array([line["core"] for line in lines], dtype=object)
    return _Cores(names, *figures[..., np.newaxis], *ranges[..., np.newaxis])


def windings(
    henry: Floats, hertz: Floats, amperes: Floats, q: Floats
) -> Iterator[tuple[slice, Either]]:
    """Yield runs of coils with how to wind each, or "". The RMS current may be NaN."""
    amperes = np.nan_to_num(amperes)
    watts = amperes**2 * 2 * np.pi * hertz * henry / q
    for run in row_slices(len(henry), len(_WIRES_M) * len(_FORMERS_M)):
        coil = (henry[run], hertz[run], amperes[run])
        yield run, first_that_applies(_on_toroid(*coil, watts[run]), _in_air(*coil, q[run]))


def _on_toroid(
    henry: Floats, hertz: Floats, amperes: Floats, watts: Floats
) -> tuple[Mask, Message]:
    cores = _cores()
    least_wire = np.searchsorted(_WIRES_M, _WIRE_M_AT_1_A * np.sqrt(amperes))
    wire_m = _WIRES_M[least_wire.clip(1, len(_WIRES_M) - 1)]
    turns = toroid_turns(henry, cores.al_h).round()
    width_m = (cores.outer_m - cores.inner_m) / 2
    surface_m2 = np.pi * (cores.outer_m + cores.inner_m) * (width_m + cores.height_m)
    flux_t = peak_flux_t(henry, amperes, turns, width_m * cores.height_m)
    will_do = (
        (hertz >= cores.lowest_hz)
        & (hertz < cores.highest_hz)
        & (turns >= _LEAST_TOROID_TURNS)
        & (turns * wire_m <= _MOST_FILL * np.pi * (cores.inner_m - wire_m))
        & (watts <= _MOST_W_PER_M2 * surface_m2)
        & (flux_t <= _MOST_T_AT_1_MHZ / np.sqrt(hertz / 1e6))
    )
    core = will_do.argmax(axis=0)
    winding = messages.ON_TOROID(
        turns=pick(turns, core), wire_mm=1e3 * wire_m, core=cores.name[core]
    )
    return will_do.any(axis=0), winding


def _in_air(henry: Floats, hertz: Floats, amperes: Floats, q: Floats) -> tuple[Mask, Message]:
    # Axes: a former with a wire, one for rows.
    former_m, wire_m = (each.reshape(-1, 1) for each in np.meshgrid(_FORMERS_M, _WIRES_M))
    diameter_m = former_m + wire_m
    turns = np.ceil(2 * solenoid_turns(henry, diameter_m, _PITCH_IN_WIRES * wire_m)) / 2
    length_m = solenoid_length_m(henry, diameter_m, turns)
    wire_length_m = np.pi * diameter_m * turns
    can_be_wound = (
        (hertz >= _LOWEST_AIR_HZ)
        & (former_m >= 2 * wire_m)
        & (turns >= _LEAST_AIR_TURNS)
        & (length_m <= _MOST_LENGTH_RATIO * diameter_m)
        & (length_m <= _MOST_PITCH_IN_WIRES * turns * wire_m)
        & (wire_m >= _WIRE_M_AT_1_A * np.sqrt(amperes))
    )
    # What counts most is to stay cool, then the shape, then the Q, and last to use little copper.
    w_per_m2 = _COIL_OHM_PER_ROOT_HZ * np.sqrt(hertz) * (amperes / (np.pi * wire_m)) ** 2
    too_hot = np.maximum(w_per_m2 / _MOST_W_PER_M2 - 1, 0)
    lack_of_q = np.maximum(q - _AIR_Q_PER_M_ROOT_HZ * diameter_m * np.sqrt(hertz), 0)
    is_squat = length_m < diameter_m / 2
    copper_m3 = wire_length_m * wire_m**2
    best = first_best([~can_be_wound, too_hot, is_squat, lack_of_q, copper_m3])
    return can_be_wound.any(axis=0), messages.IN_AIR(
        turns=pick(turns, best),
        wire_mm=1e3 * wire_m[best, 0],
        former_mm=1e3 * former_m[best, 0],
        length=pick(length_m, best),
    )

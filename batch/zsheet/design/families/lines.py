"""Transformers of one section of line, for one frequency."""

from collections.abc import Callable, Iterator

import numpy as np

from zsheet.core.arrays import Complexes, Floats, pick, select
from zsheet.design.designer import LINE_INPUTS, Design, Designer, Job, chosen_solution
from zsheet.design.requirements import Requirements
from zsheet.messages import networks as messages
from zsheet.network.model import ladder, line
from zsheet.parts.cables import cables, nearest_cable
from zsheet.rf.lines import (
    along_line,
    distances_to_circle,
    distances_to_extremes,
    quarter_wave_ohm,
    standing_wave_ratio,
    wavelengths_to_turn,
)
from zsheet.rf.lumped import NEGLIGIBLE
from zsheet_schemas import design as inputs

# More than any two impedances differ by, as a logarithm.
_UNUSABLE_CABLE_PENALTY = 100


def design_quarter_wave(wanted: Requirements) -> Iterator[Design]:
    """Yield a quarter wave at the voltage maximum or minimum, where the line shows a resistance."""
    feed = wanted.own_medium()
    load = wanted.zl / feed.z0_ohm
    ratio = standing_wave_ratio(load)
    distances_wl = distances_to_extremes(load)
    root = chosen_solution(wanted, np.array([ratio > 0, ratio > 1 + 1e-12]), distances_wl)
    seen_ohm = feed.z0_ohm * np.where(root == 0, ratio, 1 / ratio)
    section_wl = np.where(np.abs(seen_ohm - wanted.rg) < 1e-9 * wanted.rg, 0.0, 0.25)
    section = line(section_wl, wanted.section_medium(quarter_wave_ohm(wanted.rg, seen_ohm)))
    yield Design(wanted, ladder(section, line(pick(distances_wl, root), feed)))


def design_series_section(wanted: Requirements) -> Iterator[Design]:
    """Yield a section of another line at the generator, and the row's own line to the load."""
    rows = wanted.rows
    own = wanted.own_medium()
    # No length of the load's own line changes it, so that line is meant for the section.
    is_section = (wanted.zl == own.z0_ohm) & (wanted.zg != wanted.zl) & ~rows.has(inputs.SECTION_Z0)
    feed = select(is_section, wanted.section_medium(wanted.rg), own)
    load = wanted.zl / feed.z0_ohm
    target = wanted.zg.conj() / feed.z0_ohm

    def reflection(normalised: Complexes, other_z0: Floats) -> Complexes:
        return np.asarray((normalised - other_z0) / (normalised + other_z0))

    def distances_wl(ohm: Floats) -> Floats:
        other_z0 = ohm / feed.z0_ohm
        return distances_to_circle(load, other_z0, np.abs(reflection(target, other_z0)))

    section_ohm = np.where(is_section, own.z0_ohm, _section_ohm(wanted, load, target, distances_wl))
    other_z0 = section_ohm / feed.z0_ohm
    is_matched = np.abs(load - target) < NEGLIGIBLE * target.real
    to_load_wl = np.where(is_matched, 0, distances_wl(section_ohm))
    ratio = np.sqrt(standing_wave_ratio(load))
    message = messages.SECTION_CANNOT_MATCH(
        ohm=section_ohm, high=feed.z0_ohm * ratio, low=feed.z0_ohm / ratio
    )
    rows.report(np.isnan(to_load_wl[0]), inputs.SECTION_Z0, message)
    seen = along_line(load, to_load_wl)
    section_wl = wavelengths_to_turn(
        np.angle(reflection(seen, other_z0) / reflection(target, other_z0))
    )
    section_wl = np.where(is_matched, 0, section_wl)
    valid = np.array([np.full(len(rows), True), np.abs(to_load_wl[1] - to_load_wl[0]) > 1e-9])
    root = chosen_solution(wanted, valid, to_load_wl + section_wl)
    medium = select(is_section, own, wanted.section_medium(section_ohm))
    section = line(pick(section_wl, root), medium)
    yield Design(wanted, ladder(section, line(pick(to_load_wl, root), feed)))


def _section_ohm(
    wanted: Requirements,
    load: Complexes,
    target: Complexes,
    distances_wl: Callable[[Floats], Floats],
) -> Floats:
    """Return the section's impedance: `section Z0`, or else the line's at a voltage extreme.

    For a resistive load that is RL, as in the twelfth-wave transformer. A section made of cable
    takes the nearest cable that can match.
    """
    feed_ohm = wanted.line.z0_ohm
    ratio = standing_wave_ratio(load) * standing_wave_ratio(target)
    usual_ohm = feed_ohm * ratio ** np.where(np.abs(load) >= np.abs(target), 1, -1)
    wanted_ohm = wanted.rows.get(inputs.SECTION_Z0, usual_ohm)
    cable_ohm = cables().medium.z0_ohm
    # Axes: cable, row.
    has_length = ~np.isnan(distances_wl(cable_ohm[:, np.newaxis])[0])
    can_match = wanted.rows.has(inputs.SECTION_Z0) | has_length
    handicap = _UNUSABLE_CABLE_PENALTY * ~can_match
    nearest_ohm = cable_ohm[nearest_cable(wanted_ohm, wanted.line.is_balanced, handicap)]
    return np.where(wanted.line.sections_are_cable, nearest_ohm, wanted_ohm)


QUARTER_WAVE = Designer(
    "quarter-wave",
    ("λ/4", "cuarto de onda"),
    design_quarter_wave,
    suits=(Job.LOSSLESS_MATCH,),
    uses=(*LINE_INPUTS, inputs.SOLUTION),
    resistive=(inputs.RG,),
    most_solutions=2,
)
SERIES_SECTION = QUARTER_WAVE._replace(
    name="series-section",
    other_names=("twelfth-wave", "twelfth-wave transformer", "series-section transformer", "λ/12"),
    design=design_series_section,
    uses=(*QUARTER_WAVE.uses, inputs.SECTION_Z0),
    resistive=(),
)

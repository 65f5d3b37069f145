"""Matches made of line at one frequency: transformers of one section, and stub tuners."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from zsheet.core.arrays import Complexes, Floats, Mask, pick, select
from zsheet.core.rows import Rows
from zsheet.design.designer import LINE_INPUTS, Design, Designer, Job, chosen_solution
from zsheet.design.requirements import Requirements
from zsheet.network.elements import Kind, LinePiece
from zsheet.network.model import Network, ladder, line, stage
from zsheet.network.topology import Form
from zsheet.parts.cables import cables
from zsheet.rf.lines import (
    along_line,
    distances_to_circle,
    distances_to_extremes,
    distances_to_real_part,
    double_stub_limit,
    double_stub_totals,
    quarter_wave_ohm,
    standing_wave_ratio,
    stub_length,
    wavelengths_to_turn,
)
from zsheet.rf.lumped import NEGLIGIBLE, unless_negligible
from zsheet_schemas import design as inputs

# More than any two impedances differ by, as a logarithm.
_FOR_A_CABLE_THAT_CANNOT = 100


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
    rows.fail(
        np.isnan(to_load_wl[0]),
        inputs.SECTION_Z0,
        "a section of {ohm:4Ω} cannot match this load; on a line of the generator's impedance it "
        "needs over {high:3Ω} or under {low:3Ω}. Give that, or use a stub",
        ohm=section_ohm,
        high=feed.z0_ohm * ratio,
        low=feed.z0_ohm / ratio,
    )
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
    """Return `section Z0`, or else what the load shows at a voltage extreme. Of cable, the nearest.

    For a resistance that is its own value, as in the twelfth-wave transformer.
    """
    feed_ohm = wanted.line.z0_ohm
    ratio = standing_wave_ratio(load) * standing_wave_ratio(target)
    usual_ohm = feed_ohm * ratio ** np.where(np.abs(load) >= np.abs(target), 1, -1)
    wanted_ohm = wanted.rows.get(inputs.SECTION_Z0, usual_ohm)
    catalogue = cables()
    # Axes: cable, row.
    cable_ohm = catalogue.medium.z0_ohm[:, np.newaxis]
    is_offered = catalogue.usual[:, np.newaxis] & (
        catalogue.balanced[:, np.newaxis] == wanted.line.is_balanced
    )
    can_match = wanted.rows.has(inputs.SECTION_Z0) | ~np.isnan(distances_wl(cable_ohm)[0])
    distance = np.abs(np.log(cable_ohm / wanted_ohm)) + _FOR_A_CABLE_THAT_CANNOT * ~can_match
    nearest_ohm = cable_ohm[np.where(is_offered, distance, np.inf).argmin(axis=0), 0]
    return np.where(wanted.line.sections_are_cable, nearest_ohm, wanted_ohm)


class _Tuner:
    """What single and double tuners share, normalised to the line.

    A shunt tuner works in admittance and a series one in impedance; the algebra is the same.
    """

    def __init__(self, wanted: Requirements, form: Form) -> None:
        self.form = form
        self.medium = wanted.own_medium()
        self.is_open = wanted.rows[inputs.STUB_END] == "open"
        self.load = wanted.zl / self.medium.z0_ohm
        self.target = wanted.zg.conj() / self.medium.z0_ohm
        if form is Form.SHUNT:
            self.load = 1 / self.load
            self.target = 1 / self.target

    def length_wl(self, added: Floats) -> Floats:
        """Return the length of the stub that adds an imaginary part."""
        return stub_length(added, self.is_open == (self.form is Form.SHUNT))

    def last_length_wl(self, seen: Complexes) -> Floats:
        """Return the length of the stub at the generator, which finishes the match."""
        return self.length_wl(unless_negligible(self.target.imag - seen.imag, self.target.real))

    def stub(self, length_wl: Floats) -> Network:
        """Return a shorted and an open stub, of which each row has only its own."""
        shorted = LinePiece(Kind.SHORT_STUB, length_wl * ~self.is_open, self.medium)
        opened = LinePiece(Kind.OPEN_STUB, length_wl * self.is_open, self.medium)
        return ladder(stage(self.form, shorted), stage(self.form, opened))

    def line(self, length_wl: Floats) -> Network:
        """Return a length of the row's line."""
        return line(length_wl, self.medium)


def design_single_stub(wanted: Requirements, form: Form) -> Iterator[Design]:
    """Yield a line that brings the load's real part to the target's, and a stub for the rest."""
    tuner = _Tuner(wanted, form)
    distances_wl = distances_to_real_part(tuner.load, tuner.target.real)
    _refuse_out_of_reach(wanted, tuner, np.isnan(distances_wl[0]))
    lengths_wl = tuner.last_length_wl(along_line(tuner.load, distances_wl))
    has_two = np.abs(distances_wl[1] - distances_wl[0]) > 1e-9
    valid = np.array([np.full(len(wanted), True), has_two])
    root = chosen_solution(wanted, valid, distances_wl, lengths_wl)
    network = ladder(tuner.stub(pick(lengths_wl, root)), tuner.line(pick(distances_wl, root)))
    yield Design(wanted, network)


def _refuse_out_of_reach(wanted: Requirements, tuner: _Tuner, out_of_reach: Mask) -> None:
    ratio = standing_wave_ratio(tuner.load)
    z0 = tuner.medium.z0_ohm
    wanted.rows.fail(
        out_of_reach & (ratio < 1 + 1e-6),
        inputs.RG,
        "the load equals the line's {z0:Ω}, so no length of it changes the load; "
        "use a line of {rg:Ω}, or lc",
        z0=z0,
        rg=wanted.rg,
    )
    wanted.rows.fail(
        out_of_reach,
        inputs.RG,
        "on a {z0:Ω} line one stub can match this load only to a generator of {low:4Ω} to "
        "{high:4Ω}, not {zg:Ω}; use a line of the generator's impedance, or lc",
        z0=z0,
        low=z0 / ratio,
        high=z0 * ratio,
        zg=wanted.zg,
    )


def design_double_stub(wanted: Requirements, form: Form) -> Iterator[Design]:
    """Yield two stubs `spacing` apart. The near one is `offset` from the load."""
    rows = wanted.rows
    tuner = _Tuner(wanted, form)
    spacing_wl = rows[inputs.SPACING]
    offset_wl = rows[inputs.OFFSET]
    message = (
        "cannot be a multiple of half a wavelength, where two stubs act as one; use 0.125 or 0.375"
    )
    rows.fail(np.abs(np.sin(2 * np.pi * spacing_wl)) < 1e-6, inputs.SPACING, message)
    is_matched = np.abs(tuner.load - tuner.target) < NEGLIGIBLE * tuner.target.real

    seen = along_line(tuner.load, offset_wl)
    limit = double_stub_limit(tuner.target.real, spacing_wl)
    room = np.where(np.abs(limit - seen.real) < 1e-12 * limit, 0, limit - seen.real)
    _refuse_forbidden(rows, (room < 0) & ~is_matched, seen, limit)
    totals = double_stub_totals(seen.real, room, spacing_wl)
    near_wl = tuner.length_wl(unless_negligible(totals - seen.imag, seen.real))
    far_wl = tuner.last_length_wl(along_line(seen.real + 1j * totals, spacing_wl))
    valid = np.array([np.full(len(rows), True), (room > 0) & ~is_matched])
    root = chosen_solution(wanted, valid, near_wl)

    network = ladder(
        tuner.stub(pick(far_wl, root)),
        tuner.line(spacing_wl),
        tuner.stub(pick(near_wl, root)),
        tuner.line(offset_wl),
    )
    yield Design(wanted, network.with_values(np.where(is_matched, 0, network.values)))


def _refuse_forbidden(rows: Rows, forbidden: Mask, seen: Complexes, limit: Floats) -> None:
    """Fail the rows whose load two stubs cannot match, with the offset at which they could."""
    enters_wl, leaves_wl = rows[inputs.OFFSET] + np.sort(
        distances_to_real_part(seen, limit), axis=0
    )
    rounded_wl = np.ceil(enters_wl * 1000) / 1000
    fields = {
        "spacing": rows[inputs.SPACING],
        "offset": np.where(rounded_wl < leaves_wl, rounded_wl, (enters_wl + leaves_wl) / 2),
    }
    reason = "the load is in the forbidden region of stubs {spacing:g} wavelengths apart; "
    remedy = "an offset of {offset:g} wavelengths, or a little more, brings it within reach"
    rows.fail(forbidden & ~np.isnan(enters_wl), inputs.OFFSET, reason + remedy, **fields)
    remedy = (
        "no offset helps on this line: use one of the generator's impedance, or a smaller spacing"
    )
    rows.fail(forbidden, inputs.SPACING, reason + remedy, **fields)


def _single_stub(name: str, other_names: tuple[str, ...], form: Form) -> Designer:
    return Designer(
        name,
        other_names,
        partial(design_single_stub, form=form),
        suits=(Job.LOSSLESS_MATCH,),
        uses=(*LINE_INPUTS, inputs.SOLUTION, inputs.STUB_END),
        most_solutions=2,
    )


def _double_stub(name: str, other_names: tuple[str, ...], form: Form) -> Designer:
    single = _single_stub(name, other_names, form)
    uses = (*single.uses, inputs.SPACING, inputs.OFFSET)
    return single._replace(design=partial(design_double_stub, form=form), uses=uses)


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
SHUNT_STUB = _single_stub("shunt-stub", ("stub", "single stub"), Form.SHUNT)
SERIES_STUB = _single_stub("series-stub", (), Form.SERIES)
DOUBLE_SHUNT_STUB = _double_stub("double-shunt-stub", ("double stub", "doble stub"), Form.SHUNT)
DOUBLE_SERIES_STUB = _double_stub("double-series-stub", (), Form.SERIES)

"""Tuners of one, two and three stubs."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from zsheet.core.arrays import Complexes, Floats, Mask, pick
from zsheet.core.rows import Rows, set_complex
from zsheet.core.wording import first_that_applies
from zsheet.design.designer import LINE_INPUTS, Design, Designer, Job, chosen_solution
from zsheet.design.requirements import Requirements
from zsheet.messages import networks as messages
from zsheet.network.elements import Kind, LinePiece
from zsheet.network.model import Network, ladder, line, stage
from zsheet.network.topology import Form
from zsheet.rf.lines import (
    along_line,
    distances_to_real_part,
    double_stub_limit,
    double_stub_totals,
    standing_wave_ratio,
    stub_length,
)
from zsheet.rf.lumped import NEGLIGIBLE, unless_negligible
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results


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
        self.is_matched = np.abs(self.load - self.target) < NEGLIGIBLE * self.target.real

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
    # A line of Rg always works for a resistive generator, but not for one with reactance.
    remedy = first_that_applies(
        (wanted.zg.imag == 0, messages.USE_LINE_OR_LC(rg=wanted.rg)), (True, messages.USE_LC)
    )
    message = messages.LOAD_EQUALS_LINE(z0=z0, remedy=remedy)
    wanted.rows.report(out_of_reach & (ratio < 1 + 1e-6), inputs.RG, message)
    message = messages.STUB_OUT_OF_REACH(
        z0=z0, low=z0 / ratio, high=z0 * ratio, zg=wanted.zg, remedy=remedy
    )
    wanted.rows.report(out_of_reach, inputs.RG, message)


def design_double_stub(wanted: Requirements, form: Form) -> Iterator[Design]:
    """Yield two stubs `spacing` apart. The near one is `offset` from the load."""
    rows = wanted.rows
    tuner = _Tuner(wanted, form)
    limit = _limit_of_two(rows, tuner)
    seen = along_line(tuner.load, rows[inputs.OFFSET])
    rows.set(results.FORBIDDEN_ABOVE, limit, where=rows.alive)
    set_complex(rows.surviving(), results.NEAR_STUB, seen[rows.alive])
    _refuse_forbidden(wanted, (_room(limit, seen) < 0) & ~tuner.is_matched, seen, limit)
    network = ladder(_two_stubs(wanted, tuner, seen, limit), tuner.line(rows[inputs.OFFSET]))
    yield Design(wanted, network.with_values(np.where(tuner.is_matched, 0, network.values)))


def design_triple_stub(wanted: Requirements) -> Iterator[Design]:
    """Yield three shunt stubs. The nearest the load keeps it out of the others' forbidden region.

    Where the load is out of that already, this stub adds nothing. Elsewhere it adds the least
    that halves the limit at the next.
    """
    rows = wanted.rows
    tuner = _Tuner(wanted, Form.SHUNT)
    spacing_wl = rows[inputs.SPACING]
    limit = _limit_of_two(rows, tuner)
    seen = along_line(tuner.load, rows[inputs.OFFSET])
    is_idle = _room(limit, along_line(seen, spacing_wl)) > 0
    room = double_stub_limit(limit / 2, spacing_wl) - seen.real
    choices = double_stub_totals(seen.real, room, spacing_wl) - seen.imag
    added = np.where(is_idle, 0, pick(choices, np.abs(choices).argmin(axis=0)))
    # A shorted stub adds nothing at a quarter wave, and an open one at no length.
    first_wl = np.where(is_idle & ~tuner.is_open, 0.25, tuner.length_wl(added))
    message = messages.THIRD_STUB_IDLE(offset=rows[inputs.OFFSET] + spacing_wl)
    rows.report(is_idle & ~tuner.is_matched, None, message)
    network = ladder(
        _two_stubs(wanted, tuner, along_line(seen + 1j * added, spacing_wl), limit),
        tuner.line(spacing_wl),
        tuner.stub(first_wl),
        tuner.line(rows[inputs.OFFSET]),
    )
    yield Design(wanted, network.with_values(np.where(tuner.is_matched, 0, network.values)))


def _limit_of_two(rows: Rows, tuner: _Tuner) -> Floats:
    """Return the largest real part that two stubs can match. Rows where they act as one fail."""
    spacing_wl = rows[inputs.SPACING]
    act_as_one = np.abs(np.sin(2 * np.pi * spacing_wl)) < 1e-6
    rows.report(act_as_one, inputs.SPACING, messages.STUBS_HALF_WAVE_APART)
    return double_stub_limit(tuner.target.real, spacing_wl)


def _room(limit: Floats, seen: Complexes) -> Floats:
    """Return how far the real part is below the limit: negative in the forbidden region."""
    return np.where(np.abs(limit - seen.real) < 1e-12 * limit, 0, limit - seen.real)


def _two_stubs(wanted: Requirements, tuner: _Tuner, seen: Complexes, limit: Floats) -> Network:
    """Return the two stubs, and the line between, that match what is `seen` at the nearer."""
    spacing_wl = wanted.rows[inputs.SPACING]
    room = _room(limit, seen)
    totals = double_stub_totals(seen.real, room, spacing_wl)
    near_wl = tuner.length_wl(unless_negligible(totals - seen.imag, seen.real))
    far_wl = tuner.last_length_wl(along_line(seen.real + 1j * totals, spacing_wl))
    valid = np.array([np.full(len(wanted), True), (room > 0) & ~tuner.is_matched])
    root = chosen_solution(wanted, valid, near_wl)
    far, near = (tuner.stub(pick(each, root)) for each in (far_wl, near_wl))
    return ladder(far, tuner.line(spacing_wl), near)


def _refuse_forbidden(
    wanted: Requirements, forbidden: Mask, seen: Complexes, limit: Floats
) -> None:
    """Fail the rows whose load two stubs cannot match, with the offset at which they could."""
    rows = wanted.rows
    enters_wl, leaves_wl = rows[inputs.OFFSET] + np.sort(
        distances_to_real_part(seen, limit), axis=0
    )
    rounded_wl = np.ceil(enters_wl * 1000) / 1000
    offset_wl = np.where(rounded_wl < leaves_wl, rounded_wl, (enters_wl + leaves_wl) / 2)
    remedy = first_that_applies(
        (~np.isnan(enters_wl), messages.USE_OFFSET(offset=offset_wl)),
        (wanted.zg.imag == 0, messages.CHANGE_SPACING_OR_LINE(rg=wanted.rg)),
        (True, messages.CHANGE_SPACING),
    )
    message = messages.FORBIDDEN_REGION(spacing=rows[inputs.SPACING], remedy=remedy)
    rows.report(forbidden & ~np.isnan(enters_wl), inputs.OFFSET, message)
    rows.report(forbidden, inputs.SPACING, message)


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


SHUNT_STUB = _single_stub("shunt-stub", ("stub", "single stub"), Form.SHUNT)
SERIES_STUB = _single_stub("series-stub", (), Form.SERIES)
DOUBLE_SHUNT_STUB = _double_stub("double-shunt-stub", ("double stub", "doble stub"), Form.SHUNT)
DOUBLE_SERIES_STUB = _double_stub("double-series-stub", (), Form.SERIES)
TRIPLE_SHUNT_STUB = DOUBLE_SHUNT_STUB._replace(
    name="triple-shunt-stub", other_names=("triple stub", "three stubs"), design=design_triple_stub
)

"""Flat and equal-ripple matches between resistances: LC ladders and stepped quarter waves.

Both have the response of `rf/wideband.py`, where K, x and u are defined. A high-pass ladder is a
low-pass one in 1/f.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from zsheet import limits
from zsheet.core.arrays import Floats, PerRow, Texts
from zsheet.core.formatting import format_rows
from zsheet.core.rows import Rows
from zsheet.design.designer import BOTH_ENDS, LC_INPUTS, LINE_INPUTS, Design, Designer, Job
from zsheet.design.requirements import (
    MATCH_RETURN_LOSS_DB,
    Requirements,
    asked_return_loss_db,
    match_return_loss_db,
)
from zsheet.messages import networks as messages
from zsheet.network.analysis import respond
from zsheet.network.bench import Bench
from zsheet.network.elements import Kind, Part
from zsheet.network.model import Network, ladder, line, series, shunt
from zsheet.rf import wideband as formulas
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results

# Where nobody asked for a figure, half the allowed reflection is left for real parts.
_MARGIN_DB = 6.0
_SECTIONS_WITHOUT_A_BAND = 2


@dataclass(frozen=True)
class _Plan(PerRow):
    """The response that each row is to have."""

    wanted: Requirements
    sections: Floats
    most_sections: int
    # The frequency that the prototype is scaled to.
    centre_hz: Floats
    # It ripples equally for |x| ≤ u, and is flat for u = 0.
    u: Floats
    # The largest |x| in the row's band; NaN where it has none.
    edge: Floats

    @property
    def order(self) -> int:
        """The number of sections, of rows that agree in it."""
        return int(self.sections[0])

    @property
    def k0(self) -> Floats:
        """The mismatch of a direct connection."""
        return _direct_k(self.wanted)

    @property
    def accuracy(self) -> float:
        """How far rounding may take the reflection from the plan."""
        return 1e-6 if self.order <= 8 else 1e-4

    def check_points(self) -> Floats:
        """Return values of x across the band, and beyond it as far as direct current at x = 1."""
        in_band = np.cos(np.linspace(0, np.pi, 21))[:, np.newaxis] * self.u
        beyond = np.linspace(-0.99, 0.99, 34)[:, np.newaxis] * np.ones(len(self.wanted))
        return np.concatenate([in_band, beyond])

    def require_response(self, network: Network, x: Floats, frequency_ratio: Floats) -> None:
        """Fail the rows whose response strays from the plan at x. `frequency_ratio` is f/centre."""
        wanted = self.wanted
        planned = formulas.reflection_from_k(formulas.k_at(self.sections, self.k0, self.u, x))
        found = respond(
            network, Bench(wanted.rg, wanted.rl, self.centre_hz), frequency_ratio
        ).reflected
        error = np.abs(np.sqrt(found) - planned).max(axis=0)
        message = messages.SECTIONS_INACCURATE(count=self.order)
        # The margin covers what lies between the points that were tried.
        wanted.rows.report(~(error <= self.accuracy / 2), inputs.SECTIONS, message)

    def design(self, network: Network) -> Design:
        """Return a network's design. Its ripple is at the band's edge, or at u if that is wider."""
        rows = self.wanted.rows
        u = self.u if self.order else np.zeros(len(rows))
        ripple = formulas.k_at(self.sections, self.k0, u, np.fmax(u, self.edge))
        rows.set(results.SECTIONS_USED, self.sections)
        has_ripple = (u > 0) | ~np.isnan(self.edge)
        rows.set(results.IDEAL_RIPPLE, formulas.loss_db_from_k(ripple), where=has_ripple)
        # Every design is allowed 1e-6 besides.
        allowed = formulas.reflection_from_k(ripple) + self.accuracy - 1e-6
        can_add_section = self.sections < self.most_sections
        return Design(
            self.wanted, network, allowed_reflection=allowed, can_add_section=can_add_section
        )


def _direct_k(wanted: Requirements) -> Floats:
    return formulas.k_of_direct_connection(wanted.rg, wanted.rl)


def _allowed_k(rows: Rows) -> Floats:
    """Return the K to design for: the stricter of `ripple` and `min return loss`, if any."""
    by_ripple_db = formulas.return_loss_db_of_ripple(rows[inputs.RIPPLE])
    asked_db = np.fmax(asked_return_loss_db(rows), by_ripple_db)
    usual_db = MATCH_RETURN_LOSS_DB + _MARGIN_DB
    return formulas.k_from_return_loss(np.nan_to_num(asked_db, nan=usual_db))


def _count_sections(wanted: Requirements, edge: Floats, equal_ripple: bool, most: int) -> Floats:
    """Return the typed `sections`, or else the fewest that hold the band |x| ≤ edge."""
    rows = wanted.rows
    k0 = _direct_k(wanted)
    message = messages.TOO_MANY_SECTIONS(most=most, network=wanted.network_name)
    rows.report(rows[inputs.SECTIONS] > most, inputs.SECTIONS, message)
    is_blank = ~rows.has(inputs.SECTIONS)

    edge = np.minimum(edge, 1 - 1e-15)
    needed = formulas.order_for(k0, _allowed_k(rows), edge, equal_ripple)
    best_db = formulas.return_loss_from_k(formulas.k_at(most, k0, edge * equal_ripple, edge))
    misses_match = best_db < match_return_loss_db(rows) - 1e-9
    misses_ripple = (needed > most) & rows.has(inputs.RIPPLE)
    message = messages.BAND_TOO_WIDE(
        needed=np.fmin(needed, 1000), most=most, best_db=np.floor(best_db * 10) / 10
    )
    rows.report(is_blank & (misses_match | misses_ripple), inputs.F_HIGH, message)

    is_unguided = is_blank & np.isnan(edge)
    message = messages.SECTIONS_CHOSEN(count=_SECTIONS_WITHOUT_A_BAND)
    rows.report(is_unguided & (k0 > 0), None, message)
    usual = np.where(is_unguided, _SECTIONS_WITHOUT_A_BAND, np.minimum(needed, most))
    is_matched = k0 < 1e-9
    sections = np.where(is_matched, 0, rows.get(inputs.SECTIONS, usual))
    message = messages.DIRECT_CONNECTION_SUFFICES(remedy=messages.FILL_IN_SECTIONS)
    rows.report((sections == 0) & ~is_matched, None, message)
    return sections


def _exponent(rows: Rows) -> Floats:
    """Return p of a ladder's x = 1 - (f/centre)^p."""
    return np.where(rows[inputs.RESPONSE] == "lowpass", 2.0, -2.0)


def _ladder_centre_hz(rows: Rows, low_hz: Floats, high_hz: Floats) -> Floats:
    """Return the frequency that puts the edges at opposite x: if low-pass, their RMS."""
    exponent = _exponent(rows)
    return np.asarray(((low_hz**exponent + high_hz**exponent) / 2) ** (1 / exponent))


def _ladder_edge(rows: Rows, centre_hz: Floats) -> Floats:
    """Return the largest |x| in each row's band."""
    x = [1 - (rows[edge] / centre_hz) ** _exponent(rows) for edge in inputs.BAND]
    return np.asarray(np.abs(x).max(axis=0))


def design_butterworth(wanted: Requirements) -> Iterator[Design]:
    """Yield maximally flat LC ladders."""
    rows = wanted.rows
    band_centre_hz = _ladder_centre_hz(rows, rows[inputs.F_LOW], rows[inputs.F_HIGH])
    centre_hz = rows.get(inputs.FREQUENCY, band_centre_hz)
    edge = _ladder_edge(rows, centre_hz)
    rows.report(edge >= 1, inputs.FREQUENCY, messages.FREQUENCY_OFF_CENTRE)
    most = limits.LADDER_SECTIONS
    sections = _count_sections(wanted, edge, False, most)
    at_centre = replace(wanted, design_hz=centre_hz)
    return _ladders(_Plan(at_centre, sections, most, centre_hz, np.zeros(len(rows)), edge))


def design_chebyshev(wanted: Requirements) -> Iterator[Design]:
    """Yield equal-ripple LC ladders."""
    rows = wanted.rows
    rows.report(~wanted.has_band, inputs.F_LOW, messages.CHEBYSHEV_NEEDS_BAND)
    low_hz = rows[inputs.F_LOW]
    high_hz = rows[inputs.F_HIGH]
    edge = _ladder_edge(rows, _ladder_centre_hz(rows, low_hz, high_hz))
    most = limits.LADDER_SECTIONS
    sections = _count_sections(wanted, edge, True, most)

    # A whole number of sections leaves something to spare: bandwidth where the ripple was asked
    # for, else ripple.
    asks_ripple = rows.has(inputs.RIPPLE, inputs.MIN_RETURN_LOSS, inputs.MAX_VSWR)
    widens = asks_ripple & ~rows.has(inputs.SECTIONS) & (sections > 0)
    rows.report(rows.typed(inputs.ANCHOR) & ~widens, inputs.ANCHOR, messages.ANCHOR_UNUSED)
    u = np.where(
        widens, formulas.band_edge_for(sections, _direct_k(wanted), _allowed_k(rows)), edge
    )
    band_ratio = np.sqrt((1 + u) / (1 - u))
    anchor = rows[inputs.ANCHOR]
    new_low_hz = np.select(
        [anchor == "low", anchor == "high"],
        [low_hz, high_hz / band_ratio],
        default=(low_hz + high_hz) / (1 + band_ratio),
    )
    centre_hz = _ladder_centre_hz(rows, new_low_hz, new_low_hz * band_ratio)
    return _ladders(_Plan(wanted, sections, most, centre_hz, u, _ladder_edge(rows, centre_hz)))


def _ladders(plans: _Plan) -> Iterator[Design]:
    wanted = plans.wanted
    for index in wanted.split(plans.sections, wanted.rows[inputs.RESPONSE], wanted.rl > wanted.rg):
        plan = plans.where(index)
        yield plan.design(_ladder(plan) if plan.order else ladder())


def _ladder(plan: _Plan) -> Network:
    """Return the prototype, scaled to the lower resistance and to the centre frequency."""
    wanted = plan.wanted
    is_lowpass = wanted.rows.first(inputs.RESPONSE) == "lowpass"
    lower_ohm = np.minimum(wanted.rg, wanted.rl)
    omega = 2 * np.pi * plan.centre_hz
    stages = []
    for number, normalised in enumerate(formulas.darlington_ladder(plan.order, plan.k0, plan.u)):
        in_shunt = number % 2 == 1
        # A susceptance in shunt, or a reactance in series.
        size = normalised / lower_ohm if in_shunt else normalised * lower_ohm
        kind = Kind.C if in_shunt == is_lowpass else Kind.L
        part = Part(kind, size / omega if is_lowpass else 1 / (size * omega))
        stages.append(shunt(part) if in_shunt else series(part))
    if not wanted.rl[0] > wanted.rg[0]:
        stages.reverse()
    network = ladder(*stages)
    x = plan.check_points()
    plan.require_response(network, x, (1 - x) ** (1 / _exponent(wanted.rows)))
    _write_polynomials(plan, is_lowpass)
    return network


def _write_polynomials(plan: _Plan, is_lowpass: bool) -> None:
    rows = plan.wanted.rows
    f, e = formulas.ladder_polynomials(plan.order, plan.k0, plan.u)
    if not is_lowpass:
        # With 1/s for s, the coefficients change ends.
        constant = e[-1]
        f = f[::-1] / constant
        e = e[::-1] / constant
    rows.set(results.RHO_NUMERATOR, _polynomial_text(f, power_step=2, is_monic=is_lowpass))
    rows.set(results.RHO_DENOMINATOR, _polynomial_text(e, power_step=1, is_monic=True))
    rows.set(results.PROTOTYPE_HZ, plan.centre_hz)


def _polynomial_text(coefficients: Floats, power_step: int, is_monic: bool) -> Texts:
    """Return texts such as `s^4 + 2 s^2 + 1`, from positive coefficients, the highest first."""
    powers = range(power_step * (len(coefficients) - 1), -1, -power_step)
    fields = {f"c{power}": each for power, each in zip(powers, coefficients, strict=True)}
    terms = [f"{{c{power}:.7g}}" + {0: "", 1: " s"}.get(power, f" s^{power}") for power in powers]
    if is_monic:
        terms[0] = f"s^{powers[0]}"
    return format_rows(" + ".join(terms), coefficients.shape[1], fields)


def design_transformer(wanted: Requirements, equal_ripple: bool) -> Iterator[Design]:
    """Yield binomial or Chebyshev transformers of quarter-wave sections, by exact synthesis."""
    plans = _plan_transformers(wanted, equal_ripple)
    for index in wanted.split(plans.sections):
        plan = plans.where(index)
        yield plan.design(_transformer(plan) if plan.order else ladder())


def _plan_transformers(wanted: Requirements, equal_ripple: bool) -> _Plan:
    rows = wanted.rows
    low_hz = rows[inputs.F_LOW]
    high_hz = rows[inputs.F_HIGH]
    centre_hz = rows.get(inputs.FREQUENCY, (low_hz + high_hz) / 2)
    half_width = np.maximum(high_hz - centre_hz, centre_hz - low_hz) / centre_hz
    rows.report(half_width >= 1, inputs.FREQUENCY, messages.BAND_REACHES_HALF_WAVE)
    edge = np.sin(np.pi / 2 * half_width)
    most = limits.TRANSFORMER_SECTIONS
    sections = _count_sections(wanted, edge, equal_ripple, most)

    u = np.zeros(len(rows))
    if equal_ripple:
        k0 = _direct_k(wanted)
        ripple = _allowed_k(rows)
        # With no band, the ripple sets the width, and a direct connection may be within it.
        u = np.where(np.isnan(edge), formulas.band_edge_for(sections, k0, ripple), edge)
        is_direct = np.isnan(edge) & (k0 <= ripple) & (sections > 0)
        message = messages.DIRECT_CONNECTION_SUFFICES(remedy=messages.ASK_MORE_OR_GIVE_BAND)
        rows.report(is_direct, None, message)
        sections = np.where(is_direct, 0, sections)
    return _Plan(replace(wanted, design_hz=centre_hz), sections, most, centre_hz, u, edge)


def _transformer(plan: _Plan) -> Network:
    wanted = plan.wanted
    rising = formulas.stepped_impedances(plan.order, plan.k0, plan.u)
    impedances_ohm = wanted.rg * np.where(wanted.rl > wanted.rg, rising, 1 / rising)
    quarter_wl = np.full(len(wanted), 0.25)
    network = ladder(*(line(quarter_wl, wanted.section_medium(z0)) for z0 in impedances_ohm))
    x = plan.check_points()
    plan.require_response(network, x, np.arccos(x) * 2 / np.pi)
    return network


BUTTERWORTH = Designer(
    "butterworth",
    (),
    design_butterworth,
    suits=(Job.LOSSLESS_MATCH,),
    uses=(*LC_INPUTS, inputs.SECTIONS, inputs.RESPONSE),
    resistive=BOTH_ENDS,
    needs_frequency=True,
    is_flat=True,
)
CHEBYSHEV = BUTTERWORTH._replace(
    name="chebyshev",
    other_names=("chebychev", "tchebyshev", "tchebycheff"),
    design=design_chebyshev,
    uses=(*BUTTERWORTH.uses, inputs.ANCHOR),
)
BINOMIAL_TRANSFORMER = Designer(
    "quarter-wave-binomial",
    (),
    partial(design_transformer, equal_ripple=False),
    suits=(Job.LOSSLESS_MATCH,),
    uses=(*LINE_INPUTS, inputs.SECTIONS),
    resistive=BOTH_ENDS,
)
CHEBYSHEV_TRANSFORMER = BINOMIAL_TRANSFORMER._replace(
    name="quarter-wave-chebyshev", design=partial(design_transformer, equal_ripple=True)
)

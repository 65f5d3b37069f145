"""Matches of a few reactances at one frequency: the L section, the Pi, the T and the Pi-L."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from zsheet.core.arrays import Complexes, Floats, pick
from zsheet.core.formatting import round_up
from zsheet.design.designer import LC_INPUTS, Design, Designer, Job, chosen_solution
from zsheet.design.requirements import Requirements
from zsheet.messages import networks as messages
from zsheet.network.model import ladder, series_reactance, shunt_susceptance
from zsheet.rf.lumped import l_section, least_q, tee_section
from zsheet_schemas import design as inputs

# Of an L section's four roots, the last two have their shunt at the generator.
_SHUNT_IS_FIRST = np.array([False, False, True, True])


def design_l_section(wanted: Requirements) -> Iterator[Design]:
    """Yield two reactances between any generator and load."""
    x_first, b_last = l_section(wanted.zg, 1 / wanted.zl)
    b_first, x_last = l_section(1 / wanted.zg, wanted.zl)
    # Axes: root, row.
    x = np.concatenate([x_first, x_last])
    b = np.concatenate([b_last, b_first])

    part_count = (x != 0).astype(int) + (b != 0)
    valid = ~np.isnan(x)
    for earlier, later in combinations(range(4), 2):
        # Equal roots are one solution, and so are the two arrangements of a lone element.
        same_x = np.isclose(x[later], x[earlier], 1e-6, 0)
        same_b = np.isclose(b[later], b[earlier], 1e-6, 0)
        same_form = (_SHUNT_IS_FIRST[later] == _SHUNT_IS_FIRST[earlier]) | (part_count[later] < 2)
        valid[later] &= ~(same_x & same_b & same_form)
    is_lowpass = (x >= 0) & (b >= 0)
    is_highpass = (x <= 0) & (b <= 0)
    root = chosen_solution(
        wanted, valid, part_count, np.select([is_lowpass, is_highpass], [0, 1], 2)
    )

    siemens = pick(b, root)
    network = ladder(
        shunt_susceptance(siemens * _SHUNT_IS_FIRST[root], wanted.omega),
        series_reactance(pick(x, root), wanted.omega),
        shunt_susceptance(siemens * ~_SHUNT_IS_FIRST[root], wanted.omega),
    )
    yield Design(wanted, network)


def design_lc_tee(wanted: Requirements) -> Iterator[Design]:
    """Yield a T of reactances with the Q that each row asks for."""
    near_ohm, siemens, far_ohm = _arms(wanted, np.array([wanted.zg, wanted.zl]))
    network = ladder(
        series_reactance(near_ohm, wanted.omega),
        shunt_susceptance(siemens, wanted.omega),
        series_reactance(far_ohm, wanted.omega),
    )
    yield Design(wanted, network)


def design_lc_pi(wanted: Requirements) -> Iterator[Design]:
    """Yield a Pi of reactances: the T's dual, by the same steps in admittances."""
    near_siemens, ohm, far_siemens = _arms(wanted, np.array([wanted.zg, wanted.zl]) ** -1)
    network = ladder(
        shunt_susceptance(near_siemens, wanted.omega),
        series_reactance(ohm, wanted.omega),
        shunt_susceptance(far_siemens, wanted.omega),
    )
    yield Design(wanted, network)


def design_pi_l(wanted: Requirements) -> Iterator[Design]:
    """Yield a Pi at the end of the higher resistance, and an L section at the other.

    They meet at the geometric mean of the resistances, where their shunt arms are one.
    """
    steps_down = wanted.rg >= wanted.rl
    high = np.where(steps_down, wanted.zg, wanted.zl)
    low = np.where(steps_down, wanted.zl, wanted.zg)
    middle_ohm = np.sqrt(low.real / (1 / high).real)
    outer_siemens, pi_ohm, inner_siemens = _arms(wanted, np.array([high, middle_ohm]) ** -1)
    is_highpass = wanted.rows[inputs.RESPONSE] != "lowpass"
    l_ohm, l_siemens = (pick(each, 1 * is_highpass) for each in l_section(low, 1 / middle_ohm + 0j))
    network = ladder(
        shunt_susceptance(outer_siemens * steps_down, wanted.omega),
        series_reactance(np.where(steps_down, pi_ohm, l_ohm), wanted.omega),
        shunt_susceptance(inner_siemens + l_siemens, wanted.omega),
        series_reactance(np.where(steps_down, l_ohm, pi_ohm), wanted.omega),
        shunt_susceptance(outer_siemens * ~steps_down, wanted.omega),
    )
    yield Design(wanted, network)


def _arms(wanted: Requirements, ends: Complexes) -> tuple[Floats, Floats, Floats]:
    """Return the three arms between two impedances or admittances. A row of too low a Q fails."""
    rows = wanted.rows
    q = wanted.q
    least = least_q(ends)
    shown = round_up(least)
    rows.report(np.isnan(q), inputs.Q, messages.Q_BLANK(network=wanted.network_name, least=shown))
    rows.report(q < least * (1 - 1e-6), inputs.Q, messages.Q_TOO_LOW(least=shown, q=q))
    q = np.where(q < least * (1 + 1e-6), least, q)
    return tee_section(ends, q, rows[inputs.RESPONSE] == "lowpass")


L_SECTION = Designer(
    "lc",
    ("l match", "l section"),
    design_l_section,
    suits=(Job.LOSSLESS_MATCH,),
    uses=(*LC_INPUTS, inputs.SOLUTION),
    needs_frequency=True,
    gives_reactances=True,
    most_solutions=4,
    takes_any_parts=True,
)
LC_PI = Designer(
    "lc-pi",
    ("pi match",),
    design_lc_pi,
    suits=(Job.LOSSLESS_MATCH,),
    uses=(*LC_INPUTS, inputs.Q, inputs.RESPONSE),
    needs_frequency=True,
    gives_reactances=True,
)
LC_TEE = LC_PI._replace(name="lc-t", other_names=("t match", "lc tee"), design=design_lc_tee)
PI_L = LC_PI._replace(name="pi-l", other_names=("pi-l match", "pi-l network"), design=design_pi_l)

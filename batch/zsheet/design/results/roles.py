"""A pad's resistors by their role: in series, in shunt, or across a bridged T."""

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce

import numpy as np

from zsheet.core.arrays import Floats, Mask, Texts, map_distinct
from zsheet.core.rows import Rows
from zsheet.design.builds import Build
from zsheet.network.model import Network
from zsheet.network.topology import Branch, Form, Joined
from zsheet_schemas import design_results as results
from zsheet_schemas.design_results import Role

# The role of each arm of a stage. None is for the return half of a balanced arm.
_ROLES_OF_ARMS: dict[Form, tuple[Role | None, ...]] = {
    Form.SERIES: (results.SERIES_ROLE, None),
    Form.SHUNT: (results.SHUNT_ROLE,),
    Form.BRIDGED_T: (
        results.SERIES_ROLE, results.BRIDGE_ROLE, results.SHUNT_ROLE, results.SERIES_ROLE
    ),
    Form.LATTICE: (results.SERIES_ROLE, None, results.SHUNT_ROLE, None),
}  # fmt: skip


def write_roles(build: Build) -> None:
    """Write the resistors of a fixed pad by role: as text, and as a number where one is true."""
    built = build.physical
    if not build.batch.ideal.is_resistive or built.positions > 1:
        return
    rows = build.batch.rows
    ideal = build.batch.ideal
    ideal_arms = _arms_by_role(ideal)
    for role, arms in _arms_by_role(built).items():
        if build.batch.is_cascade:
            # A number, or an `in` and an `out`, would be taken for a pad of one section.
            rows.set(role.parts, reduce(_in_a_list, (_arm_text(built, arm) for arm in arms)))
            continue
        _write_numbers(rows, role.built, [_single_ohm(built, arm) for arm in arms])
        _write_numbers(rows, role.ideal, [_single_ohm(ideal, arm) for arm in ideal_arms[role]])
        rows.set(role.parts, _as_one_text([_arm_text(built, arm) for arm in arms]))


def _arms_by_role(network: Network) -> dict[Role, list[Branch]]:
    """Return the arms of each role, from the generator to the load."""
    arms = defaultdict(list)
    for stage in network.stages:
        for arm, role in zip(stage.arms, _ROLES_OF_ARMS[stage.form], strict=False):
            if role is not None:
                arms[role].append(arm)
    return arms


def _single_ohm(network: Network, arm: Branch) -> Floats:
    """Return an arm's resistance, or NaN if it is not one resistor."""
    if isinstance(arm, Joined):
        return np.full(len(network.values[0]), np.nan)
    return network.values[arm]


def _write_numbers(rows: Rows, columns: results.RoleColumns, ohms: Sequence[Floats]) -> None:
    are_equal = np.isclose(ohms, ohms[0], rtol=1e-9, atol=0).all(axis=0)
    rows.set(columns.every, np.where(are_equal, ohms[0], np.nan))
    if len(ohms) == len(columns.ends):
        for column, ohm in zip(columns.ends, ohms, strict=True):
            rows.set(column, ohm)


def _arm_text(network: Network, arm: Branch, is_inner: bool = False) -> Texts:
    """Return an arm in ohms: `150`, `75 ∥ 330` or `221 + 20`."""
    if not isinstance(arm, Joined):
        return map_distinct(_plain_ohms, network.values[arm])
    first, *others = (_arm_text(network, each, is_inner=True) for each in arm.branches)
    text = first
    for other in others:
        text = text + (" ∥ " if arm.parallel else " + ") + other
    return np.asarray("(" + text + ")") if is_inner else text


def _plain_ohms(ohm: float) -> str:
    """Return a resistance with up to five digits, and with neither prefix nor exponent."""
    return np.format_float_positional(ohm, precision=5, fractional=False, trim="-")


def _in_a_list(listed: Texts, text: Texts) -> Texts:
    return np.asarray(listed + ", " + text)


def _as_one_text(texts: Sequence[Texts]) -> Texts:
    """Return the one text of equal arms, or else all of them: `86.6 (in), 63.4 (out)`."""
    first, *others = texts
    if not others:
        return first
    listed = reduce(_in_a_list, others, first + " (in)")
    are_equal: Mask = np.all([other == first for other in others], axis=0)
    return np.where(are_equal, first, listed + " (out)")

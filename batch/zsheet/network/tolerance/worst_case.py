"""The worst case: what a built network can do with its parts anywhere within their tolerance.

Ideal resistors are at their worst in a few corners, so their figures are exact. For any other
network, `corner_search` finds the highest loss and reflection, and `least_loss` the least loss.
"""

from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from zsheet.core.arrays import Floats, Mask, row_slices
from zsheet.network.analysis import Circuit, Response, respond_by_position, response_of, to_loss_db
from zsheet.network.bench import Bench
from zsheet.network.elements import Part
from zsheet.network.goal import Case, Goal
from zsheet.network.input_change import InputLimit
from zsheet.network.model import Network
from zsheet.network.specification import Specification
from zsheet.network.tolerance.corner_search import reactive_worst
from zsheet.network.tolerance.least_loss import least_power_ratio
from zsheet.network.tolerance.variation import all_corners, varied
from zsheet.network.topology import Form, Stage, leaves, rewire

USUAL_TOLERANCES_PCT = np.array([0.1, 0.25, 0.5, 1, 2, 5, 10])
_MOST_ROLES = 10
_USUAL_CORNERS = 16


@dataclass(frozen=True)
class WorstCase:
    """Each row's extremes, over its tolerance and its band."""

    least_loss_db: Floats
    # Infinite where a bridge could balance.
    most_loss_db: Floats
    # These three are over every position of a switch. The last is NaN where there is none.
    return_loss_db: Floats
    meets_spec: Mask
    step_error_db: Floats


def find_worst_case(built: Network, ideal: Network | None, goal: Goal) -> WorstCase:
    """Return the worst case. `ideal` is the exact design that `built` stands for, if it has one."""
    return reduce(_worse_of, (_worst_in(built, ideal, case) for case in goal.cases))


def _worse_of(one: WorstCase, other: WorstCase) -> WorstCase:
    return WorstCase(
        np.minimum(one.least_loss_db, other.least_loss_db),
        np.maximum(one.most_loss_db, other.most_loss_db),
        np.minimum(one.return_loss_db, other.return_loss_db),
        one.meets_spec & other.meets_spec,
        np.maximum(one.step_error_db, other.step_error_db),
    )


def _worst_in(built: Network, ideal: Network | None, case: Case) -> WorstCase:
    worst = _case_of_response(built, ideal, case.bench, case.limit)
    limit = case.limit.input_limit
    if limit is None:
        return worst
    holds_input = ~(worst_input_change(built, case.bench, limit) > limit.most)
    return replace(worst, meets_spec=worst.meets_spec & holds_input)


def worst_input_change(built: Network, bench: Bench, limit: InputLimit) -> Floats:
    """Return the largest Δ1 in the corners of the parts' tolerance.

    With a load that is a resistance, a short or an open, that is a resistive network's worst.
    """
    if not built.parts:
        return limit.largest(built, bench)
    if built.is_resistive:
        corners = _resistive_corners(built)
    else:
        # Beyond so many, parts move in groups.
        count = min(len(built.parts), _MOST_ROLES)
        corners = varied(built, all_corners(count)[np.arange(len(built.parts)) % count])
    return np.asarray(limit.largest(corners, bench).max(axis=0))


def tolerance_needed_pct(built: Network, goal: Goal, may_hold: Mask) -> Floats:
    """Return the loosest usual tolerance at which the worst case holds; NaN if there is none.

    `may_hold` is where the nominal values do. The rest is bisection, as a tighter part is no worse.
    """
    # For each row, how many of the tolerances are known to hold, and the most that could.
    low = np.zeros(len(goal), np.intp)
    high = np.where(may_hold, len(USUAL_TOLERANCES_PCT), 0)
    while len(rows := np.flatnonzero(low < high)):
        middle = (low[rows] + high[rows]) // 2
        tried = _with_tolerance(built.where(rows), USUAL_TOLERANCES_PCT[middle])
        holds = holds_over_tolerance(tried, goal.where(rows))
        low[rows[holds]] = middle[holds] + 1
        high[rows[~holds]] = middle[~holds]
    return np.where(low > 0, USUAL_TOLERANCES_PCT[low - 1], np.nan)


def _with_tolerance(network: Network, tolerance_pct: Floats) -> Network:
    return network.with_elements(
        replace(each, tolerance_pct=tolerance_pct) if isinstance(each, Part) else each
        for each in network.elements
    )


def holds_over_tolerance(built: Network, goal: Goal) -> Mask:
    """Return where the worst case holds the specification."""

    def holds(case: Case) -> Mask:
        is_match = built.depends_on_frequency and np.isnan(case.limit.loss_db).all()
        if is_match and case.limit.input_limit is None:
            # Its least loss is slow to find, and is not judged.
            return case.limit.holds(reactive_worst(built, case.bench))
        return _worst_in(built, None, case).meets_spec

    return np.asarray(reduce(np.logical_and, map(holds, goal.cases)))


def _case_of_response(
    built: Network, ideal: Network | None, bench: Bench, specification: Specification
) -> WorstCase:
    if built.depends_on_frequency or np.iscomplexobj(bench.zl):
        return _reactive_case(built, ideal, bench, specification)
    # A switch has fewer corners, and many stages to go through for each run of rows.
    work_per_row = max(_USUAL_CORNERS, built.positions)
    cases = [
        _resistive_case(built.where(run), bench.where(run), specification.where(run))
        for run in row_slices(len(bench), work_per_row)
    ]
    by_figure = zip(*(vars(case).values() for case in cases), strict=True)
    return WorstCase(*map(np.concatenate, by_figure))


def _judged(least_ratio: Floats, worst: Response, specification: Specification) -> WorstCase:
    least_db = to_loss_db(least_ratio)
    meets_spec = specification.holds(worst) & specification.holds_loss(least_db)
    no_steps = np.full(len(least_db), np.nan)
    return WorstCase(least_db, worst.loss_db, worst.return_loss_db, meets_spec, no_steps)


def _resistive_case(built: Network, bench: Bench, specification: Specification) -> WorstCase:
    corners = _resistive_corners(built)
    chain = Circuit(corners, bench.design_hz).two_port()
    # Axes: corner, row.
    ratio, reflected = map(np.atleast_2d, response_of(chain, bench, None))
    # Where a bridge's output changes sign between corners, it can balance, and nothing passes.
    balances = np.ptp(np.sign(np.atleast_2d(chain.scale)), axis=0) > 0
    most_ratio = np.where(balances, np.inf, ratio.max(axis=0))
    if built.positions == 1:
        worst = Response(most_ratio, reflected.max(axis=0))
        return _judged(ratio.min(axis=0), worst, specification)

    # Axes: position, corner, row.
    response = respond_by_position(corners, bench)
    limits = specification.by_position(corners)
    worst = Response(most_ratio, response.reflected.max(axis=(0, 1)))
    case = _judged(ratio.min(axis=0), worst, specification)
    return replace(
        case,
        meets_spec=case.meets_spec & limits.holds(response).all(axis=(0, 1)),
        step_error_db=np.abs(response.loss_db - limits.loss_db).max(axis=(0, 1)),
    )


def _roles(network: Network, stages_apart: bool) -> list[list[object]]:
    """Return the role of each arm of each stage. Arms of one role move together."""
    roles: list[list[object]] = []
    for number, stage in enumerate(network.stages):
        if stage.form in (Form.SERIES, Form.SHUNT):
            roles.append([stage.form] * len(stage.arms))
        else:
            bridge = number if stages_apart else None
            roles.append([(stage.form, arm, bridge) for arm in range(len(stage.arms))])
    return roles


def _distinct_roles(roles: list[list[object]]) -> list[object]:
    return list(dict.fromkeys(role for of_stage in roles for role in of_stage))


def _resistive_corners(network: Network) -> Network:
    """Return a resistive network in every corner that can be its worst, along a new first axis.

    Its input resistances rise with every resistor, and its loss rises with each series arm and
    falls with each shunt arm. So all series arms move together, and all shunt arms. Only the arms
    of a bridge move apart; of many or of switched bridges, like arms move together.
    """
    roles = _roles(network, stages_apart=True)
    if network.positions > 1 or len(_distinct_roles(roles)) > _MOST_ROLES:
        roles = _roles(network, stages_apart=False)
    different = _distinct_roles(roles)
    shares = dict(zip(different, all_corners(len(different)), strict=True))
    nominal = network.parts
    parts: list[Part] = []
    stages: list[Stage] = []
    # A resistor of a tap ladder is in series in some positions and in shunt in others, so each
    # stage gets its own copy.
    for stage, arm_roles in zip(network.stages, roles, strict=True):
        moves = {}
        for arm, role in zip(stage.arms, arm_roles, strict=True):
            for leaf in leaves(arm):
                moves[leaf] = len(parts)
                parts.append(nominal[leaf].shifted(shares[role]))
        stages += rewire([stage], moves)
    return replace(network, elements=tuple(parts), stages=tuple(stages))


def _reactive_case(
    built: Network, ideal: Network | None, bench: Bench, specification: Specification
) -> WorstCase:
    least_ratio = np.ones(len(bench))
    unknown = ~_reaches_no_loss(built, ideal, bench)
    least_ratio[unknown] = least_power_ratio(built.where(unknown), bench.where(unknown))
    case = _judged(least_ratio, reactive_worst(built, bench), specification)
    if not bench.image:
        return case
    # It is judged against its image impedances, but its return loss is the usual one.
    usual = reactive_worst(built, replace(bench, image=False))
    return replace(case, return_loss_db=usual.return_loss_db)


def _reaches_no_loss(built: Network, ideal: Network | None, bench: Bench) -> Mask:
    """Return which rows are lossless matches with a band, or with ideal values within tolerance."""
    if ideal is None:
        return np.full(len(bench), False)
    reaches = np.full(len(bench), True) & built.is_lossless
    if bench.band is None:
        for index, part in built.parts.items():
            assert part.tolerance_pct is not None
            offset = np.abs(ideal.elements[index].value / part.value - 1)
            reaches &= offset <= part.tolerance_pct / 100
    return np.asarray(reaches)

"""What a network's sheet says: its columns, its blocks of lines, and its remarks and legend."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from zsheet.core.arrays import Floats, Mask, Texts
from zsheet.core.wording import render, render_rows
from zsheet.design.batches import PAD_RETURN_LOSS_DB
from zsheet.design.families.cascades import ONE_SECTION_DB
from zsheet.design.families.pads import MIN_LOSS
from zsheet.messages import table as messages
from zsheet.messages.message import Voice
from zsheet.table import faults, figures
from zsheet.table.figures import PrintedCells
from zsheet.table.request import Request
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results
from zsheet_schemas.column import Column
from zsheet_schemas.design_results import Role

# One more than the finest series has.
_IDEAL_DIGITS = 4
_DELTA1_DIGITS = 3
# The text of unequal arms: `86.6 (in), 75 ∥ 330 (out)`.
_BOTH_ARMS = re.compile(r"^(.*) \(in\), (.*) \(out\)$")
# The sign between the resistors of a pair, as in `221 + 20`.
_PAIR_SIGN = re.compile("[+∥]")


class PrintedColumn(NamedTuple):
    """A column of the sheet, with a cell for each line."""

    heading: str
    figures: PrintedCells


class Group(NamedTuple):
    """Columns under one title: the ideal ones, or those of a series."""

    title: str
    fields: list[PrintedColumn]


class LineBlock(NamedTuple):
    """The lines of one impedance."""

    title: str
    lines: range


class Content(NamedTuple):
    """One network's sheet."""

    name: str
    circuit: str
    # The first group has what a line is for, such as its loss.
    groups: list[Group]
    blocks: list[LineBlock]
    # For each line, what stands in place of its figures; empty if it has them.
    remarks: Texts
    legend: list[str]
    voice: Voice


def content_of(network: str, all_pads: pd.DataFrame, request: Request, voice: Voice) -> Content:
    """Return the sheet of one of the table's networks."""
    pads = all_pads[all_pads[inputs.NETWORK.name] == network]
    by_series = {name: pads[pads[inputs.SERIES.name] == name] for name in request.series}
    # What is ideal is the same in every series.
    lines = by_series[request.series[0]]
    arms = list(_arms(pads))
    groups = [
        Group("", _key_fields(network, list(by_series.values()), voice)),
        Group(render(messages.IDEAL, voice), _ideal_fields(lines, arms, voice)),
    ]
    for name, built in by_series.items():
        fields = _built_fields(built, arms, voice)
        # Beside several series there is no room for it.
        if len(by_series) == 1:
            changes = (results.BUILT_DELTA1_SHORT, results.BUILT_DELTA1_OPEN)
            fields += _delta1_fields(built, changes, voice)
        groups.append(Group(name, fields))
    return Content(
        name=render(messages.PADS[network].name, voice),
        circuit=render(messages.PADS[network].circuit, voice),
        groups=groups,
        blocks=list(_blocks(network, lines, request, voice)),
        remarks=_remarks(lines, voice),
        legend=_legend(pads, voice),
        voice=voice,
    )


def _numbers(pads: pd.DataFrame, column: Column) -> Floats:
    return pads[column.name].to_numpy(dtype=float, na_value=np.nan)


def _has(pads: pd.DataFrame, fault: str) -> Mask:
    return pads[fault].to_numpy(dtype=bool)


class _Arm(NamedTuple):
    """A column of resistors: all those of a role, or the one at an end."""

    role: Role
    # 0 at the generator and 1 at the load; None for all.
    end: int | None

    def heading(self, voice: Voice) -> str:
        """Return its header, such as `Shunt R in (Ω)`."""
        columns = self.role.built
        return (columns.every if self.end is None else columns.ends[self.end]).heading(
            voice.language
        )


def _arms(pads: pd.DataFrame) -> Iterator[_Arm]:
    """Yield a column for each role that the pads have; two if any pad's arms differ in it."""
    for role in results.ROLES:
        texts = pads[role.parts.name].dropna()
        if texts.empty:
            continue
        is_ideal_unequal = pads.loc[texts.index, role.ideal.every.name].isna()
        if role.built.ends and (is_ideal_unequal | texts.str.match(_BOTH_ARMS.pattern)).any():
            yield from (_Arm(role, 0), _Arm(role, 1))
        else:
            yield _Arm(role, None)


def _is_only_arm(pads: pd.DataFrame, arm: _Arm) -> Mask:
    """Return where this end's arm is all that is left of its role, at exactly the least loss."""
    is_alone = np.isnan(_numbers(pads, arm.role.ideal.ends[0]))
    # Such a pad has its series arm at the higher impedance, and its shunt arm at the lower.
    steps_down = _numbers(pads, inputs.RG) > _numbers(pads, inputs.RL)
    is_at_generator = steps_down == (arm.role is results.SERIES_ROLE)
    return np.asarray(is_alone & (is_at_generator == (arm.end == 0)))


def _arm_ohms(pads: pd.DataFrame, arm: _Arm, columns: results.RoleColumns) -> Floats:
    """Return an arm's resistances, ideal or built; NaN for a pair, or where it is absent."""
    every = _numbers(pads, columns.every)
    if arm.end is None:
        return every
    return np.where(_is_only_arm(pads, arm), every, _numbers(pads, columns.ends[arm.end]))


def _built_arm(pads: pd.DataFrame, arm: _Arm) -> PrintedCells:
    """Return an arm as built: a number for one resistor, and text for a pair."""
    ohms = _arm_ohms(pads, arm, arm.role.built)
    texts = pads[arm.role.parts.name].astype("str").fillna("")
    if arm.end is not None:
        texts = texts.str.extract(_BOTH_ARMS)[arm.end].fillna(texts)
    is_present = ~np.isnan(_arm_ohms(pads, arm, arm.role.ideal))
    is_pair = is_present & np.isnan(ohms)
    return figures.with_texts(figures.as_typed(ohms), texts.to_numpy(dtype=object), is_pair)


def _key_fields(
    network: str, by_series: Sequence[pd.DataFrame], voice: Voice
) -> list[PrintedColumn]:
    """Return the columns that say what a line is for. The last has the marks on the whole line."""
    lines = by_series[0]
    if network == MIN_LOSS.name:
        fields = [
            PrintedColumn(f"{end.name} (Ω)", figures.as_typed(_numbers(lines, end)))
            for end in (inputs.RG, inputs.RL)
        ]
        heading = render(messages.LOSS, voice)
        losses = figures.fixed(_numbers(lines, results.IDEAL_LOSS), 2)
    else:
        fields = []
        heading = inputs.DB.name
        is_any_loss = _has(lines, faults.NEEDS_EQUAL_ENDS)
        loss_db = np.where(is_any_loss, np.nan, _numbers(lines, inputs.DB))
        losses = figures.in_steps(loss_db)
    for mark, fault in (("†", faults.LEAKS), ("‡", faults.HAS_EXTREME_PART)):
        in_any_series = np.any([_has(pads, fault) for pads in by_series], axis=0)
        losses = figures.with_mark(losses, mark, in_any_series)
    return [*fields, PrintedColumn(heading, losses)]


def _ideal_fields(pads: pd.DataFrame, arms: Sequence[_Arm], voice: Voice) -> list[PrintedColumn]:
    fields = []
    for arm in arms:
        ohms = _arm_ohms(pads, arm, arm.role.ideal)
        fields.append(PrintedColumn(arm.heading(voice), figures.significant(ohms, _IDEAL_DIGITS)))
    return fields + _delta1_fields(pads, (results.DELTA1_SHORT, results.DELTA1_OPEN), voice)


def _built_fields(pads: pd.DataFrame, arms: Sequence[_Arm], voice: Voice) -> list[PrintedColumn]:
    # A loss below 1 dB needs a third decimal to show its error.
    loss_db = _numbers(pads, results.BUILT_LOSS)
    has_small_loss = ((loss_db > 0) & (loss_db < 0.9)).any()
    losses = figures.fixed(loss_db, 3 if has_small_loss else 2)
    losses = figures.with_mark(losses, "*", _has(pads, faults.MISSES_LOSS))
    matches = figures.return_losses(_numbers(pads, results.BUILT_RETURN_LOSS))
    matches = figures.with_mark(matches, "*", _has(pads, faults.MISSES_MATCH))
    return [
        *(PrintedColumn(arm.heading(voice), _built_arm(pads, arm)) for arm in arms),
        PrintedColumn(render(messages.LOSS, voice), losses),
        PrintedColumn(render(messages.RETURN_LOSS, voice), matches),
    ]


def _delta1_fields(
    pads: pd.DataFrame, changes: Sequence[Column], voice: Voice
) -> list[PrintedColumn]:
    """Return Δ1 in percent with the load shorted and open, from those two results."""
    has_parts = ~_has(pads, faults.NEEDS_NO_PARTS)
    fields = []
    for column, label in zip(changes, (messages.DELTA1_SHORT, messages.DELTA1_OPEN), strict=True):
        percent = np.where(has_parts, 100 * _numbers(pads, column), np.nan)
        shown = figures.significant(percent, _DELTA1_DIGITS, most_decimals=3)
        fields.append(PrintedColumn(render(label, voice), shown))
    return fields


def _blocks(
    network: str, lines: pd.DataFrame, request: Request, voice: Voice
) -> Iterator[LineBlock]:
    """Yield a block for each generator and load; for min-loss, one with a line for each."""
    name = render(messages.PADS[network].name, voice)
    if network == MIN_LOSS.name:
        yield LineBlock(name, range(len(lines)))
        return
    length = len(request.losses_db)
    needs_equal_ends = _has(lines, faults.NEEDS_EQUAL_ENDS)
    for index, ends in enumerate(request.ends):
        start = index * length
        # What holds for every loss is said once.
        stop = start + (1 if needs_equal_ends[start] else length)
        yield LineBlock(f"{name}, {render(ends.words, voice)}", range(start, stop))


def _remarks(lines: pd.DataFrame, voice: Voice) -> Texts:
    # Rounded up, so that the loss which is printed is enough.
    least_db = np.ceil(_numbers(lines, results.MIN_LOSS) * 100 - 1e-9) / 100
    remarks: dict[str, Texts | str] = {
        faults.IS_BELOW_LEAST: render_rows(messages.BELOW_LEAST(least=least_db), len(lines), voice),
        faults.NEEDS_EQUAL_ENDS: render(messages.NEEDS_EQUAL_ENDS, voice),
        faults.NEEDS_NO_PARTS: render(messages.NO_PARTS, voice),
        faults.HAS_FAILED: lines[faults.OTHER_PROBLEM].to_numpy(dtype=object),
    }
    return np.select([_has(lines, fault) for fault in remarks], list(remarks.values()), "")


def _legend(pads: pd.DataFrame, voice: Voice) -> list[str]:
    """Return the notes on the figures, and on each mark that the pads have."""
    texts = pads[[role.parts.name for role in results.ROLES]].astype("str").stack()
    miss = messages.ON_MISS(tolerance=inputs.DB_TOLERANCE.default, return_loss=PAD_RETURN_LOSS_DB)
    applies = {
        messages.ON_FIGURES: True,
        messages.ON_DELTA1: True,
        messages.ON_PAIRS: texts.str.contains(_PAIR_SIGN.pattern).any(),
        miss: (_has(pads, faults.MISSES_LOSS) | _has(pads, faults.MISSES_MATCH)).any(),
        messages.ON_LEAKAGE(most=ONE_SECTION_DB): _has(pads, faults.LEAKS).any(),
        messages.ON_EXTREME: _has(pads, faults.HAS_EXTREME_PART).any(),
    }
    return [render(note, voice) for note, holds in applies.items() if holds]

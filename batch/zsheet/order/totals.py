"""Add up lines of `Parts`. The totals of a sheet's chunks merge into those of the whole sheet."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from zsheet.core.arrays import Ints

# Each line of `Parts` gets these four columns from its row before it is added up.
# What `used_by` calls the row. Rows may have the same name.
ROW_NAME = "_row_name"
# A short name that no other row has.
ROW_KEY = "_row_key"
# How many of the row are to be built, and in a total, the sum of those.
NUMBER_NEEDED = "_number_needed"
# The fraction of a part's rating that derating leaves.
USABLE_FRACTION = "_usable_fraction"

_LINE_INDEX = "_line_index"
_USER_COUNT = "_user_count"
# A line names this many of the rows that use it, and counts the rest. `Parts` has them all.
_MAX_USERS_NAMED = 200
_MAX_NAME_CHARACTERS = 150
MAX_UNMERGED_USERS = 300_000


class Grouping(NamedTuple):
    """How lines are added up: those that agree in `keys` become one.

    It has the sum of their `NUMBER_NEEDED`, and the greatest value in each column of `maxima`.
    """

    keys: Sequence[str]
    maxima: Sequence[str] = ()
    max_users_named: float = _MAX_USERS_NAMED


class Totals(NamedTuple):
    """A line for each distinct thing that is needed, and its users: the rows that need it."""

    grouping: Grouping
    # Sorted by the grouping's keys.
    lines: pd.DataFrame
    # The names of each line's first users, in the sheet's order.
    users: pd.DataFrame

    @classmethod
    def of(cls, parts: pd.DataFrame, grouping: Grouping) -> Self:
        """Return the totals of some lines of `Parts`."""
        lines, line_indices = _add_up(parts, grouping)
        users = pd.DataFrame(
            {_LINE_INDEX: line_indices, ROW_NAME: parts[ROW_NAME], ROW_KEY: parts[ROW_KEY]}
        )
        users = users.drop_duplicates([_LINE_INDEX, ROW_KEY])
        lines[_USER_COUNT] = _count_by_line(users, len(lines))
        return cls(grouping, lines, _first_users(users[[_LINE_INDEX, ROW_NAME]], grouping))

    @classmethod
    def merged(cls, totals: Sequence[Self]) -> Self:
        """Return the sum of one or more totals of the same grouping, given in the sheet's order."""
        not_empty = [each for each in totals if len(each.lines)]
        if not not_empty:
            return totals[0]
        if len(not_empty) == 1:
            return not_empty[0]
        grouping = not_empty[0].grouping
        lines, line_indices = _add_up(
            pd.concat([each.lines for each in not_empty], ignore_index=True),
            grouping,
            also_summed=[_USER_COUNT],
        )
        users = []
        start = 0
        for each in not_empty:
            merged_indices = line_indices.to_numpy()[start + each.users[_LINE_INDEX]]
            users.append(each.users.assign(**{_LINE_INDEX: merged_indices}))
            start += len(each.lines)
        return cls(grouping, lines, _first_users(pd.concat(users, ignore_index=True), grouping))

    def between(self, start: int, stop: int) -> Self:
        """Return the lines from `start` up to `stop`, with their users."""
        line_indices = self.users[_LINE_INDEX]
        users = self.users[(line_indices >= start) & (line_indices < stop)]
        users = users.assign(**{_LINE_INDEX: users[_LINE_INDEX] - start})
        lines = self.lines.iloc[start:stop].reset_index(drop=True)
        return self._replace(lines=lines, users=users)

    def used_by(self, separator: str = ", ") -> "pd.Series[str]":
        """Return each line's users as text, such as `LNA input, row 7 and 60 more`."""
        named = self.users.drop_duplicates().sort_values(_LINE_INDEX, kind="stable")
        names = _join_runs(
            named[ROW_NAME].str.slice(0, _MAX_NAME_CHARACTERS),
            _count_by_line(named, len(self.lines)),
            separator,
        )
        others = self.lines[_USER_COUNT] - _count_by_line(self.users, len(self.lines))
        return names.where(others <= 0, names + " and " + others.astype("str") + " more")


class RunningTotals:
    """The sum of the totals of the chunks so far.

    They are merged only once the new ones outweigh the rest, so that time stays linear.
    """

    def __init__(self) -> None:
        self._totals: list[Totals] = []

    def add(self, totals: Totals) -> None:
        """Add the next chunk's totals."""
        self._totals.append(totals)
        merged_users = len(self._totals[0].users)
        unmerged_users = sum(len(each.users) for each in self._totals[1:])
        if unmerged_users > max(merged_users, MAX_UNMERGED_USERS):
            self._totals = [self.total()]

    def total(self) -> Totals:
        """Return the sum. At least one chunk must have been added."""
        return Totals.merged(self._totals)


def _add_up(
    frame: pd.DataFrame, grouping: Grouping, also_summed: Sequence[str] = ()
) -> tuple[pd.DataFrame, "pd.Series[int]"]:
    """Return the lines of the totals, and the index of the one that each of `frame`'s went to."""
    keys = list(grouping.keys)
    line_indices = frame.groupby(keys, dropna=False).ngroup()
    # From here on numpy is used, as `agg` takes a tenth of a short run to set itself up.
    order = np.argsort(line_indices.to_numpy(), kind="stable")
    starts = np.flatnonzero(np.diff(line_indices.to_numpy()[order], prepend=-1))
    lines: dict[str, Any] = {key: frame[key].array.take(order[starts]) for key in keys}
    for name in (NUMBER_NEEDED, *grouping.maxima, *also_summed):
        operation = np.fmax if name in grouping.maxima else np.add
        lines[name] = operation.reduceat(frame[name].to_numpy()[order], starts)
    return pd.DataFrame(lines, copy=False), line_indices


def _count_by_line(users: pd.DataFrame, line_count: int) -> Ints:
    return np.bincount(users[_LINE_INDEX], minlength=line_count)


def _first_users(users: pd.DataFrame, grouping: Grouping) -> pd.DataFrame:
    """Return as many of each line's users as are to be named."""
    is_named = users.groupby(_LINE_INDEX).cumcount() < grouping.max_users_named
    return users[is_named].reset_index(drop=True)


def _join_runs(texts: "pd.Series[str]", lengths: Ints, separator: str) -> "pd.Series[str]":
    """Return one joined text for each run of consecutive texts, given the runs' lengths."""
    offsets = np.concatenate([[0], lengths.cumsum()])
    # Through a table, since the column may be in several Arrow arrays, and lists need it in one.
    flat = pa.table({"text": texts})["text"].cast(pa.string()).combine_chunks()
    runs = pa.ListArray.from_arrays(pa.array(offsets, pa.int32()), flat)
    joined: pd.Series[str] = pd.Series(pc.binary_join(runs, separator), dtype="str")
    return joined

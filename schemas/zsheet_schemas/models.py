"""The pandera model of each table, in and out.

Models never coerce: one text cell would switch off its column's range checks, and 2.7 would become
2. Cells are parsed first.
"""

from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa

from zsheet_schemas.column import Choice, Column, Count, Label, Layout, Real, Rule, SheetKind

_MODELS_KEPT = 64
_WHOLE = Rule(lambda values: values % 1 == 0, Label("Use a whole number.", "Use un número entero."))
_FINITE = Rule(np.isfinite, Label("Use a finite value.", "Use un valor finito."))


def _check(rule: Rule) -> pa.Check:
    """Return a rule as a pandera check, which blank cells pass."""

    def passes(cells: "pd.Series[Any]") -> "bool | pd.Series[bool]":
        blank = pd.isna(cells.array)
        holds = np.asarray(rule.holds(np.asarray(cells.array[~blank])))
        # A plain yes spares pandera its search for the cells at fault, which is most of a short
        # run's checking.
        if holds.all():
            return True
        of_filled_cells = pd.Series(holds, index=cells.index[~blank])
        return of_filled_cells.reindex(cells.index, fill_value=True)

    return pa.Check(passes, error=rule.remedy.en, ignore_na=False)


def _field(column: Column, dtype: str, rules: tuple[Rule, ...]) -> pa.Column:
    checks = [_check(rule) for rule in rules]
    return pa.Column(dtype, checks, nullable=True, required=False, description=column.description)


def _choice_rules(column: Column) -> tuple[Rule, ...]:
    """Return the rule that a cell is blank or one of the column's choices, if it has any."""
    if not isinstance(column, Choice):
        return ()
    allowed = [*column.choices, ""]
    listed = ", ".join(column.choices)
    remedy = Label(f"Use one of {listed}.", f"Use uno de estos: {listed}.")
    return (Rule(lambda values: pd.Index(values).isin(allowed), remedy),)


def input_rules(column: Column) -> tuple[Rule, ...]:
    """Return an input's own rules and then those of its type, in the order of its checks."""
    return column.rules + ((_WHOLE,) if isinstance(column, Count) else _choice_rules(column))


@lru_cache(_MODELS_KEPT)
def input_model(kind: SheetKind, names: tuple[str, ...]) -> pa.DataFrameSchema:
    """Return the model of these columns of a sheet's parsed cells."""
    fields = {
        column.name: _field(column, column.array_dtype, input_rules(column))
        for column in kind.inputs
        if column.name in names
    }
    return pa.DataFrameSchema(fields, strict=True, name=kind.name)


@lru_cache(_MODELS_KEPT)
def output_model(layout: Layout, names: tuple[str, ...]) -> pa.DataFrameSchema:
    """Return the model of a written table that has these of `layout`'s columns."""
    fields = {}
    for name, column in layout.arrange(names).items():
        fields[name] = _field(column, column.frame_dtype, _output_rules(column))
    return pa.DataFrameSchema(fields, strict=True, ordered=True, name=layout.name)


def obeys_rules(column: Column, cells: Any) -> bool:
    """Return whether the array of a written column passes the checks of its model."""
    rules = _output_rules(column)
    if not rules:
        return True
    values = cells.unique() if column.frame_dtype == "str" else cells
    filled = np.asarray(values[~pd.isna(values)])
    return not len(filled) or all(np.all(rule.holds(filled)) for rule in rules)


def _output_rules(column: Column) -> tuple[Rule, ...]:
    return column.rules + ((_FINITE,) if type(column) is Real else _choice_rules(column))

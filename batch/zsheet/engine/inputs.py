"""Turn a table into a ledger of checked inputs, with the options in its blank cells."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from pandera.errors import SchemaErrors

from zsheet import limits
from zsheet.cells.end_text import end_polynomials, looks_like_end_circuit
from zsheet.core.arrays import Ints, Numbers, Texts, distinct
from zsheet.core.quantities import POINT, shortened
from zsheet.core.rows import Finding, Ledger, blanks, is_filled
from zsheet.engine.end_circuits import evaluate_end_circuits, keep_end_circuit, take_end_circuits
from zsheet.errors import UnreadableCellError, ZsheetError
from zsheet.io.book import Heading, Table, as_text
from zsheet.io.cells import parse_column, read_range
from zsheet.messages import cells as messages
from zsheet.messages.message import Option, Voice
from zsheet.messages.running import OPTION_UNREADABLE
from zsheet_schemas.column import Column, Label, SheetKind
from zsheet_schemas.common import LOWEST_HZ
from zsheet_schemas.design import (
    BAND,
    DESIGN,
    END_CIRCUITS,
    F_HIGH,
    F_LOW,
    FREQUENCY,
    MAKER,
    PACKAGE,
    READINGS,
)
from zsheet_schemas.kinds import KINDS
from zsheet_schemas.models import input_model, input_rules
from zsheet_schemas.value import VALUE, VALUE_COLUMNS


def broken_rules(
    kind: SheetKind, values: Mapping[str, Numbers]
) -> dict[tuple[Column, Label], Ints]:
    """Return the positions that break each rule of the kind's model, by column and remedy."""
    series = {name: pd.Series(each, dtype=each.dtype, copy=False) for name, each in values.items()}
    frame = pd.DataFrame(series, copy=False)
    broken = {}
    try:
        input_model(kind, tuple(values)).validate(frame, lazy=True, inplace=True)
    except SchemaErrors as errors:
        columns = {column.name: column for column in kind.inputs}
        for error in errors.schema_errors:
            positions = error.failure_cases["index"].to_numpy(dtype=np.intp)
            column = columns[error.schema.name]
            broken[column, input_rules(column)[error.check_index].remedy] = positions
    return broken


def parse_table(table: Table, defaults: Mapping[str, Any], start: int, voice: Voice) -> Ledger:
    """Return the table's inputs, with options and defaults in its blank cells. Bad rows fail.

    `defaults` is `Options.defaults`. `start` is how many rows of the sheet come before these.
    """
    ledger = Ledger(table.cells.length, start, voice)
    _fail_misshapen_rows(table, ledger)
    reasons_by_heading = {}
    for index, heading in table.headings.items():
        if heading.column in VALUE_COLUMNS:
            continue
        values, reasons = parse_column(table.column_at(index), heading, table.marks)
        ledger.inputs[heading.column.name] = values
        if reasons is not None:
            reasons_by_heading[heading] = reasons
    if table.kind is VALUE:
        _read_value_sheet(table, ledger, reasons_by_heading)
    for heading, reasons in reasons_by_heading.items():
        if heading.column is FREQUENCY and table.kind is DESIGN:
            _read_ranges(table, heading, ledger, reasons)
        if heading.column in END_CIRCUITS and table.kind is DESIGN:
            unread = np.asarray(table.texts(heading.column, np.flatnonzero(reasons != "")))
            take_end_circuits(ledger, heading.column, unread, reasons)
        _report_unread_cells(table.kind, heading, ledger, reasons)
    ledger.typed = {name: is_filled(values) for name, values in ledger.inputs.items()}
    kept_texts = {column.name for column in END_CIRCUITS.values()}
    checked = {name: values for name, values in ledger.inputs.items() if name not in kept_texts}
    for (column, remedy), positions in broken_rules(table.kind, checked).items():
        message = messages.BREAKS_RULE(text=table.texts(column, positions), remedy=remedy)
        ledger.record(Finding(positions, column, "error", message))
    _report_doubts(table, ledger)
    _apply_options_and_defaults(table.kind, ledger, defaults)
    evaluate_end_circuits(ledger)
    return ledger


def _fail_misshapen_rows(table: Table, ledger: Ledger) -> None:
    """Fail the rows that have a cell beyond the headers, or one that is too long."""
    rows = ledger.rows()
    rows.where(table.overlong).report(True, None, messages.TOO_MANY_CELLS)
    most = limits.CELL_CHARACTERS
    for index, header in enumerate(table.cells.headers):
        cells = table.column_at(index)
        if not pd.api.types.is_numeric_dtype(cells):
            is_too_long = as_text(cells).str.len().to_numpy() > most
            rows.report(
                is_too_long, None, messages.CELL_TOO_LONG(header=shortened(header), most=most)
            )


def _read_value_sheet(table: Table, ledger: Ledger, reasons: Mapping[Heading, Texts]) -> None:
    """Read the wanted values, and what a parts list has under `package` and `maker`."""
    from zsheet.inventory.part_values import excuse_makers, read_footprints, read_part_values

    by_column = {heading.column: each for heading, each in reasons.items()}
    if PACKAGE in by_column:
        read_footprints(table, ledger, by_column[PACKAGE])
    read_part_values(table, ledger)
    if MAKER in by_column:
        excuse_makers(ledger, by_column[MAKER])


def _read_ranges(table: Table, heading: Heading, ledger: Ledger, reasons: Texts) -> None:
    """Make a band of each `frequency` cell that is a range, and clear its entry in `reasons`.

    A band that starts at DC has no centre, so its frequency is its upper edge.
    """
    positions = np.flatnonzero((reasons != "") & ~ledger.rows().has(*BAND))
    texts, which = distinct(np.asarray(table.texts(FREQUENCY, positions)))
    bands = [read_range(text, heading, table.marks) or (np.nan, np.nan) for text in texts]
    low_hz, high_hz = np.reshape(bands, (-1, 2))[which].T
    if np.isnan(low_hz).all():
        return
    reasons[positions[~np.isnan(low_hz)]] = ""
    values = {
        FREQUENCY: np.where(low_hz == 0, high_hz, np.nan),
        F_LOW: np.maximum(low_hz, LOWEST_HZ),
        F_HIGH: high_hz,
    }
    for column, hertz in values.items():
        ledger.inputs.setdefault(column.name, blanks(column, ledger.size))[positions] = hertz


def _report_unread_cells(kind: SheetKind, heading: Heading, ledger: Ledger, reasons: Texts) -> None:
    """Fail the rows whose cell has a reason for not being read.

    A column that was only inferred may hold the user's own remarks too. There such a row is
    warned instead, unless the cell is an impedance, without which it would be wrong.
    """
    column = heading.column
    positions = np.flatnonzero(reasons != "")
    may_be_remark = column.unit != "Ω" and not column.needs_fitting_cells
    if column.needs_fitting_cells:
        may_be_remark = kind is not DESIGN or column in READINGS
    if heading.is_inferred and may_be_remark:
        message = messages.CELL_IGNORED(reason=reasons[positions])
        ledger.record(Finding(positions, column, "warning", message, explains_failure=True))
    else:
        ledger.record(Finding(positions, column, "error", reasons[positions]))


def _report_doubts(table: Table, ledger: Ledger) -> None:
    """Tell each row that has a cell in a doubtful column, and none in the input it may be."""
    rows = ledger.rows()
    for index, doubt in table.doubts.items():
        if not doubt.is_told_to_rows:
            continue
        has_cell = table.column_at(index).notna().to_numpy() & ~rows.typed(doubt.column)
        positions = np.flatnonzero(has_cell)
        message = doubt.message
        ledger.record(Finding(positions, None, message.severity, message, explains_failure=True))


def _apply_options_and_defaults(
    kind: SheetKind, ledger: Ledger, defaults: Mapping[str, Any]
) -> None:
    rows = ledger.rows()
    for column in kind.inputs:
        if column.option in defaults:
            rivals = next((group for group in kind.rivals if column in group), (column,))
            values = ledger.inputs.setdefault(column.name, rows[column])
            typed = defaults[column.option]
            is_open = ~rows.typed(*rivals)
            values[is_open] = _read_option(kind, column, typed)
            if _is_end_circuit(kind, column, typed) and is_open.any():
                keep_end_circuit(ledger, column, typed, is_open)
        if column.default is not None and column.name in ledger.inputs:
            ledger.inputs[column.name][~rows.has(column)] = column.default


def check_options(defaults: Mapping[str, Any], kinds: Sequence[SheetKind]) -> list[str]:
    """Return the options for blank cells that none of `kinds` has a column for.

    Raise ZsheetError for a value that its column would refuse, whether or not a sheet has it.
    """
    unused = []
    for option, typed in defaults.items():
        users = _columns_of_option(option, kinds)
        for kind, column in users or _columns_of_option(option, KINDS.values())[:1]:
            _read_option(kind, column, typed)
        if not users:
            unused.append(option)
    return unused


def _columns_of_option(option: str, kinds: Iterable[SheetKind]) -> list[tuple[SheetKind, Column]]:
    return [(kind, column) for kind in kinds for column in kind.inputs if column.option == option]


def _is_end_circuit(kind: SheetKind, column: Column, typed: Any) -> bool:
    is_end = kind is DESIGN and column in END_CIRCUITS
    return is_end and isinstance(typed, str) and looks_like_end_circuit(typed)


def _read_option(kind: SheetKind, column: Column, typed: Any) -> Any:
    """Return an option's value, read and checked as a cell of its column would be."""
    option = Option(column.option)
    if _is_end_circuit(kind, column, typed):
        try:
            end_polynomials(typed)
        except UnreadableCellError as reason:
            raise ZsheetError(OPTION_UNREADABLE(option=option, reason=reason.message)) from None
        return np.nan
    values, reasons = parse_column(pd.Series([typed], dtype=object), Heading(column), POINT)
    if reasons is not None:
        raise ZsheetError(OPTION_UNREADABLE(option=option, reason=reasons[0]))
    for _, remedy in broken_rules(kind, {column.name: values}):
        raise ZsheetError(
            messages.OPTION_BREAKS_RULE(option=option, text=str(typed), remedy=remedy)
        )
    return values[0]

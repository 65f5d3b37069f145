"""A ledger's results, lines and findings as DataFrames."""

from collections.abc import Mapping, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from zsheet.core.arrays import Ints, Numbers, Texts
from zsheet.core.chunked_table import ChunkedTable
from zsheet.core.rows import Finding, Ledger, TableLines, blanks, is_filled
from zsheet.core.wording import has_field, of_rows, render_rows
from zsheet.io.book import Table
from zsheet.io.write.own_columns import result_under
from zsheet.messages.message import Message, Voice
from zsheet_schemas import tables
from zsheet_schemas.column import Column, Layout, Text
from zsheet_schemas.common import ID, ROW, ROW_MESSAGE, ROW_STATUS, SHEET, SOURCE
from zsheet_schemas.models import obeys_rules, output_model

# A column that is never written: the position in its ledger of the row that a line belongs to.
POSITION = "_position"
_TEXT = pd.StringDtype("pyarrow", na_value=np.nan)
_GRAVEST_FIRST = ("error", "warning", "note")
_code_of_each = np.frompyfunc(attrgetter("code"), 1, 1)


class Told(NamedTuple):
    """A finding, with its code and its text in each of its rows."""

    finding: Finding
    codes: Texts | str
    texts: Texts


def validated(layout: Layout, values: Mapping[str, Any] | pd.DataFrame) -> pd.DataFrame:
    """Return those of `values` that are `layout`'s columns, in its order, checked by its model."""
    columns = layout.arrange(map(str, values))
    typed = {name: _typed(column, values[name]) for name, column in columns.items()}
    # pandera takes a millisecond over each column, so it gets only those with a fault to report.
    faulty = {name: cells for name, cells in typed.items() if not obeys_rules(columns[name], cells)}
    if faulty:
        output_model(layout, tuple(faulty)).validate(pd.DataFrame(faulty, copy=False), inplace=True)
    return pd.DataFrame(typed, copy=False)


def _typed(column: Column, values: Any) -> Any:
    """Return the values in the column's pandas type. Blanks are missing, but in `row_message`."""
    if column.frame_dtype == "str":
        texts = _as_arrow_text(values)
        is_empty = pc.equal(texts, "")
        if column is not ROW_MESSAGE and pc.any(is_empty).as_py():
            texts = pc.if_else(is_empty, None, texts)
        return pd.array(texts, dtype=_TEXT)
    numbers = np.asarray(values, dtype=float)
    if column.frame_dtype == "float64":
        return numbers
    missing = np.isnan(numbers)
    if column.frame_dtype == "boolean":
        return pd.arrays.BooleanArray(numbers == 1, missing)
    return pd.arrays.IntegerArray(np.where(missing, 0, numbers).astype(np.int64), missing)


def _as_arrow_text(values: Any) -> pa.Array:
    if isinstance(values, np.ndarray) and values.dtype == object:
        return pa.array(values, pa.large_string(), from_pandas=True)
    return pa.array(values if values.dtype == _TEXT else pd.array(values, dtype=_TEXT))


def results_frame(table: Table, ledger: Ledger, told: Sequence[Told]) -> pd.DataFrame:
    """Return each row's status and message, and the results that any row has, validated."""
    statuses, messages = _statuses_and_messages(ledger, told)
    values: dict[str, Numbers] = {ROW_STATUS.name: statuses, ROW_MESSAGE.name: messages}
    for name, column in table.kind.results.arrange(ledger.results).items():
        shown = ledger.results[name]
        if not column.on_failed_rows and ledger.failed.any():
            shown = np.where(ledger.failed, blanks(column, 1), shown)
        if is_filled(shown).any():
            values[name] = shown
    return validated(table.kind.results, values)


def with_mapped_results(table: Table, enriched: ChunkedTable) -> ChunkedTable:
    """Return an enriched sheet with the results that --map puts in its columns."""

    chosen = set(table.mapped_results.values())

    def mapped(chunk: pd.DataFrame) -> dict[int, "pd.Series[Any]"]:
        return {
            index: result_under(str(chunk.columns[index]), name, chunk, table.kind, chosen)
            for index, name in table.mapped_results.items()
        }

    def change(chunk: pd.DataFrame) -> pd.DataFrame:
        chunk = chunk.copy(deep=False)
        for index, values in mapped(chunk).items():
            chunk.isetitem(index, (values.astype(object) if index in mixed else values).array)
        return chunk

    if not table.mapped_results:
        return enriched
    # A column has one type in all its chunks, though only some may have text among the numbers.
    mixed = {
        index
        for chunk in enriched
        for index, values in mapped(chunk).items()
        if values.dtype == object
    }
    return enriched.map(change)


def lines_frame(layout: Layout, table: Table, ledger: Ledger) -> pd.DataFrame:
    """Return the lines that the surviving rows added to a table, with each one's `POSITION`."""
    frame = _frame_of_lines(layout, table, ledger, ledger.lines[layout])
    # What else would work is most wanted for a row that failed.
    if layout is tables.ALTERNATIVES or not ledger.failed.any():
        return frame
    return frame[~ledger.failed[frame[POSITION]]]


def problems_frame(table: Table, ledger: Ledger, told: Sequence[Told]) -> pd.DataFrame:
    """Return a line of `Problems` for each error and warning of each row."""
    additions = []
    for finding, codes, texts in told:
        if finding.severity == "note":
            continue
        values = {
            tables.COLUMN.name: table.header_of(finding.column) if finding.column else "",
            tables.CELL_VALUE.name: table.texts(finding.column, finding.positions),
            tables.SEVERITY.name: finding.severity,
            tables.CODE.name: codes,
            tables.MESSAGE.name: texts,
        }
        additions.append(TableLines(finding.positions, values))
    return _frame_of_lines(tables.PROBLEMS, table, ledger, additions)


def rendered_findings(table: Table, ledger: Ledger) -> list[Told]:
    """Return the findings, gravest first, without the warnings and notes of rows that failed."""
    told = []
    for finding in sorted(ledger.findings, key=lambda each: _GRAVEST_FIRST.index(each.severity)):
        is_always_shown = finding.severity == "error" or finding.explains_failure
        shown = np.flatnonzero(~ledger.failed[finding.positions] | is_always_shown)
        if len(shown):
            message = of_rows(finding.message, shown)
            theirs = finding._replace(positions=finding.positions[shown], message=message)
            told.append(_rendered(table, theirs, ledger.voice))
    return told


def _rendered(table: Table, finding: Finding, voice: Voice) -> Told:
    """Return a finding in words. Its cell's header stands where its text has it, or else leads."""
    message = finding.message
    header = "" if finding.column is None else table.header_of(finding.column)
    if isinstance(message, Message) and has_field(message, "column"):
        message, header = message(**dict(message.arguments), column=header), ""
    texts = render_rows(message, len(finding.positions), voice)
    codes = message.code if isinstance(message, Message) else _code_of_each(message)
    return Told(finding, codes, f"{header}: " + texts if header else texts)


def _statuses_and_messages(ledger: Ledger, told: Sequence[Told]) -> tuple[Texts, Texts]:
    """Return each row's status, and all its messages joined into one."""
    statuses = np.full(ledger.size, "ok", dtype=object)
    messages = blanks(ROW_MESSAGE, ledger.size)
    for finding, _, texts in told:
        earlier = messages[finding.positions]
        messages[finding.positions] = np.where(earlier == "", "", earlier + " ") + texts
        if finding.severity == "warning":
            statuses[finding.positions] = "warning"
    statuses[ledger.failed] = "error"
    return statuses, messages


def _frame_of_lines(
    layout: Layout, table: Table, ledger: Ledger, additions: Sequence[TableLines]
) -> pd.DataFrame:
    """Return all the additions to a table as one frame, led by the columns that name their rows."""
    columns = {
        column.name: column
        for column in (*layout.columns, *layout.unwritten)
        if column not in SOURCE
    }
    positions, values = _merge_by_row(additions, columns)
    return pd.DataFrame(_source_columns(table, ledger, positions) | values, copy=False)


def _source_columns(table: Table, ledger: Ledger, positions: Ints) -> dict[str, Any]:
    """Return the sheet, row number, id and position of the row at each position."""
    has_ids = len(positions) and ID.name in ledger.inputs
    no_indices = np.zeros_like(positions)
    ids = _taken(ledger.inputs[ID.name], positions) if has_ids else _taken([""], no_indices)
    return {
        SHEET.name: _taken([table.name], no_indices),
        ROW.name: table.row_numbers[positions],
        ID.name: ids,
        POSITION: positions,
    }


def _merge_by_row(additions: Sequence[TableLines], columns: Mapping[str, Column]) -> TableLines:
    """Return the additions as one, in the order of their rows, blank where one lacks a column."""
    positions = np.concatenate([np.empty(0, np.intp), *(each.positions for each in additions)])
    order = np.argsort(positions, kind="stable")
    ends = np.cumsum([len(each.positions) for each in additions])
    # For each addition, the indices of its lines once they are merged.
    destinations = np.split(np.argsort(order), ends)
    merged = {}
    for name, column in columns.items():
        given = [
            (indices, addition.values[name])
            for indices, addition in zip(destinations, additions, strict=False)
            if name in addition.values
        ]
        if isinstance(column, Text):
            merged[name] = _text_column(given, len(order))
        else:
            merged[name] = blanks(column, len(order))
            for indices, values in given:
                merged[name][indices] = values
    return TableLines(positions[order], merged)


def _text_column(given: Sequence[tuple[Ints, Any]], size: int) -> Any:
    """Return a column with each of the given texts, or arrays of text, at its indices.

    One text for a whole addition, as most are, is converted to pandas' type only once.
    """
    texts = [np.array([""], dtype=object)]
    text_count = 1
    text_indices = np.zeros(size, np.intp)
    for indices, values in given:
        new_texts = np.asarray(values, dtype=object).ravel()
        texts.append(new_texts)
        text_indices[indices] = text_count + np.arange(len(new_texts))
        text_count += len(new_texts)
    return _taken(np.concatenate(texts), text_indices)


def _taken(texts: Texts | list[str], indices: Ints) -> Any:
    """Return the texts at some indices, in pandas' type."""
    if len(texts) == 1:
        taken = pa.repeat(pa.scalar(texts[0], pa.large_string()), len(indices))
    else:
        taken = _as_arrow_text(texts).take(indices)
    return pd.array(taken, dtype=_TEXT)

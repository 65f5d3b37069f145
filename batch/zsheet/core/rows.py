"""A sheet's inputs and results as whole arrays, with what was found wrong in them."""

from __future__ import annotations

import copy
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np

from zsheet.core.arrays import Ints, Mask, Numbers, PerRow, Texts, Value, distinct, finite, groups
from zsheet.core.wording import Either, of_rows, render_rows
from zsheet.errors import UnreadableCellError
from zsheet.messages.message import Message, Severity, Voice
from zsheet_schemas.column import Column, Layout

AnyColumn = TypeVar("AnyColumn", bound=Column)
Where = Mask | np.bool_ | bool


class Finding(NamedTuple):
    """One error, warning or note, on every row that has it."""

    positions: Ints
    column: Column | None
    severity: Severity
    # With arguments for those rows; or an array, with a message for each.
    message: Message | Texts
    # A warning that is shown even if its row fails, since it may be the cause.
    explains_failure: bool = False


class TableLines(NamedTuple):
    """Lines of an added table, each belonging to the row at its position."""

    positions: Ints
    values: dict[str, Any]


def blanks(column: Column, size: int) -> Numbers:
    """Return an array of blank cells in a column's type: empty text, or NaN."""
    blank = "" if column.array_dtype == "object" else np.nan
    return np.full(size, blank, dtype=column.array_dtype)


def is_filled(values: Numbers) -> Mask:
    """Return which values are not blank."""
    filled: Mask = values != "" if values.dtype == object else ~np.isnan(values)
    return filled


class Ledger:
    """One sheet's inputs, and the results and findings that its rows have been given.

    Once parsed, inputs are only read. Results are only written, each once. What one step works
    out for the next is passed to it as a typed value, and never goes through here.
    """

    def __init__(self, size: int, start: int = 0, voice: Voice | None = None) -> None:
        self.size = size
        self.voice = voice or Voice()
        # How many rows of the sheet come before these.
        self.start = start
        # These three are by column name. `typed` is where the user filled the cell.
        self.inputs: dict[str, Numbers] = {}
        self.typed: dict[str, Mask] = {}
        self.results: dict[str, Numbers] = {}
        self.lines: defaultdict[Layout, list[TableLines]] = defaultdict(list)
        self.findings: list[Finding] = []
        self.failed = np.zeros(size, dtype=bool)

    def record(self, finding: Finding) -> None:
        """Keep a finding. An error fails its rows."""
        self.findings.append(finding)
        if finding.severity == "error":
            self.failed[finding.positions] = True

    def rows(self) -> Rows:
        """Return all its rows."""
        return Rows(self, np.arange(self.size))


@dataclass(frozen=True)
class Rows(PerRow):
    """Some rows of a ledger. Arrays that go in and out have one entry for each of them."""

    ledger: Ledger
    positions: Ints

    def __len__(self) -> int:
        return len(self.positions)

    def __getitem__(self, column: Column) -> Numbers:
        """Return an input: the cell, else the option, else the column's default, else a blank."""
        if column.name in self.ledger.inputs:
            return self.ledger.inputs[column.name][self.positions]
        assert column.name not in self.ledger.results, "a result is not read back"
        if column.default is None:
            return blanks(column, len(self))
        return np.full(len(self), column.default, dtype=column.array_dtype)

    def first(self, column: Column) -> Any:
        """Return the first row's input, for rows that all agree in it."""
        return self.where(slice(1))[column][0]

    def get(self, column: Column, otherwise: Any) -> Numbers:
        """Return an input, with `otherwise` where it is blank."""
        values = self[column]
        return np.where(is_filled(values), values, otherwise)

    def has(self, *columns: Column) -> Mask:
        """Return where any of the inputs has a value."""
        found = np.zeros(len(self), dtype=bool)
        for column in columns:
            if column.name in self.ledger.inputs or column.default is not None:
                found |= is_filled(self[column])
        return found

    def typed(self, *columns: Column) -> Mask:
        """Return where the user filled the cell of any of the inputs."""
        found = np.zeros(len(self), dtype=bool)
        for column in columns:
            if column.name in self.ledger.typed:
                found |= self.ledger.typed[column.name][self.positions]
        return found

    def set(self, column: Column, values: Any, where: Mask | None = None) -> None:
        """Write a result, for all the rows or only for some."""
        positions = self.positions
        if where is not None:
            positions = positions[where]
            values = values[where] if np.ndim(values) else values
        if not len(positions):
            return
        results = self.ledger.results
        if column.name not in results:
            results[column.name] = blanks(column, self.ledger.size)
        results[column.name][positions] = values

    def add_lines(self, table: Layout, values: Mapping[AnyColumn, Any]) -> None:
        """Add a line for each row to one of the added tables."""
        by_name = {column.name: each for column, each in values.items()}
        self.ledger.lines[table].append(TableLines(self.positions, by_name))

    def add_many_lines(self, table: Layout, wanted: Mask, values: Mapping[AnyColumn, Any]) -> None:
        """Add several lines for each row, given along a first axis: those that are `wanted`."""

        def of_wanted(array: Any) -> Numbers:
            # Row by row, as the table will have them.
            return np.moveaxis(np.broadcast_to(array, wanted.shape), -1, 0)[
                np.moveaxis(wanted, -1, 0)
            ]

        owners = self.where(of_wanted(np.arange(len(self))))
        owners.add_lines(table, {column: of_wanted(each) for column, each in values.items()})

    def detached(self) -> Rows:
        """Return the same inputs in a ledger of their own, to try something on or to keep."""
        ledger = Ledger(len(self), voice=self.ledger.voice)
        ledger.inputs = {name: each[self.positions] for name, each in self.ledger.inputs.items()}
        ledger.typed = {name: each[self.positions] for name, each in self.ledger.typed.items()}
        return ledger.rows()

    def with_inputs(self, values: Mapping[AnyColumn, Numbers]) -> Rows:
        """Return the same rows, to which some inputs read otherwise. All else is shared."""
        ledger = copy.copy(self.ledger)
        ledger.inputs = dict(ledger.inputs)
        for column, each in values.items():
            ledger.inputs[column.name] = blanks(column, ledger.size)
            ledger.inputs[column.name][self.positions] = each
        return Rows(ledger, self.positions)

    def split(self, *keys: Numbers) -> Iterator[Rows]:
        """Yield each set of rows that agree in every key."""
        return map(self.where, groups(*keys))

    @property
    def alive(self) -> Mask:
        """Which rows have not failed."""
        return ~self.ledger.failed[self.positions]

    def surviving(self) -> Rows:
        """Return the rows that have not failed."""
        return self.where(self.alive)

    def report(
        self, where: Where, column: Column | None, message: Message | Either | Texts
    ) -> None:
        """Give rows a message about one of their cells, or about no one cell.

        An error fails its rows, and a row that has failed is told no more, as all else follows
        from that. An array has a message for each row, all of one severity.
        """
        if not np.any(where):
            return
        if isinstance(message, Either):
            for index, each in enumerate(message.messages):
                if isinstance(each, Message):
                    self.report(where & (message.which == index), column, each)
            return
        told = np.flatnonzero(where & self.alive)
        if len(told):
            own = of_rows(message, told)
            severity = (own if isinstance(own, Message) else own[0]).severity
            self.ledger.record(Finding(self.positions[told], column, severity, own))

    def text_of(self, message: Message | Either | Texts) -> Texts:
        """Return a message as text for each row, to write in a result column."""
        return render_rows(message, len(self), self.ledger.voice)


def set_finite(rows: Rows, column: Column, values: Any) -> None:
    """Write a result, blank where it is infinite or does not exist."""
    rows.set(column, finite(values))


def set_complex(rows: Rows, columns: tuple[Column, Column], values: Numbers) -> None:
    """Write a real and an imaginary part, or neither. One that is only rounding error is 0."""
    size = np.abs(values)
    for column, component in zip(columns, (values.real, values.imag), strict=True):
        cleaned = np.where(np.abs(component) <= 1e-13 * size, 0.0, component)
        rows.set(column, np.where(np.isfinite(values), cleaned, np.nan))


def read_each_text(
    rows: Rows, column: Column, texts: Texts, read: Callable[[str], Value]
) -> tuple[list[Value | None], Ints]:
    """Return what each different text reads as, and the index among those of each row's.

    One that `read` refuses is None, and its rows fail with the reason.
    """
    different, which = distinct(texts)
    values: list[Value | None] = [None] * len(different)
    reasons = np.full(len(different), "", dtype=object)
    for index, text in enumerate(different):
        try:
            values[index] = read(text)
        except UnreadableCellError as reason:
            reasons[index] = reason.message
    rows.report((reasons != "")[which], column, reasons[which])
    return values, which

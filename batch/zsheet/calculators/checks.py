"""The checks that every calculator makes of its inputs: one is missing, unused or in conflict."""

from collections.abc import Sequence

from zsheet.core.rows import Rows, Where
from zsheet.messages import calculators as messages
from zsheet_schemas.column import Column


def require(rows: Rows, *wanted: Column, by: Sequence[Column], lacks: Where | None = None) -> None:
    """Fail the rows that have any of `by` and none of `wanted`.

    `lacks` says where the figure is missing, if other cells can give it too.
    """
    fails = rows.has(*by) & (~rows.has(*wanted) if lacks is None else lacks)
    rows.report(fails, wanted[0], messages.NEEDED(given=_names(by), wanted=_names(wanted)))


def warn_if_overridden(rows: Rows, column: Column, *used: Column, where: Where = True) -> None:
    """Warn of an input that is unused because the row has any of `used`."""
    is_unused = where & rows.has(column) & rows.has(*used)
    rows.report(is_unused, column, messages.OVERRIDDEN(used=_names(used)))


def warn_if_alone(rows: Rows, where: Where, column: Column, *wanted: Column) -> None:
    """Warn of an input that does nothing, because the row has none of `wanted`."""
    rows.report(where & ~rows.has(*wanted), column, messages.UNUSED_ALONE(wanted=_names(wanted)))


def refuse_together(rows: Rows, where: Where, column: Column, *others: Column) -> None:
    """Fail the rows, among those `where`, that have any of `others` beside `column`."""
    rows.report(where & rows.has(*others), column, messages.CONFLICT(others=_names(others)))


def _names(columns: Sequence[Column]) -> list[str]:
    return [column.name for column in columns]

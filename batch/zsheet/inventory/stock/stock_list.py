"""Read a stock list: a plain column of values, or a BOM or order as its program exported it."""

from functools import lru_cache
from pathlib import Path
from typing import Any

import pandas as pd

from zsheet import limits
from zsheet.core.formatting import with_unit
from zsheet.core.wording import render
from zsheet.errors import ZsheetError
from zsheet.inventory.stock.account import FieldAccount, abridged, summary_of
from zsheet.inventory.stock.counts import count_designators, read_count, read_price
from zsheet.inventory.stock.details import package_of, rating_of, tolerance_pct_of
from zsheet.inventory.stock.identify import identify
from zsheet.inventory.stock.kinds import check_is_fitted_part
from zsheet.inventory.stock.line import Line
from zsheet.inventory.stock.rows import Decimals, ListedLine
from zsheet.inventory.stock.sections import Remark, walk
from zsheet.inventory.stock.values import LeftOutError
from zsheet.io.book import Notice, StockList
from zsheet.io.grid import Grid
from zsheet.messages import stock as messages
from zsheet.messages.message import Message
from zsheet.network.elements import UNITS, Kind
from zsheet.options import Options
from zsheet.parts.stock import Stock
from zsheet_schemas import tables
from zsheet_schemas.column import Column
from zsheet_schemas.common import ROW

# How much of a cell `Stock lines` quotes.
_QUOTED_CHARACTERS = 60
# The most left-out rows that the warning names.
_ROWS_NAMED = 60
# The most reasons that the error for a list with no parts gives.
_REASONS_QUOTED = 4


def read_stock(
    grid: Grid, path: Path | None, options: Options, point_is_decimal: bool
) -> StockList:
    """Return the stock list in a grid. Raise ZsheetError if it is too long, or not understood."""
    if len(grid.cells) > limits.STOCK_LINES:
        raise ZsheetError(messages.TOO_LONG(most=limits.STOCK_LINES))
    records = []
    # Each line's row and reason. Titles and headings are in `Stock lines`, but not here.
    left_out: list[tuple[int, Message]] = []
    has_other_parts = False
    accounts = []
    for found in walk(grid, Decimals(options.decimal, point_is_decimal)):
        if isinstance(found, FieldAccount):
            accounts.append(found)
            continue
        record = _remark_record(found) if isinstance(found, Remark) else _line_record(found)
        record[ROW.name] = found.row + 1
        records.append(record)
        if reason := record.get(tables.LEFT_OUT.name):
            record[tables.LEFT_OUT.name] = render(reason, options.voice)
            if isinstance(found, ListedLine):
                left_out.append((found.row + 1, reason))
                has_other_parts = has_other_parts or _is_other_part(found.line)
    lines = pd.DataFrame(records, columns=[column.name for column in tables.STOCK_LINES.columns])
    taken = lines[lines[tables.LEFT_OUT.name].isna()]
    if not len(taken) and not has_other_parts:
        reasons: Message | str = ""
        for row, reason in reversed(left_out[:_REASONS_QUOTED]):
            reasons = messages.ROW_REASON(row=row, reason=reason, later=reasons)
        raise ZsheetError(messages.NO_PARTS(reasons=reasons))
    said = _account(accounts, [row for row, _ in left_out], len(taken))
    notices = [Notice(path.name if path else grid.name, None, "", each) for each in said]
    return StockList(_as_stock(taken), lines, notices, path)


def _is_other_part(line: Line) -> bool:
    """Return whether a line is understood, but is another component or is not fitted."""
    try:
        check_is_fitted_part(line)
    except LeftOutError:
        return True
    return False


def _remark_record(remark: Remark) -> dict[str, Any]:
    """Return the record of `Stock lines` for a row that lists nothing, by column name."""
    listed_as = remark.text[:_QUOTED_CHARACTERS]
    return {tables.LISTED_AS.name: listed_as, tables.LEFT_OUT.name: remark.reason}


def _line_record(listed: ListedLine) -> dict[str, Any]:
    """Return how a line is listed, and either its part or why it is left out, by column name."""
    line = listed.line
    cells = line.cells
    listed_as = _listed_as(line)
    try:
        if listed.left_out:
            raise LeftOutError(listed.left_out)
        kind, value = identify(line)
    except LeftOutError as reason:
        return {tables.LISTED_AS.name: listed_as, tables.LEFT_OUT.name: reason.message}
    package = package_of(line)
    quantity = cells["quantity"]
    in_stock = read_count(quantity) if quantity else count_designators(cells["designator"])
    return {
        tables.LISTED_AS.name: listed_as,
        tables.KIND.name: kind.value,
        tables.VALUE.name: value,
        tables.LABEL.name: _label(value, kind),
        tables.TOLERANCE.name: tolerance_pct_of(line, kind, value),
        tables.RATING.name: rating_of(line, kind, package, value),
        tables.PACKAGE.name: package,
        tables.MAKER.name: cells["maker"],
        tables.MPN.name: cells["mpn"],
        tables.IN_STOCK.name: float(in_stock),
        tables.UNIT_PRICE.name: read_price(cells["price"], listed.price_marks),
    }


@lru_cache(maxsize=1 << 12)
def _label(value: float, kind: Kind) -> str:
    return with_unit(value, UNITS[kind])


def _listed_as(line: Line) -> str:
    """Return the cells by which a user knows a line."""
    texts = [*(entry.text for entry in line.entries), line.cells["unit"], line.cells["designator"]]
    quoted = dict.fromkeys(text[:_QUOTED_CHARACTERS] for text in texts if text)
    return "; ".join(quoted) or line.cells["mpn"][:_QUOTED_CHARACTERS]


def _as_stock(taken: pd.DataFrame) -> Stock:
    """Return the parts in the rows of `Stock lines` that were taken."""

    def values_of(column: Column) -> Any:
        dtype = object if column.array_dtype == "object" else float
        return taken[column.name].to_numpy(dtype=dtype)

    return Stock(
        kind=values_of(tables.KIND),
        value=values_of(tables.VALUE),
        quantity=values_of(tables.IN_STOCK),
        tolerance_pct=values_of(tables.TOLERANCE),
        package=values_of(tables.PACKAGE),
        maker=values_of(tables.MAKER),
        mpn=values_of(tables.MPN),
        unit_price=values_of(tables.UNIT_PRICE),
        rating=values_of(tables.RATING),
    )


def _account(accounts: list[FieldAccount], left_out: list[int], taken_count: int) -> list[Message]:
    """Return a note of what was read, and warnings of any lines and counts that were not."""
    said = [summary_of(accounts, taken_count)]
    rows = abridged(left_out, _ROWS_NAMED)
    if not taken_count:
        said.append(messages.ALL_LEFT_OUT(count=len(left_out), rows=rows))
    elif left_out:
        said.append(messages.LINES_LEFT_OUT(count=len(left_out), rows=rows))
    return [*said, *dict.fromkeys(warning for each in accounts for warning in each.warnings)]

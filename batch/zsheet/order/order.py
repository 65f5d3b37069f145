"""What a run needs to buy. This is all that the engine uses of the package.

`chunk_totals` adds up one chunk, wherever it is solved. An `Order` takes each chunk's totals in
turn, and is then finished into the BOM, the cut list and the distributor's order.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from zsheet.cells.policy import usable_fraction
from zsheet.core.chunked_table import ChunkedTable, ChunkedTableWriter
from zsheet.core.rows import Rows
from zsheet.messages.message import Message
from zsheet.options import Options
from zsheet.order.bill import bill_of_materials, part_totals
from zsheet.order.cuts import CutSorter, cut_totals
from zsheet.order.distributors import distributor_order, has_designators
from zsheet.order.totals import (
    NUMBER_NEEDED,
    ROW_KEY,
    ROW_NAME,
    USABLE_FRACTION,
    RunningTotals,
    Totals,
)
from zsheet.parts.stock import Stock
from zsheet_schemas.design import QTY


class ChunkTotals(NamedTuple):
    """Part and cable quantities from one chunk."""

    parts: Totals
    # None unless the distributor's format lists them.
    designators: Totals | None
    # None if there is nothing to cut.
    cuts_and_cables: tuple[Totals, Totals] | None


class OrderTables(NamedTuple):
    """The tables that say what to buy and what to cut."""

    bom: pd.DataFrame
    # None if there is nothing to cut.
    cuts: ChunkedTable | None
    # None without --bom-format.
    for_distributor: pd.DataFrame | None


def chunk_totals(
    parts: pd.DataFrame,
    rows: Rows,
    row_names: "pd.Series[str]",
    row_keys: "pd.Series[str]",
    options: Options,
    stock: Stock | None,
) -> ChunkTotals:
    """Return the totals of one chunk's lines of `Parts`.

    For each line, `rows` has the row that it belongs to, `row_names` what the BOM calls that row,
    and `row_keys` a short name that no other row of the book has.
    """
    row_columns: dict[str, Any] = {
        ROW_NAME: row_names,
        ROW_KEY: row_keys,
        NUMBER_NEEDED: rows[QTY] * options.builds,
        USABLE_FRACTION: usable_fraction(rows),
    }
    parts = parts.assign(**row_columns)
    by_part, designators = part_totals(parts, stock, has_designators(options.bom_format))
    return ChunkTotals(by_part, designators, cut_totals(parts))


class Order:
    """The parts and cables of a whole run, gathered chunk by chunk."""

    def __init__(self, options: Options, stock: Stock | None) -> None:
        self._options = options
        self._stock = stock
        self._parts = RunningTotals()
        self._designators = RunningTotals()
        self._cuts = CutSorter()

    def add(self, totals: ChunkTotals) -> None:
        """Add a chunk's totals. Chunks must come in the order of their rows."""
        self._parts.add(totals.parts)
        if totals.designators is not None:
            self._designators.add(totals.designators)
        if totals.cuts_and_cables is not None:
            self._cuts.add(*totals.cuts_and_cables)

    def finish(self, bom_notes: Sequence[Message], cuts_writer: ChunkedTableWriter) -> OrderTables:
        """Return the order's tables, with `bom_notes` on the BOM's first line.

        The cut list, which may be as long as the input, is made with the empty writer given.
        """
        cut_list = self._cuts.finish(self._options, cuts_writer)
        cuts = cut_list.table if cut_list else None
        cable_lines = cut_list.cable_lines if cut_list else None
        bom = bill_of_materials(
            self._parts.total(), cable_lines, self._options, self._stock, bom_notes
        )
        return OrderTables(bom, cuts, self._for_distributor(bom))

    def _for_distributor(self, bom: pd.DataFrame) -> pd.DataFrame | None:
        format_name = self._options.bom_format
        if not format_name:
            return None
        designators = self._designators.total() if has_designators(format_name) else None
        return distributor_order(bom, designators, format_name)

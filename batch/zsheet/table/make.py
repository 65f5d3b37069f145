"""Make a table: solve its rows as `run` would, and write them."""

import shlex
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from zsheet.core.formatting import counted, join_words
from zsheet.core.progress import showing_progress
from zsheet.core.stopping import uninterrupted
from zsheet.design.families.pads import MIN_LOSS
from zsheet.engine.destinations import checked_destinations
from zsheet.engine.open_book import read_book
from zsheet.engine.pipeline import solve_book
from zsheet.errors import ZsheetError
from zsheet.io.book import Book
from zsheet.io.write import save
from zsheet.io.write.output import OutputSheet
from zsheet.io.write.whole_files import Writer, write_whole
from zsheet.messages.running import SOLVING, WRITING
from zsheet.options import Options
from zsheet.table import faults
from zsheet.table.content import content_of
from zsheet.table.request import Request, TypedLists
from zsheet.table.summary import summarise
from zsheet_schemas import tables
from zsheet_schemas.design import DESIGN
from zsheet_schemas.kinds import flag_of

# Any of these asks for the order.
_ORDER_OPTIONS = ("builds", "spares", "bom_format")
_MOST_COMMAND_CHARACTERS = 300


def make_table(typed: TypedLists, target: Path | None, keywords: Mapping[str, Any]) -> list[str]:
    """Write a table, or with no `target` print it as CSV, and return the lines of its summary.

    `keywords` are the options that it shares with `run`, where None means not given.
    """
    request = Request.read(typed)
    options = Options.from_keywords({"kind": DESIGN.name, **keywords})
    order_flags = [flag_of(name) for name in _ORDER_OPTIONS if keywords.get(name) is not None]
    is_order_refused = bool(order_flags) and len(request.series) > 1
    has_order = bool(order_flags) and not is_order_refused
    if is_order_refused:
        options = replace(options, bom_format=None)
    if target is None:
        _check_can_print(order_flags)

    book = read_book(request.rows(), options)
    foreseen = save.foreseen_files(target, book, options) if target else []
    with checked_destinations(book, options, foreseen):
        with showing_progress(options.voice, SOLVING):
            sheets = solve_book(book, options)
        if is_order_refused:
            sheets = [sheet for sheet in sheets if sheet.layout is not tables.BOM]
        pads = faults.pads_of(sheets)
        if target is None:
            save.print_sheet(sheets, book)
            written = []
        elif target.suffix.lower() == ".xlsx":
            bom = _bom_of(sheets) if has_order else None
            command = _command(typed, keywords)
            writer = _workbook_writer(request, pads, bom, command, options.language)
            with showing_progress(options.voice, WRITING):
                written = _save_workbook(writer, sheets, target, book)
        else:
            written = save.save_sheets(sheets, target, book)

    lines = list(summarise(request, pads))
    if typed.db is not None and request.networks == [MIN_LOSS.name]:
        lines.append("note: --db is unused: min-loss has the least loss that matches its ends")
    if has_order:
        lines.append(_order_line(pads, options))
    if is_order_refused:
        lines.append(
            f"note: there is no order for {join_words(order_flags, 'and')}, since it would buy "
            f"each pad in {join_words(request.series, 'and')} alike; "
            f"choose one, as in --series {request.series[-1]}"
        )
    if target is not None:
        leftovers = save.leftover_files(target, written)
        lines += [f"note: {path} is from an earlier run" for path in leftovers]
        lines.append(f"wrote {', '.join(map(str, written))}")
    return lines


def _check_can_print(order_flags: Sequence[str]) -> None:
    if order_flags:
        raise ZsheetError(f"{order_flags[0]} needs a file for the order; give -o a file's name")
    if sys.stdout is None:
        raise ZsheetError("standard output is closed; give -o a file's name")


def _bom_of(sheets: Sequence[OutputSheet]) -> OutputSheet:
    return next(sheet for sheet in sheets if sheet.layout is tables.BOM)


def _command(typed: TypedLists, keywords: Mapping[str, Any]) -> str:
    """Return the command that makes this table, to stand at the foot of its pages."""
    arguments = ["zsheet", "table"]
    for name, value in (typed._asdict() | dict(keywords)).items():
        if value is True:
            arguments.append(flag_of(name))
        elif value:
            # A list may hold tabs and line ends, which a line of print cannot.
            arguments += [flag_of(name), " ".join(str(value).split())]
    command = shlex.join(arguments)
    if len(command) > _MOST_COMMAND_CHARACTERS:
        return command[:_MOST_COMMAND_CHARACTERS] + "..."
    return command


def _workbook_writer(
    request: Request, pads: pd.DataFrame, bom: OutputSheet | None, command: str, language: str
) -> Writer:
    from zsheet.table.workbook import write_workbook

    contents = [content_of(network, pads, request, language) for network in request.networks]
    return partial(write_workbook, contents, bom, command)


def _save_workbook(
    writer: Writer, sheets: Sequence[OutputSheet], target: Path, book: Book
) -> list[Path]:
    """Write the workbook, with any distributor's order beside it, and return their paths."""
    # A signal waits for openpyxl, which would leave files of its own in the temporary folder.
    with uninterrupted():
        return write_whole({target: writer} | save.order_writers(sheets, target, book), [])


def _order_line(pads: pd.DataFrame, options: Options) -> str:
    """Return what the order is for, and what in it to beware of."""
    is_ordered = ~pads[faults.HAS_FAILED] & ~pads[faults.NEEDS_NO_PARTS]
    if not is_ordered.any():
        return "order: empty, as no line has parts"
    line = f"order: {options.builds:,} each of {counted(int(is_ordered.sum()), 'pad')}"
    if options.spares:
        line += f", with {options.spares:g} % spares"
    if missing := int((pads[faults.MISSES_LOSS] | pads[faults.MISSES_MATCH]).sum()):
        line += f"; that includes the {missing:,} outside the specification"
    return line

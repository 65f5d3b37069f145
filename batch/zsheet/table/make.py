"""Make a table: solve its rows as `run` would, and write them."""

import shlex
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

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
from zsheet.messages import running
from zsheet.messages import table as messages
from zsheet.messages.message import Message, Option, Voice
from zsheet.options import Options
from zsheet.table import faults
from zsheet.table.content import content_of
from zsheet.table.request import Request
from zsheet.table.summary import order_line, summarise
from zsheet.table.typed import TypedLists
from zsheet_schemas import tables
from zsheet_schemas.design import DESIGN
from zsheet_schemas.kinds import flag_of

# Any of these asks for the order.
_ORDER_OPTIONS = ("builds", "spares", "bom_format")
_MOST_COMMAND_CHARACTERS = 300


def make_table(
    typed: TypedLists, target: Path | None, keywords: Mapping[str, Any]
) -> list[Message]:
    """Write a table, or with no `target` print it as CSV, and return the lines of its summary.

    `keywords` are the options that it shares with `run`, where None means not given.
    """
    request = Request.read(typed)
    options = Options.from_keywords({"kind": DESIGN.name, **keywords})
    order_options = [Option(name) for name in _ORDER_OPTIONS if keywords.get(name) is not None]
    is_order_refused = bool(order_options) and len(request.series) > 1
    has_order = bool(order_options) and not is_order_refused
    if is_order_refused:
        options = replace(options, bom_format=None)
    if target is None and order_options:
        raise ZsheetError(messages.ORDER_NEEDS_FILE(option=order_options[0]))
    if target is None and sys.stdout is None:
        raise ZsheetError(running.OUTPUT_CLOSED)

    book = read_book(request.rows(), options)
    foreseen = save.foreseen_files(target, book, options) if target else []
    with checked_destinations(book, options, foreseen):
        with showing_progress(options.voice, running.SOLVING):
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
            writer = _workbook_writer(request, pads, bom, command, options.voice)
            with showing_progress(options.voice, running.WRITING):
                written = _save_workbook(writer, sheets, target, book)
        else:
            written = save.save_sheets(sheets, target, book)

    lines = list(summarise(request, pads))
    if typed.db is not None and request.networks == [MIN_LOSS.name]:
        lines.append(messages.LOSSES_UNUSED)
    if has_order:
        lines.append(order_line(pads, options))
    if is_order_refused:
        example = Option("series", request.series[-1])
        lines.append(
            messages.NO_ORDER(options=order_options, series=request.series, example=example)
        )
    if target is not None:
        lines += [running.LEFTOVER_FILE(path=path) for path in save.leftover_files(target, written)]
        lines.append(running.WROTE(paths=written))
    return [running.NOTE_LINE(text=each) if each.code else each for each in lines]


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
    request: Request, pads: pd.DataFrame, bom: OutputSheet | None, command: str, voice: Voice
) -> Writer:
    from zsheet.table.workbook import write_workbook

    contents = [content_of(network, pads, request, voice) for network in request.networks]
    return partial(write_workbook, contents, bom, command)


def _save_workbook(
    writer: Writer, sheets: Sequence[OutputSheet], target: Path, book: Book
) -> list[Path]:
    """Write the workbook, with any distributor's order beside it, and return their paths."""
    # A signal waits for openpyxl, which would leave files of its own in the temporary folder.
    with uninterrupted():
        return write_whole({target: writer} | save.order_writers(sheets, target, book), [])

"""What the commands do, once their arguments are parsed."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from zsheet.cli.summary import has_errors, summarise
from zsheet.core.progress import showing_progress
from zsheet.core.stopping import uninterrupted
from zsheet.core.wording import render
from zsheet.engine.destinations import checked_destinations
from zsheet.engine.open_book import read_book
from zsheet.engine.pipeline import solve_book, write_extras
from zsheet.errors import ZsheetError
from zsheet.io.write.save import (
    default_target,
    foreseen_files,
    leftover_files,
    print_sheet,
    save_sheets,
)
from zsheet.io.write.streams import print_lines
from zsheet.io.write.views import in_view
from zsheet.io.write.whole_files import all_or_nothing
from zsheet.messages import running as messages
from zsheet.options import Options

_MAX_PROBLEMS_SHOWN = 8


def run(source: Path, output: str | None, keywords: Mapping[str, Any]) -> bool:
    """Solve a file, save or print the output, and return whether anything in it failed."""
    options = Options.from_keywords(keywords)
    if output == "-":
        return _run_and_print(source, options)

    with showing_progress(options.voice):
        book = read_book(source, options)
        target = Path(output) if output else default_target(source, book)
        with checked_destinations(book, options, foreseen_files(target, book, options)):
            sheets = solve_book(book, options, on_disk=True)
            lines = list(summarise(book, sheets, options.voice, _MAX_PROBLEMS_SHOWN))
            failed = has_errors(sheets)
            extras = write_extras(book, sheets, options)
            written = save_sheets(in_view(sheets, options), target, book)
    notes = [messages.LEFTOVER_FILE(path=path) for path in leftover_files(target, written)]
    if options.mapping and target.suffix.lower() != ".xlsx":
        notes.insert(0, messages.MAP_NOT_STORED)
    lines += [render(messages.NOTE_LINE(text=note), options.voice) for note in notes]
    print_lines([*lines, _wrote_line(written + extras, options)], sys.stdout)
    return failed


def check(source: Path, keywords: Mapping[str, Any]) -> bool:
    """Solve a file, print every problem, and return whether anything in it failed."""
    options = Options.from_keywords(keywords)
    with showing_progress(options.voice):
        book = read_book(source, options)
        sheets = solve_book(book, options, on_disk=True)
    print_lines(summarise(book, sheets, options.voice, max_problems=None), sys.stdout)
    return has_errors(sheets)


def fill(source: Path, output: Path | None, force: bool, keywords: Mapping[str, Any]) -> bool:
    """Solve a file, save a copy with the results in it, and return whether anything failed."""
    from zsheet.io.fill.save import files_of_copy, save_filled

    options = replace(Options.from_keywords(keywords), is_fill=True)
    with showing_progress(options.voice):
        book = read_book(source, options)
        with checked_destinations(book, options, files_of_copy(book, output, force, options)):
            sheets = solve_book(book, options)
            written = save_filled(book, sheets, output, options, force)
            extras = write_extras(book, sheets, options)
            lines = list(summarise(book, sheets, options.voice, _MAX_PROBLEMS_SHOWN))
    print_lines([*lines, _wrote_line(written + extras, options)], sys.stdout)
    return has_errors(sheets)


def template(
    kinds: Sequence[str], output: Path, force: bool, live: bool, language: str | None
) -> None:
    """Write a template, or the workbook that calculates by itself, and print the files' names."""
    options = Options.from_keywords({"language": language})
    if live and kinds:
        raise ZsheetError(messages.LIVE_TAKES_NO_KIND)
    if live:
        from zsheet.live.workbook import write_live

        with showing_progress(options.voice, messages.WRITING), all_or_nothing():
            written = write_live(output, options.language, force)
    else:
        from zsheet.io.write.template import write_template

        # A signal waits for openpyxl, which would leave files of its own in the temporary folder.
        with all_or_nothing(), uninterrupted():
            written = write_template(kinds, output, force, options.voice)
    print_lines([_wrote_line(written, options)], sys.stdout)


def _run_and_print(source: Path, options: Options) -> bool:
    """Solve a file, print its table, and return whether anything in it failed."""
    if options.bom_format:
        raise ZsheetError(messages.ORDER_NEEDS_FILE)
    if sys.stdout is None:
        raise ZsheetError(messages.OUTPUT_CLOSED)

    with showing_progress(options.voice):
        book = read_book(source, options)
    with checked_destinations(book, options, []):
        # The table may go to the terminal that has the bar.
        with showing_progress(options.voice, messages.SOLVING):
            sheets = solve_book(book, options, on_disk=True)
            lines = list(summarise(book, sheets, options.voice, _MAX_PROBLEMS_SHOWN))
            extras = write_extras(book, sheets, options)
        print_sheet(in_view(sheets, options), book)
    if extras:
        lines.append(_wrote_line(extras, options))
    # Standard output holds the table.
    print_lines(lines, sys.stderr)
    return has_errors(sheets)


def _wrote_line(paths: list[Path], options: Options) -> str:
    return render(messages.WROTE(paths=paths), options.voice)

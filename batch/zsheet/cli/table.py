"""The `table` command and its options. Heavy modules load inside it, so `--help` is immediate."""

import re
import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from zsheet.cli import startup
from zsheet.cli.run_options import RUN_OPTIONS
from zsheet.io.write.streams import print_lines
from zsheet.messages.message import Voice
from zsheet.messages.table import PADS
from zsheet.table.typed import DEFAULTS, TypedLists

_SHORT_HELP = "Write a table of pads to print, with a line for each dB."
# A paragraph that starts with \b keeps its lines.
_HELP = """\b
Examples:
  zsheet table
  zsheet table --network pi --z0 50 --db 0.5..3 step 0.5 --series E96 --pairs
  zsheet table --rg 75 --rl 50 --db 6,10,20 -o 75-to-50.xlsx
  zsheet table --z0 50 --db 3,6,10 --series E96 --builds 25 --bom-format mouser

Write a table of pads to print: a line for each dB, with the ideal and the E-series values side by
side, and their real loss and return loss.

A LIST is 3,6,10. One of numbers may hold ranges: 1..40, or 0.5..3 step 0.5.
"""
_LIST_FLAGS = [f"--{name}" for name in TypedLists._fields]
# `--db` or `-o`, but not `-3`.
_FLAG = re.compile(r"-[-a-zA-Z]")


def register(app: typer.Typer) -> None:
    """Add the command to the command line."""
    app.command(cls=_TableCommand, help=_HELP, short_help=_SHORT_HELP)(table)


class _TableCommand(TyperCommand):
    """A command whose lists need no quotes, and whose flags may be spelled as columns are."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Parse the arguments, once the words of each list are joined."""
        return super().parse_args(ctx, _with_lists_joined(args))


def _with_lists_joined(arguments: list[str]) -> list[str]:
    """Return the arguments with all the words after a list's flag as one: `1..3 step 0.5`."""
    joined: list[str] = []
    is_in_list = False
    for argument in arguments:
        flag, equals, value = argument.partition("=")
        if flag.lower() in _LIST_FLAGS:
            joined.append(f"{flag.lower()}={value if equals else ''}")
            is_in_list = True
        elif is_in_list and not _FLAG.match(argument):
            joined[-1] += f" {argument}"
        else:
            joined.append(argument)
            is_in_list = False
    return joined


def _list(help: str, default: str | None = None) -> Any:
    suffix = f"  [default: {default}]" if default else ""
    return typer.Option(metavar="LIST", help=help + suffix)


def _as_in_run(name: str) -> Any:
    option = RUN_OPTIONS[name]
    return typer.Option(metavar=option.metavar, help=option.help)


def _as_one_list(texts: list[str] | None) -> str | None:
    """Return the lists of an option that may have been given several times."""
    return ",".join(text.strip() for text in texts) if texts else None


def table(
    network: Annotated[list[str] | None, _list(f"Of {', '.join(PADS)}.", DEFAULTS.network)] = None,
    z0: Annotated[
        list[str] | None, _list("The impedances, equal at both ends.", DEFAULTS.z0)
    ] = None,
    rg: Annotated[list[str] | None, _list("For unequal ends: the generators.")] = None,
    rl: Annotated[list[str] | None, _list("The loads; each goes with each generator.")] = None,
    db: Annotated[list[str] | None, _list("The losses.", DEFAULTS.db)] = None,
    series: Annotated[
        list[str] | None, _list("Of E3 to E192, and E24+E96.", DEFAULTS.series)
    ] = None,
    output: Annotated[
        str,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="An .xlsx file to print; or .csv, .parquet or -, for a row per pad as from run.",
        ),
    ] = "table.xlsx",
    pairs: Annotated[
        bool | None,
        typer.Option("--pairs", help="Allow two resistors for an arm, where one misses."),
    ] = None,
    language: Annotated[str | None, _as_in_run("language")] = None,
    builds: Annotated[
        str | None,
        typer.Option(metavar="N", help="With one series: add the order for so many of each pad."),
    ] = None,
    spares: Annotated[str | None, _as_in_run("spares")] = None,
    bom_format: Annotated[str | None, _as_in_run("bom_format")] = None,
    tolerance: Annotated[str | None, _as_in_run("tolerance")] = None,
    package: Annotated[str | None, _as_in_run("package")] = None,
    maker: Annotated[str | None, _as_in_run("maker")] = None,
    excel_csv: Annotated[
        bool | None,
        typer.Option("--excel-csv", help="Begin each CSV file with a byte-order mark, for Excel."),
    ] = None,
) -> None:
    """Write the table, and print its summary."""
    from zsheet.core.wording import render
    from zsheet.table.make import make_table

    startup.resume_garbage_collection()
    typed = TypedLists(*map(_as_one_list, (network, z0, rg, rl, db, series)))
    keywords = {
        "pairs": pairs,
        "language": language,
        "builds": builds,
        "spares": spares,
        "bom_format": bom_format,
        "tolerance": tolerance,
        "package": package,
        "maker": maker,
        "excel_csv": excel_csv,
    }
    target = None if output == "-" else Path(output)
    summary = make_table(typed, target, keywords)
    voice = Voice((language or "en").lower(), "command")
    lines = [render(each, voice) for each in summary]
    # With no file, standard output holds the table.
    print_lines(lines, sys.stdout if target else sys.stderr)

"""The commands and their options.

Heavy modules load inside the commands, so that `--help` is immediate. A command's docstring is
its help text.
"""

import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Any

import typer

from zsheet import __version__
from zsheet.cli import startup, table
from zsheet.cli.help_pages import CommandsWithExamples, HelpAll, SolvingCommand
from zsheet.cli.run_options import with_run_options
from zsheet.errors import ZsheetError
from zsheet.messages import running as messages
from zsheet_schemas.kinds import KINDS

# An exit status.
SOME_ROWS_FAILED = 1

_EXAMPLES = """\
Fill in a workbook of your own, whose rows have Rg, RL and dB:
  zsheet fill pads.xlsx
Print a table of pads in E-series values:
  zsheet table --network pi,t --z0 50,75,600 --db 1..40 --series E24,E96 -o table.xlsx
Order the parts for a list of pads, or of wanted values:
  zsheet run list.csv --series E96 --builds 10 --bom-format digikey"""
_RUN_EXAMPLES = """\
zsheet run pads.xlsx
zsheet run pads.csv -o pads.xlsx --series E24 --view short --report pads.html
zsheet run list.csv --series E96 --builds 10 --bom-format digikey"""
_CHECK_EXAMPLES = """\
zsheet check pads.xlsx
zsheet check pads.csv --series E24 --stock drawer.csv"""
_FILL_EXAMPLES = """\
zsheet fill pads.xlsx
zsheet fill pads.xlsx --series E24 --view short --language es
zsheet fill pads.xlsx --map "Type=network" --map "Arm=series_ohm"
"""

app = typer.Typer(
    cls=CommandsWithExamples,
    epilog=_EXAMPLES,
    help="A spreadsheet batch calculator for attenuators and impedance matching.\n\n"
    "Exit status: 0 every row done, 1 some rows failed, 2 nothing could be done.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)

_InputFile = Annotated[
    Path, typer.Argument(metavar="INPUT", help="A workbook, CSV or Parquet file of requirements.")
]
_Language = Annotated[
    str | None,
    typer.Option("--language", metavar="en|es", help="Of messages and labels.  [default: en]"),
]


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"zsheet {__version__}")
        raise typer.Exit


# This only declares the options that come before a command.
@app.callback()
def _zsheet(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


@app.command(cls=SolvingCommand, epilog=_RUN_EXAMPLES)
@with_run_options
def run(
    source: _InputFile,
    output: Annotated[
        str | None,
        typer.Option(
            "--output",
            "-o",
            metavar="OUTPUT",
            help="An .xlsx, .csv or .parquet file, or - to print.  "
            "[default: INPUT.designed.xlsx, or its like]",
        ),
    ] = None,
    help_all: HelpAll = False,
    **options: Any,
) -> None:
    """Design every row, and write the enriched tables."""
    from zsheet.cli import commands

    startup.resume_garbage_collection()
    failed = commands.run(source, output, options)
    raise typer.Exit(SOME_ROWS_FAILED if failed else 0)


@app.command(cls=SolvingCommand, epilog=_CHECK_EXAMPLES)
@with_run_options
def check(source: _InputFile, help_all: HelpAll = False, **options: Any) -> None:
    """Report every problem, and write nothing."""
    from zsheet.cli import commands

    startup.resume_garbage_collection()
    failed = commands.check(source, options)
    raise typer.Exit(SOME_ROWS_FAILED if failed else 0)


@app.command()
def template(
    kinds: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="KIND...", help=f"Of {', '.join(KINDS)} and stock.  [default: design]"
        ),
    ] = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="An .xlsx or .csv file.")
    ] = Path("template.xlsx"),
    force: Annotated[bool, typer.Option("--force", help="Write over an existing file.")] = False,
    live: Annotated[
        bool, typer.Option("--live", help="A workbook that calculates by itself, with formulas.")
    ] = False,
    language: _Language = None,
) -> None:
    """Write a blank workbook or CSV file to fill in."""
    from zsheet.cli import commands

    startup.resume_garbage_collection()
    commands.template(kinds or [], output, force, live, language)


@app.command(cls=SolvingCommand, epilog=_FILL_EXAMPLES)
@with_run_options
def fill(
    source: Annotated[
        Path,
        typer.Argument(metavar="BOOK", help="Your own workbook, with a table of requirements."),
    ],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="OUTPUT",
            help="The copy to write.  [default: BOOK.filled.xlsx]",
        ),
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Go on even where something would be lost.")
    ] = False,
    help_all: HelpAll = False,
    **options: Any,
) -> None:
    """Put the results into a copy of your own workbook."""
    from zsheet.cli import commands

    startup.resume_garbage_collection()
    failed = commands.fill(source, output, force, options)
    raise typer.Exit(SOME_ROWS_FAILED if failed else 0)


@app.command()
def serve(
    source: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="A workbook or CSV file to open. It is not changed."),
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(
            "--port", metavar="N", min=0, max=65535, help="[default: 8650, or any that is free]"
        ),
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the page's address.")
    ] = False,
    language: Annotated[
        str, typer.Option("--language", metavar="en|es", help="The page's language at the start.")
    ] = "en",
) -> None:
    """Open a page, on this machine, that answers as you type."""
    if find_spec("nicegui") is None:
        raise ZsheetError(messages.PAGE_NOT_INSTALLED(python=sys.executable))
    from zsheet.page import server

    startup.resume_garbage_collection()
    server.serve(source, port, opens_browser=not no_browser, language=language)


table.register(app)

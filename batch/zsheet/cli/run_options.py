"""The options of the commands that solve a sheet: `run`, `check` and `fill`."""

import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

import typer

from zsheet_schemas import design
from zsheet_schemas.column import Choice, Column, Count, Flag, Text
from zsheet_schemas.kinds import KINDS, OPTION_COLUMNS, flag_of
from zsheet_schemas.orders import ORDER_FORMATS

_METAVAR_OF_UNIT = {"Ω": "OHMS", "dB": "DB", "Hz": "HZ", "W": "WATTS", "V": "VOLTS", "%": "PERCENT"}


class RunOption(NamedTuple):
    """An option that every command which solves a sheet takes."""

    # What stands for its value in the help; None for a switch, which takes no value.
    metavar: str | None
    help: str
    is_repeatable: bool = False
    # It is left out of the short help.
    is_rare: bool = False


TOPICS = {
    "Reading": {
        "map": RunOption(
            "HEADER=column",
            "Read a column of yours as an input, or put a result in it; =none passes it through. "
            "Repeatable.",
            is_repeatable=True,
        ),
        "sheet": RunOption("NAME", "Solve only this sheet of a workbook."),
        "kind": RunOption(
            "KIND",
            f"The kind of sheet ({', '.join(KINDS)}); by default from its name or headers.",
            is_rare=True,
        ),
        "decimal": RunOption(
            "CHAR", "The decimal mark, '.' or ',', where the file does not show it."
        ),
        "encoding": RunOption(
            "NAME", "A CSV file's encoding, if not UTF-8, UTF-16 or Windows-1252.", is_rare=True
        ),
    },
    "Results": {
        "view": RunOption(
            "full|short", "All the results, or about a dozen headed in words.  [default: full]"
        ),
        "language": RunOption("en|es", "Of messages, labels and headers in words.  [default: en]"),
        "alternatives": RunOption(
            None, "Add a table of every other solution and network that each row allows."
        ),
        "sweep": RunOption(None, "Add a table of each row's response against frequency."),
        "monte_carlo": RunOption("N", "Give each row's yield, from so many random builds."),
        "seed": RunOption("N", "The seed of those builds.  [default: 0]", is_rare=True),
        "delta_l_grid": RunOption(
            "LIST",
            "The load changes at which to give delta1.  [default: -50%,-10%,10%,100%]",
            is_rare=True,
        ),
        "excel_csv": RunOption(
            None,
            "Begin each CSV file with a byte-order mark, so that Excel reads its symbols.",
            is_rare=True,
        ),
    },
    "Ordering": {
        "stock": RunOption(
            "FILE", "A list, BOM or order export of the parts that you have, to choose from."
        ),
        "kit": RunOption(
            "FOLDER", "Touchstone files of your own inductors and capacitors, one part a file."
        ),
        "consolidate": RunOption(
            None, "Use fewer distinct parts, and keep every row in specification."
        ),
        "builds": RunOption("N", "How many times over to build the whole sheet.  [default: 1]"),
        "spares": RunOption("PERCENT", "How many more of each part to order.  [default: 0]"),
        "bom_format": RunOption(
            "NAME", f"Also write the order for one of {', '.join(ORDER_FORMATS)}."
        ),
    },
    "Other files": {
        "report": RunOption("FILE.html", "Also write a report with schematics and plots."),
        "report_rows": RunOption(
            "LIST",
            "The rows that the report draws: ids, row numbers or ranges such as 2-40.",
            is_rare=True,
        ),
        "spice": RunOption("DIR", "Also write a SPICE deck for each designed row."),
        "touchstone": RunOption("DIR", "Also write a Touchstone file for each designed row."),
    },
    "Large files": {
        "workers": RunOption(
            "N", "Spread the rows over so many processes.  [default: 1]", is_rare=True
        ),
        "scheduler": RunOption(
            "ADDRESS",
            "Spread them over a running Dask cluster, as in tcp://HOST:8786.",
            is_rare=True,
        ),
    },
}
# The inputs that are most often the same for a whole sheet. The short help lists their options.
USUAL_INPUTS = (
    design.NETWORK,
    design.REAL_PARTS,
    design.SERIES,
    design.TOLERANCE,
    design.PAIRS,
    design.PACKAGE,
    design.POWER,
    design.MAX_DELTA1,
)


def option_for(column: Column) -> RunOption:
    """Return the option that fills a column's blank cells, with the column's own meaning."""
    sentences = [column.description.replace("`", "")]
    if isinstance(column, Choice):
        sentences.append(f"One of {', '.join(column.choices)}.")
    if column.default is not None:
        sentences.append(f" [default: {column.default}]")
    return RunOption(_metavar(column), " ".join(sentences))


def _metavar(column: Column) -> str | None:
    if isinstance(column, Flag):
        return None
    if isinstance(column, Count):
        return "N"
    if isinstance(column, Text):
        return "NAME" if isinstance(column, Choice) else "TEXT"
    return _METAVAR_OF_UNIT.get(column.unit, "VALUE")


RUN_OPTIONS = {name: option for topic in TOPICS.values() for name, option in topic.items()} | {
    name: option_for(column) for name, column in OPTION_COLUMNS.items()
}


def with_run_options(command: Callable[..., None]) -> Callable[..., None]:
    """Return the command with `**options` spelled out in its signature, where typer finds them."""
    declared = inspect.signature(command).parameters.values()
    parameters = [each for each in declared if each.kind is not inspect.Parameter.VAR_KEYWORD]
    parameters += [_as_parameter(name, option) for name, option in RUN_OPTIONS.items()]
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return command


def _as_parameter(name: str, option: RunOption) -> inspect.Parameter:
    """Return the keyword parameter that declares an option to typer."""
    default = typer.Option(None, *_flags(name), metavar=option.metavar, help=option.help)
    value_type: Any = str if option.metavar else bool
    if option.is_repeatable:
        value_type = list[str]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=value_type | None
    )


def _flags(name: str) -> list[str]:
    """Return an option's flags. One for blank cells may also be spelled as its column is."""
    spellings = [name]
    if name in OPTION_COLUMNS:
        spellings.append(OPTION_COLUMNS[name].name)
    return sorted(set(map(flag_of, spellings)), reverse=True)

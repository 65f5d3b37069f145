"""Writes what is made from other files: the lists of columns and messages, and the xlsx samples.

Run it from anywhere: python docs/generate.py
"""

import csv
import re
from collections import defaultdict
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path

import openpyxl
from openpyxl.styles import Font

import zsheet
from zsheet.core.wording import fields_of
from zsheet.io.cells import choices_of
from zsheet.messages.catalogue import declared
from zsheet.messages.message import Message
from zsheet_schemas import tables
from zsheet_schemas.column import Column, Layout
from zsheet_schemas.kinds import KINDS

ROOT = Path(__file__).resolve().parents[1]
SAMPLES = ROOT / "sample_inputs"
NUMBER = r"-?(0|[1-9]\d*)(\.\d+)?"
PREAMBLE = """# Columns

<!-- Written by docs/generate.py from schemas/zsheet_schemas. Edit the declarations there. -->

Headers match whatever their case, spacing or underscores, and may carry a unit: `frequency (MHz)`.
A bare number is in the unit given here. Most inputs are also options that fill blank cells:
`--series E24`. A result that applies to no row is left out. `N` stands for a number.
"""
MESSAGES_PREAMBLE = """# Messages

<!-- Written by docs/generate.py from batch/zsheet/messages. Edit the declarations there. -->

Each message has a code, which is the same in every language and every release, though the wording
may change. An error or a warning has its code in `Problems`, and a refusal in `ZsheetError.code`.

| severity | on a row | on the whole run |
|---|---|---|
| error | the row has no results | nothing is written, or a kit leaves out one file |
| warning | the row is solved, but needs a look | it is listed in `Problems` |
| note | it is only in `row_message` | it is in the summary, or in an added sheet |

An option is shown here as a flag. Python names its keyword, and the page its control.
"""


def markdown_table(headers: list[str], lines: list[list[str]]) -> str:
    rows = [headers, ["---"] * len(headers), *lines]
    return "".join(
        "| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |\n" for row in rows
    )


def code_list(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def input_line(column: Column) -> list[str]:
    choices = f" One of {code_list(choices_of(column))}." if choices_of(column) else ""
    default = "" if column.default is None else str(column.default)
    return [
        f"`{column.name}`",
        column.unit,
        default,
        column.description + choices,
        code_list(column.aliases),
    ]


def results_table(layout: Layout) -> str:
    lines = [
        [f"`{column.name.replace('{}', 'N')}`", column.description] for column in layout.columns
    ]
    return markdown_table(["result", "meaning"], lines)


def column_reference() -> str:
    sections = [PREAMBLE]
    for kind in KINDS.values():
        inputs = markdown_table(
            ["input", "unit", "default", "meaning", "also"], [*map(input_line, kind.inputs)]
        )
        sections += [
            f"## The `{kind.name}` sheet\n\n{kind.results.description}\n",
            inputs,
            results_table(kind.results),
        ]
    for layout in (*tables.GENERATED, tables.REMARKS):
        sections += [f"## `{layout.name}`\n\n{layout.description}\n", results_table(layout)]
    return "\n".join(sections)


def message_line(message: Message) -> list[str]:
    """Its code and its English, with a name in place of each argument."""
    text = ""
    for words, name, spec in fields_of(message.text.en):
        is_option = bool(name) and name.startswith("--")
        field = f"`{name} {spec}".strip() + "`" if is_option else f"*{name}*"
        if "|" in spec:
            field = spec.partition("|")[2].replace("#", field)
        text += words + (field if name else "")
    return [f"`{message.code}`", message.severity, text]


def message_reference() -> str:
    by_topic = defaultdict(dict)
    for name, message in declared().items():
        if message.code:
            by_topic[name.rpartition(".")[0]][message.code] = message
    sections = [MESSAGES_PREAMBLE]
    for module, messages in by_topic.items():
        lines = [message_line(messages[code]) for code in sorted(messages)]
        title = (
            f"## `{module.rpartition('.')[2]}`\n\n{import_module(module).__doc__.splitlines()[0]}\n"
        )
        sections += [title, markdown_table(["code", "severity", "text"], lines)]
    return "\n".join(sections)


def add_sheet(book: openpyxl.Workbook, name: str, source: Path) -> None:
    page = book.create_sheet(name)
    with source.open(encoding="utf-8", newline="") as file:
        for line in csv.reader(file):
            page.append(
                [float(cell) if re.fullmatch(NUMBER, cell) else cell or None for cell in line]
            )
    for cells in page.columns:
        cells[0].font = Font(bold=True)
        page.column_dimensions[cells[0].column_letter].width = 3 + max(
            len(str(cell.value)) for cell in cells
        )
    page.freeze_panes = "B2"


def write_workbook(target: Path, source: Path, stock: Path | None = None) -> None:
    if target.exists() and target.stat().st_mtime >= max(
        each.stat().st_mtime for each in (source, stock or source)
    ):
        return
    book = openpyxl.Workbook()
    book.remove(book.active)
    add_sheet(book, next(iter(zsheet.run(source))), source)
    if stock:
        add_sheet(book, "stock", stock)
    book.save(target)


def write_own_template(target: Path) -> None:
    """A workbook as a user might have it: a title, their own headers, and empty results."""
    if target.exists():
        return
    book = openpyxl.Workbook()
    page = book.active
    page.title = "Pads"
    for line in (
        ["Bench attenuators"],
        [],
        ["Ref", "Type", "Z in", "Z out", "dB", "Series R", "Shunt R", "Actual loss (dB)"],
        ["AT1", "Pi", 50, 50, 6],
        ["AT2", "T", 75, 50, 10],
        ["AT3", "Pi", 50, 50, 20],
    ):
        page.append(line)
    page["A1"].font = Font(bold=True, size=14)
    for cell in page[3]:
        cell.font = Font(bold=True)
        page.column_dimensions[cell.column_letter].width = 20 if cell.column > 5 else 8
    book.save(target)


if __name__ == "__main__":
    (ROOT / "docs" / "columns.md").write_text(column_reference(), encoding="utf-8")
    (ROOT / "docs" / "messages.md").write_text(message_reference(), encoding="utf-8")
    for sample in sorted(SAMPLES.glob("*.csv")):
        if "." not in sample.stem:
            write_workbook(sample.with_suffix(".xlsx"), sample)
    write_own_template(SAMPLES / "own_template.xlsx")
    write_workbook(
        SAMPLES / "stock" / "from_stock.xlsx",
        SAMPLES / "order.csv",
        SAMPLES / "stock" / "drawer.csv",
    )

"""Record what a release offers and writes, for `test_promises.py` to hold later versions to.

Run it once, with the released commit's zsheet on the path: python tests/release/record.py v3
"""

import contextlib
import inspect
import json
import shutil
import sys
from pathlib import Path

import typer.main

import zsheet
from zsheet.cli import app
from zsheet.design.registry import network_spellings
from zsheet_schemas.design import NETWORK
from zsheet_schemas.kinds import KINDS
from zsheet_schemas.orders import ORDER_FORMATS
from zsheet_schemas.tables import GENERATED, REMARKS

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))

from release import running, seeded  # noqa: E402

SAMPLES = Path(zsheet.__file__).parents[2] / "sample_inputs"
NO_KEYWORDS = ("source", "output", "help_all")


def describe_column(column):
    choices = network_spellings() if column is NETWORK else getattr(column, "choices", {})
    return {
        "unit": column.unit,
        "default": column.default,
        "aliases": list(column.aliases),
        "choices": dict(choices),
    }


def interface():
    commands = typer.main.get_command(app).commands
    layouts = [*(kind.results for kind in KINDS.values()), *GENERATED, REMARKS]
    return {
        "names": zsheet.__all__,
        "run_arguments": list(inspect.signature(zsheet.run).parameters),
        "result_methods": [name for name in dir(zsheet.Result) if not name.startswith("_")],
        "commands": {
            name: {
                flag: each.is_flag
                for each in command.params
                for flag in each.opts
                if flag[0] == "-"
            }
            for name, command in commands.items()
        },
        "keywords": [each.name for each in commands["run"].params if each.name not in NO_KEYWORDS],
        "inputs": {
            name: {column.name: describe_column(column) for column in kind.inputs}
            for name, kind in KINDS.items()
        },
        "tables": {layout.name: [column.name for column in layout.columns] for layout in layouts},
        "order_formats": {name: list(headers) for name, headers in ORDER_FORMATS.items()},
    }


def write_json(path, content):
    """Write JSON with each innermost list or object on one line."""

    def text(value):
        members = value.values() if isinstance(value, dict) else value
        if not isinstance(value, dict | list) or not any(
            isinstance(each, dict | list) for each in members
        ):
            return json.dumps(value, ensure_ascii=False)
        if isinstance(value, list):
            return "[\n" + ",\n".join(map(text, value)) + "\n]"
        if "unit" in value:
            return json.dumps(value, ensure_ascii=False)
        return (
            "{\n" + ",\n".join(f"{text(key)}: {text(each)}" for key, each in value.items()) + "\n}"
        )

    path.write_text(text(content) + "\n", encoding="utf-8")


def record_cases():
    """Record the quick seeded rows, and keep the files that the commands among them write."""
    cases = seeded.write_inputs(Path("inputs"), is_quick=True)
    Path("results").mkdir()
    for name, case in cases.items():
        tables = running.run_case(
            case, Path("inputs").resolve(), keep_in=Path.cwd() / "written" / name
        )
        if "input" in case:
            running.save(Path(f"results/{name}.json.gz"), tables)
        else:
            case["status"] = tables["exit"]["lines"][0][0]
    write_json(Path("cases.json"), cases)


def record_stored_files():
    Path("stored").mkdir()
    seeded.write_own_workbook("stored/own.xlsx")
    for arguments in (
        ["run", "inputs/design.csv", "-o", "stored/output.xlsx", "--alternatives"],
        ["run", "inputs/design.csv", "-o", "stored/output.csv", "--bom-format", "digikey"],
        ["run", "inputs/design.csv", "-o", "stored/output.parquet"],
        ["run", "inputs/from_stock.xlsx", "-o", "stored/output_with_stock.xlsx"],
        ["template", *KINDS, "stock", "-o", "stored/template.xlsx"],
        ["template", "-o", "stored/template.csv"],
        ["fill", "stored/own.xlsx", "--map", "Series R=r2_ohm"],
        ["fill", "inputs/from_stock.xlsx", "-o", "stored/appended.filled.xlsx"],
    ):
        running.run_command(*arguments)


if __name__ == "__main__":
    folder = HERE / sys.argv[1]
    (folder / "inputs").mkdir(parents=True)
    for name in ("design.csv", "mistakes.csv", "stock/from_stock.xlsx"):
        shutil.copy(SAMPLES / name, folder / "inputs")
    with contextlib.chdir(folder):
        write_json(Path("interface.json"), interface())
        record_cases()
        record_stored_files()

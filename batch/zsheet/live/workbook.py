"""Write the live workbook: its tables' formulas with their values, the chart, and the lists.

XlsxWriter writes it, as it can save a formula with its value. `formula.py` works those values out,
so no spreadsheet program is needed.
"""

import io
import re
from collections.abc import Callable, Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any, BinaryIO
from zipfile import ZIP_DEFLATED, ZipFile

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_range_abs

from zsheet.core.constants import DB_PER_NP
from zsheet.core.wording import render
from zsheet.errors import ZsheetError
from zsheet.io.book import NO_TABLE_MARK
from zsheet.io.write.template import write_unless_filled
from zsheet.io.xlsx_package import MAP_NAME_PREFIX, mapping_as_names
from zsheet.live.formula import evaluate
from zsheet.live.lists import lookup_lists
from zsheet.live.matches import L_SECTIONS, QUARTER_WAVES
from zsheet.live.pads import PADS
from zsheet.live.sheet import LiveColumn, LiveSheet, Purpose
from zsheet.live.values import VALUES
from zsheet.messages import live as messages
from zsheet.messages.message import Voice
from zsheet.options import NO_COLUMN

TABLES = (PADS, L_SECTIONS, QUARTER_WAVES, VALUES)
_ROWS = 200
_CURVE_COLOURS = ("#1565C0", "#D97B00", "#2E7D32", "#C62828", "#1B2430")
# From a short to three times the load.
_LOAD_CHANGES = [step / 10 for step in range(-10, 21)]

_HEADER = {"bold": True, "text_wrap": True, "align": "center", "valign": "bottom", "bottom": 1}
_HEADER_LOOKS: dict[Purpose, dict[str, Any]] = {
    Purpose.INPUT: {"bg_color": "#1F3864", "font_color": "#FFFFFF"},
    Purpose.REASON: {"bg_color": "#F2F2F2", "align": "left", "indent": 1},
    Purpose.IDEAL: {"bg_color": "#DDEBF7"},
    Purpose.BUILT: {"bg_color": "#E2EFDA"},
    Purpose.WORKING: {"bg_color": "#F2F2F2", "font_color": "#595959"},
}
_CELL_LOOKS: dict[Purpose, dict[str, Any]] = {
    Purpose.INPUT: {"bg_color": "#FFFBE6", "border": 1, "border_color": "#D9D9D9"},
    Purpose.REASON: {"font_color": "#595959", "align": "left", "indent": 1},
    Purpose.IDEAL: {},
    Purpose.BUILT: {"bold": True},
    Purpose.WORKING: {"font_color": "#595959"},
}
_HEADER_HEIGHT_PT = 64
_FROZEN_COLUMNS = 4
# XlsxWriter saves a formula's empty text as no value at all, and cannot hide a name.
_EMPTY_RESULT = re.compile(rb'(<c r="\w+" s="\d+")(><f>[^<]*</f><v></v>)')
_MAP_NAME = re.compile(rb'(<definedName name="%s\d+")' % MAP_NAME_PREFIX.encode())


def write_live(path: Path, language: str, force: bool) -> list[Path]:
    """Write the workbook, and return its path. Only `force` allows writing over a file."""
    if path.suffix.lower() != ".xlsx":
        raise ZsheetError(messages.NOT_XLSX(path=path))
    return write_unless_filled({path: partial(_write, Voice(language, "command"))}, force)


def _write(voice: Voice, file: BinaryIO) -> None:
    draft = io.BytesIO()
    with xlsxwriter.Workbook(draft, {"in_memory": True}) as workbook:
        writer = _Writer(workbook, voice)
        writer.add_table(PADS)
        writer.add_chart()
        for table in TABLES[1:]:
            writer.add_table(table)
        writer.add_guide()
        writer.add_lists()
        # `zsheet fill` is to take no formula's column for an input or a result.
        headers = (
            render(field.header, voice)
            for table in TABLES
            for field in table.fields
            if field.formula
        )
        for name, text in mapping_as_names(dict.fromkeys(headers, NO_COLUMN)):
            workbook.define_name(name, f"={text}")
    with ZipFile(draft) as source, ZipFile(file, "w", ZIP_DEFLATED) as target:
        for part in source.infolist():
            data = _EMPTY_RESULT.sub(rb'\1 t="str"\2', source.read(part))
            target.writestr(part, _MAP_NAME.sub(rb'\1 hidden="1"', data))


class _Writer:
    """Adds the sheets to one workbook, in one language."""

    def __init__(self, workbook: Any, voice: Voice) -> None:
        self._workbook = workbook
        self._text = partial(render, voice=voice)
        self._lists = lookup_lists(TABLES, voice)

    def _look(self, *looks: Mapping[str, Any], **more: Any) -> Any:
        merged = {key: value for look in looks for key, value in look.items()}
        return self._workbook.add_format({"align": "center", **merged, **more})

    def _row_values(self, table: LiveSheet, row: int) -> Callable[[str], Any]:
        """Return what gives each cell's value in a table's row, where 1 is under the headers."""
        typed = table.examples[row - 1] if row <= len(table.examples) else {}
        formulas = {field.key: field.formula for field in table.fields}

        @cache
        def value_of(key: str) -> Any:
            if not formulas[key]:
                return typed.get(key, "")
            return evaluate(formulas[key], value_of, self._lists)

        return value_of

    def add_table(self, table: LiveSheet) -> None:
        """Add a sheet of inputs and formulas."""
        sheet = self._workbook.add_worksheet(self._text(table.name))
        fields = table.fields
        letters = {field.key: xl_col_to_name(index) for index, field in enumerate(fields)}
        cells_by_row = [
            {key: f"{letter}{row + 1}" for key, letter in letters.items()}
            for row in range(_ROWS + 1)
        ]
        # After the examples, all rows are alike.
        values = [self._row_values(table, row + 1) for row in range(len(table.examples) + 1)]
        for index, field in enumerate(fields):
            header = self._look(_HEADER, _HEADER_LOOKS[field.purpose])
            sheet.write_string(0, index, self._text(field.header), header)
            look = self._look(_CELL_LOOKS[field.purpose], num_format=field.number_format)
            for row in range(1, _ROWS + 1):
                value = values[min(row, len(values)) - 1](field.key)
                if field.formula:
                    formula = field.formula.format_map(cells_by_row[row])
                    sheet.write_formula(row, index, formula, look, value)
                else:
                    sheet.write(row, index, value, look)
            self._set_column(sheet, index, fields)
        alarm = self._workbook.add_format({"font_color": "#C00000", "bg_color": "#FFDADD"})
        rule = {"type": "formula", "criteria": f"=N(${letters['fault']}2)>0", "format": alarm}
        sheet.conditional_format(1, len(table.inputs), _ROWS, len(table.inputs), rule)
        sheet.set_row(0, _HEADER_HEIGHT_PT)
        sheet.freeze_panes(1, min(len(table.inputs), _FROZEN_COLUMNS))
        sheet.outline_settings(symbols_right=False)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        sheet.set_margins(0.4, 0.4)

    def _set_column(self, sheet: Any, index: int, fields: list[LiveColumn]) -> None:
        field = fields[index]
        outline = {}
        if field.purpose is Purpose.WORKING:
            outline = {"level": 1, "hidden": True}
        elif fields[index + 1].purpose is Purpose.WORKING:
            outline = {"collapsed": True}
        longest_word = max(map(len, self._text(field.header).split()))
        sheet.set_column(index, index, max(field.width, longest_word + 1.5), None, outline)
        if field.choices:
            rule = {"validate": "list", "source": f"={field.choices}", "show_error": False}
            sheet.data_validation(1, index, _ROWS, index, rule)

    def add_chart(self) -> None:
        """Add the sheet that draws Δ1 against Δ_L, for the rows of pads that the user names."""
        name = self._text(messages.CHART_SHEET)
        sheet = self._workbook.add_worksheet(name)
        sheet.write(
            0,
            0,
            NO_TABLE_MARK + self._text(messages.CHART_TITLE),
            self._look(bold=True, align="left"),
        )
        grey = self._look(_CELL_LOOKS[Purpose.WORKING], num_format="0.0000")
        percent = self._look(num_format="0.0%")
        sheet.write_column(
            1, 0, [self._text(messages.ROWS_TO_DRAW), "s = Δ1/Δ_L", "p: sΔ/(1+pΔ)", "Δ_L"], grey
        )
        sheet.write_column(5, 0, _LOAD_CHANGES, percent)
        last = 4 + len(_LOAD_CHANGES)
        chart = self._workbook.add_chart({"type": "scatter", "subtype": "straight"})
        for column in range(1, len(_CURVE_COLOURS) + 1):
            self._add_curve(sheet, column, grey, percent)
            chart.add_series(
                {
                    "name": [name, 4, column],
                    "categories": [name, 5, 0, last, 0],
                    "values": [name, 5, column, last, column],
                    "line": {"color": _CURVE_COLOURS[column - 1], "width": 1.75},
                }
            )
        axis = {
            "num_format": "0%",
            "label_position": "low",
            "major_gridlines": {"visible": True, "line": {"color": "#DDE2EA"}},
        }
        chart.set_x_axis(axis | {"name": self._text(messages.LOAD_CHANGE), "min": -1, "max": 2})
        chart.set_y_axis(axis | {"name": self._text(messages.INPUT_CHANGE)})
        chart.set_title({"none": True})
        chart.set_legend({"position": "bottom"})
        chart.set_size({"width": 640, "height": 430})
        sheet.insert_chart(1, len(_CURVE_COLOURS) + 1, chart, {"x_offset": 12})
        sheet.set_column(0, len(_CURVE_COLOURS), 15)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 1)

    def _add_curve(self, sheet: Any, column: int, grey: Any, percent: Any) -> None:
        """Write a curve's row number, its slope and bend, its name and its points."""
        letter = xl_col_to_name(column)
        pad = self._row_values(PADS, column)
        keys = [field.key for field in PADS.fields]

        def of_pad(key: str) -> str:
            cells = xl_range_abs(0, keys.index(key), _ROWS, keys.index(key))
            return f"INDEX({quote_sheetname(self._text(PADS.name))}!{cells},{letter}$2)"

        sheet.write(1, column, column + 1, self._look(_CELL_LOOKS[Purpose.INPUT]))
        for row, key in ((2, "slope"), (3, "bend")):
            formula = f"IF(ISNUMBER({of_pad(key)}),{of_pad(key)},0)"
            sheet.write_formula(row, column, formula, grey, pad(key))
        named = f'{of_pad("network")}&" "&ROUND({of_pad("alpha")}*20/LN(10),1)&" dB"'
        sheet.write_formula(
            4,
            column,
            f'IF(ISNUMBER({of_pad("slope")}),{named},"-")',
            self._look(_HEADER, _HEADER_LOOKS[Purpose.IDEAL]),
            f"{pad('network')} {round(pad('alpha') * DB_PER_NP, 1):g} dB",
        )
        formula = "{slope}*{change}/(1+{bend}*{change})"
        for row, change in enumerate(_LOAD_CHANGES, 5):
            cells = {"slope": f"{letter}$3", "bend": f"{letter}$4", "change": f"$A{row + 1}"}
            values = {"slope": pad("slope"), "bend": pad("bend"), "change": change}
            value = evaluate(formula, values.__getitem__, {})
            sheet.write_formula(row, column, formula.format(**cells), percent, value)

    def add_guide(self) -> None:
        """Add the sheet of instructions."""
        sheet = self._workbook.add_worksheet(self._text(messages.GUIDE_SHEET))
        title = NO_TABLE_MARK + self._text(messages.GUIDE_TITLE)
        sheet.write(0, 0, title, self._look(bold=True, align="left", font_size=13))
        wrapped = self._look(text_wrap=True, align="left", valign="vcenter")
        for row, paragraph in enumerate(map(self._text, messages.GUIDE), 1):
            sheet.write(row, 0, paragraph, wrapped)
            sheet.set_row(row, 15 * (len(paragraph) // 100 + 1) + 8)
        sheet.set_column(0, 0, 105)
        sheet.hide_gridlines(2)
        sheet.fit_to_pages(1, 0)

    def add_lists(self) -> None:
        """Add the sheet of lists, and give each its name."""
        name = self._text(messages.LISTS_SHEET)
        sheet = self._workbook.add_worksheet(name)
        bold = self._look(bold=True, align="left")
        sheet.write(0, 0, NO_TABLE_MARK + self._text(messages.LISTS_TITLE), bold)
        start = 0
        for list_name, entries in self._lists.items():
            columns = entries if isinstance(entries[0], list) else [entries]
            sheet.write(1, start, list_name, bold)
            for index, column in enumerate(columns, start):
                sheet.write_column(2, index, column)
            end = start + len(columns) - 1
            cells = xl_range_abs(2, start, 1 + max(map(len, columns)), end)
            self._workbook.define_name(list_name, f"={quote_sheetname(name)}!{cells}")
            sheet.set_column(start, end, 32 if list_name.endswith("reasons") else 14)
            start = end + 1
        sheet.fit_to_pages(1, 0)

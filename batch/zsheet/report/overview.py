"""The table of a sheet's rows: what each asked for, its values, and how they perform."""

import re
from collections.abc import Iterator, Mapping
from html import escape

import pandas as pd

from zsheet import limits
from zsheet.core.formatting import meaningful, with_unit
from zsheet.core.wording import render
from zsheet.io.write.output import OutputSheet
from zsheet.messages import report as messages
from zsheet.messages.message import Voice
from zsheet.network.notation import BALANCED_SERIES, FORM_WORDS
from zsheet.network.topology import Form
from zsheet.report.figures import Figure, Results, as_html
from zsheet.report.html_table import TableColumn, html_table, result_column, typed_column
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results
from zsheet_schemas.column import Complex
from zsheet_schemas.common import ID, ROW_MESSAGE, ROW_STATUS

# What a design may be asked for by, besides its kind's main inputs.
_OTHER_REQUIREMENTS = (
    inputs.XG,
    inputs.XL,
    inputs.IMPEDANCE,
    inputs.INSERTION_LOSS,
    inputs.MAX_DELTA1,
)
_PERFORMANCE = (results.BUILT_LOSS, results.BUILT_RETURN_LOSS, results.BUILT_DELTA1_MAX)
# How many results any other kind of sheet shows.
_FIRST_RESULTS = 5
# A number in a role's text, such as each of `75 ∥ 330`.
_OHMS = re.compile(r"[\d.]+")
# How a role's text marks unequal arms.
_ENDS = {"(in)": messages.AT_INPUT, "(out)": messages.AT_OUTPUT}


def overview(sheet: OutputSheet, anchors: Mapping[int, str], voice: Voice) -> Iterator[str]:
    """Yield a sheet's table. `anchors` gives, by position, the section that a row links to."""
    table = sheet.table
    assert table is not None
    frame = sheet.cells.between(0, limits.REPORT_LINES)
    found = frame.iloc[:, sheet.input_width :]
    is_design = table.kind is inputs.DESIGN

    def shown(name: str) -> TableColumn:
        return result_column(Figure.of(name, table.kind.results, voice), found[name])

    numbers = [
        f'<a href="#{anchors[position]}">{number}</a>' if position in anchors else str(number)
        for position, number in enumerate(table.row_numbers[: len(frame)])
    ]
    columns = [TableColumn(render(messages.ROW, voice), numbers)]
    for column in (ID, *table.kind.main, *(_OTHER_REQUIREMENTS if is_design else ())):
        index = table.index_of(column)
        if index is not None:
            typed = typed_column(str(frame.columns[index]), frame.iloc[:, index], voice)
            # `18-j42` must not be broken at its sign.
            columns.append(typed._replace(style="unbroken" if isinstance(column, Complex) else ""))
    columns.append(shown(ROW_STATUS.name))
    if is_design:
        if results.DESIGN_USED.name in found:
            columns.append(shown(results.DESIGN_USED.name))
        columns.append(_values_column(found, voice))
        columns += [shown(each.name) for each in _PERFORMANCE if each.name in found]
    else:
        others = found.columns.drop([ROW_STATUS.name, ROW_MESSAGE.name])
        columns += map(shown, [*others[:_FIRST_RESULTS], ROW_MESSAGE.name])
    yield from html_table(columns, sheet.length, voice, "rows", found[ROW_STATUS.name].tolist())


def _values_column(found: pd.DataFrame, voice: Voice) -> TableColumn:
    """Return each row's values with its message beneath, where it takes no width from them."""
    resistors = [name for name in found if results.RESISTOR[1].pattern.fullmatch(str(name))]
    texts = [results.BUILT_CIRCUIT, results.DESIGN_USED, *(role.parts for role in results.ROLES)]
    names = [each.name for each in (*texts, results.SHOWN_POSITION, ROW_MESSAGE)]
    cells = []
    for record in found.filter(items=[*names, *resistors]).to_dict("records"):
        row = {name: cell for name, cell in record.items() if pd.notna(cell) and cell != ""}
        if results.SHOWN_POSITION.name in row:
            values = _switched_values([row[name] for name in resistors if name in row], voice)
        else:
            values = _by_role(row, voice) or as_html(row.get(results.BUILT_CIRCUIT.name, ""))
        message = escape(row.get(ROW_MESSAGE.name, ""))
        cells.append(f"{values}<small>{message}</small>" if message else values)
    return TableColumn(render(messages.VALUES, voice), cells, "values")


def _switched_values(ohms: list[float], voice: Voice) -> str:
    """Return a switched attenuator's different values. Its circuit is of one position only."""
    texts = dict.fromkeys(with_unit(float(meaningful(each)), "Ω") for each in sorted(ohms))
    unbroken = [text.replace(" ", "\N{NO-BREAK SPACE}") for text in texts]
    return as_html(render(messages.SWITCHED_VALUES(values=", ".join(unbroken)), voice))


def _by_role(row: Results, voice: Voice) -> str:
    """Return a pad's resistors by role, an L's from the generator; "" for any other network."""
    circuit = row.get(results.BUILT_CIRCUIT.name, "")
    # Roles do not give the order of a circuit of the user's own.
    if row.get(results.DESIGN_USED.name) == "given":
        return ""
    roles = [role for role in results.ROLES if role.parts.name in row]
    is_l_pad = circuit.count(">") == 1
    if is_l_pad and circuit.startswith(FORM_WORDS[Form.SHUNT]):
        roles.reverse()
    is_balanced = BALANCED_SERIES in circuit or FORM_WORDS[Form.LATTICE] in circuit

    spans = []
    for role in roles:
        words = Figure(role.built.every.name, role.built.every, voice).words
        text = _OHMS.sub(_with_ohms, row[role.parts.name])
        for mark, end in _ENDS.items():
            text = text.replace(mark, render(end, voice))
        if is_balanced and role is results.SERIES_ROLE:
            text += " " + render(messages.IN_EACH_WIRE, voice)
        spans.append(f"<span><i>{escape(words)}</i> {as_html(text)}</span>")
    return " ".join(spans)


def _with_ohms(number: re.Match[str]) -> str:
    return with_unit(float(number[0]), "Ω")

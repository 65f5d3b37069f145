"""What the page shows of solved rows. These functions run in a worker."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from zsheet.design.registry import designer_named
from zsheet.engine.chunks import Task, solve_rows, solve_task
from zsheet.engine.frames import lines_frame, rendered_findings, results_frame
from zsheet.messages.message import Voice
from zsheet.report.figures import Figure, plain_text
from zsheet.report.pictures import design_schematic, has_sensitivity_chart
from zsheet.report.section import main_figures, row_charts
from zsheet.report.sensitivity import sensitivity_chart
from zsheet_schemas import design_results as results
from zsheet_schemas import tables
from zsheet_schemas.common import ROW, ROW_STATUS


class CellMark(NamedTuple):
    """What is wrong with a cell, and its remedy."""

    severity: str
    message: str


class RowAnswer(NamedTuple):
    """A row's short result."""

    status: str
    # The text of each result of the short view that it has, by name.
    texts: dict[str, str]
    # By header.
    marks: dict[str, CellMark]
    # Its errors, warnings and notes, in that order.
    lines: list[str]


class RowPictures(NamedTuple):
    """A row's figures and pictures as in the report, in HTML."""

    schematics: str
    figures: str
    charts: str


class Alternative(NamedTuple):
    """Another design for a row, with its figures as text."""

    network: str
    # What to put in `solution`: "" where the network has one, or may take any.
    solution: str
    circuit: str
    loss: str
    return_loss: str
    meets_spec: bool
    matches_output: bool
    # A `best` row lists the winner too.
    is_own: bool


def answer_rows(task: Task) -> list[RowAnswer]:
    """Return the short result of each row of a task's one chunk."""
    table = task.chunks[0].table
    (ledger,), _ = solve_rows(task)
    told = rendered_findings(table, ledger)
    frame = results_frame(table, ledger, told)
    layout = table.kind.results
    statuses = frame[ROW_STATUS.name].tolist()
    answers = [RowAnswer(status, {}, {}, []) for status in statuses]
    for name in layout.in_short_view(map(str, frame.columns)):
        figure = Figure.of(name, layout, task.options.voice)
        for answer, cell in zip(answers, frame[name].tolist(), strict=True):
            if text := figure.text(cell):
                answer.texts[name] = text
    for finding, _, texts in told:
        for position, text in zip(finding.positions.tolist(), texts, strict=True):
            answers[position].lines.append(text)
            if finding.column is not None and finding.severity != "note":
                mark = CellMark(finding.severity, text)
                answers[position].marks.setdefault(table.header_of(finding.column), mark)
    return answers


def draw_row(task: Task, position: int) -> RowPictures:
    """Return the pictures of the row at a position in a task's one chunk, which keeps its build."""
    table = task.chunks[0].table
    voice = task.options.voice
    (result,) = solve_task(task)
    found = result.results.iloc[position].dropna()
    build = result.builds[0].build if result.builds else None
    lines = {
        layout: frame[frame[ROW.name] == table.row_numbers[position]]
        for layout, frame in result.added_lines.items()
    }
    with np.errstate(all="ignore"):
        schematics = "".join(design_schematic(build, voice)) if build is not None else ""
        figures = "".join(main_figures(found, table.kind.results, build, voice))
        charts = "".join(row_charts(found, build, lines, voice))
        if build is not None and not has_sensitivity_chart(build):
            charts += sensitivity_chart(build, voice)
    return RowPictures(schematics, figures, charts)


def list_alternatives(task: Task) -> list[Alternative]:
    """Return the other designs for a task's one row, with those that meet its needs first."""
    (ledger,), _ = solve_rows(task)
    lines = lines_frame(tables.ALTERNATIVES, task.chunks[0].table, ledger)
    found = [_alternative(line, task.options.voice) for line in lines.to_dict("records")]
    return sorted(found, key=lambda each: not (each.meets_spec or each.is_own))


def _alternative(line: dict[Any, Any], voice: Voice) -> Alternative:
    network = line[tables.OTHER_NETWORK.name]
    solution = line[tables.OTHER_SOLUTION.name]
    has_number = designer_named(network).most_solutions > 1 and not pd.isna(solution)
    loss, return_loss = (
        Figure(column.name, column, voice).text(line[column.name])
        for column in (results.BUILT_LOSS, results.BUILT_RETURN_LOSS)
    )
    return Alternative(
        network=network,
        solution=plain_text(solution, voice) if has_number else "",
        circuit=line[results.BUILT_CIRCUIT.name],
        loss=loss,
        return_loss=return_loss,
        meets_spec=line[results.MEETS_SPEC.name] == 1,
        matches_output=line[tables.BOTH_PORTS.name] == 1,
        is_own=line[tables.RANK.name] == 1,
    )

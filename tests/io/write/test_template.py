import openpyxl
import pytest

import zsheet
from support import quick_command, refused
from zsheet.design.registry import network_spellings
from zsheet_schemas.design import DESIGN
from zsheet_schemas.kinds import KINDS


def template(path, *kinds):
    assert quick_command("template", *kinds, "-o", path).exit_code == 0
    return path


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_the_examples_run_without_a_problem(tmp_path, kind, suffix):
    result = zsheet.run(template(tmp_path / f"blank{suffix}", kind))
    assert result[kind].row_status.tolist() == ["ok"] * len(KINDS[kind].examples)
    assert result["problems"].empty


def test_every_column_is_there_with_its_note_and_list(tmp_path):
    book = openpyxl.load_workbook(template(tmp_path / "blank.xlsx"))
    page = book["design"]
    headers = {cell.value: cell for cell in page[1]}
    assert book.sheetnames == ["design", "Guide"]
    assert list(headers)[:5] == ["Rg", "RL", "dB", "frequency", "line type"] and len(
        headers
    ) == len(DESIGN.inputs)
    assert "Unit of a bare number: dB.\nDefault: 0.1." in headers["dB tolerance"].comment.text
    (rule,) = (
        each
        for each in page.data_validations.dataValidation
        if f"{headers['network'].column_letter}2" in each
    )
    assert [cell.value for (cell,) in book["Guide"][rule.formula1.partition("!")[2]]] == list(
        network_spellings()
    )


def test_the_stock_examples_build_the_design_examples(tmp_path):
    assert (
        zsheet.run(template(tmp_path / "blank.xlsx", "design", "stock"))["bom"].shortfall.sum() == 0
    )


def test_a_file_that_may_be_filled_in_is_not_written_over(tmp_path):
    with refused("template-exists"):
        template(template(tmp_path / "blank.xlsx"))

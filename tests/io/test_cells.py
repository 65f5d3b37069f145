import re

import pandas as pd
import pytest

import zsheet
from support import codes, says, sheet, solve
from zsheet.messages.common import DID_YOU_MEAN
from zsheet.messages.message import Option
from zsheet_schemas import common, design
from zsheet_schemas.column import between
from zsheet_schemas.kinds import KINDS
from zsheet_schemas.models import input_rules


def breaks(rule):
    return "value-not-allowed", {"remedy": rule.remedy}


@pytest.mark.parametrize(
    ("cells", "code", "arguments"),
    [
        ({"Rg": "fifty"}, "not-a-number", {"text": "fifty"}),
        ({"Rg": float("inf")}, "not-a-number", {"text": "inf"}),
        ({"Rg": True}, "not-a-number", {"text": "True"}),
        ({"RL": 0}, "value-not-allowed", {"column": "RL", "text": "0"}),
        ({"RL": 1e30}, *breaks(common.IMPEDANCE_RANGE)),
        ({"RL": None}, "load-blank", {"column": "RL"}),
        ({"dB": 5000}, *breaks(design.DB.rules[0])),
        ({"dB": "3+j1"}, "not-a-real-number", {}),
        ({"solution": 2.7}, *breaks(input_rules(design.SOLUTION)[-1])),
        ({"VF": 66}, *breaks(design.VF.rules[0])),
        ({"network": "latice"}, "unknown-network", {"suggestion": DID_YOU_MEAN(name="lattice")}),
        ({"series": "E25"}, "unknown-choice", {"choices": list(design.SERIES.choices)}),
        ({"ZL actual": -5}, *breaks(common.PASSIVE[0])),
    ],
)
def test_a_bad_cell_is_named_with_its_remedy(cells, code, arguments):
    result = solve(**{"Rg": 50, "RL": 50, "dB": 3} | cells)
    row = result["design"].iloc[0]
    assert (row.row_status, codes(result)) == ("error", [code])
    assert row.row_message.startswith(*cells) and says(row.row_message, code, **arguments)


def test_a_bad_row_costs_only_itself_and_every_bad_cell_is_listed():
    good = {"id": "good", "Rg": 50, "RL": 50, "dB": 3}
    result = zsheet.run(
        sheet(good, good | {"id": "bad", "Rg": "?", "RL": -1}, good | {"Rg": -50}, good)
    )
    assert result["design"].row_status.tolist() == ["ok", "error", "error", "ok"]
    assert result["design"].drop(columns="row_message").iloc[1:3, 6:].isna().all(axis=None)
    assert result["parts"].row.unique().tolist() == [2, 5]
    problems = result["Problems"][["sheet", "row", "id", "column", "value", "severity"]]
    assert problems.values.tolist()[:2] == [
        ["design", 3, "bad", "Rg", "?", "error"],
        ["design", 3, "bad", "RL", "-1", "error"],
    ]


def test_the_callers_frame_is_left_alone():
    rows = pd.DataFrame({"Rg": [50.0], "RL": ["4k7"], "dB": [40]})
    before = rows.copy()
    assert zsheet.run(rows, series="E24")["design"].iloc[:, :3].equals(before)
    assert rows.equals(before)


@pytest.mark.parametrize(
    ("options", "code", "arguments"),
    [
        ({"series": "E25"}, "option-value-unreadable", {"option": Option("series")}),
        ({"seriez": "E24"}, "unknown-option", {"suggestion": DID_YOU_MEAN(name="series")}),
        ({"vf": 3}, "option-value-not-allowed", {"option": Option("vf"), "text": "3"}),
        ({"kind": "x"}, "option-not-a-choice", {"option": Option("kind")}),
    ],
)
def test_a_bad_option_stops_the_run(options, code, arguments):
    with pytest.raises(zsheet.ZsheetError) as refusal:
        zsheet.run(sheet({"Rg": 50, "RL": 50}), **options)
    assert refusal.value.code == code and says(refusal.value, code, **arguments)


def test_every_rule_has_its_remedy_in_spanish_with_the_same_figures():
    rules = [rule for kind in KINDS.values() for each in kind.inputs for rule in input_rules(each)]
    assert len(rules) > 100
    for en, es in (rule.remedy for rule in rules):
        assert es and es != en and not re.search(r"\b(above|from|or|to|value)\b", es), en
        assert re.findall(r"\d+", en) == re.findall(r"\d+", es), en
        assert all(text[0].isupper() and text.endswith(".") for text in (en, es)), en


def test_a_range_gives_its_limits_in_its_remedy():
    for rule, figures in [
        (between(0.01, 1), ["0.01", "1"]),
        (between(1e-9, 20, "20 dB", "above 0", example="0.5"), ["0", "20", "0.5"]),
    ]:
        assert re.findall(r"\d+(?:\.\d+)?", rule.remedy.en) == figures

"""An option is checked as a cell is."""

import numpy as np
import pytest

import zsheet
from support import refused, says, solve
from zsheet.messages.message import Option

ROW = {"Rg": 50, "RL": 100, "frequency": 1e7}


@pytest.mark.parametrize("value", ["no", "False", 0, False, np.False_, ""])
def test_a_switch_that_says_no_is_off(value):
    assert "Sweep" not in list(solve({"sweep": value}, **ROW))


@pytest.mark.parametrize("value", ["yes", "sí", 1, 1.0, True])
def test_a_switch_that_says_yes_is_on(value):
    assert "Sweep" in list(solve({"sweep": value}, **ROW))


@pytest.mark.parametrize(
    ("options", "code", "reason"),
    [
        ({"alternatives": "maybe"}, "option-value-unreadable", "not-yes-or-no"),
        ({"mode": "banana"}, "option-value-unreadable", "not-a-number"),
        ({"mode": -1}, "option-value-not-allowed", None),
        ({"network": "banana"}, "option-value-unreadable", "unknown-network"),
        ({"max_vswr": 0.5}, "option-value-not-allowed", None),
        ({"stock": 5}, "option-not-a-path", None),
        ({"spice": True}, "option-not-a-path", None),
        ({"sheet": ["a"]}, "option-not-text", None),
        ({"seed": "x", "builds": "y"}, "option-not-a-count", None),
        ({"spares": "x"}, "option-value-unreadable", "not-a-number"),
    ],
)
def test_a_bad_option_is_refused_by_name(options, code, reason):
    name, value = next(iter(options.items()))
    with refused(code, option=Option(name)) as refusal:
        solve(options, **ROW)
    text = str(refusal.value)
    assert str(value) in text and "--" not in text
    assert reason is None or says(text, reason)


def test_an_option_that_no_sheet_takes_is_pointed_out():
    (message,) = solve({"mode": 2}, **ROW)["problems"].message
    assert says(message, "option-without-column", option=Option("mode"))


def test_report_rows_may_be_one_number(tmp_path):
    solve({"report": tmp_path / "a.html", "report_rows": 2}, **ROW)
    assert "<svg" in (tmp_path / "a.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("is_for_excel", [False, True])
def test_excel_csv_alone_puts_a_byte_order_mark_on_every_csv_file(is_for_excel, tmp_path):
    result = solve({"excel_csv": is_for_excel, "bom_format": "jlcpcb"}, Rg=50, RL=50, dB=3)
    files = result.save(tmp_path / "out.csv")
    assert len(files) == 5
    assert {path.read_bytes().startswith(b"\xef\xbb\xbf") for path in files} == {is_for_excel}
    assert zsheet.run(files[0])["design"].row_status.tolist() == ["ok"]

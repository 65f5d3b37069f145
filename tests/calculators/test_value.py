"""The `value` sheet: what it chooses, and what it orders."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import zsheet
from support import CASES, SAMPLES, ask, codes, log_uniform, quick_command, run_text, says, sheet
from zsheet.engine import chunks
from zsheet.messages import calculators as messages

DRAWER = pd.DataFrame(
    {"value": ["100R", "220R", "1k", "10 pF"], "qty": 5, "tolerance": 1, "mpn": list("ABCD")}
)


def test_the_nearest_value_and_the_pair():
    row = ask("value", value="164k", series="E96")
    assert (row.nearest, row.ordered, row.mpn) == (165e3, "165 kΩ", "RC0603FR-07165KL")
    assert row.nearest_error_pct == approx(100 / 164)
    assert (row.pair_value, row.pair_error_pct, row.row_status) == (164e3, 0, "ok")
    row = ask("value", value=241, series="E96")
    assert (row.nearest, row.pair) == (243, "221 + 20")


def test_nearest_is_by_ratio():
    # 10 and 15 are equally near at 12.25, and not at 12.5.
    assert ask("value", value=12.3, series="E6").nearest == 15
    assert ask("value", value=12.2, series="E6").nearest_error_pct == approx(-100 * 2.2 / 12.2)


@pytest.mark.parametrize(
    ("cells", "ordered", "status"),
    [
        ({}, "243 Ω", "ok"),
        ({"pairs": "yes"}, "243 Ω", "ok"),
        ({"pairs": "yes", "tolerance": 0.1}, "221 Ω + 20 Ω", "ok"),
        ({"pairs": "yes", "max_error": "0.5%"}, "221 Ω + 20 Ω", "ok"),
        ({"pairs": "yes", "max_error": 0}, "221 Ω + 20 Ω", "ok"),
        ({"max_error": "0.5%"}, "243 Ω", "warning"),
        ({"pairs": "yes", "max_error": 0.1, "series": "E3"}, "220 Ω + 22 Ω", "warning"),
        ({"series": "exact"}, "241 Ω", "ok"),
    ],
)
def test_what_is_ordered(cells, ordered, status):
    result = zsheet.run(sheet({"value": 241, "series": "E96", "qty": 3} | cells))
    row = result["value"].iloc[0]
    assert (row.ordered, row.row_status) == (ordered, status)
    assert sorted(result["BOM"].label) == sorted(ordered.split(" + "))
    assert set(result["BOM"].quantity) == {3}


@pytest.mark.parametrize(
    ("series", "remedy"),
    [("E12", messages.OR_FINER_SERIES), ("stock", messages.OR_E_SERIES), ("E192", None)],
)
def test_a_value_out_of_reach_is_advised_only_a_series_that_may_help(series, remedy):
    result = zsheet.run(sheet({"value": 123.4567}), series=series, max_error=0, stock=DRAWER)
    text = result["value"].row_message[0]
    assert codes(result) == ["value-out-of-reach"]
    for each in (messages.OR_FINER_SERIES, messages.OR_E_SERIES):
        assert says(text, each) == (each is remedy)


def test_parts_make_what_the_row_says_and_no_miss_is_ok():
    random = np.random.default_rng(14)
    unit = np.resize(["Ω", "nH", "pF"], 300)
    wanted = log_uniform(random, 2, 9000, 300)
    limit = log_uniform(random, 0.01, 5, 300)
    cells = {"value": wanted, "unit": unit, "max error": limit, "pairs": random.random(300) < 0.7}
    result = zsheet.run(pd.DataFrame(cells), series="E12")
    wanted = wanted * np.resize([1, 1e-9, 1e-12], 300)
    made = []
    for _, parts in result["Parts"].groupby("row"):
        in_parallel = parts.node1.nunique() == 1
        adds = in_parallel == (parts.kind.iloc[0] == "C")
        made.append(parts.value.sum() if adds else 1 / (1 / parts.value).sum())
    error_pct = 100 * (np.array(made) / wanted - 1)
    rows = result["value"]
    assert rows.ordered_error_pct.tolist() == approx(error_pct, abs=1e-8)
    assert ((rows.row_status == "ok") == (abs(error_pct) <= limit)).all()


def test_capacitors_in_series_are_said_to_be():
    assert ask("value", value="137 pF").pair == "75 pF ∥ 62 pF"
    assert ask("value", value="0.5 pF").pair == "1 pF + 1 pF (series)"


def test_power_picks_the_size_and_a_pair_shares_it():
    assert ask("value", value=100, power=0.1).mpn == "RC1206FR-07100RL"
    parts = zsheet.run(sheet({"value": 241}), series="E96", pairs=True, max_error=0, power=0.241)
    assert parts["Parts"].power_w.tolist() == approx([0.221, 0.020])
    parts = zsheet.run(sheet({"value": 9.375}), series="E3", pairs=True, power=1.1)["Parts"]
    assert parts.voltage_v[0] == approx(parts.voltage_v[1])
    assert parts.power_w.sum() == approx(1.1)
    row = ask("value", value=100, power=0.1, package="0402")
    assert row.row_status == "warning"
    assert says(row.row_message, "package-too-small", package="0402", ref="100 Ω")
    assert says(ask("value", value=100, power=5).row_message, "no-chip-carries-power")


def test_from_stock(tmp_path):
    text = "value,pairs,series|100|320,yes|47k|47k,,E12|5 pF,yes|10 nH"
    result = run_text(tmp_path, text, stock=DRAWER)
    rows = result["value"]
    assert rows.mpn.tolist()[:5] == ["A", "B, A", "C", "RC0603FR-0747KL", "D, D"]
    assert rows.row_status.tolist() == ["ok", "ok", "warning", "ok", "ok", "ok"]
    assert result["BOM"].set_index("label").in_stock["100 Ω"] == 5


def test_shared_options(tmp_path):
    text = "value,series|123|123 pF|123 pF,E24"
    result = run_text(tmp_path, text, series="E96", lc_series="E6", qty=4, builds=2, maker="Vishay")
    assert result["value"].ordered.tolist() == ["124 Ω", "150 pF", "120 pF"]
    assert result["value"].mpn[0] == "CRCW0603124RFKEA"
    assert set(result["BOM"].quantity) == {8}


def test_a_buyers_list_runs_as_it_is():
    result = zsheet.run(CASES / "jobs" / "wanted-values.csv")
    rows = result["value"].set_index("Ref")
    assert set(rows.row_status) == {"ok"}
    assert rows.nearest[["R13", "R15", "R16", "R19"]].tolist() == [2870, 1.24e6, 0.47, 49.9]
    assert result["BOM"].quantity.sum() == rows.Qty.astype(int).sum()


def test_a_failed_row_is_missed_in_the_bom(tmp_path):
    assert says(run_text(tmp_path, "value|100|10n")["BOM"].note[0], "bom-incomplete", count=1)


def test_chunks_and_workers_change_nothing(monkeypatch):
    whole = zsheet.run(SAMPLES / "value.csv")
    monkeypatch.setattr(chunks, "CHUNK_ROWS", 2)
    spread = zsheet.run(SAMPLES / "value.csv", workers=2)
    for name in ("value", "Parts", "BOM"):
        pd.testing.assert_frame_equal(whole[name], spread[name])


def test_the_other_outputs_cope(tmp_path):
    extras = ["--report", tmp_path / "r.html", "--spice", tmp_path / "spice", "--consolidate"]
    target = tmp_path / "filled.xlsx"
    outcome = quick_command(
        "fill", SAMPLES / "value.xlsx", "-o", target, "--bom-format", "digikey", *extras
    )
    assert outcome.exit_code == 0
    assert says(outcome.output, "values-not-consolidated")
    assert "221 Ω + 20 Ω" in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert pd.read_excel(target, engine="openpyxl").nearest[0] == 165e3
    assert "RC0603FR-07165KL" in next(tmp_path.glob("*digikey*")).read_text(encoding="utf-8")

"""The live workbook, as LibreOffice calculates it, against the engine."""

import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pytest import approx

import zsheet
from support import convert, log_uniform, quick_command, random_pads, says
from zsheet.core.wording import render
from zsheet.live.workbook import TABLES
from zsheet.messages import live as words
from zsheet.messages import report, running
from zsheet.messages.message import Voice

NETWORKS = ("pi", "t", "o", "h", "bridged-t", "min-loss")
SIZE = 150
# Those of Excel 2016 that it uses.
FUNCTIONS = {
    "ABS", "ACOSH", "AND", "COUNTA", "EXP", "IF", "IFERROR", "INDEX", "INT", "ISNUMBER", "LN",
    "LOG10", "LOWER", "MATCH", "MAX", "MIN", "N", "NOT", "OR", "PI", "RIGHT", "ROUND",
    "SINH", "SQRT",
    "TANH", "TRIM",
}  # fmt: skip
BAD_PADS = {
    ("pad", 50, 50, 6): words.BAD_NETWORK,
    ("pi", "4k7", 50, 6): words.BAD_RESISTANCES,
    ("pi", None, 50, 6): words.BAD_RESISTANCES,
    ("t", 50, -1, 6): words.BAD_RESISTANCES,
    ("level-pad", -2, 8, 6): words.BAD_RESISTANCES,
    ("pi", 50, 50, None): words.BAD_LOSS,
    ("pi", 50, 50, 1e9): words.BAD_LOSS,
    ("pi", 200, 100, 4.78): words.BELOW_LEAST,
    ("bridged-t", 75, 50, 10): words.UNEQUAL_ENDS,
    ("min-loss", 50, 50, None): words.BAD_MIN_LOSS,
    ("min-loss", 75, 50, 9): words.BAD_MIN_LOSS,
    ("pi", 50, 50, 6, "E13"): words.BAD_SERIES,
    ("pi", 50, 50, 6, None, -2): words.BAD_LOAD_CHANGE,
    ("pi", "=1/0", 50, 6): words.BAD_RESISTANCES,
    (None, None, None, None, "E24"): words.BAD_NETWORK,
}


def template(path, *arguments):
    assert quick_command("template", "--live", "-o", path, *arguments).exit_code == 0
    return path


def typed_rows():
    random = np.random.default_rng(18)
    pads = random_pads(18, SIZE, NETWORKS)
    pads.loc[::7, "network"] = "level-pad"
    pads.loc[::7, "dB"] = random.uniform(1, 40, len(pads[::7]))
    pads.loc[::14, "Rg"] = np.nan
    series = random.choice(["E12", "E24", "E96", "E192", "E24+E96"], SIZE)
    ends = {"Rg": random.choice([50, 75, 600], SIZE), "RL": log_uniform(random, 3, 3000, SIZE)}
    mhz = {"frequency (MHz)": log_uniform(random, 1, 500, SIZE)}
    return [
        pads[["network", "Rg", "RL", "dB"]].assign(
            series=series, **{"delta L": random.uniform(-1, 3, SIZE)}
        ),
        pd.DataFrame(ends | {"XL": random.normal(0, 90, SIZE)} | mhz),
        pd.DataFrame({"network": "quarter-wave"} | ends | mhz | {"VF": 0.8}),
        pd.DataFrame({"value": log_uniform(random, 1, 1e6, SIZE), "unit": "Ω", "series": series}),
    ]


@pytest.fixture(scope="module")
def calculated(soffice, tmp_path_factory):
    """Each table's typed rows, and all its rows by key as LibreOffice has worked them out."""
    folder = tmp_path_factory.mktemp("live")
    book = openpyxl.load_workbook(template(folder / "live.xlsx"))
    typed = typed_rows()
    for table, rows in zip(TABLES, typed, strict=True):
        lines = rows.astype(object).where(rows.notna(), None).to_numpy().tolist()
        for row, line in enumerate([*lines, *(BAD_PADS if table is TABLES[0] else ())], 2):
            for column, value in enumerate(line, 1):
                book[render(table.name, Voice())].cell(row, column).value = value
    book.save(folder / "typed.xlsx")
    saved = openpyxl.load_workbook(
        convert(soffice, folder / "typed.xlsx", "xlsx", folder), data_only=True
    )
    found = [
        pd.DataFrame(
            list(saved[render(each.name, Voice())].values)[1:], columns=[f.key for f in each.fields]
        )
        for each in TABLES
    ]
    return typed, found


def numbers(cells):
    return pd.to_numeric(cells[:SIZE].mask(cells[:SIZE] == "")).tolist()


def same(cells, wanted):
    return numbers(cells) == approx(list(wanted), rel=1e-9, nan_ok=True)


def test_pads_have_the_engines_ideal_values(calculated):
    (typed, *_), (found, *_) = calculated
    wanted = zsheet.run(typed)["design"]
    ideal = wanted.filter(regex=r"^r\d_ideal_ohm$").to_numpy()
    in_order = {
        "pi": ["shunt_in", "series_in", "shunt_out"],
        "bridged-t": ["series_in", "bridge", "shunt_in", "series_out"],
    }
    for (_, row), ohms in zip(found.iterrows(), ideal, strict=False):
        arms = row[in_order.get(row["shape"], ["series_in", "shunt_in", "series_out"])].dropna()
        assert arms.tolist() == approx(ohms[~np.isnan(ohms)], rel=1e-9)
    assert same(found.least, wanted.min_loss_db.mask(typed.network == "level-pad"))
    assert same(found.delta1, wanted.delta1_re) and same(found.delta1_open, wanted.delta1_open)
    assert same(found.delta1_short, wanted.delta1_short)


def test_pads_as_built_are_what_the_engine_finds_for_those_parts(calculated):
    (typed, *_), (found, *_) = calculated

    def circuit(row):
        first, last, shunt = row.built_series_in, row.built_series_out, row.built_shunt_in
        if row["shape"] == "bridged-t":
            return f"bridged-t {first} / {row.built_bridge} / {shunt} / {last}"
        stages = [("series", first), ("shunt", shunt), ("series", last)]
        if row["shape"] == "pi":
            stages = [stages[1], stages[0], ("shunt", row.built_shunt_out)]
        return " > ".join(
            f"{form} {ohm * (row.wires if form == 'series' else 1)}"
            for form, ohm in stages
            if pd.notna(ohm)
        )

    rows = typed[["Rg", "RL"]].fillna(1e-6).assign(circuit=found[:SIZE].apply(circuit, axis=1))
    wanted = zsheet.run(rows)["design"]
    is_level = typed.network == "level-pad"
    loss_db = wanted.built_loss_db.mask(is_level, wanted.built_insertion_loss_db)
    assert numbers(found.loss) == approx(loss_db.tolist(), abs=1e-5)
    match_db = np.array(numbers(found.return_loss))[~is_level]
    assert match_db == approx(wanted.built_return_loss_db[~is_level].to_numpy(), abs=1e-3)


def test_a_bad_row_says_why_and_no_formula_shows_an_error(calculated):
    _, found = calculated
    bad = found[0][SIZE : SIZE + len(BAD_PADS)]
    for reason, expected in zip(bad.reason, BAD_PADS.values(), strict=True):
        assert says(reason, expected)
    assert bad[["series_in", "built_shunt_in", "loss"]].isna().all(axis=None)
    assert bad.least.iloc[7] == approx(7.65551)
    for table, rows in zip(TABLES, found, strict=True):
        results = rows.iloc[:, len(table.inputs) :]
        assert not results.map(lambda cell: str(cell).startswith(("#", "Err"))).any(axis=None)
        assert results[SIZE + len(BAD_PADS) :].isna().all(axis=None) and len(rows) == 200


def test_l_sections_are_among_the_engines_solutions(calculated):
    (_, typed, *_), (_, found, *_) = calculated
    solved = [zsheet.run(typed, solution=number)["design"] for number in (1, 2, 3, 4)]
    ideal = [each.filter(regex=r"^[lc]\d_ideal").to_numpy() for each in solved]
    for name in "AB":
        values = np.sort(found[[f"series_{name}", f"shunt_{name}"]][:SIZE].to_numpy(float))
        errors = [
            np.abs(np.sort(each)[:, :2] / values - 1).max(axis=1) for each in ideal if each.size
        ]
        assert np.nanmin(errors, axis=0).max() < 1e-9

        def circuit(row, name=name):
            stages = [
                f"{form} {row[f'built_{form}_{name}']}{row[f'unit_{form}_{name}']}"
                for form in ("series", "shunt")
            ]
            return " > ".join(stages if row.side == "RL" else stages[::-1])

        built = zsheet.run(typed.assign(circuit=found[:SIZE].apply(circuit, axis=1)))["design"]
        wanted = built.built_return_loss_db.tolist()
        assert numbers(found[f"return_loss_{name}"]) == approx(wanted, abs=1e-6)


def test_quarter_waves_and_nearest_values_are_the_engines(calculated):
    (*_, waves, values), (*_, found, nearest) = calculated
    exact = zsheet.run(waves)["design"]
    assert same(found.z0, exact.line1_z0_ohm) and same(found.length, exact.line1_m)
    # With so loose a limit, no row gets two cables in parallel.
    coax = zsheet.run(waves.drop(columns="VF"), line_type="coax", min_return_loss=0.01)["design"]
    assert found.cable[:SIZE].tolist() == coax.line1_cable.tolist()
    assert same(found.cable_length, coax.line1_m)
    assert same(nearest.nearest, zsheet.run(values, "value")["value"].nearest)


def shown(cell):
    return f"{cell:.9g}" if isinstance(cell, int | float) else cell or ""


def test_its_saved_values_are_those_that_libreoffice_finds(soffice, tmp_path):
    path = template(tmp_path / "live.xlsx", "--language", "es")
    # openpyxl drops the values, so that LibreOffice must find them.
    formulas = openpyxl.load_workbook(path)
    formulas.save(tmp_path / "bare.xlsx")
    fresh = openpyxl.load_workbook(
        convert(soffice, tmp_path / "bare.xlsx", "xlsx", tmp_path), data_only=True
    )
    for sheet in openpyxl.load_workbook(path, data_only=True):
        for saved, found in zip(sheet.values, fresh[sheet.title].values, strict=True):
            assert list(map(shown, saved)) == list(map(shown, found))
    used = {cell for sheet in formulas for line in sheet.values for cell in line[:60]}
    texts = [each for each in used if str(each).startswith("=")]
    assert {name for each in texts for name in re.findall(r"([A-Z][A-Z\d]*)\(", each)} <= FUNCTIONS
    assert [cell.value for cell in formulas.worksheets[0][1][:4]] == ["network", "Rg", "RL", "dB"]


def test_fill_adds_the_chosen_parts_and_leaves_the_formulas(tmp_path):
    path = template(tmp_path / "live.xlsx", "--language", "es")
    done = quick_command("fill", path, "-o", tmp_path / "filled.xlsx")
    assert done.exit_code == 0 and says(done.output, report.TALLY, count=5, ok=5)
    assert not says(done.output, running.ROWS_SET_ASIDE)
    before, after = map(openpyxl.load_workbook, (path, tmp_path / "filled.xlsx"))
    for sheet in before:
        lines = after[sheet.title].iter_rows(max_col=sheet.max_column, values_only=True)
        assert list(sheet.values) == list(lines)
    headers = [cell.value for cell in after.worksheets[0][1]]
    chosen = after.worksheets[0].cell(2, headers.index("built_circuit") + 1).value
    assert chosen == "shunt 150R > series 37.4R > shunt 150R" and after["BOM"].max_row > 10
    assert zsheet.run(path)["problems"].empty

"""What a release offered keeps working, and what users stored with it still opens whole.

Each folder `vN` was written by `record.py` at that release, and is never edited.
`v1` is commit 5397d96, and `v2` e249b8d. `rules.py` says what may differ.
"""

import inspect
import json
import re
import shutil
from decimal import ROUND_HALF_DOWN, ROUND_HALF_UP, Context, Decimal
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import typer.main
from pytest import approx

import zsheet
from release import rules, running
from support import command, quick_command
from zsheet.cli import app
from zsheet_schemas.kinds import KINDS
from zsheet_schemas.orders import ORDER_FORMATS
from zsheet_schemas.tables import GENERATED, REMARKS

RELEASES = sorted(Path(__file__).resolve().parent.glob("v[0-9]*"))
# `v1` kept the samples' results. Later releases keep seeded rows, listed in `cases.json`.
SAMPLE_RESULTS = sorted((RELEASES[0] / "results").glob("*.json"))
SEEDED = [
    pytest.param(release, name, case, id=f"{release.name}-{name}")
    for release in RELEASES[1:]
    for name, case in json.loads((release / "cases.json").read_bytes()).items()
]
# A length, value, impedance or frequency before its unit, or a velocity factor after `vf`.
FIGURE = re.compile(
    r"((?<=vf)[\d.]+|(?<![\w.])[\d.]+(?= ?(?:[pnuµmkMG]?(?:[FHΩm]|Hz)|[RkM]|wl)(?![\w-])))"
)
# The text whose figures may have fewer digits than a release gave them.
ROUNDED_COLUMNS = ("built_circuit", "label", "description")
STRESS = re.compile("power|voltage|current")
FEWEST_DIGITS = 4
# What the order asks of an inductor or capacitor follows the design, where `v1` guessed it.
DEMANDS = re.compile(
    r", (self-resonance above [\d.]+ \w?Hz|Q [\d.]+ or more|for [\d.]+ A of RF current)"
    r"|(?<=[HF]) (±|\+/-)[\d.]+ (%|pF|nH)|C0G/NP0 |mica, porcelain or vacuum "
)
OPTION_VALUES = ("1", "design", ".", "digikey", "full", "en", "a=none", "a.html")
HALVES = (ROUND_HALF_UP, ROUND_HALF_DOWN)


def read_json(path):
    return json.loads(path.read_text(encoding="utf-8"))


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture
def interface(release):
    return read_json(release / "interface.json")


@pytest.fixture
def stored(release, tmp_path):
    return shutil.copytree(release / "stored", tmp_path / "stored")


def is_rounding_of(now, released):
    """Whether a figure is the released one, to four digits or more."""
    exact = Decimal(released).normalize()
    counts = range(FEWEST_DIGITS, len(exact.as_tuple().digits))
    # A released figure that ends in 5 was itself rounded, from either side.
    roundings = [Context(count, way).plus(exact) for count in counts for way in HALVES]
    return Decimal(now) in roundings


def with_rounding(released, now):
    """Return the released text with each figure rounded as it is in `now`, if it is."""
    pieces = FIGURE.split(released)
    # Splitting leaves the figures at the odd places.
    for place in range(1, len(pieces), 2):
        before, after = "".join(pieces[:place]), pieces[place + 1]
        found = re.search(re.escape(before) + r"([\d.]+)" + re.escape(after), now)
        if found and is_rounding_of(found[1], pieces[place]):
            pieces[place] = found[1]
    return "".join(pieces)


def assert_same_cell(now, released, where):
    """Allow what the rules do, and the figures of some texts to be rounded off."""
    now, released = (None if pd.isna(each) else each for each in (now, released))
    column = where[1]
    if isinstance(now, str) and isinstance(released, str):
        if column.lower() == "description":
            now, released = (DEMANDS.sub("", each) for each in (now, released))
        if column in ROUNDED_COLUMNS:
            released = with_rounding(released, now)
    assert rules.is_same_cell(column, now, released), (where, now, released)


def without_corrected_rows(table):
    """Drop the lines of a row whose released parts were wrong: they broke its `max delta1`."""
    mentions = table.astype("str").apply(lambda cells: cells.str.contains("oscillator buffer"))
    return table[~mentions.any(axis=1)] if len(table) else table


def assert_same_table(now, released, name):
    """Find each released column by name. A row may gain a note or a warning, but loses none."""
    now, released = map(without_corrected_rows, (now, released))
    assert len(now) == len(released), name
    for column in released:
        for line, (cell, old) in enumerate(zip(now[column], released[column], strict=True)):
            where = (name, column, line)
            if column == "row_status":
                assert cell == old or (old, cell) == ("ok", "warning"), where
            elif name == "Parts" and STRESS.match(column) and released.kind.iloc[line] not in "RLC":
                # A line's stress was not given.
                assert pd.isna(old), where
            else:
                assert_same_cell(cell, old, where)


def assert_same_problems(now, released):
    lines = [rules.records(running.lines_of(each)) for each in (now, released)]
    assert list(rules.lost_problems(*lines)) == []


def assert_same_alternatives(now, released):
    """A new network may add lines, and the search for a ladder may find another.

    Two faults of `v1` are mended: a miss by the cable's loss, and a flat ladder's narrow band.
    """
    now, released = (each[each.network != "lc-ladder"] for each in (now, released))
    keys = ["row", "network", "solution"]
    wanted = set(released[keys].itertuples(index=False))
    now = now[[key in wanted for key in now[keys].itertuples(index=False)]]
    is_mended = now.meets_spec.to_numpy(bool) & ~released.meets_spec.to_numpy(bool)
    is_mended &= released.total_length_m.notna().to_numpy()
    is_other_circuit = now.built_circuit.to_numpy() != released.built_circuit.to_numpy()
    is_mended |= (released.network == "butterworth").to_numpy() & is_other_circuit
    assert_same_table(now[~is_mended], released[~is_mended], "Alternatives")


def assert_same_workbook(path, released_path):
    now, released = (
        pd.read_excel(each, sheet_name=None, engine="calamine") for each in (path, released_path)
    )
    assert next(iter(now)) == next(iter(released))
    for name, table in released.items():
        if name == "Problems":
            assert_same_problems(now[name], table)
        elif name == "Alternatives":
            assert_same_alternatives(now[name], table)
        else:
            assert_same_table(now[name], table, name)


@pytest.mark.parametrize(
    "now",
    [
        "line 0.473m 61.24R vf0.66",
        "line 0.4726m 61.24R vf0.66",
        "line 0.4725m 61.24k vf0.66",
        "line 0.4725m 61.24R vf0.7",
        "line 61.24m 0.4725R vf0.66",
    ],
)
def test_text_may_differ_from_a_release_by_rounding_alone(now):
    released = "line 0.4725308m 61.2372435696R vf0.66"
    where = ("design", "built_circuit", 0)
    assert_same_cell("line 0.4725m 61.237R vf0.66", released, where)
    with pytest.raises(AssertionError):
        assert_same_cell(now, released, where)


def test_the_python_names_are_still_there(interface):
    assert set(interface["names"]) <= set(zsheet.__all__)
    assert all(hasattr(zsheet, name) for name in [*interface["names"], "__version__"])
    assert all(hasattr(zsheet.Result, name) for name in interface["result_methods"])
    *positional, keywords = interface["run_arguments"]
    arguments = list(inspect.signature(zsheet.run).parameters)
    assert arguments[: len(positional)] == positional and arguments[-1] == keywords


def test_every_keyword_of_run_is_still_known(interface, tmp_path):
    """A known keyword, with a value that fits, gets as far as looking for the file."""

    def refusal(**keywords):
        with pytest.raises(zsheet.ZsheetError) as raised:
            zsheet.run(tmp_path / "absent.csv", **keywords)
        return str(raised.value)

    no_file = refusal()
    assert refusal(no_such_option="1") != no_file
    for keyword in interface["keywords"]:
        assert any(refusal(**{keyword: value}) == no_file for value in OPTION_VALUES), keyword


def test_every_command_still_has_its_options(interface):
    commands = typer.main.get_command(app).commands
    for name, flags in interface["commands"].items():
        options = [each for each in commands[name].params if each.opts[0].startswith("-")]
        assert (
            flags.items() <= {flag: each.is_flag for each in options for flag in each.opts}.items()
        ), name


def test_every_input_keeps_its_unit_default_and_spellings(interface):
    for kind, columns in interface["inputs"].items():
        declared = {column.name: column for column in KINDS[kind].inputs}
        for name, released in columns.items():
            column = declared[name]
            assert released["unit"] in (column.unit, column.unit.replace("s or %", "s")), name
            assert column.default == released["default"], name
            assert set(released["aliases"]) <= set(column.names), name
            # The networks are not declared with their column, and have a test of their own.
            for choice, spellings in released["choices"].items() if name != "network" else ():
                assert set(spellings) <= set(column.choices[choice]), name


def test_every_header_is_still_read_as_its_input():
    """A sheet holds one spelling of each input. One that several kinds share is tried once."""
    tried = set()
    for kind, columns in read_json(RELEASES[-1] / "interface.json")["inputs"].items():
        waiting = {
            name: [each for each in (name, *column["aliases"]) if (each, name) not in tried]
            for name, column in columns.items()
        }
        while names := {headers.pop(): name for name, headers in waiting.items() if headers}:
            tried |= names.items()
            names |= {name: name for name in columns if name not in names.values()}
            row = {header: "first" if name == "id" else None for header, name in names.items()}
            table = zsheet.run(pd.DataFrame([row]), kind)["Columns read"]
            for header, read_as in zip(table.header, table.read_as, strict=True):
                # An empty column with the name of a result, such as `VSWR`, is there to be filled.
                assert read_as in (names[header], header.lower().replace(" ", "_")), header
            assert len(table) == len(names)


def test_every_name_of_a_network_still_gives_it():
    examples = {}
    for path in sorted((RELEASES[1] / "results").glob("*.gz")):
        table = next(iter(running.load(path).values()))
        inputs = table["columns"][: table["columns"].index("row_status")]
        for row in rules.records(table):
            if row.get("design") and not row.get("load file"):
                cells = {column: row[column] for column in inputs}
                examples.setdefault(row.get("network") or row["design"], (cells, row["design"]))
    names = set()
    for release in RELEASES:
        networks = read_json(release / "interface.json")["inputs"]["design"]["network"]["choices"]
        names |= {(name, each) for each, others in networks.items() for name in (each, *others)}
    rows = [
        examples[network][0] | {"network": name, "expected": examples[network][1]}
        for name, network in sorted(names)
    ]
    solved = zsheet.run(pd.DataFrame(rows, dtype=object), "design")["design"]
    is_free = solved.network.map(dict(names)) == "best"
    assert solved.design.notna().all()
    assert solved.network[(solved.design != solved.expected) & ~is_free].tolist() == []


def test_every_table_still_has_its_columns(interface):
    layouts = [*(kind.results for kind in KINDS.values()), *GENERATED, REMARKS]
    now = {layout.name: {column.name for column in layout.columns} for layout in layouts}
    for name, columns in interface["tables"].items():
        assert set(columns) <= now[name], name
    for name, headers in interface["order_formats"].items():
        assert list(ORDER_FORMATS[name]) == headers


@pytest.mark.parametrize(
    ("sample", "status"), [("design.csv", 0), ("mistakes.csv", 1), ("absent.csv", 2)]
)
def test_the_exit_statuses_keep_their_meaning(sample, status):
    assert command("check", RELEASES[0] / "inputs" / sample).returncode == status


@pytest.mark.parametrize(("release", "name", "case"), SEEDED)
def test_the_seeded_rows_and_commands_give_the_released_results(release, name, case):
    if "command" in case:
        released = running.outcome_of(release / "written" / name, case["status"])
    else:
        released = running.load(release / "results" / f"{name}.json.gz")
    now = running.run_case(case, release / "inputs", lambda *words: quick_command(*words).exit_code)
    assert rules.judge(case, now, released).faults == []


def searched_anew(now, released, options):
    """Return the ids of the rows where a search has found other parts, which must still hold.

    `v1` kept too few lines to tell whether they are worse; the seeded rows tell that.
    """
    ids = set()
    for (_, row), (_, old) in zip(now.iterrows(), released.iterrows(), strict=True):
        if options.get("consolidate") or pd.notna(old.get("shown_position")):
            assert row.meets_spec or not old.meets_spec, old.id
            if with_rounding(old.built_circuit, row.built_circuit) != row.built_circuit:
                ids.add(old.id)
    return ids


@pytest.mark.parametrize("path", SAMPLE_RESULTS, ids=lambda path: f"v1-{path.stem}")
def test_the_samples_give_the_released_results(path, monkeypatch):
    monkeypatch.chdir(path.parents[1])
    case = read_json(path)
    result = zsheet.run(case["input"], **case["options"])
    tables = {
        name: pd.DataFrame(table["lines"], columns=table["columns"], dtype=object)
        for name, table in case["tables"].items()
    }
    first = next(iter(tables))
    assert next(iter(result)) == first
    if others := searched_anew(result[first], tables[first], case["options"]):
        now, released = (each[~each.id.isin(others)] for each in (result[first], tables[first]))
        assert_same_table(now, released, first)
        assert set(tables) <= set(result)
        return
    for name, released in tables.items():
        if name == "Problems":
            assert_same_problems(result[name], released)
        elif name == "Alternatives":
            assert_same_alternatives(result[name], released)
        else:
            table = case["tables"][name]
            assert len(result[name]) == table["length"], name
            assert_same_table(result[name].iloc[:: table["step"]], released, name)


@pytest.mark.parametrize(
    ("verb", "name", "options"),
    [
        ("run", "output.xlsx", ["--alternatives"]),
        ("fill", "output.xlsx", ["--alternatives"]),
        ("run", "output_with_stock.xlsx", []),
        ("fill", "output_with_stock.xlsx", []),
        ("fill", "appended.filled.xlsx", []),
    ],
)
def test_a_stored_workbook_comes_back_whole(stored, verb, name, options):
    assert quick_command(verb, stored / name, "-o", stored / "again.xlsx", *options).exit_code == 0
    assert_same_workbook(stored / "again.xlsx", stored / name)


@pytest.mark.parametrize(("suffix", "read"), [(".csv", pd.read_csv), (".parquet", pd.read_parquet)])
def test_a_stored_output_runs_again_into_files_of_the_same_names(stored, suffix, read):
    options = ["--bom-format", "digikey"] if suffix == ".csv" else []
    assert quick_command("run", stored / f"output{suffix}", *options).exit_code == 0
    released_files = [
        path for path in stored.glob(f"output*{suffix}") if "designed" not in path.name
    ]
    assert len(released_files) >= 5
    for path in released_files:
        again = read(path.with_name(path.name.replace("output", "output.designed")))
        if "problems" in path.name:
            assert_same_problems(again, read(path))
        else:
            assert_same_table(again, read(path), path.name)


def test_a_stored_csv_output_is_filled_whole(stored):
    assert quick_command("fill", stored / "output.csv").exit_code == 0
    assert_same_table(
        pd.read_csv(stored / "output.filled.csv"), pd.read_csv(stored / "output.csv"), "design"
    )


@pytest.mark.parametrize(("verb", "word"), [("run", "designed"), ("fill", "filled")])
def test_a_stored_template_has_every_row_solved_and_every_cell_kept(stored, interface, verb, word):
    for suffix in (".xlsx", ".csv"):
        assert quick_command(verb, stored / f"template{suffix}").exit_code == 0
    templates = pd.read_excel(stored / "template.xlsx", sheet_name=None, engine="calamine")
    solved = pd.read_excel(stored / f"template.{word}.xlsx", sheet_name=None, engine="calamine")
    assert list(solved)[: len(templates)] == list(templates)
    pairs = [(solved[kind], templates[kind]) for kind in interface["inputs"]]
    pairs.append(
        (pd.read_csv(stored / f"template.{word}.csv"), pd.read_csv(stored / "template.csv"))
    )
    for now, template in pairs:
        assert now.row_status.isin(["ok", "warning"]).all()
        assert_same_table(now, template.dropna(axis=1, how="all"), "template")
    assert solved["Stock lines"].left_out.isna().tolist() == [True] * len(templates["stock"])


def test_a_filled_workbook_remembers_its_map_and_keeps_the_users_cells(stored):
    book = openpyxl.load_workbook(stored / "own.filled.xlsx")
    page = book["Pads"]
    released = [list(line) for line in page.values]
    assert page["F4"].value == 37.4
    for address in ("F4", "G4", "F5", "G5"):
        page[address] = 1
    book.save(stored / "edited.xlsx")

    assert quick_command("fill", stored / "edited.xlsx").exit_code == 1
    again = openpyxl.load_workbook(stored / "edited.filled.xlsx")
    assert (
        again.sheetnames[: len(book.sheetnames)] == book.sheetnames and again.active.title == "Pads"
    )
    assert again["Costs"]["B1"].value == "=COUNTA(Pads!A4:A6)"
    for line, old in zip(again["Pads"].values, released, strict=True):
        assert list(line[:7]) == approx(old[:7])


@pytest.mark.parametrize("name", ["output.bom.csv", "output.digikey.csv"])
def test_a_stored_order_is_still_a_stock_list(stored, name):
    lines = zsheet.run(stored / "output.csv", stock=stored / name)["Stock lines"]
    ordered = pd.read_csv(stored / "output.bom.csv").query("kind != 'cable'")
    assert lines.value.dropna().tolist() == approx(ordered.value.tolist(), abs=0)


@pytest.mark.parametrize("release", RELEASES[1:], ids=lambda folder: folder.name)
class TestWhatTheCommandsWrote:
    @pytest.mark.parametrize("name", ["exports/short.csv", "spanish/short.xlsx", "table/t.csv"])
    def test_an_output_runs_again(self, release, name):
        path = release / "written" / name
        released = next(iter(running.tables_in(path).values()))
        now = zsheet.run(path)["design"]
        # The short view heads its results in words, so the circuits are found by what they hold.
        assert now.built_circuit.dropna().tolist() in [
            cells.dropna().tolist() for _, cells in released.items()
        ]

    def test_the_live_workbook_is_solved(self, release):
        result = zsheet.run(release / "written" / "live" / "live.xlsx")
        for name in ("Pads", "L sections", "Quarter waves", "value"):
            assert set(result[name].row_status.dropna()) <= {"ok", "warning"}, name
            assert result[name].row_status.notna().any(), name

    @pytest.mark.parametrize(
        "name",
        [
            "exports/short.kicad.csv",
            "spanish/short.jlcpcb.csv",
            "fill/own.mouser.csv",
            "printed-table/table.lcsc.csv",
        ],
    )
    def test_a_distributors_order_is_still_a_stock_list(self, release, name):
        path = release / "written" / name
        row = pd.DataFrame({"Rg": [50], "RL": [50], "dB": [6]})
        lines = zsheet.run(row, stock=path)["Stock lines"]
        assert lines.value.notna().sum() == len(pd.read_csv(path))

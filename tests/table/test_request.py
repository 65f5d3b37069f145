"""The lists and ranges of `zsheet table`, and what it refuses."""

import pytest

from support import command, quick_command, says
from zsheet.design.designer import Job
from zsheet.design.registry import DESIGNERS
from zsheet.errors import ZsheetError
from zsheet.messages import table as words
from zsheet.messages.common import DID_YOU_MEAN
from zsheet.messages.message import Option
from zsheet.table.lists import read_numbers
from zsheet.table.request import Request
from zsheet.table.typed import DEFAULTS, TypedLists


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("3,6,10", "dB", [3, 6, 10]),
        ("3; 6; 10;", "dB", [3, 6, 10]),
        ("3 6  10 dB", "dB", [3, 6, 10]),
        ("1..4", "dB", [1, 2, 3, 4]),
        ("0.5..2 step 0.5", "dB", [0.5, 1, 1.5, 2]),
        (".1 dB .. 0.4 dB STEP=0.1dB", "dB", [0.1, 0.2, 0.3, 0.4]),
        ("1..10 paso 4", "dB", [1, 5, 9]),
        ("1..3,2,10..30 step 10", "dB", [1, 2, 3, 10, 20, 30]),
        ("6..6", "dB", [6]),
        ("1e-1", "dB", [0.1]),
        ("600, 50 ohm, 1k2, 4.7 kΩ", "Ω", [600, 50, 1200, 4700]),
        ("1k..2k step 500", "Ω", [1000, 1500, 2000]),
    ],
)
def test_lists_and_ranges(text, unit, expected):
    assert read_numbers(Option("db"), text, unit) == expected


def bad_item(reason, **more):
    return "table-bad-item", {"reason": reason, **more}


def unreadable(item, examples=words.LOSS_EXAMPLES):
    return bad_item(words.UNREADABLE(item=item, examples=examples))


REFUSALS = {
    **{
        f"--db {item}": unreadable(item)
        for item in ("1-40", "1:40", "0.1...5", "1..40..2", "1..", "1..5 step", "3 step 1", "nan")
    },
    "--db 1 to 40": unreadable("1 to"),
    "--db 40..1": bad_item(words.BACKWARDS(item="40..1"), option=Option("db")),
    "--db 1..5 step 0": bad_item(words.ZERO_STEP(item="1..5 step 0")),
    "--db 0.1..0.9": bad_item(words.SHORT_RANGE(item="0.1..0.9", step=1)),
    "--db -3,-6": bad_item(words.NEGATIVE(item="-3")),
    "--db 0,5..3 step 0,5": ("table-bad-item", {"hint": words.ON_COMMAS}),
    "--db 0,5;1,5": ("table-decimal-comma", {"remedy": words.ON_COMMAS}),
    "--db 500": ("option-value-not-allowed", {"option": Option("db"), "text": "500"}),
    "--db": ("table-no-numbers", {"option": Option("db")}),
    "--db 1..1e300 step 1e-300": bad_item(
        words.LONG_RANGE(item="1..1e300 step 1e-300", most=20_000)
    ),
    "--db 1..400 step 0.1": ("table-too-large", {"count": 47_892, "most": 20_000}),
    "--rg 1..9000 --rl 1..9000": ("table-too-large", {"most": 20_000}),
    "--z0 50/75": unreadable("50/75", words.IMPEDANCE_EXAMPLES),
    "--z0 25+j50": unreadable("25+j50", words.IMPEDANCE_EXAMPLES),
    "--z0 1,000": ("table-decimal-comma", {"remedy": words.ON_COMMAS}),
    "--z0 0": ("option-value-not-allowed", {"option": Option("z0"), "text": "0"}),
    "--rg 0 --rl 8": ("table-zero-generator", {}),
    "--rg 75": ("table-end-missing", {"option": Option("rl")}),
    "--z0 50 --rg 75 --rl 50": ("table-three-ends", {}),
    "--network lc": ("table-not-a-pad", {"name": "lc", "pads": tuple(words.PADS)}),
    "--network binary": ("table-not-a-pad", {}),
    "--network L": ("table-ambiguous-pad", {"pads": ("min-loss", "l-series", "level-pad")}),
    "--network pie": ("table-unknown-network", {"suggestion": DID_YOU_MEAN(name="pi")}),
    "--series E25": ("table-unknown-series", {"name": "E25"}),
    "--series stock": ("table-unknown-series", {"name": "stock"}),
    "--package 0404": ("option-value-unreadable", {"option": Option("package")}),
    "--builds 0": ("option-not-a-count", {"option": Option("builds")}),
    "-o table.pdf": ("output-format-unknown", {}),
    "-o missing/table.xlsx": ("output-folder-missing", {}),
    "-o - --series E96 --builds 2": ("table-order-needs-file", {"option": Option("builds")}),
}


@pytest.mark.parametrize("arguments", REFUSALS)
def test_refusals_say_why_and_write_nothing(arguments, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(ZsheetError) as refusal:
        quick_command("table", *arguments.split())
    code, expected = REFUSALS[arguments]
    given = dict(refusal.value.message.arguments)
    assert (refusal.value.code, {name: given[name] for name in expected}) == (code, expected)
    assert not list(tmp_path.iterdir())


def test_the_summary_and_refusals_are_in_the_language_asked_for(tmp_path):
    done = command("table", "--rg", 75, "--language", "es", cwd=tmp_path)
    assert done.returncode == 2 and says(done.stderr, "table-end-missing", "es")
    done = quick_command("table", "--db", 3, "--language", "ES", "-o", tmp_path / "table.csv")
    assert says(done.stdout, words.SERIES_TALLY, "es", series="E96", count=6)


@pytest.mark.parametrize(
    ("typed", "ends"),
    [
        (TypedLists(), [(50, 50), (75, 75), (600, 600)]),
        (TypedLists(rg="50,75", rl="300,600"), [(50, 300), (50, 600), (75, 300), (75, 600)]),
        (TypedLists(z0="50", rl="75"), [(50, 75)]),
        (TypedLists(network="speaker", rl="4,8"), [(4, 4), (8, 8)]),
        (TypedLists(network="level-pad", rg="0", rl="8"), [(0, 8)]),
    ],
)
def test_the_ends(typed, ends):
    assert list(Request.read(typed).ends) == ends


def test_names_are_read_as_in_cells():
    request = Request.read(TypedLists(network="π, Tee,bridged t,pi,o h", series="e24 E96,E24+E96"))
    assert request.networks == ["pi", "t", "bridged-t", "o", "h"]
    assert request.series == ["E24", "E96", "E24+E96"]


def test_every_fixed_pad_has_its_words_and_is_in_the_help():
    jobs = {Job.PAD, Job.RESISTIVE_MATCH}
    fixed = {each.name for each in DESIGNERS if jobs & set(each.suits) or each.suits_any_source}
    assert fixed == set(words.PADS)
    text = quick_command("table", "--help").stdout
    assert text.split("\n\n")[1].strip().startswith("Examples:")
    assert all(f"[default: {each}]" in " ".join(text.split()) for each in filter(None, DEFAULTS))
    listed = text.partition("--network LIST")[2].partition("[default")[0].replace(",", " ")
    assert fixed <= set(listed.replace(".", " ").split())

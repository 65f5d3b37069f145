"""Short ways to run zsheet from a test."""

import contextlib
import functools
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

import zsheet
from zsheet.cli import app
from zsheet.core.wording import fields_of, render
from zsheet.messages.catalogue import by_code
from zsheet.messages.message import Voice, phrase

ROOT = Path(__file__).resolve().parents[1]
SAMPLES = ROOT / "sample_inputs"
CASES = ROOT / "tests" / "cases"
DB_PER_NP = 20 / np.log(10)
_MESSAGES = by_code()


def sheet(*rows):
    """A sheet from rows of keywords. Underscores stand for spaces, as they may in any header."""
    return pd.DataFrame(list(rows), dtype=object)


def solve(options=None, **cells):
    return zsheet.run(sheet(cells), **(options or {}))


def run_text(folder, text, **options):
    """The result of a CSV file, whose lines are separated by | here."""
    path = folder / "typed.csv"
    path.write_text(text.replace("|", "\n") + "\n", encoding="utf-8")
    return zsheet.run(path, **options)


def design(**cells):
    """One row's results."""
    return solve(**cells)["design"].iloc[0]


def numbered(row, pattern):
    """A family's values in order: `numbered(row, "r{}_ohm")`."""
    names = (pattern.format(number) for number in range(1, 400))
    return [row[name] for name in names if name in row and pd.notna(row[name])]


def refusal(**cells):
    row = design(**cells)
    assert row.row_status == "error", row.row_message
    return row.row_message


def codes(result):
    """The codes of a result's errors and warnings, in the order of `Problems`."""
    return result["Problems"].code.tolist()


def says(text, message, /, language="en", **arguments):
    """Whether some output holds a message, given by its code or as a phrase of the catalogue.

    The wording is the catalogue's, so a test survives a rewording. An argument that is given must
    be there too: as a value, or as the text that it is printed as.
    """
    message = _MESSAGES[message] if isinstance(message, str) else message
    fields = fields_of(message.text.text(language))
    assert arguments.keys() <= {name for _, name, _ in fields}, arguments
    pattern = ""
    for words, name, spec in fields:
        pattern += re.escape(words.removesuffix(" ") if name else words)
        if name in arguments:
            alone = phrase(*["{value:" + spec + "}"] * 2)(value=arguments[name])
            voices = (Voice(language, surface) for surface in ("command", "python", "page"))
            pattern += " ?(?:" + "|".join(re.escape(render(alone, each)) for each in voices) + ")"
        elif name:
            pattern += ".*?"
    return re.search(pattern.removeprefix(".*?"), str(text)) is not None


def figure(text, message, name):
    """The number that some output gives for one argument of a message."""
    numbers = re.findall(r"\d+(?:\.\d+)?", text)
    return float(max((each for each in numbers if says(text, message, **{name: each})), key=len))


@contextlib.contextmanager
def refused(code, language="en", **arguments):
    """Expect a block to stop with a refusal of this code, which holds these arguments."""
    with pytest.raises(zsheet.ZsheetError) as raised:
        yield raised
    assert raised.value.code == code, raised.value
    assert says(raised.value, code, language, **arguments), raised.value


def command(*arguments, **keywords):
    """The installed command, in a process of its own."""
    return subprocess.run(
        [sys.executable, "-m", "zsheet", *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        **keywords,
    )


def quick_command(*arguments):
    """The same in this process, where only exit codes 0 and 1 are to be seen."""
    return CliRunner().invoke(app, [str(each) for each in arguments], catch_exceptions=False)


def convert(soffice, path, target, folder):
    """The file as LibreOffice saves it in another format."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    arguments = [
        soffice,
        profile,
        "--headless",
        "--convert-to",
        target,
        "--outdir",
        folder / "converted",
        path,
    ]
    subprocess.run(arguments, check=True, capture_output=True, timeout=120)
    return folder / "converted" / f"{path.stem}.{target.partition(':')[0]}"


def log_uniform(random, low, high, size):
    return np.exp(random.uniform(np.log(low), np.log(high), size))


def random_pads(
    seed,
    size,
    networks=("pi", "t", "o", "h", "min-loss", "bridged-t", "lattice", "l-series", "l-shunt"),
):
    random = np.random.default_rng(seed)
    network = np.resize(networks, size)
    rg = log_uniform(random, 5, 2000, size)
    symmetric = np.isin(network, ["bridged-t", "lattice"]) | (random.random(size) < 0.3)
    rl = np.where(symmetric & (network != "min-loss"), rg, log_uniform(random, 5, 2000, size))
    least = DB_PER_NP * np.arccosh(np.sqrt(np.maximum(rg / rl, rl / rg)))
    loss = np.where(network == "min-loss", np.nan, least + random.uniform(0.2, 25, size))
    return pd.DataFrame({"Rg": rg, "RL": rl, "dB": loss, "network": network})


def random_matches(seed, size, networks=("lc", "quarter-wave", "shunt-stub", "series-stub")):
    random = np.random.default_rng(seed)
    network = np.resize(networks, size)
    lumped = np.char.startswith(network, "lc")
    return pd.DataFrame(
        {
            "Rg": random.choice([50.0, 52.0, 60.0], size)
            + 1j * lumped * random.uniform(-80, 80, size),
            "RL": log_uniform(random, 8, 500, size)
            + 1j * random.choice([-1, 1], size) * random.uniform(40, 200, size),
            "frequency": log_uniform(random, 1e6, 2e9, size),
            "line type": np.where(
                lumped, "", random.choice(["RG-58", "RG-213", "RG-59", "air", "LMR-400"], size)
            ),
            "network": network,
            "solution": random.integers(1, 3, size),
            "stub end": np.where(
                np.char.endswith(network, "stub"), random.choice(["short", "open"], size), ""
            ),
        }
    )


def ask(kind, **cells):
    """One row's results, on a calculator sheet."""
    return zsheet.run(sheet(cells), kind)[kind].iloc[0]


@functools.cache
def sample(name):
    """A sample sheet's results, by id."""
    return next(iter(zsheet.run(SAMPLES / f"{name}.csv").values())).set_index("id")


def complex_of(row, stem, suffix=""):
    return row[f"{stem}_re{suffix}"] + 1j * row[f"{stem}_im{suffix}"]


def browse(chromium, page, folder, *arguments):
    """What headless Chromium prints for a local page."""
    quiet = [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-sync",
    ]
    quiet += [
        "--disable-component-update",
        *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
    ]
    line = [
        chromium,
        "--headless",
        *quiet,
        f"--user-data-dir={folder / 'profile'}",
        *arguments,
        page.as_uri(),
    ]
    return subprocess.run(
        line, capture_output=True, encoding="utf-8", check=True, timeout=120
    ).stdout

"""Run a case through zsheet's public interface, and keep its tables in a file.

A case is an `input` with `options` for `zsheet.run`, or a `command` that writes into `out`.
"""

import contextlib
import gzip
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd


def lines_of(frame):
    """Return a table as its columns and lines of plain values, with None for a blank."""
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return {"columns": list(map(str, frame)), "lines": cells}


def tables_in(path):
    """Return the tables of a file by name. A file that is no table is known only by its name."""
    if path.suffix == ".xlsx":
        return pd.read_excel(path, sheet_name=None, engine="calamine")
    if path.suffix == ".csv":
        return {"": pd.read_csv(path)}
    return {"": pd.read_parquet(path) if path.suffix == ".parquet" else pd.DataFrame()}


def tables_under(folder):
    return {
        f"{path.relative_to(folder).as_posix()} {name}".strip(): lines_of(frame)
        for path in sorted(folder.rglob("*.*"))
        for name, frame in tables_in(path).items()
    }


def run_command(*arguments):
    done = subprocess.run([sys.executable, "-m", "zsheet", *arguments], capture_output=True)
    return done.returncode


def run_case(case, inputs):
    """Return a case's tables by name."""
    import zsheet

    if "command" not in case:
        with contextlib.chdir(inputs):
            result = zsheet.run(case["input"], **case["options"])
        return {name: lines_of(frame) for name, frame in result.items()}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(inputs, folder, dirs_exist_ok=True)
        Path("out").mkdir()
        status = run_command(*case["command"])
        return tables_under(Path("out")) | {"exit": {"columns": ["status"], "lines": [[status]]}}


def save(path, content):
    text = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
    path.write_bytes(gzip.compress(text.encode(), 6, mtime=0))


def load(path):
    return json.loads(gzip.decompress(path.read_bytes()))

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


def by_place(frame):
    """Return a sheet that starts with a title, not with headers, under `place 0` and so on."""
    if len(frame.columns) > 1 and not str(frame.columns[1]).startswith("Unnamed"):
        return frame
    return frame.set_axis([f"place {number}" for number in range(frame.shape[1])], axis=1)


def tables_in(path):
    """Return the tables of a file by name. A file that is no table is known only by its name."""
    if path.suffix == ".xlsx":
        sheets = pd.read_excel(path, sheet_name=None, engine="calamine")
        return {name: by_place(frame) for name, frame in sheets.items()}
    if path.suffix == ".csv":
        return {"": pd.read_csv(path)}
    return {"": pd.read_parquet(path) if path.suffix == ".parquet" else pd.DataFrame()}


def outcome_of(folder, status):
    """Return the tables of every file that a command wrote into a folder, and its exit status."""
    return {"exit": {"columns": ["status"], "lines": [[status]]}} | {
        f"{path.relative_to(folder).as_posix()} {name}".strip(): lines_of(frame)
        for path in sorted(folder.rglob("*.*"))
        for name, frame in tables_in(path).items()
    }


def run_command(*arguments):
    """Return the exit status of the command line, in a process of its own."""
    done = subprocess.run([sys.executable, "-m", "zsheet", *arguments], capture_output=True)
    if done.returncode > 1 or b"Traceback" in done.stderr:
        raise RuntimeError(done.stderr.decode(errors="replace"))
    return done.returncode


def run_case(case, inputs, command=run_command, keep_in=None):
    """Return a case's tables by name. A command's files may be kept in a folder."""
    import zsheet

    if "command" not in case:
        with contextlib.chdir(inputs):
            result = dict(zsheet.run(case["input"], **case["options"]))
            if case["options"].get("consolidate"):
                # No row may get a larger package than it has by itself.
                alone = zsheet.run(case["input"], **case["options"] | {"consolidate": False})
                result["Parts alone"] = alone["Parts"]
        return {name: lines_of(frame) for name, frame in result.items()}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(inputs, folder, dirs_exist_ok=True)
        Path("out").mkdir()
        status = command(*case["command"])
        if keep_in:
            shutil.copytree("out", keep_in)
        return outcome_of(Path("out"), status)


def save(path, content):
    text = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
    path.write_bytes(gzip.compress(text.encode(), 6, mtime=0))


def load(path):
    return json.loads(gzip.decompress(path.read_bytes()))

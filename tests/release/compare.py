"""Compare this checkout with a commit, on a few thousand seeded rows.

python tests/release/compare.py [COMMIT] [--only pads,best] [--exact]

The commit's results are kept in the temporary folder, so a second run solves only the checkout's.
"""

import argparse
import hashlib
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import traceback
from importlib.metadata import version
from pathlib import Path

import openpyxl

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
sys.path.insert(0, str(HERE.parent))

from release import rules, running, seeded  # noqa: E402

NEWEST_RELEASE = "e249b8d"
CACHE = Path(tempfile.gettempdir()) / "zsheet-compare"
SOURCES = ("batch", "schemas")


def git(*arguments):
    done = subprocess.run(["git", "-C", ROOT, *arguments], capture_output=True)
    if done.returncode:
        sys.exit(done.stderr.decode().strip())
    return done.stdout


def cpu_seconds():
    """Of this process, and of the commands that it ran."""
    return sum(os.times()[:4])


def solve_here(job):
    """Solve a job's cases with the zsheet on this process's path, each into its own file."""
    import zsheet

    assert Path(zsheet.__file__).is_relative_to(job["root"]), f"{zsheet.__file__} was imported"
    for case, target in job["cases"]:
        started = cpu_seconds()
        try:
            outcome = {"tables": running.run_case(case, job["inputs"])}
        except Exception:
            outcome = {"crash": traceback.format_exc(limit=-3)}
        # Another comparison may be reading the cache, so a file appears there whole.
        draft = Path(f"{target}.{os.getpid()}")
        running.save(draft, outcome | {"seconds": cpu_seconds() - started})
        draft.replace(target)


def solve(root, inputs, cases):
    """Solve pairs of a case and its file, in a process that has the zsheet under `root`."""
    job = {"root": str(root), "inputs": str(inputs), "cases": cases}
    path = os.pathsep.join(str(root / each) for each in SOURCES)
    environment = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": path}
    done = subprocess.run(
        [sys.executable, __file__, "--solve"],
        input=json.dumps(job, default=str).encode(),
        env=os.environ | environment,
    )
    if done.returncode:
        sys.exit(f"the zsheet in {root} could not be run")


def fingerprint(case, inputs):
    """Return a hash of all that a case's results depend on, but zsheet."""
    # A workbook holds the time at which it was written, so its cells stand for it.
    files = [
        path
        for path in sorted(inputs.rglob("*.*"))
        if path.name == case.get("input") or not path.name.endswith((".rows.csv", ".xlsx"))
    ]
    cells = list(openpyxl.load_workbook(inputs / "own.xlsx").active.values)
    libraries = [version(name) for name in ("numpy", "pandas", "scipy")]
    digest = hashlib.sha256(json.dumps([case, cells, libraries]).encode())
    for path in (*files, HERE / "running.py"):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def solve_at_commit(commit, cases, inputs, scratch):
    """Return the file of each case's results at a commit, solving those that are not kept."""
    folder = CACHE / commit
    folder.mkdir(parents=True, exist_ok=True)
    files = {name: folder / f"{name}-{fingerprint(cases[name], inputs)}.gz" for name in cases}
    missing = [
        (cases[name], path)
        for name, path in files.items()
        if not path.exists() or "crash" in running.load(path)
    ]
    if missing:
        print(f"solving {len(missing)} workloads at {commit[:7]}", flush=True)
        with tarfile.open(fileobj=io.BytesIO(git("archive", commit, *SOURCES))) as archive:
            # Early releases of Python 3.11 have no filters.
            archive.extraction_filter = getattr(tarfile, "data_filter", None)
            archive.extractall(scratch / "commit")
        solve(scratch / "commit", inputs, missing)
    return files


def verdict_on(case, now, old, is_exact):
    for side, outcome in (("commit", old), ("checkout", now)):
        if "crash" in outcome:
            return rules.Verdict(faults=[f"the {side} raised:\n{outcome['crash']}"])
    return rules.judge(case, now["tables"], old["tables"], is_exact)


def compare(commit, only, is_exact, shown, scratch):
    """Print a line for each workload, and return whether all hold."""
    inputs = scratch / "inputs"
    inputs.mkdir()
    cases = seeded.write_inputs(inputs)
    if unknown := set(only) - set(cases):
        sys.exit(f"there is no workload {', '.join(unknown)}; there are {', '.join(cases)}")
    cases = {name: cases[name] for name in only or cases}
    old_files = solve_at_commit(commit, cases, inputs, scratch)
    solve(ROOT, inputs, [(case, scratch / f"{name}.gz") for name, case in cases.items()])

    layout = "{:<16}{:>6}{:>7}{:>10}{:>7}{:>8}{:>8}  {}"
    print(layout.format("workload", "rows", "equal", "no worse", "worse", "CPU s", "was", ""))
    faults = []
    for name, case in cases.items():
        now, old = running.load(scratch / f"{name}.gz"), running.load(old_files[name])
        verdict = verdict_on(case, now, old, is_exact)
        counts = (verdict.equal, verdict.other, verdict.worse)
        seconds = (f"{each['seconds']:.1f}" for each in (now, old))
        mark = "FAILS" if verdict.faults else ""
        print(layout.format(name, sum(counts), *counts, *seconds, mark).rstrip())
        faults += [f"{name}: {fault}" for fault in verdict.faults[:shown]]
        if len(verdict.faults) > shown:
            faults.append(f"{name}: and {len(verdict.faults) - shown} more")
    print("", *faults or [f"The checkout keeps what {commit[:7]} gave."], sep="\n")
    return not faults


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("commit", nargs="?", default=NEWEST_RELEASE)
    names = ", ".join([*seeded.WORKLOADS, *seeded.COMMANDS])
    parser.add_argument("--only", metavar="NAME,...", default="", help=f"some of: {names}")
    parser.add_argument("--exact", action="store_true", help="searches too must answer alike")
    parser.add_argument("--show", type=int, default=3, metavar="N", help="faults per workload")
    parser.add_argument("--inputs", type=Path, metavar="FOLDER", help="only write the rows there")
    parser.add_argument("--solve", action="store_true", help=argparse.SUPPRESS)
    asked = parser.parse_args()
    if asked.solve:
        solve_here(json.load(sys.stdin))
    elif asked.inputs:
        asked.inputs.mkdir(parents=True)
        seeded.write_inputs(asked.inputs)
    else:
        commit = git("rev-parse", "--verify", f"{asked.commit}^{{commit}}").decode().strip()
        only = [name for name in asked.only.split(",") if name]
        with tempfile.TemporaryDirectory() as scratch:
            holds = compare(commit, only, asked.exact, asked.show, Path(scratch).resolve())
        sys.exit(0 if holds else 1)


if __name__ == "__main__":
    main()

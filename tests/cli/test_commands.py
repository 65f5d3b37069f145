import io
import os
import shutil

import pandas as pd
import pytest

from support import SAMPLES, command, quick_command, says
from zsheet.messages import running
from zsheet.messages.report import TALLY


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_output_goes_beside_the_input_by_default(tmp_path, suffix):
    done = quick_command("run", shutil.copy(SAMPLES / f"design{suffix}", tmp_path))
    assert done.exit_code == 0
    assert says(done.stdout, TALLY, count=9, ok=9) and f"design.designed{suffix}" in done.stdout
    assert (tmp_path / f"design.designed{suffix}").exists()


def test_check_lists_the_problems_and_writes_nothing(tmp_path):
    done = quick_command("check", shutil.copy(SAMPLES / "mistakes.csv", tmp_path))
    assert done.exit_code == 1
    (line,) = (each for each in done.stdout.splitlines() if "(too little loss): dB: " in each)
    assert says(line, running.ROW, number=3)
    assert says(line, "below-minimum-loss", rg=75, rl=50, least_db=5.72)
    assert len(list(tmp_path.iterdir())) == 1


def test_a_dash_prints_only_the_sheet_with_commas_and_points_whatever_the_locale(tmp_path):
    (tmp_path / "in.csv").write_text("Rg;RL;dB\n62,5;62,5;3\n75;50;1\n")
    hostile = os.environ | {"LC_ALL": "de_DE.UTF-8", "PYTHONIOENCODING": "ascii"}
    done = command("run", tmp_path / "in.csv", "-o", "-", "--series", "E24", env=hostile)
    printed = pd.read_csv(io.StringIO(done.stdout))
    assert done.returncode == 1
    assert (printed.Rg.tolist(), printed.r1_ohm[0]) == ([62.5, 75], 360)
    assert says(done.stderr, "below-minimum-loss", rg="75 ohm", rl="50 ohm")


@pytest.mark.parametrize(
    ("content", "code"), [(None, "input-not-found"), ("name,price\nbolt,3\n", "no-table")]
)
def test_when_nothing_can_be_done_one_line_says_why(tmp_path, content, code):
    if content is not None:
        (tmp_path / "in.csv").write_text(content)
    done = command("run", tmp_path / "in.csv")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert says(done.stderr, code)


def test_the_sheet_of_published_problems(shared, tmp_path):
    assert (
        quick_command(
            "run", shared / "cases" / "requirements.csv", "-o", tmp_path / "out.xlsx"
        ).exit_code
        == 1
    )
    rows = pd.read_excel(tmp_path / "out.xlsx", index_col="id", engine="openpyxl")
    assert rows.row_status.drop("too little loss").eq("ok").all()
    assert says(rows.row_message["too little loss"], "below-minimum-loss", least_db=7.66)
    assert rows.r2_ideal_ohm["bench pad 10 dB"] == pytest.approx(71.15, abs=0.005)
    assert rows.stub1_m["coax stub"] == pytest.approx(2.02308, abs=1e-5)

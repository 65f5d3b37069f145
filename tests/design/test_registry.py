"""A network needs a designer and a line in the registry. The rest comes with them."""

import numpy as np
import openpyxl
import pytest
from pytest import approx

import zsheet
from oracles import netlists, nodal, run_ngspice
from support import quick_command, says, sheet
from zsheet.core.formatting import fold
from zsheet.design.designer import BOTH_ENDS, LC_INPUTS, Design, Designer, Job
from zsheet.design.registry import DESIGNERS
from zsheet.messages.message import error
from zsheet.network.model import ladder, series_reactance, shunt_susceptance
from zsheet.rf.lumped import l_section

ROW = {"id": "row", "Rg": 50, "RL": 800, "frequency": 1e7}
ONLY_UP = error("only-steps-up", "It only steps up. Use lc.", "Solo eleva la impedancia. Use lc.")


def design_two_steps(wanted):
    """Yield two L sections that step up through the geometric mean of the resistances."""
    wanted.rows.report(wanted.rl <= wanted.rg, None, ONLY_UP)
    middle = np.sqrt(wanted.rg * wanted.rl)
    stages = []
    for low, high in ((wanted.rg, middle), (middle, wanted.rl)):
        ohm, siemens = l_section(low, 1 / high)
        stages.append(series_reactance(ohm[0], wanted.omega))
        stages.append(shunt_susceptance(siemens[0], wanted.omega))
    yield Design(wanted, ladder(*stages))


TWO_STEPS = Designer(
    "two-steps",
    ("dos pasos",),
    design_two_steps,
    suits=(Job.LOSSLESS_MATCH,),
    uses=LC_INPUTS,
    resistive=BOTH_ENDS,
    needs_frequency=True,
)


@pytest.fixture
def registered():
    DESIGNERS.append(TWO_STEPS)
    yield
    DESIGNERS.remove(TWO_STEPS)


def test_a_new_network_gets_parts_a_yield_a_report_and_a_deck(registered, ngspice, tmp_path):
    files = {"report": tmp_path / "report.html", "spice": tmp_path}
    result = zsheet.run(sheet(ROW | {"network": "Dos Pasos"}), monte_carlo=50, **files)
    row, parts = next(netlists(result))
    assert row.design == "two-steps" and 0 < row.yield_pct <= 100
    assert nodal(parts, 50, 800, 1e7, built=False).zin == approx(50)
    assert result["bom"].kind.tolist() == ["L", "L", "C", "C"]
    assert "schematic" in files["report"].read_text(encoding="utf-8")
    printed = run_ngspice(ngspice, (tmp_path / "row.cir").read_text(), tmp_path)
    assert printed["return_loss_db"] == approx(row.built_return_loss_db, abs=1e-6)


def test_it_is_a_candidate_only_for_the_rows_that_it_suits(registered):
    rows = sheet(ROW, ROW | {"dB": 20}, ROW | {"RL": 10})
    lines = zsheet.run(rows, alternatives=True)["alternatives"]
    assert lines.row[lines.network == "two-steps"].tolist() == [2]


def test_what_it_declares_is_checked_for_it(registered):
    changes = [{"frequency": None}, {"RL": "800+j9"}, {"stub end": "open"}]
    rows = sheet(*(ROW | change for change in changes))
    blank, reactive, unused = zsheet.run(rows, network="two-steps")["design"].row_message
    assert says(blank, "network-needs-frequency", column="frequency", network="two-steps")
    assert says(reactive, "needs-plain-resistance", network="two-steps")
    assert says(unused, "unused-by-network", column="stub end", network="two-steps")


def test_the_template_offers_it(registered, tmp_path):
    quick_command("template", "-o", tmp_path / "blank.xlsx")
    guide = openpyxl.load_workbook(tmp_path / "blank.xlsx")["Guide"]
    assert any("two-steps" in line for line in guide.values)


def test_no_spelling_names_two_networks():
    spellings = [fold(name) for each in DESIGNERS for name in (each.name, *each.other_names)]
    assert len(set(spellings)) == len(spellings)

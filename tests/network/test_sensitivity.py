import numpy as np
import pandas as pd
import pytest
from pytest import approx

import zsheet
from oracles import netlists, nodal
from support import DB_PER_NP, design, random_matches, random_pads, says, solve


def test_the_worked_example_with_a_complex_load():
    row = design(Rg=200, RL=100, Np=3.8, network="t", ZL_actual="200+j200")
    assert (row.delta1_re, row.delta1_im) == approx((0.539046e-3, 0.308136e-3), rel=1e-5)
    assert (row.zin_re_ohm, row.zin_im_ohm) == approx((200.10781, 0.06163), abs=1e-5)


@pytest.mark.parametrize("network", ["pi", "t", "o", "h", "bridged-t", "lattice"])
@pytest.mark.parametrize("loss_db", [0.001, 10, 200])
def test_every_matched_pad_follows_the_image_formulas(network, loss_db):
    row, k = design(Rg=50, RL=50, dB=loss_db, network=network), 10 ** (-loss_db / 10)
    expected = (k, -2 * k / (1 + k), 2 * k / (1 - k))
    assert (row.delta1_slope, row.delta1_short, row.delta1_open) == approx(
        expected, rel=1e-5, abs=0
    )


def test_nodal_analysis_finds_the_same_changes_in_every_design():
    rows = pd.concat(
        [random_pads(9, 27).assign(frequency=1e6), random_matches(10, 16)], ignore_index=True
    )
    zl, zg = 31 + 47j, 80 - 12j
    for row, parts in netlists(zsheet.run(rows.assign(ZL_actual=zl, Zg_actual=zg))):

        def seen(source, load, backward=False, row=row, parts=parts):
            return nodal(parts, source, load, row.frequency, built=False, backward=backward)

        nominal = seen(row.Rg, row.RL).zin
        assert complex(row.zin_re_ohm, row.zin_im_ohm) == approx(seen(row.Rg, zl).zin)
        assert complex(row.delta1_re, row.delta1_im) == approx(
            seen(row.Rg, zl).zin / nominal - 1, abs=1e-9
        )
        delta2 = seen(row.RL, zg, True).zin / seen(row.RL, row.Rg, True).zin - 1
        assert complex(row.delta2_re, row.delta2_im) == approx(delta2, abs=1e-9)
        assert row.actual_loss_db == approx(seen(zg, zl).loss_db, abs=1e-6)
        halved = seen(row.Rg, row.RL / 2).zin / nominal - 1
        assert row["delta1_at_-50pct"] == approx(
            abs(halved) if row.RL.imag else halved.real, abs=1e-9
        )


def test_a_plain_connection_has_no_gain():
    assert design(Rg=50, RL=50, Zg_actual="5+j50").actual_loss_db == approx(7.423, abs=1e-3)


def test_open_and_shorted_loads_are_ordinary_inputs():
    pad = {"Rg": 50, "RL": 50, "dB": 10}
    shorted, opened = design(**pad, ZL_actual="short"), design(**pad, ZL_actual="Open")
    assert (shorted.delta1_re, opened.delta1_re, opened.zin_re_ohm) == approx(
        (-2 / 11, 2 / 9, 50 * 11 / 9)
    )
    assert "actual_loss_db" not in opened and opened.row_status == "ok"
    assert design(**pad, delta_L="-100%").delta1_re == shorted.delta1_re


def test_the_grid_can_be_set():
    row = solve({"delta_l_grid": "25%,-0.2"}, Rg=50, RL=50, dB=6)["design"]
    assert [name for name in row if "_at_" in name] == ["delta1_at_-20pct", "delta1_at_+25pct"]


@pytest.mark.parametrize("network", ["pi", "lattice", "l-series", "l-shunt"])
@pytest.mark.parametrize("change", [None, 0.5, -0.4, "1+j2"])
def test_the_loss_that_a_delta1_needs_just_holds_it(network, change):
    row = design(Rg=50, RL=50, max_delta1=0.02, delta_L=change, network=network)
    reached = (
        max(-row.delta1_short, row.delta1_open)
        if change is None
        else np.hypot(row.delta1_re, row.delta1_im)
    )
    assert reached == approx(0.02, rel=1e-9)


def test_a_loose_delta1_gets_the_least_loss():
    assert design(Rg=50, RL=200, max_delta1=0.5).ideal_loss_db == approx(DB_PER_NP * np.arccosh(2))


@pytest.mark.parametrize(
    "cells", [{"RL": 75, "dB": 9}, {"RL": "20+j40", "frequency": 1e8, "network": "lc"}]
)
def test_the_allowed_load_changes_reach_the_limit(cells):
    row = design(Rg=50, max_delta1=0.05, **cells)
    assert row.delta_l_min < 0 < row.delta_l_max
    for change in (row.delta_l_min, row.delta_l_max):
        moved = design(Rg=50, delta_L=change, **cells)
        assert np.hypot(moved.delta1_re, moved.delta1_im) == approx(0.05)


def test_a_loss_that_allows_any_load_says_so():
    row = design(Rg=50, RL=50, dB=30, max_delta1=0.05)
    assert row.delta_l_min == -1 and "delta_l_max" not in row
    assert says(row.row_message, "delta1-up-to-open-load")

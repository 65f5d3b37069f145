"""Networks in everyday words, in English and Spanish."""

import pytest
from pytest import approx

import zsheet
from oracles import netlists, nodal
from support import CASES, design, quick_command, refusal, says
from zsheet.design.registry import DESIGNERS
from zsheet.messages.requirements import NETWORK_AND_PURPOSE, PURPOSES

SHEETS = CASES / "sheets"
PAD = {"Rg": 50, "RL": 50, "dB": 6}
MATCH = {"Rg": 50, "RL": "30-j20", "frequency": 1e7}


def test_spanish_names_are_designed():
    rows = zsheet.run(SHEETS / "everyday-words-es.csv")["design"]
    assert rows.design.tolist() == ["bridged-t", "pi", "lattice", "min-loss", "t", "min-loss"]
    assert (rows.row_status == "ok").all() and rows.ideal_loss_db[3] == approx(5.719, abs=1e-3)


def test_everyday_words_are_designed_where_the_row_settles_them():
    result = zsheet.run(SHEETS / "everyday-words-2.csv")
    rows = result["design"]
    assert rows.design.tolist() == ["lc", "lc-pi", "pi", "pi", "binary"]
    assert "error" not in rows.row_status.tolist()
    _, parts = list(netlists(result))[1]
    assert len(parts) == 3
    assert nodal(parts, 50, 28 + 19j, 2.44e9, built=False).zin == approx(50)


def test_a_band_by_its_name_is_refused_and_audio_pads_are_designed():
    yagi, wire, speaker, mic = zsheet.run(SHEETS / "everyday-words-1.csv")["design"].itertuples()
    assert all(says(row.row_message, "wavelength-as-frequency") for row in (yagi, wire))
    # The usual table for loudspeakers: 3 dB at 8 Ω.
    assert (speaker.r1_ideal_ohm, speaker.r2_ideal_ohm) == approx((2.34, 19.39), abs=0.01)
    assert (mic.design, mic.series_ideal_ohm) == ("level-pad", approx(1350 / 2))


@pytest.mark.parametrize(
    ("words", "cells", "network"),
    [
        ("Pi attenuator", PAD, "pi"),
        ("atenuador en T", PAD, "t"),
        ("T-section", PAD, "t"),
        ("Balanced T", PAD, "h"),
        ("T bridged", PAD, "bridged-t"),
        ("L network", MATCH, "lc"),
        ("red en L", MATCH, "lc"),
        ("T", MATCH, "lc-t"),
        ("pi matching network", MATCH | {"Q": 3}, "lc-pi"),
        ("Quarter-wave transformer", MATCH, "quarter-wave"),
        ("transformador de cuarto de onda", MATCH, "quarter-wave"),
        ("stub en paralelo", MATCH, "shunt-stub"),
        ("L pad", {"Rg": 75, "RL": 50, "frequency": 1e7}, "min-loss"),
        ("matching pad", {"Rg": 75, "RL": 50}, "min-loss"),
        ("step attenuator", {"Rg": 75, "RL": 50, "step": 1, "steps": 3}, "step-ladder"),
    ],
)
def test_a_phrase_names_a_network(words, cells, network):
    row = design(**cells, network=words)
    assert row.design == network and row.row_status != "error"


def test_a_pad_whose_loss_was_forgotten_is_never_an_ok_match():
    cells = {"Rg": 75, "RL": 50, "frequency": 1e8}
    assert says(refusal(**cells, network="pi pad"), "pad-needs-loss")
    assert says(refusal(**cells | {"Rg": 50}, network="pi"), "pad-needs-loss")
    row = design(**cells, network="pi")
    assert row.row_status == "warning" and says(row.row_message, "taken-as-lc-match")


@pytest.mark.parametrize(
    ("words", "likely"),
    [("latice", "lattice"), ("open stub", "shunt-stub"), ("xyzzy", "pi"), ("step", "binary")],
)
def test_an_unknown_network_gets_a_few_with_a_word_on_each(words, likely):
    message = refusal(**PAD, network=words)
    offered = [
        name
        for name, purpose in PURPOSES.items()
        if says(message, NETWORK_AND_PURPOSE, network=name, purpose=purpose)
    ]
    assert likely in offered and len(offered) <= 4


def test_every_network_has_its_purpose_in_both_languages():
    assert PURPOSES.keys() == {each.name for each in DESIGNERS}
    assert all(en and es and en != es for en, es in PURPOSES.values())


@pytest.mark.parametrize("words", ["L", "L pad", "U pad"])
def test_the_choices_for_an_ambiguous_name_are_each_offered_once(words):
    with pytest.raises(zsheet.ZsheetError) as table:
        quick_command("table", "--network", words)
    row = refusal(Rg=75, RL=50, dB=10, network=words)
    assert says(row, "ambiguous-network")
    assert row.count("level-pad") == str(table.value).count("level-pad") == 1


def test_a_microstrip_transformer_is_the_same_either_way():
    rows = zsheet.run(SHEETS / "microstrip-either-way.csv")["design"]
    assert rows.line1_z0_ohm.tolist() == approx([122.47, 122.47], abs=0.01)
    assert rows.line1_width_m[0] == approx(rows.line1_width_m[1])
    down = {"Rg": 300, "RL": 50, "frequency": 1e9, "line_type": "microstrip", "er": 4.4}
    assert design(**down, height=1.6e-3, network="quarter-wave", Z0=50).row_status == "ok"

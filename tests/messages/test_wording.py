"""Rendering: formats, plurals, lists, options and messages within messages."""

import pickle

import numpy as np
import pytest

from zsheet import ZsheetError
from zsheet.core.wording import first_that_applies, of_rows, render, render_rows
from zsheet.errors import refusing_in
from zsheet.messages.message import Option, Voice, error, phrase

ENGLISH, SPANISH = Voice("en"), Voice("es")
LOW = error("low", "It is {ohm:Ω}. {remedy}", "Vale {ohm:Ω}. {remedy}")
RAISE = phrase("Use {least:.1f}.", "Ponga {least:.1f}.")


def test_counts_and_lists_take_the_words_of_their_language():
    message = phrase("{n:# row|# rows}: {names:or}", "{n:# fila|# filas}: {names:o}")
    assert render(message(n=1, names=["a"]), ENGLISH) == "1 row: a"
    assert render(message(n=1200, names=["a", "b", "c"]), SPANISH) == "1\u202f200 filas: a, b o c"


def test_each_row_gets_its_own_remedy_or_none():
    values = np.array([1.0, 4700.0, 3.0])
    remedy = first_that_applies((values > 2, RAISE(least=values)))
    message = LOW(ohm=values, remedy=remedy)
    texts = ["Vale 1 Ω.", "Vale 4.7 kΩ. Ponga 4700.0.", "Vale 3 Ω. Ponga 3.0."]
    assert render_rows(message, 3, SPANISH).tolist() == texts
    for index in ([2], [0], [1, 0]):
        chosen = of_rows(message, np.array(index))
        assert render_rows(chosen, len(index), SPANISH).tolist() == [texts[at] for at in index]


def test_the_users_text_is_never_taken_for_a_field():
    message = phrase("{text} {ohm:Ω}", "{text} {ohm:Ω}")(text="{x} 5%s", ohm=np.array([1.0, 2.0]))
    assert render_rows(message, 2, ENGLISH).tolist() == ["{x} 5%s 1 Ω", "{x} 5%s 2 Ω"]


@pytest.mark.parametrize(
    ("surface", "text"),
    [
        ("command", '--lc-series E24, --map "Z in=Rg"'),
        ("python", 'lc_series="E24", map={"Z in": "Rg"}'),
    ],
)
def test_an_option_is_named_as_its_reader_would_give_it(surface, text):
    message = phrase("{--lc-series:E24}, {other}", "")(other=Option("map", ("Z in", "Rg")))
    assert render(message, Voice("en", surface)) == text


def test_a_refusal_keeps_its_code_between_processes_and_languages():
    sent = pickle.dumps(ZsheetError(LOW(ohm=50.0, remedy="")))
    with pytest.raises(ZsheetError) as refusal, refusing_in(SPANISH):
        raise pickle.loads(sent)
    assert (refusal.value.code, str(refusal.value)) == ("low", "Vale 50 Ω.")


def test_a_program_can_still_raise_the_error_with_its_own_text():
    assert ZsheetError("mine").args == ("mine",)


def test_an_array_of_messages_reads_as_each_does_alone():
    listed = phrase("{names:or} {n:# row|# rows}", "{names:o} {n:# fila|# filas}")
    messages = [
        LOW(ohm=1.0, remedy=""),
        LOW(remedy=RAISE(least=2.0), ohm=4700.0),
        listed(names=["a", "b"], n=1),
        LOW(ohm=3.0, remedy=RAISE(least=5.0)),
        "",
        listed(names=["c"], n=2000),
    ]
    together = render_rows(np.array(messages, dtype=object), len(messages), SPANISH)
    assert together.tolist() == [render(each, SPANISH) for each in messages]

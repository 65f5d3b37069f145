"""What people call networks, in English and Spanish, and which one a row's words mean."""

import difflib
from collections.abc import Iterable
from dataclasses import replace
from functools import cache

import numpy as np

from zsheet.core.arrays import Floats, Mask, Texts, first_that_holds, map_distinct
from zsheet.core.formatting import by_folded_spelling, fold, round_up, words_of
from zsheet.core.wording import suggestion
from zsheet.design.ends import LEVEL_PAD, is_level_pad
from zsheet.design.registry import network_spellings
from zsheet.design.requirements import OR, Requirements, first_named
from zsheet.errors import UnreadableCellError
from zsheet.messages import requirements as messages
from zsheet.messages.message import Message
from zsheet.rf.lumped import least_q
from zsheet_schemas import design as inputs

# The ambiguous names, which the row's other cells settle.
_ANY_PI = "pi or lc-pi"
_ANY_TEE = "t or lc-t"
_ANY_L = "min-loss or lc or l-series or level-pad"
_L_PAD = "min-loss or l-series or level-pad"
_U_PAD = "l-series or min-loss or level-pad"
_STEP = "binary or decade or step-ladder"

# Each word, and the others that mean the same in a network's name.
_SAME_WORDS = {
    "pad": "pads attenuator attenuators atten atenuador glied resistive resistivo resistiva",
    "match": "matching tuner adaptacion adaptador adaptadora acoplador",
    "pi": "π",
    "t": "tee te",
    "l": "ele",
    "bridged": "bridge puenteada puenteado puente",
    "min": "minimum minimal least minima minimo minimas",
    "loss": "perdida perdidas",
    "balanced": "balanceado balanceada equilibrado equilibrada",
    "unbalanced": "desbalanceado desbalanceada desequilibrado desequilibrada",
    "quarter": "cuarto",
    "wave": "wavelength onda lambda λ",
    "transformer": "transformador",
    "stub": "stubs",
    "single": "simple one",
    "double": "doble dual two",
    "triple": "three tres",
    "shunt": "parallel paralelo",
    "series": "serie",
    "step": "steps stepped switched paso pasos escalonado",
    "ladder": "escalera",
    "lattice": "celosia",
    "binary": "binario",
    "decade": "decada decadas",
    "image": "imagen",
    "level": "nivel",
    "speaker": "loudspeaker altavoz",
    "mic": "microphone microfono",
}
_USUAL_WORD = {other: word for word, others in _SAME_WORDS.items() for other in others.split()}
_IGNORED_WORDS = "network net section type circuit red seccion celula tipo circuito en de por a"

# The phrases for each network, in the usual words above and in any order.
_PHRASES = {
    _ANY_PI: ("pi", "unbalanced pi"),
    _ANY_TEE: ("t", "unbalanced t"),
    _ANY_L: ("l",),
    _L_PAD: ("l pad",),
    _U_PAD: ("u", "u pad"),
    _STEP: ("step", "step pad"),
    "pi": ("pi pad", "unbalanced pi pad"),
    "t": ("t pad", "unbalanced t pad"),
    "o": ("o", "o pad", "balanced o", "balanced o pad", "balanced pi", "balanced pi pad"),
    "h": ("h", "h pad", "balanced h", "balanced h pad", "balanced t", "balanced t pad"),
    "min-loss": (
        "min loss",
        "min loss pad",
        "min loss l",
        "min loss l pad",
        "match pad",
        "min loss match pad",
    ),
    "bridged-t": ("bridged t", "bridged t pad"),
    "lattice": ("lattice", "lattice pad"),
    "l-series": ("l series", "l series pad"),
    "l-shunt": ("l shunt", "l shunt pad"),
    "level-pad": ("level", "level pad", "speaker pad", "speaker l pad", "mic pad", "mic u pad"),
    "lc": ("lc", "l match", "lc match", "lc l", "lc l match"),
    "lc-pi": ("lc pi", "pi match", "lc pi match"),
    "lc-t": ("lc t", "t match", "lc t match"),
    "quarter-wave": (
        "quarter wave",
        "quarter wave transformer",
        "quarter wave match",
        "wave 4 transformer",
        "1 4 wave",
        "1 4 wave transformer",
    ),
    "shunt-stub": (
        "stub match",
        "single stub",
        "single stub match",
        "shunt stub",
        "shunt stub match",
        "single shunt stub",
    ),
    "series-stub": ("series stub", "series stub match", "single series stub"),
    "double-shunt-stub": ("double stub", "double stub match", "double shunt stub"),
    "double-series-stub": ("double series stub",),
    "triple-shunt-stub": ("triple stub", "triple stub match", "triple shunt stub"),
    "lc-ladder": ("lc ladder", "lc ladder match"),
    "butterworth": ("butterworth ladder", "butterworth match"),
    "chebyshev": ("chebyshev ladder", "chebyshev match"),
    "quarter-wave-binomial": ("binomial", "binomial transformer"),
    "quarter-wave-chebyshev": ("chebyshev transformer",),
    "image-t": ("image t",),
    "step-ladder": ("step ladder", "ladder pad"),
    "decade": ("decade pad", "decade step pad"),
    "binary": ("binary pad", "binary step pad"),
}

# The networks to offer for a word that is in none of their names.
_OFFERED_FOR_WORD = {
    "stub": ("shunt-stub", "series-stub", "double-shunt-stub"),
    "match": ("lc", "shunt-stub", "quarter-wave", "min-loss"),
    "balanced": ("o", "h", "lattice"),
    "variable": ("bridged-t", "binary", "step-ladder"),
    "transformer": ("quarter-wave", "quarter-wave-binomial", "quarter-wave-chebyshev"),
}
_OFFERED_AS_PADS = ("pi", "t", "h", "min-loss")
_OFFERED_FOR_L_PAD = ("level-pad", "l-series", "l-shunt", "pi")
_OFFERED_OTHERWISE = ("pi", "t", "lc", "shunt-stub")
_MOST_OFFERED = 4
_QUOTED_CHARACTERS = 40
# From 0 to 1, as difflib measures it.
_MISSPELT_SIMILARITY = 0.7
_SURE_SIMILARITY = 0.8
_LONGEST_NAME_WORDS = 4
_NETWORK_WORDS = {
    "pi", "t", "h", "o", "l", "u", "lc", "bridged", "lattice", "stub", "quarter", "ladder",
    "chebyshev", "butterworth", "transformer",
}  # fmt: skip


def find_network(text: str) -> str | None:
    """Return the network that a text names, or several joined by `OR`, or None."""
    named = _network_by_spelling().get(fold(text))
    by_words = _network_by_words().get(_usual_words(text))
    # Only the words tell `pi`, which may be of any parts, from `pi pad`.
    if by_words and (named is None or named == first_named(by_words)):
        return by_words
    return named


def resembles_network(text: str) -> bool:
    """Return whether a short text has a word of a network's name, or is a misspelling of one."""
    words = _usual_words(text)
    if len(words) > _LONGEST_NAME_WORDS:
        return False
    return bool(words & _NETWORK_WORDS or _spelled_alike(text, _SURE_SIMILARITY))


def _spelled_alike(text: str, similarity: float) -> list[str]:
    """Return up to two networks that have a spelling much like a text."""
    by_spelling = _network_by_spelling()
    folded = fold(text)[:_QUOTED_CHARACTERS]
    alike = difflib.get_close_matches(folded, by_spelling, n=2, cutoff=similarity)
    return [by_spelling[spelling] for spelling in alike]


def read_network(text: str) -> str:
    """Return what `find_network` does, or raise UnreadableCellError with the likely networks."""
    network = find_network(text)
    if network is None:
        raise UnreadableCellError(
            messages.UNKNOWN_NETWORK(
                text=text[:_QUOTED_CHARACTERS],
                suggestion=suggestion(text, network_spellings()),
                networks=_described(_likely_networks(text)),
            )
        )
    return network


def _network_by_spelling() -> dict[str, str]:
    return _fold_spellings(tuple(network_spellings().items()))


@cache
def _fold_spellings(spellings: tuple[tuple[str, tuple[str, ...]], ...]) -> dict[str, str]:
    return by_folded_spelling(dict(spellings))


@cache
def _network_by_words() -> dict[frozenset[str], str]:
    return {
        frozenset(phrase.split()): name for name, phrases in _PHRASES.items() for phrase in phrases
    }


def _usual_words(text: str) -> frozenset[str]:
    words = set(words_of(text)) - set(_IGNORED_WORDS.split())
    return frozenset(_USUAL_WORD.get(word, word) for word in words)


def _likely_networks(text: str) -> list[str]:
    """Return a few networks: those spelled like the text, then those that share its words."""
    words = _usual_words(text)
    likely = [name for word in sorted(words) for name in _OFFERED_FOR_WORD.get(word, ())]
    likely += _spelled_alike(text, _MISSPELT_SIMILARITY)
    for phrase, networks in _network_by_words().items():
        if phrase & (words - {"pad", "match"}):
            likely += networks.split(OR)
    otherwise = _OFFERED_AS_PADS if "pad" in words else _OFFERED_OTHERWISE
    return list(dict.fromkeys(likely or otherwise))[:_MOST_OFFERED]


def _described(names: Iterable[str]) -> list[Message | str]:
    """Return each name with a few words on what the network is for."""
    return [
        messages.NETWORK_AND_PURPOSE(network=name, purpose=messages.PURPOSES[name])
        if name in messages.PURPOSES
        else name
        for name in names
    ]


def settle_networks(wanted: Requirements) -> Requirements:
    """Return the requirements with one network wherever a name left a choice.

    A row whose other cells do not settle it fails.
    """
    rows = wanted.rows
    named = rows[inputs.NETWORK]
    is_open = map_distinct(lambda networks: OR in networks, named, bool)
    if not is_open.any():
        return wanted

    has_loss = wanted.asks_loss
    wants_match = ~has_loss & wanted.has_frequency
    is_symmetric = wanted.zg == wanted.zl
    has_reason_for_lc = wants_match & (~is_symmetric | rows.has(inputs.Q))
    is_l = (named == _ANY_L) | (named == _L_PAD) | (named == _U_PAD)
    is_step = (named == _STEP) & rows.has(inputs.STEP)
    settled = first_that_holds(
        {
            "lc-pi": (named == _ANY_PI) & has_reason_for_lc,
            "pi": named == _ANY_PI,
            "lc-t": (named == _ANY_TEE) & has_reason_for_lc,
            "t": named == _ANY_TEE,
            "lc": (named == _ANY_L) & ~has_loss & (wanted.has_frequency | wanted.has_reactance),
            LEVEL_PAD: is_level_pad(rows),
            "min-loss": is_l & ~has_loss,
            # Between equal resistances this is the loudspeaker's L pad.
            "l-series": is_l & is_symmetric,
            "binary": is_step & is_symmetric,
            # Its `dB` is the loss of a first section, which these words do not ask for.
            "step-ladder": is_step & ~has_loss,
            "": np.full(len(rows), True),
        }
    )
    _explain_choices(wanted, is_open, settled)
    network_name = np.where(is_open, settled, wanted.network_name)
    q = _with_usual_q(wanted, settled)
    return replace(wanted, network_name=network_name, q=q).surviving()


def _with_usual_q(wanted: Requirements, settled: Texts) -> Floats:
    """Return each row's Q. A row that says only `pi` or `T` gets the minimum Q plus 1."""
    ends = np.array([wanted.zg, wanted.zl])
    usual = round_up(least_q(np.where(settled == "lc-pi", 1 / ends, ends)) + 1, digits=2)
    lacks_q = np.isin(settled, ("lc-pi", "lc-t")) & np.isnan(wanted.q)
    wanted.rows.report(lacks_q, None, messages.Q_CHOSEN(q=usual))
    return np.where(lacks_q, usual, wanted.q)


def _explain_choices(wanted: Requirements, is_open: Mask, settled: Texts) -> None:
    """Tell each row which network its words were taken for, or fail it if they settle none."""
    rows = wanted.rows
    named = rows[inputs.NETWORK]
    is_unsettled = is_open & (settled == "")
    message = messages.AMBIGUOUS_NETWORK(networks=_described(_STEP.split(OR)))
    rows.report(is_unsettled & (named == _STEP), inputs.NETWORK, message)
    message = messages.AMBIGUOUS_NETWORK(networks=_described(_OFFERED_FOR_L_PAD))
    rows.report(is_unsettled, inputs.NETWORK, message)
    is_unbalanced_u = (named == _U_PAD) & ~wanted.line.is_balanced
    rows.report(is_unbalanced_u, inputs.NETWORK, messages.U_PAD_NEEDS_BALANCED_LINE)

    is_lc = is_open & np.isin(settled, ("lc-pi", "lc-t"))
    # Between resistances, the loss may only have been forgotten.
    may_be_pad = is_lc & ~wanted.has_reactance & ~rows.has(inputs.Q)
    rows.report(may_be_pad, inputs.NETWORK, messages.TAKEN_AS_LC_MATCH(network=settled))
    is_noted = is_open & ~may_be_pad & ~np.isin(settled, ("pi", "t"))
    purposes = map_distinct(messages.PURPOSES.get, settled)
    rows.report(is_noted, None, messages.NETWORK_TAKEN_AS(network=settled, purpose=purposes))

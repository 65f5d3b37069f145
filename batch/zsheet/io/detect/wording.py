"""Find which inputs the words of a header point to, where it is none of their names."""

from collections.abc import Sequence
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from zsheet.core.formatting import fold, words_of
from zsheet.core.units import unit_of
from zsheet.io.book import Heading
from zsheet.io.detect.headers import header_scale, header_unit, map_option, match_header, split_unit
from zsheet.messages.message import Option
from zsheet_schemas.clues import CLUES, VALUE_CLUES, Clue
from zsheet_schemas.column import Column, Complex, SheetKind, Text
from zsheet_schemas.design import RL
from zsheet_schemas.value import VALUE

# A shorter name, such as `Q` or `er`, is too common a word to hint at anything.
_HINTING_NAME_CHARACTERS = 4
# Of a compound word: `VSWR`, `freq`.
_LONGEST_PREFIX = 4
# One clue that has the words of them all.
_ALL_WORDS = CLUES[0]._replace(
    groups=tuple(words for clue in (*CLUES, *VALUE_CLUES) for words in (*clue.groups, clue.beside))
)


class Strength(IntEnum):
    """How far a header's words point to a column."""

    NONE = 0
    # Some of its words do.
    HINT = 1
    # All of them do.
    WORDS = 2
    # It is the column's own name, or an alias.
    NAME = 3


class Lead(NamedTuple):
    """An input that a header could mean, with the header's unit."""

    heading: Heading
    strength: Strength
    has_unit: bool


@lru_cache(maxsize=4096)
def find_leads(header: str, kind: SheetKind) -> tuple[Lead, ...]:
    """Return a lead for each input that the header does not rule out, the strongest first."""
    leads = []
    for clue in _clues_of(kind):
        if lead := _follow(clue, header):
            leads.append(lead)
    return tuple(sorted(leads, key=lambda lead: -lead.strength))


@lru_cache(maxsize=4096)
def presumed_heading(header: str, kind: SheetKind) -> Heading | None:
    """Return the input that all of a header's words point to, before its cells are looked at."""
    # Most texts that are tried are a table's values, which this rules out quickly.
    if not _has_only_known_words(header) and fold(split_unit(header)[0]) not in _all_names(kind):
        return None
    leads = find_leads(header, kind)
    return leads[0].heading if leads and leads[0].strength >= Strength.WORDS else None


@cache
def _all_names(kind: SheetKind) -> frozenset[str]:
    return frozenset().union(*map(_spellings, kind.inputs))


@lru_cache(maxsize=4096)
def _has_only_known_words(header: str) -> bool:
    """Return whether each word outside a header's brackets is a unit, or is in some clue."""
    name, _ = split_unit(header)
    words = words_of(name)
    return bool(words) and all(
        _split_compound(word, _ALL_WORDS)[0] in _key_words(_ALL_WORDS) or unit_of(word)
        for word in words
    )


def map_example(headers: Sequence[str], column: Column, kind: SheetKind) -> Option:
    """Return a `--map` for an absent column, with the first header that hints at it."""
    folded = [fold(header) for header in headers]
    if column.name == RL.name and "rs" in folded and "xs" in folded:
        # An analyser's series resistance and reactance, which by their names are a source's.
        return map_option(headers[folded.index("rs")], column.name)
    for header in headers:
        leads = () if match_header(header, kind) else find_leads(header, kind)
        if any(lead.heading.column is column and lead.strength for lead in leads):
            return map_option(header, column.name)
    return map_option("HEADER", column.name)


@cache
def _clues_of(kind: SheetKind) -> tuple[Clue, ...]:
    """Return the declared clues that suit a kind, then one from each name of its inputs."""
    columns = {(column.name, column.unit): column for column in kind.inputs}
    clues = []
    for clue in (*VALUE_CLUES, *CLUES) if kind is VALUE else CLUES:
        if own_column := columns.get((clue.column.name, clue.column.unit)):
            clues.append(clue._replace(column=own_column))
    declared = {clue.column for clue in clues}
    for column in kind.inputs:
        if column in declared:
            continue
        for name in column.names:
            if len(name) >= _HINTING_NAME_CHARACTERS:
                hints = tuple(frozenset([word]) for word in words_of(name))
                clues.append(Clue(column, (), frozenset(), hints, frozenset()))
            elif column.needs_fitting_cells:
                clues.append(Clue(column, (), frozenset(), (), frozenset()))
    return tuple(clues)


@cache
def _spellings(column: Column) -> frozenset[str]:
    return frozenset(fold(name) for name in column.names)


def _follow(clue: Clue, header: str) -> Lead | None:
    """Return the lead that a clue gives for a header, or None if the header rules it out."""
    column = clue.column
    name, bracketed = split_unit(header)
    words = {each for word in words_of(name) for each in _split_compound(word, clue)}
    unit = ""
    if not isinstance(column, Text):
        unit = header_unit(header, column)
        # A unit's word counts only where it is one of the clue's, as `dB` is in `Pad (dB)`.
        words.update(words_of(bracketed))
        words -= set(words_of(unit)) - _key_words(clue)
    scale = header_scale(column, unit)
    is_magnitude = "|" in name and (column.unit == "Ω" or isinstance(column, Complex))
    if scale is None or is_magnitude or words & clue.against:
        return None

    if column.needs_fitting_cells and fold(name) in _spellings(column):
        strength = Strength.NAME
    elif _has_each(words, clue.groups) and words <= _key_words(clue) | clue.beside:
        strength = Strength.WORDS
    elif _has_each(words, clue.hints):
        strength = Strength.HINT
    else:
        strength = Strength.NONE
    return Lead(Heading(column, scale, is_inferred=True), strength, has_unit=bool(unit))


def _split_compound(word: str, clue: Clue) -> tuple[str, ...]:
    """Return a word, or the two of a clue's words that it is made of, as `Xant` or `VSWRmax` is."""
    keys = _key_words(clue)
    if word not in keys and word not in clue.beside:
        for length in range(1, min(len(word), _LONGEST_PREFIX + 1)):
            first = word[:length]
            second = word[length:]
            if first in keys and len(second) > 1 and (second in keys or second in clue.beside):
                return first, second
    return (word,)


@cache
def _key_words(clue: Clue) -> frozenset[str]:
    return frozenset().union(*clue.groups)


def _has_each(words: set[str], groups: tuple[frozenset[str], ...]) -> bool:
    return bool(groups) and all(words & group for group in groups)

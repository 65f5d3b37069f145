"""Find which declared column, or which result, a header names."""

import difflib
import re
from collections.abc import Collection, Container, Mapping, Sequence
from functools import cache, lru_cache

from zsheet.core.formatting import fold
from zsheet.core.units import Scale, find_scale, normalise, unit_of
from zsheet.errors import ZsheetError
from zsheet.io.book import Doubt, Heading
from zsheet.messages import sheets as messages
from zsheet.messages.cells import unit_name
from zsheet.messages.message import Option
from zsheet.options import NO_COLUMN, Options
from zsheet_schemas.column import LANGUAGES, Column, SheetKind, Text
from zsheet_schemas.common import ROW_MESSAGE, ROW_STATUS
from zsheet_schemas.design import RL, XL
from zsheet_schemas.lines import FIRST_MINIMUM, TYPED_VSWR, VSWR
from zsheet_schemas.value import PART_UNITS

# A name and a unit: `Rg (kΩ)` or `Rg [kΩ]`.
_BRACKETED_UNIT = re.compile(r"(.+?) ?[(\[]([^()\[\]]*)[)\]]")
# A name and a unit: `f in MHz`, `f_MHz`, `f / MHz` or `loss, dB/m`.
_TRAILING_UNIT = re.compile(r"(.+?)(?: in | en |[ _/,]+)([^ _/,]+(?:/[^ _/,]+)?)")
# A word of a header, which may be a unit such as `dB/m`.
_WORD_OR_UNIT = re.compile(r"[^\s_,()\[\]]+")
_WORD_BREAK = re.compile(r"[\s_]+")
# The number of a family's member in its header: `2` in `R2`, `-10` in `Δ_L = -10 %`.
_NUMBER = re.compile(r"(?<!Δ)[+-]?\d+(?:\.\d+)?")
_STATUS_IN_WORDS = set(map(ROW_STATUS.heading, LANGUAGES))
_MESSAGE_HEADERS = {ROW_MESSAGE.name, *map(ROW_MESSAGE.heading, LANGUAGES)}
# In brackets, this is no unit: it marks a user's column that has the name of a result.
_INPUT_MARK = "input"
INPUT_SUFFIX = f" ({_INPUT_MARK})"

# Units that are more often ordinary words, in a header.
_NOT_UNITS = ("in", "sec", "meter", "metro")

# How much of a header is read, and how much of it a message quotes.
_HEADER_CHARACTERS = 200
_QUOTED_CHARACTERS = 60
# A header is taken for a misspelling only of a name this long, and only if it is this similar.
_SUGGESTED_NAME_CHARACTERS = 5
_SUGGESTED_SIMILARITY = 0.84


@cache
def _inputs_by_spelling(kind: SheetKind) -> dict[str, Column]:
    """Return a kind's input columns, by each folded name and alias."""
    return {fold(name): column for column in kind.inputs for name in column.names}


@cache
def _columns_by_spelling(kind: SheetKind) -> dict[str, Column]:
    """Return the inputs that a header alone can name, by each folded name and alias."""
    inputs = _inputs_by_spelling(kind).items()
    return {spelling: column for spelling, column in inputs if not column.needs_fitting_cells}


def header_scale(column: Column, unit_text: str) -> Scale | None:
    """Return the scale of a unit written beside or under a header, or None if it does not suit."""
    unit_text = normalise(unit_text).strip("()[] ")
    if unit_text in ("", "-"):
        return Scale()
    if isinstance(column, Text) and not column.unit:
        return None
    return find_scale(unit_text, column.unit)


@lru_cache(maxsize=4096)
def match_header(header: str, kind: SheetKind) -> Heading | None:
    """Return the input column that a header names, with its unit, or None if it names none."""
    text = normalise(header[:_HEADER_CHARACTERS]).rstrip(":* ")
    column = _columns_by_spelling(kind).get(fold(text))
    if column is None:
        return _match_name_and_unit(text, kind)
    # Folding drops a bracketed % sign, so it is looked for again.
    is_percent = text.rstrip(")] ").endswith("%")
    scale = header_scale(column, "%") if is_percent else Scale()
    return None if scale is None else Heading(column, scale)


def _match_name_and_unit(text: str, kind: SheetKind) -> Heading | None:
    bracketed = _BRACKETED_UNIT.fullmatch(text)
    split = bracketed or _TRAILING_UNIT.fullmatch(text)
    if not split:
        return None
    name, unit = split.groups()
    column = _columns_by_spelling(kind).get(fold(name))
    if column is None:
        return None
    scale = header_scale(column, unit)
    if scale is None:
        return None
    # A lone letter after a name, as in `RL_m`, is more often a subscript than a prefix.
    if not bracketed and len(unit) == 1 and scale.exponent != 0:
        return None
    return Heading(column, scale)


def named_inputs(
    headers: Sequence[str], kind: SheetKind, options: Options, not_inputs: Collection[int]
) -> dict[int, Heading]:
    """Return the input that each header names or is mapped to, by index.

    A mapped header takes its input from any header that only has that input's name.
    """
    mapped = {}
    named = {}
    for index, header in enumerate(headers):
        if not header or index in not_inputs:
            continue
        if name := mapped_name(header, options.mapping):
            if column := input_named(name, kind):
                mapped[index] = _mapped_heading(header, column)
        elif not kind.results.find(header) and (heading := match_header(header, kind)):
            named[index] = heading
    if any(each.column is RL and _is_named(headers[index], "rs") for index, each in mapped.items()):
        # `Xs` goes with `Rs`, whichever end that is.
        for index, heading in named.items():
            if _is_named(headers[index], "xs"):
                named[index] = heading._replace(column=XL)
    taken = {heading.column for heading in mapped.values()}
    return {index: each for index, each in named.items() if each.column not in taken} | mapped


def _is_named(header: str, folded_name: str) -> bool:
    name, _ = split_unit(header)
    return fold(name) == folded_name


def input_named(name: str, kind: SheetKind) -> Column | None:
    """Return the input that a name in `--map` stands for, or None. A result's name comes first."""
    if kind.results.find(name):
        return None
    return _inputs_by_spelling(kind).get(fold(name))


def _mapped_heading(header: str, column: Column) -> Heading:
    """Return a mapped header's meaning. Raise ZsheetError if its unit does not suit the input."""
    unit = "" if isinstance(column, Text) and not column.unit else header_unit(header, column)
    scale = header_scale(column, unit)
    if scale is None:
        takes = unit_name(column.unit)
        raise ZsheetError(
            messages.MAP_WRONG_UNIT(header=header, unit=unit, name=column.name, takes=takes)
        )
    return Heading(column, scale, is_mapped=True)


def header_unit(header: str, column: Column) -> str:
    """Return a header's unit, or "" if it has none.

    That is one of any kind that ends it, as in `Centre (MHz)` or `Centre MHz`; or else one of the
    column's own anywhere, as in `MHz nominal`.
    """
    name, bracketed = split_unit(header)
    if unit_of(bracketed) or (bracketed and find_scale(bracketed, column.unit)):
        return bracketed
    if name.lower() in map(str.lower, column.names):
        # As `wavelength` is, a name may be a unit too.
        return ""
    trailing = _TRAILING_UNIT.fullmatch(name)
    last = trailing[2] if trailing else name
    if _may_be_unit(last) and unit_of(last):
        return last
    words = filter(_may_be_unit, _WORD_OR_UNIT.findall(name))
    return next((word for word in words if find_scale(word, column.unit)), "")


def _may_be_unit(word: str) -> bool:
    """Return whether a word outside brackets can be a unit. A lone letter is a subscript."""
    is_letter = len(word) == 1 and word.isascii() and word.isalpha()
    return bool(word) and not is_letter and word.lower() not in _NOT_UNITS


def is_mapped(header: str, options: Options) -> bool:
    """Return whether `--map` says what a header is, if only that it is nothing."""
    return mapped_name(header, options.mapping) is not None


def quoted(header: str) -> str:
    """Return as much of a header as a message quotes."""
    return header.strip()[:_QUOTED_CHARACTERS]


def map_option(header: str, name: str = NO_COLUMN) -> Option:
    """Return the `--map` that reads a column as an input or, by default, leaves it alone."""
    return Option("map", (" ".join(header.split())[:_HEADER_CHARACTERS], name))


def split_unit(header: str) -> tuple[str, str]:
    """Return a header's name and its bracketed unit: `Series R` and `Ω` for `Series R (Ω)`."""
    split = _BRACKETED_UNIT.fullmatch(normalise(header[:_HEADER_CHARACTERS]))
    return (split[1], split[2].lstrip("± ")) if split else (header, "")


def missing_groups(
    kind: SheetKind, present: Container[Column], options: Options, strictly: bool = False
) -> list[Sequence[Column]]:
    """Return the kind's required groups that have no column present, nor given by an option.

    Unless `strictly`, none is missing where the kind's `or_required` groups are all there.
    """

    def is_given(group: Sequence[Column]) -> bool:
        return any(column in present or column.option in options.defaults for column in group)

    if not strictly and kind.or_required and all(map(is_given, kind.or_required)):
        return []
    return [group for group in kind.required if not is_given(group)]


def near_miss(header: str, kind: SheetKind, present: Sequence[Column]) -> Doubt | None:
    """Return a doubt if a header would name an absent column but for its unit or its spelling."""
    absent = {
        spelling: column
        for spelling, column in _columns_by_spelling(kind).items()
        if column not in present
    }
    name, unit = _split_any_unit(header, absent)
    spelling = fold(name[:_HEADER_CHARACTERS])

    if unit and unit != _INPUT_MARK and spelling in absent and not match_header(header, kind):
        return _unit_doubt(header, unit, absent[spelling], kind)
    candidates = [each for each in absent if len(each) >= _SUGGESTED_NAME_CHARACTERS]
    closest = difflib.get_close_matches(spelling, candidates, n=1, cutoff=_SUGGESTED_SIMILARITY)
    if not closest or closest[0] == spelling:
        return None
    column = absent[closest[0]]
    read, ignore = map_option(header, column.name), map_option(header)
    message = messages.COLUMN_MISSPELT(
        header=quoted(header), name=column.name, read=read, ignore=ignore
    )
    return Doubt(column, message, is_told_to_rows=column in kind.main)


def _unit_doubt(header: str, unit: str, column: Column, kind: SheetKind) -> Doubt:
    """Return the doubt about a header that has an input's name, and a unit that does not suit."""
    shown, name, is_main = quoted(header), column.name, column in kind.main
    takes = messages.WHICH_TAKES(what=unit_name(column.unit)) if column.unit else ""
    if unit_of(unit) is None:
        read, ignore = map_option(header, name), map_option(header)
        message = messages.COLUMN_UNKNOWN_UNIT(
            header=shown, unit=unit, name=name, takes=takes, read=read, ignore=ignore
        )
        return Doubt(column, message, is_told_to_rows=is_main)
    if is_main:
        message = messages.MAIN_COLUMN_WRONG_UNIT(header=shown, unit=unit, name=name, takes=takes)
    else:
        message = messages.COLUMN_WRONG_UNIT(header=shown, unit=unit, name=name, takes=takes)
    return Doubt(column, message)


def _split_any_unit(header: str, spellings: Container[str]) -> tuple[str, str]:
    """Return a header's name and unit.

    A unit without brackets counts only if it is a known one of several letters, after one of
    `spellings`.
    """
    name, unit = split_unit(header)
    trailing = None if unit else _TRAILING_UNIT.fullmatch(name[:_HEADER_CHARACTERS])
    if trailing:
        stem, suffix = trailing.groups()
        if len(suffix) > 1 and unit_of(suffix) and fold(stem) in spellings:
            return stem, suffix
    return name, unit


def mapped_name(header: str, mapping: Mapping[str, str]) -> str | None:
    """Return the name that `--map` gives a header, with or without its unit, or None."""
    if not mapping:
        return None
    by_spelling = _by_key(tuple(mapping.items()))
    without_unit, _ = split_unit(header)
    return by_spelling.get(_as_key(header)) or by_spelling.get(_as_key(without_unit))


@lru_cache(maxsize=16)
def _by_key(mapping: tuple[tuple[str, str], ...]) -> dict[str, str]:
    return {_as_key(header): name for header, name in mapping}


@lru_cache(maxsize=4096)
def _as_key(header: str) -> str:
    """Return a header folded, unless that leaves nothing of it, as of `#` or `%`."""
    return fold(header) or header.strip()


def named_result(header: str, kind: SheetKind, mapping: Mapping[str, str]) -> str | None:
    """Return the result that `fill` puts under a header, or None.

    That is the one mapped to it, else the one that it names in any spelling, as `R1 (Ω)` names
    `r1_ohm`. A header that may be an input's names none.
    """
    mapped = mapped_name(header, mapping)
    if mapped == NO_COLUMN or (mapped and input_named(mapped, kind)):
        return None
    name, unit = split_unit(header)
    column = _inputs_by_spelling(kind).get(fold(name))
    # The `line` sheet's `VSWR` is an input only beside `first minimum`.
    may_be_input = column and column.needs_fitting_cells and column is not TYPED_VSWR
    if unit == _INPUT_MARK or may_be_input:
        spellings = []
    elif not unit:
        spellings = [name]
    else:
        spellings = [f"{name} {unit.replace('Ω', 'ohm')}", name]
    own_names = [_WORD_BREAK.sub("_", spelling.strip().lower()) for spelling in spellings]
    for result in (mapped, *own_names):
        if result and kind.results.find(result):
            return result
    return None


@lru_cache(maxsize=4096)
def written_result(header: str, kind: SheetKind) -> str | None:
    """Return the result that zsheet writes under exactly this header, by name or in words."""
    if kind.results.find(header):
        return header
    for column in kind.results.columns:
        numbers = _NUMBER.findall(header)[: column.name.count("{}")]
        if column.label and len(numbers) == column.name.count("{}"):
            name = column.name.format(*numbers)
            if any(header == column.heading(language, name) for language in LANGUAGES):
                return name
    return None


def status_index(headers: Sequence[str]) -> int | None:
    """Return the index of the `row_status` that an earlier run wrote, by name or in words.

    Users have their own `Row status`, so in words it counts only with a message after it.
    """
    if ROW_STATUS.name in headers:
        return headers.index(ROW_STATUS.name)
    for index, header in enumerate(headers):
        if header in _STATUS_IN_WORDS and not _MESSAGE_HEADERS.isdisjoint(headers[index + 1 :]):
            return index
    return None


def result_unit_factor(header: str, declared: Column) -> float:
    """Return the factor from a result's unit to its header's: `L (µH)` gets microhenries."""
    _, unit = split_unit(header)
    if not unit or unit == declared.unit or unit_of(unit) is None:
        return 1.0
    base_unit = unit_of(declared.unit) or ""
    result_scale = find_scale(declared.unit, base_unit) if declared.unit else Scale()
    if declared.unit == PART_UNITS and unit_of(unit) in ("Ω", "H", "F"):
        base_unit = unit_of(unit) or ""
        result_scale = Scale()
    wanted_scale = find_scale(unit, base_unit)
    if result_scale is None or wanted_scale is None or wanted_scale.logarithmic:
        result = messages.IN_UNIT(unit=declared.unit) if declared.unit else unit_name("")
        raise ZsheetError(messages.RESULT_UNIT_MISMATCH(header=header, unit=unit, result=result))
    return float(result_scale.apply(1.0) / wanted_scale.apply(1.0))


def earlier_results(headers: Sequence[str], kind: SheetKind) -> set[int]:
    """Return the indices of an earlier run's results: the results' headers from the status on."""
    start = status_index(headers)
    if start is None:
        return set()
    # Only the short view heads its results in words.
    is_in_words = headers[start] != ROW_STATUS.name
    return {
        index
        for index, header in enumerate(headers[start:], start)
        if (written_result(header, kind) if is_in_words else kind.results.find(header))
    }


def headers_results(
    headers: Sequence[str], kind: SheetKind, mapping: Mapping[str, str]
) -> dict[int, str]:
    """Return the result that `fill` puts under each header that gets one, by index."""
    earlier = earlier_results(headers, kind)
    has_minimum = any(
        input_named(mapped_name(header, mapping) or split_unit(header)[0], kind) is FIRST_MINIMUM
        for header in headers
    )
    names = {}
    for index, header in enumerate(headers):
        name = named_result(header, kind, mapping)
        if not mapped_name(header, mapping):
            if index in earlier:
                name = written_result(header, kind)
            elif has_minimum and name == VSWR.name:
                name = None
        if name:
            names[index] = name
    return names


def result_columns(headers: Sequence[str], kind: SheetKind, options: Options) -> set[int]:
    """Return the indices of the columns that hold results, and so are no input.

    They are an earlier run's results or, in a table to fill, wherever a result is to go.
    """
    if not options.is_fill:
        return earlier_results(headers, kind)
    return set(headers_results(headers, kind, options.mapping))

"""Read a load from an antenna analyser's table of frequency, R and X, found by their headers."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats
from zsheet.core.formatting import fold
from zsheet.core.units import Scale, find_scale, normalise
from zsheet.design.requirements import LoadFile
from zsheet.errors import UnreadableCellError
from zsheet.measured.reflection import measured_load
from zsheet.measured.text import FileLine, is_number, read_numbers, split_at, split_fields
from zsheet.messages import measured as messages

_REFERENCE_OHM = 50.0
# How far into a file its headers are looked for, and how long their line may be.
_MAX_TITLE_LINES = 100
_MAX_HEADER_CHARACTERS = 2000
# Each column's names, folded. `Rp` and `Xp` are the parallel equivalents, and so are not here.
_FREQUENCY_NAMES = ("f", "fq", "freq", "frequency", "frecuencia", "frequenz", "frequence")
_RESISTANCE_NAMES = (
    "r", "rs", "rseries", "seriesr", "rin", "resistance", "resistencia",
    "re(z)", "re(z11)", "re(zin)", "real(z)", "zre", "zreal",
)  # fmt: skip
_REACTANCE_NAMES = (
    "x", "xs", "xseries", "seriesx", "xin", "jx", "reactance", "reactancia",
    "im(z)", "im(z11)", "im(zin)", "imag(z)", "zim", "zimag", "abs(x)", "abs(xs)",
)  # fmt: skip
_UNIT = r"[kmg]?(?:hz|ohms?|ohmios|Ω)"
# A header that ends in a unit: `Freq (MHz)`, `R[Ω]`, `f/kHz`, `freq_in_hz`, `FreqMHz` or `MHz`.
_WITH_UNIT = re.compile(
    rf"(?P<name>.*?)(?:[\s_]in[\s_])?[\s_/,(\[]*(?P<unit>{_UNIT})[)\]]?", re.IGNORECASE
)
# One of several headers between spaces, with any unit after it: `"Rs"`, `R (ohm)` or `f / MHz`.
_SPACED_HEADER = re.compile(
    rf'"[^"]*"|[^\s"]+(?:\s+[(\[][^)\]]*[)\]]|\s+(?:/\s*|in\s+)?{_UNIT}\b)?', re.IGNORECASE
)
# `|X|` or `abs(X)`.
_MAGNITUDE = re.compile(r"\||abs", re.IGNORECASE)
# What may stand round a line of headers, as in `#f;R;X` and `/"f" "R" "X"/`.
_HEADER_MARKS = "#%/* "
# RigExpert's AntScope writes this line, and a signed X.
_ANTSCOPE_HEADERS = "#Frequency(MHz);R;X"


class Headers(NamedTuple):
    """A table's headers, and which of them are the frequency's, R's and X's."""

    line: FileLine
    texts: list[str]
    # For each of the three, the index of every header that names it.
    indices: list[list[int]]


def find_headers(lines: Sequence[FileLine], in_comments: bool) -> Headers | None:
    """Return the headers of frequency, R and X near a file's start; None if there are none."""
    for line in lines[:_MAX_TITLE_LINES]:
        text = line.text or (line.comment if in_comments else "")
        text = text[:_MAX_HEADER_CHARACTERS].strip(_HEADER_MARKS)
        # The headers' separator need not be that of the numbers.
        splits = [split_at(text, separator) for separator in ";\t,"]
        splits.append([header.strip('"') for header in _SPACED_HEADER.findall(text)])
        for texts in splits:
            indices = _indices(texts)
            if all(indices):
                return Headers(line, texts, indices)
    return None


def _split_unit(header: str) -> tuple[str, str]:
    """Return a header's folded name, and its unit if it has one."""
    match = _WITH_UNIT.fullmatch(normalise(header))
    if match is None:
        return fold(header), ""
    is_only_hertz = not match["name"] and match["unit"].lower().endswith("hz")
    return "f" if is_only_hertz else fold(match["name"]), match["unit"]


def _indices(texts: Sequence[str]) -> list[list[int]]:
    names = [_split_unit(text)[0] for text in texts]
    indices = []
    for spellings in (_FREQUENCY_NAMES, _RESISTANCE_NAMES, _REACTANCE_NAMES):
        folded = set(map(fold, spellings))
        indices.append([index for index, name in enumerate(names) if name in folded])
    # Beside a signed X, its magnitude is of no use.
    signed = [index for index in indices[-1] if not _MAGNITUDE.search(texts[index])]
    return [*indices[:-1], signed or indices[-1]]


def read_table(lines: Sequence[FileLine], headers: Headers) -> LoadFile:
    """Return the load in the lines under some headers, or raise UnreadableCellError."""
    if any(len(indices) > 1 for indices in headers.indices):
        raise UnreadableCellError(messages.REPEATED_COLUMN(line=headers.line.number))
    columns = [index for (index,) in headers.indices]
    below = [line for line in lines if line.number > headers.line.number]
    rows = [(line, _cells(line)) for line in below if not line.text.lstrip().startswith("#")]
    rows = [(line, cells) for line, cells in rows if cells]
    units = [_split_unit(headers.texts[index])[1] for index in columns]
    if rows and _is_row_of_units(rows[0][1]):
        _, unit_cells = rows.pop(0)
        under = {index: _split_unit(cell)[1] for index, cell in enumerate(unit_cells)}
        units = [unit or under.get(index, "") for unit, index in zip(units, columns, strict=True)]
    scales = _scales(headers, units)

    _check_widths(rows, headers.texts, max(columns) + 1)
    fields = [(line, [cells[index] for index in columns]) for line, cells in rows]
    numbers = np.array(read_numbers(fields)).T
    hertz, r_ohm, x_ohm = (scale.apply(each) for scale, each in zip(scales, numbers, strict=True))

    if _MAGNITUDE.search(headers.texts[columns[-1]]):
        raise UnreadableCellError(messages.MAGNITUDE_OF_X)
    shows_signs = (x_ohm < 0).any() or any(x.startswith("+") for _, (_, _, x) in fields)
    warnings = []
    if x_ohm.any() and not shows_signs and headers.line.text != _ANTSCOPE_HEADERS:
        if not _looks_inductive(hertz, r_ohm, x_ohm):
            raise UnreadableCellError(messages.UNSIGNED_X)
        warnings.append(messages.TAKEN_AS_INDUCTIVE)
    impedance = r_ohm + 1j * x_ohm
    reflection = (impedance - _REFERENCE_OHM) / (impedance + _REFERENCE_OHM)
    return LoadFile(measured_load(hertz, reflection, _REFERENCE_OHM), warnings=warnings)


def _cells(line: FileLine) -> list[str]:
    """Return a line's cells. Between tabs, one may be empty or hold spaces."""
    if "\t" in line.text and ";" not in line.text and ",\t" not in line.text:
        return split_at(line.text, "\t")
    return split_fields(line.text)


def _is_row_of_units(cells: Sequence[str]) -> bool:
    has_unit = any(_split_unit(cell)[1] for cell in cells)
    return has_unit and not any(is_number(cell[:1]) for cell in cells)


def _scales(headers: Headers, units: Sequence[str]) -> list[Scale]:
    """Return the scales of the frequency, R and X. Only the last two may go without a unit."""
    if not units[0]:
        raise UnreadableCellError(messages.NO_FREQUENCY_UNIT(line=headers.line.number))
    scales = []
    for unit, base_unit in zip(units, ("Hz", "Ω", "Ω"), strict=True):
        scale = find_scale(unit or base_unit, base_unit)
        if scale is None:
            raise UnreadableCellError(messages.WRONG_UNIT(line=headers.line.number))
        scales.append(scale)
    return scales


def _check_widths(
    rows: Sequence[tuple[FileLine, list[str]]], headers: Sequence[str], needed: int
) -> None:
    """Raise UnreadableCellError unless there are rows, with their cells under their headers."""
    if not rows:
        raise UnreadableCellError(messages.NO_DATA)
    for line, cells in rows:
        # Between spaces, or under headers lined up with extra tabs, a missing cell may be any one.
        has_separators = "\t" in line.text or cells != line.text.split()
        fewest = needed if has_separators and all(headers) else len(headers)
        if not fewest <= len(cells) <= len(headers):
            raise UnreadableCellError(
                messages.WRONG_ROW_WIDTH(line=line.number, count=len(cells), headers=len(headers))
            )


def _looks_inductive(hertz: Floats, r_ohm: Floats, x_ohm: Floats) -> bool:
    """Return whether a load whose X is never negative can be trusted to be inductive.

    Many analysers measure only the size of X. A capacitive load's size falls with frequency or,
    just past a parallel resonance, rises as R falls. So X is believed only if it rises and R holds.
    """
    order = np.argsort(hertz)
    r_ohm = r_ohm[order]
    x_ohm = x_ohm[order]
    rises = x_ohm[-1] > x_ohm[0] and (np.diff(x_ohm) >= 0).all()
    return bool(rises and r_ohm[-1] >= r_ohm[0])

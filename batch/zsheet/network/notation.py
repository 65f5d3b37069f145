"""A network as one line of text: `shunt 100R > series 68R > shunt 100R`.

Stages are joined by `>`, and a stage's arms by `/`. Within an arm, `+` is in series and `||` in
parallel. `cells/circuit_text.py` reads the same notation.
"""

from collections.abc import Sequence
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, Texts, map_distinct
from zsheet.core.formatting import meaningful, split_prefix
from zsheet.network.elements import UNITS, LinePiece, Medium
from zsheet.network.model import Network
from zsheet.network.topology import Branch, Form, Joined, Stage

# A network with no stages.
THROUGH = "through"
TRANSFORMER = "transformer"
BALANCED_SERIES = "series-each-wire"
FORM_WORDS = {
    Form.SERIES: "series",
    Form.SHUNT: "shunt",
    Form.BRIDGED_T: "bridged-t",
    Form.LATTICE: "lattice",
}
# Enough that any line, read back, gives the same figures.
ALL_DIGITS = 12
# A field for `str.format`.
_NUMBER = f"{{:.{ALL_DIGITS}g}}"


class WrittenLine(NamedTuple):
    """The figures of a line or stub, as its text gives them."""

    # NaN where it is not known, and the text has the wavelengths.
    length_m: Floats
    wavelengths: Floats
    at_hz: Floats
    z0_ohm: Floats
    velocity_factor: Floats


def written_line(
    piece: LinePiece, design_hz: Floats, state_frequency: Mask, digits: Ints | int
) -> WrittenLine:
    """Return a line's or stub's figures to so many digits."""
    medium = piece.medium
    return WrittenLine(
        length_m=meaningful(piece.length_m(design_hz), digits),
        wavelengths=meaningful(piece.value, digits),
        at_hz=np.where(state_frequency, meaningful(design_hz, digits), np.nan),
        z0_ohm=meaningful(medium.z0_ohm, digits),
        velocity_factor=meaningful(medium.velocity_factor, digits),
    )


def describe(
    network: Network, design_hz: Floats, state_frequency: Mask, digits: Ints | int = ALL_DIGITS
) -> Texts:
    """Return each row's network as text, in the position that it stands in.

    `state_frequency` marks the rows whose wavelengths are not at the frequency that a reader would
    assume. `network/rounding.py` finds the `digits` that each row needs.
    """

    def branch_text(branch: Branch, is_nested: bool = False) -> Texts:
        if isinstance(branch, Joined):
            inner_texts = [branch_text(inner, is_nested=True) for inner in branch.branches]
            text = _join(inner_texts, " || " if branch.parallel else " + ")
            return "(" + text + ")" if is_nested else text
        element = network.elements[branch]
        if isinstance(element, LinePiece):
            line = written_line(element, design_hz, state_frequency, digits)
            return f"{element.kind} " + _line_text(line, element.medium)
        if element.file_name:
            return np.full(len(design_hz), quoted_file(element.file_name), dtype=object)
        values = meaningful(element.value, digits)
        return map_distinct(partial(_part_text, UNITS[element.kind]), values)

    def stage_text(stage: Stage) -> Texts:
        if stage.form is Form.TRANSFORMER:
            return np.full(len(design_hz), f"{TRANSFORMER} {turns_text(stage)} turns", dtype=object)
        if stage.form is Form.LINE:
            return branch_text(stage.arms[0])
        is_balanced_series = stage.form is Form.SERIES and network.balanced
        word = BALANCED_SERIES if is_balanced_series else FORM_WORDS[stage.form]
        arms = stage.arms
        if is_balanced_series or stage.form is Form.LATTICE:
            # Every second arm is the twin of the one before it, and is not written.
            arms = arms[::2]
        return f"{word} " + _join([branch_text(arm) for arm in arms], " / ")

    if not network.stages:
        return np.full(len(design_hz), THROUGH, dtype=object)
    if network.positions == 1:
        return _join([stage_text(stage) for stage in network.stages], " > ")
    by_stage = [
        np.where(network.is_in_circuit(each), stage_text(each), "") for each in network.stages
    ]
    texts = [" > ".join(filter(None, of_row)) or THROUGH for of_row in zip(*by_stage, strict=True)]
    return np.array(texts, dtype=object)


def turns_text(stage: Stage) -> str:
    """Return a transformer's turns, from the generator to the load: `1:2` or `3:1`."""
    if stage.turns_ratio >= 1:
        return f"1:{stage.turns_ratio:.6g}"
    return f"{1 / stage.turns_ratio:.6g}:1"


def quoted_file(name: str) -> str:
    """Return a file's name, in quotes if it has a sign that means something in a circuit."""
    return f'"{name}"' if set(name) & set(" +|()>,;") else name


def _part_text(unit: str, value: float) -> str:
    """Return a part's value in ASCII, such as `68R`, `4.7k`, `10pF` or `2.2uH`."""
    number, prefix = split_prefix(value, unit, ALL_DIGITS)
    if unit == "Ω":
        return number + (prefix or "R")
    return number + prefix.replace("µ", "u") + unit


def _line_text(line: WrittenLine, medium: Medium) -> Texts:
    """Return a length and a medium: `2.023m RG-58`, `3.26m 183.6R vf0.87` or `0.25wl 93R`."""
    in_metres = ~np.isnan(line.length_m)
    is_unlisted = ~medium.as_listed
    return np.asarray(
        _format_where(in_metres, f"{_NUMBER}m", line.length_m)
        + _format_where(~in_metres, f"{_NUMBER}wl", line.wavelengths)
        + _format_where(~in_metres & ~np.isnan(line.at_hz), f"@{_NUMBER}MHz", line.at_hz / 1e6)
        + _format_where(medium.count > 1, " {:g}x", medium.count)
        + _format_where(medium.name != "", " {}", medium.name)
        + _format_where(is_unlisted, f" {_NUMBER}R", line.z0_ohm * medium.count)
        + _format_where(is_unlisted & in_metres, f" vf{_NUMBER}", line.velocity_factor)
    )


def _format_where(where: Mask, template: str, values: Floats | Texts) -> Texts:
    """Return `template.format` of the value in some rows, and "" in the others."""
    text = np.full(len(where), "", dtype=object)
    text[where] = map_distinct(template.format, values[where])
    return text


def _join(texts: Sequence[Texts], separator: str) -> Texts:
    """Return `separator.join` of each row's texts."""
    return reduce(lambda left, right: left + separator + right, texts)

"""The reader of the one-line notation that `network/notation.py` writes.

Any text gives a circuit, or a reason why it is not one. It is read by recursive descent:

    circuit  = "through", or stages joined by ">"
    stage    = "line" and a length, or a form's word and its arms joined by "/"
    arm      = series
    series   = parallels joined by "+"
    parallel = operands joined by "||"
    operand  = a part, a stub, or a series in brackets
"""

import math
import re
from typing import Generic, NamedTuple, TypeVar

from zsheet import limits
from zsheet.core.arrays import Floats
from zsheet.core.formatting import did_you_mean
from zsheet.core.quantities import read_real
from zsheet.core.units import normalise
from zsheet.errors import UnreadableCellError
from zsheet.network.elements import UNITS, Kind
from zsheet.network.notation import BALANCED_SERIES, FORM_WORDS, THROUGH
from zsheet.network.topology import Branch, Form, Joined, Stage, leaves, rewire_branches
from zsheet.parts.cables import cables, find_cable

_FORM_OF_WORD = {
    **{word: form for form, word in FORM_WORDS.items()},
    BALANCED_SERIES: Form.SERIES,
    "line": Form.LINE,
    "serie": Form.SERIES,
    "paralelo": Form.SHUNT,
    "parallel": Form.SHUNT,
}
# How many arms are typed, of the forms that have several.
_ARM_COUNTS = {Form.BRIDGED_T: 4, Form.LATTICE: 2}
# A part whose value ends in any other character is a resistor.
_KIND_OF_LAST_LETTER = {"f": Kind.C, "h": Kind.L}
# The suffix of an element's twin in the return wire.
_TWIN_SUFFIX = "n"
_MAX_FIGURE = 1e15
_MAX_QUOTED_CHARACTERS = 40

# An arrow, or a comma or semicolon before the word that starts a stage.
_STAGE_SEPARATOR = re.compile(r"-?>|→|[,;](?= *(?:series|shunt|line)\b)", re.IGNORECASE)
# `||`, `//`, a bracket, or a `+` that is not an exponent's, as in `1e+3`.
_OPERATOR = re.compile(r"(\|\||//|[()]|(?<![\d.][eE])\+)")
# `short-stub 0.1wl` or `open stub 2m RG-58`.
_STUB = re.compile(r"(?P<end>short|open)(?:ed)?[- ]stub (?P<length>.*)", re.IGNORECASE)
# `10p` or `4n7`: a prefix that suits both farads and henries, and no unit.
_PREFIX_WITHOUT_UNIT = re.compile(r"[\d.,]+ ?[pnu]\d*", re.IGNORECASE)
# `2.02m RG-58`, `1/4 wl` or `90°@100MHz 50R vf0.7`.
_LENGTH = re.compile(
    r"(?P<number>[\d.,/]+(?:e[+-]?\d+)?) ?"
    r"(?:(?P<electrical_unit>wl|λ|°|deg)|(?P<physical_unit>mm|cm|km|mils?|m|ft|in))(?![a-z]) ?"
    r"(?:@ ?(?P<frequency>[\d.,]+(?:e[+-]?\d+)? ?[kmg]?hz))? ?"
    r"(?P<medium>.*)",
    re.IGNORECASE,
)
# `RG-58`, `93R vf0.84` or `RG-58 52 ohm vf=0.7`. Each of the three is optional, and an impedance
# starts a word. Any text matches, if only as a name.
_MEDIUM = re.compile(
    r"(?P<name>.*?) ?"
    r"(?:(?<![^ ])(?P<z0>[\d.,]+(?:e[+-]?\d+)? ?(?:R\d*|k|Ω|ohms?)))? ?"
    r"(?:vf ?=? ?(?P<vf>\S+))?",
    re.IGNORECASE,
)

Figure = TypeVar("Figure", float, Floats)


class TypedElement(NamedTuple, Generic[Figure]):
    """The figures typed for an element: floats for one circuit, or arrays for a batch of them.

    Any that was not given is NaN. A line or stub has either a `value` or a `length_m`.
    """

    # In ohms, henries, farads or wavelengths.
    value: Figure
    length_m: Figure
    # The frequency at which the wavelengths are meant.
    at_hz: Figure
    # An index into the cable catalogue.
    cable_index: Figure
    z0_ohm: Figure
    velocity_factor: Figure


_NOTHING_TYPED = TypedElement(math.nan, math.nan, math.nan, math.nan, math.nan, math.nan)


class Shape(NamedTuple):
    """What circuits must share to be one batch."""

    # Of each element.
    kinds: tuple[Kind, ...]
    suffixes: tuple[str, ...]
    stages: tuple[Stage, ...]

    @property
    def is_balanced(self) -> bool:
        """Whether any element has a twin in the return wire."""
        return _TWIN_SUFFIX in self.suffixes


class TypedCircuit(NamedTuple):
    """A circuit as it was typed."""

    shape: Shape
    elements: list[TypedElement[float]]


def read_circuit(text: str) -> TypedCircuit:
    """Return the circuit that a text describes, or raise UnreadableCellError with the reason."""
    plain = normalise(text[: limits.CELL_CHARACTERS])
    stage_texts = [] if plain.lower() == THROUGH else _STAGE_SEPARATOR.split(plain)
    reader = _CircuitReader()
    stages = tuple(reader.read_stage(each.strip()) for each in stage_texts)
    shape = Shape(tuple(reader.kinds), tuple(reader.suffixes), stages)
    if shape.is_balanced and not all(map(_suits_balanced_circuit, stages)):
        raise UnreadableCellError(
            f"a balanced circuit has only shunt, {BALANCED_SERIES} and lattice stages"
        )
    return TypedCircuit(shape, reader.elements)


def _suits_balanced_circuit(stage: Stage) -> bool:
    has_arm_in_each_wire = len(stage.arms) == 2
    return has_arm_in_each_wire or stage.form in (Form.SHUNT, Form.LATTICE)


class _CircuitReader:
    """Reads one circuit's stages in turn, and collects their elements."""

    def __init__(self) -> None:
        # Each has an entry for each element.
        self.kinds: list[Kind] = []
        self.suffixes: list[str] = []
        self.elements: list[TypedElement[float]] = []
        # Whether the stage being read is balanced: each element is then followed by its twin.
        self._has_twins = False
        # What is left of the arm being read, with the next token last.
        self._tokens: list[str] = []

    def read_stage(self, text: str) -> Stage:
        """Return a stage such as `series 68R + 10nH`, and add its elements."""
        word, _, rest = text.partition(" ")
        form = _FORM_OF_WORD.get(word.lower())
        if form is None or not rest:
            hint = did_you_mean(word, _FORM_OF_WORD) if form is None else ""
            raise UnreadableCellError(
                f"{_quoted(text)} is not a stage{hint}; "
                "write each as series 68R, shunt 10pF or line 2m RG-58, with > between"
            )
        self._has_twins = form is Form.LATTICE or word.lower() == BALANCED_SERIES
        if form is Form.LINE:
            return Stage(form, (self._add(Kind.LINE, _read_line_piece(rest)),))

        arms: list[Branch] = []
        for arm_text in _split_arms(form, word, rest):
            first_index = len(self.elements)
            arm = self._read_arm(arm_text)
            if self._has_forbidden_zero(form, first_index):
                raise UnreadableCellError(
                    f"a value of 0 in {_quoted(text)} is a short or an open; leave the part out"
                )
            arms.append(arm)
            if self._has_twins:
                twin_indices = {index: index + 1 for index in leaves(arm)}
                arms += rewire_branches([arm], twin_indices)
        return Stage(form, tuple(arms))

    def _add(self, kind: Kind, element: TypedElement[float]) -> int:
        """Add an element, and its twin if it has one. Return its index."""
        index = len(self.elements)
        if index >= limits.CIRCUIT_PARTS:
            raise UnreadableCellError(
                f"it has more than the limit of {limits.CIRCUIT_PARTS} parts; split it"
            )
        suffixes = ["", _TWIN_SUFFIX] if self._has_twins else [""]
        for suffix in suffixes:
            self.kinds.append(kind)
            self.suffixes.append(suffix)
            self.elements.append(element)
        return index

    def _has_forbidden_zero(self, form: Form, first_index: int) -> bool:
        """Return whether the latest arm, from the element `first_index` on, has a value of 0.

        A lone resistor or inductor in series may be 0: it is a plain wire.
        """
        in_arm = self.elements[first_index:]
        if form is Form.SERIES and len(in_arm) == 1 and self.kinds[-1] in (Kind.R, Kind.L):
            return False
        return any(element.value == 0 or element.length_m == 0 for element in in_arm)

    def _read_arm(self, text: str) -> Branch:
        tokens = [token.strip() for token in _OPERATOR.split(text)]
        self._tokens = [token for token in reversed(tokens) if token]
        arm = self._read_series(depth=0)
        if self._tokens:
            raise UnreadableCellError(
                f"{_quoted(self._tokens[-1])} is out of place; check the brackets"
            )
        return arm

    def _read_series(self, depth: int) -> Branch:
        """Return branches joined by `+`, inside `depth` brackets. `||` binds closer."""
        branches = [self._read_parallel(depth)]
        while self._accept("+"):
            branches.append(self._read_parallel(depth))
        return _joined(branches, parallel=False)

    def _read_parallel(self, depth: int) -> Branch:
        branches = [self._read_operand(depth)]
        while self._accept("||", "//"):
            branches.append(self._read_operand(depth))
        return _joined(branches, parallel=True)

    def _read_operand(self, depth: int) -> Branch:
        if self._accept("("):
            return self._read_to_closing_bracket(depth + 1)
        if not self._tokens or _OPERATOR.fullmatch(self._tokens[-1]):
            raise UnreadableCellError("a part is missing beside a +, a || or a bracket")
        kind, element = _read_element(self._tokens.pop())
        return self._add(kind, element)

    def _read_to_closing_bracket(self, depth: int) -> Branch:
        if depth > limits.CIRCUIT_BRACKETS:
            raise UnreadableCellError(
                f"brackets are nested deeper than the limit of {limits.CIRCUIT_BRACKETS}"
            )
        branch = self._read_series(depth)
        if not self._accept(")"):
            raise UnreadableCellError("a bracket is not closed")
        return branch

    def _accept(self, *operators: str) -> bool:
        """Take the next token if it is one of the operators, and return whether it was."""
        if self._tokens and self._tokens[-1] in operators:
            self._tokens.pop()
            return True
        return False


def _quoted(text: str) -> str:
    """Return the start of a text in quotes, for a message."""
    return f"'{text[:_MAX_QUOTED_CHARACTERS]}'"


def _joined(branches: list[Branch], parallel: bool) -> Branch:
    return Joined(parallel, tuple(branches)) if len(branches) > 1 else branches[0]


def _split_arms(form: Form, word: str, text: str) -> list[str]:
    """Return the text of each arm of a stage. `word` is its form, as it was typed."""
    if form not in _ARM_COUNTS:
        return [text]
    arm_texts = text.split("/")
    if len(arm_texts) != _ARM_COUNTS[form]:
        raise UnreadableCellError(f"{word} takes {_ARM_COUNTS[form]} arms, with / between them")
    return arm_texts


def _read_figure(text: str, unit: str) -> float:
    """Return a number in a unit. It may be 0, which the caller must judge."""
    value = read_real(text, unit)
    if not 0 <= value <= _MAX_FIGURE:
        raise UnreadableCellError(
            f"{_quoted(text)} must be above 0, and of a size that can be built"
        )
    return value


def _read_element(text: str) -> tuple[Kind, TypedElement[float]]:
    """Return the kind and figures of a part or stub, such as `10pF` or `open-stub 0.1wl`."""
    if stub := _STUB.fullmatch(text):
        return Kind(f"{stub['end'].lower()}-stub"), _read_line_piece(stub["length"])
    if _PREFIX_WITHOUT_UNIT.fullmatch(text):
        raise UnreadableCellError(
            f"'{text}' could be a capacitor or an inductor; write {text}F or {text}H"
        )
    kind = _KIND_OF_LAST_LETTER.get(text[-1].lower(), Kind.R)
    return kind, _NOTHING_TYPED._replace(value=_read_figure(text, UNITS[kind]))


def _read_line_piece(text: str) -> TypedElement[float]:
    """Return the figures of a line or stub, such as `2.02m RG-58` or `90°@100MHz 50R vf0.7`."""
    length = _LENGTH.fullmatch(text)
    if not length or len(text) > 2 * limits.VALUE_CHARACTERS:
        raise UnreadableCellError(
            f"{_quoted(text)} does not start with a length; write one such as 2.02m, 0.25wl or 90°"
        )
    if length["electrical_unit"]:
        wavelengths = _read_figure(length["number"] + length["electrical_unit"], "wl")
        piece = _NOTHING_TYPED._replace(value=wavelengths)
    else:
        length_m = _read_figure(length["number"] + length["physical_unit"], "m")
        piece = _NOTHING_TYPED._replace(length_m=length_m)
    if length["frequency"]:
        piece = piece._replace(at_hz=_read_figure(length["frequency"], "Hz"))
    piece = _with_medium(piece, length["medium"])
    if 0 in (piece.z0_ohm, piece.at_hz, piece.velocity_factor) or piece.velocity_factor > 1:
        raise UnreadableCellError(
            f"in {_quoted(text)} the impedance and frequency must be above 0, and vf from 0 to 1"
        )
    return piece


def _with_medium(piece: TypedElement[float], text: str) -> TypedElement[float]:
    """Return a line or stub with the figures of what it is made of, such as `air` or `93R`."""
    medium = _MEDIUM.fullmatch(text)
    assert medium is not None
    if medium["name"].lower() == "air":
        piece = piece._replace(velocity_factor=1.0)
    elif medium["name"]:
        piece = piece._replace(cable_index=_read_cable(medium["name"]))
    if medium["z0"]:
        piece = piece._replace(z0_ohm=_read_figure(medium["z0"], "Ω"))
    if medium["vf"]:
        piece = piece._replace(velocity_factor=_read_figure(medium["vf"], ""))
    return piece


def _read_cable(name: str) -> int:
    """Return a cable's index in the catalogue."""
    index = find_cable(name)
    if index is None:
        hint = did_you_mean(name, cables().medium.name)
        raise UnreadableCellError(
            f"{_quoted(name)} is not a cable{hint}; name one, or write 93R vf0.84"
        )
    return index

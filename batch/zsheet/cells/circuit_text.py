"""The reader of the one-line notation that `network/notation.py` writes.

Any text gives a circuit, or a reason why it is not one. It is read by recursive descent:

    circuit  = "through", or stages joined by ">"
    stage    = "line" and a length, "transformer" and a ratio,
               or a form's word and its arms joined by "/"
    arm      = series
    series   = parallels joined by "+"
    parallel = operands joined by "||"
    operand  = a part, a Touchstone file, a stub, "DNP", or a series in brackets
"""

import math
import re
from functools import lru_cache
from itertools import count
from typing import Generic, NamedTuple, TypeVar

from zsheet import limits
from zsheet.core.arrays import Floats
from zsheet.core.formatting import did_you_mean
from zsheet.core.quantities import read_real
from zsheet.core.units import normalise
from zsheet.errors import UnreadableCellError
from zsheet.network.elements import UNITS, Kind
from zsheet.network.notation import BALANCED_SERIES, FORM_WORDS, THROUGH, TRANSFORMER
from zsheet.network.terminations import MOST_PARTS, polynomials
from zsheet.network.topology import Branch, Form, Joined, Stage, leaves, rewire_branches
from zsheet.parts.cables import cables, find_cable

_FORM_OF_WORD = {
    **{word: form for form, word in FORM_WORDS.items()},
    BALANCED_SERIES: Form.SERIES,
    "line": Form.LINE,
    TRANSFORMER: Form.TRANSFORMER,
    "transformador": Form.TRANSFORMER,
    "xfmr": Form.TRANSFORMER,
    "balun": Form.TRANSFORMER,
    "unun": Form.TRANSFORMER,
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
_STAGE_SEPARATOR = re.compile(r"-?>|→|[,;](?= *(?:series|shunt|line|transformer)\b)", re.IGNORECASE)
# `||`, `//`, a bracket, or a `+` that is not an exponent's, as in `1e+3`.
_OPERATOR = re.compile(r"(\|\||//|[()]|(?<![\d.][eE])\+)")
# `parts/L10.s2p`, or in quotes any name that ends so.
_FILE = re.compile(r'"([^"]+\.s[12]p)"|(?<![^\s(|+])([^\s"|()+>,;]+\.s[12]p)\b', re.IGNORECASE)
# What stands for a file while the rest is read: `{0}` for the first.
_FILE_MARK = re.compile(r"\{(\d+)\}")
_NOT_FITTED = ("dnp", "dnf", "dni", "nc", "np", "nf", "not fitted", "not populated")
# `1:2`, `1:2 turns`, `50:200 ohm` or `1:4 impedance`.
_RATIO = re.compile(
    r"(?P<near>[\d.,e]+) ?(?:R|Ω|ohms?)? ?: ?(?P<far>[\d.,e]+) ?"
    r"(?:(?P<is_impedance>R|Ω|ohms?|Z|impedance|impedancia)|turns|vueltas|espiras)?",
    re.IGNORECASE,
)
_MOST_TURNS_RATIO = 1000
# The `2x` of `2x RG-59`.
_IN_PARALLEL = re.compile(r"([2-4]) ?[x×] ?(?=[a-z])|([2-4]) ?[x×] ", re.IGNORECASE)
# An end has parts in parallel, or an inductor or capacitor in series: the `|| ` or the `7pF`.
_END_CIRCUIT = re.compile(r"\|\||//|∥|\d ?[pnuµμm][FH]\b|\d[pnuµμ]\d+[FH]\b", re.IGNORECASE)
_IN_PARALLEL_WITH = re.compile(r"(?:in parallel with|en paralelo con)", re.IGNORECASE)
_IN_SERIES_WITH = re.compile(r"(?:in series with|en serie con)", re.IGNORECASE)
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
    # How many cables lie in parallel.
    cable_count: Figure


_NOTHING_TYPED = TypedElement(*[math.nan] * len(TypedElement._fields))


class Shape(NamedTuple):
    """What circuits must share to be one batch."""

    # Of each element. A part that is named by its file has that name, and a kind only in the file.
    kinds: tuple[Kind, ...]
    suffixes: tuple[str, ...]
    file_names: tuple[str, ...]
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
    text = text[: limits.CELL_CHARACTERS]
    numbers = count()
    plain = normalise(_FILE.sub(lambda _: f"{{{next(numbers)}}}", text))
    stage_texts = [] if plain.lower() == THROUGH else _STAGE_SEPARATOR.split(plain)
    reader = _CircuitReader(file_names_in(text))
    read = [reader.read_stage(each.strip()) for each in stage_texts]
    stages = tuple(each for each in read if each is not None)
    shape = Shape(tuple(reader.kinds), tuple(reader.suffixes), tuple(reader.file_names), stages)
    if shape.is_balanced and not all(map(_suits_balanced_circuit, stages)):
        raise UnreadableCellError(
            f"a balanced circuit has only shunt, {BALANCED_SERIES} and lattice stages"
        )
    return TypedCircuit(shape, reader.elements)


def file_names_in(text: str) -> list[str]:
    """Return the Touchstone files that a circuit names."""
    return [quoted or bare for quoted, bare in _FILE.findall(text[: limits.CELL_CHARACTERS])]


def looks_like_end_circuit(text: str) -> bool:
    """Return whether a generator or load is typed as a circuit, and not as a number."""
    return bool(_END_CIRCUIT.search(text[: limits.CELL_CHARACTERS]))


def read_end(text: str) -> tuple[list[Kind], list[float], Branch]:
    """Return the parts of a generator or load, and their wiring, or raise UnreadableCellError."""
    reader = _CircuitReader([])
    plain = normalise(text[: limits.CELL_CHARACTERS])
    plain = _IN_SERIES_WITH.sub("+", _IN_PARALLEL_WITH.sub("||", plain))
    try:
        stage = reader.read_stage("shunt " + plain)
    except UnreadableCellError as reason:
        # What is no part at all gets the general advice below.
        if "is not a number" not in str(reason):
            raise
        stage = None
    if stage is None or not set(reader.kinds) <= UNITS.keys() or len(reader.kinds) > MOST_PARTS:
        raise UnreadableCellError(
            f"as a circuit it takes up to {MOST_PARTS} resistors, inductors and capacitors, "
            "as in 1000R || 2pF"
        )
    return reader.kinds, [each.value for each in reader.elements], stage.arms[0]


@lru_cache(maxsize=4096)
def end_polynomials(text: str) -> Floats:
    """Return what `polynomials` does for such a text, or raise UnreadableCellError."""
    return polynomials(*read_end(text))


def _suits_balanced_circuit(stage: Stage) -> bool:
    has_arm_in_each_wire = len(stage.arms) == 2
    return has_arm_in_each_wire or stage.form in (Form.SHUNT, Form.LATTICE)


class _CircuitReader:
    """Reads one circuit's stages in turn, and collects their elements."""

    def __init__(self, files: list[str]) -> None:
        self._files = files
        # Each has an entry for each element.
        self.file_names: list[str] = []
        self.kinds: list[Kind] = []
        self.suffixes: list[str] = []
        self.elements: list[TypedElement[float]] = []
        # Whether the stage being read is balanced: each element is then followed by its twin.
        self._has_twins = False
        # What is left of the arm being read, with the next token last.
        self._tokens: list[str] = []

    def read_stage(self, text: str) -> Stage | None:
        """Return a stage such as `series 68R + 10nH`, and add its elements. None if not fitted."""
        word, _, rest = text.partition(" ")
        form = _FORM_OF_WORD.get(word.lower())
        if form is None or not rest:
            hint = did_you_mean(word, _FORM_OF_WORD) if form is None else ""
            raise UnreadableCellError(
                f"{_quoted(text)} is not a stage{hint}; "
                "write each as series 68R, shunt 10pF, line 2m RG-58 or transformer 50:200 ohm, "
                "with > between"
            )
        self._has_twins = form is Form.LATTICE or word.lower() == BALANCED_SERIES
        if form is Form.LINE:
            return Stage(form, (self._add(Kind.LINE, _read_line_piece(rest)),))
        if form is Form.TRANSFORMER:
            # A balun or unun is sold by its ratio of impedances.
            is_bare_balun = word.lower() in ("balun", "unun") and rest[-1].isdigit()
            ratio_text = rest + " Z" if is_bare_balun else rest
            return Stage(form, (), turns_ratio=_read_turns_ratio(ratio_text))

        arms: list[Branch] = []
        for arm_text in _split_arms(form, word, rest):
            first_index = len(self.elements)
            arm = self._read_arm(arm_text)
            if arm is None and form is Form.SHUNT:
                return None
            if arm is None:
                raise UnreadableCellError(
                    f"with nothing fitted, {_quoted(text)} is an open circuit; for a link write 0R"
                )
            if self._has_forbidden_zero(form, first_index):
                raise UnreadableCellError(
                    f"a value of 0 in {_quoted(text)} is a short or an open; leave the part out"
                )
            arms.append(arm)
            if self._has_twins:
                twin_indices = {index: index + 1 for index in leaves(arm)}
                arms += rewire_branches([arm], twin_indices)
        return Stage(form, tuple(arms))

    def _add(self, kind: Kind, element: TypedElement[float], file_name: str = "") -> int:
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
            self.file_names.append(file_name)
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

    def _read_arm(self, text: str) -> Branch | None:
        """Return an arm. Here and below, None is a branch that is not fitted."""
        tokens = [token.strip() for token in _OPERATOR.split(text)]
        self._tokens = [token for token in reversed(tokens) if token]
        arm = self._read_series(depth=0)
        if self._tokens:
            raise UnreadableCellError(
                f"{_quoted(self._tokens[-1])} is out of place; check the brackets"
            )
        return arm

    def _read_series(self, depth: int) -> Branch | None:
        """Return branches joined by `+`, inside `depth` brackets. `||` binds closer."""
        branches = [self._read_parallel(depth)]
        while self._accept("+"):
            branches.append(self._read_parallel(depth))
        if len(branches) > 1 and None in branches:
            raise UnreadableCellError("DNP in series opens its branch; write DNP for all of it")
        return _joined(branches, parallel=False)

    def _read_parallel(self, depth: int) -> Branch | None:
        branches = [self._read_operand(depth)]
        while self._accept("||", "//"):
            branches.append(self._read_operand(depth))
        return _joined(branches, parallel=True)

    def _read_operand(self, depth: int) -> Branch | None:
        if self._accept("("):
            return self._read_to_closing_bracket(depth + 1)
        if not self._tokens or _OPERATOR.fullmatch(self._tokens[-1]):
            raise UnreadableCellError("a part is missing beside a +, a || or a bracket")
        token = self._tokens.pop()
        if token.lower() in _NOT_FITTED or token.lower().endswith(" dnp"):
            return None
        mark = _FILE_MARK.fullmatch(token)
        if mark and int(mark[1]) < len(self._files):
            return self._add(Kind.L, _NOTHING_TYPED, self._files[int(mark[1])])
        return self._add(*_read_element(token))

    def _read_to_closing_bracket(self, depth: int) -> Branch | None:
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


def _joined(branches: list[Branch | None], parallel: bool) -> Branch | None:
    fitted = tuple(each for each in branches if each is not None)
    return Joined(parallel, fitted) if len(fitted) > 1 else next(iter(fitted), None)


def _read_turns_ratio(text: str) -> float:
    """Return a transformer's turns at the load over those at the generator."""
    typed = _RATIO.fullmatch(text)
    if typed:
        near = _read_figure(typed["near"], "")
        far = _read_figure(typed["far"], "")
        ratio = far / near if near else math.inf
        if typed["is_impedance"]:
            ratio = math.sqrt(ratio)
        if 1 / _MOST_TURNS_RATIO <= ratio <= _MOST_TURNS_RATIO:
            return ratio
    raise UnreadableCellError(
        f"{_quoted(text)} is not a transformer's ratio; write 1:2 turns, or 50:200 ohm"
    )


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
    if several := _IN_PARALLEL.match(text):
        piece = piece._replace(cable_count=float(several[1] or several[2]))
        text = text[several.end() :]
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

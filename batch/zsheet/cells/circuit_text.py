"""Read a circuit in the one-line notation that `network/notation.py` writes.

The grammar, which is read by recursive descent:

    circuit  = "through", or stages joined by ">"
    stage    = "line" and a length, "transformer" and a ratio,
               or a form's word and its arms joined by "/"
    arm      = series
    series   = parallels joined by "+"
    parallel = operands joined by "||"
    operand  = a part, a Touchstone file, a stub, "DNP", or a series in brackets
"""

import re
from itertools import count
from typing import NamedTuple

from zsheet import limits
from zsheet.cells.element_text import (
    NOTHING_TYPED,
    TypedElement,
    excerpt,
    read_element,
    read_line_piece,
    read_turns_ratio,
)
from zsheet.core.units import normalise
from zsheet.core.wording import suggestion
from zsheet.errors import UnreadableCellError
from zsheet.messages import circuits as messages
from zsheet.network.elements import Kind
from zsheet.network.notation import BALANCED_SERIES, FORM_WORDS, THROUGH, TRANSFORMER
from zsheet.network.topology import Branch, Form, Joined, Stage, leaves, rewire_branches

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
# The suffix of an element's twin in the return wire.
_TWIN_SUFFIX = "n"

# An arrow, or a comma or semicolon before the word that starts a stage.
_STAGE_SEPARATOR = re.compile(r"-?>|→|[,;](?= *(?:series|shunt|line|transformer)\b)", re.IGNORECASE)
# `||`, `//`, a bracket, or a `+` that is not an exponent's, as in `1e+3`.
_OPERATOR = re.compile(r"(\|\||//|[()]|(?<![\d.][eE])\+)")
# `parts/L10.s2p`, or in quotes any name that ends so.
_FILE = re.compile(r'"([^"]+\.s[12]p)"|(?<![^\s(|+])([^\s"|()+>,;]+\.s[12]p)\b', re.IGNORECASE)
# What stands for a file while the rest is read: `{0}` for the first.
_FILE_MARK = re.compile(r"\{(\d+)\}")
_NOT_FITTED = ("dnp", "dnf", "dni", "nc", "np", "nf", "not fitted", "not populated")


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
    reader = CircuitReader(file_names_in(text))
    read = [reader.read_stage(each.strip()) for each in stage_texts]
    stages = tuple(each for each in read if each is not None)
    shape = Shape(tuple(reader.kinds), tuple(reader.suffixes), tuple(reader.file_names), stages)
    if shape.is_balanced and not all(map(_suits_balanced_circuit, stages)):
        raise UnreadableCellError(messages.UNBALANCED_STAGE(series=BALANCED_SERIES))
    return TypedCircuit(shape, reader.elements)


def file_names_in(text: str) -> list[str]:
    """Return the Touchstone files that a circuit names."""
    return [quoted or bare for quoted, bare in _FILE.findall(text[: limits.CELL_CHARACTERS])]


def _suits_balanced_circuit(stage: Stage) -> bool:
    has_arm_in_each_wire = len(stage.arms) == 2
    return has_arm_in_each_wire or stage.form in (Form.SHUNT, Form.LATTICE)


class CircuitReader:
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
            hint = suggestion(word, _FORM_OF_WORD) if form is None else ""
            raise UnreadableCellError(messages.NOT_A_STAGE(text=excerpt(text), hint=hint))
        self._has_twins = form is Form.LATTICE or word.lower() == BALANCED_SERIES
        if form is Form.LINE:
            return Stage(form, (self._add(Kind.LINE, read_line_piece(rest)),))
        if form is Form.TRANSFORMER:
            # A balun or unun is sold by its ratio of impedances.
            is_bare_balun = word.lower() in ("balun", "unun") and rest[-1].isdigit()
            ratio_text = rest + " Z" if is_bare_balun else rest
            return Stage(form, (), turns_ratio=read_turns_ratio(ratio_text))

        arms: list[Branch] = []
        for arm_text in _split_arms(form, word, rest):
            first_index = len(self.elements)
            arm = self._read_arm(arm_text)
            if arm is None and form is Form.SHUNT:
                return None
            if arm is None:
                raise UnreadableCellError(messages.ARM_NOT_FITTED(text=excerpt(text)))
            if self._has_forbidden_zero(form, first_index):
                raise UnreadableCellError(messages.ZERO_IN_CIRCUIT(text=excerpt(text)))
            arms.append(arm)
            if self._has_twins:
                twin_indices = {index: index + 1 for index in leaves(arm)}
                arms += rewire_branches([arm], twin_indices)
        return Stage(form, tuple(arms))

    def _add(self, kind: Kind, element: TypedElement[float], file_name: str = "") -> int:
        """Add an element, and its twin if it has one. Return its index."""
        index = len(self.elements)
        if index >= limits.CIRCUIT_PARTS:
            raise UnreadableCellError(messages.TOO_MANY_PARTS(most=limits.CIRCUIT_PARTS))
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
            raise UnreadableCellError(messages.MISPLACED(text=excerpt(self._tokens[-1])))
        return arm

    def _read_series(self, depth: int) -> Branch | None:
        """Return branches joined by `+`, inside `depth` brackets. `||` binds closer."""
        branches = [self._read_parallel(depth)]
        while self._accept("+"):
            branches.append(self._read_parallel(depth))
        if len(branches) > 1 and None in branches:
            raise UnreadableCellError(messages.DNP_IN_SERIES)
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
            raise UnreadableCellError(messages.MISSING_PART)
        token = self._tokens.pop()
        if token.lower() in _NOT_FITTED or token.lower().endswith(" dnp"):
            return None
        mark = _FILE_MARK.fullmatch(token)
        if mark and int(mark[1]) < len(self._files):
            return self._add(Kind.L, NOTHING_TYPED, self._files[int(mark[1])])
        return self._add(*read_element(token))

    def _read_to_closing_bracket(self, depth: int) -> Branch | None:
        if depth > limits.CIRCUIT_BRACKETS:
            raise UnreadableCellError(messages.BRACKETS_TOO_DEEP(most=limits.CIRCUIT_BRACKETS))
        branch = self._read_series(depth)
        if not self._accept(")"):
            raise UnreadableCellError(messages.BRACKET_NOT_CLOSED)
        return branch

    def _accept(self, *operators: str) -> bool:
        """Take the next token if it is one of the operators, and return whether it was."""
        if self._tokens and self._tokens[-1] in operators:
            self._tokens.pop()
            return True
        return False


def _joined(branches: list[Branch | None], parallel: bool) -> Branch | None:
    fitted = tuple(each for each in branches if each is not None)
    return Joined(parallel, fitted) if len(fitted) > 1 else next(iter(fitted), None)


def _split_arms(form: Form, word: str, text: str) -> list[str]:
    """Return the text of each arm of a stage. `word` is its form, as it was typed."""
    if form not in _ARM_COUNTS:
        return [text]
    arm_texts = text.split("/")
    if len(arm_texts) != _ARM_COUNTS[form]:
        raise UnreadableCellError(messages.WRONG_ARM_COUNT(form=word, count=_ARM_COUNTS[form]))
    return arm_texts

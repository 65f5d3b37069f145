"""A batch of networks: one topology, and one array of values for each element.

Designers make one with the functions below: `ladder(series(resistor(a)), shunt(resistor(b)))`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from zsheet.core.arrays import SHARED, Complexes, Floats, Ints, Mask, PerRow, reciprocal
from zsheet.network.elements import Element, Kind, LinePiece, Medium, Part
from zsheet.network.topology import Form, Joined, Stage, rewire


@dataclass(frozen=True)
class Network(PerRow):
    """Stages in cascade, from the generator to the load."""

    elements: tuple[Element, ...]
    stages: tuple[Stage, ...] = field(metadata=SHARED)
    balanced: bool = False
    # A design leaves the loss of its cables out; a built network has it.
    has_line_loss: bool = False
    # A switched network has positions from 0, and each row stands in one of them.
    positions: int = 1
    position: Ints | int = 0

    @property
    def shared_position(self) -> int:
        """The position of rows that all stand in the same."""
        (position,) = np.unique(self.position)
        return int(position)

    def is_in_circuit(self, stage: Stage) -> Mask | bool:
        """Return in which rows a stage is in circuit."""
        if stage.closed is None:
            return True
        return np.asarray(_as_mask(stage.closed)[self.position])

    @property
    def live_stages(self) -> tuple[Stage, ...]:
        """The stages that are in circuit, for rows that all stand in one position."""
        position = self.shared_position
        return tuple(each for each in self.stages if each.closed is None or each.closed[position])

    @property
    def kinds(self) -> set[Kind]:
        """The kinds of element that it has."""
        return {element.kind for element in self.elements}

    @property
    def parts(self) -> dict[int, Part]:
        """Its resistors, inductors and capacitors, by their index among the elements."""
        return {index: each for index, each in enumerate(self.elements) if isinstance(each, Part)}

    @property
    def line_pieces(self) -> list[LinePiece]:
        """Its lines and stubs."""
        return [element for element in self.elements if isinstance(element, LinePiece)]

    @property
    def is_resistive(self) -> bool:
        """Whether it is made of resistors alone, ideal or not."""
        return self.kinds <= {Kind.R} and not self.transformers

    @property
    def transformers(self) -> list[Stage]:
        """Its ideal transformers."""
        return [each for each in self.stages if each.form is Form.TRANSFORMER]

    @property
    def depends_on_frequency(self) -> bool:
        """Whether any of its elements does."""
        return any(element.depends_on_frequency for element in self.elements)

    @property
    def is_lossless(self) -> Mask | bool:
        """Where it has only ideal inductors and capacitors, and lossless lines."""
        lossless: Mask | bool = True
        for element in self.elements:
            lossless = lossless & element.is_lossless
        return lossless

    @property
    def values(self) -> list[Floats]:
        """Each element's values."""
        return [element.value for element in self.elements]

    @property
    def value_axes(self) -> int:
        """1 for a value in each row; more where combinations stand in front."""
        return max((element.value.ndim for element in self.elements), default=1)

    def is_known(self, low_hz: Floats, high_hz: Floats) -> Mask | bool:
        """Return where the models of all its parts hold between two frequencies."""
        known: Mask | bool = True
        for part in self.parts.values():
            known = known & part.model.is_known(low_hz, high_hz)
        return known

    def with_elements(self, elements: Iterable[Element]) -> Network:
        """Return the same topology with other elements."""
        return replace(self, elements=tuple(elements))

    def with_values(self, values: Sequence[Floats] | Floats) -> Network:
        """Return the same elements with other values."""
        pairs = zip(self.elements, values, strict=True)
        return self.with_elements(replace(element, value=value) for element, value in pairs)

    def numbers(self) -> list[int]:
        """Return each element's number among its family, counted from the generator."""
        seen: Counter[str] = Counter()
        numbers = []
        for element in self.elements:
            if element.suffix in ("", "a"):
                seen[element.kind.family] += 1
            numbers.append(seen[element.kind.family])
        return numbers

    def refs(self) -> list[str]:
        """Return each element's reference, such as `R1`, `R2n` or `stub1`."""
        pairs = zip(self.elements, self.numbers(), strict=True)
        return [f"{element.kind.family}{number}{element.suffix}" for element, number in pairs]

    def keeping(self, kept: Sequence[int]) -> Network:
        """Return the network with only these elements. One in series leaves a wire behind."""
        moves = {old: new for new, old in enumerate(kept)}
        elements = tuple(self.elements[old] for old in kept)
        return replace(self, elements=elements, stages=rewire(self.stages, moves))


@lru_cache(maxsize=256)
def _as_mask(closed: tuple[bool, ...]) -> Mask:
    return np.array(closed)


def resistor(ohm: Floats) -> Part:
    """Return an ideal resistor."""
    return Part(Kind.R, ohm)


def return_half(element: Element) -> Element:
    """Return the twin of an element, for the return wire of a balanced network."""
    return replace(element, suffix="n")


def stage(form: Form, *arms: Element) -> Network:
    """Return a network of one stage."""
    only_stage = Stage(form, tuple(range(len(arms))))
    return Network(arms, (only_stage,), balanced=any(arm.suffix for arm in arms))


def series(element: Element) -> Network:
    """Return a network of one element in series."""
    return stage(Form.SERIES, element)


def shunt(element: Element) -> Network:
    """Return a network of one element in shunt."""
    return stage(Form.SHUNT, element)


def line(wavelengths: Floats, medium: Medium) -> Network:
    """Return a network of one length of line."""
    return stage(Form.LINE, LinePiece(Kind.LINE, wavelengths, medium))


def ladder(*networks: Network) -> Network:
    """Return the networks in cascade, from the generator to the load."""
    elements: tuple[Element, ...] = ()
    stages: tuple[Stage, ...] = ()
    for network in networks:
        moves = {index: len(elements) + index for index in range(len(network.elements))}
        stages += rewire(network.stages, moves)
        elements += network.elements
    return Network(elements, stages, balanced=any(each.balanced for each in networks))


def switched(network: Network, closed: Iterable[bool]) -> Network:
    """Return the network as one that is in circuit only in some positions of a switch."""
    positions = tuple(map(bool, closed))
    stages = tuple(each._replace(closed=positions) for each in network.stages)
    return replace(network, stages=stages)


def balanced(network: Network) -> Network:
    """Return a resistive ladder with each series arm in two equal halves, one in each wire.

    Each half is an element, so the netlist and the BOM need no special case.
    """
    stages = []
    for each, element in zip(network.stages, network.elements, strict=True):
        if each.form is Form.SERIES:
            half = replace(element, value=element.value / 2)
            stages.append(stage(Form.SERIES, half, return_half(half)))
        else:
            stages.append(shunt(element))
    return replace(ladder(*stages), balanced=True)


def series_reactance(ohm: Floats, omega: Floats) -> Network:
    """Return L = X/ω or C = -1/(ωX) in series, by the sign of each row's reactance."""
    henry = np.maximum(ohm, 0) / omega
    farad = reciprocal(np.maximum(-ohm, 0) * omega)
    return ladder(series(Part(Kind.L, henry)), series(Part(Kind.C, farad)))


def shunt_susceptance(siemens: Floats, omega: Floats) -> Network:
    """Return C = B/ω or L = -1/(ωB) in shunt, by the sign of each row's susceptance."""
    farad = np.maximum(siemens, 0) / omega
    henry = reciprocal(np.maximum(-siemens, 0) * omega)
    return ladder(shunt(Part(Kind.C, farad)), shunt(Part(Kind.L, henry)))


def impedance_arm(form: Form, ohm: Complexes, omega: Floats) -> Network:
    """Return an arm of R in series with the L or C that gives its reactance."""
    elements = (resistor(ohm.real), *series_reactance(ohm.imag, omega).elements)
    return Network(elements, (Stage(form, (Joined(False, (0, 1, 2)),)),))

"""The networks that `circuit` cells describe."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from zsheet.cells.circuit_text import Shape, TypedCircuit, read_circuit
from zsheet.cells.element_text import TypedElement
from zsheet.cells.lines import RowLine, in_parallel, own_medium, section_medium
from zsheet.cells.policy import refuse_unmeasured
from zsheet.core.arrays import SHARED, Floats, Ints, PerRow, distinct, groups, select, take
from zsheet.core.formatting import format_value
from zsheet.core.rows import Rows, read_each_text
from zsheet.messages import circuits as messages
from zsheet.messages.message import Message
from zsheet.network.elements import UNITS, Element, Kind, LinePiece, Medium, Part
from zsheet.network.model import Network
from zsheet.network.netlist import transformer_connections
from zsheet.network.notation import turns_text
from zsheet.parts.cables import cables
from zsheet.parts.catalogue import whole_catalogue
from zsheet.parts.kit import KitPart, kit_of
from zsheet_schemas import design as inputs

# The parts that circuits name by their files, or why a file gives none.
PartFiles = Mapping[str, KitPart | Message]
# The same texts come again in each chunk, and in each candidate.
_read_circuit = lru_cache(maxsize=4096)(read_circuit)


@dataclass(frozen=True)
class Setting(PerRow):
    """What some rows' circuits take from the rest of the row."""

    rows: Rows
    design_hz: Floats
    # For a line or stub that names none.
    line: RowLine
    part_files: PartFiles = field(metadata=SHARED)


def typed_networks(setting: Setting) -> Iterator[tuple[Ints, Network]]:
    """Yield the indices of the rows whose circuits have one shape, and those. Bad ones fail."""
    rows = setting.rows
    # `text_index` says which of the different texts each row has.
    circuits, text_index = read_each_text(rows, inputs.CIRCUIT, rows[inputs.CIRCUIT], _read_circuit)
    readable = {index: each for index, each in enumerate(circuits) if each is not None}
    shapes = np.fromiter((None if each is None else each.shape for each in circuits), object)
    _, shape_of_text = distinct(shapes)
    alive = np.flatnonzero(rows.alive)
    for alike in groups(shape_of_text[text_index[alive]]):
        index = alive[alike]
        their_texts, circuit_index = distinct(text_index[index])
        their_circuits = [readable[each] for each in their_texts]
        elements = _figures_by_row(their_circuits, circuit_index)
        yield index, _network(setting.where(index), their_circuits[0].shape, elements)


def _figures_by_row(
    circuits: Sequence[TypedCircuit], circuit_index: Ints
) -> list[TypedElement[Floats]]:
    """Return each element's figures as arrays. `circuit_index` says which circuit each row has."""
    figure_count = len(TypedElement._fields)
    # Axes: circuit, element, figure. The reshape gives them to circuits with no elements too.
    by_circuit = np.reshape([each.elements for each in circuits], (len(circuits), -1, figure_count))
    # Axes: element, figure, row.
    by_element = by_circuit[circuit_index].transpose(1, 2, 0)
    return [TypedElement(*figures) for figures in by_element]


def _network(
    setting: Setting, shape: Shape, typed_elements: Sequence[TypedElement[Floats]]
) -> Network:
    """Return the network of a batch, and refuse the rows that lack something that it needs."""
    if Kind.L in shape.kinds or Kind.C in shape.kinds:
        setting.rows.report(np.isnan(setting.design_hz), inputs.FREQUENCY, messages.NEEDS_FREQUENCY)
    elements: list[Element] = []
    described = zip(shape.kinds, shape.suffixes, shape.file_names, typed_elements, strict=True)
    for kind, suffix, file_name, typed in described:
        if file_name:
            elements.append(_part_in_file(setting, file_name, suffix))
        elif kind in UNITS:
            elements.append(Part(kind, typed.value, suffix))
        else:
            elements.append(_line_piece(setting, kind, typed, suffix))
    network = Network(tuple(elements), shape.stages, balanced=shape.is_balanced)
    _note_transformers(setting.rows, network)
    return network


def _note_transformers(rows: Rows, network: Network) -> None:
    """Say how each transformer's ratio was read, as turns and impedances are easily confused."""
    for ref, stage, _ in transformer_connections(network):
        ratio = stage.turns_ratio**2
        impedances = f"1:{ratio:.4g}" if ratio >= 1 else f"{1 / ratio:.4g}:1"
        turns = turns_text(stage)
        message = messages.IDEAL_TRANSFORMER(ref=ref, turns=turns, impedances=impedances)
        rows.report(True, None, message)


def _part_in_file(setting: Setting, file_name: str, suffix: str) -> Part:
    """Return the part that a Touchstone file holds. Rows that it does not cover fail."""
    rows = setting.rows
    found = setting.part_files[file_name]
    if not isinstance(found, KitPart):
        rows.report(True, inputs.CIRCUIT, messages.FILE_GIVES_NO_PART(file=file_name, reason=found))
        return Part(Kind.L, np.ones(len(rows)), suffix)
    listing = kit_of([found])[found.kind]
    generic = Part(found.kind, listing.value, suffix, file_name=file_name)
    part = whole_catalogue(listing).part(generic, np.zeros(len(rows), np.intp))
    edges_hz = (rows.get(edge, setting.design_hz) for edge in inputs.BAND)
    refuse_unmeasured(rows, part, *edges_hz)
    value = format_value(part.value, UNITS[found.kind])
    rows.report(True, None, messages.FILE_READ_AS(file=file_name, value=value))
    return part


def _line_piece(
    setting: Setting, kind: Kind, typed: TypedElement[Floats], suffix: str
) -> LinePiece:
    """Return a typed line or stub, with its length in wavelengths at the design frequency.

    At a design frequency f, n wavelengths at f0 are n f/f0, and l metres are l/λ.
    """
    rows = setting.rows
    medium = _medium(setting, typed)
    in_metres = ~np.isnan(typed.length_m)
    has_own_frequency = ~np.isnan(typed.at_hz)
    lacks_frequency = (in_metres | has_own_frequency) & np.isnan(setting.design_hz)
    rows.report(lacks_frequency, inputs.FREQUENCY, messages.NEEDS_FREQUENCY)
    lacks_factor = in_metres & np.isnan(medium.velocity_factor)
    rows.report(lacks_factor, inputs.CIRCUIT, messages.LENGTH_NEEDS_VF)

    rescaled_wl = typed.value * setting.design_hz / typed.at_hz
    length_wl = np.where(has_own_frequency, rescaled_wl, typed.value)
    from_metres_wl = typed.length_m / medium.wavelength_m(setting.design_hz)
    length_wl = np.where(in_metres, from_metres_wl, length_wl)
    return LinePiece(kind, length_wl, medium, suffix)


def _medium(setting: Setting, typed: TypedElement[Floats]) -> Medium:
    """Return the named cable, else a line of the typed impedance, else the row's own line.

    A typed impedance or velocity factor then replaces that line's.
    """
    rows = setting.rows
    no_z0 = np.isnan(typed.z0_ohm)
    no_factor = np.isnan(typed.velocity_factor)
    # A row that names no cable takes the first, which `select` then passes over.
    named = take(cables().medium, np.nan_to_num(typed.cable_index).astype(np.intp))
    unnamed = select(
        no_z0,
        own_medium(rows, setting.line, setting.design_hz),
        section_medium(rows, setting.line, typed.z0_ohm, setting.design_hz),
    )
    medium = select(np.isnan(typed.cable_index), unnamed, named)
    one = replace(
        medium,
        z0_ohm=np.where(no_z0, medium.z0_ohm, typed.z0_ohm),
        velocity_factor=np.where(no_factor, medium.velocity_factor, typed.velocity_factor),
        as_listed=medium.as_listed & no_z0 & no_factor,
    )
    return in_parallel(one, np.nan_to_num(typed.cable_count, nan=1))

"""The parasitics of a part that is known only by its value and its size."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

import numpy as np

from zsheet.core.arrays import Floats, Ints, Texts, distinct, groups, select, take
from zsheet.core.rows import Rows
from zsheet.network.elements import Kind, Part, PartModel
from zsheet.network.model import Network
from zsheet.network.parasitics import RealCapacitor, RealInductor, RealResistor, with_ground
from zsheet.parts.eseries import nearest_index
from zsheet.parts.rf_catalogue import families_for, family_lines, joined_lines, rf_parts
from zsheet_schemas import design as inputs

# Of a coil on an iron-powder toroid, or in air.
WOUND_Q = 200.0
Q_COLUMNS = {Kind.L: inputs.INDUCTOR_Q, Kind.C: inputs.CAPACITOR_Q}
# A resistor's nanohenries and picofarads, by its size. They are scaled from Vishay's figures for
# thin film (technical note 60107). No size is a power resistor.
_RESISTOR_STRAYS = {
    "0201": (0.05, 0.03),
    "0402": (0.1, 0.04),
    "0603": (0.15, 0.05),
    "0805": (0.2, 0.06),
    "1206": (0.3, 0.07),
    "1210": (0.3, 0.1),
    "2010": (0.45, 0.1),
    "2512": (0.55, 0.1),
    "": (1.0, 1.0),
}
_WOUND = RealInductor(
    share=np.ones(1),
    dc_ohm=np.zeros(1),
    skin_per_h=np.zeros(1),
    dissipation=np.array([1 / WOUND_Q]),
    core_siemens=np.zeros(1),
    winding_f=np.zeros(1),
    winding_ohm=np.zeros(1),
    highest_hz=np.array([np.inf]),
)


@cache
def _usual_lines(kind: Kind, package: str) -> Ints:
    by_family = [family_lines(name) for name in families_for(kind, package)]
    return joined_lines(rf_parts(kind).listing, by_family)


def nearest_lines(kind: Kind, value: Floats, package: Texts) -> Ints:
    """Return the line of the catalogue's part of each size whose value is nearest."""
    values = rf_parts(kind).listing.value
    nearest = np.empty(len(value), np.intp)
    for alike in groups(package):
        lines = _usual_lines(kind, package[alike[0]])
        nearest[alike] = lines[nearest_index(values[lines], value[alike])]
    return nearest


def typical_model(kind: Kind, value: Floats, package: Texts) -> PartModel:
    """Return the parasitics of the catalogue's nearest part. An inductor of no size is wound."""
    if kind is Kind.R:
        sizes, which = distinct(package)
        strays = np.array([_RESISTOR_STRAYS.get(size, _RESISTOR_STRAYS[""]) for size in sizes])
        return RealResistor(1e-9 * strays[which, 0], 1e-12 * strays[which, 1])
    model = take(rf_parts(kind).listing.models, nearest_lines(kind, value, package))
    return select(package == "", _WOUND, model) if kind is Kind.L else model


def with_typed_quality(model: PartModel, q: Floats) -> PartModel:
    """Return a typical model with a row's own Q in place of its loss, where the row gives one."""
    assert isinstance(model, RealInductor | RealCapacitor)
    return model if np.isnan(q).all() else model.with_quality(q)


def typical_part(rows: Rows, part: Part, package: Texts) -> Part:
    """Return a part with the parasitics of its size."""
    model = typical_model(part.kind, part.value, package)
    if part.kind in Q_COLUMNS:
        model = with_typed_quality(model, rows[Q_COLUMNS[part.kind]])
    return replace(part, model=model)


def on_board(rows: Rows, network: Network) -> Network:
    """Return the network with each row's `ground inductance`."""
    return with_ground(network, rows.get(inputs.GROUND_INDUCTANCE, 0.0))


def typical_network(rows: Rows, network: Network, packages: Mapping[int, Texts]) -> Network:
    """Return the network on its board, with typical parasitics in the parts at some indices."""
    elements = list(network.elements)
    for index, package in packages.items():
        if not network.parts[index].file_name:
            elements[index] = typical_part(rows, network.parts[index], package)
    return on_board(rows, network.with_elements(elements))

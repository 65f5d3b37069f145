"""The parasitics of a part that is known only by its value and its size."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

import numpy as np

from zsheet.core.arrays import Floats, Ints, Texts, distinct, groups, select, take
from zsheet.network.elements import Kind, Part, PartModel
from zsheet.network.model import Network
from zsheet.network.parasitics import RealInductor, RealResistor, with_ground, with_typed_quality
from zsheet.parts.eseries import nearest_index
from zsheet.parts.policy import PartPolicy
from zsheet.parts.rf_catalogue import families_for, family_lines, joined_lines, rf_parts

# Of a coil on an iron-powder toroid, or in air.
WOUND_Q = 200.0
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


def typical_part(policy: PartPolicy, part: Part, package: Texts) -> Part:
    """Return a part with the parasitics of its size."""
    model = typical_model(part.kind, part.value, package)
    if part.kind is not Kind.R:
        model = with_typed_quality(model, policy.q_of(part.kind))
    return replace(part, model=model)


def typical_network(policy: PartPolicy, network: Network, packages: Mapping[int, Texts]) -> Network:
    """Return the network on its board, with typical parasitics in the parts at some indices."""
    elements = list(network.elements)
    for index, package in packages.items():
        if not network.parts[index].file_name:
            elements[index] = typical_part(policy, network.parts[index], package)
    return with_ground(network.with_elements(elements), policy.ground_h)

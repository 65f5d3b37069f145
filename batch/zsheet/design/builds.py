"""From a batch of ideal networks to builds: the same networks, made of parts that can be bought."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import Self

import numpy as np

from zsheet.core.arrays import Floats, PerRow
from zsheet.design.batches import Batch
from zsheet.network.bandwidth import matched_band_hz
from zsheet.network.elements import Element, Kind
from zsheet.network.goal import Performance, assess
from zsheet.network.model import Network
from zsheet.network.topology import Form, leaves
from zsheet.search.selection import Selection, assemble


@dataclass(frozen=True)
class Build(PerRow):
    """A batch as it is built. Every result is worked out from one of these."""

    batch: Batch
    # With a pair as one part of its combined value.
    network: Network
    # With an element for each physical part.
    physical: Network

    @cached_property
    def matched_band_hz(self) -> Floats:
        """Between which frequencies the ideal network holds its return loss. Axes: edge, row."""
        return matched_band_of(self.batch, self.batch.ideal)

    @cached_property
    def origins(self) -> list[int]:
        """For each element of `physical`, its index in `network`. A pair's two parts share one."""
        starts_element = [not each.suffix.endswith("b") for each in self.physical.elements]
        return [count - 1 for count in accumulate(map(int, starts_element))]

    @cached_property
    def counterparts(self) -> list[Element | None]:
        """For each element of `network`, the ideal one that it stands for, if any.

        Real parts may be fewer than the ideal ones, of another kind, or in another order.
        """
        ideal = self.batch.ideal
        if ideal.stages == self.network.stages:
            pairs = zip(ideal.elements, self.network.elements, strict=True)
            return [exact if exact.kind is built.kind else None for exact, built in pairs]
        unused = list(zip(_roles(ideal), ideal.elements, strict=True))
        found: list[Element | None] = []
        for role in _roles(self.network):
            place = next((at for at, (other, _) in enumerate(unused) if other == role), None)
            found.append(None if place is None else unused.pop(place)[1])
        return found

    @cached_property
    def performance(self) -> Performance:
        """What it does with its parts at their nominal values."""
        return assess(self.network, self.batch.goal)

    def detached(self) -> Self:
        """Return the same with no hold on the other rows of its sheet."""
        return replace(self, batch=self.batch.detached())


def _roles(network: Network) -> list[tuple[Kind, Form]]:
    """Return each element's kind, and the form of its stage."""
    forms = {
        leaf: each.form for each in network.stages for arm in each.arms for leaf in leaves(arm)
    }
    return [(element.kind, forms[index]) for index, element in enumerate(network.elements)]


def builds_of(batch: Batch, selection: Selection) -> Iterator[Build]:
    """Yield a build for each way in which a selection's rows use pairs."""
    for index, network, physical in assemble(selection):
        alike = batch.where(index)
        yield Build(alike, network, physical)


def matched_band_of(batch: Batch, network: Network) -> Floats:
    """Return between which frequencies a network holds a batch's return loss; NaN for no edge."""
    edges_hz = np.full((2, len(batch.rows)), np.nan)
    if batch.ideal.depends_on_frequency:
        known = batch.requirements.has_frequency
        return_loss_db = batch.specification.return_loss_db[known]
        bench = batch.bench.where(known)
        edges_hz[:, known] = matched_band_hz(network.where(known), bench, return_loss_db)
    # Where a part's model ends, the band is not known to.
    return np.where(network.is_known(0.999 * edges_hz, 1.001 * edges_hz), edges_hz, np.nan)

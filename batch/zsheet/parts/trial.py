"""A network whose parts are still to be chosen, and the score of any combination of them.

Each part to choose is a variable, and elements that must stay equal share one. A combination is
indices into each variable's catalogue, with axes: variable, any number for combinations, row.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from zsheet.core.arrays import Floats, Ints, Numbers, PerRow
from zsheet.core.rows import Rows
from zsheet.network.analysis import power_ratio_of, response_of
from zsheet.network.bench import Bench
from zsheet.network.elements import Element, Kind, Part
from zsheet.network.model import Network
from zsheet.network.specification import (
    Specification,
    condition_count,
    exact_score,
    sample_conditions,
)
from zsheet.parts.catalogue import Catalogue

_SMALL_STEP = 1e-5


@dataclass(frozen=True)
class Trial(PerRow):
    """A network of generic parts at their ideal values, and the catalogues to replace them from."""

    rows: Rows
    network: Network
    bench: Bench
    specification: Specification
    # Each element's variable, or None for one that stays as it is.
    variables: list[int | None] = field(default_factory=list)
    # One for each variable.
    catalogues: list[Catalogue] = field(default_factory=list)
    # How far a match's values may be from the ideal. Further off, it may match with another Q.
    most_steps: int = 3

    def __len__(self) -> int:
        return len(self.bench)

    @property
    def _first_elements(self) -> list[Element]:
        """The first element of each variable."""
        count = len(self.catalogues)
        return [self.network.elements[self.variables.index(each)] for each in range(count)]

    @property
    def kinds(self) -> list[Kind]:
        """Each variable's kind of part."""
        return [element.kind for element in self._first_elements]

    @property
    def ideal(self) -> Floats:
        """The ideal values. Axes: variable, row."""
        return np.array([element.value for element in self._first_elements])

    @property
    def conditions(self) -> int:
        """How many positions, or points of the band, a quick score tries."""
        return condition_count(self.network, self.bench)

    def held_to(self, **limits: Any) -> Self:
        """Return the same trial with some limits of its specification changed."""
        return replace(self, specification=replace(self.specification, **limits))

    def values_of(self, indices: Ints) -> Floats:
        """Return the nominal values of combinations."""
        pairs = zip(self.catalogues, indices, strict=True)
        values = [catalogue.values.take(index) for catalogue, index in pairs]
        return np.reshape(values, indices.shape)

    def with_parts(self, indices: Sequence[Ints] | Ints) -> Network:
        """Return the network built from combinations."""
        elements = []
        for element, variable in zip(self.network.elements, self.variables, strict=True):
            if variable is not None and isinstance(element, Part):
                element = self.catalogues[variable].part(element, indices[variable])
            elements.append(element)
        return self.network.with_elements(elements)

    def with_values(self, network: Network, values: Floats) -> Network:
        """Return one of the trial's networks with its variables at values of no catalogue."""
        return network.with_elements(
            element if variable is None else replace(element, value=values[variable])
            for element, variable in zip(network.elements, self.variables, strict=True)
        )

    def quick_score(self, network: Network) -> Floats:
        """Return the score of combinations, from some positions or some points of the band."""
        tried = sample_conditions(network, self.bench, self.specification, self.conditions)
        scores = tried.specification.score(response_of(tried.chain, self.bench, tried.detune))
        scores = scores.max(axis=0) if self.conditions > 1 else scores
        scores = self.specification.with_input_score(scores, network, self.bench)
        return self._if_known(network, scores)

    def exact_score(self, network: Network) -> Floats:
        """Return the score of one combination for each row, as it will be reported."""
        return self._if_known(network, exact_score(network, self.bench, self.specification))

    def _if_known(self, network: Network, scores: Floats) -> Floats:
        """Return the scores, made infinite where a part's model does not hold."""
        is_known = network.is_known(*self.bench.edges_hz)
        if is_known is True and not self.specification.prefers_low_loss:
            return scores
        return np.where(is_known & ~np.isnan(scores), scores, np.inf)

    def linearised(self, network: Network, values: Floats) -> tuple[Floats, Floats]:
        """Return the errors at `values`, and their slopes against the logarithm of each value.

        The errors' axes are row and error; the slopes have the variable as a third.
        """
        # Combination 0 is `values`, and each of the others has one variable nudged.
        nudges = np.exp(_SMALL_STEP * np.eye(len(values), len(values) + 1, 1))
        combinations = values[:, np.newaxis] * nudges[..., np.newaxis]
        errors = self._errors(self.with_values(network, combinations)).transpose(2, 0, 1)
        return errors[..., 0], (errors[..., 1:] - errors[..., :1]) / _SMALL_STEP

    def _errors(self, network: Network) -> Floats:
        """Return the signed errors that make the score. Axes: error, combination, row."""
        bench = self.bench
        chain, detune, limits = sample_conditions(
            network, bench, self.specification, self.conditions
        )
        zg, zl = bench.terminations(detune)
        reflections = [chain.reflection(zg, zl, bench.image)]
        if bench.both_ports:
            reflections.append(chain.reversed().reflection(zl, zg, bench.image))
        errors: list[Numbers] = []
        for reflection in reflections:
            scaled = reflection * 10 ** (limits.return_loss_db / 20)
            errors += [scaled.real, scaled.imag] if np.iscomplexobj(scaled) else [scaled]
        if not np.isnan(limits.loss_db).all():
            loss_db = 10 * np.log10(power_ratio_of(chain, bench, zg, zl))
            errors.append((loss_db - limits.middle_db) / limits.half_width_db)
        stacked: Floats = np.reshape(errors, (-1, len(self.catalogues) + 1, len(self)))
        return np.nan_to_num(stacked, posinf=1e9, neginf=-1e9)

"""How a network's elements are connected. Each is known here only by its index."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from zsheet.core.arrays import Numbers


class Joined(NamedTuple):
    """Branches in series or in parallel."""

    parallel: bool
    branches: tuple[Branch, ...]


# What lies between two nodes: an element's index, or several branches joined.
Branch = int | Joined


class Form(Enum):
    """The shapes of a stage, each with the order of its arms."""

    SERIES = auto()  # one arm, or one in each wire of a balanced network
    SHUNT = auto()
    LINE = auto()
    BRIDGED_T = auto()  # arm, bridge, shunt, arm
    LATTICE = auto()  # through, its return, cross from `in`, cross from `in_n`
    TRANSFORMER = auto()  # an ideal one, with no arms


class Stage(NamedTuple):
    """One two-port of a cascade."""

    form: Form
    arms: tuple[Branch, ...]
    # Whether the stage is in circuit, for each position of a switch; None for always.
    closed: tuple[bool, ...] | None = None
    # A transformer's turns at the load, over those at the generator.
    turns_ratio: float = 1.0


def leaves(branch: Branch) -> Iterator[int]:
    """Yield the index of each element in a branch."""
    if isinstance(branch, Joined):
        for inner in branch.branches:
            yield from leaves(inner)
    else:
        yield branch


def rewire_branches(branches: Sequence[Branch], moves: Mapping[int, Branch]) -> tuple[Branch, ...]:
    """Return the branches with each element replaced by its entry in `moves`, or else dropped."""
    rewired: list[Branch] = []
    for branch in branches:
        if isinstance(branch, Joined):
            inner = rewire_branches(branch.branches, moves)
            rewired += [Joined(branch.parallel, inner)] if len(inner) > 1 else inner
        elif branch in moves:
            rewired.append(moves[branch])
    return tuple(rewired)


def rewire(stages: Sequence[Stage], moves: Mapping[int, Branch]) -> tuple[Stage, ...]:
    """Return the stages with their arms rewired, without any that has lost them all."""
    rewired = (stage._replace(arms=rewire_branches(stage.arms, moves)) for stage in stages)
    return tuple(stage for stage in rewired if stage.arms or stage.form is Form.TRANSFORMER)


def branch_immittance(
    branch: Branch, of_element: Callable[[int], tuple[Numbers, bool]], admittance: bool
) -> Numbers:
    """Return a branch's impedance in ohms, or its admittance in siemens.

    `of_element` gives either figure of an element, and whether that is its admittance.
    """
    value: Any
    if isinstance(branch, Joined):
        is_admittance = branch.parallel
        value = sum(branch_immittance(each, of_element, is_admittance) for each in branch.branches)
    else:
        value, is_admittance = of_element(branch)
    return np.asarray(value if is_admittance == admittance else 1 / value)

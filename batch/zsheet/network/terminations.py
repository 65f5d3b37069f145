"""A generator or load that is typed as a small circuit, such as `1000R || 2pF`."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import polynomial

from zsheet.core.arrays import Complexes, Floats, Mask, PerRow, Texts
from zsheet.network.elements import Kind
from zsheet.network.topology import Branch, Joined

MOST_PARTS = 8
# A numerator and a denominator in s = jω, each with its lowest power first.
_Ratio = tuple[Floats, Floats]


@dataclass(frozen=True)
class EndCircuit(PerRow):
    """Each row's impedance as a ratio of polynomials in s = jω. Axes: power of s, row."""

    numerator: Floats
    denominator: Floats
    # As it was typed.
    text: Texts
    # Where the impedance is the conjugate of that circuit's.
    is_conjugate: Mask

    def impedance_at(self, hertz: Floats) -> Complexes:
        """Return the impedance in ohms."""
        s = 2j * np.pi * hertz * np.where(self.is_conjugate, -1, 1)
        above, below = (
            polynomial.polyval(s, each, tensor=False) for each in (self.numerator, self.denominator)
        )
        return np.asarray(above / below)


def polynomials(kinds: Sequence[Kind], values: Sequence[float], wiring: Branch) -> Floats:
    """Return the coefficients of a circuit's impedance. Axes: numerator or denominator, power.

    >>> polynomials([Kind.R, Kind.C], [2.0, 3.0], Joined(True, (0, 1)))[:, :2].tolist()
    [[2.0, 0.0], [1.0, 6.0]]
    """

    def ratio(branch: Branch) -> _Ratio:
        if not isinstance(branch, Joined):
            value = np.array([values[branch]] if kinds[branch] is Kind.R else [0, values[branch]])
            return (np.ones(1), value) if kinds[branch] is Kind.C else (value, np.ones(1))
        # Branches in parallel add as admittances, which are the same ratios upside down.
        inner = [ratio(each) for each in branch.branches]
        if branch.parallel:
            inner = [(below, above) for above, below in inner]
        above, below = inner[0]
        for other_above, other_below in inner[1:]:
            cross = np.convolve(above, other_below), np.convolve(other_above, below)
            above = np.asarray(polynomial.polyadd(*cross), dtype=float)
            below = np.convolve(below, other_below)
        return (below, above) if branch.parallel else (above, below)

    return np.array([np.pad(each, (0, MOST_PARTS + 1 - len(each))) for each in ratio(wiring)])

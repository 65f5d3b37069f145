"""The user's stock list: the parts that are already at hand."""

from dataclasses import dataclass

import numpy as np

from zsheet.core.arrays import Floats, Ints, Texts, groups
from zsheet.core.ranking import in_order


@dataclass(frozen=True)
class Stock:
    """The list, with an entry in each array for each line. What it does not say is NaN or ""."""

    kind: Texts
    # In ohms, henries or farads.
    value: Floats
    quantity: Floats
    tolerance_pct: Floats
    package: Texts
    maker: Texts
    mpn: Texts
    unit_price: Floats
    # A resistor's watts, an inductor's amperes or a capacitor's volts.
    rating: Floats

    def suitable(self, kind: str, package: str, tolerance_pct: float, rating: float) -> Ints:
        """Return the indices of the lines of a kind that are not known to be unsuitable.

        A line is unsuitable if it has another package, a wider tolerance or a lower rating.
        """
        package_fits = (self.package == package) | (self.package == "") | (package == "")
        # A comparison with NaN is false, so a figure that is not known rules nothing out.
        is_too_loose = self.tolerance_pct > tolerance_pct
        is_too_weak = self.rating < rating
        return np.flatnonzero((self.kind == kind) & package_fits & ~is_too_loose & ~is_too_weak)

    def offer(self, kind: str, package: str, tolerance_pct: float, rating: float) -> Ints:
        """Return the index of one line for each value at hand, in rising order of value.

        Of several lines, one that has the rating is preferred, and then the one with most parts.
        """
        lines = self._at_hand(kind, package, tolerance_pct)
        most_first = -np.nan_to_num(self.quantity[lines])
        is_too_weak = self.rating[lines] < rating
        ranked = lines[in_order([self.value[lines], is_too_weak, most_first])]
        _, first_of_each_value = np.unique(self.value[ranked], return_index=True)
        return np.asarray(ranked[first_of_each_value])

    def least_rating(self, kind: str, needed: Floats) -> Floats:
        """Return the lowest listed rating of a kind that is as high as each needed; 0 for none."""
        levels = np.unique(self.rating[(self.kind == kind) & (self.rating > 0)])
        return np.asarray(np.append(levels, 0)[np.searchsorted(levels, needed)])

    def strongest(
        self, kind: Texts, package: Texts, tolerance_pct: Floats, value: Floats
    ) -> Floats:
        """Return the highest rating at hand for each of some parts.

        It is infinite where the part is not listed, or one of its lines has no rating.
        """
        ratings = np.full(len(value), np.inf)
        for alike in groups(kind, package, tolerance_pct):
            first = alike[0]
            lines = self._at_hand(kind[first], package[first], tolerance_pct[first])
            if not len(lines):
                continue
            # By value and then by rating, with NaN last: the last line of a value is its strongest.
            ranked = lines[in_order([self.value[lines], self.rating[lines]])]
            last = ranked[np.searchsorted(self.value[ranked], value[alike], side="right") - 1]
            is_listed = self.value[last] == value[alike]
            ratings[alike] = np.where(is_listed, self.rating[last], np.inf)
        return np.where(np.isnan(ratings), np.inf, ratings)

    def _at_hand(self, kind: str, package: str, tolerance_pct: float) -> Ints:
        """Return the indices of the suitable lines, of any rating, that have not run out."""
        lines = self.suitable(kind, package, tolerance_pct, rating=0)
        return np.asarray(lines[self.quantity[lines] != 0])

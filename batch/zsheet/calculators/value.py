"""The `value` sheet: the nearest part and the best pair for each value, and which is ordered."""

from dataclasses import replace

import numpy as np

from zsheet.calculators.value_order import Purchase, order
from zsheet.cells.policy import check_stock, policy_of
from zsheet.core.arrays import Mask, Texts, groups_of, map_distinct
from zsheet.core.rows import Rows
from zsheet.core.wording import first_that_applies
from zsheet.messages import calculators as messages
from zsheet.messages.message import Option
from zsheet.network.elements import Kind, Part
from zsheet.parts.catalogue import EXACT, STOCK, Catalogue
from zsheet.parts.pairs import best_pair
from zsheet.parts.policy import OwnParts, PartPolicy
from zsheet_schemas import value as columns

COLUMN_OF_KIND = {
    Kind.R: columns.RESISTANCE,
    Kind.L: columns.INDUCTANCE,
    Kind.C: columns.CAPACITANCE,
}
_SERIES_OF_RESISTORS_ONLY = ("E48", "E96", "E192", "E24+E96")
_FINEST_SERIES = "E192"


def solve_values(rows: Rows, own: OwnParts) -> None:
    """Give each row its results, and its lines of `Parts`."""
    for kind, column in COLUMN_OF_KIND.items():
        of_kind = rows.where(rows.has(column))
        policy = policy_of(of_kind, own)
        series = _series(of_kind, policy, kind)
        check_stock(of_kind, policy, kind, series, columns.SERIES)
        # The lowest rating in stock that carries each resistor.
        rating = np.zeros(len(of_kind))
        if own.stock is not None and kind is Kind.R:
            needed_w = np.nan_to_num(policy.power_w) / policy.usable_fraction
            rating = own.stock.least_rating(kind, needed_w)
        for index in groups_of(len(of_kind), series, rating, *policy.stock_keys):
            first = index[0]
            _solve_alike(
                of_kind.where(index), policy.where(index), kind, series[first], rating[first]
            )


def _series(rows: Rows, policy: PartPolicy, kind: Kind) -> Texts:
    """Return each row's series. For an L or a C, `lc series` comes after a cell of `series`."""
    usual = policy.series_of(kind)
    is_overruled = (kind is not Kind.R) & rows.has(columns.LC_SERIES) & ~rows.typed(columns.SERIES)
    return np.where(is_overruled, usual, rows.get(columns.SERIES, usual))


def _solve_alike(rows: Rows, policy: PartPolicy, kind: Kind, series: str, rating: float) -> None:
    """Solve rows that choose from one catalogue."""
    wanted = policy.generic_part(Part(kind, rows[COLUMN_OF_KIND[kind]]))
    if series == EXACT:
        exact = Purchase.single(rows, wanted.value, wanted)
        _write_nearest(exact)
        order(exact, policy)
        return
    catalogue = policy.catalogue(kind, series, rating)
    if catalogue is None:
        return
    is_rare = kind is not Kind.R and series in _SERIES_OF_RESISTORS_ONLY
    rows.report(is_rare, None, messages.RARE_SERIES(series=series))
    # A part that is stocked only in too low a rating is still the nearest, and its row is warned.
    catalogue = catalogue.with_weaker or catalogue
    part = catalogue.part(wanted, catalogue.nearest(wanted.value))
    nearest = Purchase.single(rows, wanted.value, part)
    pair = _best_pair(rows, wanted, catalogue)
    _write_nearest(nearest)
    rows.set(columns.PAIR, pair.text(with_ohm_sign=False))
    rows.set(columns.PAIR_VALUE, map_distinct(_without_noise, pair.value, float))
    rows.set(columns.PAIR_ERROR, pair.error_pct)

    takes_pair = _choose(nearest, pair, series)
    order(nearest.where(~takes_pair), policy.where(~takes_pair))
    order(pair.where(takes_pair), policy.where(takes_pair))


def _best_pair(rows: Rows, wanted: Part, catalogue: Catalogue) -> Purchase:
    pair = best_pair(catalogue, wanted.value, wanted.kind)
    first = catalogue.part(replace(wanted, suffix="a"), pair.first)
    second = catalogue.part(replace(wanted, suffix="b"), pair.second)
    # Capacitors add in parallel; resistors and inductors add in series.
    in_parallel = pair.adds == (wanted.kind is Kind.C)
    return Purchase(rows, wanted.value, (first, second), pair.value, in_parallel)


def _without_noise(value: float) -> float:
    """Return 0.47 for the 0.47000000000000003 of 0.27 + 0.2."""
    return float(f"{value:.15g}")


def _write_nearest(nearest: Purchase) -> None:
    nearest.rows.set(columns.NEAREST, nearest.value)
    nearest.rows.set(columns.NEAREST_ERROR, nearest.error_pct)


def _choose(nearest: Purchase, pair: Purchase, series: str) -> Mask:
    """Return where the pair is ordered, and warn the rows whose order is beyond `max error`."""
    rows = nearest.rows
    allows_pair = rows[columns.PAIRS] == 1
    # The nearest of a series is what a row asks for, but that of a drawer may be far off.
    tolerance_pct = np.asarray(nearest.parts[0].tolerance_pct)
    usual_pct = np.where(allows_pair | (series == STOCK), tolerance_pct, np.inf)
    limit_pct = rows.get(columns.MAX_ERROR, usual_pct)
    nearest_pct = np.abs(nearest.error_pct)
    pair_pct = np.abs(pair.error_pct)
    misses = nearest_pct > limit_pct
    takes_pair = misses & allows_pair & (pair_pct < nearest_pct)

    error = np.where(takes_pair, pair_pct, nearest_pct)
    limit = first_that_applies(
        (rows.has(columns.MAX_ERROR), messages.LIMIT_IS(percent=limit_pct)),
        (True, messages.TOLERANCE_IS(percent=limit_pct)),
    )
    pair_holds = pair_pct <= limit_pct
    message = messages.NEEDS_PAIR(error=error, limit=limit, option=Option("pairs", True))
    rows.report(misses & pair_holds & ~allows_pair, columns.MAX_ERROR, message)
    what = first_that_applies((takes_pair, messages.BEST_PAIR), (True, messages.NEAREST_VALUE))
    remedy = first_that_applies(
        (series == STOCK, messages.OR_E_SERIES),
        (series != _FINEST_SERIES, messages.OR_FINER_SERIES),
    )
    message = messages.NO_PAIR_HOLDS(what=what, error=error, limit=limit, remedy=remedy)
    rows.report(misses & ~pair_holds, columns.MAX_ERROR, message)
    return np.asarray(takes_pair)

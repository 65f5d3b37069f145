"""The `value` sheet: the nearest part and the best pair for each value, and which is ordered."""

from dataclasses import replace

import numpy as np

from zsheet.calculators.value_order import Purchase, order
from zsheet.core.arrays import Floats, Mask, Texts, groups_of, map_distinct
from zsheet.core.rows import Rows
from zsheet.core.wording import first_that_applies
from zsheet.messages import calculators as messages
from zsheet.messages.message import Option
from zsheet.network.elements import Kind, Part
from zsheet.parts.best_pair import best_pair
from zsheet.parts.catalogue import EXACT, STOCK, Catalogue, find_catalogue, generic_part, series_of
from zsheet.parts.ratings import usable_fraction
from zsheet.parts.stock import Stock
from zsheet_schemas import design
from zsheet_schemas import value as columns

COLUMN_OF_KIND = {
    Kind.R: columns.RESISTANCE,
    Kind.L: columns.INDUCTANCE,
    Kind.C: columns.CAPACITANCE,
}
_SERIES_OF_RESISTORS_ONLY = ("E48", "E96", "E192", "E24+E96")
_FINEST_SERIES = "E192"


def solve_values(rows: Rows, stock: Stock | None) -> None:
    """Give each row its results, and its lines of `Parts`."""
    for kind, column in COLUMN_OF_KIND.items():
        of_kind = rows.where(rows.has(column))
        series = _series(of_kind, kind, stock)
        rating = _least_rating(of_kind, kind, stock)
        keys = [series, rating]
        if stock is not None:
            keys += [of_kind[design.PACKAGE], of_kind.get(design.TOLERANCE, 0)]
        for index in groups_of(len(of_kind), *keys):
            _solve_alike(of_kind.where(index), kind, series[index[0]], rating[index[0]], stock)


def _series(rows: Rows, kind: Kind, stock: Stock | None) -> Texts:
    """Return each row's series. For an L or a C, `lc series` comes after a cell of `series`."""
    usual = series_of(rows, kind, stock)
    is_overruled = (kind is not Kind.R) & rows.has(columns.LC_SERIES) & ~rows.typed(columns.SERIES)
    return np.where(is_overruled, usual, rows.get(columns.SERIES, usual))


def _least_rating(rows: Rows, kind: Kind, stock: Stock | None) -> Floats:
    """Return the lowest rating in stock that carries each resistor; 0 for none."""
    if stock is None or kind is not Kind.R:
        return np.zeros(len(rows))
    return stock.least_rating(kind, rows.get(columns.POWER, 0) / usable_fraction(rows))


def _solve_alike(rows: Rows, kind: Kind, series: str, rating: float, stock: Stock | None) -> None:
    """Solve rows that choose from one catalogue."""
    wanted = generic_part(rows, Part(kind, rows[COLUMN_OF_KIND[kind]]))
    if series == EXACT:
        exact = Purchase.single(rows, wanted.value, wanted)
        _write_nearest(exact)
        order(exact, stock)
        return
    catalogue = find_catalogue(rows, kind, series, stock, rating, columns.SERIES)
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
    order(nearest.where(~takes_pair), stock)
    order(pair.where(takes_pair), stock)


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

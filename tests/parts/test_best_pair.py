"""The best pair, against every pair that there is."""

import numpy as np
import pytest

from support import log_uniform
from zsheet.network.elements import Kind
from zsheet.parts.catalogue import STOCK, Catalogue
from zsheet.parts.eseries import preferred_values
from zsheet.parts.pairs import best_pair


def least_errors(values, wanted):
    one, other = np.meshgrid(values, values)
    every = np.unique([one + other, 1 / (1 / one + 1 / other)])
    return [np.abs(every / each - 1).min() for each in wanted]


def check_against_every_pair(catalogue, allowed, wanted, kind):
    pair = best_pair(catalogue, wanted, kind)
    one, other = catalogue.values[pair.first], catalogue.values[pair.second]
    assert np.isin([one, other], allowed).all()
    made = np.where(pair.adds, one + other, 1 / (1 / one + 1 / other))
    np.testing.assert_allclose(pair.value, made, rtol=1e-14)
    np.testing.assert_allclose(abs(made / wanted - 1), least_errors(allowed, wanted), atol=2e-12)


@pytest.mark.parametrize(
    ("series", "kind", "least", "most"),
    [
        ("E3", Kind.R, 1, 1e7),
        ("E12", Kind.C, 1e-12, 1e-5),
        ("E24", Kind.L, 1e-9, 1e-3),
        ("E96", Kind.R, 1, 1e7),
        ("E24+E96", Kind.R, 1, 1e7),
    ],
)
def test_no_pair_of_a_series_is_nearer(series, kind, least, most):
    values = preferred_values(series)
    sold = values[(values >= least) & (values <= most)]
    random = np.random.default_rng(5)
    wanted = [*log_uniform(random, least / 2, most * 2, 100), *random.choice(sold, 20), least, most]
    check_against_every_pair(Catalogue(series, values), sold, np.array(wanted), kind)


@pytest.mark.parametrize("size", [1, 2, 5, 40, 200])
def test_no_pair_of_a_stock_is_nearer(size):
    random = np.random.default_rng(size)
    values = np.sort(log_uniform(random, 0.1, 1e5, size))
    wanted = np.concatenate([log_uniform(random, 1e-3, 1e7, 200), values, 2 * values, values / 2])
    check_against_every_pair(Catalogue(STOCK, values), values, wanted, Kind.R)


@pytest.mark.parametrize(
    ("series", "wanted", "expected"),
    [
        # 226 + 15 and 182 + 59 are exact too.
        ("E96", 241, [221, 20]),
        # So are 100 ∥ 100 and 47 + 3.
        ("E24", 50, [30, 20]),
        ("E24+E96", 164e3, [82e3, 82e3]),
        # No two resistors of 1 Ω or more make this.
        ("E12", 0.2, [0.1, 0.1]),
    ],
)
def test_of_equally_near_pairs_it_takes_common_and_like_values(series, wanted, expected):
    values = preferred_values(series)
    pair = best_pair(Catalogue(series, values), np.array([wanted], dtype=float), Kind.R)
    assert [values[pair.first[0]], values[pair.second[0]]] == expected

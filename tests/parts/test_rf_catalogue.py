"""The catalogue's numbers against those of real orders, and its models against makers' files."""

import numpy as np
import pytest
import skrf
from pytest import approx

from real_study import coilcraft_files
from zsheet.core.arrays import take
from zsheet.network.elements import Kind, PartModel
from zsheet.parts.rf_catalogue import family_lines, find_rf_part, rf_families, rf_parts

# As seen in datasheets and in the BOMs of public boards.
ORDERED = [
    ("0402HP-10NXGRW", 10e-9, "2 %"),
    ("0402HPH-56NXJRW", 56e-9, "5 %"),
    ("0402DC-22NXGRW", 22e-9, "2 %"),
    ("0603CT-56NXGRW", 56e-9, "2 %"),
    ("0603CS-10NXJRW", 10e-9, "5 %"),
    ("0805CS-471XGRC", 470e-9, "2 %"),
    ("0805HP-151XGRC", 150e-9, "2 %"),
    ("1008CS-102XJRC", 1e-6, "5 %"),
    ("1812CS-472XJRC", 4.7e-6, "5 %"),
    ("1812LS-333XJRC", 33e-6, "5 %"),
    ("LQP15MN3N9B02D", 3.9e-9, "0.1 nH"),
    ("VJ0603D5R6CXPAJ", 5.6e-12, "0.25 pF"),
    ("VJ0603D820JXCAJ", 82e-12, "5 %"),
    ("GCM1885C2A150JA16D", 15e-12, "5 %"),
    ("GCM21B5C2E682JX0AL", 6.8e-9, "5 %"),
]


def impedance(kind, line, hertz):
    listing = rf_parts(kind).listing
    with np.errstate(all="ignore"):
        own = take(listing.models, np.array([line])).immittance(kind, listing.value[line], hertz)
    return own if kind is Kind.L else 1 / own


@pytest.mark.parametrize(("mpn", "value", "tolerance"), ORDERED)
def test_numbers_are_complete_as_ordered(mpn, value, tolerance):
    kind = Kind.C if mpn.startswith(("VJ", "GCM")) else Kind.L
    parts = rf_parts(kind)
    line = find_rf_part(kind, mpn)
    assert (parts.listing.value[line], parts.tolerance_text[line]) == (value, tolerance)


@pytest.mark.parametrize("kind", [Kind.L, Kind.C])
def test_every_part_has_its_own_number_a_rating_and_a_circuit_that_is_its_model(kind):
    listing = rf_parts(kind).listing
    assert len(set(listing.mpn)) == len(listing.mpn)
    assert (listing.rated_a > 0).all() and (kind is Kind.L or (listing.rated_v > 0).all())
    models = listing.models
    hertz = models.highest_hz * np.array([[0.01], [1]])
    with np.errstate(all="ignore"):
        components, _ = models.equivalent_circuit(kind, listing.value, hertz)
        is_whole = np.all(
            [np.broadcast_to(each, hertz.shape) > 0 for _, each in components], axis=0
        )
        from_circuit = PartModel.immittance(models, kind, listing.value, hertz)
    own = models.immittance(kind, listing.value, hertz)
    assert is_whole.any() and own[is_whole] == approx(from_circuit[is_whole], rel=1e-9)
    assert (own.real > 0).all() and (own.imag[0] > 0).all()


def test_typical_inductors_claim_no_more_q_than_chips_have():
    parts = rf_parts(Kind.L)
    typical = [name for name, each in rf_families().items() if not each.has_full_model]
    listing = parts.listing
    q = listing.models.quality(Kind.L, listing.value, listing.models.highest_hz / 2)
    assert q[np.isin(parts.family, typical)].min() > 5 and q.max() < 200


def test_the_0402cs_models_are_coilcrafts_files(shared):
    listing = rf_parts(Kind.L).listing
    lines = family_lines("0402CS")
    assert listing.value[lines] == approx(sorted(coilcraft_files()), abs=0, rel=1e-9)
    for line, (_, network) in zip(lines, sorted(coilcraft_files().items()), strict=True):
        known = network.f <= listing.models.highest_hz[line]
        ours = impedance(Kind.L, line, network.f[known])
        assert ours == approx(network.a[known, 0, 1], rel=2e-3)
        assert ours.real == approx(network.a[known, 0, 1].real, rel=0.01)


@pytest.mark.parametrize(
    ("name", "mpn", "error"),
    [
        ("0603CT_10N.s2p", "0603CT-10NXJRW", 0.002),
        ("LQP15MN10NG02_series.s2p", "LQP15MN10NG02D", 0.04),
        ("LQP15MN1N0B02_series.s2p", "LQP15MN1N0B02D", 0.02),
    ],
)
def test_other_fitted_models_are_within_their_stated_error(name, mpn, error, shared):
    network = skrf.Network(shared / "real" / "s2p" / "mixed" / name)
    line = find_rf_part(Kind.L, mpn)
    known = network.f <= rf_parts(Kind.L).listing.models.highest_hz[line]
    assert impedance(Kind.L, line, network.f[known]) == approx(network.a[known, 0, 1], rel=error)

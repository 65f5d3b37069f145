"""The catalogue of RF inductors and C0G capacitors. `data/README.md` gives its sources."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, Texts
from zsheet.core.formatting import with_unit
from zsheet.core.ranking import in_order
from zsheet.network.elements import UNITS, Kind
from zsheet.network.parasitics import RealCapacitor, RealInductor
from zsheet.parts.data import read_data_file
from zsheet.parts.listing import Listing
from zsheet_schemas.column import Label

CATALOGUE = "catalogue"
# By a row's package, the families that it draws on. Each adds the values beyond those before it.
_FAMILIES_BY_PACKAGE = {
    Kind.L: {
        "": ("0603CT", "0603HP", "0805HP", "1008CS", "1812CS", "1812LS"),
        "0201": ("0402CS", "0402HP"),
        "0402": ("0402CS", "0402HP"),
        "0603": ("0603CT", "0603HP", "0603CS"),
        "0805": ("0805HP", "0805CS"),
        "1206": ("1008CS", "0805HP", "1008LS"),
        "1210": ("1008CS", "0805HP", "1008LS"),
        "2010": ("1812CS", "1812LS", "1008CS", "0805HP"),
        "2512": ("1812CS", "1812LS", "1008CS", "0805HP"),
    },
    Kind.C: {
        "": ("VJ0603D", "GCM188", "VJ0805D", "VJ1111D", "GCM21", "GCM31"),
        "0201": ("GRM033",),
        "0402": ("VJ0402D", "GCM155"),
        "0603": ("VJ0603D", "GCM188"),
        "0805": ("VJ0805D", "GCM21"),
        "1206": ("GCM31", "VJ1111D"),
        "1210": ("VJ1111D", "GCM31"),
        "2010": ("VJ1111D", "GCM31"),
        "2512": ("VJ1111D", "GCM31"),
    },
}


class RfFamily(NamedTuple):
    """One maker's parts of one size."""

    name: str
    kind: Kind
    maker: str
    package: str
    # Whether its model is the maker's, and not an estimate.
    has_full_model: bool
    note: Label


class RfParts(NamedTuple):
    """The parts of one kind, with a line for each tolerance that each is sold in."""

    listing: Listing
    family: Texts
    # As it is sold: `5 %` or `0.1 pF`.
    tolerance_text: Texts
    is_usual_tolerance: Mask


@cache
def rf_families() -> dict[str, RfFamily]:
    """Return every family by its name."""
    return {
        line["family"]: RfFamily(
            name=line["family"],
            kind=Kind(line["kind"]),
            maker=line["maker"],
            package=line["package"],
            has_full_model=line["model"] == "full",
            note=Label(line["note"], line["note_es"]),
        )
        for line in read_data_file("rf_families.csv")
    }


@cache
def _data_lines() -> list[dict[str, str]]:
    return read_data_file("rf_parts.csv")


@cache
def rf_parts(kind: Kind) -> RfParts:
    """Return the catalogue's inductors or capacitors."""
    families = rf_families()
    of_kind = [line for line in _data_lines() if families[line["family"]].kind is kind]
    # An offer is a letter and its meaning: `J:5%`, or in farads or henries `B:1e-13`.
    offers = [
        (line, number, *offer.split(":"))
        for line in of_kind
        for number, offer in enumerate(line["tolerances"].split())
    ]
    lines, offer_numbers, letters, meanings = zip(*offers, strict=True)

    def texts(items: Sequence[str]) -> Texts:
        return np.array(items, dtype=object)

    value = _numbers(lines, "nominal")
    size = np.array([float(each.removesuffix("%")) for each in meanings])
    is_relative = np.array([each.endswith("%") for each in meanings])
    numbered = zip(lines, letters, strict=True)
    listing = Listing(
        name=CATALOGUE,
        value=value,
        tolerance_pct=np.where(is_relative, size, (100 * size / value).round(2)),
        package=texts([families[line["family"]].package for line in lines]),
        maker=texts([families[line["family"]].maker for line in lines]),
        mpn=texts([line["number"].replace("?", letter) for line, letter in numbered]),
        rated_a=_numbers(lines, "rated_a", np.nan),
        rated_v=_numbers(lines, "rated_v", np.nan),
        models=_inductor_models(lines, value) if kind is Kind.L else _capacitor_models(lines),
    )
    words = {each: _tolerance_text(kind, each) for each in set(meanings)}
    return RfParts(
        listing,
        family=texts([line["family"] for line in lines]),
        tolerance_text=texts([words[each] for each in meanings]),
        is_usual_tolerance=np.array(offer_numbers) == 0,
    )


def _numbers(lines: Sequence[dict[str, str]], column: str, blank: float = 0.0) -> Floats:
    return np.array([float(line[column] or blank) for line in lines])


def _inductor_models(lines: Sequence[dict[str, str]], nominal_h: Floats) -> RealInductor:
    return RealInductor(
        share=_numbers(lines, "l_h") / nominal_h,
        dc_ohm=_numbers(lines, "rdc_ohm"),
        skin_per_h=(_numbers(lines, "k_r") + 1j * _numbers(lines, "k_x")) / nominal_h,
        dissipation=np.zeros(len(lines)),
        core_siemens=1 / _numbers(lines, "rp_ohm", np.inf),
        winding_f=_numbers(lines, "cp_f"),
        winding_ohm=_numbers(lines, "rc_ohm"),
        highest_hz=_numbers(lines, "f_max_hz"),
    )


def _capacitor_models(lines: Sequence[dict[str, str]]) -> RealCapacitor:
    return RealCapacitor(
        esr_ohm=_numbers(lines, "esr_ohm"),
        esl_h=_numbers(lines, "esl_h"),
        dissipation=np.zeros(len(lines)),
        highest_hz=_numbers(lines, "f_max_hz"),
    )


def _tolerance_text(kind: Kind, meaning: str) -> str:
    if meaning.endswith("%"):
        return meaning.replace("%", " %")
    return with_unit(float(meaning), UNITS[kind])


def families_for(kind: Kind, package: str) -> tuple[str, ...]:
    """Return the families that a row of a package, or of none, draws on: the first is preferred.

    A size that no row can name, such as 1111, stands for its own families.
    """
    families = rf_families()
    own = tuple(
        name for name, each in families.items() if (each.kind, each.package) == (kind, package)
    )
    preferred = _FAMILIES_BY_PACKAGE[kind].get(package) or own or _FAMILIES_BY_PACKAGE[kind][""]
    return tuple(name for name in preferred if name in families)


@cache
def family_lines(name: str, tolerance_pct: float | None = None) -> Ints:
    """Return a family's line for each value, in rising order of value.

    It is that of the usual tolerance if that is tight enough, and else the loosest that is, or
    the tightest.
    """
    parts = rf_parts(rf_families()[name].kind)
    lines = np.flatnonzero(parts.family == name)
    sold_pct = parts.listing.tolerance_pct[lines]
    excess_pct = np.maximum(sold_pct - (np.inf if tolerance_pct is None else tolerance_pct), 0)
    value = parts.listing.value[lines]
    order = in_order([value, excess_pct, ~parts.is_usual_tolerance[lines], -sold_pct])
    _, first_of_each_value = np.unique(value[order], return_index=True)
    return np.asarray(lines[order][first_of_each_value])


def joined_lines(listing: Listing, lines_by_family: Sequence[Ints]) -> Ints:
    """Return the first family's lines, and each other's beyond the values of those before it."""
    joined = np.empty(0, np.intp)
    for lines in lines_by_family:
        if not len(joined):
            joined = lines
            continue
        values = listing.value[lines]
        below = lines[values < listing.value[joined].min()]
        above = lines[values > listing.value[joined].max()]
        joined = np.concatenate([below, joined, above])
    return joined


@cache
def range_of_size(kind: Kind, package: str) -> tuple[float, float]:
    """Return the least and the greatest value that the catalogue has in a size, or near it."""
    parts = rf_parts(kind)
    is_near = np.isin(parts.family, families_for(kind, package))
    values = parts.listing.value[is_near | (parts.listing.package == package)]
    return float(values.min()), float(values.max())


@cache
def _line_by_number(kind: Kind) -> dict[str, int]:
    return {mpn: line for line, mpn in enumerate(rf_parts(kind).listing.mpn)}


def find_rf_part(kind: Kind, mpn: str) -> int | None:
    """Return the line of a complete part number; None if the catalogue does not have it."""
    return _line_by_number(kind).get(mpn.upper())

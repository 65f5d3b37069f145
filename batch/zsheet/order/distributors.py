"""The BOM's resistors, inductors and capacitors in a distributor's or a CAD program's format."""

from typing import Any

import pandas as pd

from zsheet.network.elements import NOUNS, Kind
from zsheet.order.totals import Totals
from zsheet_schemas import tables
from zsheet_schemas.orders import MAX_DESIGNATOR_CHARACTERS, ORDER_FORMATS

# The metric code of each chip size, by its code in inches.
_METRIC_PACKAGES = {
    "0201": "0603",
    "0402": "1005",
    "0603": "1608",
    "0805": "2012",
    "1206": "3216",
    "1210": "3225",
    "2010": "5025",
    "2512": "6332",
}
# KiCad's library has each of those sizes for R, L and C, but for these capacitors.
_SIZES_WITH_NO_CAPACITOR = ("2010", "2512")
_MAX_REFERENCE_CHARACTERS = 40
# Upload forms are not to be trusted with anything beyond ASCII.
_ASCII_SPELLINGS = {"Ω": "Ohm", "µ": "u", "±": "+/-"}
# In this order, they make `47 Ω` into `47R`, `4.7 kΩ` into `4.7k` and `1 µH` into `1uH`.
_VALUE_CODE_SPELLINGS = {" Ω": "R", "Ω": "", " ": "", "µ": "u"}


def has_designators(format_name: str | None) -> bool:
    """Return whether a format, if there is one, lists every part's designator."""
    if not format_name:
        return False
    return "designators" in ORDER_FORMATS[format_name].values()


def distributor_order(
    bom: pd.DataFrame, designators: Totals | None, format_name: str
) -> pd.DataFrame:
    """Return the BOM's parts in one of `ORDER_FORMATS`. Give `designators` if it lists them."""
    field_by_header = ORDER_FORMATS[format_name]
    fields = _order_fields(bom[bom[tables.KIND.name].isin(list(NOUNS))])
    if designators is not None:
        fields["designators"] = designators.used_by(",")
    lines = pd.DataFrame({field: fields[field] for field in field_by_header.values()})
    if format_name in MAX_DESIGNATOR_CHARACTERS:
        lines = _for_assembly(lines, MAX_DESIGNATOR_CHARACTERS[format_name])
    order = pd.DataFrame({header: lines[field] for header, field in field_by_header.items()})
    if "quantity" not in field_by_header.values():
        return order
    # What the stock covers is not bought again.
    return order[order["Quantity"] > 0].reset_index(drop=True)


def _for_assembly(lines: pd.DataFrame, max_characters: int) -> pd.DataFrame:
    """Return the lines with designators in upper case, and each repeated until they all fit.

    Such a format has no quantity: a part is counted by its designators.
    """
    # As many whole designators as fit: `R1_2,R3_2` of `R1_2,R3_2,R1_3` in 10 characters.
    fitting_run = rf"(.{{1,{max_characters}}})(?:,|$)"
    runs = lines["designators"].str.upper().str.findall(fitting_run)
    split = lines.assign(designators=runs).explode("designators", ignore_index=True)
    return split.astype({"designators": "str"})


def _order_fields(lines: pd.DataFrame) -> dict[str, Any]:
    """Return each field that a format may ask for, but the designators, for lines of the BOM."""
    package = lines[tables.PACKAGE.name].astype("str")
    mpn = lines[tables.MPN.name].astype("str")
    code = _respelled(lines[tables.LABEL.name].astype("str"), _VALUE_CODE_SPELLINGS)
    tolerance = lines[tables.TOLERANCE.name].map("{:g}%".format).astype("str")
    to_buy = lines[tables.ORDER_QUANTITY.name] - lines[tables.IN_STOCK.name].fillna(0)
    return {
        "quantity": to_buy.astype(int),
        "needed": lines[tables.QUANTITY.name].astype(int),
        "mpn": mpn,
        "maker": lines[tables.MAKER.name],
        "description": _respelled(lines[tables.DESCRIPTION.name].astype("str"), _ASCII_SPELLINGS),
        "reference": lines[tables.USED_BY.name].str.slice(0, _MAX_REFERENCE_CHARACTERS),
        "package": package,
        "code": code,
        "comment": (code + " " + tolerance + " " + mpn).str.strip(),
        "footprint": _kicad_footprints(lines[tables.KIND.name].astype("str"), package),
        "blank": "",
    }


def _respelled(texts: "pd.Series[str]", spellings: dict[str, str]) -> "pd.Series[str]":
    for old, new in spellings.items():
        texts = texts.str.replace(old, new)
    return texts


def _kicad_footprints(kind: "pd.Series[str]", package: "pd.Series[str]") -> "pd.Series[str]":
    """Return names such as `Resistor_SMD:R_0603_1608Metric`; blank where KiCad has none."""
    library = kind.map({each.value: noun.title() for each, noun in NOUNS.items()}).astype("str")
    metric = package.map(_METRIC_PACKAGES).astype("str")
    footprints = library + "_SMD:" + kind + "_" + package + "_" + metric + "Metric"
    is_missing = (kind == Kind.C) & package.isin(_SIZES_WITH_NO_CAPACITOR)
    return footprints.mask(is_missing).fillna("")

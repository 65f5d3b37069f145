"""The bill of materials: every row's parts, merged into a line for each thing to order."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from zsheet.core.arrays import Floats, Texts, groups
from zsheet.core.formatting import format_rows, round_up
from zsheet.core.wording import render
from zsheet.messages import running as messages
from zsheet.messages.message import Message, Voice
from zsheet.network.elements import NOUNS, UNITS, Kind
from zsheet.network.notation import TRANSFORMER
from zsheet.options import Options
from zsheet.order.totals import NUMBER_NEEDED, ROW_KEY, ROW_NAME, USABLE_FRACTION, Grouping, Totals
from zsheet.parts.chips import find_family
from zsheet.parts.rf_catalogue import find_rf_part, rf_families, rf_parts
from zsheet.parts.stock import Stock
from zsheet_schemas import tables
from zsheet_schemas.column import Label

# Private keys of a line. The first sorts resistors before inductors, and those before capacitors.
_KIND_INDEX = "_kind_index"
_KINDS = (*UNITS, TRANSFORMER)
_POWER_STEP = "_power_step"
_EXCEEDS_STOCK = "_exceeds_stock"

_RATINGS = [tables.POWER.name, tables.VOLTAGE.name, tables.CURRENT.name]
_BY_PART = Grouping(
    keys=[
        _KIND_INDEX,
        tables.KIND.name,
        tables.VALUE.name,
        tables.LABEL.name,
        tables.TOLERANCE.name,
        tables.PACKAGE.name,
        tables.MAKER.name,
        tables.MPN.name,
        tables.WINDING.name,
        _POWER_STEP,
        _EXCEEDS_STOCK,
    ],
    maxima=[*_RATINGS, tables.Q_NEEDED.name, tables.RESONANCE_NEEDED.name],
)
_BY_PART_NAMING_ALL = Grouping(_BY_PART.keys, max_users_named=np.inf)

# Above this, C0G ceramics are not made in small sizes.
_LARGEST_C0G_F = 1e-7
_POWER_STEPS_W = (0.25, 1, 2, 5, 10, 20, 50, 100, 250, 1000)
# Above this, a resistor with no package is described as a power resistor.
_POWER_RESISTOR_W = 1
# Below these values, parts are sold with one of these tolerances, in henries or farads.
_ABSOLUTE_TOLERANCES = {
    Kind.L: (6.5e-9, np.array([0.05e-9, 0.1e-9, 0.2e-9, 0.3e-9])),
    Kind.C: (9.9e-12, np.array([0.05e-12, 0.1e-12, 0.25e-12, 0.5e-12])),
}
# Above this, a capacitor must be chosen for its current too.
_MUCH_CURRENT_A = 1
# No chip capacitor is rated for much more.
_MOST_CHIP_A = 4
_RATING_DIGITS = 2
# Keeps floating-point error from adding a part when a quantity is rounded up.
_QUANTITY_DECIMALS = 6


def part_totals(
    parts: pd.DataFrame, stock: Stock | None, with_designators: bool
) -> tuple[Totals, Totals | None]:
    """Return the totals of the resistors, inductors and capacitors among lines of `Parts`.

    With `with_designators`, also return the same lines with every part's designator, such as
    `R1_7`, in place of the names of the rows.
    """
    needed = _parts_needed(parts, stock)
    totals = Totals.of(needed, _BY_PART)
    if not with_designators:
        return totals, None
    designators = needed[tables.REF.name].astype("str") + "_" + needed[ROW_KEY]
    designated = needed.assign(**{ROW_NAME: designators, ROW_KEY: designators})
    return totals, Totals.of(designated, _BY_PART_NAMING_ALL)


def _parts_needed(parts: pd.DataFrame, stock: Stock | None) -> pd.DataFrame:
    """Return the parts of the rows to be built, with the ratings that they need."""
    kind = parts[tables.KIND.name]
    kind_index = np.select([kind == each for each in _KINDS], list(range(len(_KINDS))), -1)
    # Power resistors of one value are the same part only at the same rating.
    is_power_resistor = (kind == Kind.R) & (parts[tables.PACKAGE.name] == "")
    watts_needed = parts[tables.POWER.name] / parts[USABLE_FRACTION]
    power_step = np.where(is_power_resistor, np.searchsorted(_POWER_STEPS_W, watts_needed), 0)
    keys: dict[str, Any] = {_KIND_INDEX: kind_index, _POWER_STEP: power_step, _EXCEEDS_STOCK: False}
    parts = parts.assign(**keys)

    row_columns = [NUMBER_NEEDED, USABLE_FRACTION, ROW_NAME, ROW_KEY]
    columns = [*_BY_PART.keys, *_BY_PART.maxima, tables.REF.name, *row_columns]
    is_needed = (kind_index >= 0) & (parts[NUMBER_NEEDED] > 0)
    parts = parts[columns][is_needed]
    parts = parts.assign(**{name: parts[name] / parts[USABLE_FRACTION] for name in _RATINGS})
    if stock is None:
        return parts

    # A row that needs a stronger part than any in stock must not keep the other rows from those.
    strongest = stock.strongest(
        kind=parts[tables.KIND.name].to_numpy(),
        package=parts[tables.PACKAGE.name].to_numpy(),
        tolerance_pct=parts[tables.TOLERANCE.name].to_numpy(),
        value=parts[tables.VALUE.name].to_numpy(),
    )
    return parts.assign(**{_EXCEEDS_STOCK: _ratings_needed(parts) > strongest})


def _ratings_needed(lines: pd.DataFrame) -> Floats:
    """Return the figure that each line is rated by: watts (R), amperes (L) or peak volts (C).

    A line's watts, volts and amperes are each derated, and each the greatest of several parts', so
    its watts are not its volts times its amperes, as they are in `parts.ratings.rating_needed`.
    """
    watts = lines[tables.POWER.name].to_numpy(dtype=float)
    amperes = lines[tables.CURRENT.name].to_numpy(dtype=float)
    kind = lines[tables.KIND.name].to_numpy()
    return np.select([kind == Kind.R, kind == Kind.L], [watts, amperes], _peak_volts(lines))


def _peak_volts(lines: pd.DataFrame) -> Floats:
    peak_volts: Floats = np.sqrt(2) * lines[tables.VOLTAGE.name].to_numpy(dtype=float)
    return peak_volts


def bill_of_materials(
    parts: Totals,
    cable_lines: pd.DataFrame | None,
    options: Options,
    stock: Stock | None,
    bom_notes: Sequence[Message],
) -> pd.DataFrame:
    """Return the `BOM` table: parts, then cables, with `bom_notes` in the first line's note."""
    voice = options.voice
    bom = parts.lines.rename(columns={NUMBER_NEEDED: tables.QUANTITY.name})
    with_spares = bom[tables.QUANTITY.name] * (100 + options.spares) / 100
    bom[tables.ORDER_QUANTITY.name] = np.ceil(with_spares.round(_QUANTITY_DECIMALS))
    bom[tables.USED_BY.name] = parts.used_by()
    tolerances, own_notes = _as_sold(bom, voice)
    bom[tables.DESCRIPTION.name] = _descriptions(bom, tolerances)
    bom[tables.NOTE.name] = _notes(bom, stock, own_notes, voice)
    if stock is not None:
        _add_stock_columns(bom, stock)
    if cable_lines is not None:
        bom = pd.concat([bom, cable_lines], ignore_index=True)
    if len(bom) and bom_notes:
        own_note = str(bom[tables.NOTE.name][0])
        bom.loc[0, tables.NOTE.name] = _join_notes(voice, *bom_notes, own_note)
    return bom.reindex(columns=[column.name for column in tables.BOM.columns])


def _as_sold(bom: pd.DataFrame, voice: Voice) -> tuple[Texts, Texts]:
    """Return each line's tolerance as such parts are sold, and a note on an L or C, or ""."""
    kinds = bom[tables.KIND.name].to_numpy()
    value = bom[tables.VALUE.name].to_numpy()
    tolerance_pct = bom[tables.TOLERANCE.name].to_numpy()
    mpn = bom[tables.MPN.name].to_numpy(dtype=object)
    texts = format_rows("{percent:g} %", len(bom), {"percent": tolerance_pct})
    notes = np.full(len(bom), "", dtype=object)
    for kind, (below, sold) in _ABSOLUTE_TOLERANCES.items():
        small = np.flatnonzero(
            (kinds == kind) & (value < below) & (mpn == "") & (tolerance_pct > 0)
        )
        allowed = value[small] * tolerance_pct[small] / 100 * (1 + 1e-9)
        loosest = sold[(np.searchsorted(sold, allowed) - 1).clip(0)]
        texts[small] = format_rows(f"{{size:{UNITS[kind]}}}", len(small), {"size": loosest})
        notes[small[loosest > allowed]] = render(messages.SOLD_LOOSER, voice)
        for index in np.flatnonzero((kinds == kind) & (mpn != "")):
            line = find_rf_part(kind, mpn[index])
            if line is not None:
                family = rf_families()[rf_parts(kind).family[line]]
                texts[index] = rf_parts(kind).tolerance_text[line]
                doubt = "" if family.has_full_model else messages.MODEL_ESTIMATED
                notes[index] = _join_notes(voice, messages.NUMBER_LISTED, doubt, family.note)
    return texts, notes


def _descriptions(bom: pd.DataFrame, tolerances: Texts) -> Texts:
    """Return the words to buy each line by, such as:

    `39 nH ±5 % RF inductor, 0603, Q 60 or more, self-resonance above 1.3 GHz, rated 0.2 A or more`
    """
    kind = bom[tables.KIND.name].to_numpy()
    package = bom[tables.PACKAGE.name].to_numpy()
    value = bom[tables.VALUE.name].to_numpy()
    winding = bom[tables.WINDING.name].to_numpy(dtype=object)
    q = -round_up(-bom[tables.Q_NEEDED.name].to_numpy(dtype=float))
    resonance_hz = round_up(bom[tables.RESONANCE_NEEDED.name].to_numpy(dtype=float), _RATING_DIGITS)
    watts = round_up(bom[tables.POWER.name].to_numpy(dtype=float), _RATING_DIGITS)
    volts = round_up(bom[tables.VOLTAGE.name].to_numpy(dtype=float), _RATING_DIGITS)
    amperes = round_up(bom[tables.CURRENT.name].to_numpy(dtype=float), _RATING_DIGITS)
    fields = {
        "label": bom[tables.LABEL.name].to_numpy(dtype=object),
        "tolerance": tolerances,
        "winding": winding,
        "package": package.astype(object),
        "q": q,
        "resonance": resonance_hz,
        "watts": watts,
        "volts": volts,
        "peak": round_up(_peak_volts(bom), _RATING_DIGITS),
        "amperes": amperes,
    }
    is_resistor = kind == Kind.R
    is_inductor = kind == Kind.L
    is_capacitor = kind == Kind.C
    is_for_power = (package == "") & (amperes > _MOST_CHIP_A)
    # Each phrase in turn, and the lines that get it.
    phrases = {
        "{label} ": kind != "",
        "±{tolerance} ": (winding == "") & (kind != TRANSFORMER),
        "ratio transformer, to suit the row's frequency and power": kind == TRANSFORMER,
        "RF ": is_inductor,
        "C0G/NP0 ": is_capacitor & (value <= _LARGEST_C0G_F) & ~is_for_power,
        "mica, porcelain or vacuum ": is_capacitor & (value <= _LARGEST_C0G_F) & is_for_power,
        "non-polarised ": is_capacitor & (value > _LARGEST_C0G_F),
        "non-inductive power ": is_resistor & (package == "") & (watts > _POWER_RESISTOR_W),
        **{noun: kind == each for each, noun in NOUNS.items()},
        ", {package}": package != "",
        ", Q {q:g} or more": q > 0,
        ", self-resonance above {resonance:2Hz}": ~is_resistor & (resonance_hz > 0),
        ", rated {watts:W} and {volts:V} or more": is_resistor & (watts > 0),
        ", rated {amperes:g} A or more": is_inductor & (amperes > 0),
        ", rated {peak:V} or more": is_capacitor & (volts > 0),
        ", for {amperes:g} A of RF current": is_capacitor & (amperes > _MUCH_CURRENT_A),
        "; wind {winding}": winding != "",
    }
    descriptions = np.full(len(bom), "", dtype=object)
    for template, applies in phrases.items():
        their_fields = {name: values[applies] for name, values in fields.items()}
        descriptions[applies] += format_rows(template, int(applies.sum()), their_fields)
    return descriptions


def _notes(bom: pd.DataFrame, stock: Stock | None, otherwise: Texts, voice: Voice) -> Texts:
    """Return where each line's part number comes from, or why a chip resistor has none."""
    kind = bom[tables.KIND.name].to_numpy()
    maker = bom[tables.MAKER.name].to_numpy()
    package = bom[tables.PACKAGE.name].to_numpy()
    tolerance_pct = bom[tables.TOLERANCE.name].to_numpy()
    is_chip_resistor = (kind == Kind.R) & (package != "")
    not_covered = render(messages.NOT_COVERED, voice)
    notes = np.where(is_chip_resistor, not_covered, otherwise).astype(object)
    for alike in groups(is_chip_resistor, maker, package, tolerance_pct):
        first = alike[0]
        family = find_family(maker[first], package[first], tolerance_pct[first])
        if family and is_chip_resistor[first]:
            notes[alike] = _join_notes(voice, messages.NUMBER_CONSTRUCTED, family.note)
    mpn = bom[tables.MPN.name]
    is_from_stock = mpn.isin([] if stock is None else stock.mpn) & (mpn.to_numpy() != "")
    return np.where(is_from_stock, render(messages.NUMBER_FROM_STOCK, voice), notes)


def _join_notes(voice: Voice, *notes: Message | Label | str) -> str:
    return " ".join(filter(None, (render(note, voice) for note in notes)))


def _add_stock_columns(bom: pd.DataFrame, stock: Stock) -> None:
    """Write how many of each line are in stock, how many are short, and what they cost.

    Each line draws on the stock lines that suit it. What one line takes, another does not count.
    """
    remaining = stock.quantity.copy()
    in_stock = np.zeros(len(bom))
    unit_price = np.full(len(bom), np.nan)
    ratings = _ratings_needed(bom)
    columns = (tables.KIND, tables.VALUE, tables.PACKAGE, tables.TOLERANCE, tables.QUANTITY)
    stocked_indices = np.flatnonzero(bom[tables.VALUE.name].isin(stock.value))
    stocked_lines = bom.iloc[stocked_indices][[column.name for column in columns]].to_numpy()
    for index, line in zip(stocked_indices, stocked_lines, strict=True):
        kind, value, package, tolerance_pct, quantity = line
        suitable = stock.suitable(kind, package, tolerance_pct, ratings[index])
        suitable = suitable[stock.value[suitable] == value]
        available = remaining[suitable]
        in_stock[index] = available.sum()
        unit_price[index] = np.fmin.reduce(stock.unit_price[suitable], initial=np.nan)
        # The stock lines are emptied in their order, until the quantity is met.
        surplus = np.maximum(available.cumsum() - quantity, 0)
        remaining[suitable] = np.minimum(available, surplus)
    bom[tables.IN_STOCK.name] = in_stock
    bom[tables.UNIT_PRICE.name] = unit_price
    bom[tables.SHORTFALL.name] = np.maximum(bom[tables.QUANTITY.name] - in_stock, 0)
    bom[tables.COST.name] = unit_price * bom[tables.ORDER_QUANTITY.name]

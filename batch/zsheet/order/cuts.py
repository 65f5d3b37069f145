"""The lengths of line to cut, and the total of each cable."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from zsheet.core.arrays import Floats
from zsheet.core.chunked_table import ChunkedTable, ChunkedTableWriter, TemporaryStore
from zsheet.core.formatting import format_rows
from zsheet.core.wording import render_rows
from zsheet.messages import running as messages
from zsheet.network.elements import UNITS
from zsheet.network.notation import TRANSFORMER
from zsheet.options import Options
from zsheet.order.totals import NUMBER_NEEDED, ROW_KEY, ROW_NAME, Grouping, RunningTotals, Totals
from zsheet_schemas import tables

_CABLE_KEYS = [tables.CABLE.name, tables.VELOCITY_FACTOR.name]
_RANGE_KEYS = [*_CABLE_KEYS, tables.LENGTH_M.name]
_BY_CABLE = Grouping(_CABLE_KEYS)
_BY_CUT = Grouping([*_RANGE_KEYS, tables.KIND.name, tables.LABEL.name])

# About so many cuts are sorted in memory at once.
CUTS_AT_ONCE = 25_000
# Every chunk has cuts in each range, so more ranges would cost more time than they save memory.
_MAX_RANGES = 24
# The ranges' bounds are chosen from a sample of about so many cuts for each range.
_SAMPLES_PER_RANGE = 1000
# Keeps floating-point error from adding a centimetre when a length is rounded up.
_ROUNDING_TOLERANCE_CM = 1e-9

# A cut's cable, velocity factor and length.
_RangeKey = tuple[Any, ...]


def cut_totals(parts: pd.DataFrame) -> tuple[Totals, Totals] | None:
    """Return the totals by cut and by cable of some lines of `Parts`; None if nothing is cut."""
    cuts = _cuts_needed(parts)
    if not len(cuts):
        return None
    return Totals.of(cuts, _BY_CUT), Totals.of(cuts, _BY_CABLE)


def _cuts_needed(parts: pd.DataFrame) -> pd.DataFrame:
    """Return the lines and stubs to be built that have a length. Printed tracks are not cut."""
    is_line = ~parts[tables.KIND.name].isin([*UNITS, TRANSFORMER])
    has_length = parts[tables.VALUE.name].notna()
    is_printed = parts[tables.WIDTH.name].notna()
    is_needed = is_line & has_length & ~is_printed & (parts[NUMBER_NEEDED] > 0)
    own_columns = [tables.VALUE.name, tables.KIND.name, tables.LABEL.name, tables.BUILT_Z0.name]
    cuts = parts.loc[is_needed, [*_CABLE_KEYS, *own_columns, NUMBER_NEEDED, ROW_NAME, ROW_KEY]]

    # A cable with no name goes by its impedance.
    z0_ohm = cuts[tables.BUILT_Z0.name].to_numpy()
    by_impedance = format_rows("{z0:4Ω} line", len(cuts), {"z0": z0_ohm})
    cable = cuts[tables.CABLE.name]
    cuts = cuts.assign(**{tables.CABLE.name: cable.where(cable != "", by_impedance)})
    return cuts.rename(columns={tables.VALUE.name: tables.LENGTH_M.name})


class CutList(NamedTuple):
    """The `Cuts` table, and the BOM's line for each cable in it."""

    table: ChunkedTable
    cable_lines: pd.DataFrame


class CutSorter:
    """The cuts of every chunk, to be merged and sorted by cable and length.

    Few rows have the same length, so there are about as many cuts as rows. In a long run they wait
    in a temporary file, and are merged one range of cables and lengths at a time.
    """

    def __init__(self) -> None:
        self._store = TemporaryStore()
        # For each chunk, the function that returns its totals by cut.
        self._chunk_readers: list[Callable[[], Totals]] = []
        self._cut_count = 0
        self._sampled_keys: list[_RangeKey] = []
        self._cables = RunningTotals()

    def add(self, by_cut: Totals, by_cable: Totals) -> None:
        """Add the next chunk's totals, as `cut_totals` returns them."""
        self._cut_count += len(by_cut.lines)
        if self._cut_count > CUTS_AT_ONCE:
            self._chunk_readers.append(self._store.store(by_cut))
        else:
            self._chunk_readers.append(lambda: by_cut)
        sample_step = 1 + CUTS_AT_ONCE // _SAMPLES_PER_RANGE
        self._sampled_keys += _range_keys(by_cut.lines.iloc[::sample_step])
        self._cables.add(by_cable)

    def finish(self, options: Options, writer: ChunkedTableWriter) -> CutList | None:
        """Return the cut list, made with an empty writer; None if there is nothing to cut."""
        if not self._cut_count:
            return None
        lengths = [_write_cuts(cuts, writer) for cuts in self._merged_ranges()]
        # Summed over the sorted cuts, so that even its rounding does not depend on the chunks.
        metres = pd.concat(lengths).groupby(_CABLE_KEYS, dropna=False)["metres"].sum()
        cable_lines = _cable_lines(self._cables.total(), metres.to_numpy(), options)
        return CutList(writer.finish(tables.CUTS), cable_lines)

    def _merged_ranges(self) -> Iterator[Totals]:
        """Yield the cuts of all the chunks in order, a range of cables and lengths at a time."""
        range_count = min(math.ceil(self._cut_count / CUTS_AT_ONCE), _MAX_RANGES)
        if range_count == 1:
            yield Totals.merged([read() for read in self._chunk_readers])
            return
        samples = sorted(self._sampled_keys)
        bounds = [samples[index * len(samples) // range_count] for index in range(1, range_count)]
        readers_by_chunk = [self._store_by_range(read(), bounds) for read in self._chunk_readers]
        for readers in zip(*readers_by_chunk, strict=True):
            yield Totals.merged([read() for read in readers])

    def _store_by_range(self, cuts: Totals, bounds: list[_RangeKey]) -> list[Callable[[], Totals]]:
        """Store one chunk's cuts, and return for each range the function that reads them back."""
        keys = _range_keys(cuts.lines)
        edges = [0, *(bisect_left(keys, bound) for bound in bounds), len(keys)]
        return [self._store.store(cuts.between(start, stop)) for start, stop in pairwise(edges)]


def _range_keys(lines: pd.DataFrame) -> list[_RangeKey]:
    columns = [lines[name].tolist() for name in _RANGE_KEYS]
    return list(zip(*columns, strict=True))


def _write_cuts(cuts: Totals, writer: ChunkedTableWriter) -> pd.DataFrame:
    """Add lines to the `Cuts` table, and return each one's cable and the `metres` that it takes."""
    lines = cuts.lines.rename(columns={NUMBER_NEEDED: tables.QUANTITY.name})
    writer.append(lines.assign(**{tables.USED_BY.name: cuts.used_by()}))
    metres = lines[tables.LENGTH_M.name] * lines[tables.QUANTITY.name]
    return lines[_CABLE_KEYS].assign(metres=metres)


def _cable_lines(cables: Totals, metres: Floats, options: Options) -> pd.DataFrame:
    """Return a BOM line for each cable: one length, long enough for all its cuts."""
    # Metres times a percentage are centimetres.
    order_cm = np.ceil(metres * (100 + options.spares) - _ROUNDING_TOLERANCE_CM)
    fields = {
        "name": cables.lines[tables.CABLE.name].to_numpy(dtype=object),
        "vf": cables.lines[tables.VELOCITY_FACTOR.name].to_numpy(),
        "metres": metres,
        "order_m": order_cm / 100,
    }
    label = "{metres:4m} of {name} (VF {vf:.3g})"
    description = "{name}, velocity factor {vf:.3g}, at least {order_m:.2f} m"
    note = messages.PIECES_TO_CUT(count=cables.lines[NUMBER_NEEDED].to_numpy())
    cable_count = len(cables.lines)
    return pd.DataFrame(
        {
            tables.KIND.name: "cable",
            tables.VALUE.name: metres,
            tables.LABEL.name: format_rows(label, cable_count, fields),
            tables.QUANTITY.name: 1,
            tables.ORDER_QUANTITY.name: 1,
            tables.USED_BY.name: cables.used_by(),
            tables.DESCRIPTION.name: format_rows(description, cable_count, fields),
            tables.NOTE.name: render_rows(note, cable_count, options.voice),
        }
    )

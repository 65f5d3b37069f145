"""The lengths of line to cut, and the total of each cable."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from zsheet.arrays import Floats
from zsheet.network.model import UNITS
from zsheet.parts import needs
from zsheet.shelf import Shelf
from zsheet.text import fill
from zsheet_schemas import tables as column

_ONE_CABLE = needs.Rule([column.CABLE.name, column.VELOCITY_FACTOR.name])
_ONE_CUT = needs.Rule([*_ONE_CABLE.keys, column.LENGTH_M.name, column.KIND.name, column.LABEL.name])
_NEEDED = [
    *_ONE_CABLE.keys,
    *(each.name for each in (column.VALUE, column.KIND, column.LABEL, column.BUILT_Z0)),
    needs.UNITS,
    needs.USER,
    needs.PLACE,
]
LINES_AT_ONCE = 100_000
# Every chunk has a share in each range, so more ranges would cost more time than they save memory.
_MOST_RANGES = 24


def _pieces(parts: pd.DataFrame) -> pd.DataFrame:
    """The lines and stubs that have a length. Printed tracks are not cut."""
    is_piece = (
        ~parts[column.KIND.name].isin(list(UNITS)) & parts[column.VALUE.name].notna() & parts[column.WIDTH.name].isna()
    )
    pieces = parts.loc[is_piece & (parts[needs.UNITS] > 0), _NEEDED]
    unnamed = fill("{z0:4Ω} line", len(pieces), {"z0": pieces[column.BUILT_Z0.name].to_numpy()})
    return pieces.assign(
        **{column.CABLE.name: pieces[column.CABLE.name].where(pieces[column.CABLE.name] != "", unnamed)}
    )


def line_totals(parts: pd.DataFrame) -> tuple[needs.Totals, needs.Totals] | None:
    """By cut, and by cable; None where there is nothing to cut."""
    pieces = _pieces(parts).rename(columns={column.VALUE.name: column.LENGTH_M.name})
    return (needs.Totals.of(pieces, _ONE_CUT), needs.Totals.of(pieces, _ONE_CABLE)) if len(pieces) else None


class Cuts:
    """The cuts of every chunk. Few rows share a length, so they are as many as the rows, and are sorted on a shelf."""

    def __init__(self) -> None:
        self._shelf, self._cables = Shelf(), needs.Running()
        self._runs: list[Callable[[], needs.Totals]] = []
        self._samples: list[tuple[Any, ...]] = []
        self._metres: list[pd.DataFrame] = []
        self._count = 0

    def add(self, cuts: needs.Totals, cables: needs.Totals) -> None:
        self._count += len(cuts.lines)
        self._runs.append(self._shelf.put(cuts) if self._count > LINES_AT_ONCE else lambda: cuts)
        self._samples += _sort_keys(cuts.lines.iloc[:: 1 + LINES_AT_ONCE // 1000])
        self._cables.add(cables)

    def listed(self) -> Iterator[pd.DataFrame]:
        """The `Cuts` table in its order, a piece at a time."""
        for cuts in map(needs.Totals.merged, self._ranges()):
            lines = cuts.lines.rename(columns={needs.UNITS: column.QUANTITY.name})
            metres = lines[column.LENGTH_M.name] * lines[column.QUANTITY.name]
            self._metres.append(lines[list(_ONE_CABLE.keys)].assign(metres=metres))
            yield lines.assign(**{column.USED_BY.name: cuts.used_by()})

    def _ranges(self) -> Iterator[list[needs.Totals]]:
        """For each range of cables and lengths, every chunk's share."""
        count = min(-(-self._count // LINES_AT_ONCE), _MOST_RANGES)
        if count <= 1:
            yield from [[run() for run in self._runs]] * count
            return
        bounds = [sorted(self._samples)[at * len(self._samples) // count] for at in range(1, count)]
        shares = []
        for cuts in (run() for run in self._runs):
            keys = _sort_keys(cuts.lines)
            edges = [0, *(bisect_left(keys, bound) for bound in bounds), len(keys)]
            shares.append([self._shelf.put(cuts.between(*span)) for span in pairwise(edges)])
        yield from ([share() for share in each] for each in zip(*shares, strict=True))

    def cable_lines(self, spares_pct: float) -> pd.DataFrame | None:
        """The BOM's line for each cable, once the cuts have been listed."""
        if not self._metres:
            return None
        # Summed over the sorted cuts, so that even its rounding is the same however the sheet was chunked.
        metres = pd.concat(self._metres).groupby(list(_ONE_CABLE.keys), dropna=False)["metres"].sum()
        return _cable_lines(self._cables.total(), metres.to_numpy(), spares_pct)


def _sort_keys(lines: pd.DataFrame) -> list[tuple[Any, ...]]:
    return list(zip(*(lines[key].tolist() for key in _ONE_CUT.keys[:3]), strict=True))


def _cable_lines(cables: needs.Totals, metres: Floats, spares_pct: float) -> pd.DataFrame:
    """One length of each cable, long enough for all its cuts."""
    totals = cables.lines.assign(metres=metres)
    fields = {
        "name": totals[column.CABLE.name].to_numpy(dtype=object),
        "vf": totals[column.VELOCITY_FACTOR.name].to_numpy(),
        "metres": totals["metres"].to_numpy(),
        "pieces": totals[needs.UNITS].to_numpy(),
        "order": np.ceil(totals["metres"].to_numpy() * (100 + spares_pct) - 1e-9) / 100,
    }
    lines = {
        column.KIND: "cable",
        column.VALUE: totals["metres"],
        column.LABEL: fill("{metres:5m} of {name} (VF {vf:.3g})", len(totals), fields),
        column.QUANTITY: 1,
        column.ORDER_QUANTITY: 1,
        column.USED_BY: cables.used_by(),
        column.DESCRIPTION: fill("{name}, velocity factor {vf:.3g}, at least {order:.2f} m", len(totals), fields),
        column.NOTE: fill(
            "pieces to cut: {pieces:.0f} (see Cuts); allow more for connectors and trimming", len(totals), fields
        ),
    }
    return pd.DataFrame({key.name: values for key, values in lines.items()})

"""What a run needs to buy, gathered chunk by chunk."""

from typing import NamedTuple

import pandas as pd

from zsheet.parts import needs
from zsheet.parts.bom import part_totals
from zsheet.parts.cuts import Cuts, line_totals
from zsheet.parts.stock import Stock


class Share(NamedTuple):
    """One chunk's."""

    parts: needs.Totals
    designators: needs.Totals | None
    lines: tuple[needs.Totals, needs.Totals] | None


def share_of(parts: pd.DataFrame, bom_format: str | None, stock: Stock | None) -> Share:
    """From the lines of `Parts`, with the columns of `needs`."""
    return Share(*part_totals(parts, bom_format, stock), line_totals(parts))


class Order:
    def __init__(self) -> None:
        self.parts, self.designators, self.cuts = needs.Running(), needs.Running(), Cuts()

    def add(self, share: Share) -> None:
        self.parts.add(share.parts)
        if share.designators is not None:
            self.designators.add(share.designators)
        if share.lines is not None:
            self.cuts.add(*share.lines)

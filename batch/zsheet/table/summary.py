"""The few lines about a table that are printed on the terminal."""

from collections.abc import Iterator

import pandas as pd

from zsheet.design.batches import PAD_RETURN_LOSS_DB
from zsheet.design.families.cascades import ONE_SECTION_DB
from zsheet.design.families.pads import MIN_LOSS
from zsheet.messages import table as messages
from zsheet.messages.message import Message
from zsheet.options import Options
from zsheet.table import faults
from zsheet.table.request import Request
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results

_MOST_LISTED = 6
_MOST_PROBLEMS_SHOWN = 3


def summarise(request: Request, pads: pd.DataFrame) -> Iterator[Message]:
    """Yield what the table holds, how well each series does, and a line for each kind of fault."""
    yield _contents(request)
    for series, meets in _built(pads).groupby(inputs.SERIES.name, sort=False)[
        results.MEETS_SPEC.name
    ]:
        yield messages.SERIES_TALLY(
            series=series,
            good=meets.sum(),
            count=len(meets),
            tolerance=inputs.DB_TOLERANCE.default,
            return_loss=PAD_RETURN_LOSS_DB,
        )

    def lines_with(fault: str) -> int:
        # The series of one line are consecutive rows.
        return int(pads[fault].to_numpy().reshape(-1, len(request.series)).any(axis=1).sum())

    if count := lines_with(faults.IS_BELOW_LEAST):
        yield messages.LINES_BELOW_LEAST(count=count)
    if count := lines_with(faults.NEEDS_EQUAL_ENDS):
        yield messages.LINES_WITH_UNEQUAL_ENDS(count=count)
    if count := lines_with(faults.LEAKS):
        yield messages.LINES_THAT_LEAK(count=count, most=ONE_SECTION_DB)
    if count := lines_with(faults.HAS_EXTREME_PART):
        yield messages.LINES_WITH_EXTREME_PART(count=count)
    others = pads[faults.OTHER_PROBLEM].dropna().unique()
    yield from (messages.OTHER_PROBLEM(text=text) for text in others[:_MOST_PROBLEMS_SHOWN])
    if len(others) > _MOST_PROBLEMS_SHOWN:
        yield messages.MORE_PROBLEMS(count=len(others) - _MOST_PROBLEMS_SHOWN)

    if MIN_LOSS.name in request.networks and all(rg == rl for rg, rl in request.ends):
        yield messages.MIN_LOSS_ENDS


def order_line(pads: pd.DataFrame, options: Options) -> Message:
    """Return what the order is for, and how many of its pads miss the specification."""
    count = len(_built(pads))
    if not count:
        return messages.EMPTY_ORDER
    misses = int((pads[faults.MISSES_LOSS] | pads[faults.MISSES_MATCH]).sum())
    return messages.ORDER(
        builds=options.builds,
        count=count,
        spares=messages.WITH_SPARES(percent=options.spares) if options.spares else "",
        misses=messages.WITH_MISSES(count=misses) if misses else "",
    )


def _built(pads: pd.DataFrame) -> pd.DataFrame:
    return pads[~pads[faults.HAS_FAILED] & ~pads[faults.NEEDS_NO_PARTS]]


def _contents(request: Request) -> Message:
    """Return a line such as `table: pi and t; 50 Ω and 75 Ω; 40 losses from 1 to 40 dB`."""
    pairs = [each.words for each in request.ends]
    ends = messages.LISTED(items=pairs)
    if len(pairs) > _MOST_LISTED:
        ends = messages.MANY_IMPEDANCES(count=len(pairs), first=pairs[0], last=pairs[-1])
    if request.networks == [MIN_LOSS.name]:
        return messages.TABLE_WITHOUT_LOSSES(networks=request.networks, ends=ends)
    values = [f"{loss_db:g}" for loss_db in request.losses_db]
    losses = messages.LISTED(items=values)
    if len(values) > _MOST_LISTED:
        losses = messages.MANY_LOSSES(count=len(values), first=values[0], last=values[-1])
    return messages.TABLE(networks=request.networks, ends=ends, losses=losses)

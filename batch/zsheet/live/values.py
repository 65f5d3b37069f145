"""The live sheet of nearest values."""

from zsheet.live.sheet import (
    SERIES,
    Check,
    LiveColumn,
    LiveSheet,
    Purpose,
    nearest,
    series_column,
    typed,
    worked,
)
from zsheet.messages import live as messages

VALUES = LiveSheet(
    "value",
    # `zsheet fill` orders a list of values only under this name.
    "value",
    inputs=(
        typed("value", "value"),
        typed("unit", "unit", choices="unit_names"),
        typed("series", "series", choices="series_names"),
    ),
    checks=(Check("OR(N({value})<1E-15,N({value})>1E+12)", messages.BAD_VALUE), SERIES),
    formulas=(
        nearest("nearest", messages.NEAREST, "{wanted}"),
        worked(
            "error", messages.ERROR, Purpose.BUILT, "{nearest}/{value}-1", "+0.00%;-0.00%;0.00%"
        ),
        series_column(
            'IF(OR(RIGHT({unit})="F",RIGHT({unit})="H"),"E24","E24+E96")', needed="value"
        ),
        LiveColumn("wanted", messages.CHECKED, Purpose.WORKING, 'IF({fault}=0,{value},"")'),
    ),
    examples=({"value": 4.56, "unit": "kΩ", "series": "E24"},),
)

"""The live sheet of pads. The formulas are those of `rf/pads.py` and `rf/sensitivity.py`."""

from zsheet.design.families.cascades import ONE_SECTION_DB
from zsheet.live.sheet import (
    RESISTANCES,
    SERIES,
    Check,
    LiveColumn,
    LiveSheet,
    Purpose,
    caution,
    is_out_of_range,
    is_text,
    nearest,
    series_column,
    step,
    typed,
    worked,
)
from zsheet.messages import live as messages

# Each network, and the one whose formulas it has.
SHAPES = {
    "pi": "pi",
    "t": "t",
    "o": "pi",
    "h": "t",
    "bridged-t": "bridged-t",
    "min-loss": "min-loss",
    "level-pad": "level-pad",
}
_DECIBELS = "0.000"
_PERCENT = "0.00%"
_MEAN = "SQRT({rg}*{rl})"


def _by_shape(**formulas: str) -> str:
    """Return a formula that is each of these for its shape, and empty for any other."""
    chosen = '""'
    for shape, formula in reversed(formulas.items()):
        chosen = f'IF({{shape}}="{shape.replace("_", "-")}",{formula},{chosen})'
    return chosen


def _pi_shunt(end: str) -> str:
    return f"1/(1/({end}*TANH({{alpha}}))-1/({{wires}}*{{series_in}}))"


def _tee_series(end: str) -> str:
    return f"({end}/TANH({{alpha}})-{{shunt_in}})/{{wires}}"


# By key: the words for each arm, and its ideal value.
_ARMS = {
    "series_in": (
        messages.SERIES_IN,
        _by_shape(
            pi=f"{_MEAN}*SINH({{alpha}})/{{wires}}",
            t=_tee_series("{rg}"),
            bridged_t="{rg}",
            min_loss='IF({rg}>{rl},SQRT({rg}*({rg}-{rl})),"")',
            level_pad="{rl}*(1-EXP(-{alpha}))",
        ),
    ),
    "series_out": (
        messages.SERIES_OUT,
        _by_shape(
            t=_tee_series("{rl}"),
            bridged_t="{rl}",
            min_loss='IF({rl}>{rg},SQRT({rl}*({rl}-{rg})),"")',
        ),
    ),
    "shunt_in": (
        messages.SHUNT_IN,
        'IF({shape}="pi",'
        + _pi_shunt("{rg}")
        + ',IF(OR({shape}="t",{shape}="min-loss"),'
        + f"{_MEAN}/SINH({{alpha}}),{{rl}}/(EXP({{alpha}})-1)))",
    ),
    "shunt_out": (messages.SHUNT_OUT, _by_shape(pi=_pi_shunt("{rl}"))),
    "bridge": (messages.BRIDGE, _by_shape(bridged_t="{rl}*(EXP({alpha})-1)")),
}
_IS_LEVEL = '{shape}="level-pad"'
_IS_BRIDGED = '{shape}="bridged-t"'
_TRIANGLE = "({built_series_in}+{built_series_out}+{built_bridge})"


def _built_series(arm: str) -> str:
    """Return a series arm as built. A bridged T's triangle is turned into a star."""
    built = f"{{built_{arm}}}"
    return f"IF({_IS_BRIDGED},{built}*{{built_bridge}}/{_TRIANGLE},{{wires}}*N({built}))"


_ANSWERS = (
    *(
        nearest(f"built_{key}", messages.ARM_ROUNDED(arm=words), f"{{{key}}}")
        for key, (words, _) in _ARMS.items()
    ),
    worked(
        "loss",
        messages.BUILT_LOSS,
        Purpose.BUILT,
        "20*LOG10(({a}*{rl}+{b}+N({rg})*({c}*{rl}+{d}))"
        f"/IF({_IS_LEVEL},N({{rg}})+{{rl}},2*{_MEAN}))",
        _DECIBELS,
    ),
    worked(
        "return_loss",
        messages.BUILT_RETURN_LOSS,
        Purpose.BUILT,
        "-20*LOG10(MAX(ABS({gamma_in}),ABS({gamma_out}),1E-10))",
        "0.0",
    ),
    LiveColumn(
        "least",
        messages.LEAST_LOSS,
        Purpose.IDEAL,
        f'IF(OR({{shape}}="",{_IS_LEVEL},NOT(AND(ISNUMBER({{rg}}),ISNUMBER({{rl}})))),"",'
        'IFERROR(20/LN(10)*ACOSH(SQRT(MAX({rg}/{rl},{rl}/{rg}))),""))',
        _DECIBELS,
    ),
    worked(
        "delta1",
        messages.DELTA1,
        Purpose.IDEAL,
        'IF({delta_l}="","",{slope}*{delta_l}/(1+{bend}*{delta_l}))',
        _PERCENT,
    ),
    worked("delta1_short", messages.DELTA1_SHORT, Purpose.IDEAL, "-{slope}/(1-{bend})", _PERCENT),
    worked("delta1_open", messages.DELTA1_OPEN, Purpose.IDEAL, "{slope}/{bend}", _PERCENT),
    *(
        worked(key, messages.ARM_IDEAL(arm=words), Purpose.IDEAL, formula)
        for key, (words, formula) in _ARMS.items()
    ),
)
_NAME = 'IF({network}="",IF({db}="","min-loss","pi"),TRIM({network}))'
_WORKING = (
    LiveColumn(
        "shape",
        messages.SHAPE,
        Purpose.WORKING,
        'IF(COUNTA({network},{rg},{rl},{db})=0,"",'
        f'IFERROR(INDEX(pad_shapes,MATCH({_NAME},pad_names,0)),""))',
    ),
    series_column('"E24+E96"', needed="rl"),
    step(
        "wires", messages.WIRES, 'IF(OR(LOWER(TRIM({network}))="o",LOWER(TRIM({network}))="h"),2,1)'
    ),
    step("alpha", "α (Np)", 'IF({shape}="min-loss",{least},{db})*LN(10)/20'),
    step("slope", "s = Δ1/Δ_L", "EXP(-2*{alpha})"),
    step("bend", "p: Δ1 = sΔ/(1+pΔ)", f"IF({_IS_LEVEL},1-EXP(-{{alpha}}),(1-{{slope}})/2)"),
    # As built, every pad is a shunt, a series, a shunt and a series arm, of which some are 0.
    step("y1", "Y1 (S)", 'IF({shape}="pi",1/{built_shunt_in},0)'),
    step("z1", "Z1 (Ω)", _built_series("series_in")),
    step(
        "y2",
        "Y2 (S)",
        '1/IF({shape}="pi",{built_shunt_out},{built_shunt_in}'
        f"+IF({_IS_BRIDGED},{{built_series_in}}*{{built_series_out}}/{_TRIANGLE},0))",
    ),
    step("z2", "Z2 (Ω)", _built_series("series_out")),
    step("a", "ABCD: A", "1+{z1}*{y2}"),
    step("b", "ABCD: B", "{z1}+{z2}*{a}"),
    step("c", "ABCD: C", "{y1}*{a}+{y2}"),
    step("d", "ABCD: D", "1+{y1}*{z1}+{z2}*{c}"),
    step(
        "gamma_in",
        "Γ1",
        f"1-2/(1+({{a}}*{{rl}}+{{b}})/({{c}}*{{rl}}+{{d}})/IF({_IS_LEVEL},{{rl}},{{rg}}))",
    ),
    step(
        "gamma_out",
        "Γ2",
        f"IF({_IS_LEVEL},0,1-2/(1+({{d}}*{{rg}}+{{b}})/({{c}}*{{rg}}+{{a}})/{{rl}}))",
    ),
)
_CHECKS = (
    Check('{shape}=""', messages.BAD_NETWORK),
    # A level pad's source may be blank or 0.
    RESISTANCES._replace(
        is_bad=f'IF(AND({_IS_LEVEL},OR({{rg}}=0,{{rg}}="")),{is_out_of_range("rl")},'
        f"{RESISTANCES.is_bad})"
    ),
    Check('AND({shape}="min-loss",OR({db}<>"",{rg}={rl}))', messages.BAD_MIN_LOSS),
    Check('AND({shape}<>"min-loss",OR(N({db})<0.001,N({db})>200))', messages.BAD_LOSS),
    Check(f"AND({_IS_BRIDGED},{{rg}}<>{{rl}})", messages.UNEQUAL_ENDS),
    Check("AND(ISNUMBER({db}),N({db})<N({least})+0.00001)", messages.BELOW_LEAST),
    SERIES,
    Check(f"OR({is_text('delta_l')},N({{delta_l}})<-1)", messages.BAD_LOAD_CHANGE),
)

PADS = LiveSheet(
    "pad",
    messages.PADS_SHEET,
    inputs=(
        typed("network", "network", choices="pad_names"),
        typed("rg", "Rg"),
        typed("rl", "RL"),
        typed("db", "dB"),
        typed("series", "series", choices="series_names"),
        typed("delta_l", "delta L", "0%"),
    ),
    checks=_CHECKS,
    remark=caution(
        f"N({{db}})>{ONE_SECTION_DB:g}",
        messages.LEAKS,
        f"INDEX(pad_orders,MATCH({_NAME},pad_names,0))",
    ),
    formulas=(*_ANSWERS, *_WORKING),
    examples=(
        {"network": "pi", "rg": 50, "rl": 50, "db": 6, "delta_l": 0.5},
        {"network": "t", "rg": 75, "rl": 50, "db": 10, "series": "E24", "delta_l": 0.5},
        {"network": "h", "rg": 600, "rl": 600, "db": 20},
        {"network": "bridged-t", "rg": 50, "rl": 50, "db": 3},
        {"network": "min-loss", "rg": 75, "rl": 50},
    ),
)

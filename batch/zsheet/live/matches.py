"""The live sheets of L sections and quarter waves, by the formulas of `rf/`."""

from collections.abc import Iterator

from zsheet.core.constants import LIGHT_M_PER_S
from zsheet.design.requirements import MATCH_RETURN_LOSS_DB
from zsheet.live.sheet import (
    FREQUENCY,
    RESISTANCES,
    SERIES,
    Check,
    LiveColumn,
    LiveSheet,
    Purpose,
    caution,
    is_text,
    nearest,
    series_column,
    step,
    typed,
    worked,
)
from zsheet.messages import live as messages
from zsheet.messages.message import Message

_MHZ = typed("mhz", "frequency (MHz)")._replace(width=12)
# A reactance this small beside Rg, or a susceptance beside 1/Rg, is only rounding.
_NEGLIGIBLE = "1E-9"


def _part(
    key: str, words: Message, immittance: str, units: tuple[str, str]
) -> Iterator[LiveColumn]:
    """Yield the columns of the part that has a reactance, or dually a susceptance.

    `units` are those of the part for a positive one and for a negative one.
    """
    per_unit = {"nH": "1E9", "pF": "1E12"}
    rising, falling = (per_unit[unit] for unit in units)
    scaled = f"{immittance}/{{rg}}" if units[0] == "nH" else f"{immittance}*{{rg}}"
    value = (
        f"IF({immittance}>0,{rising}*{immittance}/{{omega}},-{falling}/({immittance}*{{omega}}))"
    )
    ideal = messages.PART_IDEAL(part=words)
    yield worked(key, ideal, Purpose.IDEAL, f'IF(ABS({scaled})<{_NEGLIGIBLE},"",{value})')
    yield nearest(f"built_{key}", messages.PART_ROUNDED(part=words), f"{{{key}}}")
    unit = f'IF({{{key}}}="","",IF({immittance}>0,"{units[0]}","{units[1]}"))'
    yield LiveColumn(f"unit_{key}", messages.PART_UNIT(part=words), Purpose.BUILT, unit)


def _as_built(key: str, immittance: str) -> str:
    """Return a reactance or susceptance, changed as rounding changes its part."""
    ratio = f"{{built_{key}}}/{{{key}}}"
    return f'IF({{{key}}}="",0,IF({immittance}>0,{immittance}*{ratio},{immittance}/({ratio})))'


def _solution(name: str, sign: str) -> Iterator[LiveColumn]:
    """Yield the columns of one of an L section's two solutions."""
    x, b, built_x, built_b = (f"{{{key}_{name}}}" for key in ("x", "b", "built_x", "built_b"))
    series = f"series_{name}"
    shunt = f"shunt_{name}"
    yield from _part(series, messages.SERIES_PART(solution=name), x, ("nH", "pF"))
    yield from _part(shunt, messages.SHUNT_PART(solution=name), b, ("pF", "nH"))
    yield worked(
        f"return_loss_{name}",
        messages.SOLUTION_RETURN_LOSS(solution=name),
        Purpose.BUILT,
        f"-10*LOG10(MAX(1-4*{{rg}}*{{rl}}/({{re_{name}}}^2+{{im_{name}}}^2),1E-10))",
        "0.0",
    )
    at_load = f"IF({{at_load}}=1,{sign}{{q}}*{{rg}},{sign}{{q}}*{{rl}}-N({{xl}}))"
    yield step(f"x_{name}", f"{name}: X (Ω)", at_load)
    susceptance = f"IF({{at_load}}=1,({sign}{{q}}*{{rl}}+N({{xl}}))/{{size}},{sign}{{q}}/{{rg}})"
    yield step(f"b_{name}", f"{name}: B (S)", susceptance)
    yield step(f"built_x_{name}", f"{name}: X′ (Ω)", _as_built(series, x))
    yield step(f"built_b_{name}", f"{name}: B′ (S)", _as_built(shunt, b))
    # The generator's EMF, for 1 A in the load.
    gain = f"(1-{{at_load}}*{built_x}*{built_b})"
    real = f"{{rl}}*{gain}+{{rg}}*(1-{built_b}*(N({{xl}})+(1-{{at_load}})*{built_x}))"
    yield step(f"re_{name}", f"{name}: Re E/I", real)
    yield step(
        f"im_{name}", f"{name}: Im E/I", f"N({{xl}})*{gain}+{built_x}+{{rg}}*{built_b}*{{rl}}"
    )


L_SECTIONS = LiveSheet(
    "match",
    messages.L_SECTIONS_SHEET,
    inputs=(
        typed("rg", "Rg"),
        typed("rl", "RL"),
        typed("xl", "XL"),
        _MHZ,
        typed("series", "lc series", choices="series_names"),
    ),
    checks=(RESISTANCES, Check(is_text("xl"), messages.BAD_REACTANCE), FREQUENCY, SERIES),
    formulas=(
        worked("side", messages.SHUNT_SIDE, Purpose.IDEAL, 'IF({at_load}=1,"RL","Rg")'),
        series_column('"E24"', needed="rl"),
        step("omega", "ω (rad/s)", "2*PI()*{mhz}*1E6"),
        step("at_load", "RL ≥ Rg", "IF({rl}>={rg},1,0)"),
        step("size", "|ZL|²", "{rl}^2+N({xl})^2"),
        step("q", "Q of the section", "SQRT(MAX(IF({at_load}=1,{size}/{rl}/{rg},{rg}/{rl})-1,0))"),
        *_solution("A", sign=""),
        *_solution("B", sign="-"),
    ),
    examples=({"rg": 50, "rl": 18, "xl": -42, "mhz": 433.92},),
    remark=caution("AND({rg}={rl},N({xl})=0)", messages.IS_MATCHED),
)

_QUARTER_M = f"{LIGHT_M_PER_S / 4e6!r}/{{mhz}}"
QUARTER_WAVES = LiveSheet(
    "quarter",
    messages.QUARTER_WAVES_SHEET,
    inputs=(
        typed("network", "network", choices="quarter_names")._replace(width=13),
        typed("rg", "Rg"),
        typed("rl", "RL"),
        _MHZ,
        typed("vf", "VF"),
    ),
    checks=(
        # Without it, `zsheet fill` would design another network.
        Check('{network}<>"quarter-wave"', messages.NOT_A_QUARTER_WAVE),
        RESISTANCES,
        FREQUENCY,
        Check('AND({vf}<>"",OR(N({vf})<0.01,N({vf})>1))', messages.BAD_VF),
    ),
    formulas=(
        worked("z0", messages.IDEAL_Z0, Purpose.IDEAL, "SQRT({rg}*{rl})"),
        worked(
            "length",
            messages.LENGTH,
            Purpose.IDEAL,
            f'IF({{vf}}="","",{{vf}}*{_QUARTER_M})',
            "0.0000",
        ),
        worked("cable", messages.CABLE, Purpose.BUILT, "INDEX(cable_names,{place})"),
        worked(
            "cable_z0", messages.CABLE_Z0, Purpose.BUILT, "INDEX(cable_ohms,{place})", "General"
        ),
        worked(
            "cable_vf", messages.CABLE_VF, Purpose.BUILT, "INDEX(cable_factors,{place})", "General"
        ),
        worked(
            "cable_length",
            messages.CABLE_LENGTH,
            Purpose.BUILT,
            f"{{cable_vf}}*{_QUARTER_M}",
            "0.0000",
        ),
        worked(
            "return_loss",
            messages.CABLE_RETURN_LOSS,
            Purpose.BUILT,
            "-20*LOG10(MAX(ABS(1-2/(1+({cable_z0}/{z0})^2)),1E-10))",
            "0.0",
        ),
        step("place", messages.CABLE_NUMBER, "MATCH({z0},cable_limits)"),
    ),
    examples=({"network": "quarter-wave", "rg": 50, "rl": 112, "mhz": 14.2, "vf": 0.66},),
    remark=caution(f"{{return_loss}}<{MATCH_RETURN_LOSS_DB:g}", messages.NO_COAX),
)

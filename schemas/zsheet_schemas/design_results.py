"""The results of the `design` sheet, the most wanted first."""

from dataclasses import replace
from typing import NamedTuple

from zsheet_schemas import insertion
from zsheet_schemas.column import Count, Flag, Layout, Real, Text, Topic, between
from zsheet_schemas.common import (
    ANY_SIZE,
    DECIBELS,
    FOUR_PLACES,
    HERTZ,
    NOT_NEGATIVE,
    PART_VALUE,
    PERCENTAGE,
    POSITIVE,
    RETURN_LOSS,
    ROW_MESSAGE,
    ROW_STATUS,
    complex_result,
)


class RoleColumns(NamedTuple):
    """The columns of the resistances of one role."""

    # Where all of them are equal.
    every: Real
    # The one at the generator and the one at the load, where there are two.
    ends: tuple[Real, ...]


class Role(NamedTuple):
    """The results of a pad's resistors in one role."""

    built: RoleColumns
    ideal: RoleColumns
    parts: Text

    @property
    def numbers(self) -> tuple[Real, ...]:
        """Its columns of numbers."""
        return (self.built.every, *self.built.ends, self.ideal.every, *self.ideal.ends)


def _role(name: str, en: str, es: str, has_ends: bool = True) -> Role:
    """Return the columns of a role, such as `series`, with its words in English and Spanish."""

    def columns(is_ideal: bool) -> RoleColumns:
        suffix = "_ideal_ohm" if is_ideal else "_ohm"
        state = "exact" if is_ideal else "as built"
        word = " ideal" if is_ideal else ""
        number_format = PART_VALUE if is_ideal else "General"

        def ohms(stem: str, description: str, end_en: str = "", end_es: str = "") -> Real:
            column = Real(stem + suffix, description, "Ω", number_format=number_format)
            return column.labelled(en + end_en + word, es + end_es + word)

        every = f"A pad's {name} resistors, {state}, where all are equal and none is a pair."
        at_end = f"Of two {name} arms, that at the {{}}, {state}."
        ends = (
            ohms(f"{name}_in", at_end.format("generator"), " in", " entrada"),
            ohms(f"{name}_out", at_end.format("load"), " out", " salida"),
        )
        return RoleColumns(ohms(name, every), ends if has_ends else ())

    spelled_out = "The same as text, in ohms, with unequal arms and pairs spelled out: `75 ∥ 330`."
    parts = Text(f"{name}_parts", spelled_out, "Ω").labelled(f"{en} to fit", f"{es} a montar")
    return Role(columns(is_ideal=False), columns(is_ideal=True), parts)


def _part_values(letter: str, noun: str, unit: str, suffix: str) -> tuple[Real, Real]:
    """Return the two families for one kind of part: its ideal value, and its value as built."""
    ref = f"{letter.upper()}{{}}"
    return (
        Real(
            f"{letter}{{}}_ideal_{suffix}",
            f"Each {noun}, exact, from the generator to the load.",
            unit,
            rules=(POSITIVE,),
            number_format=PART_VALUE,
        ).labelled(f"{ref} ideal", f"{ref} ideal"),
        Real(f"{letter}{{}}_{suffix}", f"The {noun} as built.", unit, rules=(POSITIVE,)).labelled(
            ref, ref
        ),
    )


def _line_figures(prefix: str, noun_es: str) -> dict[str, Real | Text]:
    """Return the families that describe each line or each stub, by a short name."""

    def number(suffix: str, description: str, unit: str, number_format: str) -> Real:
        return Real(
            f"{prefix}{{}}_{suffix}",
            description,
            unit,
            rules=(POSITIVE,),
            number_format=number_format,
        )

    figures: dict[str, Real | Text] = {
        "wl": number("wl", f"Each {prefix}'s length in wavelengths.", "wl", FOUR_PLACES),
        "m": number("m", "Its length to cut, where a velocity factor is known.", "m", FOUR_PLACES),
        "width": number("width_m", "A microstrip's track width.", "m", "0.000000"),
        "cable": Text(f"{prefix}{{}}_cable", "The cable that it is cut from."),
        "vf": number("vf", "The velocity factor used for the cut.", "", "0.000"),
        "ideal_z0": number("ideal_z0_ohm", "Its impedance by design.", "Ω", PART_VALUE),
        "z0": number("z0_ohm", "Its impedance as built.", "Ω", PART_VALUE),
    }
    words = {
        "wl": ("electrical length", "Longitud eléctrica"),
        "m": ("length", "Longitud"),
        "width": ("track width", "Ancho de pista"),
        "cable": ("cable", "Cable"),
        "vf": ("velocity factor", "Factor de velocidad"),
        "ideal_z0": ("ideal impedance", "Impedancia ideal"),
        "z0": ("impedance", "Impedancia"),
    }
    return {
        key: figures[key].labelled(f"{prefix.title()} {{}} {en}", f"{es}, {noun_es} {{}}")
        for key, (en, es) in words.items()
    }


def loss_db(name: str, description: str) -> Real:
    """Return a result column for a loss in dB."""
    return Real(name, description, "dB", rules=(NOT_NEGATIVE,), number_format=DECIBELS)


def return_loss_db(name: str, description: str) -> Real:
    """Return a result column for a return loss in dB."""
    return Real(
        name, description, "dB", rules=(between(0, 200, "200 dB"),), number_format=RETURN_LOSS
    )


def _frequency(name: str, description: str) -> Real:
    return Real(name, description, "Hz", rules=(POSITIVE,), number_format=HERTZ)


def _change(name: str, description: str) -> Real:
    return Real(name, description, number_format=PERCENTAGE)


def _slope(name: str, description: str) -> Real:
    return Real(name, description, number_format=ANY_SIZE)


DESIGN_USED = Text("design", "The network used.", on_failed_rows=True).labelled(
    "Network used", "Red usada"
)
BUILT_CIRCUIT = Text(
    "built_circuit", "The built network in one line, from the generator to the load."
).labelled("Circuit as built", "Circuito real")
PART_NUMBERS = Text(
    "part_numbers", "With `real parts`: the number of each inductor and capacitor that has one."
).labelled("Part numbers", "Referencias")
BUILT_LOSS = loss_db(
    "built_loss_db", "Loss with the chosen parts at their nominal values; the highest over a band."
).labelled("Loss as built", "Atenuación real")
BUILT_RETURN_LOSS = return_loss_db(
    "built_return_loss_db",
    "Return loss as built: the worse port of a pad matched at both, else the input; "
    "the lowest over a band.",
).labelled("Return loss as built", "Pérdidas de retorno reales")
BUILT_INPUT_RETURN_LOSS = return_loss_db(
    "built_input_return_loss_db", "For a resistive `given`: that of the input alone."
).labelled("Input return loss", "Pérdidas de retorno de entrada")
BUILT_VSWR = Real(
    "built_vswr", "The same as a standing-wave ratio.", number_format="0.000"
).labelled("VSWR as built", "ROE real")
MEETS_SPEC = Flag(
    "meets_spec",
    "Whether the built network holds `dB tolerance`, `min return loss` and `max delta1`.",
).labelled("Meets spec", "Cumple")
REAL_LOSS = loss_db(
    "real_loss_db",
    "Of parts at a frequency: the loss with their typical parasitics. "
    "With `real parts` it is the loss as built.",
).labelled("Loss with parasitics", "Atenuación con parásitos")
REAL_RETURN_LOSS = return_loss_db("real_return_loss_db", "The same for the return loss.").labelled(
    "Return loss with parasitics", "Pérdidas de retorno con parásitos"
)
USABLE_TO = _frequency(
    "usable_to_hz",
    "Up to where a fixed pad holds its specification with typical parasitics; at most 10 GHz.",
).labelled("Usable up to", "Utilizable hasta")
WORST_LOSS_MIN = loss_db(
    "worst_loss_min_db",
    "The least loss with parts anywhere in their tolerance, anywhere in the band.",
).labelled("Least loss over tolerance", "Atenuación mínima con tolerancia")
WORST_LOSS_MAX = loss_db(
    "worst_loss_max_db", "The most; blank where a bridge could balance."
).labelled("Most loss over tolerance", "Atenuación máxima con tolerancia")
WORST_RETURN_LOSS = return_loss_db(
    "worst_return_loss_db", "The least return loss, in any position of a switch."
).labelled("Return loss over tolerance", "Pérdidas de retorno con tolerancia")
WORST_STEP_ERROR = loss_db(
    "worst_step_error_db", "A switched attenuator's largest error of loss, in any position."
).labelled("Step error over tolerance", "Error de paso con tolerancia")
WORST_MEETS_SPEC = Flag(
    "worst_meets_spec", "Whether all parts within tolerance hold the specification."
).labelled("Meets spec over tolerance", "Cumple con tolerancia")
TOLERANCE_NEEDED = Real(
    "tolerance_needed_pct",
    "The loosest of 10, 5, 2, 1, 0.5, 0.25 and 0.1 % at which the chosen values hold the "
    "specification in the worst case; blank if none does.",
    "%",
).labelled("Tolerance needed", "Tolerancia necesaria")
YIELD = Real(
    "yield_pct",
    "With `--monte-carlo`: the share of random builds that hold it.",
    "%",
    number_format="0.0",
).labelled("Yield", "Rendimiento")
PACKAGE_USED = Text("resistor_package", "With `power`: the size of the row's resistors.").labelled(
    "Resistor size", "Tamaño de las resistencias"
)
RESISTOR_POWER = Real(
    "r{}_power_w",
    "With `power`: what each resistor dissipates; of a pair, the hotter.",
    "W",
    number_format=ANY_SIZE,
).labelled("R{} power", "Potencia en R{}")
INDUCTOR_CURRENT = Real(
    "l{}_current_a", "The RMS current in each inductor.", "A", number_format=ANY_SIZE
).labelled("L{} current", "Corriente en L{}")
CAPACITOR_VOLTAGE = Real(
    "c{}_voltage_v", "The RMS voltage on each capacitor.", "V", number_format=ANY_SIZE
).labelled("C{} voltage", "Tensión en C{}")
PEAK_VOLTAGE = Real(
    "peak_voltage_v",
    "With `power`: the highest peak voltage anywhere on its lines and stubs.",
    "V",
    number_format=ANY_SIZE,
).labelled("Peak voltage on the line", "Tensión de pico en la línea")
LINE_LOSS = Real(
    "line_loss_w", "With `power`: what its lines and stubs dissipate.", "W", number_format=ANY_SIZE
).labelled("Power lost in the line", "Potencia perdida en la línea")

SERIES_ROLE = _role("series", "Series R", "R serie")
SHUNT_ROLE = _role("shunt", "Shunt R", "R paralelo")
BRIDGE_ROLE = _role("bridge", "Bridge R", "R puente", has_ends=False)
ROLES = (SERIES_ROLE, SHUNT_ROLE, BRIDGE_ROLE)
# By the name of a role's one number, that of the text of all its resistors.
SPELLED_OUT = {role.built.every.name: role.parts.name for role in ROLES}
RESISTOR = _part_values("r", "resistor", "Ω", "ohm")
INDUCTOR = _part_values("l", "inductor", "nH", "nh")
CAPACITOR = _part_values("c", "capacitor", "pF", "pf")
LINE = _line_figures("line", "línea")
STUB = _line_figures("stub", "stub")
SOLUTIONS = Count(
    "solutions", "How many solutions the network has; `solution` picks one."
).labelled("Solutions", "Soluciones")
SOLUTION_USED = Count("solution_used", "The solution that `best` or `lc-ladder` chose.").labelled(
    "Solution used", "Solución usada"
)
BODE_FANO_LIMIT = return_loss_db(
    "bode_fano_limit_db",
    "The best return loss that any lossless network could hold over the band, "
    "where it can be estimated and is below 200 dB.",
).labelled("Bode-Fano limit", "Límite de Bode-Fano")
SECTIONS_USED = Count(
    "sections_used", "How many sections the ladder, transformer or cascade of pads has."
).labelled("Sections used", "Secciones usadas")
IDEAL_RIPPLE = Real(
    "ideal_ripple_db",
    "The ideal ladder's or transformer's highest loss in its band.",
    "dB",
    number_format=FOUR_PLACES,
).labelled("Ideal ripple", "Rizado ideal")
SHOWN_POSITION = Count(
    "shown_position", "The position of a switched attenuator that this row and `Parts` describe."
).labelled("Position shown", "Posición mostrada")
SWITCH_SETTING = Text(
    "switch_setting", "How to set a `decade` or `binary` attenuator for `dB`."
).labelled("Switch setting", "Ajuste del conmutador")
MAX_STEP_ERROR = loss_db(
    "max_step_error_db", "The largest error of loss, as built, in any position."
).labelled("Largest step error", "Error máximo de paso")
BAND_LOW = _frequency(
    "band_low_hz",
    "Down to where the ideal network holds `min return loss`; blank where there is no such edge.",
).labelled("Matched from", "Adaptada desde")
BAND_HIGH = _frequency("band_high_hz", "Up to where it does.").labelled(
    "Matched up to", "Adaptada hasta"
)
BUILT_BAND_LOW = _frequency(
    "built_band_low_hz", "Down to where the built network holds `min return loss`."
).labelled("Matched as built from", "Adaptación real desde")
BUILT_BAND_HIGH = _frequency("built_band_high_hz", "Up to where it does.").labelled(
    "Matched as built up to", "Adaptación real hasta"
)
F3DB_LOW = _frequency("f3db_low_hz", "The ideal network's lower half-power point.").labelled(
    "Lower -3 dB point", "Corte inferior a -3 dB"
)
F3DB_HIGH = _frequency("f3db_high_hz", "Its upper one.").labelled(
    "Upper -3 dB point", "Corte superior a -3 dB"
)
IDEAL_LOSS = loss_db(
    "ideal_loss_db", "Loss of the ideal network at the design frequency."
).labelled("Ideal loss", "Atenuación ideal")
IDEAL_LOSS_NP = Real(
    "ideal_loss_np", "The same in nepers.", "Np", rules=(NOT_NEGATIVE,), number_format=FOUR_PLACES
).labelled("Ideal loss in nepers", "Atenuación ideal en neperios")
INSERTION_LOSS = Real(
    "insertion_loss_db",
    "The ideal network's drop in level against a direct connection, at the design frequency. "
    "A match raises the level, so its figure is negative.",
    "dB",
    number_format=DECIBELS,
).labelled("Ideal level drop", "Caída de nivel ideal")
BUILT_INSERTION_LOSS = Real(
    "built_insertion_loss_db", "The same as built.", "dB", number_format=DECIBELS
).labelled("Level drop as built", "Caída de nivel real")
MIN_LOSS = Real(
    "min_loss_db",
    "The least loss that this pad can have between Rg and RL.",
    "dB",
    rules=(NOT_NEGATIVE,),
    number_format=DECIBELS,
    on_failed_rows=True,
).labelled("Least possible loss", "Atenuación mínima posible")
DELTA1_SLOPE = _slope(
    "delta1_slope",
    "Δ1/Δ_L for a small change of load. Signed for resistive networks, else the magnitude.",
).labelled("Ideal Δ1/Δ_L", "Δ1/Δ_L ideal")
DELTA1_SHORT = _change("delta1_short", "Δ1 with the load shorted.").labelled(
    "Ideal Δ1, load shorted", "Δ1 ideal, carga en corto"
)
DELTA1_OPEN = _change("delta1_open", "Δ1 with the load open; blank where it is infinite.").labelled(
    "Ideal Δ1, load open", "Δ1 ideal, carga abierta"
)
BUILT_DELTA1_SLOPE = _slope("built_delta1_slope", "Δ1/Δ_L with the chosen parts.").labelled(
    "Δ1/Δ_L as built", "Δ1/Δ_L real"
)
BUILT_DELTA1_SHORT = _change(
    "built_delta1_short", "Δ1 with the chosen parts, and the load shorted."
).labelled("Δ1, load shorted", "Δ1, carga en corto")
BUILT_DELTA1_OPEN = _change(
    "built_delta1_open", "Δ1 with the chosen parts, and the load open."
).labelled("Δ1, load open", "Δ1, carga abierta")
BUILT_DELTA1_MAX = _change(
    "built_delta1_max",
    "With `max delta1`: the largest |Zin - Rg| / Rg as built, over the loads that the row allows; "
    "blank where it is infinite.",
).labelled("Largest Δ1 as built", "Δ1 máximo real")
WORST_DELTA1_MAX = _change(
    "worst_delta1_max", "The same with parts anywhere in their tolerance."
).labelled("Largest Δ1 over tolerance", "Δ1 máximo con tolerancia")
DELTA1_AT = _change(
    "delta1_at_{}pct", "Δ1 with the load changed by that much; `--delta-l-grid` sets the grid."
).labelled("Ideal Δ1 at Δ_L = {} %", "Δ1 ideal con Δ_L = {} %")
DELTA1 = complex_result("delta1", "Δ1 with `ZL actual` or `delta L`", number_format=PERCENTAGE)
ZIN = complex_result(
    "zin", "The ideal network's input impedance, with the actual load where one is given", "Ω"
)
DELTA2_SLOPE = _slope("delta2_slope", "Δ2/Δ_g for a small change of generator.").labelled(
    "Ideal Δ2/Δ_g", "Δ2/Δ_g ideal"
)
DELTA2 = complex_result("delta2", "Δ2 with `Zg actual` or `delta g`", number_format=PERCENTAGE)
ACTUAL_LOSS = loss_db(
    "actual_loss_db", "Loss of the ideal network between the actual generator and load."
).labelled("Loss with the actual ends", "Atenuación con los extremos reales")
DELTA_L_MIN = _change(
    "delta_l_min", "The lowest real Δ_L that `max delta1` allows; -1 is a short."
).labelled("Lowest Δ_L allowed", "Δ_L mínimo admitido")
DELTA_L_MAX = _change(
    "delta_l_max", "The highest; blank where even an open load is allowed."
).labelled("Highest Δ_L allowed", "Δ_L máximo admitido")

ACTUAL_INSERTION_LOSS = Real(
    "actual_insertion_loss_db",
    "The ideal network's insertion loss between the actual generator and load.",
    "dB",
    number_format=DECIBELS,
)
FOUND_LOAD = complex_result(
    "zl_found", "The load at which the ideal network shows `Zin measured`", "Ω"
)
FOUND_DELTA_L = complex_result("delta_l_found", "Its Δ_L", number_format=PERCENTAGE)
BUILT_FOUND_LOAD = complex_result("built_zl_found", "The same load, by the chosen parts", "Ω")
REACTANCES = Text(
    "reactances",
    "Of an LC match with no frequency: its reactances and susceptances, from the generator.",
).labelled("Reactances to fit", "Reactancias a montar")
REACTANCE = Real(
    "x{}_ohm", "Each ideal reactive element or stub in series.", "Ω", number_format="0.000"
)
SUSCEPTANCE = Real("b{}_s", "Each one in shunt.", "S", number_format=ANY_SIZE)
STUB_ADMITTANCE = complex_result(
    "stub{}_y", "The admittance towards the load at each shunt stub, without it, times its Z0"
)
STUB_IMPEDANCE = complex_result("stub{}_z", "At a series stub, the impedance over its Z0")
FORBIDDEN_ABOVE = Real(
    "forbidden_above",
    "Two stubs cannot match a load whose normalised conductance, or for series stubs resistance, "
    "is above this at the nearer.",
    number_format=FOUR_PLACES,
    on_failed_rows=True,
)
_NEAR_STUB = complex_result("near_stub", "That normalised admittance or impedance of the load")
NEAR_STUB = (
    replace(_NEAR_STUB[0], on_failed_rows=True),
    replace(_NEAR_STUB[1], on_failed_rows=True),
)
RHO_NUMERATOR = Text(
    "rho_numerator",
    "A `butterworth` or `chebyshev` ladder reflects ± this polynomial over the next.",
)
RHO_DENOMINATOR = Text("rho_denominator", "In both, s is jf over `prototype_hz`.")
PROTOTYPE_HZ = _frequency("prototype_hz", "The frequency that the ladder is scaled to.")

_ROLE_PARTS = tuple(role.parts for role in ROLES)
_TO_CUT = ("m", "wl", "width")

# `built_circuit` says the same, so they can give way to the other figures.
_VALUES = Topic(
    "values",
    (
        *_ROLE_PARTS,
        (INDUCTOR[1], CAPACITOR[1]),
        *(tuple(piece[key] for key in _TO_CUT) for piece in (LINE, STUB)),
    ),
    opens_if_room=True,
)
_ELEMENTS = Topic(
    "each element",
    (
        *(column for role in ROLES for column in role.numbers),
        RESISTOR,
        (INDUCTOR[0], CAPACITOR[0]),
        *(tuple(piece[key] for key in piece if key not in _TO_CUT) for piece in (LINE, STUB)),
    ),
)
_AS_BUILT = Topic(
    "the network as built",
    (
        BUILT_VSWR, BUILT_INPUT_RETURN_LOSS, BUILT_INSERTION_LOSS, REAL_LOSS, REAL_RETURN_LOSS,
        USABLE_TO, BUILT_BAND_LOW, BUILT_BAND_HIGH, SHOWN_POSITION, SECTIONS_USED, SOLUTIONS,
        SOLUTION_USED,
    ),
)  # fmt: skip
_SENSITIVITY = Topic(
    "changes of load and generator",
    (
        BUILT_DELTA1_OPEN, BUILT_DELTA1_SHORT, BUILT_DELTA1_SLOPE, DELTA1_SLOPE, DELTA1_SHORT,
        DELTA1_AT, DELTA1_OPEN, *DELTA1, *ZIN, DELTA2_SLOPE, *DELTA2, ACTUAL_LOSS, DELTA_L_MIN,
        DELTA_L_MAX, ACTUAL_INSERTION_LOSS, *insertion.TERMS, *FOUND_LOAD, *FOUND_DELTA_L,
        *BUILT_FOUND_LOAD,
    ),
)  # fmt: skip
_TOLERANCE = Topic(
    "tolerance",
    (
        WORST_MEETS_SPEC, TOLERANCE_NEEDED, YIELD, WORST_LOSS_MIN, WORST_LOSS_MAX,
        WORST_RETURN_LOSS, WORST_STEP_ERROR, WORST_DELTA1_MAX,
    ),
)  # fmt: skip
_POWER = Topic(
    "power",
    (PACKAGE_USED, RESISTOR_POWER, INDUCTOR_CURRENT, CAPACITOR_VOLTAGE, PEAK_VOLTAGE, LINE_LOSS),
)
_IDEAL = Topic(
    "the ideal network and its band",
    (
        IDEAL_LOSS, IDEAL_LOSS_NP, IDEAL_RIPPLE, INSERTION_LOSS, MIN_LOSS, BAND_LOW, BAND_HIGH,
        F3DB_LOW, F3DB_HIGH, BODE_FANO_LIMIT, REACTANCE, SUSCEPTANCE, STUB_ADMITTANCE,
        STUB_IMPEDANCE, FORBIDDEN_ABOVE, *NEAR_STUB, RHO_NUMERATOR, RHO_DENOMINATOR, PROTOTYPE_HZ,
    ),
)  # fmt: skip

RESULTS = Layout(
    "design",
    "A row per attenuator or match to design.",
    (
        ROW_STATUS, DESIGN_USED, BUILT_CIRCUIT, REACTANCES, _VALUES, BUILT_LOSS, BUILT_RETURN_LOSS,
        MEETS_SPEC, BUILT_DELTA1_MAX, SWITCH_SETTING, MAX_STEP_ERROR, PART_NUMBERS, ROW_MESSAGE,
        _ELEMENTS, _AS_BUILT, _SENSITIVITY, _TOLERANCE, _POWER, _IDEAL,
    ),
    short=(
        ROW_STATUS, DESIGN_USED, BUILT_CIRCUIT, REACTANCES, PART_NUMBERS, *_ROLE_PARTS,
        LINE["width"], STUB["width"], SWITCH_SETTING, BUILT_LOSS, BUILT_INSERTION_LOSS,
        BUILT_RETURN_LOSS, MAX_STEP_ERROR, BUILT_DELTA1_OPEN, BUILT_DELTA1_MAX, MEETS_SPEC,
        TOLERANCE_NEEDED, ROW_MESSAGE,
    ),
)  # fmt: skip

"""The `line` and `resonator` sheets, and the ways in which any calculator sheet gives a line."""

from dataclasses import replace

from zsheet_schemas import design
from zsheet_schemas.column import (
    Choice,
    Complex,
    Count,
    Label,
    Layout,
    Real,
    Rule,
    SheetKind,
    Topic,
    Vswr,
    between,
)
from zsheet_schemas.common import (
    ANY_SIZE,
    DECIBELS,
    ENDS,
    FOUR_PLACES,
    HERTZ,
    ID,
    IMPEDANCE_RANGE,
    NOT_NEGATIVE,
    PASSIVE,
    ROW_MESSAGE,
    ROW_STATUS,
    complex_result,
    figure,
)

_ZERO_OR_MORE = between(0, 1e12, "1e12")
_ABOVE_ZERO = between(1e-18, 1e3).saying(
    "Use a value above 0 with its unit, as in 250 nH or 100 pF.",
    "Use un valor mayor que 0 con su unidad, como 250 nH o 100 pF.",
)
# A length is held as a complex number: metres are its real part, or wavelengths its imaginary part.
ONE_UNIT = Rule(
    lambda z: (z.real >= 0) & (z.imag >= 0) & (z.real * z.imag == 0) & (abs(z) <= 1e9),
    Label("Use a length of 0 or more.", "Use una longitud de 0 o más."),
)

LINE_TYPE = design.LINE_TYPE
VF = design.VF
HEIGHT = design.HEIGHT
FREQUENCY = replace(design.FREQUENCY, description="The frequency: `145 MHz`.")
Z0 = Complex(
    "Z0", "The line's impedance, in place of the cable's.", "Ω", ("Zo",), rules=(IMPEDANCE_RANGE,)
)
ER = replace(
    design.ER,
    description=(
        "The dielectric's relative permittivity, in place of `VF`; or a microstrip's substrate's."
    ),
)
LOSS = Real(
    "loss",
    "The matched loss, in place of the cable's: `0.07`, `4.5 dB/100ft`.",
    "dB/m",
    ("attenuation", "atenuación"),
    rules=(_ZERO_OR_MORE,),
)
R_PER_M = Real("R per m", "The line's series resistance.", "Ω/m", rules=(_ZERO_OR_MORE,))
L_PER_M = Real(
    "L per m", "Its inductance. With `C per m`, it defines the line.", "H/m", rules=(_ABOVE_ZERO,)
)
G_PER_M = Real("G per m", "Its shunt conductance.", "S/m", rules=(_ZERO_OR_MORE,))
C_PER_M = Real("C per m", "Its capacitance.", "F/m", rules=(_ABOVE_ZERO,))
LENGTH = Complex(
    "length",
    "The line's length: `3 m`, `10 ft`, `0.25 wl`, `90°`.",
    "m or wl",
    ("longitud",),
    rules=(ONE_UNIT,),
)


def _size(name: str, description: str, *aliases: str) -> Real:
    return Real(name, description, "m", aliases, needs_fitting_cells=True)


INNER_DIAMETER = _size(
    "inner diameter",
    "That of a coaxial line's centre conductor: `0.9 mm`. With the next and `er`, it gives Z0.",
    "inner conductor",
    "diámetro interior",
)
OUTER_DIAMETER = _size(
    "outer diameter",
    "The inside diameter of its shield.",
    "outer conductor",
    "shield diameter",
    "diámetro exterior",
)
WIRE_DIAMETER = _size("wire diameter", "Or that of each wire of a two-wire line.")
WIRE_SPACING = _size("wire spacing", "The distance between their centres.", "spacing", "separación")
SIZES = (INNER_DIAMETER, OUTER_DIAMETER, WIRE_DIAMETER, WIRE_SPACING)

A_LINE = (LINE_TYPE, Z0, VF, ER, HEIGHT, LOSS, R_PER_M, L_PER_M, G_PER_M, C_PER_M, *SIZES)
NAMES_A_LINE = (LINE_TYPE, Z0, L_PER_M, INNER_DIAMETER, WIRE_DIAMETER)

RL = Complex(
    "RL",
    "The load: complex, `open` or `short`.",
    "Ω",
    ("ZL", "Rc", "Zc", "load", "carga"),
    rules=PASSIVE,
    words=ENDS,
)
ZIN = Complex(
    "Zin",
    "The input impedance, measured or wanted.",
    "Ω",
    ("input impedance",),
    rules=PASSIVE,
    words=ENDS,
)
GAMMA = replace(
    design.GAMMA, description="The load as a reflection on Z0, in place of `RL`: `0.5∠-90°`."
)
YL = design.YL
TYPED_VSWR = Vswr(
    "VSWR",
    "With `first minimum`, in place of `RL`: the standing-wave ratio at the load.",
    aliases=("SWR", "ROE"),
    needs_fitting_cells=True,
)
FIRST_MINIMUM = Complex(
    "first minimum",
    "From the load to the first voltage minimum: `0.125 wl`, `18 cm`.",
    "m or wl",
    ("primer mínimo",),
    needs_fitting_cells=True,
)
WAVELENGTH = Real(
    "wavelength",
    "That on a lossless line, in place of `frequency` and `VF`.",
    "m",
    ("lambda", "λ", "guide wavelength", "longitud de onda"),
    needs_fitting_cells=True,
)
OTHER_LOADS = (GAMMA, YL, TYPED_VSWR)
POWER = replace(
    design.POWER, description="The forward power into the line, as from a matched generator."
)

GAMMA_MAG = figure("gamma_mag", "The size of the load's reflection, (ZL - Z0)/(ZL + Z0).").labelled(
    "Reflection at the load", "Reflexión en la carga"
)
GAMMA_DEG = figure("gamma_deg", "Its angle.", "°", "0.00").labelled(
    "Angle of reflection", "Ángulo de la reflexión"
)
VSWR = figure("vswr", "The standing-wave ratio at the load; blank where it is infinite.").labelled(
    "VSWR at the load", "ROE en la carga"
)
RETURN_LOSS = figure("return_loss_db", "The return loss at the load.", "dB", DECIBELS).labelled(
    "Return loss at the load", "Pérdidas de retorno en la carga"
)
MISMATCH_LOSS = figure(
    "mismatch_loss_db", "The mismatch loss at the load.", "dB", DECIBELS
).labelled("Mismatch loss", "Pérdidas por desadaptación")
INPUT_IMPEDANCE = complex_result(
    "zin", "The input impedance", "Ω", label=Label("Input Z", "Z de entrada")
)
INPUT_ADMITTANCE = complex_result("yin", "The input admittance", "S")
LOAD_IMPEDANCE = complex_result("zl", "The load", "Ω", label=Label("Load Z", "Z de carga"))
NORMALISED_IMPEDANCE = complex_result("zin_norm", "Zin/Z0")
NORMALISED_ADMITTANCE = complex_result("yin_norm", "Yin·Z0")
GAMMA_IN_MAG = figure("gamma_in_mag", "The size of the reflection at the input.").labelled(
    "Reflection at the input", "Reflexión en la entrada"
)
GAMMA_IN_DEG = figure("gamma_in_deg", "Its angle.", "°", "0.00").labelled(
    "Angle at the input", "Ángulo en la entrada"
)
VSWR_IN = figure("vswr_in", "The standing-wave ratio at the input.").labelled(
    "VSWR at the input", "ROE en la entrada"
)
VMAX_WL = figure("vmax_wl", "From the load to the first voltage maximum.", "wl")
VMIN_WL = figure("vmin_wl", "To the first minimum.", "wl")
VMAX_M = figure("vmax_m", "To that maximum, in metres.", "m")
VMIN_M = figure("vmin_m", "To that minimum, in metres.", "m")
VMAX_V = figure("vmax_v", "With `power`: the RMS voltage at that maximum.", "V")
VMIN_V = figure("vmin_v", "At that minimum.", "V")
MATCHED_LOSS = figure(
    "matched_loss_db", "The line's loss into its own impedance.", "dB", DECIBELS
).labelled("Matched loss", "Pérdidas con adaptación")
TOTAL_LOSS = figure(
    "total_loss_db", "Power into the line over power into the load.", "dB", DECIBELS
).labelled("Total loss", "Pérdidas totales")
LENGTH_M = Real(
    "length_m", "The length.", "m", rules=(NOT_NEGATIVE,), number_format=FOUR_PLACES
).labelled("Physical length", "Longitud física")
LENGTH_WL = Real(
    "length_wl",
    "The length in wavelengths.",
    "wl",
    rules=(NOT_NEGATIVE,),
    number_format=FOUR_PLACES,
).labelled("Electrical length", "Longitud eléctrica")
LINE_IMPEDANCE = complex_result("z0", "The line's impedance", "Ω")
VELOCITY_FACTOR = figure("velocity_factor", "The velocity factor used.", "", "0.000").labelled(
    "Velocity factor used", "Factor de velocidad usado"
)

LINE = SheetKind(
    inputs=(
        ID, FREQUENCY, RL, LENGTH, ZIN, POWER, *A_LINE, *OTHER_LOADS, FIRST_MINIMUM,
        WAVELENGTH,
    ),
    results=Layout(
        "line",
        "A row per terminated line: what a Smith chart is used for. "
        "Give two of RL, length and Zin.",
        (
            ROW_STATUS, *INPUT_IMPEDANCE, VSWR, RETURN_LOSS, TOTAL_LOSS, LENGTH_M,
            LENGTH_WL, *LOAD_IMPEDANCE, ROW_MESSAGE,
            Topic(
                "reflection and loss",
                (
                    GAMMA_MAG, GAMMA_DEG, MISMATCH_LOSS, MATCHED_LOSS, GAMMA_IN_MAG, GAMMA_IN_DEG,
                ),
            ),
            Topic("the standing wave", (VSWR_IN, VMAX_WL, VMIN_WL, VMAX_M, VMIN_M, VMAX_V, VMIN_V)),
            Topic(
                "the line, and the input in other forms",
                (
                    VELOCITY_FACTOR, *LINE_IMPEDANCE, *INPUT_ADMITTANCE, *NORMALISED_IMPEDANCE,
                    *NORMALISED_ADMITTANCE,
                ),
            ),
        ),
        short=(
            ROW_STATUS, *INPUT_IMPEDANCE, *LOAD_IMPEDANCE, LENGTH_M, LENGTH_WL, VSWR, VSWR_IN,
            RETURN_LOSS, TOTAL_LOSS, ROW_MESSAGE,
        ),
    ),
    required=(NAMES_A_LINE, (RL, ZIN, *OTHER_LOADS)),
    or_required=((INNER_DIAMETER, WIRE_DIAMETER),),
    identifying=(LENGTH, ZIN, FIRST_MINIMUM),
    last_resort=(INNER_DIAMETER, WIRE_DIAMETER),
    rivals=((RL, *OTHER_LOADS),),
    main=(LINE_TYPE, FREQUENCY, RL, LENGTH, ZIN),
    examples=(
        {
            ID: "feeder", LINE_TYPE: "RG-213", FREQUENCY: "14.2 MHz", RL: "25+j30", LENGTH: "30 m",
            POWER: "100 W",
        },
        {
            ID: "measured at the shack", LINE_TYPE: "RG-58", FREQUENCY: "7.1 MHz", ZIN: "70-j20",
            LENGTH: "50 ft",
        },
        {
            ID: "stub as an inductor", LINE_TYPE: "air", Z0: 50, FREQUENCY: "435 MHz", RL: "short",
            ZIN: "j80",
        },
    ),
)  # fmt: skip

MODE = Count(
    "mode",
    "Which resonance, from 1. Blank is 1.",
    aliases=("modo",),
    rules=(between(1, 1e6, "1e6"),),
)
RESONATOR_ENDS = Choice(
    "ends",
    "How the two ends are terminated.",
    aliases=("extremos",),
    default="short-short",
    choices={
        "short-short": ("shorted",),
        "open-open": ("open",),
        "short-open": ("open-short", "quarter-wave"),
    },
)
V0 = Real("V0", "The peak voltage at the feed point.", "V", rules=(_ZERO_OR_MORE,))

POSITION = Complex(
    "position",
    "Where to give the voltage and current, from the first end: `0.5 m`, `0.125 wl`.",
    "m or wl",
    ("posición",),
    needs_fitting_cells=True,
)

RESONANCE = Real("resonance_hz", "The resonant frequency.", "Hz", number_format=HERTZ).labelled(
    "Resonance", "Resonancia"
)
FEED = figure(
    "feed_m", "From the first end, the shorted one if any, to the first voltage maximum.", "m"
).labelled("Feed point", "Punto de alimentación")
Q_UNLOADED = figure("q_unloaded", "The unloaded Q.", "", "0.0").labelled(
    "Unloaded Q", "Q sin carga"
)
RIN = figure("rin_ohm", "The resistance at the feed point, at resonance.", "Ω", "#,##0.0").labelled(
    "Resistance at the feed", "Resistencia en la alimentación"
)
BANDWIDTH = Real(
    "bandwidth_hz", "Between the half-power points.", "Hz", number_format="#,##0.0"
).labelled("Half-power bandwidth", "Ancho de banda a media potencia")
DRIVE_POWER = figure("drive_power_w", "The power that holds `V0`.", "W", ANY_SIZE).labelled(
    "Drive power", "Potencia de excitación"
)

V_AT = figure("v_at_v", "The peak voltage at `position`, for `V0` or else 1 V.", "V").labelled(
    "Voltage there", "Tensión en ese punto"
)
I_AT = figure(
    "i_at_a", "The peak current there; at the feed point, on its first side.", "A", ANY_SIZE
).labelled("Current there", "Corriente en ese punto")
STORED_ENERGY = figure(
    "stored_energy_j", "The mean energy, electric and magnetic, at `V0`.", "J", "0.000E+00"
).labelled("Stored energy", "Energía almacenada")
FEEDS = figure(
    "feed{}_m", "Each voltage maximum, where it may be fed; the first ten.", "m"
).labelled("Feed point {}", "Punto de alimentación {}")
EXACT_Q = figure(
    "exact_q", "With no low-loss approximation: frequency over bandwidth.", "", "0.00"
).labelled("Exact Q", "Q exacto")
EXACT_RIN = figure("exact_rin_ohm", "The resistance at `feed_m`.", "Ω", "#,##0.000").labelled(
    "Exact resistance", "Resistencia exacta"
)
EXACT_BANDWIDTH = figure(
    "exact_bandwidth_hz",
    "Between where the impedance there is 3 dB down; blank if it never is.",
    "Hz",
    "#,##0.0",
).labelled("Exact bandwidth", "Ancho de banda exacto")
EXACT_DRIVE_POWER = figure(
    "exact_drive_power_w", "The power that holds `V0`.", "W", ANY_SIZE
).labelled("Exact drive power", "Potencia exacta")
_RESONATOR_ANSWER = (
    ROW_STATUS, LENGTH_M, LENGTH_WL, RESONANCE, FEED, Q_UNLOADED, RIN, BANDWIDTH, DRIVE_POWER,
    VELOCITY_FACTOR, V_AT, I_AT, ROW_MESSAGE,
)  # fmt: skip

RESONATOR = SheetKind(
    inputs=(ID, FREQUENCY, LENGTH, MODE, RESONATOR_ENDS, V0, *A_LINE, POSITION),
    results=Layout(
        "resonator",
        "A row per line resonator. Give its frequency or its length.",
        (
            *_RESONATOR_ANSWER,
            Topic(
                "exact figures, energy and feed points",
                (EXACT_Q, EXACT_RIN, EXACT_BANDWIDTH, EXACT_DRIVE_POWER, STORED_ENERGY, FEEDS),
                opens_if_room=True,
            ),
        ),
        short=_RESONATOR_ANSWER,
    ),
    required=(NAMES_A_LINE, (FREQUENCY, LENGTH)),
    identifying=(FREQUENCY, MODE, RESONATOR_ENDS, V0),
    main=(LINE_TYPE, FREQUENCY, LENGTH, MODE, RESONATOR_ENDS),
    examples=(
        {ID: "half wave", LINE_TYPE: "RG-11", FREQUENCY: "100 MHz", V0: 10},
        {ID: "quarter wave", LINE_TYPE: "LMR-400", LENGTH: "0.44 m", RESONATOR_ENDS: "short-open"},
    ),
)  # fmt: skip

"""The `transient` and `tdr` sheets."""

from dataclasses import replace

from zsheet_schemas import lines
from zsheet_schemas.column import (
    Choice,
    Complex,
    Count,
    Label,
    Layout,
    Real,
    Rule,
    SheetKind,
    Text,
    Topic,
    between,
)
from zsheet_schemas.common import (
    ANY_SIZE,
    ENDS,
    ID,
    OHM_RANGE,
    PASSIVE,
    ROW_MESSAGE,
    ROW_STATUS,
    SOURCE,
    figure,
)

_TIME = (between(1e-15, 1e6, "1e6 s", "above 0", example="5 ns"),)
_VOLTS = (between(-1e9, 1e9, "1 GV", "-1 GV"),)
_NOT_ZERO = Rule(
    lambda volts: volts != 0, Label("Give the step a height.", "Dé una amplitud al escalón.")
)
_RESISTANCE = (
    *PASSIVE,
    Rule(
        lambda z: z.imag == 0,
        Label("Put the reactance in load L or load C.", "Ponga la reactancia en load L o load C."),
    ),
)
SECONDS = "0.000E+00"

LENGTH = Real(
    "length",
    "The line's length: `3 m`, `10 ft`.",
    "m",
    ("longitud",),
    rules=(between(1e-6, 1e9, "1e9 m", "above 0"),),
)
DELAY = Real(
    "delay", "The line's one-way delay, in place of its length.", "s", ("retardo",), rules=_TIME
)
VS = Real("Vs", "The source's step, open-circuit.", "V", default=1, rules=(*_VOLTS, _NOT_ZERO))
RG = Real(
    "Rg",
    "The source's resistance; 0 is an ideal source. Blank matches the line.",
    "Ω",
    ("Rs",),
    rules=(between(0, 1e12, "1e12"),),
)
RL = replace(
    lines.RL, description="The load's resistance, `open` or `short`.", rules=_RESISTANCE, words=ENDS
)
LOAD_L = Real(
    "load L",
    "An inductor with `RL`.",
    "H",
    rules=(between(1e-15, 1e3, "1000 H", "above 0", example="100 nH"),),
)
LOAD_C = Real(
    "load C", "Or a capacitor.", "F", rules=(between(1e-18, 1, "1 F", "above 0", example="10 pF"),)
)
LOAD_FORM = Choice(
    "load form",
    "How it is joined to `RL`.",
    default="series",
    choices={"series": ("serie",), "parallel": ("paralelo", "shunt")},
)
# Seconds are its real part, or a share of the period its imaginary part.
PULSE_WIDTH = Complex(
    "pulse width",
    "Makes the step a pulse: `5 ns`, or `75%` of the period.",
    "s or %",
    rules=(
        Rule(lambda z: (z.real * z.imag == 0) & _TIME[0].holds(z.real + z.imag), _TIME[0].remedy),
    ),
)
RISE_TIME = Real(
    "rise time",
    "The time that each edge takes, as a straight ramp from 0 to 100 %. Blank is instant.",
    "s",
    ("tiempo de subida",),
    rules=(between(0, 1e6, "1e6 s", example="2 ns"),),
    needs_fitting_cells=True,
)
LINES = Text(
    "lines",
    "Several lines in cascade, from the source, in place of one: `50R 10ns > RG-59 2m`.",
    aliases=("cascade", "líneas"),
)
PERIOD = Real("period", "Makes the pulse a train.", "s", ("periodo",), rules=_TIME)
POSITION = Complex(
    "position",
    "Where to look, from the generator: `2 m`, `50%`. Blank is the load.",
    "m or %",
    ("posición",),
    rules=(lines.ONE_UNIT,),
)
TIME = Real(
    "time",
    "When to look, from the first edge.",
    "s",
    ("tiempo",),
    rules=(between(0, 1e6, "1e6 s"),),
)

V_LAUNCH = figure("v_launch_v", "The first wave.", "V").labelled("First wave", "Primera onda")
GAMMA_SOURCE = figure("gamma_source", "The reflection at the source.").labelled(
    "Reflection at the source", "Reflexión en la fuente"
)
GAMMA_LOAD = figure(
    "gamma_load", "The reflection at the load; of a reactive one, at direct current."
).labelled("Reflection at the load", "Reflexión en la carga")
V_FINAL = figure(
    "v_final_v", "The voltage that the line settles to: 0 after a pulse, and none for a train.", "V"
).labelled("Final voltage", "Tensión final")
I_FINAL = figure("i_final_a", "The current that it settles to.", "A", ANY_SIZE).labelled(
    "Final current", "Corriente final"
)
V_PLATEAU = figure("v_plateau_v", "The voltage that a long pulse settles to.", "V").labelled(
    "Plateau voltage", "Tensión de meseta"
)
I_PLATEAU = figure("i_plateau_a", "And the current.", "A", ANY_SIZE).labelled(
    "Plateau current", "Corriente de meseta"
)
DELAY_USED = figure("delay_s", "The one-way delay.", "s", SECONDS).labelled(
    "One-way delay", "Retardo de ida"
)
TAU = figure("tau_s", "A reactive load's time constant on this line.", "s", SECONDS).labelled(
    "Time constant", "Constante de tiempo"
)
OVERSHOOT = figure(
    "overshoot_pct",
    "A step's overshoot at the load: of its voltage, or of its current if it shorts.",
    "%",
    "0.0",
).labelled("Overshoot", "Sobreimpulso")
SETTLING = figure(
    "settling_s", "From the step until the load stays within 2 % of its final value.", "s", SECONDS
).labelled("Settling time", "Tiempo de establecimiento")
V_AT = figure("v_at_v", "The voltage at `position` and `time`.", "V").labelled(
    "Voltage there and then", "Tensión en ese punto e instante"
)
I_AT = figure("i_at_a", "The current there, towards the load.", "A", ANY_SIZE).labelled(
    "Current there and then", "Corriente en ese punto e instante"
)

V_PEAK = figure("v_peak_v", "The highest voltage that a step makes at the load.", "V").labelled(
    "Peak voltage at the load", "Tensión de pico en la carga"
)
INPUT_LEVELS = Text(
    "input_levels",
    "Of `lines` into a resistance: the first levels that an instant step makes at the input, "
    "as `levels` on a `tdr` sheet takes them.",
).labelled("Levels at the input", "Niveles en la entrada")

_LOSSLESS_LINE = (
    lines.LINE_TYPE,
    lines.Z0,
    lines.VF,
    lines.ER,
    lines.HEIGHT,
    lines.L_PER_M,
    lines.C_PER_M,
    *lines.SIZES,
)
_LOSSES = (lines.LOSS, lines.R_PER_M, lines.G_PER_M)

TRANSIENT = SheetKind(
    inputs=(
        ID, LENGTH, DELAY, VS, RG, RL, LOAD_L, LOAD_C, LOAD_FORM, PULSE_WIDTH, PERIOD, POSITION,
        TIME, *_LOSSLESS_LINE, *_LOSSES, RISE_TIME, LINES,
    ),
    results=Layout(
        "transient",
        "A row per step, pulse or pulse train on a lossless line, or several in cascade.",
        (
            ROW_STATUS, V_AT, I_AT, V_FINAL, I_FINAL, V_PLATEAU, I_PLATEAU, OVERSHOOT, SETTLING,
            V_PEAK, INPUT_LEVELS, ROW_MESSAGE,
            Topic(
                "the line and its ends",
                (V_LAUNCH, GAMMA_SOURCE, GAMMA_LOAD, TAU, DELAY_USED),
                opens_if_room=True,
            ),
        ),
        short=(
            ROW_STATUS, V_AT, I_AT, V_LAUNCH, V_FINAL, I_FINAL, V_PLATEAU, OVERSHOOT, SETTLING,
            GAMMA_LOAD, TAU, DELAY_USED, INPUT_LEVELS, ROW_MESSAGE,
        ),
    ),
    required=((*lines.NAMES_A_LINE, LINES), (RL, LOAD_L, LOAD_C)),
    identifying=(VS, DELAY, LOAD_L, LOAD_C, PULSE_WIDTH),
    last_resort=(LINES,),
    rivals=((LENGTH, DELAY),),
    main=(lines.LINE_TYPE, LENGTH, VS, RG, RL),
    examples=(
        {
            ID: "logic edge", lines.LINE_TYPE: "RG-174", LENGTH: "2 m", VS: 3.3, RG: 15, RL: "10k",
            TIME: "25 ns",
        },
        {
            ID: "probe", lines.Z0: 50, DELAY: "5 ns", RG: 50, RL: "1M", LOAD_C: "15 pF",
            LOAD_FORM: "parallel",
        },
    ),
)  # fmt: skip

AT_TIME = figure("time_s", "The time.", "s", SECONDS)
BOUNCE = Count("bounce", "0 for the launch, then each arrival.")
END = Text("end", "Where: `generator` or `load`.")
WAVE_V = figure("wave_v", "The edge that leaves that end.", "V")
WAVE_A = figure("wave_a", "Its current, towards the load.", "A", ANY_SIZE)
TOTAL_V = figure("total_v", "The voltage at that end just after.", "V")
TOTAL_A = figure("total_a", "The current.", "A", ANY_SIZE)

BOUNCES = Layout(
    "Bounces",
    "A line per bounce of a transient's first edge.",
    (*SOURCE, BOUNCE, AT_TIME, END, WAVE_V, WAVE_A, TOTAL_V, TOTAL_A),
)

AT_GENERATOR = (
    figure("v_in_v", "The voltage at the line's input.", "V"),
    figure("i_in_a", "The current there.", "A", ANY_SIZE),
)
AT_LOAD = (
    figure("v_load_v", "The voltage at the load.", "V"),
    figure("i_load_a", "The current there.", "A", ANY_SIZE),
)

WAVEFORMS = Layout(
    "Waveforms",
    "A line per instant of a transient.",
    (*SOURCE, AT_TIME, *AT_GENERATOR, *AT_LOAD, V_AT, I_AT),
)

ROUND_TRIP = Real(
    "round trip",
    "From the step to its echo.",
    "s",
    ("round trip time", "ida y vuelta"),
    rules=_TIME,
)
KNOWN_LENGTH = replace(
    LENGTH, description="The known distance to the echo, to find the velocity factor."
)
V0 = Real("V0", "The step's height on the line, before the echo.", "V", rules=(*_VOLTS, _NOT_ZERO))
DV = Real("dV", "The change when the echo arrives.", "V", ("delta V",), rules=_VOLTS)
KNOWN_LOAD = Real(
    "RL", "A known load, to find the line's impedance.", "Ω", ("Rc", "load"), rules=(OHM_RANGE,)
)
TDR_RG = replace(
    RG, description="The instrument's resistance. Blank matches the line.", rules=KNOWN_LOAD.rules
)

LEVELS = Text(
    "levels",
    "A trace of several steps, in place of `V0` and `dV`: `0 ns: 0.5; 20 ns: 0.6; 40 ns: 0.36`.",
    aliases=("niveles",),
)
DV_FINAL = Real(
    "dV final",
    "Of an echo that decays: the change that it settles to, where `dV` is its first.",
    "V",
    ("final dV",),
    rules=_VOLTS,
    needs_fitting_cells=True,
)
TIME_CONSTANT = Real(
    "time constant",
    "That of its decay.",
    "s",
    ("tau", "τ", "constante de tiempo"),
    rules=_TIME,
    needs_fitting_cells=True,
)

DISTANCE = figure("distance_m", "To the fault.", "m", "0.000").labelled(
    "Distance to the fault", "Distancia al fallo"
)
LOAD_OHM = figure(
    "load_ohm", "The resistance that the fault shows; blank for an open.", "Ω", "0.00"
).labelled("Resistance of the fault", "Resistencia del fallo")
LINE_Z0 = figure("line_z0_ohm", "The line's impedance.", "Ω", "0.00").labelled(
    "Impedance of the line", "Impedancia de la línea"
)
FAULT = Text(
    "fault",
    "`open` or `short` (a reflection of 0.95 or more), `high`, `low`, `none` (below 0.005), "
    "`inductive` or `capacitive`. Of `levels`, the first.",
).labelled("Kind of fault", "Tipo de fallo")
FAULT_CIRCUIT = Text("fault_circuit", "A reactive fault, as in `25 Ω + 10 µH`.").labelled(
    "Circuit of the fault", "Circuito del fallo"
)
FAULT_L = figure("fault_l_h", "Its inductance.", "H", SECONDS)
FAULT_C = figure("fault_c_f", "Or its capacitance.", "F", SECONDS)
PROFILE = Text("profile", "With `levels`: each impedance along the line, in words.").labelled(
    "Impedances along the line", "Impedancias a lo largo de la línea"
)
STEP_OHM = figure(
    "step{}_ohm", "The impedance beyond each discontinuity; blank for an open.", "Ω", "0.00"
)
STEP_M = figure("step{}_m", "Its distance, at the one velocity factor.", "m", "0.000")
STEP_S = figure("step{}_round_trip_s", "The time of its echo.", "s", SECONDS)
_TDR_ANSWER = (
    ROW_STATUS, DISTANCE, FAULT, FAULT_CIRCUIT, PROFILE, LOAD_OHM, GAMMA_LOAD, LINE_Z0,
    lines.VELOCITY_FACTOR, ROW_MESSAGE,
)  # fmt: skip

TDR = SheetKind(
    inputs=(
        ID, ROUND_TRIP, KNOWN_LENGTH, V0, DV, KNOWN_LOAD, TDR_RG, *_LOSSLESS_LINE, LEVELS, DV_FINAL,
        TIME_CONSTANT,
    ),
    results=Layout(
        "tdr",
        "A row per reading of a time-domain reflectometer.",
        (
            *_TDR_ANSWER,
            Topic("each discontinuity", (FAULT_L, FAULT_C, (STEP_OHM, STEP_M, STEP_S)), True),
        ),
        short=_TDR_ANSWER,
    ),
    required=((ROUND_TRIP, DV, LEVELS),),
    identifying=(ROUND_TRIP, DV),
    last_resort=(LEVELS,),
    main=(ROUND_TRIP, lines.VF, V0, DV, lines.Z0),
    examples=(
        {
            ID: "crushed cable",
            ROUND_TRIP: "120 ns",
            lines.VF: 0.66,
            V0: 0.5,
            DV: -0.15,
            lines.Z0: 50,
        },
        {
            ID: "unknown reel",
            ROUND_TRIP: "240 ns",
            KNOWN_LENGTH: "30 m",
            V0: 1,
            DV: -0.2,
            KNOWN_LOAD: 50,
        },
    ),
)  # fmt: skip

"""The inputs of the `design` sheet."""

from zsheet_schemas.column import (
    Choice,
    Column,
    Complex,
    Count,
    Flag,
    Label,
    Reactance,
    Real,
    Rule,
    SheetKind,
    Text,
    VelocityFactor,
    Vswr,
    between,
)
from zsheet_schemas.common import (
    ENDS,
    HERTZ_RANGE,
    ID,
    IMPEDANCE_RANGE,
    OHM_RANGE,
    PASSIVE,
    POSITIVE,
)
from zsheet_schemas.design_results import RESULTS

NO_RESISTANCE = Label(
    "A match needs a resistance above 0, as in 25+j50.",
    "La adaptación necesita una resistencia mayor que 0, como en 25+j50.",
)
_TERMINATION = (
    Rule(lambda z: z.real > 0, NO_RESISTANCE),
    Rule(lambda z: (z.real <= 0) | IMPEDANCE_RANGE.holds(z), IMPEDANCE_RANGE.remedy),
)
_REACTANCE = (between(-1e12, 1e12, "1 TΩ", "-1 TΩ"),)
_PASSIVE_CHANGE = (
    Rule(
        lambda change: change.real >= -1,
        Label(
            "The least is -1 (-100 %), which is a short.",
            "El mínimo es -1 (-100 %), un cortocircuito.",
        ),
    ),
)
# An open is an infinite relative change, and a short one of -1.
_END_CHANGES = {word: impedance - 1 for word, impedance in ENDS.items()}
_SERIES = dict.fromkeys(("E3", "E6", "E12", "E24", "E48", "E96", "E192"), ()) | {
    "E24+E96": ("E96+E24", "E24/E96"),
    "stock": ("inventory", "existencias"),
    "exact": ("ideal", "exacto", "exacta"),
}

RG = Complex(
    "Rg",
    "The generator: `50`, `4k7`, `25+j50`, `20R + 4.7pF`. Blank takes the line's Z0.",
    "Ω",
    ("Zg", "Rs", "Zs", "Zin", "Rin", "source", "source impedance", "source resistance", "R source",
     "Z source", "generator", "generador", "fuente"),
    # Only a `level-pad` takes 0, and any other network refuses it later.
    rules=(Rule(lambda z: (z.real > 0) | (z == 0), NO_RESISTANCE), _TERMINATION[1]),
)  # fmt: skip
RL = Complex(
    "RL",
    "The load: `50`, `4k7`, `25+j50`, `1000R || 2pF`.",
    "Ω",
    ("ZL", "Rc", "Zc", "Zout", "Rout", "load", "load impedance", "load resistance", "R load",
     "Z load", "carga"),
    rules=_TERMINATION,
)  # fmt: skip
IMPEDANCE = Complex(
    "impedance",
    "A pad's Rg and RL at once. It stands for whichever of them is blank.",
    "Ω",
    ("impedancia", "Z"),
    rules=_TERMINATION,
    needs_fitting_cells=True,
)
Z_PRESENT = Complex(
    "Z present",
    "The impedance that a chip wants to see, in place of `Rg`. Its conjugate is the generator.",
    "Ω",
    ("Zopt", "Z optimum", "optimum load", "Z óptima"),
    rules=_TERMINATION,
    needs_fitting_cells=True,
)
# Where one of these is typed as a circuit, it has that circuit's impedance at the design frequency.
# The text is kept under a name that no sheet has.
END_CIRCUITS: dict[Column, Text] = {
    end: Text(f"_{end.name} circuit", "The circuit as it was typed.") for end in (RG, RL, Z_PRESENT)
}
# These two have no rules: beside `RL` they may hold anything, and are only compared with it.
GAMMA = Complex(
    "gamma",
    "The load as a reflection on `Z0`, or else on `Rg`, in place of `RL`: `0.5∠-90°`.",
    aliases=("Γ", "gamma L", "ΓL", "reflection coefficient", "coeficiente de reflexión"),
    needs_fitting_cells=True,
)
YL = Complex(
    "YL",
    "The load as an admittance, in place of `RL`: `10-j2 mS`.",
    "S",
    ("load admittance", "admittance", "admitancia"),
    needs_fitting_cells=True,
)
XG = Reactance(
    "Xg",
    "The generator's reactance, where `Rg` holds only the resistance.",
    "Ω",
    ("Xs",),
    rules=_REACTANCE,
)
XL = Reactance(
    "XL", "The load's reactance, where `RL` holds only the resistance.", "Ω", rules=_REACTANCE
)
DB = Real(
    "dB",
    "The wanted loss. A negative one is taken as positive.",
    "dB",
    ("loss", "attenuation", "atten", "att", "atenuación", "pérdida", "pérdidas"),
    rules=(between(-400, 400, "400 dB", "0"),),
)
NP = Real(
    "Np",
    "The wanted loss in nepers.",
    "Np",
    ("neper", "nepers", "neperios"),
    rules=(between(-46, 46, "46 Np", "0"),),
)
INSERTION_LOSS = Real(
    "insertion loss",
    "The wanted drop in level against a direct connection, in place of `dB`.",
    "dB",
    ("pérdida de inserción", "pérdidas de inserción"),
    rules=(between(-400, 400, "400 dB", "0"),),
    needs_fitting_cells=True,
)
VOLTAGE_RATIO = Complex(
    "voltage ratio",
    "The wanted Ein/Eout; complex for `image-t`. Between unequal resistances it is not the loss.",
    aliases=("Ein/Eout", "Vin/Vout", "relación de tensión"),
    rules=(
        Rule(
            lambda ratio: (abs(ratio) >= 1e-9) & (abs(ratio) <= 1e20),
            Label(
                "Use a ratio above 0 and up to 1e20.",
                "Use una relación mayor que 0 y de hasta 1e20.",
            ),
        ),
    ),
)
MAX_DELTA1 = Real(
    "max delta1",
    "The most that the input impedance may differ from Rg as built (`5%`), for any load or for "
    "that in `delta L` or `ZL actual`. With no `dB`, it sets the least loss that holds this.",
    aliases=("delta1 max",),
    rules=(between(1e-20, 1e6, "1e6", "above 0", example="5%"),),
)
FREQUENCY = Real(
    "frequency",
    "The design frequency: `145 MHz`.",
    "Hz",
    ("f", "f0", "freq", "frecuencia", "frec"),
    rules=(HERTZ_RANGE,),
)
F_LOW = Real(
    "f low",
    "The band's lower edge.",
    "Hz",
    ("f min", "f1", "frequency low", "f inferior"),
    rules=(HERTZ_RANGE,),
)
F_HIGH = Real(
    "f high",
    "The band's upper edge.",
    "Hz",
    ("f max", "f2", "frequency high", "f superior"),
    rules=(HERTZ_RANGE,),
)
LINE_WORDS = {
    "air": ("aire", "air line"),
    "microstrip": ("microcinta", "microtira"),
    "balanced": ("bal", "balanceada", "balanceado", "equilibrada", "simétrica", "twisted pair"),
    "unbalanced": (
        "unbal",
        "coax",
        "coaxial",
        "desbalanceada",
        "no balanceada",
        "desequilibrada",
        "asimétrica",
    ),
}
LINE_TYPE = Text(
    "line type",
    "A catalogue cable (`RG-58`), `air`, `microstrip`, `balanced` or `unbalanced`.",
    aliases=("line", "cable", "cable type", "tipo de línea", "línea"),
)
Z0 = Real(
    "Z0",
    "The line's impedance, in place of the cable's. With neither, it is Rg. "
    "On a pad's row with no Rg or RL, it is both.",
    "Ω",
    ("Zo",),
    rules=(OHM_RANGE,),
)
VF = VelocityFactor(
    "VF",
    "The line's velocity factor, in place of the cable's.",
    aliases=("velocity factor", "factor de velocidad"),
    rules=(between(0.01, 1, example="0.66 (66%)"),),
)
ER = Real(
    "er",
    "The relative permittivity of a microstrip's substrate.",
    aliases=("εr", "epsr", "eps r", "Dk", "permittivity", "permitividad"),
    rules=(between(1, 128),),
)
HEIGHT = Real(
    "height",
    "The thickness of a microstrip's substrate: `1.6 mm`.",
    "m",
    ("substrate height", "altura"),
    rules=(
        between(1e-6, 0.05).saying(
            "Use 1 µm to 50 mm, and write the unit, as in 1.6 mm.",
            "Use de 1 µm a 50 mm y escriba la unidad, como en 1.6 mm.",
        ),
    ),
)
LOSS_TANGENT = Real(
    "loss tangent",
    "That of a microstrip's substrate. Blank is lossless, or with `real parts` 0.02, as of FR-4.",
    aliases=("tan δ", "tand", "tangente de pérdidas"),
    rules=(between(0, 0.2, example="0.02 (FR-4)"),),
    needs_fitting_cells=True,
)
# The names that it takes are those of zsheet's `design/registry.py`.
NETWORK = Text(
    "network",
    "The network to design. `best` tries all that suit the row; "
    "blank takes the usual one for the other cells.",
    aliases=("topology", "red", "topología"),
)
SOLUTION = Count(
    "solution",
    "Which of several solutions. Lines: by distance from the load, then by the length of the "
    "stub nearest the load. `lc`: fewest parts, then low-pass, high-pass, the rest.",
    aliases=("solución",),
    default=1,
    rules=(between(1, 99),),
)
MOST_LADDER_PARTS = 6
MAX_PARTS = Count(
    "max parts",
    "The most parts, or pieces of line, in a match by `best` or `lc-ladder`.",
    aliases=("max elements", "máximo de componentes"),
    default=3,
    rules=(between(1, MOST_LADDER_PARTS),),
    needs_fitting_cells=True,
)
SECTION_Z0 = Real(
    "section Z0",
    "The impedance of a `series-section`'s other line. Blank chooses one.",
    "Ω",
    rules=(OHM_RANGE,),
    needs_fitting_cells=True,
)
STUB_END = Choice(
    "stub end",
    "How a stub is ended.",
    default="short",
    choices={
        "short": ("shorted", "corto", "cortocircuito"),
        "open": ("abierto", "circuito abierto"),
    },
)
SPACING = Real(
    "spacing",
    "The distance between stubs, in wavelengths.",
    "wl",
    ("stub spacing", "separación"),
    default=0.125,
    rules=(between(1e-4, 100, "100 λ"),),
)
OFFSET = Real(
    "offset",
    "The distance from the load to the nearest of two or three stubs, in wavelengths.",
    "wl",
    default=0,
    rules=(between(0, 1000, "1000 λ"),),
)
SECTIONS = Count(
    "sections",
    "L sections of a ladder or pads in cascade (1 to 10), "
    "or quarter-wave sections of a transformer (1 to 8).",
    aliases=("secciones",),
    rules=(between(1, 10),),
)
RIPPLE = Real(
    "ripple",
    "The most loss that mismatch may cause in the band.",
    "dB",
    ("rizado",),
    rules=(between(1e-9, 20, "20 dB", "above 0"),),
)
RESPONSE = Choice(
    "response",
    "Whether a ladder has series inductors or series capacitors.",
    aliases=("respuesta",),
    default="lowpass",
    choices={"lowpass": ("LP", "paso bajo"), "highpass": ("HP", "paso alto")},
)
ANCHOR = Choice(
    "anchor",
    "Where a Chebyshev ladder's spare bandwidth goes: "
    "equally to both sides, or away from the `low` or `high` edge.",
    default="centre",
    choices={"centre": ("center", "centro"), "low": (), "high": ()},
)
Q = Real(
    "Q",
    "The Q of `lc-pi`, `lc-t` or the Pi of `pi-l`: the larger of its two L sections'.",
    aliases=("loaded Q",),
    rules=(between(1e-6, 1e5, least="above 0"),),
)
_PART_Q = (between(1, 1e9, "1e9"),)
INDUCTOR_Q = Real(
    "inductor Q",
    "The built inductors' Q. Blank is lossless, or with `real parts` each part's own.",
    aliases=("Q bobina",),
    rules=_PART_Q,
)
CAPACITOR_Q = Real(
    "capacitor Q", "The same for capacitors.", aliases=("Q condensador",), rules=_PART_Q
)
STEP = Real(
    "step",
    "A switched attenuator's loss a step.",
    "dB",
    ("step size", "paso"),
    rules=(between(0.001, 100, "100 dB"),),
)
STEPS = Count(
    "steps",
    "How many steps: the positions are 0 to this. At most 100, or 1,023 for `decade` and `binary`.",
    aliases=("pasos",),
    rules=(between(1, 1023),),
)
SECTION_FORM = Choice(
    "section form",
    "The sections of a switched attenuator. Blank is `t` for `step-ladder`, "
    "and `pi` for `decade` and `binary`.",
    choices={"pi": ("π",), "t": ("tee",)},
    needs_fitting_cells=True,
)
CIRCUIT = Text(
    "circuit",
    "A circuit of your own, from the generator to the load: "
    "`shunt 100R > series 68R > shunt 100R`.",
    aliases=("circuito",),
)
LOAD_FILE = Text(
    "load file",
    "A Touchstone file, or a table of frequency, R and X, in place of `RL`, relative to the sheet.",
    aliases=("s1p", "archivo de carga"),
)
ZL_ACTUAL = Complex(
    "ZL actual",
    "The load that is really connected: complex, `open` or `short`.",
    "Ω",
    ("actual load", "RL actual", "ZL real", "carga real"),
    rules=PASSIVE,
    words=ENDS,
)
DELTA_L = Complex(
    "delta L",
    "The load's relative change, (ZL - RL)/RL: `0.1`, `10%`.",
    rules=_PASSIVE_CHANGE,
    words=_END_CHANGES,
)
ZIN_MEASURED = Complex(
    "Zin measured",
    "What the input reads, to find the load that is really connected.",
    "Ω",
    ("measured Zin", "measured input impedance", "Zin medida"),
    needs_fitting_cells=True,
)
DELTA1_MEASURED = Complex(
    "delta1 measured",
    "The same as a relative change of the input: `3%`, `0.03-j0.04`.",
    aliases=("measured delta1", "delta1 medido"),
    needs_fitting_cells=True,
)
ZG_ACTUAL = Complex(
    "Zg actual",
    "The generator that is really connected: complex, `open` or `short`.",
    "Ω",
    ("actual source", "Rg actual", "Zg real"),
    rules=PASSIVE,
    words=ENDS,
)
DELTA_G = Complex(
    "delta g", "The generator's relative change.", rules=_PASSIVE_CHANGE, words=_END_CHANGES
)
SERIES = Choice(
    "series",
    "The values that resistors come in. "
    "Blank is E24+E96 (E24 above 1 % tolerance), or the stock if it has any.",
    aliases=("E series", "serie"),
    choices=_SERIES,
)
LC_SERIES = Choice(
    "lc series",
    "The same for inductors and capacitors. Blank is E24, or the stock where it has that kind.",
    choices=_SERIES,
)
TOLERANCE = Real(
    "tolerance",
    "The parts' tolerance. Blank is 1 % for resistors (0.1 % in E192), "
    "and 5 % for inductors and capacitors.",
    "%",
    ("tol", "tolerancia"),
    rules=(between(0, 50, "50 %"),),
)
PAIRS = Flag(
    "pairs",
    "Allow two parts for one element, where single parts miss the specification.",
    aliases=("pares",),
)
REAL_PARTS = Flag(
    "real parts",
    "Design for the bench: from parts that can be ordered, with their loss and parasitics.",
    aliases=("componentes reales",),
    needs_fitting_cells=True,
)
INDUCTOR_FAMILY = Text(
    "inductor family",
    "A family of the catalogue (`0402CS`), or `kit`. It turns `real parts` on. "
    "Blank goes by `package`.",
    aliases=("familia de bobinas",),
    needs_fitting_cells=True,
)
CAPACITOR_FAMILY = Text(
    "capacitor family",
    "The same for capacitors: `VJ0402D`.",
    aliases=("familia de condensadores",),
    needs_fitting_cells=True,
)
GROUND_INDUCTANCE = Real(
    "ground inductance",
    "That of each shunt part's way to ground: a via through 1.6 mm has `0.5 nH`. Blank is 0.",
    "H",
    ("via inductance", "inductancia de masa"),
    rules=(
        between(0, 1e-6).saying(
            "Use 0 to 1 µH, and write the unit, as in 0.5 nH.",
            "Use de 0 a 1 µH y escriba la unidad, como en 0.5 nH.",
        ),
    ),
    needs_fitting_cells=True,
)
POWER = Real(
    "power",
    "The generator's available power: `2 W`, `33 dBm`.",
    "W",
    ("potencia",),
    rules=(between(1e-21, 1e9, "1 GW", "above 0", example="-10 dBm"),),
)
DERATING = Real(
    "derating",
    "The share of each part's rating that is held in reserve.",
    "%",
    default=50,
    rules=(
        Rule(
            lambda pct: (pct == 0) | ((pct >= 1) & (pct <= 95)),
            Label(
                "Use 0, or 1 to 95. A bare number is in %.",
                "Use 0, o de 1 a 95. Sin unidad se lee en %.",
            ),
        ),
    ),
)
PACKAGE = Choice(
    "package",
    "The parts' size. Blank is 0603, or the smallest that carries the power.",
    aliases=("footprint", "encapsulado"),
    choices={
        size: (size.lstrip("0"),)
        for size in ("0201", "0402", "0603", "0805", "1206", "1210", "2010", "2512")
    },
)
MAKER = Choice(
    "maker",
    "Whose resistor part numbers to give.",
    aliases=("manufacturer", "fabricante"),
    default="Yageo",
    choices={"Yageo": (), "Vishay": ("Vishay Dale",), "Panasonic": ()},
)
QTY = Count(
    "qty",
    "How many of this network to build.",
    aliases=("quantity", "cantidad"),
    default=1,
    rules=(between(0, 1e9, "1e9"),),
)
DB_TOLERANCE = Real(
    "dB tolerance",
    "How far a pad's built loss may be from the wanted loss.",
    "dB",
    default=0.1,
    rules=(POSITIVE,),
)
MIN_RETURN_LOSS = Real(
    "min return loss",
    "The least return loss as built: by default 30 dB for a pad; "
    "for a match 20 dB, or what `ripple` allows.",
    "dB",
    ("return loss", "pérdidas de retorno"),
    rules=(between(0.001, 200, "200 dB", "above 0"),),
)
MAX_VSWR = Vswr(
    "max VSWR",
    "The same as a standing-wave ratio: `1.5` or `1.5:1`. With both, the stricter counts.",
    aliases=("max SWR", "ROE máxima"),
    rules=(between(1 + 1e-9, 1e4, least="above 1", example="1.5"),),
    needs_fitting_cells=True,
)

LOSS = (DB, NP, VOLTAGE_RATIO, INSERTION_LOSS)
LINE = (LINE_TYPE, Z0, VF)
SUBSTRATE = (ER, HEIGHT, LOSS_TANGENT)
FAMILIES = (INDUCTOR_FAMILY, CAPACITOR_FAMILY)
BAND = (F_LOW, F_HIGH)
# A row that has its `RL` gets the same design whatever these hold.
READINGS = (GAMMA, YL, ZIN_MEASURED, DELTA1_MEASURED)
# A row with any of these has something to design or analyse even between equal impedances.
SIGNS_OF_PAD = (*LOSS, MAX_DELTA1, STEP, CIRCUIT)

DESIGN = SheetKind(
    inputs=(
        ID, RG, RL, DB, FREQUENCY, LINE_TYPE, NETWORK, XG, XL, NP, VOLTAGE_RATIO, MAX_DELTA1, F_LOW,
        F_HIGH, Z0, VF, ER, HEIGHT, SOLUTION, STUB_END, SPACING, OFFSET, SECTIONS, RIPPLE, RESPONSE,
        ANCHOR, Q, STEP, STEPS, CIRCUIT, LOAD_FILE, ZL_ACTUAL, DELTA_L, ZG_ACTUAL, DELTA_G, SERIES,
        LC_SERIES, TOLERANCE, PAIRS, INDUCTOR_Q, CAPACITOR_Q, POWER, DERATING, PACKAGE, MAKER, QTY,
        DB_TOLERANCE, MIN_RETURN_LOSS, MAX_VSWR, IMPEDANCE, INSERTION_LOSS, REAL_PARTS,
        INDUCTOR_FAMILY, CAPACITOR_FAMILY, GROUND_INDUCTANCE, LOSS_TANGENT, MAX_PARTS, Z_PRESENT,
        SECTION_Z0, GAMMA, YL, SECTION_FORM, ZIN_MEASURED, DELTA1_MEASURED,
    ),
    results=RESULTS,
    required=((RL, LOAD_FILE, GAMMA, YL),),
    main=(RG, RL, DB, FREQUENCY, LINE_TYPE),
    examples=(
        {ID: "a pad", RG: 50, RL: 50, DB: 6},
        {ID: "least-loss pad", RG: 75, RL: 50},
        {ID: "balanced pad", RG: 600, RL: 600, DB: 20, LINE_TYPE: "balanced"},
        {ID: "LC match", RG: 50, RL: "18-j42", FREQUENCY: "433.92 MHz"},
        {ID: "stub tuner", RG: 50, RL: "32-j21", FREQUENCY: "145 MHz", LINE_TYPE: "RG-213"},
        {ID: "best match", RG: 50, RL: "200R || 3pF", FREQUENCY: "144-148 MHz", NETWORK: "best"},
    ),
    rivals=(
        LOSS, (RL, LOAD_FILE, GAMMA, YL), (ZL_ACTUAL, DELTA_L), (ZG_ACTUAL, DELTA_G),
        (MIN_RETURN_LOSS, MAX_VSWR), (RG, Z_PRESENT), (ZIN_MEASURED, DELTA1_MEASURED),
    ),
    or_required=((IMPEDANCE, Z0), SIGNS_OF_PAD),
)  # fmt: skip

"""The `twoport` sheet."""

from dataclasses import replace

from zsheet_schemas import design, insertion, lines
from zsheet_schemas.column import (
    Choice,
    Complex,
    Flag,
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
    DECIBELS,
    ENDS,
    ID,
    IMPEDANCE_RANGE,
    PASSIVE,
    ROW_MESSAGE,
    ROW_STATUS,
    complex_result,
    figure,
)

_SUBSCRIPTS = ("11", "12", "21", "22")
_REFERENCE = (IMPEDANCE_RANGE,)

FORM = Choice(
    "form",
    "What the four parameters are. `T` has T22 = 1/S21; `T-forward` maps (a1, b1) to (b2, a2).",
    aliases=("forma",),
    choices={"S": (), "Z": (), "Y": (), "ABCD": ("chain",), "T": (), "T-forward": ()},
)
PARAMETERS = tuple(
    Complex(
        f"p{subscript}",
        f"Row {subscript[0]}, column {subscript[1]}: `0.5-j0.2`, `0.8∠-45°`.",
        "Ω or S",
        rules=(
            Rule(lambda z: abs(z) < 1e30, Label("Use a smaller value.", "Use un valor menor.")),
        ),
    )
    for subscript in _SUBSCRIPTS
)
_P11, _P12, _P21, _P22 = PARAMETERS
Z0 = Complex(
    "Z0", "Port 1's reference impedance.", "Ω", ("Z01", "Zo"), default=50, rules=_REFERENCE
)
Z02 = Complex("Z02", "Port 2's. Blank is `Z0`.", "Ω", rules=_REFERENCE)
RG = Complex("Rg", "The generator. Blank is `Z0`.", "Ω", ("Zg",), rules=PASSIVE, words=ENDS)
RL = Complex("RL", "The load. Blank is `Z02`.", "Ω", ("ZL", "Rc"), rules=PASSIVE, words=ENDS)
CHAIN = Text(
    "chain",
    "Rows with one name here cascade, in order. Each shows the cascade so far; "
    "the last, the whole.",
)

CIRCUIT = replace(
    design.CIRCUIT,
    description="In place of the parameters: a circuit, as a design's `built_circuit` gives it.",
    aliases=(*design.CIRCUIT.aliases, "built circuit"),
)
FREQUENCY = replace(
    lines.FREQUENCY,
    description="The frequency, for a circuit or a line.",
    rules=(between(0, 1e13, "10 THz"),),
    needs_fitting_cells=True,
)
LENGTH = replace(
    lines.LENGTH,
    description="In place of the parameters: the length of a line, as in `3 m` or `0.25 wl`.",
    needs_fitting_cells=True,
)
LINE_Z0 = replace(
    lines.Z0,
    name="line Z0",
    description="The line's impedance. Blank is the cable's, or else `Z0`.",
    aliases=(),
    needs_fitting_cells=True,
)
VF = replace(lines.VF, needs_fitting_cells=True)
LINE_LOSS = replace(lines.LOSS, name="line loss", aliases=(), needs_fitting_cells=True)

MATRICES = {
    "S": [
        complex_result(
            f"s{subscript}", f"S{subscript}", label=Label(f"S{subscript}", f"S{subscript}")
        )
        for subscript in _SUBSCRIPTS
    ],
    "Z": [complex_result(f"z{subscript}", f"Z{subscript} in ohms") for subscript in _SUBSCRIPTS],
    "Y": [complex_result(f"y{subscript}", f"Y{subscript} in siemens") for subscript in _SUBSCRIPTS],
    "ABCD": [complex_result(letter.lower(), letter) for letter in "ABCD"],
    "T": [complex_result(f"t{subscript}", f"T{subscript}") for subscript in _SUBSCRIPTS],
    "T-forward": [
        complex_result(f"tf{subscript}", f"T-forward {subscript}") for subscript in _SUBSCRIPTS
    ],
}
_S11, _, _S21, _ = MATRICES["S"]
ZIN = complex_result(
    "zin", "The input impedance with `RL`", "Ω", label=Label("Input Z", "Z de entrada")
)
ZOUT = complex_result(
    "zout", "The output impedance with `Rg`", "Ω", label=Label("Output Z", "Z de salida")
)
LOSS = figure(
    "loss_db", "The transducer loss between `Rg` and `RL`; negative for a gain.", "dB", DECIBELS
).labelled("Transducer loss", "Pérdidas de transducción")
INSERTION_LOSS = figure(
    "insertion_loss_db", "The drop in level against a direct connection.", "dB", DECIBELS
)
PASSIVE_FLAG = Flag(
    "passive", "Whether the largest singular value of S is at most 1, within 1e-4."
).labelled("Is passive", "Es pasivo")
RECIPROCAL = Flag("reciprocal", "Whether S12 = S21, within 1e-4 of their size.").labelled(
    "Is reciprocal", "Es recíproco"
)
LOSSLESS = Flag("lossless", "Whether both singular values of S are 1, within 1e-4.").labelled(
    "Is lossless", "Sin pérdidas"
)
IMAGE = [complex_result(f"zimage{port}", f"Port {port}'s image impedance", "Ω") for port in (1, 2)]
THETA_NP = figure("theta_np", "The image loss.", "Np")
THETA_DEG = figure("theta_deg", "The image phase.", "°", "0.00")
ITERATIVE = [
    complex_result(f"ziter{near}", f"The load on port {far} that port {near} shows again", "Ω")
    for near, far in ((1, 2), (2, 1))
]
ITERATIVE_RATIO = figure("iterative_ratio", "The size of Ein/Eout with that load on port 2.")
ITERATIVE_DEG = figure("iterative_deg", "Its angle.", "°", "0.00")
_ARMS = ("at port 1", "in the middle", "at port 2")
TEE = [
    complex_result(f"tee{number}", f"The equivalent T's arm {where}", "Ω")
    for number, where in enumerate(_ARMS, 1)
]
PI = [
    complex_result(f"pi{number}", f"The equivalent Pi's arm {where}", "Ω")
    for number, where in enumerate(_ARMS, 1)
]


def _flat(*groups: list[tuple[Real, Real]]) -> tuple[Real, ...]:
    """Return the real and imaginary columns of lists of complex figures, in one tuple."""
    return tuple(column for pairs in groups for pair in pairs for column in pair)


TWOPORT = SheetKind(
    inputs=(
        ID, FORM, *PARAMETERS, Z0, Z02, RG, RL, CHAIN, CIRCUIT, FREQUENCY, LENGTH, lines.LINE_TYPE,
        LINE_Z0, VF, LINE_LOSS,
    ),
    results=Layout(
        "twoport",
        "A row per two-port: its parameters in any form, a circuit, or a line.",
        (
            ROW_STATUS, LOSS, *ZIN, *ZOUT, PASSIVE_FLAG, RECIPROCAL, LOSSLESS, ROW_MESSAGE,
            Topic("the matrices and the equivalent T and Pi", _flat(*MATRICES.values(), TEE, PI)),
            Topic("image parameters", (THETA_NP, THETA_DEG, *_flat(IMAGE))),
            Topic("iterative parameters", (ITERATIVE_RATIO, ITERATIVE_DEG, *_flat(ITERATIVE))),
            Topic("insertion loss", (INSERTION_LOSS, *insertion.TERMS)),
        ),
        short=(
            ROW_STATUS, LOSS, *ZIN, *ZOUT, *_S11, *_S21, PASSIVE_FLAG, RECIPROCAL, ROW_MESSAGE,
        ),
    ),
    required=((FORM,), *((each,) for each in PARAMETERS)),
    or_required=((CIRCUIT, LENGTH),),
    identifying=PARAMETERS,
    last_resort=(CIRCUIT,),
    main=(FORM, *PARAMETERS),
    examples=(
        {ID: "10 dB pad", FORM: "S", _P11: 0, _P12: 0.3162, _P21: 0.3162, _P22: 0},
        {ID: "T of resistors", FORM: "Z", _P11: 60, _P12: 35, _P21: 35, _P22: 110, RL: 100},
    ),
)  # fmt: skip

"""The `multiport` sheet."""

from dataclasses import replace

from zsheet_schemas import twoport
from zsheet_schemas.column import (
    ByNumber,
    ComplexMatrix,
    Count,
    Label,
    Layout,
    Real,
    SheetKind,
    Topic,
    between,
)
from zsheet_schemas.common import (
    DECIBELS,
    ENDS,
    ID,
    OHM_RANGE,
    RETURN_LOSS,
    ROW_MESSAGE,
    ROW_STATUS,
    complex_result,
    figure,
)

S_MATRIX = ComplexMatrix(
    "S matrix",
    "The S parameters, row by row, with no space inside one: `0 -j0.7; 0.7∠-90° 1/3`.",
    aliases=("S parameters", "matriz S"),
)
Z0 = Real("Z0", "Every port's reference resistance.", "Ω", ("Zo",), 50, (OHM_RANGE,))
LOADS = ByNumber(
    "loads",
    "The ports that are terminated, each with its impedance: `3: 150; 4: open`.",
    "Ω",
    ("terminations", "cargas"),
    words=ENDS,
)
GAMMAS = ByNumber(
    "gammas", "Or with its reflection: `3: 0.5`.", aliases=("gamma", "Γ", "reflections")
)
DRIVEN = Count(
    "driven",
    "The port that a matched generator drives. Blank is the first that is not terminated.",
    aliases=("driven port", "input port"),
    rules=(between(1, 8),),
)

S = complex_result(
    "s{}", "S between the ports that are left, by their own numbers", label=Label("S{}", "S{}")
)
S_DB = figure("s{}_db", "Its size; blank where it is 0.", "dB", DECIBELS).labelled("S{}", "S{}")
PORT_POWER = figure(
    "port{}_power_pct",
    "The share of the available power that each port's load takes; "
    "at the driven port, what is reflected.",
    "%",
    "0.00",
).labelled("Power out of port {}", "Potencia saliente del puerto {}")
DISSIPATED = figure(
    "dissipated_pct", "The share that the network takes; negative for a gain.", "%", "0.00"
).labelled("Power lost inside", "Potencia disipada")
INPUT_RETURN_LOSS = figure("return_loss_db", "At the driven port.", "dB", RETURN_LOSS).labelled(
    "Return loss", "Pérdidas de retorno"
)
ZIN = complex_result("zin", "The impedance there", "Ω", label=Label("Input Z", "Z de entrada"))
PASSIVE_FLAG, RECIPROCAL, LOSSLESS = (
    replace(flag, description=f"Whether the matrix as typed is {flag.name}, within 0.001.")
    for flag in (twoport.PASSIVE_FLAG, twoport.RECIPROCAL, twoport.LOSSLESS)
)
_ANSWER = (
    ROW_STATUS,
    INPUT_RETURN_LOSS,
    PORT_POWER,
    DISSIPATED,
    PASSIVE_FLAG,
    RECIPROCAL,
    LOSSLESS,
)

MULTIPORT = SheetKind(
    inputs=(ID, S_MATRIX, Z0, LOADS, GAMMAS, DRIVEN),
    results=Layout(
        "multiport",
        "A row per S matrix of up to eight ports, of which some may be terminated.",
        (*_ANSWER, ROW_MESSAGE, Topic("the S matrix that is left", (*ZIN, (*S, S_DB)), True)),
        short=(*_ANSWER, ROW_MESSAGE),
    ),
    required=((S_MATRIX,),),
    identifying=(S_MATRIX,),
    main=(S_MATRIX, LOADS, GAMMAS),
    examples=(
        {ID: "resistive splitter", S_MATRIX: "0 0.5 0.5; 0.5 0 0.5; 0.5 0.5 0", LOADS: "3: open"},
    ),
)

"""The `coupled` sheet."""

from zsheet_schemas.column import (
    ByNumber,
    Complex,
    Count,
    Layout,
    Matrix,
    SheetKind,
    Topic,
    between,
)
from zsheet_schemas.common import (
    ANY_SIZE,
    ENDS,
    ID,
    PASSIVE,
    ROW_MESSAGE,
    ROW_STATUS,
    complex_result,
    figure,
)
from zsheet_schemas.lines import FREQUENCY
from zsheet_schemas.transients import LENGTH

L_MATRIX = Matrix("L matrix", "Inductance per metre, row by row: `300n 60n; 60n 300n`.", "H/m")
C_MATRIX = Matrix(
    "C matrix", "Capacitance per metre, in Maxwell's form: mutual terms are negative.", "F/m"
)
R_MATRIX = Matrix(
    "R matrix", "Resistance per metre. One number is the same for every conductor.", "Ω/m"
)
G_MATRIX = Matrix("G matrix", "Conductance per metre, in Maxwell's form, or one number.", "S/m")
RG = Complex(
    "Rg",
    "The near end of every conductor. The driven one's is its generator.",
    "Ω",
    ("Zg",),
    50,
    PASSIVE,
    words=ENDS,
)
RL = Complex("RL", "The far end of every conductor.", "Ω", ("ZL", "Rc"), 50, PASSIVE, words=ENDS)

DRIVEN = Count(
    "driven",
    "The conductor that is driven, at its near end.",
    aliases=("aggressor", "driven conductor", "conductor excitado"),
    default=1,
    rules=(between(1, 8),),
    needs_fitting_cells=True,
)
NEAR_ENDS = ByNumber(
    "near ends",
    "Unlike ends, in place of `Rg`: in order, as `50; 75; open`, or by conductor, as `3: open`.",
    "Ω",
    ("near end",),
    needs_fitting_cells=True,
    words=ENDS,
)
FAR_ENDS = ByNumber(
    "far ends",
    "The same in place of `RL`.",
    "Ω",
    ("far end",),
    needs_fitting_cells=True,
    words=ENDS,
)

NEXT = figure(
    "next_db",
    "With conductor 1 driven: conductor 2's near-end voltage over its; at least -200 dB.",
    "dB",
    "0.00",
).labelled("Near-end crosstalk", "Paradiafonía")
FEXT = figure("fext_db", "Conductor 2's far-end voltage over the same.", "dB", "0.00").labelled(
    "Far-end crosstalk", "Telediafonía"
)
EACH_NEXT = figure(
    "next{}_db", "Each other conductor's near-end voltage over the driven one's.", "dB", "0.00"
)
EACH_FEXT = figure("fext{}_db", "Its far-end voltage over the same.", "dB", "0.00")
THROUGH = figure("through_db", "The driven conductor's own far-end voltage over it.", "dB", "0.00")
WORST_NEXT = figure("worst_next_db", "The highest at the near end.", "dB", "0.00").labelled(
    "Worst near-end crosstalk", "Peor paradiafonía"
)
WORST_NEXT_VICTIM = Count("worst_next_conductor", "The conductor that has it.").labelled(
    "Worst at the near end", "Peor conductor, extremo cercano"
)
WORST_FEXT = figure("worst_fext_db", "The highest at the far end.", "dB", "0.00").labelled(
    "Worst far-end crosstalk", "Peor telediafonía"
)
WORST_FEXT_VICTIM = Count("worst_fext_conductor", "The conductor that has it.").labelled(
    "Worst at the far end", "Peor conductor, extremo lejano"
)
Z_EVEN = figure(
    "z_even_ohm", "A symmetric pair's even-mode impedance; its real part, if lossy.", "Ω", "0.00"
).labelled("Even-mode impedance", "Impedancia del modo par")
Z_ODD = figure("z_odd_ohm", "Its odd-mode impedance.", "Ω", "0.00").labelled(
    "Odd-mode impedance", "Impedancia del modo impar"
)
MODE_VELOCITY = figure(
    "mode{}_velocity_m_s", "Each mode's phase velocity, the slowest first.", "m/s", "#,##0"
).labelled("Velocity of mode {}", "Velocidad del modo {}")
MODE_LOSS = figure("mode{}_loss_db_per_m", "Its loss.", "dB/m", ANY_SIZE).labelled(
    "Loss of mode {}", "Pérdidas del modo {}"
)
IMPEDANCE = complex_result("zc{}", "The characteristic impedance matrix, by row and column", "Ω")
_ANSWER = (ROW_STATUS, WORST_NEXT, WORST_NEXT_VICTIM, WORST_FEXT, WORST_FEXT_VICTIM, Z_EVEN, Z_ODD)

COUPLED = SheetKind(
    inputs=(
        ID,
        L_MATRIX,
        C_MATRIX,
        R_MATRIX,
        G_MATRIX,
        LENGTH,
        FREQUENCY,
        RG,
        RL,
        DRIVEN,
        NEAR_ENDS,
        FAR_ENDS,
    ),
    results=Layout(
        "coupled",
        "A row per set of two to eight coupled conductors over a common return.",
        (
            *_ANSWER,
            ROW_MESSAGE,
            Topic("each conductor", (NEXT, FEXT, THROUGH, (EACH_NEXT, EACH_FEXT)), True),
            Topic("the modes and the impedance matrix", ((MODE_VELOCITY, MODE_LOSS), IMPEDANCE)),
        ),
        short=(*_ANSWER, MODE_VELOCITY, ROW_MESSAGE),
    ),
    required=((L_MATRIX,), (C_MATRIX,)),
    identifying=(L_MATRIX, C_MATRIX),
    main=(L_MATRIX, C_MATRIX, LENGTH, FREQUENCY),
    examples=(
        {
            ID: "two tracks",
            L_MATRIX: "310n 55n; 55n 310n",
            C_MATRIX: "118p -9p; -9p 118p",
            LENGTH: "10 cm",
            FREQUENCY: "300 MHz",
        },
    ),
)

"""Columns and number formats that several tables share."""

from zsheet_schemas.column import Choice, Count, Label, Real, Rule, Text, between

DECIBELS = "0.000"
RETURN_LOSS = "0.0"
FOUR_PLACES = "0.0000"
PART_VALUE = "[<1]0.0000;[<10000]0.000;#,##0"
ANY_SIZE = "[>=0.001]0.0000;[<=-0.001]-0.0000;0.00E+00"
PERCENTAGE = "[>=0.001]0.00%;[<=-0.001]-0.00%;0.0000%"
BASE_UNITS = "[<0.001]0.000E+00;[<10]0.0000;0.00"
HERTZ = "#,##0"

_UNIT_SUFFIXES = {"": "", "Ω": "_ohm", "S": "_s"}

NOT_NEGATIVE = Rule(lambda values: values >= 0, Label("Use 0 or more.", "Use 0 o más."))
POSITIVE = Rule(
    lambda values: values > 0, Label("Use a value above 0.", "Use un valor mayor que 0.")
)
LOWEST_HZ = 1e-3
HERTZ_RANGE = between(LOWEST_HZ, 1e13, "10 THz", "0.001 Hz")
OHM_RANGE = between(1e-6, 1e12, "1 TΩ", "1 µΩ")
IMPEDANCE_RANGE = Rule(
    lambda z: (z.real >= 1e-6) & (abs(z) <= 1e12),
    Label("Use a resistance from 1 µΩ to 1 TΩ.", "Use una resistencia entre 1 µΩ y 1 TΩ."),
)

PASSIVE = (
    Rule(
        lambda z: z.real >= 0,
        Label("Use a resistance of 0 or more.", "Use una resistencia de 0 o más."),
    ),
)
_OPEN = ("open", "abierto", "inf", "infinite", "infinity", "infinito")
ENDS = dict.fromkeys(_OPEN, float("inf")) | dict.fromkeys(("short", "corto", "cortocircuito"), 0.0)

ID = Text(
    "id", "Any text that names the row.", aliases=("name", "nombre", "identifier", "identificador")
)
ROW_STATUS = Choice(
    "row_status",
    "`ok`, `warning` or `error`. A row in error has no results.",
    choices={"ok": (), "warning": (), "error": ()},
    on_failed_rows=True,
).labelled("Row status", "Estado de la fila")
ROW_MESSAGE = Text(
    "row_message", "Which cell is wrong or doubtful, and what would work.", on_failed_rows=True
).labelled("Row message", "Mensaje de la fila")
SHEET = Text("sheet", "The input sheet.")
ROW = Count("row", "The row of the input, as its spreadsheet numbers it.")
SOURCE = (SHEET, ROW, ID)


def figure(name: str, description: str, unit: str = "", number_format: str = FOUR_PLACES) -> Real:
    """Return a result column of real numbers."""
    return Real(name, description, unit, number_format=number_format)


def complex_result(
    stem: str, description: str, unit: str = "", label: Label | None = None, number_format: str = ""
) -> tuple[Real, Real]:
    """Return a complex figure's two columns, such as `zin_re_ohm` and `zin_im_ohm`."""
    suffix = _UNIT_SUFFIXES[unit]
    number_format = number_format or ("0.000" if unit == "Ω" else ANY_SIZE)
    real = figure(f"{stem}_re{suffix}", f"{description}: its real part.", unit, number_format)
    imaginary = figure(f"{stem}_im{suffix}", "Its imaginary part.", unit, number_format)
    if label is None:
        return real, imaginary
    return (
        real.labelled(f"{label.en}, real", f"{label.es}, real"),
        imaginary.labelled(f"{label.en}, imaginary", f"{label.es}, imaginaria"),
    )

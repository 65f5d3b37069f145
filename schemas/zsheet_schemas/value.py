"""The `value` sheet."""

from dataclasses import replace

from zsheet_schemas import design
from zsheet_schemas.column import Choice, Layout, Real, SheetKind, Text, between
from zsheet_schemas.common import ID, POSITIVE, ROW_MESSAGE, ROW_STATUS

PART_UNITS = "Ω, H or F"
_ANY_PART = "[<0.1]0.000E+00;[<10]0.0000;0.00"
_SIGNED_PERCENT = "+0.000;-0.000;0"


class PartValue(Real):
    """A resistance, or an inductance or capacitance that is written with its unit."""


WANTED = PartValue(
    "value",
    "The wanted resistance, inductance or capacitance: `164k`, `33 nH`, `4.7 pF`.",
    "Ω",
    ("wanted", "valor"),
)
RESISTANCE = Real(
    "resistance",
    "In place of `value`, for resistors alone.",
    "Ω",
    ("resistencia",),
    rules=(between(1e-4, 1e11, "100 GΩ", "0.1 mΩ"),),
)
INDUCTANCE = Real(
    "inductance",
    "In place of `value`, for inductors alone.",
    "H",
    ("inductancia",),
    rules=(between(1e-10, 100, "100 H", "0.1 nH"),),
)
CAPACITANCE = Real(
    "capacitance",
    "In place of `value`, for capacitors alone.",
    "F",
    ("capacitancia", "capacidad"),
    rules=(between(1e-14, 1, "1 F", "0.01 pF"),),
)
UNIT = Text(
    "unit",
    "The unit of a bare number in this row: `kΩ`, `pF`.",
    aliases=("units", "unidad"),
    needs_fitting_cells=True,
)
PART_KIND = Choice(
    "kind",
    "What the part is, where its value does not say, as `10n` does not. "
    "Blank goes by an id such as `C1`.",
    aliases=("type", "tipo", "component", "componente", "part type", "component type"),
    choices={
        "R": ("res", "resistor", "resistors", "resistance", "resistencia", "resistencias"),
        "L": ("ind", "inductor", "inductors", "inductance", "coil", "bobina", "inductancia"),
        "C": ("cap", "capacitor", "capacitors", "capacitance", "condensador", "condensadores"),
    },
    needs_fitting_cells=True,
)
MAX_ERROR = Real(
    "max error",
    "How far what is ordered may be from the wanted value. Blank is the part's tolerance, "
    "with `pairs` or from stock; else there is no limit.",
    "%",
    ("error máximo",),
    rules=(between(0, 100, "100 %"),),
)

# These are the `design` sheet's columns and options, in the words of this sheet.
SERIES = replace(
    design.SERIES,
    description="The values to choose from. Blank is the stock if it has that kind of part; "
    "else E24+E96 for resistors (E24 above 1 % tolerance), and E24 for the others.",
)
LC_SERIES = replace(
    design.LC_SERIES,
    description="For inductors and capacitors whose `series` cell is blank, "
    "in place of `--series`.",
)
PAIRS = replace(
    design.PAIRS, description="Order the pair, where the nearest value is beyond `max error`."
)
POWER = replace(
    design.POWER, description="What a resistor, or its pair together, dissipates: `0.2 W`."
)
QTY = replace(
    design.QTY,
    description="How many are wanted.",
    aliases=(*design.QTY.aliases, "qnty", "pcs", "pieces", "piezas", "uds", "unidades"),
)

ORDERED = Text("ordered", "What goes into the BOM: the nearest value, or the pair.").labelled(
    "Ordered", "Se pide"
)
ORDERED_ERROR = Real(
    "ordered_error_pct",
    "How far that is above the wanted value.",
    "%",
    number_format=_SIGNED_PERCENT,
).labelled("Error as ordered", "Error de lo pedido")
MPN = Text("mpn", "Its part number as in `Parts`, or a pair's two.").labelled(
    "Part number", "Número de pieza"
)
NEAREST = Real(
    "nearest",
    "The single value that is nearest by ratio, in ohms, henries or farads.",
    PART_UNITS,
    rules=(POSITIVE,),
    number_format=_ANY_PART,
).labelled("Nearest value", "Valor más próximo")
NEAREST_ERROR = Real(
    "nearest_error_pct",
    "How far that is above the wanted value.",
    "%",
    number_format=_SIGNED_PERCENT,
).labelled("Error of nearest", "Error del más próximo")
PAIR = Text(
    "pair", "The two parts that come nearest: `221 + 20` in series, `75 ∥ 330` in parallel."
).labelled("Best pair", "Mejor par")
PAIR_VALUE = Real(
    "pair_value",
    "What they make together, in ohms, henries or farads.",
    PART_UNITS,
    rules=(POSITIVE,),
    number_format=_ANY_PART,
).labelled("Value of pair", "Valor del par")
PAIR_ERROR = Real(
    "pair_error_pct", "How far that is above the wanted value.", "%", number_format=_SIGNED_PERCENT
).labelled("Error of pair", "Error del par")
PACKAGE_USED = Text("resistor_package", "With `power`: the size of the row's resistors.").labelled(
    "Resistor size", "Tamaño de las resistencias"
)

# A row gives its value in one of these.
VALUE_COLUMNS = (WANTED, RESISTANCE, INDUCTANCE, CAPACITANCE)

VALUE = SheetKind(
    inputs=(
        ID, WANTED, QTY, SERIES, PAIRS, MAX_ERROR, design.TOLERANCE, design.PACKAGE, design.MAKER,
        POWER, design.DERATING, LC_SERIES, RESISTANCE, INDUCTANCE, CAPACITANCE, UNIT, PART_KIND,
    ),
    results=Layout(
        "value",
        "A row per wanted resistance, inductance or capacitance, to be ordered with the rest.",
        (
            ROW_STATUS, ORDERED, ORDERED_ERROR, MPN, PACKAGE_USED, NEAREST, NEAREST_ERROR, PAIR,
            PAIR_VALUE, PAIR_ERROR, ROW_MESSAGE,
        ),
        short=(
            ROW_STATUS, ORDERED, ORDERED_ERROR, MPN, PACKAGE_USED, PAIR, PAIR_ERROR, ROW_MESSAGE
        ),
    ),
    required=(VALUE_COLUMNS,),
    main=(WANTED, QTY),
    examples=(
        {ID: "feedback", WANTED: "164k", QTY: 10, SERIES: "E96"},
        {ID: "gain", WANTED: 241, QTY: 2, SERIES: "E96", PAIRS: "yes", MAX_ERROR: 0.1},
        {ID: "filter", WANTED: "137 pF", QTY: 4},
        {ID: "choke", WANTED: "41 nH", QTY: 4},
    ),
)  # fmt: skip

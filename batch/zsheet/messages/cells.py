"""Messages about one cell: why it cannot be read, or which rule its value breaks."""

from zsheet.messages.message import Message, error, phrase, warning

# What a column takes, by its unit.
_UNIT_NAMES = {
    "": phrase("a plain number", "un número sin unidad"),
    "Ω": phrase("ohms", "ohmios"),
    "Hz": phrase("a frequency", "una frecuencia"),
    "W": phrase("a power", "una potencia"),
    "V": phrase("volts", "voltios"),
    "F": phrase("farads", "faradios"),
    "H": phrase("henries", "henrios"),
    "S": phrase("siemens", "siemens"),
    "s": phrase("a time", "un tiempo"),
    "s or %": phrase("a time or a percentage", "un tiempo o un porcentaje"),
    "m": phrase("a length", "una longitud"),
    "m or wl": phrase("a length or wavelengths", "una longitud o longitudes de onda"),
    "m or %": phrase("a length or a percentage", "una longitud o un porcentaje"),
    "wl": phrase("wavelengths", "longitudes de onda"),
    "%": phrase("a percentage", "un porcentaje"),
    "dB/m": phrase(
        "a loss per length, as in 0.07 dB/m or 4.5 dB/100ft",
        "una pérdida por longitud, como 0.07 dB/m o 4.5 dB/100ft",
    ),
    "Ω or S": phrase(
        "a plain or complex number, as in 0.1∠-45° for an S parameter of -20 dB",
        "un número real o complejo, como 0.1∠-45° para un parámetro S de -20 dB",
    ),
}


def unit_name(unit: str) -> Message | str:
    """Return what a column in this unit takes, in words. With no words, it is the symbol."""
    return _UNIT_NAMES.get(unit, unit)


# One value.
NOT_A_NUMBER = error(
    "not-a-number",
    "'{text}' is not a number. Write it as in {examples:or}.",
    "'{text}' no es un número. Escríbalo como {examples:o}.",
)
SEVERAL_NUMBERS = error(
    "several-numbers",
    "'{text}' is several numbers, and a cell takes one. Give each a row, or use zsheet table.",
    "'{text}' son varios números y una celda admite uno. Dé una fila a cada uno o use "
    "zsheet table.",
)
NUMBER_TOO_LARGE = error(
    "number-too-large",
    "'{text}' is too large. Check the number and its unit.",
    "'{text}' es demasiado grande. Revise el número y su unidad.",
)
NOT_REAL = error(
    "not-a-real-number",
    "'{text}' is complex. Write a real number.",
    "'{text}' es complejo. Escriba un número real.",
)
NOT_YES_OR_NO = error(
    "not-yes-or-no",
    "'{text}' is not understood. Write yes or no.",
    "No se entiende '{text}'. Escriba sí o no.",
)
UNKNOWN_CHOICE = error(
    "unknown-choice",
    "'{text}' is not one of {choices:or}. {suggestion}",
    "'{text}' no es {choices:ni}. {suggestion}",
)
SPREADSHEET_ERROR = error(
    "spreadsheet-error",
    "{text} is a spreadsheet error. Fix the formula, or type the value.",
    "{text} es un error de la hoja de cálculo. Corrija la fórmula o escriba el valor.",
)
UNSAVED_FORMULA = error(
    "formula-without-value",
    "The formula {text} has no saved value. Open the file in a spreadsheet and save it, or type "
    "the value.",
    "La fórmula {text} no tiene un valor guardado. Abra el archivo en una hoja de cálculo y "
    "guárdelo, o escriba el valor.",
)
CELL_IS_DATE = error(
    "cell-is-date",
    "The spreadsheet made this cell a date ({text}). Format it as a number or text, and retype it.",
    "La hoja de cálculo convirtió esta celda en una fecha ({text}). Dele formato de número o de "
    "texto y vuelva a escribirla.",
)
BRACKETED_NUMBER = error(
    "number-in-brackets",
    "The brackets in {text} may mean that it is negative. Write it with its sign instead.",
    "Los paréntesis de {text} pueden indicar que es negativo. Escríbalo con su signo.",
)
AMBIGUOUS_PREFIX = error(
    "ambiguous-prefix",
    "In '{text}' the prefix could apply to one part or to both. Write ({number}) {suffix}, or "
    "give each part its own.",
    "En '{text}' el prefijo puede afectar a una parte o a ambas. Escriba ({number}) {suffix} o "
    "ponga a cada parte el suyo.",
)
WAVELENGTH_AS_FREQUENCY = error(
    "wavelength-as-frequency",
    "A wavelength or a band's name is not a frequency. Write it in MHz, as 145 MHz for the 2 m "
    "band.",
    "Una longitud de onda o el nombre de una banda no es una frecuencia. Escríbala en MHz, como "
    "145 MHz para la banda de 2 m.",
)
WRONG_UNIT = error(
    "wrong-unit",
    "{unit} is the wrong kind of unit. This column takes {takes}.",
    "La unidad {unit} no sirve aquí. Esta columna admite {takes}.",
)
AMBIGUOUS_DECIMAL_MARK = error(
    "ambiguous-decimal-mark",
    "{text} could mean {as_decimals:g} or {as_thousands}. Use {--decimal:.} or {--decimal:,} to "
    "say which, or write it without the separator.",
    "{text} puede ser {as_decimals:g} o {as_thousands}. Use {--decimal:.} o {--decimal:,} para "
    "indicar cuál, o escríbalo sin el separador.",
)
WRONG_DECIMAL_MARK = error(
    "wrong-decimal-mark",
    "{text} does not use the decimal mark that {--decimal} names. Retype it.",
    "{text} no usa el separador decimal indicado con {--decimal}. Vuelva a escribirlo.",
)
DIVIDES_BY_ZERO = error(
    "divides-by-zero",
    "'{text}' divides by 0. Write it as a decimal.",
    "'{text}' divide entre 0. Escríbalo como un número decimal.",
)

# Several values in one cell.
AMBIGUOUS_MATRIX_UNIT = error(
    "ambiguous-matrix-unit",
    "The unit could apply to the last entry or to all. Give each its own, or put the unit in the "
    "header.",
    "La unidad puede afectar al último elemento o a todos. Ponga a cada uno la suya o indíquela "
    "en el encabezado.",
)
MATRIX_NOT_SQUARE = error(
    "matrix-not-square",
    "The matrix must be square, and at most {most} by {most}. Write it as in a b; c d, with no "
    "space inside a number.",
    "La matriz debe ser cuadrada, de {most} por {most} como máximo. Escríbala como a b; c d, sin "
    "espacios dentro de un número.",
)
VALUES_NOT_NUMBERED = error(
    "values-not-numbered",
    "Put a number before each value, as in {example}. Or give all the values in order, with "
    "semicolons between.",
    "Ponga un número delante de cada valor, como en {example}. O dé todos los valores en orden, "
    "separados por punto y coma.",
)
VALUE_NUMBERED_TWICE = error(
    "values-misnumbered",
    "Give each number once, counting from 1.",
    "Indique cada número una sola vez, contando desde 1.",
)
TRACE_LEVEL_COUNT = error(
    "trace-level-count",
    "Give 2 to {most} levels, as in 0 ns: 0.5; 20 ns: 0.6.",
    "Indique de 2 a {most} niveles, como en 0 ns: 0.5; 20 ns: 0.6.",
)
TRACE_LEVEL_WITHOUT_TIME = error(
    "trace-level-without-time",
    "Give every level its time, as in 0 ns: 0.5; 20 ns: 0.6.",
    "Indique el instante de cada nivel, como en 0 ns: 0.5; 20 ns: 0.6.",
)

# A cell in its row.
BREAKS_RULE = error(
    "value-not-allowed",
    "{column} cannot be {text}. {remedy}",
    "{column} no puede ser {text}. {remedy}",
)
CELL_IGNORED = warning(
    "cell-ignored",
    "{reason} The row was solved as if this cell were blank.",
    "{reason} La fila se resolvió como si esta celda estuviera vacía.",
)
TOO_MANY_CELLS = error(
    "more-cells-than-headers",
    "The row has more cells than there are headers. Put quotes round any cell that holds the "
    "separator.",
    "La fila tiene más celdas que encabezados. Ponga entre comillas las celdas que contengan el "
    "separador.",
)
CELL_TOO_LONG = error(
    "cell-too-long",
    "The cell under '{header}' has more than {most:,} characters. Shorten it.",
    "La celda de '{header}' tiene más de {most:,} caracteres. Acórtela.",
)
END_CIRCUIT_NEEDS_FREQUENCY = error(
    "end-circuit-needs-frequency",
    "{column} is blank, but {end} has an inductor or a capacitor. Give a frequency.",
    "Falta {column}, y {end} tiene una bobina o un condensador. Indique una frecuencia.",
)
END_CIRCUIT_IS_REACTIVE = error(
    "end-circuit-without-resistance",
    "{column} has no resistance at this frequency, so nothing can match it. Add a resistor.",
    "{column} no tiene resistencia a esta frecuencia y no se puede adaptar. Añada una resistencia.",
)

# An option that stands for a cell.
OPTION_BREAKS_RULE = error(
    "option-value-not-allowed",
    "{option} cannot be {text}. {remedy}",
    "{option} no puede ser {text}. {remedy}",
)

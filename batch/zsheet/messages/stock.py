"""Messages about stock lists, and about the wanted values of a `value` sheet."""

from zsheet.messages.message import error, note, phrase, warning

# By kind.
A_PART = {
    "R": phrase("a resistor", "una resistencia"),
    "L": phrase("an inductor", "una bobina"),
    "C": phrase("a capacitor", "un condensador"),
}

# Why a whole list is refused.
TOO_LONG = error(
    "stock-too-long",
    "The stock list has more than the limit of {most:,} lines. Split it.",
    "La lista de existencias supera el límite de {most:,} líneas. Divídala.",
)
NO_PARTS = error(
    "stock-without-parts",
    "The stock list has no resistor, capacitor or inductor. "
    "List values such as 4k7 or 10 pF. {reasons}",
    "La lista de existencias no tiene resistencias, condensadores ni bobinas. "
    "Incluya valores como 4k7 o 10 pF. {reasons}",
)
ROW_REASON = phrase("Row {row}: {reason} {later}", "Fila {row}: {reason} {later}")
VALUES_NOT_FIRST = error(
    "stock-values-not-first",
    "The stock list's values seem to be in column {letters}, not A. Head their column 'value'.",
    "Los valores de la lista de existencias parecen estar en la columna {letters}, no en la A. "
    "Ponga a su columna el encabezado 'value'.",
)
NO_VALUE_COLUMN = error(
    "stock-no-value-column",
    "The stock list has no column of values: A{row} says '{header}'. Head their column 'value'.",
    "La lista de existencias no tiene columna de valores: A{row} dice '{header}'. "
    "Ponga a su columna el encabezado 'value'.",
)
DESIGNATORS_FIRST = error(
    "stock-designators-first",
    "The stock list has designators in column A. Head the column of values 'value'.",
    "La lista de existencias tiene referencias en la columna A. "
    "Ponga a la columna de valores el encabezado 'value'.",
)
LINE_NUMBERS_FIRST = error(
    "stock-line-numbers-first",
    "The stock list has line numbers in column A. Head the column of values 'value'.",
    "La lista de existencias tiene números de línea en la columna A. "
    "Ponga a la columna de valores el encabezado 'value'.",
)
TWO_VALUE_COLUMNS = error(
    "stock-two-value-columns",
    "The stock list has values in both column {first} and column {second}. "
    "List one value to a line, or head each column 'value' or 'quantity'.",
    "La lista de existencias tiene valores en las columnas {first} y {second}. "
    "Ponga un valor por línea, o encabece cada columna con 'value' o 'quantity'.",
)

# What was read of a list.
TAKEN = note(
    "stock-taken",
    "Took {count:# line|# lines} of the stock list, with {read}. {unread}",
    "Se {count:tomó # línea|tomaron # líneas} de la lista de existencias, con {read}. {unread}",
)
READ_AS = phrase("{name} as {role}", "{name} como {role}")
NOT_READ = phrase("Did not read {names}.", "Sin leer: {names}.")
UNHEADED = phrase("column {letters}", "la columna {letters}")
LINES_LEFT_OUT = warning(
    "stock-lines-left-out",
    "Left out {count:# line|# lines} of the stock list ({count:row|rows} {rows}). "
    "Stock lines says why.",
    "Se {count:omitió # línea|omitieron # líneas} de la lista de existencias "
    "({count:fila|filas} {rows}). Stock lines indica el motivo.",
)
ALL_LEFT_OUT = warning(
    "stock-all-left-out",
    "Left out every line of the stock list ({count:row|rows} {rows}), so no part is from stock. "
    "Stock lines says why.",
    "Se omitieron todas las líneas de la lista de existencias ({count:fila|filas} {rows}), así que "
    "ningún componente procede de ella. Stock lines indica el motivo.",
)
RESERVED = warning(
    "stock-reserved-not-subtracted",
    "The counts in {name} were not taken off the stock. "
    "If those parts are not free to use, subtract them from the quantity.",
    "Las cantidades de {name} no se restaron de las existencias. "
    "Si esos componentes no están disponibles, réstelos de la cantidad.",
)
NO_QUANTITIES = warning(
    "stock-quantity-not-read",
    "The stock list has no column of quantities, and {name} was not read. "
    "If it says how many you have, head it 'quantity'.",
    "La lista de existencias no tiene columna de cantidades, y no se leyó {name}. "
    "Si indica cuántos tiene, póngale el encabezado 'quantity'.",
)
REMAINDER = warning(
    "stock-remainder-not-read",
    "The stock is taken from {quantity}, and {name} was not read. "
    "If it says how many you have, head it 'in stock'.",
    "Las existencias se toman de {quantity}, y no se leyó {name}. "
    "Si indica cuántos tiene, póngale el encabezado 'in stock'.",
)

# Rows that list nothing.
ABOVE_HEADERS = phrase("It is above the headers.", "Está por encima de los encabezados.")
HEADERS = phrase("It is a row of headers.", "Es una fila de encabezados.")
UNITS = phrase("It gives the units.", "Indica las unidades.")
HEADING = phrase("It is a heading.", "Es un título.")

# A line that is no part to use.
NOT_FITTED = note(
    "stock-not-fitted", "It is marked as not fitted (DNP).", "Está marcado como no montado (DNP)."
)
OTHER_PART = note(
    "stock-other-part",
    "It is not a plain resistor, capacitor or inductor ({word}).",
    "No es una simple resistencia, condensador o bobina ({word}).",
)
FERRITE = phrase("ferrite", "ferrita")
UNDER_HEADING = note(
    "stock-under-other-heading",
    "It is listed under the heading {heading}.",
    "Figura bajo el título {heading}.",
)
JUMPER = note("stock-jumper", "It is a jumper.", "Es un puente.")
BEAD_AT_FREQUENCY = note(
    "stock-impedance-at-frequency",
    "It gives an impedance at a frequency, like a ferrite bead.",
    "Indica una impedancia a una frecuencia, como una perla de ferrita.",
)
BEAD_AMONG_INDUCTORS = note(
    "stock-ohms-among-inductors",
    "It is in ohms among inductors or ferrites, like a ferrite bead.",
    "Está en ohmios entre bobinas o ferritas, como una perla de ferrita.",
)

# A line whose kind is in doubt.
NO_KIND = note(
    "stock-kind-unknown",
    "Nothing shows it to be a resistor, capacitor or inductor. Write it as in 4k7, 10 pF or 22 nH.",
    "Nada indica que sea una resistencia, un condensador o una bobina. "
    "Escríbalo como 4k7, 10 pF o 22 nH.",
)
NO_KIND_IN_VALUE = note(
    "stock-value-shows-no-kind",
    "Nothing shows {text} to be a resistor, capacitor or inductor. Write its unit.",
    "Nada indica que {text} sea una resistencia, un condensador o una bobina. Escriba su unidad.",
)
UNKNOWN_WORD = note(
    "stock-unknown-word",
    "'{word}' is not understood. Say whether it is a resistor, a capacitor or an inductor.",
    "No se entiende '{word}'. Indique si es una resistencia, un condensador o una bobina.",
)
SEVERAL_KINDS = note(
    "stock-several-kinds",
    "It gives values of several kinds. Say which kind of part it is.",
    "Indica valores de varios tipos. Diga qué tipo de componente es.",
)
TWO_KINDS = note(
    "stock-called-two-kinds",
    "It is called both {parts:and}. Write its unit.",
    "Figura a la vez como {parts:y}. Escriba su unidad.",
)
CRYSTAL = note(
    "stock-like-a-crystal",
    "It gives a frequency, like a crystal. If it is a capacitor, add the word capacitor.",
    "Indica una frecuencia, como un cristal. Si es un condensador, añada la palabra condensador.",
)
CRYSTAL_FREQUENCY = note(
    "stock-crystal-frequency",
    "{text} could be a crystal's frequency. Write its unit.",
    "{text} puede ser la frecuencia de un cristal. Escriba su unidad.",
)
MARKING = note(
    "stock-capacitor-marking",
    "{text} could be a capacitor's marking. Write its unit.",
    "{text} puede ser el marcado de un condensador. Escriba su unidad.",
)
MILLI = note(
    "stock-milli-without-unit",
    "{text} could be any kind of part. Write its unit, and M for mega.",
    "{text} puede ser cualquier tipo de componente. Escriba su unidad, y M para mega.",
)
L_OR_C = note(
    "stock-inductor-or-capacitor",
    "{text} could be a capacitor or an inductor. Write {text}F or {text}H.",
    "{text} puede ser un condensador o una bobina. Escriba {text}F o {text}H.",
)
NOT_OHMS = note(
    "stock-may-not-be-ohms",
    "Nothing says that {text} is in ohms. Write its unit.",
    "Nada indica que {text} esté en ohmios. Escriba su unidad.",
)
REMARK_DISAGREES = note(
    "stock-remark-disagrees",
    "'{remark}' suggests that {text} is not a resistor. "
    "Write its unit, and the word resistor if it is one.",
    "'{remark}' sugiere que {text} no es una resistencia. "
    "Escriba su unidad y, si lo es, la palabra resistencia.",
)

# A line whose value is in doubt.
NO_VALUE = note("stock-no-value", "It has no value.", "No tiene valor.")
NOT_A_VALUE = note(
    "stock-not-a-value",
    "'{text}' is not a value. Write it as in {examples:or}.",
    "'{text}' no es un valor. Escríbalo como {examples:o}.",
)
NO_UNIT = note(
    "stock-no-unit",
    "{text} has no unit. Write it as in {example}.",
    "{text} no tiene unidad. Escríbalo como {example}.",
)
WRONG_UNIT = note(
    "stock-wrong-unit",
    "Its unit is {unit}, which is not one of ohms, farads or henries.",
    "Su unidad es {unit}, que no es de ohmios, faradios ni henrios.",
)
UNIT_APART = note(
    "stock-unit-apart",
    "'{remark}' may be the unit of {text}. Put them in one cell.",
    "'{remark}' puede ser la unidad de {text}. Póngalos en una misma celda.",
)
VALUE_OF_OTHER_KIND = note(
    "stock-value-of-other-kind",
    "It is listed as {part}, but {text} is not the value of one.",
    "Figura como {part}, pero {text} no es un valor de ese tipo.",
)
OUT_OF_RANGE = note(
    "stock-value-out-of-range",
    "Its value is out of range for {part}. Check its unit.",
    "Su valor está fuera de rango para {part}. Revise su unidad.",
)
NEGATIVE = note("stock-value-negative", "Its value is negative.", "Su valor es negativo.")
RANGE = note(
    "stock-several-numbers",
    "It gives a range or several numbers. List one value to a line.",
    "Indica un intervalo o varios números. Ponga un valor por línea.",
)
TWO_VALUES = note(
    "stock-two-values",
    "It gives both {texts:and}. List one value to a line.",
    "Indica a la vez {texts:y}. Ponga un valor por línea.",
)
VALUES_DISAGREE = note(
    "stock-values-disagree",
    "It is listed as {value}, but its {source} says {other}. Correct one of them.",
    "Figura como {value}, pero su {source} dice {other}. Corrija uno de los dos.",
)
# By the role of the cell.
SOURCES = {
    "value": phrase("other value", "otro valor"),
    "name": phrase("name", "nombre"),
    "description": phrase("description", "descripción"),
    "mpn": phrase("part number", "referencia de fabricante"),
}
ARRAY = note(
    "stock-may-be-array",
    "'{text}' may mean an array. If it is a quantity, put it in a column of its own.",
    "'{text}' puede indicar una red de componentes. Si es una cantidad, póngala en otra columna.",
)
SPACE_IN_VALUE = note(
    "stock-space-in-value",
    "A space divides its value. Write it as in 4k7.",
    "Un espacio divide su valor. Escríbalo como 4k7.",
)
ONE_NUMBER_OR_TWO = note(
    "stock-one-number-or-two",
    "'{text}' could be one number or two. Write the value without the space.",
    "'{text}' puede ser un número o dos. Escriba el valor sin el espacio.",
)
CUT_BY_COMMA = note(
    "stock-cut-by-comma",
    "A comma may have cut {text} in two. Write it with a decimal point.",
    "Puede que la coma haya partido {text} en dos. Escríbalo con punto decimal.",
)
CAPITAL_M = note(
    "stock-capital-m",
    "{text} in capitals could be in {units:or}. Retype its unit.",
    "{text} en mayúsculas puede estar en {units:o}. Vuelva a escribir su unidad.",
)
E_AS_POINT = note(
    "stock-e-as-point",
    "The E of {text} could be a decimal point or an exponent. Write it as in 4R7.",
    "La E de {text} puede ser un punto decimal o un exponente. Escríbalo como 4R7.",
)
PART_NUMBER = note(
    "stock-like-a-part-number",
    "{text} looks like a part number. If it is a value, write its unit.",
    "{text} parece una referencia de fabricante. Si es un valor, escriba su unidad.",
)

# The wanted values of a `value` sheet.
WANTED_BLANK = error(
    "wanted-value-blank",
    "{column} is blank. Write a value, as in {examples:or}.",
    "Falta {column}. Escriba un valor, como {examples:o}.",
)
SECOND_WANTED = error(
    "wanted-value-twice",
    "{column} is a second value in this row. Give each value a row of its own.",
    "{column} es un segundo valor en esta fila. Ponga cada valor en su propia fila.",
)
WANTED_SAYS_MORE = warning(
    "wanted-details-ignored",
    "Only the value, tolerance and size in '{text}' are ordered. Check the rest against the BOM.",
    "De '{text}' solo se piden el valor, la tolerancia y el tamaño. "
    "Compruebe el resto en la lista de materiales.",
)
WANTED_DISAGREES = error(
    "wanted-detail-disagrees",
    "{column} gives a {name} other than the one in that column. Clear one of them.",
    "{column} no coincide con la columna {name}. Borre uno de los dos datos.",
)
WANTED_KINDS_DISAGREE = error(
    "wanted-kinds-disagree",
    "'{text}' and its header, kind or unit point to different kinds of part. "
    "Correct one, or head the column 'value'.",
    "'{text}' y su encabezado, tipo o unidad indican componentes distintos. "
    "Corrija uno, o ponga a la columna el encabezado 'value'.",
)
WANTED_KIND_UNKNOWN = error(
    "wanted-kind-unknown",
    "'{text}' does not show what the part is. Add F, H or Ω, as in 10nF, 10nH or 10mΩ.",
    "'{text}' no indica qué componente es. Añada F, H o Ω, como en 10nF, 10nH o 10mΩ.",
)
WANTED_ID_DISAGREES = warning(
    "wanted-id-of-other-kind",
    "'{text}' is ordered as {part}, but {id} names another kind of part. "
    "To confirm the kind, add a column headed 'kind'.",
    "'{text}' se pide como {part}, pero {id} designa otro tipo de componente. "
    "Para confirmar el tipo, añada una columna con el encabezado 'kind'.",
)
WANTED_WRONG_UNIT = error(
    "wanted-wrong-unit",
    "'{unit}' is not a unit for {part}. Write one such as kΩ, nH or pF, or clear it.",
    "'{unit}' no es una unidad para {part}. Escriba una como kΩ, nH o pF, o bórrela.",
)
WANTED_NEEDS_UNIT = error(
    "wanted-needs-unit",
    "'{text}' needs its unit, as in 10 pF or 33 nH. Write it in the cell or in the header.",
    "'{text}' necesita su unidad, como en 10 pF o 33 nH. Escríbala en la celda o en el encabezado.",
)
MAKER_NOT_LISTED = note(
    "wanted-maker-not-listed",
    "{column} is left out of the BOM, which has makers and part numbers only for resistors.",
    "{column} se omite en la lista de materiales, que solo da fabricante y referencia de las "
    "resistencias.",
)

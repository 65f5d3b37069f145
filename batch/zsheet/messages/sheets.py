"""Messages about an input file, its sheets and its headers."""

from dataclasses import replace

from zsheet.messages.message import Message, error, note, phrase, warning

_IN_FILE = phrase("{file}: {reason}", "{file}: {reason}")
_FOLLOWED_BY = phrase("{first} {second}", "{first} {second}")


def in_file(file: str, reason: Message) -> Message:
    """Return a refusal led by the name of its file. It keeps its code."""
    return replace(_IN_FILE(file=file, reason=reason), code=reason.code, severity=reason.severity)


def followed_by(first: Message, *others: Message) -> Message:
    """Return several messages as one, which has the code of the first."""
    if not others:
        return first
    both = _FOLLOWED_BY(first=first, second=followed_by(*others))
    return replace(both, code=first.code, severity=first.severity)


# The file.
INPUT_TYPE = error(
    "input-type",
    "The input must be a path or a DataFrame, not {type}.",
    "La entrada debe ser una ruta o un DataFrame, no {type}.",
)
NO_SUCH_FILE = error("input-not-found", "There is no such file.", "El archivo no existe.")
UNREADABLE_FILE = error(
    "input-unreadable",
    "The file cannot be read ({reason}).",
    "No se puede leer el archivo ({reason}).",
)
EMPTY_FILE = error(
    "input-empty",
    "The file is empty. It needs a row of headers, such as Rg, RL, dB, frequency, line type.",
    "El archivo está vacío. Necesita una fila de encabezados, como Rg, RL, dB, frequency, "
    "line type.",
)
EMPTY_STOCK_FILE = error(
    "stock-file-empty",
    "The stock list is empty. List values such as 4k7 or 10 pF.",
    "La lista de existencias está vacía. Escriba valores como 4k7 o 10 pF.",
)
FILE_TOO_LARGE = error(
    "input-too-large",
    "The file is larger than the limit of {most_mb:,.0f} MB. Split it.",
    "El archivo supera el límite de {most_mb:,.0f} MB. Divídalo.",
)
UNKNOWN_ENCODING = error(
    "unknown-encoding",
    "There is no encoding {name}. Try utf-8, utf-16 or cp1252.",
    "No existe la codificación {name}. Pruebe utf-8, utf-16 o cp1252.",
)
NOT_TEXT = error(
    "input-not-text",
    "The file is neither a workbook nor text in {encoding}. Save it again, or use {--encoding}.",
    "El archivo no es un libro ni texto en {encoding}. Guárdelo de nuevo o use {--encoding}.",
)
ANY_ENCODING = phrase("a known encoding", "una codificación conocida")
ENCODING_GUESSED = note(
    "encoding-guessed",
    "{file} is not UTF-8, and was read as Windows-1252. Use {--encoding} if its text looks wrong.",
    "{file} no está en UTF-8 y se leyó como Windows-1252. Use {--encoding} si el texto se ve mal.",
)
MIXED_ENCODING = warning(
    "mixed-encoding",
    "Line {line} {more} of {file} is not UTF-8 like the rest, and was read as Windows-1252. Check "
    "its text, and retype it.",
    "La línea {line} {more} de {file} no está en UTF-8 como las demás y se leyó como "
    "Windows-1252. Revise su texto y vuelva a escribirla.",
)
OTHER_LINES = phrase("(and {count:# other line|# other lines})", "(y {count:otra|otras #})")

# CSV and Parquet.
CSV_TOO_LONG = error(
    "csv-too-long",
    "With {lines:,} lines, the file is past the limit of {rows:,} rows or {cells:,} cells. "
    "Split it.",
    "Con {lines:,} líneas, el archivo supera el límite de {rows:,} filas o {cells:,} celdas. "
    "Divídalo.",
)
UNCLOSED_QUOTE = error(
    "unclosed-quote",
    'In row {row} a quotation mark (") is not closed where its cell ends. Fix that row.',
    'En la fila {row} hay comillas (") que no se cierran al final de su celda. Corrija esa fila.',
)
ROW_TOO_WIDE = error(
    "row-too-wide",
    "Row {row} has {cells:,} cells, and the limit is {most:,} columns. Delete some.",
    "La fila {row} tiene {cells:,} celdas y el límite es de {most:,} columnas. Borre algunas.",
)
ROW_HAS_STRAY_CELLS = error(
    "row-has-stray-cells",
    "Row {row} has {cells:,} cells, far more than the others. Delete the stray ones.",
    "La fila {row} tiene {cells:,} celdas, muchas más que las demás. Borre las que sobran.",
)
PARQUET_DAMAGED = error(
    "parquet-damaged",
    "The Parquet file is damaged. Write it again.",
    "El archivo Parquet está dañado. Vuelva a generarlo.",
)
PARQUET_TOO_LONG = error(
    "parquet-too-long",
    "The file is past the limit of {rows:,} rows, {columns:,} columns or {cells:,} cells. "
    "Split it.",
    "El archivo supera el límite de {rows:,} filas, {columns:,} columnas o {cells:,} celdas. "
    "Divídalo.",
)
PARQUET_TOO_LARGE = error(
    "parquet-too-large",
    "Unpacked, the file is past the limit of {most_mb:,.0f} MB. Split it.",
    "Descomprimido, el archivo supera el límite de {most_mb:,.0f} MB. Divídalo.",
)
PARQUET_HAS_NO_SHEETS = error(
    "parquet-has-no-sheets",
    "A Parquet file has no sheets to fill or edit. Use zsheet run.",
    "Un archivo Parquet no tiene hojas que rellenar o editar. Use zsheet run.",
)

# Workbooks.
WORKBOOK_PROTECTED = error(
    "workbook-has-password",
    "The workbook is protected by a password. Save a copy without one.",
    "El libro está protegido con contraseña. Guarde una copia sin ella.",
)
WORKBOOK_DAMAGED = error(
    "workbook-damaged",
    "The file is damaged, or is not a workbook. Open it in a spreadsheet, and save it as xlsx or "
    "CSV.",
    "El archivo está dañado o no es un libro. Ábralo en una hoja de cálculo y guárdelo como xlsx "
    "o CSV.",
)
WORKBOOK_IS_XLSB = error(
    "workbook-is-xlsb",
    "In an xlsb workbook, error cells cannot be told from blanks. Save it as xlsx.",
    "En un libro xlsb no se distinguen las celdas con error de las vacías. Guárdelo como xlsx.",
)
WORKBOOK_TOO_LARGE = error(
    "workbook-unpacks-too-large",
    "The workbook unpacks to {size_mb:,.0f} MB, past the limit of {most_mb:,.0f} MB. Save it as "
    "CSV.",
    "Descomprimido, el libro ocupa {size_mb:,.0f} MB y supera el límite de {most_mb:,.0f} MB. "
    "Guárdelo como CSV.",
)
CELLS_WITHOUT_ADDRESSES = error(
    "cells-without-addresses",
    "The cells of sheet '{sheet}' have no addresses. Open the file in a spreadsheet and save it.",
    "Las celdas de la hoja '{sheet}' no tienen dirección. Abra el archivo en una hoja de cálculo "
    "y guárdelo.",
)
SHEET_TOO_WIDE = error(
    "input-sheet-too-wide",
    "Sheet '{sheet}' reaches to cell {cell}, past the limit of {most:,} columns. Delete the stray "
    "cells.",
    "La hoja '{sheet}' llega a la celda {cell} y supera el límite de {most:,} columnas. Borre las "
    "celdas que sobran.",
)
SHEET_TOO_LARGE = error(
    "input-sheet-too-large",
    "Sheet '{sheet}' reaches to cell {cell}, past the limit of {most:,} cells, empty ones "
    "included. Delete the stray cells.",
    "La hoja '{sheet}' llega a la celda {cell} y supera el límite de {most:,} celdas, contando "
    "las vacías. Borre las celdas que sobran.",
)

# Sheets and their tables.
NO_SUCH_SHEET = error(
    "no-such-sheet",
    "There is no sheet '{sheet}'. The workbook has {names:and}.",
    "No existe la hoja '{sheet}'. El libro tiene {names:y}.",
)
NO_TABLE = error(
    "no-table",
    "No table was found. It needs a row of headers such as {names}.",
    "No se encontró ninguna tabla. Hace falta una fila de encabezados como {names}.",
)
HEADERS_FOUND = phrase(
    "To use your own ({headers}), name them as with {option}.",
    "Para usar los suyos ({headers}), asígnelos como en {option}.",
)
MAY_BE_VALUES = phrase(
    "For a list of values to order, head them value or use {--kind:value}.",
    "Para una lista de valores que pedir, ponga el encabezado value o use {--kind:value}.",
)
NO_ROWS = error(
    "no-rows",
    "There are no rows under the headers. Add a row for each requirement.",
    "No hay filas bajo los encabezados. Añada una fila por cada requisito.",
)
FINISHED_TABLE = error(
    "finished-table",
    "This is a finished table from zsheet table, with nothing left to solve. For rows that can be "
    "edited and run, make it again with {--output:table.csv}.",
    "Esta es una tabla terminada de zsheet table, sin nada que resolver. Para obtener filas que "
    "se puedan editar y calcular, genérela de nuevo con {--output:table.csv}.",
)
SHEET_NOT_SOLVED = error(
    "sheet-not-solved",
    "Sheet '{sheet}' was not solved. {reason}",
    "La hoja '{sheet}' no se resolvió. {reason}",
)
# It lacks a required column, so it may not be meant for zsheet at all.
SHEET_SKIPPED = warning(
    "sheet-skipped",
    "Sheet '{sheet}' was skipped. {reason}",
    "Se omitió la hoja '{sheet}'. {reason}",
)
SHEET_WITHOUT_TABLE = note(
    "sheet-without-table",
    "Sheet '{sheet}' holds no table to solve.",
    "La hoja '{sheet}' no tiene ninguna tabla que resolver.",
)
HIDDEN_SHEET = warning(
    "hidden-sheet",
    "The hidden sheet '{sheet}' was skipped. Unhide it, or name it with {--sheet}.",
    "Se omitió la hoja oculta '{sheet}'. Muéstrela o indíquela con {--sheet}.",
)
VALUE_LIST_LEFT = note(
    "value-list-not-solved",
    "Sheet '{sheet}' was not solved. Name it value to order its values too, or use {option} to "
    "order them alone.",
    "La hoja '{sheet}' no se resolvió. Llámela value para pedir también sus valores, o use "
    "{option} para pedir solo esos.",
)
SECOND_TABLE = warning(
    "second-table",
    "The table from row {other} was not solved, only the one from row {solved}. Put each table on "
    "a sheet of its own.",
    "No se resolvió la tabla de la fila {other}, solo la de la fila {solved}. Ponga cada tabla en "
    "su propia hoja.",
)
MAY_BE_TOTAL = warning(
    "row-may-be-total",
    "This row was solved, but may be a total. If so, delete it.",
    "Esta fila se resolvió, pero puede ser un total. Si lo es, bórrela.",
)
SECOND_STOCK_SHEET = warning(
    "stock-sheet-not-read",
    "Sheet '{sheet}' was not read. Put all stock on '{read}'.",
    "La hoja '{sheet}' no se leyó. Ponga todas las existencias en '{read}'.",
)
KIT_READ = note(
    "kit-read",
    "The kit has {count:# part|# parts}. {left_out}",
    "El kit tiene {count:# componente|# componentes}. {left_out}",
)
KIT_FILES_LEFT_OUT = phrase(
    "'{sheet}' says why it leaves out {count:# file|# files}.",
    "'{sheet}' explica por qué se {count:omite # archivo|omiten # archivos}.",
)
OPTION_UNUSED = warning(
    "option-without-column",
    "{option} is unused, as no sheet of this kind has such a column.",
    "{option} no se usa, porque ninguna hoja de este tipo tiene esa columna.",
)

# Headers.
MISSING_COLUMN = error(
    "missing-column",
    "There is no {names:or} column. Add one, or name yours as with {option}.",
    "No hay columna {names:ni}. Añada una o asigne la suya como en {option}.",
)
MAY_BE_OTHER_KIND = phrase(
    "If it is not a {kind} sheet, name its kind with {--kind}.",
    "Si no es una hoja {kind}, indique su tipo con {--kind}.",
)
DUPLICATE_HEADERS = error(
    "duplicate-headers",
    "The headers {headers:and} each mean {name}. Keep only one, or say which is meant with "
    "{--map}.",
    "Los encabezados {headers:y} significan {name}. Deje solo uno o indique cuál con {--map}.",
)
RESULT_UNIT_MISMATCH = error(
    "result-unit-mismatch",
    "The column '{header}' is in {unit}, but its result is {result}. Change the header's unit.",
    "La columna '{header}' está en {unit}, pero su resultado es {result}. Cambie la unidad del "
    "encabezado.",
)
IN_UNIT = phrase("in {unit}", "un valor en {unit}")

# A column that looks like an input, and was not read.
COLUMN_MAY_BE_INPUT = warning(
    "column-may-be-input",
    "The column '{header}' was not read, but it may be {name} (it holds '{example}'). Use {read} "
    "to read it, or {ignore} if not.",
    "La columna '{header}' no se leyó, pero puede ser {name} (contiene '{example}'). Use {read} "
    "para leerla, o {ignore} si no lo es.",
)
COLUMN_MISSPELT = warning(
    "column-misspelt",
    "The column '{header}' was not read, but it is spelt like {name}. Rename it or use {read} to "
    "read it, or use {ignore} if not.",
    "La columna '{header}' no se leyó, pero su nombre se parece a {name}. Para leerla, cámbiele "
    "el nombre o use {read}, y si no, use {ignore}.",
)
COLUMN_UNKNOWN_UNIT = warning(
    "column-unknown-unit",
    "The column '{header}' was not read, as {unit} is not a unit of {name} {takes}. Fix the "
    "header or use {read} to read it, or use {ignore} if not.",
    "La columna '{header}' no se leyó, porque {unit} no es una unidad de {name} {takes}. Para "
    "leerla, corrija el encabezado o use {read}, y si no, use {ignore}.",
)
COLUMN_WRONG_UNIT = warning(
    "column-wrong-unit",
    "The column '{header}' was not read, as {unit} is the wrong kind of unit for {name} {takes}. "
    "Fix the header if it means that column.",
    "La columna '{header}' no se leyó, porque la unidad {unit} no sirve para {name} {takes}. "
    "Corrija el encabezado si se refiere a esa columna.",
)
MAIN_COLUMN_WRONG_UNIT = error(
    "main-column-wrong-unit",
    "The column '{header}' cannot be read, as {unit} is the wrong kind of unit for {name} "
    "{takes}. Fix the header, or rename it if it means something else.",
    "No se puede leer la columna '{header}', porque la unidad {unit} no sirve para {name} "
    "{takes}. Corrija el encabezado, o cámbiele el nombre si significa otra cosa.",
)
WHICH_TAKES = phrase("(which takes {what})", "(que admite {what})")
COLUMN_NOT_READ = warning(
    "column-in-other-form",
    "The column '{header}' was not read. {remedy} Use {ignore} to end this warning.",
    "La columna '{header}' no se leyó. {remedy} Use {ignore} para quitar este aviso.",
)
FOR_VIAS = phrase(
    "To allow for vias give ground inductance, as in 0.5 nH for one through 1.6 mm.",
    "Para tener en cuenta las vías indique ground inductance, como 0.5 nH para una de 1.6 mm.",
)
FOR_KIT = phrase(
    "To choose from Touchstone files of your own parts, give their folder with {--kit}.",
    "Para elegir entre archivos Touchstone de sus componentes, indique su carpeta con {--kit}.",
)
FOR_BALANCE = phrase(
    "For a balanced network, write balanced in a column headed line type.",
    "Para una red equilibrada, escriba balanced en una columna line type.",
)
FOR_BANDWIDTH = phrase(
    "To match over a band, give its edges in f low and f high.",
    "Para adaptar en una banda, indique sus extremos en f low y f high.",
)
FOR_PHASE = phrase(
    "If it is the load's phase, write both in RL, as in 80∠-35°.",
    "Si es la fase de la carga, escriba módulo y fase en RL, como en 80∠-35°.",
)
FOR_BAND_NAME = phrase(
    "Give the band in MHz, in a column headed frequency.",
    "Indique la banda en MHz, en una columna frequency.",
)
FOR_RISE_TIME = phrase(
    "Crosstalk is given at one frequency, so for an edge try 0.35 over its rise time.",
    "La diafonía se calcula a una frecuencia, así que para un flanco pruebe 0.35 dividido por su "
    "tiempo de subida.",
)
FOR_SEVERAL_LINES = phrase(
    "Several lines go in one column headed lines, as in 50R 1ns > 75R 3ns.",
    "Varias líneas van en una sola columna lines, como en 50R 1ns > 75R 3ns.",
)
FOR_BUILDS = phrase(
    "To order for so many, use {--builds} or multiply the quantities.",
    "Para pedir para tantas unidades, use {--builds} o multiplique las cantidades.",
)
FOR_REACTANCE = phrase(
    "If it is the load's reactance, write both parts in RL, as in 30-j20.",
    "Si es la reactancia de la carga, escriba ambas partes en RL, como en 30-j20.",
)

# The mapping of headers.
MAP_UNKNOWN_HEADER = error(
    "map-unknown-header",
    "{--map} names '{header}', but no table has such a column. {suggestion}",
    "{--map} nombra '{header}', pero ninguna tabla tiene esa columna. {suggestion}",
)
MAP_WRONG_KIND = error(
    "map-wrong-kind",
    "'{header}' is on a {kind} sheet, which has no column {name}. Map it to another, or use "
    "{--kind}.",
    "'{header}' está en una hoja {kind}, que no tiene columna {name}. Asígnela a otra o use "
    "{--kind}.",
)
MAP_WRONG_UNIT = error(
    "map-wrong-unit",
    "The column '{header}' is in {unit}, but {name} takes {takes}. Change the header or {--map}.",
    "La columna '{header}' está en {unit}, pero {name} admite {takes}. Cambie el encabezado o "
    "{--map}.",
)
MAP_COLUMN_NOT_EMPTY = error(
    "map-column-not-empty",
    "The column '{header}' is not empty. Clear it to have {name} there, or use {ignore} to keep "
    "it.",
    "La columna '{header}' no está vacía. Vacíela para tener ahí {name}, o use {ignore} para "
    "conservarla.",
)
FILLED_RESULTS_STALE = warning(
    "filled-results-not-refreshed",
    "The column '{header}' holds results of an earlier fill, which are not refreshed. Use zsheet "
    "fill.",
    "La columna '{header}' tiene resultados de un relleno anterior, que no se actualizan. Use "
    "zsheet fill.",
)
MAPPED_INPUT_GONE = warning(
    "mapped-input-gone",
    "No column is headed '{header}' now, so {name} is not read from it. If it was renamed, map it "
    "again.",
    "Ya no hay ninguna columna '{header}', así que {name} no se lee de ella. Si cambió de nombre, "
    "vuelva a asignarla.",
)
MAPPED_RESULT_GONE = warning(
    "mapped-result-gone",
    "No column is headed '{header}' now, so its {name} is not refreshed. If it was renamed, map "
    "it again.",
    "Ya no hay ninguna columna '{header}', así que su {name} no se actualiza. Si cambió de "
    "nombre, vuelva a asignarla.",
)

# The reasons in `Columns read`.
READ_BY_NAME = phrase("read, by its name", "leída, por su nombre")
READ_BY_CELLS = phrase(
    "read, by its header's words and its cells", "leída, por su encabezado y sus celdas"
)
PASSED = phrase("passed through", "copiada sin leer")
PASSED_IN_DOUBT = phrase(
    "passed through, but it may be an input: see Problems",
    "copiada sin leer, pero puede ser una entrada: vea Problems",
)
FILLED = phrase("filled with this result", "rellenada con este resultado")
# Saved workbooks remember their mapping by these three, so never reword them.
READ_BY_MAP = phrase("read, as {--map} says", "leída, según {--map}")
PASSED_BY_MAP = phrase("passed through, as {--map} says", "copiada sin leer, según {--map}")
FILLED_BY_MAP = phrase(
    "filled with this result, as its header or {--map} says",
    "rellenada con este resultado, según su encabezado o {--map}",
)

"""The words of the page that `zsheet serve` shows, and its refusals."""

from zsheet.messages.message import error, phrase

# The bar.
OPEN = phrase("Open", "Abrir")
OPEN_HINT = phrase(
    "A workbook or CSV file, its stock list and its load files, up to {size} MB at once. "
    "Or drop them anywhere on the page.",
    "Un libro o CSV, su lista de existencias y sus archivos de carga, hasta {size} MB a la "
    "vez. También puede soltarlos en la página.",
)
NEW = phrase("New", "Nuevo")
UNDO = phrase("Undo", "Deshacer")
REDO = phrase("Redo", "Rehacer")
COLUMNS = phrase("Columns", "Columnas")
CLEAR = phrase("Clear", "Vaciar")
CLEAR_SELECTED = phrase("The selected rows", "Las filas seleccionadas")
CLEAR_ALL = phrase("All rows", "Todas las filas")
DOWNLOAD = phrase("Download", "Descargar")
HELP = phrase("Help", "Ayuda")
STOCK = phrase("Stock: {name}", "Existencias: {name}")
FORGET = phrase("Stop using {name}", "Dejar de usar {name}")
DROP_HERE = phrase(
    "Drop a workbook, a stock list or load files",
    "Suelte un libro, una lista de existencias o archivos de carga",
)

# Options.
SERIES = phrase("Resistor series", "Serie de resistencias")
USUAL = phrase("usual", "habitual")
PAIRS = phrase("Pairs", "Pares")
REAL_PARTS = phrase("Real parts", "Componentes reales")
BUILDS = phrase("Builds", "Unidades")
LANGUAGE = phrase("Language", "Idioma")
OTHER_OPTIONS = phrase(
    "Other options, such as {--package:0805}", "Otras opciones, como {--package:0805}"
)

# Downloads.
SHORT_WORKBOOK = phrase("Workbook, short results", "Libro, resultados breves")
FULL_WORKBOOK = phrase("Workbook, all results", "Libro, todos los resultados")
SHORT_COPY = phrase("Your file filled in, short results", "Su archivo, con resultados breves")
FULL_COPY = phrase("Your file filled in, all results", "Su archivo, con todos los resultados")
REPORT = phrase("Report, with schematics", "Informe, con esquemas")
ORDER = phrase("Order for {name}", "Pedido para {name}")
TABLE = phrase("Table of pads to print…", "Tabla de atenuadores para imprimir…")
NETWORKS = phrase("Networks", "Redes")
IMPEDANCES = phrase("Impedances (Ω)", "Impedancias (Ω)")
GENERATORS = phrase("Or unequal ends: Rg (Ω)", "O extremos distintos: Rg (Ω)")
LOADS = phrase("and RL (Ω)", "y RL (Ω)")
LOSSES = phrase("Losses (dB)", "Pérdidas (dB)")
LIST_OR_RANGE = phrase("{label}, as in 3,6,10 or 1..40", "{label}, como 3,6,10 o 1..40")
CLOSE = phrase("Close", "Cerrar")

# Work in hand.
SOLVING = phrase("Solving: {done:,} of {total:,} rows", "Calculando: {done:,} de {total:,} filas")
DRAWING = phrase("Working on the selected row", "Calculando la fila seleccionada")
WRITING = phrase("Making the download: {seconds} s", "Preparando la descarga: {seconds} s")
STOPPED = phrase("Stopped at {done:,} of {total:,} rows", "Detenido en {done:,} de {total:,} filas")
STOP = phrase("Stop", "Detener")
GO_ON = phrase("Go on", "Continuar")

# The grid and the selected row.
NOT_READ = phrase("Not read as an input.", "No se lee como dato de entrada.")
READ_AS = phrase("Read as {name}.", "Se lee como {name}.")
SET_ASIDE = phrase(
    "This row is set aside as a title, a note or a total.",
    "Esta fila se aparta como título, nota o total.",
)
EMPTY_ROW = phrase(
    "Type into this row, or paste rows from Excel, with or without their headers.",
    "Escriba en esta fila, o pegue filas de Excel, con sus encabezados o sin ellos.",
)
ROW_NUMBER = phrase("Row {number}", "Fila {number}")
ALTERNATIVES = phrase("Alternatives", "Alternativas")
NO_ALTERNATIVES = phrase("No other network suits this row.", "Ninguna otra red sirve aquí.")
FIGURES = phrase(
    "loss {loss} dB, return loss {return_loss} dB", "pérdida {loss} dB, de retorno {return_loss} dB"
)
MISSES = phrase("misses the specification", "no cumple la especificación")
INPUT_ONLY = phrase("matches the input only", "solo adapta la entrada")
IN_USE = phrase("in use", "en uso")
SOLUTION = phrase("{network}, solution {number}", "{network}, solución {number}")
TAKE_HINT = phrase("Click one to use it", "Pulse una para usarla")

# Questions and notices.
ADD_COLUMN = phrase("Add a column", "Añadir una columna")
OWN_COLUMNS = phrase("Your columns are read as", "Sus columnas se leen como")
NOTHING = phrase("(not an input)", "(no es un dato)")
WHICH_LIST = phrase("What is {name}?", "¿Qué es {name}?")
PARTS_IN_STOCK = phrase("Parts that I have", "Componentes que tengo")
VALUES_TO_ORDER = phrase("Rows to solve or to order", "Filas por calcular o por pedir")
NEW_SHEET = phrase(
    "This is a new sheet. Undo brings back the last.",
    "Esta es una hoja nueva. Deshacer recupera la anterior.",
)
NOT_SAVED = phrase(
    "The options and the other files are not in it. Give them again when you open it here.",
    "No contiene las opciones ni los otros archivos. Vuelva a darlos al abrirlo aquí.",
)
NAME_THE_FILE = phrase(
    "To match it, type {name} under load file, and leave RL blank.",
    "Para adaptarla, escriba {name} bajo load file, y deje RL en blanco.",
)
TO_FILL = phrase("Filled in your download: {headers}", "Se rellenan al descargar: {headers}")
HAS_EXAMPLES = phrase(
    "Example rows are still in the sheet, and so in this file.",
    "Quedan filas de ejemplo en la hoja, y por tanto en este archivo.",
)
HELP_TEXT = phrase(
    """\
Fill in a row for each network: Rg, RL and dB for a pad; Rg, RL and frequency for a match.
Write best under network to have zsheet choose. Point at a header to see what it takes.
Columns adds others, such as power, tolerance or load file.
Rows last until zsheet serve stops. Download the workbook to keep them: it opens here again.""",
    """\
Escriba una fila por red: Rg, RL y dB para un atenuador; Rg, RL y frequency para una adaptación.
Con best bajo network, zsheet elige la red. Señale un encabezado para ver qué admite.
Columnas añade otras, como power, tolerance o load file.
Las filas duran mientras zsheet serve siga en marcha. Descargue el libro para conservarlas.""",
)
KEYS = phrase(
    """\
Arrows, Tab, Enter, Home, End|move in the grid; type to replace a cell, or press F2 to change it
Shift|select several cells of a column; or whole rows, by their numbers
Delete|clear what is selected
Ctrl+C, Ctrl+V|copy, and paste from Excel
Ctrl+Z, Ctrl+Y|undo and redo
Esc|go from the grid to the alternatives, and back
Ctrl+O, Ctrl+S|open files, and download""",
    """\
Flechas, Tab, Intro, Inicio, Fin|moverse; escriba para sustituir una celda, o F2 para cambiarla
Mayús|seleccionar varias celdas de una columna, o filas enteras por sus números
Supr|vaciar lo seleccionado
Ctrl+C, Ctrl+V|copiar, y pegar desde Excel
Ctrl+Z, Ctrl+Y|deshacer y rehacer
Esc|ir de la tabla a las alternativas, y volver
Ctrl+O, Ctrl+S|abrir archivos, y descargar""",
)

# The server.
ADDRESS = phrase(
    "zsheet is at {url} until you press Ctrl-C", "zsheet está en {url} hasta que pulse Ctrl-C"
)
PORT_UNUSABLE = error(
    "port-unusable",
    "Port {port} cannot be used ({reason}). Give another with {--port}.",
    "No se puede usar el puerto {port} ({reason}). Indique otro con {--port}.",
)
OTHER_ADDRESS = phrase(
    "This page answers only at its own address.",
    "Esta página solo responde en su propia dirección.",
)
UPLOAD_WITHOUT_SIZE = phrase("An upload must state its size.", "Un envío debe indicar su tamaño.")
UPLOAD_TOO_LARGE = phrase("That upload is too large.", "Ese envío es demasiado grande.")
WORKER_ENDED = error(
    "page-worker-ended",
    "The work ended early, perhaps for lack of memory. Try fewer rows.",
    "El cálculo se interrumpió, quizá por falta de memoria. Pruebe con menos filas.",
)
FAULT = error(
    "page-fault",
    "A fault in zsheet stopped the work ({name}). To see where, start it with ZSHEET_DEBUG=1.",
    "Un fallo de zsheet detuvo el cálculo ({name}). Para ver dónde, arránquelo con ZSHEET_DEBUG=1.",
)
DOWNLOAD_IN_HAND = error(
    "download-in-progress",
    "Another download is being made. Wait for it, or stop it.",
    "Se está preparando otra descarga. Espere a que termine o deténgala.",
)

# Files that are refused.
NO_SUCH_FILE = error(
    "page-file-missing",
    "There is no file {path}. Check its name and folder.",
    "No existe el archivo {path}. Compruebe el nombre y la carpeta.",
)
FILE_UNREADABLE = error(
    "page-file-unreadable",
    "{path} cannot be read ({reason}).",
    "No se puede leer {path} ({reason}).",
)
FILE_TOO_LARGE = error(
    "page-file-too-large",
    "{name} is over the page's limit of {most_mb:.0f} MB. Use zsheet run.",
    "{name} supera el límite de la página, que es de {most_mb:.0f} MB. Use zsheet run.",
)
SHEET_TOO_LONG = error(
    "page-sheet-too-long",
    "{file}: sheet '{sheet}' has {count:,} rows, and the page's limit is {most:,}. Use zsheet run.",
    "{file}: la hoja '{sheet}' tiene {count:,} filas, y el límite de la página es {most:,}. "
    "Use zsheet run.",
)
TWO_SHEETS = error(
    "page-two-sheets",
    "{first} and {second} both have rows to solve. Open one at a time.",
    "Tanto {first} como {second} tienen filas por calcular. Abra solo uno cada vez.",
)
TWO_STOCK_LISTS = error(
    "page-two-stock-lists",
    "{first} and {second} are both stock lists. Give only one.",
    "Tanto {first} como {second} son listas de existencias. Abra solo una.",
)
FILE_NOT_GIVEN = error(
    "page-file-not-given",
    "The page does not have {name} yet. Drop that file on it.",
    "La página aún no tiene {name}. Suelte ese archivo sobre ella.",
)
SAME_FILE_NAME = error(
    "page-same-file-name",
    "Cells name {name} in different folders, which the page cannot tell apart. "
    "Give each file its own name.",
    "Hay celdas que nombran {name} en carpetas distintas, y la página no las distingue. "
    "Dé a cada archivo un nombre propio.",
)

# Edits that are refused.
TOO_MANY_ROWS = error(
    "page-too-many-rows",
    "That makes {count:,} rows, and the page's limit is {most:,}. Use zsheet run.",
    "Serían {count:,} filas, y el límite de la página es {most:,}. Use zsheet run.",
)
CELL_TOO_LONG = error(
    "page-cell-too-long",
    "A cell holds at most {most:,} characters. Shorten the text.",
    "Una celda admite {most:,} caracteres como máximo. Acorte el texto.",
)
ARRAY_FORMULA = error(
    "page-array-formula",
    "{area} holds an array formula. Change it in your spreadsheet.",
    "{area} contiene una fórmula matricial. Cámbiela en su hoja de cálculo.",
)
COLUMN_EXISTS = error(
    "page-column-exists",
    "The sheet already has a column '{header}'.",
    "La hoja ya tiene una columna '{header}'.",
)
NO_HEADERS = error(
    "page-no-headers",
    "This list has no row of headers. Add one in your spreadsheet.",
    "Esta lista no tiene fila de encabezados. Añádala en su hoja de cálculo.",
)
PASTE_TOO_LARGE = error(
    "paste-too-large",
    "That is too much to paste. Save it as a file, and drop the file on the page.",
    "Es demasiado para pegarlo. Guárdelo en un archivo y suéltelo sobre la página.",
)
PASTE_TOO_WIDE = error(
    "paste-too-wide",
    "The paste has {width:# column|# columns}, and from here there is room for {room}. "
    "Copy the headers too, and each column will find its place.",
    "Lo pegado tiene {width:# columna|# columnas}, y desde aquí hay sitio para {room}. "
    "Copie también los encabezados, y cada columna irá a su lugar.",
)

# Typed options that are refused. `flag` is as the user typed it, and so is not an `Option`.
OPEN_QUOTE = error(
    "page-quote-not-closed",
    "A quote in “Other options” is not closed. Add the second one.",
    "Hay unas comillas sin cerrar en «Otras opciones». Ciérrelas.",
)
NOT_AN_OPTION = error(
    "page-not-an-option",
    "'{word}' is not an option. Write options like {--package:0805}, with quotes round a value "
    "that has a space.",
    "'{word}' no es una opción. Escríbalas como {--package:0805}, y entre comillas si el valor "
    "lleva espacios.",
)
OPTION_REFUSED = error(
    "page-option-refused",
    "The page does not take {flag}. {remedy}",
    "La página no admite {flag}. {remedy}",
)
DROP_THE_STOCK = phrase("Drop the stock list on it.", "Suelte sobre ella la lista de existencias.")
USE_DOWNLOAD = phrase("Choose the file under “Download”.", "Elija el archivo en «Descargar».")
USE_THE_COMMAND = phrase("Use the command line.", "Use la línea de comandos.")

# What each kind of sheet is for, by its name.
KINDS = {
    "design": phrase("Pads and matches", "Atenuadores y adaptaciones"),
    "line": phrase("Loaded lines", "Líneas con carga"),
    "resonator": phrase("Resonators", "Resonadores"),
    "transient": phrase("Transients", "Transitorios"),
    "tdr": phrase("Cable faults (TDR)", "Fallos de cable (TDR)"),
    "twoport": phrase("Two-ports", "Cuadripolos"),
    "multiport": phrase("S matrices", "Matrices S"),
    "coupled": phrase("Coupled lines", "Líneas acopladas"),
    "value": phrase("Values to order", "Valores por pedir"),
}

CONTROL = phrase("“{label}”", "«{label}»")
NOT_ON_THE_PAGE = phrase("{flag} (command line only)", "{flag} (solo en la línea de comandos)")
VIEW_CHOICE = phrase("choice under “{label}”", "la opción de «{label}»")
BY_DOWNLOAD = ("report", "bom_format", "view")
# These name a folder or another machine, write over something, or give what the grid cannot show.
COMMAND_ONLY = ("kit", "spice", "touchstone", "workers", "scheduler", "consolidate", "force")
# What a message calls an option on the page. Any other is a flag, to type in "Other options".
CONTROLS = {
    "series": CONTROL(label=SERIES),
    "pairs": CONTROL(label=PAIRS),
    "real_parts": CONTROL(label=REAL_PARTS),
    "builds": CONTROL(label=BUILDS),
    "language": CONTROL(label=LANGUAGE),
    "map": CONTROL(label=COLUMNS),
    "stock": CONTROL(label=OPEN),
    "alternatives": CONTROL(label=ALTERNATIVES),
    **dict.fromkeys(BY_DOWNLOAD, CONTROL(label=DOWNLOAD)),
    "view": VIEW_CHOICE(label=DOWNLOAD),
    **{name: NOT_ON_THE_PAGE(flag=f"--{name}") for name in COMMAND_ONLY},
}
# In the dialog that asks for a table of pads, the table's lists have fields of their own.
TABLE_CONTROLS = CONTROLS | {
    "network": CONTROL(label=NETWORKS),
    "z0": CONTROL(label=IMPEDANCES),
    "rg": CONTROL(label="Rg"),
    "rl": CONTROL(label="RL"),
    "db": CONTROL(label=LOSSES),
}

"""Writing files: destinations, disks, templates, and the copy that `fill` makes."""

from zsheet.messages.message import error, note, phrase

# Where the output goes.
OUTPUT_FORMAT_UNKNOWN = error(
    "output-format-unknown",
    "{path}: the output's name must end in .xlsx, .csv or .parquet.",
    "{path}: el nombre de la salida debe terminar en .xlsx, .csv o .parquet.",
)
TOO_LONG_FOR_EXCEL = error(
    "too-long-for-excel",
    "{sheet} has {rows:,} rows, more than an Excel sheet holds. Write CSV instead.",
    "{sheet} tiene {rows:,} filas, más de las que caben en una hoja de Excel. Use CSV.",
)
OUTPUT_IS_INPUT = error(
    "output-is-input",
    "{path} is an input, which is never overwritten. Choose another name for the output.",
    "{path} es un archivo de entrada y nunca se sobrescribe. Elija otro nombre para la salida.",
)
WRITTEN_TWICE = error(
    "output-written-twice",
    "{path} would be written twice. Choose another name for one of the outputs.",
    "{path} se escribiría dos veces. Elija otro nombre para una de las salidas.",
)
FILE_AND_FOLDER = error(
    "output-file-and-folder",
    "{path} cannot be both a file and a folder for {--spice} or {--touchstone}. Rename one.",
    "{path} no puede ser a la vez un archivo y una carpeta para {--spice} o {--touchstone}. "
    "Cambie uno de los nombres.",
)
OUTPUT_IS_FOLDER = error(
    "output-is-folder",
    "{path} is a folder. Name a file.",
    "{path} es una carpeta. Indique un archivo.",
)
FOLDER_IS_FILE = error(
    "output-folder-is-file",
    "{folder} is a file, not a folder. Choose another name.",
    "{folder} es un archivo, no una carpeta. Elija otro nombre.",
)
FOLDER_MISSING = error(
    "output-folder-missing",
    "{path}: the folder {folder} does not exist. Make it, or choose another.",
    "{path}: la carpeta {folder} no existe. Créela o elija otra.",
)

# What could not be written. Each ends in one of the reasons below.
NOT_WRITTEN = error(
    "not-written", "{path} was not written: {reason}", "No se escribió {path}: {reason}"
)
FOLDER_NOT_MADE = error(
    "folder-not-made",
    "The folder {folder} cannot be made: {reason}",
    "No se puede crear la carpeta {folder}: {reason}",
)
FOLDER_NOT_WRITABLE = error(
    "folder-not-writable",
    "Nothing can be written in {folder}: {reason}",
    "No se puede escribir en {folder}: {reason}",
)
STREAM_CUT_SHORT = error(
    "stream-cut-short", "{stream} was cut short: {reason}", "{stream} quedó incompleta: {reason}"
)
STANDARD_OUTPUT = phrase("Standard output", "La salida estándar")
STANDARD_ERROR = phrase("Standard error", "La salida de errores")
ROWS_NOT_KEPT = error(
    "rows-not-kept", "Rows cannot be kept: {reason}", "No se pueden guardar las filas: {reason}"
)

FILE_LOCKED = phrase(
    "it is open in another program, or read-only. Close it, or choose another name.",
    "está abierto en otro programa o es de solo lectura. Ciérrelo o elija otro nombre.",
)
FOLDER_LOCKED = phrase(
    "the folder is read-only, or not yours to write in. Choose another.",
    "la carpeta es de solo lectura o usted no tiene permiso de escritura. Elija otra.",
)
DISK_FULL = phrase(
    "the disk is full. Free some space, or {otherwise}.",
    "el disco está lleno. Libere espacio o {otherwise}.",
)
OVER_QUOTA = phrase(
    "the disk quota is exceeded. Free some space, or {otherwise}.",
    "se superó la cuota de disco. Libere espacio o {otherwise}.",
)
DISK_READ_ONLY = phrase(
    "the disk is read-only. Make it writable, or {otherwise}.",
    "el disco es de solo lectura. Habilite la escritura o {otherwise}.",
)
OVER_SIZE_LIMIT = phrase(
    "the file size limit is exceeded. Raise the limit (ulimit -f), or {otherwise}.",
    "se superó el tamaño máximo de archivo. Suba el límite (ulimit -f) o {otherwise}.",
)
SYSTEM_FAULT = phrase(
    "the system says '{words}'. Correct that, or {otherwise}.",
    "el sistema responde '{words}'. Corríjalo o {otherwise}.",
)
WRITE_ELSEWHERE = phrase("write elsewhere", "escriba en otro lugar")
SET_TMPDIR = phrase("set TMPDIR to another folder", "indique otra carpeta en TMPDIR")
IN_TEMPORARY_FOLDER = phrase(
    "in the temporary folder {folder}, {reason}", "en la carpeta temporal {folder}, {reason}"
)
NO_TEMPORARY_FOLDER = phrase(
    "every temporary folder is full or read-only. Set TMPDIR to another.",
    "todas las carpetas temporales están llenas o son de solo lectura. Indique otra en TMPDIR.",
)

# Templates.
TEMPLATE_EXISTS = error(
    "template-exists",
    "{path} exists, and may be filled in. Choose another name, or pass {--force}.",
    "{path} ya existe y puede contener datos. Elija otro nombre o indique {--force}.",
)
TEMPLATE_KIND_UNKNOWN = error(
    "template-kind-unknown",
    "There is no kind of sheet '{name}'. {suggestion} Use {kinds:or}.",
    "No existe el tipo de hoja '{name}'. {suggestion} Use {kinds:o}.",
)
TEMPLATE_FORMAT_UNKNOWN = error(
    "template-format-unknown",
    "{path}: a template's name must end in .xlsx or .csv.",
    "{path}: el nombre de una plantilla debe terminar en .xlsx o .csv.",
)
# The guide is known by its title, so that must not change.
GUIDE_TITLE = phrase("How to use this workbook", "Cómo usar este libro")
# A line of the text is a row of the sheet.
TEMPLATE_INSTRUCTIONS = phrase(
    "Replace the example rows with your own: a row per requirement. "
    "Rest on a header to see what it means.\n"
    "Only the dark columns are usually needed. "
    "Blank cells get their default, and unused columns may be deleted.\n"
    "The + above a sheet's last column, where there is one, opens the other inputs.\n"
    "Cells take units and complex values: 10 MHz, 4k7, 25+j50, 5%. "
    "Columns of your own pass through.\n"
    "Save the file. "
    "'zsheet run FILE' writes a new workbook with the results and a bill of materials.\n"
    "'zsheet fill FILE' puts the results into a copy of this workbook instead.\n"
    "The columns to the right feed the drop-down lists.",
    "Sustituya los ejemplos por sus filas, una por requisito. "
    "Señale un encabezado para ver qué significa.\n"
    "Suelen bastar las columnas oscuras. "
    "Una celda vacía toma su valor por defecto. Borre las columnas que no use.\n"
    "El + sobre la última columna de una hoja, si lo hay, despliega las demás entradas.\n"
    "Las celdas admiten unidades y complejos: 10 MHz, 4k7, 25+j50, 5%. "
    "Sus propias columnas se conservan.\n"
    "Guarde el archivo. "
    "'zsheet run ARCHIVO' escribe un libro nuevo con los resultados y la lista de materiales.\n"
    "'zsheet fill ARCHIVO' pone los resultados en una copia de este libro.\n"
    "Las columnas de la derecha alimentan las listas desplegables.",
)
CHOICES_OF = phrase("choices of {name}", "opciones de {name}")

# The copy that `fill` makes.
FILL_NOT_XLSX = error(
    "fill-not-xlsx",
    "{path} is not an xlsx file, so its formatting, formulas, charts, pictures, validations, "
    "macros and hidden sheets would be lost. "
    "Save it as xlsx first, or pass {--force} to keep only its values.",
    "{path} no es un archivo xlsx, así que se perderían su formato, fórmulas, gráficos, imágenes, "
    "validaciones, macros y hojas ocultas. "
    "Guárdelo antes como xlsx o indique {--force} para conservar solo sus valores.",
)
FILL_LOSES_MACROS = error(
    "fill-loses-macros",
    "{path}: the copy's name must end in {suffix}, or its macros would be lost. "
    "For other formats, use zsheet run.",
    "{path}: el nombre de la copia debe terminar en {suffix} o se perderían sus macros. "
    "Para otros formatos, use zsheet run.",
)
FILL_WRONG_SUFFIX = error(
    "fill-wrong-suffix",
    "{path}: the copy's name must end in {suffix}, or Excel would not open it. "
    "For other formats, use zsheet run.",
    "{path}: el nombre de la copia debe terminar en {suffix} o Excel no la abriría. "
    "Para otros formatos, use zsheet run.",
)
FILL_LOSES_SIGNATURE = error(
    "fill-loses-signature",
    "{path} has a digital signature, which would be lost. Pass {--force} to fill it anyway.",
    "{path} tiene una firma digital, que se perdería. Indique {--force} para rellenarlo aun así.",
)
FILL_COLUMN_NOT_EMPTY = error(
    "fill-column-not-empty",
    "The column '{header}' is not empty. Clear it, or pass {--force} to write over it.",
    "La columna '{header}' no está vacía. Vacíela o indique {--force} para sobrescribirla.",
)
FILL_OVER_FORMULA = error(
    "fill-over-formula",
    "{cells} of sheet '{sheet}' holds a formula, where {name} would go. Clear it.",
    "{cells} de la hoja '{sheet}' contiene una fórmula, y ahí iría {name}. Bórrela.",
)
FILL_UNDER_MERGED_CELLS = error(
    "fill-under-merged-cells",
    "The merged cells {cells} of sheet '{sheet}' would hide a row's {name}. Unmerge them.",
    "Las celdas combinadas {cells} de la hoja '{sheet}' ocultarían {name} de una fila. Sepárelas.",
)
FILL_BREAKS_FORMULA = error(
    "fill-breaks-formula",
    "A formula names the column '{header}' of the table {table}, whose header would change. "
    "Give the {--view} and {--language} that it was filled with.",
    "Una fórmula nombra la columna '{header}' de la tabla {table}, cuyo encabezado cambiaría. "
    "Indique los mismos {--view} y {--language} con que se rellenó.",
)
FILL_HEADER_IS_RESULT = error(
    "fill-header-is-result",
    "The table's column '{header}' has the name of a result. "
    "Rename it, or clear it to have it filled.",
    "La columna '{header}' de la tabla tiene el nombre de un resultado. "
    "Cámbiele el nombre, o vacíela para que se rellene.",
)
FILL_OVER_CELLS = error(
    "fill-over-cells",
    "The new table on sheet '{sheet}' takes {area}, so what you put in {cells:and} would be lost. "
    "Move it to another sheet, or pass {--force} to write over it.",
    "La nueva tabla de la hoja '{sheet}' ocupa {area}, así que se perdería lo que puso en "
    "{cells:y}. Muévalo a otra hoja o indique {--force} para sobrescribirlo.",
)
FILL_OVER_TABLE = error(
    "fill-over-table",
    "The new table on sheet '{sheet}' takes {area}, and your table {table} is at {cells}. "
    "Move yours to another sheet.",
    "La nueva tabla de la hoja '{sheet}' ocupa {area}, y su tabla {table} está en {cells}. "
    "Mueva la suya a otra hoja.",
)
MORE_CELLS = phrase("{count:,} more", "{count:,} más")
FILL_KEPT_CELLS = note(
    "fill-kept-cells",
    "What you put in {cells:and} of sheet '{sheet}' was kept in place. "
    "Check that it still fits the new lines.",
    "Lo que puso en {cells:y} de la hoja '{sheet}' sigue en su sitio. "
    "Compruebe que aún corresponde a las nuevas líneas.",
)
FILL_SHEET_NAME_TAKEN = note(
    "fill-sheet-name-taken",
    "The sheet '{sheet}' was left as it is. The new one is '{name}'.",
    "La hoja '{sheet}' se dejó como estaba. La nueva es '{name}'.",
)
FILL_SHEET_NAME_RESERVED = note(
    "fill-sheet-name-reserved",
    "Excel reserves the sheet name '{sheet}'. Rename that sheet before opening the copy in Excel.",
    "Excel reserva el nombre de hoja '{sheet}'. Cámbielo antes de abrir la copia en Excel.",
)
FILL_FORMULAS_AS_TEXT = note(
    "fill-formulas-as-text",
    "Formulas, as in cell {cell}, are text in the copy, after an apostrophe. "
    "To keep them working, fill an xlsx file.",
    "Las fórmulas, como la de la celda {cell}, quedan en la copia como texto, tras un apóstrofo. "
    "Para que sigan funcionando, rellene un archivo xlsx.",
)
FILL_FORGETS_MAP = note(
    "fill-forgets-map",
    "This copy cannot remember {--map}. "
    "Give it again when you fill the copy, or its old results will stay.",
    "Esta copia no puede recordar {--map}. "
    "Indíquelo de nuevo al rellenarla o quedarán los resultados antiguos.",
)
FILL_ARMS_AS_TEXT = note(
    "fill-arms-as-text",
    "Unequal arms or pairs are written as text, as in cell {cell}. "
    "A formula that reads such a cell shows an error.",
    "Las ramas desiguales y los pares se escriben como texto, como en la celda {cell}. "
    "Una fórmula que lea una de esas celdas dará error.",
)
FILL_PRINT_AREA = note(
    "fill-print-area",
    "Sheet '{sheet}' prints up to column {letters}, as all its results would be too small to read "
    "on a page. Clear its print area to print them.",
    "La hoja '{sheet}' se imprime hasta la columna {letters}, porque todos sus resultados no se "
    "leerían en una página. Borre su área de impresión para imprimirlos.",
)
FILL_BESIDE_TABLE = note(
    "fill-beside-table",
    "The results on sheet '{sheet}' stand beside the table {table}, as {reason}. "
    "Fill again after sorting it.",
    "Los resultados de la hoja '{sheet}' quedan junto a la tabla {table}, porque {reason}. "
    "Vuelva a rellenar después de ordenarla.",
)
TABLE_STARTS_ELSEWHERE = phrase(
    "its first row is not the row of headers", "su primera fila no es la de los encabezados"
)
COLUMNS_BETWEEN = phrase("other columns lie between", "hay otras columnas en medio")
TABLE_IS_LINKED = phrase(
    "its columns come from another source", "sus columnas proceden de otro origen"
)
TABLE_HAS_RESULT_NAME = phrase(
    "one of its columns has the name of a result",
    "una de sus columnas tiene el nombre de un resultado",
)
CELLS_IN_THE_WAY = phrase("{cells} is in its way", "{cells} le impide crecer")

# The chart of `Sensitivity`. An earlier run's is known by its title, so that must not change.
CHART_TITLE = phrase(
    "Input change against load change", "Variación de la entrada frente a la de la carga"
)
CHART_X_TITLE = phrase("Δ_L, change of the load (%)", "Δ_L, variación de la carga (%)")
CHART_Y_TITLE = phrase("Δ1, change of the ideal input (%)", "Δ1, variación de la entrada ideal (%)")

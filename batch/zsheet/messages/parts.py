"""Messages on the choice of a network and of its parts, and on their ratings and sources."""

from zsheet.messages.message import error, note, phrase, warning

# By kind.
PARTS = {
    "R": phrase("resistors", "resistencias"),
    "L": phrase("inductors", "bobinas"),
    "C": phrase("capacitors", "condensadores"),
}
PIECES = {"line": phrase("A line", "Una línea"), "stub": phrase("A stub", "Un stub")}

# Which network `best` chose.
SOLUTION = phrase("solution {number}", "con la solución {number}")
CHOSEN = note(
    "best-chosen",
    "Chose {network} {solution}: {reason}. {standing}",
    "Se eligió {network} {solution}: {reason}. {standing}",
)
NONE_NEEDED = note(
    "best-is-no-network",
    "Chose no network: the load already meets the specification.",
    "No se eligió ninguna red: la carga ya cumple la especificación.",
)
ONLY_ONE = phrase("no other network suits the row", "ninguna otra red sirve para la fila")
ALONE_OVER_TOLERANCE = phrase(
    "only it holds over tolerance", "es la única que cumple con las tolerancias"
)
ALONE_IN_SPECIFICATION = phrase(
    "only it meets the specification", "es la única que cumple la especificación"
)
USES_CELLS = phrase(
    "it uses the row's line and other cells", "usa la línea y las demás celdas de la fila"
)
FEWEST_PARTS = phrase("fewest parts", "tiene menos componentes")
LEAST_LOSS = phrase("least loss", "tiene la menor pérdida")
NEAREST = phrase("nearest to the specification", "es la más cercana a la especificación")
LEAST_LOSS_OF_FEWEST = phrase(
    "fewest parts, then least loss", "menos componentes y, después, menor pérdida"
)
NEAREST_OF_FEWEST = phrase(
    "fewest parts, then nearest to the specification",
    "menos componentes y, después, la más cercana a la especificación",
)
ONLY_AT_NOMINAL = phrase(
    "It meets the specification only at nominal values.",
    "Solo cumple la especificación con los valores nominales.",
)
NONE_HOLDS = phrase("No design meets the specification.", "Ningún diseño cumple la especificación.")

# A design that passes, where the row's own does not.
OTHER_SOLUTION_PASSES = warning(
    "other-solution-passes",
    "Solution {number} meets the specification, with {loss_db:.2f} dB of loss and "
    "{return_loss_db:.1f} dB of return loss. Write {number} in solution.",
    "La solución {number} cumple la especificación, con {loss_db:.2f} dB de pérdida y "
    "{return_loss_db:.1f} dB de pérdida de retorno. Escriba {number} en solution.",
)
OTHER_NETWORK_PASSES = warning(
    "other-network-passes",
    "{network} {solution} meets the specification, with {loss_db:.2f} dB of loss and "
    "{return_loss_db:.1f} dB of return loss. Ask for that, or write best in network.",
    "{network} {solution} cumple la especificación, con {loss_db:.2f} dB de pérdida y "
    "{return_loss_db:.1f} dB de pérdida de retorno. Pida esa red o escriba best en network.",
)

# Values that differ from the ideal ones.
TUNED = note(
    "tuned-over-band",
    "The values are tuned for the best match over the whole band.",
    "Los valores están ajustados para la mejor adaptación en toda la banda.",
)
LENGTHS_ALLOW_FOR_LOSS = note(
    "lengths-allow-for-loss",
    "The lengths differ from the ideal ones, to allow for the line's loss.",
    "Las longitudes difieren de las ideales para compensar la pérdida de la línea.",
)
VALUES_ALLOW_FOR_LOSS = note(
    "values-allow-for-loss",
    "The values differ from the ideal ones, to allow for the parts' loss.",
    "Los valores difieren de los ideales para compensar la pérdida de los componentes.",
)
SHORT_PIECE_LEFT_OUT = note(
    "short-piece-left-out",
    "{piece} of {metres:2m} is too short to make, so it is left out.",
    "{piece} de {metres:2m} no se puede fabricar por su poca longitud, así que se omite.",
)
SHORT_PIECE_LENGTHENED = note(
    "short-piece-lengthened",
    "{piece} of {metres:2m} is too short to make, so {ref} is {added_wl:g} wavelengths longer.",
    "{piece} de {metres:2m} no se puede fabricar por su poca longitud, así que {ref} se alarga "
    "{added_wl:g} longitudes de onda.",
)

# Nothing to choose from.
NO_STOCK_LIST = error(
    "no-stock-list",
    "{column} is stock, but there is no stock list. Add a sheet named stock, or use {--stock}.",
    "{column} es stock, pero no hay lista de existencias. Añada una hoja llamada stock o use "
    "{--stock}.",
)
NONE_IN_STOCK = error(
    "none-in-stock",
    "The stock has no {parts} {which}. Add some, or name an E series.",
    "No hay {parts} {which} en las existencias. Añada alguna pieza o indique una serie E.",
)
OF_THIS_SORT = phrase("in this package and tolerance", "de este encapsulado y esta tolerancia")
NO_MODEL = error(
    "no-part-has-model",
    "No part on offer has a model at {hertz:Hz}. Name another family or package, measure your own "
    "parts for {--kit}, or match with microstrip.",
    "Ningún componente disponible tiene modelo a {hertz:Hz}. Indique otra familia u otro "
    "encapsulado, mida sus propios componentes para {--kit} o adapte con microstrip.",
)
PART_NOT_MEASURED = error(
    "part-not-measured-here",
    "The part {name} was measured only from {low_hz:3Hz} to {high_hz:3Hz}. Stay within that, or "
    "measure it again.",
    "El componente {name} solo se midió de {low_hz:3Hz} a {high_hz:3Hz}. No salga de ese "
    "intervalo o mídalo de nuevo.",
)
FAMILY_UNUSED = warning(
    "family-without-real-parts",
    "{column} is unused, as real parts is off. Clear one of them.",
    "{column} no se usa, porque real parts está desactivado. Borre una de las dos celdas.",
)
NO_KIT = error(
    "no-kit",
    "{column} is kit, but no kit was given. Use {--kit}, or clear the cell.",
    "{column} es kit, pero no se indicó ningún kit. Use {--kit} o borre la celda.",
)
NONE_IN_KIT = error(
    "none-in-kit",
    "{column} is kit, but the kit has no {parts}. Add some, or clear the cell.",
    "{column} es kit, pero el kit no tiene {parts}. Añada alguna pieza o borre la celda.",
)
UNKNOWN_FAMILY = error(
    "unknown-family",
    "The catalogue has no family of {parts} named '{text}'. {suggestion} Use {names:or}.",
    "El catálogo no tiene ninguna familia de {parts} llamada '{text}'. {suggestion} Use {names:o}.",
)

# Ratings.
NO_CHIP_CARRIES = warning(
    "no-chip-carries-power",
    "{ref} needs a rating of {watts:3W} and {volts:3V} with {derating:g} % derating, which no chip "
    "has. Buy non-inductive power resistors, by the ratings in the BOM.",
    "{ref} debe soportar {watts:3W} y {volts:3V} con un {derating:g} % de margen, y no hay chip "
    "que lo resista. Compre resistencias de potencia no inductivas, según los valores de la BOM.",
)
PACKAGE_TOO_SMALL = warning(
    "package-too-small",
    "{package} is too small for {ref}, which needs a rating of {watts:3W} and {volts:3V} with "
    "{derating:g} % derating. Use {smallest} or larger to get a part number.",
    "{package} es pequeño para {ref}, que debe soportar {watts:3W} y {volts:3V} con un "
    "{derating:g} % de margen. Use {smallest} o mayor para que tenga referencia de fabricante.",
)
PACKAGE_UNCHECKED = warning(
    "package-not-checked",
    "{column} is not checked for inductors and capacitors, and few chips pass {power:W}. Clear it, "
    "and buy by the ratings in the BOM.",
    "{column} no se comprueba en bobinas ni condensadores, y pocos chips soportan {power:W}. Borre "
    "la celda y compre según los valores de la BOM.",
)
AMPERES = phrase("{amperes:.2g} A", "{amperes:.2g} A")
VOLTS = phrase("{volts:V}", "{volts:V}")
LISTED_PART_TOO_WEAK = warning(
    "listed-part-too-weak",
    "{ref} needs {needed} with {derating:g} % derating, but {mpn} is rated {rated}. To get a part "
    "number, clear package and the families, or lower power or derating.",
    "{ref} debe soportar {needed} con un {derating:g} % de margen, pero {mpn} admite {rated}. Para "
    "que tenga referencia, borre package y las familias, o reduzca power o derating.",
)
RATING_UNKNOWN = note(
    "rating-unknown",
    "{ref} has no known rating. Check that it carries {needed}.",
    "No se conoce el límite de {ref}. Compruebe que soporta {needed}.",
)
STOCK_TOO_WEAK = warning(
    "stocked-part-too-weak",
    "The stocked {ref} is rated {rating:g} {unit}, but needs {needed:g} {unit}. Buy the shortfall "
    "in the BOM.",
    "El {ref} de las existencias admite {rating:g} {unit}, pero debe soportar {needed:g} {unit}. "
    "Compre lo que falta según la BOM.",
)
STOCK_NEEDS_RATING = warning(
    "stocked-part-needs-rating",
    "The stock list gives no rating for {ref}, which needs {needed:g} {unit}. Add it to the list.",
    "La lista de existencias no da el límite de {ref}, que debe soportar {needed:g} {unit}. "
    "Añádalo a la lista.",
)
STOCK_HAS_NO_RATING = note(
    "stocked-part-has-no-rating",
    "The stock list gives no rating for {ref}, which needs {needed:g} {unit}.",
    "La lista de existencias no da el límite de {ref}, que debe soportar {needed:g} {unit}.",
)
STOCK_HAS_NO_TOLERANCE = note(
    "stocked-part-has-no-tolerance",
    "The stock list gives no tolerance for {ref}, so {tolerance:g} % is assumed.",
    "La lista de existencias no da la tolerancia de {ref}, así que se supone un {tolerance:g} %.",
)

# How to wind a coil. `Parts` and the order have these in English, like any part's description.
ON_TOROID = phrase(
    "{turns:g} turns of {wire_mm:g} mm wire on a {core} toroid: a starting point, to be trimmed",
    "{turns:g} espiras de hilo de {wire_mm:g} mm en un toroide {core}: un punto de partida, que "
    "hay que ajustar",
)
IN_AIR = phrase(
    "{turns:g} turns of {wire_mm:g} mm wire in air, {former_mm:g} mm inside and {length:3m} long: "
    "a starting point, to be trimmed",
    "{turns:g} espiras de hilo de {wire_mm:g} mm al aire, de {former_mm:g} mm de diámetro interior "
    "y {length:3m} de largo: un punto de partida, que hay que ajustar",
)

# The whole order.
CONSOLIDATED = note(
    "consolidated",
    "Consolidated from {before:,} distinct parts to {after:,}.",
    "Se pasó de {before:,} componentes distintos a {after:,}.",
)
NOT_CONSOLIDATED = note(
    "none-consolidated",
    "Consolidation could spare none of the {before:,} distinct parts.",
    "La consolidación no pudo ahorrar ninguno de los {before:,} componentes distintos.",
)

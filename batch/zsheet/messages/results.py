"""What a row is told about its network as built: misses, their remedies, and notes on parts."""

from zsheet.messages.message import note, phrase, warning

HENRIES = phrase("{value:4H}", "{value:4H}")
FARADS = phrase("{value:4F}", "{value:4F}")

# Remedies. Each follows "try" or "pruebe a", and a row is given a list of those open to it.

ANY_OF = phrase("{remedies:or}", "{remedies:o}")
PAIRS = phrase("pairs", "activar los pares (pairs)")
FINER_SERIES = phrase("a finer series", "usar una serie más fina en series")
FINER_SERIES_AT_1_PCT = phrase(
    "a finer series at 1 % tolerance", "usar una serie más fina en series con tolerancia del 1 %"
)
FINER_LC_SERIES = phrase("a finer lc series", "usar una serie más fina en lc series")
E_SERIES = phrase("an E series in the {name} column", "indicar una serie E en la columna {name}")
HIGHER_Q = phrase("parts of higher Q", "usar componentes de mayor Q")
ADJUSTABLE_PART = phrase("an adjustable part", "usar un componente ajustable")
OTHER_FAMILY = phrase(
    "another package, another family", "cambiar de encapsulado, cambiar de familia"
)
REAL_PARTS = phrase("real parts", "activar los componentes reales (real parts)")
REAL_PI_OR_T = phrase("a pi or t with real parts", "usar pi o t con real parts")
REAL_CASCADE = phrase(
    "real parts for a cascade of sections", "activar real parts para dividirlo en secciones"
)
MORE_SECTIONS = phrase("more sections", "usar más secciones")
MORE_PARTS = phrase("a higher max parts", "aumentar max parts")
NARROWER_BAND = phrase("a narrower band", "estrechar la banda")
LOOSER_SPECIFICATION = phrase("a looser specification", "relajar la especificación")
OTHER_SOLUTION = phrase("another solution", "elegir otra solución")
OTHER_NETWORK = phrase("another network", "elegir otra red")
NETWORK = phrase("the network {name}", "usar la red {name}")
OTHER_LOSS = phrase("another loss", "pedir otra pérdida")
MORE_LOSS = phrase("more loss", "pedir más pérdida")
ADDED_PAD = phrase("a pad in front of the match", "poner un atenuador delante de la red")
SMALLER_STEPS = phrase("smaller steps", "usar pasos más pequeños")
OTHER_STEP = phrase("another step", "usar otro paso")
SMALLER_PACKAGE = phrase("a smaller package", "usar un encapsulado más pequeño")
LESS_DERATING = phrase("less derating", "reducir derating")
LESS_GROUND_INDUCTANCE = phrase("less ground inductance", "reducir ground inductance")
POWER_ATTENUATOR = phrase(
    "a ready-made RF power attenuator", "comprar un atenuador de potencia para RF"
)
LOWER_LOSS_LINE = phrase("a line of lower loss", "usar una línea de menor pérdida")
MICROSTRIP = phrase("microstrip", "usar microstrip")
STUB_ON_OWN_CABLE = phrase(
    "a stub on cable of Rg's impedance", "usar un stub en un cable con la impedancia de Rg"
)
OTHER_VALUES = phrase("other values in circuit", "cambiar los valores de circuit")

# Why a row misses its specification. One of these follows each miss.

SENTENCE = phrase("{text}", "{text}")
TRY = phrase("Try {remedies}.", "Pruebe a {remedies}.")
OWN_VALUES = phrase(
    "Change the values in circuit, or clear it to have the network designed.",
    "Cambie los valores de circuit, o bórrelo para que se diseñe la red.",
)
NO_PARTS = phrase(
    "No parts are fitted: ask for a network, such as best.",
    "No lleva ningún componente: pida una red, por ejemplo best.",
)
BAND_TOO_WIDE = phrase(
    "Even ideal parts miss over this band: try {remedies}.",
    "En esta banda no cumple ni con componentes ideales: pruebe a {remedies}.",
)
NO_NEAR_CABLE = phrase(
    "No cable is near enough in impedance: try {remedies}.",
    "Ningún cable tiene una impedancia lo bastante cercana: pruebe a {remedies}.",
)
NO_NEAR_STOCK = phrase(
    "The stock has no values near enough: try {remedies}.",
    "No hay valores lo bastante cercanos en existencias: pruebe a {remedies}.",
)
PARASITICS = phrase(
    "Parasitics are the cause: try {remedies}.",
    "La causa son los efectos parásitos: pruebe a {remedies}.",
)
BEYOND_KIT = phrase(
    "An ideal value is outside the kit's range: add such a part to it, or name a family.",
    "Un valor ideal queda fuera del rango del kit: añada ese componente o indique una familia.",
)
CLEAR_SOLUTION = phrase(
    "Clear solution, so that any part may go in either place.",
    "Borre solution para que cualquier componente pueda ir en cualquier posición.",
)
NO_NEAR_PARTS = phrase(
    "No available parts come nearer: try {remedies}.",
    "Ningún componente disponible se acerca más: pruebe a {remedies}.",
)
LOSSY_LINE = phrase(
    "The line's loss upsets the match: try {remedies}.",
    "Las pérdidas de la línea alteran la adaptación: pruebe a {remedies}.",
)
BEYOND_BODE_FANO = phrase(
    "No lossless network can meet it: the Bode-Fano limit is {limit_db:.1f} dB.",
    "Ninguna red sin pérdidas puede cumplirlo: el límite de Bode-Fano es {limit_db:.1f} dB.",
)
WITHIN_BODE_FANO = phrase(
    "A network with more elements could meet it: the Bode-Fano limit is {limit_db:.1f} dB.",
    "Una red con más elementos podría cumplirlo: el límite de Bode-Fano es {limit_db:.1f} dB.",
)
NO_BODE_FANO_LIMIT = phrase(
    "A network with more elements could meet it.", "Una red con más elementos podría cumplirlo."
)

# Misses.

AS_BUILT = phrase("As built", "Una vez montada")
IN_WORST_POSITION = phrase(
    "As built, in the worst position", "Una vez montada, en la peor posición"
)
NOTHING_PASSES = warning(
    "nothing-passes",
    "{built}, no signal passes. {remedy}",
    "{built}, no deja pasar ninguna señal. {remedy}",
)
MISSES_LOSS = warning(
    "misses-loss",
    "{built}, the loss is {loss_db:.3f} dB, outside {wanted_db:.5g} ± {tolerance_db:g} dB. "
    "{remedy}",
    "{built}, la pérdida es de {loss_db:.3f} dB, fuera de {wanted_db:.5g} ± {tolerance_db:g} dB. "
    "{remedy}",
)
MISSES_VSWR = warning(
    "misses-vswr",
    "{built}, the VSWR is {vswr:.4g}, above {wanted:g}. {remedy} {limit}",
    "{built}, la ROE es {vswr:.4g}, mayor que {wanted:g}. {remedy} {limit}",
)
MISSES_RETURN_LOSS = warning(
    "misses-return-loss",
    "{built}, the return loss is {return_loss_db:.1f} dB, short of {wanted_db:.4g} dB. "
    "{remedy} {limit}",
    "{built}, la pérdida de retorno es de {return_loss_db:.1f} dB y no llega a {wanted_db:.4g} dB. "
    "{remedy} {limit}",
)
MATCH_AT_OTHER_LOSS = warning(
    "match-at-other-loss",
    "These parts give {return_loss_db:.1f} dB, at a loss of {loss_db:.2f} dB: {circuit}. "
    "To allow that loss, write {tolerance_db:g} in dB tolerance.",
    "Estos componentes dan {return_loss_db:.1f} dB, con {loss_db:.2f} dB de pérdida: {circuit}. "
    "Para admitir esa pérdida, escriba {tolerance_db:g} en dB tolerance.",
)
FRAGILE = warning(
    "fragile-design",
    "Within its parts' tolerance, the return loss may fall to {worst_db:.1f} dB. {remedy}",
    "Dentro de la tolerancia de los componentes, la pérdida de retorno puede caer a "
    "{worst_db:.1f} dB. {remedy}",
)
TRIM = phrase("Plan to trim it.", "Prevea un ajuste.")
TRIM_OR_SELECT = phrase(
    "Plan to trim it, or measure the parts and pick ones within ±{needed_pct:g} %.",
    "Prevea un ajuste, o mida los componentes y elija los que estén dentro de ±{needed_pct:g} %.",
)

# The network as a whole.

ALREADY_MATCHED = note(
    "already-matched",
    "The load is already matched, so no parts are needed.",
    "La carga ya está adaptada, así que no hacen falta componentes.",
)
PARTS_NOT_NEEDED = warning(
    "parts-not-needed",
    "The load meets the specification without these parts. {remedy}",
    "La carga cumple la especificación sin estos componentes. {remedy}",
)
LEAVE_OUT = phrase("Leave them out, or turn on real parts.", "No los monte, o active real parts.")
CLEAR_SOLUTION_FOR_NONE = phrase(
    "Clear solution to leave them out.", "Borre solution para prescindir de ellos."
)
UNBALANCED_PAD = note(
    "unbalanced-pad",
    "{network} is unbalanced. For a balanced line, use o, h or lattice.",
    "{network} no es una red balanceada. Para una línea balanceada, use o, h o lattice.",
)
NO_LENGTHS_TO_CUT = warning(
    "no-lengths-to-cut",
    "{column} is blank, so lengths are in wavelengths and cable loss is left out. "
    "Fill it in to get lengths to cut.",
    "{column} está en blanco, así que las longitudes van en longitudes de onda y no se cuenta la "
    "pérdida del cable. Rellénelo para obtener las longitudes de corte.",
)
JUDGED_BY_IMAGE = note(
    "judged-by-image-impedances",
    "Against its image impedances, by which it is judged, the return loss is "
    "{return_loss_db:.1f} dB as built.",
    "Frente a sus impedancias imagen, con las que se evalúa, la pérdida de retorno una vez montada "
    "es de {return_loss_db:.1f} dB.",
)
NO_SWEEP = note(
    "no-sweep",
    "The row has no frequency, so it has no lines in Sweep.",
    "La fila no tiene frecuencia, así que no tiene líneas en Sweep.",
)
SHORT_OF_BODE_FANO = note(
    "short-of-bode-fano",
    "The Bode-Fano limit is about {limit_db:.1f} dB of return loss, {gap_db:.1f} dB more than "
    "this design has.",
    "El límite de Bode-Fano es de unos {limit_db:.1f} dB de pérdida de retorno, {gap_db:.1f} dB "
    "más que en este diseño.",
)
LEVEL_DROP = note(
    "level-drop-differs",
    "The loss of {loss_db:.3g} dB is from the available power, and the level drops by "
    "{drop_db:.3g} dB against a direct connection. {remedy}",
    "La pérdida de {loss_db:.3g} dB se refiere a la potencia disponible, y el nivel cae "
    "{drop_db:.3g} dB respecto a una conexión directa. {remedy}",
)
IF_DB_MEANS_DROP = phrase(
    "If dB means that drop, rename the column insertion loss, or use level-pad.",
    "Si dB se refiere a esa caída, llame a la columna insertion loss, o use level-pad.",
)
BUILT_Q = note("built-q", "As built, its Q is {q:.3g}.", "Una vez montada, su Q es {q:.3g}.")
BUILT_Q_FAR = warning(
    "built-q-far-off",
    "The parts that match best give a Q of {q:.3g}. To come nearer, try {remedies}.",
    "Los componentes que mejor adaptan dan un Q de {q:.3g}. Para acercarse, pruebe a {remedies}.",
)
SET_TO_IDEAL = phrase(
    "adjustable parts set to the ideal values",
    "ajustar componentes variables a los valores ideales",
)
Q_OUT_OF_REACH = warning(
    "q-beyond-parts",
    "The available parts are too far from the ideal values to give this Q. "
    "Try another family, package or Q.",
    "Los componentes disponibles distan demasiado de los valores ideales para dar este Q. "
    "Pruebe con otra familia, otro encapsulado u otro Q.",
)

# Parasitics and loss.

MISSES_WITH_PARASITICS = warning(
    "misses-with-parasitics",
    "At {hertz:Hz}, with typical parasitics, {miss}. {usable} {remedy}",
    "A {hertz:Hz}, con los efectos parásitos típicos, {miss}. {usable} {remedy}",
)
LOSS_IS_ABOUT = phrase(
    "the loss is about {loss_db:.2f} dB, outside {wanted_db:.5g} ± {tolerance_db:g} dB",
    "la pérdida es de unos {loss_db:.2f} dB, fuera de {wanted_db:.5g} ± {tolerance_db:g} dB",
)
RETURN_LOSS_IS_ABOUT = phrase(
    "the return loss is about {return_loss_db:.1f} dB, short of {wanted_db:.4g} dB",
    "la pérdida de retorno es de unos {return_loss_db:.1f} dB y no llega a {wanted_db:.4g} dB",
)
SOME_POSITIONS_MISS = phrase(
    "some positions of the switch miss the specification",
    "algunas posiciones del conmutador no cumplen la especificación",
)
TRY_BUT_SWITCH_ADDS = phrase(
    "Try {remedies}, and allow for the switch's own parasitics.",
    "Pruebe a {remedies}, y cuente con los efectos parásitos del propio conmutador.",
)
CHANGE_OR_REDESIGN = phrase(
    "Change the values in circuit, or clear it and turn on real parts.",
    "Cambie los valores de circuit, o bórrelo y active real parts.",
)
ALLOW_FOR_PARASITICS = phrase(
    "Turn on real parts ({--real-parts}) to allow for them.",
    "Active real parts ({--real-parts}) para tenerlos en cuenta.",
)
USABLE_TO = note(
    "usable-up-to",
    "It meets its specification up to about {usable_hz:2Hz}.",
    "Cumple su especificación hasta unos {usable_hz:2Hz}.",
)
PERFECT_GROUND = note(
    "perfect-ground-assumed",
    "The ground is taken as perfect, but with vias through 1.6 mm it would miss, at "
    "{loss_db:.2f} dB of loss and {return_loss_db:.1f} dB of return loss. "
    "Give ground inductance ({via_h:H} for such a via).",
    "La masa se supone perfecta, pero con vías a través de 1.6 mm no cumpliría: "
    "{loss_db:.2f} dB de pérdida y {return_loss_db:.1f} dB de pérdida de retorno. "
    "Indique ground inductance ({via_h:H} para una vía así).",
)
CHIP_Q_TOO_LOW = note(
    "chip-q-too-low",
    "Chip inductors have too low a Q at this frequency, so the BOM gives the coils no size.",
    "Las bobinas de chip tienen un Q demasiado bajo a esta frecuencia, así que BOM no les da "
    "tamaño.",
)
MATCH_LOSS = note(
    "match-loss",
    "The parts lose about {loss_db:.1f} dB, or {percent:.0f} % of the power.",
    "Los componentes pierden unos {loss_db:.1f} dB, el {percent:.0f} % de la potencia.",
)
HIGH_MATCH_LOSS = warning(
    "high-match-loss",
    "The parts lose about {loss_db:.1f} dB, or {percent:.0f} % of the power. Try {remedies}.",
    "Los componentes pierden unos {loss_db:.1f} dB, el {percent:.0f} % de la potencia. "
    "Pruebe a {remedies}.",
)

# Parts that are hard to buy, cut or etch.

RESISTOR_TOO_LOW = warning(
    "resistor-too-low",
    "{ref} is {ohm:3Ω}, and below 1 Ω solder and tracks count as much as the resistor. "
    "Try {remedies}.",
    "{ref} es de {ohm:3Ω}, y por debajo de 1 Ω la soldadura y las pistas influyen tanto como la "
    "resistencia. Pruebe a {remedies}.",
)
RESISTOR_TOO_HIGH = warning(
    "resistor-too-high",
    "{ref} is {ohm:3Ω}, and above 10 MΩ leakage counts as much as the resistor. Try {remedies}.",
    "{ref} es de {ohm:3Ω}, y por encima de 10 MΩ las fugas influyen tanto como la resistencia. "
    "Pruebe a {remedies}.",
)
CHIPS_COULD_SHARE_POWER = note(
    "chips-could-share-power",
    "A pi or t with real parts would share this power among chips that have part numbers. "
    "{package}",
    "Una red pi o t con real parts repartiría esta potencia entre chips con referencia de "
    "fabricante. {package}",
)
CLEAR_PACKAGE = phrase("Clear package too.", "Borre también package.")
IN_PACKAGE = phrase("in {package}", "en {package}")
VALUE_TOO_SMALL = warning(
    "value-too-small-to-buy",
    "{ref} is {value}, and the smallest sold {package} is about {least}. Try {remedies}.",
    "{ref} es de {value}, y el menor valor que se vende {package} es de unos {least}. "
    "Pruebe a {remedies}.",
)
VALUE_TOO_LARGE = warning(
    "value-too-large-for-package",
    "{ref} is {value}, far more than any RF part sold in {package}. Clear package.",
    "{ref} es de {value}, mucho más que cualquier componente de RF en {package}. Borre package.",
)
CABLE_TOO_SHORT = warning(
    "cable-too-short-to-cut",
    "{ref} is {length_m:2m} long, and cable under {least_m:m} cannot be cut and joined. "
    "Try {remedies}.",
    "{ref} mide {length_m:2m}, y un cable de menos de {least_m:m} no se puede cortar y empalmar. "
    "Pruebe a {remedies}.",
)
TRACK_IS_PATCH = warning(
    "track-is-a-patch",
    "{ref} is {width_m:3m} wide and {length_m:3m} long, a patch rather than a line. "
    "Try {remedies}.",
    "{ref} mide {width_m:3m} de ancho y {length_m:3m} de largo: es un parche, no una línea. "
    "Pruebe a {remedies}.",
)
THINNER_SUBSTRATE = phrase("a thinner substrate", "usar un sustrato más fino")
TRACK_TOO_NARROW = warning(
    "track-too-narrow-to-etch",
    "{ref} is {width_m:2m} wide, and few board makers etch under {least_m:m}. "
    "Use a thicker substrate, or another network.",
    "{ref} mide {width_m:2m} de ancho, y pocos fabricantes graban pistas de menos de {least_m:m}. "
    "Use un sustrato más grueso u otra red.",
)

# Real parts.

EXACT_HAS_NO_NUMBER = warning(
    "exact-value-has-no-part-number",
    "{ref} ({value}) is an exact value, so it has no part number. Fit an adjustable part.",
    "{ref} ({value}) es un valor exacto, así que no tiene referencia. Monte un componente "
    "ajustable.",
)
NO_LISTED_PART = warning(
    "no-listed-part",
    "No listed part suits {ref} ({value}), so it has typical parasitics and no part number. "
    "Buy it by the BOM's description, and expect to trim.",
    "Ningún componente del catálogo sirve para {ref} ({value}), así que lleva efectos parásitos "
    "típicos y no tiene referencia. Cómprelo según la descripción de BOM y prevea un ajuste.",
)
BEYOND_MODEL = warning(
    "beyond-part-model",
    "The model of {ref} ({value}) does not reach {hertz:Hz}, so the figures are rough. "
    "Use a smaller part, or measure it at that frequency for {--kit}.",
    "El modelo de {ref} ({value}) no llega a {hertz:Hz}, así que las cifras son aproximadas. "
    "Use un componente más pequeño, o mídalo a esa frecuencia para {--kit}.",
)
ABOVE_SELF_RESONANCE = note(
    "above-self-resonance",
    "{ref} ({value}) works above its self-resonance, as a small inductor. Fit this very part.",
    "{ref} ({value}) trabaja por encima de su autorresonancia, como una bobina pequeña. "
    "Monte exactamente este componente.",
)
OTHER_PACKAGE = warning(
    "part-in-other-package",
    "{ref} ({value}) is {size}, as no listed part in {package} suits the row. "
    "Clear package to accept that.",
    "{ref} ({value}) es {size}, porque ningún componente del catálogo en {package} sirve. "
    "Borre package para aceptarlo.",
)
WOUND_COIL = phrase("a wound coil", "una bobina hecha a mano")
WIDER_TOLERANCE = warning(
    "part-of-wider-tolerance",
    "{ref} ({value}) is listed at ±{sold_pct:.2g} % at best, and is analysed at that. "
    "Loosen the tolerance, or name another family.",
    "{ref} ({value}) se ofrece como mucho con ±{sold_pct:.2g} %, y así se analiza. "
    "Amplíe la tolerancia o indique otra familia.",
)
TYPED_Q_UNUSED = note(
    "typed-q-unused",
    "{name} is unused: each listed part has its own Q.",
    "{name} no se usa: cada componente del catálogo tiene su propio Q.",
)
LC_SERIES_UNUSED = note(
    "lc-series-unused",
    "lc series is unused: the values are those of the listed parts.",
    "lc series no se usa: los valores son los de los componentes del catálogo.",
)
NOT_FROM_KIT = note(
    "parts-not-from-kit",
    "The kit has no {parts}, so those come from elsewhere.",
    "El kit no tiene {parts}, así que se toman de otra fuente.",
)
LOSS_TANGENT_ASSUMED = note(
    "loss-tangent-assumed",
    "loss tangent is taken as {tangent:g}, that of FR-4.",
    "loss tangent se toma como {tangent:g}, el valor del FR-4.",
)
SWITCH_HAS_NO_PARASITICS = note(
    "switch-parasitics-unknown",
    "A switch's parasitics are not known, so the built figures include none.",
    "No se conocen los efectos parásitos del conmutador, así que las cifras no incluyen ninguno.",
)
SHORTS_DC = note(
    "shorts-dc-to-ground",
    "{ref} shorts DC to ground. If that matters, name a solution of {network} that does not.",
    "{ref} cortocircuita la continua a masa. Si eso importa, indique una solución de {network} "
    "que no lo haga.",
)
HOW_TO_WIND = note(
    "how-to-wind",
    "{ref} ({henry:4H}, with a Q of {q:g}) is {winding}.",
    "{ref} ({henry:4H}, con un Q de {q:g}) se hace con {winding}.",
)
NO_WINDING = warning(
    "no-usual-winding",
    "{ref} ({henry:4H}, with a Q of {q:g}) is in no catalogue, and no usual toroid or air coil "
    "suits it. Have it made.",
    "{ref} ({henry:4H}, con un Q de {q:g}) no está en ningún catálogo, y no sirve ningún toroide "
    "ni bobina al aire habitual. Encárguela a medida.",
)

# Power.

VOLTS = phrase("{value:.3g} V", "{value:.3g} V")
AMPERES = phrase("{value:.3g} A", "{value:.3g} A")
STRESS_OVER_BAND = note(
    "stress-over-band",
    "Over the band {ref} reaches {most} RMS, {percent:.0f} % more than at the design frequency.",
    "En la banda, {ref} llega a {most} eficaces, un {percent:.0f} % más que a la frecuencia de "
    "diseño.",
)
HIGH_STRESS_OVER_BAND = warning(
    "high-stress-over-band",
    "Over the band {ref} reaches {most} RMS, {percent:.0f} % more than at the design frequency. "
    "Check its rating against that.",
    "En la banda, {ref} llega a {most} eficaces, un {percent:.0f} % más que a la frecuencia de "
    "diseño. Compruebe que lo soporta.",
)
CABLE_OVER_VOLTAGE = warning(
    "cable-over-voltage",
    "{ref} has up to {volts:3V} RMS across it, and {cable} is rated {rated_v:V}, less "
    "{derating_pct:g} % derating. Use a thicker cable.",
    "{ref} soporta hasta {volts:3V} eficaces, y {cable} admite {rated_v:V}, menos un "
    "{derating_pct:g} % de margen. Use un cable más grueso.",
)
CABLE_RUNS_HOT = warning(
    "cable-runs-hot",
    "{ref} dissipates {watts:3W}, or {per_metre_w:3W} a metre, which makes a thin cable hot. "
    "Check the power rating of {cable}, or use a thicker cable.",
    "{ref} disipa {watts:3W}, o {per_metre_w:3W} por metro, lo que calienta un cable fino. "
    "Compruebe la potencia que admite {cable}, o use un cable más grueso.",
)

# A load that changes, or is found from a reading.

DELTA1_FOR_SOME_LOADS = note(
    "delta1-for-some-loads",
    "A match holds max delta1 only for loads from delta_l_min to delta_l_max.",
    "Una red de adaptación solo cumple max delta1 con cargas de delta_l_min a delta_l_max.",
)
DELTA1_FOR_RISE_ONLY = note(
    "delta1-for-rise-only",
    "max delta1 holds if the load rises, but a fall of {fall_pct:g} % moves the input by "
    "{moved_pct:.3g} %. If the load may change either way, give a negative delta L.",
    "max delta1 se cumple si la carga sube, pero una bajada del {fall_pct:g} % mueve la entrada un "
    "{moved_pct:.3g} %. Si la carga puede variar en ambos sentidos, indique un delta L negativo.",
)
DELTA1_UP_TO_OPEN = note(
    "delta1-up-to-open-load",
    "max delta1 holds up to an open load, so delta_l_max is blank.",
    "max delta1 se cumple hasta con la carga abierta, así que delta_l_max queda en blanco.",
)
MISSES_DELTA1 = warning(
    "misses-max-delta1",
    "As built, {load} moves the input from Rg by {moved}, more than {most_pct:g} %. {remedy}",
    "Una vez montada, {load} aparta la entrada de Rg {moved}, más del {most_pct:g} %. {remedy}",
)
OPEN_OR_SHORT = phrase("an open or shorted load", "una carga abierta o en cortocircuito")
ACTUAL_LOAD = phrase("the actual load", "la carga real")
PERCENT = phrase("{percent:.3g} %", "un {percent:.3g} %")
ANY_AMOUNT = phrase("any amount", "sin límite")
FREE_THE_LOSS = phrase(
    "Clear the loss to find one that holds it, or give the real load in ZL actual "
    "(delta_l_min and delta_l_max show the loads that this loss allows).",
    "Borre la pérdida para hallar una que lo cumpla, o indique la carga real en ZL actual "
    "(delta_l_min y delta_l_max dan las cargas que admite esta pérdida).",
)
ACTUAL_LOAD_MISSES_DELTA1 = warning(
    "actual-load-misses-max-delta1",
    "The actual load moves the input by more than {most_pct:g} %. "
    "To find the loss that holds it, design a pad with max delta1 and no loss.",
    "La carga real mueve la entrada más del {most_pct:g} %. "
    "Para hallar la pérdida que lo cumple, diseñe un atenuador con max delta1 y sin pérdida.",
)
NO_ACTUAL_LOSS = note(
    "no-actual-loss",
    "No power passes an open, a short or a pure reactance, so actual_loss_db is blank.",
    "Con un circuito abierto, un cortocircuito o una reactancia pura no pasa potencia, así que "
    "actual_loss_db queda en blanco.",
)
TWO_READINGS = warning(
    "two-input-readings",
    "{column} is unused, as the row has Zin measured too. Keep one of them.",
    "{column} no se usa, porque la fila también tiene Zin measured. Deje solo uno.",
)
FOUND_LOAD = note(
    "found-load",
    "The reading means a load of {ideal:Ω} behind the ideal network, and {built:Ω} as built.",
    "La lectura indica una carga de {ideal:Ω} tras la red ideal, y de {built:Ω} tras la montada.",
)
FOUND_LOAD_NEGATIVE = warning(
    "found-load-negative",
    "The reading means a negative resistance: {ideal:Ω} behind the ideal network, and {built:Ω} "
    "as built. Check the reading, or give the pad's measured values in circuit, as at a high loss "
    "their error hides the load.",
    "La lectura indica una resistencia negativa: {ideal:Ω} tras la red ideal y {built:Ω} tras la "
    "montada. Compruebe la lectura, o ponga en circuit los valores medidos del atenuador, pues con "
    "mucha pérdida su error oculta la carga.",
)

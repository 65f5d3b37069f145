"""Messages of the designers: pads, switched attenuators, LC matches, lines and stubs."""

from zsheet.messages.message import error, note, phrase, warning

# Any network.
VALUES_TOO_EXTREME = error(
    "values-too-extreme",
    "{network} cannot be computed accurately for values this extreme. "
    "Check the units, or use two stages.",
    "{network} no se puede calcular con precisión para valores tan extremos. "
    "Revise las unidades o use dos etapas.",
)
NO_SUCH_SOLUTION = error(
    "no-such-solution",
    "This row has only {count:# solution|# solutions}. Use {count:1|1 to #}, or leave it blank.",
    "Esta fila solo tiene {count:# solución|# soluciones}. Use {count:1|de 1 a #} o deje la celda "
    "vacía.",
)
CIRCUIT_BLANK = error(
    "given-needs-circuit",
    "{column} is blank. Write one, as in shunt 100R > series 68R > shunt 100R.",
    "Falta {column}. Escriba un circuito, por ejemplo shunt 100R > series 68R > shunt 100R.",
)
CIRCUIT_SHORT_OR_OPEN = error(
    "circuit-short-or-open",
    "{column} is an exact short or open at this frequency. "
    "Change a value or the frequency a little.",
    "{column} es un cortocircuito o un circuito abierto exacto a esta frecuencia. "
    "Cambie un poco un valor o la frecuencia.",
)

# Fixed pads.
PAD_NEEDS_LOSS = error(
    "pad-needs-loss",
    "{column} is blank, and {network} needs a loss. "
    "Give dB, Np, voltage ratio or max delta1, or use min-loss for the least loss.",
    "Falta {column}, y {network} necesita una pérdida. "
    "Indique dB, Np, voltage ratio o max delta1, o use min-loss para la pérdida mínima.",
)
BELOW_MINIMUM_LOSS = error(
    "below-minimum-loss",
    "{rg:Ω} to {rl:Ω} needs at least {least_db:g} dB, not {asked_db:g} dB. {remedy}",
    "De {rg:Ω} a {rl:Ω} hacen falta al menos {least_db:g} dB, no {asked_db:g} dB. {remedy}",
)
ASK_MORE_LOSS = phrase("Ask for more loss.", "Pida más pérdida.")
ASK_MORE_OR_LEVEL_PAD = phrase(
    "Ask for more loss, or use level-pad to drop the level by that much, as for a loudspeaker.",
    "Pida más pérdida, o use level-pad para bajar el nivel esa cantidad, como en un altavoz.",
)
ASK_MORE_NP = phrase("Ask for {least_np:g} Np or more.", "Pida {least_np:g} Np o más.")
ASK_HIGHER_RATIO = phrase(
    "Ask for a voltage ratio of {ratio:g} or more.",
    "Pida una relación de tensiones de {ratio:g} o más.",
)
BELOW_MINIMUM_INSERTION_LOSS = error(
    "below-minimum-insertion-loss",
    "A pad that matches {rg:Ω} to {rl:Ω} drops the level by at least {least_db:g} dB. "
    "Ask for that, or use level-pad.",
    "Un atenuador que adapta {rg:Ω} a {rl:Ω} baja el nivel al menos {least_db:g} dB. "
    "Pida ese valor o use level-pad.",
)
MINIMUM_LOSS_HOLDS_DELTA1 = note(
    "minimum-loss-holds-delta1",
    "The minimum loss already meets max delta1.",
    "La pérdida mínima ya cumple max delta1.",
)
SECTION_LEAKS = warning(
    "section-leaks",
    "Leakage limits one section to {most_db:g} dB, and this one has {loss_db:.4g} dB. {remedy}",
    "Las fugas limitan una sección a {most_db:g} dB, y esta tiene {loss_db:.4g} dB. {remedy}",
)
CASCADE_EQUAL_PADS = phrase(
    "Cascade {count:.0f} pads of {each_db:.4g} dB.",
    "Ponga en cascada {count:.0f} atenuadores de {each_db:.4g} dB.",
)
CASCADE_BEFORE_IT = phrase(
    "Make it {last_db:.4g} dB, and put pads from Rg to Rg before it for the rest.",
    "Hágala de {last_db:.4g} dB y ponga delante atenuadores de Rg a Rg para el resto.",
)
USE_TRANSFORMER = phrase("A transformer would lose less.", "Un transformador perdería menos.")
USE_MORE_SECTIONS = phrase("Use more sections.", "Use más secciones.")
TOO_MANY_PAD_SECTIONS = error(
    "too-many-pad-sections",
    "{column} cannot be {count:g}: changing the impedance takes {least_db:.3g} dB of the "
    "{loss_db:.3g} dB. Use fewer sections, or more loss.",
    "{column} no puede ser {count:g}: el cambio de impedancia se lleva {least_db:.3g} dB de los "
    "{loss_db:.3g} dB. Use menos secciones o más pérdida.",
)
PAD_IS_CASCADE = note(
    "pad-is-cascade",
    "It is a cascade of {losses_db} dB. Lay the sections out in a line, well apart.",
    "Es una cascada de {losses_db} dB. Monte las secciones en línea y bien separadas.",
)
RESISTORS_SHARE_POWER = note(
    "resistors-share-power",
    "Resistors in parallel share the power. Apply it only at the generator's end.",
    "Varias resistencias en paralelo se reparten la potencia. Aplíquela solo por el lado del "
    "generador.",
)

# A T between complex impedances.
IMAGE_T_NEEDS_RATIO = error(
    "image-t-needs-ratio",
    "{column} is blank. For image-t, give Ein/Eout, as in 2 or 3∠30°, or the image loss in dB.",
    "Falta {column}. Para image-t, indique Ein/Eout, por ejemplo 2 o 3∠30°, o la pérdida imagen "
    "en dB.",
)
IMAGE_T_NEEDS_FREQUENCY = error(
    "image-t-needs-frequency",
    "{column} is blank. This image-t has inductors or capacitors, so give a frequency.",
    "Falta {column}. Esta image-t lleva bobinas o condensadores, así que indique una frecuencia.",
)
NEGATIVE_ARM = error(
    "negative-arm",
    "An arm would need a negative resistance. {remedy}",
    "Una rama necesitaría una resistencia negativa. {remedy}",
)
ASK_LARGER_MAGNITUDE = phrase(
    "At this phase, ask for a magnitude of {ratio:g} or more.",
    "Con esta fase, pida un módulo de {ratio:g} o más.",
)
ASK_MORE_DB = phrase("Ask for {least_db:g} dB or more.", "Pida {least_db:g} dB o más.")
ASK_PHASE_IN_RANGE = phrase(
    "Ask for a phase within 90° of Rg's, here {low:.0f}° to {high:.0f}°.",
    "Pida una fase a menos de 90° de la de Rg, aquí de {low:.0f}° a {high:.0f}°.",
)

# Switched attenuators.
NEEDS_EQUAL_RESISTANCES = error(
    "needs-equal-resistances",
    "{network} is symmetric, so it needs RL = Rg, not {rg:Ω} to {rl:Ω}. {remedy}",
    "{network} es una red simétrica y necesita RL = Rg, no de {rg:Ω} a {rl:Ω}. {remedy}",
)
USE_PI_OR_T = phrase("Use pi or t.", "Use pi o t.")
USE_STEP_LADDER = phrase("Use step-ladder.", "Use step-ladder.")
USE_STEP_LADDER_OR_PAD = phrase(
    "Use step-ladder, or put a min-loss pad after it.",
    "Use step-ladder, o ponga detrás un atenuador min-loss.",
)
STEP_BLANK = error(
    "step-blank",
    "{column} is blank. For {network}, give the loss of one step, as in 1 dB.",
    "Falta {column}. Para {network}, indique la pérdida de un paso, por ejemplo 1 dB.",
)
STEPS_BLANK = error(
    "steps-blank",
    "{column} is blank. For {network}, give the number of steps.",
    "Falta {column}. Para {network}, indique el número de pasos.",
)
SWITCH_NEEDS_LOSS = error(
    "switch-needs-loss",
    "{column} is blank. For {network}, give the loss to set, or step and steps.",
    "Falta {column}. Para {network}, indique la pérdida deseada, o bien step y steps.",
)
SWITCH_LOSS_TOO_HIGH = error(
    "switch-loss-too-high",
    "The last position would lose {total_db:g} dB, and the most is {most_db} dB. "
    "Use fewer or smaller steps.",
    "La última posición perdería {total_db:g} dB, y el máximo es {most_db} dB. "
    "Use menos pasos o pasos más pequeños.",
)
TOO_MANY_LADDER_STEPS = error(
    "too-many-ladder-steps",
    "{column} cannot be more than {most} for {network}. For more, use decade or binary.",
    "{column} no puede pasar de {most} para {network}. Para más pasos, use decade o binary.",
)
TOO_MANY_STEPS = error(
    "too-many-steps",
    "{loss_db:g} dB takes {needed:.0f} steps, and the most is {most:,}. Use a larger step.",
    "{loss_db:g} dB son {needed:.0f} pasos, y el máximo es {most:,}. Use un paso mayor.",
)
LOSS_BETWEEN_STEPS = warning(
    "loss-between-steps",
    "The loss is not a whole number of {step_db:g} dB steps. "
    "The nearest setting is {nearest_db:g} dB.",
    "La pérdida no es un número entero de pasos de {step_db:g} dB. "
    "El ajuste más cercano es {nearest_db:g} dB.",
)
STEPS_RAISED = warning(
    "steps-raised",
    "{steps:.0f} steps of {step_db:g} dB do not reach {loss_db:g} dB, so it has {needed:.0f}.",
    "{steps:.0f} pasos de {step_db:g} dB no llegan a {loss_db:g} dB, así que tiene {needed:.0f}.",
)
SECTIONS_IN = phrase("{losses_db} dB in", "{losses_db} dB insertados")
ALL_SECTIONS_OUT = phrase("all out", "ninguna sección insertada")

# Matches of inductors and capacitors.
Q_BLANK = error(
    "q-blank",
    "{column} is blank. For {network}, give a Q above {least:g}, or use lc for the lowest Q.",
    "Falta {column}. Para {network}, indique un Q mayor que {least:g}, o use lc para el Q mínimo.",
)
Q_TOO_LOW = error(
    "q-too-low",
    "This generator and load need a Q of at least {least:g}, not {q:g}. "
    "Raise it, or use lc for the lowest Q.",
    "Este generador y esta carga necesitan un Q de al menos {least:g}, no {q:g}. "
    "Auméntelo, o use lc para el Q mínimo.",
)
NO_LADDER_HELPS = error(
    "no-ladder-helps",
    "No inductor or capacitor improves this match. Use through.",
    "Ninguna bobina ni condensador mejora esta adaptación. Use through.",
)

# Butterworth and Chebyshev ladders and transformers.
TOO_MANY_SECTIONS = error(
    "too-many-sections",
    "{column} cannot be more than {most} for {network}.",
    "{column} no puede pasar de {most} para {network}.",
)
SECTIONS_INACCURATE = error(
    "sections-inaccurate",
    "{count} sections cannot be computed accurately between these resistances. "
    "Use fewer, or two stages.",
    "No se pueden calcular con precisión {count} secciones entre estas resistencias. "
    "Use menos, o dos etapas.",
)
BAND_TOO_WIDE = error(
    "band-needs-too-many-sections",
    "This band needs at least {needed:,.0f} sections, and the most is {most}. "
    "Narrow the band, or relax the limit to a return loss of {best_db:.1f} dB.",
    "Esta banda necesita al menos {needed:,.0f} secciones, y el máximo es {most}. "
    "Estreche la banda, o rebaje el límite a {best_db:.1f} dB de pérdida de retorno.",
)
SECTIONS_CHOSEN = note(
    "sections-chosen",
    "The row gives no band and no sections, so it has {count} sections.",
    "La fila no indica banda ni sections, así que tiene {count} secciones.",
)
DIRECT_CONNECTION_SUFFICES = note(
    "direct-connection-suffices",
    "A direct connection meets the return loss. {remedy}",
    "Una conexión directa cumple la pérdida de retorno. {remedy}",
)
FILL_IN_SECTIONS = phrase(
    "To improve on it, fill in sections.", "Para mejorarla, rellene sections."
)
ASK_MORE_OR_GIVE_BAND = phrase(
    "To improve on it, ask for more or give a band.",
    "Para mejorarla, pida más o indique una banda.",
)
FREQUENCY_OFF_CENTRE = error(
    "frequency-off-centre",
    "{column} is too far from the band's centre for a flat response to cover the band. Clear it.",
    "{column} está demasiado lejos del centro para que una respuesta plana cubra la banda. "
    "Borre la celda.",
)
BAND_REACHES_HALF_WAVE = error(
    "band-reaches-half-wave",
    "{column} must be above half of f high, or the sections reach half a wave in the band. "
    "Clear it.",
    "{column} debe superar la mitad de f high, o las secciones llegan a media onda dentro de la "
    "banda. Borre la celda.",
)
CHEBYSHEV_NEEDS_BAND = error(
    "chebyshev-needs-band",
    "{column} is blank, and chebyshev needs a band. For one frequency, use butterworth or lc.",
    "Falta {column}, y chebyshev necesita una banda. Para una sola frecuencia, use butterworth o "
    "lc.",
)
ANCHOR_UNUSED = warning(
    "anchor-unused",
    "{column} is unused. It applies only with ripple or min return loss, and with sections blank.",
    "{column} no se usa. Solo se aplica con ripple o min return loss, y con sections en blanco.",
)

# Lines and stubs.
SECTION_CANNOT_MATCH = error(
    "section-cannot-match",
    "A section of {ohm:4Ω} cannot match this load. On a line of the generator's impedance, "
    "use one above {high:3Ω} or below {low:3Ω}, or use a stub.",
    "Un tramo de {ohm:4Ω} no puede adaptar esta carga. En una línea de la impedancia del "
    "generador, use uno de más de {high:3Ω} o de menos de {low:3Ω}, o use un stub.",
)
LOAD_EQUALS_LINE = error(
    "load-equals-line",
    "The load equals the line's {z0:Ω}, so no length of line changes it. {remedy}",
    "La carga es igual a los {z0:Ω} de la línea, así que ninguna longitud la cambia. {remedy}",
)
STUB_OUT_OF_REACH = error(
    "stub-out-of-reach",
    "On a {z0:Ω} line, one stub can match this load only to a generator of {low:4Ω} to {high:4Ω}, "
    "not {zg:Ω}. {remedy}",
    "En una línea de {z0:Ω}, un stub solo adapta esta carga a un generador de {low:4Ω} a "
    "{high:4Ω}, no de {zg:Ω}. {remedy}",
)
USE_LINE_OR_LC = phrase("Use a line of {rg:Ω}, or lc.", "Use una línea de {rg:Ω}, o bien lc.")
USE_LC = phrase("Use lc.", "Use lc.")
STUBS_HALF_WAVE_APART = error(
    "stubs-half-wave-apart",
    "Stubs a multiple of half a wavelength apart act as one. Use 0.125 or 0.375.",
    "Dos stubs separados un múltiplo de media longitud de onda actúan como uno. Use 0.125 o 0.375.",
)
FORBIDDEN_REGION = error(
    "forbidden-region",
    "The load is in the forbidden region of stubs {spacing:g} wavelengths apart. {remedy}",
    "La carga está en la región prohibida de unos stubs separados {spacing:g} longitudes de onda. "
    "{remedy}",
)
USE_OFFSET = phrase(
    "Use an offset of {offset:g} wavelengths, or a little more.",
    "Use un offset de {offset:g} longitudes de onda, o un poco más.",
)
CHANGE_SPACING_OR_LINE = phrase(
    "No offset helps, so move the spacing nearer to 0 or 0.5, or use a line of {rg:Ω}.",
    "Ningún offset lo evita: acerque la separación a 0 o a 0.5, o use una línea de {rg:Ω}.",
)
CHANGE_SPACING = phrase(
    "No offset helps, so move the spacing nearer to 0 or 0.5.",
    "Ningún offset lo evita: acerque la separación a 0 o a 0.5.",
)
THIRD_STUB_IDLE = note(
    "third-stub-idle",
    "The stub nearest the load adds nothing. "
    "double-shunt-stub with an offset of {offset:g} would do the same.",
    "El stub más cercano a la carga no aporta nada. "
    "double-shunt-stub con un offset de {offset:g} haría lo mismo.",
)

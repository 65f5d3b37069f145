"""The insertion loss of a two-port between any ends, and the five terms that add up to it."""

from zsheet_schemas.common import DECIBELS, figure

TERMS = tuple(
    figure(name, description, "dB", DECIBELS)
    for name, description in (
        ("il_image_db", "Of the five terms that add up to it: the image loss."),
        ("il_input_db", "The reflection loss where the generator meets the image impedance."),
        ("il_output_db", "The same at the load."),
        ("il_interaction_db", "What waves that are reflected at both ends add."),
        ("il_direct_db", "Less the reflection loss that a direct connection would have."),
    )
)

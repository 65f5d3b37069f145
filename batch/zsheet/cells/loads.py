"""A load that is typed as a reflection or an admittance, on any sheet."""

import numpy as np

from zsheet.core.arrays import Complexes, Mask
from zsheet.core.rows import Rows
from zsheet.messages import circuits as messages
from zsheet.rf.lossy_line import normalised_impedance, reflection
from zsheet_schemas.design import GAMMA, YL

# Two reflections this close are of one load.
SAME_REFLECTION = 0.02
_ROUNDING = 1e-9
# A bare admittance above this many siemens was more likely meant in millisiemens, or normalised.
_MOST_USUAL_S = 0.5
# It is doubted only if it is also this many times the line's own.
_MOST_USUAL_NORMALISED = 20


def load_in_any_form(
    rows: Rows, load: Complexes, z0: Complexes, compares: Mask | bool = True
) -> Complexes:
    """Return `load` in ohms, and where it is NaN that of `gamma` on `z0`, or else of `YL`.

    A form that is not needed is compared with the load, where `compares`.
    """
    if not rows.has(GAMMA, YL).any():
        return load
    gamma = rows[GAMMA]
    siemens = rows[YL]
    forms = {
        GAMMA: normalised_impedance(gamma) * z0,
        YL: np.where(siemens == 0, np.inf, 1 / siemens),
    }
    for column, ohm in forms.items():
        ohm = np.where(np.isinf(ohm), np.inf, ohm)
        is_used = np.isnan(load) & rows.has(column)
        is_active = ohm.real < -_ROUNDING * np.abs(ohm)
        rows.report(is_used & is_active, column, messages.ACTIVE_LOAD(ohm=ohm))
        differs = _differs(load, ohm, z0, gamma if column is GAMMA else None)
        rows.report(~is_used & differs & compares, column, messages.LOAD_DISAGREES)
        if column is YL:
            _warn_of_large_admittance(rows, is_used, ohm, z0)
        load = np.where(is_used, ohm, load)
    return load


def _differs(load: Complexes, ohm: Complexes, z0: Complexes, gamma: Complexes | None) -> Mask:
    """Return where `ohm` is another load. If it was typed as `gamma`, that may be only a size."""
    own = reflection(load, z0)
    differs = np.abs(reflection(ohm, z0) - own) > SAME_REFLECTION
    if gamma is not None:
        differs &= ~(np.abs(gamma - np.abs(own)) <= SAME_REFLECTION)
    return np.asarray(differs)


def _warn_of_large_admittance(rows: Rows, is_used: Mask, ohm: Complexes, z0: Complexes) -> None:
    siemens = rows[YL]
    is_large = (np.abs(siemens) > _MOST_USUAL_S) & (np.abs(siemens * z0) > _MOST_USUAL_NORMALISED)
    rows.report(is_used & is_large, YL, messages.LARGE_ADMITTANCE(siemens=np.abs(siemens), ohm=ohm))

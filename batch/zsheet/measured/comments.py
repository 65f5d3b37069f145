"""What the comments of a Touchstone file say about its data. No specification covers them.

HFSS and scikit-rf can leave S parameters relative to each port's own impedance, which they write
in a comment after each point.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Complexes
from zsheet.measured.text import FileLine, is_number, to_number

# `Port Impedance 100 -2.5`, with port 1 first. HFSS leaves no space before a long number.
_PORT_IMPEDANCE = re.compile(r"port\s*impedances?[\s:=!]*(\S+)\s+(\S+).*", re.IGNORECASE)
# `PortZ Port1:100+j0 Port2:50+j0`, once for the file.
_ANALYSER_PORT = re.compile(r"port\s*1\s*:\s*([\d.]+)\s*([+-])\s*j\s*([\d.]+)", re.IGNORECASE)
# `Data is not renormalized`, `un-renormalised` or `Renormalize: no`.
_NOT_RENORMALISED = re.compile(
    r"\b(?:(?:not|no|non|un|without)[\s-]*(?:been\s+)?re-?normali[sz]"
    r"|re-?normali[sz]\w*\s*[:=]\s*(?:no|false|off|0)\b)",
    re.IGNORECASE,
)
# `Data is renormalized` or `Renormalizing all ports to 50 ohm`, but not a path such as
# `C:\renormalized\a.aedt`.
_RENORMALISED = re.compile(r"(?:^|\s)re-?normali[sz](?:ed|ing)(?:$|[\s.,:])", re.IGNORECASE)
# `S21`, `re:S21` or `ReS21`, but not the name of an instrument, such as `MS2024`.
_PARAMETER_NAME = re.compile(r"S([1-4])([1-4])(?!\d)")
# As scikit-rf says it.
_POWER_WAVES = "s-parameter uses the power definition"


class Comments(NamedTuple):
    """What a file's comments say."""

    # Port 1's impedance from each comment that gives a point's.
    port_impedances_ohm: Complexes
    # Port 1's impedance as an analyser gives it for the whole file.
    analyser_port_ohm: complex | None
    # None if they do not say.
    is_renormalised: bool | None
    has_power_waves: bool
    # Whether they name a parameter such as S21, and none such as S11.
    names_only_transmission: bool


def read_comments(lines: Sequence[FileLine]) -> Comments:
    """Return what the comments among some lines say."""
    impedances = []
    others = []
    for comment in (line.comment for line in lines if line.comment):
        match = _PORT_IMPEDANCE.fullmatch(comment)
        if match and is_number(match[1]) and is_number(match[2]):
            impedances.append(complex(to_number(match[1]), to_number(match[2])))
        else:
            others.append(comment)
    prose = "\n".join(others)
    is_reflection = [to_port == from_port for to_port, from_port in _PARAMETER_NAME.findall(prose)]
    return Comments(
        port_impedances_ohm=np.array(impedances, dtype=complex),
        analyser_port_ohm=_analyser_port_ohm(prose),
        is_renormalised=_is_renormalised(prose),
        has_power_waves=_POWER_WAVES in prose.lower(),
        names_only_transmission=bool(is_reflection) and not any(is_reflection),
    )


def _analyser_port_ohm(prose: str) -> complex | None:
    match = _ANALYSER_PORT.search(prose)
    if match and is_number(match[1]) and is_number(match[3]):
        return complex(float(match[1]), float(match[2] + match[3]))
    return None


def _is_renormalised(prose: str) -> bool | None:
    if _NOT_RENORMALISED.search(prose):
        return False
    return True if _RENORMALISED.search(prose) else None

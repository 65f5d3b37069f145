"""The interface of a network designer: `Requirements` go in, and each `Design` comes out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, Numbers, PerRow, Texts, pick
from zsheet.core.rows import Rows
from zsheet.design.requirements import Requirements
from zsheet.messages import networks as messages
from zsheet.network.model import Network
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results
from zsheet_schemas.column import Column

# The optional inputs that go with each sort of element, for a designer's `uses`.
POWER_INPUTS = (inputs.POWER, inputs.DERATING)
PART_INPUTS = (inputs.TOLERANCE, inputs.PACKAGE, *POWER_INPUTS, inputs.GROUND_INDUCTANCE)
REACTANCE_INPUTS = (inputs.INDUCTOR_Q, inputs.CAPACITOR_Q, *inputs.FAMILIES)
RESISTOR_INPUTS = (
    inputs.LINE_TYPE, inputs.SERIES, inputs.DB_TOLERANCE, inputs.PAIRS, inputs.MAKER, *PART_INPUTS,
)  # fmt: skip
LC_INPUTS = (inputs.LC_SERIES, *REACTANCE_INPUTS, inputs.RIPPLE, inputs.PAIRS, *PART_INPUTS)
LINE_INPUTS = (*inputs.LINE, *inputs.SUBSTRATE, inputs.RIPPLE, *POWER_INPUTS)
BOTH_ENDS = (inputs.RG, inputs.RL)


class Job(Enum):
    """What a row wants done. `candidates.py` has a row's jobs; a designer says which it does."""

    # A fixed loss.
    PAD = auto()
    # The same with a reactance at either end, or with a phase.
    COMPLEX_PAD = auto()
    # A loss in steps.
    SWITCHED_PAD = auto()
    # A match, at any cost in loss.
    RESISTIVE_MATCH = auto()
    # A match by reactances or lines.
    LOSSLESS_MATCH = auto()
    # The same over a band, by a search.
    BAND_MATCH = auto()
    # The analysis of the row's own `circuit`.
    ANALYSIS = auto()


@dataclass(frozen=True)
class Design(PerRow):
    """Ideal networks for some rows, and the loss and match that analysis must then confirm.

    An element whose value is 0 is left out of that row, so one network covers several topologies.
    """

    requirements: Requirements
    ideal: Network
    # A pad's loss. A match has none.
    loss_np: Floats | float = np.nan
    # Where that loss was not asked for, but is the least that holds `max delta1`.
    is_loss_free: Mask | bool = False
    # The most that it may reflect at the design frequency, where it ripples.
    allowed_reflection: Floats | float = 0.0
    # Of a network with sections: where it could have one more.
    can_add_section: Mask | None = None
    # Of a switched network: its loss a step, and from a step the words for each position.
    step_db: Floats | float = np.nan
    describe_settings: Callable[[Floats], Texts] | None = None
    # Of a pad: whether it is several in cascade.
    is_cascade: bool = False

    @property
    def rows(self) -> Rows:
        """The rows that it is for."""
        return self.requirements.rows


class Designer(NamedTuple):
    """One network that zsheet can design. It is offered once it has a line in `registry.py`."""

    # As it is typed in the `network` column, and its other spellings there.
    name: str
    other_names: tuple[str, ...]
    # Yields a design for each set of rows that one network can cover. It fails impossible rows.
    design: Callable[[Requirements], Iterator[Design]]
    # It is a candidate for the rows that have one of these jobs.
    suits: tuple[Job, ...]
    # The optional inputs that it reads. A row that fills any other is warned.
    uses: tuple[Column, ...]
    # Which of Rg and RL must be plain resistances.
    resistive: tuple[Column, ...] = ()
    needs_frequency: bool = False
    # With no frequency it still gives reactances, though no parts.
    gives_reactances: bool = False
    most_solutions: int = 1
    # It is made to lose power, and is held to a pad's specification.
    is_pad: bool = False
    # Naming it asks for a switch, even with no `step` or `steps`.
    implies_switch: bool = False
    # Whether the output must match too, where the network is resistive.
    both_ports: bool = False
    # Its input impedance is RL whatever the source, and its loss is the drop in level.
    suits_any_source: bool = False
    # It matches image impedances, not conjugates.
    image: bool = False
    # Its circuit is the user's, and is built as typed.
    keeps_values: bool = False
    # It is a pad that can be made in several sections.
    cascades: bool = False
    # It is chosen for its bandwidth, even where the row gives no band.
    is_flat: bool = False
    # With real parts and no `solution`, any part may stand in either of its two places.
    takes_any_parts: bool = False
    # Its values come from a search over the band, and need no tuning.
    is_searched: bool = False

    @property
    def is_match(self) -> bool:
        """Whether it designs a match that is to lose no power."""
        return not self.is_pad and not self.keeps_values


def chosen_solution(wanted: Requirements, valid: Mask, *order: Numbers) -> Ints:
    """Return which of several roots each row's `solution` names. Roots lie along the first axis.

    The valid ones are numbered in the order of the first key, then of the next.
    """
    rows = wanted.rows
    count = valid.sum(axis=0)
    rows.set(results.SOLUTIONS, count)
    is_too_high = (wanted.solution > count) & (count > 0)
    rows.report(is_too_high, inputs.SOLUTION, messages.NO_SUCH_SOLUTION(count=count))
    in_order = np.lexsort([*reversed(order), ~valid], axis=0)
    return pick(in_order, np.clip(wanted.solution, 1, len(valid)) - 1)

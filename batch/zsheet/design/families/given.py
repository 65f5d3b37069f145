"""The user's own circuit, as a network like any other."""

from collections.abc import Iterator

from zsheet.cells.circuits import Setting, typed_networks
from zsheet.design.designer import LINE_INPUTS, PART_INPUTS, REACTANCE_INPUTS, Design, Designer, Job
from zsheet.design.requirements import Requirements
from zsheet.messages import networks as messages
from zsheet.rf.pads import image_mismatch_np
from zsheet_schemas import design as inputs


def design_given(wanted: Requirements) -> Iterator[Design]:
    """Yield each row's `circuit`, those of one shape together."""
    rows = wanted.rows
    rows.report(~rows.has(inputs.CIRCUIT), inputs.CIRCUIT, messages.CIRCUIT_BLANK)
    setting = Setting(rows, wanted.design_hz, wanted.line, wanted.own.part_files)
    for index, network in typed_networks(setting):
        alike = wanted.where(index)
        # A voltage ratio gives the image loss; the mismatch makes a transducer loss of it.
        by_ratio = alike.rows.has(inputs.VOLTAGE_RATIO)
        loss_np = alike.loss_np + by_ratio * image_mismatch_np(alike.zg, alike.zl)
        yield Design(alike, network, loss_np)


GIVEN = Designer(
    "given",
    (),
    design_given,
    suits=(Job.ANALYSIS,),
    uses=(
        inputs.CIRCUIT, *inputs.LOSS, inputs.DB_TOLERANCE, *LINE_INPUTS, *REACTANCE_INPUTS,
        inputs.MAKER, *PART_INPUTS,
    ),
    both_ports=True,
    keeps_values=True,
)  # fmt: skip

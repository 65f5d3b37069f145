"""Each calculator sheet's solver, by its kind's name."""

from collections.abc import Callable
from functools import partial

from zsheet.calculators.coupled import solve_coupled
from zsheet.calculators.line import solve_line
from zsheet.calculators.multiport import solve_multiport
from zsheet.calculators.resonator import solve_resonator
from zsheet.calculators.tdr import solve_tdr
from zsheet.calculators.transients.sheet import solve_transient
from zsheet.calculators.twoport import solve_twoport
from zsheet.cells.circuits import PartFiles
from zsheet.core.rows import Rows


def solve_calculator(name: str, rows: Rows, part_files: PartFiles) -> None:
    """Write the results of a sheet's rows. `part_files` has the parts that its circuits name."""
    solvers: dict[str, Callable[[Rows], None]] = {
        "line": solve_line,
        "resonator": solve_resonator,
        "transient": solve_transient,
        "tdr": solve_tdr,
        "twoport": partial(solve_twoport, part_files=part_files),
        "multiport": solve_multiport,
        "coupled": solve_coupled,
    }
    solvers[name](rows)

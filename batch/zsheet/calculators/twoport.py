"""The `twoport` sheet: a two-port or a cascade of them, in every form and between its ends."""

from collections.abc import Iterable

import numpy as np

from zsheet.calculators.twoport_chains import PACKED_ENTRIES, cascade_chains, pack, unpack
from zsheet.calculators.twoport_networks import described_two_ports, is_described
from zsheet.cells.circuits import PartFiles
from zsheet.core.arrays import Complexes, Floats, groups
from zsheet.core.rows import Rows, set_complex, set_finite
from zsheet.messages import calculators as messages
from zsheet.rf import parameters as formulas
from zsheet.rf.multiport import extreme_gains
from zsheet.rf.parameters import GeneralTwoPort
from zsheet.rf.twoport import TwoPort
from zsheet_schemas import insertion
from zsheet_schemas import twoport as schema
from zsheet_schemas.column import Column

# Parameters are usually typed to four or five digits, so figures this close are equal.
_TYPING_ERROR = 1e-4
# A loss this small is only rounding.
_ROUNDING_DB = 1e-11
# Stands in for S parameters that do not exist, as the network oscillates. Any gain would do.
_ACTIVE_GAIN = 9
_WHY_NO_MATRIX = {
    "Z": messages.NO_Z_MATRIX,
    "Y": messages.NO_Y_MATRIX,
    "ABCD": messages.NO_ABCD_MATRIX,
    "T-forward": messages.NO_FORWARD_MATRIX,
    "S": messages.NO_S_MATRIX,
}
# The powers of an impedance that make A, B, C and D plain ratios.
_OHM_POWERS = np.array([[0], [-1], [1], [0]])
# Such a ratio this small beside the largest is only rounding.
_ROUNDING = 1e-14


def solve_twoport(rows: Rows, part_files: PartFiles) -> None:
    """Write the results of a `twoport` sheet's rows."""
    # A chain is broken by a row that has failed, so those are needed too.
    rows = rows.ledger.rows()
    own_z1 = rows[schema.Z0]
    z2 = rows.get(schema.Z02, own_z1)
    packed = _read_networks(rows, own_z1, z2)
    _add_described(rows, packed, part_files)
    first_of_chain = cascade_chains(rows, packed)
    network = unpack(packed)

    # Port 1 of a cascade is that of its first row.
    z1 = own_z1[first_of_chain]
    chain_generator = rows.get(schema.RG, own_z1)[first_of_chain]
    generator = rows.get(schema.RG, chain_generator)
    _write_forms(rows, network, z1, z2)
    _write_between_ends(rows, network.chain, generator, rows.get(schema.RL, z2))
    _write_equivalents(rows, network)


def _read_networks(rows: Rows, z1: Complexes, z2: Complexes) -> Complexes:
    """Return each row's own network, packed. Rows that do not give a whole one fail."""
    needs_parameters = ~is_described(rows)
    for column in (schema.FORM, *schema.PARAMETERS):
        rows.report(~rows.has(column) & needs_parameters, column, messages.NEEDS_PARAMETERS)
    forms = rows[schema.FORM]
    p22 = schema.PARAMETERS[3]
    is_transfer = np.isin(forms, ["T", "T-forward"])
    rows.report(is_transfer & (rows[p22] == 0), p22, messages.INFINITE_GAIN)

    parameters = np.array([rows[column] for column in schema.PARAMETERS])
    packed = np.empty((PACKED_ENTRIES, len(rows)), complex)
    for alike in groups(forms):
        form = forms[alike[0]]
        network = formulas.from_parameters(form, parameters[:, alike], z1[alike], z2[alike])
        packed[:, alike] = pack(network)
    return packed


def _add_described(rows: Rows, packed: Complexes, part_files: PartFiles) -> None:
    """Put the network of each row that has a circuit or a line into `packed`."""
    has_both = rows.typed(schema.CIRCUIT) & rows.has(*schema.PARAMETERS)
    rows.report(has_both, None, messages.CIRCUIT_UNUSED)
    described = np.flatnonzero(is_described(rows) & rows.alive)
    if not len(described):
        return
    for index, chain in described_two_ports(rows.where(described), part_files):
        entries = np.array(chain.for_each(len(index)))
        # As the cosine of a quarter wave is, an entry may be 0 but for rounding.
        sizes = np.abs(entries[:4]) * rows[schema.Z0].real[described[index]] ** _OHM_POWERS
        entries[:4][sizes < _ROUNDING * sizes.max(axis=0, initial=0)] = 0
        is_lost = np.asarray(~np.isfinite(entries).all(axis=0))
        rows.where(described[index]).report(is_lost, schema.CIRCUIT, messages.SHORT_OR_OPEN)
        # It is reciprocal, so as much passes backwards.
        packed[:, described[index]] = [*entries, entries[-1]]


def _set_each_complex(
    rows: Rows, column_pairs: Iterable[tuple[Column, Column]], figures: Iterable[Complexes]
) -> None:
    for columns, values in zip(column_pairs, figures, strict=True):
        set_complex(rows, columns, values)


def _write_forms(rows: Rows, network: GeneralTwoPort, z1: Complexes, z2: Complexes) -> None:
    """Write the parameters in every form, and whether the network is passive and lossless."""
    by_form = {form: formulas.to_parameters(form, network, z1, z2) for form in schema.MATRICES}
    for form, parameters in by_form.items():
        _set_each_complex(rows, schema.MATRICES[form], parameters)
        if form in _WHY_NO_MATRIX:
            rows.report(np.isnan(parameters[0]), None, _WHY_NO_MATRIX[form])
    most_gain, least_gain = extreme_gains(
        np.nan_to_num(by_form["S"], nan=_ACTIVE_GAIN).T.reshape(-1, 2, 2)
    )
    is_passive = most_gain <= 1 + _TYPING_ERROR
    rows.set(schema.PASSIVE_FLAG, is_passive)
    rows.set(schema.LOSSLESS, is_passive & (least_gain >= 1 - _TYPING_ERROR))


def _write_between_ends(rows: Rows, chain: TwoPort, generator: Complexes, load: Complexes) -> None:
    set_complex(rows, schema.ZIN, chain.input_impedance(load))
    set_complex(rows, schema.ZOUT, chain.reversed().input_impedance(generator))
    loss_db = 10 * np.log10(chain.power_ratio(generator, load))
    set_finite(rows, schema.LOSS, np.where(np.abs(loss_db) < _ROUNDING_DB, 0, loss_db))
    rows.report(~np.isfinite(loss_db), None, messages.NO_LOSS_FIGURE)
    set_finite(rows, schema.INSERTION_LOSS, chain.insertion_loss_db(generator, load).round(11))
    terms_db = formulas.insertion_terms_db(chain, generator, load)
    for column, term_db in zip(insertion.TERMS, terms_db, strict=True):
        rows.set(column, term_db)


def _write_equivalents(rows: Rows, network: GeneralTwoPort) -> None:
    """Write the image and iterative parameters, and a reciprocal network's T and Pi."""
    chain = network.chain
    *image, theta = formulas.image_parameters(chain)
    _set_each_complex(rows, schema.IMAGE, image)
    set_finite(rows, schema.THETA_NP, theta.real)
    set_finite(rows, schema.THETA_DEG, _where_finite(theta, np.degrees(theta.imag)))

    *iterative, ratio = formulas.iterative_parameters(chain)
    _set_each_complex(rows, schema.ITERATIVE, iterative)
    set_finite(rows, schema.ITERATIVE_RATIO, np.abs(ratio))
    set_finite(rows, schema.ITERATIVE_DEG, _where_finite(ratio, np.angle(ratio, deg=True)))

    is_reciprocal = np.abs(chain.scale - network.backward) <= _TYPING_ERROR * np.abs(chain.scale)
    if_reciprocal = chain._replace(scale=np.where(is_reciprocal, chain.scale, np.nan))
    tee = formulas.equivalent_tee(if_reciprocal)
    pi = formulas.equivalent_pi(if_reciprocal)
    rows.set(schema.RECIPROCAL, is_reciprocal)
    _set_each_complex(rows, schema.TEE, tee)
    _set_each_complex(rows, schema.PI, pi)
    rows.report(~is_reciprocal, None, messages.NOT_RECIPROCAL)

    lacks_impedance = ~np.isfinite([*image, *iterative]).all(axis=0)
    lacks_arm = is_reciprocal & ~np.isfinite([*tee, *pi]).all(axis=0)
    rows.report(lacks_impedance | lacks_arm, None, messages.NO_EQUIVALENT)


def _where_finite(figure: Complexes, angle_deg: Floats) -> Floats:
    """Return a figure's angle, or NaN where the figure is infinite and so has none."""
    return np.where(np.isfinite(figure), angle_deg, np.nan)

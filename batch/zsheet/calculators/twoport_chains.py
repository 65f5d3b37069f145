"""The `twoport` rows that share a name in `chain`, and so are cascaded."""

import unicodedata

import numpy as np

from zsheet import limits
from zsheet.core.arrays import Complexes, Ints, Mask, distinct, map_distinct
from zsheet.core.rows import Rows
from zsheet.messages import calculators as messages
from zsheet.rf.parameters import GeneralTwoPort
from zsheet.rf.twoport import TwoPort
from zsheet_schemas import twoport as schema

# A network is packed into an array, so that some rows of it can be assigned. Along the first axis
# are A, B, C and D, then the scale and `backward`.
PACKED_ENTRIES = 6


def pack(network: GeneralTwoPort) -> Complexes:
    """Return a network as one array."""
    return np.array([*network.chain, network.backward])


def unpack(packed: Complexes) -> GeneralTwoPort:
    """Return the network that an array holds."""
    *chain, backward = packed
    return GeneralTwoPort(TwoPort(*chain), backward)


def _chain_key(name: str) -> str:
    """Return one name however it is capitalised or spaced. Inner dots count: 1.1 is not 11."""
    words = unicodedata.normalize("NFKC", name).casefold().split()
    return " ".join(words).rstrip(".")


def _find_chains(rows: Rows) -> tuple[Ints, Ints]:
    """Return the indices of the chained rows, chain after chain, and each one's chain number."""
    chained = np.flatnonzero(rows.has(schema.CHAIN))
    keys = map_distinct(_chain_key, rows[schema.CHAIN][chained])
    _, chain_numbers = distinct(keys)
    is_alone = np.bincount(chain_numbers)[chain_numbers] == 1
    rows.where(chained).report(is_alone, schema.CHAIN, messages.CHAIN_OF_ONE)
    order = np.argsort(chain_numbers, kind="stable")
    return chained[order], chain_numbers[order]


def cascade_chains(rows: Rows, packed: Complexes) -> Ints:
    """Replace each chained row's network in `packed` by the cascade up to it.

    Return for every row the index of its chain's first row, or its own if it is in no chain.
    """
    members, chain_numbers = _find_chains(rows)
    starts = np.searchsorted(chain_numbers, chain_numbers)
    # How many rows of its chain come before each member.
    depths = np.arange(len(members)) - starts
    message = messages.CHAIN_TOO_LONG(most=limits.CHAIN_ROWS)
    rows.where(members).report(depths >= limits.CHAIN_ROWS, schema.CHAIN, message)

    longest = min(depths.max(initial=0) + 1, limits.CHAIN_ROWS)
    for depth in range(1, longest):
        at_depth = np.flatnonzero(depths == depth)
        joined = members[at_depth]
        _join(rows, packed, members[at_depth - 1], joined)
        rows.where(joined).report(True, None, messages.CHAIN_SO_FAR(count=depth + 1))
    _warn_of_stray_ends(rows.where(members), chain_numbers, depths)

    first_of_chain = np.arange(len(rows))
    first_of_chain[members] = members[starts]
    return first_of_chain


def _join(rows: Rows, packed: Complexes, earlier: Ints, later: Ints) -> None:
    """Replace the `later` rows' networks by their cascades with the `earlier` rows'."""
    rows.where(later).report(~rows.alive[earlier], schema.CHAIN, messages.CHAIN_BROKEN)
    cascade = unpack(packed[:, earlier]).then(unpack(packed[:, later]))
    packed[:, later] = pack(cascade)
    has_no_abcd = np.isnan(packed[:4, later]).any(axis=0)
    rows.where(later).report(has_no_abcd, schema.CHAIN, messages.CHAIN_NODE_ISOLATED)


def _warn_of_stray_ends(rows: Rows, chain_numbers: Ints, depths: Ints) -> None:
    """Warn of an end that is typed only inside a chain, where it holds for that row alone."""

    def anywhere_in_chain(holds: Mask) -> Mask:
        return np.bincount(chain_numbers, holds)[chain_numbers] > 0

    is_first = depths == 0
    is_last = depths == np.bincount(chain_numbers)[chain_numbers] - 1
    ends = (
        (schema.RG, is_first | is_last, messages.STRAY_GENERATOR),
        (schema.RL, is_last, messages.STRAY_LOAD),
    )
    for column, counts_for_whole, message in ends:
        is_typed = rows.typed(column)
        is_stray = anywhere_in_chain(is_typed) & ~anywhere_in_chain(is_typed & counts_for_whole)
        rows.report(is_last & is_stray, column, message)

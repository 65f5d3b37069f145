"""The insertion loss: how far the level drops, against a direct connection."""

import numpy as np

from zsheet.core.arrays import Complexes, Mask, finite
from zsheet.core.rows import Rows
from zsheet.core.wording import first_that_applies
from zsheet.design.builds import Build
from zsheet.messages import results as messages
from zsheet.network.analysis import Circuit
from zsheet.rf.parameters import insertion_terms_db
from zsheet.rf.twoport import TwoPort
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results
from zsheet_schemas import insertion

# A pad whose two losses differ by more gets a note.
_NOTED_DIFFERENCE_DB = 1.0


def write_insertion_terms(
    rows: Rows, chain: TwoPort, zg: Complexes, zl: Complexes, where: Mask
) -> None:
    """Write the insertion loss between the actual ends, and the terms that add up to it."""
    rows.set(results.ACTUAL_INSERTION_LOSS, finite(chain.insertion_loss_db(zg, zl)), where=where)
    terms = insertion_terms_db(chain.for_each(len(rows)), zg, zl)
    for column, term_db in zip(insertion.TERMS, terms, strict=True):
        rows.set(column, term_db, where=where)


def write_insertion_loss(build: Build) -> None:
    """Write the ideal and the built insertion loss, at the design frequency."""
    batch = build.batch
    rows = batch.rows
    bench = batch.bench
    zg = bench.zg if bench.source_ohm is None else bench.source_ohm
    networks = {results.INSERTION_LOSS: batch.ideal, results.BUILT_INSERTION_LOSS: build.network}
    losses_db = {}
    for column, network in networks.items():
        chain = Circuit(network, bench.design_hz).two_port()
        losses_db[column] = finite(chain.insertion_loss_db(zg, bench.zl))
        rows.set(column, losses_db[column])

    if batch.designer.is_pad and not batch.designer.suits_any_source:
        loss_db = batch.specification.loss_db
        drop_db = losses_db[results.INSERTION_LOSS]
        differs = np.abs(loss_db - drop_db) > _NOTED_DIFFERENCE_DB
        remedy = first_that_applies((rows.has(inputs.DB), messages.IF_DB_MEANS_DROP))
        message = messages.LEVEL_DROP(loss_db=loss_db, drop_db=drop_db, remedy=remedy)
        rows.report(differs, None, message)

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
    chains = (Circuit(each, bench.design_hz).two_port() for each in (batch.ideal, build.network))
    drop_db, built_db = (finite(chain.insertion_loss_db(zg, bench.zl)) for chain in chains)
    rows.set(results.INSERTION_LOSS, drop_db)
    rows.set(results.BUILT_INSERTION_LOSS, built_db)

    if batch.designer.is_pad and not batch.designer.suits_any_source:
        loss_db = batch.specification.loss_db
        differs = np.abs(loss_db - drop_db) > _NOTED_DIFFERENCE_DB
        remedy = first_that_applies((rows.has(inputs.DB), messages.IF_DB_MEANS_DROP))
        message = messages.LEVEL_DROP(loss_db=loss_db, drop_db=drop_db, remedy=remedy)
        rows.report(differs, None, message)

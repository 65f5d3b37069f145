"""Warnings on parts that cannot be bought, cut or etched, and on real parts' models."""

from collections.abc import Mapping

import numpy as np

from zsheet.cells.lines import FR4_LOSS_TANGENT
from zsheet.cells.policy import FAMILY_COLUMNS, Q_COLUMNS
from zsheet.cells.sourcing import PartSource
from zsheet.core.arrays import Floats, Texts, map_distinct
from zsheet.core.rows import Rows
from zsheet.core.wording import Either, first_that_applies
from zsheet.design.batches import Batch
from zsheet.design.builds import Build
from zsheet.design.real_lines import SHORTEST_CABLE_M, shortest_wl
from zsheet.design.results.remedies import any_of, other_designs, series_narrows_catalogue
from zsheet.messages import results as messages
from zsheet.messages.message import Message
from zsheet.messages.parts import PARTS
from zsheet.network.elements import Kind, LinePiece, Part
from zsheet.network.topology import Form
from zsheet.parts.catalogue import EXACT, is_wound, stock_lines
from zsheet.parts.listing import Listed
from zsheet.parts.rf_catalogue import range_of_size
from zsheet_schemas import design as inputs

_NARROWEST_TRACK_M = 0.1e-3
# The least that is sold in any size; in a given size, the catalogue says.
_LEAST_SOLD = {Kind.L: 0.5e-9, Kind.C: 0.1e-12}
# Parts of other makes and materials reach so many times beyond the catalogue's largest.
_BEYOND_CATALOGUE = 5
# What a pad of chips can be relied on to carry.
_MOST_SHARED_W = 10


def check_for_workshop(build: Build, sources: Mapping[int, PartSource]) -> None:
    """Warn the rows that could not be built as they stand, each with a remedy."""
    batch = build.batch
    rows = batch.rows
    network = build.physical
    if network.elements:
        remedy = messages.CLEAR_SOLUTION_FOR_NONE if batch.is_real else messages.LEAVE_OUT
        rows.report(batch.is_needless, None, messages.PARTS_NOT_NEEDED(remedy=remedy))
    for index, (element, ref) in enumerate(zip(network.elements, network.refs(), strict=True)):
        if isinstance(element, LinePiece):
            _check_line_piece(build, element, ref)
        elif element.kind is not Kind.R and not element.suffix.startswith("n"):
            _check_size(build, element, ref, sources[index].package)
            if batch.has_parasitics:
                _check_real_part(build, element, ref, sources[index])
    if batch.is_real:
        _check_real_network(build)
    if batch.designer.is_pad and sources and not (batch.is_real and batch.designer.cascades):
        _note_sharing_of_power(build, sources)


def _note_sharing_of_power(build: Build, sources: Mapping[int, PartSource]) -> None:
    """Tell a pad that needs power resistors if several chips would do."""
    rows = build.batch.rows
    network = build.physical
    has_no_chip = np.any([each.package == "" for each in sources.values()], axis=0)
    could_share = has_no_chip & (rows[inputs.POWER] <= _MOST_SHARED_W)
    if network.is_resistive and network.positions == 1:
        package = first_that_applies((rows.has(inputs.PACKAGE), messages.CLEAR_PACKAGE))
        rows.report(could_share, None, messages.CHIPS_COULD_SHARE_POWER(package=package))


def _remedies_for_size(batch: Batch) -> Either:
    """Return what would do away with a part or a line that is too small."""
    if batch.designer.keeps_values:
        return any_of((True, messages.OTHER_VALUES))
    other_solution, _ = other_designs(batch)
    real_parts = (not batch.is_real, messages.REAL_PARTS)
    return any_of(real_parts, other_solution, otherwise=messages.OTHER_NETWORK)


def _with_unit(kind: Kind, value: Floats) -> Message:
    return messages.HENRIES(value=value) if kind is Kind.L else messages.FARADS(value=value)


def _check_size(build: Build, part: Part, ref: str, package: Texts) -> None:
    """Warn of a value that is not made, at all or in its size."""
    if isinstance(part.identity, Listed) or stock_lines(part) is not None or is_wound(part):
        return
    rows = build.batch.rows
    kind = part.kind
    least = map_distinct(lambda size: range_of_size(kind, size)[0], package, float)
    most = map_distinct(lambda size: range_of_size(kind, size)[1], package, float)
    if kind is Kind.C:
        least[:] = _LEAST_SOLD[kind]
    least[(package == "") | (package == "0201")] = _LEAST_SOLD[kind]
    value = _with_unit(kind, part.value)
    is_tiny = part.value < 0.95 * least
    if is_tiny.any():
        message = messages.VALUE_TOO_SMALL(
            ref=ref,
            value=value,
            package=first_that_applies((package != "", messages.IN_PACKAGE(package=package))),
            least=_with_unit(kind, least),
            remedies=_remedies_for_size(build.batch),
        )
        rows.report(is_tiny, None, message)
    is_huge = (package != "") & (part.value > _BEYOND_CATALOGUE * most)
    message = messages.VALUE_TOO_LARGE(ref=ref, value=value, package=package)
    rows.report(is_huge, inputs.PACKAGE, message)


def _check_line_piece(build: Build, piece: LinePiece, ref: str) -> None:
    """Warn of a cable too short to cut, and of a track too wide or too narrow."""
    rows = build.batch.rows
    design_hz = build.batch.bench.design_hz
    length_m = piece.length_m(design_hz)
    width_m = piece.medium.width_m
    is_short = piece.value < shortest_wl(piece, design_hz)
    is_patch = width_m > length_m
    if is_short.any():
        remedies = _remedies_for_size(build.batch)
        message = messages.CABLE_TOO_SHORT(
            ref=ref, length_m=length_m, least_m=SHORTEST_CABLE_M, remedies=remedies
        )
        rows.report(is_short & np.isnan(width_m), None, message)
        message = messages.TRACK_IS_PATCH(
            ref=ref, width_m=width_m, length_m=length_m, remedies=remedies
        )
        rows.report(is_short & is_patch, None, message)
    message = messages.TRACK_IS_PATCH(
        ref=ref, width_m=width_m, length_m=length_m, remedies=messages.THINNER_SUBSTRATE
    )
    rows.report(is_patch & ~is_short, inputs.HEIGHT, message)
    message = messages.TRACK_TOO_NARROW(ref=ref, width_m=width_m, least_m=_NARROWEST_TRACK_M)
    rows.report(width_m < _NARROWEST_TRACK_M, inputs.HEIGHT, message)


def _check_real_part(build: Build, part: Part, ref: str, source: PartSource) -> None:
    """Warn of a part that has no number, or whose model is rough or surprising."""
    batch = build.batch
    rows = batch.rows
    low_hz, high_hz = batch.bench.edges_hz
    value = _with_unit(part.kind, part.value)
    if not isinstance(part.identity, Listed) and not is_wound(part):
        is_exact = rows[inputs.LC_SERIES] == EXACT
        rows.report(is_exact, inputs.LC_SERIES, messages.EXACT_HAS_NO_NUMBER(ref=ref, value=value))
        rows.report(~is_exact, None, messages.NO_LISTED_PART(ref=ref, value=value))
    is_known = np.asarray(part.model.is_known(low_hz, high_hz))
    rows.report(~is_known, None, messages.BEYOND_MODEL(ref=ref, value=value, hertz=high_hz))
    if part.kind is Kind.C:
        is_inductive = part.model.immittance(part.kind, part.value, batch.bench.design_hz).imag < 0
        rows.report(is_inductive, None, messages.ABOVE_SELF_RESONANCE(ref=ref, value=value))
    if is_wound(part) or _has_own_model(part):
        _check_size_and_tolerance(rows, part, ref, source.package)


def _check_size_and_tolerance(rows: Rows, part: Part, ref: str, size: Texts) -> None:
    """Warn of a listed or wound part whose size or tolerance is not the row's."""
    value = _with_unit(part.kind, part.value)
    package = rows[inputs.PACKAGE]
    is_other_size = (package != "") & (size != package) & ((size != "") | is_wound(part))
    message = messages.OTHER_PACKAGE(
        ref=ref, value=value, size=messages.WOUND_COIL if is_wound(part) else size, package=package
    )
    rows.report(is_other_size, inputs.PACKAGE, message)
    assert part.tolerance_pct is not None
    message = messages.WIDER_TOLERANCE(ref=ref, value=value, sold_pct=part.tolerance_pct)
    rows.report(part.tolerance_pct > rows[inputs.TOLERANCE] * (1 + 1e-9), inputs.TOLERANCE, message)


def _check_real_network(build: Build) -> None:
    """Say which of a row's inputs real parts have no use for, and what is assumed for it."""
    batch = build.batch
    rows = batch.rows
    network = build.physical
    for kind, column in Q_COLUMNS.items():
        own = [part for part in network.parts.values() if part.kind is kind]
        if own and all(_has_own_model(part) for part in own):
            rows.report(rows.has(column), None, messages.TYPED_Q_UNUSED(name=column.name))
        kit = batch.requirements.own.kit
        if own and kit and kind not in kit:
            message = messages.NOT_FROM_KIT(parts=PARTS[kind])
            rows.report(~rows.has(FAMILY_COLUMNS[kind]), None, message)
    if batch.designer.takes_any_parts:
        built = build.network
        for stage, part, ref in zip(built.stages, built.elements, built.refs(), strict=True):
            if stage.form is Form.SHUNT and part.kind is Kind.L:
                message = messages.SHORTS_DC(ref=ref, network=batch.designer.name)
                rows.report(batch.requirements.is_solution_free, None, message)
    if any(map(_has_own_model, network.parts.values())):
        is_unused = rows.typed(inputs.LC_SERIES) & ~series_narrows_catalogue(build)
        rows.report(is_unused, None, messages.LC_SERIES_UNUSED)
    if network.line_pieces:
        is_assumed = batch.requirements.line.is_microstrip & ~rows.has(inputs.LOSS_TANGENT)
        rows.report(is_assumed, None, messages.LOSS_TANGENT_ASSUMED(tangent=FR4_LOSS_TANGENT))
    rows.report(network.positions > 1, None, messages.SWITCH_HAS_NO_PARASITICS)


def _has_own_model(part: Part) -> bool:
    """Return whether a part is of the catalogue or a kit, whose models no cell changes."""
    return isinstance(part.identity, Listed) and stock_lines(part) is None

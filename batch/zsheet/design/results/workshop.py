"""Warnings on what nobody could buy, cut or etch, and on what a real part is not."""

from collections.abc import Mapping

import numpy as np

from zsheet.cells.lines import FR4_LOSS_TANGENT
from zsheet.cells.real_parts import FAMILY_COLUMNS
from zsheet.core.arrays import Mask, Texts, map_distinct
from zsheet.core.rows import Rows
from zsheet.design.builds import Build
from zsheet.network.elements import NOUNS, UNITS, Kind, LinePiece, Part
from zsheet.network.topology import Form
from zsheet.parts.catalogue import EXACT, is_wound, stock_lines
from zsheet.parts.kit import KIT
from zsheet.parts.listing import Listed
from zsheet.parts.real.lengths import SHORTEST_CABLE_M, shortest_wl
from zsheet.parts.real.supply import COARSE_SERIES
from zsheet.parts.rf_catalogue import range_of_size
from zsheet.parts.sourcing import PartSource
from zsheet.parts.typical import Q_COLUMNS
from zsheet_schemas import design as inputs

_NARROWEST_TRACK_M = 0.1e-3
# The least that is sold in any size; in a given size, the catalogue says.
_LEAST_SOLD = {Kind.L: 0.5e-9, Kind.C: 0.1e-12}
# Parts of other makes and materials reach so many times beyond the catalogue's largest.
_BEYOND_CATALOGUE = 5
# A part of a Pi or T whose reactance is this factor off the ideal one gives another Q.
_MOST_DETOUR = 1.6
# What a pad of chips can be relied on to carry.
_MOST_SHARED_W = 10
_TURN_ON = "turn on real parts"


def check_for_workshop(build: Build, sources: Mapping[int, PartSource]) -> None:
    """Warn the rows that could not be built as they stand, each with a remedy."""
    batch = build.batch
    rows = batch.rows
    network = build.physical
    if network.elements:
        remedy = "clear solution" if batch.is_real else f"leave them out, or {_TURN_ON}"
        message = "the load already meets the specification, so its parts are not needed; "
        rows.warn(batch.is_needless, None, message + remedy)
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
    is_within_reach = network.is_resistive & (rows[inputs.POWER] <= _MOST_SHARED_W)
    message = "with real parts, a pi or t shares that power among chips that have part numbers"
    rows.note(has_no_chip & is_within_reach & (network.positions == 1), message)


def _remedy(build: Build, otherwise: str) -> str:
    if build.batch.designer.keeps_values:
        return "change it in circuit"
    return otherwise if build.batch.is_real else f"{_TURN_ON}, or {otherwise}"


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
    fields = {"value": part.value, "size": np.where(package != "", " in " + package, "")}
    unit = UNITS[kind]
    lead = f"{ref} is {{value:3{unit}}}, "
    message = lead + f"and the smallest {NOUNS[kind]} sold{{size}} is about {{least:{unit}}}; "
    is_tiny = part.value < 0.95 * least
    rows.warn(
        is_tiny, None, message + _remedy(build, "try another solution"), least=least, **fields
    )
    message = lead + f"far more than any RF {NOUNS[kind]} sold{{size}}; clear package"
    is_huge = (package != "") & (part.value > _BEYOND_CATALOGUE * most)
    rows.warn(is_huge, inputs.PACKAGE, message, **fields)


def _check_line_piece(build: Build, piece: LinePiece, ref: str) -> None:
    rows = build.batch.rows
    design_hz = build.batch.bench.design_hz
    fields = {"length": piece.length_m(design_hz), "width": piece.medium.width_m}
    is_track = ~np.isnan(piece.medium.width_m)
    is_short = piece.value < shortest_wl(piece, design_hz)
    remedy = _remedy(build, "try another solution")
    message = f"{ref} is {{length:2m}} long, and cable under {{least:m}} cannot be cut and joined; "
    rows.warn(is_short & ~is_track, None, message + remedy, least=SHORTEST_CABLE_M, **fields)
    message = f"{ref} is {{width:3m}} wide and {{length:3m}} long, a patch rather than a line; "
    is_patch = fields["width"] > fields["length"]
    rows.warn(is_patch & is_short, None, message + remedy, **fields)
    rows.warn(is_patch & ~is_short, inputs.HEIGHT, message + "use a thinner substrate", **fields)
    rows.warn(
        piece.medium.width_m < _NARROWEST_TRACK_M,
        inputs.HEIGHT,
        f"{ref} is {{width:2m}} wide, and few board makers etch under {{least:m}}; "
        "use a thicker substrate, or another network",
        least=_NARROWEST_TRACK_M,
        **fields,
    )


def _check_real_part(build: Build, part: Part, ref: str, source: PartSource) -> None:
    """Warn of a part that has no number, or whose model is rough or surprising."""
    batch = build.batch
    rows = batch.rows
    low_hz, high_hz = batch.bench.edges_hz
    named = f"{ref} ({{value:4{UNITS[part.kind]}}})"
    fields = {"value": part.value, "hertz": high_hz}
    if not isinstance(part.identity, Listed) and not is_wound(part):
        is_exact = rows[inputs.LC_SERIES] == EXACT
        message = f"{named} is exact, and so has no part number; fit an adjustable part"
        rows.warn(is_exact, inputs.LC_SERIES, message, **fields)
        reason = "has that value" if batch.designer.keeps_values else "has its value and rating"
        message = (
            f"{named} has no part number, as no listed part {reason}; "
            "its parasitics are typical ones, so buy it by the BOM's description and expect to trim"
        )
        rows.warn(~is_exact, None, message, **fields)
    is_known = np.asarray(part.model.is_known(low_hz, high_hz))
    message = f"the model of {named} does not reach {{hertz:Hz}}, so the figures are rough; "
    rows.warn(~is_known, None, message + "use a smaller part, or measure it for --kit", **fields)
    if part.kind is Kind.C:
        rows.note(
            part.model.immittance(part.kind, part.value, batch.bench.design_hz).imag < 0,
            f"{named} works above its self-resonance, as a small inductor: fit this very part",
            **fields,
        )
    if is_wound(part) or _has_own_figures(part):
        _check_as_asked(rows, part, named, source.package)


def _check_as_asked(rows: Rows, part: Part, named: str, size: Texts) -> None:
    """Warn of a listed or wound part whose size or tolerance is not the row's.

    `named` is its name in a message, with a field for its value.
    """
    package = rows[inputs.PACKAGE]
    is_other_size = (package != "") & (size != package)
    rows.warn(
        is_other_size & ((size != "") | is_wound(part)),
        inputs.PACKAGE,
        f"{named} is {{size}}, as no listed {NOUNS[part.kind]} in {{package}} suits the row; "
        "clear package to accept that",
        value=part.value,
        size="a wound coil" if is_wound(part) else size,
        package=package,
    )
    assert part.tolerance_pct is not None
    rows.warn(
        part.tolerance_pct > rows[inputs.TOLERANCE] * (1 + 1e-9),
        inputs.TOLERANCE,
        f"{named} is listed at ±{{sold:.2g}} % at best, and is analysed so; "
        "loosen it, or name another family",
        value=part.value,
        sold=part.tolerance_pct,
    )


def _check_real_network(build: Build) -> None:
    """Say which of a row's inputs real parts have no use for, and what is assumed for it."""
    batch = build.batch
    rows = batch.rows
    network = build.physical
    for kind, column in Q_COLUMNS.items():
        own = [part for part in network.parts.values() if part.kind is kind]
        if own and all(_has_own_figures(part) for part in own):
            message = f"{column.name} is unused: each listed {NOUNS[kind]} has its own"
            rows.note(rows.has(column), message)
        kit = batch.requirements.kit
        if own and kit and kind not in kit:
            message = f"the kit has no {NOUNS[kind]}s, so they are not from it"
            rows.note(~rows.has(FAMILY_COLUMNS[kind]), message)
    if batch.designer.takes_any_parts:
        _note_path_to_ground(build)
    if any(map(_has_own_figures, network.parts.values())):
        # A coarse series narrows the catalogue, but not a kit, whose values are measured.
        is_all_kit = all(map(_is_of_kit, network.parts.values()))
        narrows = np.isin(rows[inputs.LC_SERIES], COARSE_SERIES) & (not is_all_kit)
        message = "lc series is unused: the values are those of the listed parts"
        rows.note(rows.typed(inputs.LC_SERIES) & ~narrows, message)
    if network.line_pieces:
        is_assumed = batch.requirements.line.is_microstrip & ~rows.has(inputs.LOSS_TANGENT)
        rows.note(is_assumed, f"loss tangent is taken as {FR4_LOSS_TANGENT}, as of FR-4")
    if network.positions > 1:
        rows.note(True, "a switch's parasitics are not known, so the built figures have none")
    message = (
        "the parts on offer are too far from the ideal values to give it; "
        "name another family or package, or another Q"
    )
    if inputs.Q in batch.designer.uses and network.elements:
        rows.warn(_strays_from_ideal(build), inputs.Q, message)


def _note_path_to_ground(build: Build) -> None:
    """Tell an L section that was free to choose if it would short a bias."""
    network = build.network
    stages = zip(network.stages, network.elements, network.refs(), strict=True)
    for stage, part, ref in stages:
        if stage.form is Form.SHUNT and part.kind is Kind.L:
            message = f"{ref} shorts direct current to ground; if that matters, name a solution"
            build.batch.rows.note(build.batch.requirements.is_solution_free, message)


def _has_own_figures(part: Part) -> bool:
    """Return whether a part is of the catalogue or a kit, whose models no cell changes."""
    return isinstance(part.identity, Listed) and stock_lines(part) is None


def _is_of_kit(part: Part) -> bool:
    return part.identity is not None and part.identity.catalogue == KIT


def _strays_from_ideal(build: Build) -> Mask:
    """Return where the element that sets the Q, the middle one, is far from the ideal one."""
    network = build.network
    hertz = build.batch.bench.design_hz
    middle = len(network.elements) // 2
    ideal = build.counterparts[middle]
    assert isinstance(ideal, Part)
    ratio = (network.parts[middle].immittance(hertz) / ideal.immittance(hertz)).real
    return np.asarray((ratio > _MOST_DETOUR) | (ratio < 1 / _MOST_DETOUR))

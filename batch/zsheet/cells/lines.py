"""A row's transmission line, from `line type`, `Z0` and `VF`, and the cable for each piece."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from zsheet.cells.policy import wants_real_parts
from zsheet.core.arrays import Floats, Ints, Mask, PerRow, groups, select, take
from zsheet.core.constants import DB_PER_NP
from zsheet.core.formatting import by_folded_spelling, fold, round_up
from zsheet.core.rows import Rows
from zsheet.core.wording import suggestion
from zsheet.messages import circuits as messages
from zsheet.network.elements import LinePiece, Medium
from zsheet.network.model import Network
from zsheet.parts.cables import cables, find_cable, nearest_cable
from zsheet.rf import microstrip
from zsheet_schemas.design import ER, FREQUENCY, HEIGHT, LINE_TYPE, LINE_WORDS, LOSS_TANGENT, VF, Z0

_LOWEST_LINE_HZ = 30e3
FR4_LOSS_TANGENT = 0.02
_NO_CABLE = -1
_WORD_BY_SPELLING = by_folded_spelling(LINE_WORDS)


@dataclass(frozen=True)
class RowLine(PerRow):
    """The line that each row names. A figure that it does not give is NaN."""

    # The index in the cable catalogue.
    cable: Ints
    z0_ohm: Floats
    velocity_factor: Floats
    is_balanced: Mask
    is_microstrip: Mask
    # Whether a section of another impedance is cut from a catalogue cable, or can be made exactly.
    sections_are_cable: Mask

    @property
    def is_cable(self) -> Mask:
        """Where it is a cable of the catalogue."""
        return np.asarray(self.cable != _NO_CABLE)


def resolve_line(rows: Rows) -> RowLine:
    """Return each row's line. A row whose `line type` is not known fails."""
    texts = rows[LINE_TYPE]
    cable = np.full(len(rows), _NO_CABLE)
    word = np.full(len(rows), "", dtype=object)
    for alike in groups(texts):
        cable[alike], word[alike] = _read_line_type(rows.where(alike), texts[alike[0]])
    catalogue = cables()
    is_cable = cable != _NO_CABLE
    listed_z0_ohm = np.where(is_cable, catalogue.medium.z0_ohm[cable], np.nan)
    usual_factor = np.where(word == "air", 1.0, np.nan)
    listed_factor = np.where(is_cable, catalogue.medium.velocity_factor[cable], usual_factor)
    is_balanced = word == "balanced"
    is_some_cable = (is_balanced | (word == "unbalanced")) & ~rows.has(VF)
    return RowLine(
        cable=cable,
        # A calculator's Z0 may be complex.
        z0_ohm=rows.get(Z0, listed_z0_ohm).real.copy(),
        velocity_factor=rows.get(VF, listed_factor),
        is_balanced=np.where(is_cable, catalogue.balanced[cable], is_balanced),
        is_microstrip=word == "microstrip",
        sections_are_cable=is_cable | is_some_cable,
    )


def is_line_type(text: str) -> bool:
    """Return whether a text names a cable of the catalogue, or another type of line."""
    return find_cable(text) is not None or fold(text) in _WORD_BY_SPELLING


def _read_line_type(rows: Rows, text: str) -> tuple[int, str]:
    """Return the cable that a text names, or else the word of `LINE_WORDS` that it is."""
    if not text:
        return _NO_CABLE, ""
    cable = find_cable(text)
    if cable is not None:
        return cable, ""
    word = _WORD_BY_SPELLING.get(fold(text), "")
    if word == "microstrip":
        rows.report(rows.has(VF), VF, messages.VF_OVERRIDES_MICROSTRIP)
    elif not word:
        hint = suggestion(text, [*cables().medium.name, *LINE_WORDS])
        message = messages.UNKNOWN_LINE_TYPE(text=text[:60], hint=hint, words=list(LINE_WORDS))
        rows.report(True, LINE_TYPE, message)
    return _NO_CABLE, word


def warn_of_low_frequency(rows: Rows, hertz: Floats) -> None:
    """Warn the rows with a line whose frequency was more likely meant in megahertz."""
    is_low = rows.has(LINE_TYPE) & (hertz < _LOWEST_LINE_HZ)
    rows.report(is_low, FREQUENCY, messages.LOW_FREQUENCY_FOR_LINE(hertz=hertz))


def own_medium(rows: Rows, line: RowLine, hertz: Floats) -> Medium:
    """Return the line that each row names, as something to cut pieces from."""
    is_cable = line.is_cable
    listed = take(cables().medium, np.where(is_cable, line.cable, 0))
    plain = section_medium(rows, line, line.z0_ohm, hertz)
    same_z0 = plain.z0_ohm == listed.z0_ohm
    same_factor = plain.velocity_factor == listed.velocity_factor
    return replace(
        plain,
        name=np.where(is_cable, listed.name, ""),
        as_listed=is_cable & same_z0 & same_factor,
        loss_terms=np.where(is_cable, listed.loss_terms, plain.loss_terms),
    )


def section_medium(rows: Rows, line: RowLine, z0_ohm: Floats, hertz: Floats) -> Medium:
    """Return a line like the row's, made to an impedance. It is no particular cable.

    It is lossless, unless it is a track on a substrate whose loss is known or assumed.
    """
    size = len(rows)
    velocity_factor = line.velocity_factor.copy()
    width_m = np.full(size, np.nan)
    loss_terms = np.zeros((3, size))
    printed = line.is_microstrip & ~np.isnan(z0_ohm)
    if printed.any():
        tracks = rows.where(printed)
        width_m[printed], own_factor = _track(tracks, z0_ohm[printed], hertz[printed])
        velocity_factor[printed] = tracks.get(VF, own_factor)
        loss_terms[1:, printed] = _track_loss(tracks, z0_ohm[printed], width_m[printed], own_factor)
    return Medium(
        z0_ohm,
        velocity_factor,
        name=np.full(size, "", dtype=object),
        as_listed=np.full(size, False),
        loss_terms=loss_terms,
        width_m=width_m,
        count=np.ones(size),
    )


def _track(rows: Rows, z0_ohm: Floats, hertz: Floats) -> tuple[Floats, Floats]:
    """Return a microstrip's width in metres and its velocity factor. Impossible rows fail."""
    rows.report(~rows.has(ER), ER, messages.MICROSTRIP_NEEDS_ER)
    rows.report(~rows.has(HEIGHT), HEIGHT, messages.MICROSTRIP_NEEDS_HEIGHT)
    er = rows[ER]
    height_m = rows[HEIGHT]
    gigahertz_mm = np.nan_to_num(hertz) * height_m / 1e6
    most_m = height_m * microstrip.MOST_GIGAHERTZ_MM / gigahertz_mm
    rows.report(height_m > most_m, HEIGHT, messages.SUBSTRATE_TOO_THICK(most=-round_up(-most_m)))
    narrowest, widest = microstrip.WIDTH_RATIOS
    highest_ohm, _ = microstrip.analyse(np.array(narrowest), er, gigahertz_mm)
    lowest_ohm, _ = microstrip.analyse(np.array(widest), er, gigahertz_mm)
    message = messages.TRACK_OUT_OF_RANGE(z0=z0_ohm, lowest=lowest_ohm, highest=highest_ohm)
    rows.report((z0_ohm < lowest_ohm) | (z0_ohm > highest_ohm), LINE_TYPE, message)
    ratio = microstrip.width_ratio(z0_ohm, er, gigahertz_mm)
    _, permittivity = microstrip.analyse(ratio, er, gigahertz_mm)
    return ratio * height_m, 1 / np.sqrt(permittivity)


def _track_loss(rows: Rows, z0_ohm: Floats, width_m: Floats, velocity_factor: Floats) -> Floats:
    """Return a track's copper loss and dielectric loss at 1 MHz, in dB a metre."""
    tangent = rows.get(LOSS_TANGENT, np.where(wants_real_parts(rows), FR4_LOSS_TANGENT, np.nan))
    copper = microstrip.copper_loss_np_per_m(z0_ohm, width_m, 1e6)
    dielectric = microstrip.dielectric_loss_np_per_m(rows[ER], velocity_factor**-2, tangent, 1e6)
    return np.where(np.isnan(tangent), 0, DB_PER_NP * np.array([copper, dielectric]))


def with_cables(
    rows: Rows, line: RowLine, hertz: Floats, network: Network, score: Callable[[Network], Floats]
) -> Network:
    """Return the network with each section cut from the nearest cable, where a row uses cable.

    Two cables may lie in parallel where single ones miss: where `score` is above 1.
    """
    if not network.line_pieces or not line.sections_are_cable.any():
        return network
    # Only a cable is of use here, and the feed's own track may be one that cannot be made.
    own = own_medium(rows, replace(line, is_microstrip=np.full(len(rows), False)), hertz)
    needs_cable = [
        line.sections_are_cable
        & ((piece.medium.name != own.name) | (piece.medium.z0_ohm != own.z0_ohm))
        for piece in network.line_pieces
    ]
    if not np.any(needs_cable):
        return network

    def of_cable(may_pair: Mask) -> Network:
        return network.with_elements(
            replace(piece, medium=select(needs, _nearest(line, own, piece, may_pair), piece.medium))
            for piece, needs in zip(network.line_pieces, needs_cable, strict=True)
        )

    built = of_cable(np.full(len(rows), False))
    single_score = score(built)
    misses = single_score > 1
    if misses.any():
        paired_score = score(of_cable(misses))
        pairs_help = (paired_score <= 1) | (paired_score < single_score / 2)
        built = of_cable(misses & pairs_help)
    pieces = zip(network.line_pieces, built.line_pieces, built.refs(), needs_cable, strict=True)
    for wanted, piece, ref, needs in pieces:
        _note_cable(rows, needs, ref, wanted.medium.z0_ohm, piece.medium)
    return built


def _nearest(line: RowLine, own: Medium, piece: LinePiece, may_pair: Mask) -> Medium:
    """Return the cable that is nearest a piece's impedance: of equals, the row's own."""
    wanted_ohm = piece.medium.z0_ohm

    def distance(medium: Medium) -> Floats:
        return np.asarray(np.abs(np.log(medium.z0_ohm / wanted_ohm)))

    def nearest(count: int) -> Medium:
        listed = take(cables().medium, nearest_cable(count * wanted_ohm, line.is_balanced))
        listed = in_parallel(listed, count * listed.count)
        mine = in_parallel(own, count * own.count)
        return select((own.name != "") & (distance(mine) <= distance(listed)), mine, listed)

    one = nearest(1)
    if not may_pair.any():
        return one
    two = nearest(2)
    return select(may_pair & (distance(two) < distance(one)), two, one)


def in_parallel(cable: Medium, count: Floats) -> Medium:
    """Return so many of a cable, joined at both ends. They lose as one does."""
    return replace(cable, z0_ohm=cable.z0_ohm / count, count=count)


def _note_cable(rows: Rows, where: Mask, ref: str, wanted_ohm: Floats, cable: Medium) -> None:
    name, z0, vf = cable.name, cable.z0_ohm, cable.velocity_factor
    one = messages.NEAREST_CABLE(ref=ref, wanted=wanted_ohm, name=name, z0=z0, vf=vf)
    rows.report(where & (cable.count == 1), None, one)
    two = messages.CABLES_IN_PARALLEL(ref=ref, wanted=wanted_ohm, name=name, z0=z0, vf=vf)
    rows.report(where & (cable.count > 1), None, two)

"""The limits on a network's loss, match and Δ1, and how near a response comes to them."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, PerRow
from zsheet.network.analysis import ALL_POSITIONS, Response
from zsheet.network.input_change import InputLimit
from zsheet.network.model import Network


@dataclass(frozen=True)
class Specification(PerRow):
    """The limits on a network. The loss is NaN for a match, which is judged by reflection alone."""

    loss_db: Floats
    tolerance_db: Floats
    return_loss_db: Floats
    # What a switched network's loss grows by, from one position to the next.
    step_db: Floats
    # A design that ripples exactly to its limit must not miss it by rounding.
    slack_db: float = 1e-6
    # How much more it may lose besides, where the loss is only a means to hold Δ1.
    extra_loss_db: Floats | float = 0.0
    # None where no row limits Δ1.
    input_limit: InputLimit | None = None

    @property
    def middle_db(self) -> Floats:
        """The middle of the losses that it allows."""
        return self.loss_db + self.extra_loss_db / 2

    @property
    def half_width_db(self) -> Floats:
        """How far the loss may be from that."""
        return self.tolerance_db + self.extra_loss_db / 2

    def by_position(
        self, network: Network, positions: Ints | slice = ALL_POSITIONS
    ) -> Specification:
        """Return it with a loss for each position of a switch, along a new first axis."""
        numbers = np.arange(network.positions)[positions].reshape(-1, *(1,) * network.value_axes)
        steps = numbers - network.position
        return replace(self, loss_db=self.loss_db + steps * self.step_db)

    def holds_loss(self, loss_db: Floats) -> Mask:
        """Return where a loss is within tolerance, or none was asked for."""
        is_near = np.abs(loss_db - self.middle_db) <= self.half_width_db + 1e-9
        return np.isnan(self.loss_db) | is_near

    def holds_match(self, return_loss_db: Floats) -> Mask:
        """Return where a return loss is high enough."""
        return return_loss_db >= self.return_loss_db - self.slack_db

    def holds(self, response: Response) -> Mask:
        """Return where both the loss and the return loss hold."""
        return self.holds_loss(response.loss_db) & self.holds_match(response.return_loss_db)

    def score(self, response: Response) -> Floats:
        """Return the larger of |loss error| / tolerance and |Γ| / the |Γ| that is allowed."""
        of_match = np.sqrt(response.reflected) * 10 ** (self.return_loss_db / 20)
        if np.isnan(self.loss_db).all():
            return np.asarray(of_match)
        error_db = 10 * np.log10(response.power_ratio) - self.middle_db
        return np.asarray(np.fmax(of_match, np.abs(error_db) / self.half_width_db))

"""aFRR Requested per bid: the selection of BR 12.5 and the ramps of Annex 10.B.

The controller, its replay and settlement all run this. Arrays have one column per time step.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from afrr.direction import Direction

Series = NDArray[np.float64]
Link = tuple[str, str, Direction]
"""BSP, bid group and direction: what ties a bid to the next quarter-hour's (Annex 9.B)."""
Carry = Mapping[Link, float]
"""The magnitude that each bid was asked for one step earlier, where that was not 0."""

STEPS_PER_MINUTE = 15
SERVICE_FAT = 5.0
# 75 steps of volume / 75 leave a rounding residue, which must not block the opposite bid.
_RESIDUE = 1e-9


class Mode(StrEnum):
    MERIT_ORDER = "merit-order"
    CAPPED = "capped"
    PRO_RATA = "pro-rata"


@dataclass(frozen=True)
class Regime:
    """How bids are selected. The dimensioned need, in MW, counts only in a fallback."""

    mode: Mode = Mode.MERIT_ORDER
    need_up: float = inf
    need_down: float = inf

    def cap(self, direction: Direction) -> float:
        if self.mode is Mode.MERIT_ORDER:
            return inf
        return self.need_up if direction is Direction.UP else self.need_down


NORMAL = Regime()


@dataclass(frozen=True, slots=True)
class Offer:
    """A bid as a merit order list carries it."""

    id: str
    bsp: str
    group: str
    direction: Direction
    volume: float
    price_cents: int
    fat_activation: float = SERVICE_FAT
    fat_deactivation: float = SERVICE_FAT
    available: bool = True

    @property
    def link(self) -> Link:
        return self.bsp, self.group, self.direction


@dataclass(frozen=True, eq=False)
class Run:
    """The bids that were selected or still ramping. Every other bid is 0 throughout."""

    offers: Sequence[Offer]
    selected: NDArray[np.bool_]
    """Per bid: whether it had a control target in any step."""
    requested: Series
    """Bids by steps, in MW, down negative."""

    @property
    def carry(self) -> dict[Link, float]:
        last = np.abs(self.requested[:, -1]).tolist()
        return {offer.link: mw for offer, mw in zip(self.offers, last, strict=True) if mw}


def ramping_rate(volume: Any, fat_minutes: Any) -> Any:
    """MW per step (Annex 9.A). A FAT of under one step is a jump."""
    return volume / np.maximum(fat_minutes * STEPS_PER_MINUTE, 1)


def run(
    offers: Sequence[Offer],
    targets: Series,
    carry: Carry | None = None,
    regime: Regime = NORMAL,
    zeroed: Collection[str] = (),
) -> Run:
    """One or more steps of one quarter-hour, in which the lists and the regime stay the same.

    `targets` is the global control target, down negative. `zeroed` names the BSPs that Elia has
    set to 0 (II.12.4): they drop at once, and the selection passes over their bids.
    """
    carry = carry or {}
    offers = [offer for offer in offers if offer.bsp not in zeroed] if zeroed else offers
    walks = [_Walk(offers, direction, targets, regime) for direction in Direction]
    moving = [offer for walk in walks for offer in walk.reached]
    selected = len(moving)
    if left := carry.keys() - {offer.link for offer in moving}:
        groups = {group for _, group, _ in left}
        moving += [offer for offer in offers if offer.group in groups and offer.link in left]

    goals = np.zeros((len(targets), len(moving)))
    ups = len(walks[0].reached)
    walks[0].select(goals[:, :ups])
    walks[1].select(goals[:, ups:selected])
    _ramp(moving, goals, carry)
    goals *= np.array([offer.direction.sign for offer in moving], dtype=float)
    return Run(moving, np.arange(len(moving)) < selected, goals.T)


def marginal_price_cents(offers: Sequence[Offer], targets: Series, regime: Regime) -> Series:
    """Per step, the price of the last bid that the merit order selects, or NaN (Annex 14.A)."""
    prices = np.full(len(targets), np.nan)
    for direction in Direction:
        walk = _Walk(offers, direction, targets, regime, by_merit=True)
        if walk.reached:
            last = np.searchsorted(walk.before, walk.demand, side="left") - 1
            asked = walk.demand > 0
            prices[asked] = np.array([offer.price_cents for offer in walk.reached])[last[asked]]
    return prices


class _Walk:
    """One direction's available bids in merit order, as far as the targets reach."""

    def __init__(
        self,
        offers: Sequence[Offer],
        direction: Direction,
        targets: Series,
        regime: Regime,
        *,
        by_merit: bool = False,
    ) -> None:
        sign, self.cap = direction.sign, regime.cap(direction)
        self.pro_rata = regime.mode is Mode.PRO_RATA and not by_merit
        self.demand = np.clip(sign * targets, 0, self.cap)
        peak = self.demand.max()
        listed = [o for o in offers if o.direction is direction and o.available and o.volume > 0]
        costs = sign * np.array([offer.price_cents for offer in listed], dtype=np.int64)
        order = np.argsort(costs, kind="stable")
        costs = costs[order]
        volumes = np.array([offer.volume for offer in listed], dtype=float)[order]
        summed = np.concatenate(([0.0], np.cumsum(volumes)))
        # Bids of one price stand in one tier, and share what is asked of it pro rata.
        before = summed[np.searchsorted(costs, costs, side="left")]
        tier = summed[np.searchsorted(costs, costs, side="right")] - before
        count = np.searchsorted(before, self.cap if self.pro_rata and peak else peak, side="left")
        self.reached = [listed[place] for place in order[:count].tolist()]
        self.before, self.tier, self.volumes = before[:count], tier[:count], volumes[:count]

    def select(self, goals: Series) -> None:
        """Write each reached bid's control target, as a magnitude, into steps by bids."""
        if not self.reached:
            return
        share = self.volumes / self.tier
        if self.pro_rata:
            within_need = np.minimum(self.cap - self.before, self.tier) * share
            goals[:] = np.outer(np.minimum(self.demand / within_need.sum(), 1), within_need)
            return
        asked = np.flatnonzero(self.demand)
        taken = (self.demand[asked, None] - self.before) * share
        goals[asked] = np.minimum(np.maximum(taken, 0, out=taken), self.volumes, out=taken)


def _ramp(offers: Sequence[Offer], goals: Series, carry: Carry) -> None:
    """Turn control targets into aFRR Requested, in place. Both are magnitudes, steps by bids."""
    if not offers:
        return
    links = [offer.link for offer in offers]
    volumes = np.array([offer.volume for offer in offers], dtype=float)
    rise = ramping_rate(volumes, np.array([offer.fat_activation for offer in offers]))
    fall = ramping_rate(volumes, np.array([offer.fat_deactivation for offer in offers]))
    previous = np.minimum([carry.get(link, 0.0) for link in links], volumes)
    opposite, threshold = _opposites(links)
    linked = bool(np.isfinite(threshold).any())
    bound = np.empty_like(previous)
    for step in goals:
        np.minimum(step, np.add(previous, rise, bound), out=step)
        np.maximum(step, np.subtract(previous, fall, bound), out=step)
        if linked:
            np.putmask(step, previous.take(opposite) > threshold, 0.0)
        previous = step
    np.putmask(goals, goals <= _RESIDUE, 0.0)


def _opposites(links: Sequence[Link]) -> tuple[NDArray[np.intp], Series]:
    """Per bid, the place of its group's other bid, and above what that one blocks it."""
    opposite = np.zeros(len(links), dtype=np.intp)
    threshold = np.full(len(links), inf)
    first: dict[tuple[str, str], int] = {}
    for place, link in enumerate(links):
        if (other := first.setdefault(link[:2], place)) != place:
            opposite[place], opposite[other] = other, place
            threshold[place] = threshold[other] = _RESIDUE
    return opposite, threshold

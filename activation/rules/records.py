"""What a controller did in a quarter-hour, as it reports it and as settlement reads it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby

import numpy as np

from activation.rules.requested import NORMAL, Carry, Link, Mode, Offer, Regime, Run, Series, run
from activation.rules.steps import WATTS_PER_MW, Mask, Watts, to_watts
from afrr.direction import Direction
from afrr.market_time import STEPS_PER_QUARTER_HOUR


@dataclass(frozen=True)
class ListUsed:
    start: datetime
    firm: bool
    revision: int | None = None


@dataclass(frozen=True)
class Setting:
    """What the controller ran on in a step. A direction is None where it had no list at all."""

    up: ListUsed | None
    down: ListUsed | None
    regime: Regime = NORMAL

    def is_stale(self, start: datetime) -> bool:
        return not all(used and used.firm and used.start == start for used in (self.up, self.down))


@dataclass(frozen=True, eq=False)
class Stretch:
    """Consecutive steps of one quarter-hour, run on one setting."""

    start: datetime
    first_step: int
    setting: Setting
    targets: Series
    run: Run

    @property
    def steps(self) -> slice:
        return slice(self.first_step, self.first_step + len(self.targets))


@dataclass(frozen=True, eq=False)
class Control:
    """One quarter-hour of the whole market. A step that was not reported has no setting."""

    start: datetime
    target: Watts
    settings: Sequence[Setting | None]

    @property
    def reported(self) -> Mask:
        return np.array([setting is not None for setting in self.settings])

    @property
    def fallback(self) -> Mask:
        return np.array(
            [s is not None and s.regime.mode is not Mode.MERIT_ORDER for s in self.settings]
        )

    @property
    def stale(self) -> bool:
        """Whether some step ran on anything but this quarter-hour's firm lists (BR 12.6)."""
        return any(setting.is_stale(self.start) for setting, _ in runs_of(self.settings) if setting)

    def regimes(self) -> Iterator[tuple[Regime, slice]]:
        for setting, steps in runs_of(self.settings):
            if setting is not None:
                yield setting.regime, steps


def runs_of(settings: Iterable[Setting | None]) -> Iterator[tuple[Setting | None, slice]]:
    first = 0
    for setting, same in groupby(settings):
        end = first + len(list(same))
        yield setting, slice(first, end)
        first = end


@dataclass(eq=False)
class Activated:
    """One bid in one quarter-hour: aFRR Requested in each step, in watts, down negative."""

    offer: Offer
    selected: bool
    requested: Watts


def total_requested(bids: Iterable[Activated]) -> Watts:
    """Annex 10.A."""
    return sum((bid.requested for bid in bids), np.zeros(STEPS_PER_QUARTER_HOUR, dtype=np.int64))


def selected_volume(bids: Iterable[Activated], direction: Direction) -> float:
    """V(QH) of Annex 13.B, in MW."""
    return sum(b.offer.volume for b in bids if b.selected and b.offer.direction is direction)


def carry_of(bids: Iterable[Activated]) -> dict[Link, float]:
    return {b.offer.link: abs(int(b.requested[-1])) / WATTS_PER_MW for b in bids if b.requested[-1]}


def overwrite(bids: dict[Link, Activated], steps: slice, found: Run) -> None:
    """Put a run in place of whatever those steps held."""
    for bid in bids.values():
        bid.requested[steps] = 0
    rows = zip(found.offers, found.selected.tolist(), to_watts(found.requested), strict=True)
    for offer, selected, requested in rows:
        if (known := bids.get(offer.link)) is None:
            nothing = np.zeros(STEPS_PER_QUARTER_HOUR, dtype=np.int64)
            known = bids[offer.link] = Activated(offer, selected, nothing)
        known.offer, known.selected = offer, known.selected or selected
        known.requested[steps] = requested


def recalculate(
    control: Control,
    offers: Sequence[Offer],
    carry: Carry,
    zeroed_from: Mapping[str, int] | None = None,
) -> list[Activated]:
    """The quarter-hour as it would have run on those bids (BR 12.7).

    `zeroed_from` gives, per BSP that Elia set to 0, the first step of that.
    """
    zeroed_from = zeroed_from or {}
    bids: dict[Link, Activated] = {}
    for regime, steps in control.regimes():
        cuts = sorted({step for step in zeroed_from.values() if steps.start < step < steps.stop})
        for first, end in zip([steps.start, *cuts], [*cuts, steps.stop], strict=True):
            zeroed = {bsp for bsp, step in zeroed_from.items() if step <= first}
            found = run(offers, control.target[first:end] / WATTS_PER_MW, carry, regime, zeroed)
            overwrite(bids, slice(first, end), found)
            carry = found.carry
    return list(bids.values())

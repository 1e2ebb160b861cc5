"""What a controller and the platform tell each other besides the lists: orders and reports."""

import hmac
from collections.abc import Iterable
from datetime import UTC, datetime
from decimal import Decimal
from math import inf, isinf
from typing import Annotated

import msgspec
import numpy as np
from msgspec import Meta

from activation.formats.lists import Fat, Instant, Volume, is_price
from activation.rules.records import ListUsed, Setting, Stretch
from activation.rules.requested import SERVICE_FAT, Mode, Offer, Regime, Run
from activation.rules.stepping import Order, Orders
from afrr.direction import Direction
from afrr.market_time import STEPS_PER_QUARTER_HOUR, YEARS, is_quarter_hour
from afrr.money import euros
from afrr.refusals import Unreadable, unreadable

SCHEME = "Controller"
Power = list[Annotated[float, Meta(ge=-1e6, le=1e6)]]
Name = Annotated[str, Meta(min_length=1, max_length=200, pattern=r"^[^\x00]*$")]


def credential(secret: str) -> str:
    """Derived, so that whoever sees it pass still cannot sign a list."""
    return hmac.digest(secret.encode(), b"controller", "sha256").hex()


class FallbackOrder(msgspec.Struct):
    mode: Mode
    need_up: float
    need_down: float
    start: Instant
    end: Instant | None


class ZeroOrder(msgspec.Struct):
    bsp: str
    start: Instant
    end: Instant


class Ramp(msgspec.Struct):
    bsp: str
    group: str
    direction: Direction
    requested_mw: float


class Briefing(msgspec.Struct):
    """The market clock, and the orders of the last days."""

    now: Instant
    sandbox: bool
    running: bool
    fallbacks: list[FallbackOrder]
    zero_setpoints: list[ZeroOrder]
    reported_until: Instant | None = None
    ramps: list[Ramp] = []
    """Where the bids stood in the last reported step, if that was asked for."""

    def orders(self) -> Orders:
        return Orders(
            {Order(f.start, f.end): Regime(f.mode, f.need_up, f.need_down) for f in self.fallbacks},
            [(Order(zero.start, zero.end), zero.bsp) for zero in self.zero_setpoints],
        )


class _Bid(msgspec.Struct, kw_only=True):
    id: Name
    bsp: Name
    group: Name
    direction: Direction
    volume: Volume
    price: Decimal
    fat_activation: Fat = SERVICE_FAT
    fat_deactivation: Fat = SERVICE_FAT
    selected: bool
    requested_mw: Power


class _Stretch(msgspec.Struct, kw_only=True):
    start: Instant
    first_step: Annotated[int, Meta(ge=0, lt=STEPS_PER_QUARTER_HOUR)]
    target_mw: Power
    mode: Mode = Mode.MERIT_ORDER
    need_up: Volume | None = None
    need_down: Volume | None = None
    list_up: ListUsed | None
    list_down: ListUsed | None
    bids: list[_Bid]


class _Report(msgspec.Struct):
    stretches: Annotated[list[_Stretch], Meta(max_length=1000)]


def write_stretch(stretch: Stretch) -> bytes:
    found, setting, regime = stretch.run, stretch.setting, stretch.setting.regime
    rows = (np.round(found.requested, 6) + 0.0).tolist()
    bids = [
        _Bid(
            id=offer.id,
            bsp=offer.bsp,
            group=offer.group,
            direction=offer.direction,
            volume=offer.volume,
            price=euros(offer.price_cents),
            fat_activation=offer.fat_activation,
            fat_deactivation=offer.fat_deactivation,
            selected=selected,
            requested_mw=row,
        )
        for offer, selected, row in zip(found.offers, found.selected.tolist(), rows, strict=True)
    ]
    written = _Stretch(
        start=stretch.start,
        first_step=stretch.first_step,
        target_mw=stretch.targets.tolist(),
        mode=regime.mode,
        need_up=None if isinf(regime.need_up) else regime.need_up,
        need_down=None if isinf(regime.need_down) else regime.need_down,
        list_up=setting.up,
        list_down=setting.down,
        bids=bids,
    )
    return msgspec.json.encode(written)


def write_report(stretches: Iterable[bytes]) -> bytes:
    return b'{"stretches":[%s]}' % b",".join(stretches)


def read_report(body: bytes) -> list[Stretch]:
    try:
        report = msgspec.json.decode(body, type=_Report)
    except (msgspec.MsgspecError, UnicodeError, RecursionError) as error:
        raise Unreadable(f"The report cannot be read: {error}") from None
    faults = [(index, _fault(stretch)) for index, stretch in enumerate(report.stretches)]
    if errors := [unreadable(fault, index=index) for index, fault in faults if fault]:
        raise Unreadable("The report cannot be read; nothing was saved", errors)
    return [_as_value(stretch) for stretch in report.stretches]


def _is_start(instant: datetime) -> bool:
    return instant.tzinfo is not None and instant.year in YEARS and is_quarter_hour(instant)


def _fault(stretch: _Stretch) -> str | None:
    lists = [used for used in (stretch.list_up, stretch.list_down) if used]
    if not all(_is_start(each) for each in (stretch.start, *(used.start for used in lists))):
        return "A start is not that of a quarter-hour, with its offset."
    if not all(0 <= (used.revision or 0) < 2**31 for used in lists):
        return "A revision is out of range."
    if not 0 < len(stretch.target_mw) <= STEPS_PER_QUARTER_HOUR - stretch.first_step:
        return "target_mw must have at least one step, and end within the quarter-hour."
    if len({(bid.bsp, bid.group, bid.direction) for bid in stretch.bids}) < len(stretch.bids):
        return "A bid is there twice."
    for bid in stretch.bids:
        if len(bid.requested_mw) != len(stretch.target_mw):
            return f"Bid {bid.id} needs as many steps as target_mw."
        sizes = [bid.direction.sign * mw for mw in (min(bid.requested_mw), max(bid.requested_mw))]
        if min(sizes) < 0 or max(sizes) > bid.volume + 1e-6:
            return f"Bid {bid.id} is asked for more than its volume, or against its direction."
        if not is_price(bid.price):
            return f"Bid {bid.id} has a price that is not a number within range."
    return None


def _as_value(stretch: _Stretch) -> Stretch:
    offers = [
        Offer(
            *(bid.id, bid.bsp, bid.group, bid.direction, bid.volume, round(bid.price * 100)),
            *(bid.fat_activation, bid.fat_deactivation),
        )
        for bid in stretch.bids
    ]
    requested = np.array([bid.requested_mw for bid in stretch.bids], dtype=float)
    selected = np.array([bid.selected for bid in stretch.bids], dtype=bool)
    found = Run(offers, selected, requested.reshape(len(offers), len(stretch.target_mw)))
    needs = (inf if need is None else need for need in (stretch.need_up, stretch.need_down))
    setting = Setting(stretch.list_up, stretch.list_down, Regime(stretch.mode, *needs))
    start = stretch.start.astimezone(UTC)
    return Stretch(start, stretch.first_step, setting, np.array(stretch.target_mw), found)

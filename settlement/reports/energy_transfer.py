"""Transfer of energy by month: per point for the BSP, and only sums for others (ToE 15)."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from afrr.market_time import day_of
from afrr.models import Bsp
from pools.queries.history import pool_histories
from pools.rules.points import Point, Regime
from settlement.formats.records import decode
from settlement.models import BalanceParty
from settlement.queries.days import latest_days
from settlement.reports.parties import bsp_names
from settlement.reports.rows import volume
from settlement.rules.delivery import Delivery, PointDelivery
from settlement.rules.month import Month
from settlement.rules.perimeters import TRANSFERRING, bsp_correction, source_corrections
from settlement.rules.steps import megawatt_hours

UNNAMED = "(not named)"


@dataclass(frozen=True)
class _Delivered:
    bsp_id: int
    bsp_name: str
    start: datetime
    requested: int
    points: list[tuple[Point, PointDelivery]]

    @property
    def transferred(self) -> list[tuple[Point, PointDelivery]]:
        return [pair for pair in self.points if pair[0].regime in TRANSFERRING]


def _deliveries(month: Month, bsp: Bsp | None) -> Iterator[_Delivered]:
    names = bsp_names()
    pools = pool_histories([bsp.pk] if bsp else None, since=month.start)
    days = latest_days(month, bsp.pk if bsp else None).values_list("bsp_id", "deliveries")
    for bsp_id, stored in days.iterator(chunk_size=16):
        for start, delivery in decode(stored, dict[datetime, Delivery]).items():
            pool = pools[bsp_id].at(start).points
            points = [(pool[each.point], each) for each in delivery.points if each.point in pool]
            requested = delivery.requested_up + delivery.requested_down
            yield _Delivered(bsp_id, names[bsp_id], start, requested, points)


def _mwh(watt_steps: int) -> float:
    return volume(megawatt_hours(watt_steps))


class PointVolumeRow(NamedTuple):
    start: datetime
    ean: str
    regime: Regime
    up_mwh: float
    down_mwh: float


def point_rows(month: Month, bsp: Bsp) -> list[PointVolumeRow]:
    return [
        PointVolumeRow(each.start, got.ean, point.regime, _mwh(got.up), _mwh(-got.down))
        for each in _deliveries(month, bsp)
        for point, got in each.points
    ]


class SupplierVolumeRow(NamedTuple):
    supplier: str
    bsp: str
    start: datetime
    up_mwh: float
    down_mwh: float


def supplier_rows(month: Month, bsp: Bsp | None, party: str = "") -> list[SupplierVolumeRow]:
    """Per supplier, BSP and quarter-hour (ToE 15.3, 15.4)."""
    sums: dict[tuple[str, str, datetime], list[int]] = defaultdict(lambda: [0, 0])
    for each in _deliveries(month, bsp):
        for point, got in each.transferred:
            total = sums[point.supplier or UNNAMED, each.bsp_name, each.start]
            total[0] += got.up
            total[1] -= got.down
    return [
        SupplierVolumeRow(*key, _mwh(up), _mwh(down))
        for key, (up, down) in sorted(sums.items())
        if party in ("", key[0])
    ]


class PerimeterRow(NamedTuple):
    """What is added to the BRP's perimeter, over its whole portfolio."""

    brp: str
    start: datetime
    correction_mwh: float


def perimeter_rows(month: Month, party: str = "") -> list[PerimeterRow]:
    parties = _BalanceParties()
    sums: dict[tuple[str, datetime], int] = defaultdict(int)
    for each in _deliveries(month, None):
        transferred = sum(got.up + got.down for _, got in each.transferred)
        own = parties.named(each, "") or each.bsp_name
        sums[own, each.start] += bsp_correction(each.requested, transferred)
        for point, got in each.transferred:
            source = point.brp or UNNAMED
            offtake, injection = source_corrections(got.up + got.down, got.measured)
            sums[source, each.start] += offtake
            sums[parties.named(each, point.ean) or source, each.start] += injection
    return [
        PerimeterRow(brp, start, _mwh(correction))
        for (brp, start), correction in sorted(sums.items())
        if correction and party in ("", brp)
    ]


class _BalanceParties:
    def __init__(self) -> None:
        self._entries: dict[tuple[int, str], list[BalanceParty]] = defaultdict(list)
        for entry in BalanceParty.objects.order_by("-valid_from", "-pk"):
            self._entries[entry.bsp_id, entry.ean].append(entry)

    def named(self, delivered: _Delivered, ean: str) -> str | None:
        entries, day = self._entries[delivered.bsp_id, ean], day_of(delivered.start)
        return next((entry.name for entry in entries if entry.valid_from <= day), None)

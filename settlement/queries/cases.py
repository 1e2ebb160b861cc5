"""Everything that one BSP's day is settled from, in queries by day and not by bid."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal

from activation.models import AvailabilityTest
from activation.models.trials import JUDGED, Status
from activation.queries.control import activations, redispatched
from activation.queries.telemetry import fcr_correction, telemetry
from activation.rules.figures import ToleranceFigures
from activation.rules.records import Activated
from activation.rules.requested import Offer
from activation.rules.steps import watts
from afrr.direction import Direction
from afrr.market_time import (
    QUARTER_HOUR,
    STEPS_PER_QUARTER_HOUR,
    TIME_STEP,
    at,
    quarter_hours_between,
)
from afrr.models import Bsp
from afrr.queries.parameters import Parameters
from bids.queries.groups import group_names
from bids.queries.supporting import supporting_between
from bids.rules.bid import Hold
from bids.rules.limits import Limits
from pools.queries.history import pool_history
from settlement.queries.books import books_between, congested_zones
from settlement.queries.inputs import erroneous_periods
from settlement.queries.market import MarketPeriod
from settlement.rules.delivery import Maxima
from settlement.rules.energy_day import Case
from settlement.rules.exclusions import Exclusion, Ground, exclusions_in, set_to_zero
from settlement.rules.steps import AvailabilityCall, Bid, QuarterHour, Reading, Request

_CONGESTION = int(Hold.CONGESTION)


class DayInputs:
    def __init__(self, bsp: Bsp, day: date, until: datetime, parameters: Parameters) -> None:
        self._bsp, self._start, self._end = bsp, at(day), until
        period = (self._start, self._end)
        self._permitted = parameters.of(ToleranceFigures).on(day).permitted_deviation_percent
        self._fat = timedelta(seconds=int(parameters.of(Limits).on(day).fat_minutes * 60))
        self._market = MarketPeriod(*period)
        self._pools = pool_history(bsp.pk, since=self._start)
        self._congested_zones = congested_zones(*period)
        self._bids, self._activatable = _bids(bsp.pk, *period)
        self._supporting = {
            each.start: frozenset(each.points) for each in supporting_between(*period, bsp.pk)
        }
        self._sent = activations(self._start - QUARTER_HOUR, self._end, bsp.pk)
        self._redispatched = _redispatched(bsp.pk, self._start - QUARTER_HOUR, self._end)
        self._meters = [
            (each.ean, each.point, each.measured, each.baseline, each.taking_part, each.complete)
            for each in telemetry(*period, bsp.pk)
        ]
        self._fcr = fcr_correction(*period, bsp.pk)
        self._tests = _tests(bsp.pk, *period)
        self._exclusions = self._excluded_periods()

    @property
    def starts(self) -> list[datetime]:
        """The quarter-hours in which the BSP took any part."""
        known = self._bids.keys() | self._supporting.keys() | self._sent.keys()
        return [start for start in quarter_hours_between(self._start, self._end) if start in known]

    def case(self, start: datetime) -> Case:
        quarter_hour = self._quarter_hour(start)
        exclusions = exclusions_in(quarter_hour, self._exclusions, self._fat)
        return Case(quarter_hour, self._market.prices(start), exclusions, self._permitted)

    def maxima(self, start: datetime) -> Maxima:
        points = self._pools.at(start).points
        return {ean: (watts(each.max_up), watts(each.max_down)) for ean, each in points.items()}

    def _quarter_hour(self, start: datetime) -> QuarterHour:
        first = (start - self._start) // TIME_STEP
        steps = slice(first, first + STEPS_PER_QUARTER_HOUR)
        before = start - QUARTER_HOUR
        sent = self._requests(start, self._sent.get(start, ()))
        redone = self._market.recalculated.get(start)
        return QuarterHour(
            start,
            bids=self._bids.get(start, ()),
            requests=sent if redone is None else self._requests(start, redone),
            sent=None if redone is None else sent,
            earlier=self._requests(before, self._sent.get(before, ())),
            readings=[
                Reading(ean, point, measured[steps], baseline[steps], part[steps], present[steps])
                for ean, point, measured, baseline, part, present in self._meters
                if present[steps].any()
            ],
            supporting=self._supporting.get(start, frozenset()),
            congested=self._congested(start),
            tests=self._tests.get(start, ()),
            fcr_correction=self._fcr[steps],
            lacks_activation=start in self._activatable and not self._market.is_reported(start),
        )

    def _requests(self, start: datetime, activated: Iterable[Activated]) -> list[Request]:
        own = [each for each in activated if each.offer.bsp == self._bsp.code]
        requests = [Request(_bid_of(each.offer), each.requested, each.selected) for each in own]
        return requests + self._redispatched.get(start, [])

    def _congested(self, start: datetime) -> dict[Direction, frozenset[str]]:
        points = self._pools.at(start).points
        return {
            direction: frozenset(ean for ean, point in points.items() if point.zone in zones)
            for direction in Direction
            if (zones := self._congested_zones.get((start, direction)))
        }

    def _excluded_periods(self) -> list[Exclusion]:
        erroneous = erroneous_periods(self._bsp).filter(start__lt=self._end, end__gt=self._start)
        zeroed = [since for code, since in self._market.zeroed if code == self._bsp.code]
        return [
            *(Exclusion(Ground.ERRONEOUS, each.start, each.end) for each in erroneous),
            *(set_to_zero(since, self._fat) for since in zeroed),
        ]


def _bids(
    bsp_id: int, start: datetime, end: datetime
) -> tuple[dict[datetime, list[Bid]], set[datetime]]:
    """By quarter-hour, and the quarter-hours in which the controller could select one of them."""
    books, names = books_between(start, end, bsp_id), group_names(bsp_id)
    bids: dict[datetime, list[Bid]] = {}
    for begins, book in books.items():
        unfiltered = {
            bid.id for stood in book.values() for bid in stood if not bid.holds & _CONGESTION
        }
        bids[begins] = [
            Bid(
                names[bid.group_id].group,
                bid.direction,
                bid.volume,
                bid.price,
                Decimal(bid.fat_activation) / 10,
                Decimal(bid.fat_deactivation) / 10,
                bid.points,
                filtered=bid.id not in unfiltered,
            )
            for bid in book[0]
        ]
    return bids, {begins for begins, own in bids.items() if any(bid.volume for bid in own)}


def _bid_of(offer: Offer, points: Sequence[str] = ()) -> Bid:
    fats = Decimal(str(offer.fat_activation)), Decimal(str(offer.fat_deactivation))
    return Bid(offer.group, offer.direction, round(offer.volume), offer.price_cents, *fats, points)


def _redispatched(bsp_id: int, start: datetime, end: datetime) -> dict[datetime, list[Request]]:
    requests: dict[datetime, list[Request]] = defaultdict(list)
    for each in redispatched(start, end, bsp_id):
        bid = _bid_of(each.offer, each.points)
        requests[each.start].append(Request(bid, each.requested, redispatch=True))
    return requests


def _tests(bsp_id: int, start: datetime, end: datetime) -> dict[datetime, list[AvailabilityCall]]:
    held = AvailabilityTest.objects.filter(
        bsp_id=bsp_id, status__in=(Status.STARTED, *JUDGED), start__lt=end, end__gt=start
    )
    calls: dict[datetime, list[AvailabilityCall]] = defaultdict(list)
    for test in held:
        volumes = (Decimal(0), Direction(test.direction).sign * test.capacity, Decimal(0))
        for begins, volume in zip(quarter_hours_between(*test.period), volumes, strict=False):
            calls[begins].append(AvailabilityCall(frozenset(test.points), volume))
    return calls

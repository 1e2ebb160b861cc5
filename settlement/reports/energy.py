"""A statement by day, by quarter-hour and by bid."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from afrr.direction import Direction
from afrr.market_time import day_of
from afrr.money import euros
from settlement.queries.statements import Account
from settlement.reports.capacity import shortfall_shares
from settlement.reports.rows import volume
from settlement.rules.energy_day import Settled, Sums
from settlement.rules.rounding import detail
from settlement.rules.statement import Line

Parts = dict[Line, Fraction]


def _energy_parts(sums: Sums, per_mwh: Fraction) -> Parts:
    return dict.fromkeys(Line, Fraction(0)) | {
        Line.REQUESTED: sums.pay,
        Line.REDISPATCHING: sums.redispatch_pay,
        Line.DISCREPANCY: sums.discrepancy * per_mwh,
    }


class DayRow(NamedTuple):
    day: date
    capacity_pay: Decimal
    requested_pay: Decimal
    redispatching_pay: Decimal
    made_available_incentive: Decimal
    missing_mw_incentive: Decimal
    discrepancy_incentive: Decimal
    requested_mwh: float
    discrepancy_mwh: float
    excluded_steps: int
    baseline_steps: int
    baseline_reference_mw: float | None
    baseline_rmse_mw: float | None
    baseline_quality_percent: float | None

    def part(self, line: Line) -> Decimal:
        parts: list[Decimal] = [*self[1:7]]
        return parts[list(Line).index(line)]


def day_rows(account: Account, day: date | None = None) -> list[DayRow]:
    reckoning = account.reckoning
    per_mwh = reckoning.discrepancy.per_mwh
    sums = defaultdict(Sums, {each: summary.sums for each, summary in reckoning.days.items()})
    parts: dict[date, Parts] = defaultdict(lambda: _energy_parts(Sums(), per_mwh))
    parts.update({each: _energy_parts(found, per_mwh) for each, found in sums.items()})
    for award in reckoning.awards:
        parts[award.block.day][Line.CAPACITY] += award.pay
    for short in reckoning.short_blocks:
        parts[short.block.day][Line.MADE_AVAILABLE] += short.amount
    for test in reckoning.tests:
        parts[day_of(test.outcome.start)][Line.MISSING_MW] += test.amount
    return [
        _day_row(each, parts[each], sums[each]) for each in sorted(parts) if day in (None, each)
    ]


def _day_row(day: date, parts: Parts, sums: Sums) -> DayRow:
    baseline = sums.baseline
    return DayRow(
        day,
        detail(parts[Line.CAPACITY]),
        detail(parts[Line.REQUESTED]),
        detail(parts[Line.REDISPATCHING]),
        detail(parts[Line.MADE_AVAILABLE]),
        detail(parts[Line.MISSING_MW]),
        detail(parts[Line.DISCREPANCY]),
        volume(sums.requested),
        volume(sums.discrepancy),
        sums.excluded_steps,
        baseline.steps,
        volume(baseline.reference) if baseline.steps else None,
        volume(baseline.deviation) if baseline.steps else None,
        volume(baseline.quality * 100) if baseline.steps else None,
    )


class QuarterHourRow(NamedTuple):
    start: datetime
    requested_pay: Decimal
    redispatching_pay: Decimal
    made_available_incentive: Decimal
    discrepancy_incentive: Decimal
    selected_up: int
    selected_down: int
    requested_mwh: float
    discrepancy_mwh: float
    excluded_steps: int
    remarks: str


def quarter_hour_rows(account: Account, day: date | None = None) -> list[QuarterHourRow]:
    per_mwh = account.reckoning.discrepancy.per_mwh
    settled = {each.start: each for each in account.quarter_hours(day)}
    short: dict[datetime, Fraction] = defaultdict(Fraction)
    for shortfall, share in shortfall_shares(account):
        if day in (None, shortfall.block.day):
            short[shortfall.start] += share
    return [
        _quarter_hour_row(start, settled.get(start), short[start], per_mwh)
        for start in sorted(settled.keys() | short.keys())
    ]


def _quarter_hour_row(
    start: datetime, settled: Settled | None, short: Fraction, per_mwh: Fraction
) -> QuarterHourRow:
    sums = settled.sums if settled else Sums()
    return QuarterHourRow(
        start,
        detail(sums.pay),
        detail(sums.redispatch_pay),
        detail(short),
        detail(sums.discrepancy * per_mwh),
        settled.selected_up if settled else 0,
        settled.selected_down if settled else 0,
        volume(sums.requested),
        volume(sums.discrepancy),
        sums.excluded_steps,
        "; ".join(remarks(settled)) if settled else "",
    )


def remarks(settled: Settled) -> Iterator[str]:
    if settled.lacks_activation:
        yield "no activation data"
    if settled.lacks_prices:
        yield "no marginal price"
    if settled.lacks_telemetry:
        yield "no telemetry"
    if settled.fallback_steps:
        yield "local marginal price"
    if settled.recalculated:
        yield "recalculated"
    if settled.grounds:
        yield f"{settled.sums.excluded_steps} steps excluded ({', '.join(settled.grounds)})"


class BidPayRow(NamedTuple):
    start: datetime
    group: str
    direction: Direction
    volume: int
    price: Decimal
    selected: bool
    redispatching: bool
    requested_mwh: float
    pay: Decimal


def bid_pay_rows(account: Account, day: date | None = None) -> list[BidPayRow]:
    return [
        BidPayRow(
            settled.start,
            bid.group,
            bid.direction,
            bid.volume,
            euros(bid.price_cents),
            bid.selected,
            bid.redispatch,
            volume(bid.energy),
            detail(bid.pay),
        )
        for settled in account.quarter_hours(day)
        for bid in settled.bids
    ]

"""The parts of a statement that follow from capacity: awards, shortfalls and tests."""

from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from afrr.direction import Direction
from afrr.market_time import day_of
from settlement.queries.statements import Account
from settlement.reports.rows import volume
from settlement.rules.made_available import Shortfall
from settlement.rules.rounding import detail, rounded


class AwardRow(NamedTuple):
    """An award with no pay is another month's, and only weighs in the price of an incentive."""

    day: date
    cctu: int
    direction: Direction
    volume: int
    price: Decimal
    hours: int
    pay: Decimal | None


def award_rows(account: Account, day: date | None = None) -> list[AwardRow]:
    reckoning = account.reckoning
    awards = [(award, rounded(award.pay)) for award in reckoning.awards]
    rows = [
        AwardRow(a.block.day, a.block.cctu, a.block.direction, a.volume, a.price, a.hours, pay)
        for a, pay in (*awards, *((award, None) for award in reckoning.other_awards))
        if day in (None, a.block.day)
    ]
    return sorted(rows, key=lambda row: row[:3])


class ShortCctuRow(NamedTuple):
    """A CCTU with no incentive is an earlier month's, and only counts as non-compliant."""

    day: date
    cctu: int
    direction: Direction
    window_from: date | None = None
    non_compliant_cctus: int | None = None
    mw_not_made_available: float | None = None
    awarded_mw_times_price: Decimal | None = None
    awarded_mw: int | None = None
    cp_wa: Decimal | None = None
    cp_wa_of_own_awards: bool | None = None
    incentive: Decimal | None = None


def short_cctu_rows(account: Account, day: date | None = None) -> list[ShortCctuRow]:
    reckoning = account.reckoning
    rows = [ShortCctuRow(b.day, b.cctu, b.direction) for b in reckoning.earlier_short_blocks]
    rows += [
        ShortCctuRow(
            each.block.day,
            each.block.cctu,
            each.block.direction,
            each.window.first,
            each.non_compliant,
            volume(each.not_made_available),
            each.price.cost,
            each.price.volume,
            detail(each.price.value),
            each.own_price,
            detail(each.amount),
        )
        for each in reckoning.short_blocks
    ]
    return [row for row in rows if day in (None, row.day)]


class ShortfallRow(NamedTuple):
    start: datetime
    cctu: int
    direction: Direction
    obligation: int
    made_available: int
    excused: int
    short: int
    incentive: Decimal


def shortfall_shares(account: Account) -> list[tuple[Shortfall, Fraction]]:
    blocks = account.reckoning.short_blocks
    shares = [(each, block.share(each)) for block in blocks for each in block.shortfalls]
    shares += [(each, Fraction(0)) for each in account.reckoning.excused]
    return sorted(shares, key=lambda pair: (pair[0].start, pair[0].direction))


def shortfall_rows(account: Account, day: date | None = None) -> list[ShortfallRow]:
    return [
        ShortfallRow(
            each.start,
            each.block.cctu,
            each.direction,
            each.obligation,
            each.made_available,
            each.excused,
            each.short,
            detail(share),
        )
        for each, share in shortfall_shares(account)
        if day in (None, each.block.day)
    ]


class JudgedTestRow(NamedTuple):
    start: datetime
    direction: Direction
    capacity_requested: float
    passed: bool
    missing_mw: float
    factor: float
    awarded_mw_times_price: Decimal
    awarded_mw: int
    cp_wa: Decimal
    awarded_cctus: int
    incentive: Decimal


def judged_test_rows(account: Account, day: date | None = None) -> list[JudgedTestRow]:
    return [
        JudgedTestRow(
            test.outcome.start,
            test.outcome.direction,
            volume(test.outcome.requested),
            test.outcome.passed,
            volume(test.outcome.missing_mw),
            float(test.factor),
            test.price.cost,
            test.price.volume,
            detail(test.price.value),
            test.awarded_cctus,
            detail(test.amount),
        )
        for test in account.reckoning.tests
        if day in (None, day_of(test.outcome.start))
    ]

"""Marginal prices as time goes by, and last month's statements.

Last month has one morning of trade, so that the demo is quick to make.
"""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal

from activation.queries.control import controls
from activation.rules.steps import WATTS_PER_MW
from afrr.actors import Role
from afrr.direction import Direction
from afrr.market_time import (
    DAY,
    TIME_STEP,
    at,
    cctu_period,
    floor_quarter_hour,
    quarter_hours_between,
)
from afrr_site.demo.activation import run_controller
from afrr_site.demo.bids import place_bids
from afrr_site.demo.cast import COMPANIES
from afrr_site.demo.meters import BADLY, send_telemetry
from afrr_site.demo.script import FIRST_ACTIVE_DAY, at_opening, live, once, settled_day
from afrr_site.demo.stage import Demo
from settlement.operations.disputes import raise_dispute
from settlement.operations.issuing import issue_statement, obstacles
from settlement.operations.prices import import_prices
from settlement.operations.settling import anything_waits, settle_waiting
from settlement.queries.days import progress
from settlement.queries.prices import prices_between
from settlement.queries.statements import amounts_of, provisional, versions
from settlement.rules.month import Month
from settlement.rules.price_import import PriceDraft
from settlement.rules.statement import Line
from transfers.models import Award
from transfers.operations.awards import record_awards
from transfers.rules.obligations import Awarded

_MORNING = 3
_PRICE_HOLDS = 15
"""Time steps."""


@once(settled_day, 6)
def trade_one_morning(demo: Demo) -> None:
    """The first company forgets one quarter-hour."""
    awards = [
        Awarded(demo.bsp(company.code).pk, demo.day, _MORNING, direction, most // 3, price)
        for company, price in zip(COMPANIES, map(Decimal, range(14, 99)), strict=False)
        for direction in Direction
        if (most := company.afrr_max(direction))
    ]
    manager = demo.staff(Role.CONTRACT_MANAGER)
    record_awards(awards, actor=manager, now=demo.now, source=Award.Source.ENTERED)
    starts = quarter_hours_between(*cctu_period(demo.day, _MORNING))
    for company in COMPANIES:
        place_bids(demo, company, starts[1:] if company is COMPANIES[0] else starts)


@once(settled_day, 12)
def deliver_that_morning(demo: Demo) -> None:
    start, end = cctu_period(demo.day, _MORNING)
    run_controller(demo, start)
    for company in COMPANIES:
        send_telemetry(demo, company, end, reach=end - start)
    _import_prices(demo, start)


@at_opening
@live(seconds=20)
def follow_the_prices(demo: Demo) -> None:
    _import_prices(demo, at(demo.day + FIRST_ACTIVE_DAY * DAY))


@at_opening
def issue_last_month(demo: Demo) -> None:
    """The last company's statement is left for the visitor to issue."""
    month, manager = Month.of(settled_day(demo.day)), demo.staff(Role.CONTRACT_MANAGER)
    while progress(month, demo.now).waiting and anything_waits():
        settle_waiting()
    for bsp in (demo.bsp(company.code) for company in COMPANIES[:-1]):
        if not any(obstacles(provisional(bsp, month, demo.now), demo.now)):
            issue_statement(actor=manager, bsp=bsp, month=month)
    issued = versions(demo.bsp(BADLY), month).last()
    if issued and amounts_of(issued).lines[Line.DISCREPANCY]:
        raise_dispute(
            actor=demo.trader(BADLY),
            month=month,
            line=Line.DISCREPANCY,
            day=settled_day(demo.day),
            reason="Our meter link dropped out that morning. The boilers did follow the setpoint.",
        )


def _import_prices(demo: Demo, since: datetime) -> None:
    until = floor_quarter_hour(demo.now)
    known = prices_between(since, until)
    drafts = [
        draft
        for start, control in controls(since, until).items()
        if start not in known and control.reported.all()
        for draft in _prices(start, control.target[::_PRICE_HOLDS].tolist())
    ]
    if drafts:
        import_prices(actor=demo.staff(Role.CONTRACT_MANAGER), drafts=drafts)


def _prices(start: datetime, targets: list[int]) -> Iterator[PriceDraft]:
    """The more is needed, the dearer. The direction that is not needed has no valid price."""
    length = _PRICE_HOLDS * TIME_STEP
    for number, watts in enumerate(targets):
        price = round(Decimal(watts) / WATTS_PER_MW / 2 + (110 if watts > 0 else 50), 2)
        up, down = (price, None) if watts > 0 else (None, price)
        yield PriceDraft(start + number * length, start + (number + 1) * length, up, down, number)

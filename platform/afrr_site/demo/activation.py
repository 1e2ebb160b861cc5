"""The controller's past, BSPs that follow their setpoints, tests and a redispatching."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from decimal import Decimal

import msgspec

from activation.formats.lists import read_offers
from activation.models import BaselineTest, PrequalificationTest, Status
from activation.operations import baseline, prequalification
from activation.operations.availability import start_availability_test
from activation.operations.judging import judge_test
from activation.operations.redispatching import redispatch
from activation.operations.reports import record_stretches
from activation.queries.control import activations, reported_until
from activation.rules.records import ListUsed, carry_of
from activation.rules.requested import Offer
from activation.rules.stepping import NO_ORDERS, stretches
from activation.rules.steps import step_index
from activation.rules.targets import Synthetic
from afrr.actors import Role
from afrr.direction import Direction
from afrr.market_time import DAY, QUARTER_HOUR, at, floor_quarter_hour
from afrr_site.demo.cast import COMPANIES, Asset, Company
from afrr_site.demo.meters import BADLY, send_telemetry
from afrr_site.demo.script import FIRST_ACTIVE_DAY, at_opening, live, once
from afrr_site.demo.stage import Demo
from bids.queries.book import bids_between
from bids.queries.lists import frozen_lists
from bids.rules.bid import Bid

SEED = 1
_ASSETS = {asset.ean: (company, asset) for company in COMPANIES for asset in company.assets}


@once(-1, 0)
@once(0, 0)
@at_opening
def activate_the_past(demo: Demo) -> None:
    """What the controller would have reported. From the opening on, it runs itself."""
    first = at(demo.opened_on + FIRST_ACTIVE_DAY * DAY)
    run_controller(demo, max(first, reported_until() or first))
    follow_setpoints(demo)


def run_controller(demo: Demo, start: datetime) -> None:
    frozen = {(each.start, each.direction): each for each in frozen_lists(start, demo.now)}

    def lists(start: datetime, direction: Direction) -> tuple[ListUsed | None, Sequence[Offer]]:
        found = frozen.get((start, direction))
        return read_offers(msgspec.json.encode(found) if found else None)

    before = start - QUARTER_HOUR
    carry = carry_of(activations(before, start).get(before, ()))
    steps = range(step_index(start), step_index(demo.now))
    record_stretches(list(stretches(steps, lists, Synthetic(SEED), NO_ORDERS, carry)))


@live(seconds=4)
def follow_setpoints(demo: Demo) -> None:
    if (until := reported_until()) is not None:
        for company in COMPANIES:
            send_telemetry(demo, company, until)


def _company(code: str) -> Company:
    return next(company for company in COMPANIES if company.code == code)


def _request_baseline_test(demo: Demo, code: str) -> BaselineTest:
    points = [asset.ean for asset in _company(code).assets]
    return baseline.request_baseline_test(actor=demo.trader(code), points=points)


@once(-2, 9)
def agree_on_baseline_tests(demo: Demo) -> None:
    manager = demo.staff(Role.CONTRACT_MANAGER)
    for code in (BADLY, "hazel"):
        test = _request_baseline_test(demo, code)
        baseline.schedule_baseline_test(actor=manager, test=test, day=demo.day + DAY)


@at_opening
def fail_a_baseline_test_and_ask_again(demo: Demo) -> None:
    for test in BaselineTest.objects.filter(status=Status.SCHEDULED):
        judge_test(actor=demo.staff(Role.CONTRACT_MANAGER), test=test)
    _request_baseline_test(demo, BADLY)


@once(-9, 9)
def agree_on_a_prequalification(demo: Demo) -> None:
    trader, peaker = demo.trader("birch"), _company("birch").assets[-1]
    volume, window = Decimal(peaker.up), at(demo.opened_on - DAY, 13)
    test = prequalification.request_prequalification(
        actor=trader, points=[peaker.ean], direction="up", volume=volume
    )
    manager = demo.staff(Role.CONTRACT_MANAGER)
    prequalification.schedule_prequalification(actor=manager, test=test, start=window)
    prequalification.submit_test_bids(actor=trader, test=test, volume=volume)


@once(-1, 13, 40)
def start_the_prequalification(demo: Demo) -> None:
    test = PrequalificationTest.objects.get(bsp__code="birch")
    prequalification.start_prequalification(actor=demo.staff(Role.CONTRACT_MANAGER), test=test)


def _contracted(start: datetime) -> Iterator[tuple[Company, Asset, Bid]]:
    for bid in bids_between(start, start + QUARTER_HOUR):
        if bid.contracted and not bid.holds and bid.points[0] in _ASSETS:
            yield *_ASSETS[bid.points[0]], bid


@once(-1, 10, 10)
def test_availability(demo: Demo) -> None:
    """The BSP that follows badly, if it won capacity, and one that follows well."""
    found = _contracted(floor_quarter_hour(demo.now) + 2 * QUARTER_HOUR)
    for company, asset, bid in {each[0].code == BADLY: each for each in found}.values():
        start_availability_test(
            actor=demo.staff(Role.CONTRACT_MANAGER),
            bsp=demo.bsp(company.code),
            direction=bid.direction,
            groups=[asset.group],
            capacity=Decimal(bid.volume),
        )


@once(-1, 17, 35)
def relieve_congestion(demo: Demo) -> None:
    start = demo.now + timedelta(minutes=25)
    if chosen := next((each for each in _contracted(start) if each[1].kind == "su"), None):
        company, asset, bid = chosen
        redispatch(
            actor=demo.staff(Role.DISPATCHER),
            bsp=demo.bsp(company.code),
            group=asset.group,
            direction=bid.direction,
            start=start,
            end=start + 3 * QUARTER_HOUR,
            reason=f"A line near {asset.zone} is out for repair.",
        )

"""What a passed test changes elsewhere, and the warning that a prequalification runs out."""

from collections import defaultdict
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal

from django.urls import reverse

from activation.models import BaselineTest, PrequalificationTest, Status
from activation.queries.trials import figures_at
from activation.rules.prequalification import expiry
from afrr.actors import CONTRACT_MANAGERS, Actor
from afrr.direction import Direction
from afrr.market_time import DAY, day_of
from afrr.models import Bsp
from afrr.notify import ELIA, notify
from afrr.operations.suspensions import lift_suspension
from afrr.queries.standing import suspensions_in_force
from afrr.refusals import Refusal
from pools.models import Prequalification
from pools.operations.adjustments import file_prequalified
from pools.queries.history import pool_histories, pool_history
from pools.rules.history import PoolHistory
from pools.rules.points import Kind, Point


def lift_auction_suspension(actor: Actor, test: BaselineTest, now: datetime) -> None:
    """A BSP whose baselines failed takes part in auctions again after a new test (II.17.1)."""
    earlier = suspensions_in_force(now).filter(start__lte=test.period[1])
    for suspension in earlier.filter(bsp_id=test.bsp_id, auctions_only=True):
        lift_suspension(actor=replace(actor, roles=CONTRACT_MANAGERS), suspension=suspension)


def raise_afrr_max(actor: Actor, test: PrequalificationTest, now: datetime) -> None:
    up, down = (_counted(test, direction, now) for direction in Direction)
    reference, day = f"PQ-{str(test.public_id)[:8]}", day_of(test.period[0])
    try:
        file_prequalified(
            actor=actor,
            bsp_id=test.bsp_id,
            reference=reference,
            passed_on=day,
            eans=test.points,
            up=up,
            down=down,
        )
    except Refusal as refusal:
        # A fault elsewhere in the pool must not cost the BSP its result.
        Prequalification.objects.create(
            bsp_id=test.bsp_id,
            reference=reference,
            passed_on=day,
            eans=test.points,
            up=up,
            down=down,
        )
        causes = " ".join(error.message for error in refusal.errors[:3])
        message = f"Send an Annex 4 update with your test's result, as ours was refused. {causes}"
        notify(test.bsp_id, "prequalification-test", message, now=now, link=reverse("pool"))


def _counted(test: PrequalificationTest, direction: Direction, now: datetime) -> Decimal:
    """For an su point, the best of the latest results of its operating modes (II.8.5)."""
    column = f"result_{direction}"
    own: Decimal = getattr(test, column) or Decimal(0)
    point = pool_history(test.bsp_id, now).listing_at(now).points.get(test.points[0])
    if not own or point is None or point.kind is not Kind.SU:
        return own
    passed = PrequalificationTest.objects.filter(
        bsp_id=test.bsp_id, status=Status.PASSED, points=test.points
    ).exclude(**{column: None})
    figures = figures_at(now)
    by_mode: dict[str, Decimal] = {
        each.operating_mode.casefold(): getattr(each, column)
        for each in passed.order_by("start")
        if expiry(day_of(each.period[0]), figures) > day_of(now)
    }
    return max([own, *by_mode.values()])


def warn_of_expiries(now: datetime) -> None:
    """Each point that delivers capacity is tested every five years (II.8.10)."""
    figures, today = figures_at(now), day_of(now)
    for bsp_id, history in pool_histories().items():
        points = history.listing_at(now).points
        ending: dict[date, list[Point]] = defaultdict(list)
        for ean, tested_on in _last_tests(bsp_id, history, now).items():
            ending[expiry(tested_on, figures)].append(points[ean])
        for day, own in ending.items():
            if today >= day - figures.prequalification_warning_days * DAY:
                _warn(bsp_id, own, day, now)


def _warn(bsp_id: int, points: list[Point], day: date, now: datetime) -> None:
    tense = "ended" if day_of(now) >= day else "ends"
    message = f"The prequalification of {', '.join(p.name for p in points)} {tense} on {day}."
    told: dict[int | None, str] = {bsp_id: f"{message} Request a new test."}
    if tense == "ended":
        told[ELIA] = f"{Bsp.objects.get(pk=bsp_id).name}: {message}"
    data = {"day": day, "delivery_points": [point.ean for point in points]}
    once, link = f"{bsp_id} {day} {tense}", reverse("tests")
    for whom, text in told.items():
        notify(whom, "prequalification-expiry", text, now=now, data=data, link=link, once=once)


def _last_tests(bsp_id: int, history: PoolHistory, now: datetime) -> dict[str, date]:
    """Where no test is on record, the day on which the point first had a contribution."""
    known: dict[str, list[date]] = defaultdict(list)
    for row in Prequalification.objects.filter(bsp_id=bsp_id):
        for ean in row.eans:
            known[ean].append(row.passed_on)
    first: dict[str, date] = {}
    for version in history.versions:
        for ean, point in version.listing.points.items():
            if point.cb_up or point.cb_down:
                first.setdefault(ean, day_of(version.start))
    return {
        ean: max(filter(None, [point.last_prequalification, *known[ean]]), default=first[ean])
        for ean, point in history.listing_at(now).points.items()
        if point.cb_up or point.cb_down
    }

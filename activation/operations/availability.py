"""Starting an availability test (II.14, Annex 12)."""

from collections.abc import Collection
from datetime import datetime
from decimal import Decimal

from django.db import transaction

from activation.events import data_changed
from activation.models import AvailabilityTest, Status
from activation.operations.judging import judge_after_end
from activation.operations.trials import bids_of_groups, record
from activation.queries.control import redispatched
from activation.queries.trials import allowance_of, baselines_at, figures_at, points_in_tests
from activation.rules import availability
from afrr.actors import Actor
from afrr.admission import admit
from afrr.direction import Direction
from afrr.locks import lock_bsps
from afrr.market_time import QUARTER_HOUR, day_of, floor_quarter_hour, label
from afrr.models import Bsp
from afrr.money import plain
from afrr.refusals import refuse_if
from bids.operations.holds import hold_bids
from bids.rules.bid import Hold
from transfers.queries.obligations import obligations


@transaction.atomic
def start_availability_test(
    *,
    actor: Actor,
    bsp: Bsp,
    direction: Direction,
    groups: Collection[str],
    capacity: Decimal,
    start: datetime | None = None,
) -> AvailabilityTest:
    """The BSP is told at once, which fixes its baseline. By default it starts next quarter-hour."""
    moment = admit()
    lock_bsps(bsp.pk)
    now, names = moment.now, sorted(set(groups))
    start = start or floor_quarter_hour(now) + QUARTER_HOUR
    second, end = start + QUARTER_HOUR, start + availability.LENGTH
    allowed = allowance_of(bsp.pk, day_of(start), figures_at(start))
    refuse_if(availability.check_start(start, now, allowed), "The test was not started")
    tested = bids_of_groups(bsp.pk, names, direction, start, end)
    owed = obligations(second, second + QUARTER_HOUR, bsp.pk).get((bsp.pk, second, direction))
    violations = availability.check_bids(tested, start, capacity, owed.total if owed else 0)
    refuse_if(violations, "The test was not started")
    bids = [bid for own in tested.values() for bid in own]
    points = {ean for bid in bids if bid.start == second for ean in bid.points}
    busy = points_in_tests(bsp.pk, start, end)
    busy.update(ean for each in redispatched(start, end, bsp.pk) for ean in each.points)
    refuse_if(availability.check_points_are_free(points, busy), "The test was not started")

    hold_bids(bids, Hold.AVAILABILITY_TEST, actor=actor, moment=moment, why="Availability test")
    test = AvailabilityTest(
        bsp=bsp,
        status=Status.STARTED,
        points=sorted(points),
        groups=names,
        direction=direction,
        capacity=capacity,
        requested_at=now,
        start=start,
        end=end,
    )
    test.baselines = baselines_at(test, now)
    message = (
        f"An availability test of {', '.join(names)} starts at {label(start)}. Supply "
        f"{plain(capacity)} MW {direction} for the whole quarter-hour of {label(second)}. These "
        f"points serve only the test until {label(end)}."
    )
    facts = {"start": start, "end": end, "direction": direction, "capacity": float(capacity)}
    record(actor, test, "started", message, now, groups=names, delivery_points=test.points, **facts)
    judge_after_end(test)
    data_changed(bsp.pk, start, end)
    return test

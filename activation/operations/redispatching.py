"""Activating bids for redispatching (II.19)."""

from datetime import datetime

import msgspec
from django.db import transaction
from django.urls import reverse

from activation.events import data_changed
from activation.models import Redispatching
from activation.operations.trials import bids_of_groups
from activation.queries.trials import points_in_tests
from activation.rules.redispatching import check_bids, check_period, check_points_are_free
from activation.rules.requested import Offer
from afrr import audit
from afrr.actors import Actor
from afrr.admission import admit
from afrr.direction import Direction
from afrr.locks import lock_bsps
from afrr.market_time import label, quarter_hours_between
from afrr.models import Bsp
from afrr.notify import notify
from afrr.refusals import refuse_if
from bids.operations.holds import lock_for_redispatching
from pools.queries.history import pool_history

_REFUSED = "Nothing was activated"


@transaction.atomic
def redispatch(
    *,
    actor: Actor,
    bsp: Bsp,
    group: str,
    direction: Direction,
    start: datetime,
    end: datetime,
    reason: str,
) -> Redispatching:
    moment = admit()
    lock_bsps(bsp.pk)
    refuse_if(check_period(start, end, moment.now), _REFUSED)
    bids = bids_of_groups(bsp.pk, [group], direction, start, end)[group]
    found = dict.fromkeys(quarter_hours_between(start, end)) | {bid.start: bid for bid in bids}
    refuse_if(check_bids(found, pool_history(bsp.pk, start)), _REFUSED)
    refuse_if(check_points_are_free(bids, points_in_tests(bsp.pk, start, end)), _REFUSED)

    lock_for_redispatching(bids, actor=actor, moment=moment, why=reason)
    locked = [
        (Offer(str(bid.id), bsp.code, group, direction, float(bid.volume), bid.price), bid.points)
        for bid in bids
    ]
    terms = {"group": group, "direction": direction, "start": start, "end": end}
    row = Redispatching.objects.create(
        bsp=bsp, ordered_at=moment.now, reason=reason, bids=msgspec.to_builtins(locked), **terms
    )
    data = {"id": row.public_id, **terms, "bids": [str(bid.id) for bid in bids]}
    subject, link = str(row.public_id), reverse("interventions")
    audit.record(actor, "redispatching.ordered", subject, now=moment.now, bsp_id=bsp.pk, after=data)
    message = (
        f"Elia activates your {direction} bids of {group} in full for redispatching, from "
        f"{label(start)} to {label(end)}, with a 5-minute ramp at each end. They are locked."
    )
    notify(bsp.pk, "redispatching", message, now=moment.now, data=data, link=link)
    data_changed(bsp.pk, start, end)
    return row

"""Disqualifying a delivery point (II.3.5, II.3.9)."""

from django.db import transaction
from django.urls import reverse

from afrr import audit
from afrr.actors import Actor
from afrr.admission import Moment, admit
from afrr.locks import Space, lock, lock_bsps
from afrr.market_time import label
from afrr.notify import notify
from afrr.refusals import Conflict, refuse_if
from pools.events import pool_changed
from pools.models import Disqualification
from pools.queries.disqualifications import holders_of, require_holders
from pools.rules.approval import reason_is_given


@transaction.atomic
def disqualify(*, actor: Actor, ean: str, reason: str) -> Disqualification:
    """It holds from this notice, so it reaches firm bids too."""
    moment = admit()
    lock(Space.POOLS)
    holders = require_holders(ean, moment.now)
    lock_bsps(*holders)
    refuse_if([reason_is_given(reason)], "The point was not disqualified")
    if Disqualification.objects.filter(ean=ean, end=None).exists():
        raise Conflict("That point is disqualified already.")
    row = Disqualification.objects.create(
        bsp_id=holders[0], ean=ean, start=moment.now, reason=reason
    )
    message = f"Elia disqualified delivery point {ean} from now on: {reason}"
    _announce(row, holders, "disqualified", message, moment, actor)
    return row


@transaction.atomic
def lift_disqualification(*, actor: Actor, row: Disqualification) -> Disqualification:
    moment = admit()
    lock(Space.POOLS)
    holders = holders_of(row.ean, moment.now) or [row.bsp_id]
    lock_bsps(*holders)
    row.refresh_from_db()
    if row.end is not None:
        raise Conflict("That disqualification is lifted already.")
    row.end = moment.first_open
    row.save()
    message = f"Delivery point {row.ean} can be bid again from {label(row.end)}."
    _announce(row, holders, "requalified", message, moment, actor)
    return row


def _announce(
    row: Disqualification, holders: list[int], verb: str, message: str, moment: Moment, actor: Actor
) -> None:
    now, data = moment.now, {"ean": row.ean, "start": row.start, "end": row.end}
    after = {**data, "reason": row.reason}
    audit.record(actor, f"delivery-point.{verb}", row.ean, now=now, bsp_id=holders[0], after=after)
    for bsp_id in holders:
        notify(bsp_id, f"point-{verb}", message, now=now, data=data, link=reverse("pool"))
        pool_changed(bsp_id, moment, actor)

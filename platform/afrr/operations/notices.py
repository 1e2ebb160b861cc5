"""Putting notices in order, marking them read, and routing them to mail and webhooks."""

import time
from collections.abc import Collection
from uuid import UUID

from django.db import connection, transaction
from django.db.models import Max

from afrr import links
from afrr.actors import BSP_ADMINISTRATORS, READERS, Actor
from afrr.locks import Space, lock
from afrr.market_time import label
from afrr.models import Delivery, Notice, User, Webhook
from afrr.operations.administration import ACCESS_NOTICE
from afrr.operations.mail import queue_mail
from afrr.queries.access import person_of
from afrr.queries.notices import EVERY_KIND, notices_of, unread_of

_BATCH = 500
_PLACE = """
    UPDATE afrr_notice SET position = %s + placed.number
    FROM (SELECT id, row_number() OVER (ORDER BY id) AS number FROM unnest(%s::bigint[]) AS id)
        AS placed
    WHERE afrr_notice.id = placed.id
"""


def place_notices(bsp_id: int | None) -> None:
    """Give the party's committed notices their positions.

    Ids are drawn before a commit, so a low one can appear after a reader has passed it. Positions
    are given afterwards, by one caller at a time, so a cursor over them never skips a notice.
    """
    unplaced = notices_of(bsp_id).filter(position=None)
    if not unplaced.exists():
        return
    with transaction.atomic(), connection.cursor() as cursor:
        lock(Space.NOTICES, [bsp_id or 0])
        # By the real clock, so that after a restore they still lie beyond every cursor given out.
        after = max(_last_position(bsp_id), time.time_ns() // 1000)
        cursor.execute(_PLACE, [after, [*unplaced.values_list("id", flat=True)]])


def _last_position(bsp_id: int | None) -> int:
    placed = notices_of(bsp_id).filter(position__isnull=False)
    return int(placed.aggregate(last=Max("position"))["last"] or 0)


def mark_read(*, actor: Actor, ids: Collection[UUID]) -> None:
    person = person_of(actor)
    person.notices_read.add(*unread_of(person).filter(public_id__in=ids))


def mark_all_read(*, actor: Actor, up_to: int | None = None) -> None:
    """`up_to` is the last position that the person was shown, so that a newer one stays unread."""
    person = person_of(actor)
    place_notices(person.bsp_id)
    last = _last_position(person.bsp_id)
    position = last if up_to is None else min(up_to, last)
    User.objects.filter(pk=person.pk, read_up_to__lt=position).update(read_up_to=position)


def choose_mail(*, actor: Actor, kinds: Collection[str]) -> None:
    chosen = [EVERY_KIND] if EVERY_KIND in kinds else sorted(set(kinds))
    User.objects.filter(pk=person_of(actor).pk).update(mail_kinds=chosen)


def has_unrouted() -> bool:
    return Notice.objects.filter(routed=False).exists()


def route_notices() -> None:
    while parties := set(Notice.objects.filter(routed=False).values_list("bsp", flat=True)):
        for bsp_id in parties:
            place_notices(bsp_id)
            _route(bsp_id)


@transaction.atomic
def _route(bsp_id: int | None) -> None:
    waiting = notices_of(bsp_id).filter(routed=False, position__isnull=False).order_by("position")
    batch = list(waiting.select_for_update(no_key=True)[:_BATCH])
    Notice.objects.filter(pk__in=[notice.pk for notice in batch]).update(routed=True)
    Delivery.objects.bulk_create(
        Delivery(webhook=webhook, notice=notice)
        for webhook in Webhook.objects.filter(bsp=bsp_id, active=True).select_for_update()
        for notice in batch
        if not webhook.kinds or notice.kind in webhook.kinds
    )
    for person in User.objects.filter(bsp=bsp_id).exclude(email=""):
        if wanted := [notice for notice in batch if _is_mailed(notice, person)]:
            _mail(person, wanted)


def _is_mailed(notice: Notice, person: User) -> bool:
    actor = person.as_actor()
    if person.status != "active" or not actor.has(READERS):
        return False
    if notice.kind == ACCESS_NOTICE and actor.has(BSP_ADMINISTRATORS):
        return True
    return not {EVERY_KIND, notice.kind}.isdisjoint(person.mail_kinds)


def _mail(person: User, notices: list[Notice]) -> None:
    """One mail for those that came together."""
    more = f" (and {len(notices) - 1} more)" if len(notices) > 1 else ""
    parts = [
        f"{label(each.created_at)}\n{each.message}\n{links.absolute(each.link or '/notices')}"
        for each in notices
    ]
    footer = f"Choose which notices are mailed to you: {links.absolute('/account')}\n"
    subject = f"[aFRR] {notices[0].message[:120]}{more}"
    queue_mail(person.email, subject, "\n\n".join([*parts, footer]))

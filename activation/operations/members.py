"""Importing the members of a low-voltage group, which give it its size (II.3.20)."""

from decimal import Decimal

from django.db import transaction
from django.urls import reverse

from activation.formats.members import Members
from activation.queries.members import group_of, members_of
from activation.queries.trials import agreed_pool
from activation.rules.members import check_members
from afrr import audit
from afrr.actors import Actor
from afrr.market_time import day_of
from afrr.models import Bsp
from afrr.money import plain
from afrr.notify import notify
from afrr.refusals import refuse_if
from pools.models import GroupMember
from pools.operations.adjustments import resize_group
from pools.operations.versions import hold_pools
from pools.queries.setting import setting_for
from pools.rules.points import ZERO


@transaction.atomic
def replace_members(
    *, actor: Actor, bsp: Bsp, ean: str, members: Members
) -> tuple[Decimal, Decimal]:
    """The whole list, in place of the one before. It gives the group's size up and down."""
    moment = hold_pools(bsp.pk)
    now, points = moment.now, members.points
    group, present = group_of(bsp.pk, ean, now), members_of(bsp.pk, ean)
    others = agreed_pool(bsp.pk, now).points.values()
    before = present.delete()[0]
    setting = setting_for(bsp, points, others, day_of(now), moment.first_open)
    refuse_if(check_members(points, setting, members.rows), "The members were not changed")

    GroupMember.objects.bulk_create(
        (
            GroupMember(bsp=bsp, group_ean=ean, ean=p.ean, max_up=p.max_up, max_down=p.max_down)
            for p in points
        ),
        batch_size=5000,
    )
    up, down = sum((p.max_up for p in points), ZERO), sum((p.max_down for p in points), ZERO)
    resize_group(actor=actor, bsp_id=bsp.pk, ean=ean, max_up=up, max_down=down)
    data = {"ean": ean, "members": len(points), "max_up": float(up), "max_down": float(down)}
    action = "low-voltage-group.members-replaced"
    audit.record(actor, action, ean, now=now, bsp_id=bsp.pk, before={"members": before}, after=data)
    message = (
        f"{group.name} now has {len(points)} members, and a size of {plain(up)} MW up and "
        f"{plain(down)} MW down."
    )
    notify(bsp.pk, "pool-changed", message, now=now, data=data, link=reverse("low-voltage-groups"))
    return up, down

from datetime import datetime

from django.db.models import QuerySet

from activation.queries.trials import agreed_pool
from afrr.refusals import NotFound
from pools.models import GroupMember
from pools.rules.points import Kind, Point


def groups_of(bsp_id: int, now: datetime) -> list[Point]:
    return [p for p in agreed_pool(bsp_id, now).points.values() if p.kind is Kind.LV_GROUP]


def group_of(bsp_id: int, ean: str, now: datetime) -> Point:
    if (group := next((p for p in groups_of(bsp_id, now) if p.ean == ean), None)) is None:
        raise NotFound("That pool has no such low-voltage group.")
    return group


def members_of(bsp_id: int, ean: str) -> QuerySet[GroupMember]:
    return GroupMember.objects.filter(bsp_id=bsp_id, group_ean=ean)

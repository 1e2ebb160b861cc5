from django.db.models import QuerySet

from bids.models import BidGroup
from bids.rules.offer import Group
from bids.rules.ranking import GroupName


def groups_of(bsp_id: int) -> QuerySet[BidGroup]:
    """The groups in which a BSP can bid, by name."""
    return BidGroup.objects.filter(bsp_id=bsp_id, retired=False).order_by("name")


def group_names(bsp_id: int | None = None) -> dict[int, GroupName]:
    """By group id. Read it after the bids, so that it holds every group that they name."""
    groups = BidGroup.objects.all() if bsp_id is None else BidGroup.objects.filter(bsp_id=bsp_id)
    rows = groups.values_list("id", "bsp__code", "name")
    return {group_id: GroupName(bsp, name) for group_id, bsp, name in rows}


def group_values(bsp_id: int) -> dict[str, Group]:
    """By name, retired ones included."""
    groups = BidGroup.objects.filter(bsp_id=bsp_id)
    rows = groups.values_list("id", "name", "providing_group", "points", "retired")
    return {row[1]: Group(row[0], row[1], row[2], tuple(row[3]), row[4]) for row in rows}

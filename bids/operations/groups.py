"""Bid groups and their providing groups (Annexes 9.B and 9.C)."""

from dataclasses import dataclass
from typing import Any

from django.db import transaction

from afrr import audit
from afrr.actors import TRADERS, Actor
from afrr.admission import Moment, admit
from afrr.locks import lock_bsps
from afrr.refusals import Conflict, NotFound, Violation, refuse_if
from bids.models import BidGroup
from bids.operations.holds import reassess_after_mending
from bids.operations.ledger import amend
from bids.queries.book import LAST_ID, bids_in, book_of
from bids.queries.circumstances import circumstances_of, uses_elsewhere
from bids.rules.across import by_quarter_hour, check_across
from bids.rules.bid import Bid, Points, first_id
from bids.rules.drafts import points_of
from bids.rules.groups import check_default_points, check_eans, check_name
from bids.rules.timing import bid_is_not_locked
from pools.queries.history import pool_history


@dataclass(frozen=True)
class Saved:
    group: BidGroup
    created: bool
    warnings: list[Violation]


@transaction.atomic
def put_group(*, actor: Actor, name: str, providing_group: str, points: Points) -> Saved:
    """Its points are only the default for new bids. Its open bids move with its providing group."""
    points = points_of(points)
    names = check_name(name, "name"), check_name(providing_group, "providing_group")
    refuse_if([*names, *check_eans(points)], "The bid group was not saved")
    moment, group = _locked(actor, name)
    created = group is None or group.retired
    before = None if group is None or created else _as_json(group)
    if group is None:
        group = _new_group(actor.own_bsp_id(), name)
    elif group.providing_group != providing_group:
        _move_open_bids(group, providing_group, actor, moment)
    group.providing_group, group.points, group.retired = providing_group, list(points), False
    group.save(force_insert=group._state.adding)
    if before != (after := _as_json(group)):
        audit.record(actor, "bid-group.saved", name, now=moment.now, before=before, after=after)
    pools = pool_history(group.bsp_id, since=moment.first_open)
    return Saved(group, created, check_default_points(points, pools, moment.first_open))


@transaction.atomic
def retire_group(*, actor: Actor, name: str) -> None:
    """Its history stays, and its firm bids can still be lowered."""
    moment, group = _locked(actor, name)
    if group is None or group.retired:
        raise NotFound("There is no such bid group.")
    if bids := _open_bids(group, moment):
        raise Conflict(f"{name} still has {len(bids)} open bids. Withdraw them first.")
    group.retired = True
    group.save()
    audit.record(actor, "bid-group.removed", name, now=moment.now, before=_as_json(group))


def _locked(actor: Actor, name: str) -> tuple[Moment, BidGroup | None]:
    actor.require(TRADERS, to_write=True)
    moment = admit()
    lock_bsps(actor.own_bsp_id())
    groups = BidGroup.objects.filter(bsp_id=actor.own_bsp_id())
    return moment, None if check_name(name, "name") else groups.filter(name=name).first()


def _new_group(bsp_id: int, name: str) -> BidGroup:
    while BidGroup.objects.filter(pk=(group := BidGroup(bsp_id=bsp_id, name=name)).pk).exists():
        continue
    return group


def _open_bids(group: BidGroup, moment: Moment) -> list[Bid]:
    return bids_in(range(first_id(moment.first_open), LAST_ID), group.bsp_id, group_ids=[group.pk])


def _move_open_bids(group: BidGroup, providing_group: str, actor: Actor, moment: Moment) -> None:
    bids = _open_bids(group, moment)
    moved = [bid.revised(providing_group=providing_group) for bid in bids]
    starts = {bid.start for bid in moved}
    circumstances = circumstances_of(group.bsp_id, starts, moment)
    book = by_quarter_hour(book_of(group.bsp_id, starts), moved)
    blamed = check_across(moved, book, uses_elsewhere(circumstances, starts), circumstances)
    faults = [*map(bid_is_not_locked, moved), *(fault for _, fault in blamed)]
    refuse_if(dict.fromkeys(faults), "The open bids of this group cannot move; nothing was saved")
    why = f"Its group moved from providing group {group.providing_group} to {providing_group}."
    amend(moved, actor=actor, moment=moment, kind="group-move", why=why)
    reassess_after_mending(bids, moment)


def _as_json(group: BidGroup) -> dict[str, Any]:
    return {"providing_group": group.providing_group, "delivery_points": list(group.points)}

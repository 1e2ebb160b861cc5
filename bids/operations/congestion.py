"""Elia sets congestion risk indicators and records overloads (II.11.20 to II.11.22, BR 10)."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from django.db import transaction
from django.db.models import Q

from afrr import audit
from afrr.actors import DISPATCHERS, Actor
from afrr.admission import Moment, admit
from afrr.direction import Direction
from afrr.locks import Space, lock, lock_bsps
from afrr.market_time import QUARTER_HOUR, floor_quarter_hour, quarter_hours_between, rfc3339
from afrr.models import Bsp
from afrr.refusals import TooLarge, refuse_if
from bids.models import Cri, CriEntry, Overload
from bids.operations.congestion_notices import (
    tell_of_filtering,
    tell_of_firm_supporting_points,
    warn_of_cri,
)
from bids.operations.holds import refiltered
from bids.operations.ledger import amend
from bids.rules.congestion import OVERLOAD_REACH, check_period, filtered_period
from bids.rules.drafts import MAX_DRAFTS, CriDraft, Level
from pools.operations.zones import enter_zones

Cell = tuple[datetime, str, str]


@transaction.atomic
def set_cri(*, actor: Actor, drafts: Sequence[CriDraft]) -> list[CriEntry]:
    """A later entry overrides an earlier one. An entry covers every quarter-hour it touches."""
    actor.require(DISPATCHERS, to_write=True)
    refuse_if(map(check_period, drafts))
    if sum((draft.end - draft.start) // QUARTER_HOUR for draft in drafts) > MAX_DRAFTS:
        raise TooLarge(f"Enter at most {MAX_DRAFTS:,} quarter-hours of zones at once.")
    moment, bsp_ids = _lock_market()
    zones = enter_zones({draft.zone for draft in drafts})
    drafts = [replace(draft, zone=zones[draft.zone]) for draft in drafts]
    entries = CriEntry.objects.bulk_create(
        (_entry(draft, actor, moment.now) for draft in drafts), batch_size=2000
    )
    raised = _overwrite(
        {
            (start, draft.zone, draft.direction): draft
            for draft in drafts
            for start in quarter_hours_between(draft.start, draft.end)
        }
    )
    subject = ", ".join(sorted(set(zones.values())))
    shown = [_as_json(entry) for entry in entries[:20]]
    audit.record(
        actor, "cri.set", subject, now=moment.now, after={"count": len(entries), "first": shown}
    )
    warn_of_cri(raised, moment)
    tell_of_firm_supporting_points(raised, moment)
    _filter(bsp_ids, actor, moment)
    return entries


@transaction.atomic
def record_overload(*, actor: Actor, zone: str, direction: Direction) -> Overload:
    actor.require(DISPATCHERS, to_write=True)
    moment, bsp_ids = _lock_market()
    overload = Overload.objects.create(
        zone=enter_zones([zone])[zone],
        direction=direction,
        recorded_at=moment.now,
        actor=actor.name,
    )
    audit.record(actor, "overload.recorded", f"{overload.zone} {direction}", now=moment.now)
    _filter(bsp_ids, actor, moment)
    overload.refresh_from_db()
    return overload


def _lock_market() -> tuple[Moment, list[int]]:
    """Every submission is judged wholly before or wholly after a change in congestion."""
    moment = admit()
    lock(Space.POOLS)
    bsp_ids = list(Bsp.objects.values_list("id", flat=True))
    lock_bsps(*bsp_ids)
    return moment, bsp_ids


def _entry(draft: CriDraft, actor: Actor, now: datetime) -> CriEntry:
    covered = quarter_hours_between(draft.start, draft.end)
    return CriEntry(
        zone=draft.zone,
        direction=draft.direction,
        start=covered[0],
        end=covered[-1] + QUARTER_HOUR,
        level=draft.level,
        cap_mw=draft.cap_mw,
        entered_at=now,
        actor=actor.name,
    )


def _as_json(entry: CriEntry) -> dict[str, str]:
    period = {"start": rfc3339(entry.start), "end": rfc3339(entry.end)}
    return {"zone": entry.zone, "direction": entry.direction, "level": entry.level, **period}


def _overwrite(cells: Mapping[Cell, CriDraft]) -> list[Cri]:
    """Gives the cells that are medium or high now, and had another level before."""
    if not cells:
        return []
    found = Cri.objects.filter(start__range=(min(cells)[0], max(cells)[0]))
    old = {key: row for row in found if (key := (row.start, row.zone, row.direction)) in cells}
    Cri.objects.filter(pk__in=[row.pk for row in old.values()]).delete()
    new = {
        key: Cri(start=key[0], zone=key[1], direction=key[2], level=d.level, cap_mw=d.cap_mw)
        for key, d in cells.items()
        if d.level is not Level.LOW
    }
    Cri.objects.bulk_create(new.values(), batch_size=2000)
    return [row for key, row in new.items() if key not in old or old[key].level != row.level]


def _filter(bsp_ids: Sequence[int], actor: Actor, moment: Moment) -> None:
    """Fit each overload that is not over to its CRI, and the bids to the overloads."""
    waiting = Q(end=None, recorded_at__gt=moment.now - OVERLOAD_REACH)
    ends: list[datetime] = []
    for overload in Overload.objects.filter(waiting | Q(end__gt=moment.now)):
        first = floor_quarter_hour(moment.now)
        cells = Cri.objects.filter(
            zone=overload.zone, direction=overload.direction, start__gte=first
        )
        raised = set(cells.values_list("start", flat=True))
        period = filtered_period(overload.recorded_at, overload.start, raised, moment.now)
        start, end = period or (None, None)
        if (start, end) != (overload.start, overload.end):
            ends += filter(None, (end, overload.end))
            overload.start, overload.end = start, end
            overload.save()
    for bsp_id in bsp_ids if ends else ():
        pairs = refiltered(bsp_id, moment, until=max(ends))
        why = "An overload began or ended."
        amend([after for _, after in pairs], actor=actor, moment=moment, kind="congestion", why=why)
        tell_of_filtering(pairs, moment)

"""Awards that Elia enters or imports, for capacity won outside the platform."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime

from django.db import transaction
from django.urls import reverse

from afrr import audit, clock
from afrr.actors import Actor
from afrr.direction import Direction
from afrr.locks import lock_bsps
from afrr.market_time import cctu_period, label
from afrr.models import Bsp
from afrr.notify import notify
from afrr.refusals import Conflict, NotFound, refuse_if
from transfers.models import Award
from transfers.operations.awards import record_awards
from transfers.queries.awards import awarded_of
from transfers.queries.obligations import obligations
from transfers.rules.awards import AwardDraft, check_awards
from transfers.rules.obligations import Awarded
from transfers.rules.transfers import OVER_OBLIGATION


@dataclass(frozen=True)
class Imported:
    new: list[Awarded]
    unchanged: int


@transaction.atomic
def enter_award(*, actor: Actor, draft: AwardDraft) -> Award:
    now = clock.hold()
    return _record(_judged([draft]), actor, now)[0]


@transaction.atomic
def import_awards(*, actor: Actor, drafts: Sequence[AwardDraft], dry_run: bool = False) -> Imported:
    """A row equal to a stored award adds nothing, so that a file sent twice counts once."""
    now, awards = clock.hold(), _judged(drafts)
    lock_bsps(*(award.bsp_id for award in awards))
    stored = Award.objects.filter(day__in={award.day for award in awards})
    new = list((Counter(awards) - Counter(map(awarded_of, stored))).elements())
    if not dry_run:
        _record(new, actor, now)
    return Imported(new, len(awards) - len(new))


@transaction.atomic
def remove_award(*, actor: Actor, award: Award) -> None:
    """Take back an award that was entered by mistake."""
    now = clock.hold()
    lock_bsps(award.bsp_id)
    if not Award.objects.filter(pk=award.pk).exists():
        raise NotFound("There is no such award.")
    if award.source != Award.Source.ENTERED:
        raise Conflict("This award came from an auction, and stands.")
    start, end = cctu_period(award.day, award.cctu)
    for (_, each, direction), held in obligations(start, end, award.bsp_id).items():
        if direction is Direction(award.direction) and held.total < award.volume:
            message = f"{award.bsp.name} has transferred this capacity at {label(each)}."
            refuse_if([OVER_OBLIGATION.broken(message)], "The award was not removed")
    facts = {name: getattr(award, name) for name in ("day", "cctu", "direction", "volume", "price")}
    subject = str(award.public_id)
    audit.record(actor, "award.removed", subject, now=now, bsp_id=award.bsp_id, before=facts)
    award.delete()
    message = (
        f"Elia removed your award of {award.volume} MW {award.direction} "
        f"for CCTU {award.cctu} on {award.day}."
    )
    notify(award.bsp_id, "award-removed", message, now=now, data=facts, link=_page(award.day))


def _judged(drafts: Sequence[AwardDraft]) -> list[Awarded]:
    ids = {code.lower(): pk for code, pk in Bsp.objects.values_list("code", "id")}
    refuse_if(check_awards(drafts, set(ids)), "No award was saved")
    return [
        Awarded(ids[d.bsp.lower()], d.day, d.cctu, d.direction, int(d.volume), d.price)
        for d in drafts
    ]


def _record(awards: Sequence[Awarded], actor: Actor, now: datetime) -> list[Award]:
    rows = record_awards(awards, actor=actor, now=now, source=Award.Source.ENTERED)
    days: dict[int, set[date]] = defaultdict(set)
    for award in awards:
        days[award.bsp_id].add(award.day)
    for bsp_id, won in sorted(days.items()):
        first, last = min(won), max(won)
        when = f"{first}" if first == last else f"{len(won)} days from {first} to {last}"
        message = f"Elia entered capacity awarded to you for {when}. Cover it with contracted bids."
        data = {"days": sorted(won)}
        notify(bsp_id, "award-entered", message, now=now, data=data, link=_page(first))
    return rows


def _page(day: date) -> str:
    return f"{reverse('awards')}?day={day}"

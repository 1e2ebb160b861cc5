from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from datetime import date, datetime

from django.db import transaction

from afrr import audit
from afrr.actors import Actor
from afrr.locks import lock_bsps
from transfers.models import Award
from transfers.rules.obligations import Awarded


@transaction.atomic
def record_awards(
    awards: Sequence[Awarded], *, actor: Actor, now: datetime, source: str = Award.Source.AUCTION
) -> list[Award]:
    """Write awards that are judged already. Telling the winners is the caller's job."""
    lock_bsps(*(award.bsp_id for award in awards))
    rows = Award.objects.bulk_create(
        Award(**asdict(award), source=source, awarded_at=now) for award in awards
    )
    by_day: dict[tuple[int, date], list[Awarded]] = defaultdict(list)
    for award in awards:
        by_day[award.bsp_id, award.day].append(award)
    for (bsp_id, day), won in by_day.items():
        after = [asdict(award) for award in won]
        audit.record(actor, "awards.recorded", str(day), now=now, bsp_id=bsp_id, after=after)
    return rows

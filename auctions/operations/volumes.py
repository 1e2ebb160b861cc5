from datetime import date

from django.db import transaction

from afrr import audit
from afrr.actors import CONTRACT_MANAGERS, Actor
from afrr.refusals import refuse_if
from auctions.models import Demand
from auctions.operations.admission import admit_to
from auctions.queries.calendar import auction_of
from auctions.rules.bids import Volumes
from auctions.rules.calendar import has_not_closed


@transaction.atomic
def set_volumes(*, actor: Actor, day: date, volumes: Volumes) -> None:
    actor.require(CONTRACT_MANAGERS, to_write=True)
    now = admit_to(day)
    first = auction_of(day).first
    refuse_if([has_not_closed(first, now)], "The volumes were not changed")
    Demand.objects.create(day=day, up=volumes.up, down=volumes.down, set_at=now)
    before = None if first.need is None else first.need.as_json()
    audit.record(
        actor, "auction.volumes-set", str(day), now=now, before=before, after=volumes.as_json()
    )

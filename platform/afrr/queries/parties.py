from datetime import datetime

from django.db.models import Exists, OuterRef, Prefetch, QuerySet

from afrr.actors import Actor
from afrr.models import Bsp, Contract, Suspension
from afrr.queries.standing import suspensions_in_force


def bsps_for(actor: Actor, now: datetime) -> QuerySet[Bsp]:
    """All of them for Elia, else the actor's own; each with `suspended`."""
    found = Bsp.objects.all() if actor.is_elia else Bsp.objects.filter(pk=actor.own_bsp_id())
    suspended = suspensions_in_force(now).filter(bsp=OuterRef("pk"), auctions_only=False)
    return found.annotate(suspended=Exists(suspended)).prefetch_related(
        Prefetch("contracts", Contract.objects.order_by("valid_from")),
        Prefetch("suspensions", Suspension.objects.order_by("-id")),
    )

from datetime import date
from decimal import Decimal
from uuid import UUID

from django.db.models import QuerySet

from afrr.actors import Actor
from afrr.direction import Direction
from afrr.queries.scope import one_visible, visible
from transfers.models import Award
from transfers.rules.awards import AwardDraft
from transfers.rules.obligations import Awarded


def awards_for(actor: Actor, code: str | None, day: date | None) -> QuerySet[Award]:
    rows = visible(Award.objects.select_related("bsp"), actor, code)
    rows = rows.order_by("day", "cctu", "-direction", "bsp__code", "id")
    return rows.filter(day=day) if day else rows


def award_for(actor: Actor, public_id: UUID) -> Award:
    return one_visible(Award.objects.select_related("bsp"), actor, public_id=public_id)


def awarded_of(row: Award) -> Awarded:
    return Awarded(row.bsp_id, row.day, row.cctu, Direction(row.direction), row.volume, row.price)


def draft_of(row: Award) -> AwardDraft:
    direction = Direction(row.direction)
    return AwardDraft(row.bsp.code, row.day, row.cctu, direction, Decimal(row.volume), row.price)

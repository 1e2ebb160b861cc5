from uuid import UUID

from django.db.models import QuerySet

from afrr.actors import Actor
from afrr.queries.scope import one_visible, visible
from pools.formats.stored import points_from
from pools.models import PoolUpdate
from pools.rules.drafts import Draft


def pending_updates() -> QuerySet[PoolUpdate]:
    """Elia's queue, the most urgent first."""
    pending = PoolUpdate.objects.filter(status=PoolUpdate.Status.PENDING)
    return pending.select_related("bsp").order_by("decision_due", "id")


def pending_update(bsp_id: int) -> PoolUpdate | None:
    return pending_updates().filter(bsp_id=bsp_id).first()


def updates_for(actor: Actor, code: str | None = None) -> QuerySet[PoolUpdate]:
    return visible(PoolUpdate.objects.select_related("bsp"), actor, code)


def update_for(actor: Actor, public_id: UUID) -> PoolUpdate:
    return one_visible(PoolUpdate.objects.select_related("bsp"), actor, public_id=public_id)


def draft_of(update: PoolUpdate) -> Draft:
    return Draft(
        points_from(update.points),
        update.afrr_max_up,
        update.afrr_max_down,
        update.requested_go_live,
        bsp_name=update.stated_bsp_name,
        contract_reference=update.stated_contract,
    )

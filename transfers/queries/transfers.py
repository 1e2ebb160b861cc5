from datetime import datetime
from uuid import UUID

from django.db.models import Q, QuerySet

from afrr.actors import Actor
from afrr.direction import Direction
from afrr.models import Bsp
from afrr.queries.scope import chosen_bsp
from afrr.queries.standing import standing_of
from afrr.refusals import NotFound, Violation
from pools.queries.history import pool_history
from transfers.models import Transfer
from transfers.queries.obligations import obligations
from transfers.rules.transfers import Position, Terms, check_own_side

Status = Transfer.Status


def transfers_for(actor: Actor, code: str | None = None) -> QuerySet[Transfer]:
    rows = Transfer.objects.select_related("giver", "taker", "proposer")
    bsp = chosen_bsp(actor, code)
    return rows if bsp is None else rows.filter(Q(giver=bsp) | Q(taker=bsp))


def transfer_for(actor: Actor, public_id: UUID) -> Transfer:
    if (transfer := transfers_for(actor).filter(public_id=public_id).first()) is None:
        raise NotFound("There is no such transfer.")
    return transfer


def having_status(status: str, now: datetime) -> Q:
    """A proposal expires by the clock, whether or not its deadline has been handled."""
    if status == Status.PROPOSED:
        return Q(status=status, closes_at__gt=now)
    if status == Status.EXPIRED:
        return Q(status=status) | Q(status=Status.PROPOSED, closes_at__lte=now)
    return Q(status=status)


def awaiting_answer(bsp_id: int, now: datetime) -> QuerySet[Transfer]:
    """The proposals that this BSP can still accept, the most urgent first."""
    mine = Transfer.objects.filter(Q(giver_id=bsp_id) | Q(taker_id=bsp_id))
    waiting = mine.filter(having_status(Status.PROPOSED, now)).exclude(proposer_id=bsp_id)
    return waiting.select_related("giver", "taker", "proposer").order_by("closes_at", "id")


def counterparties(actor: Actor, now: datetime) -> QuerySet[Bsp]:
    """The other BSPs with a contract that has not ended (II.10.1)."""
    others = Bsp.objects.exclude(pk=actor.bsp_id or 0)
    return others.filter(contracts__valid_until__gte=now.date()).distinct()


def terms_of(transfer: Transfer) -> Terms:
    return Terms(
        transfer.giver_id,
        transfer.taker_id,
        Direction(transfer.direction),
        transfer.start,
        transfer.end,
        transfer.volume,
    )


def position_of(bsp_id: int, terms: Terms) -> Position:
    history = pool_history(bsp_id, terms.start)
    held = obligations(terms.start, terms.end, bsp_id)
    return Position(
        standing_of(bsp_id),
        {start: each.total for (_, start, way), each in held.items() if way is terms.direction},
        lambda start: history.listing_at(start).afrr_max(terms.direction),
    )


def own_obstacles(transfer: Transfer, bsp_id: int | None, now: datetime) -> list[Violation]:
    """What in this party's own position stands in the way of an open proposal."""
    if bsp_id is None or transfer.status_at(now) != Status.PROPOSED:
        return []
    terms = terms_of(transfer)
    return list(check_own_side(terms, bsp_id, position_of(bsp_id, terms)))

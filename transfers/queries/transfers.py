from collections.abc import Iterable
from datetime import datetime
from uuid import UUID

from django.db.models import Q, QuerySet

from afrr.actors import Actor
from afrr.direction import Direction
from afrr.market_time import day_of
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
    return others.filter(contracts__valid_until__gte=day_of(now)).distinct()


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
    return _positions(bsp_id, terms.start, terms.end)[terms.direction]


def own_obstacles(
    transfers: Iterable[Transfer], bsp_id: int | None, now: datetime
) -> dict[Transfer, list[Violation]]:
    """For each open proposal, what in this party's own position stands in its way."""
    proposals = [each for each in transfers if each.status_at(now) == Status.PROPOSED]
    if bsp_id is None or not proposals:
        return {}
    start, end = min(each.start for each in proposals), max(each.end for each in proposals)
    positions = _positions(bsp_id, start, end)
    return {
        each: list(check_own_side(terms_of(each), bsp_id, positions[Direction(each.direction)]))
        for each in proposals
    }


def _positions(bsp_id: int, start: datetime, end: datetime) -> dict[Direction, Position]:
    history, standing = pool_history(bsp_id, start), standing_of(bsp_id)
    held = obligations(start, end, bsp_id)

    def position(direction: Direction) -> Position:
        totals = {each: owed.total for (_, each, way), owed in held.items() if way is direction}
        return Position(standing, totals, lambda at: history.listing_at(at).afrr_max(direction))

    return {direction: position(direction) for direction in Direction}

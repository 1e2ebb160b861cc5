"""What auctions awarded. Nothing here exists before the award."""

from dataclasses import dataclass
from datetime import date

from afrr.direction import Direction
from afrr.models import Bsp
from auctions.queries.calendar import auction_of
from auctions.queries.offers import JudgedOffer, offers_in
from auctions.rules.award import Lot
from auctions.rules.calendar import Round, Status
from transfers.models import Award


@dataclass(frozen=True)
class ClearedRound:
    round: Round
    offers: list[JudgedOffer]


def cleared_rounds(day: date) -> list[ClearedRound]:
    """Every bid of a day's awarded auctions, with the BSPs' names: take those out to publish."""
    awarded = [each for each in auction_of(day).rounds if each.ended is Status.AWARDED]
    return [ClearedRound(each, offers_in(each, each.closes_at)) for each in awarded]


def lots_between(first: date, last: date, bsp: Bsp | None) -> dict[date, list[Lot]]:
    """What was won in both auctions of each day, by one BSP or by all."""
    rows = Award.objects.filter(day__range=(first, last), source=Award.Source.AUCTION)
    rows = rows if bsp is None else rows.filter(bsp=bsp)
    lots: dict[date, list[Lot]] = {}
    for row in rows.select_related("bsp").order_by("bsp__code", "cctu", "-direction", "price"):
        lot = Lot(
            row.bsp.code, row.cctu, Direction(row.direction), row.volume, int(row.price * 100)
        )
        lots.setdefault(row.day, []).append(lot)
    return lots


def lots_of(day: date, bsp: Bsp | None) -> list[Lot]:
    return lots_between(day, day, bsp).get(day, [])

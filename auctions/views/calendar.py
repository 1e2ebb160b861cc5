from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse

from afrr import clock
from afrr.actors import READERS
from afrr.market_time import DAY
from afrr.views.base import Page
from auctions.queries.calendar import auctions_between
from auctions.queries.offers import offer_sizes
from auctions.queries.results import lots_between
from auctions.rules.calendar import Auction, Round, Status

_DAYS_BACK, _DAYS_AHEAD = 3, 14


@dataclass(frozen=True)
class Line:
    auction: Auction
    round: Round
    status: Status
    bids: int | None
    pay: int | None
    """For both auctions of the day, on the line of the last."""


class CalendarPage(Page):
    allow = {"GET": READERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        day, now = self.chosen_day(), clock.now()
        first, last = day - _DAYS_BACK * DAY, day + _DAYS_AHEAD * DAY
        own = None if self.actor.is_elia else self.chosen_bsp()
        sizes = offer_sizes(own.pk, first, last) if own else {}
        lots = lots_between(first, last, own)
        pay = {each: sum(lot.pay(each) for lot in won) for each, won in lots.items()}
        lines = [
            Line(
                auction,
                round,
                round.status(now),
                sizes.get((round.day, round.number)),
                pay.get(round.day) if round is auction.latest else None,
            )
            for auction in auctions_between(first, last)
            for round in auction.rounds
            if round.ended is not Status.NOT_HELD
        ]
        soonest = next((line for line in lines if line.status is Status.OPEN), None)
        return self.render("auctions/calendar.html", day=day, lines=lines, soonest=soonest, own=own)

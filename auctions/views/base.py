from datetime import datetime
from typing import Any

from django.http import HttpResponse

from afrr import clock
from afrr.market_time import DAY, read_day
from afrr.refusals import NotFound
from afrr.views.base import Page
from auctions.queries.calendar import auction_of, round_of
from auctions.rules.calendar import Auction, Round


class DayPage(Page):
    """A page about one of a day's auctions."""

    now: datetime
    auction: Auction
    round: Round

    def load(self, day: str) -> None:
        self.now, self.auction = clock.now(), auction_of(read_day(day))
        match self.request.GET.get("round"):
            case None:
                self.round = self.default_round()
            case "1" | "2" as number:
                self.round = round_of(self.auction, int(number))
            case _:
                raise NotFound("A day has a first auction, and at times a second.")

    def default_round(self) -> Round:
        return self.auction.latest

    def show(self, template: str, **context: Any) -> HttpResponse:
        return self.render(
            f"auctions/{template}.html",
            auction=self.auction,
            round=self.round,
            standing=self.round.status(self.now),
            neighbours=(self.auction.day - DAY, self.auction.day + DAY),
            for_elia=self.actor.is_elia,
            tab=template,
            **context,
        )

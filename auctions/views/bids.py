"""A BSP's offer in a grid while the auction is open, and afterwards each bid's fate."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from afrr.actors import READERS, TRADERS
from afrr.direction import Direction
from afrr.market_time import CCTUS
from afrr.models import Bsp
from afrr.queries import scope
from afrr.refusals import Problem
from afrr.uploads import upload_of
from auctions.formats.entries import own_drafts
from auctions.formats.reading import read_bids
from auctions.formats.report import bid_json
from auctions.operations.offers import replace_offer
from auctions.queries.offers import (
    JudgedOffer,
    bids_in,
    limits_of,
    previous_offer,
    round_to_show,
    visible_offers,
)
from auctions.rules.calendar import Round, Status
from auctions.views.base import DayPage

_PER_PAGE = 250


class BidsPage(DayPage):
    allow = {"GET": READERS, "POST": TRADERS}

    def default_round(self) -> Round:
        latest = self.auction.latest
        if self.actor.has(TRADERS) and latest.status(self.now) is Status.OPEN:
            return latest
        return round_to_show(self.actor, self.auction, self.now)

    def get(self, request: HttpRequest, day: str) -> HttpResponse:
        self.load(day)
        return self._page()

    def post(self, request: HttpRequest, day: str) -> HttpResponse:
        """A file. The grid saves through the API."""
        self.load(day)
        bsp, round = scope.one_bsp(self.actor, None), self.round
        try:
            drafts = own_drafts(read_bids(upload_of(request)).entries, bsp.code, round.day)
            _, offer = replace_offer(
                actor=self.actor, day=round.day, drafts=drafts, round_number=round.number
            )
        except Problem as problem:
            return self._page(problem=problem, status=problem.status)
        level = messages.WARNING if offer.rejected else messages.SUCCESS
        saved = f"Your file is saved. Bids: {len(offer.bids)}, rejected: {offer.rejected}."
        messages.add_message(request, level, saved)
        return redirect(f"{reverse('auction-bids', args=[round.day])}?round={round.number}")

    def _page(self, **context: Any) -> HttpResponse:
        if self.actor.is_elia and self.round.is_sealed(self.now):
            return self.show("bids", sealed=True, **context)
        bsp = self.chosen_bsp()
        offers = visible_offers(self.actor, self.round, bsp, self.now)
        if bsp and self.actor.has(TRADERS) and self.round.status(self.now) is Status.OPEN:
            return self.show("grid", **self._grid(bsp, offers[0]), **context)
        bids = [each for offer in offers for each in offer.bids]
        bids.sort(key=lambda each: (not each.awarded, each.valid))
        return self.show(
            "bids",
            page=Paginator(bids, _PER_PAGE).get_page(self.request.GET.get("page")),
            rejected=sum(offer.rejected for offer in offers),
            winners=sum(bool(each.awarded) for each in bids),
            chosen=bsp,
            **context,
        )

    def _grid(self, bsp: Bsp, offer: JudgedOffer) -> dict[str, Any]:
        limits, previous = limits_of(bsp.pk, self.round), previous_offer(bsp.pk, self.round)
        start = {
            "version": offer.version,
            "saved": [
                {**bid_json(each.bid), "valid": each.valid, "rule": each.rule}
                | {"message": each.message}
                for each in offer.bids
            ],
            "previous": [bid_json(row.as_bid()) for row in bids_in(previous)] if previous else [],
        }
        tightest = {
            side.value: min((limits[cctu, side] for cctu in CCTUS), key=lambda limit: limit.room)
            for side in Direction
        }
        return {"start": start, "previous": previous, "limits": tightest}

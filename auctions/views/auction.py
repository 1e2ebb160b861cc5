"""A day's auction: its volumes and times, what was won, and for Elia the steps."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from afrr.actors import CONTRACT_MANAGERS, READERS
from afrr.direction import Direction
from afrr.market_time import CCTUS, cctu_hours, cctu_period
from afrr.refusals import Problem, Unreadable
from afrr.views.forms import add_problem
from auctions.formats.entries import MAX_MW
from auctions.operations.fallback import open_second_auction, retry_award
from auctions.operations.volumes import set_volumes
from auctions.queries.calendar import clearing_of
from auctions.queries.offers import visible_offers
from auctions.queries.results import lots_of
from auctions.rules.award import Lot
from auctions.rules.bids import Volumes
from auctions.rules.calendar import Round, Status, bars_retry, bars_second_auction
from auctions.views.base import DayPage
from auctions.views.curves import market_curves, own_curves


class VolumesForm(forms.Form):
    up = forms.IntegerField(label="Up (MW)", min_value=0, max_value=MAX_MW)
    down = forms.IntegerField(label="Down (MW)", min_value=0, max_value=MAX_MW)


@dataclass(frozen=True)
class Won:
    lot: Lot
    period: tuple[datetime, datetime]
    hours: int
    pay: int


class AuctionPage(DayPage):
    allow = {"GET": READERS, "POST": CONTRACT_MANAGERS}

    def default_round(self) -> Round:
        return self.auction.latest if self.auction.latest.ended else self.auction.first

    def get(self, request: HttpRequest, day: str) -> HttpResponse:
        self.load(day)
        need = self.auction.first.need
        return self._page(VolumesForm(initial=None if need is None else need.as_json()))

    def post(self, request: HttpRequest, day: str) -> HttpResponse:
        self.load(day)
        match request.POST.get("do"):
            case "volumes":
                return self._set_volumes(VolumesForm(request.POST))
            case "second":
                open_second_auction(actor=self.actor, day=self.auction.day)
                return self._done("The second auction is open, and every BSP is told.")
            case "retry":
                retry_award(actor=self.actor, day=self.auction.day)
                return self._done("The award runs again. Load this page again in a moment.")
        raise Unreadable("Use one of the page's buttons.")

    def _set_volumes(self, form: VolumesForm) -> HttpResponse:
        if not form.is_valid():
            return self._page(form, status=400)
        volumes = Volumes(**form.cleaned_data)
        try:
            set_volumes(actor=self.actor, day=self.auction.day, volumes=volumes)
        except Problem as problem:
            add_problem(form, problem)
            return self._page(form, status=problem.status)
        return self._done(f"The auction will buy {volumes}.")

    def _done(self, message: str) -> HttpResponse:
        messages.success(self.request, message)
        return redirect("auction", self.auction.day)

    def _page(self, form: VolumesForm, status: int = 200) -> HttpResponse:
        day, manages = self.auction.day, self.actor.has(CONTRACT_MANAGERS)
        lots = lots_of(day, None if self.actor.is_elia else self.chosen_bsp())
        won = [
            Won(lot, cctu_period(day, lot.cctu), cctu_hours(day, lot.cctu), lot.pay(day))
            for lot in lots
        ]
        settable = manages and (self.auction.first.is_sealed(self.now) or form.is_bound)
        second = self.auction.second
        return self.show(
            "auction",
            status=status,
            form=form if settable else None,
            can_open_second=manages and not bars_second_auction(self.auction, self.now),
            can_retry=manages and not bars_retry(self.auction, self.now),
            second_is_open=second and second.status(self.now) is Status.OPEN,
            won=won,
            pay=sum(each.pay for each in won),
            blocks=[(cctu_period(day, cctu), _totals(lots, cctu)) for cctu in CCTUS],
            **self._explanation(),
        )

    def _explanation(self) -> dict[str, Any]:
        if not self.actor.is_elia:
            (offer,) = visible_offers(self.actor, self.round, self.chosen_bsp(), self.now)
            valid = [each.bid for each in offer.bids if each.valid]
            return {"offer": offer, "charts": own_curves(valid)}
        clearing = clearing_of(self.round)
        if clearing is None or clearing.report is None:
            return {"clearing": clearing}
        offers = visible_offers(self.actor, self.round, None, self.now)
        valid = [each.bid for offer in offers for each in offer.bids if each.valid]
        report = clearing.report
        made = {side: sum(run["volume"] for run in runs) for side, runs in report["step1"].items()}
        return {
            "steps": report,
            "made": made,
            "missing": {side: mws for side, mws in report["missing"].items() if any(mws)},
            "charts": market_curves(valid, report),
        }


def _totals(lots: list[Lot], cctu: int) -> list[int]:
    return [
        sum(lot.volume for lot in lots if (lot.cctu, lot.direction) == (cctu, side))
        for side in Direction
    ]

from datetime import date, datetime, timedelta
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import urlencode

from afrr import clock
from afrr.actors import READERS, TRADERS
from afrr.market_time import QUARTER_HOUR, day_of, day_period, floor_quarter_hour, rfc3339
from afrr.queries.parameters import load_parameters
from afrr.refusals import Conflict, Problem, Refusal, Unreadable
from afrr.views.base import Page
from afrr.views.forms import add_problem
from transfers.models import Transfer
from transfers.operations.transfers import ANSWERS, propose_transfer
from transfers.queries import transfers as queries
from transfers.queries.room import room_by_cctu
from transfers.rules.transfers import TransferFigures
from transfers.views.forms import ProposalForm, block_label

Status = Transfer.Status


def _minutes(day: date) -> int:
    return load_parameters().of(TransferFigures).on(day).transfer_minutes


def _first_open(now: datetime, minutes: int) -> datetime:
    return floor_quarter_hour(now + timedelta(minutes=minutes)) + QUARTER_HOUR


class _ListPage(Page):
    def show(self, problem: Problem | None = None) -> HttpResponse:
        now, own = clock.now(), self.actor.bsp_id
        rows = queries.transfers_for(self.actor, self.request.GET.get("bsp"))
        is_open = queries.having_status(Status.PROPOSED, now)
        proposals = sorted(rows.filter(is_open), key=lambda t: (t.proposer_id == own, t.closes_at))
        page = Paginator(rows.exclude(is_open).order_by("-id"), 25).get_page(
            self.request.GET.get("page")
        )
        first_open = _first_open(now, _minutes(day_of(now)))
        obstacles = queries.own_obstacles(proposals, own, now)
        return self.render(
            "transfers/transfers.html",
            status=problem.status if problem else 200,
            problem=problem,
            own=own,
            may_trade=self.actor.has(TRADERS),
            proposals=[(each, obstacles.get(each, [])) for each in proposals],
            closed=[(each, each.status_at(now), self._onward(each, first_open)) for each in page],
            page=page,
        )

    def _onward(self, transfer: Transfer, first_open: datetime) -> str | None:
        """A proposal, filled in, that gives away what is left of a transfer that was taken."""
        taken = transfer.status == Status.ACCEPTED and transfer.taker_id == self.actor.bsp_id
        start = max(transfer.start, first_open)
        if not (taken and start < transfer.end and self.actor.has(TRADERS)):
            return None
        terms = {
            "day": str(day_of(start)),
            "direction": transfer.direction,
            "volume": str(transfer.volume),
            "from": rfc3339(start),
            "until": rfc3339(min(transfer.end, day_period(day_of(start))[1])),
        }
        return f"{reverse('transfer-new')}?{urlencode(terms)}"


class TransfersPage(_ListPage):
    allow = {"GET": READERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self.show()


class AnswerPage(_ListPage):
    allow = {"GET": TRADERS, "POST": TRADERS}

    def get(self, request: HttpRequest, id: UUID) -> HttpResponse:
        """Where a person lands whose login had expired when they answered."""
        return redirect("transfers")

    def post(self, request: HttpRequest, id: UUID) -> HttpResponse:
        transfer = queries.transfer_for(self.actor, id)
        if (answer := ANSWERS.get(request.POST.get("answer", ""))) is None:
            raise Unreadable("Answer with accept, reject or cancel.")
        try:
            transfer = answer(actor=self.actor, transfer=transfer)
        except (Refusal, Conflict) as problem:
            return self.show(problem)
        advice = " Adjust your contracted bids." if transfer.status == Status.ACCEPTED else ""
        messages.success(request, f"The transfer is {transfer.status}.{advice}")
        return redirect("transfers")


class ProposalPage(Page):
    allow = {"GET": TRADERS, "POST": TRADERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        initial = request.GET.dict()
        initial |= {"start": initial.get("from", ""), "end": initial.get("until", "")}
        return self._show(self._form(None, initial=initial))

    def post(self, request: HttpRequest) -> HttpResponse:
        form = self._form(request.POST)
        if not form.is_valid():
            return self._show(form, status=400)
        try:
            propose_transfer(actor=self.actor, terms=form.terms(self.actor.own_bsp_id()))
        except Refusal as refusal:
            add_problem(form, refusal)
            return self._show(form, status=refusal.status)
        messages.success(request, "Proposed. It counts once the other party accepts.")
        return redirect("transfers")

    def _form(self, data: Any, **options: Any) -> ProposalForm:
        day, now = self.chosen_day(), clock.now()
        others, first_open = (
            queries.counterparties(self.actor, now),
            _first_open(now, _minutes(day)),
        )
        return ProposalForm(data, day=day, first_open=first_open, others=others, **options)

    def _show(self, form: ProposalForm, status: int = 200) -> HttpResponse:
        day = self.chosen_day()
        room = room_by_cctu(self.actor.own_bsp_id(), day)
        return self.render(
            "transfers/propose.html",
            status=status,
            day=day,
            form=form,
            minutes=_minutes(day),
            position=[(block_label(cctu), rooms) for cctu, rooms in room.items()],
        )

"""The queue of Annex 4 updates, and one update with its decision."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from afrr import clock
from afrr.actors import CONTRACT_MANAGERS, READERS, TRADERS
from afrr.admission import observe
from afrr.market_time import day_of
from afrr.refusals import Refusal
from afrr.views.base import Page
from afrr.views.forms import add_problem
from pools.formats.stored import changes_from
from pools.models import PoolUpdate
from pools.operations.decisions import approve_update, reject_update
from pools.operations.updates import add_comment, require_pending, withdraw_update
from pools.queries.review import Review, likely_approval, review_of
from pools.queries.updates import update_for, updates_for
from pools.queries.zones import zone_names
from pools.rules.approval import DETAILS_MISSING, Approval
from pools.rules.points import Point
from pools.views.forms import ApprovalForm, CommentForm, RejectionForm, details_forms
from pools.views.presenting import comparisons, effect_on

PENDING = PoolUpdate.Status.PENDING


class QueuePage(Page):
    allow = {"GET": READERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        rows = updates_for(self.actor, request.GET.get("bsp")).defer("points")
        waiting = rows.filter(status=PENDING).order_by("decision_due", "id")
        closed = Paginator(rows.exclude(status=PENDING).order_by("-id"), 25)
        page = closed.get_page(request.GET.get("page"))
        return self.render(
            "pools/queue.html",
            today=day_of(clock.now()),
            waiting=[(row, changes_from(row.changes)) for row in waiting],
            closed=[(row, changes_from(row.changes)) for row in page],
            page=page,
            may_change=self.actor.has(TRADERS),
        )


class _ReviewPage(Page):
    def show(
        self, update: PoolUpdate, review: Review, *, status: int = 200, **context: Any
    ) -> HttpResponse:
        pending, moment = update.status == PENDING, observe()
        may_decide = pending and self.actor.has(CONTRACT_MANAGERS)
        defaults = {
            "form": ApprovalForm(initial={"go_live": likely_approval(update, moment).go_live}),
            "details": details_forms(_needing_details(review) if may_decide else []),
            "rejection": RejectionForm(),
            "comment": CommentForm(),
        }
        return self.render(
            "pools/update.html",
            status=status,
            update=update,
            review=review,
            obstacles=[v for v in review.violations if v.rule != DETAILS_MISSING.code],
            comparisons=comparisons(review.changes, self.request.GET.get("page")),
            effect=effect_on(review.bids_at_risk),
            today=day_of(moment.now),
            zones=zone_names() if may_decide else [],
            may_decide=may_decide,
            may_withdraw=pending and self.actor.has(TRADERS),
            may_comment=self.actor.has(TRADERS | CONTRACT_MANAGERS),
            **defaults | context,
        )


class UpdatePage(_ReviewPage):
    allow = {"GET": READERS, "POST": TRADERS | CONTRACT_MANAGERS}

    def get(self, request: HttpRequest, id: UUID) -> HttpResponse:
        update = update_for(self.actor, id)
        return self.show(update, review_of(update, observe()))

    def post(self, request: HttpRequest, id: UUID) -> HttpResponse:
        update, form = update_for(self.actor, id), CommentForm(request.POST)
        if request.POST.get("action") == "withdraw":
            withdraw_update(actor=self.actor, update=update)
            messages.success(request, "The update is withdrawn.")
        elif form.is_valid():
            add_comment(actor=self.actor, update=update, text=form.cleaned_data["text"])
        else:
            return self.show(update, review_of(update, observe()), status=400, comment=form)
        return redirect("pool-update", id)


class ApprovalPage(_ReviewPage):
    allow = {"GET": CONTRACT_MANAGERS, "POST": CONTRACT_MANAGERS}

    def get(self, request: HttpRequest, id: UUID) -> HttpResponse:
        """Where a person lands whose login had expired when they sent the form."""
        return redirect("pool-update", id)

    def post(self, request: HttpRequest, id: UUID) -> HttpResponse:
        update = update_for(self.actor, id)
        require_pending(update)
        review = review_of(update, observe())
        if request.POST.get("action") == "reject":
            return self._reject(update, review)
        return self._approve(update, review)

    def _approve(self, update: PoolUpdate, review: Review) -> HttpResponse:
        data = self.request.POST
        form = ApprovalForm(data)
        details = details_forms(_needing_details(review), data)
        forms: dict[str, Any] = {"form": form, "details": details}
        if not all(each.is_valid() for each in (form, *details)):
            return self.show(update, review, status=400, **forms)
        given = {ean: values for each in details for ean, values in each.by_ean().items()}
        approval = Approval(**form.values(), details=given)
        review = review_of(update, observe(), approval)
        if review.violations:
            add_problem(form, Refusal("Not approved", review.violations))
            return self.show(update, replace(review, violations=[]), status=422, **forms)
        if review.bids_at_risk and data.get("seen") != effect_on(review.bids_at_risk).mark:
            return self.show(update, review, unseen=True, **forms)
        approve_update(actor=self.actor, update=update, approval=approval)
        messages.success(self.request, f"Approved. {update.bsp.name} has been told.")
        return redirect("pool-update", update.public_id)

    def _reject(self, update: PoolUpdate, review: Review) -> HttpResponse:
        form = RejectionForm(self.request.POST)
        if not form.is_valid():
            return self.show(update, review, status=400, rejection=form)
        try:
            reject_update(actor=self.actor, update=update, **form.values())
        except Refusal as refusal:
            add_problem(form, refusal)
            return self.show(update, review, status=422, rejection=form)
        messages.success(self.request, f"Rejected. {update.bsp.name} has been told.")
        return redirect("pool-update", update.public_id)


def _needing_details(review: Review) -> list[Point]:
    changes = review.changes
    return [*changes.added, *(each.after for each in changes.changed if "kind" in each.fields)]

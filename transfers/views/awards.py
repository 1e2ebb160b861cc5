from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from afrr.actors import CONTRACT_MANAGERS, READERS
from afrr.models import Bsp
from afrr.refusals import NotFound, Problem, Refusal
from afrr.tables import csv_bytes
from afrr.uploads import Upload, upload_of
from afrr.views.base import Page
from afrr.views.forms import add_problem
from transfers.formats.awards import award_rows, read_awards
from transfers.operations.entries import enter_award, import_awards, remove_award
from transfers.queries.awards import award_for, awards_for
from transfers.rules.awards import AwardDraft
from transfers.views.forms import AwardForm, block_label

_PREVIEWED = 500


class AwardsPage(Page):
    allow = {"GET": READERS, "POST": CONTRACT_MANAGERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self._show()

    def post(self, request: HttpRequest) -> HttpResponse:
        actions = {"check": self._check, "import": self._import, "remove": self._remove}
        try:
            return actions.get(request.POST.get("action", ""), self._enter)()
        except Problem as problem:
            return self._show(status=problem.status, problem=problem)

    def _enter(self) -> HttpResponse:
        form = AwardForm(self.request.POST)
        if not form.is_valid():
            return self._show(status=400, form=form)
        try:
            enter_award(
                actor=self.actor, draft=AwardDraft(day=self.chosen_day(), **form.cleaned_data)
            )
        except Refusal as refusal:
            add_problem(form, refusal)
            return self._show(status=refusal.status, form=form)
        return self._done("The award is entered.")

    def _check(self) -> HttpResponse:
        reading = read_awards(upload_of(self.request))
        preview = import_awards(actor=self.actor, drafts=reading.drafts, dry_run=True)
        names = dict(Bsp.objects.values_list("id", "name"))
        return self._show(
            preview=preview,
            new=[(names[award.bsp_id], award) for award in preview.new[:_PREVIEWED]],
            read_as=reading.description,
            table=csv_bytes(award_rows(reading.drafts)).decode("utf-8-sig"),
        )

    def _import(self) -> HttpResponse:
        drafts = read_awards(Upload(self.request.POST.get("table", "").encode())).drafts
        done = import_awards(actor=self.actor, drafts=drafts)
        messages.success(
            self.request, f"{len(done.new)} imported, {done.unchanged} stored already."
        )
        return redirect(f"{self.request.path}?day={min(draft.day for draft in drafts)}")

    def _remove(self) -> HttpResponse:
        try:
            public_id = UUID(self.request.POST.get("award", ""))
        except ValueError:
            raise NotFound("There is no such award.") from None
        remove_award(actor=self.actor, award=award_for(self.actor, public_id))
        return self._done("The award is removed.")

    def _done(self, message: str) -> HttpResponse:
        messages.success(self.request, message)
        return redirect(self.request.get_full_path())

    def _show(self, *, status: int = 200, **context: Any) -> HttpResponse:
        day, code = self.chosen_day(), self.request.GET.get("bsp")
        context.setdefault("form", AwardForm(initial={"bsp": code}))
        return self.render(
            "transfers/awards.html",
            status=status,
            day=day,
            awards=[(block_label(row.cctu), row) for row in awards_for(self.actor, code, day)],
            may_enter=self.actor.has(CONTRACT_MANAGERS),
            **context,
        )

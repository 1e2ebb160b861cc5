"""Uploading bids: choose a file, see how it was read and what would change, confirm."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from afrr.actors import TRADERS
from afrr.refusals import MAX_LISTED, NotFound, Problem, Unreadable
from afrr.uploads import upload_of
from afrr.views.base import Page
from bids.models import StagedUpload, Submission
from bids.operations import uploads
from bids.operations.documents import Repeated
from bids.queries.groups import groups_of
from bids.rules.judgement import Verdict
from bids.views.upload_summary import change_line, totals_of

_CHANGES_PER_PAGE = 200


class UploadPage(Page):
    allow = {"GET": TRADERS, "POST": TRADERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self._form()

    def post(self, request: HttpRequest) -> HttpResponse:
        try:
            upload = upload_of(request)
            if (group := request.POST.get("group", "")) and group not in self._groups():
                raise Unreadable("Choose one of your bid groups.")
        except Problem as problem:
            return self._form(problem=problem, status=problem.status)
        staged = uploads.stage(actor=self.actor, upload=upload, group=group)
        return redirect("upload-preview", staged.pk)

    def _groups(self) -> list[str]:
        return list(groups_of(self.actor.own_bsp_id()).values_list("name", flat=True))

    def _form(self, **context: Any) -> HttpResponse:
        day, groups = self.chosen_day(), self._groups()
        return self.render("bids/upload/choose.html", day=day, groups=groups, **context)


class PreviewPage(Page):
    allow = {"GET": TRADERS, "POST": TRADERS}

    def get(self, request: HttpRequest, key: UUID) -> HttpResponse:
        staged = self._staged(key)
        return (
            self._receipt(staged, staged.submission) if staged.submission else self._preview(staged)
        )

    def post(self, request: HttpRequest, key: UUID) -> HttpResponse:
        staged = self._staged(key)
        seen, partial = request.POST.get("seen", ""), "partial" in request.POST
        try:
            uploads.confirm(actor=self.actor, staged=staged, seen=seen, partial=partial)
        except Repeated:
            messages.info(request, "This file was saved already, and was not saved again.")
        except Problem as problem:
            return self._preview(staged, refusal=problem.title, status=problem.status)
        return redirect("upload-preview", staged.pk)

    def _staged(self, key: UUID) -> StagedUpload:
        own = StagedUpload.objects.filter(
            user_id=self.actor.user_id or 0, bsp_id=self.actor.own_bsp_id()
        )
        if (staged := own.filter(pk=key).first()) is None:
            raise NotFound("This file is no longer here. Upload it again.")
        return staged

    def _preview(self, staged: StagedUpload, **context: Any) -> HttpResponse:
        try:
            reading = uploads.read_staged(staged)
            verdict = uploads.preview(actor=self.actor, reading=reading)
        except Repeated as repeated:
            return self._receipt(staged, repeated.submission, repeated=True)
        except Problem as problem:
            context |= {"problem": problem}
        else:
            context |= {"description": reading.description, **self._changes(verdict)}
        return self.render("bids/upload/preview.html", staged=staged, **context)

    def _changes(self, verdict: Verdict) -> dict[str, Any]:
        page = Paginator(verdict.changes, _CHANGES_PER_PAGE).get_page(self.request.GET.get("page"))
        return {
            "verdict": verdict,
            "counts": verdict.counts(),
            "errors": verdict.errors[:MAX_LISTED],
            "omitted": max(len(verdict.errors) - MAX_LISTED, 0),
            "totals": totals_of(verdict),
            "page": page,
            "lines": [change_line(change) for change in page.object_list],
            "seen": uploads.fingerprint(verdict),
        }

    def _receipt(self, staged: StagedUpload, saved: Submission, **context: Any) -> HttpResponse:
        return self.render("bids/upload/receipt.html", staged=staged, saved=saved, **context)

"""CRI from a file."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from afrr.actors import DISPATCHERS
from afrr.market_time import day_of
from afrr.refusals import Problem
from afrr.uploads import upload_of
from afrr.views.base import Page
from bids.formats.table_cri import read_cri_table
from bids.operations.congestion import set_cri
from bids.views.base import url_of


class CriImportPage(Page):
    allow = {"GET": DISPATCHERS, "POST": DISPATCHERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self.render("bids/cri_import.html")

    def post(self, request: HttpRequest) -> HttpResponse:
        try:
            entries = set_cri(actor=self.actor, drafts=read_cri_table(upload_of(request)))
        except Problem as problem:
            return self.render("bids/cri_import.html", status=problem.status, problem=problem)
        zones = ", ".join(sorted({entry.zone for entry in entries}))
        messages.success(
            request, f"CRI entries imported: {len(entries)}, for {zones or 'no zone'}."
        )
        first_day = min((day_of(entry.start) for entry in entries), default=None)
        return redirect(url_of("control-room", day=first_day))

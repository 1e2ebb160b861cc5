"""The inbox, and a person's own account."""

from typing import Any
from urllib.parse import urlsplit
from uuid import UUID

from allauth.mfa.utils import is_mfa_enabled
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import Resolver404, resolve

from afrr.actors import BSP_ADMINISTRATORS, PUBLIC, READERS, SIGNED_IN, Actor
from afrr.operations import notices
from afrr.queries import scope
from afrr.queries.access import person_of
from afrr.queries.notices import EVERY_KIND, is_unread_by, kinds_for, notices_of
from afrr.views.editing import EditingPage, KindsField


class SeenForm(forms.Form):
    up_to = forms.IntegerField(min_value=0, required=False)


class MailForm(forms.Form):
    every_kind = forms.BooleanField(label="Every notice", required=False)
    kinds = KindsField(label="Or only these", required=False)


def _may_open(actor: Actor, link: str) -> bool:
    try:
        view: Any = resolve(urlsplit(link).path).func
    except Resolver404:
        return False
    roles = view.view_class.allow.get("GET")
    return roles is PUBLIC or (roles is not None and actor.has(roles))


class InboxPage(EditingPage):
    allow = {"GET": READERS, "POST": READERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        person = person_of(self.actor)
        notices.place_notices(person.bsp_id)
        placed = notices_of(person.bsp_id).filter(position__isnull=False).order_by("-position")
        unread = is_unread_by(person)
        shown = placed.filter(unread) if "unread" in request.GET else placed
        newest = placed.filter(unread).first()
        page = self.part_of(shown.annotate(unread=unread))
        rows = [(notice, _may_open(self.actor, notice.link)) for notice in page]
        return self.draw("inbox", page=page, rows=rows, newest=newest)

    def post(self, request: HttpRequest) -> HttpResponse:
        self.attempt(SeenForm(request.POST), notices.mark_all_read)
        return redirect("notices")


class NoticePage(EditingPage):
    allow = {"POST": READERS}

    def post(self, request: HttpRequest, id: UUID) -> HttpResponse:
        notice = scope.one(notices_of(self.actor.bsp_id), public_id=id)
        notices.mark_read(actor=self.actor, ids=[id])
        if "open" in request.POST and notice.link:
            return redirect(notice.link)
        return redirect(f"/notices?{request.GET.urlencode()}".removesuffix("?"))


class AccountPage(EditingPage):
    allow = {"GET": SIGNED_IN, "POST": SIGNED_IN}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self._show(self._form(None))

    def post(self, request: HttpRequest) -> HttpResponse:
        if not (form := self._form(request.POST)).is_valid():
            self.status = 400
            return self._show(form)
        chosen = form.cleaned_data
        kinds = [EVERY_KIND] if chosen["every_kind"] else chosen["kinds"]
        notices.choose_mail(actor=self.actor, kinds=kinds)
        return self.done("Your choice of mail is saved.")

    def _form(self, data: Any) -> MailForm:
        chosen = set(person_of(self.actor).mail_kinds)
        form = MailForm(data, initial={"every_kind": EVERY_KIND in chosen, "kinds": list(chosen)})
        kinds: Any = form.fields["kinds"]
        kinds.offer({*kinds_for(self.actor.bsp_id), *chosen} - {EVERY_KIND})
        return form

    def _show(self, form: MailForm) -> HttpResponse:
        return self.draw(
            "account",
            form=form if self.actor.has(READERS) else None,
            has_second_factor=is_mfa_enabled(self.request.user),
            administers=self.actor.has(BSP_ADMINISTRATORS),
        )

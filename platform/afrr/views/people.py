"""The people of a BSP or of Elia, and the page behind an invitation's link."""

from typing import Any
from uuid import UUID

from allauth.mfa.utils import is_mfa_enabled
from django import forms
from django.contrib import messages
from django.contrib.auth import logout
from django.contrib.auth.forms import SetPasswordForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from afrr.actors import BSP_READERS, ELIA_STAFF, PUBLIC, Role
from afrr.models import User
from afrr.operations import people
from afrr.operations.sign_in import reset_two_factor
from afrr.queries import scope
from afrr.queries.access import ADMINISTRATORS, OVERSEERS, people_of
from afrr.views.editing import EditingPage

_MAY = {
    Role.VIEWER: "Viewer: reads the BSP's data",
    Role.TRADER: "Trader: also bids, transfers and changes the pool",
    Role.BSP_ADMINISTRATOR: "Administrator: also people, tokens and webhooks",
    Role.AUDITOR: "Auditor: reads all but sealed capacity bids",
    Role.CONTRACT_MANAGER: "Contract manager: BSPs, pools, auctions, settlement",
    Role.DISPATCHER: "Dispatcher: congestion, withholding, redispatching",
    Role.ELIA_ADMINISTRATOR: "Administrator: people and parameters, no market data",
}


class RolesForm(forms.Form):
    """A BSP's roles include one another, so a person there has one. At Elia they add up."""

    def __init__(self, data: Any, bsp_id: int | None, roles: list[str] | None = None) -> None:
        super().__init__(data)
        offered = ELIA_STAFF if bsp_id is None else BSP_READERS
        choices = [(str(role), may) for role, may in _MAY.items() if role in offered]
        if bsp_id is None:
            self.fields["roles"] = forms.MultipleChoiceField(
                label="Roles", choices=choices, widget=forms.CheckboxSelectMultiple, initial=roles
            )
        else:
            widest = [role for role, _ in choices if role in (roles or [Role.TRADER])][-1]
            self.fields["roles"] = forms.ChoiceField(
                label="Role", choices=choices, widget=forms.RadioSelect, initial=widest
            )

    def clean_roles(self) -> list[str]:
        chosen = self.cleaned_data["roles"]
        return [chosen] if isinstance(chosen, str) else list(chosen)


class InvitationForm(RolesForm):
    email = forms.EmailField(label="E-mail address", max_length=150)


class PeoplePage(EditingPage):
    allow = {"GET": OVERSEERS, "POST": ADMINISTRATORS}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self._show()

    def post(self, request: HttpRequest) -> HttpResponse:
        bsp = self.chosen_bsp()
        form = InvitationForm(request.POST, bsp.pk if bsp else None)
        invited = self.attempt(form, people.invite, bsp=bsp, origin=request.build_absolute_uri("/"))
        return self._show(invited=invited) if invited else self._show(form)

    def _show(
        self, form: InvitationForm | None = None, invited: people.Invited | None = None
    ) -> HttpResponse:
        bsp = self.chosen_bsp()
        known = people_of(bsp).order_by("-is_active", "username")
        # A BSP's first person has to invite the others.
        roles = None if known else [str(Role.BSP_ADMINISTRATOR)]
        return self.draw(
            "people",
            bsp=bsp,
            people=known,
            form=form or InvitationForm(None, bsp.pk if bsp else None, roles),
            may_change=self.actor.has(ADMINISTRATORS),
            invited=invited,
        )


class PersonPage(EditingPage):
    allow = {"GET": ADMINISTRATORS, "POST": ADMINISTRATORS}

    def get(self, request: HttpRequest, id: UUID) -> HttpResponse:
        return self._show(self._person(id))

    def post(self, request: HttpRequest, id: UUID) -> HttpResponse:
        person, actor = self._person(id), self.actor
        match request.POST.get("do"):
            case "invite":
                origin = request.build_absolute_uri("/")
                return self._show(
                    person, people.invite_again(actor=actor, user=person, origin=origin)
                )
            case "reset-two-factor":
                reset_two_factor(actor=actor, user=person)
                return self.done("The second factor is removed.")
            case "activate" | "deactivate" as deed:
                people.change_person(actor=actor, user=person, active=deed == "activate")
                return self.done(f"{person.username} is {deed}d.")
        form = RolesForm(request.POST, person.bsp_id)
        if self.attempt(form, people.change_person, user=person):
            return self.done(
                "The change is saved.", "" if person.pk != actor.user_id else "/account"
            )
        return self._show(person, form=form)

    def _person(self, id: UUID) -> User:
        return scope.one_visible(User.objects.select_related("bsp"), self.actor, public_id=id)

    def _show(
        self, person: User, invited: people.Invited | None = None, form: RolesForm | None = None
    ) -> HttpResponse:
        return self.draw(
            "person",
            person=person,
            form=form or RolesForm(None, person.bsp_id, person.roles),
            has_second_factor=is_mfa_enabled(person),
            invited=invited,
        )


class InvitationPage(EditingPage):
    allow = {"GET": PUBLIC, "POST": PUBLIC}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self.draw("invitation", form=self._form(None))

    def post(self, request: HttpRequest) -> HttpResponse:
        if not (form := self._form(request.POST)).is_valid():
            self.status = 400
            return self.draw("invitation", form=form)
        people.accept_invitation(key=self._key, password=form.cleaned_data["new_password1"])
        logout(request)
        messages.success(request, "Your password is set. Sign in with it.")
        return redirect("account_login")

    @property
    def _key(self) -> str:
        return self.request.GET.get("key", "")

    def _form(self, data: Any) -> "SetPasswordForm[User]":
        form = SetPasswordForm(people.invited_by(self._key), data)
        first, again = form.fields.values()
        first.label, first.help_text = "Password", "At least 12 characters, and not a common one."
        again.label, again.help_text = "The same again", ""
        return form

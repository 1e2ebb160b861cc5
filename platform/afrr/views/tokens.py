"""A party's tokens, and a person's own."""

from datetime import timedelta
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from afrr.actors import SIGNED_IN
from afrr.models import Token
from afrr.operations.tokens import issue_personal_token, issue_token, revoke_token
from afrr.queries import scope
from afrr.queries.access import ADMINISTRATORS, OVERSEERS, personal_tokens, tokens_of
from afrr.refusals import Unreadable
from afrr.rules.addresses import network_of
from afrr.views.editing import EditingPage

_LIVES = [(1, "A day"), (30, "30 days"), (90, "90 days"), (365, "A year"), (730, "Two years")]


class TokenForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="Which program uses it.")
    scope = forms.ChoiceField(
        choices=[("read", "Read only"), ("write", "Read and write")],
        widget=forms.RadioSelect,
        initial="read",
    )
    expires_at = forms.TypedChoiceField(label="Valid for", choices=_LIVES, coerce=int, initial=365)
    addresses = forms.CharField(
        label="Only from these addresses",
        required=False,
        max_length=1000,
        help_text="Optional, such as 192.0.2.7, 198.51.100.0/24.",
    )

    def clean_expires_at(self) -> Any:
        return timezone.now() + timedelta(days=self.cleaned_data["expires_at"])

    def clean_addresses(self) -> list[str]:
        try:
            return [*map(network_of, self.cleaned_data["addresses"].replace(",", " ").split())]
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class RevocationForm(forms.Form):
    revoke = forms.UUIDField()


class PersonalTokensPage(EditingPage):
    allow = {"GET": SIGNED_IN, "POST": SIGNED_IN}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self.show(TokenForm())

    def post(self, request: HttpRequest) -> HttpResponse:
        if (revocation := RevocationForm(request.POST)).is_valid():
            token = scope.one(self.tokens(), public_id=revocation.cleaned_data["revoke"])
            revoke_token(actor=self.actor, token=token)
            return self.done(f"The token {token.name} is revoked.")
        form = TokenForm(request.POST)
        issued = self.issue(form)
        return self.show(TokenForm(), issued[1]) if issued else self.show(form)

    def tokens(self) -> QuerySet[Token]:
        return personal_tokens(self.actor)

    def issue(self, form: TokenForm) -> tuple[Token, str] | None:
        return self.attempt(form, issue_personal_token)

    def show(self, form: TokenForm, secret: str = "") -> HttpResponse:
        return self.draw("personal_tokens", form=form, secret=secret, page=self.listed())

    def listed(self) -> Any:
        return self.part_of(self.tokens().order_by("-revoked_at", "-pk"))


class TokensPage(PersonalTokensPage):
    allow = {"GET": OVERSEERS, "POST": ADMINISTRATORS}

    def tokens(self) -> QuerySet[Token]:
        return tokens_of(self.chosen_bsp())

    def issue(self, form: TokenForm) -> tuple[Token, str] | None:
        if (bsp := self.chosen_bsp()) is None:
            raise Unreadable("Choose a BSP. Staff make their own tokens under Your account.")
        return self.attempt(form, issue_token, bsp=bsp)

    def show(self, form: TokenForm, secret: str = "") -> HttpResponse:
        return self.draw(
            "tokens",
            form=form,
            secret=secret,
            page=self.listed(),
            bsp=self.chosen_bsp(),
            may_change=self.actor.has(ADMINISTRATORS),
        )

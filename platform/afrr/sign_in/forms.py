from typing import Any

from allauth.account.forms import LoginForm
from django import forms

from afrr.models import User


class SignInForm(LoginForm):  # type: ignore[misc]
    """A person's username is their e-mail address, in any letter case."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        hints = {"autocomplete": "username", "inputmode": "email", "autofocus": True}
        self.fields["login"] = forms.CharField(
            label="E-mail address", max_length=150, widget=forms.TextInput(hints)
        )
        self.fields["password"].help_text = ""
        self.fields["password"].widget.attrs.pop("placeholder", None)

    def clean_login(self) -> str:
        typed: str = self.cleaned_data["login"]
        known = User.objects.filter(username__iexact=typed).values_list("username", flat=True)
        return known.first() or typed

"""A page with several forms, of which a POST names one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from afrr.actors import Roles
from afrr.refusals import Conflict, Forbidden, Problem
from afrr.views.base import Page
from afrr.views.forms import add_problem


@dataclass(frozen=True)
class Action:
    title: str
    button: str
    roles: Roles
    form: Callable[..., forms.Form]
    perform: Callable[..., Any]
    """An operation. It gets the actor and the form's values."""
    done: str
    hint: str = ""
    confirm: str = ""


class ActingPage(Page):
    template: str

    def actions(self) -> Mapping[str, Action]:
        """What can be done here now, by anyone."""
        raise NotImplementedError

    def context(self) -> dict[str, Any]:
        raise NotImplementedError

    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        return self._show({})

    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        name = request.POST.get("action", "")
        if (action := self.actions().get(name)) is None:
            raise Conflict("That cannot be done any more. Load the page again.")
        if not self.actor.has(action.roles):
            raise Forbidden("Your role cannot do that.")
        form, status = action.form(request.POST, request.FILES, auto_id=f"{name}-%s"), 400
        if form.is_valid():
            try:
                made = action.perform(actor=self.actor, **form.cleaned_data)
            except Problem as problem:
                add_problem(form, problem)
                status = problem.status
            else:
                messages.success(request, action.done)
                own_page = getattr(made, "get_absolute_url", request.get_full_path)
                return redirect(own_page())
        return self._show({name: form}, status)

    def _show(self, bound: Mapping[str, forms.Form], status: int = 200) -> HttpResponse:
        offered = [
            (name, action, bound[name] if name in bound else action.form(auto_id=f"{name}-%s"))
            for name, action in self.actions().items()
            if self.actor.has(action.roles)
        ]
        return self.render(self.template, status=status, offered=offered, **self.context())

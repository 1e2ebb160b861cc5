"""What the pages of administration share."""

from collections.abc import Callable
from typing import Any, TypeVar

from django import forms
from django.contrib import messages
from django.core.paginator import Page as Part
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect

from afrr.refusals import NotFound, Problem
from afrr.templatetags.names import words
from afrr.views.base import Page
from afrr.views.forms import add_problem

T = TypeVar("T")


class EditingPage(Page):
    status = 200
    """Becomes that of the refusal, once a form is refused."""

    def attempt(self, form: forms.Form, operation: Callable[..., T], **more: Any) -> T | None:
        """Give the form's values to an operation. If either refuses, the form says why."""
        if not form.is_valid():
            self.status = 400
            return None
        try:
            return operation(actor=self.actor, **form.cleaned_data, **more)
        except NotFound:
            raise
        except Problem as problem:
            add_problem(form, problem)
            self.status = problem.status
            return None

    def draw(self, template: str, **context: Any) -> HttpResponse:
        return self.render(f"afrr/{template}.html", status=self.status, **context)

    def done(self, message: str, to: str = "", *args: Any) -> HttpResponse:
        messages.success(self.request, message)
        return redirect(to or self.request.get_full_path(), *args)

    def part_of(self, rows: QuerySet[Any], size: int = 50) -> Part[Any]:
        return Paginator(rows, size).get_page(self.request.GET.get("page"))


class KindsField(forms.MultipleChoiceField):
    widget = forms.CheckboxSelectMultiple({"class": "kinds"})

    def offer(self, kinds: set[str]) -> None:
        self.choices = [(kind, words(kind)) for kind in sorted(kinds)]

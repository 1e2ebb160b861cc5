"""The base of every page."""

from collections.abc import Mapping
from datetime import date
from typing import Any, ClassVar

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.views import View

from afrr import clock
from afrr.actors import PUBLIC, Actor, Roles
from afrr.market_time import day_of, read_day
from afrr.models import Bsp, User
from afrr.queries import scope
from afrr.refusals import Problem, Unreadable


class Page(View):
    allow: ClassVar[Mapping[str, Roles]] = {}
    """The roles for each method. A method that is not named here is refused."""

    actor: Actor

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        roles = self.allow.get("GET" if request.method == "HEAD" else str(request.method))
        if roles is None:
            return self.http_method_not_allowed(request)
        try:
            if "%00" in request.get_full_path():
                raise Unreadable("The address holds a NUL character.")
            if roles is not PUBLIC:
                if not isinstance(request.user, User):
                    return redirect_to_login(request.get_full_path())
                self.actor = request.user.as_actor()
                self.actor.require(roles)
            return super().dispatch(request, *args, **kwargs)
        except Problem as problem:
            return self.render("problem.html", problem=problem, status=problem.status)

    def render(self, template: str, *, status: int = 200, **context: Any) -> HttpResponse:
        return render(self.request, template, context, status=status)

    def chosen_bsp(self) -> Bsp | None:
        return scope.chosen_bsp(self.actor, self.request.GET.get("bsp"))

    def chosen_day(self) -> date:
        """`?day=`, or today by the market clock."""
        text = self.request.GET.get("day")
        return read_day(text) if text else day_of(clock.now())

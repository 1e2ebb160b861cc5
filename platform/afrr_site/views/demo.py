"""What only the demo has: signing in by one click, and a clock that every role can move."""

from typing import Any

from django.conf import settings
from django.contrib.auth import login
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect

from afrr import clock
from afrr.actors import PUBLIC, SIGNED_IN, Role
from afrr.models import User
from afrr.refusals import NotFound
from afrr.views.base import Page
from afrr_site.demo.cast import COMPANIES, login_of
from afrr_site.views.clock import ClockPage

_FIRST, _SECOND = COMPANIES[:2]
CHOICES = {
    login_of(Role.TRADER, _FIRST.code): ("Trader", _FIRST.name),
    login_of(Role.BSP_ADMINISTRATOR, _FIRST.code): ("BSP administrator", _FIRST.name),
    login_of(Role.VIEWER, _FIRST.code): ("Viewer", _FIRST.name),
    login_of(Role.TRADER, _SECOND.code): ("Trader", _SECOND.name),
    login_of(Role.DISPATCHER): ("Dispatcher", "Elia"),
    login_of(Role.CONTRACT_MANAGER): ("Contract manager", "Elia"),
    login_of(Role.AUDITOR): ("Auditor", "Elia"),
    login_of(Role.ELIA_ADMINISTRATOR): ("Administrator", "Elia"),
}


def is_demo() -> bool:
    """The setting alone is not enough: it must never open a real market's database."""
    return settings.AFRR_DEMO and clock.read().sandbox


def demo_context(request: HttpRequest) -> dict[str, Any]:
    return {"demo_logins": lambda: CHOICES if is_demo() else {}}


class DemoPage(Page):
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not is_demo():
            problem = NotFound("Only the demo has this page.")
            return self.render("problem.html", problem=problem, status=problem.status)
        return super().dispatch(request, *args, **kwargs)


class DemoSignInPage(DemoPage):
    allow = {"GET": PUBLIC, "POST": PUBLIC}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self.render("site/demo.html")

    def post(self, request: HttpRequest) -> HttpResponse:
        name = request.POST.get("login", "")
        people = User.objects.filter(is_active=True)
        if name not in CHOICES or (user := people.filter(username=name).first()) is None:
            raise NotFound("The demo has no such login.")
        login(request, user, backend=settings.AUTHENTICATION_BACKENDS[0])
        return redirect("home")


class DemoClockPage(DemoPage, ClockPage):
    allow = {"GET": SIGNED_IN, "POST": SIGNED_IN}

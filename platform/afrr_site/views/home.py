"""Home: what needs this person now, with a link to where it is mended."""

from typing import Any, cast

from django.http import HttpRequest, HttpResponse

from afrr.actors import ELIA_READERS, SIGNED_IN, TRADERS
from afrr.admission import observe
from afrr.models import User
from afrr.queries.notices import unread_of
from afrr.views.base import Page
from afrr.views.clock import clock_face
from afrr_site.views.bsp_home import bsp_overview
from afrr_site.views.elia_home import elia_overview

_NOTICES_SHOWN = 5


class HomePage(Page):
    allow = {"GET": SIGNED_IN}

    def get(self, request: HttpRequest) -> HttpResponse:
        actor = self.actor
        if actor.is_elia and not actor.has(ELIA_READERS):
            return self.render("site/home_administrator.html")
        unread = unread_of(cast(User, request.user))
        shared: dict[str, Any] = {
            "clock": clock_face(),
            "unread": unread.count(),
            "notices": unread.order_by("-id")[:_NOTICES_SHOWN],
        }
        if actor.is_elia:
            return self.render("site/home_elia.html", **shared, **elia_overview(observe()))
        overview = bsp_overview(actor.own_bsp_id(), observe())
        return self.render("site/home_bsp.html", may_trade=actor.has(TRADERS), **shared, **overview)

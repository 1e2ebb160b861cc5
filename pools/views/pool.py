from django.http import HttpRequest, HttpResponse

from afrr import clock
from afrr.actors import CONTRACT_MANAGERS, READERS, TRADERS
from afrr.models import Bsp
from afrr.views.base import Page
from pools.queries.history import pool_histories, versions_in_force
from pools.queries.pools import last_start, pool_on
from pools.queries.updates import pending_update

_VERSIONS_SHOWN = 50


class PoolPage(Page):
    allow = {"GET": READERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        day = self.chosen_day()
        if (bsp := self.chosen_bsp()) is None:
            histories = pool_histories(since=last_start(day))
            pools = [(each, histories[each.pk].at(last_start(day))) for each in Bsp.objects.all()]
            return self.render("pools/overview.html", day=day, pools=pools)
        versions = versions_in_force().filter(bsp=bsp).select_related("update").order_by("-start")
        return self.render(
            "pools/pool.html",
            day=day,
            now=clock.now(),
            bsp=bsp,
            pool=pool_on(bsp.pk, day),
            versions=versions.defer("update__points", "update__changes")[:_VERSIONS_SHOWN],
            shown=versions.filter(start__lte=last_start(day)).first(),
            upcoming=versions.filter(start__gt=last_start(day)).last(),
            pending=pending_update(bsp.pk),
            may_change=self.actor.has(TRADERS),
            may_manage=self.actor.has(CONTRACT_MANAGERS),
        )

"""What the pages about one BSP's bids share."""

from collections.abc import Iterable, Mapping
from datetime import UTC, date, datetime
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.http import urlencode

from afrr.actors import TRADERS
from afrr.market_time import YEARS, day_of, is_quarter_hour, rfc3339
from afrr.models import Bsp
from afrr.queries import scope
from afrr.refusals import Unreadable
from afrr.views.base import Page
from pools.queries.history import pool_history
from pools.rules.points import Point


def url_of(route: str, **query: object) -> str:
    given = {name: str(value) for name, value in query.items() if value}
    return f"{reverse(route)}?{urlencode(given)}" if given else reverse(route)


def grid_url(start: datetime, bsp: str | None = None) -> str:
    """The grid with its cursor on a quarter-hour."""
    return url_of("grid", day=day_of(start), start=rfc3339(start), bsp=bsp)


def points_in(bsp_id: int, starts: Iterable[datetime]) -> list[Point]:
    """The points that are in the pool in any of those quarter-hours, by name."""
    instants = sorted(starts)
    history = pool_history(bsp_id, since=instants[0])
    pools = dict.fromkeys(history.at(start) for start in instants)
    found = {ean: point for pool in pools for ean, point in pool.points.items()}
    return sorted(found.values(), key=lambda point: (point.name, point.ean))


def point_choices(points: Iterable[Point]) -> list[tuple[str, str]]:
    return [(point.ean, f"{point.name} · {point.ean}") for point in points]


def names_of(eans: Iterable[str], points: Iterable[Point]) -> list[str]:
    names = {point.ean: point.name for point in points}
    return [names.get(ean, ean) for ean in eans]


class BidsPage(Page):
    @property
    def may_trade(self) -> bool:
        return self.actor.has(TRADERS)

    def one_bsp(self) -> Bsp:
        return scope.one_bsp(self.actor, self.request.GET.get("bsp"))

    def ask_for_bsp(self, title: str) -> HttpResponse:
        return self.render("bids/choose_bsp.html", title=title, bsps=Bsp.objects.all())

    def chosen_start(self) -> datetime | None:
        """`?start=`, a quarter-hour."""
        if not (text := self.request.GET.get("start")):
            return None
        try:
            start = datetime.fromisoformat(text)
        except ValueError:
            start = None
        if not (start and start.tzinfo and start.year in YEARS and is_quarter_hour(start)):
            raise Unreadable(f"{text[:40]!r} is not a quarter-hour like 2027-03-02T09:00:00Z.")
        return start.astimezone(UTC)

    def chosen_day(self) -> date:
        start = self.chosen_start()
        return day_of(start) if start else super().chosen_day()


def tell_receipt(request: HttpRequest, receipt: Mapping[str, Any], title: str = "Received") -> None:
    """Show what a submission did, from the API's answer, on the next page."""
    kinds = ("created", "updated", "withdrawn", "unchanged")
    counts = ", ".join(f"{receipt[kind]} {kind}" for kind in kinds if receipt[kind])
    messages.success(request, f"{title}: {counts or 'no change'}. Receipt {receipt['submission']}.")
    for message in list(dict.fromkeys(each["message"] for each in receipt["warnings"]))[:3]:
        messages.warning(request, message)

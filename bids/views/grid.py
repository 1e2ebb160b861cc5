"""The day grid. Its script reads and sends bids through the API."""

from datetime import date, timedelta
from hashlib import sha256
from typing import Any

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.urls import reverse

from afrr.actors import READERS
from afrr.admission import Moment, observe
from afrr.market_time import DAY, day_period, quarter_hours, rfc3339, time_label
from afrr.models import Bsp
from afrr.money import plain
from bids.models import BidGroup, CriEntry, Submission
from bids.rules.bid import Reason
from bids.rules.limits import Limits
from bids.views.base import BidsPage, points_in
from bids.views.cover import day_cover
from transfers.queries.obligations import obligations

REASONS = [(reason.value, reason.replace("-", " ").capitalize()) for reason in Reason]


def stamp_of(bsp_id: int, day: date) -> str:
    """Text that differs whenever the BSP's bids, that day's obligations or any CRI do."""
    changes = Submission.objects.filter(bsp_id=bsp_id, refused=False).order_by("-id")
    latest = changes.values_list("public_id", flat=True).first()
    owed = sorted(obligations(*day_period(day), bsp_id).items())
    cri = CriEntry.objects.order_by("-id").values_list("public_id", flat=True).first()
    return sha256(repr((latest, owed, cri)).encode()).hexdigest()[:16]


def _rows(day: date, moment: Moment) -> list[dict[str, str]]:
    lead = timedelta(minutes=moment.parameters.of(Limits).on(day).reduction_minutes)
    return [
        {
            "start": rfc3339(start),
            "label": time_label(start),
            "closes": rfc3339(moment.gates.closure(start)),
            "lowers_until": rfc3339(start - lead),
        }
        for start in quarter_hours(day)
    ]


class GridPage(BidsPage):
    allow = {"GET": READERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        day, moment = self.chosen_day(), observe()
        if (bsp := self.chosen_bsp()) is None:
            return self.ask_for_bsp("Day grid")
        # Read before the bids, so that a change in between is fetched again.
        stamp = stamp_of(bsp.pk, day)
        cover = day_cover(bsp.pk, day, moment.first_open)
        in_use = Q(retired=False) | Q(pk__in={bid.group_id for bid in cover.bids})
        groups = list(BidGroup.objects.filter(in_use, bsp=bsp).order_by("name"))
        points = points_in(bsp.pk, quarter_hours(day))
        zones = {point.ean: point.zone for point in points}
        return self.render(
            "bids/grid.html",
            bsp=bsp,
            day=day,
            day_before=day - DAY,
            groups=groups,
            cover=cover,
            points=points,
            reasons=REASONS,
            editable=self.may_trade,
            setup=self._setup(bsp, day, groups, moment) | {"stamp": stamp, "zones": zones},
        )

    def _setup(self, bsp: Bsp, day: date, groups: list[BidGroup], moment: Moment) -> dict[str, Any]:
        start = self.chosen_start()
        return {
            "api": reverse("api:clock").removesuffix("/clock"),
            "urls": {"cover": reverse("grid-cover"), "stamp": reverse("grid-stamp")},
            "csrf": get_token(self.request),
            "bsp": bsp.code,
            "owner": f"{bsp.code}:{self.actor.name}",
            "editable": self.may_trade,
            "day": day,
            "start": start and rfc3339(start),
            "rows": _rows(day, moment),
            "groups": [{"name": group.name, "points": sorted(group.points)} for group in groups],
            "default_fat": plain(moment.parameters.of(Limits).on(day).fat_minutes),
        }


class GridCoverPage(BidsPage):
    allow = {"GET": READERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        cover = day_cover(self.one_bsp().pk, self.chosen_day(), observe().first_open)
        return self.render("bids/grid/cover.html", cover=cover)


class GridStampPage(BidsPage):
    allow = {"GET": READERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        stamp = stamp_of(self.one_bsp().pk, self.chosen_day())
        return HttpResponse(stamp, "text/plain", headers={"Cache-Control": "no-store"})

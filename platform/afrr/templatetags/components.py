"""The parts that pages are made of. They are built in, so no template loads them."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django import template
from django.http import HttpRequest
from django.template import RequestContext
from django.utils.html import format_html
from django.utils.http import urlencode

from afrr import clock, navigation
from afrr.actors import ELIA_ADMINISTRATORS
from afrr.charts import Chart
from afrr.charts.drawing import draw
from afrr.market_time import DAY, day_of
from afrr.models import Bsp, User
from afrr.refusals import MAX_LISTED, Problem, Violation
from afrr.views.clock import clock_face

register = template.Library()

Values = dict[str, Any]


@register.inclusion_tag("components/menu.html", takes_context=True)
def menu(context: RequestContext) -> Values:
    user: Any = context.request.user
    return {"user": user, "groups": navigation.menu(user.as_actor(), context.request.path)}


@register.inclusion_tag("components/clock_bar.html", takes_context=True)
def clock_bar(context: RequestContext) -> Values:
    user, face = getattr(context.request, "user", None), clock_face()
    return {
        "user": user,
        "clock": face,
        "reading": face.as_json(),
        "may_move": isinstance(user, User) and user.as_actor().has(ELIA_ADMINISTRATORS),
        "demo_logins": context.get("demo_logins"),
        "here": context.request.get_full_path(),
    }


@register.inclusion_tag("components/problem.html")
def problem(problem: Problem | None) -> Values:
    return {"problem": problem}


@register.inclusion_tag("components/violations.html")
def violations(found: Sequence[Violation]) -> Values:
    return {"violations": found[:MAX_LISTED], "omitted": max(len(found) - MAX_LISTED, 0)}


@register.inclusion_tag("components/figure.html")
def figure(label: str, value: object, note: str = "", tone: str = "", href: str = "") -> Values:
    return {"label": label, "value": value, "note": note, "tone": tone, "href": href}


@register.simple_tag
def badge(text: str, tone: str = "") -> str:
    return format_html('<span class="badge {}">{}</span>', tone, text)


@register.simple_block_tag
def nothing(content: str, title: str) -> str:
    return format_html('<div class="empty"><strong>{}</strong>{}</div>', title, content)


@register.inclusion_tag("components/chart.html")
def chart(chart: Chart) -> Values:
    return {"drawing": draw(chart)}


def _kept(request: HttpRequest, *dropped: str) -> list[tuple[str, Any]]:
    return [pair for pair in request.GET.items() if pair[0] not in {"page", *dropped}]


@register.inclusion_tag("components/day_picker.html", takes_context=True)
def day_picker(context: RequestContext, day: date) -> Values:
    kept, today = _kept(context.request, "day", "start"), day_of(clock.now())

    def url(target: date) -> str:
        return f"?{urlencode([*kept, ('day', target.isoformat())])}"

    near = {"Today": today, "Tomorrow": today + DAY}
    return {
        "day": day,
        "kept": kept,
        "before": url(day - DAY),
        "after": url(day + DAY),
        "shortcuts": [(label, url(target), target == day) for label, target in near.items()],
    }


@register.inclusion_tag("components/bsp_picker.html", takes_context=True)
def bsp_picker(context: RequestContext, blank: str = "All BSPs") -> Values:
    """For Elia's staff only: a BSP must not learn who else takes part."""
    request = context.request
    if not isinstance(request.user, User) or request.user.bsp_id is not None:
        return {}
    chosen = request.GET.get("bsp")
    return {
        "bsps": Bsp.objects.all(),
        "chosen": chosen,
        "blank": blank,
        "kept": _kept(request, "bsp"),
    }

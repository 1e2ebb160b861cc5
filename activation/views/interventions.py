from functools import partial
from typing import Any

from django import forms

from activation.models import Fallback, Redispatching, ZeroSetpoint
from activation.operations import orders
from activation.operations.redispatching import redispatch
from activation.views.acting import ActingPage, Action
from activation.views.forms import FallbackForm, JustificationForm, RedispatchingForm, ZeroForm
from afrr.actors import DISPATCHERS, READERS
from afrr.admission import observe
from afrr.market_time import QUARTER_HOUR, label
from afrr.models import Bsp
from afrr.queries import scope
from bids.queries.groups import groups_of

_SHOWN = 50


class InterventionsPage(ActingPage):
    allow = {"GET": READERS, "POST": DISPATCHERS}
    template = "activation/interventions.html"

    def context(self) -> dict[str, Any]:
        code = self.request.GET.get("bsp")
        redispatchings = scope.visible(
            Redispatching.objects.select_related("bsp"), self.actor, code
        )
        zeros = scope.visible(ZeroSetpoint.objects.select_related("bsp"), self.actor, code)
        return {
            "redispatchings": redispatchings.order_by("-start")[:_SHOWN],
            "zeros": zeros.order_by("-start")[:_SHOWN],
            "fallbacks": Fallback.objects.order_by("-pk")[:_SHOWN] if self.actor.is_elia else None,
            "choose_bsp": self.actor.has(DISPATCHERS) and not code,
            "is_elia": self.actor.is_elia,
        }

    def actions(self) -> dict[str, Action]:
        if not self.actor.has(DISPATCHERS):
            return {}
        bsp = self.chosen_bsp()
        return (_for_bsp(bsp) if bsp else _fallbacks()) | _justifications(bsp)


def _for_bsp(bsp: Bsp) -> dict[str, Action]:
    groups = groups_of(bsp.pk).values_list("name", flat=True)
    start = observe().first_open
    period = {"start": start, "end": start + QUARTER_HOUR}
    return {
        "redispatch": Action(
            "Activate for redispatching",
            "Activate",
            DISPATCHERS,
            partial(RedispatchingForm, groups=groups, initial=period),
            partial(redispatch, bsp=bsp),
            f"The bids are locked, and {bsp.name} is told.",
            hint="Contracted bids on su points, in full and over whole quarter-hours.",
            confirm="This locks the bids, and cannot be undone. Activate them?",
        ),
        "zero": Action(
            "Set aFRR Requested to 0",
            "Set to 0",
            DISPATCHERS,
            ZeroForm,
            partial(orders.set_to_zero, bsp=bsp),
            f"{bsp.name} is at 0 from the next time step.",
            hint="For the rest of this quarter-hour, where an activation congests a zone.",
            confirm=f"Set {bsp.name} to 0 MW now?",
        ),
    }


def _fallbacks() -> dict[str, Action]:
    found = {}
    if running := Fallback.objects.filter(end=None).first():
        found["end-fallback"] = Action(
            f"A {running.mode} fallback is running",
            "End the fallback",
            DISPATCHERS,
            forms.Form,
            partial(orders.end_fallback, fallback=running),
            "The merit order runs again from the next time step.",
        )
    found["fallback"] = Action(
        "Begin a fallback",
        "Begin",
        DISPATCHERS,
        FallbackForm,
        orders.begin_fallback,
        "The fallback holds from the next time step.",
        confirm="This changes how every bid is activated and paid. Begin?",
    )
    return found


def _justifications(bsp: Bsp | None) -> dict[str, Action]:
    owed = ZeroSetpoint.objects.filter(justification="").select_related("bsp").order_by("start")
    return {
        f"justify-{zero.public_id}": Action(
            f"Justify setting {zero.bsp.name} to 0 at {label(zero.start)}",
            "Send to the BSP",
            DISPATCHERS,
            JustificationForm,
            partial(orders.justify_zero, zero=zero),
            "The BSP has the justification.",
            hint=f"Due by {zero.justification_due}. Send it to the regulator too.",
        )
        for zero in (owed.filter(bsp=bsp) if bsp else owed)[:_SHOWN]
    }

from datetime import date
from decimal import Decimal

from django.db import transaction

from afrr import audit, clock
from afrr.actors import ELIA_ADMINISTRATORS, Actor
from afrr.market_time import day_of
from afrr.models import Bsp, ParameterValue
from afrr.money import plain
from afrr.notify import notify
from afrr.queries.parameters import load_parameters
from afrr.refusals import refuse_if
from afrr.rules import parameters as rules


@transaction.atomic
def set_parameter(*, actor: Actor, name: str, value: Decimal, valid_from: date) -> None:
    """Give a parameter a value from a day on, and tell every BSP."""
    actor.require(ELIA_ADMINISTRATORS, to_write=True)
    now = clock.hold()
    history = load_parameters().history(name)
    figure = history.figure
    refuse_if([rules.value_fits(figure, value), rules.change_lies_ahead(valid_from, day_of(now))])
    ParameterValue.objects.create(name=name, value=value, valid_from=valid_from)
    before = {"value": plain(history.on(valid_from))}
    after = {"value": plain(value), "valid_from": valid_from}
    audit.record(actor, "parameter.changed", name, now=now, before=before, after=after)
    message = f"From {valid_from}: {figure.label}, {plain(value)} {figure.unit}".rstrip() + "."
    data = {"name": name, **after}
    for bsp_id in Bsp.objects.values_list("pk", flat=True):
        notify(bsp_id, "parameter-changed", message, now=now, data=data, link="/parameters")

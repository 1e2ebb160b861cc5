"""What Elia's staff record for settlement, other than prices."""

from datetime import date, datetime, timedelta

from django.db import transaction

from afrr import audit, clock
from afrr.actors import CONTRACT_MANAGERS, Actor
from afrr.market_time import label
from afrr.models import Bsp
from afrr.notify import notify
from afrr.refusals import refuse_if, rule
from pools.queries.history import pool_history
from settlement.models import BalanceParty, ErroneousData
from settlement.operations.marks import inputs_changed

_LONGEST = timedelta(days=31)


@rule("erroneous-period", article="Annex 13.A", field="end")
def _has_passed(start: datetime, end: datetime, now: datetime) -> str | None:
    if not start < end <= min(now, start + _LONGEST):
        return f"Give a period that has passed, of {_LONGEST.days} days at most."
    return None


@rule("point-not-in-pool", article="ToE 12.2", field="ean")
def _is_held(bsp: Bsp, ean: str) -> str | None:
    if ean and not any(ean in each.listing.points for each in pool_history(bsp.pk).versions):
        return f"Delivery point {ean} has never been in the pool of {bsp.name}."
    return None


@transaction.atomic
def declare_erroneous(
    *, actor: Actor, bsp: Bsp | None, start: datetime, end: datetime, reason: str
) -> ErroneousData:
    """Leave those steps out of the activation control, for one BSP or with none for all."""
    actor.require(CONTRACT_MANAGERS, to_write=True)
    now = clock.now()
    refuse_if([_has_passed(start, end, now)])
    period = ErroneousData.objects.create(bsp=bsp, start=start, end=end, reason=reason)
    _changed(actor, period, "declared", now)
    if bsp is not None:
        message = f"The activation control leaves out {label(start)} to {label(end)}: {reason}"
        notify(bsp.pk, "erroneous-data", message, now=now, link="/statements")
    return period


@transaction.atomic
def withdraw_erroneous(*, actor: Actor, period: ErroneousData) -> None:
    actor.require(CONTRACT_MANAGERS, to_write=True)
    _changed(actor, period, "withdrawn", clock.now())
    period.delete()


def _changed(actor: Actor, period: ErroneousData, verb: str, now: datetime) -> None:
    inputs_changed(period.bsp_id, period.start, period.end)
    audit.record(
        actor,
        f"erroneous-data.{verb}",
        str(period.public_id),
        now=now,
        bsp_id=period.bsp_id,
        after={"start": period.start, "end": period.end, "reason": period.reason},
    )


@transaction.atomic
def name_balance_party(
    *, actor: Actor, bsp: Bsp, name: str, valid_from: date, ean: str = ""
) -> BalanceParty:
    actor.require(CONTRACT_MANAGERS, to_write=True)
    refuse_if([_is_held(bsp, ean)])
    party = BalanceParty.objects.create(bsp=bsp, ean=ean, name=name, valid_from=valid_from)
    after = {"name": name, "valid_from": valid_from}
    subject = ean or bsp.code
    audit.record(actor, "balance-party.named", subject, now=clock.now(), bsp_id=bsp.pk, after=after)
    return party

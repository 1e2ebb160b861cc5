"""Elia withholds a firm bid that is plainly wrong, and justifies that (II.11.24)."""

from typing import Any

from django.db import transaction

from afrr import audit, clock
from afrr.actors import CONTRACT_MANAGERS, DISPATCHERS, Actor
from afrr.admission import admit
from afrr.deadlines import schedule
from afrr.locks import lock_bsps
from afrr.market_time import QUARTER_HOUR, add_working_days, at, day_of, label, time_label
from afrr.notify import ELIA, notify
from afrr.refusals import Conflict, NotFound, Rule, refuse_if
from bids.models import Withholding
from bids.operations.holds import hold_bids
from bids.operations.telling import tell_about, which
from bids.queries.book import bids_by_id
from bids.rules.bid import Bid, Hold
from bids.rules.limits import Limits

JUSTIFIERS = DISPATCHERS | CONTRACT_MANAGERS
JUSTIFICATION_REMINDER = "justification-reminder"
REGULATOR_NOT_INFORMED = Rule("regulator-not-informed", "II.11.24", "regulator_informed")
_REMINDER_WORKING_DAYS = 3


@transaction.atomic
def withhold(*, actor: Actor, bid_id: int, reason: str) -> Withholding:
    actor.require(DISPATCHERS, to_write=True)
    moment = admit()
    lock_bsps(_offered(bid_id).bsp_id)
    bid = _offered(bid_id)
    if not moment.gates.is_closed(bid.start, moment.now):
        closure = moment.gates.closure(bid.start)
        raise Conflict(f"Only a firm bid can be withheld. Its gate closes at {label(closure)}.")
    if moment.now >= bid.start + QUARTER_HOUR:
        raise Conflict(f"The quarter-hour of {time_label(bid.start)} is over.")
    if bid.holds & Hold.WITHHOLDING:
        raise Conflict("This bid is withheld already.")
    hold_bids([bid], Hold.WITHHOLDING, actor=actor, moment=moment, why=reason)
    days = moment.parameters.of(Limits).at(moment.now).justification_working_days
    due = add_working_days(day_of(moment.now), days)
    withholding = Withholding.objects.create(
        bsp_id=bid.bsp_id,
        bid_id=bid.id,
        reason=reason,
        withheld_at=moment.now,
        justification_due=due,
    )
    reminder = at(add_working_days(due, -_REMINDER_WORKING_DAYS), 8)
    schedule(JUSTIFICATION_REMINDER, str(withholding.pk), max(reminder, moment.now))
    after: dict[str, Any] = {"reason": reason, "justification_due": due}
    audit.record(
        actor, "bid.withheld", f"bid {bid.id}", now=moment.now, bsp_id=bid.bsp_id, after=after
    )
    message = (
        f"Elia withheld {which([bid])}: {reason} It does not count toward your obligation. Elia "
        f"owes you a justification by {due}."
    )
    tell_about([_offered(bid_id)], "bid-withheld", message, now=moment.now, **after)
    return withholding


def _offered(bid_id: int) -> Bid:
    for bid in bids_by_id([bid_id]):
        if not bid.is_withdrawn:
            return bid
    raise NotFound("There is no such bid.")


@transaction.atomic
def justify(
    *, actor: Actor, withholding: Withholding, justification: str, regulator_informed: bool
) -> Withholding:
    actor.require(JUSTIFIERS, to_write=True)
    now = clock.hold()
    withholding = Withholding.objects.select_for_update().get(pk=withholding.pk)
    if withholding.justified_at is not None:
        raise Conflict("This withholding is justified already.")
    if not regulator_informed:
        message = "The justification goes to the regulator (CREG) too. Send it, and say so here."
        refuse_if([REGULATOR_NOT_INFORMED.broken(message)])
    withholding.justification, withholding.justified_at = justification, now
    withholding.save()
    bid = _offered(withholding.bid_id)
    after = {"justification": justification, "regulator_informed": True}
    audit.record(
        actor, "withholding.justified", f"bid {bid.id}", now=now, bsp_id=bid.bsp_id, after=after
    )
    message = f"Why Elia withheld {which([bid])}: {justification}"
    tell_about([bid], "withholding-justified", message, now=now, justification=justification)
    return withholding


def remind_of_justification(withholding_id: int) -> None:
    for owed in Withholding.objects.filter(pk=withholding_id, justified_at=None):
        notify(
            ELIA,
            "justification-due",
            f"{owed.bsp.name} and the regulator are owed a justification by "
            f"{owed.justification_due}, for the bid withheld at {label(owed.withheld_at)}.",
            now=clock.now(),
            data={"withholding": owed.public_id, "due": owed.justification_due},
            link="/withholdings",
        )

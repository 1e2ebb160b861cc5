"""What may still change, and when: the gate, reductions and locks (II.11.6, II.11.12, II.19.5)."""

from datetime import datetime, timedelta

from afrr.market_time import label, time_label
from afrr.refusals import rule
from bids.rules.bid import Bid, Reason
from bids.rules.circumstances import Quarter

_REASONS = frozenset(Reason)


@rule("gate-closed", article="II.11.6", field="start")
def gate_is_open(quarter: Quarter, stored: Bid | None = None) -> str | None:
    if not quarter.closed:
        return None
    closed = f"The gate for {label(quarter.start)} closed at {time_label(quarter.closure)}."
    if stored is None:
        return f"{closed} Leave this row out."
    return (
        f"{closed} The bid is firm: until {time_label(last_reduction(quarter))} you can lower its "
        "volume, with a reason, and change nothing else."
    )


def last_reduction(quarter: Quarter) -> datetime:
    return quarter.start - timedelta(minutes=quarter.limits.reduction_minutes)


@rule("gate-closed", article="II.11.12", field="start")
def reduction_is_in_time(quarter: Quarter, now: datetime) -> str | None:
    if quarter.closed and now >= last_reduction(quarter):
        return (
            f"The bid for {label(quarter.start)} could be lowered until "
            f"{time_label(last_reduction(quarter))}. Call Elia's dispatching if you cannot deliver."
        )
    return None


@rule("reduction-reason", article="Annex 9.E", field="reason")
def reason_is_known(reason: str) -> str | None:
    if reason and reason not in _REASONS:
        return f"{reason[:40]!r} is not a reason. Give one of: {', '.join(Reason)}."
    return None


def reasons_for(bid: Bid, quarter: Quarter) -> list[Reason]:
    if bid.contracted:
        return [Reason.FORCED_OUTAGE]
    has_su = quarter.makeup(bid.points, bid.direction).has_su
    return [reason for reason in Reason if has_su or reason is not Reason.REDISPATCHING]


@rule("reduction-reason", article="II.11.12", field="reason")
def reason_fits_the_firm_bid(reason: str, bid: Bid, quarter: Quarter) -> str | None:
    if reason not in (allowed := reasons_for(bid, quarter)):
        kind = "contracted bid" if bid.contracted else "bid"
        return (
            f"The {kind} for {label(bid.start)} is firm. To lower it, give the reason "
            f"{' or '.join(allowed)}."
        )
    return None


@rule("bid-locked", article="II.19.5", field="volume")
def bid_is_not_locked(stored: Bid) -> str | None:
    if stored.locked:
        return (
            f"The {stored.direction} bid for {label(stored.start)} was activated for "
            "redispatching, and can no longer change."
        )
    return None

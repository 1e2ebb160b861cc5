"""Each day's provisional statement: settle the day that ended, and tell of what it cost."""

from datetime import date, datetime
from fractions import Fraction

from afrr import clock
from afrr.market_time import DAY, at, day_of, day_period
from afrr.notify import notify
from settlement.formats.records import decode
from settlement.queries.capacity import short_blocks_of_day
from settlement.queries.days import first_bidding_day, latest_days
from settlement.rules.energy_day import DaySummary
from settlement.rules.month import Month
from settlement.rules.rounding import rounded
from transfers.queries.obligations import obligations

_TOLD_AT_HOUR = 6


def next_midnight(after: datetime) -> datetime:
    """A past day without bids will never get any, so a jump of the clock passes over it."""
    since = day_of(after)
    return at(first_bidding_day(since, max(since, day_of(clock.now()))) + DAY)


def next_morning(after: datetime) -> datetime:
    morning = at(day_of(after), _TOLD_AT_HOUR)
    return morning if morning > after else at(day_of(after) + DAY, _TOLD_AT_HOUR)


def tell_of_faults(day: date, now: datetime) -> None:
    """A BSP whose day drew no incentive is told nothing."""
    settled = latest_days(Month.of(day)).filter(day=day).values_list("bsp_id", "summary")
    discrepancies = {bsp: decode(summary, DaySummary).sums.discrepancy for bsp, summary in settled}
    obliged = {bsp_id for bsp_id, _, _ in obligations(*day_period(day))}
    for bsp_id in sorted(obliged | discrepancies.keys()):
        cost = sum((block.amount for block in short_blocks_of_day(bsp_id, day)), Fraction(0))
        faults = []
        if cost:
            faults.append(f"your bids fell short of your obligation, for {rounded(cost)} €")
        if energy := discrepancies.get(bsp_id):
            faults.append(f"your energy discrepancy was {rounded(energy, 3)} MWh")
        if faults:
            notify(
                bsp_id,
                "statement-provisional",
                f"On {day} {', and '.join(faults)}. The figures are provisional.",
                now=now,
                data={"day": day},
                link=f"/statements/{Month.of(day)}/days/{day}",
                once=str(day),
            )

"""A forced outage in one step: lower every bid that stands on a point (II.11.14)."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from afrr.actors import Actor
from afrr.admission import Moment
from afrr.market_time import QUARTER_HOUR, floor_quarter_hour, label
from afrr.refusals import Violation
from bids.models import Submission
from bids.operations.submit import Outcome, submit
from bids.queries.book import bids_between
from bids.queries.circumstances import circumstances_of
from bids.queries.groups import group_names
from bids.rules.bid import Bid, Reason
from bids.rules.drafts import QUARTER_HOUR_RULE, Draft, Parsed
from bids.rules.judgement import Verdict
from bids.rules.makeup import POINT_NOT_IN_POOL
from bids.rules.outages import lowerings
from bids.rules.timing import reduction_is_in_time


@dataclass
class OutagePlan:
    """Works out the lowerings under the BSP's lock, so that they fit the book as it then stands."""

    bsp_id: int
    ean: str
    start: datetime
    end: datetime
    remaining_mw: Decimal
    note: str
    lowered: list[tuple[Bid, int]] = field(default_factory=list)
    out_of_reach: list[tuple[Bid, int]] = field(default_factory=list)
    """Bids that should come down too, but are locked or too near their quarter-hour."""

    def prepare(self, parsed: Parsed, moment: Moment) -> Parsed:
        first = floor_quarter_hour(max(self.start, moment.now))
        circumstances = circumstances_of(self.bsp_id, [first, self.end], moment)
        last = floor_quarter_hour(self.end - self.end.resolution)
        bids = [b.as_at(moment.now) for b in bids_between(first, last + QUARTER_HOUR, self.bsp_id)]
        listings = circumstances.pools.listings_from(first)
        known = any(self.ean in listing.points for _, listing in listings)
        if faults := self._faults(known or any(self.ean in bid.points for bid in bids)):
            return Parsed([], faults, parsed.format)
        for bid, volume in lowerings(bids, self.ean, self.remaining_mw, circumstances):
            late = reduction_is_in_time(circumstances.quarter(bid.start), moment.now)
            (self.out_of_reach if late or bid.locked else self.lowered).append((bid, volume))
        return Parsed(self._drafts(), format=parsed.format)

    def record(self, submission: Submission, verdict: Verdict) -> None:
        """The submission's reason already records the outage."""

    def _faults(self, known: bool) -> list[Violation]:
        faults = []
        if self.end <= self.start:
            message = f"The end, {label(self.end)}, must lie after the start."
            faults.append(QUARTER_HOUR_RULE.broken(message, field="end"))
        if not known:
            message = f"Delivery point {self.ean} is not in your pool at that time."
            faults.append(POINT_NOT_IN_POOL.broken(message, field="delivery_point"))
        return faults

    def _drafts(self) -> list[Draft]:
        names = group_names(self.bsp_id)
        return [
            Draft(
                index,
                None,
                names[bid.group_id].group,
                bid.start,
                bid.direction,
                Decimal(volume),
                reason=Reason.FORCED_OUTAGE.value,
                note=self.note or None,
            )
            for index, (bid, volume) in enumerate(self.lowered)
        ]


def declare_outage(
    *,
    actor: Actor,
    ean: str,
    start: datetime,
    end: datetime,
    remaining_mw: Decimal = Decimal(0),
    note: str = "",
    dry_run: bool = False,
) -> tuple[Outcome, OutagePlan]:
    plan = OutagePlan(actor.own_bsp_id(), ean, start, end, remaining_mw, note)
    parsed = Parsed([], format="outage")
    return submit(actor=actor, parsed=parsed, dry_run=dry_run, companion=plan), plan

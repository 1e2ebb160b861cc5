"""Judging one row against the stored bid."""

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property, lru_cache

from msgspec.structs import replace

from afrr.market_time import label
from afrr.refusals import Rule, Violation
from bids.rules import terms, timing
from bids.rules.bid import Bid, Hold
from bids.rules.changes import Change, lowered, offered
from bids.rules.circumstances import Circumstances, Quarter
from bids.rules.drafts import Draft
from bids.rules.holds import holds_on
from bids.rules.offer import Group, Offer, complete, has_same_terms, repeats

GROUP_UNKNOWN = Rule("group-unknown", "Annex 9.C", "group")
BID_CHANGED = Rule("bid-changed", "Decision", "expected_version")

Faults = list[Violation | None]
Ruling = tuple[Change | None, Faults]
"""The change that a row would make, if one can be made of it, and the rules that it breaks."""


@dataclass(frozen=True)
class Rows:
    circumstances: Circumstances
    groups: Mapping[str, Group]
    book: Mapping[int, Bid]
    """The stored bids of every quarter-hour that the rows touch, withdrawn ones included."""

    def judge(self, draft: Draft, place: int | None, turn: int) -> Ruling:
        """`place` is the bid's id, where its group and quarter-hour exist."""
        quarter = self.circumstances.quarter(draft.start)
        group = self.groups.get(draft.group)
        if place is None or group is None:
            return None, self._check_placeless(draft, group, quarter)
        stored = self.book.get(place)
        if stored is None or stored.is_withdrawn:
            if not draft.volume:
                return None, []
            live, offer = None, complete(draft, None, group, quarter)
        else:
            live = stored.as_at(self.circumstances.now)
            offer = complete(draft, live, group, quarter)
            same = has_same_terms(offer, live)
            if same and repeats(draft, live, quarter):
                return None, []
            if (same and draft.volume < live.volume) or not (draft.volume or quarter.closed):
                return self._judge_lowering(draft, offer, live, quarter, turn)
        faults = self._check_offer(draft, offer, live, group, quarter)
        if quarter.closed or draft.volume <= 0:
            return None, faults
        bid = offered(draft, offer, stored, place, group, self.circumstances.bsp_id, turn)
        return Change(draft, live, self._with_holds(bid, quarter)), faults

    def _judge_lowering(
        self, draft: Draft, offer: Offer, live: Bid, quarter: Quarter, turn: int
    ) -> Ruling:
        faults = [
            terms.volume_is_whole(offer),
            timing.bid_is_not_locked(live),
            timing.reduction_is_in_time(quarter, self.circumstances.now),
            timing.reason_fits_the_firm_bid(draft.reason, live, quarter)
            if quarter.closed
            else timing.reason_is_known(draft.reason),
            _check_version(draft, live),
        ]
        if any(faults):
            return None, faults
        return Change(draft, live, lowered(draft, live, quarter, turn), lowering=True), faults

    def _check_offer(
        self, draft: Draft, offer: Offer, live: Bid | None, group: Group, quarter: Quarter
    ) -> Faults:
        makeup = quarter.makeup(offer.points, offer.direction)
        faults = [
            *quarter.faults,
            *terms.check_terms(offer, live, quarter),
            *terms.check_against_points(offer, makeup, quarter.limits),
        ]
        if quarter.closed:
            faults.insert(0, timing.gate_is_open(quarter, live))
        if live is not None and live.locked:
            faults.append(timing.bid_is_not_locked(live))
        if draft.reason:
            faults.append(timing.reason_is_known(draft.reason))
        if draft.expected_version is not None:
            faults.append(_check_version(draft, live))
        if group.retired:
            faults.append(_unknown(draft.group, ()))
        return faults

    def _check_placeless(self, draft: Draft, group: Group | None, quarter: Quarter) -> Faults:
        offer = complete(draft, None, group, quarter)
        faults: Faults = [_unknown(draft.group, self._names) if group is None else None]
        faults += quarter.faults
        if draft.volume:
            faults += terms.check_terms(offer, None, quarter)
            faults.append(timing.gate_is_open(quarter) if quarter.exists else None)
        if draft.volume and (group is not None or draft.points is not None):
            makeup = quarter.makeup(offer.points, offer.direction)
            faults += terms.check_against_points(offer, makeup, quarter.limits)
        # Whether it needs a price depends on the bid that was meant.
        return [fault for fault in faults if fault and fault.rule != "unreadable"]

    def _with_holds(self, bid: Bid, quarter: Quarter) -> Bid:
        """A bid that broke no rule can only be held by Elia or by congestion."""
        opposite = self.book.get(bid.opposite_id)
        if opposite is not None and opposite.locked:
            bid = replace(bid, holds=int(bid.holds | Hold.REDISPATCHING))
        if quarter.filtered[bid.direction]:
            bid = replace(bid, holds=holds_on(bid, quarter))
        return bid

    @cached_property
    def _names(self) -> tuple[str, ...]:
        return tuple(name for name, group in self.groups.items() if not group.retired)


def _check_version(draft: Draft, live: Bid | None) -> Violation | None:
    if draft.expected_version in (None, 0 if live is None else live.version):
        return None
    what = "withdrawn" if live is None else "changed"
    return BID_CHANGED.broken(
        f"The {draft.direction} bid of {draft.group} for {label(draft.start)} was {what} since "
        "you read it. Look at it again before you send yours."
    )


@lru_cache(maxsize=256)
def _unknown(name: str, known: tuple[str, ...]) -> Violation:
    by_case = {each.casefold(): each for each in known[:200]}
    near = get_close_matches(name[:64].casefold(), by_case, n=1, cutoff=0.8)
    advice = f"Did you mean {by_case[near[0]]!r}?" if near else "Create it first."
    return GROUP_UNKNOWN.broken(f"You have no bid group {name[:64]!r}. {advice}")

"""The place that the mRID of a ReserveBid series holds, and the order of its updates."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import msgspec

from afrr.market_time import label, rfc3339
from afrr.refusals import Rule, Violation
from bids.rules.documents import STANDARD, Header, Place, Series
from bids.rules.drafts import Draft

SERIES_ORDER = Rule("series-order", STANDARD, "createdDateTime")
SERIES_PLACE = Rule("series-place", STANDARD, "mRID")


@dataclass(frozen=True)
class KnownSeries:
    place: Place
    document: str
    created_at: datetime
    """Of the last document that named it."""


@dataclass(frozen=True)
class Register:
    """What earlier documents of this BSP left behind."""

    group_ids: Mapping[str, int]
    known: Mapping[str, KnownSeries]
    holders: Mapping[int, str]
    """The mRID of each standing bid that has one, by bid id."""


@dataclass(frozen=True)
class Claim:
    """What a series that was taken leaves behind."""

    mrid: str
    place: Place
    holders: Mapping[int, str]
    """By bid id: this mRID, or "" where it cancelled the bid."""


def with_group(series: Series, default: str, known: Mapping[str, KnownSeries]) -> Series:
    """A series that names no bid group is in the default one, or else where its mRID is."""
    if series.group:
        return series
    group = default or (known[series.mrid].place.group if series.mrid in known else "")
    drafts = [msgspec.structs.replace(draft, group=group) for draft in series.drafts]
    return replace(series, group=group, drafts=drafts)


def handed_over(series: Sequence[Series], register: Register) -> set[int]:
    """The bids that their own mRID cancels while another mRID of the document offers them."""
    cancelled, offered = set(), set()
    for one in series:
        for place_id, draft in one.by_bid_id(register.group_ids).items():
            if draft.volume:
                offered.add(place_id)
            elif register.holders.get(place_id) == one.mrid:
                cancelled.add(place_id)
    return cancelled & offered


def drafts_of(series: Sequence[Series], register: Register) -> list[Draft]:
    """A bid that is handed over is named once, by its new mRID."""
    handed = handed_over(series, register)
    drafts: list[Draft] = []
    for one in series:
        placed = one.by_bid_id(register.group_ids) if handed else {}
        dropped = {placed[place_id].start for place_id in placed.keys() & handed}
        drafts += (draft for draft in one.drafts if draft.volume or draft.start not in dropped)
    return drafts


def check_series(header: Header, series: Sequence[Series], register: Register) -> list[Violation]:
    counts = Counter(one.mrid for one in series)
    handed = handed_over(series, register)
    holders = {key: mrid for key, mrid in register.holders.items() if key not in handed}
    register = replace(register, holders=holders)
    found = []
    for one in series:
        if counts[one.mrid] > 1:
            faults = [SERIES_PLACE.broken(f"Several series have the mRID {one.mrid}.")]
        elif not one.group:
            message = "Name the bid group in registeredResource.mRID, or with ?group=."
            faults = [Violation("group-unknown", "Annex 9.C", message, field="group")]
        else:
            faults = (
                []
                if one.goes_by_bid_id(register.group_ids)
                else [*_conflicts(header, one, register)]
            )
        found += [replace(fault, index=one.index, row=one.line) for fault in faults]
    return found


def claims_of(series: Sequence[Series], taken: Sequence[Draft], register: Register) -> list[Claim]:
    accepted = {(draft.index, draft.start) for draft in taken}
    claims = []
    for one in series:
        holders = {
            place_id: one.mrid if draft.volume else ""
            for place_id, draft in one.by_bid_id(register.group_ids).items()
            if (one.index, draft.start) in accepted
        }
        if holders and not one.goes_by_bid_id(register.group_ids):
            claims.append(Claim(one.mrid, one.place, holders))
    return claims


def _conflicts(header: Header, series: Series, register: Register) -> Iterator[Violation]:
    if known := register.known.get(series.mrid):
        place = series.place
        if not known.place.covers(place) and not place.covers(known.place):
            yield SERIES_PLACE.broken(
                f"The mRID {series.mrid} stands for {known.place}, and cannot move to {place}. "
                "Cancel it with quantity 0, and send the new bid under a new mRID."
            )
        created = header.created_at
        if created and created < known.created_at and header.mrid != known.document:
            yield SERIES_ORDER.broken(
                f"The mRID {series.mrid} was set by a later document, created at "
                f"{rfc3339(known.created_at)}. This one, of {rfc3339(created)}, is out of order."
            )
    for place_id, draft in series.by_bid_id(register.group_ids).items():
        if (holder := register.holders.get(place_id, series.mrid)) != series.mrid:
            yield SERIES_PLACE.broken(
                f"The mRID {holder} holds {series.group} {series.direction} at "
                f"{label(draft.start)}, so {series.mrid} cannot. Update or cancel that mRID."
            )
            break

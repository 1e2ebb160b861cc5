"""ReserveBid documents: whose they are, their order, and the place that each series' mRID holds."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import msgspec

from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, label, rfc3339
from afrr.refusals import Rule, Violation
from bids.rules.bid import bid_id
from bids.rules.drafts import Draft

_SOURCE = "IEC 62325-451-7"
INVALID = Rule("document-invalid", _SOURCE)
UNSUPPORTED = Rule("document-unsupported", "Annex 9.A")
PARTY = Rule("document-party", _SOURCE)
DOCUMENT_ORDER = Rule("document-order", _SOURCE, "revisionNumber")
SERIES_ORDER = Rule("series-order", _SOURCE, "createdDateTime")
SERIES_PLACE = Rule("series-place", _SOURCE, "mRID")


@dataclass(frozen=True)
class Header:
    """None stands for an element that is missing or cannot be read."""

    mrid: str | None
    revision: int | None
    created_at: datetime | None
    sender: str | None
    sender_role: str | None
    subject: str | None


@dataclass(frozen=True)
class Place:
    group: str
    direction: Direction
    start: datetime
    end: datetime

    def covers(self, other: "Place") -> bool:
        same = (self.group, self.direction) == (other.group, other.direction)
        return same and self.start <= other.start and other.end <= self.end

    def __str__(self) -> str:
        return f"{self.group} {self.direction} from {label(self.start)} to {label(self.end)}"


@dataclass(frozen=True)
class Series:
    index: int
    line: int
    mrid: str
    group: str
    direction: Direction
    drafts: Sequence[Draft]

    @property
    def place(self) -> Place:
        starts = [draft.start for draft in self.drafts]
        return Place(self.group, self.direction, min(starts), max(starts) + QUARTER_HOUR)

    def bid_ids(self, group_ids: Mapping[str, int]) -> list[int]:
        if (group_id := group_ids.get(self.group)) is None:
            return []
        return [bid_id(group_id, draft.start, draft.direction) for draft in self.drafts]

    def goes_by_bid_id(self, group_ids: Mapping[str, int]) -> bool:
        """A bid's own id always names it, as in an export, and claims nothing."""
        return len(self.drafts) == 1 and [*map(str, self.bid_ids(group_ids))] == [self.mrid]


@dataclass(frozen=True)
class Document:
    header: Header
    mrids: Sequence[str]
    """Of every series, also of those that cannot be read. A violation's `index` points here."""
    series: Sequence[Series]
    violations: Sequence[Violation]
    default_group: str
    digest: str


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


def is_taken(errors: Sequence[Violation]) -> bool:
    """Whether a document can be taken in part: every error is one of a series."""
    return all(error.index is not None for error in errors)


def check_party(header: Header, eic: str) -> Violation | None:
    part, named = ("subject", header.subject) if header.subject else ("sender", header.sender)
    if named is None or named == eic:
        return None
    message = f"The {part}, “{named[:40]}”, is not this token's BSP, whose EIC is {eic}."
    return PARTY.broken(message, field=f"{part}_MarketParticipant.mRID")


def check_revision(header: Header, latest: int | None) -> Violation | None:
    """For a document that is no repeat. `latest` is the highest revision taken under its mRID."""
    if latest is None or header.revision is None or header.revision > latest:
        return None
    fault = "with other content" if header.revision == latest else f"so {header.revision} is stale"
    return DOCUMENT_ORDER.broken(
        f"Revision {latest} of document {header.mrid} was taken already, {fault}. Send a higher "
        "revisionNumber or a new mRID."
    )


def with_group(series: Series, default: str, known: Mapping[str, KnownSeries]) -> Series:
    """A series that names no bid group is in the default one, or else where its mRID is."""
    if series.group:
        return series
    group = default or (known[series.mrid].place.group if series.mrid in known else "")
    drafts = [msgspec.structs.replace(draft, group=group) for draft in series.drafts]
    return replace(series, group=group, drafts=drafts)


def check_series(header: Header, series: Sequence[Series], register: Register) -> list[Violation]:
    counts = Counter(one.mrid for one in series)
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
            for draft, place_id in zip(one.drafts, one.bid_ids(register.group_ids), strict=False)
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
    for draft, place_id in zip(series.drafts, series.bid_ids(register.group_ids), strict=False):
        if (holder := register.holders.get(place_id, series.mrid)) != series.mrid:
            yield SERIES_PLACE.broken(
                f"The mRID {holder} holds {series.group} {series.direction} at "
                f"{label(draft.start)}, so {series.mrid} cannot. Update or cancel that mRID."
            )
            break

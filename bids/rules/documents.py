"""ReserveBid documents: what one holds, whose it is, and the order of its revisions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, label
from afrr.refusals import Rule, Violation
from bids.rules.bid import bid_id
from bids.rules.drafts import Draft

STANDARD = "IEC 62325-451-7"
INVALID = Rule("document-invalid", STANDARD)
UNSUPPORTED = Rule("document-unsupported", "Annex 9.A")
PARTY = Rule("document-party", STANDARD)
DOCUMENT_ORDER = Rule("document-order", STANDARD, "revisionNumber")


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

    def by_bid_id(self, group_ids: Mapping[str, int]) -> dict[int, Draft]:
        if (group_id := group_ids.get(self.group)) is None:
            return {}
        return {bid_id(group_id, draft.start, draft.direction): draft for draft in self.drafts}

    def goes_by_bid_id(self, group_ids: Mapping[str, int]) -> bool:
        """A bid's own id always names it, as in an export, and claims nothing."""
        return len(self.drafts) == 1 and [*map(str, self.by_bid_id(group_ids))] == [self.mrid]


@dataclass(frozen=True)
class Document:
    header: Header
    mrids: Sequence[str]
    """Of every series, also of those that cannot be read. A violation's `index` points here."""
    series: Sequence[Series]
    violations: Sequence[Violation]
    default_group: str
    digest: str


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

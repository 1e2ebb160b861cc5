"""The answer to a ReserveBid document. Each reason's text starts with its rule's code."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from afrr.refusals import MAX_LISTED, Violation
from bids.formats.cim import codes
from bids.formats.cim.writing import Node
from bids.rules.documents import Document

_AGENT = "A39"
_BY_RULE = {
    "gate-closed": "A57",
    "too-far-ahead": "A57",
    "contract-invalid": "A05",
    "quarter-hour": "A04",
    "group-unknown": "A64",
    "point-not-in-pool": "A64",
    "volume-step": "A42",
    "volume-over-points": "A65",
    "price-limit": "B51",
    "price-contracted": "B51",
    "bid-duplicate": "A55",
    "document-party": "A78",
    "document-order": "A51",
    "series-order": "A50",
    "series-place": "A55",
}
_BY_ELEMENT = {
    "receiver_MarketParticipant.mRID": "A53",
    "process.processType": "A79",
    "domain.mRID": "A80",
    "connecting_Domain.mRID": "A23",
    "businessType": "A62",
    "currency_Unit.name": "A61",
    "resolution": "A41",
    "position": "A49",
    "timeInterval": "A04",
    "reserveBid_Period.timeInterval": "A04",
}
_LOCAL_RULES, _OTHER = "A59", "999"


@dataclass(frozen=True)
class Answer:
    mrid: str
    at: datetime
    accepted: bool
    summary: str
    errors: Sequence[Violation] = ()
    warnings: Sequence[Violation] = ()


def acknowledgement(document: Document, answer: Answer, bsp_eic: str) -> bytes:
    root = Node.root("Acknowledgement_MarketDocument", codes.ACKNOWLEDGEMENT)
    header = document.header
    by_agent = header.sender_role == _AGENT and header.sender and len(header.sender) <= 16
    root.add("mRID", answer.mrid)
    root.stamp("createdDateTime", answer.at)
    root.party("sender", codes.OPERATOR_EIC, codes.SYSTEM_OPERATOR)
    root.party("receiver", *((str(header.sender), _AGENT) if by_agent else (bsp_eic, codes.BSP)))
    root.add("received_MarketDocument.mRID", header.mrid)
    root.add("received_MarketDocument.revisionNumber", header.revision)
    root.stamp("received_MarketDocument.createdDateTime", header.created_at)
    by_series: dict[int | None, list[Violation]] = defaultdict(list)
    for error in answer.errors[:MAX_LISTED]:
        by_series[error.index].append(error)
    general = by_series.pop(None, [])
    for index in sorted(index for index in by_series if index is not None):
        series = root.child("Rejected_TimeSeries")
        series.add("mRID", document.mrids[index][:60])
        for error in by_series[index]:
            series.reason(_code(error), f"{error.rule}: {error.message}")
    _conclude(root, answer, general)
    return root.as_bytes()


def _conclude(root: Node, answer: Answer, general: Sequence[Violation]) -> None:
    taken = codes.PARTLY_ACCEPTED if answer.errors else codes.ACCEPTED
    root.reason(taken if answer.accepted else codes.REJECTED, answer.summary)
    for error in general:
        root.reason(_code(error), f"{error.rule}: {error.message}")
    if any(error.rule == "gate-closed" for error in answer.errors):
        root.reason(_BY_RULE["gate-closed"], "gate-closed: A bid came after its gate closure.")
    if (omitted := len(answer.errors) - MAX_LISTED) > 0:
        root.reason(codes.INFORMATION, f"{omitted} more errors are not listed.")
    for warning in answer.warnings[:MAX_LISTED]:
        root.reason(codes.INFORMATION, f"{warning.rule}: {warning.message}")


def _code(error: Violation) -> str:
    otherwise = _OTHER if error.rule in ("document-invalid", "unreadable") else _LOCAL_RULES
    return _BY_ELEMENT.get(error.field or "") or _BY_RULE.get(error.rule, otherwise)

from bids.models.book import BidGroup, BidVersion, EnergyBid, Submission, SupportingVersion
from bids.models.congestion import Cri, CriEntry, Overload
from bids.models.documents import BidHolder, DocumentSeries, ReceivedDocument
from bids.models.incidents import OutageDeclaration, PointUnderTest, Withholding
from bids.models.lists import ControllerLink, Delivery, ListChange, ListRevision, OutboxEntry

__all__ = [
    "BidGroup",
    "BidHolder",
    "BidVersion",
    "ControllerLink",
    "Cri",
    "CriEntry",
    "Delivery",
    "DocumentSeries",
    "EnergyBid",
    "ListChange",
    "ListRevision",
    "OutageDeclaration",
    "OutboxEntry",
    "Overload",
    "PointUnderTest",
    "ReceivedDocument",
    "Submission",
    "SupportingVersion",
    "Withholding",
]

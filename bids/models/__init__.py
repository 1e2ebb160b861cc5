from bids.models.book import BidGroup, BidVersion, EnergyBid, Submission, SupportingVersion
from bids.models.congestion import Cri, CriEntry, Overload
from bids.models.documents import BidHolder, DocumentSeries, ReceivedDocument
from bids.models.incidents import OutageDeclaration, PointUnderTest, Withholding
from bids.models.lists import ControllerLink, Delivery, ListChange, ListRevision, OutboxEntry
from bids.models.uploads import StagedUpload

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
    "StagedUpload",
    "Submission",
    "SupportingVersion",
    "Withholding",
]

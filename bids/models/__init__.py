from bids.models.book import BidGroup, BidVersion, EnergyBid, Submission, SupportingVersion
from bids.models.congestion import Cri, CriEntry, Overload
from bids.models.incidents import OutageDeclaration, PointUnderTest, Withholding
from bids.models.lists import ControllerLink, Delivery, ListChange, ListRevision, OutboxEntry

__all__ = [
    "BidGroup",
    "BidVersion",
    "ControllerLink",
    "Cri",
    "CriEntry",
    "Delivery",
    "EnergyBid",
    "ListChange",
    "ListRevision",
    "OutageDeclaration",
    "OutboxEntry",
    "Overload",
    "PointUnderTest",
    "Submission",
    "SupportingVersion",
    "Withholding",
]

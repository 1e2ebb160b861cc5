from afrr.models.access import Invitation, Token, User
from afrr.models.audit import AuditEntry
from afrr.models.deadlines import Deadline
from afrr.models.installation import Installation
from afrr.models.notices import Notice
from afrr.models.outgoing import Delivery, Mail, Webhook
from afrr.models.parameters import ParameterValue
from afrr.models.parties import Bsp, Contract, Suspension
from afrr.models.requests import CacheEntry, RequestCount, StoredAnswer

__all__ = [
    "AuditEntry",
    "Bsp",
    "CacheEntry",
    "Contract",
    "Deadline",
    "Delivery",
    "Installation",
    "Invitation",
    "Mail",
    "Notice",
    "ParameterValue",
    "RequestCount",
    "StoredAnswer",
    "Suspension",
    "Token",
    "User",
    "Webhook",
]

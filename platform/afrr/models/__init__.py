from afrr.models.access import Token, User
from afrr.models.audit import AuditEntry
from afrr.models.deadlines import Deadline
from afrr.models.installation import Installation
from afrr.models.notices import Notice
from afrr.models.parameters import ParameterValue
from afrr.models.parties import Bsp, Contract, Suspension

__all__ = [
    "AuditEntry",
    "Bsp",
    "Contract",
    "Deadline",
    "Installation",
    "Notice",
    "ParameterValue",
    "Suspension",
    "Token",
    "User",
]

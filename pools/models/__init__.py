from pools.models.points import Disqualification, GroupMember, Prequalification, Zone
from pools.models.updates import Comment, PoolUpdate
from pools.models.versions import PoolVersion, VersionPoint

__all__ = [
    "Comment",
    "Disqualification",
    "GroupMember",
    "PoolUpdate",
    "PoolVersion",
    "Prequalification",
    "VersionPoint",
    "Zone",
]

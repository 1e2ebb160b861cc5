"""The hooks that this app calls."""

from afrr.actors import Actor
from afrr.admission import Moment
from afrr.hooks import Hook
from pools.rules.history import PoolHistory
from pools.rules.points import BidAtRisk

pool_changed: Hook[[int, Moment, Actor], None] = Hook()
"""A BSP's pool or its disqualifications changed. The caller was admitted and holds its lock."""

bids_at_risk: Hook[[int, PoolHistory, Moment], list[BidAtRisk]] = Hook()
"""Which of a BSP's bids would become unavailable if that were its pool's history."""

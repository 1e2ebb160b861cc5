"""The hooks that this app calls."""

from collections.abc import Mapping
from datetime import date, datetime

from afrr.direction import Direction
from afrr.hooks import Hook

shortfall_cost: Hook[[int, date], Mapping[tuple[datetime, Direction], int]] = Hook()
"""For a BSP and day: the incentive, in cents, that each quarter-hour's shortfall would draw."""

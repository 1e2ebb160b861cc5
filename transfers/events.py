"""The hooks that this app calls."""

from datetime import datetime

from afrr.hooks import Hook

obligation_changed: Hook[[int, datetime, datetime, datetime], None] = Hook()
"""A BSP's obligation changed: its id, the period's start and end, and now. Its lock is held."""

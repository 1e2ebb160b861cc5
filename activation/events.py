"""The hooks that this app calls."""

from datetime import datetime

from afrr.hooks import Hook

data_changed: Hook[[int | None, datetime, datetime], None] = Hook()
"""Something that settlement reads was written: for a BSP, or None for all, from start to end."""

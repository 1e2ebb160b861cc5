"""The hooks that this package calls."""

from afrr.actors import Actor
from afrr.admission import Moment
from afrr.hooks import Hook

standing_changed: Hook[[int, Moment, Actor], None] = Hook()
"""A BSP's contract, communication test or suspension changed. The caller holds its lock."""

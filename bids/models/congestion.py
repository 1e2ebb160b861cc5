import uuid

from django.db import models

from afrr.direction import DIRECTION_CHOICES
from afrr.models.guards import append_only


class CriEntry(models.Model):
    """A congestion risk indicator as Elia entered it."""

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    zone = models.CharField(max_length=100)
    direction = models.CharField(max_length=4, choices=DIRECTION_CHOICES)
    start = models.DateTimeField()
    end = models.DateTimeField()
    level = models.CharField(max_length=6)
    cap_mw = models.DecimalField(max_digits=12, decimal_places=3, null=True)
    entered_at = models.DateTimeField(help_text="Market time.")
    actor = models.CharField(max_length=300)

    class Meta:
        triggers = append_only()


class Cri(models.Model):
    """The level in force in one quarter-hour, where it is medium or high."""

    start = models.DateTimeField()
    zone = models.CharField(max_length=100)
    direction = models.CharField(max_length=4, choices=DIRECTION_CHOICES)
    level = models.CharField(max_length=6)
    cap_mw = models.DecimalField(max_digits=12, decimal_places=3, null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="one_cri", fields=["start", "zone", "direction"])
        ]


class Overload(models.Model):
    """A real-time overload. It filters bids from `start` to `end`, which follow the CRI."""

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    zone = models.CharField(max_length=100)
    direction = models.CharField(max_length=4, choices=DIRECTION_CHOICES)
    recorded_at = models.DateTimeField(help_text="Market time.")
    start = models.DateTimeField(null=True, help_text="Empty while no CRI goes with it.")
    end = models.DateTimeField(null=True, db_index=True)
    actor = models.CharField(max_length=300)

"""What the controller reported, and what Elia's dispatchers ordered."""

import uuid

from django.db import models

from afrr.direction import DIRECTION_CHOICES
from afrr.models import Bsp


class ControlRecord(models.Model):
    """One quarter-hour of the whole market."""

    start = models.DateTimeField(unique=True)
    target = models.BinaryField(help_text="The global control target per step.")
    settings = models.BinaryField(help_text="The lists and the regime per step.")


class ActivationRecord(models.Model):
    """One BSP's bids that were selected, or still ramping, in one quarter-hour."""

    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+", db_index=False)
    start = models.DateTimeField(db_index=True)
    bids = models.JSONField()
    requested = models.BinaryField(help_text="aFRR Requested, bids by steps.")

    class Meta:
        constraints = [models.UniqueConstraint(name="one_activation", fields=["bsp", "start"])]


class Fallback(models.Model):
    """A period in which the controller must not run the plain merit order (BR 12.5)."""

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    mode = models.CharField(max_length=16)
    need_up = models.PositiveIntegerField(help_text="The dimensioned need, in MW.")
    need_down = models.PositiveIntegerField()
    start = models.DateTimeField()
    end = models.DateTimeField(null=True)
    reason = models.TextField()


class ZeroSetpoint(models.Model):
    """Elia set a BSP's aFRR Requested to 0 for the rest of a quarter-hour (II.12.4)."""

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    start = models.DateTimeField(db_index=True, help_text="The first step at 0.")
    end = models.DateTimeField()
    reason = models.TextField()
    justification_due = models.DateField()
    justification = models.TextField(default="")

    class Meta:
        verbose_name = "order to go to 0"
        constraints = [models.UniqueConstraint(name="one_zero_setpoint", fields=["bsp", "end"])]


class Redispatching(models.Model):
    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    group = models.CharField(max_length=200)
    direction = models.CharField(max_length=4, choices=DIRECTION_CHOICES)
    start = models.DateTimeField()
    end = models.DateTimeField()
    ordered_at = models.DateTimeField()
    reason = models.TextField()
    bids = models.JSONField(help_text="Per quarter-hour, the locked bid and its points.")

"""The contract's three tests."""

import uuid

from django.contrib.postgres.fields import ArrayField
from django.db import models

from afrr.direction import DIRECTION_CHOICES
from afrr.models import Bsp


class Status(models.TextChoices):
    REQUESTED = "requested"
    SCHEDULED = "scheduled"
    STARTED = "started"
    PASSED = "passed"
    FAILED = "failed"
    CANCELLED = "cancelled"


OPEN = (Status.REQUESTED, Status.SCHEDULED, Status.STARTED)
JUDGED = (Status.PASSED, Status.FAILED)


class Trial(models.Model):
    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    status = models.CharField(max_length=16, choices=Status)
    points = ArrayField(models.CharField(max_length=18))
    requested_at = models.DateTimeField()
    start = models.DateTimeField(null=True, help_text="Of the steps that are judged.")
    end = models.DateTimeField(null=True)
    judged_at = models.DateTimeField(null=True)
    gaps = models.PositiveIntegerField(null=True, help_text="Judged steps with no telemetry.")
    note = models.TextField(default="", help_text="Why it was cancelled, or judged again.")

    class Meta:
        abstract = True


class BaselineTest(Trial):
    due = models.DateField(help_text="The last day on which Elia should hold it.")
    quality_percent = models.DecimalField(max_digits=20, decimal_places=9, null=True)


class PrequalificationTest(Trial):
    due = models.DateField(help_text="The last day on which Elia should hold it.")
    direction = models.CharField(max_length=4, help_text="up, down or both.")
    volume = models.DecimalField(max_digits=8, decimal_places=1)
    operating_mode = models.CharField(max_length=100, default="")
    contributions = models.JSONField(help_text="Per point, the cb that the BSP claims, in MW.")
    window_start = models.DateTimeField(null=True)
    window_end = models.DateTimeField(null=True)
    bids_due = models.DateTimeField(null=True)
    bids_at = models.DateTimeField(null=True, help_text="When its bids were submitted.")
    triggered_at = models.DateTimeField(null=True)
    deviations = models.PositiveIntegerField(null=True)
    result_up = models.DecimalField(max_digits=8, decimal_places=1, null=True)
    result_down = models.DecimalField(max_digits=8, decimal_places=1, null=True)


class AvailabilityTest(Trial):
    direction = models.CharField(max_length=4, choices=DIRECTION_CHOICES)
    groups = ArrayField(models.CharField(max_length=200))
    capacity = models.DecimalField(max_digits=8, decimal_places=1, help_text="Requested, in MW.")
    baselines = models.JSONField(default=dict, help_text="Per EAN, one agreed afterwards, in W.")
    short_steps = models.PositiveIntegerField(null=True)
    missing_mw = models.DecimalField(max_digits=16, decimal_places=6, null=True)

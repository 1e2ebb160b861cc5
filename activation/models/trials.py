"""The contract's three tests."""

import uuid
from datetime import datetime
from decimal import ROUND_FLOOR, Decimal
from typing import ClassVar

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse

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
    kind: ClassVar[str]

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    status = models.CharField(max_length=16, choices=Status)
    points = ArrayField(models.CharField(max_length=18))
    requested_at = models.DateTimeField()
    start = models.DateTimeField(null=True, help_text="Of the test itself, not of its window.")
    end = models.DateTimeField(null=True)
    judged_at = models.DateTimeField(null=True)
    gaps = models.PositiveIntegerField(null=True, help_text="Judged steps with no telemetry.")
    note = models.TextField(default="", help_text="Why it was cancelled, or judged again.")

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        return reverse(f"{self.kind}-test", args=[self.public_id])

    @property
    def period(self) -> tuple[datetime, datetime]:
        if self.start is None or self.end is None:
            raise ValueError("This test has no time yet.")
        return self.start, self.end


class BaselineTest(Trial):
    kind = "baseline"

    due = models.DateField(help_text="The last day on which Elia should hold it.")
    quality_percent = models.DecimalField(max_digits=20, decimal_places=9, null=True)

    @property
    def quality_shown(self) -> Decimal | None:
        """Rounded down, so that a quality that fails never reads as 95.00."""
        exact = self.quality_percent
        return None if exact is None else exact.quantize(Decimal("0.01"), ROUND_FLOOR)


class PrequalificationTest(Trial):
    kind = "prequalification"

    due = models.DateField(help_text="The last day on which Elia should hold it.")
    direction = models.CharField(max_length=4, help_text="up, down or both.")
    volume = models.DecimalField(max_digits=8, decimal_places=1)
    operating_mode = models.CharField(max_length=100, default="")
    window_start = models.DateTimeField(null=True)
    window_end = models.DateTimeField(null=True)
    bids_due = models.DateTimeField(null=True)
    bids_at = models.DateTimeField(null=True, help_text="When its bids were submitted.")
    triggered_at = models.DateTimeField(null=True)
    baselines = models.JSONField(default=dict, help_text="Per EAN, that of the trigger, in W.")
    deviations = models.PositiveIntegerField(null=True)
    result_up = models.DecimalField(max_digits=8, decimal_places=1, null=True)
    result_down = models.DecimalField(max_digits=8, decimal_places=1, null=True)

    @property
    def window(self) -> tuple[datetime, datetime, datetime]:
        """Its start and end, and when the bids are due."""
        if self.window_start is None or self.window_end is None or self.bids_due is None:
            raise ValueError("This test has no window yet.")
        return self.window_start, self.window_end, self.bids_due


class AvailabilityTest(Trial):
    kind = "availability"

    direction = models.CharField(max_length=4, choices=DIRECTION_CHOICES)
    groups = ArrayField(models.CharField(max_length=200))
    capacity = models.DecimalField(max_digits=8, decimal_places=1, help_text="Requested, in MW.")
    baselines = models.JSONField(
        default=dict, help_text="Per EAN, that of the trigger or one agreed afterwards, in W."
    )
    short_steps = models.PositiveIntegerField(null=True)
    missing_mw = models.DecimalField(max_digits=16, decimal_places=6, null=True)

"""What befalls bids and points: outages, withholding and tests."""

import uuid

from django.contrib.postgres.fields import ArrayField
from django.db import models

from afrr.models import Bsp
from afrr.models.guards import append_only
from bids.models.book import Submission


class OutageDeclaration(models.Model):
    """The bids on one set of points that one submission lowered for a forced outage."""

    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    points = ArrayField(models.TextField())
    start = models.DateTimeField()
    end = models.DateTimeField(db_index=True)
    since = models.DateTimeField(help_text="The first declaration of the same outage.")

    class Meta:
        triggers = append_only()


class Withholding(models.Model):
    """A firm bid that Elia withheld, and the justification that it owes (II.11.24)."""

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    bid_id = models.BigIntegerField(unique=True)
    reason = models.TextField()
    withheld_at = models.DateTimeField()
    justification_due = models.DateField()
    justification = models.TextField(default="")
    justified_at = models.DateTimeField(null=True)


class PointUnderTest(models.Model):
    """A point in a prequalification test (II.8.9). `activation` writes it, under the BSP's lock."""

    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    ean = models.CharField(max_length=18)
    start = models.DateTimeField()
    end = models.DateTimeField()
    reference = models.CharField(max_length=64, help_text="The test that holds it.")

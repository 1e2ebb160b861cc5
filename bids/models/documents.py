"""What is remembered of ReserveBid documents, to know repeats, stale ones and updates."""

from django.db import models

from afrr.direction import DIRECTION_CHOICES
from afrr.models import Bsp
from afrr.models.guards import append_only
from bids.models.book import Submission


class ReceivedDocument(models.Model):
    """One that was taken. A refused one leaves its mRID and revision free."""

    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+", db_index=False)
    mrid = models.CharField(max_length=60)
    revision = models.SmallIntegerField()
    digest = models.CharField(max_length=64)
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+", db_index=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="one_document", fields=["bsp", "mrid", "revision"])
        ]
        triggers = append_only()


class DocumentSeries(models.Model):
    """The place of a series' mRID, which it keeps for good."""

    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+", db_index=False)
    mrid = models.CharField(max_length=60)
    group = models.TextField()
    direction = models.TextField(choices=DIRECTION_CHOICES)
    start = models.DateTimeField()
    end = models.DateTimeField()
    document = models.CharField(max_length=60, help_text="The mRID of the last one to name it.")
    created_at = models.DateTimeField(help_text="That document's createdDateTime.")

    class Meta:
        verbose_name_plural = "document series"
        constraints = [models.UniqueConstraint(name="one_series", fields=["bsp", "mrid"])]


class BidHolder(models.Model):
    """The series that last offered a bid. It holds the place for as long as the bid stands."""

    bid_id = models.BigIntegerField(primary_key=True)
    mrid = models.CharField(max_length=60, help_text="Empty once that series has cancelled it.")

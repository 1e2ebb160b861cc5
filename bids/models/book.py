"""The book: groups, submissions, every version of every bid, and the latest one."""

import secrets
import uuid

from django.contrib.postgres.fields import ArrayField
from django.db import models

from afrr.direction import DIRECTION_CHOICES
from afrr.models import Bsp
from afrr.models.guards import append_only


def random_group_id() -> int:
    """Random, as it is part of a bid's id and must say nothing about other BSPs."""
    return secrets.randbelow(2**31 - 1) + 1


class BidGroup(models.Model):
    id = models.IntegerField(primary_key=True, default=random_group_id)
    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="bid_groups")
    name = models.CharField(max_length=64)
    providing_group = models.CharField(max_length=64)
    points = ArrayField(models.TextField(), help_text="The default for new bids.")
    retired = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(name="one_group_by_name", fields=["bsp", "name"])]


class Submission(models.Model):
    """One change to a BSP's book, or one refused. Its id is taken under the BSP's lock."""

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+", db_index=False)
    received_at = models.DateTimeField(help_text="Market time.")
    actor = models.CharField(max_length=300)
    via = models.CharField(max_length=16)
    kind = models.CharField(max_length=32, help_text="bids, supporting-groups, withholding, …")
    format = models.CharField(max_length=32, default="")
    sha256 = models.CharField(max_length=64, default="", help_text="Of the bytes that were sent.")
    why = models.TextField(default="")
    refused = models.BooleanField(default=False)
    created = models.IntegerField(default=0)
    updated = models.IntegerField(default=0)
    withdrawn = models.IntegerField(default=0)
    unchanged = models.IntegerField(default=0)
    refused_rows = models.IntegerField(default=0)
    errors = models.JSONField(default=list)
    signature = models.CharField(max_length=128, default="")
    public_key = models.CharField(max_length=64, default="")

    class Meta:
        indexes = [models.Index(name="submissions_by_time", fields=["bsp", "received_at"])]
        triggers = append_only()


class BidColumns(models.Model):
    """The fields of `rules.bid.Bid`. They are written by COPY, so no foreign key is checked."""

    version = models.IntegerField()
    bsp = models.ForeignKey(
        Bsp, models.DO_NOTHING, related_name="+", db_constraint=False, db_index=False
    )
    group = models.ForeignKey(
        BidGroup, models.DO_NOTHING, related_name="+", db_constraint=False, db_index=False
    )
    start = models.DateTimeField()
    direction = models.TextField(choices=DIRECTION_CHOICES)
    volume = models.IntegerField()
    price = models.IntegerField(help_text="Cents per MWh.")
    contracted = models.BooleanField()
    points = ArrayField(models.TextField())
    providing_group = models.TextField()
    fat_activation = models.SmallIntegerField(help_text="Tenths of a minute.")
    fat_deactivation = models.SmallIntegerField(help_text="Tenths of a minute.")
    turn = models.BigIntegerField()
    note = models.TextField()
    reason = models.TextField()
    holds = models.SmallIntegerField()
    locked = models.BooleanField()
    gate_volume = models.IntegerField(null=True)
    reduction_volume = models.IntegerField(null=True)
    reduction_status = models.TextField()
    outage_volume = models.IntegerField()
    outage_since = models.DateTimeField(null=True)
    submission = models.ForeignKey(
        Submission, models.DO_NOTHING, related_name="+", db_constraint=False, db_index=False
    )
    effective_at = models.DateTimeField(help_text="Market time.")

    class Meta:
        abstract = True


class BidVersion(BidColumns):
    pk = models.CompositePrimaryKey("bid_id", "version")
    bid_id = models.BigIntegerField()

    class Meta:
        triggers = append_only()


class EnergyBid(BidColumns):
    """A copy of each bid's latest version, so that reading the book never reads its history."""

    id = models.BigIntegerField(primary_key=True)

    class Meta:
        verbose_name = "bid"
        indexes = [models.Index(name="bids_by_bsp", fields=["bsp", "id"])]


class SupportingVersion(models.Model):
    """One version of a BSP's supporting providing group in one quarter-hour (II.11.10)."""

    bsp = models.ForeignKey(
        Bsp, models.DO_NOTHING, related_name="+", db_constraint=False, db_index=False
    )
    start = models.DateTimeField(db_index=True)
    version = models.IntegerField()
    points = ArrayField(models.TextField())
    submission = models.ForeignKey(
        Submission, models.DO_NOTHING, related_name="+", db_constraint=False, db_index=False
    )
    effective_at = models.DateTimeField(help_text="Market time.")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="one_supporting_version", fields=["bsp", "start", "version"]
            )
        ]
        triggers = append_only()

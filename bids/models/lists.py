"""Frozen merit order lists, and their way to the controller."""

from django.contrib.postgres.fields import ArrayField
from django.db import models

from afrr.direction import DIRECTION_CHOICES
from afrr.models.guards import append_only


class ListRevision(models.Model):
    """Revision 0 is the book as of GCT; each change after the gate appends one."""

    start = models.DateTimeField()
    direction = models.CharField(max_length=4, choices=DIRECTION_CHOICES)
    revision = models.IntegerField()
    closed_at = models.DateTimeField(help_text="GCT.")
    frozen_at = models.DateTimeField(help_text="Market time.")
    applied = ArrayField(models.BigIntegerField(), help_text="The submissions after the gate.")
    content = models.TextField(help_text="The listed bids, as the JSON that is sealed and sent.")
    pending = models.JSONField(help_text="The reductions that it carries: [bid id, turn].")
    seal = models.CharField(max_length=64)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="one_revision", fields=["start", "direction", "revision"])
        ]
        triggers = append_only()


class ListChange(models.Model):
    """A change to a firm list that has no revision yet."""

    start = models.DateTimeField()
    direction = models.CharField(max_length=4, choices=DIRECTION_CHOICES)
    submission_id = models.BigIntegerField()


class OutboxEntry(models.Model):
    """Lists that the controller has not acknowledged: one direction's, or with none both."""

    start = models.DateTimeField()
    end = models.DateTimeField()
    direction = models.CharField(max_length=4, choices=DIRECTION_CHOICES, default="")
    due_at = models.DateTimeField(help_text="Market time of the gate or the change.")


class ControllerLink(models.Model):
    """The one row that holds the sender's state."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1)
    sequence = models.BigIntegerField(default=0, help_text="The last one given to a message.")
    failures = models.PositiveIntegerField(default=0, help_text="In a row.")
    retry_at = models.DateTimeField(null=True, help_text="Real time.")
    error = models.TextField(default="")

    class Meta:
        constraints = [models.CheckConstraint(name="one_link", condition=models.Q(id=1))]


class Delivery(models.Model):
    """A message that the controller acknowledged."""

    sequence = models.BigIntegerField(unique=True)
    due_at = models.DateTimeField(help_text="Market time of its oldest gate or change.")
    created_at = models.DateTimeField(help_text="Market time.")
    acknowledged_at = models.DateTimeField(help_text="Market time.", db_index=True)
    lists = models.IntegerField()
    revisions = ArrayField(models.BigIntegerField(), help_text="The firm lists that it carried.")

    class Meta:
        verbose_name_plural = "deliveries"
        triggers = append_only()

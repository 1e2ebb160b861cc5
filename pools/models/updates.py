import uuid

from django.db import models

from afrr.models import Bsp
from afrr.models.guards import append_only
from pools.models.fields import megawatts


class PoolUpdate(models.Model):
    """A BSP's whole Annex 4 list, sent for Elia's approval (II.3.14)."""

    class Status(models.TextChoices):
        PENDING = "pending"
        APPROVED = "approved"
        REJECTED = "rejected"
        WITHDRAWN = "withdrawn"
        REPLACED = "replaced"

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    status = models.CharField(max_length=9, choices=Status, default=Status.PENDING)
    submitted_at = models.DateTimeField()
    submitted_by = models.CharField(max_length=300)
    decision_due = models.DateField(help_text="The last day for Elia's decision.")
    requested_go_live = models.DateField(null=True)
    stated_bsp_name = models.TextField(default="")
    stated_contract = models.TextField(default="")
    afrr_max_up = megawatts()
    afrr_max_down = megawatts()
    points = models.JSONField()
    changes = models.JSONField(help_text="Against the pool as it stood when sent or approved.")
    decided_at = models.DateTimeField(null=True)
    decided_by = models.CharField(max_length=300, default="")
    go_live = models.DateField(null=True)
    prequalification_reference = models.CharField(max_length=100, default="")
    reason = models.TextField(default="", help_text="Why it was rejected.")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="one_pending_pool_update", fields=["bsp"], condition=models.Q(status="pending")
            )
        ]


class Comment(models.Model):
    """A remark on an update, which both the BSP and Elia read."""

    update = models.ForeignKey(PoolUpdate, models.PROTECT, related_name="comments")
    at = models.DateTimeField()
    author = models.CharField(max_length=300)
    by_elia = models.BooleanField()
    text = models.TextField()

    class Meta:
        ordering = ["id"]
        triggers = append_only()

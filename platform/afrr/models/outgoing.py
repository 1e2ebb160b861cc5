"""What waits to go out. Its times are real, not the market's."""

import uuid

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils import timezone

from afrr.models.notices import Notice
from afrr.models.parties import Bsp


class Webhook(models.Model):
    """An address that gets a BSP's notices."""

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="webhooks")
    url = models.CharField(max_length=1000)
    kinds = ArrayField(models.CharField(max_length=64), default=list, help_text="None means all.")
    active = models.BooleanField(default=True)
    sealed_secret = models.BinaryField()
    created_at = models.DateTimeField(auto_now_add=True)


class Outgoing(models.Model):
    class Status(models.TextChoices):
        PENDING = "pending"
        DELIVERED = "delivered"
        FAILED = "failed"

    status = models.CharField(max_length=9, choices=Status, default=Status.PENDING)
    created_at = models.DateTimeField(auto_now_add=True)
    due_at = models.DateTimeField(null=True, default=timezone.now, help_text="The next attempt.")
    attempts = models.JSONField(default=list, help_text="When, and what came of each.")

    class Meta:
        abstract = True
        indexes = [
            models.Index(
                name="%(class)s_due", fields=["due_at"], condition=models.Q(due_at__isnull=False)
            )
        ]


class Delivery(Outgoing):
    """One notice on its way to one webhook. With no notice it is a test."""

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    notice = models.ForeignKey(Notice, models.PROTECT, null=True, related_name="+")


class Mail(Outgoing):
    to = models.EmailField()
    subject = models.CharField(max_length=300)
    sealed_body = models.BinaryField(help_text="It may hold a link that signs in.")

import uuid

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models

from afrr.models.access import User
from afrr.models.parties import Bsp


class Notice(models.Model):
    """A message to one BSP, or with no BSP to Elia's staff."""

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    bsp = models.ForeignKey(Bsp, models.PROTECT, null=True, related_name="notices")
    kind = models.CharField(max_length=64)
    created_at = models.DateTimeField(help_text="Market time.")
    message = models.TextField()
    data = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    link = models.CharField(max_length=300, default="", help_text="The page that deals with it.")
    once = models.CharField(max_length=200, default="", help_text="A key that is told only once.")
    position = models.BigIntegerField(
        null=True, help_text="Its place among its party's notices, given after it is committed."
    )
    routed = models.BooleanField(default=False, help_text="Its mail and webhooks are queued.")
    read_by = models.ManyToManyField(User, related_name="notices_read")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="notice_told_once",
                fields=["bsp", "kind", "once"],
                condition=~models.Q(once=""),
                nulls_distinct=False,
            ),
            models.UniqueConstraint(
                name="one_notice_per_position",
                fields=["bsp", "position"],
                condition=models.Q(position__isnull=False),
                nulls_distinct=False,
            ),
        ]
        indexes = [
            models.Index(
                name="notices_unplaced", fields=["bsp"], condition=models.Q(position=None)
            ),
            models.Index(name="notices_unrouted", fields=["id"], condition=models.Q(routed=False)),
        ]

import uuid

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models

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

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="notice_told_once",
                fields=["bsp", "kind", "once"],
                condition=~models.Q(once=""),
                nulls_distinct=False,
            )
        ]

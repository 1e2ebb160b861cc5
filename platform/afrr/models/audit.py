import uuid

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models.functions import Now

from afrr.models.guards import append_only
from afrr.models.parties import Bsp


class AuditEntry(models.Model):
    public_id = models.UUIDField(default=uuid.uuid4, editable=False)
    at = models.DateTimeField(help_text="Market time.")
    recorded_at = models.DateTimeField(db_default=Now())
    actor = models.CharField(max_length=300)
    via = models.CharField(max_length=16)
    bsp = models.ForeignKey(Bsp, models.PROTECT, null=True, related_name="+")
    action = models.CharField(max_length=64)
    subject = models.TextField()
    before = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    after = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    sealed_until = models.DateTimeField(null=True, help_text="Hidden from Elia until then.")

    class Meta:
        verbose_name_plural = "audit entries"
        indexes = [models.Index(fields=["at"])]
        triggers = append_only()

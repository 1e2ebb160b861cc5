import uuid

from django.db import models

from afrr.models import Bsp, User
from bids.models.book import Submission


class StagedUpload(models.Model):
    """A file on the upload page, between its preview and its confirmation."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    bsp = models.ForeignKey(Bsp, models.CASCADE, related_name="+", db_index=False)
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    staged_at = models.DateTimeField(auto_now_add=True, help_text="By the real clock.")
    name = models.CharField(max_length=255)
    group = models.CharField(max_length=64, help_text="For rows that name none.")
    content = models.BinaryField(help_text="Emptied once it is confirmed.")
    day = models.DateField(null=True, help_text="The first one that it changed.")
    submission = models.ForeignKey(
        Submission, models.PROTECT, null=True, related_name="+", db_index=False
    )

from django.db import models


class Deadline(models.Model):
    """Something that falls due at a market time."""

    kind = models.CharField(max_length=64)
    key = models.CharField(max_length=200)
    due_at = models.DateTimeField()
    done_at = models.DateTimeField(null=True, help_text="Market time.")
    skipped = models.BooleanField(default=False, help_text="It was out of date when its turn came.")
    failures = models.PositiveIntegerField(default=0)
    retry_at = models.DateTimeField(null=True, help_text="Real time.")
    error = models.TextField(default="")

    class Meta:
        constraints = [
            models.UniqueConstraint(name="one_deadline", fields=["kind", "key", "due_at"])
        ]
        indexes = [
            models.Index(name="deadlines_open", fields=["due_at"], condition=models.Q(done_at=None))
        ]

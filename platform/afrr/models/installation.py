import pgtrigger
from django.db import models


class Installation(models.Model):
    """The one row that says what this database is, and holds a sandbox's clock."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1)
    sandbox = models.BooleanField()
    began_at = models.DateTimeField(help_text="Market time. Gates and deadlines begin here.")
    stopped_at = models.DateTimeField(null=True)
    ahead_us = models.BigIntegerField(default=0, help_text="Market time less real time, in µs.")

    class Meta:
        constraints = [
            models.CheckConstraint(name="one_installation", condition=models.Q(id=1)),
            models.CheckConstraint(
                name="only_a_sandbox_has_its_own_clock",
                condition=models.Q(sandbox=True) | models.Q(stopped_at=None, ahead_us=0),
            ),
        ]
        triggers = [
            pgtrigger.ReadOnly(name="sandbox_for_good", fields=["sandbox", "began_at"]),
            pgtrigger.Protect(name="kept", operation=pgtrigger.Delete),
        ]

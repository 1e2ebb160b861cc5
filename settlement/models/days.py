import pgtrigger
from django.db import models

from afrr.models import Bsp


class DayToSettle(models.Model):
    """A BSP's day whose inputs changed.

    Writers only ever add a row, and a worker deletes the rows that it saw before it read the
    inputs. So neither waits for the other, and no change is missed.
    """

    bsp = models.ForeignKey(Bsp, models.DO_NOTHING, related_name="+", db_constraint=False)
    day = models.DateField()
    due_at = models.DateTimeField(help_text="Market time.", db_index=True)
    retry_at = models.DateTimeField(null=True, help_text="Real time, after a failure.")

    class Meta:
        verbose_name_plural = "days to settle"


class SettledDay(models.Model):
    """A BSP's day of energy. The newest row holds; an older one stays while a statement uses it."""

    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+", db_index=False)
    day = models.DateField()
    until = models.DateTimeField(help_text="The day's end, or how far it had come.")
    digest = models.CharField(max_length=64)
    summary = models.BinaryField(help_text="A DaySummary, as JSON.")
    quarter_hours = models.BinaryField(help_text="Each Settled quarter-hour, as JSON.")
    deliveries = models.BinaryField(help_text="Each quarter-hour's Delivery, as JSON.")

    class Meta:
        indexes = [models.Index(name="settled_days", fields=["day", "bsp"])]
        triggers = [pgtrigger.Protect(name="never_changed", operation=pgtrigger.Update)]

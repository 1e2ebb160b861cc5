from django.db import models

from afrr.models import Bsp


class TelemetryRecord(models.Model):
    """One meter in one quarter-hour (Annex 9.G), or with no EAN the BSP's totals (Annex 10.C)."""

    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+", db_index=False)
    start = models.DateTimeField()
    ean = models.CharField(max_length=18, blank=True)
    point = models.CharField(max_length=18, help_text="The EAN, or its low-voltage group's.")
    readings = models.BinaryField(help_text="Channels by steps, as 32-bit watts.")

    class Meta:
        constraints = [
            models.UniqueConstraint(name="one_telemetry_record", fields=["bsp", "start", "ean"])
        ]

"""What Elia's staff give settlement."""

import uuid

from django.db import models

from afrr.models import Bsp
from afrr.models.guards import append_only


class MarginalPrices(models.Model):
    """A quarter-hour's cross-border marginal prices: 225 little-endian 32-bit cents each way."""

    start = models.DateTimeField(primary_key=True)
    up = models.BinaryField()
    down = models.BinaryField()

    class Meta:
        verbose_name_plural = "marginal prices"


class ErroneousData(models.Model):
    """A period that the activation control leaves out (Annex 13.A), for one BSP or for all."""

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    bsp = models.ForeignKey(Bsp, models.PROTECT, null=True, related_name="+")
    start = models.DateTimeField()
    end = models.DateTimeField(db_index=True)
    reason = models.TextField()

    class Meta:
        verbose_name = "period of erroneous data"
        constraints = [
            models.CheckConstraint(
                name="erroneous_data_ends_after_it_starts",
                condition=models.Q(end__gt=models.F("start")),
            )
        ]


class BalanceParty(models.Model):
    """From a day on: a BSP's own BRP or, with an EAN, the BRP for that point's net injection."""

    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    ean = models.CharField(max_length=18, default="")
    name = models.CharField(max_length=200)
    valid_from = models.DateField()

    class Meta:
        verbose_name_plural = "balance parties"
        triggers = append_only()

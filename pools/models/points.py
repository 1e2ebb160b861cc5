"""Facts about delivery points that are no part of a pool version."""

import uuid

from django.contrib.postgres.fields import ArrayField
from django.db import models

from afrr.models import Bsp
from pools.models.fields import megawatts


class Zone(models.Model):
    name = models.CharField(max_length=100)
    key = models.TextField(unique=True, help_text="The name without case, accents or spacing.")


class Disqualification(models.Model):
    """It follows the point into any pool (II.3.9). `bsp` is the one that held it then."""

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    ean = models.CharField(max_length=18)
    start = models.DateTimeField()
    end = models.DateTimeField(null=True)
    reason = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="one_running_disqualification", fields=["ean"], condition=models.Q(end=None)
            )
        ]


class Prequalification(models.Model):
    """A passed test (Annex 6): the MW that it proved for its points together."""

    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    reference = models.CharField(max_length=100)
    passed_on = models.DateField()
    eans = ArrayField(models.CharField(max_length=18))
    up = megawatts()
    down = megawatts()
    used_at = models.DateTimeField(null=True, help_text="A test raises aFRR max only once.")


class GroupMember(models.Model):
    """A point at 1 kV or less, in its low-voltage group (II.3.17)."""

    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    group_ean = models.CharField(max_length=18, db_index=True)
    ean = models.CharField(max_length=18, unique=True)
    max_up = models.DecimalField(max_digits=9, decimal_places=6, default=0)
    max_down = models.DecimalField(max_digits=9, decimal_places=6, default=0)

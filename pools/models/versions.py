from django.db import models

from afrr.models import Bsp
from afrr.models.guards import append_only
from pools.models.fields import megawatts
from pools.models.updates import PoolUpdate


class PoolVersion(models.Model):
    """A BSP's whole pool from `start` on. It replaces every earlier row from that instant."""

    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    start = models.DateTimeField()
    decided_at = models.DateTimeField()
    cause = models.TextField()
    update = models.ForeignKey(PoolUpdate, models.PROTECT, null=True, related_name="versions")
    afrr_max_up = megawatts()
    afrr_max_down = megawatts()

    class Meta:
        triggers = append_only()


class VersionPoint(models.Model):
    """Its columns are the fields of `pools.rules.points.Point`."""

    version = models.ForeignKey(PoolVersion, models.PROTECT, related_name="points", db_index=False)
    ean = models.CharField(max_length=18, db_index=True)
    name = models.CharField(max_length=200)
    kind = models.CharField(max_length=8)
    max_up = megawatts()
    max_down = megawatts()
    cb_up = megawatts()
    cb_down = megawatts()
    zone = models.CharField(max_length=100)
    facility = models.CharField(max_length=200)
    access_point = models.CharField(max_length=18)
    grid_user = models.CharField(max_length=200)
    declaration_until = models.DateField(null=True)
    last_prequalification = models.DateField(null=True)
    realtime_baseline = models.BooleanField()
    distribution = models.BooleanField()
    injection_ean = models.CharField(max_length=18)
    limited_reservoir = models.BooleanField()
    regime = models.CharField(max_length=20)
    supplier = models.CharField(max_length=200)
    brp = models.CharField(max_length=200)

    class Meta:
        constraints = [models.UniqueConstraint(name="point_listed_once", fields=["version", "ean"])]
        triggers = append_only()

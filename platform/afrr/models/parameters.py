from django.db import models

from afrr.models.guards import append_only


class ParameterValue(models.Model):
    """A market parameter's value from a day on. Of two for one day, the later one holds."""

    name = models.CharField(max_length=64)
    value = models.DecimalField(max_digits=18, decimal_places=6)
    valid_from = models.DateField()

    class Meta:
        triggers = append_only()

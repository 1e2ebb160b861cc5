import uuid

from django.db import models


class Bsp(models.Model):
    code = models.SlugField(max_length=32, unique=True)
    name = models.CharField(max_length=200)
    eic = models.CharField(max_length=16, unique=True)
    communication_test_passed = models.BooleanField(default=False)

    class Meta:
        verbose_name = "BSP"
        ordering = ["code"]

    def __str__(self) -> str:
        return self.name


class Contract(models.Model):
    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="contracts")
    reference = models.CharField(max_length=100)
    signed_on = models.DateField()
    valid_from = models.DateField()
    valid_until = models.DateField(help_text="The last day that it covers.")

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="contract_ends_after_it_starts",
                condition=models.Q(valid_until__gte=models.F("valid_from")),
            )
        ]


class Suspension(models.Model):
    """From the whole service (II.2.7, II.6.3) or from auctions only (II.17)."""

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="suspensions")
    auctions_only = models.BooleanField(default=False)
    start = models.DateTimeField()
    end = models.DateTimeField(null=True)
    reason = models.TextField()

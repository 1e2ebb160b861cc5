import uuid
from datetime import datetime

from django.db import models

from afrr.direction import DIRECTION_CHOICES
from afrr.models import Bsp


class Award(models.Model):
    """Capacity that a BSP won for one CCTU, at one price in €/MW/h."""

    class Source(models.TextChoices):
        AUCTION = "auction"
        ENTERED = "entered"

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    day = models.DateField(db_index=True)
    cctu = models.PositiveSmallIntegerField()
    direction = models.CharField(max_length=4, choices=DIRECTION_CHOICES)
    volume = models.PositiveIntegerField()
    price = models.DecimalField(max_digits=12, decimal_places=2)
    source = models.CharField(max_length=7, choices=Source, default=Source.ENTERED)
    awarded_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="award_fits_a_cctu", condition=models.Q(cctu__range=(1, 6), volume__gte=1)
            )
        ]


class Transfer(models.Model):
    """An obligation that passes from one BSP to another. Only an accepted one counts (II.10)."""

    class Status(models.TextChoices):
        PROPOSED = "proposed"
        ACCEPTED = "accepted"
        REJECTED = "rejected"
        CANCELLED = "cancelled"
        EXPIRED = "expired"

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    giver = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    taker = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    proposer = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    direction = models.CharField(max_length=4, choices=DIRECTION_CHOICES)
    start = models.DateTimeField()
    end = models.DateTimeField(db_index=True)
    volume = models.PositiveIntegerField()
    status = models.CharField(max_length=9, choices=Status, default=Status.PROPOSED)
    proposed_at = models.DateTimeField()
    closes_at = models.DateTimeField(help_text="A proposal has expired from this instant on.")
    decided_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="transfer_has_two_parties",
                condition=~models.Q(giver=models.F("taker"))
                & (models.Q(proposer=models.F("giver")) | models.Q(proposer=models.F("taker"))),
            ),
            models.CheckConstraint(
                name="transfer_moves_something",
                condition=models.Q(end__gt=models.F("start"), volume__gte=1),
            ),
        ]

    def status_at(self, now: datetime) -> str:
        expired = self.status == self.Status.PROPOSED and now >= self.closes_at
        return self.Status.EXPIRED if expired else self.status

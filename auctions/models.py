"""Nothing here is ever changed: a later row takes the place of an earlier one."""

import uuid

from django.contrib.postgres.fields import ArrayField
from django.db import models

from afrr.direction import Direction
from afrr.models import Bsp
from afrr.models.guards import append_only
from auctions.rules.bids import AllCctuBid, Bid, SingleCctuBid


class Demand(models.Model):
    """The volumes to buy for a day, and for later days that have none of their own."""

    day = models.DateField(db_index=True)
    up = models.PositiveIntegerField()
    down = models.PositiveIntegerField()
    set_at = models.DateTimeField()

    class Meta:
        triggers = append_only()


class SecondAuction(models.Model):
    day = models.DateField(unique=True)
    up = models.PositiveIntegerField()
    down = models.PositiveIntegerField()
    opens_at = models.DateTimeField()
    closes_at = models.DateTimeField()

    class Meta:
        triggers = append_only()


class CapacityBid(models.Model):
    """Its key is its place in the order of submission. Prices are cents per MW and hour."""

    public_id = models.UUIDField(default=uuid.uuid4)
    submitted_at = models.DateTimeField()
    cctu = models.PositiveSmallIntegerField(null=True, help_text="None for an all-CCTU bid.")
    up = models.PositiveIntegerField(default=0)
    down = models.PositiveIntegerField(default=0)
    price_up = models.PositiveIntegerField(default=0)
    price_down = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="single_cctu_bid_has_one_direction",
                condition=models.Q(cctu=None)
                | models.Q(cctu__range=(1, 6))
                & (models.Q(up=0, down__gt=0) | models.Q(up__gt=0, down=0)),
            )
        ]
        triggers = append_only()

    @classmethod
    def of(cls, bid: Bid, **more: object) -> "CapacityBid":
        if isinstance(bid, SingleCctuBid):
            terms = {bid.direction.value: bid.volume, f"price_{bid.direction}": bid.price}
            return cls(cctu=bid.cctu, **terms, **more)
        prices = {"price_up": bid.price_up, "price_down": bid.price_down}
        return cls(up=bid.up, down=bid.down, **prices, **more)

    def as_bid(self, bsp: str = "", order: int = 0) -> Bid:
        if self.cctu is None:
            return AllCctuBid(self.up, self.down, self.price_up, self.price_down, bsp, order)
        if self.up:
            return SingleCctuBid(self.cctu, Direction.UP, self.up, self.price_up, bsp, order)
        return SingleCctuBid(self.cctu, Direction.DOWN, self.down, self.price_down, bsp, order)


class Offer(models.Model):
    """One version of all a BSP's bids in an auction. A bid left as it was is in both versions."""

    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    day = models.DateField()
    round = models.PositiveSmallIntegerField()
    version = models.PositiveIntegerField()
    received_at = models.DateTimeField()
    actor = models.CharField(max_length=300)
    bid_ids = ArrayField(
        models.BigIntegerField(), help_text="In the order in which they were sent."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="one_offer_version", fields=["day", "round", "bsp", "version"]
            )
        ]
        triggers = append_only()


class Clearing(models.Model):
    """One attempt at an auction's award."""

    day = models.DateField(db_index=True)
    round = models.PositiveSmallIntegerField()
    closed_at = models.DateTimeField()
    ended_at = models.DateTimeField()
    failure = models.TextField(default="", help_text="Why there is no award; empty if there is.")
    report = models.JSONField(null=True, help_text="The steps, for Elia alone.")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="awarded_once", fields=["day", "round"], condition=models.Q(failure="")
            )
        ]
        triggers = append_only()


class Verdict(models.Model):
    """What became of a bid in its auction's award."""

    bid = models.OneToOneField(CapacityBid, models.PROTECT, primary_key=True)
    rule = models.CharField(max_length=32, default="", help_text="Empty for a valid bid.")
    message = models.TextField()
    awarded = models.PositiveIntegerField(help_text="MW, both directions together.")

    class Meta:
        triggers = append_only()

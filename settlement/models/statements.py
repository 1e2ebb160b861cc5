import uuid
from datetime import date

from django.db import models

from afrr.market_time import DAY, day_of
from afrr.models import Bsp
from afrr.models.guards import append_only
from settlement.models.days import SettledDay
from settlement.rules.explanations import EXPLANATIONS
from settlement.rules.month import Month
from settlement.rules.statement import Line


class Statement(models.Model):
    """An issued statement. A provisional one is worked out when it is asked for."""

    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+", db_index=False)
    month = models.DateField(help_text="Its first day.")
    version = models.PositiveIntegerField()
    issued_at = models.DateTimeField(help_text="Market time.")
    disputes_close_at = models.DateTimeField(help_text="Market time.")
    reason = models.TextField(default="", help_text="Why it corrects the version before.")
    reckoning = models.BinaryField(help_text="A Reckoning, as JSON.")
    lines = models.JSONField(help_text="The amounts as they were issued.")
    baseline_conforms = models.BooleanField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="one_statement", fields=["bsp", "month", "version"])
        ]
        triggers = append_only()

    @property
    def period(self) -> Month:
        return Month.of(self.month)

    @property
    def last_day_to_dispute(self) -> date:
        return day_of(self.disputes_close_at) - DAY


class StatementDay(models.Model):
    statement = models.ForeignKey(Statement, models.PROTECT, related_name="days")
    settled = models.ForeignKey(SettledDay, models.PROTECT, related_name="uses")

    class Meta:
        triggers = append_only()


class Dispute(models.Model):
    class Status(models.TextChoices):
        OPEN = "open"
        UPHELD = "upheld"
        REJECTED = "rejected"

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+")
    statement = models.ForeignKey(Statement, models.PROTECT, related_name="disputes")
    line = models.CharField(max_length=16)
    day = models.DateField(null=True)
    start = models.DateTimeField(null=True)
    reason = models.TextField()
    raised_at = models.DateTimeField(help_text="Market time.")
    status = models.CharField(max_length=8, choices=Status, default=Status.OPEN, db_index=True)
    answer = models.TextField(default="")
    credit = models.DecimalField(max_digits=14, decimal_places=2, default=0)
    answered_at = models.DateTimeField(null=True, help_text="Market time.")

    @property
    def month(self) -> Month:
        return self.statement.period

    @property
    def title(self) -> str:
        return EXPLANATIONS[Line(self.line)].title


class Consequence(models.Model):
    """What followed from a statement (II.17.1, II.17.5). A correction does not repeat it."""

    class Kind(models.TextChoices):
        LOWER_MAX = "afrr-max-lowered"
        SUSPENSION = "suspended-from-auctions"

    bsp = models.ForeignKey(Bsp, models.PROTECT, related_name="+", db_index=False)
    statement = models.ForeignKey(Statement, models.PROTECT, related_name="consequences")
    kind = models.CharField(max_length=32, choices=Kind)
    cause = models.CharField(max_length=64, help_text="The test, or the last failed month.")
    effective_on = models.DateField()
    message = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(name="one_consequence", fields=["bsp", "kind", "cause"])
        ]
        triggers = append_only()

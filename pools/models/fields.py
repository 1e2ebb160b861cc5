from decimal import Decimal

from django.db import models


def megawatts() -> "models.DecimalField[Decimal | int, Decimal]":
    return models.DecimalField(max_digits=9, decimal_places=3, default=0)

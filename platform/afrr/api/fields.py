"""Serializer fields in the API's conventions."""

from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any

from django.utils.dateparse import parse_datetime
from rest_framework import serializers

from afrr.direction import DIRECTION_CHOICES, Direction
from afrr.market_time import YEARS, rfc3339
from afrr.rules.addresses import network_of

_YEARS = f"The year must lie between {YEARS[0]} and {YEARS[-1]}."


class Shape(serializers.Serializer[Any]):
    """The shape of a body, a query string or an answer. It holds no market rule."""


class InstantField(serializers.DateTimeField):
    def to_internal_value(self, value: Any) -> datetime:
        instant = None
        if isinstance(value, str):
            # An unescaped + in a query string arrives as a space.
            text = f"{value[:-6]}+{value[-5:]}" if value[-6:-5] == " " and "T" in value else value
            try:
                instant = parse_datetime(text.upper())
            except ValueError:
                instant = None
        if instant is None or instant.tzinfo is None:
            raise serializers.ValidationError(
                "Write an instant with its offset, such as 2027-03-02T10:00:00+01:00."
            )
        if instant.year not in YEARS:
            raise serializers.ValidationError(_YEARS)
        return instant.astimezone(UTC)

    def to_representation(self, value: datetime) -> str:
        return rfc3339(value)


class DayField(serializers.DateField):
    def to_internal_value(self, value: Any) -> date:
        day = super().to_internal_value(value)
        if day.year not in YEARS:
            raise serializers.ValidationError(_YEARS)
        return day


class DirectionField(serializers.ChoiceField):
    def __init__(self, **options: Any) -> None:
        super().__init__(DIRECTION_CHOICES, **options)

    def to_internal_value(self, data: Any) -> Direction:
        return Direction(super().to_internal_value(data))


class ExactField(serializers.DecimalField):
    """A number or its text, never rounded: a rule judges its decimals."""

    def __init__(self, **options: Any) -> None:
        super().__init__(max_digits=None, decimal_places=None, **options)

    def to_internal_value(self, data: Any) -> Decimal:
        number = super().to_internal_value(data)
        if number and not -30 < number.adjusted() < 12:
            raise serializers.ValidationError("This number is out of all range.")
        return number or Decimal(0)


class NetworkField(serializers.CharField):
    """An IP address or a network, such as 192.0.2.7 or 2001:db8::/32."""

    def to_internal_value(self, data: Any) -> str:
        try:
            return network_of(super().to_internal_value(data))
        except ValueError as error:
            raise serializers.ValidationError(str(error)) from None

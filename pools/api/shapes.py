"""Delivery points and changes to them, in JSON."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from afrr.api.fields import DayField, DirectionField, ExactField, InstantField, Shape
from afrr.tables.cells import is_not_applicable
from pools.rules.points import Kind, Point, Regime

KINDS = [kind.value for kind in Kind]
REGIMES = [regime.value for regime in Regime]


@extend_schema_field({"type": "number"})
class MegawattField(ExactField):
    def to_internal_value(self, data: Any) -> Decimal:
        return Decimal(0) if is_not_applicable(data) else super().to_internal_value(data)

    def to_representation(self, value: Any) -> Any:
        return int(value) if value == int(value) else float(value)


def volume(**options: Any) -> MegawattField:
    return MegawattField(required=False, allow_null=True, **options)


def text(length: int = 200, **options: Any) -> serializers.CharField:
    return serializers.CharField(
        max_length=length, required=False, allow_blank=True, allow_null=True, **options
    )


class BspQuery(Shape):
    bsp = serializers.CharField(required=False, help_text="For Elia's staff: the BSP's code.")


class DryRunQuery(Shape):
    dry_run = serializers.BooleanField(default=False, help_text="Answer the same; save nothing.")


class Declared(Shape):
    name = serializers.CharField(max_length=200)
    max_up = volume()
    max_down = volume(help_text="Read by its size, whichever sign it has.")
    cb_up = volume(help_text="Its contribution to aFRR max.")
    cb_down = volume()
    access_point = text(40, help_text="Its EAN, if different.")
    grid_user = text()
    declaration_until = DayField(required=False, allow_null=True)
    last_prequalification = DayField(required=False, allow_null=True)
    realtime_baseline = serializers.BooleanField(required=False)


class ListedPoint(Declared):
    ean = serializers.CharField(max_length=200, allow_blank=True)
    kind = serializers.ChoiceField(KINDS)


class Settled(Shape):
    zone = text(100)
    injection_ean = text(40, help_text="Where the point has a second EAN, for injection.")
    limited_reservoir = serializers.BooleanField(required=False)
    regime = serializers.ChoiceField(REGIMES, required=False, help_text="Transfer of energy.")
    supplier = text()
    brp = text(help_text="The balance responsible party of its access point.")


class PointDetails(Settled):
    technical_facility = text(source="facility")
    max_up = volume(help_text="The size of a low-voltage group.")
    max_down = volume()


class DeliveryPointShape(ListedPoint, PointDetails):
    distribution = serializers.BooleanField(help_text="On a distribution grid; not in Annex 4.")


class ChangedPointShape(Shape):
    ean = serializers.CharField(source="after.ean")
    before = DeliveryPointShape()
    after = DeliveryPointShape()


class ShiftShape(Shape):
    before = MegawattField()
    after = MegawattField()


class PoolChangesShape(Shape):
    added = DeliveryPointShape(many=True)
    removed = DeliveryPointShape(many=True)
    changed = ChangedPointShape(many=True)
    afrr_max_up = ShiftShape()
    afrr_max_down = ShiftShape()


class BidAtRiskShape(Shape):
    group = serializers.CharField()
    start = InstantField()
    direction = DirectionField()
    volume = MegawattField()
    reason = serializers.CharField()


def given(values: Mapping[str, Any]) -> dict[str, Any]:
    """The fields that have a value, in the types of a `Point`."""
    types = {"kind": Kind, "regime": Regime}
    return {
        name: types[name](value) if name in types else value
        for name, value in values.items()
        if value is not None
    }


def point_from(values: Mapping[str, Any]) -> Point:
    return Point(**given(values))

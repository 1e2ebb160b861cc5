from decimal import Decimal
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from activation.api.common import OfBspQuery, ReasonBody
from activation.models import PrequalificationTest, Status
from activation.rules.prequalification import DIRECTIONS
from activation.rules.readings import LARGEST_MW
from activation.rules.steps import WATTS_PER_MW
from afrr.api.fields import DayField, DirectionField, ExactField, InstantField, Shape
from afrr.market_time import quarter_hours_between


def _names(longest: int, **options: Any) -> serializers.ListField:
    child = serializers.CharField(max_length=longest)
    return serializers.ListField(child=child, min_length=1, max_length=1000, **options)


class TestsQuery(OfBspQuery):
    status = serializers.ChoiceField(Status.values, required=False)


class NewBaselineTest(Shape):
    delivery_points = _names(18, source="points")


class NewPrequalificationTest(NewBaselineTest):
    direction = serializers.ChoiceField([*DIRECTIONS])
    volume = ExactField(help_text="MW, in steps of 0.1.")
    operating_mode = serializers.CharField(max_length=100, allow_blank=True, default="")


class NewAvailabilityTest(Shape):
    bsp = serializers.CharField(max_length=32)
    direction = DirectionField()
    groups = _names(200)
    capacity = ExactField(help_text="MW, in steps of 0.1.")
    start = InstantField(required=False, help_text="By default the next quarter-hour.")


class BaselineTestDay(Shape):
    day = DayField()


class PrequalificationWindow(Shape):
    start = InstantField()


class PrequalificationBids(Shape):
    volume = ExactField(help_text="MW, in each quarter-hour and direction of the window.")
    price = ExactField(default=Decimal(0))


class OtherBaselines(ReasonBody):
    baselines = serializers.DictField(
        child=ExactField(min_value=Decimal(-LARGEST_MW), max_value=Decimal(LARGEST_MW)),
        default=dict,
        help_text="MW per EAN, in place of the baselines that were sent.",
    )


class _TrialShape(Shape):
    delivery_points = serializers.ListField(child=serializers.CharField(), source="points")
    id = serializers.UUIDField(source="public_id")
    bsp = serializers.CharField(source="bsp.code")
    status = serializers.ChoiceField(Status.values)
    requested_at = InstantField()
    start = InstantField(allow_null=True)
    end = InstantField(allow_null=True)
    judged_at = InstantField(allow_null=True)
    gaps = serializers.IntegerField(allow_null=True)
    note = serializers.CharField(allow_blank=True)


class BaselineTestShape(_TrialShape):
    due = DayField()
    quality_percent = serializers.FloatField(allow_null=True)


@extend_schema_field({"type": "object", "additionalProperties": {"type": "number"}})
class _Baselines(serializers.JSONField):
    def __init__(self) -> None:
        super().__init__(help_text="MW per EAN: as received at the trigger, or agreed afterwards.")

    def to_representation(self, value: Any) -> Any:
        return {ean: power / WATTS_PER_MW for ean, power in value.items()}


class PrequalificationBid(Shape):
    start = InstantField()
    direction = DirectionField()
    volume = serializers.FloatField()
    price = serializers.CharField()


class PrequalificationTestShape(_TrialShape):
    due = DayField()
    direction = serializers.ChoiceField([*DIRECTIONS])
    volume = serializers.FloatField()
    operating_mode = serializers.CharField(allow_blank=True)
    window_start = InstantField(allow_null=True)
    window_end = InstantField(allow_null=True)
    bids_due = InstantField(allow_null=True)
    bids = serializers.SerializerMethodField()
    baselines = _Baselines()
    deviations = serializers.IntegerField(allow_null=True)
    result_up = serializers.FloatField(allow_null=True)
    result_down = serializers.FloatField(allow_null=True)

    @extend_schema_field(PrequalificationBid(many=True))
    def get_bids(self, test: PrequalificationTest) -> Any:
        starts = quarter_hours_between(*test.window[:2]) if test.bids_at else []
        bids = [
            {"start": start, "direction": direction, "volume": test.volume, "price": "0.00"}
            for start in starts
            for direction in DIRECTIONS[test.direction]
        ]
        return PrequalificationBid(bids, many=True).data


class AvailabilityTestShape(_TrialShape):
    direction = DirectionField()
    groups = serializers.ListField(child=serializers.CharField())
    capacity = serializers.FloatField()
    baselines = _Baselines()
    short_steps = serializers.IntegerField(allow_null=True)
    missing_mw = serializers.FloatField(allow_null=True)


class AvailabilityAllowance(Shape):
    used = serializers.IntegerField(help_text="In the twelve months that end with this one.")
    limit = serializers.IntegerField()


SHAPES: dict[str, type[Shape]] = {
    "baseline": BaselineTestShape,
    "prequalification": PrequalificationTestShape,
    "availability": AvailabilityTestShape,
}

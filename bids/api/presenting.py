"""Bids as the API shows them. Plain dictionaries: a serializer per row would be too slow."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import Any

from rest_framework import serializers

from afrr.api.fields import DirectionField, InstantField, Shape
from afrr.market_time import rfc3339
from afrr.money import price_text
from afrr.rules.gates import Gates
from bids.api.shapes import STATUSES, Eans
from bids.rules.bid import HOLD_NAMES, Bid, Reason, ReductionStatus, unavailable_reason
from bids.rules.ranking import GroupName, minutes

_instant = lru_cache(maxsize=8192)(rfc3339)


class ReductionShape(Shape):
    volume = serializers.IntegerField()
    reason = serializers.ChoiceField([reason.value for reason in Reason])
    status = serializers.ChoiceField([status.value for status in ReductionStatus])


class OfferShape(Shape):
    id = serializers.CharField()
    bsp = serializers.CharField()
    group = serializers.CharField()
    volume = serializers.IntegerField()
    price = serializers.CharField()
    contracted = serializers.BooleanField()
    fat_activation = serializers.FloatField()
    fat_deactivation = serializers.FloatField()
    available = serializers.BooleanField()
    unavailable_reason = serializers.ChoiceField(list(HOLD_NAMES.values()), allow_null=True)


class BidShape(OfferShape):
    version = serializers.IntegerField()
    providing_group = serializers.CharField()
    start = InstantField()
    direction = DirectionField()
    delivery_points = Eans()
    note = serializers.CharField(allow_blank=True)
    status = serializers.ChoiceField(STATUSES)
    gate_closure = InstantField()
    locked = serializers.BooleanField()
    reduction = ReductionShape(allow_null=True)


@dataclass(frozen=True)
class Presenter:
    names: Mapping[int, GroupName]
    gates: Gates

    def __call__(self, bid: Bid, now: datetime) -> dict[str, Any]:
        name, closure = self.names[bid.group_id], self.gates.closure(bid.start)
        return {
            "id": str(bid.id),
            "version": bid.version,
            "bsp": name.bsp,
            "group": name.group,
            "providing_group": bid.providing_group,
            "start": _instant(bid.start),
            "direction": bid.direction,
            "volume": bid.volume,
            "price": price_text(bid.price),
            "contracted": bid.contracted,
            "delivery_points": bid.points,
            "fat_activation": minutes(bid.fat_activation),
            "fat_deactivation": minutes(bid.fat_deactivation),
            "note": bid.note,
            "status": STATUSES[now >= closure],
            "gate_closure": _instant(closure),
            "available": not bid.holds,
            "unavailable_reason": unavailable_reason(bid.holds),
            "locked": bid.locked,
            "reduction": None if bid.reduction_volume is None else _reduction(bid.as_at(now)),
        }


def _reduction(bid: Bid) -> dict[str, Any]:
    return {"volume": bid.reduction_volume, "reason": bid.reason, "status": bid.reduction_status}

"""The shapes of the auction's routes, for the schema and for small bodies."""

from rest_framework import serializers as s

from afrr.api.fields import DayField, DirectionField, ExactField, InstantField, Shape
from afrr.api.pagination import PageQuery
from auctions.formats.entries import MAX_MW
from auctions.rules.calendar import FIRST, SECOND, Status

_STATUS = ", ".join(Status)


class VolumesShape(Shape):
    up = s.IntegerField(min_value=0, max_value=MAX_MW)
    down = s.IntegerField(min_value=0, max_value=MAX_MW)


class AuctionRoundShape(Shape):
    round = s.IntegerField()
    status = s.CharField(help_text=_STATUS)
    opens_at = InstantField()
    closes_at = InstantField()
    award_due = InstantField()
    up = s.IntegerField(allow_null=True, help_text="The MW to buy.")
    down = s.IntegerField(allow_null=True)


class AuctionShape(AuctionRoundShape):
    day = DayField()
    volumes_of = DayField(allow_null=True, help_text="The day for which the volumes were set.")
    volumes_due = InstantField()
    second_auction = AuctionRoundShape(allow_null=True)


class CalendarQuery(PageQuery):
    start = DayField(required=False, help_text="The first delivery day. Today by default.")
    days = s.IntegerField(min_value=1, max_value=366, default=15)


class BspQuery(Shape):
    bsp = s.CharField(required=False, help_text="For Elia's staff: one BSP's code.")


class RoundQuery(Shape):
    round = s.IntegerField(min_value=FIRST, max_value=SECOND, required=False)


class OfferQuery(RoundQuery, BspQuery):
    def get_fields(self) -> dict[str, "s.Field[object, object, object, object]"]:
        return {**super().get_fields(), "as": s.ChoiceField(["csv", "xlsx"], required=False)}


class ReplaceQuery(RoundQuery):
    dry_run = s.BooleanField(default=False, help_text="Answer the same, and save nothing.")
    replaces = s.IntegerField(
        min_value=0, required=False, help_text="412 unless the offer is still at this version."
    )


class LadderShape(Shape):
    all_cctu = VolumesShape(many=True)


class AllCctuBidShape(VolumesShape):
    price_up = ExactField(required=False, help_text="€/MW/h. Needed where there is volume.")
    price_down = ExactField(required=False)


class SingleCctuBidShape(Shape):
    cctu = s.IntegerField(min_value=1, max_value=6)
    direction = DirectionField()
    volume = s.IntegerField(min_value=1, max_value=MAX_MW)
    price = ExactField(help_text="€/MW/h")


class CapacityOfferShape(Shape):
    all_cctu = AllCctuBidShape(many=True)
    single_cctu = SingleCctuBidShape(many=True)


class _Judged(Shape):
    id = s.UUIDField()
    bsp = s.CharField()
    order = s.IntegerField(required=False, help_text="For Elia: its place in time, from 1.")
    submitted_at = InstantField()
    valid = s.BooleanField()
    rule = s.CharField(allow_null=True)
    message = s.CharField(allow_null=True, help_text="Why it is rejected, won or lost.")
    awarded = s.IntegerField(allow_null=True, help_text="MW, both directions together.")


class JudgedAllCctuBidShape(AllCctuBidShape, _Judged):
    total_cost = ExactField(help_text="€/h")


class JudgedSingleCctuBidShape(SingleCctuBidShape, _Judged):
    pass


class AwardFactorsShape(Shape):
    rc_factor_up = ExactField(help_text="%")
    rc_factor_down = ExactField()
    tdc_factor = ExactField()


class JudgedOfferShape(Shape):
    day = DayField()
    round = s.IntegerField()
    status = s.CharField(help_text=_STATUS)
    up = s.IntegerField(allow_null=True, help_text="The MW to buy.")
    down = s.IntegerField(allow_null=True)
    factors = AwardFactorsShape()
    bsp = s.CharField(allow_null=True, help_text="Null where Elia reads all BSPs' bids.")
    version = s.IntegerField(allow_null=True, help_text="0 before the first offer.")
    received_at = InstantField(allow_null=True)
    rejected = s.IntegerField()
    all_cctu = JudgedAllCctuBidShape(many=True)
    single_cctu = JudgedSingleCctuBidShape(many=True)


class AuctionAwardShape(SingleCctuBidShape):
    bsp = s.CharField()
    hours = s.IntegerField()
    pay = ExactField(help_text="€")


class AuctionResultShape(Shape):
    day = DayField()
    status = s.CharField(help_text=_STATUS)
    awards = AuctionAwardShape(many=True)
    pay = ExactField(help_text="€")
    second_auction = AuctionRoundShape(allow_null=True)


class AwardStepsShape(Shape):
    day = DayField()
    round = s.IntegerField()
    ended_at = InstantField()
    failure = s.CharField(allow_null=True)
    steps = s.JSONField(allow_null=True, help_text="need, factors, step1 to step6, cap, missing.")

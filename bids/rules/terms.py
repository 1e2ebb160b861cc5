"""The rules on one bid's volume, price, FATs and points (Annex 9.A, II.11.22, II.8.9)."""

from decimal import Decimal

from afrr.direction import Direction
from afrr.market_time import label
from afrr.money import plain
from afrr.refusals import Violation, rule, unreadable
from bids.rules.bid import Bid, Points
from bids.rules.circumstances import Quarter
from bids.rules.limits import Limits
from bids.rules.makeup import Makeup
from bids.rules.offer import Offer, shown

_CENT = Decimal("0.01")
_TENTH = Decimal("0.1")


@rule("volume-step", article="Annex 9.A", field="volume")
def volume_is_whole(bid: Offer) -> str | None:
    if bid.volume < 0:
        return f"{bid} is negative. Give its size, and say up or down in the direction."
    if bid.volume != bid.volume.to_integral_value():
        return f"{bid} is not a whole number of MW. Offer 1 MW or more, or 0 to withdraw."
    return None


@rule("volume-over-points", article="Annex 9.A", field="volume")
def points_can_give_the_volume(bid: Offer, makeup: Makeup) -> str | None:
    if makeup.maximum is not None and bid.volume > makeup.maximum:
        return (
            f"{bid} is more than the {plain(makeup.maximum)} MW that its delivery points can give."
        )
    return None


@rule("volume-over-50", article="Annex 9.A", field="volume")
def pg_volume_is_capped(bid: Offer, makeup: Makeup, limits: Limits) -> str | None:
    if makeup.has_pg and bid.volume > limits.pg_bid_mw:
        return f"{bid} is more than the {limits.pg_bid_mw} MW allowed for a bid on pg points."
    return None


@rule("price-decimals", article="Annex 9.A", field="price")
def price_is_in_cents(price: Decimal) -> str | None:
    if price != price.quantize(_CENT):
        return f"The price {shown(price)} has more than 2 decimals. Round it yourself."
    return None


@rule("price-limit", article="Annex 9.A", field="price")
def price_is_within_limits(price: Decimal, limits: Limits) -> str | None:
    if price.copy_abs() > limits.price_limit:
        return f"The price {shown(price)} must lie within ±{limits.price_limit:,} €/MWh."
    return None


@rule("price-contracted", article="Annex 9.A", field="price")
def contracted_price_is_capped(price: Decimal, direction: Direction, limits: Limits) -> str | None:
    if direction.sign * price > limits.contracted_price_limit:
        cap = direction.sign * limits.contracted_price_limit
        return f"A contracted {direction} bid cannot be priced beyond {cap:,} €/MWh."
    return None


@rule("fat-range", article="Annex 9.A")
def fat_is_in_range(minutes: Decimal, limits: Limits) -> str | None:
    if not 0 <= minutes <= limits.fat_minutes or minutes != minutes.quantize(_TENTH):
        return (
            f"A FAT of {shown(minutes)} minutes is not allowed. Give 0 to "
            f"{plain(limits.fat_minutes)} minutes, with at most 1 decimal."
        )
    return None


@rule("fat-order", article="Annex 9.A", field="fat_deactivation")
def deactivation_is_no_slower(bid: Offer) -> str | None:
    if bid.fat_deactivation > bid.fat_activation:
        return (
            f"The deactivation FAT, {shown(bid.fat_deactivation)} minutes, exceeds the activation "
            f"FAT. Give a deactivation FAT of at most {shown(bid.fat_activation)}."
        )
    return None


@rule("cri-contracted", article="II.11.22", field="volume")
def no_more_is_contracted_in_a_congested_zone(
    bid: Offer, stored: Bid | None, quarter: Quarter
) -> str | None:
    raised = quarter.raised[bid.direction]
    no_larger = stored is not None and stored.contracted and bid.volume <= stored.volume
    kept = stored.points if stored is not None and no_larger else ()
    for ean in bid.points:
        point = quarter.pool.points.get(ean)
        if point is not None and point.zone in raised and ean not in kept:
            return (
                f"{point.name} lies in {point.zone}, where the CRI {bid.direction} is medium or "
                f"high at {label(bid.start)}. A contracted bid on it cannot be new or larger: "
                "use other points, or transfer the obligation."
            )
    return None


@rule("point-in-test", article="II.8.9", field="delivery_points")
def no_point_is_in_a_test(points: Points, quarter: Quarter) -> str | None:
    if tested := sorted(quarter.tested.intersection(points)):
        return (
            f"{', '.join(tested)} is in a prequalification test at {label(quarter.start)}. "
            "Leave it out."
        )
    return None


def check_terms(bid: Offer, stored: Bid | None, quarter: Quarter) -> list[Violation | None]:
    """Every rule that does not need the bid's points to be known."""
    limits, price = quarter.limits, bid.price
    found = [volume_is_whole(bid)]
    if price is None:
        found.append(unreadable("A new bid needs a price.", field="price"))
    else:
        found += price_is_in_cents(price), price_is_within_limits(price, limits)
        if bid.contracted:
            found.append(contracted_price_is_capped(price, bid.direction, limits))
    if not bid.fat_activation == bid.fat_deactivation == limits.fat_minutes:
        found += _check_fats(bid, limits)
    if bid.contracted and quarter.raised[bid.direction]:
        found.append(no_more_is_contracted_in_a_congested_zone(bid, stored, quarter))
    if quarter.tested:
        found.append(no_point_is_in_a_test(bid.points, quarter))
    return found


def check_against_points(bid: Offer, makeup: Makeup, limits: Limits) -> list[Violation | None]:
    return [
        *makeup.faults,
        points_can_give_the_volume(bid, makeup),
        pg_volume_is_capped(bid, makeup, limits),
    ]


def _check_fats(bid: Offer, limits: Limits) -> list[Violation | None]:
    found = [deactivation_is_no_slower(bid)]
    for name in ("fat_activation", "fat_deactivation"):
        if message := fat_is_in_range.judge(getattr(bid, name), limits):
            found.append(fat_is_in_range.rule.broken(message, field=name))
    return found

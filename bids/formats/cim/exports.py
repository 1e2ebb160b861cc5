"""A BSP's bids as a ReserveBid document, and a list as a MeritOrderList document."""

import uuid
from collections.abc import Iterable, Mapping
from datetime import datetime

from afrr.market_time import QUARTER_HOUR
from afrr.money import price_text
from bids.formats.cim import codes
from bids.formats.cim.writing import NOT_XML, Node
from bids.rules.bid import Bid
from bids.rules.ranking import ListedBid, MeritOrder

_EANS_IN_A_REASON = 25


def reserve_bid(
    bids: Iterable[Bid],
    *,
    groups: Mapping[int, str],
    mrids: Mapping[int, str],
    eic: str,
    period: tuple[datetime, datetime],
    now: datetime,
) -> bytes:
    """Version 7.4, a series for each bid. A bid with no mRID of its own goes by its id."""
    root = Node.root("ReserveBid_MarketDocument", f"{codes.RESERVE_BID}4")
    _identify(root, 1, codes.RESERVE_TENDER)
    root.party("sender", eic, codes.BSP)
    root.party("receiver", codes.OPERATOR_EIC, codes.SYSTEM_OPERATOR)
    root.stamp("createdDateTime", now)
    root.interval("reserveBid_Period.timeInterval", *period)
    root.add("domain.mRID", codes.BELGIUM, codes.EIC)
    root.party("subject", eic, codes.BSP)
    for bid in bids:
        series = root.child("Bid_TimeSeries")
        series.add("mRID", mrids.get(bid.id, bid.id))
        _describe_bid(series, bid, groups[bid.group_id])
    return root.as_bytes()


def merit_order_list(order: MeritOrder, *, eics: Mapping[str, str], now: datetime) -> bytes:
    """Version 7.3. `priority` is the rank, and `eics` is keyed by BSP code."""
    root = Node.root("MeritOrderList_MarketDocument", codes.MERIT_ORDER_LIST)
    # Our revisions count from 0, and the standard's from 1 to 999.
    revision = min((order.revision or 0) + 1, 999)
    _identify(root, revision, codes.FINAL_MOL if order.firm else codes.MOL)
    root.party("sender", codes.OPERATOR_EIC, codes.MOL_RESPONSIBLE)
    root.party("receiver", codes.OPERATOR_EIC, codes.SYSTEM_OPERATOR)
    root.stamp("createdDateTime", now)
    root.interval("period.timeInterval", order.start, order.start + QUARTER_HOUR)
    root.add("domain.mRID", codes.BELGIUM, codes.EIC)
    for bid in order.bids:
        _describe_listed(root.child("TimeSeries"), bid, order, eics[bid.bsp])
    return root.as_bytes()


def _identify(root: Node, revision: int, kind: str) -> None:
    root.add("mRID", uuid.uuid4())
    root.add("revisionNumber", revision)
    root.add("type", kind)
    root.add("process.processType", codes.AFRR)


def _areas(series: Node) -> None:
    series.add("acquiring_Domain.mRID", codes.BELGIUM, codes.EIC)
    series.add("connecting_Domain.mRID", codes.BELGIUM, codes.EIC)


def _describe_bid(series: Node, bid: Bid, group: str) -> None:
    series.add("businessType", codes.OFFER)
    _areas(series)
    series.add("quantity_Measurement_Unit.name", "MAW")
    series.add("currency_Unit.name", "EUR")
    series.add("divisible", codes.YES)
    series.child("status").add("value", codes.AVAILABLE)
    series.add("registeredResource.mRID", group[:60], codes.BELGIAN_SCHEME)
    series.add("flowDirection.direction", codes.DIRECTION_CODES[bid.direction])
    series.add("energyPrice_Measurement_Unit.name", "MWH")
    if bid.contracted:
        series.add("marketAgreement.type", codes.DAILY_CONTRACT)
    else:
        series.add("marketAgreement.mRID", codes.NON_CONTRACTED)
    series.add("activation_ConstraintDuration.duration", _duration(bid.fat_activation))
    series.add("standard_MarketProduct.marketProductType", codes.STANDARD_PRODUCT)
    series.quarter_hour(bid.start, bid.start + QUARTER_HOUR, bid.volume, price_text(bid.price))
    for setting in _settings(bid, group):
        series.reason(codes.INFORMATION, setting)


def _settings(bid: Bid, group: str) -> Iterable[str]:
    if len(group) > 60:
        yield f"group={group}"
    if bid.fat_deactivation != bid.fat_activation:
        yield f"fat_deactivation={_duration(bid.fat_deactivation)}"
    for first in range(0, len(bid.points), _EANS_IN_A_REASON):
        yield f"delivery_points={' '.join(bid.points[first : first + _EANS_IN_A_REASON])}"
    # A note that is left out stays as it is, which one with its odd characters mended would not.
    if bid.note and not NOT_XML.search(bid.note):
        yield f"note={bid.note}"


def _describe_listed(series: Node, bid: ListedBid, order: MeritOrder, eic: str) -> None:
    end = order.start + QUARTER_HOUR
    series.add("marketAgreement.mRID", bid.id)
    series.add("priority", bid.rank)
    series.add("resourceProvider_MarketParticipant.mRID", eic, codes.EIC)
    series.add("registeredResource.mRID", bid.group[:60], codes.BELGIAN_SCHEME)
    _areas(series)
    series.add("auction.mRID", "contracted" if bid.contracted else codes.NON_CONTRACTED)
    series.add("businessType", codes.OFFER)
    series.interval("bid_Period.timeInterval", order.start, end)
    series.add("quantity_Measurement_Unit.name", "MAW")
    series.add("currency_Unit.name", "EUR")
    series.add("energyPrice_Measurement_Unit.name", "MWH")
    series.add("direction", codes.DIRECTION_CODES[order.direction])
    series.add("marketObjectStatus.status", codes.AVAILABLE if bid.available else codes.UNAVAILABLE)
    series.quarter_hour(order.start, end, bid.volume, bid.price)
    if bid.unavailable_reason:
        series.reason(codes.UNAVAILABLE_IN_LIST, bid.unavailable_reason)


def _duration(tenths: int) -> str:
    whole, rest = divmod(tenths, 10)
    return f"PT{whole}M{6 * rest}S" if rest else f"PT{whole}M"

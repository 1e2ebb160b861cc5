"""The messages about congestion, each at its time (II.11.20, II.11.21, II.11.23)."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta

from afrr.admission import Moment
from afrr.direction import Direction
from afrr.locks import key_of
from afrr.market_time import QUARTER_HOUR, day_of, floor_quarter_hour, label, rfc3339
from afrr.notify import notify
from bids.models import Cri
from bids.operations.telling import by_bsp, tell_about, which
from bids.queries.book import bids_between
from bids.queries.circumstances import circumstances_of
from bids.queries.congestion import congestion_between
from bids.queries.supporting import supporting_between
from bids.rules.bid import Bid, Hold
from bids.rules.limits import Limits
from bids.rules.supporting import congested_points
from pools.queries.history import pool_histories


def warn_of_cri(raised: Sequence[Cri], moment: Moment) -> None:
    """Tell each BSP which of its open bids a new medium or high CRI may make unavailable."""
    first_open = moment.first_open
    levels = {(c.start, c.direction, c.zone): c.level for c in raised if c.start >= first_open}
    if not levels:
        return
    start, end = min(levels)[0], max(levels)[0] + QUARTER_HOUR
    pools = pool_histories(since=start)
    touched: dict[tuple[int, str, Direction], list[Bid]] = defaultdict(list)
    for bid in bids_between(start, end):
        points = pools[bid.bsp_id].at(bid.start).points
        for zone in {points[ean].zone for ean in bid.points if ean in points}:
            if (bid.start, bid.direction, zone) in levels:
                touched[bid.bsp_id, zone, bid.direction].append(bid)
    for (_, zone, direction), bids in touched.items():
        level = " or ".join(sorted({levels[bid.start, direction, zone] for bid in bids}))
        message = (
            f"The CRI {direction} in {zone} is {level}, so {which(bids)} may become unavailable. "
            "Move them to other delivery points if you can."
        )
        tell_about(bids, "cri-warning", message, now=moment.now, zone=zone, direction=direction)


def notice_time(start: datetime, limits: Limits) -> datetime:
    return start - timedelta(minutes=limits.unavailable_notice_minutes)


def tell_of_filtering(pairs: Sequence[tuple[Bid, Bid]], moment: Moment) -> None:
    """One BSP's bids, before and after an overload began or ended."""
    limits = moment.parameters.of(Limits)
    filtered = [after for before, after in pairs if after.holds & ~before.holds & Hold.CONGESTION]
    overdue = [b for b in filtered if notice_time(b.start, limits.at(b.start)) <= moment.now]
    if filtered:
        message = f"An overload filters {which(filtered)}, until the CRI ends."
        tell_about(filtered, "overload", message, now=moment.now)
    for start in sorted({bid.start for bid in overdue}):
        _tell_unavailable([bid for bid in overdue if bid.start == start], moment.now)
    if back := [after for _, after in pairs if not after.holds]:
        tell_about(back, "bids-available", f"{which(back)} became available again.", now=moment.now)


def tell_which_are_filtered(start: datetime, now: datetime) -> None:
    if congestion_between(start, start + QUARTER_HOUR).filterings:
        bids = bids_between(start, start + QUARTER_HOUR, as_of=now)
        for filtered in by_bsp([bid for bid in bids if bid.holds & Hold.CONGESTION]).values():
            _tell_unavailable(filtered, now)


def _tell_unavailable(bids: Sequence[Bid], now: datetime) -> None:
    message = (
        f"Congestion makes {which(bids)} unavailable. They still count toward your obligation."
    )
    once = f"{rfc3339(bids[0].start)} {sum(bid.id for bid in bids)}"
    tell_about(bids, "bids-unavailable", message, now=now, once=once)


def tell_of_supporting_points(start: datetime, moment: Moment) -> None:
    end = start + QUARTER_HOUR
    for entry in supporting_between(start, end) if congestion_between(start, end).zones else ():
        quarter = circumstances_of(entry.bsp_id, [start], moment).quarter(start)
        points = {
            way.value: congested_points(tuple(entry.points), way, quarter) for way in Direction
        }
        if parts := [f"{', '.join(eans)} {way}" for way, eans in points.items() if eans]:
            notify(
                entry.bsp_id,
                "supporting-points-unavailable",
                f"A medium or high CRI makes points of your supporting group unavailable at "
                f"{label(start)}: {'; '.join(parts)}.",
                now=moment.now,
                data={"start": rfc3339(start), "delivery_points": points},
                link=f"/supporting-groups?day={day_of(start)}",
                once=f"{rfc3339(start)} {key_of(' '.join(parts))}",
            )


def tell_of_firm_supporting_points(raised: Sequence[Cri], moment: Moment) -> None:
    """A CRI that comes after the gate has missed the message at the gate."""
    running, first_open = floor_quarter_hour(moment.now), moment.first_open
    for start in sorted({cell.start for cell in raised if running <= cell.start < first_open}):
        tell_of_supporting_points(start, moment)

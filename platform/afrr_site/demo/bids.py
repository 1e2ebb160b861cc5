"""Bid groups, each day's bids, prices that keep moving, and a congested zone."""

import math
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from random import Random

from afrr.actors import Role
from afrr.admission import observe
from afrr.direction import Direction
from afrr.market_time import BRUSSELS, DAY, QUARTER_HOUR, quarter_hours, quarter_hours_between
from afrr_site.demo.cast import COMPANIES, Asset, Company
from afrr_site.demo.script import at_opening, daily, live
from afrr_site.demo.stage import Demo
from bids.operations.congestion import set_cri
from bids.operations.groups import put_group
from bids.operations.submit import submit
from bids.queries.book import bids_between
from bids.rules.drafts import CriDraft, Draft, Level, Parsed
from transfers.queries.obligations import obligations


def populate(demo: Demo) -> None:
    for company in COMPANIES:
        for asset in company.assets:
            put_group(
                actor=demo.trader(company.code),
                name=asset.group,
                providing_group=asset.group,
                points=(asset.ean,),
            )


@daily(11)
def bid_for_tomorrow(demo: Demo) -> None:
    for company in COMPANIES:
        place_bids(demo, company, quarter_hours(demo.day + DAY))


@at_opening
def bid_early_for_tomorrow(demo: Demo) -> None:
    noon = quarter_hours(demo.day + DAY)[48]
    if not bids_between(noon, noon + QUARTER_HOUR):
        bid_for_tomorrow(demo)


@at_opening
@daily(16)
def foresee_congestion(demo: Demo) -> None:
    start = observe().first_open + timedelta(hours=1)
    cri = CriDraft("Liège", Direction.UP, start, start + timedelta(hours=4), Level.HIGH)
    set_cri(actor=demo.staff(Role.DISPATCHER), drafts=[cri])


@live(seconds=30)
def reprice(demo: Demo) -> None:
    """Never the first company, whose book is left to the visitor."""
    company = demo.dice("reprice", demo.now).choice(COMPANIES[1:])
    start = observe().first_open
    place_bids(demo, company, quarter_hours_between(start, start + timedelta(hours=2)))


def place_bids(demo: Demo, company: Company, starts: Sequence[datetime]) -> None:
    bsp_id, dice = demo.bsp(company.code).pk, demo.dice("bids", company.code, demo.now)
    owed = obligations(starts[0], starts[-1] + QUARTER_HOUR, bsp_id)
    drafts: list[Draft] = []
    for start in starts:
        for direction in Direction:
            obligation = owed.get((bsp_id, start, direction))
            offers = _offers(company, direction, obligation.total if obligation else 0)
            for asset, volume, contracted in offers:
                price = _price(asset, start, direction, dice)
                place = (len(drafts), None, asset.group, start, direction)
                drafts.append(Draft(*place, Decimal(volume), price, contracted))
    submit(actor=demo.trader(company.code), parsed=Parsed(drafts), partial=True)


def _offers(company: Company, direction: Direction, owed: int) -> Iterator[tuple[Asset, int, bool]]:
    """The first assets cover the obligation exactly, and the others offer freely."""
    for asset in company.assets:
        if most := asset.most(direction):
            covering = min(owed, most)
            owed -= covering
            yield asset, covering or most, covering > 0


def _price(asset: Asset, start: datetime, direction: Direction, dice: Random) -> Decimal:
    local = start.astimezone(BRUSSELS)
    hour = local.hour + local.minute / 60
    # Dear at breakfast and at dinner, cheap at night and under the noon sun.
    swing = 18 * math.cos((hour - 7.5) * math.tau / 11.5)
    usual = asset.price_up if direction is Direction.UP else asset.price_down
    return Decimal(round((usual + swing + dice.uniform(-4, 4)) * 100)).scaleb(-2)

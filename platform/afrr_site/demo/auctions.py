"""Each morning the companies offer capacity for the next day, and the auction closes by itself."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from random import Random

from afrr.actors import Role
from afrr.direction import Direction
from afrr.market_time import CCTUS, DAY
from afrr.money import euros
from afrr_site.demo.cast import COMPANIES, Company
from afrr_site.demo.script import FIRST_ACTIVE_DAY, at_opening, daily, once
from afrr_site.demo.stage import Demo
from auctions.operations.offers import replace_offer
from auctions.operations.volumes import set_volumes
from auctions.queries.calendar import next_to_close
from auctions.queries.offers import offer_sizes
from auctions.rules.bids import Volumes
from auctions.rules.calendar import FIRST
from auctions.rules.drafts import AllCctuDraft, Draft, SingleCctuDraft
from auctions.rules.figures import AuctionFigures
from auctions.rules.ladder import smallest_ladder

_NEED = Volumes(80, 70)
# The largest all-CCTU bid, and the usual price in cents per MW and hour. Each stays well under
# the company's aFRR max, which leaves room for transfers and for non-contracted bids.
_LADDERS = {
    "alder": (Volumes(20, 20), 900),
    "birch": (Volumes(35, 30), 1150),
    "elm": (Volumes(25, 25), 1050),
    "maple": (Volumes(20, 15), 1000),
}
_BLOCKS = {"alder": 1050, "cedar": 1100, "hazel": 800, "larch": 1350, "maple": 1200, "rowan": 1150}
_BUSY_CCTUS = (2, 5)


def populate(demo: Demo) -> None:
    """Nothing is bought before the companies begin to bid."""
    manager = demo.staff(Role.CONTRACT_MANAGER)
    set_volumes(actor=manager, day=next_to_close(demo.now).day, volumes=Volumes())


@once(FIRST_ACTIVE_DAY, 6)
def publish_volumes(demo: Demo) -> None:
    set_volumes(actor=demo.staff(Role.CONTRACT_MANAGER), day=demo.day + DAY, volumes=_NEED)


@daily(8, 15)
def offer_for_tomorrow(demo: Demo) -> None:
    _offer(demo, demo.day + DAY)


@at_opening
def offer_in_the_open_auction(demo: Demo) -> None:
    if (round := next_to_close(demo.now)).number == FIRST:
        _offer(demo, round.day)


def _offer(demo: Demo, day: date) -> None:
    """An offer that is there already may be a visitor's, so it stays."""
    for company in COMPANIES:
        if not offer_sizes(demo.bsp(company.code).pk, day, day):
            dice = demo.dice("capacity", company.code, day)
            drafts = [*_ladder(company, dice), *_blocks(company, dice)]
            replace_offer(actor=demo.trader(company.code), day=day, drafts=drafts)


def _ladder(company: Company, dice: Random) -> Iterator[Draft]:
    top, usual = _LADDERS.get(company.code, (Volumes(), 0))
    price, running = usual + dice.randint(-60, 60), dice.randint(2_000, 5_000)
    for rung in smallest_ladder(top, AuctionFigures.capacity_step_mw):
        share = running // (rung.up + rung.down)
        up = euros(price + share if rung.up else 0)
        down = euros(price * 3 // 4 + share if rung.down else 0)
        yield AllCctuDraft(Decimal(rung.up), Decimal(rung.down), up, down)


def _blocks(company: Company, dice: Random) -> Iterator[Draft]:
    if (usual := _BLOCKS.get(company.code)) is None:
        return
    most = {Direction.UP: company.afrr_max_up, Direction.DOWN: company.afrr_max_down}
    for direction in (each for each in Direction if most[each]):
        for cctu in CCTUS:
            price = usual * (4 if direction is Direction.UP else 3) // 4 + dice.randint(-120, 120)
            price += 200 * (cctu in _BUSY_CCTUS)
            volume = Decimal(min(most[direction] // 3, dice.randint(4, 8)))
            yield SingleCctuDraft(cctu, direction, volume, euros(price))

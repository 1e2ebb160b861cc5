"""Awards where no auction gave any, a transfer that was accepted, and one that waits."""

from datetime import datetime, timedelta
from decimal import Decimal

from afrr.actors import Role
from afrr.direction import Direction
from afrr.market_time import CCTUS, DAY, QUARTER_HOUR, at, quarter_hours_between
from afrr_site.demo.cast import COMPANIES, Company
from afrr_site.demo.script import at_opening, daily, once
from afrr_site.demo.stage import Demo
from transfers.models import Award, Transfer
from transfers.operations.awards import record_awards
from transfers.operations.transfers import accept_transfer, propose_transfer
from transfers.queries.obligations import obligations
from transfers.rules.obligations import Awarded
from transfers.rules.transfers import Terms

_VOLUME = 3
_LENGTH = timedelta(hours=1)


@daily(10)
def enter_awards(demo: Demo) -> None:
    day = demo.day + DAY
    if Award.objects.filter(day=day).exists():
        return
    awards = []
    for company in COMPANIES:
        dice, bsp_id = demo.dice("awards", company.code, day), demo.bsp(company.code).pk
        for direction in Direction:
            for cctu in CCTUS:
                volume = int(company.afrr_max(direction) * dice.choice([0, 0.3, 0.4, 0.5]))
                price = Decimal(dice.randrange(900, 2600)).scaleb(-2)
                if volume:
                    awards.append(Awarded(bsp_id, day, cctu, direction, volume, price))
    actor = demo.staff(Role.CONTRACT_MANAGER)
    record_awards(awards, actor=actor, now=demo.now, source=Award.Source.ENTERED)


@once(-1, 10, 30)
def hand_over_an_obligation(demo: Demo) -> None:
    if transfer := _propose(demo, taker=COMPANIES[3], earliest=at(demo.day + DAY, 8)):
        accept_transfer(actor=demo.trader(COMPANIES[3].code), transfer=transfer)


@at_opening
def offer_an_obligation(demo: Demo) -> None:
    _propose(demo, taker=COMPANIES[0], earliest=demo.now + timedelta(hours=6))


def _propose(demo: Demo, taker: Company, earliest: datetime) -> Transfer | None:
    """The first hour that another company can give, and that the taker has room for."""
    held = {key: each.total for key, each in obligations(earliest, earliest + DAY).items()}
    taker_id = demo.bsp(taker.code).pk
    givers = {demo.bsp(other.code).pk: other for other in COMPANIES if other != taker}
    for giver_id, start, direction in sorted(held, key=lambda key: key[1]):
        room = taker.afrr_max(direction) - _VOLUME
        hour = quarter_hours_between(start, start + _LENGTH)
        if (
            giver_id in givers
            and start.minute == 0
            and all(
                held.get((giver_id, each, direction), 0) >= _VOLUME
                and held.get((taker_id, each, direction), 0) <= room
                for each in hour
            )
        ):
            terms = Terms(giver_id, taker_id, direction, start, hour[-1] + QUARTER_HOUR, _VOLUME)
            return propose_transfer(actor=demo.trader(givers[giver_id].code), terms=terms)
    return None

from datetime import date
from decimal import Decimal

from afrr import clock
from afrr.actors import PLATFORM
from afrr.direction import Direction
from transfers.operations.awards import record_awards
from transfers.rules.obligations import Awarded


def award(market, bsp, day, cctu, direction, volume, price="10.00"):
    day = date.fromisoformat(day) if isinstance(day, str) else day
    won = Awarded(bsp.pk, day, cctu, Direction(direction), volume, Decimal(price))
    return record_awards([won], actor=PLATFORM, now=clock.now())[0]

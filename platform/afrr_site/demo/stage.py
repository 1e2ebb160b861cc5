"""What a step of the demo has at hand."""

import random
from dataclasses import dataclass
from datetime import date, datetime

from afrr import clock
from afrr.actors import Actor, Role
from afrr.market_time import day_of
from afrr.models import Bsp, User
from afrr_site.demo.cast import login_of


@dataclass(frozen=True)
class Demo:
    opened_on: date
    """The day that the demo was made for."""
    url: str = ""
    controller_url: str = ""

    @property
    def now(self) -> datetime:
        return clock.now()

    @property
    def day(self) -> date:
        """The day by the market clock."""
        return day_of(self.now)

    def bsp(self, code: str) -> Bsp:
        return Bsp.objects.get(code=code)

    def trader(self, code: str) -> Actor:
        return User.objects.get(username=login_of(Role.TRADER, code)).as_actor()

    def staff(self, role: Role) -> Actor:
        return User.objects.get(username=login_of(role)).as_actor()

    def dice(self, *subject: object) -> random.Random:
        """Chance that comes out the same whenever the subject is the same."""
        return random.Random(repr(subject))

"""Made-up BSPs with as many bid groups as a benchmark needs, and their bids."""

import json
from dataclasses import dataclass
from datetime import date, timedelta
from random import Random
from typing import Any

import httpx
from django.db import connection

from afrr import tokens
from afrr.market_time import quarter_hours, rfc3339
from afrr.models import Bsp
from bids.models import BidGroup
from tests.support.market import Market
from tests.support.pools import ean, give_pool, point
from tests.support.system import Platform
from tests.support.transfers import award

FIRST_DAY = date(2027, 3, 2)
JSON = {"Content-Type": "application/json"}


def day(number: int) -> date:
    return FIRST_DAY + timedelta(days=number)


@dataclass(frozen=True)
class Bidder:
    bsp: Bsp
    secret: str
    client: httpx.Client
    groups: dict[str, list[str]]

    def rows(self, starts: list[Any], seed: int = 0) -> list[dict[str, Any]]:
        """A bid each way in every group and quarter-hour. The first group's are contracted."""
        dice = Random(seed)
        return [
            {
                "group": group,
                "start": rfc3339(start),
                "direction": direction,
                "volume": dice.randint(1, 15),
                "price": f"{dice.randint(4000, 25000) / 100:.2f}",
                "contracted": number == 0,
                "delivery_points": points,
            }
            for start in starts
            for number, (group, points) in enumerate(self.groups.items())
            for direction in ("up", "down")
        ]

    def body(self, on: date, seed: int = 0) -> bytes:
        return json.dumps({"bids": self.rows(quarter_hours(on), seed)}).encode()

    def send(self, body: bytes, headers: dict[str, str] = JSON) -> Any:
        return self.client.post("/bids", content=body, headers=headers).raise_for_status().json()


class Bidders:
    """Each bid group has three points of its own, and three groups share a providing group."""

    def __init__(self, platform: Platform) -> None:
        self._platform, self._market, self._points = platform, Market(), 0

    def add(self, code: str, groups: int) -> Bidder:
        bsp, first = self._market.bsp(code), self._points + 1
        self._points += 3 * groups
        give_pool(self._market, bsp, *map(point, range(first, self._points + 1)))
        named = {f"unit-{n}": [ean(first + 3 * n + k) for k in range(3)] for n in range(groups)}
        BidGroup.objects.bulk_create(
            BidGroup(bsp=bsp, name=name, providing_group=f"site-{number // 3}", points=points)
            for number, (name, points) in enumerate(named.items())
        )
        award(self._market, bsp, FIRST_DAY, 3, "up", 10)
        secret = tokens.mint(name="benchmark", scope="write", bsp_id=bsp.pk)[1]
        return Bidder(bsp, secret, self._platform.client(secret), named)

    def market(self, bsps: int, groups: int) -> list[Bidder]:
        return [self.add(f"bsp-{number}", groups) for number in range(bsps)]


def settle() -> None:
    """Do now what PostgreSQL would do in the background, in the middle of a measurement."""
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
        cursor.execute("CHECKPOINT")

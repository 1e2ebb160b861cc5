"""The capacity auction, from closure to obligations and notices in the database"""

import time
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from random import Random

from afrr.direction import Direction
from afrr.market_time import CCTUS, DAY, at
from afrr.models import Bsp, ParameterValue
from afrr.money import euros
from auctions.operations.closing import close_auction
from auctions.operations.offers import replace_offer
from auctions.operations.volumes import set_volumes
from auctions.queries.calendar import auction_of, clearing_of
from auctions.rules.bids import Volumes
from auctions.rules.calendar import FIRST
from auctions.rules.drafts import AllCctuDraft, Draft, SingleCctuDraft
from auctions.rules.ladder import smallest_ladder
from benchmarks._frame import Bench
from tests.support.market import Market
from tests.support.pools import give_pool, point

BSPS = 12
NEED = Volumes(150, 150)


@dataclass(frozen=True)
class Case:
    name: str
    seconds: int
    scale: int = 1
    tdc_factor: str = "120"
    removes: int = 0
    flat: bool = False
    """Every price is the same, so that only the tie-breaks decide."""


CASES = [
    Case("A Belgian day", 10),
    Case("A Belgian day with step 5", 60, tdc_factor="101.2", removes=20),
    Case("A Belgian day of equal prices", 60, flat=True),
    Case("Ten times the bids", 300, scale=10),
]


def run(bench: Bench) -> None:
    with bench.database():
        market = Market()
        bsps = [market.bsp(f"bsp-{number}") for number in range(BSPS)]
        for number, bsp in enumerate(bsps):
            give_pool(market, bsp, point(number + 1, "su", max_up=400, max_down=400))
        for place, case in enumerate(CASES[:2] if bench.quick else CASES):
            _measure(bench, market, bsps, case, date(2027, 3, 2) + place * DAY)


def _measure(bench: Bench, market: Market, bsps: list[Bsp], case: Case, day: date) -> None:
    ParameterValue.objects.create(name="tdc_factor", value=case.tdc_factor, valid_from=day)
    set_volumes(actor=market.staff.as_actor(), day=day, volumes=NEED)
    random, valid = Random(7), 0
    for number, bsp in enumerate(bsps):
        drafts = [*_ladder(case, random), *_singles(case, random, number)]
        _, offer = replace_offer(actor=market.user(bsp).as_actor(), day=day, drafts=drafts)
        valid += len(offer.bids) - offer.rejected
    market.move_to(at(day - DAY, 9))
    began = time.process_time()
    seconds = bench.seconds(lambda: close_auction(day, FIRST), repeat=1)
    bench.target(f"{case.name}: {valid:,} valid bids", seconds, "s", at_most=case.seconds)
    bench.figure("  processor time, without the database's", time.process_time() - began, "s")
    clearing = clearing_of(auction_of(day).first)
    if clearing is None or clearing.report is None:
        raise RuntimeError(f"{case.name} was not awarded.")
    if case.removes:
        removed = sum((clearing.report["step5"] or {"removed": {}})["removed"].values())
        bench.target("  removed in step 5", removed, "MW", at_least=case.removes)


def _ladder(case: Case, random: Random) -> list[Draft]:
    """Running a plant costs the same for any volume, so larger bids are cheaper per MW."""
    rungs = (Volumes(60, 60), 5) if case.scale == 1 else (Volumes(80, 80), 2)
    running = random.randint(2_000, 15_000)
    bases = random.randint(600, 1400), random.randint(600, 1400)
    drafts: list[Draft] = []
    for rung in smallest_ladder(*rungs):
        extra = running // (rung.up + rung.down) + random.randint(0, 3)
        up, down = (euros(1000 if case.flat else base + extra) for base in bases)
        drafts.append(AllCctuDraft(Decimal(rung.up), Decimal(rung.down), up, down))
    return drafts


def _singles(case: Case, random: Random, offset: int) -> list[Draft]:
    return [
        SingleCctuDraft(
            CCTUS[place % 6],
            list(Direction)[place // 6 % 2],
            Decimal(random.randint(1, 5)),
            euros(1000 if case.flat else random.randint(700, 1200)),
        )
        for place in range(offset, offset + 50 * case.scale)
    ]

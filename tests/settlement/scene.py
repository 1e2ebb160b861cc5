"""A small month whose every amount can be worked out by hand.

On 30 March the BSP has 10 MW up for 08:00 to 12:00 at 20 €/MW/h, which pays 800 €. It offers only
6 MW at 09:00, which costs 1 × 4/4 × 20 = 20 €. At 10:00 it is asked for 10 MW at once and paid
120 €/MWh, which is 300 €. It supplies 6 MW: 2.5 MW beyond the tolerance, in the 223 steps from the
third on. That costs 1.3 × (2.5 × 223) ÷ (10 × 225) × 1,100 = 354.32 €.
"""

import numpy as np

from afrr.market_time import QUARTER_HOUR, rfc3339
from tests.support.activation import offer, run_controller, store_telemetry
from tests.support.bids import row
from tests.support.market import utc
from tests.support.transfers import award

EIGHT, NINE, TEN, NOON = (utc(f"2027-03-30T{hour:02}:00+02:00") for hour in (8, 9, 10, 12))
APRIL = "2027-04-01T08:00:00Z"
STATEMENT = "/statements/2027-03"
INSTANT = {"fat_activation": 0, "fat_deactivation": 0}


def place_bids(desk, group="battery"):
    award(desk.market, desk.bsp, "2027-03-30", 3, "up", 10, "20.00")
    offered = {"group": group, "price": "80", "contracted": True, **INSTANT}
    desk.accept(row(start=rfc3339(EIGHT), end=rfc3339(NOON), **offered))
    desk.accept(row(start=rfc3339(NINE), volume=6, **offered))


def activate(desk, group="battery"):
    targets = np.zeros((16, 225))
    targets[8] = 10
    run_controller(EIGHT, [offer(desk.bsp.code, group, "up", 10, 80, **INSTANT)], targets.ravel())
    store_telemetry(desk.bsp, desk.points[0].ean, TEN, np.r_[0, 0, np.full(225, -6)])


def send_prices(market, up="120", down=None, start=TEN, end=TEN + QUARTER_HOUR):
    price = {"start": rfc3339(start), "end": rfc3339(end), "up": up, "down": down}
    answer = market.elia.post("/marginal-prices", {"prices": [price]})
    assert answer.status_code == 200, answer.json()
    return answer.json()


def settle(market):
    market.run_jobs("deadlines-slow", "settle")


def settled_month(desk, group="battery"):
    place_bids(desk, group)
    desk.market.move_to(APRIL)
    activate(desk, group)
    send_prices(desk.market)
    settle(desk.market)


def issue(desk, month="2027-03", **body):
    return desk.market.elia.post(f"/statements/{month}/issue?bsp={desk.bsp.code}", body)


def issued_month(desk):
    settled_month(desk)
    answer = issue(desk)
    assert answer.status_code == 201, answer.json()
    return answer.json()


def amounts(statement):
    names = ("capacity_pay", "energy_pay", "incentives", "incentives_capped", "total")
    return {name: statement[name] for name in names}


BY_HAND = {
    "capacity_pay": "800.00",
    "energy_pay": "300.00",
    "incentives": {"made_available": "20.00", "missing_mw": "0.00", "discrepancy": "354.32"},
    "incentives_capped": "374.32",
    "total": "725.68",
}

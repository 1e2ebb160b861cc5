"""One day of the market over HTTP, with the real worker and a real controller."""

import pytest

from tests.support.bids import DAY, GATE, TEN, row
from tests.support.pools import ean
from tests.support.system import ok, until

BLOCK = {"start": "2027-03-02T07:00:00Z", "end": "2027-03-02T11:00:00Z"}
ZONES = {"alder": "North", "birch": "South", "cedar": "East"}


def join(platform, code, number):
    """A BSP with one point of 30 MW, bid as `unit`."""
    client, point = platform.add_bsp(code), ean(number)
    sizes = dict.fromkeys(("max_up", "max_down", "cb_up", "cb_down"), 30)
    listed = {"name": f"Unit of {code}", "ean": point, "kind": "pg", **sizes}
    pool = {"go_live": "2027-03-01", "afrr_max_up": 30, "afrr_max_down": 30, "points": [listed]}
    update = ok(client.post("/pool-updates", json=pool))
    approval = {
        "go_live": "2027-03-01",
        "evidence_checked": True,
        "prequalification_reference": "PQ-1",
        "points": {point: {"zone": ZONES[code]}},
    }
    ok(platform.elia.post(f"/pool-updates/{update['id']}/approve", json=approval))
    ok(client.put("/bid-groups/unit", json={"providing_group": "unit", "delivery_points": [point]}))
    return client


def bid(client, **terms):
    return client.post("/bids", json={"bids": [row("unit", **terms)]})


def told(client, kind):
    """Waits for the notices of that kind."""
    return until(lambda: [n for n in ok(client.get("/notices"))["results"] if n["kind"] == kind])


def hand_over(giver, taker, clients, volume):
    terms = {"giver": giver, "taker": taker, "direction": "up", "volume": volume, **BLOCK}
    proposal = ok(clients[giver].post("/transfers", json=terms))
    assert told(clients[taker], "transfer-proposed")
    assert ok(clients[taker].post(f"/transfers/{proposal['id']}/accept"))["status"] == "accepted"


def await_list(platform, expected, *, firm=True):
    def held():
        return [
            (each["firm"], [(b["bsp"], b["volume"], b["unavailable_reason"]) for b in each["bids"]])
            for each in platform.controller.held(start=TEN, direction="up")["lists"]
        ]

    try:
        until(lambda: held() == [(firm, expected)])
    finally:
        assert held() == [(firm, expected)]


@pytest.mark.system
def test_a_day_from_the_award_to_a_withheld_bid(start_platform):
    platform = start_platform(controller=True)
    clients = {code: join(platform, code, number) for number, code in enumerate(ZONES, 1)}
    (alder, birch, cedar), elia = clients.values(), platform.elia

    won = {"bsp": "alder", "day": DAY, "cctu": 3, "direction": "up", "volume": 20, "price": "12.00"}
    ok(elia.post("/awards", json=won))
    hand_over("alder", "birch", clients, 12)
    hand_over("birch", "cedar", clients, 5)
    ok(bid(alder, volume=8, price="60", contracted=True, **BLOCK))
    ok(bid(birch, volume=7, price="70", contracted=True, **BLOCK))
    short = ok(bid(cedar, volume=3, price="80", contracted=True, **BLOCK))
    assert [warning["rule"] for warning in short["warnings"]] == ["obligation-short"]

    platform.move_to("2027-03-01T14:00:00Z")
    standing = [told(client, "obligation-status")[0]["data"] for client in clients.values()]
    assert [each["covered"] for each in standing] == [True, True, False]
    assert standing[2]["short"] == [{**BLOCK, "direction": "up", "volume": 2}]
    await_list(platform, [("alder", 8, None), ("birch", 7, None), ("cedar", 3, None)], firm=False)
    assert ok(bid(cedar, volume=5, price="80", contracted=True, **BLOCK))["warnings"] == []

    ok(elia.post("/cri", json={"zone": "North", "direction": "up", "level": "high", **BLOCK}))
    assert told(alder, "cri-warning")[0]["data"]["count"] == 16
    assert bid(alder, volume=9, price="60").json()["errors"][0]["rule"] == "cri-contracted"

    platform.move_to(GATE)
    await_list(platform, [("alder", 8, None), ("birch", 7, None), ("cedar", 5, None)])

    ok(elia.post("/overloads", json={"zone": "North", "direction": "up"}))
    await_list(platform, [("alder", 8, "congestion"), ("birch", 7, None), ("cedar", 5, None)])

    ok(bid(birch, volume=2, price="70", reason="forced-outage"))
    await_list(platform, [("alder", 8, "congestion"), ("birch", 2, None), ("cedar", 5, None)])
    until(lambda: ok(birch.get("/bids", params={"start": TEN}))["results"][0]["volume"] == 2)
    assert told(elia, "forced-outage")[0]["data"]["bsp"] == "birch"

    (wrong,) = ok(cedar.get("/bids", params={"start": TEN}))["results"]
    ok(elia.post(f"/bids/{wrong['id']}/withhold", json={"reason": "Plainly wrong."}))
    await_list(
        platform, [("alder", 8, "congestion"), ("birch", 2, None), ("cedar", 5, "withholding")]
    )
    assert told(cedar, "bid-withheld")[0]["data"]["justification_due"] == "2027-03-23"

    platform.move_to("2027-03-02T08:50:00Z")
    until(lambda: TEN in [n["data"]["start"] for n in told(alder, "bids-unavailable")])
    rows = ok(elia.get("/obligations", params={"day": DAY}))["results"]
    assert [
        (r["bsp"], r["obligation"], r["made_available"], r["excused"])
        for r in rows
        if (r["start"], r["direction"]) == (TEN, "up")
    ] == [("alder", 8, 8, 0), ("birch", 7, 2, 5), ("cedar", 5, 0, 0)]
    others = {n["kind"] for client in (birch, cedar) for n in ok(client.get("/notices"))["results"]}
    assert not others & {"cri-warning", "overload", "bids-unavailable"}
    assert platform.afrr("verify").returncode == 0

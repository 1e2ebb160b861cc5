"""Pools put straight into the database, for tests of what stands on them."""

from decimal import Decimal
from unittest.mock import patch

from stdnum import ean as gs1

from afrr import clock, deadlines
from afrr.market_time import day_of
from pools.operations.versions import write_version
from pools.rules.history import Version
from pools.rules.points import Kind, Listing, Point
from tests.support.market import utc


def ean(n):
    body = f"541{n:014}"
    return body + gs1.calc_check_digit(body)


def point(n, kind="pg", max_up=25, max_down=25, zone="North", facility="", **more):
    """Its cb equals its maximum unless given. An `su` point is its own facility unless given."""
    volumes = {
        "max_up": max_up,
        "max_down": max_down,
        "cb_up": more.pop("cb_up", max_up),
        "cb_down": more.pop("cb_down", max_down),
    }
    return Point(
        ean=ean(n),
        name=more.pop("name", f"Point {n}"),
        kind=Kind(kind),
        zone=zone,
        facility=facility or (f"Plant {n}" if kind == "su" else ""),
        **{name: Decimal(str(value)) for name, value in volumes.items()},
        **more,
    )


def give_pool(market, bsp, *points, afrr_max_up=None, afrr_max_down=None, start="2027-01-01"):
    """The whole pool from `start` on. aFRR max is the sum of the cbs unless given."""
    up = sum(p.cb_up for p in points) if afrr_max_up is None else afrr_max_up
    down = sum(p.cb_down for p in points) if afrr_max_down is None else afrr_max_down
    listing = Listing({p.ean: p for p in points}, Decimal(str(up)), Decimal(str(down)))
    start = utc(start) if isinstance(start, str) else start
    write_version(bsp.pk, Version(start, start, listing, "Given by a test"))


def listed(n, kind="pg", **more):
    """A point in the JSON of an update: 25 MW each way, of which 20 MW count for aFRR max."""
    volumes = {"max_up": 25, "max_down": 25, "cb_up": 20, "cb_down": 20}
    sizes = {} if kind == "lv_group" else volumes
    return {"name": f"Point {n}", "ean": ean(n), "kind": kind, **sizes, **more}


def send(api, *points, query="", **more):
    """aFRR max is the sum of the cbs unless given."""
    totals = {
        f"afrr_max_{way}": sum(abs(p.get(f"cb_{way}") or 0) for p in points)
        for way in ("up", "down")
    }
    return api.post(f"/pool-updates{query}", {**totals, "points": points, **more})


def approve(market, sent, *, query="", **more):
    """From today, with a test's reference, and with a zone and a facility for each new point."""
    update = sent.json()
    details = {"zone": "North", "technical_facility": "Plant"}
    body = {
        "go_live": str(day_of(clock.now())),
        "evidence_checked": True,
        "prequalification_reference": "PQ-1",
        "points": {p["ean"]: details for p in update["changes"]["added"]},
    }
    return market.elia.post(f"/pool-updates/{update['id']}/approve{query}", body | more)


def run_deadlines(kind):
    """Handle what is due of one kind, and spare the test days of gates and auctions."""
    with patch.dict(deadlines.KINDS, {kind: deadlines.KINDS[kind]}, clear=True):
        deadlines.handle_due(deadlines.KINDS[kind].queue)

"""Pools put straight into the database, for tests of what stands on them."""

from decimal import Decimal

from stdnum import ean as gs1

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
    write_version(bsp.pk, Version(start, start, listing), cause="Given by a test")

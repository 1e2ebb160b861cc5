from afrr.direction import Direction
from bids.models import EnergyBid, Withholding
from bids.rules.bid import bid_id as make_id
from pools.operations.versions import write_version
from pools.queries.history import pool_history
from tests.access.cases import elia, own, public, scoped
from tests.support.bids import DAY, TEN, row
from tests.support.market import utc
from tests.support.pools import ean, give_pool, point

GROUP = "alder-battery"
POINT = ean(7001)


def cases(world):
    api = world.owner_api
    pools = pool_history(world.owner.pk)
    known = pools.listing_at(utc(TEN)).points.values()
    give_pool(world.market, world.owner, *known, point(7001), start="2027-03-01T06:00Z")
    # That replaced the pools of later days, which other cases are about.
    for version in pools.versions_after(utc(TEN)):
        write_version(world.owner.pk, version)
    group = {
        "providing_group": world.secret("alder-site"),
        "delivery_points": [world.secret(POINT)],
    }
    api.put(f"/bid-groups/{world.secret(GROUP)}", group)
    api.put("/bid-groups/alder-spare", group)
    bid = row(GROUP, note=world.secret("A note of Alder"))
    receipt = api.post("/bids", {"bids": [bid]}).json()
    submission, _ = world.secret(receipt["submission"]), world.secret(receipt["signature"])
    bid_id = world.secret(api.get(f"/bids?start={TEN}&group={GROUP}").json()["results"][0]["id"])
    entry = {"start": TEN, "delivery_points": [POINT]}
    api.post("/supporting-groups", {"entries": [entry]})
    outage = {"delivery_point": POINT, "start": TEN, "end": "2027-03-02T09:15:00Z"}
    api.post("/outages", outage | {"remaining_mw": 8})
    firm = _firm_copy(bid_id)
    owed = Withholding.objects.create(
        bsp=world.owner,
        bid_id=bid_id,
        reason=world.secret("Why Alder's bid was withheld"),
        withheld_at=utc("2027-03-01"),
        justification_due="2027-03-22",
    )
    zone = {"zone": "Elsewhere", "direction": "up"}
    justification = {"justification": "x", "regulator_informed": True}
    return [
        scoped("GET /api/v1/bid-groups"),
        own(f"GET /api/v1/bid-groups/{GROUP}?bsp=alder"),
        scoped(f"PUT /api/v1/bid-groups/{GROUP}", group),
        own("DELETE /api/v1/bid-groups/alder-spare"),
        scoped(f"GET /api/v1/bids?day={DAY}"),
        scoped("POST /api/v1/bids", {"bids": [row(GROUP, price="1")]}),
        own(f"GET /api/v1/bids/{bid_id}"),
        own(f"GET /api/v1/bids/{bid_id}/history"),
        elia(f"POST /api/v1/bids/{firm}/withhold", {"reason": "x"}),
        scoped("GET /api/v1/submissions"),
        own(f"GET /api/v1/submissions/{submission}"),
        public("GET /api/v1/receipt-key"),
        scoped(f"GET /api/v1/supporting-groups?day={DAY}"),
        scoped("POST /api/v1/supporting-groups", {"entries": [entry | {"delivery_points": []}]}),
        scoped(f"GET /api/v1/supporting-groups/history?start={TEN}"),
        scoped(f"GET /api/v1/obligations?day={DAY}", shows=False),
        scoped("GET /api/v1/outages"),
        scoped("POST /api/v1/outages", outage),
        scoped("GET /api/v1/cri", shows=False),
        elia("POST /api/v1/cri", zone | {"start": TEN, "end": outage["end"], "level": "high"}),
        scoped("GET /api/v1/overloads", shows=False),
        elia("POST /api/v1/overloads", zone),
        scoped("GET /api/v1/withholdings"),
        elia(f"POST /api/v1/withholdings/{owed.public_id}/justify", justification),
        elia(f"GET /api/v1/merit-order?start={TEN}&direction=up"),
        elia("GET /api/v1/controller-link", shows=False),
    ]


def _firm_copy(bid_id):
    """The same bid in a quarter-hour whose gate closed before the world began."""
    bid, start = EnergyBid.objects.get(pk=bid_id), utc("2027-03-01T06:15Z")
    bid.pk, bid.start = make_id(bid.group_id, start, Direction.UP), start
    bid.save()
    return bid.pk

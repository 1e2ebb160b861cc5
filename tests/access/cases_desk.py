import io

from bids.models import EnergyBid, Withholding
from tests.access.cases import elia, public, scoped
from tests.access.cases_bids import GROUP, POINT
from tests.support.bids import DAY, TEN

PERIOD = {"start": TEN, "end": "2027-03-02T09:15:00Z"}
OUTSIDE_THE_DEMO = {"status": 404}


def _cri_file():
    file = io.BytesIO(
        b"zone,direction,start,end,level\nEast,up,2027-03-02T09:00Z,2027-03-02T10:00Z,high"
    )
    file.name = "cri.csv"
    return file


def cases(world):
    world.need("bids")
    firm = EnergyBid.objects.filter(bsp=world.owner).order_by("id").first()
    owed = Withholding.objects.filter(bsp=world.owner, justified_at=None).first()
    bid = {"group": GROUP, "direction": "up", "volume": 1, "price": 1, **PERIOD}
    justification = {"justification": "x", "regulator_informed": "on"}
    return [
        scoped("GET /", shows=False),
        public("GET /clock-reading"),
        elia("GET /sandbox/clock", shows=False, administrator=True),
        elia("POST /sandbox/clock", {"running": "false"}, administrator=True),
        public("GET /demo/sign-in", **OUTSIDE_THE_DEMO),
        public("POST /demo/sign-in", {"login": "trader@alder.example"}, **OUTSIDE_THE_DEMO),
        public("GET /demo/clock", **OUTSIDE_THE_DEMO),
        public("POST /demo/clock", {"step": "day"}, **OUTSIDE_THE_DEMO),
        scoped(f"GET /bids?day={DAY}"),
        scoped(f"GET /bids/cover?day={DAY}", shows=False),
        scoped(f"GET /bids/stamp?day={DAY}", shows=False),
        scoped(f"GET /bids/new?day={DAY}"),
        scoped(f"POST /bids/new?day={DAY}", bid),
        scoped("GET /outages"),
        scoped("POST /outages", {"delivery_point": POINT, "confirm": "", **PERIOD}),
        scoped(f"GET /bid-groups?edit={GROUP}"),
        scoped("POST /bid-groups", {"name": "another", "delivery_points": POINT}),
        scoped(f"GET /supporting-groups?day={DAY}"),
        scoped(f"POST /supporting-groups?day={DAY}", PERIOD),
        scoped("GET /receipts"),
        elia(f"GET /control-room?start={TEN}"),
        elia("POST /control-room", {"action": "withhold", "bid": firm.pk, "reason": "x"}),
        elia("GET /control-room/link", shows=False),
        elia("GET /control-room/cri-import", shows=False),
        elia("POST /control-room/cri-import", {"file": _cri_file()}),
        scoped("GET /withholdings"),
        elia(f"POST /withholdings/{owed.public_id}/justify", justification),
    ]

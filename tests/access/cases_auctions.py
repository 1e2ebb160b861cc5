from datetime import date

from auctions.models import Clearing
from tests.access.cases import elia, public, scoped
from tests.auctions.helpers import ladder, offer
from tests.support.market import utc


def cases(world):
    day, api = "/auctions/2027-03-10", "/api/v1/auctions/2027-03-10"
    bids = ladder((5, 0, world.secret("7731.19"), 0))
    assert offer(world.owner_api, bids, day="2027-03-10").status_code == 200
    closed = utc("2027-02-19T08:00")
    failure = {"round": 1, "closed_at": closed, "ended_at": closed}
    Clearing.objects.create(day=date(2027, 2, 20), failure=world.secret("Out of steam"), **failure)
    volumes = {"up": 100, "down": 100}
    return [
        public("GET /api/v1/auctions"),
        scoped(f"GET {api}", shows=False),
        elia(f"PUT {api}", volumes),
        scoped(f"GET {api}/bids"),
        scoped(f"PUT {api}/bids", {"all_cctu": [], "single_cctu": []}),
        scoped(f"GET {api}/ladder?up=10&down=10", shows=False),
        scoped(f"GET {api}/result", shows=False),
        elia("GET /api/v1/auctions/2027-02-20/steps"),
        elia(f"POST {api}/second-auction", status=409),
        elia(f"POST {api}/retry", status=409),
        scoped("GET /auctions", shows=False),
        scoped(f"GET {day}", shows=False),
        elia(f"POST {day}", {"do": "volumes", **volumes}),
        scoped(f"GET {day}/bids"),
        scoped(f"POST {day}/bids", b"up,price_up\n5,4\n", content_type="text/csv"),
    ]

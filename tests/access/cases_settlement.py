from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile

from afrr.market_time import QUARTER_HOUR, at, rfc3339
from bids.models import SupportingVersion
from tests.access.cases import elia, own, public, scoped
from tests.settlement.scene import send_prices
from tests.support.activation import offer, run_controller, store_availability_test, store_telemetry
from tests.support.pools import ean
from tests.support.transfers import award

DAY = date(2027, 2, 10)
START = at(DAY, 10)
API, PAGE = "/api/v1/statements/2027-02", "/statements/2027-02"
MONTH = "/api/v1/settlement/2027-02"
PERIOD = {"start": "2027-02-11T10:00+01:00", "end": "2027-02-11T11:00+01:00"}
PRICES = b"start,up,down\n2027-02-11T10:00:00Z,1,2\n"


def february(world):
    """An issued statement. Its pay, 3 MW × 61.37 € × 4 h, and its incentives are secrets."""
    market, owner = world.market, world.owner
    award(market, owner, DAY, 3, "up", 3, "61.37")
    for amount in ("736.44", "46.0275", "552.33"):
        world.secret(amount)
    point = world.secret(ean(9001))
    SupportingVersion.objects.create(
        bsp=owner, start=START, version=1, points=[point], submission_id=0, effective_at=START
    )
    run_controller(START, [offer("alder", world.secret("settled-battery"), "up", 3, 80)], 3)
    store_telemetry(owner, point, START, -1)
    store_availability_test(owner, at(DAY, 20), missing_mw=3)
    send_prices(market, start=START, end=START + QUARTER_HOUR)
    market.run_jobs("settle")
    assert world.elia.post("/statements/2027-02/issue?bsp=alder", {}).status_code == 201


def cases(world):
    february(world)
    reason = {"line": "capacity", "reason": world.secret("Grievance of Alder")}
    dispute = world.secret(world.owner_api.post(f"{API}/disputes", reason).json()["id"])
    erroneous = {**PERIOD, "bsp": "alder", "reason": world.secret("Broken meter of Alder")}
    period = world.secret(world.elia.post("/erroneous-data", erroneous).json()["id"])
    party = {"bsp": "alder", "name": world.secret("Balance of Alder"), "valid_from": "2027-02-01"}
    world.elia.post("/balance-parties", party)
    world.market.run_jobs("settle")
    parts = ("days", "quarter-hours", "bids", "awards", "short-cctus", "shortfalls")
    publications = ("energy-bids", "energy-bid-sums", "capacity-bids", "capacity-results")
    answer = {"upheld": "no", "answer": "No.", "credit": "0"}
    return [
        scoped("GET /api/v1/statements"),
        *(scoped(f"GET {API}{tail}") for tail in ("", "/workbook", "/availability-tests")),
        *(scoped(f"GET {API}/{part}", shows=part != "quarter-hours") for part in parts),
        own(f"GET {API}/quarter-hours/{rfc3339(START)}"),
        elia("POST /api/v1/statements/2027-01/issue?bsp=alder", {}),
        scoped(f"POST {API}/disputes", reason),
        scoped("GET /api/v1/disputes"),
        own(f"GET /api/v1/disputes/{dispute}"),
        elia(f"POST /api/v1/disputes/{dispute}/answer", {**answer, "upheld": False}),
        scoped(f"GET /api/v1/marginal-prices?day={DAY}", shows=False),
        elia("POST /api/v1/marginal-prices", PRICES, content_type="text/csv"),
        scoped("GET /api/v1/erroneous-data"),
        elia("POST /api/v1/erroneous-data", erroneous),
        elia(f"DELETE /api/v1/erroneous-data/{period}"),
        scoped("GET /api/v1/balance-parties"),
        elia("POST /api/v1/balance-parties", party),
        *(scoped(f"GET {MONTH}{tail}", shows=False) for tail in ("", "/points", "/suppliers")),
        elia(f"POST {MONTH}"),
        elia(f"GET {MONTH}/perimeters"),
        elia(f"GET {MONTH}/regulator-report"),
        *(public(f"GET /api/v1/public/{name}?day=2027-03-02") for name in publications),
        public(f"GET /api/v1/public/activated-volumes?day={DAY}"),
        scoped("GET /statements", shows=False),
        *(scoped(f"GET {PAGE}{tail}") for tail in ("", "/lines/capacity", f"/days/{DAY}")),
        scoped(f"GET {PAGE}/quarter-hours/{rfc3339(START)}"),
        *(scoped(f"GET {PAGE}/{tail}") for tail in ("erroneous-data", "energy-transfer")),
        *(
            scoped(f"GET {PAGE}/{tail}", shows=False)
            for tail in ("baseline", "progress", "prices", "dispute")
        ),
        elia("POST /statements/2027-01?bsp=alder"),
        elia(f"POST {PAGE}/progress"),
        scoped(f"POST {PAGE}/dispute", reason),
        elia(f"POST {PAGE}/prices", {"file": SimpleUploadedFile("prices.csv", PRICES)}),
        elia(
            f"POST {PAGE}/erroneous-data",
            {**erroneous, **{name: instant[:16] for name, instant in PERIOD.items()}},
        ),
        elia(f"POST /erroneous-data/{period}/withdraw"),
        elia(f"POST {PAGE}/energy-transfer", party),
        scoped("GET /disputes"),
        own(f"GET /disputes/{dispute}"),
        elia(f"POST /disputes/{dispute}", answer),
        public("GET /public?day=2027-03-02"),
        public(f"GET /public/capacity?day={DAY}"),
        public(f"GET /public/activated?day={DAY}"),
    ]

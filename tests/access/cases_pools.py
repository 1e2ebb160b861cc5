from tests.access.cases import elia, own, scoped
from tests.support.pools import approve, ean, listed, send

APPROVAL = {"go_live": "2027-03-01", "evidence_checked": True, "prequalification_reference": "T"}
REJECTION = {"reason": "No metering test.", "regulator_informed": True}


def cases(world):
    """The pool goes live in a week, so that other apps can give the owner one for today."""
    first, second, local = (world.secret(ean(n)) for n in (9001, 9002, 9003))
    points = [listed(9001, name=world.secret("Battery of Alder")), listed(9002)]
    later = {**APPROVAL, "go_live": "2027-03-08"}
    approve(world.market, send(world.owner_api, *points), **later)
    entered = {**later, "name": world.secret("Cold store of Alder"), "zone": "North", "max_up": 2}
    world.elia.put(f"/distribution-points/{local}?bsp=alder", entered)
    barred = world.elia.post("/disqualifications", {"ean": second, "reason": "Unsafe."}).json()
    sent = send(world.owner_api, points[0], go_live="2027-03-08").json()
    update = f"/pool-updates/{world.secret(sent['id'])}"
    world.owner_api.post(f"{update}/comments", {"text": world.secret("A remark of Alder")})
    empty = {"afrr_max_up": 0, "afrr_max_down": 0}
    pool = "?day=2027-03-08"
    return [
        scoped(f"GET /api/v1/pool{pool}"),
        scoped(f"GET /api/v1/pool/workbook{pool}"),
        scoped("GET /api/v1/pool/versions"),
        scoped("GET /api/v1/pool-updates"),
        scoped("POST /api/v1/pool-updates", {**empty, "points": []}),
        own(f"GET /api/v1{update}"),
        own(f"GET /api/v1{update}/workbook"),
        own(f"GET /api/v1{update}/comments"),
        own(f"POST /api/v1{update}/comments", {"text": "Hello"}, with_elia=True),
        own(f"POST /api/v1{update}/withdraw"),
        elia(f"POST /api/v1{update}/approve", later),
        elia(f"POST /api/v1{update}/reject", REJECTION),
        elia("GET /api/v1/zones", shows=False),
        elia(f"PATCH /api/v1/pool/points/{first}?bsp=alder", {"zone": "South"}),
        elia(f"PUT /api/v1/distribution-points/{local}?bsp=alder", entered),
        elia(f"DELETE /api/v1/distribution-points/{local}?bsp=alder"),
        scoped("GET /api/v1/disqualifications"),
        elia("POST /api/v1/disqualifications", {"ean": first, "reason": "Unsafe."}),
        elia(f"POST /api/v1/disqualifications/{barred['id']}/lift"),
        scoped(f"GET /pool{pool}"),
        scoped("GET /pool/change"),
        scoped("POST /pool/change", {**empty, "action": "send"}),
        scoped("GET /pool/change/point", shows=False),
        scoped("POST /pool/change/point", listed(9004)),
        elia(f"GET /pool/points/{first}?bsp=alder"),
        elia(f"POST /pool/points/{first}?bsp=alder", {"zone": "South"}),
        elia(f"GET /pool/distribution-point?bsp=alder&ean={local}"),
        elia("POST /pool/distribution-point?bsp=alder", {**entered, "ean": local}),
        scoped("GET /pool-updates"),
        own(f"GET {update}"),
        own(f"POST {update}", {"text": "Hello"}, with_elia=True),
        elia(f"GET {update}/decision", shows=False),
        elia(f"POST {update}/decision", {**REJECTION, "action": "reject"}),
    ]

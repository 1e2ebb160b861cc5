from datetime import date
from io import BytesIO

from activation.models import BaselineTest, Fallback, PrequalificationTest, ZeroSetpoint
from pools.models import GroupMember
from tests.access.cases import elia, own, scoped
from tests.support import activation as stored
from tests.support.market import utc
from tests.support.pools import ean, give_pool, point

PAST = utc("2027-03-01T05:45")
PERIOD = "start=2027-03-01T05:45:00Z"
LATER = "2027-03-20T09:00:00Z"
REASON = {"reason": "A reason"}


def cases(world):
    owner, meter = world.owner, world.secret(ean(8001))
    group = point(8002, "lv_group")
    # From a day that no other case is about, as it replaces the owner's pool.
    give_pool(world.market, owner, point(8001), group, start="2028-06-01")
    member = world.secret(ean(8003))
    GroupMember.objects.create(bsp=owner, group_ean=group.ean, ean=member)
    bid = stored.offer("alder", world.secret("activated-group"), "up", 10, 50)
    stored.run_controller(PAST, [bid], world.secret(7.654321))
    stored.store_telemetry(owner, meter, PAST, -world.secret(3.456789))
    return [
        *_signals(),
        *_members(group.ean),
        *_interventions(world, bid, meter),
        *_tests(world, meter),
    ]


def _signals():
    totals = {"readings": [{"ean": "total", "time": "2027-03-01T05:45:00Z", "supplied": 1}]}
    file = BytesIO(b"time,ean,supplied\n2027-03-01T05:45:00Z,total,1\n")
    return [
        elia("GET /api/v1/controller/orders", status=403, shows=False),
        elia("POST /api/v1/controller/reports", {"stretches": []}, status=403),
        elia(f"GET /api/v1/control-target?{PERIOD}"),
        scoped(f"GET /api/v1/setpoints?{PERIOD}"),
        scoped("GET /api/v1/setpoints/stream"),
        scoped(f"GET /api/v1/tracking?{PERIOD}"),
        scoped(f"GET /api/v1/telemetry?{PERIOD}"),
        scoped("POST /api/v1/telemetry", totals),
        scoped("GET /activation", shows=False),
        scoped("GET /activation?day=2027-03-01", shows=False),
        scoped("GET /activation/telemetry"),
        scoped("POST /activation/telemetry", {"file": file}),
    ]


def _members(group):
    file = BytesIO(f"ean,max_up\n{ean(8004)},0.5\n".encode())
    return [
        own(f"GET /api/v1/low-voltage-groups/{group}/members"),
        elia(f"PUT /api/v1/low-voltage-groups/{group}/members?bsp=alder", {"members": []}),
        scoped("GET /activation/low-voltage"),
        elia("POST /activation/low-voltage?bsp=alder", {"group": group, "file": file}),
    ]


def _interventions(world, bid, meter):
    terms = {"mode": "capped", "need_up": 9, "need_down": 9, **REASON}
    fallback = Fallback.objects.create(start=PAST, **terms | {"reason": world.secret("Cut off!")})
    stored.store_redispatching(world.owner, PAST, [bid], [meter])
    stored.store_zero_setpoint(world.owner, PAST)
    zero = world.secret(ZeroSetpoint.objects.filter(bsp=world.owner).latest("pk").public_id)
    order = {"bsp": "alder", "group": "none", "direction": "up", "start": LATER, "end": LATER}
    return [
        elia("GET /api/v1/fallbacks"),
        elia("POST /api/v1/fallbacks", terms),
        elia(f"POST /api/v1/fallbacks/{fallback.public_id}/end"),
        scoped("GET /api/v1/zero-setpoints"),
        elia("POST /api/v1/zero-setpoints", {"bsp": "alder", **REASON}, status=422),
        elia(f"POST /api/v1/zero-setpoints/{zero}/justify", {"justification": "N-1"}),
        scoped("GET /api/v1/redispatchings"),
        elia("POST /api/v1/redispatchings", order | REASON, status=422),
        scoped("GET /activation/interventions"),
        elia("POST /activation/interventions", {"action": "fallback", **terms}),
    ]


def _tests(world, meter):
    common = {"bsp": world.owner, "points": [meter], "requested_at": PAST, "due": date(2027, 3, 15)}
    window = dict.fromkeys(["window_start", "window_end", "bids_due"], utc(LATER))
    tests = [
        BaselineTest.objects.create(status="requested", **common),
        PrequalificationTest.objects.create(
            status="scheduled", direction="up", volume=5, **window, **common
        ),
        stored.store_availability_test(world.owner, utc("2027-02-01T10:00"), points=[meter]),
    ]
    found, paths = [], []
    for test in tests:
        paths.append(one := f"/api/v1/{test.kind}-tests/{world.secret(test.public_id)}")
        page = test.get_absolute_url()
        found += [
            scoped(f"GET /api/v1/{test.kind}-tests"),
            own(f"GET {one}"),
            own(f"GET {one}/steps", shows=False),
            elia(f"POST {one}/judge", status=409),
            own(f"GET {page}"),
        ]
        if test.kind == "availability":
            found += [elia(f"POST {one}/cancel", REASON, status=409)]
            found += [own(f"POST {page}", {"action": "review"}, status=403, with_elia=True)]
        else:
            found += [own(f"POST {one}/cancel", REASON, with_elia=True)]
            found += [own(f"POST {page}", {"action": "cancel", **REASON}, with_elia=True)]
    baseline, prequalification, availability = paths
    points = {"delivery_points": [meter]}
    trial = {"bsp": "alder", "direction": "up", "groups": ["none"], "capacity": 1}
    return [
        *found,
        scoped("POST /api/v1/baseline-tests", points),
        elia(f"POST {baseline}/schedule", {"day": "2028-06-02"}),
        scoped("POST /api/v1/prequalification-tests", points | {"direction": "up", "volume": 5}),
        elia(f"POST {prequalification}/schedule", {"start": LATER}, status=409),
        own(f"POST {prequalification}/bids", {"volume": 5}, status=422),
        elia(f"POST {prequalification}/start", status=409),
        elia("POST /api/v1/availability-tests", trial, status=422),
        elia(f"POST {availability}/review", REASON),
        scoped("GET /api/v1/availability-tests/allowance", shows=False),
        scoped("GET /tests"),
        scoped("POST /tests", {"action": "baseline", "points": meter}, with_elia=True),
    ]

from datetime import date

from afrr.market_time import at, rfc3339
from afrr.models import Suspension
from tests.settlement.scene import APRIL, issue
from tests.support.activation import store_availability_test, store_telemetry
from tests.support.transfers import award


def afrr_max(desk, day):
    pool = desk.api.get(f"/pool?day={day}").json()
    return pool["afrr_max_up"], pool["afrr_max_down"]


def test_two_failed_tests_in_a_row_lower_afrr_max_once_5_working_days_after_the_issue(market, desk):
    market.move_to(APRIL)
    store_availability_test(desk.bsp, at(date(2027, 2, 10), 12), "up", missing_mw=4)
    store_availability_test(desk.bsp, at(date(2027, 3, 9), 12), "down", missing_mw=9)
    store_availability_test(desk.bsp, at(date(2027, 3, 10), 12), "up", missing_mw="6.5")
    market.run_jobs("settle")
    (drawn,) = issue(desk).json()["consequences"]
    assert (drawn["kind"], drawn["effective_on"]) == ("afrr-max-lowered", "2027-04-08")

    award(market, desk.bsp, "2027-03-30", 3, "up", 10)
    assert issue(desk, reason="An award was entered late.").json()["consequences"] == [drawn]
    assert [afrr_max(desk, day) for day in ("2027-04-07", "2027-04-08")] == [(50, 50), (46, 50)]
    assert len(desk.notices("afrr-max-lowered")) == 1


def test_three_failed_baseline_months_suspend_from_the_auctions_only(market, desk):
    ean, starts = desk.points[0].ean, [at(date(2027, 3, 31), 12), at(date(2027, 4, 20), 12)]
    starts.append(at(date(2027, 5, 1), 12))
    for start in starts:
        entry = {"start": rfc3339(start), "delivery_points": [ean]}
        assert desk.api.post("/supporting-groups", {"entries": [entry]}).status_code == 200
        market.move_to(start.replace(hour=20))
        store_telemetry(desk.bsp, ean, start, measured=9.4, baseline=10, taking_part=0)
    market.move_to("2027-06-01T08:00:00Z")
    market.run_jobs("settle")

    for month in ("2027-03", "2027-05"):
        control = issue(desk, month).json()["baseline_control"]
        assert control == {"quality_percent": 94, "conforms": False}
    assert not Suspension.objects.exists()
    issue(desk, "2027-04")
    suspension = Suspension.objects.get()
    assert (suspension.auctions_only, suspension.start) == (True, at(date(2027, 6, 8)))
    assert "new baseline test" in desk.notices("suspension")[0].message

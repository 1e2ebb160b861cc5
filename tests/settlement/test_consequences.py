from datetime import date

import pytest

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


@pytest.mark.parametrize("earlier", [("2027-03", "2027-05"), ("2027-03", "2027-05", "2027-06")])
def test_three_failed_baseline_months_suspend_from_the_auctions_only(market, desk, earlier):
    """In whatever order they are issued, and also when a month after them has passed."""
    ean, qualities = (
        desk.points[0].ean,
        {"2027-03": 94, "2027-04": 94, "2027-05": 94, "2027-06": 96},
    )
    for month, quality in qualities.items():
        start = at(date.fromisoformat(f"{month}-27"), 12)
        entry = {"start": rfc3339(start), "delivery_points": [ean]}
        market.move_to(start.replace(hour=0))
        assert desk.api.post("/supporting-groups", {"entries": [entry]}).status_code == 200
        market.move_to(start.replace(hour=20))
        store_telemetry(desk.bsp, ean, start, measured=quality / 10, baseline=10, taking_part=0)
    market.move_to("2027-07-01T08:00:00Z")
    market.run_jobs("settle")

    for month in earlier:
        control = issue(desk, month).json()["baseline_control"]
        assert control == {"quality_percent": qualities[month], "conforms": month == "2027-06"}
    assert not Suspension.objects.exists()
    issue(desk, "2027-04")
    suspension = Suspension.objects.get()
    assert (suspension.auctions_only, suspension.start) == (True, at(date(2027, 7, 8)))
    assert "new baseline test" in desk.notices("suspension")[0].message

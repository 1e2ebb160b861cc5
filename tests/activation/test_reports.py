import hashlib
import hmac

import pytest

from tests.activation.sending import send, supplying
from tests.support.bids import TEN, row
from tests.support.market import Api

USED = {"start": TEN, "firm": True, "revision": 1}
BID = {"id": "1", "bsp": "alder", "group": "battery", "direction": "up", "volume": 10}
BID |= {"price": "85.50", "selected": True, "requested_mw": [2, 4, 6, 8]}
STRETCH = {"start": TEN, "first_step": 0, "target_mw": [9] * 4, "list_up": USED, "list_down": USED}


def as_controller(secret):
    api = Api()
    digest = hmac.new(secret.encode(), b"controller", hashlib.sha256).hexdigest()
    api.credentials(HTTP_AUTHORIZATION=f"Controller {digest}")
    return api


@pytest.fixture
def controller(market, desk, settings):
    settings.AFRR_CONTROLLER_SECRET = "secret"
    desk.accept(row())
    market.move_to("2027-03-02T09:01:00Z")
    return as_controller("secret")


def report(controller, bid=None, **changes):
    stretch = STRETCH | {"bids": [BID | (bid or {})]} | changes
    return controller.post("/controller/reports", {"stretches": [stretch]})


def test_the_band_is_15_percent_of_the_selected_volume_around_the_request_two_steps_earlier(
    desk, controller
):
    assert report(controller).status_code == 204
    send(desk.api, supplying(TEN, [0, 0, None, 3.5]), supplying(TEN, [7] * 4, number=2))
    steps = desk.api.get("/tracking").json()["results"]
    assert [list(step.values())[1:] for step in steps[2:5]] == [
        [6, None, 0.5, 3.5],
        [8, 3.5, 2.5, 5.5],
        [None, None, None, None],
    ]


def test_a_step_that_is_reported_again_is_overwritten(market, desk, controller):
    report(controller)
    report(controller, first_step=1, target_mw=[0], bids=[])
    assert [s["requested_mw"] for s in desk.api.get("/setpoints").json()["results"]] == [2, 0, 6, 8]
    targets = market.elia.get("/control-target?limit=5").json()["results"]
    assert [step["target_mw"] for step in targets] == [9, 0, 9, 9, None]


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"first_step": 28}, "report-future"),
        ({"bid": {"bsp": "nobody"}}, "report-bsp-unknown"),
        ({"first_step": 222}, "unreadable"),
        ({"start": "2027-03-02T09:00:04Z"}, "unreadable"),
        ({"bid": {"requested_mw": [1]}}, "unreadable"),
        ({"bid": {"requested_mw": [1, 1, 1, -1]}}, "unreadable"),
        ({"bid": {"volume": 7}}, "unreadable"),
    ],
)
def test_a_faulty_report_is_refused_whole(desk, controller, changes, code):
    assert report(controller, **changes).json()["errors"][0]["rule"] == code
    assert desk.api.get("/setpoints").json()["results"] == []


def test_the_controllers_credential_opens_its_own_routes_only(controller, settings):
    assert controller.get("/controller/orders").status_code == 200
    assert controller.get("/setpoints?bsp=alder").status_code == 401
    assert as_controller("another").get("/controller/orders").status_code == 401
    settings.AFRR_CONTROLLER_SECRET = ""
    assert as_controller("").get("/controller/orders").status_code == 401

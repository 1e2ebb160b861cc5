import json
import re

import pytest

from tests.activation.sending import supplying
from tests.support.bids import GATE, TEN, row
from tests.support.pools import ean
from tests.support.processes import http_client, until


def ready_to_bid(platform):
    alder = platform.add_bsp("alder")
    sizes = dict.fromkeys(["max_up", "max_down", "cb_up", "cb_down"], 25)
    pool = {"go_live": "2027-03-02", "afrr_max_up": 25, "afrr_max_down": 25}
    pool["points"] = [{"name": "Battery", "ean": ean(1), "kind": "pg", **sizes}]
    update = alder.post("/pool-updates", json=pool).raise_for_status().json()
    approval = {
        "go_live": "2027-03-02",
        "evidence_checked": True,
        "prequalification_reference": "PQ",
    }
    approval["points"] = {ean(1): {"zone": "North"}}
    platform.elia.post(f"/pool-updates/{update['id']}/approve", json=approval).raise_for_status()
    group = {"providing_group": "main", "delivery_points": [ean(1)]}
    alder.put("/bid-groups/battery", json=group).raise_for_status()
    return alder


def page_of(platform, path):
    with http_client(platform.url, follow_redirects=True) as browser:
        form = browser.get(path)
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', form.text)[1]
        login = {"login": platform.admin["username"], "password": platform.admin["password"]}
        browser.post(form.url, data={"csrfmiddlewaretoken": token, **login})
        return browser.get(path).text


@pytest.mark.system
def test_a_bid_becomes_a_setpoint_that_the_bsp_reads_and_follows_on_the_chart(
    start_platform, tmp_path
):
    platform = start_platform(clock="2027-03-02T08:00:00Z", controller=True)
    controller, alder = platform.controller, ready_to_bid(platform)
    alder.post("/bids", json={"bids": [row(volume=15)]}).raise_for_status()
    platform.move_to(GATE)
    until(lambda: any(each["firm"] for each in controller.held(start=TEN)["lists"]))

    (tmp_path / "targets.csv").write_text(f"time,target_mw\n{TEN},12\n2027-03-02T09:15:00Z,0\n")
    running = ["--platform", platform.url, "--targets", tmp_path / "targets.csv"]

    def latest(**headers):
        lines = alder.get("/setpoints/stream", headers=headers).text.splitlines()
        return [json.loads(line[6:]) for line in lines if line.startswith("data: ")]

    for now in (TEN, "2027-03-02T09:05:00Z"):
        controller.kill()
        platform.move_to(now)
        controller.start(*running)
        until(lambda now=now: [each for each in latest() if each["time"] == now])
    asked = [each["requested_mw"] for each in latest(**{"Last-Event-ID": TEN})]
    assert asked == pytest.approx([min(15 / 75 * step, 12) for step in range(2, 77)])

    supplied = [0, 0, 0.2, *asked[:-6], 3, 3, None, None]
    alder.post("/telemetry", json={"readings": [supplying(TEN, supplied)]}).raise_for_status()
    page = " ".join(
        re.sub("<(?!svg)[^>]*>", " ", page_of(platform, "/activation?bsp=alder")).split()
    )
    assert "Requested: from 0.2 to 12 MW. Supplied: from 0 to 12 MW" in page
    assert "Outside the band 2 " in page and "Without telemetry 2 " in page
